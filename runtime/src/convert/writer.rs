//! Writes Rust values into a store.

use super::addresses::Addresses;
use super::{Arg, Data};
use crate::store::{Slot, Store};
use crate::{Program, Query};
use consfree_ir::{self as ir, ConstructorId, Type, TypeId};
use consfree_plan::{Field, Layout};
use std::iter::repeat_n;
use std::sync::Arc;

/// An enum that the macro made from a `data` declaration.
pub trait Sort {
    /// The position of this value's constructor.
    fn variant(&self) -> u32;
    /// Hands over each field in turn.
    fn write_fields<'a>(&'a self, fields: &mut Fields<'_, 'a>);
}

/// Collects the arguments of a query.
pub struct Writer<'a> {
    program: &'a ir::Program,
    layout: &'a Layout,
    store: Store,
    /// Constructors that have their rows, but not yet their fields.
    pending: Vec<(&'a dyn Sort, ConstructorId, u32)>,
    shared: Addresses,
}

/// The fields of one row that are still to be written.
pub struct Fields<'w, 'a> {
    writer: &'w mut Writer<'a>,
    row: Slot,
    rest: std::slice::Iter<'a, Field>,
}

impl<'a> Fields<'_, 'a> {
    /// Writes the next field.
    #[inline]
    pub fn write<T, A: Arg<T>>(&mut self, value: &'a A) {
        if let Some(&field) = self.rest.next() {
            value.write(self.writer, self.row.at(field));
        }
    }
}

impl<'a> Writer<'a> {
    /// A writer with no arguments yet.
    pub fn new(program: &'a Program) -> Self {
        let (layout, program) = (program.layout(), program.ir());
        let (pending, shared) = Default::default();
        Self { program, layout, store: Store::new(layout), pending, shared }
    }

    /// Writes the next argument, whose type has the id `ty`.
    pub fn argument<T, A: Arg<T>>(mut self, ty: u32, value: &'a A) -> Self {
        let slot = self.store.add_argument(self.layout, TypeId(ty));
        value.write(&mut self, slot);
        self
    }

    /// The query of the entry at that position.
    pub fn query<T: Data + Arg<T>>(self, program: &Program, entry: usize) -> Query<T> {
        Query::typed(program, entry, self.finish())
    }

    /// Writes a constructor.
    #[inline]
    pub fn sort(&mut self, slot: Slot, value: &'a dyn Sort) {
        let row = self.reserve(slot.ty, value);
        self.words(slot, [row]);
    }

    /// Writes a constructor, unless it has been written through another pointer.
    #[inline]
    pub(super) fn shared(&mut self, slot: Slot, value: &'a Arc<impl Sort>) {
        if Arc::strong_count(value) == 1 {
            return self.sort(slot, &**value);
        }
        let address = Arc::as_ptr(value).addr();
        let mut known = *self.shared.cell(address);
        if known == 0 {
            known = self.reserve(slot.ty, &**value).wrapping_add(1);
            *self.shared.cell(address) = known;
        }
        self.words(slot, [known.wrapping_sub(1)]);
    }

    #[inline]
    pub(super) fn words<const N: usize>(&mut self, slot: Slot, words: [u32; N]) {
        self.store.words_mut(slot)[..N].copy_from_slice(&words);
    }

    #[inline]
    pub(super) fn part(&self, tuple: Slot, index: usize) -> Slot {
        tuple.at(self.layout.parts(tuple.ty)[index])
    }

    /// Writes a list whose rows are `words`.
    pub(super) fn rows(&mut self, slot: Slot, words: impl Iterator<Item = u32>) {
        let first = self.store.add_list(self.layout, slot.ty, words);
        self.words(slot, [first]);
    }

    /// Writes a list of `length` blank items, and gives their slots.
    pub(super) fn list(
        &mut self,
        slot: Slot,
        length: usize,
    ) -> impl Iterator<Item = Slot> + use<'a> {
        let (layout, ty) = (self.layout, slot.ty);
        self.rows(slot, repeat_n(0, length * layout.stride(ty)));
        let rows = self.store.words(slot)[0]..;
        rows.map(move |row| Store::row(layout, ty, row).at(layout.parts(ty)[0]))
    }

    pub(crate) fn finish(mut self) -> Store {
        while let Some((value, constructor, row)) = self.pending.pop() {
            let row = Store::row(self.layout, self.program.constructors[constructor].ty, row);
            let rest = self.layout.fields(constructor).iter();
            value.write_fields(&mut Fields { writer: &mut self, row, rest });
        }
        self.store
    }

    fn reserve(&mut self, ty: TypeId, value: &'a dyn Sort) -> u32 {
        let Type::Sort(sort) = self.program.types[ty] else {
            unreachable!("the macro gives an enum only to a sort")
        };
        let variant = value.variant();
        let constructor = self.program.sorts[sort].constructors[variant as usize];
        self.layout.unit(constructor).unwrap_or_else(|| {
            let row = self.store.add_variant(self.layout, ty, variant);
            self.pending.push((value, constructor, row));
            row
        })
    }
}
