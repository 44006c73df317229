//! Sokoban in a room of five rows and N columns.

use peers::Contest;
use peers::searches::sokoban;
use program::Way::{East, North, South, West};
use std::process::ExitCode;

consfree::consfree! {
    mod program { include "programs/sokoban.cf"; }
}

fn main() -> ExitCode {
    Contest::new(4..=12)
        .ours(sokoban::input, |it| {
            let ways = [North, East, South, West];
            let floor = it.floor.iter().map(|&(at, way, to)| (at, ways[usize::from(way)], to));
            let level = program::Inputs { floor: Vec::from_iter(floor), goals: &it.goals }.load();
            level.solvable(it.keeper, &it.crates).accepts()
        })
        .peer("hashed", sokoban::input, sokoban::solvable)
        .finish()
}
