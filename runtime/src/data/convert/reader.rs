//! Reads Rust values out of a store.

use super::Data;
use super::nodes::Nodes;
use crate::budget::{Budget, Charge};
use crate::data::results::{Source, Values};
use crate::data::store::{Store, fields_of};
use crate::{Error, Program};
use consfree_ir::TypeId;
use consfree_plan::Field;
use std::cell::RefCell;
use std::ops::RangeInclusive;

/// The value at the start of some words.
#[derive(Clone, Copy)]
pub struct Encoded<'a> {
    pub(super) ty: TypeId,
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

/// A store whose values are being made into Rust's.
pub struct Reader<'a> {
    pub(super) program: &'a Program,
    pub(super) store: &'a Store,
    pub(super) budget: &'a Budget,
    pub(super) nodes: RefCell<Nodes<'a>>,
    /// The memory of what has been read.
    pub(super) charge: RefCell<Charge<'a>>,
}

impl<'a> Reader<'a> {
    pub(crate) fn read_all<T, A: Data<T>>(
        values: Values<'a>,
        budget: &'a Budget,
    ) -> Result<Vec<A>, Error> {
        let Values { source: Source { program, store, ty }, words, count } = values;
        let (nodes, charge) = (Nodes::new(budget).into(), Charge::new(budget, 0).into());
        let reader = Self { program, store, budget, nodes, charge };
        let width = A::FLAT_WIDTH.unwrap_or_else(|| program.layout().width(ty));
        if A::FLAT_WIDTH.is_none() && program.builders().iter().any(Option::is_some) {
            reader.build_nodes(ty, words)?;
        }
        let values = reader.collect::<T, A>(count, |at| Encoded::new(ty, &words[at * width..]));
        // On an error the values are dropped here, while the reader still holds their nodes.
        budget.verdict().map(|()| values)
    }

    /// The position of the constructor of `value`.
    pub fn variant(&self, value: Encoded<'_>) -> u32 {
        self.store.row(value.ty, value.words[0])[0]
    }

    /// A field of a constructor, or a part of a tuple.
    pub fn field<T, A: Data<T>>(&self, value: Encoded<'_>, index: usize) -> A {
        A::read(self, self.field_of(value, index))
    }

    pub(super) fn items<T, A: Data<T>>(&self, list: Encoded<'_>) -> Vec<A> {
        let (ty, store) = (list.ty, self.store);
        let (rows, item) = (store.items(ty, list.words[0]), self.program.layout().parts(ty)[0]);
        self.collect(rows.len(), |at| Encoded::of(item, store.row(ty, rows.start + at as u32)))
    }

    pub(super) fn text(&self, list: Encoded<'_>) -> String {
        let rows = self.store.items(list.ty, list.words[0]);
        if !self.affords(rows.len()) {
            return String::new();
        }
        let (mut text, arena) = (String::with_capacity(rows.len()), self.store.rows_of(list.ty));
        for row in rows.clone().take_while(|_| self.budget.goes_on_after(1)) {
            text.push(char::read(self, Encoded::new(list.ty, &[arena.word::<1>(row, 0)])));
        }
        self.charge.borrow_mut().add(text.capacity() - rows.len());
        text
    }

    /// Ends the run unless `list` has a length that the Rust type `A` can hold.
    pub(super) fn demand_length<A>(&self, list: Encoded<'_>, allowed: RangeInclusive<usize>) {
        let length = self.store.items(list.ty, list.words[0]).len();
        if !allowed.contains(&length) {
            self.budget.halt(Error::Length { length, rust_type: std::any::type_name::<A>() });
        }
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
        let affords = self.budget.affords(bytes) || self.budget.demand(bytes).is_ok();
        self.charge.borrow_mut().add(if affords { bytes } else { 0 });
        affords
    }

    /// The values at `count` positions, or fewer if a limit is hit.
    #[inline]
    fn collect<'v, T, A: Data<T>>(
        &self,
        count: usize,
        at: impl Fn(usize) -> Encoded<'v>,
    ) -> Vec<A> {
        // One value that is not flat may be large.
        let stretch = if A::FLAT_WIDTH.is_some() { 256 } else { 1 };
        let count = if self.affords(count.saturating_mul(size_of::<A>())) { count } else { 0 };
        let mut values = Vec::with_capacity(count);
        while let more @ 1.. = stretch.min(count - values.len())
            && self.budget.goes_on_after(more)
        {
            values.extend((values.len()..values.len() + more).map(|it| A::read(self, at(it))));
        }
        values
    }
}
