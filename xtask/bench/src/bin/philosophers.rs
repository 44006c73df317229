//! A model checker over boolean variables, on N dining philosophers.

use peers::Contest;
use peers::searches::checker;
use std::process::ExitCode;

consfree::consfree! {
    mod program { include "programs/checker.cf"; }
}

fn main() -> ExitCode {
    Contest::new(3..=21)
        .ours(checker::philosophers, |model| program::can_fail(&model.rules, &model.bad).accepts())
        .peer("hashed", checker::philosophers, checker::can_fail)
        .finish()
}
