//! Copies values from one store to another of the same program.

use super::{Draft, Layers, PagedMap, Store};
use crate::{Error, Program};
use consfree_ir::{IdVec, Type, TypeId};
use consfree_plan::{Field, Sharing};
use std::ops::Range;

/// A longer list is not read again for each mention.
const LONGEST_NAME: u32 = 256;

/// The arguments of many queries, side by side in one store.
pub(crate) struct Gathered {
    layers: Layers,
    common: IdVec<TypeId, u32>,
}

impl Gathered {
    pub fn new(program: &Program) -> Self {
        let draft = Draft::of_arguments(program);
        Self { common: draft.rows_so_far(), layers: draft.layers }
    }

    /// Adds the arguments of `store`, which has the same inputs.
    pub fn add(&mut self, program: &Program, store: &Store) {
        let mut draft =
            Draft { layout: program.layout(), layers: std::mem::take(&mut self.layers) };
        let mut copier = Copier::new(program, &store.layers, &self.common);
        for &Field { ty, offset } in &store.layers.own.root_fields {
            copier.add_value(&mut draft, ty, &store.arguments()[offset..]);
        }
        self.layers = draft.layers;
    }

    pub fn into_store(self, program: &Program) -> Result<Store, Error> {
        Draft { layout: program.layout(), layers: self.layers }.into_store()
    }
}

/// Keeps shared parts shared, and does not recurse.
pub(super) struct Copier<'a> {
    program: &'a Program,
    source: &'a Layers,
    /// How many rows of each type the two stores have in common.
    common: &'a IdVec<TypeId, u32>,
    /// For each row that has been copied, its copy plus 1.
    copies: PagedMap,
    /// Copies that still name rows of the source.
    pending: Vec<(TypeId, Range<u32>)>,
}

impl<'a> Copier<'a> {
    pub(super) fn new(
        program: &'a Program,
        source: &'a Layers,
        common: &'a IdVec<TypeId, u32>,
    ) -> Self {
        Self { program, source, common, copies: PagedMap::default(), pending: Vec::new() }
    }

    /// Adds the value at the start of `words` as a root.
    pub(super) fn add_value(&mut self, draft: &mut Draft<'_>, ty: TypeId, words: &[u32]) {
        let (slot, layout) = (draft.add_root(ty), self.program.layout());
        draft.set(slot, words[..layout.width(ty)].iter().copied());
        for &field in layout.references(ty) {
            let copy = self.row(draft, field.ty, words[field.offset]);
            draft.set(slot.at(field), [copy]);
        }
        self.finish(draft);
    }

    /// Adds the list of the items at `rows` as a root.
    pub(super) fn add_list(&mut self, draft: &mut Draft<'_>, ty: TypeId, rows: Vec<u32>) {
        let words = self.source.words_of(ty, rows.into_iter());
        let (slot, list) = (draft.add_root(ty), self.list(draft, ty, &words));
        draft.set(slot, [list]);
        drop(words);
        self.finish(draft);
    }

    fn finish(&mut self, draft: &mut Draft<'_>) {
        let layout = self.program.layout();
        while let Some((ty, rows)) = self.pending.pop() {
            for row in rows {
                let start = draft.layers.own.rows[ty].offset(row);
                for field in layout.row_references(ty, draft.layers.own.rows[ty].wide[start]) {
                    let original = draft.layers.own.rows[ty].wide[start + field.offset];
                    let copy = self.row(draft, field.ty, original);
                    draft.layers.own.rows[ty].wide[start + field.offset] = copy;
                }
            }
        }
    }

    /// The copy of the list, constructor or extern value at `row`.
    #[inline]
    fn row(&mut self, draft: &mut Draft<'_>, ty: TypeId, row: u32) -> u32 {
        if row < self.common[ty] {
            return row;
        }
        let (rows, layout) = (self.source.rows_around(ty, row), self.program.layout());
        // The draft finds a short name by its hash. To note the copy of each would take more memory
        // than the names do.
        let is_name = layout.is_list(ty)
            && layout.sharing(ty) != Sharing::None
            && layout.row_references(ty, 0).is_empty()
            && rows.end_of(row) - row <= LONGEST_NAME;
        if !is_name && let Some(copy) = self.copies.of_row(ty, row).checked_sub(1) {
            return copy;
        }
        let copy = match self.program.ir().types[ty] {
            Type::Extern(_) => rows.extern_value(row).0.intern(draft, ty),
            Type::List(_) if rows.is_narrow => {
                let items = &rows.narrow[rows.words(&(row..rows.end_of(row)))];
                draft.add_words(ty, items.iter().map(|&word| word.into()))
            }
            Type::List(_) => self.list(draft, ty, &rows.wide[rows.words(&(row..rows.end_of(row)))]),
            _ => {
                let (copy, words) = draft.add_rows(ty, 1);
                words.copy_from_slice(rows.get(row));
                self.pending.push((ty, copy.clone()));
                copy.start
            }
        };
        if !is_name {
            *self.copies.of_row(ty, row) = copy.wrapping_add(1);
        }
        copy
    }

    fn list(&mut self, draft: &mut Draft<'_>, ty: TypeId, words: &[u32]) -> u32 {
        let (layout, first) = (self.program.layout(), draft.add_list_of(ty, words));
        if !layout.row_references(ty, 0).is_empty() {
            self.pending.push((ty, first..first + (words.len() / layout.stride(ty)) as u32));
        }
        first
    }
}
