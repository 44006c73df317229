//! A map from states to small codes that are not 0.
//!
//! The codes are packed side by side, one for each slot of a hash table that holds the states themselves.
//! So a look misses the cache once. Where states have few bits, each becomes its own slot as soon as that
//! takes little more room.

use crate::budget::{Budget, Counted};
use consfree_plan::thresholds::{ARRAY_OVER_SLOTS, BUSY_FRACTION, MOST_SPARSE_WORDS};

const FIRST_SLOTS: usize = 16;

/// The bits of a code.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::decide) enum Width {
    Bit = 1,
    Pair = 2,
    Word = 64,
}

pub(super) struct Seen<'b> {
    codes: Counted<'b, u64>,
    /// The state in each slot that has a code, unless it is an array.
    states: Counted<'b, u64>,
    /// Takes a hash to its first slot. In an array it is 0.
    shift: u32,
    /// How many states it has, and how many it has room for.
    count: usize,
    most: usize,
    /// The bits of a state, if it may become an array.
    bits: Option<u32>,
}

impl<'b> Seen<'b> {
    pub fn new(budget: &'b Budget, bits: Option<u32>) -> Self {
        let (codes, states) = (Counted::new(budget), Counted::new(budget));
        let bits = bits.filter(|&bits| bits < u32::BITS);
        Self { codes, states, shift: u64::BITS, count: 0, most: 0, bits }
    }

    pub fn clear(&mut self) {
        *self = Self::new(self.codes.budget(), self.bits);
    }

    pub fn count(&self) -> usize {
        self.count
    }

    #[inline(always)]
    pub fn is_array(&self) -> bool {
        self.shift == 0
    }

    /// The code of `state`. If that is 0, it becomes 1. Once the budget has refused more room the run is
    /// ending, and every state seems to have been seen.
    #[inline(always)]
    pub fn claim<const W: usize>(&mut self, state: &[u64; W], width: Width) -> u64 {
        if !self.is_array() && self.count >= self.most && self.grow::<W>(width).is_none() {
            return 1;
        }
        let (slot, code) = self.find(state, width);
        if code == 0 {
            self.fill(slot, state, width, 1);
        }
        code
    }

    /// Changes the code of a state that has been claimed, and gives the old one.
    #[inline(always)]
    pub fn set<const W: usize>(&mut self, state: &[u64; W], width: Width, code: u64) -> u64 {
        let (slot, old) = self.find(state, width);
        self.flip(slot, width, old ^ code);
        old
    }

    /// The slot of `state` and its code, or the empty one that it would take.
    #[inline(always)]
    fn find<const W: usize>(&self, state: &[u64; W], width: Width) -> (usize, u64) {
        if self.is_array() {
            return (state[0] as usize, self.code(state[0] as usize, width));
        }
        let (states, mut slot) =
            (self.states.as_chunks::<W>().0, (hash(state) >> self.shift) as usize);
        loop {
            let code = self.code(slot, width);
            if code == 0 || (0..W).fold(0, |all, at| all | (states[slot][at] ^ state[at])) == 0 {
                return (slot, code);
            }
            slot = (slot + 1) & (states.len() - 1);
        }
    }

    #[inline(always)]
    fn code(&self, slot: usize, width: Width) -> u64 {
        let (word, shift) = width.place(slot);
        self.codes[word] >> shift & u64::MAX >> (u64::BITS - width as u32)
    }

    #[inline(always)]
    fn flip(&mut self, slot: usize, width: Width, bits: u64) {
        let (word, shift) = width.place(slot);
        self.codes[word] ^= bits << shift;
    }

    #[inline(always)]
    fn fill<const W: usize>(&mut self, slot: usize, state: &[u64; W], width: Width, code: u64) {
        self.flip(slot, width, code);
        self.count += 1;
        if !self.is_array() {
            self.states.as_chunks_mut().0[slot] = *state;
        }
    }

    #[cold]
    fn grow<const W: usize>(&mut self, width: Width) -> Option<()> {
        let (budget, slots) = (self.codes.budget(), FIRST_SLOTS.max(2 * self.states.len() / W));
        let codes_for = |slots: u64| (slots * width as u64).div_ceil(64);
        let hashed = (slots * W) as u64 + codes_for(slots as u64);
        let is_small = |words| {
            words <= MOST_SPARSE_WORDS.min(ARRAY_OVER_SLOTS * hashed)
                && budget.affords(BUSY_FRACTION * 8 * words as usize)
        };
        let array = self
            .bits
            .map(|bits| codes_for(1 << bits))
            .filter(|&words| words <= 2 * hashed || is_small(words));
        let mut larger = Self {
            codes: Counted::filled(budget, 0, array.unwrap_or(codes_for(slots as u64)) as usize)
                .ok()?,
            states: Counted::filled(budget, 0, array.map_or(slots * W, |_| 0)).ok()?,
            shift: array.map_or(u64::BITS - slots.ilog2(), |_| 0),
            count: 0,
            most: slots / 4 * 3,
            bits: self.bits,
        };
        for (slot, state) in self.states.as_chunks::<W>().0.iter().enumerate() {
            budget.goes_on_after(1).then_some(())?;
            if let code @ 1.. = self.code(slot, width) {
                larger.fill(larger.find(state, width).0, state, width, code);
            }
        }
        *self = larger;
        Some(())
    }
}

impl Width {
    /// The word that holds the code of `slot`, and its lowest bit there.
    #[inline(always)]
    fn place(self, slot: usize) -> (usize, u32) {
        let bit = slot as u64 * self as u64;
        ((bit / 64) as usize, (bit % 64) as u32)
    }
}

/// Its high and middle bits depend on every bit of the state.
#[inline(always)]
pub(super) fn hash<const W: usize>(state: &[u64; W]) -> u64 {
    const ODD: u64 = 0x9E37_79B9_7F4A_7C15;
    let hash =
        state.iter().fold(0, |hash: u64, word| (hash.rotate_left(29) ^ word).wrapping_mul(ODD));
    (hash ^ hash >> 32).wrapping_mul(ODD)
}
