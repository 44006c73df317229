//! Gives equal tables equal ids.
//!
//! A set over a small domain, with one result in each row, is its own id: a bit for each argument.
//! It needs no hash and no storage, and indexes a memo as it is. Other tables are interned, and
//! their ids come after those *masks*.

use super::tables::{BOOLS_PER_WORD, bits_at};
use crate::interner::Interner;

/// The most arguments for a mask. Each one more doubles the page table of a memo.
pub(super) const MOST_BITS: usize = 20;

/// Room for the cells of a mask.
pub(super) type Spread = [u32; MOST_BITS.div_ceil(BOOLS_PER_WORD)];

pub(super) struct Numbering {
    /// The ids below this are masks.
    masks: u32,
    /// A bit for each mask that has been made.
    made: Vec<u64>,
    others: Interner,
}

impl Numbering {
    /// For tables of so many words, none of which is a mask.
    pub fn plain(words: usize) -> Self {
        Self { masks: 0, made: Vec::new(), others: Interner::new(words) }
    }

    /// For tables into `bool` with so many rows.
    pub fn of_sets(rows: usize) -> Self {
        let masks = if rows <= MOST_BITS { 1_u32 << rows } else { 0 };
        let made = vec![0; masks.div_ceil(64) as usize];
        Self { masks, made, ..Self::plain(rows.div_ceil(BOOLS_PER_WORD)) }
    }

    /// How many ids are kept for masks.
    #[inline]
    pub fn masks(&self) -> u32 {
        self.masks
    }

    pub fn id(&mut self, words: &[u32]) -> u32 {
        match self.as_mask(words) {
            Some(mask) => self.note(mask),
            None => self.masks + self.others.intern(words),
        }
    }

    /// Counts `mask` among the tables that have been made.
    #[inline]
    pub fn note(&mut self, mask: u32) -> u32 {
        self.made[mask as usize / 64] |= 1 << (mask % 64);
        mask
    }

    /// A word of a table that is not a mask.
    #[inline]
    pub fn word(&self, id: u32, at: usize) -> u32 {
        self.others.word(id - self.masks, at)
    }

    /// The words of any table.
    pub fn words<'a>(&'a self, id: u32, spread: &'a mut Spread) -> &'a [u32] {
        let Some(other) = id.checked_sub(self.masks) else {
            *spread = Spread::default();
            for at in 0..self.bits() {
                spread[at / BOOLS_PER_WORD] |= (1 + (id >> at & 1)) << (at % BOOLS_PER_WORD * 2);
            }
            return &spread[..self.bits().div_ceil(BOOLS_PER_WORD)];
        };
        self.others.row(other)
    }

    /// How many different tables have been made.
    pub fn count(&self) -> u64 {
        let masks: u32 = self.made.iter().map(|bits| bits.count_ones()).sum();
        u64::from(masks) + self.others.len() as u64
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.made) + self.others.bytes()
    }

    fn bits(&self) -> usize {
        self.masks.trailing_zeros() as usize
    }

    fn as_mask(&self, words: &[u32]) -> Option<u32> {
        let rows = (self.masks > 0).then(|| 0..self.bits())?;
        rows.rev().try_fold(0, |mask, at| match bits_at(words, at) {
            cell @ (1 | 2) => Some(mask << 1 | (cell - 1)),
            _ => None,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_table_has_one_id_and_comes_back_from_it() {
        for rows in [1, 16, 17, MOST_BITS, MOST_BITS + 1] {
            let (mut numbering, mut seen) = (Numbering::of_sets(rows), Vec::new());
            for n in 0..300_u32 {
                let mut words = vec![0; rows.div_ceil(BOOLS_PER_WORD)];
                for at in 0..rows {
                    let bit = (n / 3).wrapping_mul(0x9E37_79B9) >> at & 1;
                    // One table in three has a last row with no result, or with both.
                    let cell = if n % 3 == 0 && at + 1 == rows { 3 * bit } else { 1 + bit };
                    words[at / BOOLS_PER_WORD] |= cell << (at % BOOLS_PER_WORD * 2);
                }
                let id = numbering.id(&words);
                assert_eq!(numbering.words(id, &mut Spread::default()), words);
                assert_eq!(id < numbering.masks(), rows <= MOST_BITS && n % 3 != 0);
                seen.extend((!seen.contains(&words)).then_some(words));
                assert_eq!(numbering.count(), seen.len() as u64);
            }
        }
    }
}
