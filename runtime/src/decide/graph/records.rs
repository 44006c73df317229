//! Numbers sequences of words of any length, so that equal ones have equal ids.

use crate::budget::{Budget, Counted};
use crate::decide::map::{Map, hash};

pub(super) struct Records<'b> {
    words: Counted<'b, u32>,
    /// Where each ends.
    ends: Counted<'b, u32>,
    /// Each id plus 1, by the hash of its words. Where that is taken, it is under the next.
    ids: Map<'b>,
}

impl<'b> Records<'b> {
    pub fn new(budget: &'b Budget) -> Self {
        let (words, ends) = (Counted::new(budget), Counted::new(budget));
        Self { words, ends, ids: Map::new(budget, 1, false) }
    }

    /// The id of the words that `write` appends.
    pub fn intern(&mut self, write: impl FnOnce(&mut Counted<'b, u32>)) -> u32 {
        let start = self.words.len();
        write(&mut self.words);
        let mut key = (hash(&self.words[start..]) >> 32) as u32;
        while let Some(id) = self.ids.get(&[key]).checked_sub(1) {
            if *self.get(id) == self.words[start..] {
                self.words.truncate(start);
                return id;
            }
            key = key.wrapping_add(1);
        }
        self.ends.push(self.words.len() as u32);
        *self.ids.entry(&[key]) = self.ends.len() as u32;
        self.ends.len() as u32 - 1
    }

    #[inline]
    pub fn get(&self, id: u32) -> &[u32] {
        let start = id.checked_sub(1).map_or(0, |before| self.ends[before as usize]);
        &self.words[start as usize..self.ends[id as usize] as usize]
    }
}
