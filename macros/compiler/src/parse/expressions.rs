//! Expressions, from the loosest form to the tightest. Chains of one operator stay flat.

use super::{Parsed, Parser, habits};
use crate::diagnostic::Kind;
use crate::errors::Error;
use crate::limits::{MAX_ARITY, MAX_NESTING};
use crate::say;
use crate::syntax::{Connective, Expr, ExprKind, Pattern, Test};
use crate::tokens::{MACRO_FORMS, Span};
use crate::wording::count;
use consfree_ir::Comparison;

const COMPARISONS: [Comparison; 6] = {
    use Comparison::*;
    [Equal, NotEqual, Less, LessOrEqual, Greater, GreaterOrEqual]
};

impl Parser<'_> {
    pub(super) fn expression(&mut self) -> Parsed<Expr> {
        // Going straight to these forms keeps a long run of `else if` or `let` to few frames.
        let is_open_ended = self.at("if") || self.at("let");
        let expr = self.nested(if is_open_ended { Self::operand } else { Self::disjunction })?;
        habits::after_operand(self).map_or(Ok(expr), |error| Err(error.into()))
    }

    pub(super) fn nested(&mut self, read: fn(&mut Self) -> Parsed<Expr>) -> Parsed<Expr> {
        self.descend()?;
        let expr = read(self);
        self.nesting -= 1;
        expr
    }

    /// Opens one more expression.
    pub(super) fn descend(&mut self) -> Parsed<()> {
        if self.nesting == MAX_NESTING {
            let span = Span::at(self.position - 1);
            let error = Error::limit(span, say::expressions_too_deep(), MAX_NESTING);
            return Err(error.help(say::flatten_the_nesting()).into());
        }
        self.nesting += 1;
        Ok(())
    }

    fn disjunction(&mut self) -> Parsed<Expr> {
        let start = self.position;
        let operands = self.separated("||", Self::conjunction)?;
        Ok(self.chain(start, Connective::Or, operands))
    }

    fn conjunction(&mut self) -> Parsed<Expr> {
        let start = self.position;
        let operands = self.separated("&&", Self::comparison)?;
        Ok(self.chain(start, Connective::And, operands))
    }

    fn chain(&self, start: usize, connective: Connective, mut operands: Vec<Expr>) -> Expr {
        if operands.len() == 1 {
            return operands.remove(0);
        }
        Expr { span: self.since(start), kind: ExprKind::Chain(connective, operands) }
    }

    fn comparison(&mut self) -> Parsed<Expr> {
        let start = self.position;
        let left = self.list()?;
        let Some(comparison) = self.next_comparison() else { return Ok(left) };
        self.position += 1;
        let has_sign = self.sources[self.position - 1].is("<-");
        let right = if has_sign { self.sum_after_minus() } else { self.list() }?;
        if self.next_comparison().is_some() {
            let advice = say::split_the_comparison();
            return Err(self.refuse(say::chained_comparison()).help(advice).into());
        }
        let kind = ExprKind::Compare(comparison, Box::new([left, right]));
        Ok(Expr { span: self.since(start), kind })
    }

    fn next_comparison(&self) -> Option<Comparison> {
        let written = COMPARISONS.into_iter().find(|comparison| self.at(comparison.symbol()));
        written.or(self.at("<-").then_some(Comparison::Less))
    }

    fn list(&mut self) -> Parsed<Expr> {
        let start = self.position;
        let mut items = self.separated("::", Self::sum)?;
        let last = items.remove(items.len() - 1);
        if items.is_empty() {
            return Ok(last);
        }
        self.limit_items(start, items.len())?;
        Ok(Expr { span: self.since(start), kind: ExprKind::List(items, Some(last.into())) })
    }

    pub(super) fn operand(&mut self) -> Parsed<Expr> {
        let start = self.position;
        let read = match self.peek().map(|token| &*token.text) {
            Some("if") => Self::conditional,
            Some("let") => Self::binding,
            Some("|") => Self::lambda,
            Some("!") => Self::negation,
            Some("match") => Self::arms,
            Some("choose") => Self::choice,
            _ => return self.application(),
        };
        self.position += 1;
        let kind = read(self)?;
        Ok(Expr { span: self.since(start), kind })
    }

    fn conditional(&mut self) -> Parsed<ExprKind> {
        let form = |error: Box<Error>| error.help(say::form_of_conditional());
        let is_binding = self.at("let");
        let advice = is_binding.then_some(say::no_if_let());
        let condition = self.expression().map_err(|error| error.help_if(advice))?;
        self.expect("then").map_err(form)?;
        let yes = self.expression()?;
        self.expect("else").map_err(form)?;
        Ok(ExprKind::If(Box::new([condition, yes, self.expression()?])))
    }

    fn binding(&mut self) -> Parsed<ExprKind> {
        let form = |error: Box<Error>| error.help(say::form_of_binding());
        self.takes_pins = true;
        let pattern = self.pattern()?;
        self.takes_pins = false;
        self.refuse_annotation()?;
        let is_draw = self.eat("<-");
        if !is_draw {
            self.expect("=").map_err(form)?;
        }
        let value = if is_draw { self.drawn() } else { self.expression() }?.into();
        self.expect("in").map_err(form)?;
        let arm = (pattern, self.expression()?);
        Ok(if is_draw {
            ExprKind::Draw(value, arm.into())
        } else {
            ExprKind::Match(value, vec![arm])
        })
    }

    /// Reads a lambda after its first bar.
    fn lambda(&mut self) -> Parsed<ExprKind> {
        let start = self.position - 1;
        let patterns = self.separated(",", Self::single_pattern)?;
        self.limit(start, patterns.len(), say::lambda_too_long(), MAX_ARITY)?;
        self.refuse_annotation()?;
        if self.at("||") {
            return Err(self.refuse(say::bars_are_or()).help(say::separate_the_bars()).into());
        }
        self.expect("|")?;
        Ok(ExprKind::Lambda(patterns, self.expression()?.into()))
    }

    fn negation(&mut self) -> Parsed<ExprKind> {
        Ok(ExprKind::Not(self.nested(Self::operand)?.into()))
    }

    fn arms(&mut self) -> Parsed<ExprKind> {
        let value = self.expression()?;
        let inside =
            self.group("{").ok_or_else(|| self.expected("`{` and the arms of the `match`"))?;
        Ok(ExprKind::Match(value.into(), inside.commas(Self::arm)?.0))
    }

    fn arm(&mut self) -> Parsed<(Pattern, Expr)> {
        let pattern = self.pattern()?;
        if self.at("if") {
            return Err(self.refuse(say::guard_on_arm()).help(say::instead_of_guard()).into());
        }
        self.expect("=>")?;
        let body = self.expression()?;
        if self.at("=>") {
            return Err(self.refuse(say::comma_between_arms()).into());
        }
        Ok((pattern, body))
    }

    fn choice(&mut self) -> Parsed<ExprKind> {
        if !self.at_atom() {
            let advice = say::operands_of_choose();
            return Err(self.expected("an operand").help(advice).into());
        }
        Ok(ExprKind::Choose(self.atoms(Self::atom)?))
    }

    fn application(&mut self) -> Parsed<Expr> {
        let start = self.position;
        let head = self.atom()?;
        if !self.at_atom() {
            return Ok(head);
        }
        let (head, mut arguments) = match head.kind {
            ExprKind::Apply(head, arguments) => (head, arguments),
            _ => (head.into(), Vec::new()),
        };
        arguments.extend(self.atoms(Self::atom)?);
        Ok(Expr { span: self.since(start), kind: ExprKind::Apply(head, arguments) })
    }

    pub(super) fn atom(&mut self) -> Parsed<Expr> {
        let start = self.position;
        let kind = if let Some(inside) = self.group("[") {
            let (items, _) = inside.commas(Self::expression)?;
            self.limit_items(start, items.len())?;
            ExprKind::List(items, None)
        } else if let Some(inside) = self.group("(") {
            match inside.commas(Self::expression)? {
                (mut parts, false) if parts.len() == 1 => {
                    return self.field_reads(start, parts.remove(0));
                }
                (parts, _) => {
                    self.limit_parts(start, parts.len())?;
                    ExprKind::Tuple(parts)
                }
            }
        } else if self.is_ahead(1, "!") && MACRO_FORMS.iter().any(|word| self.at(word)) {
            self.macro_form()?
        } else if self.at_record() {
            self.record()?
        } else {
            self.leaf()?
        };
        self.field_reads(start, Expr { span: self.since(start), kind })
    }

    /// Reads a test, an aggregate, a `cost!` or an `emit!`.
    fn macro_form(&mut self) -> Parsed<ExprKind> {
        let (start, word) = (self.position, &*self.sources[self.position].text);
        self.position += 2;
        if matches!(word, "count" | "sum") {
            return self.total(start);
        }
        let inside = self.group("(").ok_or_else(|| self.expected("`(`"))?;
        let (operands, _) = inside.commas(Self::expression)?;
        let misfit = |_| {
            let (wanted, advice) = match word {
                "cost" => (2, say::form_of_cost()),
                "emit" => (2, say::form_of_emit()),
                _ => (1, say::form_of_test()),
            };
            let headline = say::wrong_operand_count(word, count(wanted, "operand"));
            Error::new(Kind::Syntax, self.since(start), headline).help(advice)
        };
        let test = match word {
            "cost" => return Ok(ExprKind::Cost(operands.try_into().map_err(misfit)?)),
            "emit" => return Ok(ExprKind::Emit(operands.try_into().map_err(misfit)?)),
            "any" => Test::Any,
            "all" => Test::All,
            "has" => Test::Has,
            "min" => Test::Min,
            _ => Test::Max,
        };
        let [operand] = operands.try_into().map_err(misfit)?;
        Ok(ExprKind::Test(test, operand.into()))
    }

    fn leaf(&mut self) -> Parsed<ExprKind> {
        if self.eat("fail") {
            Ok(ExprKind::Fail)
        } else if let Some(constant) = self.constant(false)? {
            Ok(ExprKind::Constant(constant))
        } else if self.peek().is_some_and(|token| token.name().is_some()) {
            Ok(ExprKind::Name(self.name("an expression")?))
        } else {
            Err(self.no_expression().into())
        }
    }

    fn no_expression(&self) -> Error {
        let advice = match self.peek().map(|token| &*token.text) {
            Some("{") => Some(say::no_blocks()),
            Some("||") => Some(say::lambda_needs_pattern()),
            Some("_") => Some(say::wildcard_is_no_value()),
            _ => None,
        };
        self.expected("an expression").help_if(advice)
    }
}
