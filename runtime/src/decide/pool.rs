//! Numbers tuples of words, so that equal tuples have equal ids.
//!
//! A tuple with a word beyond all earlier ones in its place is new without a look, and joins the
//! map only when some later tuple needs one. A walk down a list then never fills the map at all.

use super::map::Map;
use crate::budget::{Budget, Counted};

/// How many leading words are watched.
const WATCHED: usize = 4;

/// Tuples of one width, numbered in order of arrival.
pub(super) struct Pool<'b> {
    words: Counted<'b, u32>,
    count: u32,
    greatest: [u32; WATCHED],
    /// Each tuple's id plus 1, for the first `mapped`.
    ids: Map<'b>,
    mapped: u32,
}

impl<'b> Pool<'b> {
    pub fn new(budget: &'b Budget, width: usize, may_use_array: bool) -> Self {
        let (words, ids) = (Counted::new(budget), Map::new(budget, width, may_use_array));
        Self { words, count: 0, greatest: [0; WATCHED], ids, mapped: 0 }
    }

    #[inline(always)]
    pub fn intern(&mut self, tuple: &[u32]) -> u32 {
        let mut is_beyond = false;
        for (greatest, &word) in self.greatest.iter_mut().zip(tuple) {
            is_beyond |= word > *greatest;
            *greatest = word.max(*greatest);
        }
        if !is_beyond {
            if self.mapped < self.count {
                self.catch_up();
            }
            let entry = self.ids.entry(tuple);
            if *entry != 0 {
                return *entry - 1;
            }
            self.mapped = self.count + 1;
            *entry = self.mapped;
        }
        self.words.extend_from_slice(tuple);
        self.count += 1;
        self.count - 1
    }

    #[inline(always)]
    pub fn word(&self, id: u32, column: usize) -> u32 {
        self.words[id as usize * self.ids.width() + column]
    }

    #[inline]
    pub fn tuple(&self, id: u32) -> &[u32] {
        &self.words[id as usize * self.ids.width()..][..self.ids.width()]
    }

    pub fn count(&self) -> usize {
        self.count as usize
    }

    pub fn clear(&mut self) {
        self.ids.clear();
        self.words.clear();
        (self.count, self.greatest, self.mapped) = Default::default();
    }

    /// The words of all tuples, one after another.
    pub fn into_words(self) -> Counted<'b, u32> {
        self.words
    }

    #[inline(never)]
    fn catch_up(&mut self) {
        let width = self.ids.width();
        while self.mapped < self.count && self.words.budget().goes_on_after(1) {
            self.mapped += 1;
            let end = self.mapped as usize * width;
            *self.ids.entry(&self.words[end - width..end]) = self.mapped;
        }
    }
}
