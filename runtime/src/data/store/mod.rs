//! The data of one query, as rows of words.
//!
//! A cons-free program adds nothing to it, so a value is only ever a reference into here. It has up
//! to two *layers*. The *base* holds the constants and the inputs, and is frozen and shared by all
//! queries. The query's *own* layer holds its arguments, in rows whose numbers go on from the
//! base's. A program without inputs has no base: each query starts with a copy of the constants.

mod draft;
mod export;
mod externs;
mod import;
mod index;
mod layer;
mod order;
mod paged_map;
mod sharing;
mod survey;
#[cfg(test)]
mod tests;

pub use draft::Slot;
pub(crate) use draft::{Draft, MOST_WORDS};
pub(crate) use export::Exporter;
pub(crate) use layer::Layer;
pub(crate) use paged_map::PagedMap;

pub(crate) use index::same;

use crate::budget::Budget;
use crate::{Error, Program};
use consfree_ir::{self as ir, Id, Type, TypeId};
use consfree_plan::{END, Field, KeyId, Layout};
use index::Indexes;
use layer::Rows;
use std::ops::Range;
use std::sync::Arc;

/// The data of a query, and the indexes that one run has made of its own layer.
///
/// A clone shares the data and has no indexes. Each run takes one, so all are charged alike.
pub(crate) struct Store {
    layers: Arc<Layers>,
    indexes: Indexes,
}

/// The constants and the inputs of a program.
pub(crate) struct Base {
    layer: Layer,
    /// The number of words in all.
    size: usize,
    indexes: Indexes,
}

#[derive(Default)]
struct Layers {
    base: Option<Arc<Base>>,
    own: Layer,
}

/// The words of all rows of one type.
#[derive(Clone, Copy)]
pub struct Arena<'a, W> {
    base: &'a [W],
    own: &'a [W],
}

impl<'a, W: Copy + Into<u32>> Arena<'a, W> {
    /// The word at `index`.
    #[inline(always)]
    pub fn get(self, index: usize) -> u32 {
        match self.base.get(index) {
            Some(&word) => word.into(),
            None => self.own[index - self.base.len()].into(),
        }
    }

    /// The words from `index` to the end of its layer, and so all those of a list that starts there.
    #[inline]
    pub(crate) fn onwards(self, index: usize) -> &'a [W] {
        match index.checked_sub(self.base.len()) {
            Some(index) => &self.own[index..],
            None => &self.base[index..],
        }
    }

    /// A word of a row, where each has `STRIDE`. The reads of one row share their checks.
    #[inline(always)]
    pub fn word<const STRIDE: usize>(self, row: u32, column: usize) -> u32 {
        let start = row as usize * STRIDE;
        match self.base.get(start..start + STRIDE) {
            Some(words) => words[column].into(),
            None => {
                self.own[start - self.base.len()..start + STRIDE - self.base.len()][column].into()
            }
        }
    }

    /// The same arena, if the program has no inputs.
    #[inline(always)]
    pub fn only(self) -> Self {
        debug_assert!(self.base.is_empty());
        Self { base: &[], own: self.own }
    }
}

impl Store {
    /// The arena of a type that is not narrow.
    #[inline(always)]
    pub fn rows_of(&self, ty: TypeId) -> Arena<'_, u32> {
        let base = self.layers.base_rows(ty).map_or(&[][..], |rows| &rows.wide);
        Arena { base, own: &self.layers.own.rows[ty].wide }
    }

    #[inline(always)]
    pub fn narrow_rows_of(&self, ty: TypeId) -> Arena<'_, u16> {
        let base = self.layers.base_rows(ty).map_or(&[][..], |rows| &rows.narrow);
        Arena { base, own: &self.layers.own.rows[ty].narrow }
    }

    /// One word of a row, as its arena holds it.
    #[inline]
    pub fn word(&self, layout: &Layout, ty: TypeId, row: u32, column: usize) -> u32 {
        match layout.is_narrow(ty) {
            true => self.narrow_rows_of(ty).get(row as usize),
            false => self.rows_of(ty).get(row as usize * layout.stride(ty) + column),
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
        self.layers.base.as_ref().map_or(&[], |base| &base.layer.roots)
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
        list..self.layers.rows_around(ty, list).end_of(list)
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
        let (rows, indexes) = match &layers.base {
            Some(base) if items.start < base.layer.rows[ty].next => {
                (&base.layer.rows[ty], &base.indexes)
            }
            _ => (&layers.own.rows[ty], &self.indexes),
        };
        let index = match indexes.get(shape) {
            Some(index) => index,
            None => indexes.make(layers, rows, layout, shape, budget)?,
        };
        // The index has the items of every list of this type.
        let mut found = index.rows_with(key);
        if found.first().is_some_and(|&first| first < items.start) {
            found = &found[found.partition_point(|&row| row < items.start)..];
        }
        if found.last().is_some_and(|&last| last >= items.end) {
            found = &found[..found.partition_point(|&row| row < items.end)];
        }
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

impl Base {
    /// Stands for inputs that could not be held. Each query of them is refused.
    pub fn too_large(program: &Program) -> Arc<Self> {
        let (layer, size) = (program.constants().clone(), MOST_WORDS + 1);
        Arc::new(Self { layer, size, indexes: Indexes::default() })
    }
}

impl Layers {
    #[inline]
    fn base_rows(&self, ty: TypeId) -> Option<&Rows> {
        self.base.as_ref()?.layer.rows.get(ty.index())
    }

    /// The rows of `ty` in the layer that has `row`.
    #[inline]
    fn rows_around(&self, ty: TypeId, row: u32) -> &Rows {
        self.base_rows(ty).filter(|rows| row < rows.next).unwrap_or(&self.own.rows[ty])
    }

    #[inline]
    fn row(&self, ty: TypeId, row: u32) -> &[u32] {
        self.rows_around(ty, row).get(row)
    }

    #[inline]
    fn canonical(&self, ty: TypeId, row: u32) -> u32 {
        let rows = self.rows_around(ty, row);
        rows.canonical.get((row - rows.first) as usize).copied().unwrap_or(row)
    }

    fn size(&self) -> usize {
        self.own.size() + self.base.as_deref().map_or(0, |base| base.size)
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
