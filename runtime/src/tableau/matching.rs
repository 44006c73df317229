//! Matching a pattern against an extensional value.

use super::values::{Universe, Value};
use crate::terms::{Head, Term};
use consfree_ir::{Pattern, TypeId, VariableId};

/// Hears the value of each variable of a pattern.
pub(super) type Bind<'a> = &'a mut dyn FnMut(VariableId, Value);

impl Universe<'_> {
    /// Whether `pattern` matches `value`.
    pub fn matches(&self, pattern: &Pattern, ty: TypeId, value: Value, bind: Bind) -> bool {
        match pattern {
            Pattern::Wildcard => true,
            Pattern::Variable(variable) => {
                bind(*variable, value);
                true
            }
            Pattern::Tuple(patterns) => {
                let types = self.types.parts(ty);
                let mut parts = patterns.iter().zip(&types).zip(self.split(&types, value));
                parts.all(|((pattern, &ty), part)| self.matches(pattern, ty, part, bind))
            }
            Pattern::Either(options) => {
                options.iter().any(|option| self.matches(option, ty, value, bind))
            }
            _ => self.matches_datum(pattern, self.datum(ty, value), bind),
        }
    }

    fn matches_datum(&self, pattern: &Pattern, term: Term, bind: Bind) -> bool {
        let terms = &*self.terms;
        let mut fields_match = |patterns: &[Pattern]| {
            let mut fields = patterns.iter().zip(terms.children(term));
            fields.all(|(pattern, &field)| self.matches_datum(pattern, field, bind))
        };
        match pattern {
            consfree_ir::Pattern::Pin(_) => todo!(),
            Pattern::Wildcard => true,
            Pattern::Variable(variable) => {
                bind(*variable, self.value(term));
                true
            }
            Pattern::Alias(variable, inner) => {
                bind(*variable, self.value(term));
                self.matches_datum(inner, term, bind)
            }
            Pattern::Scalar(value) => terms.as_scalar(term) == Some(*value),
            Pattern::Range(low, high) => {
                (Some(*low)..=Some(*high)).contains(&terms.as_scalar(term))
            }
            Pattern::Constructor(id, fields) => {
                terms.head(term) == Head::Constructor(*id) && fields_match(fields)
            }
            Pattern::Tuple(parts) => fields_match(parts),
            Pattern::List(items, rest) => self.matches_list(items, rest.as_deref(), term, bind),
            Pattern::Either(options) => {
                options.iter().any(|option| self.matches_datum(option, term, bind))
            }
        }
    }

    fn matches_list(
        &self,
        items: &[Pattern],
        rest: Option<&Pattern>,
        mut list: Term,
        bind: Bind,
    ) -> bool {
        for pattern in items {
            match *self.terms.children(list) {
                [item, tail] if self.matches_datum(pattern, item, bind) => list = tail,
                _ => return false,
            }
        }
        match rest {
            Some(rest) => self.matches_datum(rest, list, bind),
            None => self.terms.head(list) == Head::Nil,
        }
    }
}
