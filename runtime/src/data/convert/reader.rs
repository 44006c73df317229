//! Reads Rust values out of a store.

use crate::budget::{Budget, Charge, Counted};
use crate::data::results::{Source, Values};
use crate::data::store::{PagedMap, Store, fields_of};
use crate::{Error, Program};
use consfree_ir::{Id, Type, TypeId};
use consfree_plan::{END, Field};
use std::any::Any;
use std::cell::RefCell;
use std::sync::Arc;

/// A Rust type that a result, or a part of one, comes back as.
pub trait Data: Sized {
    /// The number of its words, if it is made of scalars alone.
    const FLAT_WIDTH: Option<usize> = None;

    /// The Rust value of `value`, which has the matching type. Once the run has hit a limit, lists
    /// come out short, and the caller must throw the value away.
    fn read(reader: &Reader<'_>, value: Encoded<'_>) -> Self;
}

/// The value at the start of some words.
#[derive(Clone, Copy)]
pub struct Encoded<'a> {
    ty: TypeId,
    pub(super) words: &'a [u32],
}

impl<'a> Encoded<'a> {
    #[inline]
    pub(crate) fn new(ty: TypeId, words: &'a [u32]) -> Self {
        Self { ty, words }
    }

    /// The part of a flat tuple at `offset`. Nothing that is flat looks at its type.
    #[inline]
    pub(super) fn flat_part(self, offset: usize) -> Self {
        Self { words: &self.words[offset..], ..self }
    }

    #[inline]
    fn of(field: Field, words: &'a [u32]) -> Self {
        Self { ty: field.ty, words: &words[field.offset..] }
    }
}

/// An `Arc` of some sort. To ask for `Send` here would have rustc prove it round every cycle of sorts.
type Node = Box<dyn Any>;

/// Makes the `Arc` for a row of one recursive sort.
pub type Builder = fn(&Reader<'_>, Encoded<'_>) -> Node;

/// The [`Builder`] for `T`.
pub fn build<T: Data + Any>(reader: &Reader<'_>, value: Encoded<'_>) -> Node {
    reader.charge.borrow_mut().add(size_of::<T>() + 3 * size_of::<usize>());
    Box::new(Arc::new(T::read(reader, value)))
}

/// The mark of a row that is done and has no node.
const NO_NODE: u32 = u32::MAX;

/// A store, with an `Arc` ready for each row of a recursive sort that the values hold.
pub struct Reader<'a> {
    program: &'a Program,
    store: &'a Store,
    /// Children come first.
    nodes: Counted<'a, Node>,
    /// For each row that is done, the position of its node plus 1, or [`NO_NODE`].
    done: RefCell<PagedMap>,
    /// The memory of what has been read.
    charge: RefCell<Charge<'a>>,
}

impl<'a> Reader<'a> {
    pub(crate) fn read_all<T: Data>(
        values: Values<'a>,
        budget: &'a Budget,
    ) -> Result<Vec<T>, Error> {
        let Values { source: Source { program, store, ty }, words, count } = values;
        let (nodes, charge) = (Counted::new(budget), RefCell::new(Charge::new(budget, 0)));
        let mut reader = Self { program, store, nodes, done: RefCell::default(), charge };
        let width = T::FLAT_WIDTH.unwrap_or_else(|| program.layout().width(ty));
        if T::FLAT_WIDTH.is_none() && program.builders().iter().any(Option::is_some) {
            reader.build_nodes(ty, words)?;
        }
        let values =
            reader.collect(count, |at| T::read(&reader, Encoded::new(ty, &words[at * width..])));
        // On an error the values are dropped here, while the reader still holds their nodes.
        budget.verdict().map(|()| values)
    }

    /// The position of the constructor of `value`.
    pub fn variant(&self, value: Encoded<'_>) -> u32 {
        self.store.row(value.ty, value.words[0])[0]
    }

    /// A field of a constructor, or a part of a tuple.
    pub fn field<T: Data>(&self, value: Encoded<'_>, index: usize) -> T {
        T::read(self, self.field_of(value, index))
    }

    fn field_of<'v>(&'v self, value: Encoded<'v>, index: usize) -> Encoded<'v> {
        let layout = self.program.layout();
        if layout.stride(value.ty) == 0 {
            return Encoded::of(layout.parts(value.ty)[index], value.words);
        }
        let row = self.store.row(value.ty, value.words[0]);
        Encoded::of(fields_of(self.program.ir(), layout, value.ty, row)[index], row)
    }

