//! Peg solitaire on a triangle with N holes to a side. A position is the set of holes with a peg.

use peers::searches::Frontier;
use peers::{Contest, Size};
use std::process::ExitCode;

consfree::consfree! {
    mod program {
        /// Given the holes, the jumps and the one empty hole: can a single peg be left, in `last`?
        pub solvable : [u8] -> [(u8, u8, u8)] -> u8 -> u8 -> bool;
        solvable holes jumps vacant last = play holes jumps last (|h| h != vacant);

        play holes jumps last Full = only holes last Full || jump holes jumps jumps last Full;
        jump holes jumps [] last Full = false;
        jump holes jumps ((from, over, to) :: rest) last Full =
            Full from && Full over && !Full to
                && play holes jumps last (put to (take from (take over Full)))
            || jump holes jumps rest last Full;

        put x Full h = h == x || Full h;
        take x Full h = h != x && Full h;
        only [] last Full = true;
        only (h :: hs) last Full = Full h == (h == last) && only hs last Full;
    }
}

struct Board {
    holes: Vec<u8>,
    jumps: Vec<(u8, u8, u8)>,
    vacant: u8,
    last: u8,
}

fn main() -> ExitCode {
    Contest::new(5..=6)
        .ours(triangle, |it| program::solvable(&it.holes, &it.jumps, it.vacant, it.last).accepts())
        .peer("hashed", triangle, solvable)
        .finish()
}

/// The top is empty. The last peg cannot end beside it, but can on it, as the flipped input asks.
fn triangle(Size { n, flip }: Size) -> Board {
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

fn solvable(board: &Board) -> bool {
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
