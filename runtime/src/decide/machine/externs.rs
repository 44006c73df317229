//! Calls of an `extern fn`, on words.

use super::state::Machine;
use consfree_ir::{IntType, Operands, Type, TypeId};
use consfree_plan::{Encoding, decode_scalar};
use std::any::Any;

impl Machine<'_> {
    /// The one word of the result of the `extern fn` at `position`.
    pub fn call_extern(&mut self, position: u32, words: &[u32]) -> u32 {
        let (program, position) = (self.program, position as usize);
        let function = &program.externs.declared[position];
        let operands = Words { machine: self, types: &function.parameters, words };
        let answer = program.externs.code[position](&operands);
        match program.types[function.result] {
            Type::Sort(sort) => {
                let constructor = program.sorts[sort].constructors[answer as usize];
                self.layout.unit(constructor).expect("the sort has no fields")
            }
            Type::Int(_) => {
                self.pack_int(function.result.0, Encoding::of(IntType::Int).encode(answer.into()))
            }
            _ => answer as u32,
        }
    }
}

struct Words<'m, 'a> {
    machine: &'m Machine<'a>,
    types: &'m [TypeId],
    words: &'m [u32],
}

impl Words<'_, '_> {
    fn of(&self, at: usize) -> &[u32] {
        let width = |&ty: &TypeId| self.machine.layout.width(ty);
        &self.words[self.types[..at].iter().map(width).sum()..][..width(&self.types[at])]
    }

    /// The whole list even if the run has halted, since the function is never given a wrong value.
    fn items(&self, at: usize) -> impl ExactSizeIterator<Item = u32> {
        let (Machine { store, layout, budget, .. }, ty) = (self.machine, self.types[at]);
        let rows = store.items(ty, self.of(at)[0]);
        _ = budget.goes_on_after(rows.len());
        rows.map(move |row| store.word(layout, ty, row, 0))
    }
}

impl Operands for Words<'_, '_> {
    fn scalar(&self, at: usize) -> i128 {
        decode_scalar(&self.machine.program.types[self.types[at]], self.of(at)).0
    }

    fn erased(&self, at: usize) -> &dyn Any {
        self.machine.store.extern_value(self.types[at], self.of(at)[0]).0
    }

    fn text(&self, at: usize) -> String {
        let items = self.items(at);
        let mut text = String::with_capacity(items.len());
        text.extend(items.filter_map(char::from_u32));
        text
    }

    fn bytes(&self, at: usize) -> Vec<u8> {
        self.items(at).map(|word| word as u8).collect()
    }
}
