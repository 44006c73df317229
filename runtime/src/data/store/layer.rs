//! The rows of one layer of a store.

use super::externs::Externs;
use crate::data::hashing::IdTable;
use crate::data::thresholds::NEARBY_ROWS;
use consfree_ir::{IdVec, TypeId};
use consfree_plan::thresholds::WARMED_ROWS;
use consfree_plan::{END, Field, Layout};
use std::ops::Range;

/// Each word of a narrow list as a `u32`, so that a narrow row can be lent as any other is.
static WIDENED: [u32; 257] = {
    let (mut words, mut at) = ([END; 257], 0);
    while at < 256 {
        words[at] = at as u32;
        at += 1;
    }
    words
};

#[derive(Clone, Default)]
pub(crate) struct Layer {
    pub(super) rows: IdVec<TypeId, Rows>,
    /// The words of the inputs or of the arguments, side by side.
    pub(super) roots: Vec<u32>,
    pub(super) root_fields: Vec<Field>,
}

/// The rows of one type in one layer. No list lies in two layers.
#[derive(Clone, Default)]
pub(super) struct Rows {
    pub stride: usize,
    pub is_narrow: bool,
    /// The number of the first row, and of the one after the last.
    pub first: u32,
    pub next: u32,
    /// The words are in one of these.
    pub wide: Vec<u32>,
    pub narrow: Vec<u16>,
    /// The rows that end a list, in order.
    pub ends: Vec<u32>,
    /// The rows before this one have been through the search for equal rows.
    pub settled: u32,
    /// How many later lists or constructors have not been looked up in `values`.
    pub unshared: usize,
    /// One row for each distinct whole list or constructor.
    pub values: IdTable,
    /// The distinct suffixes whose rest is not the next row.
    pub suffixes: IdTable,
    /// For each row, the one that stands for its equals. It is empty unless suffixes are compared.
    pub canonical: Vec<u32>,
    /// The value of each row of an extern type.
    pub externs: Externs,
}

impl Layer {
    /// The constants of a program, before the search for equal rows.
    pub(super) fn of_constants(layout: &Layout) -> Self {
        let rows = |(ty, words): (TypeId, &Vec<u32>)| {
            let (stride, is_narrow) = (layout.stride(ty), layout.is_narrow(ty));
            let next = (words.len() / stride.max(1)) as u32;
            let mut rows = Rows { stride, is_narrow, next, ..Rows::default() };
            match is_narrow {
                true => rows.narrow = words.iter().map(|&word| word as u16).collect(),
                false => rows.wide = words.clone(),
            }
            if layout.is_list(ty) {
                rows.ends = (0..next).filter(|&row| rows.get(row)[0] == END).collect();
            }
            Rows { unshared: next as usize, ..rows }
        };
        Self { rows: layout.constants.arenas.enumerate().map(rows).collect(), ..Self::default() }
    }

    /// An empty layer whose rows start at `next`, or else go on from those of `self`.
    pub(super) fn above(&self, next: impl Fn(TypeId) -> Option<u32>) -> Self {
        let rows = |(ty, rows): (TypeId, &Rows)| rows.empty_at(next(ty).unwrap_or(rows.next));
        Self { rows: self.rows.enumerate().map(rows).collect(), ..Self::default() }
    }

    pub(super) fn size(&self) -> usize {
        let words = |rows: &Rows| rows.wide.len() + rows.narrow.len();
        self.roots.len() + self.rows.iter().map(words).sum::<usize>()
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&*self.roots) + self.rows.iter().map(Rows::bytes).sum::<usize>()
    }
}

impl Rows {
    /// One list of the same type as `like`, whose items have `words` and start at the row `first`.
    pub fn of_list(like: &Self, first: u32, mut words: Vec<u32>) -> Self {
        let end = first + (words.len() / like.stride) as u32;
        words.resize(words.len() + like.stride, END);
        let rows = Self { next: end + 1, ends: vec![end], ..like.empty_at(first) };
        match like.is_narrow {
            true => Self { narrow: words.into_iter().map(|word| word as u16).collect(), ..rows },
            false => Self { wide: words, ..rows },
        }
    }

    #[inline]
    fn empty_at(&self, first: u32) -> Self {
        let Self { stride, is_narrow, .. } = *self;
        Self { stride, is_narrow, first, next: first, settled: first, ..Self::default() }
    }

    #[inline]
    pub fn get(&self, row: u32) -> &[u32] {
        match self.is_narrow {
            true => {
                let word = usize::from(self.narrow[(row - self.first) as usize]);
                std::slice::from_ref(&WIDENED[word.min(256)])
            }
            false => &self.wide[self.offset(row)..][..self.stride],
        }
    }

    /// The position in this layer of the first word of `row`.
    #[inline]
    pub fn offset(&self, row: u32) -> usize {
        (row - self.first) as usize * self.stride
    }

    #[inline]
    pub fn words(&self, rows: &Range<u32>) -> Range<usize> {
        self.offset(rows.start)..self.offset(rows.end)
    }

    /// The row that ends the list which `row` is in.
    #[inline]
    pub fn end_of(&self, row: u32) -> u32 {
        let mut near =
            (row..row + NEARBY_ROWS).take_while(|_| self.ends.len() > NEARBY_ROWS as usize);
        let end = near.find(|&row| self.get(row)[0] == END);
        end.unwrap_or_else(|| self.ends[self.ends.partition_point(|&end| end < row)])
    }

    /// The number of items in the longest list.
    pub fn longest_list(&self) -> u32 {
        let starts = [self.first].into_iter().chain(self.ends.iter().map(|end| end + 1));
        self.ends.iter().zip(starts).map(|(end, start)| end - start).max().unwrap_or(0)
    }

    /// Reads the first few of `rows`, so that the memory fetches them together and not in turn.
    #[inline]
    pub fn warm(&self, rows: &[u32]) {
        let words =
            rows.iter().take(WARMED_ROWS).filter_map(|&row| self.wide.get(self.offset(row)));
        std::hint::black_box(words.fold(0, |all, word| all | word));
    }

    fn bytes(&self) -> usize {
        let words = self.wide.len() + self.ends.len() + self.canonical.len();
        let tables = self.values.bytes() + self.suffixes.bytes() + self.externs.bytes();
        words * size_of::<u32>() + size_of_val(&*self.narrow) + tables
    }
}
