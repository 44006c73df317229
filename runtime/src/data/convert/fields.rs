//! Takes a struct or an enum apart. The macro writes one `match` for each sort, which hands over a
//! variant and its fields, and that serves every purpose.

use super::{Arg, Held, Writer};
use crate::data::store::Slot;
use consfree_plan::Field;

/// A Rust type whose values stand for those of the sort `T`.
pub trait Sort<T = Self> {
    /// Hands over the value's variant, and then each of its fields in turn.
    const FIELDS: for<'a> fn(&'a Self, &mut Fields<'_, 'a>);
}

/// Takes the variant and the fields of one value.
pub struct Fields<'w, 'a>(Purpose<'w, 'a>);

enum Purpose<'w, 'a> {
    Write(Row<'w, 'a>),
    Put(FlatRow<'w>),
    Hold(&'w mut Held),
}

/// A row that is being written.
struct Row<'w, 'a> {
    writer: &'w mut Writer<'a>,
    /// Where the value goes, and after its variant the start of its row.
    slot: Slot,
    rest: std::slice::Iter<'a, Field>,
    /// Whether the fields must wait, so that the stack stays short.
    is_deep: bool,
}

/// The words that are left of a row that holds only scalars.
pub struct FlatRow<'w>(&'w mut [u32]);

impl<'w, 'a> Fields<'w, 'a> {
    /// Takes the position of the constructor.
    #[inline(always)]
    pub fn variant(&mut self, variant: u32) {
        match &mut self.0 {
            Purpose::Write(row) => row.start(variant),
            Purpose::Put(row) => row.push(&[variant]),
            Purpose::Hold(_) => {}
        }
    }

    /// Takes the next field.
    #[inline(always)]
    pub fn field<T, A: Arg<T> + ?Sized>(&mut self, value: &'a A) {
        match &mut self.0 {
            Purpose::Write(row) => row.write(value, A::write),
            Purpose::Put(row) => value.put(row),
            Purpose::Hold(held) => Arg::hold(value, held),
        }
    }

    /// Takes the next field from a method. It holds no sort.
    #[inline(always)]
    pub fn temporary<T, A: Arg<T>>(&mut self, value: A) {
        match &mut self.0 {
            Purpose::Write(row) => {
                let slot = row.next_slot();
                row.writer.temporary(&value, slot);
            }
            Purpose::Put(row) => value.put(row),
            Purpose::Hold(_) => {}
        }
    }

    /// Takes the next field, which is a list that `write` knows how to go through.
    pub(super) fn list<A>(&mut self, value: &'a A, write: fn(&'a A, &mut Writer<'a>, Slot)) {
        if let Purpose::Write(row) = &mut self.0 {
            row.write(value, write);
        }
    }

    pub(super) fn holding(held: &'w mut Held) -> Self {
        Self(Purpose::Hold(held))
    }
}

impl<'a> Writer<'a> {
    /// Writes a value of a sort.
    #[inline]
    pub fn sort<T, A: Sort<T>>(&mut self, slot: Slot, value: &'a A) {
        let row = Row { writer: self, slot, rest: [].iter(), is_deep: false };
        A::FIELDS(value, &mut Fields(Purpose::Write(row)));
    }

    /// Writes a list of values of a sort, each of whose constructors has fields and only scalars in
    /// them. All the rows are added at once.
    pub fn flat_sorts<T, A: Arg<T> + 'a>(
        &mut self,
        slot: Slot,
        items: impl ExactSizeIterator<Item = &'a A>,
    ) {
        let ty = self.draft.layout.parts(slot.ty)[0].ty;
        let stride = self.draft.layout.stride(ty);
        let (rows, words) = self.draft.add_rows(ty, items.len());
        words.chunks_exact_mut(stride).zip(items).for_each(|(row, it)| it.put(&mut FlatRow(row)));
        self.words(slot, rows);
    }
}

impl<'a> Row<'_, 'a> {
    #[inline]
    fn start(&mut self, variant: u32) {
        let (program, draft, ty) = (self.writer.program, &mut self.writer.draft, self.slot.ty);
        let consfree_ir::Type::Sort(sort) = program.ir().types[ty] else {
            unreachable!("the macro takes only a sort apart")
        };
        let constructor = program.ir().sorts[sort].constructors[variant as usize];
        if let Some(unit) = draft.layout.unit(constructor) {
            *draft.row_at(self.slot) = unit;
            return;
        }
        let row = draft.add_variant(ty, variant);
        *draft.row_at(self.slot) = row;
        (self.slot, self.rest) = (draft.row(ty, row), draft.layout.fields(constructor).iter());
        self.is_deep = self.writer.is_deep();
    }

    #[inline(always)]
    fn next_slot(&mut self) -> Slot {
        self.slot.at(*self.rest.next().expect("the macro hands over the declared fields"))
    }

    #[inline(always)]
    fn write<A: ?Sized>(&mut self, value: &'a A, write: fn(&'a A, &mut Writer<'a>, Slot)) {
        let slot = self.next_slot();
        match self.is_deep {
            true => self.writer.put_off(value, write, slot),
            false => write(value, self.writer, slot),
        }
    }
}

impl FlatRow<'_> {
    /// Writes a whole value of a sort.
    #[inline(always)]
    pub fn sort<T, A: Sort<T>>(&mut self, value: &A) {
        A::FIELDS(value, &mut Fields(Purpose::Put(FlatRow(self.0))));
    }

    #[inline(always)]
    pub(super) fn push(&mut self, words: &[u32]) {
        let (own, rest) = std::mem::take(&mut self.0).split_at_mut(words.len());
        own.copy_from_slice(words);
        self.0 = rest;
    }
}
