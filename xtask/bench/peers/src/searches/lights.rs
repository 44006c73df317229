//! Lights Out, with a bit for each cell.

use super::{Frontier, beside};
use crate::Size;

pub struct Board {
    pub cells: Vec<u8>,
    /// The cells that each button flips.
    pub buttons: Vec<Vec<u8>>,
    pub lit: Vec<u8>,
}

/// All `n` cells are lit. Unless flipped, so is one more, which no button touches.
pub fn input(Size { n, flip }: Size) -> Board {
    let n = n as u8;
    let buttons = (0..n).map(|cell| [vec![cell], beside(cell, n)].concat()).collect();
    Board { cells: (0..=n).collect(), buttons, lit: (0..n + u8::from(!flip)).collect() }
}

pub fn solvable(board: &Board) -> bool {
    let mask = |cells: &Vec<u8>| cells.iter().fold(0u64, |mask, cell| mask | 1 << cell);
    let buttons = Vec::from_iter(board.buttons.iter().map(mask));
    let mut frontier = Frontier::new(mask(&board.lit));
    while let Some(lit) = frontier.pop() {
        if lit == 0 {
            return true;
        }
        buttons.iter().for_each(|button| frontier.push(lit ^ button));
    }
    false
}
