//! Numbers vectors of small codes, each packed into as few bits as the greatest code needs.
//!
//! A vector that fits in one word with room to spare is *short*, and is its own id.

use crate::budget::Budget;
use crate::decide::map::Map;
use crate::decide::pool::{Ids, Pool};
use consfree_plan::thresholds::{COUNTED_TABLES, ESTIMATE_FRACTION};
use consfree_plan::{Optimisation, Tuning};

/// The bits of a short vector. Memos need the greatest ids.
const MOST_SHORT_BITS: usize = 31;

/// Where the codes of a vector lie in its words.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::decide) struct Packing {
    /// A code takes `1 << log_bits` bits, so none lies across two words.
    log_bits: u32,
    mask: u32,
    words: usize,
}

impl Packing {
    fn new(length: u32, log_bits: u32) -> Self {
        let words = ((length as usize) << log_bits).div_ceil(32);
        Self { log_bits, mask: u32::MAX >> (32 - (1 << log_bits)), words }
    }

    #[inline(always)]
    pub fn words(self) -> usize {
        self.words
    }

    /// The bits of one code.
    #[inline(always)]
    pub fn bits(self) -> u32 {
        1 << self.log_bits
    }

    /// The word that holds the code at `position`, and its lowest bit there.
    #[inline(always)]
    pub fn place(self, position: u32) -> (usize, u32) {
        let bit = (position as usize) << self.log_bits;
        (bit / 32, bit as u32 % 32)
    }

    /// Sets a code that is 0 so far.
    #[inline(always)]
    pub fn put(self, words: &mut [u32], position: u32, code: u32) {
        let (word, shift) = self.place(position);
        words[word] |= code << shift;
    }
}

pub(super) struct Vectors<'b> {
    packing: Packing,
    is_short: bool,
    /// The vectors, unless they are short.
    pool: Pool<'b>,
    /// The short ones that have been counted.
    seen: Map<'b>,
    /// Their count.
    short_count: u64,
    /// Whether a code has been refused, for lack of room.
    is_cramped: bool,
    tuning: Tuning,
    budget: &'b Budget,
}

impl<'b> Vectors<'b> {
    pub fn new(budget: &'b Budget, tuning: Tuning) -> Self {
        Self::of(budget, tuning, 0, 0)
    }

    /// No vectors, of another length. If these have lacked room for a code, those have more, and enough
    /// for the codes that are `expected`.
    pub fn anew(&self, length: u32, expected: u32) -> Self {
        let bits = expected.next_power_of_two().ilog2();
        let wider = (self.packing.log_bits + 1).max(bits.next_power_of_two().ilog2());
        Self::of(
            self.budget,
            self.tuning,
            length,
            if self.is_cramped { wider } else { self.packing.log_bits },
        )
    }

    #[inline(always)]
    pub fn packing(&self) -> Packing {
        self.packing
    }

    pub fn is_cramped(&self) -> bool {
        self.is_cramped
    }

    /// About how many distinct vectors there are.
    pub fn count(&self) -> u64 {
        self.short_count + self.pool.count() as u64
    }

    #[inline(always)]
    fn word(&self, id: u32, column: usize) -> u32 {
        if self.is_short { id } else { self.pool.word(id, column) }
    }

    #[inline(always)]
    pub fn words<'v>(&'v self, id: &'v u32) -> &'v [u32] {
        if self.is_short { std::slice::from_ref(id) } else { self.pool.tuple(*id) }
    }

    #[inline(always)]
    pub fn code(&self, id: u32, position: u32) -> u32 {
        let (word, shift) = self.packing.place(position);
        self.word(id, word) >> shift & self.packing.mask
    }

    #[inline(always)]
    pub fn intern(&mut self, vector: &[u32]) -> u32 {
        if !self.is_short {
            return self.pool.find_or_add(vector, Ids::Exact);
        } else if self.short_count < COUNTED_TABLES || is_in_sample(vector[0]) {
            self.count_short(vector[0]);
        }
        vector[0]
    }

    /// Succeeds if `code` fits. If not, the next vectors will be wider.
    pub fn check_room_for(&mut self, code: u32) -> Option<()> {
        self.is_cramped |= code > self.packing.mask;
        (code <= self.packing.mask).then_some(())
    }

    fn of(budget: &'b Budget, tuning: Tuning, length: u32, log_bits: u32) -> Self {
        let (packing, arrays) = (Packing::new(length, log_bits), tuning.has(Optimisation::Arrays));
        let is_short = tuning.has(Optimisation::ShortTables)
            && (1..=MOST_SHORT_BITS).contains(&((length as usize) << log_bits));
        let (pool, seen) = (Pool::new(budget, packing.words), Map::new(budget, 1, arrays));
        let (short_count, is_cramped) = Default::default();
        Self { packing, is_short, pool, seen, short_count, is_cramped, tuning, budget }
    }

    #[inline(never)]
    fn count_short(&mut self, word: u32) {
        let (bits, bit) = (self.seen.entry(&[word / 32]), 1 << (word % 32));
        let weight = if self.short_count < COUNTED_TABLES { 1 } else { ESTIMATE_FRACTION.into() };
        self.short_count += if *bits & bit == 0 { weight } else { 0 };
        *bits |= bit;
    }
}

#[inline(always)]
fn is_in_sample(word: u32) -> bool {
    word.wrapping_mul(0x9E37_79B9) <= u32::MAX / ESTIMATE_FRACTION
}
