//! N nested continuations.

use peers::Contest;
use peers::recursions::inputs;
use std::process::ExitCode;

consfree::consfree! {
    mod program { include "../../runtime/tests/cases/workloads/chain.cf"; }
}

fn main() -> ExitCode {
    Contest::new(3..=u32::MAX)
        .ours(inputs::chain, |list| program::starts_true(list).accepts())
        .finish()
}
