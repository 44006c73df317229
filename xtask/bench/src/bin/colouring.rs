//! A failing search for three colours of N vertices.

use peers::Contest;
use peers::searches::colouring;
use std::process::ExitCode;

consfree::consfree! {
    mod program { include "programs/colouring.cf"; }
}

fn main() -> ExitCode {
    Contest::new(6..=255)
        .ours(colouring::input, |graph| program::colourable(graph).accepts())
        .peer("plain", colouring::input, |graph| colouring::colourable(graph))
        .finish()
}
