//! Sokoban in a room of five rows and N columns. A position is the keeper's cell and the set of
//! cells with a crate.

use peers::searches::Frontier;
use peers::{Contest, Size};
use program::Way;
use std::process::ExitCode;

consfree::consfree! {
    mod program {
        data Way = North | East | South | West;
        input floor : [(u8, Way, u8)]; // a cell, and its neighbour that way unless there is a wall
        input goals : [u8];

        /// Given the keeper and the crates: can every goal be covered?
        pub solvable : u8 -> [u8] -> bool;
        solvable keeper crates = play keeper (|cell| member cell crates);

        play keeper Crate = all Crate goals ||
            (let (^keeper, way, next) <- floor in
             if Crate next then push next way Crate else play next Crate);

        push from way Crate =
            let (^from, ^way, to) <- floor in
            !Crate to && play from (|cell| cell == to || cell != from && Crate cell);
    }
}

struct Room {
    floor: Vec<(u8, Way, u8)>,
    goals: Vec<u8>,
    keeper: u8,
    crates: Vec<u8>,
}

fn main() -> ExitCode {
    Contest::new(4..=12)
        .ours(room, |it| {
            let level = program::Inputs { floor: &it.floor, goals: &it.goals }.load();
            level.solvable(it.keeper, &it.crates).accepts()
        })
        .peer("hashed", room, solvable)
        .finish()
}

/// The goals are the corners. Two pillars stand where the keeper would have to, to push a crate
/// into the first. The flipped input lacks one of them.
fn room(Size { n, flip }: Size) -> Room {
    let width = n as i32;
    let pillars: &[_] = if flip { &[(0, 2)] } else { &[(0, 2), (2, 0)] };
    let open =
        |(y, x)| (0..5).contains(&y) && (0..width).contains(&x) && !pillars.contains(&(y, x));
    let cell = |(y, x): (i32, i32)| (y * width + x) as u8;
    let ways = [(Way::North, -1, 0), (Way::East, 0, 1), (Way::South, 1, 0), (Way::West, 0, -1)];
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

fn solvable(room: &Room) -> bool {
    let mut beside = [[None; 4]; 64];
    for &(cell, way, next) in &room.floor {
        beside[usize::from(cell)][way as usize] = Some(next);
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
