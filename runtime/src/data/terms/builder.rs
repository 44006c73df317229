//! Adds terms, at the expense of a run's budget.

use super::{Head, Term, Terms};
use crate::Error;
use crate::budget::{Budget, Charge};
use crate::data::externs::ExternRef;
use consfree_ir::{Scalar, TypeId, Types};
use std::ops::Deref;

/// The terms, and likewise all their children, stay below this.
const MOST_TERMS: usize = 1 << 30;

/// [`Terms`] that are still growing.
///
/// As with a counted vector, adding one term never fails. It may halt the budget, so the caller's
/// loop must report to the budget too, and stop when it is refused.
pub(crate) struct TermBuilder<'b> {
    terms: Terms,
    charge: Charge<'b>,
}

impl<'b> TermBuilder<'b> {
    pub fn new(budget: &'b Budget) -> Self {
        Self::resume(Terms::default(), budget)
    }

    /// Goes on adding to `terms`.
    pub fn resume(terms: Terms, budget: &'b Budget) -> Self {
        Self { charge: Charge::new(budget, terms.bytes()), terms }
    }

    pub fn budget(&self) -> &'b Budget {
        self.charge.budget()
    }

    /// The terms, which are no longer charged.
    pub fn finish(self) -> Terms {
        self.terms
    }

    /// The term with these parts, which is added if it is new.
    pub fn make(&mut self, ty: TypeId, head: Head, children: &[Term]) -> Term {
        self.add(|terms| terms.make(ty, head, children))
    }

    pub fn of_extern(&mut self, ty: TypeId, value: ExternRef<'_>) -> Term {
        self.add(|terms| terms.make_extern(ty, value))
    }

    fn add(&mut self, make: impl FnOnce(&mut Terms) -> Term) -> Term {
        let before = self.len();
        let term = make(&mut self.terms);
        if self.len() > before {
            self.charge.set(self.terms.bytes());
            if self.len().max(self.terms.children.len()) > MOST_TERMS {
                self.budget().halt(Error::Capacity);
            }
        }
        let _halted = self.budget().goes_on_after(1);
        term
    }

    pub fn scalar(&mut self, ty: TypeId, Scalar(value): Scalar) -> Term {
        self.make(ty, Head::Scalar((value >> 64) as i64, value as u64), &[])
    }

    pub fn boolean(&mut self, value: bool) -> Term {
        self.scalar(Types::BOOL, Scalar(value.into()))
    }

    /// `items` in front of `rest`, or of the empty list. `ty` is the type of the list.
    pub fn list(&mut self, ty: TypeId, items: &[Term], rest: Option<Term>) -> Result<Term, Error> {
        let rest = rest.unwrap_or_else(|| self.make(ty, Head::Nil, &[]));
        items.iter().try_rfold(rest, |rest, &item| {
            self.budget().work(1)?;
            Ok(self.make(ty, Head::Cons, &[item, rest]))
        })
    }
}

impl Deref for TermBuilder<'_> {
    type Target = Terms;
    fn deref(&self) -> &Terms {
        &self.terms
    }
}
