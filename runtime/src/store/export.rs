//! From words to terms.

use super::Store;
use crate::terms::{Head, Term, Terms};
use consfree_ir::{self as ir, IdVec, Type, TypeId};
use consfree_plan::{Field, Layout, decode_scalar};

/// Turns values of one store into terms of one [`Terms`], each row at most once.
pub(crate) struct Exporter<'a> {
    program: &'a ir::Program,
    layout: &'a Layout,
    store: &'a Store,
    /// For each row, 0 or its term plus 1.
    done: IdVec<TypeId, Vec<u32>>,
    /// The rows that are wanted, innermost last.
    wanted: Vec<(TypeId, u32)>,
}

impl<'a> Exporter<'a> {
    pub fn new(program: &'a ir::Program, layout: &'a Layout, store: &'a Store) -> Self {
        let done = program.types.ids().map(|_| Vec::new()).collect();
        Self { program, layout, store, done, wanted: Vec::new() }
    }

    pub fn arguments(&mut self, terms: &mut Terms) -> Vec<Term> {
        let store = self.store;
        let export =
            |field: &Field| self.value(field.ty, &store.arguments()[field.offset..], terms);
        store.arguments.iter().map(export).collect()
    }

    /// The value of type `ty` at the start of `words`.
    pub fn value(&mut self, ty: TypeId, words: &[u32], terms: &mut Terms) -> Term {
        loop {
            if let Some(term) = self.attempt(ty, words, terms) {
                return term;
            }
            while let Some(&(ty, row)) = self.wanted.last() {
                if *self.done(ty, row) != 0 || self.attempt_row(ty, row, terms).is_some() {
                    self.wanted.pop();
                }
            }
        }
    }

    fn done(&mut self, ty: TypeId, row: u32) -> &mut u32 {
        if self.done[ty].is_empty() {
            // Zeroed memory costs nothing until it is touched.
            self.done[ty] = vec![0; self.store.rows(self.layout, ty)];
        }
        &mut self.done[ty][row as usize]
    }

    /// The term, if all its rows are done. Otherwise those that are not become wanted.
    fn attempt(&mut self, ty: TypeId, words: &[u32], terms: &mut Terms) -> Option<Term> {
        match &self.program.types[ty] {
            Type::Tuple(_) => {
                let parts = self.attempt_all(self.layout.parts(ty), words, terms)?;
                Some(terms.make(ty, Head::Tuple, &parts))
            }
            Type::List(_) | Type::Sort(_) => {
                let known = self.done(ty, words[0]).checked_sub(1).map(Term);
                self.wanted.extend(known.is_none().then_some((ty, words[0])));
                known
            }
            scalar => Some(terms.scalar(ty, decode_scalar(scalar, words))),
        }
    }

    fn attempt_all(
        &mut self,
        fields: &[Field],
        words: &[u32],
        terms: &mut Terms,
    ) -> Option<Vec<Term>> {
        let attempt = |field: &Field| self.attempt(field.ty, &words[field.offset..], terms);
        let parts: Vec<Term> = fields.iter().filter_map(attempt).collect();
        (parts.len() == fields.len()).then_some(parts)
    }

    fn attempt_row(&mut self, ty: TypeId, row: u32, terms: &mut Terms) -> Option<Term> {
        let slot = Store::row(self.layout, ty, row);
        let (words, fields) =
            (self.store.words(slot), self.store.fields(self.program, self.layout, slot));
        let term = match self.program.types[ty] {
            Type::Sort(sort) => {
                let constructor = self.program.sorts[sort].constructors[words[0] as usize];
                let fields = self.attempt_all(fields, words, terms)?;
                terms.make(ty, Head::Constructor(constructor), &fields)
            }
            _ if fields.is_empty() => terms.make(ty, Head::Nil, &[]),
            _ => {
                let rest = self.attempt(ty, &[row + 1], terms)?;
                let item = self.attempt(fields[0].ty, &words[fields[0].offset..], terms)?;
                terms.make(ty, Head::Cons, &[item, rest])
            }
        };
        *self.done(ty, row) = term.0 + 1;
        Some(term)
    }
}
