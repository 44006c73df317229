//! Expressions. Operands are evaluated from left to right, all before any is applied.

use super::Costs;
use super::body::{Body, Value, Words};
use crate::constants::as_pattern;
use crate::{Condition, Label, Op, Operand, Price, Reg, Source};
use consfree_ir::{Aggregate, Arm, Comparison, Expr, ExprKind, Pattern, Primitive, Scalar, TypeId};

/// Where the value of an expression goes.
#[derive(Clone, Copy)]
pub(super) enum Destination<'r> {
    Return,
    /// Into the registers, after which control goes to the label.
    Join(&'r [Reg], Label),
    /// Into the total of the running goal.
    Fold(Aggregate),
    /// On the end of the `chain` of an output. The longer chain goes into `end`, and control to `join`.
    Chain {
        chain: Operand,
        end: Reg,
        join: Label,
    },
}

impl Body<'_, '_> {
    /// Evaluates `expr` for `destination`. Control never falls out of the end.
    pub fn deliver(&mut self, expr: &Expr, destination: Destination) {
        if self.lambda_in_place(expr, |this, body| this.deliver(body, destination)).is_some() {
            return;
        }
        match &expr.kind {
            ExprKind::If(parts) => {
                let is_filter =
                    matches!((destination, &parts[2].kind), (Destination::Fold(_), ExprKind::Fail));
                if is_filter && self.require_plainly(&parts[0]).is_some() {
                    return self.deliver(&parts[1], destination);
                }
                let otherwise = self.label();
                self.jump_if(&parts[0], false, otherwise);
                self.deliver(&parts[1], destination);
                self.emit(Op::Label(otherwise));
                self.deliver(&parts[2], destination);
            }
            ExprKind::Match(value, arms) => self.arms(value, arms, destination),
            ExprKind::Choose(operands) => self.choose(operands, destination),
            ExprKind::Fail => self.emit(Op::Fail),
            ExprKind::Draw(list, arm) => self.draw(list, arm, destination),
            ExprKind::Cost(parts) => {
                let weight = self.words(&parts[0]);
                if self.costs == Costs::Paid {
                    self.pay(Price::Cost(weight));
                }
                self.deliver(&parts[1], destination);
            }
            ExprKind::Emit(parts) => {
                self.output(&parts[0]);
                self.deliver(&parts[1], destination);
            }
            ExprKind::Variable(_)
            | ExprKind::Input(_)
            | ExprKind::Scalar(_)
            | ExprKind::Construct(..)
            | ExprKind::List(..)
            | ExprKind::Tuple(_)
            | ExprKind::Call(..)
            | ExprKind::Apply(..)
            | ExprKind::Compare(..)
            | ExprKind::Primitive(..)
            | ExprKind::Test(..) => self.deliver_value(expr, destination),
        }
    }

    fn deliver_value(&mut self, expr: &Expr, destination: Destination) {
        match destination {
            Destination::Return => {
                let value = self.value(expr);
                self.give(expr.ty, value);
            }
            Destination::Fold(aggregate) => {
                let value = self.value(expr);
                self.fold_in(aggregate, expr.ty, value);
            }
            Destination::Join(registers, join) => {
                for (&to, word) in registers.iter().zip(self.words(expr)) {
                    self.emit(Op::Set(to, Source::Copy(word)));
                }
                self.emit(Op::Jump(join));
            }
            Destination::Chain { chain, end, join } => {
                let chain = self.chain(chain, expr);
                self.emit(Op::Set(end, Source::Copy(chain)));
                self.emit(Op::Jump(join));
            }
        }
    }

    fn arms(&mut self, value: &Expr, arms: &[Arm], destination: Destination) {
        if let [only] = arms
            && self.name_lambda(value, only).is_some()
        {
            return self.deliver(&only.body, destination);
        }
        let call = if let ExprKind::Primitive(Primitive::Distinct, inner) = &value.kind {
            &inner[0]
        } else {
            value
        };
        let filed = if let [only] = arms { self.filed_results(call, &only.pattern) } else { None };
        let results = filed.unwrap_or_else(|| self.value(value));
        let words = [self.spread(value.ty, results)];
        let cases: Vec<_> = arms.iter().map(|arm| std::slice::from_ref(&arm.pattern)).collect();
        self.first_match(&[value.ty], &words, &cases, |body, index, otherwise| {
            body.pattern(&arms[index].pattern, value.ty, &words[0], otherwise);
            let identity = body.identity_of(value, &words[0]);
            body.on_way(&identity, |body| body.deliver(&arms[index].body, destination));
        });
    }

