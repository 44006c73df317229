//! A protocol that keeps N caches coherent.

use peers::Contest;
use peers::searches::coherence::{self, System};
use std::process::ExitCode;

consfree::consfree! {
    mod program { include "programs/coherence.cf"; }
}

fn main() -> ExitCode {
    Contest::new(2..=16)
        .ours(coherence::system, |System { caches, deaf }| {
            program::Inputs { caches, deaf }.load().can_go_stale().accepts()
        })
        .peer("hashed", coherence::system, coherence::can_go_stale)
        .finish()
}
