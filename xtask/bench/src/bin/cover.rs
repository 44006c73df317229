//! A vertex cover of N vertices.

use peers::Contest;
use peers::searches::cover;
use std::process::ExitCode;

consfree::consfree! {
    mod program { include "programs/cover.cf"; }
}

fn main() -> ExitCode {
    Contest::new(1..=26)
        .ours(cover::input, |it| program::can_guard(&it.edges, &it.guards).accepts())
        .peer("plain", cover::input, cover::can_guard)
        .finish()
}
