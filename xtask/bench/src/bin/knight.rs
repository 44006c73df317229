//! A knight's tour of 4 by N squares.

use peers::Contest;
use peers::searches::knight;
use std::process::ExitCode;

consfree::consfree! {
    mod program { include "programs/knight.cf"; }
}

fn main() -> ExitCode {
    Contest::new(4..=8)
        .ours(knight::input, |it| {
            program::Inputs { moves: &it.moves }.load().can_tour(it.start, &it.steps).accepts()
        })
        .peer("plain", knight::input, knight::can_tour)
        .finish()
}
