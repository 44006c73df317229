//! A failing search for a path through N vertices.

use peers::recursions::{datalog, dense, hashed, inputs};
use peers::{Contest, Size};
use std::process::ExitCode;

consfree::consfree! {
    mod program { include "../../runtime/tests/cases/workloads/hamilton.cf"; }
}

fn main() -> ExitCode {
    Contest::new(3..=inputs::MAX_MEMBERS)
        .ours(neighbours, |graph| program::has_path(graph).accepts())
        .peer("hashed", inputs::hamilton, |graph| hashed::hamilton(graph))
        .peer("ascent", inputs::hamilton, |graph| datalog::hamilton(graph))
        .peer("dense", inputs::hamilton, |graph| dense::hamilton(graph))
        .finish()
}

fn neighbours(size: Size) -> Vec<(u8, Vec<u8>)> {
    let narrow = |row: Vec<u32>| row.into_iter().map(|vertex| vertex as u8).collect();
    (0..).zip(inputs::hamilton(size).into_iter().map(narrow)).collect()
}
