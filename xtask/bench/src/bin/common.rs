//! The longest common subsequence of two texts of length N.

use peers::recurrences::{dense, hashed, inputs};
use peers::{Contest, Size};
use std::process::ExitCode;

consfree::consfree! {
    mod program { include "programs/common.cf"; }
}

fn main() -> ExitCode {
    let input = |size: Size| inputs::texts(size.n);
    Contest::new(1..=100_000)
        .ours(input, |(a, b)| program::common(a, b).decide().map(|results| results[0]))
        .peer("hashed", input, hashed::common)
        .peer("dense", input, dense::common)
        .finish()
}
