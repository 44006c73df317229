//! A sliding puzzle, with four bits for each cell.

use super::{Frontier, beside};
use crate::Size;

pub struct Board {
    /// Each cell, with the cells beside it.
    pub neighbours: Vec<(u8, Vec<u8>)>,
    /// Each cell, with its tile. Tile 0 is the gap.
    pub start: Vec<(u8, u8)>,
}

/// One swap of two tiles cannot be undone. Flipped, there are two, which can.
pub fn input(Size { n, flip }: Size) -> Board {
    let n = n as u8;
    let mut tiles = Vec::from_iter(0..n);
    tiles.swap(1, 2);
    if flip {
        tiles.swap(3, 4);
    }
    let neighbours = (0..n).map(|cell| (cell, beside(cell, n))).collect();
    Board { neighbours, start: (0..).zip(tiles).collect() }
}

pub fn solvable(Board { neighbours, start }: &Board) -> bool {
    let place = |tile: u8, cell: u8| u64::from(tile) << (4 * cell);
    let sorted: u64 = start.iter().map(|&(cell, _)| place(cell, cell)).sum();
    let gap = |position: u64| (0..16).find(|cell| position >> (4 * cell) & 15 == 0);
    let mut frontier = Frontier::new(start.iter().map(|&(cell, tile)| place(tile, cell)).sum());
    while let Some(position) = frontier.pop() {
        if position == sorted {
            return true;
        }
        let (hole, near) = &neighbours[gap(position).expect("there is a gap")];
        for &from in near {
            let tile = (position >> (4 * from) & 15) as u8;
            frontier.push(position ^ place(tile, from) ^ place(tile, *hole));
        }
    }
    false
}
