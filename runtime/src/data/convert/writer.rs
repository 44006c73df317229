//! Writes Rust values into a store.

use super::{Arg, Data};
use crate::data::results::Returned;
use crate::data::store::{Draft, PagedMap, Slot, Store};
use crate::room::stack_position;
use crate::{Error, Program, Query};
use consfree_ir::{Id, TypeId};

/// Two values that may be shared are at least this far apart: each has a count, or holds a pointer.
const POINTER_SPACING: usize = size_of::<usize>();

/// Values are written by plain recursion until that has used this many bytes of the stack.
const MOST_STACK: usize = 16 << 10;

/// Writes a field that was met too deep in the stack.
type PutOff<'a> = Box<dyn FnOnce(&mut Writer<'a>) + 'a>;

/// Collects the arguments of a query, or the inputs of a program.
pub struct Writer<'a> {
    pub(super) program: &'a Program,
    pub(super) draft: Draft<'a>,
    put_off: Vec<PutOff<'a>>,
    /// Where the stack stood when the current recursion began.
    stack_start: usize,
    /// For each type, and for the address of each value with several pointers, 0 until it is
    /// written. Then it is 1 more than the row of a node, or than the position of any other value in
    /// `shared_words`.
    shared: Vec<PagedMap>,
    shared_words: Vec<u32>,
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
        self.whole(value, slot);
        self
    }

    /// The query of the entry at that position. Its results are of the program's type `R`, and its
    /// outputs of `P`.
    pub fn query<R, T: Data<R> + Arg<R>, P, O: Returned<P>>(
        self,
        program: &Program,
        entry: usize,
    ) -> Query<T, O> {
        Query::typed::<R, P>(program, entry, self.into_store())
    }

    /// The program with the inputs that have been written.
    pub fn load(self) -> Program {
        self.program.with_base(self.draft.into_base())
    }

    /// Writes a value that may have several pointers, unless it has been written through another.
    pub(super) fn shared<T, A: Arg<T> + ?Sized>(&mut self, slot: Slot, value: &'a A) {
        let key = (std::ptr::from_ref(value).addr() / POINTER_SPACING) as u64;
        match self.note(slot.ty, key).checked_sub(1) {
            Some(row) if A::IS_RECURSIVE => *self.draft.row_at(slot) = row,
            Some(start) => {
                let words =
                    &self.shared_words[start as usize..][..self.draft.layout.width(slot.ty)];
                self.draft.set(slot, words.iter().copied());
            }
            None if A::IS_RECURSIVE => {
                value.write(self, slot);
                *self.note(slot.ty, key) = self.draft.row_at(slot).wrapping_add(1);
            }
            None => {
                value.write(self, slot);
                *self.note(slot.ty, key) = self.shared_words.len() as u32 + 1;
                self.shared_words.extend(self.draft.get(slot));
            }
        }
    }

    /// Writes a value that does not live as long as the writer, and holds no sort.
    pub(super) fn temporary<T, A: Arg<T>>(&mut self, value: &A, slot: Slot) {
        let mut inner = Writer::of(self.program, self.draft.lend());
        value.write(&mut inner, slot);
        self.draft.take_back(inner.draft);
    }

    /// Whether the recursion has used its share of the stack.
    #[inline]
    pub(super) fn is_deep(&self) -> bool {
        stack_position().abs_diff(self.stack_start) > MOST_STACK
    }

    /// Leaves `value` to be written once the recursion has returned.
    #[cold]
    pub(super) fn put_off<A: ?Sized>(
        &mut self,
        value: &'a A,
        write: fn(&'a A, &mut Self, Slot),
        slot: Slot,
    ) {
        self.put_off.push(Box::new(move |writer| write(value, writer, slot)));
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

    pub(crate) fn into_store(self) -> Result<Store, Error> {
        self.draft.into_store()
    }

    pub(crate) fn into_draft(self) -> Draft<'a> {
        self.draft
    }

    pub(crate) fn of(program: &'a Program, draft: Draft<'a>) -> Self {
        let (put_off, shared, shared_words) = Default::default();
        Self { program, draft, put_off, stack_start: 0, shared, shared_words }
    }

    #[inline(always)]
    fn note(&mut self, ty: TypeId, address: u64) -> &mut u32 {
        if self.shared.len() <= ty.index() {
            self.shared.resize_with(ty.index() + 1, PagedMap::default);
        }
        self.shared[ty.index()].cell(address)
    }

    /// Writes `value` and all that is in it.
    #[inline]
    fn whole<T, A: Arg<T>>(&mut self, value: &'a A, slot: Slot) {
        self.stack_start = stack_position();
        value.write(self, slot);
        while let Some(write) = self.put_off.pop() {
            write(self);
        }
    }
}
