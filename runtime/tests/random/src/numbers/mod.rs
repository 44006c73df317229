//! Random programs with arithmetic and aggregates, and their meaning in exact integers.
//!
//! They have a generator of their own, since few programs that are merely well typed keep the three
//! rules on computed numbers.

mod ast;
mod check;
mod generate;
mod reference;

pub use check::{Tally, check_seeds};

/// The source of the program of `seed`.
pub fn source(seed: u64) -> String {
    generate::sample(crate::Rng::new(seed)).program.to_string()
}
