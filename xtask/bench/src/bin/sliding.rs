//! A sliding puzzle on N cells, three to a row, with two tiles swapped.

use peers::Contest;
use peers::searches::sliding;
use std::process::ExitCode;

consfree::consfree! {
    mod program { include "programs/sliding.cf"; }
}

fn main() -> ExitCode {
    Contest::new(6..=15)
        .ours(sliding::input, |board| program::solvable(&board.neighbours, &board.start).accepts())
        .peer("hashed", sliding::input, sliding::solvable)
        .finish()
}
