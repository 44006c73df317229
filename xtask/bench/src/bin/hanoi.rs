//! Every position of N discs on four pegs.

use peers::searches::hanoi;
use peers::{Contest, Size};
use program::Peg;
use std::process::ExitCode;

consfree::consfree! {
    mod program { include "programs/hanoi.cf"; }
}

fn main() -> ExitCode {
    Contest::new(1..=15)
        .ours(with_named_pegs, |(discs, goal)| program::solvable(discs, goal).accepts())
        .peer("hashed", hanoi::input, hanoi::solvable)
        .finish()
}

fn with_named_pegs(size: Size) -> (Vec<u8>, Vec<(u8, Peg)>) {
    let hanoi::Puzzle { discs, goal } = hanoi::input(size);
    let name = |(disc, peg)| (disc, [Peg::A, Peg::B, Peg::C, Peg::D][usize::from(peg)]);
    (discs, goal.into_iter().map(name).collect())
}
