//! Specialises a function such as `any` to each lambda that it is called with.
//!
//! The specialised copy takes the values that the lambda captures, in place of the lambda. So no
//! closure or table is made, and `any (|x| test x) xs` runs as the loop that one would write by
//! hand.

use super::body::{Body, Value, Words};
use super::{Job, signature, split};
use crate::Optimisation;
use crate::thresholds::MOST_COPIED_EXPRESSIONS;
use consfree_ir::tabulation::Partial;
use consfree_ir::{Arm, Clause, Expr, ExprKind, FunctionId, Pattern, Program, TypeId, VariableId};

/// A function, with a partial application for one of its arguments.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Specialised {
    pub function: FunctionId,
    pub position: usize,
    pub lambda: Partial,
}

impl Specialised {
    /// The types of the copy's parameters.
    pub fn parameters(self, program: &Program) -> Vec<TypeId> {
        let mut types = signature(program, self.function).0;
        types.splice(self.position..=self.position, split(program, self.lambda).0);
        types
    }

    /// The lambda by the name that `clause` gives it.
    pub fn in_clause(self, clause: &Clause) -> Option<(VariableId, Partial)> {
        Some((named(&clause.patterns[self.position])?, self.lambda))
    }
}

impl Body<'_, '_> {
    /// Lowers a full call of `function` as a call of a specialised copy, if it can be one.
    pub fn call_specialised(&mut self, function: FunctionId, arguments: &[Expr]) -> Option<Value> {
        let program = self.lowering.program;
        let is_full = arguments.len() == program.functions[function].arity;
        if !is_full {
            return None;
        }
        let specialised = arguments.iter().enumerate().find_map(|(position, argument)| {
            let lambda = self.lambda_of(argument)?;
            only_applies(program, function, position).then_some(Specialised {
                function,
                position,
                lambda,
            })
        })?;
        let mut words = Vec::new();
        for (position, argument) in arguments.iter().enumerate() {
            words.extend(match position == specialised.position {
                true => self.held_words(argument),
                false => self.words(argument),
            });
        }
        let costs = self.costs_if(self.lowering.effects.pays(function));
        Some(Value::Packed(self.call(Job::Specialised(specialised, costs), words)))
    }

    /// Binds the lambda `value` to the variable of `arm` without making a closure, if the arm only
    /// applies it or passes it to specialised copies.
    pub fn name_lambda(&mut self, value: &Expr, arm: &Arm) -> Option<()> {
        let (program, variable, lambda) =
            (self.lowering.program, named(&arm.pattern)?, self.lambda_of(value)?);
        let is_it = |expr: &Expr| expr.kind == ExprKind::Variable(variable);
        let spares_it = |expr: &&Expr| match &expr.kind {
            ExprKind::Apply(head, _) => is_it(head),
            ExprKind::Call(function, all) if all.len() == program.functions[*function].arity => {
                all.iter().position(is_it).is_some_and(|at| only_applies(program, *function, at))
            }
            _ => false,
        };
        let uses = arm.body.descendants().filter(|it| is_it(it)).count();
        if arm.body.descendants().filter(spares_it).count() != uses {
            return None;
        }
        self.variables[variable] = self.held_words(value);
        self.lambdas.push((variable, lambda));
        Some(())
    }

    /// If `head` names a known lambda, lowers its application to `arguments`.
    pub fn apply_lambda(&mut self, head: &Expr, arguments: &[Expr]) -> Option<Value> {
        let (lambda, mut all) = self.held_by(head)?;
        all.extend(self.each(arguments));
        Some(self.mention(lambda.function, &all))
    }

    /// The partial application that `expr` is known to be.
    pub fn lambda_of(&self, expr: &Expr) -> Option<Partial> {
        let ExprKind::Call(function, ref held) = expr.kind else {
            return self.held_by(expr).map(|(lambda, _)| lambda);
        };
        let partial = Partial { function, held: held.len() };
        let is_partial = partial.held < self.lowering.program.functions[function].arity;
        let may = self.may(Optimisation::Lambdas) && !self.is_traced();
        (may && is_partial).then_some(partial)
    }

    /// Evaluates the values that a known `lambda` captures.
    fn held_words(&mut self, lambda: &Expr) -> Words {
        match &lambda.kind {
            ExprKind::Call(_, held) => self.each(held).concat(),
            _ => self.held_by(lambda).map(|(_, held)| held.concat()).unwrap_or_default(),
        }
    }

    /// If `expr` names a known lambda, that lambda and the values that it captures.
    pub fn held_by(&self, expr: &Expr) -> Option<(Partial, Vec<Words>)> {
        let (variable, lambda) =
            *self.lambdas.iter().find(|it| expr.kind == ExprKind::Variable(it.0))?;
        let mut words = self.variables[variable].iter().copied();
        let value = |ty| words.by_ref().take(self.lowering.layout.width(ty)).collect();
        Some((lambda, split(self.lowering.program, lambda).0.into_iter().map(value).collect()))
    }
}

/// Whether `function` is small, and only applies its argument at `position` on its way down a list.
/// A copy then costs one walk for each lambda, so little is lost if two equal lambdas do not share
/// a memo entry.
fn only_applies(program: &Program, function: FunctionId, position: usize) -> bool {
    let clauses = &program.functions[function].clauses;
    let walks = |list: usize| {
        clauses.iter().all(|clause| {
            let rest = rest_of(&clause.patterns[list]);
            own_calls(function, clause).all(|all| rest.is_some_and(|rest| passes(all, list, rest)))
        })
    };
    let keeps_it = |clause: &Clause| {
        let Some(variable) = named(&clause.patterns[position]) else {
            return own_calls(function, clause).next().is_none();
        };
        let is_it = |expr: &Expr| expr.kind == ExprKind::Variable(variable);
        let applies = |expr: &&Expr| matches!(&expr.kind, ExprKind::Apply(head, _) if is_it(head));
        let uses =
            clause.body.descendants().filter(applies).count() + own_calls(function, clause).count();
        let is_plain =
            |all: &[Expr]| all.len() == clause.patterns.len() && passes(all, position, variable);
        own_calls(function, clause).all(is_plain)
            && clause.body.descendants().filter(|it| is_it(it)).count() == uses
    };
    let mut expressions = clauses.iter().flat_map(|clause| clause.body.descendants());
    expressions.nth(MOST_COPIED_EXPRESSIONS).is_none()
        && clauses.iter().all(keeps_it)
        && (0..program.functions[function].arity).any(walks)
}

/// The arguments of each mention of `function` in one of its clauses.
fn own_calls(function: FunctionId, clause: &Clause) -> impl Iterator<Item = &[Expr]> {
    clause.body.descendants().filter_map(move |expr| match &expr.kind {
        ExprKind::Call(callee, arguments) if *callee == function => Some(&arguments[..]),
        _ => None,
    })
}

fn passes(arguments: &[Expr], position: usize, variable: VariableId) -> bool {
    arguments.get(position).is_some_and(|it| it.kind == ExprKind::Variable(variable))
}

fn named(pattern: &Pattern) -> Option<VariableId> {
    if let Pattern::Variable(variable) = *pattern { Some(variable) } else { None }
}

/// The variable for the rest of a list.
fn rest_of(pattern: &Pattern) -> Option<VariableId> {
    match pattern {
        Pattern::Alias(_, inner) => rest_of(inner),
        Pattern::List(_, Some(rest)) => named(rest),
        _ => None,
    }
}
