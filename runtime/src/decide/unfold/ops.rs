//! Runs code on known data and an unknown state, as far as it has only one way to go.
//!
//! A table that the code makes is not made. To read one is to call the procedure for its cells, so
//! nested changes add up to one. A cell of the state is read only once its content has a say.

use super::activations::{Unfolder, registers_in};
use crate::decide::cursor::Cursor;
use crate::decide::graph::{Cell, Kind, Shape, Toll, Unmade, Value, seats};
use crate::decide::interpret::run_to_end;
use consfree_ir::{Id, TypeId};
use consfree_plan::thresholds::{
    MOST_COPIED_DEPTH, MOST_NESTED_CHANGES, MOST_OPS_PER_SCENE, MOST_UNFOLDED_DEPTH, OPS_PER_STEP,
};
use consfree_plan::{Op, Operand, Over, Price, Proc, ProcId, Role, Source, Style, Unfolding};
use std::ops::ControlFlow::{self, Break, Continue};

/// Why the next op cannot just be run.
pub(super) enum Stop<'a> {
    /// It ends the path.
    End(Kind),
    /// It needs the content of a cell.
    Read(Cell),
    /// It needs to know whether a cell has a result.
    Hole(Cell),
    Fork,
    Each(Cursor<'a>),
    /// It calls a procedure on a state of its own, and then goes on.
    Call(ProcId, Vec<Value>),
    /// The same in tail position.
    Change(ProcId, Vec<Value>),
    /// It pays, and so many ops do that.
    Pay(Toll, usize),
    Leave,
    /// It needs a goal that is not yet finished.
    Later,
    /// It could, but the code has run for long enough.
    Pause,
}

type Flow<'a, T = ()> = ControlFlow<Stop<'a>, T>;

