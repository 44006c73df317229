//! Peg solitaire on a triangle with N holes to a side.

use peers::Contest;
use peers::searches::solitaire;
use std::process::ExitCode;

consfree::consfree! {
    mod program { include "programs/solitaire.cf"; }
}

fn main() -> ExitCode {
    Contest::new(5..=6)
        .ours(solitaire::input, |it| {
            program::solvable(&it.holes, &it.jumps, it.vacant, it.last).accepts()
        })
        .peer("hashed", solitaire::input, solitaire::solvable)
        .finish()
}
