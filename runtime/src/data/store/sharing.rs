//! Hash-consing: makes equal values one row, where the program compares them, so that `==` takes one step.
//!
//! Every slot then holds the row that stands for its value. So a name that occurs many times in the
//! input is also one key of a memo or an index, and one argument of a table. A row is looked up in
//! the base first, then among the edits, and then in its own layer.

use super::layer::Rows;
use super::{Draft, Layers};
use crate::Error;
use crate::budget::{Budget, Counted};
use crate::data::hashing::hash_words;
use consfree_ir::TypeId;
use consfree_plan::{END, Field, Sharing};
use std::ops::Range;

const UNKNOWN: u32 = u32::MAX;

/// A constructor or a whole list, whose slots must be shared before it is.
#[derive(Clone, Copy)]
struct Waiting {
    ty: TypeId,
    first: u32,
    /// The first row whose slots are not done, and the one after the last that has any.
    next: u32,
    end: u32,
}

impl Draft<'_> {
    /// The row of a list that equals the one just added, which is then taken away again. So a name
    /// is held once, and not once for each mention. A list that refers to rows is left for later.
    #[inline]
    pub(super) fn share_last_list(&mut self, ty: TypeId, first: u32) -> u32 {
        if self.layout.sharing(ty) == Sharing::None || !self.layout.row_references(ty, 0).is_empty()
        {
            return first;
        }
        let equal = self.layers.intern_value(ty, first..self.layers.own.rows[ty].next);
        let rows = &mut self.layers.own.rows[ty];
        rows.unshared -= 1;
        if equal != first {
            let length = rows.offset(first);
            rows.wide.truncate(length);
            rows.narrow.truncate(length);
            rows.ends.pop();
            rows.next = first;
        }
        self.layers.canonical(ty, equal)
    }

    /// The row of an ASCII text that is already held. Most mentions of a name are thus not copied.
    #[inline]
    pub(super) fn find_ascii(&self, ty: TypeId, text: &[u8]) -> Option<u32> {
        if self.layout.sharing(ty) == Sharing::None {
            return None;
        }
        let row = self.layers.find(ty, hash_words(text, 0), |rows, row| {
            matches!(rows.wide[rows.offset(row)..].get(..=text.len()), Some([letters @ .., END])
                if letters.iter().zip(text).all(|(&letter, &byte)| letter == u32::from(byte)))
        })?;
        Some(self.layers.canonical(ty, row))
    }

    pub(super) fn has_unsettled_rows(&self) -> bool {
        self.layers.own.rows.ids().any(|ty| self.is_unsettled(ty))
    }

    /// Shares all that has been written.
    pub(super) fn share(&mut self, budget: &Budget) -> Result<(), Error> {
        let types = Vec::from_iter(self.layers.own.rows.ids());
        let unsettled = Vec::from_iter(types.iter().copied().filter(|&ty| self.is_unsettled(ty)));
        for &ty in &unsettled {
            let rows = &mut self.layers.own.rows[ty];
            rows.canonical.extend(rows.first + rows.canonical.len() as u32..rows.settled);
            rows.canonical.resize((rows.next - rows.first) as usize, UNKNOWN);
        }
        let mut waiting = Counted::new(budget);
        for ty in types {
            if self.is_unsettled(ty) || self.layout.referred(ty).any(|it| self.is_unsettled(it)) {
                let mut row = self.layers.own.rows[ty].settled;
                while row < self.layers.own.rows[ty].next {
                    let value = self.waiting(ty, row);
                    row = value.end + u32::from(self.layout.is_list(ty));
                    if !self.is_unsettled(ty) || self.layers.canonical(ty, value.first) == UNKNOWN {
                        waiting.push(value);
                        self.share_all(&mut waiting)?;
                    }
                }
            }
        }
        for at in 0..self.layers.own.root_fields.len() {
            let root = self.layers.own.root_fields[at];
            for &Field { ty, offset } in self.layout.references(root.ty) {
                let row = self.layers.canonical(ty, self.layers.own.roots[root.offset + offset]);
                self.layers.own.roots[root.offset + offset] = row;
            }
        }
        for ty in unsettled {
            let rows = &mut self.layers.own.rows[ty];
            (rows.settled, rows.unshared) = (rows.next, 0);
            if !self.layout.compares_suffixes(ty) {
                rows.canonical = Vec::new();
            }
        }
        Ok(())
    }

    fn is_unsettled(&self, ty: TypeId) -> bool {
        let rows = &self.layers.own.rows[ty];
        match self.layout.sharing(ty) {
            Sharing::None => false,
            Sharing::Values => rows.unshared > 0,
            Sharing::Suffixes => rows.settled < rows.next,
        }
    }

    fn waiting(&self, ty: TypeId, first: u32) -> Waiting {
        let is_list = self.layout.is_list(ty);
        let end = if is_list { self.layers.own.rows[ty].end_of(first) } else { first + 1 };
        let is_flat = is_list && self.layout.row_references(ty, 0).is_empty();
        Waiting { ty, first, next: if is_flat { end } else { first }, end }
    }

    fn share_all(&mut self, waiting: &mut Counted<'_, Waiting>) -> Result<(), Error> {
        let budget = waiting.budget();
        while let Some(mut value) = waiting.pop() {
            if let Some((ty, row)) = self.share_slots(&mut value, budget)? {
                waiting.push(value);
                waiting.push(self.waiting(ty, row));
            } else if self.is_unsettled(value.ty) {
                let Waiting { ty, first, end, .. } = value;
                if self.layout.compares_suffixes(ty) {
                    self.layers.intern_suffixes(ty, first..end, budget)?;
                } else {
                    let rows = first..end + u32::from(self.layout.is_list(ty));
                    let equal = self.layers.intern_value(ty, rows);
                    self.layers.set_canonical(ty, first, equal);
                    budget.work(1)?;
                }
            }
        }
        Ok(())
    }

    /// Points the slots of `value` at canonical rows, up to one that has none yet, which it gives.
    fn share_slots(
        &mut self,
        value: &mut Waiting,
        budget: &Budget,
    ) -> Result<Option<(TypeId, u32)>, Error> {
        while value.next < value.end {
            budget.work(1)?;
            let rows = &self.layers.own.rows[value.ty];
            let start = rows.offset(value.next);
            for &Field { ty, offset } in self.layout.row_references(value.ty, rows.wide[start]) {
                let row = self.layers.own.rows[value.ty].wide[start + offset];
                match self.layers.canonical(ty, row) {
                    UNKNOWN => return Ok(Some((ty, row))),
                    equal => self.layers.own.rows[value.ty].wide[start + offset] = equal,
                }
            }
            value.next += 1;
        }
        Ok(None)
    }
}

