//! Writes Rust values into a store.

use super::{Arg, Data, Held};
use crate::data::results::Returned;
use crate::data::store::{Draft, PagedMap, Slot, Store};
use crate::{Error, Program, Query};
use consfree_ir::{ConstructorId, Type, TypeId};
use consfree_plan::Field;
use std::sync::Arc;

/// Two `Arc`s are at least as far apart as their two counts are long.
const ARC_SPACING: usize = 2 * size_of::<usize>();

/// An enum that the macro made from a `data` declaration.
pub trait Sort {
    /// The position of this value's constructor.
    fn variant(&self) -> u32;
    /// Hands over each field in turn.
    fn write_fields<'a>(&'a self, fields: &mut Fields<'_, 'a>);
}

/// Collects the arguments of a query, or the inputs of a program.
pub struct Writer<'a> {
    program: &'a Program,
    draft: Draft<'a>,
    /// Constructors that have their rows, but not yet their fields.
    pending: Vec<(&'a dyn Sort, ConstructorId, u32)>,
    /// For the address of each node with several pointers, 0 or its row plus 1.
    shared: PagedMap,
}

/// Takes the fields of one constructor.
pub struct Fields<'w, 'a>(Purpose<'w, 'a>);

enum Purpose<'w, 'a> {
    Write { writer: &'w mut Writer<'a>, row: Slot, rest: std::slice::Iter<'a, Field> },
    Hold(&'w mut Held),
}

impl<'w, 'a> Fields<'w, 'a> {
    /// Takes the next field.
    #[inline]
    pub fn write<T, A: Arg<T>>(&mut self, value: &'a A) {
        match &mut self.0 {
            Purpose::Write { writer, row, rest } => {
                if let Some(&field) = rest.next() {
                    value.write(writer, row.at(field));
                }
            }
            Purpose::Hold(held) => value.hold(held),
        }
    }

    pub(super) fn holding(held: &'w mut Held) -> Self {
        Self(Purpose::Hold(held))
    }
}

impl<'a> Writer<'a> {
    /// A writer of arguments. If the program has inputs, they are loaded.
    pub fn new(program: &'a Program) -> Self {
        Self::of(program, Draft::of_arguments(program))
    }

    /// A writer of inputs.
    pub fn inputs(program: &'a Program) -> Self {
        Self::of(program, Draft::of_inputs(program))
    }

    /// Writes the next argument or input, whose type has the id `ty`.
    #[inline]
    pub fn argument<T, A: Arg<T>>(mut self, ty: u32, value: &'a A) -> Self {
        let slot = self.draft.add_root(TypeId(ty));
        value.write(&mut self, slot);
        self
    }

    /// The query of the entry at that position.
    pub fn query<T: Data + Arg<T>, O: Returned>(
        self,
        program: &Program,
        entry: usize,
    ) -> Query<T, O> {
        Query::typed(program, entry, self.into_store())
    }

    /// The program with the inputs that have been written.
    pub fn load(mut self) -> Program {
        self.write_pending();
        self.program.with_base(self.draft.into_base())
    }

    /// Writes a constructor.
    #[inline]
    pub fn sort(&mut self, slot: Slot, value: &'a dyn Sort) {
        let row = self.reserve(slot.ty, value);
        self.draft.set(slot, [row]);
    }

    /// Writes a constructor, unless it has been written through another pointer.
    #[inline]
    pub(super) fn shared(&mut self, slot: Slot, value: &'a Arc<impl Sort>) {
        if Arc::strong_count(value) == 1 {
            return self.sort(slot, &**value);
        }
        let key = (Arc::as_ptr(value).addr() / ARC_SPACING) as u64;
        let mut known = *self.shared.cell(key);
        if known == 0 {
            known = self.reserve(slot.ty, &**value).wrapping_add(1);
            *self.shared.cell(key) = known;
        }
        self.draft.set(slot, [known.wrapping_sub(1)]);
    }

    #[inline]
    pub(super) fn set(&mut self, slot: Slot, words: &[u32]) {
        self.draft.set(slot, words.iter().copied());
    }

    #[inline]
    pub(super) fn part(&self, tuple: Slot, index: usize) -> Slot {
        tuple.at(self.draft.layout.parts(tuple.ty)[index])
    }

    pub(super) fn text(&mut self, slot: Slot, text: &str) {
        let row = self.draft.add_text(slot.ty, text);
        self.draft.set(slot, [row]);
    }

    #[inline]
    pub(super) fn has_one_word_rows(&self, list: Slot) -> bool {
        self.draft.layout.stride(list.ty) == 1
    }

    /// Writes a list of which each row is one of `words`.
    pub(super) fn words(&mut self, slot: Slot, words: impl Iterator<Item = u32>) {
        let row = self.draft.add_words(slot.ty, words);
        self.draft.set(slot, [row]);
    }

    /// Writes a list of items that are made of scalars alone, and that is not narrow.
    pub(super) fn flat_list<A>(
        &mut self,
        slot: Slot,
        items: impl ExactSizeIterator<Item = A>,
        put: impl Fn(A, &mut [u32]),
    ) {
        let (stride, item) =
            (self.draft.layout.stride(slot.ty), self.draft.layout.parts(slot.ty)[0]);
        let row = self.draft.add_list(slot.ty, items.len(), |words| {
            let rows = words.chunks_exact_mut(stride);
            rows.zip(items).for_each(|(row, value)| put(value, &mut row[item.offset..]));
        });
        self.draft.set(slot, [row]);
    }

    pub(super) fn list<A>(
        &mut self,
        slot: Slot,
        items: impl ExactSizeIterator<Item = A>,
        write: impl Fn(A, &mut Self, Slot),
    ) {
        let first = self.draft.add_blank_list(slot.ty, items.len());
        self.draft.set(slot, [first]);
        for (item, row) in items.zip(first..) {
            write(item, self, self.draft.item(slot.ty, row));
        }
    }

    pub(crate) fn into_store(mut self) -> Result<Store, Error> {
        self.write_pending();
        self.draft.into_store()
    }

    fn of(program: &'a Program, draft: Draft<'a>) -> Self {
        Self { program, draft, pending: Vec::new(), shared: PagedMap::default() }
    }

    fn write_pending(&mut self) {
        while let Some((value, constructor, row)) = self.pending.pop() {
            let row = self.draft.row(self.program.ir().constructors[constructor].ty, row);
            let rest = self.draft.layout.fields(constructor).iter();
            value.write_fields(&mut Fields(Purpose::Write { writer: self, row, rest }));
        }
    }

    fn reserve(&mut self, ty: TypeId, value: &'a dyn Sort) -> u32 {
        let Type::Sort(sort) = self.program.ir().types[ty] else {
            unreachable!("the macro gives an enum only to a sort")
        };
        let variant = value.variant();
        let constructor = self.program.ir().sorts[sort].constructors[variant as usize];
        self.draft.layout.unit(constructor).unwrap_or_else(|| {
            let row = self.draft.add_variant(ty, variant);
            self.pending.push((value, constructor, row));
            row
        })
    }
}
