//! What becomes of a call in unfolded code: it is run, or unfolded too, or gets a state of its own.

use super::activations::Unfolder;
use super::stops::{Flow, Stop, holds_table, known, leave_unless};
use crate::decide::graph::{Kind, Shape, Unmade, Value, seats};
use crate::decide::interpret::run_to_end;
use consfree_ir::Id;
use consfree_plan::thresholds::{
    MOST_COPIED_DEPTH, MOST_NESTED_CHANGES, MOST_UNFOLDED_DEPTH, OPS_PER_STEP,
};
use consfree_plan::{Op, Operand, Proc, ProcId, Role, Style, Unfolding};
use std::ops::ControlFlow::{Break, Continue};

impl<'a> Unfolder<'_, 'a> {
    /// The call that gives a cell of an unmade table.
    pub fn cell_of(&mut self, change: Unmade, position: Value) -> (ProcId, Vec<Value>) {
        let plan = self.machine.plan();
        let (maker, held) = self.scenes().parts(change);
        let cell = plan.procs[ProcId(maker)].cell_proc().expect("a change makes a table");
        (cell, held.chain([position]).collect())
    }

    pub fn call(&mut self, id: ProcId, arguments: &[Operand]) -> Flow<'a> {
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
        let has_entry = proc.first_iteration == 0;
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

    pub fn tail_call(&mut self, id: ProcId, arguments: &[Operand], may_join: bool) -> Flow<'a> {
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

    pub fn give(&mut self, result: Value) -> Flow<'a> {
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

    pub fn unmade(&mut self, maker: u32, parts: &[Value]) -> Flow<'a, Unmade> {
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
