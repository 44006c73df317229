//! Functions that wrap closures in closures, often without end.
//!
//! These are the programs that need tables. Chance alone seldom makes one that also has results.

use super::expr::Head;
use super::types::Palette;
use super::{Generator, Plan, Scope};
use crate::Rng;
use crate::ast::{Clause, Expr, Type};

impl Palette {
    /// A function that takes a closure, gives one, or does both.
    pub(super) fn closure_plan(&self, rng: &mut Rng) -> Plan {
        let mut functions = self.higher.clone();
        functions.retain(|ty| matches!(ty, Type::Arrow(..)));
        let (closure, data) = (rng.pick(&functions), rng.pick(&self.data));
        let (arguments, result) = match rng.below(5) {
            0 => (vec![], closure),
            1 => (vec![data], closure),
            2 => (vec![closure.clone()], closure),
            _ => (vec![closure.clone(), data], closure.split(usize::MAX).1.clone()),
        };
        Plan { ty: Type::function(&arguments, result), arity: arguments.len(), descends: None }
    }
}

impl Generator {
    /// A body that has a way out, and a way to go round again with a deeper closure.
    pub(super) fn nesting_body(&mut self, ty: &Type, depth: usize, scope: &Scope) -> Option<Expr> {
        let plan = self.plans[self.current].clone();
        let (arguments, _) = plan.ty.split(plan.arity);
        let gives_closure = matches!(ty, Type::Arrow(..));
        let has_closure = gives_closure || !arguments.iter().all(Type::is_data);
        (self.style.is_nesting && has_closure && self.rng.chance(75)).then_some(())?;

        let head = Head { expr: Expr::Function(self.current), arguments };
        let mut again = self.application(head, 1, scope);
        if gives_closure {
            again = self.wrapped(again, ty, scope);
        }
        let way_out = self.expr(ty, depth - 1, scope);
        Some(match self.style.choice {
            0 if gives_closure && self.rng.chance(50) => again,
            0 => Expr::If([self.expr(&Type::Bool, 2, scope), way_out, again].into()),
            _ if self.rng.chance(50) => Expr::Choose(vec![way_out, again]),
            _ => Expr::Choose(vec![again, way_out]),
        })
    }

    /// A lambda of type `ty` that calls `inner`, which has that type too.
    pub(super) fn wrapped(&mut self, inner: Expr, ty: &Type, scope: &Scope) -> Expr {
        // Under the lambda, `inner` is evaluated at each call, so a table may need its own rows.
        if matches!(inner, Expr::Variable(_)) || !scope.may_pay && self.rng.chance(35) {
            return self.lambda_over(inner, ty, scope);
        }
        let (name, mut scope) = (self.fresh_name(), scope.clone());
        let patterns = vec![scope.bind(name, ty)];
        let body = self.lambda_over(Expr::Variable(name), ty, &scope);
        Expr::Match(inner.into(), vec![Clause { patterns, body }])
    }

    fn lambda_over(&mut self, inner: Expr, ty: &Type, scope: &Scope) -> Expr {
        let mut scope = self.under_lambda(scope);
        let (parameters, result) = ty.split(self.rng.within(1..=2));
        let patterns = parameters.iter().map(|ty| self.irrefutable(ty, &mut scope)).collect();
        let call = |this: &mut Self, scope: &Scope| {
            let head = Head { expr: inner.clone(), arguments: parameters.clone() };
            let call = this.application(head, 1, scope);
            this.matching(call, result, true, scope, |this, scope| this.expr(result, 1, scope))
        };
        let body = match self.rng.below(3) {
            0 => call(self, &scope),
            1 => {
                let [condition, other] = [&Type::Bool, result].map(|ty| self.expr(ty, 1, &scope));
                Expr::If([condition, other, call(self, &scope)].into())
            }
            _ => self.application(Head { expr: inner, arguments: parameters }, 2, &scope),
        };
        Expr::Lambda(Clause { patterns, body }.into())
    }
}
