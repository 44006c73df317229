//! Inlines a small function where the call would cost more than its body.

use super::body::{Body, Words};
use super::signature;
use crate::{Op, Operand, Optimisation};
use consfree_ir::{Clause, Expr, ExprKind, FunctionId, Pattern};

impl Body<'_, '_> {
    /// Inlines `function` if its body is just a test. The test has a memo entry, and a second one
    /// would be wasted.
    pub fn test_in_place(&mut self, function: FunctionId, arguments: &[Words]) -> Option<Operand> {
        let [clause] = &self.lowering.program.functions[function].clauses[..] else { return None };
        let suits = matches!(clause.body.kind, ExprKind::Test(..))
            && clause.patterns.iter().all(|pattern| matches!(pattern, Pattern::Variable(_)));
        if !suits || !self.may(Optimisation::FewEntries) || self.is_traced() {
            return None;
        }
        let value = self.apart(0, |this| {
            this.bind(function, clause, arguments);
            this.value(&clause.body)
        });
        Some(self.pack(clause.body.ty, value))
    }

    /// If `expr` applies a known lambda that can be inlined, calls `lower` on the lambda's body. A
    /// lambda that chooses stays a call, so that its memo keeps it from repeating its choices.
    pub fn lambda_in_place<R>(
        &mut self,
        expr: &Expr,
        lower: impl FnOnce(&mut Self, &Expr) -> R,
    ) -> Option<R> {
        let ExprKind::Apply(head, arguments) = &expr.kind else { return None };
        let (program, (lambda, mut all)) = (self.lowering.program, self.held_by(head)?);
        let [clause] = &program.functions[lambda.function].clauses[..] else { return None };
        let is_full = all.len() + arguments.len() == clause.patterns.len();
        if !is_full || self.lowering.effects.chooses(lambda.function) {
            return None;
        }
        let size = self.size_if_it_fits(lambda.function)?;
        all.extend(self.each(arguments));
        Some(self.apart(size, |this| {
            this.bind(lambda.function, clause, &all);
            lower(this, &clause.body)
        }))
    }

    fn size_if_it_fits(&self, function: FunctionId) -> Option<usize> {
        let clauses = self.lowering.program.functions[function].clauses.iter();
        let size =
            clauses.flat_map(|it| it.body.descendants()).take(self.room_in_place + 1).count();
        (size <= self.room_in_place).then_some(size)
    }

    /// Runs `lower` in a fresh scope, for `size` inlined expressions. Nothing more is inlined
    /// inside it, since a lambda in the function may call that function.
    pub fn apart<R>(&mut self, size: usize, lower: impl FnOnce(&mut Self) -> R) -> R {
        let scope = (std::mem::take(&mut self.variables), std::mem::take(&mut self.lambdas));
        let room = std::mem::take(&mut self.room_in_place).saturating_sub(size);
        let lowered = lower(self);
        ((self.variables, self.lambdas), self.room_in_place) = (scope, room);
        lowered
    }

    /// Binds the variables of the only clause of `function`, or fails.
    fn bind(&mut self, function: FunctionId, clause: &Clause, arguments: &[Words]) {
        let (matched, otherwise) = (self.label(), self.label());
        let types = signature(self.lowering.program, function).0;
        self.match_clause(clause, &types, arguments, otherwise);
        for op in [Op::Jump(matched), Op::Label(otherwise), Op::Fail, Op::Label(matched)] {
            self.emit(op);
        }
    }
}
