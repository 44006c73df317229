//! The towers of Hanoi on four pegs, with two bits for each disc.

use super::Frontier;
use crate::Size;

pub struct Puzzle {
    /// Those that may move, smallest first. All discs start on peg 0.
    pub discs: Vec<u8>,
    /// Discs, and the pegs that they should be on.
    pub goal: Vec<(u8, u8)>,
}

/// Unless flipped, the goal also moves a disc that is glued down.
pub fn input(Size { n, flip }: Size) -> Puzzle {
    let goal = (0..(n + u32::from(!flip)) as u8).map(|disc| (disc, 3)).collect();
    Puzzle { discs: (0..n as u8).collect(), goal }
}

pub fn solvable(Puzzle { discs, goal }: &Puzzle) -> bool {
    let peg = |position: u32, disc: u8| position >> (2 * disc) & 3;
    let mut frontier = Frontier::new(0);
    while let Some(position) = frontier.pop() {
        if goal.iter().all(|&(disc, on)| peg(position, disc) == u32::from(on)) {
            return true;
        }
        // The pegs that hold a smaller disc.
        let mut blocked = [false; 4];
        for &disc in discs {
            let from = peg(position, disc);
            if !std::mem::replace(&mut blocked[from as usize], true) {
                for to in (0..4).filter(|&to| !blocked[to as usize]) {
                    frontier.push(position ^ (from ^ to) << (2 * disc));
                }
            }
        }
    }
    false
}
