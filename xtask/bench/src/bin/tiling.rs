//! Dominoes on a board of N by N cells that lacks two.

use peers::Contest;
use peers::searches::tiling;
use std::process::ExitCode;

consfree::consfree! {
    mod program { include "programs/tiling.cf"; }
}

fn main() -> ExitCode {
    Contest::new(4..=14)
        .ours(tiling::input, |it| program::can_tile(&it.cells, &it.pieces).accepts())
        .peer("hashed", tiling::input, tiling::can_tile)
        .finish()
}
