//! Finds the items of a list that have a key: by reading on if that is quicker, else by an index.

use super::cursor::{Cursor, Numbered};
use crate::budget::Budget;
use crate::store::Store;
use consfree_ir::TypeId;
use consfree_plan::thresholds::SHORT_LIST;
use consfree_plan::{KeyId, KeyPart, KeyShape, Layout};
use std::ops::Range;

/// The rows that are read between two reports to the budget.
const STRETCH: u32 = 256;

pub(super) struct Finder<'a> {
    store: &'a Store,
    layout: &'a Layout,
    budget: &'a Budget,
    /// How many items may still be read to spare an index. One search of an argument costs less
    /// than indexing it, and many cost more.
    allowance: usize,
    /// The items that were last searched. The next search is mostly of these, or of the rest of them.
    searched: (TypeId, Range<u32>),
}

impl<'a> Finder<'a> {
    pub fn new(store: &'a Store, layout: &'a Layout, budget: &'a Budget) -> Self {
        Self { store, layout, budget, allowance: store.own_size(), searched: (TypeId(0), 0..0) }
    }

    #[inline]
    pub fn all(&self, ty: TypeId, list: u32) -> Cursor<'a> {
        Cursor::over(Numbered::Rows, self.store.items(ty, list))
    }

    /// The rows of `list` that have `key`, or all its rows if they are few.
    #[inline]
    pub fn matching(&self, shape: KeyId, list: u32, key: &[u32]) -> Cursor<'a> {
        let rows = self.store.items(self.layout.keys[shape].list, list);
        if rows.end - rows.start <= SHORT_LIST {
            return Cursor::over(Numbered::Rows, rows);
        }
        Cursor::of(self.indexed(shape, rows, key))
    }

    /// Skips the rows of `list` that lack `key`, unless it is short.
    #[inline(always)]
    pub fn seek(&mut self, shape: KeyId, list: u32, key: &[u32]) -> u32 {
        let ty = self.layout.keys[shape].list;
        if self.searched.0 != ty || !self.searched.1.contains(&list) {
            self.searched = (ty, self.store.items(ty, list));
        }
        let rows = list..self.searched.1.end;
        if rows.end - list <= SHORT_LIST { list } else { self.seek_far(shape, rows, key) }
    }

    #[inline(never)]
    fn seek_far(&mut self, shape: KeyId, mut rows: Range<u32>, key: &[u32]) -> u32 {
        let KeyShape { list: ty, parts } = &self.layout.keys[shape];
        if let (Some(&KeyPart::Word { at }), Some(&word)) = (parts.last(), key.last()) {
            while self.allowance > 0 && !rows.is_empty() {
                let stretch = rows.start..rows.end.min(rows.start + STRETCH);
                let found = self.store.first_with(*ty, &stretch, at, word);
                let read = found.map_or(stretch.len(), |row| (row + 1 - rows.start) as usize);
                self.allowance = self.allowance.saturating_sub(read);
                if found.is_some() || !self.budget.goes_on_after(read / 8) {
                    return found.unwrap_or(rows.end);
                }
                rows.start = stretch.end;
            }
        }
        let end = rows.end;
        if rows.is_empty() { end } else { *self.indexed(shape, rows, key).first().unwrap_or(&end) }
    }

    /// An index that the budget refuses has halted it, so the run ends without these rows.
    #[inline]
    fn indexed(&self, shape: KeyId, rows: Range<u32>, key: &[u32]) -> &'a [u32] {
        self.store.matches(self.layout, shape, rows, key, self.budget).unwrap_or_default()
    }
}
