//! A dominating set of N vertices.

use peers::Contest;
use peers::searches::dominating;
use std::process::ExitCode;

consfree::consfree! {
    mod program { include "programs/dominating.cf"; }
}

fn main() -> ExitCode {
    Contest::new(1..=12)
        .ours(dominating::input, |it| {
            program::Inputs { near: &it.near }.load().dominates(&it.budget).accepts()
        })
        .peer("plain", dominating::input, dominating::dominates)
        .finish()
}
