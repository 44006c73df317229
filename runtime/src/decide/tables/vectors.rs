//! Numbers vectors of small codes, each packed into as few bits as the greatest code needs.

use crate::budget::{Budget, Counted};
use crate::decide::credit::Credit;
use crate::decide::map::Map;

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

    pub fn mask(self) -> u32 {
        self.mask
    }

    /// The word that holds the code at `position`, and its lowest bit there.
    #[inline(always)]
    pub fn place(self, position: u32) -> (usize, u32) {
        let bit = (position as usize) << self.log_bits;
        (bit / 32, bit as u32 % 32)
    }

    #[inline(always)]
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
    words: Counted<'b, u32>,
    count: u32,
    /// The id of each vector plus 1. Those from `mapped` on may be missing.
    ids: Map<'b>,
    mapped: u32,
    /// The ids that stand for no vector, in order.
    blanks: Counted<'b, u32>,
    credit: Credit,
}

impl<'b> Vectors<'b> {
    pub fn new(budget: &'b Budget, length: u32, may_use_array: bool) -> Self {
        let packing = Packing::new(length, 0);
        let (words, blanks) = (Counted::new(budget), Counted::new(budget));
        let ids = Map::new(budget, packing.words, may_use_array);
        Self { packing, length, words, count: 0, ids, mapped: 0, blanks, credit: Credit::FIRST }
    }

    #[inline(always)]
    pub fn packing(&self) -> Packing {
        self.packing
    }

    pub fn count(&self) -> u64 {
        u64::from(self.count) - self.blanks.len() as u64
    }

    #[inline(always)]
    pub fn words(&self, id: u32) -> &[u32] {
        &self.words[id as usize * self.packing.words..][..self.packing.words]
    }

    #[inline(always)]
    pub fn code(&self, id: u32, position: u32) -> u32 {
        let (word, shift) = self.packing.place(position);
        self.words[id as usize * self.packing.words + word] >> shift & self.packing.mask
    }

    /// The id of `vector`. Equal vectors have one id if it is `exact`. Otherwise, while nearly all
    /// are new, only a sample of them is looked for.
    #[inline(always)]
    pub fn intern(&mut self, vector: &[u32], exact: bool) -> u32 {
        if self.mapped < self.count {
            if !exact && (!self.credit.is_due() || self.is_new_in_sample(vector)) {
                return self.add(vector);
            }
            self.catch_up();
        } else if !exact && !self.credit.is_due() {
            return self.add(vector);
        }
        let entry = self.ids.entry(vector);
        if *entry != 0 {
            self.credit.hit();
            return *entry - 1;
        }
        self.credit.miss();
        self.mapped = self.count + 1;
        *entry = self.mapped;
        self.add(vector)
    }

    /// An id that no vector will have.
    pub fn blank(&mut self) -> u32 {
        self.blanks.push(self.count);
        self.words.resize(self.words.len() + self.packing.words, 0);
        self.count += 1;
        self.catch_up();
        self.count - 1
    }

    /// Packs every vector anew, if `code` would not fit. The ids stay.
    pub fn make_room_for(&mut self, code: u32) {
        let (old, budget) = (self.packing, self.words.budget());
        if code <= old.mask {
            return;
        }
        let new = Packing::new(self.length, old.log_bits + 1);
        let Ok(mut words) = Counted::filled(budget, 0, self.count as usize * new.words) else {
            return;
        };
        for id in (0..self.count).take_while(|_| budget.goes_on_after(self.length as usize)) {
            let wider = &mut words[id as usize * new.words..];
            (0..self.length).for_each(|at| new.put(wider, at, self.code(id, at)));
        }
        (self.packing, self.words, self.mapped) = (new, words, 0);
        self.ids.reset(new.words);
        self.catch_up();
    }

    #[inline(always)]
    fn add(&mut self, vector: &[u32]) -> u32 {
        self.words.extend_from_slice(vector);
        self.count += 1;
        self.count - 1
    }

    /// If the sample lacks `vector`, it gets the next id for it.
    #[inline(never)]
    fn is_new_in_sample(&mut self, vector: &[u32]) -> bool {
        let entry = self.ids.entry(vector);
        let is_new = *entry == 0;
        if is_new {
            *entry = self.count + 1;
            self.credit.miss();
        }
        is_new
    }

    #[inline(never)]
    fn catch_up(&mut self) {
        let width = self.packing.words;
        while self.mapped < self.count && self.words.budget().goes_on_after(1 + width) {
            if self.blanks.binary_search(&self.mapped).is_err() {
                let entry = self.ids.entry(&self.words[self.mapped as usize * width..][..width]);
                *entry = if *entry == 0 { self.mapped + 1 } else { *entry };
            }
            self.mapped += 1;
        }
    }
}