    fn choose(&mut self, operands: &[Expr], destination: Destination) {
        for (index, operand) in operands.iter().enumerate() {
            let other = self.label();
            if index + 1 < operands.len() {
                self.emit(Op::Fork { other, resume: None });
            }
            self.note(Operand::Word(index as u32), Operand::Word(0));
            self.deliver(operand, destination);
            self.emit(Op::Label(other));
        }
    }

    pub fn value(&mut self, expr: &Expr) -> Value {
        if let Some(value) = self.lambda_in_place(expr, Self::value) {
            return value;
        }
        match &expr.kind {
            ExprKind::Input(input) => Value::Spread(self.input(*input)),
            ExprKind::Test(aggregate, operand) => {
                let ExprKind::Call(function, outer) = &operand.kind else {
                    unreachable!("the operand of a test is a call")
                };
                let outer = self.each(outer).concat();
                Value::Packed(self.test(*aggregate, *function, outer))
            }
            ExprKind::Variable(variable) => self
                .apply_lambda(expr, &[])
                .unwrap_or_else(|| Value::Spread(self.variables[*variable].clone())),
            ExprKind::Scalar(_) | ExprKind::Construct(..) | ExprKind::List(..) => {
                let (lowering, mut words) = (&mut *self.lowering, Vec::new());
                lowering.constants.spell(lowering.program, lowering.layout, expr, &mut words);
                Value::Spread(words.into_iter().map(Operand::Word).collect())
            }
            ExprKind::Tuple(parts) => Value::Spread(self.each(parts).concat()),
            ExprKind::Call(function, arguments) => {
                self.call_specialised(*function, arguments).unwrap_or_else(|| {
                    let arguments = self.each(arguments);
                    self.mention(*function, &arguments)
                })
            }
            ExprKind::Apply(head, arguments) => {
                self.apply_lambda(head, arguments).unwrap_or_else(|| {
                    let (function, arguments) = (self.value(head), self.each(arguments));
                    self.apply(head.ty, function, &arguments)
                })
            }
            ExprKind::Primitive(primitive, operands) => self.primitive(expr, *primitive, operands),
            ExprKind::Compare(comparison, operands) => self.comparison(expr, *comparison, operands),
            ExprKind::If(_)
            | ExprKind::Match(..)
            | ExprKind::Choose(_)
            | ExprKind::Fail
            | ExprKind::Draw(..)
            | ExprKind::Cost(_)
            | ExprKind::Emit(_) => self.joined(expr),
        }
    }

    fn joined(&mut self, expr: &Expr) -> Value {
        let value = self.join(expr.ty, |this, destination| this.deliver(expr, destination));
        if chooses_at_the_end(expr) {
            self.emit(Op::Merge);
        }
        value
    }

    /// The value of type `ty` that `deliver` brings to its destination, by whatever way.
    pub fn join(&mut self, ty: TypeId, deliver: impl FnOnce(&mut Self, Destination)) -> Value {
        let registers: Vec<Reg> =
            (0..self.lowering.layout.width(ty)).map(|_| self.register()).collect();
        let join = self.label();
        deliver(self, Destination::Join(&registers, join));
        self.emit(Op::Label(join));
        Value::Spread(registers.into_iter().map(Operand::Reg).collect())
    }

    pub fn words(&mut self, expr: &Expr) -> Words {
        let value = self.value(expr);
        self.spread(expr.ty, value)
    }

    pub fn each(&mut self, exprs: &[Expr]) -> Vec<Words> {
        exprs.iter().map(|expr| self.words(expr)).collect()
    }

    fn comparison(&mut self, whole: &Expr, comparison: Comparison, operands: &[Expr; 2]) -> Value {
        if self.against_constant(comparison, operands).is_none() {
            let condition = self.condition(comparison, operands);
            return Value::Packed(self.compute(Source::Holds(condition)));
        }
        let (to, otherwise, end) = (self.register(), self.label(), self.label());
        self.jump_if(whole, false, otherwise);
        self.emit(Op::Set(to, Source::Copy(Operand::Word(1))));
        self.emit(Op::Jump(end));
        self.emit(Op::Label(otherwise));
        self.emit(Op::Set(to, Source::Copy(Operand::Word(0))));
        self.emit(Op::Label(end));
        Value::Packed(Operand::Reg(to))
    }

