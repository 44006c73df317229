//! Terms under construction. A term is a conjunction of literals, such as "bit 2 is 1 and bit 5 is
//! 0".
//!
//! Each is a linked list, so the terms for the branches of a read share what came before it.

use crate::budget::{Budget, Counted};
use crate::decide::graph::Literal;
use crate::decide::thresholds::LONGEST_CHAIN;

/// Some literals that must all hold.
#[derive(Clone, Copy)]
pub(super) struct Term {
    /// The position of its last literal, plus 1.
    last: u32,
    length: u32,
}

pub(super) struct Terms<'b>(Counted<'b, (Literal, Term)>);

impl Term {
    pub const TRUE: Self = Self { last: 0, length: 0 };

    pub fn may_grow(self) -> bool {
        (self.length as usize) < LONGEST_CHAIN
    }
}

impl<'b> Terms<'b> {
    pub fn new(budget: &'b Budget) -> Self {
        Self(Counted::new(budget))
    }

    /// The conjunction of `term` and `literal`, unless they contradict each other.
    pub fn and(&mut self, term: Term, mut literal: Literal) -> Option<Term> {
        let (mut before, length) = (term, term.length + 1);
        // A cell is mostly read again at once, if at all.
        if let Some(&(last, shorter)) = self.0.get(term.last.wrapping_sub(1) as usize)
            && last.cell == literal.cell
        {
            (literal.codes, before) = (literal.codes.and(last.codes), shorter);
        }
        let earlier = self.literals(before).filter(|it| it.cell == literal.cell);
        let is_contradiction =
            earlier.fold(literal.codes, |codes, it| codes.and(it.codes)).is_empty();
        if is_contradiction || !self.0.budget().goes_on_after(1 + term.length as usize / 8) {
            return None;
        }
        self.0.push((literal, before));
        Some(Term { last: self.0.len() as u32, length })
    }

    pub fn literals(&self, mut term: Term) -> impl Iterator<Item = Literal> {
        std::iter::from_fn(move || {
            let literal;
            (literal, term) = self.0[term.last.checked_sub(1)? as usize];
            Some(literal)
        })
    }

    /// The literal of `term`, if it has just one.
    pub fn single(&self, term: Term) -> Option<Literal> {
        let mut literals = self.literals(term);
        literals.next().filter(|_| literals.next().is_none())
    }

    /// The literals of all `terms`, each with the number of its term.
    pub fn numbered(&self, terms: &[Term]) -> Counted<'b, (u32, Literal)> {
        let mut all = Counted::new(self.0.budget());
        for (number, &term) in (0..).zip(terms) {
            if self.0.budget().goes_on_after(term.length as usize / 4) {
                self.literals(term).for_each(|literal| all.push((number, literal)));
            }
        }
        all
    }
}
