//! A map from keys of words to words that are not 0.
//!
//! The keys inside one box index an array, and the others are hashed. Whenever the hash table is
//! full, the box is drawn again around all keys if they are dense enough. A box that fills up along
//! its first axis, as ids do, is just made longer. So the map needs to be told nothing of its keys,
//! and its size follows their number.

use crate::budget::{Budget, Counted};
use consfree_plan::thresholds::{
    CELLS_PER_PROBE, MOST_BUSY_CELLS, MOST_CELLS_PER_KEY, OUTSIDE_FRACTION,
};

/// Longer keys are always hashed.
const MOST_AXES: usize = 4;
const FIRST_SLOTS: usize = 16;
/// An array this small is worth having however few keys it holds.
const SMALL_ARRAY: usize = 256;

pub(super) struct Map<'b> {
    bounds: Bounds,
    array: Counted<'b, u32>,
    /// Each slot is a value, or 0, and then its key. Their number is a power of two.
    slots: Counted<'b, u32>,
    slot_count: usize,
    hashed: usize,
    /// How often a hashed key has been asked for.
    probes: usize,
    /// How many more cells the array may gain, for the keys in its first `counted`.
    allowance: usize,
    counted: usize,
    width: usize,
    may_use_array: bool,
    /// Stands in for an entry once the budget has refused more room.
    spare: u32,
}

/// A box of keys. Neighbours on the last axis are neighbours in the array.
#[derive(Clone, Copy, Default)]
struct Bounds {
    least: [u32; MOST_AXES],
    sizes: [u32; MOST_AXES],
}

impl<'b> Map<'b> {
    pub fn new(budget: &'b Budget, width: usize, may_use_array: bool) -> Self {
        let (array, slots) = (Counted::new(budget), Counted::new(budget));
        let (bounds, slot_count, hashed, probes, allowance, counted, spare) = Default::default();
        let may_use_array = may_use_array && width <= MOST_AXES;
        Self {
            bounds,
            array,
            slots,
            slot_count,
            hashed,
            probes,
            allowance,
            counted,
            width,
            may_use_array,
            spare,
        }
    }

    /// The value of `key`, or 0.
    #[inline(always)]
    pub fn get(&self, key: &[u32]) -> u32 {
        match self.bounds.cell(key).and_then(|cell| self.array.get(cell)) {
            Some(&value) => value,
            None => self.get_hashed(key),
        }
    }

    /// The value of `key`. If that is 0, the caller must make it something else.
    #[inline(always)]
    pub fn entry(&mut self, key: &[u32]) -> &mut u32 {
        match self.bounds.cell(key) {
            Some(cell) if cell < self.array.len() => &mut self.array[cell],
            _ => self.hashed_entry(key),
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
        if self.hashed > self.array.len() / OUTSIDE_FRACTION.pow(2) {
            self.redraw_box();
        }
    }

    /// The same map, which `budget` is the same as ours but borrowed for longer.
    pub fn moved_to(self, budget: &Budget) -> Map<'_> {
        let Self {
            bounds,
            slot_count,
            hashed,
            probes,
            allowance,
            counted,
            width,
            may_use_array,
            spare,
            ..
        } = self;
        let (array, slots) = (self.array.moved_to(budget), self.slots.moved_to(budget));
        Map {
            bounds,
            array,
            slots,
            slot_count,
            hashed,
            probes,
            allowance,
            counted,
            width,
            may_use_array,
            spare,
        }
    }

    #[inline(never)]
    fn get_hashed(&self, key: &[u32]) -> u32 {
        if self.hashed == 0 { 0 } else { self.slots[self.find(key)] }
    }

    #[inline(never)]
    fn hashed_entry(&mut self, key: &[u32]) -> &mut u32 {
        if 8 * self.hashed >= 5 * self.slot_count {
            return self.entry_after_growing(key);
        }
        self.probes += 1;
        if self.probes.is_power_of_two() && self.is_busy() && self.redraw_box().is_some() {
            return self.entry(key);
        }
        let at = self.find(key);
        if self.slots[at] == 0 {
            self.hashed += 1;
            self.slots[at + 1..].iter_mut().zip(key).for_each(|(to, &word)| *to = word);
        }
        &mut self.slots[at]
    }

    /// Whether the hashed keys are asked for so often that to redraw the box would pay.
    fn is_busy(&self) -> bool {
        self.probes >= SMALL_ARRAY.max(self.array.len() / CELLS_PER_PROBE).max(self.slot_count / 2)
    }

