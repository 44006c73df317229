//! Every parse of N letters by S → S S | a.

use peers::Contest;
use peers::recursions::{datalog, dense, hashed, inputs};
use std::process::ExitCode;

consfree::consfree! {
    mod program { include "../../runtime/tests/cases/workloads/ambiguous.cf"; }
}

fn main() -> ExitCode {
    Contest::new(3..=u32::MAX)
        .ours(inputs::ambiguous, |word| {
            program::derives(word).decide().map(|results| results.contains(&true))
        })
        .peer("hashed", inputs::ambiguous, |word| hashed::ambiguous(word.as_bytes()))
        .peer("ascent", inputs::ambiguous, |word| datalog::ambiguous(word.as_bytes()))
        .peer("dense", inputs::ambiguous, |word| dense::ambiguous(word.as_bytes()))
        .finish()
}
