//! The data of one query, as rows of words.
//!
//! A cons-free program adds nothing to it, so a value is only ever a reference into here. It has up
//! to two *layers*. The *base* holds the constants and the inputs, and is frozen and shared by all
//! queries. The query's *own* layer holds its arguments, in rows whose numbers go on from the
//! base's. The rows of any [`edits`] to the inputs lie between the two. A program without inputs has
//! no base: each query starts with a copy of the constants.

mod arena;
mod copy;
mod draft;
mod edits;
mod export;
mod externs;
mod import;
mod index;
mod layer;
mod layers;
mod order;
mod paged_map;
mod sharing;
mod survey;
#[cfg(test)]
mod tests;

pub use arena::Arena;
pub(crate) use copy::Gathered;
pub use draft::Slot;
pub(crate) use draft::{Draft, MOST_WORDS};
pub use edits::Change;
pub(crate) use edits::Changes;
pub(crate) use export::Exporter;
pub(crate) use layer::Layer;
pub(crate) use layers::{Base, Inputs};
pub(crate) use paged_map::PagedMap;

pub(crate) use index::same;

use crate::budget::Budget;
use crate::{Error, Program};
use consfree_ir::{self as ir, Id, Type, TypeId};
use consfree_plan::{END, Field, KeyId, Layout};
use copy::Copier;
use index::{By, Indexes, Keys};
use layers::Layers;
use std::ops::Range;
use std::sync::Arc;

/// The data of a query, and the indexes that one run has made of its own layer.
///
/// A clone shares the data and has no indexes. Each run takes one, so all are charged alike.
pub(crate) struct Store {
    layers: Arc<Layers>,
    indexes: Indexes,
}

impl Store {
    /// One word of a row, as its arena holds it.
    #[inline]
    pub fn word(&self, layout: &Layout, ty: TypeId, row: u32, column: usize) -> u32 {
        match layout.is_narrow(ty) {
            true => self.narrow_rows_of(ty).word::<1>(row, 0),
            false => self.layers.row(ty, row)[column],
        }
    }

    /// The words of a row. One that ends a list starts with [`END`], even if the list is narrow.
    #[inline]
    pub fn row(&self, ty: TypeId, row: u32) -> &[u32] {
        self.layers.row(ty, row)
    }

    /// The row that stands for all that equal `row`, which is of a compared type.
    #[inline]
    pub fn canonical(&self, ty: TypeId, row: u32) -> u32 {
        self.layers.canonical(ty, row)
    }

    /// The words of all arguments.
    pub fn arguments(&self) -> &[u32] {
        &self.layers.own.roots
    }

    /// The words of all inputs.
    #[inline(always)]
    pub fn inputs(&self) -> &[u32] {
        self.layers.inputs()
    }

    /// The number of rows of `ty`.
    pub fn rows(&self, ty: TypeId) -> usize {
        self.layers.own.rows[ty].next as usize
    }

    /// The number of words in all.
    pub fn size(&self) -> usize {
        self.layers.size()
    }

    /// The number of words in the query's own layer.
    pub fn own_size(&self) -> usize {
        self.layers.own.size()
    }

    /// The memory of the query's own layer.
    pub fn bytes(&self) -> usize {
        self.layers.own.bytes()
    }

    /// The rows that hold the items of `list`.
    #[inline]
    pub fn items(&self, ty: TypeId, list: u32) -> Range<u32> {
        self.layers.items(ty, list)
    }

    /// The first of some `items` of one list that has `word` in `column`.
    #[inline]
    pub fn first_with(
        &self,
        ty: TypeId,
        items: &Range<u32>,
        column: usize,
        word: u32,
    ) -> Option<u32> {
        let rows = self.layers.rows_around(ty, items.start);
        let position = match rows.is_narrow {
            true => rows.narrow[rows.words(items)].iter().position(|&it| u32::from(it) == word),
            false => {
                let words = rows.wide[rows.words(items)].iter();
                words.skip(column).step_by(rows.stride).position(|&it| it == word)
            }
        };
        Some(items.start + position? as u32)
    }

    /// How many items of `list` come before the one that a draw has found at `row`.
    pub fn position(&self, ty: TypeId, list: u32, row: u32) -> u32 {
        match self.layers.edited_list(ty, list) {
            Some(edited) if row < list => edited.position(&self.layers, row),
            _ => row - list,
        }
    }

    /// The rows of the items of `list` that have `key`, if it is an input that has been edited in
    /// place. They are not among [its own](Self::items), and the row after one means nothing.
    #[inline]
    pub fn edited_matches(
        &self,
        program: &Program,
        shape: KeyId,
        list: u32,
        key: &[u32],
    ) -> Option<&[u32]> {
        self.layers.edits.as_ref()?;
        let layout = program.layout();
        let edited = self.layers.edited_list(layout.keys[shape].list, list)?;
        (list == edited.positions.start && shape.index() < layout.usual_keys)
            .then(|| edited.matches(&self.layers, program, By::Key(shape), key))
    }

    /// Those of some `items` of one list that have `key`, in order.
    #[inline]
    pub fn matches(
        &self,
        layout: &Layout,
        shape: KeyId,
        items: Range<u32>,
        key: &[u32],
        budget: &Budget,
    ) -> Result<&[u32], Error> {
        let (layers, ty) = (&*self.layers, layout.keys[shape].list);
        let (rows, indexes) =
            layers.frozen_around(ty, items.start).unwrap_or((&layers.own.rows[ty], &self.indexes));
        let index = match indexes.get(shape) {
            Some(index) => index,
            None => {
                indexes.make(&Keys::of_shape(layers, rows, layout, shape, budget), layout, shape)?
            }
        };
        let found = index.rows_with(key, &items);
        if found.len() > 1 {
            rows.warm(found);
        }
        Ok(found)
    }
}

impl Clone for Store {
    fn clone(&self) -> Self {
        Self { layers: Arc::clone(&self.layers), indexes: Indexes::default() }
    }
}

/// What a row holds: the fields of its constructor, or its item, or nothing at a list's end.
pub(crate) fn fields_of<'l>(
    program: &ir::Program,
    layout: &'l Layout,
    ty: TypeId,
    row: &[u32],
) -> &'l [Field] {
    match (&program.types[ty], row[0]) {
        (&Type::Sort(sort), tag) => layout.fields(program.sorts[sort].constructors[tag as usize]),
        (_, END) => &[],
        _ => layout.parts(ty),
    }
}
