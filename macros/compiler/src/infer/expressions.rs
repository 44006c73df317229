//! The types of expressions. Each is checked against the type that its place expects.

use super::Inference;
use super::mismatch::Call;
use super::terms::{Origin, Shape, Term, TermId, Terms};
use crate::resolved::{Expr, ExprKind, NodeId, Pattern, ScalarType};
use crate::say;
use crate::tokens::Span;
use consfree_ir::{Aggregate, FunctionId};

impl Inference<'_> {
    pub(super) fn check(&mut self, expr: &Expr, expected: TermId) {
        let id = expr.id;
        let expected = self.terms.settle(expected);
        self.nodes[id] = expected;
        match &expr.kind {
            ExprKind::Variable(binder) => _ = self.fit(id, expected, self.nodes[*binder]),
            ExprKind::Fail => {}
            ExprKind::Constant(_)
            | ExprKind::Construct(..)
            | ExprKind::List(..)
            | ExprKind::Tuple(_) => {
                self.data(expr, expected);
            }
            ExprKind::Field(record, field) => self.field(id, record, field, expected),
            ExprKind::Call(function, arguments) => self.call(id, *function, arguments, expected),
            ExprKind::Apply(head, arguments) => {
                let ty = self.infer(head);
                let call =
                    Call { id, function: None, head: self.program.spans[head.id], ty, arguments };
                self.apply(&call, expected);
            }
            ExprKind::Choose(operands) => {
                self.check_alike(operands, expected, Self::check);
                self.explain_choice(operands);
            }
            ExprKind::Not(operand) => self.connective(id, std::slice::from_ref(operand), expected),
            ExprKind::Chain(_, operands) => self.connective(id, operands, expected),
            ExprKind::Compare(_, operands) => {
                self.sides(operands);
                let found = self.scalar(ScalarType::Bool, self.origin("the comparison", id));
                self.fit(id, expected, found);
            }
            ExprKind::If(parts) => self.conditional(id, parts, expected),
            ExprKind::Match(value, arms) => self.arms(value, arms, expected),
            ExprKind::Lambda(patterns, body) => self.lambda(id, patterns, body, expected),
            ExprKind::Input(input) => _ = self.fit(id, expected, self.inputs[*input]),
            ExprKind::Draw(list, arm) => self.draw(id, list, arm, expected),
            ExprKind::Test(Aggregate::Any, operand) => {
                self.connective(id, std::slice::from_ref(operand), expected);
            }
            ExprKind::Test(Aggregate::Min | Aggregate::Max, operand) => {
                self.check(operand, expected)
            }
            ExprKind::Test(Aggregate::Sum, operand) => self.total(id, operand, expected),
            ExprKind::Builtin(builtin, operands) => self.builtin(id, *builtin, operands, expected),
            ExprKind::Cost(operands) => {
                let weight = (self.infer(&operands[0]), self.origin("the weight", operands[0].id));
                self.weights.push(weight);
                self.check(&operands[1], expected);
            }
            ExprKind::Emit(operands) => {
                self.check(&operands[0], self.output);
                self.explain_output(&operands[0]);
                self.check(&operands[1], expected);
            }
            ExprKind::Error(inside) => {
                self.fit(id, expected, Terms::ERROR);
                inside.iter().for_each(|expr| self.check(expr, Terms::ERROR));
            }
        }
    }

    pub(super) fn infer(&mut self, expr: &Expr) -> TermId {
        let ty = self.terms.unknown();
        self.check(expr, ty);
        ty
    }

    fn data(&mut self, expr: &Expr, expected: TermId) {
        let id = expr.id;
        let (parts, types) = match &expr.kind {
            ExprKind::Constant(constant) => {
                let found = self.constant(constant, self.origin("the literal", id));
                self.fit(id, expected, found);
                return;
            }
            ExprKind::List(items, rest) => {
                let (whole, item) = self.item_of(id, expected, self.origin("the list", id));
                let mistakes = self.mistyped.len();
                self.check_alike(items, item, Self::check);
                let whole = if self.mistyped.len() == mistakes { whole } else { Terms::ERROR };
                return rest.iter().for_each(|rest| self.check(rest, whole));
            }
            ExprKind::Construct(constructor, fields) => {
                (fields, self.fields_of(id, *constructor, expected, self.origin("the value", id)))
            }
            ExprKind::Tuple(parts) => {
                (parts, self.parts_of(id, parts.len(), expected, self.origin("the tuple", id)))
            }
            _ => return,
        };
        // Two parts that have changed places are one mistake.
        let mistakes = self.mistyped.len();
        for (part, ty) in parts.iter().zip(types) {
            self.check(part, if self.mistyped.len() == mistakes { ty } else { Terms::ERROR });
        }
    }

    fn connective(&mut self, id: NodeId, operands: &[Expr], expected: TermId) {
        let truth = self.scalar(ScalarType::Bool, self.origin("the test", id));
        for operand in operands {
            self.check(operand, truth);
        }
        self.fit(id, expected, truth);
    }

    fn conditional(&mut self, id: NodeId, parts: &[Expr; 3], expected: TermId) {
        let keyword = Span::at(self.program.spans[id].first);
        let truth = self.scalar(ScalarType::Bool, Origin { role: "the", span: keyword });
        self.check(&parts[0], truth);
        self.check_alike(&parts[1..], expected, Self::check);
    }

    fn arms(&mut self, value: &Expr, arms: &[(Pattern, Expr)], expected: TermId) {
        let ty = self.infer(value);
        self.check_alike(arms, ty, |this, (pattern, _), ty| this.check_pattern(pattern, ty));
        if let ([(pattern, _)], Term::Known(Shape::List(_), _)) = (arms, &self.terms[ty])
            && self.mistyped.last() == Some(&self.program.spans[pattern.id])
        {
            let advice = say::draw_from_list(self.sources.quote(self.program.spans[value.id]));
            self.errors.amend(self.program.spans[pattern.id], |error| error.help(advice));
        }
        self.check_alike(arms, expected, |this, (_, body), ty| this.check(body, ty));
    }

    fn draw(
        &mut self,
        id: NodeId,
        list: &Expr,
        (pattern, body): &(Pattern, Expr),
        expected: TermId,
    ) {
        let (found, item) = (self.infer(list), self.terms.unknown());
        let wanted = self.terms.known(Shape::List(item), self.origin("the draw", id));
        let is_known = !matches!(self.terms[found], Term::Error);
        let is_list = is_known && self.fit(list.id, wanted, found);
        if is_known && !is_list {
            let advice = say::draw_needs_list();
            self.errors.amend(self.program.spans[list.id], |error| error.help(advice));
        }
        self.check_pattern(pattern, if is_list { item } else { Terms::ERROR });
        self.check(body, expected);
    }

    fn lambda(&mut self, id: NodeId, patterns: &[Pattern], body: &Expr, expected: TermId) {
        let origin = self.origin("the lambda", id);
        let parameters: Vec<_> = patterns.iter().map(|_| self.terms.unknown()).collect();
        let result = self.terms.unknown();
        let arrow = |to, &from| self.terms.known(Shape::Arrow(from, to), origin);
        let found = parameters.iter().rfold(result, arrow);
        let fits = self.fit_layer(id, expected, found);
        let if_fitting = |ty| if fits { ty } else { Terms::ERROR };
        for (pattern, parameter) in patterns.iter().zip(parameters) {
            self.check_pattern(pattern, if_fitting(parameter));
        }
        self.check(body, if_fitting(result));
    }

    fn call(&mut self, id: NodeId, function: FunctionId, arguments: &[Expr], expected: TermId) {
        let ty = if self.misused.contains(&function) {
            Terms::ERROR
        } else {
            self.mention(id, function)
        };
        let call =
            Call { id, function: Some(function), head: self.program.spans[id], ty, arguments };
        if !self.apply(&call, expected) && !self.errors.is_full() {
            self.misused.push(function);
        }
    }

    /// Checks an application, and tells whether its head takes its arguments.
    fn apply(&mut self, call: &Call, expected: TermId) -> bool {
        let mut rest = if self.is_rust_call(call, expected) { None } else { Some(call.ty) };
        for (index, argument) in call.arguments.iter().enumerate() {
            let (from, to) = rest.and_then(|ty| self.next_parameter(call, index, ty)).unzip();
            let mistakes = self.mistyped.len();
            self.check(argument, from.unwrap_or(Terms::ERROR));
            // A mistake deeper inside the argument says nothing about this call.
            let is_misfit = self.mistyped[mistakes..].contains(&self.program.spans[argument.id]);
            if is_misfit {
                self.explain_argument(call, index);
            }
            rest = to.filter(|_| !is_misfit);
        }
        self.fit(call.id, expected, rest.unwrap_or(Terms::ERROR));
        rest.is_some()
    }

    /// Splits `ty`, which is what `call` has after `index` arguments, at its arrow.
    fn next_parameter(
        &mut self,
        call: &Call,
        index: usize,
        ty: TermId,
    ) -> Option<(TermId, TermId)> {
        match self.terms[ty] {
            Term::Known(Shape::Arrow(from, to), _) => Some((from, to)),
            Term::Error => Some((Terms::ERROR, Terms::ERROR)),
            Term::Unknown => {
                let (from, to) = (self.terms.unknown(), self.terms.unknown());
                let arrow =
                    self.terms.known(Shape::Arrow(from, to), self.origin("the call", call.id));
                self.fit(call.id, ty, arrow).then_some((from, to))
            }
            _ => {
                self.too_many_arguments(call, index, ty);
                None
            }
        }
    }
}
