//! Named fields. A record in a pattern or an expression becomes its constructor, with every field
//! in the order of the declaration.

use super::Resolver;
use crate::diagnostic::Kind;
use crate::errors::Error;
use crate::resolved::{ExprKind, NodeId, Pattern, PatternKind};
use crate::say;
use crate::substitutes::{instead_of_function, instead_of_method};
use crate::syntax::{self, Name, Record, VariantForm};
use crate::tokens::Span;
use crate::wording::did_you_mean;
use consfree_ir::ConstructorId;

impl Resolver<'_> {
    /// Whether no two fields of a constructor have one name. If not, there is an error.
    pub(super) fn has_distinct_labels(&mut self, form: &VariantForm) -> bool {
        let (names, errors) = (Vec::from_iter(form.names()), self.errors.len());
        for (position, name) in names.iter().enumerate() {
            if let Some(first) = names[..position].iter().find(|first| first.text == name.text) {
                self.errors.push(Error::twice(self.sources, "field", name, first.span));
            }
        }
        self.errors.len() == errors
    }

    pub(super) fn record_pattern(
        &mut self,
        id: NodeId,
        record: &Record<syntax::Pattern>,
        outer: usize,
    ) -> PatternKind {
        let span = self.program.spans[id];
        let given = Vec::from_iter(record.fields.iter().map(|it| self.pattern(&it.1, outer)));
        let Some((constructor, positions)) = self.positions(record, span, true) else {
            return PatternKind::Error;
        };
        let ignored =
            |_| Pattern { id: self.program.spans.push(span), kind: PatternKind::Wildcard };
        let count = self.program.constructors[constructor].fields.len();
        let mut fields = Vec::from_iter((0..count).map(ignored));
        positions.into_iter().zip(given).for_each(|(position, field)| fields[position] = field);
        PatternKind::Constructor(constructor, fields)
    }

    pub(super) fn record(&mut self, record: &Record<syntax::Expr>, span: Span) -> ExprKind {
        let mut given = Vec::with_capacity(record.fields.len());
        for (_, value) in &record.fields {
            given.push(self.expression(value));
        }
        let Some((constructor, positions)) = self.positions(record, span, false) else {
            return ExprKind::Error(given);
        };
        let mut fields = Vec::from_iter(positions.into_iter().zip(given));
        fields.sort_by_key(|&(position, _)| position);
        ExprKind::Construct(constructor, fields.into_iter().map(|(_, field)| field).collect())
    }

    /// Resolves `record.field`. Inference finds the sort, since several may have such a field.
    pub(super) fn field(&mut self, record: &syntax::Expr, field: &Name) -> ExprKind {
        let record = self.expression(record);
        let mut known = self.program.constructors.iter().flat_map(|it| it.form.names());
        if known.clone().any(|name| name.text == field.text) {
            return ExprKind::Field(record.into(), field.clone());
        }
        if !matches!(record.kind, ExprKind::Error(_)) && self.is_worth_an_error(field) {
            let is_called = self.sources.get(field.span.last + 1).is_some_and(|it| it.is("("));
            let has_records = known.clone().next().is_some();
            let near = did_you_mean(&field.text, known.by_ref().map(|name| &*name.text));
            let advice = if self.functions.contains_key(&field.text) {
                say::apply_the_function(field, self.sources.quote(self.program.spans[record.id]))
            } else if is_called {
                instead_of_method(&field.text)
            } else {
                near.or(instead_of_function(&field.text)).unwrap_or_else(|| match has_records {
                    true => say::declare_the_field(field),
                    false => say::form_of_named_fields(),
                })
            };
            let headline = say::unknown_field(field);
            self.errors.push(Error::new(Kind::Name, field.span, headline).help(advice));
        }
        ExprKind::Error(vec![record])
    }

    /// The constructor of the `record` at `span`, and the position of each field that is written.
    fn positions<T>(
        &mut self,
        record: &Record<T>,
        span: Span,
        is_pattern: bool,
    ) -> Option<(ConstructorId, Vec<usize>)> {
        let name = &record.constructor;
        let Some(found) = self.constructor(name) else {
            self.unknown_constructor(name, say::form_of_named_fields());
            return None;
        };
        let declared = &self.program.constructors[found?];
        let (mut positions, errors) = (Vec::new(), self.errors.len());
        for (field, _) in &record.fields {
            let error = |headline| Error::new(Kind::Name, field.span, headline);
            match declared.form.position(&field.text) {
                Some(position) if positions.contains(&position) => {
                    self.errors.push(error(say::field_given_twice(field)));
                }
                Some(position) => positions.push(position),
                None => {
                    let advice = declared.advice_for_field(field);
                    self.errors.push(error(say::no_such_field(name, field)).help(advice));
                    return None;
                }
            }
        }
        if positions.len() < record.fields.len() || self.errors.len() > errors {
            return None;
        }
        if let Some(missing) = (0..declared.fields.len()).find(|it| !positions.contains(it))
            && !record.has_rest
        {
            let error = match declared.form.names().nth(missing) {
                Some(field) => Error::new(Kind::Form, span, say::missing_field(name, field)).help(
                    if is_pattern { say::ignore_the_rest() } else { say::name_every_field() },
                ),
                None => Error::new(Kind::Form, span, say::fields_have_no_names(name)),
            };
            self.errors.push(error);
            return None;
        }
        Some((found?, positions))
    }
}
