//! Derivations: why a value is a result.

mod check;
mod dot;
mod replay;
#[cfg(test)]
mod tests;
mod tree;

pub use check::Flaw;
pub(crate) use replay::{Goal, replay};

use crate::Program;
use crate::show::{Shown, captures};
use crate::terms::{Head, Term, Terms};
use consfree_ir::{FunctionId, IdVec, Origin, ids};
use std::fmt;

/// The most characters of one value that a derivation shows.
const VALUE_WIDTH: usize = 60;

ids! {
    struct StepId;
}

/// Why a value is a result: the calls that lead to it, the clause that each used, and its choices.
///
/// It displays as an indented tree. A call that is used twice is there once, and long values are
/// shortened. Nothing done to a derivation recurses on its depth.
#[derive(Clone)]
pub struct Derivation {
    program: Program,
    terms: Terms,
    /// Each comes after those that it rests on. The last is the query.
    steps: IdVec<StepId, Step>,
}

/// The claim that a call has a result.
#[derive(Clone)]
struct Step {
    /// The function with its arguments, in the form of a closure.
    call: Term,
    result: Term,
    /// The position of the clause, or `None` for the query itself.
    clause: Option<usize>,
    /// What happens in the body, in order.
    reasons: Vec<Reason>,
}

#[derive(Clone, Copy, PartialEq)]
enum Reason {
    Call(StepId),
    Choice { taken: u32, of: u32 },
}

impl Step {
    fn premises(&self) -> impl DoubleEndedIterator<Item = StepId> {
        self.reasons.iter().filter_map(|reason| match *reason {
            Reason::Call(premise) => Some(premise),
            Reason::Choice { .. } => None,
        })
    }
}

impl Derivation {
    /// The step to show first: the query, unless that is just one call of the entry.
    fn root(&self) -> StepId {
        let query = StepId(self.steps.len() as u32 - 1);
        match self.steps[query].reasons[..] {
            [Reason::Call(only)] if self.steps[only].call == self.steps[query].call => only,
            _ => query,
        }
    }

    /// How often each step is used on the way to the root, which counts as used once.
    fn uses(&self) -> IdVec<StepId, u32> {
        let mut uses: IdVec<StepId, u32> = vec![0; self.steps.len()].into();
        uses[self.root()] = 1;
        for (id, step) in self.steps.enumerate().rev() {
            if uses[id] > 0 {
                step.premises().for_each(|premise| uses[premise] = uses[premise].saturating_add(1));
            }
        }
        uses
    }

    fn function(&self, step: &Step) -> Option<FunctionId> {
        if let Head::Closure(function, _) = self.terms.head(step.call) {
            Some(function)
        } else {
            None
        }
    }

    /// `f a b => result`.
    fn claim(&self, step: &Step) -> String {
        let show = |term| Shown::new(self.program.ir(), &self.terms, term);
        let hidden = self.function(step).map_or(0, |id| captures(self.program.ir(), id));
        let mut text = show(step.call).head_only().shortened(2 * VALUE_WIDTH);
        for &argument in self.terms.children(step.call).iter().skip(hidden) {
            text.push(' ');
            text.push_str(&show(argument).in_argument_place().shortened(VALUE_WIDTH));
        }
        text + " => " + &show(step.result).shortened(VALUE_WIDTH)
    }

    /// `clause 2, choice 1 of 3`, or less where there is nothing to tell.
    fn grounds(&self, step: &Step) -> String {
        let origin = self.function(step).map(|id| &self.program.ir().functions[id].origin);
        let clause = step.clause.filter(|_| !matches!(origin, Some(Origin::Lambda { .. })));
        let choices = step.reasons.iter().filter_map(|reason| match *reason {
            Reason::Choice { taken, of } => Some(format!("choice {} of {of}", taken + 1)),
            Reason::Call(_) => None,
        });
        let clause = clause.map(|position| format!("clause {}", position + 1));
        clause.into_iter().chain(choices).collect::<Vec<_>>().join(", ")
    }
}

impl fmt::Debug for Derivation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let claim = self.claim(&self.steps[self.root()]);
        f.debug_struct("Derivation").field("claim", &claim).finish_non_exhaustive()
    }
}
