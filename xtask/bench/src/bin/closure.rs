//! All reachable pairs, in a random graph of N vertices.

use peers::relations::{datalog, hashed, inputs};
use peers::{Contest, Size};
use std::process::ExitCode;

consfree::consfree! {
    mod program { include "programs/closure.cf"; }
}

fn main() -> ExitCode {
    let input = |size: Size| inputs::graph(size.n, 2);
    Contest::new(3..=100_000_000)
        .ours(input, |edges| {
            program::Inputs { edges }.load().pairs().decide().map(|results| results.len())
        })
        .peer("hashed", input, |it| hashed::closure(it))
        .peer("ascent", input, |it| datalog::closure(it))
        .finish()
}
