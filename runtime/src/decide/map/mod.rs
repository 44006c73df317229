//! A map from keys of words to words that are not 0.
//!
//! The keys inside one window index an array, and the others are hashed. Whenever the hash table is
//! full, the window is drawn again around all keys if they are dense enough. A window that fills up along
//! its first axis, as ids do, is just made longer. So the map needs to be told nothing of its keys,
//! and its size follows their number.

mod window;

use crate::budget::{Budget, Counted};
use consfree_plan::thresholds::{
    BUSY_FRACTION, LARGE_SPOTS_PER_PROBE, MOST_BUSY_SPOTS, MOST_SPOTS_PER_KEY, OUTSIDE_FRACTION,
    SPOTS_PER_PROBE,
};
use window::{MOST_AXES, Window};

const FIRST_SLOTS: usize = 16;
/// An array this small is worth having however few keys it holds.
const SMALL_ARRAY: usize = 256;

/// Gives a key of the usual widths as an array. It then stays in registers, and has code of its own.
macro_rules! by_width {
    ($key:ident, $map:ident.$method:ident) => {
        match *$key {
            [a] => $map.$method(&[a]),
            [a, b] => $map.$method(&[a, b]),
            [a, b, c] => $map.$method(&[a, b, c]),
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

/// What a map has counted since its window was last drawn.
#[derive(Clone, Copy, Default)]
struct Tally {
    slots: usize,
    hashed: usize,
    /// How often a hashed key has been asked for.
    probes: usize,
    /// The same under earlier windows. Without them, one that only just pays would never get room to grow.
    earlier_probes: usize,
    /// How many more spots the array may gain, for the keys in its first `counted`.
    allowance: usize,
    counted: usize,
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
        match self.get_in_array(key) {
            Some(value) => value,
            None => self.get_outside_array(key),
        }
    }

    /// The same, if `key` has a spot.
    #[inline(always)]
    pub fn get_in_array(&self, key: &[u32]) -> Option<u32> {
        self.array.get(self.window.spot(key)?).copied()
    }

    /// The same, for a `key` that has none.
    #[inline(always)]
    pub fn get_outside_array(&self, key: &[u32]) -> u32 {
        by_width!(key, self.get_hashed)
    }

    /// The value of `key`. If that is 0, the caller must make it something else.
    #[inline(always)]
    pub fn entry(&mut self, key: &[u32]) -> &mut u32 {
        match self.window.spot(key) {
            Some(spot) if spot < self.array.len() => &mut self.array[spot],
            _ => by_width!(key, self.hashed_entry),
        }
    }

    pub fn width(&self) -> usize {
        self.width
    }

    pub fn clear(&mut self) {
        *self = Self::new(self.array.budget(), self.width, self.may_use_array);
    }

    /// Moves all keys into the array if they are dense enough, for a map that is now mostly read.
    pub fn settle(&mut self) {
        if self.tally.hashed > self.array.len() / OUTSIDE_FRACTION.pow(2) {
            self.redraw_window();
        }
    }

    /// The same map, where `budget` is its own but borrowed for longer.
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
        if self.tally.probes.is_power_of_two() && self.redraw_if_busy() {
            return self.entry_anew(key);
        }
        let at = self.find(key);
        if self.slots[at] == 0 {
            self.tally.hashed += 1;
            self.slots[at + 1..].iter_mut().zip(key).for_each(|(to, &word)| *to = word);
        }
        &mut self.slots[at]
    }

    /// Draws the window again if the hashed keys are asked for so often that this would pay.
    #[cold]
    fn redraw_if_busy(&mut self) -> bool {
        let least = SMALL_ARRAY.max(self.array.len() / SPOTS_PER_PROBE).max(self.tally.slots / 2);
        self.tally.probes >= least && self.redraw_window().is_some()
    }

    #[cold]
    fn entry_anew(&mut self, key: &[u32]) -> &mut u32 {
        self.entry(key)
    }

    /// The most spots that an array for so many keys may have.
    fn most_spots(&self, keys: usize) -> usize {
        let Tally { probes, earlier_probes, .. } = self.tally;
        let if_small = MOST_BUSY_SPOTS.min(SPOTS_PER_PROBE.saturating_mul(earlier_probes + probes));
        let if_busy = if_small.max(LARGE_SPOTS_PER_PROBE * probes.min(MOST_SPOTS_PER_KEY * keys));
        let if_busy =
            if self.array.budget().affords(BUSY_FRACTION * 4 * if_busy) { if_busy } else { 0 };
        SMALL_ARRAY + if_busy.max(MOST_SPOTS_PER_KEY * keys)
    }

    /// Where the slot of `key` starts, or the empty one that it would take.
    #[inline(always)]
    fn find(&self, key: &(impl AsRef<[u32]> + ?Sized)) -> usize {
        let key = key.as_ref();
        let mut slot = (((hash(key) >> 32) * self.tally.slots as u64) >> 32) as usize;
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
        let is_due = self.tally.hashed > self.array.len() / OUTSIDE_FRACTION;
        if self.lengthen_for(key).is_some()
            || is_due && self.redraw_window().is_some()
            || self.double_slots().is_some()
        {
            return self.entry_anew(key);
        }
        self.tally.spare = self.get_hashed(key);
        &mut self.tally.spare
    }

    /// Makes the window longer, if `key` lies a little beyond its end and no key is hashed.
    fn lengthen_for(&mut self, key: &[u32]) -> Option<()> {
        let (budget, old) = (self.array.budget(), self.array.len());
        let spot = self.window.spot(key).filter(|_| self.tally.hashed == 0 && old > 0)?;
        let line = old / self.window.sizes[0] as usize;
        let more = ((spot - old).checked_add(SMALL_ARRAY)? / line + 1).checked_mul(line)?;
        self.tally.allowance += MOST_SPOTS_PER_KEY * self.keys_in_array(self.tally.counted)?;
        self.tally.counted = old;
        let size = u32::try_from(old.checked_add(more)? / line).ok()?;
        self.window.least[0].checked_add(size)?;
        self.tally.allowance = self.tally.allowance.checked_sub(more).filter(|_| more <= old)?;
        budget.goes_on_after(more / 16).then_some(())?;
        self.array.resize(old + more, 0);
        self.window.sizes[0] = size;
        Some(())
    }

    /// How many keys the array has from the spot `start` on.
    fn keys_in_array(&self, start: usize) -> Option<usize> {
        self.array[start..].chunks(SMALL_ARRAY).try_fold(0, |count, run| {
            let keys = run.iter().filter(|&&value| value != 0).count();
            self.array.budget().goes_on_after(SMALL_ARRAY / 16).then_some(count + keys)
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
            budget.goes_on_after(1).then_some(())?;
        }
        Some(())
    }

    /// Moves every key into a new array, unless that would be too sparse or too large.
    fn redraw_window(&mut self) -> Option<()> {
        let (budget, width) = (self.array.budget(), self.width);
        let tight = self.may_use_array.then(|| self.tight_window())??;
        let most = self.most_spots(self.tally.hashed + self.keys_in_array(0)?);
        let fits = |window: &Window| {
            let spots = window.spots(width);
            spots <= most && budget.affords(4 * spots)
        };
        let window = [tight.with_room_beyond(&self.window), tight].into_iter().find(fits)?;
        let mut array = Counted::filled(budget, 0, window.spots(width)).ok()?;
        let line = self.window.sizes[width.saturating_sub(1)].max(1) as usize;
        for (number, values) in self.array.chunks(line).enumerate() {
            let start = window.spot(&self.window.key(width, number * line)[..width])?;
            array[start..][..values.len()].copy_from_slice(values);
            budget.goes_on_after(1).then_some(())?;
        }
        for slot in self.slots.chunks_exact(1 + width).filter(|slot| slot[0] != 0) {
            array[window.spot(&slot[1..])?] = slot[0];
            budget.goes_on_after(1).then_some(())?;
        }
        let probes = self.tally.earlier_probes + self.tally.probes;
        self.clear();
        self.tally.earlier_probes = probes;
        (self.tally.allowance, self.tally.counted) = (most - array.len(), array.len());
        (self.window, self.array) = (window, array);
        Some(())
    }

    /// The least window around the array and the hashed keys, unless it is plainly too sparse.
    fn tight_window(&self) -> Option<Window> {
        let most = self.most_spots(self.tally.hashed + self.array.len());
        let mut ranges = [(u32::MAX, 0); MOST_AXES];
        let mut include = |key: &[u32]| {
            let mut spots = 1_usize;
            for (range, &word) in ranges.iter_mut().zip(key) {
                *range = (word.min(range.0), word.max(range.1));
                spots = spots.saturating_mul(((range.1 - range.0) as usize).saturating_add(1));
            }
            (spots <= most).then_some(())
        };
        if let Some(last) = self.array.len().checked_sub(1) {
            let corners = [0, last].map(|spot| self.window.key(self.width, spot));
            corners.iter().try_for_each(|key| include(&key[..self.width]))?;
        }
        for slot in self.slots.chunks_exact(1 + self.width).filter(|slot| slot[0] != 0) {
            include(&slot[1..])?;
            self.slots.budget().goes_on_after(1).then_some(())?;
        }
        let sizes = ranges.map(|(least, most)| most.saturating_sub(least).checked_add(1));
        let sizes = sizes.iter().all(Option::is_some).then(|| sizes.map(|it| it.unwrap_or(1)))?;
        Some(Window { least: ranges.map(|(least, _)| least), sizes })
    }
}

/// Its high bits depend on every bit of the key.
#[inline(always)]
pub(super) fn hash(key: &[u32]) -> u64 {
    const ODD: u64 = 0x9E37_79B9_7F4A_7C15;
    let mix = |hash: u64, pair: &[u32]| {
        let words = pair.iter().fold(0, |high, &word| high << 32 | u64::from(word));
        (hash.rotate_left(29) ^ words).wrapping_mul(ODD)
    };
    let hash = key.chunks(2).fold(0, mix);
    (hash ^ hash >> 32).wrapping_mul(ODD)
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
            |n, axis| (hash(&[n, axis]) >> 59) as u32,
            |n, axis| hash(&[n / 2, axis]) as u32,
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
            assert!(map.array.len() <= SMALL_ARRAY + SPOTS_PER_PROBE * 4_000);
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
    fn keys_that_are_only_just_dense_enough_get_room_to_grow() {
        let budget = Budget::start(&Limits::default());
        let (mut map, mut outside) = (Map::new(&budget, 2, true), 0);
        for n in 0..20_000 {
            let key = [n % 2, n * MOST_SPOTS_PER_KEY as u32 / 2];
            outside += u32::from(map.get_in_array(&key).is_none());
            *map.entry(&key) = 1;
        }
        assert!(outside < 15_000, "{outside}");
    }

    #[test]
    fn ids_in_order_only_lengthen_the_array() {
        let budget = Budget::start(&Limits::default());
        let mut map = Map::new(&budget, 2, true);
        for id in 0..20_000 {
            *map.entry(&[id, id % 3]) = 1;
            assert!(id < 1_000 || map.tally.hashed == 0, "{id} is hashed");
        }
    }
}
