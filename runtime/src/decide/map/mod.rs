//! The engine's one hash table: a map from keys of a few words to words that are not 0.
//!
//! It differs from a library's table in two ways. Its growth reports to the budget, so that a
//! deadline can interrupt it. And keys that lie close together move into a dense array: the memo of
//! `edit a b` has the keys `(row of a, row of b)`, and so becomes the usual matrix.
//!
//! The keys inside one [`Window`] index the array, and the others are hashed, with linear probing.
//! Whenever the hash table is full, the window is redrawn round all the keys if they are dense
//! enough. So the map needs to be told nothing of its keys, and its size follows their number.

mod window;

use super::thresholds::{CACHE_BYTES, ENTRIES_PER_KEY, OUTSIDE_SHARE, POSSIBLE_SHARE};
use crate::budget::{Budget, Counted, LOOK_PERIOD};
use window::{MOST_AXES, Window};

const FIRST_SLOTS: usize = 16;

/// Passes a short key as an array, so that it stays in registers and has code of its own.
macro_rules! by_width {
    ($key:ident, $map:ident.$method:ident) => {
        match *$key {
            [a] => $map.$method(&[a]),
            [a, b] => $map.$method(&[a, b]),
            [a, b, c] => $map.$method(&[a, b, c]),
            [a, b, c, d] => $map.$method(&[a, b, c, d]),
            [a, b, c, d, e, f, g, h] => $map.$method(&[a, b, c, d, e, f, g, h]),
            _ => $map.$method($key),
        }
    };
}

pub(super) struct Map<'b> {
    window: Window,
    array: Counted<'b, u32>,
    /// Each slot is a value, or 0, and then its key. Their number is a power of two.
    slots: Counted<'b, u32>,
    tally: Tally,
    width: usize,
    may_use_array: bool,
}

#[derive(Clone, Copy, Default)]
struct Tally {
    slots: usize,
    /// The keys in the slots.
    hashed: usize,
    /// How often a key outside the array has been written, under any window.
    probes: usize,
    /// Stands in for an entry once the budget has refused more room.
    spare: u32,
}

impl<'b> Map<'b> {
    pub fn new(budget: &'b Budget, width: usize, may_use_array: bool) -> Self {
        let (array, slots) = (Counted::new(budget), Counted::new(budget));
        let (window, tally) = Default::default();
        Self {
            window,
            array,
            slots,
            tally,
            width,
            may_use_array: may_use_array && width <= MOST_AXES,
        }
    }

    /// The value of `key`, or 0.
    #[inline(always)]
    pub fn get(&self, key: &[u32]) -> u32 {
        match self.window.index(key).and_then(|index| self.array.get(index)) {
            Some(&value) => value,
            None => by_width!(key, self.get_hashed),
        }
    }

    /// The value of `key`. If that is 0, the caller must make it something else.
    #[inline(always)]
    pub fn entry(&mut self, key: &[u32]) -> &mut u32 {
        match self.window.index(key) {
            Some(index) if index < self.array.len() => &mut self.array[index],
            _ => by_width!(key, self.hashed_entry),
        }
    }

    /// As [`entry`](Self::entry), if `key` lies in the array.
    #[inline(always)]
    pub fn array_entry(&mut self, key: &[u32]) -> Option<&mut u32> {
        self.array.get_mut(self.window.index(key)?)
    }

    /// Uses the map as an index of items that are stored elsewhere. Gives the id of the item with this
    /// `hash` that `is_equal`, or else enters the id `new`. A hash that is taken moves to the next.
    #[inline(always)]
    pub fn intern(
        &mut self,
        mut hash: u32,
        new: u32,
        is_equal: impl Fn(u32) -> bool,
    ) -> Option<u32> {
        loop {
            match self.entry(&[hash]) {
                vacant @ 0 => {
                    *vacant = new + 1;
                    return None;
                }
                &mut known if is_equal(known - 1) => return Some(known - 1),
                _ => hash = hash.wrapping_add(1),
            }
        }
    }

    #[inline(always)]
    pub fn has_array(&self) -> bool {
        !self.array.is_empty()
    }

    #[inline(always)]
    pub fn width(&self) -> usize {
        self.width
    }

