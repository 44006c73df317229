//! The blocks world with N blocks. A state is a function from each block to what it stands on.

use peers::searches::Frontier;
use peers::{Contest, Size};
use std::process::ExitCode;

consfree::consfree! {
    mod program {
        input blocks : [u8]; // 0 is the table

        /// They all start on the table. Can each of these come to stand on the other of its pair?
        pub can_build : [(u8, u8)] -> bool;
        can_build goal = build goal (|_| 0);

        build goal On = all (|(b, under)| On b == under) goal ||
            (let b <- blocks in is_clear b On &&
             (let to = choose 0 (each blocks) in
              to != b && (to == 0 || is_clear to On) && build goal (|c| if c == b then to else On c)));

        is_clear b On = !any (|c| On c == b) blocks;
    }
}

struct World {
    blocks: Vec<u8>,
    goal: Vec<(u8, u8)>,
}

fn main() -> ExitCode {
    Contest::new(2..=15)
        .ours(world, |it| {
            program::Inputs { blocks: &it.blocks }.load().can_build(&it.goal).accepts()
        })
        .peer("hashed", world, can_build)
        .finish()
}

/// The goal is one tower. Its lowest block is to stand on its highest, unless the input is flipped.
fn world(Size { n, flip }: Size) -> World {
    let last = n as u8;
    let tower = (2..=last).map(|b| (b, b - 1));
    let goal = tower.chain([(1, if flip { 0 } else { last })]).collect();
    World { blocks: (1..=last).collect(), goal }
}

/// A state has four bits for each block.
fn can_build(world: &World) -> bool {
    let under = |state: u64, b: u8| (state >> (4 * b) & 15) as u8;
    let mut frontier = Frontier::new(0_u64);
    while let Some(state) = frontier.pop() {
        if world.goal.iter().all(|&(b, to)| under(state, b) == to) {
            return true;
        }
        let covered = world.blocks.iter().fold(0_u16, |bits, &b| bits | 1 << under(state, b));
        let clear = || world.blocks.iter().copied().filter(|b| covered >> b & 1 == 0);
        for b in clear() {
            for to in clear().filter(|&to| to != b).chain([0]) {
                frontier.push(state & !(15 << (4 * b)) | u64::from(to) << (4 * b));
            }
        }
    }
    false
}
