//! The won positions of a game that is one ring of N, with a single exit.

use peers::relations::{hashed, inputs};
use peers::{Contest, Size};
use std::process::ExitCode;

consfree::consfree! {
    mod program { include "programs/game.cf"; }
}

fn main() -> ExitCode {
    let input = |size: Size| inputs::ring(size.n);
    Contest::new(3..=100_000_000)
        .ours(input, |moves| {
            program::Inputs { moves }.load().winners().decide().map(|results| results.len())
        })
        .peer("hashed", input, |it| hashed::game(it))
        .finish()
}
