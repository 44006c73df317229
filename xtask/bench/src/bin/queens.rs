//! Queens on a board of N columns and a row too many.

use peers::Contest;
use peers::searches::queens;
use std::process::ExitCode;

consfree::consfree! {
    mod program { include "programs/queens.cf"; }
}

fn main() -> ExitCode {
    Contest::new(4..=14)
        .ours(queens::input, |it| program::solvable(&it.rows, &it.attacks).accepts())
        .peer("plain", queens::input, queens::solvable)
        .finish()
}
