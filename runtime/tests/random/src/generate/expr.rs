//! Expressions of a given type.

use super::{Generator, Scope};
use crate::ast::{Clause, Expr, Operator, Tag, Type};

#[derive(Clone, Copy)]
enum Form {
    Leaf,
    Application,
    /// An `if`, a `choose`, a lambda or the like, applied to an argument.
    AppliedExpression,
    /// A tuple, a lambda, or an operator that gives a `bool`.
    Introduction,
    If,
    Let,
    Match,
    Choose,
    Fail,
    Draw,
    Pinned,
    Test,
    Priced,
}

/// A variable or a function, and the arguments that it still needs.
#[derive(Clone)]
pub(super) struct Head {
    pub expr: Expr,
    pub arguments: Vec<Type>,
}

impl Generator {
    pub(super) fn expr(&mut self, ty: &Type, depth: usize, scope: &Scope) -> Expr {
        let heads = self.heads(ty, scope);
        let Some(inner) = depth.checked_sub(1) else { return self.leaf(ty, &heads, scope) };
        let can_introduce = matches!(ty, Type::Bool | Type::Tuple(_) | Type::Arrow(..));
        let form = self.rng.weighted(&[
            (5, Form::Leaf),
            (if heads.is_empty() { 0 } else { 22 }, Form::Application),
            (2, Form::AppliedExpression),
            (if can_introduce { 12 } else { 0 }, Form::Introduction),
            (4, Form::If),
            (3, Form::Let),
            (4, Form::Match),
            (self.style.choice, Form::Choose),
            (usize::from(self.style.partiality > 0 && inner == 0), Form::Fail),
            (if self.style.choice > 0 { self.style.relations } else { 0 }, Form::Draw),
            (self.style.relations / 3, Form::Pinned),
            (self.test_weight(ty), Form::Test),
            (if scope.may_pay { self.style.costs } else { 0 }, Form::Priced),
        ]);
        match form {
            Form::Leaf => self.leaf(ty, &heads, scope),
            Form::Application => {
                let head = self.rng.weighted(&heads);
                self.application(head, inner, scope)
            }
            Form::AppliedExpression => {
                // The argument's type may be one that no variable has, which makes the call dead.
                let from = self.palette.any(&mut self.rng);
                let function = Type::function(std::slice::from_ref(&from), ty.clone());
                let head = self.expr(&function, inner, scope);
                Expr::Apply(head.into(), vec![self.expr(&from, inner, scope)])
            }
            Form::Introduction => self.introduction(ty, inner, scope),
            Form::If => {
                Expr::If([&Type::Bool, ty, ty].map(|ty| self.expr(ty, inner, scope)).into())
            }
            Form::Let | Form::Match => {
                let (value, value_type) = self.scrutinee(inner, scope);
                self.matching(
                    value,
                    &value_type,
                    matches!(form, Form::Match),
                    scope,
                    |this, scope| this.expr(ty, inner, scope),
                )
            }
            Form::Choose => {
                let count = self.rng.weighted(&[(1, 1), (10, 2), (3, 3)]);
                Expr::Choose((0..count).map(|_| self.expr(ty, inner, scope)).collect())
            }
            Form::Fail => Expr::Fail,
            Form::Draw => self.draw(scope, |this, scope| this.expr(ty, inner, scope)),
            Form::Pinned => {
                let (value, value_type) = self.scrutinee(inner, scope);
                let arm = self.pinned_arm(&value_type, scope, |this, it| this.expr(ty, inner, it));
                Expr::Match(value.into(), vec![arm])
            }
            Form::Test => self.test(ty, scope, |this, ty, scope| this.expr(ty, depth - 1, scope)),
            Form::Priced => {
                let body = self.expr(ty, inner, scope);
                self.priced(body, scope)
            }
        }
    }

    /// A body that calls another function, so that the entry does not leave them all unused.
    pub(super) fn entry_body(&mut self, ty: &Type, depth: usize, scope: &Scope) -> Expr {
        let callee = self.rng.within(1..=self.plans.len() - 1);
        let callee_type = self.plans[callee].ty.clone();
        let (arguments, result) = callee_type.split(usize::MAX);
        let call = self.application(Head { expr: Expr::Function(callee), arguments }, 2, scope);
        if result == ty {
            return call;
        }
        self.matching(call, result, true, scope, |this, scope| this.expr(ty, depth - 1, scope))
    }

