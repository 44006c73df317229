//! Andersen's analysis of N variables.

use peers::relations::{datalog, hashed, inputs};
use peers::{Contest, Size};
use std::process::ExitCode;

consfree::consfree! {
    mod program { include "programs/points_to.cf"; }
}

fn main() -> ExitCode {
    let input = |size: Size| inputs::code(size.n);
    Contest::new(3..=100_000_000)
        .ours(input, |inputs::Code { addresses, copies, loads, stores }| {
            let loaded = program::Inputs { addresses, copies, loads, stores }.load();
            loaded.pairs().decide().map(|results| results.len())
        })
        .peer("hashed", input, hashed::points_to)
        .peer("ascent", input, datalog::points_to)
        .finish()
}