    pub fn budget(&self) -> &'b Budget {
        self.array.budget()
    }

    pub fn clear(&mut self) {
        *self = Self::new(self.array.budget(), self.width, self.may_use_array);
    }

    /// Moves all keys into the array if they are dense enough, for a map that is now mostly read.
    pub fn settle(&mut self) {
        if self.tally.hashed > self.array.len() / OUTSIDE_SHARE.pow(2) {
            self.redraw_window();
        }
    }

    /// This map, with its own `budget` borrowed for longer.
    pub fn moved_to(self, budget: &Budget) -> Map<'_> {
        let Self { window, array, slots, tally, width, may_use_array } = self;
        let (array, slots) = (array.moved_to(budget), slots.moved_to(budget));
        Map { window, array, slots, tally, width, may_use_array }
    }

    #[inline(never)]
    fn get_hashed(&self, key: &(impl AsRef<[u32]> + ?Sized)) -> u32 {
        if self.tally.hashed == 0 { 0 } else { self.slots[self.find(key)] }
    }

    #[inline(never)]
    fn hashed_entry(&mut self, key: &(impl AsRef<[u32]> + ?Sized)) -> &mut u32 {
        let key = key.as_ref();
        if 8 * self.tally.hashed >= 5 * self.tally.slots {
            return self.entry_after_growing(key);
        }
        self.tally.probes += 1;

        let at = self.find(key);
        if self.slots[at] == 0 {
            self.tally.hashed += 1;
            self.slots[at + 1..].iter_mut().zip(key).for_each(|(to, &word)| *to = word);
        }
        &mut self.slots[at]
    }

    /// The most entries that an array for so many keys may have. A map that is probed often may have a
    /// sparse one, if that fits in the cache and the memory can be spared.
    fn most_entries(&self, keys: usize) -> usize {
        let sparse = ENTRIES_PER_KEY.saturating_mul(self.tally.probes).min(CACHE_BYTES / 4);
        let is_spare = self.array.budget().affords(POSSIBLE_SHARE as usize * 4 * sparse);
        (ENTRIES_PER_KEY * keys).max(if is_spare { sparse } else { 0 })
    }

    /// Where the slot of `key` starts, or the empty one that it would take.
    #[inline(always)]
    fn find(&self, key: &(impl AsRef<[u32]> + ?Sized)) -> usize {
        let key = key.as_ref();
        let mut slot = ((u64::from(hash(key)) * self.tally.slots as u64) >> 32) as usize;
        loop {
            let at = slot * (1 + key.len());
            let words = &self.slots[at..=at + key.len()];
            if words[0] == 0 || words[1..].iter().zip(key).all(|(a, b)| a == b) {
                return at;
            }
            slot = (slot + 1) & (self.tally.slots - 1);
        }
    }

    #[cold]
    fn entry_after_growing(&mut self, key: &[u32]) -> &mut u32 {
        let is_due = self.tally.hashed > self.array.len() / OUTSIDE_SHARE;
        if is_due && self.redraw_window().is_some() || self.double_slots().is_some() {
            return self.entry(key);
        }
        self.tally.spare = self.get_hashed(key);
        &mut self.tally.spare
    }

    fn keys_in_array(&self) -> Option<usize> {
        self.array.chunks(LOOK_PERIOD).try_fold(0, |count, run| {
            let keys = run.iter().filter(|&&value| value != 0).count();
            self.array.budget().goes_on_after(run.len() / 16).then_some(count + keys)
        })
    }

    fn double_slots(&mut self) -> Option<()> {
        let (budget, count) = (self.slots.budget(), FIRST_SLOTS.max(2 * self.tally.slots));
        let stride = 1 + self.width;
        let slots = Counted::filled(budget, 0, count * stride).ok()?;
        let old = std::mem::replace(&mut self.slots, slots);
        self.tally.slots = count;
        for slot in old.chunks_exact(stride).filter(|slot| slot[0] != 0) {
            let key = &slot[1..];
            let at = by_width!(key, self.find);
            self.slots[at..].iter_mut().zip(slot).for_each(|(to, &word)| *to = word);
            budget.work(1).ok()?;
        }
        Some(())
    }

    /// Moves every key into a new array, unless that would be too sparse or too large.
    fn redraw_window(&mut self) -> Option<()> {
        let (budget, width) = (self.array.budget(), self.width);
        let tight = self.may_use_array.then(|| self.tight_window())??;
        let most = self.most_entries(self.tally.hashed + self.keys_in_array()?);
        let fits = |window: &Window| {
            let size = window.size(width);
            size <= most && budget.affords(4 * size)
        };
        let window = [tight.with_room_beyond(&self.window), tight].into_iter().find(fits)?;
        let mut array = Counted::filled(budget, 0, window.size(width)).ok()?;
        let line = self.window.sizes[width.saturating_sub(1)].max(1) as usize;
        for (number, values) in self.array.chunks(line).enumerate() {
            let start = window.index(&self.window.key(width, number * line)[..width])?;
            array[start..][..values.len()].copy_from_slice(values);
            budget.work(1).ok()?;
        }
        for slot in self.slots.chunks_exact(1 + width).filter(|slot| slot[0] != 0) {
            array[window.index(&slot[1..])?] = slot[0];
            budget.work(1).ok()?;
        }
        (self.window, self.array, self.slots) = (window, array, Counted::new(budget));
        self.tally = Tally { probes: self.tally.probes, ..Tally::default() };
        Some(())
    }

    /// The least window around the array and the hashed keys, unless it is plainly too sparse.
    fn tight_window(&self) -> Option<Window> {
        let most = self.most_entries(self.tally.hashed + self.array.len());
        let mut ranges = [(u32::MAX, 0); MOST_AXES];
        let mut include = |key: &[u32]| {
            let mut size = 1_usize;
            for (range, &word) in ranges.iter_mut().zip(key) {
                *range = (word.min(range.0), word.max(range.1));
                size = size.saturating_mul(((range.1 - range.0) as usize).saturating_add(1));
            }
            (size <= most).then_some(())
        };
        if let Some(last) = self.array.len().checked_sub(1) {
            let corners = [0, last].map(|index| self.window.key(self.width, index));
            corners.iter().try_for_each(|key| include(&key[..self.width]))?;
        }
        for slot in self.slots.chunks_exact(1 + self.width).filter(|slot| slot[0] != 0) {
            include(&slot[1..])?;
            self.slots.budget().work(1).ok()?;
        }
        let sizes = ranges.map(|(least, most)| most.saturating_sub(least).checked_add(1));
        let sizes = sizes.iter().all(Option::is_some).then(|| sizes.map(|it| it.unwrap_or(1)))?;
        Some(Window { least: ranges.map(|(least, _)| least), sizes })
    }
}

