//! Evaluates a function of many cells at once, by a lookup table for each byte of the state.
//!
//! The function is given as [`Contribution`]s: "if this cell has one of these codes, set these
//! bits". To copy bit 3 of the state to bit 9, the table for the first byte has bit 9 set in each
//! entry whose index has bit 3. The entries for all bytes are joined by `|`. The result is a word
//! of a new state, or a mask of the terms that fail.

use super::state::{StateCell, within};
use crate::budget::{Budget, Counted};

use crate::decide::map::Map;
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;
use std::ops::Range;

const BYTE_VALUES: usize = 256;
/// One lookup reads this many neighbouring bytes, which needs no loop.
const BYTES: usize = 2;
const NIBBLE_VALUES: usize = 16;

/// A range of the items of a vector, in less room than a `Range<usize>`.
#[derive(Clone, Copy, Default)]
pub(in crate::decide) struct Span {
    start: u32,
    end: u32,
}

/// A set of codes.
#[derive(Clone, Copy, Default, PartialEq)]
pub(in crate::decide) struct Codes([u64; BYTE_VALUES / 64]);

/// The condition that a cell, which is `bits` wide, has one of these codes.
#[derive(Clone, Copy)]
pub(in crate::decide) struct Literal {
    pub cell: StateCell,
    pub bits: u32,
    pub codes: Codes,
}

/// If the literal holds, these `bits` are set in this `word` of the result.
#[derive(Clone, Copy)]
pub(in crate::decide) struct Contribution {
    pub literal: Literal,
    pub word: u32,
    pub bits: u64,
}

/// The tables for two bytes of the state and one word of the result.
#[derive(PartialEq, Hash)]
struct ByteLookup {
    /// The first bit of the bytes that are read, and the word that is written.
    bit: u32,
    word: u32,
    entries: [[u64; BYTE_VALUES]; BYTES],
}

pub(super) struct Lookups<'b> {
    all: Counted<'b, ByteLookup>,
    /// The start of each span by its hash. Many nodes have equal lookups, and one copy of them stays
    /// in the cache.
    starts: Map<'b>,
}

impl Span {
    pub fn of(Range { start, end }: Range<usize>) -> Self {
        Self { start: start as u32, end: end as u32 }
    }

    /// Appends `items` to `all`, and gives their place.
    pub fn append<T: Copy>(all: &mut Counted<'_, T>, items: &[T]) -> Self {
        all.extend_from_slice(items);
        Self::of(all.len() - items.len()..all.len())
    }

    #[inline(always)]
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

impl Contribution {
    /// The bytes of the lookups for all the `contributions`.
    pub fn bytes(contributions: &mut [Self]) -> usize {
        Self::by_lookup(contributions).count() * size_of::<ByteLookup>()
    }

    /// Groups `contributions` by the lookup that makes them.
    fn by_lookup(contributions: &mut [Self]) -> impl Iterator<Item = &[Self]> {
        contributions.sort_unstable_by_key(Self::key);
        contributions.chunk_by(|a, b| a.key() == b.key())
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

    pub fn others(self) -> Self {
        Self(self.0.map(|word| !word))
    }

    pub fn is_empty(self) -> bool {
        self == Self::default()
    }

    /// The only code in the set, if it has just one.
    pub fn single(self) -> Option<u32> {
        let at = self.0.iter().position(|&word| word != 0)?;
        Some(at as u32 * 64 + self.0[at].trailing_zeros()).filter(|&code| self == Self::only(code))
    }
}

impl<'b> Lookups<'b> {
    pub fn new(budget: &'b Budget) -> Self {
        Self { all: Counted::new(budget), starts: Map::new(budget, 1, false) }
    }

    /// Adds the lookups that make all the `contributions`.
    pub fn add(&mut self, contributions: &mut [Contribution]) -> Span {
        let start = self.all.len();
        for own in Contribution::by_lookup(contributions) {
            if !self.all.budget().goes_on_after(NIBBLE_VALUES + own.len()) {
                break;
            }
            let (bit, word) = own[0].key();
            let entries = std::array::from_fn(|byte| entries_for(own, byte));
            self.all.push(ByteLookup { bit, word, entries });
        }
        let new = &self.all[start..];
        let is_equal = |other: u32| self.all[other as usize..].starts_with(new);
        let (hash, length) = (FxBuildHasher.hash_one(new) as u32, new.len());
        let known = self.starts.intern(hash, start as u32, is_equal);
        let first = known.map_or(start, |known| known as usize);
        self.all.truncate(start.max(first + length));
        Span::of(first..first + length)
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

impl ByteLookup {
    #[inline(always)]
    fn entry(&self, state: &[u64]) -> u64 {
        let bytes = (state[within(self.bit / 64, state)] >> (self.bit % 64)).to_le_bytes();
        (0..BYTES).fold(0, |word, at| word | self.entries[at][usize::from(bytes[at])])
    }
}

/// The table for one of the bytes of a lookup. A cell within a nibble is first written to a table
/// of 16 entries, which is far quicker.
fn entries_for(contributions: &[Contribution], byte: usize) -> [u64; BYTE_VALUES] {
    let (mut entries, mut nibbles) = ([0; BYTE_VALUES], [[0; NIBBLE_VALUES]; 2]);
    for &Contribution { literal, bits, .. } in
        contributions.iter().filter(|sum| sum.literal.cell.bit as usize / 8 % BYTES == byte)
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
