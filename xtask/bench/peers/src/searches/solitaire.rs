//! Peg solitaire on a triangle with N holes to a side, with a bit for each hole.

use super::Frontier;
use crate::Size;

pub struct Board {
    pub holes: Vec<u8>,
    pub jumps: Vec<(u8, u8, u8)>,
    pub vacant: u8,
    pub last: u8,
}

/// The top is empty. The last peg cannot end beside it, but can on it, as the flipped input asks.
pub fn input(Size { n, flip }: Size) -> Board {
    let side = n as i32;
    let places = Vec::from_iter((0..side).flat_map(|row| (0..=row).map(move |at| (row, at))));
    let hole = |place| places.iter().position(|&other| other == place).map(|hole| hole as u8);
    let mut jumps = Vec::new();
    for &(row, at) in &places {
        for (down, right) in [(0, 1), (1, 0), (1, 1), (0, -1), (-1, 0), (-1, -1)] {
            let line = [0, 1, 2].map(|step| hole((row + step * down, at + step * right)));
            if let [Some(from), Some(over), Some(to)] = line {
                jumps.push((from, over, to));
            }
        }
    }
    Board { holes: (0..places.len() as u8).collect(), jumps, vacant: 0, last: u8::from(!flip) }
}

pub fn solvable(board: &Board) -> bool {
    let masks = |&(from, over, to): &(u8, u8, u8)| (1u32 << from | 1 << over, 1u32 << to);
    let jumps = Vec::from_iter(board.jumps.iter().map(masks));
    let mut frontier = Frontier::new(((1 << board.holes.len()) - 1) ^ 1 << board.vacant);
    while let Some(full) = frontier.pop() {
        if full == 1 << board.last {
            return true;
        }
        for (taken, put) in jumps.iter().filter(|&(taken, put)| full & (taken | put) == *taken) {
            frontier.push(full ^ taken ^ put);
        }
    }
    false
}
