//! Tests. `any!` is the goal of its operand, in another role; `min!` and `max!` are built on it.

use super::body::{Body, Value, Words};
use super::{Costs, Job, aggregate_of, signature};
use crate::{Op, Operand, Role, Source};
use consfree_ir::{Aggregate, Comparison, FunctionId, TypeId, Types};

impl Body<'_, '_> {
    pub fn test(&mut self, aggregate: Aggregate, operand: FunctionId, outer: Words) -> Operand {
        if aggregate == Aggregate::Any
            && let Some(holds) = self.membership_test(operand, &outer)
        {
            return holds;
        }
        match self.is_traced() {
            true => self.traced_test(aggregate, operand, outer),
            false => self.consult(Job::test(self.lowering.program, aggregate, operand), outer),
        }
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
        let condition = self.ordered(comparison, ty, left, right);
        let beats = self.compute(Source::Holds(condition));
        self.emit(Op::Return(beats));
        Types::BOOL
    }

    fn wants_greatest(&self, operand: FunctionId) -> bool {
        aggregate_of(self.lowering.program, operand) == Some(Aggregate::Max)
    }
}
