//! A ferry that takes N travellers over a river.

use peers::Contest;
use peers::searches::ferry;
use std::process::ExitCode;

consfree::consfree! {
    mod program { include "programs/ferry.cf"; }
}

fn main() -> ExitCode {
    Contest::new(2..=31)
        .ours(ferry::input, |it| program::can_cross(&it.travellers, &it.afraid).accepts())
        .peer("hashed", ferry::input, ferry::can_cross)
        .finish()
}
