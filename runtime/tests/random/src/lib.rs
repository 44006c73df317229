//! Random cons-free programs, and a reference semantics to hold consfree against.
//!
//! A seed gives a [`Sample`]: a well-typed program with some calls. The generator, the syntax tree
//! and the reference share nothing with the product, which sees only source text.

mod ast;
#[cfg(feature = "check")]
mod check;
mod families;
mod generate;
#[cfg(feature = "check")]
pub mod growth;
mod library;
mod notation;
#[cfg(feature = "check")]
pub mod numbers;
mod reference;
mod rng;
mod source;

#[cfg(feature = "check")]
pub use check::{
    Counts, EditCounts, check, check_batch, check_edits, check_normal_form, check_seeds, conclude,
    loaded, run_batch, survey_seeds, tunings,
};
pub use rng::Rng;

use ast::{Data, Tag};
use std::fmt;
use std::ops::Range;

/// From this seed on, a sample has one call, with lists so long that a run passes the engine's
/// thresholds. The reference is often cut off there, so mostly the ways to run check each other.
const FIRST_LONG_SEED: u64 = 1_000_000_000;

/// From this seed on, up to the long ones, each sample is a Datalog job for the rewriting stage.
pub const FIRST_SPELLING_SEED: u64 = 500_000_000;

/// A program and some calls of its entries.
#[derive(Clone)]
pub struct Sample {
    program: ast::Program,
    calls: Vec<ast::Call>,
    /// How many times its usual work the reference may do.
    #[cfg_attr(not(feature = "check"), expect(dead_code))]
    patience: usize,
    #[cfg_attr(not(feature = "check"), expect(dead_code))]
    is_long: bool,
}

impl Sample {
    /// The sample that `seed` gives, which is the same on every platform. Even seeds go through
    /// the families in turn, and odd ones give free programs.
    pub fn new(seed: u64) -> Self {
        let mut rng = Rng::new(seed);
        if let Some(short) = seed.checked_sub(FIRST_LONG_SEED) {
            let mut sample =
                Self { patience: 2, is_long: true, ..Self::new(short % FIRST_LONG_SEED) };
            sample.calls.truncate(1);
            return sample.enlarged(rng.pick(&[100, 300, 1_500]), &mut rng);
        }
        if seed >= FIRST_SPELLING_SEED {
            return families::spelling(rng);
        }
        if seed.is_multiple_of(2) { families::sample(seed / 2, rng) } else { generate::sample(rng) }
    }

    /// The same program, with `length` items in each list that is an argument or an input and is
    /// not empty. They are made of the parts of the items that it had.
    #[must_use]
    pub fn enlarged(mut self, length: usize, rng: &mut Rng) -> Self {
        let arguments = self.calls.iter_mut().flat_map(|call| &mut call.arguments);
        for list in arguments.chain(self.program.inputs.iter_mut().map(|input| &mut input.1)) {
            let items = Vec::from_iter(list.items());
            let item = |_| match rng.pick(&items) {
                Data(Tag::Tuple, parts) => {
                    let parts = (0..parts.len()).map(|at| rng.pick(&items).1[at].clone());
                    Data(Tag::Tuple, parts.collect())
                }
                item => item.clone(),
            };
            if !items.is_empty() {
                *list = Data::list((0..length).map(item).collect());
            }
        }
        self
    }

    /// The program, as the inside of a `mod`.
    pub fn source(&self) -> String {
        source::program(&self.program)
    }

    /// The name and the text of each input, for `Program::load`.
    pub fn inputs(&self) -> Vec<(String, String)> {
        source::inputs(&self.program)
    }

    /// The calls, as text for `Program::call`.
    pub fn calls(&self) -> Vec<String> {
        self.calls.iter().map(|call| source::call(&self.program, call)).collect()
    }
}

/// The program, with its inputs and calls in comments.
impl fmt::Display for Sample {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.source())?;
        self.inputs()
            .iter()
            .try_for_each(|(name, text)| writeln!(f, "// input {name} = {text}"))?;
        self.calls().iter().try_for_each(|call| writeln!(f, "// {call}"))
    }
}

/// Rust source that puts the program of each seed through the macro, and lists them all in a
/// function `programs`, for `run_batch`.
pub fn batch_source(seeds: Range<u64>) -> String {
    let (mut modules, mut list) = (String::new(), String::new());
    for seed in seeds {
        let source = Sample::new(seed).source();
        modules += &format!("consfree::consfree! {{ pub mod seed_{seed} {{\n{source}}} }}\n");
        list += &format!("        ({seed}, &seed_{seed}::PROGRAM),\n");
    }
    let signature = "fn programs() -> Vec<(u64, &'static consfree::Program)>";
    format!("{modules}\n{signature} {{\n    vec![\n{list}    ]\n}}\n")
}
