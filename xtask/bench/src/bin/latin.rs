//! The first N cells of a Latin square.

use peers::Contest;
use peers::searches::latin;
use std::process::ExitCode;

consfree::consfree! {
    mod program { include "programs/latin.cf"; }
}

fn main() -> ExitCode {
    Contest::new(5..=25)
        .ours(latin::input, |it| program::fillable(&it.cells, &it.digits).accepts())
        .peer("plain", latin::input, latin::fillable)
        .finish()
}
