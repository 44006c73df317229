//! Finds the items of a list that have a key: by a scan if that is quicker, and else by an index.
//!
//! For `let (^v, w) <- edges`, it gives the rows of `edges` whose first column is `v`. For a
//! function such as `lookup v edges`, it *seeks* the first of those rows.

use super::cursor::{Cursor, Numbered};
use crate::Program;
use crate::budget::Budget;
use crate::data::store::{Store, same};
use consfree_ir::{Id, TypeId};
use consfree_plan::thresholds::SHORT_LIST;
use consfree_plan::{KeyId, KeyPart, KeyShape, Layout};
use std::ops::Range;

/// The rows that are read between two reports to the budget.
const STRETCH: u32 = 256;
const RECENT_LISTS: usize = 8;
const MOST_REMAINDER_WORDS: usize = 3;

pub(super) struct Finder<'a> {
    store: &'a Store,
    program: &'a Program,
    layout: &'a Layout,
    budget: &'a Budget,
    /// How many items may still be read to spare an index. One search of an argument costs less
    /// than indexing it, and many cost more.
    allowance: usize,
    /// The rows of the list that was last asked for, for a few types. The next list is mostly that
    /// one, or a suffix of it.
    recent: [(TypeId, Range<u32>); RECENT_LISTS],
    remainder: Option<Remainder<'a>>,
}

/// The matches that an index had after the row that the last seek found. A loop mostly asks for
/// those next.
struct Remainder<'a> {
    shape: KeyId,
    key: [u32; MOST_REMAINDER_WORDS],
    /// The rest of the list after that row.
    list: u32,
    rows: &'a [u32],
}

impl<'a> Finder<'a> {
    pub fn new(store: &'a Store, program: &'a Program, budget: &'a Budget) -> Self {
        let layout = program.layout();
        let recent = [const { (TypeId(0), 0..0) }; RECENT_LISTS];
        Self {
            store,
            program,
            layout,
            budget,
            allowance: store.own_size(),
            recent,
            remainder: None,
        }
    }

    #[inline(always)]
    pub fn all(&mut self, ty: TypeId, list: u32) -> Cursor<'a> {
        Cursor::over(Numbered::Rows, self.items(ty, list))
    }

    /// The rows of `list` that have `key`, or all its rows if they are few.
    #[inline(always)]
    pub fn matching(&mut self, ty: TypeId, shape: KeyId, list: u32, key: &[u32]) -> Cursor<'a> {
        let rows = self.items(ty, list);
        if rows.end - rows.start <= SHORT_LIST {
            return Cursor::over(Numbered::Rows, rows);
        }
        let edited = self.store.edited_matches(self.program, shape, list, key);
        Cursor::of(edited.unwrap_or_else(|| self.indexed(shape, rows, key)))
    }

    /// Skips the rows of `list` that lack `key`, unless it is short.
    #[inline(always)]
    pub fn seek(&mut self, shape: KeyId, list: u32, key: &[u32]) -> u32 {
        let rows = self.items(self.layout.keys[shape].list, list);
        if rows.end - list <= SHORT_LIST { list } else { self.seek_far(shape, rows, key) }
    }

    #[inline(always)]
    fn items(&mut self, ty: TypeId, list: u32) -> Range<u32> {
        let recent = &mut self.recent[ty.index() % RECENT_LISTS];
        if recent.0 != ty || !recent.1.contains(&list) {
            *recent = (ty, self.store.items(ty, list));
        }
        list..recent.1.end
    }

    #[inline(never)]
    fn seek_far(&mut self, shape: KeyId, mut rows: Range<u32>, key: &[u32]) -> u32 {
        if let Some(found) = self.store.edited_matches(self.program, shape, rows.start, key) {
            // Such a list is searched only for its first match. Row 0 is an empty list.
            return found.first().copied().unwrap_or(0);
        }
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
        let found = match &self.remainder {
            _ if rows.is_empty() => return end,
            Some(it) if it.shape == shape && it.list == rows.start && same(&it.key, key) => it.rows,
            _ => self.indexed(shape, rows, key),
        };
        let [row, ref rows @ ..] = *found else { return end };
        self.remainder = (key.len() <= MOST_REMAINDER_WORDS).then(|| {
            let key = std::array::from_fn(|at| key.get(at).copied().unwrap_or(0));
            Remainder { shape, key, list: row + 1, rows }
        });
        row
    }

    /// An index that the budget refuses has halted it, so the run ends without these rows.
    #[inline]
    fn indexed(&self, shape: KeyId, rows: Range<u32>, key: &[u32]) -> &'a [u32] {
        self.store.matches(self.layout, shape, rows, key, self.budget).unwrap_or_default()
    }
}
