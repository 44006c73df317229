//! Works on many cells at once: each byte of the state picks a word from a table, if it or its neighbour matters.
//!
//! Those words are joined by `|`. They are the terms that fail, or the bits of a new state.

use super::state::{Cell, within};
use crate::budget::{Budget, Counted};
use crate::decide::map::{Map, hash};
use std::ops::Range;

const BYTE_VALUES: usize = 256;
/// A lookup reads so many neighbouring bytes, which need no loop.
const BYTES: usize = 2;
const NIBBLE_VALUES: usize = 16;

/// Some neighbouring items of a vector.
#[derive(Clone, Copy, Default)]
pub(in crate::decide) struct Span {
    start: u32,
    end: u32,
}

/// A set of codes.
#[derive(Clone, Copy, Default, PartialEq)]
pub(in crate::decide) struct Codes([u64; BYTE_VALUES / 64]);

/// That a cell of so many `bits` has one of these codes.
#[derive(Clone, Copy)]
pub(in crate::decide) struct Literal {
    pub cell: Cell,
    pub bits: u32,
    pub codes: Codes,
}

/// Where the literal holds, these `bits` are set in this `word`.
#[derive(Clone, Copy)]
pub(in crate::decide) struct Sum {
    pub literal: Literal,
    pub word: u32,
    pub bits: u64,
}

#[derive(Clone, Copy, PartialEq)]
struct Lookup {
    /// The first bit of the bytes that are read, and the word that is written.
    bit: u32,
    word: u32,
    entries: [[u64; BYTE_VALUES]; BYTES],
}

pub(super) struct Lookups<'b> {
    all: Counted<'b, Lookup>,
    /// Where the latest span with each hash ends. Many scenes have equal ones, and one copy stays in the cache.
    by_hash: Map<'b>,
}

impl Span {
    pub fn of(Range { start, end }: Range<usize>) -> Self {
        Self { start: start as u32, end: end as u32 }
    }

    #[inline(always)]
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

impl Sum {
    /// The bytes of the lookups for all the `sums`.
    pub fn bytes(sums: &mut [Self]) -> usize {
        Self::by_lookup(sums).count() * size_of::<Lookup>()
    }

    /// Those that each lookup does.
    fn by_lookup(sums: &mut [Self]) -> impl Iterator<Item = &[Self]> {
        sums.sort_unstable_by_key(Self::key);
        sums.chunk_by(|a, b| a.key() == b.key())
    }

    fn key(&self) -> (u32, u32) {
        (self.literal.cell.bit - self.literal.cell.bit % (8 * BYTES as u32), self.word)
    }
}

impl Codes {
    pub fn only(code: u32) -> Self {
        Self::default().with(code)
    }

    pub fn with(mut self, code: u32) -> Self {
        self.0[code as usize / 64] |= 1 << (code % 64);
        self
    }

    pub fn has(self, code: u32) -> bool {
        self.0[code as usize / 64] >> (code % 64) & 1 == 1
    }

    pub fn and(self, other: Self) -> Self {
        Self(std::array::from_fn(|at| self.0[at] & other.0[at]))
    }

    pub fn or(self, other: Self) -> Self {
        self.others().and(other.others()).others()
    }

    pub fn others(self) -> Self {
        Self(self.0.map(|word| !word))
    }

    pub fn is_empty(self) -> bool {
        self == Self::default()
    }

    /// Its one code, if it has just one.
    pub fn single(self) -> Option<u32> {
        let at = self.0.iter().position(|&word| word != 0)?;
        Some(at as u32 * 64 + self.0[at].trailing_zeros()).filter(|&code| self == Self::only(code))
    }
}

impl<'b> Lookups<'b> {
    pub fn new(budget: &'b Budget) -> Self {
        Self { all: Counted::new(budget), by_hash: Map::new(budget, 1, false) }
    }

    /// Lookups that do all the `sums`.
    pub fn add(&mut self, sums: &mut [Sum]) -> Span {
        let (start, mut digest) = (self.all.len(), 0);
        for sums in Sum::by_lookup(sums) {
            if !self.all.budget().goes_on_after(NIBBLE_VALUES + sums.len()) {
                break;
            }
            let ((bit, word), entries) =
                (sums[0].key(), std::array::from_fn(|byte| entries_for(sums, byte)));
            self.all.push(Lookup { bit, word, entries });
            let sample = entries
                .as_flattened()
                .iter()
                .step_by(NIBBLE_VALUES + 1)
                .fold(0, |all: u64, it| all.rotate_left(5) ^ it);
            digest = (hash(&[digest, bit, sample as u32, (sample >> 32) as u32]) >> 32) as u32;
        }
        let (end, known) = (self.all.len(), self.by_hash.get(&[digest]) as usize);
        match known.checked_sub(end - start).map(|first| first..known) {
            Some(equal) if self.all[equal.clone()] == self.all[start..] => {
                self.all.truncate(start);
                Span::of(equal)
            }
            _ => {
                *self.by_hash.entry(&[digest]) = end as u32;
                Span::of(start..end)
            }
        }
    }

    /// Sets the bits of `new` that the lookups give.
    #[inline(always)]
    pub fn write(&self, span: Span, state: &[u64], new: &mut [u64]) {
        if span.start < span.end {
            for lookup in &self.all[span.range()] {
                new[within(lookup.word, new)] |= lookup.entry(state);
            }
        }
    }
}

impl Lookup {
    #[inline(always)]
    fn entry(&self, state: &[u64]) -> u64 {
        let bytes = (state[within(self.bit / 64, state)] >> (self.bit % 64)).to_le_bytes();
        (0..BYTES).fold(0, |word, at| word | self.entries[at][usize::from(bytes[at])])
    }
}

/// A cell that lies within a nibble is first written into a table for that, which is far shorter.
fn entries_for(sums: &[Sum], byte: usize) -> [u64; BYTE_VALUES] {
    let (mut entries, mut nibbles) = ([0; BYTE_VALUES], [[0; NIBBLE_VALUES]; 2]);
    for &Sum { literal, bits, .. } in
        sums.iter().filter(|sum| sum.literal.cell.bit as usize / 8 % BYTES == byte)
    {
        let table = if literal.bits == 8 {
            &mut entries[..]
        } else {
            &mut nibbles[literal.cell.bit as usize / 4 % 2]
        };
        for (value, entry) in (0..).zip(table) {
            *entry |= bits
                * u64::from(
                    literal.codes.has(value >> (literal.cell.bit % 4) & ((1 << literal.bits) - 1)),
                );
        }
    }
    for (line, high) in entries.as_chunks_mut::<NIBBLE_VALUES>().0.iter_mut().zip(nibbles[1]) {
        line.iter_mut().zip(nibbles[0]).for_each(|(entry, low)| *entry |= high | low);
    }
    entries
}