    /// Charges `bytes`, unless the budget refuses them.
    fn affords(&self, bytes: usize) -> bool {
        let budget = self.nodes.budget();
        let affords = budget.affords(bytes) || budget.demand(bytes).is_ok();
        self.charge.borrow_mut().add(if affords { bytes } else { 0 });
        affords
    }

    /// The values at `count` positions, or fewer if a limit is hit.
    #[inline]
    fn collect<T>(&self, count: usize, read: impl Fn(usize) -> T) -> Vec<T> {
        const STRETCH: usize = 256;
        let count = if self.affords(count.saturating_mul(size_of::<T>())) { count } else { 0 };
        let mut values = Vec::with_capacity(count);
        while let more @ 1.. = STRETCH.min(count - values.len())
            && self.nodes.budget().goes_on_after(more)
        {
            values.extend((values.len()..values.len() + more).map(&read));
        }
        values
    }

    /// Builds children first, so that no builder has to wait for another.
    fn build_nodes(&mut self, ty: TypeId, words: &[u32]) -> Result<(), Error> {
        let (layout, budget) = (self.program.layout(), self.nodes.budget());
        let (mut wanted, mut done_charge) = (Counted::new(budget), Charge::new(budget, 0));
        for value in words.chunks_exact(layout.width(ty).max(1)) {
            budget.work(1)?;
            layout
                .references(ty)
                .iter()
                .for_each(|it| self.want(it.ty, value[it.offset], &mut wanted));
            while let Some(&(ty, row)) = wanted.last() {
                done_charge.set(self.done.get_mut().bytes());
                budget.work(1)?;
                let (waiting, words) = (wanted.len(), self.store.row(ty, row));
                if words[0] != END {
                    for reference in layout.row_references(ty, words[0]) {
                        self.want(reference.ty, words[reference.offset], &mut wanted);
                    }
                    if layout.is_list(ty) {
                        self.want(ty, row + 1, &mut wanted);
                    }
                }
                if wanted.len() == waiting {
                    wanted.pop();
                    self.build_node(ty, row);
                }
            }
        }
        self.charge.get_mut().add(self.done.get_mut().bytes());
        drop(done_charge);
        budget.verdict()
    }

    fn want(&mut self, ty: TypeId, row: u32, wanted: &mut Counted<'_, (TypeId, u32)>) {
        let layout = self.program.layout();
        let is_flat = layout.is_list(ty) && layout.row_references(ty, 0).is_empty();
        if !is_flat && *self.done.get_mut().of_row(ty, row) == 0 {
            wanted.push((ty, row));
        }
    }

    fn build_node(&mut self, ty: TypeId, row: u32) {
        if *self.done.get_mut().of_row(ty, row) != 0 {
            return;
        }
        let mut mark = NO_NODE;
        if let Type::Sort(sort) = self.program.ir().types[ty]
            && let Some(build) = self.program.builders()[sort.index()]
        {
            self.nodes.push(build(self, Encoded::new(ty, &[row])));
            mark = self.nodes.len() as u32;
        }
        *self.done.get_mut().of_row(ty, row) = mark;
    }
}

impl Drop for Reader<'_> {
    /// Parents go first, so that the drop of one stops at its children.
    fn drop(&mut self) {
        while self.nodes.pop().is_some() {}
    }
}

impl Data for String {
    fn read(reader: &Reader<'_>, value: Encoded<'_>) -> Self {
        let (rows, budget) = (reader.store.items(value.ty, value.words[0]), reader.nodes.budget());
        if !reader.affords(rows.len()) {
            return Self::new();
        }
        let (mut text, arena) = (Self::with_capacity(rows.len()), reader.store.rows_of(value.ty));
        for row in rows.clone().take_while(|_| budget.goes_on_after(1)) {
            text.push(char::read(reader, Encoded::new(value.ty, &[arena.get(row as usize)])));
        }
        reader.charge.borrow_mut().add(text.capacity() - rows.len());
        text
    }
}

impl<T: Data> Data for Vec<T> {
    fn read(reader: &Reader<'_>, value: Encoded<'_>) -> Self {
        let (ty, store) = (value.ty, reader.store);
        let (rows, item) = (store.items(ty, value.words[0]), reader.program.layout().parts(ty)[0]);
        let read = |at| T::read(reader, Encoded::of(item, store.row(ty, rows.start + at as u32)));
        reader.collect(rows.len(), read)
    }
}

impl<T: Any> Data for Arc<T> {
    fn read(reader: &Reader<'_>, value: Encoded<'_>) -> Self {
        let mark = *reader.done.borrow_mut().of_row(value.ty, value.words[0]);
        let node = reader.nodes[mark as usize - 1].downcast_ref().cloned();
        node.expect("a recursive sort has a builder, and children are built first")
    }
}
