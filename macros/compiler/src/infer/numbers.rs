//! The types of arithmetic, and of comparisons in which an `int` may take part.
//!
//! Unification alone cannot say "any integer", or "a `nat` if one is expected, and else an `int`".
//! Where the types that decide those are not known yet, the question waits until they are.

use super::Inference;
use super::terms::{Shape, Term, TermId, Terms};
use crate::diagnostic::Kind;
use crate::errors::Error;
use crate::resolved::{Expr, ExprKind, NodeId, PatternKind, Program, ScalarType};
use crate::say::{self, Text};
use crate::syntax::Builtin;
use consfree_ir::{IntType, Type};
use std::collections::HashSet;

/// What inference has left open about numbers.
#[derive(Default)]
pub(super) struct Numbers {
    /// Whether the program has an `int` or a `nat` at all. If not, no comparison waits, so a
    /// mismatch is blamed on the call that causes it.
    are_used: bool,
    /// The nodes that stand where a `nat` may be expected.
    shrinkable: HashSet<NodeId>,
    /// The pins among alternatives, which are not converted.
    exact_pins: HashSet<NodeId>,
    /// Each `a - b`, `a / b` or `a % b` there, and its `a`, outermost first.
    differences: Vec<[(NodeId, TermId); 2]>,
    /// Each right side of a comparison or each pin, with its type and that of the other side.
    comparisons: Vec<(NodeId, TermId, TermId)>,
    /// The operands that are `int`s unless something else fixes their types.
    operands: Vec<(NodeId, TermId)>,
}

impl Numbers {
    pub fn of(program: &Program) -> Self {
        let mut numbers = Self::default();
        let is_number = |int| program.types.find(&Type::Int(int)).is_some();
        numbers.are_used = is_number(IntType::Int) || is_number(IntType::Nat);
        let mut pending = Vec::new();
        for expr in program.expressions() {
            match &expr.kind {
                ExprKind::Call(_, arguments) | ExprKind::Apply(_, arguments) => {
                    pending.extend(arguments)
                }
                ExprKind::Builtin(Builtin::UpTo, operands) => pending.push(&operands[0]),
                ExprKind::Builtin(Builtin::Range { .. }, ends) => pending.push(&ends[1]),
                _ => {}
            }
            numbers.are_used |= matches!(
                expr.kind,
                ExprKind::Builtin(..) | ExprKind::Test(consfree_ir::Aggregate::Sum, _)
            );
            let parts = expr.patterns().into_iter().flat_map(|pattern| pattern.descendants());
            for either in parts.filter(|part| matches!(part.kind, PatternKind::Either(_))) {
                let pins = either.descendants().filter(|it| matches!(it.kind, PatternKind::Pin(_)));
                numbers.exact_pins.extend(pins.map(|pin| pin.id));
            }
        }
        while let Some(expr) = pending.pop() {
            match &expr.kind {
                ExprKind::Tuple(parts) => pending.extend(parts),
                ExprKind::Builtin(Builtin::Arithmetic(operator), operands)
                    if operator.shrinks() =>
                {
                    numbers.shrinkable.insert(expr.id);
                    pending.push(&operands[0]);
                }
                _ => {}
            }
        }
        numbers
    }
}

