//! What a traced procedure adds, so that `explain` can follow its path again.
//!
//! Each choice, draw, call and test appends a note of two words to the path's *trail*. Only code
//! that a derivation shows, and that can take more than one path, is traced. So a false test, and a
//! call with no choice beneath it, run as quickly as they do for `decide`.

use super::body::{Body, Value, Words};
use super::{Costs, Job, signature};
use crate::{NOTE_OF_TAIL_CALL, NOTE_OF_UNTRACED_CALL, Op, Operand, Price, Source};
use consfree_ir::{Aggregate, Comparison, FunctionId};

impl Body<'_, '_> {
    pub fn note(&mut self, first: Operand, second: Operand) {
        if self.is_traced() {
            let trail = self.trail();
            self.emit(Op::Set(trail, Source::Note([Operand::Reg(trail), first, second])));
        }
    }

    /// Notes that `job`, which has just been called, gave `result`.
    pub fn note_call(&mut self, job: Job, result: Operand) {
        if self.is_traced() {
            let goal = match job.costs() {
                Costs::Ignored => Operand::Word(NOTE_OF_UNTRACED_CALL),
                Costs::Paid | Costs::Traced | Costs::Shortest => self.compute(Source::Producer),
            };
            self.note(goal, result);
        }
    }

    /// The trail that a tail call continues if it joins its caller's goal, and any op that makes it.
    pub fn trail_for_tail_call(&mut self) -> (Option<Op>, Operand) {
        let trail = Operand::Reg(self.trail());
        if !self.is_traced() {
            return (None, trail);
        }
        let (to, note) = (self.register(), [NOTE_OF_TAIL_CALL, 0].map(Operand::Word));
        (Some(Op::Set(to, Source::Note([trail, note[0], note[1]]))), Operand::Reg(to))
    }

    /// A call of `function` from a traced procedure.
    pub fn traced_call(&mut self, function: FunctionId, arguments: Words) -> Operand {
        let program = self.lowering.program;
        // A function in the result may be a table, whose cells have trails.
        let needs_trail = self.lowering.effects.chooses_or_tests(function)
            || program.types.order(signature(program, function).1) > 0;
        self.count_call();
        let costs = if needs_trail { self.costs } else { Costs::Ignored };
        self.call(Job::Function(function, costs), arguments)
    }

    /// Decides a test without a trace, and then traces how its operand gives that result. An `any!`
    /// that is false has nothing to show, and the note of a sum is its total.
    pub fn traced_test(
        &mut self,
        aggregate: Aggregate,
        operand: FunctionId,
        outer: Words,
    ) -> Operand {
        let (test, is_true, done) =
            (Job::test(self.lowering.program, aggregate, operand), self.label(), self.label());
        self.count_call();
        let verdict = self.consult(test, outer.clone());
        if aggregate == Aggregate::Sum {
            let total =
                self.spread(signature(self.lowering.program, operand).1, Value::Packed(verdict));
            self.note(total[0], total[1]);
            return verdict;
        } else if aggregate == Aggregate::Any {
            self.branch(&[verdict], Comparison::NotEqual, vec![Operand::Word(0)], is_true);
            self.note_call(test, verdict);
            self.emit(Op::Jump(done));
        }
        self.emit(Op::Label(is_true));
        let result = self.call(Job::Function(operand, self.costs), outer);
        self.require(result, verdict);
        self.emit(Op::Label(done));
        verdict
    }

    /// What the procedures of a table that is made here record. A table must be complete before it
    /// is used, so its cells cannot wait for their turn in a search for the shortest trail.
    pub fn costs_of_table(&self) -> Costs {
        if self.is_traced() { Costs::Traced } else { Costs::Ignored }
    }

    /// A call takes as long as an output does in a search for the fewest outputs.
    fn count_call(&mut self) {
        if self.costs == Costs::Shortest {
            self.pay(Price::Output);
        }
    }
}