    /// The most cells that an array for so many keys may have.
    fn most_cells(&self, keys: usize) -> usize {
        let if_busy = MOST_BUSY_CELLS.min(CELLS_PER_PROBE.saturating_mul(self.probes));
        SMALL_ARRAY + if_busy.max(MOST_CELLS_PER_KEY * keys)
    }

    /// Where the slot of `key` starts, or the empty one that it would take.
    #[inline(always)]
    fn find(&self, key: &[u32]) -> usize {
        // The usual widths get code of their own.
        match *key {
            [a] => self.probe(&[a]),
            [a, b] => self.probe(&[a, b]),
            [a, b, c] => self.probe(&[a, b, c]),
            _ => self.probe(key),
        }
    }

    #[inline(always)]
    fn probe(&self, key: &[u32]) -> usize {
        let mut slot = (((hash(key) >> 32) * self.slot_count as u64) >> 32) as usize;
        loop {
            let at = slot * (1 + key.len());
            let words = &self.slots[at..=at + key.len()];
            if words[0] == 0 || words[1..].iter().zip(key).all(|(a, b)| a == b) {
                return at;
            }
            slot = (slot + 1) & (self.slot_count - 1);
        }
    }

    #[cold]
    fn entry_after_growing(&mut self, key: &[u32]) -> &mut u32 {
        let is_due = self.hashed > self.array.len() / OUTSIDE_FRACTION;
        if self.lengthen_for(key).is_some()
            || is_due && self.redraw_box().is_some()
            || self.double_slots().is_some()
        {
            return self.entry(key);
        }
        self.spare = self.get_hashed(key);
        &mut self.spare
    }

    /// Makes the box longer, if `key` lies a little beyond its end and no key is hashed.
    fn lengthen_for(&mut self, key: &[u32]) -> Option<()> {
        let (budget, old) = (self.array.budget(), self.array.len());
        let cell = self.bounds.cell(key).filter(|_| self.hashed == 0 && old > 0)?;
        let line = old / self.bounds.sizes[0] as usize;
        let more = ((cell - old).checked_add(SMALL_ARRAY)? / line + 1).checked_mul(line)?;
        self.allowance += MOST_CELLS_PER_KEY * self.keys_in_array(self.counted)?;
        self.counted = old;
        let size = u32::try_from(old.checked_add(more)? / line).ok()?;
        self.bounds.least[0].checked_add(size)?;
        self.allowance = self.allowance.checked_sub(more).filter(|_| more <= old)?;
        budget.goes_on_after(more / 16).then_some(())?;
        self.array.resize(old + more, 0);
        self.bounds.sizes[0] = size;
        Some(())
    }

    /// How many keys the array has from the cell `start` on.
    fn keys_in_array(&self, start: usize) -> Option<usize> {
        self.array[start..].chunks(SMALL_ARRAY).try_fold(0, |count, run| {
            let keys = run.iter().filter(|&&value| value != 0).count();
            self.array.budget().goes_on_after(SMALL_ARRAY / 16).then_some(count + keys)
        })
    }

    fn double_slots(&mut self) -> Option<()> {
        let (budget, count) = (self.slots.budget(), FIRST_SLOTS.max(2 * self.slot_count));
        let stride = 1 + self.width;
        let slots = Counted::filled(budget, 0, count * stride).ok()?;
        let old = std::mem::replace(&mut self.slots, slots);
        self.slot_count = count;
        for slot in old.chunks_exact(stride).filter(|slot| slot[0] != 0) {
            let at = self.find(&slot[1..]);
            self.slots[at..].iter_mut().zip(slot).for_each(|(to, &word)| *to = word);
            budget.goes_on_after(1).then_some(())?;
        }
        Some(())
    }

    /// Moves every key into a new array, unless that would be too sparse or too large.
    fn redraw_box(&mut self) -> Option<()> {
        let (budget, width) = (self.array.budget(), self.width);
        let tight = self.may_use_array.then(|| self.tight_bounds())??;
        let most = self.most_cells(self.hashed + self.keys_in_array(0)?);
        let fits = |bounds: &Bounds| {
            let cells = bounds.cells(width);
            cells <= most && budget.affords(4 * cells)
        };
        let bounds = [tight.with_room_beyond(&self.bounds), tight].into_iter().find(fits)?;
        let mut array = Counted::filled(budget, 0, bounds.cells(width)).ok()?;
        let line = self.bounds.sizes[width.saturating_sub(1)].max(1) as usize;
        for (number, values) in self.array.chunks(line).enumerate() {
            let start = bounds.cell(&self.bounds.key(width, number * line)[..width])?;
            array[start..][..values.len()].copy_from_slice(values);
            budget.goes_on_after(1).then_some(())?;
        }
        for slot in self.slots.chunks_exact(1 + width).filter(|slot| slot[0] != 0) {
            array[bounds.cell(&slot[1..])?] = slot[0];
            budget.goes_on_after(1).then_some(())?;
        }
        self.clear();
        (self.allowance, self.counted) = (most - array.len(), array.len());
        (self.bounds, self.array) = (bounds, array);
        Some(())
    }

