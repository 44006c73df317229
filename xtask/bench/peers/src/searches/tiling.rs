//! Dominoes on a board of N by N cells, with a bit for each cell.

use super::Frontier;
use crate::Size;

pub struct Board {
    pub cells: Vec<u8>,
    /// Each way to lay a piece: its first cell, and all that it covers.
    pub pieces: Vec<(u8, Vec<u8>)>,
}

/// Unless flipped, the last cell and one more of its colour are missing, if N is even.
pub fn input(Size { n, flip }: Size) -> Board {
    let (n, count) = (n as u8, (n * n) as u8);
    let missing = [count - 1, count - if flip { 2 } else { 3 }];
    let cells = Vec::from_iter((0..count).filter(|cell| !missing.contains(cell)));
    let beside = |&cell: &u8| {
        [(cell, cell + n)].into_iter().chain((cell % n + 1 < n).then_some((cell, cell + 1)))
    };
    let pairs = cells.iter().flat_map(beside).filter(|(_, other)| cells.contains(other));
    let pieces = pairs.map(|(cell, other)| (cell, vec![cell, other])).collect();
    Board { cells, pieces }
}

type Cells = [u128; 2];

pub fn can_tile(board: &Board) -> bool {
    let mask = |cells: &[u8]| {
        let mut mask: Cells = [0; 2];
        cells.iter().for_each(|&cell| mask[usize::from(cell / 128)] |= 1 << (cell % 128));
        mask
    };
    let mut pieces_at = vec![Vec::new(); 256];
    board.pieces.iter().for_each(|(first, piece)| pieces_at[usize::from(*first)].push(mask(piece)));
    let mut frontier = Frontier::new(mask(&board.cells));
    while let Some([low, high]) = frontier.pop() {
        let first = if low == 0 { 128 + high.trailing_zeros() } else { low.trailing_zeros() };
        let Some(pieces) = pieces_at.get(first as usize) else { return true };
        for [a, b] in pieces.iter().filter(|[a, b]| a & !low == 0 && b & !high == 0) {
            frontier.push([low ^ a, high ^ b]);
        }
    }
    false
}
