//! Finds the items of a list that have a key: by reading on if that is quicker, else by an index.

use super::cursor::{Cursor, Rest};
use crate::budget::Budget;
use crate::store::Store;
use consfree_ir::TypeId;
use consfree_plan::thresholds::SHORT_LIST;
use consfree_plan::{KeyId, KeyPart, Layout};

pub(super) struct Finder<'a> {
    store: &'a Store,
    layout: &'a Layout,
    budget: &'a Budget,
    /// How many items may still be read to spare an index. One search of an argument costs less
    /// than indexing it, and many cost more.
    allowance: usize,
}

impl<'a> Finder<'a> {
    pub fn new(store: &'a Store, layout: &'a Layout, budget: &'a Budget) -> Self {
        Self { store, layout, budget, allowance: store.own_size() }
    }

    #[inline]
    pub fn all(&self, ty: TypeId, list: u32) -> Cursor<'a> {
        let rows = self.store.items(ty, list);
        Cursor(Rest::Range { next: rows.start, end: rows.end })
    }

    /// The rows of `list` that have `key`, or all its rows if they are few.
    #[inline]
    pub fn matching(&self, shape: KeyId, list: u32, key: &[u32]) -> Cursor<'a> {
        let rows = self.store.items(self.layout.keys[shape].list, list);
        if rows.end - rows.start <= SHORT_LIST {
            return Cursor(Rest::Range { next: rows.start, end: rows.end });
        }
        Cursor(Rest::Words(self.indexed(shape, list, key)))
    }

    /// Skips the rows of `list` that lack `key`, unless it is short.
    #[inline(always)]
    pub fn seek(&mut self, shape: KeyId, list: u32, key: &[u32]) -> u32 {
        let end = self.store.items(self.layout.keys[shape].list, list).end;
        if end - list <= SHORT_LIST { list } else { self.seek_far(shape, list, end, key) }
    }

    #[inline(never)]
    fn seek_far(&mut self, shape: KeyId, mut list: u32, end: u32, key: &[u32]) -> u32 {
        let (ty, parts) = (self.layout.keys[shape].list, &self.layout.keys[shape].parts);
        let column =
            |part: &KeyPart| if let KeyPart::Word { at } = *part { Some(at) } else { None };
        let is_flat = self.allowance > 0 && parts.iter().all(|part| column(part).is_some());
        while is_flat && self.allowance > 0 && list < end && self.budget.goes_on_after(1) {
            let words = parts.iter().filter_map(column);
            if words.zip(key).all(|(at, &word)| self.store.word(self.layout, ty, list, at) == word)
            {
                return list;
            }
            (list, self.allowance) = (list + 1, self.allowance - 1);
        }
        if list == end {
            end
        } else {
            self.indexed(shape, list, key).first().map_or(end, |&row| row)
        }
    }

    /// An index that the budget refuses has halted it, so the run ends without these rows.
    #[inline]
    fn indexed(&self, shape: KeyId, list: u32, key: &[u32]) -> &'a [u32] {
        self.store.matches(self.layout, shape, list, key, self.budget).unwrap_or_default()
    }
}
