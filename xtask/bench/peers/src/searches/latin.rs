//! A Latin square by backtracking over one array. No state repeats, so it needs no memo.

use crate::Size;

const SIDE: u8 = 5;

pub struct Square {
    pub cells: Vec<(u8, Vec<u8>)>,
    pub digits: Vec<u8>,
}

/// N cells, each of which sees its row and its column. One more sees the whole first row, or all
/// but one of it if the input is flipped.
pub fn input(Size { n, flip }: Size) -> Square {
    let n = n as u8;
    let sees = |a: u8, b: u8| a != b && (a / SIDE == b / SIDE || a % SIDE == b % SIDE);
    let cells = (0..n).map(|a| (a, (0..n).filter(|&b| sees(a, b)).collect()));
    let last = (n, (u8::from(flip)..SIDE).collect());
    Square { cells: cells.chain([last]).collect(), digits: (1..=SIDE).collect() }
}

pub fn fillable(square: &Square) -> bool {
    fn fill(cells: &[(u8, Vec<u8>)], digits: &[u8], grid: &mut [u8; 256]) -> bool {
        let [(cell, seen), rest @ ..] = cells else { return true };
        for &digit in digits {
            if seen.iter().all(|&other| grid[usize::from(other)] != digit) {
                grid[usize::from(*cell)] = digit;
                if fill(rest, digits, grid) {
                    return true;
                }
            }
        }
        grid[usize::from(*cell)] = 0;
        false
    }
    fill(&square.cells, &square.digits, &mut [0; 256])
}
