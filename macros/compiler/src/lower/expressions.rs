//! Expressions.

use super::{Lowering, known};
use crate::cons_free::Site;
use crate::resolved::{self, Constant, NodeId};
use crate::syntax::Connective;
use consfree_ir::{Arm, Expr, ExprKind, Scalar, TypeId, Types};

impl Lowering<'_> {
    pub(super) fn expression(&mut self, expr: &resolved::Expr) -> Expr {
        use resolved::ExprKind as Written;
        let (ty, line) = (self.ty(expr.id), self.line(self.source.spans[expr.id]));
        if let Some(&site) = self.repeats.get(&expr.id) {
            return Expr { ty, kind: ExprKind::Variable(self.variable(site)), line };
        }
        let conversions = self.frame.conversions.len();
        let kind = match &expr.kind {
            &Written::Variable(pattern) => {
                ExprKind::Variable(self.variable(Site { pattern, skipped: 0 }))
            }
            Written::Constant(constant) => self.constant(constant, ty),
            Written::Fail | Written::Error(_) => ExprKind::Fail,
            Written::Construct(id, fields) => ExprKind::Construct(*id, self.all(fields)),
            Written::List(items, rest) => {
                ExprKind::List(self.all(items), rest.as_ref().map(|rest| self.boxed(rest)))
            }
            Written::Tuple(parts) => ExprKind::Tuple(self.all(parts)),
            Written::Field(record, field) => self.field(record, field),
            Written::Call(id, arguments) => ExprKind::Call(*id, self.all(arguments)),
            Written::Apply(head, arguments) => apply(self.boxed(head), self.all(arguments)),
            Written::Choose(operands) => ExprKind::Choose(self.all(operands)),
            Written::Not(operand) => {
                ExprKind::If([self.expression(operand), truth(false), truth(true)].into())
            }
            Written::Chain(connective, operands) => chain(*connective, self.all(operands)).kind,
            Written::Compare(comparison, operands) => {
                Self::comparison(*comparison, self.array(operands))
            }
            Written::If(parts) => ExprKind::If(self.array(parts)),
            Written::Match(value, arms) => ExprKind::Match(self.boxed(value), self.arms(arms)),
            Written::Lambda(patterns, body) => self.lift(expr.id, None, patterns, body),
            &Written::Input(input) => ExprKind::Input(input),
            Written::Draw(list, arm) => self.draw(list, arm),
            &Written::Test(aggregate, ref operand) => {
                let kind = self.lift(expr.id, Some(aggregate), &[], operand);
                ExprKind::Test(aggregate, Expr { ty, kind, line }.into())
            }
            Written::Cost(operands) => {
                let [weight, body] = *self.effect(expr.id, operands);
                ExprKind::Cost([self.weight(weight), body].into())
            }
            Written::Builtin(builtin, operands) => {
                let operands = self.all(operands);
                self.builtin((ty, line), *builtin, operands)
            }
            Written::Emit(operands) => ExprKind::Emit(self.effect(expr.id, operands)),
        };
        self.with_conversions(conversions, Expr { ty, kind, line })
    }

    fn draw(
        &mut self,
        list: &resolved::Expr,
        arm: &(resolved::Pattern, resolved::Expr),
    ) -> ExprKind {
        ExprKind::Draw(self.boxed(list), self.arms(std::slice::from_ref(arm)).remove(0).into())
    }

    fn effect(&mut self, id: NodeId, operands: &[resolved::Expr; 2]) -> Box<[Expr; 2]> {
        self.frame.effects.push(self.source.spans[id]);
        self.array(operands)
    }

    fn constant(&self, constant: &Constant, ty: TypeId) -> ExprKind {
        match constant {
            &Constant::Scalar(_, value) => ExprKind::Scalar(value),
            Constant::String(_, items) => {
                let ty = known(self.types.parts(ty).pop());
                ExprKind::List(
                    items.iter().map(|&item| Expr::new(ty, ExprKind::Scalar(item))).collect(),
                    None,
                )
            }
        }
    }

    fn boxed(&mut self, expr: &resolved::Expr) -> Box<Expr> {
        self.expression(expr).into()
    }

    fn array<const N: usize>(&mut self, exprs: &[resolved::Expr; N]) -> Box<[Expr; N]> {
        // `array::map` takes several frames for each level of a deep expression.
        self.all(exprs).try_into().expect("each is lowered to one")
    }

    fn all(&mut self, exprs: &[resolved::Expr]) -> Vec<Expr> {
        let mut lowered = Vec::with_capacity(exprs.len());
        for expr in exprs {
            lowered.push(self.expression(expr));
        }
        lowered
    }

    fn arms(&mut self, arms: &[(resolved::Pattern, resolved::Expr)]) -> Vec<Arm> {
        let mut lowered = Vec::with_capacity(arms.len());
        for (pattern, body) in arms {
            let mut pattern = self.patterns(std::slice::from_ref(pattern)).remove(0);
            let body = self.expression(body);
            self.frame.records.take_apart(&mut pattern);
            lowered.push(Arm { pattern, body });
        }
        lowered
    }
}

/// A lambda that is applied on the spot gives a call as the head.
fn apply(head: Box<Expr>, arguments: Vec<Expr>) -> ExprKind {
    match head.kind {
        ExprKind::Call(function, mut held) => {
            held.extend(arguments);
            ExprKind::Call(function, held)
        }
        _ => ExprKind::Apply(head, arguments),
    }
}

fn truth(value: bool) -> Expr {
    Expr::new(Types::BOOL, ExprKind::Scalar(Scalar(value.into())))
}

/// Nests the operands to the right. A long chain is first bracketed into runs, which keeps it
/// shallow and leaves its last operand in tail position.
fn chain(connective: Connective, mut operands: Vec<Expr>) -> Expr {
    const RUN: usize = 16;
    while operands.len() > RUN {
        let mut rest = operands.into_iter().peekable();
        let run =
            || rest.peek().is_some().then(|| chain(connective, rest.by_ref().take(RUN).collect()));
        operands = std::iter::from_fn(run).collect();
    }
    let nested = operands.into_iter().rev().reduce(|rest, first| {
        let parts = match connective {
            Connective::And => [first, rest, truth(false)],
            Connective::Or => [first, truth(true), rest],
        };
        Expr::new(Types::BOOL, ExprKind::If(parts.into()))
    });
    nested.unwrap_or_else(|| truth(connective == Connective::And))
}
