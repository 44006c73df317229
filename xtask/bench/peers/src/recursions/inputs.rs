//! The input of each workload, which is the same for every contender.

use crate::Size;

/// The peers hold a set of vertices or states in a `u32`.
pub const MAX_MEMBERS: u32 = 30;

/// Successor lists.
pub type Graph = [Vec<u32>];

/// `delta[symbol][state]` lists the successors.
pub struct Nfa {
    pub delta: [Vec<Vec<u32>>; 2],
    pub start: Vec<u32>,
    pub accepting: Vec<u32>,
}

/// Operands are indices of earlier gates.
#[derive(Clone, Copy)]
pub enum Gate {
    Leaf(bool),
    And(u32, u32),
    Or(u32, u32),
}

fn word(length: u32, ends_in_b: bool) -> String {
    "a".repeat(length as usize - 1) + if ends_in_b { "b" } else { "a" }
}

pub fn ambiguous(Size { n, flip }: Size) -> String {
    word(n, flip)
}

/// The text that is both of the first two arguments, and the third.
pub fn interleave(Size { n, flip }: Size) -> (String, String) {
    (word(n, false), word(2 * n, !flip))
}

/// A complete graph, and one vertex that no edge reaches unless the input is flipped.
pub fn hamilton(Size { n, flip }: Size) -> Vec<Vec<u32>> {
    let edge = |v, w| v != w && (v < n - 1 && w < n - 1 || flip && (v, w) == (1, n - 1));
    (0..n).map(|v| (0..n).filter(|&w| edge(v, w)).collect()).collect()
}

/// An automaton that remembers where `a` was among the last `n` letters.
pub fn subsets(Size { n, flip }: Size) -> Nfa {
    let rows = |first| [first].into_iter().chain((2..=n).map(|q| vec![q])).chain([vec![]]);
    let delta = [rows(vec![0, 1]).collect(), rows(vec![0]).collect()];
    let (start, accepting) =
        if flip { (vec![0, 1], (1..=n).collect()) } else { (vec![0], vec![0]) };
    Nfa { delta, start, accepting }
}

pub fn scan(Size { n, flip }: Size) -> Vec<bool> {
    (0..n).map(|i| (i % 3 == 0) ^ (flip && i == n - 1)).collect()
}

pub fn chain(Size { n, flip }: Size) -> Vec<bool> {
    (0..n).map(|i| (i % 3 == 0) ^ flip).collect()
}

/// The answer flips only where `n` is even.
pub fn circuit(Size { n, flip }: Size) -> impl Iterator<Item = Gate> {
    (0..n).map(move |i| match i {
        0 | 1 => Gate::Leaf((i == 0) ^ flip),
        _ if i % 2 == 0 => Gate::And(i - 1, i - 2),
        _ => Gate::Or(i - 1, i - 2),
    })
}
