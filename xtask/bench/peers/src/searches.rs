//! Searches whose states the programs hold as functions, and the peers as packed words.
//!
//! Each input has no solution unless it is flipped, so the order of the search does not matter.

pub mod automaton;
pub mod checker;
pub mod clique;
pub mod coherence;
pub mod colouring;
pub mod hanoi;
pub mod kayles;
pub mod lights;
pub mod queens;
pub mod sliding;
pub mod sokoban;
pub mod tiling;

use rustc_hash::FxHashSet;
use std::hash::Hash;

/// The states that a search has met, and those of them that it has yet to look at.
pub struct Frontier<S> {
    seen: FxHashSet<S>,
    waiting: Vec<S>,
}

impl<S: Copy + Eq + Hash> Frontier<S> {
    pub fn new(start: S) -> Self {
        Self { seen: FxHashSet::from_iter([start]), waiting: vec![start] }
    }

    pub fn push(&mut self, state: S) {
        if self.seen.insert(state) {
            self.waiting.push(state);
        }
    }

    pub fn pop(&mut self) -> Option<S> {
        self.waiting.pop()
    }
}

/// The cells beside `cell`, on a board of `cells` with three to a row.
fn beside(cell: u8, cells: u8) -> Vec<u8> {
    let distance = |other: u8| (cell / 3).abs_diff(other / 3) + (cell % 3).abs_diff(other % 3);
    (0..cells).filter(|&other| distance(other) == 1).collect()
}