    /// A body in which the function calls itself, mostly in tail position.
    pub(super) fn recursive_body(&mut self, ty: &Type, depth: usize, scope: &Scope) -> Expr {
        let plan = &self.plans[self.current];
        let arguments = plan.ty.split(plan.arity).0;
        let head = Head { expr: Expr::Function(self.current), arguments };
        let call = self.recursive_call(head.clone(), ty, depth - 1, scope);
        let mut other = |ty| self.expr(ty, depth - 1, scope);
        let (condition, other) = (other(&Type::Bool), other(ty));
        match self.rng.weighted(&[(4, 0), (2, 1), (2, 2), (2, 3), (self.style.choice, 4), (5, 5)]) {
            0 => call,
            1 => Expr::If([condition, call, other].into()),
            2 => Expr::If([condition, other, call].into()),
            3 => Expr::If([condition, call, self.application(head, 1, scope)].into()),
            4 if self.rng.chance(50) => Expr::Choose(vec![call, other]),
            4 => Expr::Choose(vec![other, call]),
            _ => self.matching(call, ty, false, scope, |this, it| this.expr(ty, depth - 1, it)),
        }
    }

    /// The call itself, or now and then the call under a test or a draw.
    fn recursive_call(&mut self, head: Head, ty: &Type, depth: usize, scope: &Scope) -> Expr {
        let call = |this: &mut Self, scope: &Scope| match this.style.choice {
            1.. if this.rng.chance(4 * this.style.relations) => {
                this.draw(scope, |this, scope| this.application(head.clone(), depth, scope))
            }
            _ => this.application(head.clone(), depth, scope),
        };
        if !self.rng.chance(4 * self.test_weight(ty)) {
            return call(self, scope);
        }
        self.test(ty, scope, |this, operand, scope| match operand {
            Type::Bool if ty == operand && this.rng.chance(40) => {
                Expr::Not(call(this, scope).into())
            }
            _ if ty == operand => call(this, scope),
            _ => this.expr(operand, depth, scope),
        })
    }

    pub(super) fn may_recur(&mut self, scope: &Scope) -> bool {
        self.can_descend(self.current, scope) || self.rng.chance(self.style.looping / 2)
    }

    fn can_descend(&self, function: usize, scope: &Scope) -> bool {
        self.plans[function].descends.is_some() && !self.smaller(scope).is_empty()
    }

    fn smaller(&self, scope: &Scope) -> Vec<Expr> {
        let parts = scope.known.iter().filter(|it| it.is_smaller && it.ty == self.palette.walked);
        parts.map(|known| known.expr.clone()).collect()
    }

    /// Everything that gives a `ty` once it has its arguments, with weights.
    fn heads(&mut self, ty: &Type, scope: &Scope) -> Vec<(usize, Head)> {
        let needs = |own: &Type| {
            let splits = (0..=own.split(usize::MAX).0.len()).map(|count| own.split(count));
            splits.into_iter().find(|(_, rest)| *rest == ty).map(|(arguments, _)| arguments)
        };
        let variables = scope.known.iter().filter_map(|known| {
            let arguments = needs(&known.ty).filter(|arguments| !arguments.is_empty())?;
            Some((6, Head { expr: known.expr.clone(), arguments }))
        });
        let mut heads = Vec::from_iter(variables);
        let may_loop = self.rng.chance(self.style.looping);
        for (index, plan) in self.plans.iter().enumerate() {
            let Some(arguments) = needs(&plan.ty) else { continue };
            let descends = plan.descends < Some(arguments.len()) && self.can_descend(index, scope);
            let is_wanted = index > self.current || may_loop || index == self.current && descends;
            if is_wanted && self.may_name(index, arguments.len(), scope) {
                heads.push((3, Head { expr: Expr::Function(index), arguments }));
            }
        }
        if self.rng.chance(8 * self.style.relations) {
            heads.extend(self.generic_head(ty, scope).map(|head| (6, head)));
        }
        heads
    }

    pub(super) fn application(&mut self, head: Head, depth: usize, scope: &Scope) -> Expr {
        let (is_self, descends) = match head.expr {
            Expr::Function(index) => (index == self.current, self.plans[index].descends),
            _ => (false, None),
        };
        let smaller = self.smaller(scope);
        let arguments = head.arguments.iter().enumerate().map(|(position, ty)| {
            let unchanged = scope.parameters.get(position).cloned().flatten().filter(|_| is_self);
            if is_self && descends == Some(position) && !smaller.is_empty() {
                let stays = self.rng.chance(self.style.looping / 4);
                return unchanged.filter(|_| stays).unwrap_or_else(|| self.rng.pick(&smaller));
            }
            if let Some(inner) = unchanged.clone().filter(|_| matches!(ty, Type::Arrow(..)))
                && self.rng.chance(if self.style.is_nesting { 80 } else { 30 })
            {
                return self.wrapped(inner, ty, scope);
            }
            let stays = self.rng.chance(if ty.is_data() { 55 } else { 30 });
            unchanged.filter(|_| stays).unwrap_or_else(|| {
                let depth = if ty.is_data() { self.rng.within(0..=depth) } else { depth };
                self.expr(ty, depth, scope)
            })
        });
        let arguments = Vec::from_iter(arguments);
        if arguments.is_empty() { head.expr } else { Expr::Apply(head.expr.into(), arguments) }
    }

