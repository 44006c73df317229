//! Patterns, and the variables that they bring into scope.

use super::{Resolver, plain_names};
use crate::diagnostic::Kind;
use crate::errors::Error;
use crate::resolved::{Constant, Expr, NodeId, Pattern, PatternKind, ScalarType};
use crate::say::{self, Text};
use crate::substitutes::{instead_of_optional, is_optional};
use crate::syntax::{self, Name};
use crate::tokens::{Literal, Span};
use crate::wording::{count, did_you_mean};
use consfree_ir::{ConstructorId, IntType, Scalar, Type};

impl Resolver<'_> {
    /// Resolves the patterns of a clause, an arm or a lambda, and the body in their scope.
    pub(super) fn under_patterns(
        &mut self,
        patterns: &[syntax::Pattern],
        body: &syntax::Expr,
    ) -> (Vec<Pattern>, Expr) {
        let outer = self.scope.bindings.len();
        self.scope.outside = outer;
        let patterns = self.patterns(patterns, outer);
        let body = self.expression(body);
        self.scope.truncate(outer);
        (patterns, body)
    }

    /// Whether `constructor` is given all its fields. If not, there is an error. `tuple` is the
    /// length of the tuple that is its only field, if that is so.
    pub(super) fn is_saturated(
        &mut self,
        constructor: ConstructorId,
        given: usize,
        tuple: Option<usize>,
        span: Span,
    ) -> bool {
        let declared = &self.program.constructors[constructor];
        let (name, wanted) = (&declared.name, declared.fields.len());
        if wanted > 0 && declared.form.labels.is_some() {
            let fields = Vec::from_iter(declared.form.names().map(Name::to_string)).join(", ");
            let error = Error::new(Kind::Form, span, say::fields_have_names(name));
            self.errors.push(error.help(say::write_the_braces(name, fields)));
            return false;
        } else if given == wanted {
            return true;
        }
        let headline = say::wrong_field_count(name, count(wanted, "field"), given);
        let fields: String =
            (b'a'..=b'z').take(wanted).map(|field| format!(" {}", field as char)).collect();
        let advice = if tuple == Some(wanted) {
            say::fields_without_commas(name, fields)
        } else if wanted == 1 && self.has_tuple_field(constructor, given) {
            say::field_is_tuple(given)
        } else {
            say::give_all_fields(name, fields)
        };
        self.errors.push(Error::new(Kind::Form, span, headline).help(advice));
        false
    }

    fn has_tuple_field(&self, constructor: ConstructorId, length: usize) -> bool {
        let field = self.program.constructors[constructor].fields[0].ty;
        field.is_some_and(
            |ty| matches!(&self.program.types[ty], Type::Tuple(it) if it.len() == length),
        )
    }

    /// Refuses Rust's `Sort::Constructor`, which reads as a list here.
    pub(super) fn is_rust_path(&mut self, sort: &Name, constructor: &Name) -> bool {
        let id = self.constructor(constructor).flatten();
        let owner = id.map(|id| &self.program.sorts[self.program.constructors[id].sort].name);
        let is_path = owner.is_some_and(|owner| owner.text == sort.text);
        if is_path {
            let headline = say::constructor_with_sort(constructor);
            let error = Error::new(Kind::Name, sort.span.to(constructor.span), headline);
            self.errors.push(error.note(say::what_cons_does()));
        }
        is_path
    }

    /// `outer` counts the bindings that these patterns may shadow.
    pub(super) fn patterns(&mut self, patterns: &[syntax::Pattern], outer: usize) -> Vec<Pattern> {
        patterns.iter().map(|pattern| self.pattern(pattern, outer)).collect()
    }

    pub(super) fn pattern(&mut self, pattern: &syntax::Pattern, outer: usize) -> Pattern {
        use syntax::PatternKind as Written;
        let id = self.program.spans.push(pattern.span);
        let first_binding = self.scope.bindings.len();
        let kind = match &pattern.kind {
            Written::Wildcard => PatternKind::Wildcard,
            Written::Constant(literal) => PatternKind::Constant(constant(literal)),
            Written::Range(ends) => self.range(ends, pattern.span),
            Written::Name(name, fields) => self.named_pattern(id, name, fields, outer),
            Written::Record(record) => self.record_pattern(id, record, outer),
            Written::Pin(name) => self.pin(name),
            Written::PinValue(value) => self.pin_value(value),
            Written::List(items, rest) => self.list_pattern(items, rest.as_deref(), outer),
            Written::Tuple(parts) => PatternKind::Tuple(self.patterns(parts, outer)),
            Written::Either(alternatives) => self.alternatives(alternatives),
        };
        if matches!(kind, PatternKind::Error) {
            self.scope.bindings[first_binding..]
                .iter_mut()
                .for_each(|binding| binding.pattern = None);
        }
        Pattern { id, kind }
    }

    fn range(&mut self, ends: &[syntax::Constant; 2], span: Span) -> PatternKind {
        let error = match ends.each_ref().map(constant) {
            [Constant::Scalar(low_type, low), Constant::Scalar(high_type, high)] => {
                let is_comparable =
                    std::mem::discriminant(&low_type) == std::mem::discriminant(&high_type);
                if low <= high || !is_comparable {
                    return PatternKind::Range(Box::new([(low_type, low), (high_type, high)]));
                }
                Error::new(Kind::Form, span, say::empty_range()).help(say::lower_end_first())
            }
            _ => Error::new(Kind::Type, span, say::range_of_strings()),
        };
        self.errors.push(error);
        PatternKind::Error
    }

    fn named_pattern(
        &mut self,
        id: NodeId,
        name: &Name,
        fields: &[syntax::Pattern],
        outer: usize,
    ) -> PatternKind {
        let found = self.constructor(name);
        if found.is_none() && fields.is_empty() {
            return self.variable(id, name, outer);
        }
        let tuple = match fields {
            [syntax::Pattern { kind: syntax::PatternKind::Tuple(parts), .. }] => Some(parts.len()),
            _ => None,
        };
        let (mut fields, span) = (self.patterns(fields, outer), self.program.spans[id]);
        if let Some(Some(constructor)) = found {
            self.drop_blanks(constructor, &mut fields);
        }
        match found {
            Some(Some(constructor))
                if self.is_saturated(constructor, fields.len(), tuple, span) =>
            {
                return PatternKind::Constructor(constructor, fields);
            }
            None => self.unknown_constructor(name, self.advice_for_constructor(&name.text)),
            _ => {}
        }
        PatternKind::Error
    }

    /// A pattern may repeat each `_` of its constructor's declaration, which stands for no field.
    fn drop_blanks(&self, constructor: ConstructorId, fields: &mut Vec<Pattern>) {
        let declared = &self.program.constructors[constructor];
        let blanks = &declared.form.blanks;
        if fields.len() == declared.fields.len() + blanks.len()
            && blanks.iter().all(|&blank| matches!(fields[blank].kind, PatternKind::Wildcard))
        {
            blanks.iter().rev().for_each(|&blank| drop(fields.remove(blank)));
        }
    }

    /// Reports `name`, with `advice` unless a constructor is spelled nearly like it.
    pub(super) fn unknown_constructor(&mut self, name: &Name, advice: Text) {
        if self.is_worth_an_error(name) {
            let near = did_you_mean(&name.text, plain_names(&self.constructors));
            let error = Error::new(Kind::Name, name.span, say::unknown_constructor(name));
            self.errors.push(match is_optional(&name.text) {
                true => instead_of_optional(error),
                false => error.help(near.unwrap_or(advice)),
            });
        }
    }

    fn advice_for_constructor(&self, name: &str) -> Text {
        match name {
            "mut" | "ref" => say::no_mut_or_ref(),
            _ => say::local_function(),
        }
    }

    /// Whether an error about a variable is worth making. A missing file may have declared it as a
    /// constructor.
    fn trusts_variables(&self) -> bool {
        !self.module.doubts.everything && !self.errors.is_full()
    }

    fn variable(&mut self, id: NodeId, name: &Name, outer: usize) -> PatternKind {
        let is_repeat = self.scope.visible.get(&name.text).is_some_and(|&index| index >= outer);
        self.scope.bind(name.text.clone(), Some(id));
        if is_repeat && self.trusts_variables() {
            let headline = say::bound_twice(name);
            let near = did_you_mean(&name.text, plain_names(&self.constructors));
            let advice = near.unwrap_or_else(say::bind_two_variables);
            self.errors.push(Error::new(Kind::Form, name.span, headline).help(advice));
        }
        if is_repeat { PatternKind::Error } else { PatternKind::Variable }
    }

    fn list_pattern(
        &mut self,
        items: &[syntax::Pattern],
        rest: Option<&syntax::Pattern>,
        outer: usize,
    ) -> PatternKind {
        use syntax::PatternKind::{Name as Named, Record};
        let chain = Vec::from_iter(rest.into_iter().flat_map(|rest| items.iter().chain([rest])));
        let is_path = |at: usize| match (&chain[at - 1].kind, &chain[at].kind) {
            (Named(sort, _), Record(record)) if self.constructor(sort).is_none() => {
                self.is_rust_path(sort, &record.constructor)
            }
            (Named(sort, _), Named(constructor, _)) => {
                // Before the last `::` it would be a fine list, so it must look just like Rust.
                let is_rust =
                    sort.text.starts_with(char::is_uppercase) && self.constructor(sort).is_none();
                (is_rust || at == items.len()) && self.is_rust_path(sort, constructor)
            }
            _ => false,
        };
        let paths = Vec::from_iter((1..chain.len()).map(is_path));
        if paths.contains(&true) {
            // The other parts still bind their variables.
            for (part, _) in chain.iter().zip(paths.iter().chain([&false])).filter(|it| !it.1) {
                self.pattern(part, outer);
            }
            return PatternKind::Error;
        }
        let items = self.patterns(items, outer);
        PatternKind::List(items, rest.map(|rest| self.pattern(rest, outer).into()))
    }

    fn alternatives(&mut self, alternatives: &[syntax::Pattern]) -> PatternKind {
        let start = self.scope.bindings.len();
        let each = |alternative| self.pattern(alternative, self.scope.bindings.len());
        let alternatives = alternatives.iter().map(each).collect();
        let bound = &self.scope.bindings[start..];
        if bound.is_empty() {
            return PatternKind::Either(alternatives);
        }
        let first = bound.iter().find_map(|binding| Some((&binding.name, binding.pattern?)));
        if let Some((name, pattern)) = first.filter(|_| self.trusts_variables()) {
            let near = did_you_mean(name, plain_names(&self.constructors));
            let advice = near.unwrap_or_else(say::split_alternatives);
            let headline = say::alternative_binds(name);
            self.errors
                .push(Error::new(Kind::Form, self.program.spans[pattern], headline).help(advice));
        }
        PatternKind::Error
    }
}

/// The value of a literal.
pub fn constant(literal: &syntax::Constant) -> Constant {
    let of_char = |c: char| Scalar(u32::from(c).into());
    match literal {
        &syntax::Constant::Bool(value) => Constant::Scalar(ScalarType::Bool, Scalar(value.into())),
        syntax::Constant::Other(literal) => match literal {
            &Literal::Int(value, ty) => Constant::Scalar(ScalarType::Int(ty), Scalar(value)),
            &Literal::Char(c) => Constant::Scalar(ScalarType::Char, of_char(c)),
            Literal::Text(text) => {
                Constant::String(ScalarType::Char, text.chars().map(of_char).collect())
            }
            Literal::Bytes(bytes) => {
                let bytes = bytes.iter().map(|&byte| Scalar(byte.into())).collect();
                Constant::String(ScalarType::Int(Some(IntType::U8)), bytes)
            }
        },
    }
}
