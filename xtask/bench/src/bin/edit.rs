//! The edit distance of two texts of length N.

use peers::relations::{hashed, inputs};
use peers::{Contest, Size};
use std::process::ExitCode;

consfree::consfree! {
    mod program { include "programs/edit.cf"; }
}

fn main() -> ExitCode {
    let input = |size: Size| inputs::texts(size.n);
    Contest::new(3..=100_000_000)
        .ours(input, |(a, b)| program::edit(a, b).cheapest().map(|costs| costs[0].1))
        .peer("hashed", input, hashed::edit)
        .finish()
}
