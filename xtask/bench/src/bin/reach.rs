//! The vertices reached from one, in a random graph of N.

use peers::relations::{datalog, hashed, inputs};
use peers::{Contest, Size};
use std::process::ExitCode;

consfree::consfree! {
    mod program { include "programs/reach.cf"; }
}

fn main() -> ExitCode {
    let input = |size: Size| inputs::graph(size.n, 4);
    Contest::new(3..=100_000_000)
        .ours(input, |edges| program::reachable(edges, 0).decide().map(|results| results.len()))
        .peer("hashed", input, |it| hashed::reach(it))
        .peer("ascent", input, |it| datalog::reach(it))
        .finish()
}
