//! Programs with their right answers, each through the real macro.
//!
//! A file in `cases/` is the inside of one `mod`, and its comments say what is expected:
//!
//! | line | gives |
//! |---|---|
//! | `//@ call => {results}` | The exact results. |
//! | `//@ call => error Kind` | The variant of the error that ends the run. |
//! | `//@ input name = value` | What is loaded for every call. |
//! | `//@ cheapest call => {(result, cost), ...}` | The exact results, with their least costs. |
//! | `//@ witness call for result => outputs` | The outputs, where only one derivation qualifies. |
//! | `//@ profile ...` | The measures. |

use consfree::{Program, Value};
use std::sync::{LazyLock, OnceLock};

pub use cases::CASES;

/// A module for each case.
pub mod cases {
    use super::Case;

    include!(concat!(env!("OUT_DIR"), "/cases.rs"));
}

/// One file of `cases/`.
pub struct Case {
    /// The name of the file, without its extension.
    pub name: &'static str,
    /// The text of the file.
    pub source: &'static str,
    compiled: fn() -> &'static Program,
}

/// A call and its results.
pub struct Expectation {
    /// The text for [`Program::call`].
    pub call: &'static str,
    /// Every result as it displays, in the order of [`shown`].
    pub results: Vec<&'static str>,
}

/// A call, one of its results, and the outputs on the cheapest way to it.
pub struct Witness {
    /// The text for [`Program::call`].
    pub call: &'static str,
    /// As it displays.
    pub result: &'static str,
    /// As a list of them displays.
    pub outputs: &'static str,
}

/// The case of this name.
pub fn case(name: &str) -> &'static Case {
    CASES.iter().find(|case| case.name == name).unwrap_or_else(|| panic!("no case `{name}`"))
}

/// How `values` display, sorted as text.
pub fn shown(values: &[Value]) -> Vec<String> {
    let mut texts = Vec::from_iter(values.iter().map(Value::to_string));
    texts.sort();
    texts
}

impl Case {
    /// The program as the macro made it, with the case's inputs loaded.
    pub fn program(&self) -> &'static Program {
        static LOADED: LazyLock<Vec<OnceLock<Program>>> =
            LazyLock::new(|| vec![OnceLock::new(); CASES.len()]);
        let position = CASES.iter().position(|case| case.name == self.name);
        LOADED[position.expect("every case is listed")].get_or_init(|| self.load((self.compiled)()))
    }

    /// `program`, which must have no inputs loaded, with those of the case.
    pub fn load(&self, program: &Program) -> Program {
        let inputs = Vec::from_iter(self.lines("input ").filter_map(|line| line.split_once(" = ")));
        if inputs.is_empty() { program.clone() } else { program.load(inputs).unwrap() }
    }

    /// The measures, if the case states them.
    pub fn profile(&self) -> Option<&'static str> {
        self.lines("profile ").next()
    }

    /// The calls that the case makes, with their results.
    pub fn expectations(&self) -> Vec<Expectation> {
        let plain = self.lines("").filter(|line| {
            line.ends_with('}') && line.contains(" => {") && !line.starts_with("cheapest ")
        });
        let mut expectations = Vec::from_iter(plain.map(Expectation::read));
        for Expectation { call, results } in self.least_costs() {
            let without_cost = |pair: &'static str| &pair[1..pair.rfind(',').expect("a pair")];
            let mut results = Vec::from_iter(results.into_iter().map(without_cost));
            results.sort_unstable();
            expectations.push(Expectation { call, results });
        }
        expectations
    }

    /// The calls that end in an error, each with the name of its variant.
    pub fn errors(&self) -> Vec<(&'static str, &'static str)> {
        self.lines("").filter_map(|line| line.split_once(" => error ")).collect()
    }

    /// The calls whose least costs are given. Each result is written `(result, cost)`.
    pub fn least_costs(&self) -> Vec<Expectation> {
        self.lines("cheapest ").map(Expectation::read).collect()
    }

    /// The witnesses that the case gives.
    pub fn witnesses(&self) -> Vec<Witness> {
        let read = |line: &'static str| {
            let (question, outputs) = line.rsplit_once(" => ")?;
            let (call, result) = question.rsplit_once(" for ")?;
            Some(Witness { call, result, outputs })
        };
        self.lines("witness ").map(|line| read(line).unwrap_or_else(|| malformed(line))).collect()
    }

    /// What follows `start` in each expectation that has it.
    fn lines(&self, start: &str) -> impl Iterator<Item = &'static str> {
        self.source.lines().filter_map(move |line| line.strip_prefix("//@ ")?.strip_prefix(start))
    }
}

impl Expectation {
    fn read(line: &'static str) -> Self {
        let parts = line.strip_suffix('}').and_then(|line| line.rsplit_once(" => {"));
        let (call, results) = parts.unwrap_or_else(|| malformed(line));
        Self { call, results: split_results(results) }
    }
}

fn malformed(line: &str) -> ! {
    panic!("malformed line `{line}`")
}

fn split_results(text: &str) -> Vec<&str> {
    let mut depth = 0;
    let is_outer_comma = |c| {
        depth += i32::from(matches!(c, '(' | '[' | '{')) - i32::from(matches!(c, ')' | ']' | '}'));
        c == ',' && depth == 0
    };
    let mut results = Vec::from_iter(text.split_terminator(is_outer_comma).map(str::trim));
    results.sort_unstable();
    results
}

/// Makes the Rust blocks of each page doctests.
macro_rules! manual {
    ($($name:ident $path:literal)*) => {
        /// The pages of the manual, from the root of the workspace.
        pub const PAGES: &[&str] = &[$($path),*];
        $(
            #[cfg(doctest)]
            #[doc = include_str!(concat!("../../../", $path))]
            mod $name {}
        )*
    };
}

manual! {
    readme "README.md"
    packaged_readme "runtime/README.md"
    architecture "docs/architecture.md"
    bounds "docs/bounds.md"
    rewriting "docs/rewriting.md"
    changes "docs/changes.md"
    engine "docs/engine.md"
    queries "docs/queries.md"
    examples "docs/examples.md"
    guide "docs/guide.md"
    runner "docs/runner.md"
    language "docs/language.md"
    paper "docs/paper.md"
    playground "docs/playground.md"
    performance "docs/performance.md"
}
