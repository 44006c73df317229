//! Numbers vectors of small codes, each packed into as few bits as the greatest code needs.
//!
//! A vector that fits in one word with room to spare is *short*, and is its own id.

use super::repeats::Repeats;
use crate::budget::{Budget, Counted};
use crate::decide::map::Map;
use crate::decide::pool::{Ids, Pool};
use consfree_plan::thresholds::{COUNTED_TABLES, ESTIMATE_FRACTION};
use consfree_plan::{Optimisation, Tuning};

/// The bits of a short vector. The greater ids are blank, and memos need the greatest.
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
    /// One word, with a bit for each code.
    pub const BITS: Self = Self { log_bits: 0, mask: 1, words: 1 };

    /// A bit for each of so many codes.
    pub fn of_bits(length: u32) -> Self {
        Self::new(length, 0)
    }

    fn new(length: u32, log_bits: u32) -> Self {
        let words = ((length as usize) << log_bits).div_ceil(32);
        Self { log_bits, mask: u32::MAX >> (32 - (1 << log_bits)), words }
    }

    #[inline(always)]
    pub fn words(self) -> usize {
        self.words
    }

    pub fn mask(self) -> u32 {
        self.mask
    }

    /// The word that holds the code at `position`, and its lowest bit there.
    #[inline(always)]
    pub fn place(self, position: u32) -> (usize, u32) {
        let bit = (position as usize) << self.log_bits;
        (bit / 32, bit as u32 % 32)
    }

    #[inline]
    pub fn get(self, words: &[u32], position: u32) -> u32 {
        let (word, shift) = self.place(position);
        words[word] >> shift & self.mask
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
    length: u32,
    is_short: bool,
    /// The vectors, unless they are short.
    pool: Pool<'b>,
    repeats: Repeats,
    /// The short ones that have been counted.
    seen: Map<'b>,
    /// The count of those, or of the ones that have been dropped.
    unpooled: u64,
    short_blanks: u32,
    /// Whether a code has been refused, since to make room would have changed the ids.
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

    #[inline(always)]
    pub fn is_short(&self) -> bool {
        self.is_short
    }

    pub fn is_cramped(&self) -> bool {
        self.is_cramped
    }

    /// About how many distinct vectors there are.
    pub fn count(&self) -> u64 {
        self.unpooled + (self.pool.count() - self.pool.blanks().len()) as u64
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
    pub fn long_words<const N: usize>(&self, id: u32) -> &[u32; N] {
        self.pool.array(id)
    }

    #[inline(always)]
    pub fn code(&self, id: u32, position: u32) -> u32 {
        let (word, shift) = self.packing.place(position);
        self.word(id, word) >> shift & self.packing.mask
    }

    #[inline(always)]
    pub fn intern_long(&mut self, vector: &[u32], ids: Ids, parent: Option<u32>) -> (u32, bool) {
        match ids {
            Ids::Exact => (self.pool.find_or_add(vector, ids), false),
            Ids::Sampled => self.repeats.intern(&mut self.pool, vector, parent),
        }
    }

    #[inline(always)]
    pub fn intern_short(&mut self, word: u32) -> u32 {
        if self.unpooled < COUNTED_TABLES || is_in_sample(word) {
            self.count_short(word);
        }
        word
    }

    #[inline(always)]
    pub fn next_id(&self) -> u32 {
        self.pool.count() as u32
    }

    #[inline(always)]
    pub fn drop_from(&mut self, id: u32) {
        self.unpooled += u64::from(self.pool.drop_from(id));
    }

    #[inline(always)]
    pub fn keep_all(&mut self) {
        self.pool.keep_all();
    }

    /// An id that no vector will have.
    pub fn blank(&mut self) -> u32 {
        if !self.is_short {
            return self.pool.add_blank();
        }
        self.short_blanks += 1;
        (1 << (self.length << self.packing.log_bits)) + self.short_blanks
    }

    /// Packs every vector anew if `code` would not fit, unless that would change the ids.
    pub fn make_room_for(&mut self, code: u32) -> Option<()> {
        if code <= self.packing.mask {
            return Some(());
        }
        self.is_cramped |= self.is_short;
        (!self.is_short).then_some(())?;
        let mut wider = Self::of(self.budget, self.tuning, self.length, self.packing.log_bits + 1);
        let mut words = Counted::filled(self.budget, 0, wider.packing.words).ok()?;
        for id in 0..self.pool.count() as u32 {
            self.budget.goes_on_after(1 + self.length as usize).then_some(())?;
            words.fill(0);
            (0..self.length).for_each(|at| wider.packing.put(&mut words, at, self.code(id, at)));
            match self.pool.blanks().binary_search(&id) {
                Ok(_) => wider.pool.add_blank(),
                Err(_) => wider.pool.add(&words),
            };
        }
        wider.keep_all();
        *self = Self { unpooled: self.unpooled, ..wider };
        Some(())
    }

    fn of(budget: &'b Budget, tuning: Tuning, length: u32, log_bits: u32) -> Self {
        let (packing, arrays) = (Packing::new(length, log_bits), tuning.has(Optimisation::Arrays));
        let is_short = tuning.has(Optimisation::ShortTables)
            && (1..=MOST_SHORT_BITS).contains(&((length as usize) << log_bits));
        let (pool, seen) = (Pool::new(budget, packing.words), Map::new(budget, 1, arrays));
        let (unpooled, short_blanks, is_cramped) = Default::default();
        Self {
            packing,
            length,
            is_short,
            pool,
            repeats: Repeats::FIRST,
            seen,
            unpooled,
            short_blanks,
            is_cramped,
            tuning,
            budget,
        }
    }

    #[inline(never)]
    fn count_short(&mut self, word: u32) {
        let (bits, bit) = (self.seen.entry(&[word / 32]), 1 << (word % 32));
        let weight = if self.unpooled < COUNTED_TABLES { 1 } else { ESTIMATE_FRACTION.into() };
        self.unpooled += if *bits & bit == 0 { weight } else { 0 };
        *bits |= bit;
    }
}

#[inline(always)]
fn is_in_sample(word: u32) -> bool {
    word.wrapping_mul(0x9E37_79B9) <= u32::MAX / ESTIMATE_FRACTION
}
