//! Terms, each as one literal and a shorter term, which many may share.

use crate::budget::{Budget, Counted};
use crate::decide::graph::Literal;
use consfree_plan::thresholds::MOST_CELLS_IN_TERM;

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
        (self.length as usize) < MOST_CELLS_IN_TERM
    }
}

impl<'b> Terms<'b> {
    pub fn new(budget: &'b Budget) -> Self {
        Self(Counted::new(budget))
    }

    /// Both, unless they never hold together.
    pub fn and(&mut self, term: Term, mut literal: Literal) -> Option<Term> {
        let (mut before, length) = (term, term.length + 1);
        // A cell is mostly read again at once, if at all.
        if let Some(&(last, shorter)) = self.0.get(term.last.wrapping_sub(1) as usize)
            && last.cell == literal.cell
        {
            (literal.codes, before) = (literal.codes.and(last.codes), shorter);
        }
        let earlier = self.literals(before).filter(|it| it.cell == literal.cell);
        (!earlier.fold(literal.codes, |codes, it| codes.and(it.codes)).is_empty()).then_some(())?;
        self.0.budget().goes_on_after(1 + term.length as usize / 8).then_some(())?;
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

    /// Its literal, if it has just one.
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
