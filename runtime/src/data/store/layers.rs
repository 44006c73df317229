//! Finds a row among the layers of a store.

use super::edits::{EditedList, Edits};
use super::index::{By, Indexes, Keys};
use super::layer::Rows;
use super::{Layer, MOST_WORDS};
use crate::Program;
use crate::budget::Budget;
use crate::limits::Limits;
use consfree_ir::{Id, InputId, TypeId};
use consfree_plan::Field;
use std::ops::Range;
use std::sync::Arc;

/// One state of the inputs of a program.
#[derive(Clone)]
pub(crate) struct Inputs {
    pub(super) base: Arc<Base>,
    pub(super) edits: Option<Arc<Edits>>,
}

/// The constants and the inputs of a program, as they were loaded or last merged.
pub(crate) struct Base {
    pub(super) layer: Layer,
    /// The number of words in all.
    pub(super) size: usize,
    /// The memory of the layer and its indexes.
    pub(super) bytes: usize,
    pub(super) indexes: Indexes,
}

#[derive(Default)]
pub(super) struct Layers {
    pub base: Option<Arc<Base>>,
    pub edits: Option<Arc<Edits>>,
    pub own: Layer,
}

impl Inputs {
    /// The inputs, under an empty layer for the arguments of a query.
    pub(super) fn layers(&self) -> Layers {
        let own = self.base.layer.above(|ty| self.edits.as_ref().map(|edits| edits.next(ty)));
        Layers { base: Some(Arc::clone(&self.base)), edits: self.edits.clone(), own }
    }

    /// Tells this state from every other that is alive.
    pub fn identity(&self) -> usize {
        self.edits.as_ref().map_or(Arc::as_ptr(&self.base).addr(), |it| Arc::as_ptr(it).addr())
    }
}

impl From<Arc<Base>> for Inputs {
    fn from(base: Arc<Base>) -> Self {
        Self { base, edits: None }
    }
}

impl Base {
    /// Stands for inputs that could not be held. Each query of them is refused.
    pub fn too_large(program: &Program) -> Arc<Self> {
        let (layer, size) = (program.constants().clone(), MOST_WORDS + 1);
        Arc::new(Self { layer, size, bytes: 0, indexes: Indexes::default() })
    }
}

impl Layers {
    #[inline]
    pub fn base_rows(&self, ty: TypeId) -> Option<&Rows> {
        self.base.as_ref()?.layer.rows.get(ty.index())
    }

    /// The rows of `ty` in the layer or the chunk that has `row`.
    #[inline]
    pub fn rows_around(&self, ty: TypeId, row: u32) -> &Rows {
        self.frozen_around(ty, row).map_or_else(|| &self.own.rows[ty], |(rows, _)| rows)
    }

    /// As [`rows_around`](Self::rows_around), with their indexes, unless they are the top layer's.
    #[inline(always)]
    pub fn frozen_around(&self, ty: TypeId, row: u32) -> Option<(&Rows, &Indexes)> {
        let base = self.base.as_ref()?;
        let rows = &base.layer.rows[ty];
        if row < rows.next {
            return Some((rows, &base.indexes));
        }
        let chunk = (row < self.own.rows[ty].first).then(|| self.chunk(ty, row))?;
        Some((&chunk.rows, &chunk.indexes))
    }

    /// The rows of `ty` in each layer and each chunk.
    pub fn all_rows(&self, ty: TypeId) -> impl Iterator<Item = &Rows> {
        let chunks = self.chunks(ty).map(|chunk| &chunk.rows);
        self.base_rows(ty).into_iter().chain(chunks).chain([&self.own.rows[ty]])
    }

    #[inline]
    pub fn row(&self, ty: TypeId, row: u32) -> &[u32] {
        self.rows_around(ty, row).get(row)
    }

    #[inline]
    pub fn canonical(&self, ty: TypeId, row: u32) -> u32 {
        let rows = self.rows_around(ty, row);
        rows.canonical.get((row - rows.first) as usize).copied().unwrap_or(row)
    }

    /// The rows that hold the items of `list`.
    #[inline]
    pub fn items(&self, ty: TypeId, list: u32) -> Range<u32> {
        match self.edited_list(ty, list) {
            Some(edited) => list..edited.positions.end,
            None => list..self.rows_around(ty, list).end_of(list),
        }
    }

    /// The edited list among whose positions `row` is.
    #[inline]
    pub fn edited_list(&self, ty: TypeId, row: u32) -> Option<&EditedList> {
        self.edits.as_ref().filter(|_| row < self.own.rows[ty].first)?.list_around(ty, row)
    }

    /// The words of `rows`, side by side.
    pub fn words_of(&self, ty: TypeId, rows: impl Iterator<Item = u32>) -> Vec<u32> {
        let mut words = Vec::with_capacity(rows.size_hint().0 * self.own.rows[ty].stride);
        rows.for_each(|row| self.row(ty, row).iter().for_each(|&word| words.push(word)));
        words
    }

    /// Those of the `items` of an input that have `key`. An index that is missing is made.
    #[inline]
    pub fn frozen_matches(
        &self,
        program: &Program,
        ty: TypeId,
        by: By,
        items: &Range<u32>,
        key: &[u32],
    ) -> &[u32] {
        let (rows, indexes) = self.frozen_around(ty, items.start).expect("an input is frozen");
        let cell = indexes.cell(program.layout(), ty, by);
        let make =
            || Keys::new(self, rows, program, ty, by, &Budget::start(&Limits::default())).index();
        cell.get_or_init(make).rows_with(key, items)
    }

    /// The words of all inputs.
    #[inline(always)]
    pub fn inputs(&self) -> &[u32] {
        match (&self.edits, &self.base) {
            (Some(edits), _) => &edits.inputs,
            (None, Some(base)) => &base.layer.roots,
            (None, None) => &[],
        }
    }

    /// Where an input is among the words of all.
    pub fn input_field(&self, input: InputId) -> Field {
        self.base.as_ref().expect("the inputs are loaded").layer.root_fields[input.index()]
    }

    pub fn size(&self) -> usize {
        let edits = self.edits.as_deref().map_or(0, Edits::size);
        self.own.size() + self.base.as_deref().map_or(0, |base| base.size) + edits
    }
}
