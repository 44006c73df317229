//! Random programs compiled by the real macro, and held against the reference.

#![deny(warnings)]
#![allow(deprecated, reason = "the macro warns of likely mistakes, which random programs make")]

use consfree_random::{conclude, run_batch};

include!(concat!(env!("OUT_DIR"), "/batch.rs"));

fn main() -> std::process::ExitCode {
    conclude(run_batch(&programs()))
}

#[test]
fn compiled_programs_agree_with_the_reference() {
    let verdict = run_batch(&programs()).and_then(|counts| counts.check_coverage());
    verdict.unwrap_or_else(|fault| panic!("{fault}"));
}
