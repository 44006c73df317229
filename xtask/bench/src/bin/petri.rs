//! A Petri net for N diners.

use peers::Contest;
use peers::searches::petri;
use std::process::ExitCode;

consfree::consfree! {
    mod program { include "programs/petri.cf"; }
}

fn main() -> ExitCode {
    Contest::new(4..=40)
        .ours(petri::input, |it| program::can_mark(&it.transitions, &it.start, &it.bad).accepts())
        .peer("hashed", petri::input, petri::can_mark)
        .finish()
}