    fn leaf(&mut self, ty: &Type, heads: &[(usize, Head)], scope: &Scope) -> Expr {
        let known = |ty: &Type| Vec::from_iter(scope.known.iter().filter(|it| it.ty == *ty));
        // A head whose arguments are all at hand ends the descent as surely as a variable does.
        let is_ready = |head: &Head| head.arguments.iter().all(|ty| !known(ty).is_empty());
        let ready = Vec::from_iter(heads.iter().filter(|(_, head)| is_ready(head)).cloned());
        if !ready.is_empty() && self.rng.chance(if known(ty).is_empty() { 70 } else { 25 }) {
            let head = self.rng.weighted(&ready);
            if !matches!(head.expr, Expr::Function(index) if index == self.current) {
                let arguments = head.arguments.iter().map(|ty| self.rng.pick(&known(ty)));
                let arguments = Vec::from_iter(arguments.map(|known| known.expr.clone()));
                let is_bare = arguments.is_empty();
                return if is_bare { head.expr } else { Expr::Apply(head.expr.into(), arguments) };
            }
        }
        match (known(ty), ty) {
            (known, _) if !known.is_empty() && self.rng.chance(90) => {
                // The latest variable is the likeliest, so that few bindings go unused.
                let index = self.rng.below(known.len()).max(self.rng.below(known.len()));
                known[index].expr.clone()
            }
            (_, Type::Tuple(_) | Type::Arrow(..)) => self.introduction(ty, 0, scope),
            _ => self.palette.datum(&mut self.rng, ty, 2).to_expr(),
        }
    }

    fn introduction(&mut self, ty: &Type, depth: usize, scope: &Scope) -> Expr {
        match ty {
            Type::Tuple(parts) => {
                Expr::Node(Tag::Tuple, parts.iter().map(|it| self.expr(it, depth, scope)).collect())
            }
            Type::Arrow(..) => {
                let (parameters, result) = ty.split(self.rng.within(1..=2));
                let mut scope = self.under_lambda(scope);
                let patterns = parameters.iter().map(|ty| match self.is_partial() {
                    true => self.refutable(ty, 1, &mut scope),
                    false => self.irrefutable(ty, &mut scope),
                });
                let patterns = patterns.collect();
                Expr::Lambda(Clause { patterns, body: self.expr(result, depth, &scope) }.into())
            }
            _ if self.rng.chance(15) => Expr::Not(self.expr(ty, depth, scope).into()),
            _ => self.binary(depth, scope),
        }
    }

    fn binary(&mut self, depth: usize, scope: &Scope) -> Expr {
        use Operator::*;
        let mut types = Vec::from_iter(scope.known.iter().map(|it| it.ty.clone()));
        types.retain(Type::is_data);
        types.push(self.rng.pick(&self.palette.data));
        let (ty, operators) = match self.rng.pick(&types) {
            _ if self.rng.chance(30) => (Type::Bool, &[And, Or][..]),
            ty if ty.is_scalar() && self.rng.chance(50) => {
                (ty, &[Less, LessOrEqual, Greater, GreaterOrEqual][..])
            }
            ty => (ty, &[Equal, NotEqual][..]),
        };
        let sides = [(); 2].map(|()| self.expr(&ty, depth, scope));
        Expr::Binary(self.rng.pick(operators), sides.into())
    }

    /// Something worth taking apart: often a variable, or what a variable gives when applied.
    fn scrutinee(&mut self, depth: usize, scope: &Scope) -> (Expr, Type) {
        if scope.known.is_empty() || self.rng.chance(35) {
            let ty = self.palette.any(&mut self.rng);
            return (self.expr(&ty, depth, scope), ty);
        }
        let known = self.rng.pick(&scope.known);
        let (arguments, result) = known.ty.split(self.rng.within(1..=3));
        (self.application(Head { expr: known.expr, arguments }, depth, scope), result.clone())
    }

    /// A `match` on `value` if it `may_branch` and has a type with cases, or else a `let`.
    pub(super) fn matching(
        &mut self,
        value: Expr,
        ty: &Type,
        may_branch: bool,
        scope: &Scope,
        body: impl Fn(&mut Self, &Scope) -> Expr,
    ) -> Expr {
        let branches = may_branch && !matches!(ty, Type::Arrow(..));
        let tests = if branches { self.rng.weighted(&[(3, 1), (1, 2)]) } else { 0 };
        let arms = (0..=tests).map(|arm| {
            let mut scope = scope.clone();
            let pattern = match arm < tests {
                true => self.refutable(ty, 2, &mut scope),
                false => self.let_pattern(ty, &mut scope),
            };
            Clause { patterns: vec![pattern], body: body(self, &scope) }
        });
        Expr::Match(value.into(), arms.collect())
    }
}
