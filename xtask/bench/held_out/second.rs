//! Two rings that cross twice and hold N coloured balls. A position is a function from places to
//! colours, and a move turns a whole ring.

use peers::searches::Frontier;
use peers::{Contest, Size};
use program::Colour;
use std::process::ExitCode;

consfree::consfree! {
    mod program {
        data Colour = Red | Green | Blue;

        /// A turn lists places, each with the place that its ball comes from.
        pub solvable : [[(u8, u8)]] -> [(u8, Colour)] -> [(u8, Colour)] -> bool;
        solvable turns start goal = play turns goal (colour start);

        play turns goal At = if shows goal At then true else
            let turn = pick turns in play turns goal (|place| At (source turn place));

        pick (turn :: rest) = choose turn (pick rest);
        source [] place = place;
        source ((to, from) :: rest) place = if to == place then from else source rest place;
        colour ((p, c) :: rest) place = if p == place then c else colour rest place;
        shows [] At = true;
        shows ((p, c) :: rest) At = At p == c && shows rest At;
    }
}

struct Rings {
    turns: Vec<Vec<(u8, u8)>>,
    start: Vec<(u8, Colour)>,
    goal: Vec<(u8, Colour)>,
}

fn main() -> ExitCode {
    Contest::new(6..=32)
        .ours(rings, |it| program::solvable(&it.turns, &it.start, &it.goal).accepts())
        .peer("hashed", rings, solvable)
        .finish()
}

/// The goal has the colours in blocks. Unless flipped, it also wants one blue ball too many.
fn rings(Size { n, flip }: Size) -> Rings {
    let (n, colours) = (n as u8, [Colour::Red, Colour::Green, Colour::Blue]);
    let turn =
        |ring: Vec<u8>| ring.iter().copied().zip(ring.iter().copied().cycle().skip(1)).collect();
    let (left, right) = (0..=n / 2, [0, n - 1, 2].into_iter().chain(n / 2 + 1..n - 1));
    let start = Vec::from_iter((0..n).zip(colours.into_iter().cycle()));
    let mut blocks = Vec::from_iter(start.iter().map(|ball| ball.1));
    blocks.sort();
    if !flip {
        blocks[0] = Colour::Blue;
    }
    let turns = vec![turn(left.collect()), turn(right.collect())];
    Rings { turns, start, goal: (0..).zip(blocks).collect() }
}

fn solvable(rings: &Rings) -> bool {
    let pack = |balls: &[(u8, Colour)]| balls.iter().map(|&(at, c)| (c as u64) << (2 * at)).sum();
    let (mut frontier, goal): (_, u64) = (Frontier::new(pack(&rings.start)), pack(&rings.goal));
    while let Some(position) = frontier.pop() {
        if position == goal {
            return true;
        }
        for turn in &rings.turns {
            frontier.push(turn.iter().fold(position, |next, &(to, from)| {
                next & !(3 << (2 * to)) | (position >> (2 * from) & 3) << (2 * to)
            }));
        }
    }
    false
}