impl Layers {
    /// The first row of the value that has the same words as `value`, which may be that itself.
    #[inline]
    fn intern_value(&mut self, ty: TypeId, value: Range<u32>) -> u32 {
        let (hash, found) = match self.own.rows[ty].is_narrow {
            true => self.find_value(ty, &value, |rows| &rows.narrow),
            false => self.find_value(ty, &value, |rows| &rows.wide),
        };
        found.unwrap_or_else(|| {
            self.own.rows[ty].values.insert(hash, value.start);
            value.start
        })
    }

    #[inline]
    fn find_value<W: Copy + Eq + Into<u32>>(
        &self,
        ty: TypeId,
        value: &Range<u32>,
        arena: impl Fn(&Rows) -> &[W],
    ) -> (u32, Option<u32>) {
        let own = &self.own.rows[ty];
        let words = &arena(own)[own.words(value)];
        let end = if own.ends.is_empty() { 0 } else { own.stride };
        let hash = hash_words(&words[..words.len() - end], 0);
        (hash, self.find(ty, hash, |rows, row| arena(rows)[rows.offset(row)..].starts_with(words)))
    }

    /// Looks a value up by the hash of its words, without those that end a list.
    #[inline]
    pub(super) fn find(
        &self,
        ty: TypeId,
        hash: u32,
        is_it: impl Fn(&Rows, u32) -> bool,
    ) -> Option<u32> {
        let find = |rows: &Rows| rows.values.find(hash, |row| is_it(rows, row));
        let added = || self.edits.as_ref().and_then(|_| self.added_value(ty, hash, &is_it));
        self.base_rows(ty).and_then(find).or_else(added).or_else(|| find(&self.own.rows[ty]))
    }

    /// Finds the canonical row of each suffix of a list, shortest first.
    ///
    /// Once one is new, so are all longer ones. Each of those is found from its rest, as the row
    /// before that. So a list adds at most one entry to the table, however long it is.
    fn intern_suffixes(
        &mut self,
        ty: TypeId,
        items: Range<u32>,
        budget: &Budget,
    ) -> Result<(), Error> {
        let mut rest = 0;
        self.set_canonical(ty, items.end, rest);
        for row in items.rev() {
            budget.work(1)?;
            // The rows just before the top layer may be the positions of an edited list.
            rest = match rest.checked_sub(1).filter(|&it| self.edited_list(ty, it).is_none()) {
                Some(before) if before == row || self.row(ty, before) == self.row(ty, row) => {
                    before
                }
                _ => self.intern_suffix(ty, row, rest),
            };
            self.set_canonical(ty, row, rest);
        }
        Ok(())
    }

    fn intern_suffix(&mut self, ty: TypeId, row: u32, rest: u32) -> u32 {
        let (own, item) = (&self.own.rows[ty], self.row(ty, row));
        let hash = hash_words(item, rest);
        let is_it = |other| self.row(ty, other) == item && self.canonical(ty, other + 1) == rest;
        let find = |rows: &Rows| rows.suffixes.find(hash, is_it);
        let frozen =
            self.base_rows(ty).and_then(find).or_else(|| self.added_suffix(ty, hash, &is_it));
        frozen.or_else(|| find(own)).unwrap_or_else(|| {
            self.own.rows[ty].suffixes.insert(hash, row);
            row
        })
    }

    fn set_canonical(&mut self, ty: TypeId, row: u32, equal: u32) {
        let rows = &mut self.own.rows[ty];
        rows.canonical[(row - rows.first) as usize] = equal;
    }
}
