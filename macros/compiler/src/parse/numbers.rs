//! Arithmetic, ranges, and the binders of `count!` and `sum!`.
//!
//! An aggregate is desugared here: `sum!(p <- xs, q = e, n)` is the sum over the ways through
//! `let p <- xs in let q = e in n`, and `count!` is a sum of ones.

use super::{Parsed, Parser};
use crate::diagnostic::Kind;
use crate::errors::Error;
use crate::say;
use crate::syntax::{Builtin, Constant, Expr, ExprKind, Pattern, Test};
use crate::tokens::{Literal, Span};
use consfree_ir::{IntType, Operator};

/// `pattern <- value`, or `pattern = value`.
struct Binder {
    span: Span,
    pattern: Pattern,
    is_draw: bool,
    value: Expr,
}

impl Parser<'_> {
    pub(super) fn sum(&mut self) -> Parsed<Expr> {
        let start = self.position;
        let first = self.signed()?;
        self.sum_after(start, first)
    }

    /// Reads the right side of `a <-b`, which outside a draw means `a < -b`.
    pub(super) fn sum_after_minus(&mut self) -> Parsed<Expr> {
        let start = self.position - 1;
        let operand = self.nested(Self::signed)?;
        let negated = self.arithmetic(start, Operator::Negate, vec![operand]);
        self.sum_after(start, negated)
    }

    /// Reads the operators that follow `first`. Each is one more level of nesting.
    fn sum_after(&mut self, start: usize, first: Expr) -> Parsed<Expr> {
        let nesting = self.nesting;
        let mut sum = self.product_after(start, first)?;
        while let Some(operator) = self.operator(&[Operator::Add, Operator::Subtract])? {
            let (next, factor) = (self.position, self.signed()?);
            let term = self.product_after(next, factor)?;
            sum = self.arithmetic(start, operator, vec![sum, term]);
        }
        self.nesting = nesting;
        Ok(sum)
    }

    fn product_after(&mut self, start: usize, mut product: Expr) -> Parsed<Expr> {
        use Operator::{Divide, Multiply, Remainder};
        while let Some(operator) = self.operator(&[Multiply, Divide, Remainder])? {
            let factor = self.signed()?;
            product = self.arithmetic(start, operator, vec![product, factor]);
        }
        Ok(product)
    }

    /// Passes over one of `operators`. A doubled sign, as in `++`, is left for its own message.
    fn operator(&mut self, operators: &[Operator]) -> Parsed<Option<Operator>> {
        let is_next = |it: &&Operator| self.at(it.symbol());
        let Some(&operator) = operators.iter().find(is_next) else { return Ok(None) };
        if operator != Operator::Subtract && self.is_ahead(1, operator.symbol()) {
            return Ok(None);
        }
        self.position += 1;
        self.descend()?;
        Ok(Some(operator))
    }

    fn signed(&mut self) -> Parsed<Expr> {
        let start = self.position;
        if !self.at("-") {
            return self.operand();
        }
        if let Some(constant) = self.constant(true)? {
            return Ok(Expr { span: self.since(start), kind: ExprKind::Constant(constant) });
        }
        self.position += 1;
        let operand = self.nested(Self::signed)?;
        Ok(self.arithmetic(start, Operator::Negate, vec![operand]))
    }

    fn arithmetic(&self, start: usize, operator: Operator, operands: Vec<Expr>) -> Expr {
        let kind = ExprKind::Builtin(Builtin::Arithmetic(operator), operands);
        Expr { span: self.since(start), kind }
    }

    /// Reads what follows `<-`: a list, or a range.
    pub(super) fn drawn(&mut self) -> Parsed<Expr> {
        if let Some(mut inside) = self.clone().group("(")
            && self.sources.top_level(inside.remaining()).any(|at| self.is_range_sign(at))
            && !inside.at("let")
            && let Ok(range) = inside.drawn()
            && inside.is_done()
        {
            self.group("(");
            return Ok(range);
        }
        let (start, first) = (self.position, self.expression()?);
        let inclusive = self.at("..=");
        if !self.eat("..") && !self.eat("..=") {
            return Ok(first);
        }
        let kind =
            ExprKind::Builtin(Builtin::Range { inclusive }, vec![first, self.nested(Self::sum)?]);
        Ok(Expr { span: self.since(start), kind })
    }

    fn is_range_sign(&self, position: usize) -> bool {
        self.sources[position].is("..") || self.sources[position].is("..=")
    }

    /// Reads the brackets of a `count!` or a `sum!`, whose name is at `start`.
    pub(super) fn total(&mut self, start: usize) -> Parsed<ExprKind> {
        let is_count = self.sources[start].is("count");
        let mut inside = self.group("(").ok_or_else(|| self.expected("`(`"))?;
        let (whole, mut binders, mut last) = (self.since(start), Vec::new(), None);
        while !inside.is_done() && last.is_none() {
            inside.descend()?;
            match inside.binder()? {
                Some(binder) => binders.push(binder),
                None => last = Some(inside.expression()?),
            }
            if !inside.eat(",") {
                inside.finish("`,` or a closing bracket")?;
            }
        }
        let form = if is_count { say::form_of_count() } else { say::form_of_sum() };
        let refusal = |headline| Error::new(Kind::Syntax, whole, headline).help(form.clone());
        if binders.is_empty() {
            let name = &self.sources[start].text;
            return Err(refusal(say::total_needs_binder(name)).note(say::why_binders()).into());
        } else if !inside.is_done() {
            return Err(refusal(say::binders_come_first()).help(say::join_conditions()).into());
        }
        let node = |kind| Expr { span: whole, kind };
        let one = node(ExprKind::Constant(Constant::Other(Literal::Int(1, Some(IntType::Int)))));
        let term = match last {
            None if is_count => one,
            None => return Err(refusal(say::sum_needs_term()).into()),
            Some(condition) if is_count => {
                let test = Expr {
                    span: condition.span,
                    kind: ExprKind::Test(Test::Any, condition.into()),
                };
                node(ExprKind::If(Box::new([test, one, node(ExprKind::Fail)])))
            }
            Some(term) => term,
        };
        Ok(ExprKind::Test(Test::Sum, binders.into_iter().rfold(term, Binder::around).into()))
    }

    /// Reads a binder, if one is next.
    fn binder(&mut self) -> Parsed<Option<Binder>> {
        let mut ahead = Self { takes_pins: true, ..self.clone() };
        let Ok(pattern) = ahead.pattern() else { return Ok(None) };
        let is_draw = ahead.at("<-");
        if !ahead.eat("<-") && !ahead.eat("=") {
            return Ok(None);
        }
        let start = std::mem::replace(&mut self.position, ahead.position);
        let value = if is_draw { self.drawn()? } else { self.expression()? };
        Ok(Some(Binder { span: self.since(start), pattern, is_draw, value }))
    }
}

impl Binder {
    fn around(body: Expr, Self { span, pattern, is_draw, value }: Self) -> Expr {
        let kind = if is_draw {
            ExprKind::Draw(value.into(), (pattern, body).into())
        } else {
            let value =
                Expr { span: value.span, kind: ExprKind::Builtin(Builtin::Distinct, vec![value]) };
            ExprKind::Match(value.into(), vec![(pattern, body)])
        };
        Expr { span, kind }
    }
}
