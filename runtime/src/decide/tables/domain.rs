//! The *domain* of a function type: the arguments for which its tables have cells.
//!
//! It is fixed for a round. A lookup of any other argument is a *miss*, which the next round
//! admits.

use crate::budget::{Budget, Counted};
use crate::decide::map::Map;

pub(super) struct Domain<'b> {
    /// The position of each argument, plus 1.
    positions: Map<'b>,
    /// The words of the arguments, and after them those of this round's misses.
    words: Counted<'b, u32>,
    size: u32,
    size_with_misses: u32,
}

impl<'b> Domain<'b> {
    pub fn new(budget: &'b Budget, width: usize, may_use_array: bool) -> Self {
        let (positions, words) = (Map::new(budget, width, may_use_array), Counted::new(budget));
        Self { positions, words, size: 0, size_with_misses: 0 }
    }

    #[inline(always)]
    pub fn size(&self) -> u32 {
        self.size
    }

    #[inline(always)]
    pub fn position(&self, argument: &[u32]) -> Option<u32> {
        Some(self.positions.get(argument).wrapping_sub(1)).filter(|&at| at < self.size)
    }

    #[inline(always)]
    pub fn word(&self, position: u32, column: usize) -> u32 {
        self.words[position as usize * self.positions.width() + column]
    }

    pub fn words(&self, position: u32) -> &[u32] {
        &self.words[position as usize * self.positions.width()..][..self.positions.width()]
    }

    /// Records a miss, so that the next round's domain includes `argument`.
    #[cold]
    pub fn add_miss(&mut self, argument: &[u32]) {
        let position = self.positions.entry(argument);
        if *position == 0 {
            self.size_with_misses += 1;
            *position = self.size_with_misses;
            self.words.extend_from_slice(argument);
        }
    }

    pub fn size_with_misses(&self) -> u32 {
        self.size_with_misses
    }

    pub fn has_misses(&self) -> bool {
        self.size_with_misses > self.size
    }

    pub fn admit_misses(&mut self) {
        self.size = self.size_with_misses;
        self.positions.settle();
    }

    pub fn clear(&mut self) {
        self.positions.clear();
        self.words.clear();
        (self.size, self.size_with_misses) = (0, 0);
    }
}
