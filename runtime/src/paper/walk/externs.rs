//! Calls of an `extern fn`, on terms.

use crate::data::terms::{Head, Term, TermBuilder};
use consfree_ir::{Operands, Program, Scalar, Type};
use std::any::Any;

/// The result of the `extern fn` at `position`.
pub(super) fn call(
    program: &Program,
    position: usize,
    operands: &[Term],
    terms: &mut TermBuilder,
) -> Term {
    let answer = program.externs.code[position](&Given { terms, operands });
    let ty = program.externs.declared[position].result;
    let Type::Sort(sort) = program.types[ty] else {
        return terms.scalar(ty, Scalar(answer.into()));
    };
    terms.make(ty, Head::Constructor(program.sorts[sort].constructors[answer as usize]), &[])
}

struct Given<'t, 'b> {
    terms: &'t TermBuilder<'b>,
    operands: &'t [Term],
}

impl Given<'_, '_> {
    fn items(&self, at: usize) -> impl Iterator<Item = u32> {
        let items = self.terms.items(self.operands[at]);
        let items = items.inspect(|_| _ = self.terms.budget().goes_on_after(1));
        items.filter_map(|item| self.terms.as_scalar(item)).map(|item| item.0 as u32)
    }
}

impl Operands for Given<'_, '_> {
    fn scalar(&self, at: usize) -> i128 {
        self.terms.as_scalar(self.operands[at]).expect("the program is well typed").0
    }

    fn erased(&self, at: usize) -> &dyn Any {
        self.terms.as_extern(self.operands[at]).expect("the program is well typed").0
    }

    fn text(&self, at: usize) -> String {
        self.items(at).filter_map(char::from_u32).collect()
    }

    fn bytes(&self, at: usize) -> Vec<u8> {
        self.items(at).map(|word| word as u8).collect()
    }
}
