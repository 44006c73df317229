//! A game of taking vertices with their neighbours, on two paths of N in all.

use peers::Contest;
use peers::searches::kayles;
use std::process::ExitCode;

consfree::consfree! {
    mod program { include "programs/kayles.cf"; }
}

fn main() -> ExitCode {
    Contest::new(4..=62)
        .ours(kayles::input, |it| program::first_wins(it).accepts())
        .peer("hashed", kayles::input, kayles::first_wins)
        .finish()
}
