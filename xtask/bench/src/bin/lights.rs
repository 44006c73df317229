//! Lights Out on N cells, three to a row.

use peers::Contest;
use peers::searches::lights;
use std::process::ExitCode;

consfree::consfree! {
    mod program { include "programs/lights.cf"; }
}

fn main() -> ExitCode {
    Contest::new(3..=63)
        .ours(lights::input, |board| {
            program::solvable(&board.cells, &board.buttons, &board.lit).accepts()
        })
        .peer("hashed", lights::input, lights::solvable)
        .finish()
}
