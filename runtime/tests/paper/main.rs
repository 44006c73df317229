//! The paper's constructions and bounds. `docs/paper.md` maps each result to its test.

mod beyond;
mod bounds;
mod budgets;
mod counters;
mod folds;
mod machines;
mod normalisation;
mod overview;
mod printing;
mod tableau;

use consfree::{Program, Query, Value};
use consfree_conformance::shown;

/// The first line of a printed program.
const AS_WRITTEN: &str = "#![as_written]\n\n";

/// A program of the paper's whole language, which has no likely mistakes.
fn parse(source: &str) -> Program {
    Program::parse(&format!("{AS_WRITTEN}{}", source.trim_start_matches(AS_WRITTEN.trim_end())))
        .unwrap_or_else(|error| panic!("{error}\n{source}"))
}

fn query(program: &Program, call: &str) -> Query<Value> {
    program.call(call).unwrap_or_else(|error| panic!("{call}: {error}"))
}

fn decide(program: &Program, call: &str) -> Vec<String> {
    shown(&query(program, call).decide().unwrap_or_else(|error| panic!("{call}: {error}")))
}

/// A `[bool]` of this length, as text.
fn bits(length: usize) -> String {
    format!("{:?}", Vec::from_iter((0..length).map(|index| index % 3 == 0)))
}

/// A counter, with the size and the data order that the lemmas give it.
#[derive(Clone, Copy)]
enum Counter {
    Poly(usize, u32),
    Exp(&'static Counter),
    Psi(&'static Counter),
}

const LINEAR: Counter = Counter::Poly(1, 1);

impl Counter {
    /// How many numbers it has on an input of length `n`.
    fn size(self, n: usize) -> usize {
        match self {
            Self::Poly(a, b) => a * (n + 1).pow(b),
            Self::Exp(inner) => 1 << inner.size(n),
            Self::Psi(inner) => 1 << (inner.size(n) - 1),
        }
    }

    fn data_order(self) -> u32 {
        match self {
            Self::Poly(..) => 0,
            Self::Exp(inner) => inner.data_order() + 1,
            Self::Psi(inner) => inner.data_order().max(1),
        }
    }
}

impl std::fmt::Display for Counter {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Poly(a, b) => write!(f, "poly({a}, {b})"),
            Self::Exp(inner) => write!(f, "exp({inner})"),
            Self::Psi(inner) => write!(f, "psi({inner})"),
        }
    }
}
