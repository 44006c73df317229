//! Finds the id of a tuple by its hash. The words stay where they are, so a slot is one word, and
//! the directory stays in the cache for far longer than a [`Map`](crate::decide::map::Map) would.

use crate::budget::{Budget, Counted};
use crate::decide::map::hash;

const FIRST_SLOTS: usize = 32;

pub(super) struct Directory<'b> {
    /// A power of two of slots. Each is 0, or an id plus 1 beneath some bits of the tuple's hash.
    slots: Counted<'b, u32>,
    id_mask: u32,
    /// How many more slots may be filled.
    room: usize,
}

impl<'b> Directory<'b> {
    pub fn new(budget: &'b Budget) -> Self {
        Self { slots: Counted::new(budget), id_mask: 0, room: 0 }
    }

    /// The id of `tuple` among the tuples in `words`. If it has none, it has `new` from now on,
    /// unless the budget refuses that.
    #[inline(always)]
    pub fn find_or_note(&mut self, words: &[u32], tuple: &[u32], new: u32) -> Option<u32> {
        let (mut at, tag) = self.place(tuple);
        while let Some(&slot @ 1..) = self.slots.get(at) {
            // Where the tags agree, this is the id.
            let id = (slot ^ tag).wrapping_sub(1);
            let known = || words[id as usize * tuple.len()..][..tuple.len()].iter();
            if id < self.id_mask && known().zip(tuple).all(|(a, b)| a == b) {
                return Some(id);
            }
            at = (at + 1) & (self.slots.len() - 1);
        }
        if self.room == 0 || new >= self.id_mask {
            self.note_after_rebuilding(words, tuple, new);
        } else {
            (self.slots[at], self.room) = (tag | (new + 1), self.room - 1);
        }
        None
    }

    /// The first slot to try, and the bits above the id.
    #[inline(always)]
    fn place(&self, tuple: &[u32]) -> (usize, u32) {
        let hash = hash(tuple);
        ((((hash >> 32) * self.slots.len() as u64) >> 32) as usize, hash as u32 & !self.id_mask)
    }

    /// Notes a tuple that is not there yet, where there is room.
    #[inline(always)]
    fn note(&mut self, tuple: &[u32], id: u32) {
        let (mut at, tag) = self.place(tuple);
        while self.slots[at] != 0 {
            at = (at + 1) & (self.slots.len() - 1);
        }
        (self.slots[at], self.room) = (tag | (id + 1), self.room - 1);
    }

    /// Makes room for one more tuple, and for the id `new`.
    #[cold]
    fn note_after_rebuilding(&mut self, words: &[u32], tuple: &[u32], new: u32) -> Option<()> {
        let (budget, width) = (self.slots.budget(), tuple.len());
        let count = FIRST_SLOTS.max(self.slots.len() << u32::from(self.room == 0));
        let most_id = (new.saturating_mul(8)).max(count.try_into().ok()?).max(self.id_mask);
        let (slots, id_mask) =
            (Counted::filled(budget, 0, count).ok()?, u32::MAX >> most_id.leading_zeros());
        let mut larger = Self { slots, id_mask, room: count / 4 * 3 };
        for id in self.slots.iter().filter_map(|slot| (slot & self.id_mask).checked_sub(1)) {
            budget.goes_on_after(1 + width / 4).then_some(())?;
            larger.note(&words[id as usize * width..][..width], id);
        }
        larger.note(tuple, new);
        *self = larger;
        Some(())
    }
}