impl<'a> Unfolder<'_, 'a> {
    /// Runs ops until one stops, and tells whether any ran.
    pub fn run(&mut self) -> (Stop<'a>, bool) {
        let start = self.ops;
        while self.ops - start < MOST_OPS_PER_SCENE && self.machine.budget().goes_on_after(1) {
            if let Break(stop) = self.perform() {
                return (stop, self.ops > start);
            }
            self.ops += 1;
        }
        (Stop::Pause, true)
    }

    pub fn perform(&mut self) -> Flow<'a> {
        let (op, is_known) = (self.top().next_op(), self.top().unknown_reads() == 0);
        match *op {
            // The graph has marks of its own.
            Op::Recall { .. } | Op::Once { .. } | Op::Search => self.top().op += 1,
            Op::Fail => return Break(Stop::End(Kind::Fail)),
            Op::Fork { .. } => return Break(Stop::Fork),
            // The search has the outputs, and proves each result that it gives.
            Op::Set(_, Source::Outputs) => self.finish_op(Value::Known(0)),
            Op::Set(_, Source::Now) => return Break(Stop::Leave),
            Op::Pay { ref price, .. } => match self.pay(price)? {
                Stop::Pay(toll, ops) if self.machine.is_free(toll) => self.top().op += ops,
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
            | Op::Cell { .. }
                if is_known =>
            {
                let mut next = self.top().op + 1;
                if self.interpret(|frame| frame.perform(op, &mut next)).is_break() {
                    return Break(Stop::End(Kind::Fail));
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
                [low] => Stop::Pay(Toll::Cost([0, low]), 1),
                [high, low] => Stop::Pay(Toll::Cost([high, low]), 1),
                _ => Stop::Leave,
            },
            (Price::Output, Some(&Op::Set(_, Source::Output([_, output])))) => {
                Stop::Pay(Toll::Output(known(&[self.get(output)])?[0]), 2)
            }
            _ => Stop::Leave,
        })
    }

    fn first_unknown_cell(&mut self) -> Stop<'a> {
        let values =
            registers_in(self.top().unknown_reads()).map(|reg| self.get(Operand::Reg(reg)));
        first_cell(values).map_or(Stop::Leave, Stop::Read)
    }

    /// A word that follows from some unknown ones.
    fn compute(&mut self, source: &Source) -> Flow<'a, Value> {
        match *source {
            Source::Copy(word) => return Continue(self.get(word)),
            Source::Pack(ty, ref words) | Source::PackResult(ty, ref words) => {
                let parts = self.values(words);
                if holds_table(&parts) {
                    return Continue(Value::Packed(self.unmade(ty.0, &parts)?));
                }
            }
            Source::Unpack(_, id, column) => {
                if let Value::Packed(id) = self.get(id) {
                    return self
                        .scenes()
                        .parts(id)
                        .1
                        .nth(column)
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
        let Some(position) = tables.position_or_note(&argument) else {
            return Break(Stop::End(Kind::Fail));
        };
        match table {
            Value::Seated(seat) if tables.known_code(0).is_some() => {
                Break(Stop::Hole(seat.cell(position, tables)))
            }
            Value::Seated(seat) => {
                let cell = seat.cell(position, tables);
                self.finish_op(Value::Cell(cell));
                Continue(())
            }
            Value::Change(change) => {
                let (cell, arguments) = self.cell_of(change, Value::Known(position));
                self.enter(cell, &arguments)
            }
            _ => Break(Stop::Leave),
        }
    }

    /// The call that gives a cell of an unmade table.
    pub fn cell_of(&mut self, change: Unmade, position: Value) -> (ProcId, Vec<Value>) {
        let plan = self.machine.plan();
        let (maker, held) = self.scenes().parts(change);
        let cell = plan.procs[ProcId(maker)].cell_proc().expect("a change makes a table");
        (cell, held.chain([position]).collect())
    }

    fn call(&mut self, id: ProcId, arguments: &[Operand]) -> Flow<'a> {
        let (proc, arguments) = (&self.machine.plan().procs[id], self.values(arguments));
        let place = self.place();
        let may_copy = place.depth < MOST_COPIED_DEPTH && !place.is_in_cell;
        if proc.style.is_goal() && !holds_table(&arguments) {
            if let Some(results) = self.machine.certain_results(id, &known(&arguments)?) {
                return Break(Stop::Each(results));
            } else if !is_worth_copying(proc) {
                return Break(Stop::Later);
            }
        }
        let value = match proc.unfolding {
            Unfolding::Run => self.run_now(id, &arguments)?,
            Unfolding::Inline if proc.cell_proc().is_some() => {
                Value::Change(self.unmade(id.0, &arguments)?)
            }
            Unfolding::Inline if may_copy || !proc.style.is_goal() => {
                return self.enter(id, &arguments);
            }
            Unfolding::Call
                if place.depth + 1 < MOST_COPIED_DEPTH && !self.stays_a_call(proc, &arguments) =>
            {
                return self.enter(id, &arguments);
            }
            Unfolding::Call => return self.stop_at_call(id, arguments),
            _ => return Break(Stop::Leave),
        };
        self.finish_op(value);
        Continue(())
    }

    /// Whether a call of `proc`, which recurs on tables, needs a state and marks of its own.
    fn stays_a_call(&mut self, proc: &Proc, arguments: &[Value]) -> bool {
        let has_entry = proc.first_lap == 0;
        has_entry || !self.is_seated(proc, arguments)
    }

    fn stop_at_call(&mut self, id: ProcId, arguments: Vec<Value>) -> Flow<'a> {
        leave_unless(self.place().depth < MOST_COPIED_DEPTH && !self.place().is_in_cell)?;
        self.check_seats(&self.machine.plan().procs[id], &arguments)?;
        Break(Stop::Call(id, arguments))
    }

    pub fn enter(&mut self, id: ProcId, arguments: &[Value]) -> Flow<'a> {
        let is_plain = self.machine.plan().procs[id].can_unfold();
        leave_unless(is_plain && self.place().depth < MOST_UNFOLDED_DEPTH)?;
        self.push(id, arguments);
        Continue(())
    }

    fn tail_call(&mut self, id: ProcId, arguments: &[Operand], may_join: bool) -> Flow<'a> {
        let (proc, arguments) = (&self.machine.plan().procs[id], self.values(arguments));
        if proc.unfolding == Unfolding::Run {
            let result = self.run_now(id, &arguments)?;
            return self.give(result);
        }
        leave_unless(proc.unfolding != Unfolding::Never)?;
        let place = self.place();
        if place.depth == 0 && !place.is_in_cell && !self.is_seated(proc, &arguments) {
            self.check_seats(proc, &arguments)?;
            return Break(Stop::Change(id, arguments));
        } else if place.depth > 0
            && !place.is_in_cell
            && proc.unfolding == Unfolding::Call
            && self.stays_a_call(proc, &arguments)
        {
            return self.stop_at_call(id, arguments);
        } else if proc.style.is_goal() {
            // A search inside another would have a scene for each of its paths.
            leave_unless(
                arguments.iter().all(|&value| self.scenes().size(value) <= MOST_COPIED_DEPTH),
            )?;
            self.is_joined |= may_join;
        }
        self.replace(id, &arguments);
        Continue(())
    }

    /// Goes on after the call at which it has stopped has given `result`. One in tail position has a caller.
    pub fn finish_call(&mut self, result: Value) {
        if !self.top().next_op().falls_through() {
            self.pop();
        }
        self.finish_op(result);
    }

    fn give(&mut self, result: Value) -> Flow<'a> {
        if self.pop().is_some() {
            self.finish_op(result);
            return Continue(());
        }
        let (result, is_goal) = (known(&[result])?[0], self.top().proc.style.is_goal());
        Break(Stop::End(if is_goal { Kind::Answer(result) } else { Kind::Return(result) }))
    }

    /// Its steps are work for the graph, and so pay for no more of that.
    fn run_now(&mut self, id: ProcId, arguments: &[Value]) -> Flow<'a, Value> {
        let before = self.machine.budget().steps();
        let result = run_to_end(self.machine, id, &known(arguments)?);
        self.ops += OPS_PER_STEP * (self.machine.budget().steps() - before);
        result.map_or(Break(Stop::End(Kind::Fail)), |word| Continue(Value::Known(word)))
    }

    /// Whether the state is just what `proc` takes.
    fn is_seated(&mut self, proc: &Proc, arguments: &[Value]) -> bool {
        let tables = self.machine.tables();
        Shape::of(proc, tables).is_some_and(|shape| shape.bits == self.place().shape.bits)
            && seats(proc, tables).all(|(reg, seat)| arguments[reg.index()] == Value::Seated(seat))
    }

    /// Goes on if the tables among `arguments` fit in a state, and all else is known.
    fn check_seats(&mut self, proc: &Proc, arguments: &[Value]) -> Flow<'a> {
        let shape = Shape::of(proc, self.machine.tables());
        leave_unless(shape.is_some_and(|shape| shape.words <= self.place().shape.words))?;
        let is_data =
            |&(at, _): &(usize, &Value)| proc.tables.iter().all(|(reg, _)| reg.index() != at);
        known(&Vec::from_iter(arguments.iter().enumerate().filter(is_data).map(|it| *it.1)))?;
        Continue(())
    }

    fn unmade(&mut self, maker: u32, parts: &[Value]) -> Flow<'a, Unmade> {
        let scenes = self.scenes();
        leave_unless(
            parts.iter().map(|&part| scenes.size(part)).sum::<u32>() < MOST_NESTED_CHANGES,
        )?;
        Continue(scenes.unmade(maker, parts))
    }

    pub fn values(&mut self, operands: &[Operand]) -> Vec<Value> {
        operands.iter().map(|&operand| self.get(operand)).collect()
    }
}

