//! Named fields in patterns and expressions.

use super::{Parsed, Parser};
use crate::say;
use crate::syntax::{Expr, ExprKind, Name, Pattern, PatternKind, Record};

/// A field with its name, or `None` for `..`.
type Field<T> = Option<(Name, T)>;

impl Parser<'_> {
    /// Whether `Name { fields }` is next in an expression. Braces may also hold the arms of a
    /// `match`, or a block that is written out of habit.
    pub(super) fn at_record(&self) -> bool {
        let Some(name) = self.peek().and_then(|token| token.name()) else { return false };
        let Some(inside) = (Self { position: self.position + 1, ..*self }).group("{") else {
            return false;
        };
        let mut tokens = self.sources.top_level(inside.remaining());
        !tokens.any(|at| self.sources[at].is("=>"))
            && (name.starts_with(char::is_uppercase) || inside.is_ahead(1, ":"))
    }

    /// Reads `Name { field: expression, field }`.
    pub(super) fn record(&mut self) -> Parsed<ExprKind> {
        let record = self.fields(|this| {
            if this.at("..") {
                let error = this.refuse(say::no_record_update());
                return Err(error.help(say::name_every_field()).into());
            }
            let name = this.name("the name of a field")?;
            let value = match this.eat(":") {
                true => this.expression()?,
                false => Expr { span: name.span, kind: ExprKind::Name(name.clone()) },
            };
            Ok(Some((name, value)))
        })?;
        Ok(ExprKind::Record(record.into()))
    }

    /// Reads `Name { field: pattern, field, ^field, .. }`.
    pub(super) fn record_pattern(&mut self) -> Parsed<PatternKind> {
        let record = self.fields(|this| {
            if this.eat("..") {
                this.finish("`}`").map_err(|error| error.help(say::rest_comes_last()))?;
                return Ok(None);
            }
            let mut label = Self { position: this.position + usize::from(this.at("^")), ..*this };
            let name = label.name("the name of a field")?;
            let pattern = if this.at("^") {
                this.pattern_atom()?
            } else {
                this.position += 1;
                match this.eat(":") {
                    true => this.pattern()?,
                    false => {
                        Pattern { span: name.span, kind: PatternKind::Name(name.clone(), vec![]) }
                    }
                }
            };
            Ok(Some((name, pattern)))
        })?;
        Ok(PatternKind::Record(record.into()))
    }

    /// Reads a name and its braces.
    fn fields<T>(&mut self, field: fn(&mut Self) -> Parsed<Field<T>>) -> Parsed<Record<T>> {
        let constructor = self.name("the name of a constructor")?;
        let inside = self.group("{").ok_or_else(|| self.expected("`{`"))?;
        let (fields, _) = inside.commas(field)?;
        let has_rest = matches!(fields.last(), Some(None));
        Ok(Record { constructor, fields: fields.into_iter().flatten().collect(), has_rest })
    }

    /// Reads each `.field` that follows `expr`, which starts at `start`.
    pub(super) fn field_reads(&mut self, start: usize, mut expr: Expr) -> Parsed<Expr> {
        let outside = self.nesting;
        while self.at(".") && self.ahead(1).is_some_and(|token| token.word().is_some()) {
            self.descend()?;
            self.position += 1;
            let field = self.word("the name of a field")?;
            expr = Expr { span: self.since(start), kind: ExprKind::Field(expr.into(), field) };
        }
        self.nesting = outside;
        Ok(expr)
    }
}
