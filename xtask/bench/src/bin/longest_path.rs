//! The longest path of a graph with N vertices and no cycle.

use peers::recurrences::{dense, hashed, inputs};
use peers::{Contest, Size};
use std::process::ExitCode;

consfree::consfree! {
    mod program { include "programs/longest_path.cf"; }
}

fn main() -> ExitCode {
    let input = |size: Size| inputs::dag(size.n);
    Contest::new(3..=100_000_000)
        .ours(input, |edges| {
            program::Inputs { edges }.load().longest().decide().map(|results| results[0])
        })
        .peer("hashed", input, |it| hashed::longest_path(it))
        .peer("dense", input, |it| dense::longest_path(it))
        .finish()
}
