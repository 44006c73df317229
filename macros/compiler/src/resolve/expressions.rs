//! Expressions.

use super::{COUNTER_FUNCTIONS, Resolver, patterns, plain_names};
use crate::diagnostic::Kind;
use crate::errors::Error;
use crate::expand::prelude;
use crate::resolved::{self, Constant, Expr, ExprKind, Pattern, ScalarType};
use crate::say;
use crate::substitutes::{instead_of_function, instead_of_optional, is_optional};
use crate::syntax::{self, ExprKind as Written, Name, PatternKind, Test};
use crate::tokens::Span;
use crate::wording::did_you_mean;
use consfree_ir::{Aggregate, Scalar};

impl Resolver<'_> {
    pub(super) fn expression(&mut self, expr: &syntax::Expr) -> Expr {
        let kind = match &expr.kind {
            Written::Name(name) => self.named(name, &[], expr.span),
            Written::Constant(literal) => ExprKind::Constant(patterns::constant(literal)),
            Written::Fail => ExprKind::Fail,
            Written::List(items, rest) => self.list(items, rest.as_deref()),
            Written::Tuple(parts) => ExprKind::Tuple(self.expressions(parts)),
            Written::Record(record) => self.record(record, expr.span),
            Written::Field(record, field) => match self.name_of(expr) {
                Some(member) => self.named(&member, &[], expr.span),
                None => self.field(record, field),
            },
            Written::Apply(head, arguments) => match self.name_of(head) {
                Some(name) => self.named(&name, arguments, expr.span),
                None => self.applied(head, arguments),
            },
            Written::Choose(operands) => ExprKind::Choose(self.expressions(operands)),
            Written::Not(operand) => ExprKind::Not(self.boxed(operand)),
            Written::Chain(connective, operands) => {
                ExprKind::Chain(*connective, self.expressions(operands))
            }
            Written::Compare(comparison, operands) => {
                ExprKind::Compare(*comparison, self.array(operands))
            }
            Written::If(parts) => ExprKind::If(self.array(parts)),
            Written::Match(value, arms) => self.matching(expr.span, value, arms),
            Written::Lambda(patterns, body) => {
                let (patterns, body) = self.under_patterns(patterns, body);
                ExprKind::Lambda(patterns, body.into())
            }
            Written::Draw(list, arm) => self.draw(expr.span, list, arm),
            Written::Test(test, operand) => self.test(expr.span, *test, operand),
            Written::Cost(operands) => ExprKind::Cost(self.array(operands)),
            &Written::Builtin(builtin, ref operands) => {
                ExprKind::Builtin(builtin, self.expressions(operands))
            }
            Written::Emit(operands) => ExprKind::Emit(self.array(operands)),
        };
        self.node(expr.span, kind)
    }

    pub(super) fn node(&mut self, span: Span, kind: ExprKind) -> Expr {
        Expr { id: self.program.spans.push(span), kind }
    }

    /// The name that `expr` is. `a.b` is one where `a` is a counter, or is no value at all.
    fn name_of(&self, expr: &syntax::Expr) -> Option<Name> {
        let (owner, member) = match &expr.kind {
            Written::Name(name) => return Some(name.clone()),
            Written::Field(owner, member) => (owner, member),
            _ => return None,
        };
        let Written::Name(Name { text: owner, .. }) = &owner.kind else { return None };
        let is_counter = self.module.counters.iter().any(|counter| counter.text == *owner);
        let is_member = COUNTER_FUNCTIONS.contains(&&*member.text);
        let is_value = self.scope.find(owner).is_some()
            || self.inputs.contains_key(owner)
            || self.functions.contains_key(owner);
        let names_member = if is_value { is_counter && is_member } else { is_counter || is_member };
        names_member.then(|| Name { text: format!("{owner}.{member}").into(), span: expr.span })
    }

    fn applied(&mut self, head: &syntax::Expr, arguments: &[syntax::Expr]) -> ExprKind {
        ExprKind::Apply(self.boxed(head), self.expressions(arguments))
    }

    fn boxed(&mut self, expr: &syntax::Expr) -> Box<Expr> {
        self.expression(expr).into()
    }

    fn array<const N: usize>(&mut self, exprs: &[syntax::Expr; N]) -> Box<[Expr; N]> {
        exprs.each_ref().map(|expr| self.expression(expr)).into()
    }

    fn expressions(&mut self, exprs: &[syntax::Expr]) -> Vec<Expr> {
        // A loop, since an unoptimised `collect` takes a dozen frames for each level of nesting.
        let mut resolved = Vec::with_capacity(exprs.len());
        for expr in exprs {
            resolved.push(self.expression(expr));
        }
        resolved
    }

    fn matching(
        &mut self,
        span: Span,
        value: &syntax::Expr,
        arms: &[(syntax::Pattern, syntax::Expr)],
    ) -> ExprKind {
        let pinned = self.pinned.len();
        // `let f x = ...` is one mistake, and `f` and `x` are not two more.
        if let [(pattern @ syntax::Pattern { kind: PatternKind::Name(name, fields), .. }, body)] =
            arms
            && self.sources[span.first].is("let")
            && !fields.is_empty()
            && self.constructor(name).is_none()
        {
            let outer = self.scope.bindings.len();
            self.scope.outside = outer;
            self.scope.bind(name.text.clone(), None);
            self.patterns(std::slice::from_ref(pattern), outer + 1);
            let inside = vec![self.expression(value), self.expression(body)];
            self.scope.truncate(outer);
            self.pinned.truncate(pinned);
            return ExprKind::Error(inside);
        }
        let kind = ExprKind::Match(self.boxed(value), self.arms(arms));
        self.holding_pins(pinned, span, kind)
    }

    fn draw(
        &mut self,
        span: Span,
        list: &syntax::Expr,
        arm: &(syntax::Pattern, syntax::Expr),
    ) -> ExprKind {
        let (pinned, list) = (self.pinned.len(), self.boxed(list));
        let arm = self.arms(std::slice::from_ref(arm)).remove(0);
        self.holding_pins(pinned, span, ExprKind::Draw(list, arm.into()))
    }

    fn test(&mut self, span: Span, test: Test, operand: &syntax::Expr) -> ExprKind {
        let operand = self.boxed(operand);
        match test {
            Test::Any => ExprKind::Test(Aggregate::Any, operand),
            Test::Min => ExprKind::Test(Aggregate::Min, operand),
            Test::Max => ExprKind::Test(Aggregate::Max, operand),
            Test::Sum => ExprKind::Test(Aggregate::Sum, operand),
            Test::All => {
                let negated = self.node(span, ExprKind::Not(operand)).into();
                ExprKind::Not(self.node(span, ExprKind::Test(Aggregate::Any, negated)).into())
            }
            Test::Has => {
                let id = self.program.spans.push(self.program.spans[operand.id]);
                let truth = ExprKind::Constant(Constant::Scalar(ScalarType::Bool, Scalar(1)));
                let arm =
                    (Pattern { id, kind: resolved::PatternKind::Wildcard }, self.node(span, truth));
                let found = self.node(span, ExprKind::Match(operand, vec![arm]));
                ExprKind::Test(Aggregate::Any, found.into())
            }
        }
    }

    fn arms(&mut self, arms: &[(syntax::Pattern, syntax::Expr)]) -> Vec<(Pattern, Expr)> {
        let mut resolved = Vec::with_capacity(arms.len());
        for (pattern, body) in arms {
            let (mut patterns, body) = self.under_patterns(std::slice::from_ref(pattern), body);
            resolved.push((patterns.remove(0), body));
        }
        resolved
    }

    fn list(&mut self, items: &[syntax::Expr], rest: Option<&syntax::Expr>) -> ExprKind {
        let rest_head = rest.map(|rest| match &rest.kind {
            Written::Apply(head, _) => &head.kind,
            other => other,
        });
        let constructor = rest_head.and_then(|head| match head {
            Written::Name(name) => Some(name),
            Written::Record(record) => Some(&record.constructor),
            _ => None,
        });
        if let (Some(Written::Name(sort)), Some(constructor)) =
            (items.last().map(|item| &item.kind), constructor)
            && self.is_rust_path(sort, constructor)
        {
            return ExprKind::Error(Vec::new());
        }
        ExprKind::List(self.expressions(items), rest.map(|rest| self.boxed(rest)))
    }

    /// A name with its arguments, which together are at `span`.
    fn named(&mut self, name: &Name, written: &[syntax::Expr], span: Span) -> ExprKind {
        let arguments = self.expressions(written);
        // `a and b` is no application of `a`, and the `()` of `f x.len()` is no argument of `f`.
        let is_misread = |(written, argument): (&syntax::Expr, &Expr)| {
            let is_suspect = match &written.kind {
                Written::Name(word) => matches!(&*word.text, "and" | "or"),
                other => matches!(other, Written::Field(..)),
            };
            is_suspect && matches!(argument.kind, ExprKind::Error(_))
        };
        if written.iter().zip(&arguments).any(is_misread) {
            return ExprKind::Error(arguments);
        }
        let variable = self.scope.find(&name.text).map(|it| it.pattern.map(ExprKind::Variable));
        // A name that is also a function has an error of its own.
        let input = || {
            let input = ExprKind::Input(*self.inputs.get(&name.text)?);
            Some((!self.functions.contains_key(&name.text)).then_some(input))
        };
        if let Some(value) = variable.or_else(input) {
            return match value {
                Some(value) if arguments.is_empty() => value,
                Some(value) => ExprKind::Apply(self.node(name.span, value).into(), arguments),
                None => ExprKind::Error(arguments),
            };
        }
        if !self.is_accessible(name, &COUNTER_FUNCTIONS) {
            return ExprKind::Error(arguments);
        }
        let tuple = match written {
            [syntax::Expr { kind: Written::Tuple(parts), .. }] => Some(parts.len()),
            _ => None,
        };
        match (self.constructor(name), self.functions.get(&name.text).copied()) {
            (Some(Some(id)), _) if self.is_saturated(id, arguments.len(), tuple, span) => {
                ExprKind::Construct(id, arguments)
            }
            (Some(_), _) => ExprKind::Error(arguments),
            (None, Some(function)) => ExprKind::Call(function, arguments),
            (None, None) => self.builtin(name, arguments, span),
        }
    }

    pub(super) fn unknown_name(&mut self, name: &Name) {
        if !self.is_worth_an_error(name) {
            return;
        }
        let known = plain_names(&self.scope.visible)
            .chain(plain_names(&self.functions))
            .chain(plain_names(&self.constructors))
            .chain(plain_names(&self.inputs))
            .chain(prelude::FUNCTIONS.map(|(name, _)| name))
            .chain(super::builtins::BUILTINS.map(|(name, ..)| name))
            .chain(["true", "false", "fail", "choose", "match"]);
        let error = Error::new(Kind::Name, name.span, say::unknown_name(name));
        let is_counter = self.module.counters.iter().any(|counter| counter.text == name.text);
        let advice = match &*name.text {
            _ if is_counter => Some(say::name_is_counter(name)),
            text if self.type_names.contains_key(text) => Some(say::name_is_type(name)),
            "has" | "count" | "sum" | "cost" | "emit" => Some(say::form_needs_bang(name)),
            "not" | "and" | "or" => Some(say::connectives()),
            "return" => Some(say::no_return()),
            text if is_optional(text) => return self.errors.push(instead_of_optional(error)),
            text => did_you_mean(text, known).or(instead_of_function(text)),
        };
        self.errors.push(error.help_if(advice));
    }
}
