//! Sokoban, with a bit for each cell that has a crate.

use super::Frontier;
use crate::Size;

pub struct Room {
    /// A cell, a way clockwise from north, and the neighbour that way.
    pub floor: Vec<(u8, u8, u8)>,
    pub goals: Vec<u8>,
    pub keeper: u8,
    pub crates: Vec<u8>,
}

/// The goals are the corners. Two pillars stand where the keeper would have to, to push a crate
/// into the first. The flipped input lacks one of them.
pub fn input(Size { n, flip }: Size) -> Room {
    let width = n as i32;
    let pillars: &[_] = if flip { &[(0, 2)] } else { &[(0, 2), (2, 0)] };
    let open =
        |(y, x)| (0..5).contains(&y) && (0..width).contains(&x) && !pillars.contains(&(y, x));
    let cell = |(y, x): (i32, i32)| (y * width + x) as u8;
    let ways = [(0, -1, 0), (1, 0, 1), (2, 1, 0), (3, 0, -1)];
    let mut floor = Vec::new();
    for (y, x) in (0..5 * width).map(|at| (at / width, at % width)).filter(|&at| open(at)) {
        for (way, down, right) in ways {
            if open((y + down, x + right)) {
                floor.push((cell((y, x)), way, cell((y + down, x + right))));
            }
        }
    }
    Room {
        floor,
        goals: [(0, 0), (0, width - 1), (4, 0), (4, width - 1)].map(cell).to_vec(),
        keeper: 0,
        crates: [(1, 2), (2, 1), (2, 2), (3, 2)].map(cell).to_vec(),
    }
}

pub fn solvable(room: &Room) -> bool {
    let mut beside = [[None; 4]; 64];
    for &(cell, way, next) in &room.floor {
        beside[usize::from(cell)][usize::from(way)] = Some(next);
    }
    let pack = |cells: &[u8]| cells.iter().fold(0u64, |set, cell| set | 1 << cell);
    let (mut frontier, goals) =
        (Frontier::new((room.keeper, pack(&room.crates))), pack(&room.goals));
    while let Some((keeper, crates)) = frontier.pop() {
        if crates & goals == goals {
            return true;
        }
        let free = |cell: &u8| crates >> cell & 1 == 0;
        for (way, next) in beside[usize::from(keeper)].into_iter().enumerate() {
            let Some(next) = next else { continue };
            if free(&next) {
                frontier.push((next, crates));
            } else if let Some(to) = beside[usize::from(next)][way].filter(free) {
                frontier.push((next, crates ^ 1 << next ^ 1 << to));
            }
        }
    }
    false
}
