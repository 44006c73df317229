//! Random cons-free programs, and a reference semantics to hold consfree against.
//!
//! A seed gives a [`Sample`]: a well-typed program with some calls. The generator, the syntax tree
//! and the reference share nothing with the product, which sees only source text.

mod ast;
#[cfg(feature = "check")]
mod check;
mod families;
mod generate;
mod reference;
mod rng;
mod source;

#[cfg(feature = "check")]
pub use check::{Counts, check, check_normal_form, check_seeds, conclude, run_batch};
pub use rng::Rng;

use std::ops::Range;

/// One seed in this many gives a program of some family, and the others a free one.
const FAMILY_PERIOD: u64 = 4;

/// A program and some calls of its entries.
#[derive(Clone)]
pub struct Sample {
    program: ast::Program,
    calls: Vec<ast::Call>,
    /// How many times its usual work the reference may do.
    #[cfg_attr(not(feature = "check"), expect(dead_code))]
    patience: usize,
}

impl Sample {
    /// The sample that `seed` gives, which is the same on every platform.
    pub fn new(seed: u64) -> Self {
        let rng = Rng::new(seed);
        if seed.is_multiple_of(FAMILY_PERIOD) {
            families::sample(rng)
        } else {
            generate::sample(rng)
        }
    }

    /// The program, as the inside of a `mod`.
    pub fn source(&self) -> String {
        source::program(&self.program)
    }

    /// The calls, as text for `Program::call`.
    pub fn calls(&self) -> Vec<String> {
        self.calls.iter().map(|call| source::call(&self.program, call)).collect()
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
