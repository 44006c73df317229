//! The best order in which to multiply N matrices.

use peers::recurrences::{dense, hashed, inputs};
use peers::{Contest, Size};
use std::process::ExitCode;

consfree::consfree! {
    mod program { include "programs/matrices.cf"; }
}

fn main() -> ExitCode {
    let input = |size: Size| inputs::sides(size.n);
    Contest::new(1..=10_000)
        .ours(input, |sides| program::chain(sides).decide().map(|results| results[0]))
        .peer("hashed", input, |it| hashed::matrices(it))
        .peer("dense", input, |it| dense::matrices(it))
        .finish()
}
