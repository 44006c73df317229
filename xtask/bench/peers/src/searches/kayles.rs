//! A game on N vertices, with a bit for each.

use crate::Size;
use rustc_hash::FxHashMap;

pub type Graph = Vec<(u8, Vec<u8>)>;

/// Two copies of a path, so that the second player wins by imitation. Flipped, there is also a
/// vertex on its own.
pub fn input(Size { n, flip }: Size) -> Graph {
    let (n, half) = (n as u8 / 2 * 2, n as u8 / 2);
    let near = |v: u8| (0..n).filter(|w| v.abs_diff(*w) == 1 && v / half == w / half).collect();
    (0..n + u8::from(flip)).map(|v| (v, near(v))).collect()
}

pub fn first_wins(graph: &Graph) -> bool {
    fn wins(moves: &[u64], left: u64, memo: &mut FxHashMap<u64, bool>) -> bool {
        if let Some(&known) = memo.get(&left) {
            return known;
        }
        let (mut untried, mut answer) = (left, false);
        while untried != 0 && !answer {
            answer = !wins(moves, left & !moves[untried.trailing_zeros() as usize], memo);
            untried &= untried - 1;
        }
        memo.insert(left, answer);
        answer
    }
    let taken = |(v, near): &(u8, Vec<u8>)| near.iter().fold(1 << v, |mask, w| mask | 1 << w);
    let moves = Vec::from_iter(graph.iter().map(taken));
    wins(&moves, (1 << graph.len()) - 1, &mut FxHashMap::default())
}