    /// The least box around the array and the hashed keys, unless it is plainly too sparse.
    fn tight_bounds(&self) -> Option<Bounds> {
        let most = self.most_cells(self.hashed + self.array.len());
        let mut ranges = [(u32::MAX, 0); MOST_AXES];
        let mut include = |key: &[u32]| {
            let mut cells = 1_usize;
            for (range, &word) in ranges.iter_mut().zip(key) {
                *range = (word.min(range.0), word.max(range.1));
                cells = cells.saturating_mul(((range.1 - range.0) as usize).saturating_add(1));
            }
            (cells <= most).then_some(())
        };
        if let Some(last) = self.array.len().checked_sub(1) {
            let corners = [0, last].map(|cell| self.bounds.key(self.width, cell));
            corners.iter().try_for_each(|key| include(&key[..self.width]))?;
        }
        for slot in self.slots.chunks_exact(1 + self.width).filter(|slot| slot[0] != 0) {
            include(&slot[1..])?;
            self.slots.budget().goes_on_after(1).then_some(())?;
        }
        let sizes = ranges.map(|(least, most)| most.saturating_sub(least).checked_add(1));
        let sizes = sizes.iter().all(Option::is_some).then(|| sizes.map(|it| it.unwrap_or(1)))?;
        Some(Bounds { least: ranges.map(|(least, _)| least), sizes })
    }
}

impl Bounds {
    /// The cell of `key`, as if the first axis had no end. The end of the array is that check.
    #[inline(always)]
    fn cell(&self, key: &[u32]) -> Option<usize> {
        if key.len() > MOST_AXES {
            return None;
        }
        let mut cell = 0_u64;
        for (axis, &word) in key.iter().enumerate() {
            let offset = word.wrapping_sub(self.least[axis]);
            if axis > 0 && offset >= self.sizes[axis] {
                return None;
            }
            cell = cell * u64::from(self.sizes[axis]) + u64::from(offset);
        }
        cell.try_into().ok()
    }

    fn key(&self, width: usize, mut cell: usize) -> [u32; MOST_AXES] {
        let mut key = self.least;
        for axis in (0..width).rev() {
            let size = self.sizes[axis] as usize;
            (key[axis], cell) = (key[axis] + (cell % size) as u32, cell / size);
        }
        key
    }

    fn cells(&self, width: usize) -> usize {
        self.sizes[..width].iter().fold(1, |cells, &size| cells.saturating_mul(size as usize))
    }

    /// The box with half as much again on each side on which it has outgrown `old`.
    fn with_room_beyond(mut self, old: &Self) -> Self {
        for axis in (0..MOST_AXES).filter(|&axis| old.sizes[axis] > 0) {
            let (least, size) = (self.least[axis], self.sizes[axis]);
            let (last, old_last) = (least + (size - 1), old.least[axis] + (old.sizes[axis] - 1));
            let below = if least < old.least[axis] { least.min(size / 2) } else { 0 };
            let above = if last > old_last { (u32::MAX - last).min(size / 2) } else { 0 };
            self.least[axis] -= below;
            self.sizes[axis] = size.saturating_add(below + above);
        }
        self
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
            assert!(map.array.len() <= SMALL_ARRAY + CELLS_PER_PROBE * 4_000);
        }
    }

    #[test]
    fn dense_keys_end_up_in_the_array() {
        let budget = Budget::start(&Limits::default());
        let mut map = Map::new(&budget, 2, true);
        (0..10_000).for_each(|n| *map.entry(&[700 + n / 100, 5_000 + n % 100]) = 1);
        assert!(map.hashed < 1_000, "{}", map.hashed);
    }

    #[test]
    fn ids_in_order_only_lengthen_the_array() {
        let budget = Budget::start(&Limits::default());
        let mut map = Map::new(&budget, 2, true);
        for id in 0..20_000 {
            *map.entry(&[id, id % 3]) = 1;
            assert!(id < 1_000 || map.hashed == 0, "{id} is hashed");
        }
    }
}
