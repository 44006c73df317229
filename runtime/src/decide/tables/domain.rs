//! The arguments that the tables of one type have cells for.

use crate::budget::{Budget, Counted};
use crate::decide::map::Map;

pub(super) struct Domain<'b> {
    /// The position of each argument, plus 1.
    positions: Map<'b>,
    /// The words of the arguments, and after them of those that this round has noted.
    words: Counted<'b, u32>,
    size: u32,
    size_with_notes: u32,
}

impl<'b> Domain<'b> {
    pub fn new(budget: &'b Budget, width: usize, may_use_array: bool) -> Self {
        let (positions, words) = (Map::new(budget, width, may_use_array), Counted::new(budget));
        Self { positions, words, size: 0, size_with_notes: 0 }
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

    /// Has the next round's domain include `argument`.
    #[cold]
    pub fn note(&mut self, argument: &[u32]) {
        let position = self.positions.entry(argument);
        if *position == 0 {
            self.size_with_notes += 1;
            *position = self.size_with_notes;
            self.words.extend_from_slice(argument);
        }
    }

    pub fn size_with_notes(&self) -> u32 {
        self.size_with_notes
    }

    pub fn has_notes(&self) -> bool {
        self.size_with_notes > self.size
    }

    pub fn admit_notes(&mut self) {
        self.size = self.size_with_notes;
        self.positions.settle();
    }

    pub fn clear(&mut self) {
        self.positions.clear();
        self.words.clear();
        (self.size, self.size_with_notes) = (0, 0);
    }
}