/// Whether a goal on data alone is better unfolded than waited for. One that goes through a graph may have
/// far fewer results than paths, and an eager one is finished only with the whole run.
fn is_worth_copying(proc: &Proc) -> bool {
    let has = |is_it: fn(&Op) -> bool| proc.ops.iter().any(is_it);
    proc.unfolding == Unfolding::Inline
        && (proc.style == Style::Goal(Role::Eager)
            || has(|op| matches!(op, Op::Repeat(_)))
            || !has(|op| matches!(op, Op::TailCall { .. })))
}

fn holds_table(values: &[Value]) -> bool {
    values.iter().any(|value| !matches!(value, Value::Known(_) | Value::Cell(_)))
}

fn first_cell(values: impl IntoIterator<Item = Value>) -> Option<Cell> {
    values
        .into_iter()
        .find_map(|value| if let Value::Cell(cell) = value { Some(cell) } else { None })
}

fn known<'a>(values: &[Value]) -> Flow<'a, Vec<u32>> {
    let words =
        values.iter().map(|&value| if let Value::Known(word) = value { Some(word) } else { None });
    match words.collect() {
        Some(words) => Continue(words),
        None => Break(first_cell(values.iter().copied()).map_or(Stop::Leave, Stop::Read)),
    }
}

fn leave_unless<'a>(may_go_on: bool) -> Flow<'a> {
    if may_go_on { Continue(()) } else { Break(Stop::Leave) }
}
