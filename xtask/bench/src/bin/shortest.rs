//! The distances from one of N vertices.

use peers::relations::{datalog, hashed, inputs};
use peers::{Contest, Size};
use std::process::ExitCode;

consfree::consfree! {
    mod program { include "programs/shortest.cf"; }
}

fn main() -> ExitCode {
    let input = |size: Size| inputs::roads(size.n);
    Contest::new(3..=100_000_000)
        .ours(input, |roads| {
            let costs = program::Inputs { roads }.load().travel(0).cheapest();
            costs.map(|costs| costs.iter().map(|&(_, cost)| cost).sum::<u64>())
        })
        .peer("hashed", input, |it| hashed::shortest(it))
        .peer("ascent", input, |it| datalog::shortest(it))
        .finish()
}
