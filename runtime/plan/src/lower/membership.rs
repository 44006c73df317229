//! Asks whether one value is among the results of a call, as in `let ^v = reach w` and in a test of
//! just that. Where the call's goal is complete first, this is a look into its set of results, and
//! needs neither an index of them nor a goal for each value.

use super::body::{Body, Words};
use super::{Costs, Job, signature};
use crate::{Op, Operand, Optimisation, Role, Source, encode_scalar};
use consfree_ir::{Expr, ExprKind, FunctionId, Pattern, Scalar, TypeId, Types};

impl Body<'_, '_> {
    /// Goes on only if `pattern`, which is one value, is a result of `call`, and gives that value. It
    /// emits nothing unless the two suit.
    pub fn require_member(&mut self, call: &Expr, pattern: &Pattern) -> Option<Operand> {
        let function = self.set_of(call, pattern)?;
        let [holds, value] = self.look_among(function, call, pattern);
        self.require(holds, Operand::Word(1));
        Some(value)
    }

    /// The result of the `any!` of `operand`, if that only asks for one result of a call.
    pub fn membership_test(&mut self, operand: FunctionId, outer: &[Operand]) -> Option<Operand> {
        let clause = &self.lowering.program.functions[operand].clauses[0];
        let (call, pattern) = sought(&clause.body)?;
        let is_at_hand = |it: &Expr| {
            matches!(it.kind, ExprKind::Variable(_) | ExprKind::Input(_) | ExprKind::Scalar(_))
        };
        let function =
            self.set_of(call, pattern).filter(|_| call.children().into_iter().all(is_at_hand))?;
        let (mut variables, mut rest) = (vec![Words::new(); clause.variables.len()], outer);
        for parameter in &clause.patterns {
            let &Pattern::Variable(variable) = parameter else { return None };
            let own;
            (own, rest) = rest.split_at(self.lowering.layout.width(clause.variables[variable].ty));
            variables[variable.0 as usize] = own.to_vec();
        }
        Some(self.apart(0, |this| {
            this.variables = variables.into();
            this.look_among(function, call, pattern)[0]
        }))
    }

    /// Emits the goal whose one result is the goal of a call of `function` plus 1, or 0 if that has no
    /// results. The call is complete before the other way of the fork is tried.
    pub fn set_of_results(&mut self, function: FunctionId) -> TypeId {
        self.role = Some(Role::Set);
        let (types, ty) = signature(self.lowering.program, function);
        let arguments = self.declare(&types, None).concat();
        let (other, memo) = (self.label(), self.lowering.plan.add_memo(0));
        self.emit(Op::Fork { other, resume: None });
        self.consult(Job::Function(function, Costs::Ignored), arguments);
        self.emit(Op::Once { memo, key: Vec::new() });
        let producer = self.compute(Source::Producer);
        let set = self.compute(Source::Next(producer));
        let empty =
            [Op::Label(other), Op::Once { memo, key: Vec::new() }, Op::Return(Operand::Word(0))];
        [Op::Return(set)].into_iter().chain(empty).for_each(|op| self.emit(op));
        ty
    }

    /// The function of `call`, if its results are single words that can be looked through for `pattern`.
    fn set_of(&self, call: &Expr, pattern: &Pattern) -> Option<FunctionId> {
        let lowering = &*self.lowering;
        let ExprKind::Call(function, ref arguments) = call.kind else { return None };
        let Job::Function(caller, _) = lowering.jobs[lowering.plan.procs.next_id()] else {
            return None;
        };
        let suits = matches!(pattern, Pattern::Pin(_) | Pattern::Scalar(_))
            && self.may(Optimisation::Filing)
            && !self.is_traced()
            && !lowering.plan.mode.tables
            && arguments.len() == lowering.program.functions[function].arity
            && call.ty != Types::BOOL
            && !lowering.layout.is_boxed(call.ty)
            && !lowering.layout.compares_suffixes(call.ty)
            && lowering.program.types.leaves(call.ty) == [call.ty]
            && lowering.effects.chooses(function)
            && self.costs_if(lowering.effects.pays(function)) == Costs::Ignored
            && lowering.strata.is_below(function, caller);
        suits.then_some(function)
    }

    /// Whether the value of `pattern` is a result of `call`, and that value.
    fn look_among(&mut self, function: FunctionId, call: &Expr, pattern: &Pattern) -> [Operand; 2] {
        let arguments = call.children().into_iter().flat_map(|it| self.words(it)).collect();
        let set = self.consult(Job::SetOf(function), arguments);
        let value = match *pattern {
            Pattern::Pin(variable) => self.pinned(variable, call.ty)[0],
            Pattern::Scalar(scalar) => {
                Operand::Word(encode_scalar(&self.lowering.program.types[call.ty], scalar).sum())
            }
            _ => unreachable!("the pattern is one value"),
        };
        [self.compute(Source::Contains([set, value])), value]
    }
}

/// The call and the pattern, if `body` is `let p = call in true`, or `has!` of such a `let`.
fn sought(body: &Expr) -> Option<(&Expr, &Pattern)> {
    let (value, pattern, rest) = as_let(body)?;
    if rest.kind != ExprKind::Scalar(Scalar(1)) {
        return None;
    }
    let is_a_value = |it: &Expr| {
        it.descendants().all(|it| {
            matches!(it.kind, ExprKind::Variable(_) | ExprKind::Scalar(_) | ExprKind::Tuple(_))
        })
    };
    let inner = as_let(value).filter(|it| *pattern == Pattern::Wildcard && is_a_value(it.2));
    Some(inner.map_or((value, pattern), |(value, pattern, _)| (value, pattern)))
}

fn as_let(expr: &Expr) -> Option<(&Expr, &Pattern, &Expr)> {
    let ExprKind::Match(value, arms) = &expr.kind else { return None };
    let [only] = &arms[..] else { return None };
    Some((value, &only.pattern, &only.body))
}
