//! Two rings that cross twice, and hold N coloured balls.

use peers::searches::rings;
use peers::{Contest, Size};
use program::Colour;
use std::process::ExitCode;

consfree::consfree! {
    mod program { include "programs/rings.cf"; }
}

fn main() -> ExitCode {
    let coloured = |size: Size| {
        let rings::Rings { turns, start, goal } = rings::input(size);
        let paint =
            |(at, c): (u8, u8)| (at, [Colour::Red, Colour::Green, Colour::Blue][usize::from(c)]);
        (turns, [start, goal].map(|balls| Vec::from_iter(balls.into_iter().map(paint))))
    };
    Contest::new(6..=32)
        .ours(coloured, |(turns, [start, goal])| program::solvable(turns, start, goal).accepts())
        .peer("hashed", rings::input, rings::solvable)
        .finish()
}
