//! The best of 100 items for a knapsack with room N.

use peers::recurrences::{dense, hashed, inputs};
use peers::{Contest, Size};
use std::process::ExitCode;

consfree::consfree! {
    mod program { include "programs/knapsack.cf"; }
}

fn main() -> ExitCode {
    let input = |size: Size| inputs::items(size.n);
    Contest::new(100..=100_000_000)
        .ours(input, |(items, room)| program::best(items, *room).decide().map(|results| results[0]))
        .peer("hashed", input, hashed::knapsack)
        .peer("dense", input, dense::knapsack)
        .finish()
}