    /// Goes to `target` if `condition` is `wanted`, and otherwise falls through.
    fn jump_if(&mut self, condition: &Expr, wanted: bool, target: Label) {
        if self
            .lambda_in_place(condition, |this, body| this.jump_if(body, wanted, target))
            .is_some()
        {
            return;
        }
        if let ExprKind::If(parts) = &condition.kind {
            self.jump_if_branches(parts, wanted, target);
        } else if let ExprKind::Compare(comparison, operands) = &condition.kind {
            let comparison = if wanted { *comparison } else { comparison.opposite() };
            self.jump_if_holds(comparison, operands, target);
        } else if literal(condition) == Some(wanted) {
            self.emit(Op::Jump(target));
        } else if literal(condition).is_none() {
            let comparison = if wanted { Comparison::NotEqual } else { Comparison::Equal };
            let value = self.words(condition);
            self.branch(&value, comparison, vec![Operand::Word(0)], target);
        }
    }

    fn jump_if_branches(&mut self, [condition, yes, no]: &[Expr; 3], wanted: bool, target: Label) {
        let end = self.label();
        let place = |value| if value == wanted { target } else { end };
        if let Some(value) = literal(no) {
            self.jump_if(condition, false, place(value));
            self.jump_if(yes, wanted, target);
        } else if let Some(value) = literal(yes) {
            self.jump_if(condition, true, place(value));
            self.jump_if(no, wanted, target);
        } else {
            let otherwise = self.label();
            self.jump_if(condition, false, otherwise);
            self.jump_if(yes, wanted, target);
            self.emit(Op::Jump(end));
            self.emit(Op::Label(otherwise));
            self.jump_if(no, wanted, target);
        }
        self.emit(Op::Label(end));
    }

    fn jump_if_holds(&mut self, comparison: Comparison, operands: &[Expr; 2], target: Label) {
        let Some((value, pattern)) = self.against_constant(comparison, operands) else {
            let condition = self.condition(comparison, operands);
            return self.emit(Op::Branch(condition, target));
        };
        let words = self.words(value);
        if comparison == Comparison::NotEqual {
            return self.pattern(&pattern, value.ty, &words, target);
        }
        let differs = self.label();
        self.pattern(&pattern, value.ty, &words, differs);
        self.emit(Op::Jump(target));
        self.emit(Op::Label(differs));
    }

    /// One operand, and a pattern for the other, if that is a constant with rows.
    fn against_constant<'e>(
        &self,
        comparison: Comparison,
        [left, right]: &'e [Expr; 2],
    ) -> Option<(&'e Expr, Pattern)> {
        if !comparison.is_equality() {
            return None;
        }
        let leaves = self.lowering.program.types.leaves(left.ty);
        leaves.into_iter().find(|&leaf| self.lowering.layout.stride(leaf) > 0)?;
        Some(left).zip(as_pattern(right)).or_else(|| Some(right).zip(as_pattern(left)))
    }

    fn condition(&mut self, comparison: Comparison, operands: &[Expr; 2]) -> Condition {
        let [left, right] = operands.each_ref().map(|operand| {
            let words = self.words(operand);
            self.canonical(operand.ty, words)
        });
        match comparison.is_equality() {
            true => Condition { comparison, left, right },
            false => self.ordered(comparison, operands[0].ty, left, right),
        }
    }
}

fn literal(condition: &Expr) -> Option<bool> {
    if let ExprKind::Scalar(Scalar(value)) = condition.kind { Some(value != 0) } else { None }
}

fn chooses_at_the_end(expr: &Expr) -> bool {
    use ExprKind::{Choose, Cost, Draw, Emit, If, Match};
    // In these forms, all parts but the first give the value of the whole.
    let passes_on = matches!(expr.kind, If(_) | Match(..) | Draw(..) | Cost(_) | Emit(_));
    matches!(expr.kind, Choose(_))
        || passes_on && expr.children().into_iter().skip(1).any(chooses_at_the_end)
}
