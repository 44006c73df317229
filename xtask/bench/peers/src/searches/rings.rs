//! Two rings that cross twice and hold N balls of three colours, with two bits for each place.

use super::Frontier;
use crate::Size;

pub struct Rings {
    pub turns: Vec<Vec<(u8, u8)>>,
    /// Places, each with the number of its colour.
    pub start: Vec<(u8, u8)>,
    pub goal: Vec<(u8, u8)>,
}

/// The goal has the colours in blocks. Unless flipped, it also wants one ball too many of the last.
pub fn input(Size { n, flip }: Size) -> Rings {
    let (n, colours) = (n as u8, [0, 1, 2]);
    let turn =
        |ring: Vec<u8>| ring.iter().copied().zip(ring.iter().copied().cycle().skip(1)).collect();
    let (left, right) = (0..=n / 2, [0, n - 1, 2].into_iter().chain(n / 2 + 1..n - 1));
    let start = Vec::from_iter((0..n).zip(colours.into_iter().cycle()));
    let mut blocks = Vec::from_iter(start.iter().map(|ball| ball.1));
    blocks.sort();
    if !flip {
        blocks[0] = 2;
    }
    let turns = vec![turn(left.collect()), turn(right.collect())];
    Rings { turns, start, goal: (0..).zip(blocks).collect() }
}

pub fn solvable(rings: &Rings) -> bool {
    let pack = |balls: &[(u8, u8)]| balls.iter().map(|&(at, c)| u64::from(c) << (2 * at)).sum();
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
