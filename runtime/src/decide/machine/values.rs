//! Reads the input's data, and makes closures and boxes.

use super::state::Machine;
use crate::data::store::Arena;
use crate::decide::cursor::{Alternatives, Cursor, Numbered, ROOT};
use consfree_ir::TypeId;
use consfree_plan::{KeyId, Plan};

impl<'a> Machine<'a> {
    /// The rows of a type that is not narrow.
    #[inline(always)]
    pub fn arena(&self, ty: u32) -> Arena<'a, u32> {
        self.store.rows_of(TypeId(ty))
    }

    /// The rows of a narrow type.
    #[inline(always)]
    pub fn narrow_arena(&self, ty: u32) -> Arena<'a, u16> {
        self.store.narrow_rows_of(TypeId(ty))
    }

    /// A word of the inputs.
    #[inline(always)]
    pub fn input(&self, at: usize) -> u32 {
        self.inputs[at]
    }

    /// The representative of all the rows that equal `row`.
    #[inline(always)]
    pub fn canonical(&self, ty: u32, row: u32) -> u32 {
        self.store.canonical(TypeId(ty), row)
    }

    /// The first row of `list` whose item may have `key`, or else its end.
    #[inline(always)]
    pub fn seek(&mut self, shape: u32, list: u32, key: &[u32]) -> u32 {
        self.finder.seek(KeyId(shape), list, key)
    }

    /// The rows of `list`.
    #[inline(always)]
    pub fn rows(&mut self, ty: u32, list: u32) -> Cursor<'a> {
        self.finder.all(TypeId(ty), list)
    }

    /// The rows of `list` whose item may have `key`.
    #[inline(always)]
    pub fn rows_with(&mut self, ty: u32, shape: u32, list: u32, key: &[u32]) -> Cursor<'a> {
        self.finder.matching(TypeId(ty), KeyId(shape), list, key)
    }

    /// The id of a boxed value or a closure.
    #[inline(always)]
    pub fn pack(&mut self, ty: u32, words: &[u32]) -> u32 {
        self.heap.pack(TypeId(ty), words, self.scheduler.owner() == ROOT)
    }

    /// A word of a boxed value or a closure.
    #[inline(always)]
    pub fn unpack(&self, ty: u32, id: u32, column: usize) -> u32 {
        self.heap.word(TypeId(ty), id, column)
    }

    /// Takes the next alternative.
    #[inline(always)]
    pub fn advance(&mut self, cursor: &mut Cursor<'a>) -> Option<u32> {
        let at = (!cursor.is_empty()).then_some(cursor.next)?;
        cursor.next = at.wrapping_add(1);
        Some(match cursor.source {
            Alternatives::Words(words) => words[at as usize],
            Alternatives::Numbered(Numbered::Rows) => at,
            Alternatives::Numbered(Numbered::Results(goal)) => {
                self.transfer.producer = goal;
                self.scheduler.results(goal)[at as usize]
            }
            Alternatives::Numbered(Numbered::Set(ty)) => {
                let first;
                (first, cursor.next) = self.tables[ty].split_list(at)?;
                first
            }
        })
    }

    /// The goal from which the latest result was taken.
    #[inline(always)]
    pub fn producer(&self) -> u32 {
        self.transfer.producer.0
    }

    pub(in crate::decide) fn plan(&self) -> &'a Plan {
        self.plan
    }

    pub(in crate::decide) fn load(&self, ty: TypeId, row: u32, column: usize) -> u32 {
        self.store.word(self.layout, ty, row, column)
    }
}
