//! Derivations: why a value is a result.

mod check;
mod dot;
mod replay;
#[cfg(test)]
mod tests;
mod tree;

pub use check::Flaw;
pub(crate) use replay::replay;

use crate::Program;
use crate::data::show::{Shown, captures};
use crate::data::store::Store;
use crate::data::terms::{Head, Term, Terms};
use crate::limits::Limits;
use consfree_ir::{FunctionId, IdVec, Origin, ids};
use std::fmt;

/// The most characters of one value that a derivation shows.
const VALUE_WIDTH: usize = 60;

ids! {
    struct StepId;
}

/// Why a value is a result: the calls that lead to it, the clause that each used, its choices and
/// the items that it drew.
///
/// It displays as an indented tree. A call that is used twice is there once, and long values are
/// shortened. A test stands above the derivation of its operand, or is a leaf if it is false.
/// A `count!` or a `sum!` is a leaf too.
/// Nothing done to a derivation recurses on its depth.
///
/// ```
/// consfree::consfree! {
///     mod guests {
///         pub welcome : [u8] -> [u8] -> u8;
///         welcome invited banned = let guest <- invited in
///             if any!(guest == each banned) then fail else guest;
///     }
/// }
///
/// let derivation = guests::welcome([1, 2], [1]).explain(&2)?.unwrap();
/// let text = derivation.to_string();
/// assert!(text.starts_with("welcome [1, 2] [1] => 2  (clause 1, drew 2)\n  any!("));
/// assert!(text.ends_with("=> false  (the operand is never true)"));
/// # Ok::<(), consfree::Error>(())
/// ```
#[derive(Clone)]
pub struct Derivation {
    program: Program,
    /// Where `check` finds the inputs, and the limits under which it decides tests.
    store: Store,
    limits: Limits,
    terms: Terms,
    /// Each comes after those that it rests on. The last is the query.
    steps: IdVec<StepId, Step>,
}

/// The claim that a call has a result. For the operand of a test, it is the result of the test.
#[derive(Clone)]
struct Step {
    /// The function with its arguments, in the form of a closure.
    call: Term,
    result: Term,
    rule: Rule,
    /// What happens in the body, in order.
    reasons: Vec<Reason>,
}

#[derive(Clone, Copy, PartialEq)]
enum Rule {
    /// The entry is applied to all the arguments of the query, which may take several calls.
    Query,
    /// The clause at this position gives the result.
    Clause(u32),
    /// The operand of a test never gives `true`.
    Refuted,
    /// The terms of a sum add up to the result.
    Total,
}

#[derive(Clone, Copy, PartialEq)]
enum Reason {
    Call(StepId),
    Choice { taken: u32, of: u32 },
    Draw { position: u32, item: Term },
}

impl Step {
    fn premises(&self) -> impl DoubleEndedIterator<Item = StepId> {
        self.reasons.iter().filter_map(|reason| match *reason {
            Reason::Call(premise) => Some(premise),
            Reason::Choice { .. } | Reason::Draw { .. } => None,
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
        let Head::Closure(function, _) = self.terms.head(step.call) else { return None };
        Some(function)
    }

    fn show(&self, term: Term) -> Shown<'_> {
        Shown::new(self.program.ir(), &self.terms, term)
    }

    /// `f a b => result`.
    fn claim(&self, step: &Step) -> String {
        let hidden = self.function(step).map_or(0, |id| captures(self.program.ir(), id));
        let mut text = self.show(step.call).head_only().shortened(2 * VALUE_WIDTH);
        for &argument in self.terms.children(step.call).iter().skip(hidden) {
            text.push(' ');
            text.push_str(&self.show(argument).in_argument_place().shortened(VALUE_WIDTH));
        }
        if self.is_universal(step) {
            return format!("{text} => {}", !self.terms.is_true(step.result));
        }
        text + " => " + &self.show(step.result).shortened(VALUE_WIDTH)
    }

    /// Whether the step is about `all!(e)`.
    fn is_universal(&self, step: &Step) -> bool {
        self.function(step).is_some_and(|id| self.program.ir().functions[id].is_universal())
    }

    /// `clause 2, choice 1 of 3, drew 7`, or less where there is nothing to tell.
    fn grounds(&self, step: &Step) -> String {
        let origin = self.function(step).map(|id| &self.program.ir().functions[id].origin);
        let rule = match (step.rule, origin) {
            (Rule::Refuted, _) => {
                Some(format!("the operand is never {}", !self.is_universal(step)))
            }
            (Rule::Total, _) => Some("added up".to_owned()),
            (Rule::Clause(position), Some(Origin::Written | Origin::Generated)) => {
                Some(format!("clause {}", position + 1))
            }
            (Rule::Clause(_), Some(Origin::Lambda { .. } | Origin::Operand(_)) | None)
            | (Rule::Query, _) => None,
        };
        let choices = step.reasons.iter().filter_map(|reason| match *reason {
            Reason::Choice { taken, of } => Some(format!("choice {} of {of}", taken + 1)),
            Reason::Draw { item, .. } => {
                Some(format!("drew {}", self.show(item).shortened(VALUE_WIDTH)))
            }
            Reason::Call(_) => None,
        });
        rule.into_iter().chain(choices).collect::<Vec<_>>().join(", ")
    }
}

impl fmt::Debug for Derivation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let claim = self.claim(&self.steps[self.root()]);
        f.debug_struct("Derivation").field("claim", &claim).finish_non_exhaustive()
    }
}
