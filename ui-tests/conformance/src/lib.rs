//! Programs with their right answers, each through the real macro.
//!
//! A file in `cases/` is the inside of one `mod`, and its comments say what is expected:
//! `//@ call => {results}` gives the exact results, and `//@ profile ...` the measures.

use consfree::{Program, Value};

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
    program: fn() -> &'static Program,
}

/// A call and its results.
pub struct Expectation {
    /// The text for [`Program::call`].
    pub call: &'static str,
    /// Every result as it displays, in the order of [`shown`].
    pub results: Vec<&'static str>,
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
    /// The program as the macro made it.
    pub fn program(&self) -> &'static Program {
        (self.program)()
    }

    /// The measures, if the case states them.
    pub fn profile(&self) -> Option<&'static str> {
        self.source.lines().find_map(|line| line.strip_prefix("//@ profile "))
    }

    /// The calls that the case makes.
    pub fn expectations(&self) -> Vec<Expectation> {
        let lines = self.source.lines().filter_map(|line| line.strip_prefix("//@ "));
        let read = |line: &'static str| {
            let parts = line.strip_suffix('}').and_then(|line| line.rsplit_once(" => {"));
            let (call, results) = parts.unwrap_or_else(|| panic!("malformed line `{line}`"));
            Expectation { call, results: split_results(results) }
        };
        lines.filter(|line| !line.starts_with("profile ")).map(read).collect()
    }
}

fn split_results(text: &str) -> Vec<&str> {
    let mut depth = 0;
    let is_outer_comma = |c| {
        depth += i32::from(matches!(c, '(' | '[')) - i32::from(matches!(c, ')' | ']'));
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
    engine "docs/engine.md"
    queries "docs/queries.md"
    examples "docs/examples.md"
    guide "docs/guide.md"
    runner "docs/runner.md"
    language "docs/language.md"
    paper "docs/paper.md"
    performance "docs/performance.md"
}
