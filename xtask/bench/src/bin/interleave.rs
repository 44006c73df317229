//! Is one text a shuffle of two of length N?

use peers::recursions::{datalog, dense, hashed, inputs};
use peers::{Contest, Size};
use std::process::ExitCode;

consfree::consfree! {
    mod program { include "../../runtime/tests/cases/workloads/interleave.cf"; }
}

fn main() -> ExitCode {
    Contest::new(3..=u32::MAX / 2)
        .ours(inputs::interleave, |(part, whole)| program::shuffle(part, part, whole).accepts())
        .peer("hashed", bytes, |(part, whole)| hashed::interleave(part, part, whole))
        .peer("ascent", bytes, |(part, whole)| datalog::interleave(part, part, whole))
        .peer("dense", bytes, |(part, whole)| dense::interleave(part, part, whole))
        .finish()
}

fn bytes(size: Size) -> (Vec<u8>, Vec<u8>) {
    let (part, whole) = inputs::interleave(size);
    (part.into(), whole.into())
}
