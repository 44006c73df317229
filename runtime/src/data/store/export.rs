//! From words to terms.

use super::{PagedMap, Store, fields_of};
use crate::budget::{Budget, Charge, Counted};
use crate::data::terms::{Head, Term, TermBuilder};
use crate::{Error, Program};
use consfree_ir::{self as ir, InputId, Type, TypeId};
use consfree_plan::{Field, Layout, decode_scalar};

/// Turns values of one store into terms of one builder, each row at most once.
pub(crate) struct Exporter<'a> {
    program: &'a ir::Program,
    layout: &'a Layout,
    store: &'a Store,
    /// For each row, 0 or its term plus 1.
    done: PagedMap,
    done_charge: Charge<'a>,
    /// The rows that are wanted, innermost last.
    wanted: Counted<'a, (TypeId, u32)>,
    /// The children of the terms that are being made, innermost last.
    children: Vec<Term>,
}

impl<'a> Exporter<'a> {
    pub fn new(program: &'a Program, store: &'a Store, budget: &'a Budget) -> Self {
        Self {
            program: program.ir(),
            layout: program.layout(),
            store,
            done: PagedMap::default(),
            done_charge: Charge::new(budget, 0),
            wanted: Counted::new(budget),
            children: Vec::new(),
        }
    }

    pub fn arguments(&mut self, terms: &mut TermBuilder<'_>) -> Result<Vec<Term>, Error> {
        let own = &self.store.layers.own;
        let export = |field: &Field| self.value(field.ty, &own.roots[field.offset..], terms);
        own.root_fields.iter().map(export).collect()
    }

    pub fn input(&mut self, id: InputId, terms: &mut TermBuilder<'_>) -> Result<Term, Error> {
        self.value(self.program.inputs[id].ty, self.input_words(id), terms)
    }

    /// The item at `position` of an input that is a list, if it is that long.
    pub fn input_item(
        &mut self,
        id: InputId,
        position: u32,
        terms: &mut TermBuilder<'_>,
    ) -> Result<Option<Term>, Error> {
        let (store, ty) = (self.store, self.program.inputs[id].ty);
        let item = self.layout.parts(ty)[0];
        let row = store.items(ty, self.input_words(id)[0]).nth(position as usize);
        row.map(|row| self.value(item.ty, &store.row(ty, row)[item.offset..], terms)).transpose()
    }

    /// The value of type `ty` at the start of `words`.
    pub fn value(
        &mut self,
        ty: TypeId,
        words: &[u32],
        terms: &mut TermBuilder<'_>,
    ) -> Result<Term, Error> {
        let budget = self.wanted.budget();
        loop {
            budget.work(1)?;
            if let Some(term) = self.attempt(ty, words, terms) {
                return Ok(term);
            }
            while let Some(&(ty, row)) = self.wanted.last() {
                self.done_charge.set(self.done.bytes());
                budget.work(1)?;
                if *self.done.of_row(ty, row) != 0 || self.attempt_row(ty, row, terms).is_some() {
                    self.wanted.pop();
                }
            }
        }
    }

    fn input_words(&self, id: InputId) -> &'a [u32] {
        &self.store.inputs()[self.store.layers.input_field(id).offset..]
    }

    /// The term, if all its rows are done. Otherwise those that are not become wanted.
    fn attempt(&mut self, ty: TypeId, words: &[u32], terms: &mut TermBuilder<'_>) -> Option<Term> {
        match &self.program.types[ty] {
            Type::Tuple(_) => {
                self.attempt_all(ty, Head::Tuple, self.layout.parts(ty), words, terms)
            }
            Type::List(_) | Type::Sort(_) | Type::Extern(_) => {
                let known = self.done.of_row(ty, words[0]).checked_sub(1).map(Term);
                if known.is_none() {
                    self.wanted.push((ty, words[0]));
                }
                known
            }
            scalar @ (Type::Bool | Type::Char | Type::Int(_)) => {
                Some(terms.scalar(ty, decode_scalar(scalar, words)))
            }
            Type::Arrow(..) => unreachable!("a store holds only data"),
        }
    }

    fn attempt_all(
        &mut self,
        ty: TypeId,
        head: Head,
        fields: &[Field],
        words: &[u32],
        terms: &mut TermBuilder<'_>,
    ) -> Option<Term> {
        let start = self.children.len();
        for field in fields {
            let child = self.attempt(field.ty, &words[field.offset..], terms);
            self.children.extend(child);
        }
        let children = &self.children[start..];
        let term = (children.len() == fields.len()).then(|| terms.make(ty, head, children));
        self.children.truncate(start);
        term
    }

    fn attempt_row(&mut self, ty: TypeId, row: u32, terms: &mut TermBuilder<'_>) -> Option<Term> {
        let words = self.store.row(ty, row);
        let fields = fields_of(self.program, self.layout, ty, words);
        let term = if let Type::Sort(sort) = self.program.types[ty] {
            let constructor = self.program.sorts[sort].constructors[words[0] as usize];
            self.attempt_all(ty, Head::Constructor(constructor), fields, words, terms)?
        } else if let Type::Extern(_) = self.program.types[ty] {
            terms.of_extern(ty, self.store.extern_value(ty, row))
        } else if let [item] = fields {
            let rest = self.attempt(ty, &[row + 1], terms)?;
            let item = self.attempt(item.ty, &words[item.offset..], terms)?;
            terms.make(ty, Head::Cons, &[item, rest])
        } else {
            terms.make(ty, Head::Nil, &[])
        };
        *self.done.of_row(ty, row) = term.0 + 1;
        Some(term)
    }
}