/// A hash that depends on every bit of the key.
#[inline(always)]
pub(super) fn hash(key: &[u32]) -> u32 {
    const ODD: u64 = 0x9E37_79B9_7F4A_7C15;
    let mix = |hash: u64, pair: &[u32]| {
        let words = pair.iter().fold(0, |high, &word| high << 32 | u64::from(word));
        (hash.rotate_left(29) ^ words).wrapping_mul(ODD)
    };
    let hash = key.chunks(2).fold(0, mix);
    ((hash ^ hash >> 32).wrapping_mul(ODD) >> 32) as u32
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::limits::Limits;
    use std::collections::HashMap;

    #[test]
    fn it_holds_what_a_plain_map_holds_however_the_keys_lie() {
        let shapes: [fn(u32, u32) -> u32; 6] = [
            |n, _| n,
            |n, axis| u32::MAX - n / (1 + 40 * axis),
            |n, axis| hash(&[n, axis]) >> 27,
            |n, axis| hash(&[n / 2, axis]),
            |n, axis| if axis == 0 { n % 70 } else { 9_000 - n / 70 },
            |n, _| if n % 500 == 499 { u32::MAX } else { n % 1_300 },
        ];
        let budget = Budget::start(&Limits::default());
        for (width, shape) in (0..=5).flat_map(|width| shapes.map(|shape| (width, shape))) {
            let (mut map, mut plain) = (Map::new(&budget, width as usize, true), HashMap::new());
            for n in 0..4_000 {
                let key = Vec::from_iter((0..width).map(|axis| shape(n, axis)));
                let old = std::mem::replace(map.entry(&key), n + 1);
                assert_eq!(old, plain.insert(key, n + 1).unwrap_or(0));
            }
            assert!(plain.iter().all(|(key, &value)| map.get(key) == value));
            assert!(map.array.len() <= ENTRIES_PER_KEY * 4_000);
        }
    }

    #[test]
    fn dense_keys_end_up_in_the_array() {
        let budget = Budget::start(&Limits::default());
        let mut map = Map::new(&budget, 2, true);
        (0..10_000).for_each(|n| *map.entry(&[700 + n / 100, 5_000 + n % 100]) = 1);
        assert!(map.tally.hashed < 1_000, "{}", map.tally.hashed);
    }

    #[test]
    fn keys_that_are_only_just_dense_enough_are_copied_a_bounded_number_of_times() {
        let budget = Budget::start(&Limits::default());
        let (mut map, mut copied) = (Map::new(&budget, 2, true), 0);
        for n in 0..20_000 {
            let before = map.array.len();
            *map.entry(&[n % 2, n * ENTRIES_PER_KEY as u32 / 2]) = 1;
            copied += if map.array.len() == before { 0 } else { before };
        }
        assert!(map.has_array() && copied < OUTSIDE_SHARE * map.array.len(), "{copied}");
    }
}
