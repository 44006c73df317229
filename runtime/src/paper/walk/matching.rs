//! Matching patterns against terms.

use crate::budget::Budget;
use crate::data::terms::{Head, Term, Terms};
use consfree_ir::{Id, Pattern};

pub(crate) struct Matcher<'a> {
    pub terms: &'a Terms,
    pub budget: &'a Budget,
    /// The variables of the clause. A match that fails may have set some.
    pub variables: &'a mut [Term],
}

impl Matcher<'_> {
    pub fn all(&mut self, patterns: &[Pattern], values: &[Term]) -> bool {
        patterns.iter().zip(values).all(|(pattern, &value)| self.one(pattern, value))
    }

    pub fn one(&mut self, pattern: &Pattern, value: Term) -> bool {
        // It finishes even on a halted budget, so that a limit never reads as a mismatch.
        let _halted = self.budget.goes_on_after(1);
        let terms = self.terms;
        match pattern {
            Pattern::Wildcard => true,
            Pattern::Variable(variable) => {
                self.variables[variable.index()] = value;
                true
            }
            Pattern::Alias(variable, inner) => {
                self.variables[variable.index()] = value;
                self.one(inner, value)
            }
            Pattern::Pin(variable) => self.variables[variable.index()] == value,
            &Pattern::Scalar(scalar) => terms.as_scalar(value) == Some(scalar),
            &Pattern::Range(low, high) => {
                (Some(low)..=Some(high)).contains(&terms.as_scalar(value))
            }
            Pattern::Constructor(id, fields) => {
                terms.head(value) == Head::Constructor(*id)
                    && self.all(fields, terms.children(value))
            }
            Pattern::Tuple(parts) => self.all(parts, terms.children(value)),
            Pattern::Either(options) => options.iter().any(|option| self.one(option, value)),
            Pattern::List(items, rest) => {
                let after = items.iter().try_fold(value, |list, pattern| {
                    let (item, others) = terms.split_first(list)?;
                    self.one(pattern, item).then_some(others)
                });
                after.is_some_and(|after| match rest {
                    Some(rest) => self.one(rest, after),
                    None => terms.head(after) == Head::Nil,
                })
            }
        }
    }
}
