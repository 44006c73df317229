//! What becomes of a call in unfolded code.
//!
//! | call | becomes |
//! |---|---|
//! | `member 3 near`, on data alone | Its result: it is evaluated now. |
//! | `insert 3 Seen`, which makes a table | A thunk. |
//! | `all Seen near`, which reads tables | Inlined code. |
//! | `walk 3 (insert 3 Seen)`, which recurses on a new table | An edge to a new state. |

use super::activations::Unfolder;
use super::stops::{Flow, Stop, holds_table, known, leave_unless};
use crate::decide::graph::{ConfigKind, StateSize, Symbolic, Thunk, state_tables};
use crate::decide::interpret::run_to_end;
use crate::decide::thresholds::{
    LONGEST_CHAIN, MOST_COPIED_DEPTH, MOST_NESTED_THUNKS, OPS_PER_STEP,
};
use consfree_ir::Id;
use consfree_plan::{Op, Operand, Proc, ProcId, Role, Style, Unfolding};
use std::ops::ControlFlow::{Break, Continue};

impl<'a> Unfolder<'_, 'a> {
    /// The call that computes the cell at `position` of a delayed table.
    pub fn cell_of(&mut self, thunk: Thunk, position: Symbolic) -> (ProcId, Vec<Symbolic>) {
        let plan = self.machine.plan();
        let (maker, held) = self.configs().parts(thunk);
        let cell = plan.procs[ProcId(maker)].cell_proc().expect("a thunk makes a table");
        (cell, [held, &[position]].concat())
    }

    pub fn call(&mut self, id: ProcId, arguments: &[Operand]) -> Flow<'a> {
        let (proc, arguments) = (&self.machine.plan().procs[id], self.values(arguments));
        let location = self.location();
        let may_copy = location.depth < MOST_COPIED_DEPTH && !location.is_in_cell;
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
                Symbolic::Delayed(self.thunk(id.0, &arguments)?)
            }
            Unfolding::Inline if may_copy || !proc.style.is_goal() => {
                return self.enter(id, &arguments);
            }
            Unfolding::Call
                if location.depth + 1 < MOST_COPIED_DEPTH
                    && !self.stays_a_call(proc, &arguments) =>
            {
                return self.enter(id, &arguments);
            }
            Unfolding::Call => return self.stop_at_call(id, arguments),
            _ => return Break(Stop::Leave),
        };
        self.finish_op(value);
        Continue(())
    }

    /// Whether a call of `proc`, which recurses on tables, needs a state and a memo table of its
    /// own.
    fn stays_a_call(&mut self, proc: &Proc, arguments: &[Symbolic]) -> bool {
        let has_entry = proc.first_iteration == 0;
        has_entry || !self.is_same_state(proc, arguments)
    }

    fn stop_at_call(&mut self, id: ProcId, arguments: Vec<Symbolic>) -> Flow<'a> {
        leave_unless(self.location().depth < MOST_COPIED_DEPTH && !self.location().is_in_cell)?;
        self.check_fits(&self.machine.plan().procs[id], &arguments)?;
        Break(Stop::Call(id, arguments))
    }

    /// Inlines a call.
    pub fn enter(&mut self, id: ProcId, arguments: &[Symbolic]) -> Flow<'a> {
        let is_plain = self.machine.plan().procs[id].can_unfold();
        leave_unless(is_plain && self.location().depth < LONGEST_CHAIN as u32)?;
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
        let location = self.location();
        if location.depth == 0 && !location.is_in_cell && !self.is_same_state(proc, &arguments) {
            self.check_fits(proc, &arguments)?;
            return Break(Stop::Update(id, arguments));
        } else if location.depth > 0
            && !location.is_in_cell
            && proc.unfolding == Unfolding::Call
            && self.stays_a_call(proc, &arguments)
        {
            return self.stop_at_call(id, arguments);
        } else if proc.style.is_goal() {
            // An inlined search would have a configuration for each of its paths.
            leave_unless(
                arguments.iter().all(|&value| self.configs().size(value) <= MOST_COPIED_DEPTH),
            )?;
            self.is_joined |= may_join;
        }
        self.replace(id, &arguments);
        Continue(())
    }

    /// Goes on after the call at which the code has stopped has given `result`. A call in tail
    /// position stops only if it has a caller, which then gets the result.
    pub fn finish_call(&mut self, result: Symbolic) {
        if !self.top().next_op().falls_through() {
            self.pop();
        }
        self.finish_op(result);
    }

    /// Returns `result` to the caller, or ends the path if there is none.
    pub fn give(&mut self, result: Symbolic) -> Flow<'a> {
        if self.pop().is_some() {
            self.finish_op(result);
            return Continue(());
        }
        let (result, is_goal) = (known(&[result])?[0], self.top().proc.style.is_goal());
        Break(Stop::End(if is_goal {
            ConfigKind::Answer(result)
        } else {
            ConfigKind::Return(result)
        }))
    }

    /// Evaluates a call on data. No state may ever reach it, so it is cut short if it costs too
    /// much, and left to ordinary code.
    fn run_now(&mut self, id: ProcId, arguments: &[Symbolic]) -> Flow<'a, Symbolic> {
        let arguments = known(arguments)?;
        leave_unless(self.has_room_after(0))?;
        let (result, steps) = self.machine.speculate(|machine| run_to_end(machine, id, &arguments));
        self.ops += OPS_PER_STEP * steps;
        let Some(result) = result else { return Break(Stop::Leave) };
        result.map_or(Break(Stop::End(ConfigKind::Fail)), |word| Continue(Symbolic::Known(word)))
    }

    /// Whether the present state is exactly the tables that `proc` takes.
    fn is_same_state(&mut self, proc: &Proc, arguments: &[Symbolic]) -> bool {
        let tables = self.machine.tables();
        StateSize::of(proc, tables).is_some_and(|size| size.bits == self.location().size.bits)
            && state_tables(proc, tables)
                .all(|(reg, slot)| arguments[reg.index()] == Symbolic::Table(slot))
    }

    /// Goes on if the tables among `arguments` fit in a state, and all else is known.
    fn check_fits(&mut self, proc: &Proc, arguments: &[Symbolic]) -> Flow<'a> {
        let size = StateSize::of(proc, self.machine.tables());
        leave_unless(size.is_some_and(|size| size.words <= self.location().size.words))?;
        let is_data =
            |&(at, _): &(usize, &Symbolic)| proc.tables.iter().all(|(reg, _)| reg.index() != at);
        known(&Vec::from_iter(arguments.iter().enumerate().filter(is_data).map(|it| *it.1)))?;
        Continue(())
    }

    pub fn thunk(&mut self, maker: u32, parts: &[Symbolic]) -> Flow<'a, Thunk> {
        let configs = self.configs();
        leave_unless(
            parts.iter().map(|&part| configs.size(part)).sum::<u32>() < MOST_NESTED_THUNKS,
        )?;
        Continue(configs.thunk(maker, parts))
    }

    pub fn values(&mut self, operands: &[Operand]) -> Vec<Symbolic> {
        operands.iter().map(|&operand| self.get(operand)).collect()
    }
}

/// Whether a goal on data alone is better inlined than waited for. A goal that searches a relation
/// may have far fewer results than paths, but an eager goal is complete only when the whole run is.
fn is_worth_copying(proc: &Proc) -> bool {
    let has = |is_it: fn(&Op) -> bool| proc.ops.iter().any(is_it);
    proc.unfolding == Unfolding::Inline
        && (proc.style == Style::Goal(Role::Eager)
            || has(|op| matches!(op, Op::Repeat(_)))
            || !has(|op| matches!(op, Op::TailCall { .. })))
}
