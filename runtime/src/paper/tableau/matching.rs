//! Matching a pattern against an extensional value.

use super::values::{Universe, Value};
use crate::data::terms::{Head, Term};
use consfree_ir::{IdVec, Pattern, TypeId, VariableId};

/// The values of the variables of a clause.
pub(super) type Environment = IdVec<VariableId, Value>;

/// What a match does about variables.
pub(super) enum Variables<'a> {
    /// Nothing: it tells whether the value matches in some environment, so a pin is like `_`.
    Ignore,
    /// As `Ignore`, and it sets those that the pattern binds.
    Bind(&'a mut Environment),
    /// It holds each pin to the value that its variable has here.
    Pin(&'a Environment),
}

impl Universe<'_, '_> {
    /// Whether `pattern` matches `value`.
    pub fn matches(
        &self,
        pattern: &Pattern,
        ty: TypeId,
        value: Value,
        variables: &mut Variables,
    ) -> bool {
        match pattern {
            Pattern::Wildcard => true,
            Pattern::Variable(variable) => variables.bind(*variable, || value),
            Pattern::Pin(variable) => variables.allows(*variable, || value),
            Pattern::Tuple(patterns) => {
                let types = self.types.parts(ty);
                let mut parts = patterns.iter().zip(&types).zip(self.split(&types, value));
                parts.all(|((pattern, &ty), part)| self.matches(pattern, ty, part, variables))
            }
            Pattern::Either(options) => {
                options.iter().any(|option| self.matches(option, ty, value, variables))
            }
            Pattern::Alias(..)
            | Pattern::Scalar(_)
            | Pattern::Range(..)
            | Pattern::Constructor(..)
            | Pattern::List(..) => self.matches_datum(pattern, self.datum(ty, value), variables),
        }
    }

    /// The one value that stands for all which differ from `value` only in pinned parts of a tuple.
    pub fn without_pins(&self, pattern: &Pattern, ty: TypeId, value: Value) -> Value {
        if let Pattern::Tuple(patterns) = pattern {
            let types = self.types.parts(ty);
            let parts = patterns.iter().zip(&types).zip(self.split(&types, value));
            let parts = parts.map(|((pattern, &ty), part)| self.without_pins(pattern, ty, part));
            return self.join(&types, &Vec::from_iter(parts));
        }
        if let Pattern::Pin(_) = pattern { Value(0) } else { value }
    }

    fn matches_datum(&self, pattern: &Pattern, term: Term, variables: &mut Variables) -> bool {
        // It finishes even on a halted budget, so that a limit never reads as a mismatch.
        let _halted = self.budget().goes_on_after(1);
        let terms = &*self.terms;
        let mut fields_match = |patterns: &[Pattern]| {
            let mut fields = patterns.iter().zip(terms.children(term));
            fields.all(|(pattern, &field)| self.matches_datum(pattern, field, variables))
        };
        match pattern {
            Pattern::Wildcard => true,
            Pattern::Variable(variable) => variables.bind(*variable, || self.value(term)),
            Pattern::Pin(variable) => variables.allows(*variable, || self.value(term)),
            Pattern::Alias(variable, inner) => {
                variables.bind(*variable, || self.value(term))
                    && self.matches_datum(inner, term, variables)
            }
            Pattern::Scalar(value) => terms.as_scalar(term) == Some(*value),
            Pattern::Range(low, high) => {
                (Some(*low)..=Some(*high)).contains(&terms.as_scalar(term))
            }
            Pattern::Constructor(id, fields) => {
                terms.head(term) == Head::Constructor(*id) && fields_match(fields)
            }
            Pattern::Tuple(parts) => fields_match(parts),
            Pattern::List(items, rest) => {
                self.matches_list(items, rest.as_deref(), term, variables)
            }
            Pattern::Either(options) => {
                options.iter().any(|option| self.matches_datum(option, term, variables))
            }
        }
    }

    fn matches_list(
        &self,
        items: &[Pattern],
        rest: Option<&Pattern>,
        mut list: Term,
        variables: &mut Variables,
    ) -> bool {
        for pattern in items {
            match self.terms.split_first(list) {
                Some((item, tail)) if self.matches_datum(pattern, item, variables) => list = tail,
                _ => return false,
            }
        }
        match rest {
            Some(rest) => self.matches_datum(rest, list, variables),
            None => self.terms.head(list) == Head::Nil,
        }
    }
}

impl Variables<'_> {
    /// A variable matches every value, so this gives `true`.
    fn bind(&mut self, variable: VariableId, value: impl FnOnce() -> Value) -> bool {
        if let Self::Bind(environment) = self {
            environment[variable] = value();
        }
        true
    }

    fn allows(&self, pinned: VariableId, value: impl FnOnce() -> Value) -> bool {
        match self {
            Self::Ignore | Self::Bind(_) => true,
            Self::Pin(environment) => environment[pinned] == value(),
        }
    }
}

pub(super) fn has_pin(pattern: &Pattern) -> bool {
    matches!(pattern, Pattern::Pin(_)) || pattern.children().into_iter().any(has_pin)
}
