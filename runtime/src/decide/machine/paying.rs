//! Costs, outputs and traces, as the code of a procedure sees them.
//!
//! For `cost!(3, e)` the code asks [`Machine::after_cost`] for the time at which the path goes on,
//! and [sleeps](Machine::sleep) until then.

use super::state::Machine;
use crate::decide::costs::Time;
use crate::decide::cursor::GoalId;
use consfree_plan::{Point, Role};

impl Machine<'_> {
    /// The id of the present time on the agenda.
    #[inline]
    pub fn now(&mut self) -> u32 {
        self.costs.moment()
    }

    /// When a path that pays the integer in `words` goes on, unless that is now.
    #[inline(always)]
    pub fn after_cost(&self, words: &[u32]) -> Option<Time> {
        self.costs.after_cost(words.iter().fold(0, |high, &word| high << 32 | u64::from(word)))
    }

    /// When a path that emits one output goes on, unless that is now.
    #[inline(always)]
    pub fn after_output(&self) -> Option<Time> {
        self.costs.after_output()
    }

    /// When a path goes on that has called the producer at the time `since`, and takes its
    /// `result`.
    #[inline]
    pub fn after_result(&self, since: u32, result: u32) -> Option<Time> {
        self.costs.after_fact(since, (self.transfer.producer, result))
    }

    /// Puts a path on the agenda. `path` is its saved registers, its point, and one spare word.
    #[inline(always)]
    pub fn sleep(&mut self, until: Time, path: &mut [u32]) {
        path[path.len() - 1] = self.scheduler.owner().0;
        self.costs.sleep(until, path);
    }

    /// The point of the earliest path that sleeps, whose registers are then on the stack.
    #[inline]
    pub(super) fn wake_path(&mut self) -> Option<Point> {
        self.costs.wake(|path| {
            let (saved, &[point, owner]) = path.split_last_chunk()?;
            self.stack.cut_to(0);
            saved.iter().for_each(|&word| self.stack.push(&[word]));
            self.scheduler.work_for(GoalId(owner));
            Some(Point(point))
        })?
    }

    /// The outputs so far of the goal that this call works for.
    #[inline(always)]
    pub fn outputs(&self) -> u32 {
        self.transfer.outputs
    }

    /// Sets the outputs so far for a tail call that is joined to the running goal.
    #[inline(always)]
    pub fn pass_outputs(&mut self, outputs: u32) {
        self.transfer.outputs = outputs;
    }

    /// Extends the sequence `before` by one output.
    #[inline(always)]
    pub fn then_output(&mut self, before: u32, output: u32) -> u32 {
        self.costs.then_output(before, output)
    }

    /// Extends the sequence `before` by the outputs that derive `result` of the producer.
    #[inline]
    pub fn then_outputs_of(&mut self, before: u32, result: u32) -> u32 {
        self.costs.then_outputs_of(before, (self.transfer.producer, result))
    }

    /// Records that `trail` leads to `result`: notes if the run is traced, and else outputs.
    #[inline]
    pub fn prove(&mut self, trail: u32, result: u32) {
        let fact = (self.scheduler.owner(), result);
        let is_traced = self.plan.mode.is_traced();
        if !is_traced || self.scheduler.role(fact.0) == Role::Paying {
            self.costs.settle(fact, trail);
        }
        if is_traced && !self.scheduler.is_assuming() {
            self.trace.prove(fact, trail);
        }
    }

    pub(in crate::decide) fn note(&mut self, note: [u32; 3]) -> u32 {
        self.trace.note(note)
    }
}
