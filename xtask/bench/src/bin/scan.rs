//! The parity of N booleans.

use peers::Contest;
use peers::recursions::{datalog, dense, hashed, inputs};
use std::process::ExitCode;

consfree::consfree! {
    mod program { include "../../runtime/tests/cases/workloads/scan.cf"; }
}

fn main() -> ExitCode {
    Contest::new(3..=u32::MAX)
        .ours(inputs::scan, |list| program::odd(list).accepts())
        .peer("hashed", inputs::scan, |list| hashed::scan(list))
        .peer("ascent", inputs::scan, |list| datalog::scan(list))
        .peer("dense", inputs::scan, |list| dense::scan(list))
        .finish()
}
