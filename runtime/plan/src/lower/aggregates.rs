//! Tests. `any!` is the goal of its operand, in another role; `min!` and `max!` are built on it.

use super::body::{Body, Value, Words};
use super::{Costs, Job, aggregate_of, signature};
use crate::{Condition, Op, Operand, Optimisation, Role, Source};
use consfree_ir::{Aggregate, Comparison, ExprKind, FunctionId, IdVec, Pattern, TypeId, Types};

impl Body<'_, '_> {
    pub fn test(&mut self, aggregate: Aggregate, operand: FunctionId, outer: Words) -> Operand {
        let job = Job::test(aggregate, operand);
        if aggregate == Aggregate::Any || !self.is_traced() {
            return self.call(job, outer);
        }
        // An explanation shows how the operand gives the result, so that is the call to note.
        let extreme = self.consult(job, outer.clone());
        let result = self.call(Job::Function(operand, Costs::Ignored), outer);
        self.require(result, extreme);
        result
    }

    /// The result of `function` if it only names a test. The test has an entry, and one is enough.
    pub fn test_in_place(&mut self, function: FunctionId, arguments: &[Words]) -> Option<Operand> {
        let [clause] = &self.lowering.program.functions[function].clauses[..] else { return None };
        let ExprKind::Test(..) = clause.body.kind else { return None };
        (self.may(Optimisation::FewEntries) && !self.is_traced()).then_some(())?;
        let mut variables: IdVec<_, Words> = vec![Vec::new(); clause.variables.len()].into();
        for (pattern, words) in clause.patterns.iter().zip(arguments) {
            let &Pattern::Variable(variable) = pattern else { return None };
            variables[variable].clone_from(words);
        }
        let callers =
            (std::mem::replace(&mut self.variables, variables), std::mem::take(&mut self.lambdas));
        let value = self.value(&clause.body);
        (self.variables, self.lambdas) = callers;
        Some(self.pack(clause.body.ty, value))
    }

    /// Each result of `operand` that no other beats, which takes one pass if all are known.
    pub fn extreme(&mut self, operand: FunctionId) -> TypeId {
        let (types, ty) = signature(self.lowering.program, operand);
        let outer = self.declare(&types, None).concat();
        let result = self.consult(Job::Function(operand, Costs::Ignored), outer.clone());
        self.emit(Op::Extreme { greatest: self.wants_greatest(operand) });
        let words = self.spread(ty, Value::Packed(result));
        let beaten = self.consult(Job::Beaten(operand), [outer, words].concat());
        self.require(beaten, Operand::Word(0));
        self.emit(Op::Return(result));
        ty
    }

    pub fn beaten(&mut self, operand: FunctionId) -> TypeId {
        self.role = Some(Role::Test);
        let (types, ty) = signature(self.lowering.program, operand);
        let mut parameters = self.declare(&[&types[..], &[ty]].concat(), None);
        let right = parameters.remove(types.len());
        let other = self.consult(Job::Function(operand, Costs::Ignored), parameters.concat());
        let left = self.spread(ty, Value::Packed(other));
        let comparison =
            if self.wants_greatest(operand) { Comparison::Greater } else { Comparison::Less };
        let beats = self.compute(Source::Holds(Condition { comparison, left, right }));
        self.emit(Op::Return(beats));
        Types::BOOL
    }

    fn wants_greatest(&self, operand: FunctionId) -> bool {
        aggregate_of(self.lowering.program, operand) == Some(Aggregate::Max)
    }
}
