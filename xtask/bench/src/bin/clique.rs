//! A clique among N vertices.

use peers::Contest;
use peers::searches::clique;
use std::process::ExitCode;

consfree::consfree! {
    mod program { include "programs/clique.cf"; }
}

fn main() -> ExitCode {
    Contest::new(8..=128)
        .ours(clique::input, |it| program::has_clique(&it.graph, &it.size).accepts())
        .peer("plain", clique::input, clique::has_clique)
        .finish()
}
