//! A cover by N sets.

use peers::Contest;
use peers::searches::set_cover;
use std::process::ExitCode;

consfree::consfree! {
    mod program { include "programs/set_cover.cf"; }
}

fn main() -> ExitCode {
    Contest::new(1..=11)
        .ours(set_cover::input, |it| program::covers(&it.items, &it.sets, &it.budget).accepts())
        .peer("plain", set_cover::input, set_cover::covers)
        .finish()
}
