//! Runs ops on known data and an unknown state, for as long as the code has only one way to go.
//!
//! An op that reads only known values is transfer to the interpreter. Tables are lazy: `insert 3
//! Seen` is a thunk, and to apply that to 5 is to inline the code of its cell, which reads `Seen
//! 5`. So nested changes add up to one. A cell of the state is read only once a branch depends on
//! it.

use super::activations::{Unfolder, registers_in};
use super::stops::{Flow, Stop, first_cell, holds_table, known};
use crate::decide::graph::{ConfigKind, Payment, Symbolic};
use crate::decide::thresholds::MOST_LOOKAHEAD;
use consfree_ir::TypeId;
use consfree_plan::{Op, Operand, Over, Price, Source};
use std::ops::ControlFlow::{Break, Continue};

impl<'a> Unfolder<'_, 'a> {
    /// Runs ops until one stops, and tells whether any ran.
    pub fn run(&mut self) -> (Stop<'a>, bool) {
        let start = self.ops;
        while self.ops - start < MOST_LOOKAHEAD as u64 {
            if let Break(stop) = self.perform() {
                return (stop, self.ops > start);
            } else if !self.charge(1) {
                break;
            }
        }
        (Stop::Pause, true)
    }

    pub fn perform(&mut self) -> Flow<'a> {
        let (op, is_known) = (self.top().next_op(), self.top().unknown_reads() == 0);
        match *op {
            // The graph has memo tables of its own.
            Op::Recall { .. } | Op::Once { .. } | Op::Search => self.top().op += 1,
            Op::Fail => return Break(Stop::End(ConfigKind::Fail)),
            Op::Fork { .. } => return Break(Stop::Fork),
            // The search holds the outputs, and records them with each result that it gives.
            Op::Set(_, Source::Outputs) => self.finish_op(Symbolic::Known(0)),
            Op::Set(_, Source::Now) => return Break(Stop::Leave),
            Op::Pay { ref price, .. } => match self.pay(price)? {
                Stop::Pay(payment, ops) if self.machine.is_free(payment) => self.top().op += ops,
                stop => return Break(stop),
            },
            Op::Return(result) | Op::Prove { result, .. } => {
                let result = self.get(result);
                return self.give(result);
            }
            Op::Call { proc, ref arguments, .. }
            | Op::Each { over: Over::Results { proc, ref arguments }, .. } => {
                return self.call(proc, arguments);
            }
            Op::TailCall { proc, ref arguments } | Op::Enter { proc, ref arguments, .. } => {
                return self.tail_call(proc, arguments, true);
            }
            Op::Repeat(ref arguments) => {
                let own = self.top().id;
                return self.tail_call(own, &arguments[..arguments.len() - 1], false);
            }
            Op::Each { ref over, .. } if is_known => {
                return Break(
                    self.interpret(|frame| frame.alternatives(over))
                        .map_or(Stop::Leave, Stop::Each),
                );
            }
            Op::Label(_)
            | Op::Jump(_)
            | Op::Branch(..)
            | Op::Switch(..)
            | Op::Set(..)
            | Op::Compute { .. }
            | Op::Open
            | Op::Close { .. }
            | Op::Begin(_)
            | Op::Advance { .. }
            | Op::Catch(_)
            | Op::Cell { .. }
                if is_known =>
            {
                let mut next = self.top().op + 1;
                if self.interpret(|frame| frame.perform(op, &mut next)).is_break() {
                    return Break(Stop::End(ConfigKind::Fail));
                }
                self.top().op = next;
            }
            Op::Set(_, ref source) => {
                let value = self.compute(source)?;
                self.finish_op(value);
            }
            Op::Cell { ty, table, ref argument, .. } => return self.read(ty, table, argument),
            _ => return Break(self.first_unknown_cell()),
        }
        Continue(())
    }

    fn pay(&mut self, price: &Price) -> Flow<'a, Stop<'a>> {
        let top = self.top();
        Continue(match (price, top.proc.ops.get(top.op + 1)) {
            (Price::Cost(amount), _) => match known(&self.values(amount))?[..] {
                [low] => Stop::Pay(Payment::Cost([0, low]), 1),
                [high, low] => Stop::Pay(Payment::Cost([high, low]), 1),
                _ => Stop::Leave,
            },
            (Price::Output, Some(&Op::Set(_, Source::Output([_, output])))) => {
                Stop::Pay(Payment::Output(known(&[self.get(output)])?[0]), 2)
            }
            _ => Stop::Leave,
        })
    }

    fn first_unknown_cell(&mut self) -> Stop<'a> {
        let values =
            registers_in(self.top().unknown_reads()).map(|reg| self.get(Operand::Reg(reg)));
        first_cell(values).map_or(Stop::Leave, Stop::Read)
    }

    /// The value of a source that reads some unknown value.
    fn compute(&mut self, source: &Source) -> Flow<'a, Symbolic> {
        match *source {
            Source::Copy(word) => return Continue(self.get(word)),
            Source::Pack(ty, ref words) => {
                let parts = self.values(words);
                if holds_table(&parts) {
                    return Continue(Symbolic::Packed(self.thunk(ty.0, &parts)?));
                }
            }
            Source::Unpack(_, id, column) => {
                if let Symbolic::Packed(id) = self.get(id) {
                    return self
                        .configs()
                        .parts(id)
                        .1
                        .get(column)
                        .copied()
                        .map_or(Break(Stop::Leave), Continue);
                }
            }
            _ => {}
        }
        Break(self.first_unknown_cell())
    }

    fn read(&mut self, ty: TypeId, table: Operand, argument: &[Operand]) -> Flow<'a> {
        let (table, argument) = (self.get(table), self.values(argument));
        let argument = known(&argument)?;
        let tables = &mut self.machine.graph_and_tables().1[ty];
        let Some(position) = tables.position_or_miss(&argument) else {
            return Break(Stop::End(ConfigKind::Fail));
        };
        match table {
            Symbolic::Table(slot) if tables.known_code(0).is_some() => {
                Break(Stop::Hole(slot.cell(position, tables)))
            }
            Symbolic::Table(slot) => {
                let cell = slot.cell(position, tables);
                self.finish_op(Symbolic::Cell(cell));
                Continue(())
            }
            Symbolic::Delayed(thunk) => {
                let (cell, arguments) = self.cell_of(thunk, Symbolic::Known(position));
                self.enter(cell, &arguments)
            }
            _ => Break(Stop::Leave),
        }
    }
}