impl Inference<'_> {
    pub(super) fn builtin(
        &mut self,
        id: NodeId,
        builtin: Builtin,
        operands: &[Expr],
        expected: TermId,
    ) {
        let found = match builtin {
            Builtin::Arithmetic(_)
                if self.numbers.shrinkable.contains(&id) && self.may_be_nat(expected) =>
            {
                let left = self.terms.unknown();
                self.numbers.differences.push([(id, expected), (operands[0].id, left)]);
                self.check(&operands[0], left);
                self.demand_integer(operands[0].id, left);
                self.integer_operand(&operands[1]);
                self.terms.add(Term::Integer(self.origin("the arithmetic", id)))
            }
            Builtin::Arithmetic(_) => {
                operands.iter().for_each(|operand| self.integer_operand(operand));
                self.number(IntType::Int, "the arithmetic", id)
            }
            Builtin::UpTo => {
                let nat = self.number(IntType::Nat, "the call", id);
                self.check(&operands[0], nat);
                self.integer_operand(&operands[1]);
                nat
            }
            Builtin::Range { .. } => {
                let nat = self.number(IntType::Nat, "the range", id);
                self.integer_operand(&operands[0]);
                self.check(&operands[1], nat);
                self.terms.known(Shape::List(nat), self.origin("the range", id))
            }
            Builtin::Length | Builtin::At => {
                let item = self.terms.unknown();
                let list = self.terms.known(Shape::List(item), self.origin("the call", id));
                self.check(&operands[0], list);
                operands[1..].iter().for_each(|position| self.integer_operand(position));
                if builtin == Builtin::At {
                    item
                } else {
                    self.number(IntType::Nat, "the call", id)
                }
            }
            Builtin::Distinct => return self.check(&operands[0], expected),
        };
        self.fit(id, expected, found);
    }

    /// Types a `count!` or a `sum!`, whose terms may be any integers.
    pub(super) fn total(&mut self, id: NodeId, operand: &Expr, expected: TermId) {
        let (ty, mut term) = (self.terms.unknown(), operand);
        self.check(operand, ty);
        while let Some(body) = term.after_binding() {
            term = body;
        }
        self.demand_integer(term.id, ty);
        let found = self.number(IntType::Int, "the total", id);
        self.fit(id, expected, found);
    }

    /// Types the two sides of a comparison.
    pub(super) fn sides(&mut self, [left, right]: &[Expr; 2]) {
        let (common, mistakes) = (self.terms.unknown(), self.mistyped.len());
        self.check(left, common);
        if self.mistyped.len() > mistakes {
            self.check(right, Terms::ERROR);
        } else if self.numbers.are_used && self.may_be_integer(common) && !is_literal(right) {
            let own = self.terms.unknown();
            self.check(right, own);
            self.compare(right.id, common, own, is_literal(left));
        } else {
            self.check(right, common);
        }
    }

    /// Types the `pin` of a variable of type `pinned`, which meets a value of type `expected`.
    pub(super) fn pin(&mut self, pin: NodeId, expected: TermId, pinned: TermId) {
        let is_exact = !self.numbers.are_used || self.numbers.exact_pins.contains(&pin);
        self.compare(pin, expected, pinned, is_exact);
    }

    /// Demands that `node`, of type `own`, can be compared with a value of type `other`.
    fn compare(&mut self, node: NodeId, other: TermId, own: TermId, is_exact: bool) {
        if is_exact || !self.may_be_integer(other) || !self.may_be_integer(own) {
            self.fit(node, other, own);
        } else if self.integer_type(other).is_some() && self.integer_type(own).is_some() {
            self.settle_comparison(node, other, own);
        } else if self.terms.root(other) != self.terms.root(own) {
            self.numbers.comparisons.push((node, other, own));
        }
    }

    fn settle_comparison(&mut self, node: NodeId, other: TermId, own: TermId) {
        let is_number = |int| matches!(int, IntType::Int | IntType::Nat);
        let both = self.integer_type(other).zip(self.integer_type(own));
        if !both.is_some_and(|(other, own)| is_number(other) || is_number(own)) {
            self.fit(node, other, own);
        }
    }

    /// Answers the questions that have waited since `mark`, which is what [`Self::number_mark`] gave.
    pub(super) fn settle_numbers(&mut self, mark: [usize; 3]) {
        let mut differences = self.numbers.differences.split_off(mark[0]);
        let mut comparisons = self.numbers.comparisons.split_off(mark[1]);
        // One `nat` may make another, through a function that has no signature.
        loop {
            let is_known = |it: &[(NodeId, TermId); 2]| !self.is_open(it[0].1);
            let (known, open): (Vec<_>, Vec<_>) = differences.into_iter().partition(is_known);
            differences = open;
            if known.is_empty() {
                break;
            }
            known.into_iter().for_each(|difference| self.settle_difference(difference));
        }
        differences.into_iter().for_each(|difference| self.settle_difference(difference));
        // A side that is still open takes the other's type, and a fixed type is the better guess.
        let has_int = |it: &(NodeId, TermId, TermId)| {
            [it.1, it.2].iter().any(|&side| self.integer_type(side) == Some(IntType::Int))
        };
        comparisons.sort_by_key(has_int);
        for (node, other, own) in comparisons {
            self.settle_comparison(node, other, own);
        }
        for (node, operand) in self.numbers.operands.split_off(mark[2]) {
            if self.is_open(operand) {
                let int = self.number(IntType::Int, "the operand", node);
                _ = self.terms.unify(operand, int);
            }
        }
        self.retry_fields();
    }

    pub(super) fn number_mark(&self) -> [usize; 3] {
        let Numbers { differences, comparisons, operands, .. } = &self.numbers;
        [differences.len(), comparisons.len(), operands.len()]
    }

    fn settle_difference(&mut self, [(whole, ty), (left, left_type)]: [(NodeId, TermId); 2]) {
        if self.integer_type(ty) != Some(IntType::Nat) {
            let int = self.number(IntType::Int, "the arithmetic", whole);
            self.fit(whole, ty, int);
        } else if self.terms.unify(ty, left_type).is_err() {
            let span = self.program.spans[whole];
            let (text, left) =
                (self.sources.quote(span), self.sources.quote(self.program.spans[left]));
            let headline = say::difference_is_no_nat(&text, left, self.show(left_type));
            self.report(
                span,
                Error::new(Kind::Type, span, headline)
                    .note(say::why_nats_are_bounded())
                    .help(say::bound_with_upto(text)),
            );
        }
    }

    /// What to write where `node` is an integer of the type `found`, and one of `expected` is wanted.
    pub(super) fn advice_for_numbers(
        &self,
        node: NodeId,
        expected: TermId,
        found: TermId,
    ) -> Vec<Text> {
        let (span, types) =
            (self.program.spans[node], [expected, found].map(|it| self.integer_type(it)));
        let text = self.sources.quote(span);
        match types {
            [Some(IntType::Int), Some(_)] => {
                vec![say::convert_to_int(self.sources.quote_atom(span))]
            }
            [Some(IntType::Nat), Some(IntType::Int)] => {
                vec![say::why_nats_are_bounded(), say::bound_with_upto(text)]
            }
            [Some(IntType::Nat), Some(_)] => vec![say::declare_a_nat(), say::bound_with_upto(text)],
            [Some(wanted), Some(IntType::Int)] => vec![say::int_or_nat(wanted.name())],
            _ => Vec::new(),
        }
    }

    fn integer_operand(&mut self, operand: &Expr) {
        let ty = self.terms.unknown();
        self.check(operand, ty);
        self.demand_integer(operand.id, ty);
    }

    fn demand_integer(&mut self, node: NodeId, ty: TermId) {
        let (origin, span) = (self.origin("the operand", node), self.program.spans[node]);
        let integer = self.terms.add(Term::Integer(origin));
        if self.terms.unify(ty, integer).is_ok() {
            return self.numbers.operands.push((node, ty));
        }
        let headline = say::operand_is_no_integer(self.sources.quote(span), self.show(ty));
        let advice = match self.terms[ty] {
            Term::Known(Shape::Arrow(..), _) => Some(say::calls_bind_tighter()),
            Term::Known(Shape::List(_), _) => Some(say::lists_are_not_added()),
            Term::Known(Shape::Leaf(Type::Bool), _) => {
                Some(say::truth_as_number(self.sources.quote(span)))
            }
            _ => None,
        };
        self.report(span, Error::new(Kind::Type, span, headline).help_if(advice));
    }

    fn number(&mut self, int: IntType, role: &'static str, node: NodeId) -> TermId {
        self.scalar(ScalarType::Int(Some(int)), self.origin(role, node))
    }

    fn integer_type(&self, term: TermId) -> Option<IntType> {
        let Term::Known(Shape::Leaf(Type::Int(int)), _) = self.terms[term] else { return None };
        Some(int)
    }

    fn is_open(&self, term: TermId) -> bool {
        matches!(self.terms[term], Term::Unknown | Term::Integer(_))
    }

    fn may_be_integer(&self, term: TermId) -> bool {
        self.is_open(term) || self.integer_type(term).is_some()
    }

    fn may_be_nat(&self, term: TermId) -> bool {
        self.is_open(term) || self.integer_type(term) == Some(IntType::Nat)
    }
}

/// Whether `expr` is an integer without a suffix, which takes the type of what it is compared with.
fn is_literal(expr: &Expr) -> bool {
    use crate::resolved::Constant::Scalar;
    matches!(expr.kind, ExprKind::Constant(Scalar(ScalarType::Int(None), _)))
}
