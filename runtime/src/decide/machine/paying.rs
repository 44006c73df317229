//! Costs, outputs and notes, as the code of a procedure sees them.

use super::state::Machine;
use crate::decide::costs::Time;
use crate::decide::cursor::GoalId;
use consfree_plan::{Point, Role};

impl Machine<'_> {
    /// The moment that the agenda has reached.
    #[inline]
    pub fn now(&mut self) -> u32 {
        self.costs.moment()
    }

    /// When a path that pays the integer in `words` goes on, unless that is now.
    #[inline(always)]
    pub fn after_cost(&self, words: &[u32]) -> Option<Time> {
        self.costs.after_cost(words.iter().fold(0, |high, &word| high << 32 | u64::from(word)))
    }

    /// The same for one output.
    #[inline(always)]
    pub fn after_output(&self) -> Option<Time> {
        self.costs.after_output()
    }

    /// The same for `result` of the giver, which was asked for at the moment `since`.
    #[inline]
    pub fn after_result(&self, since: u32, result: u32) -> Option<Time> {
        self.costs.after_fact(since, (self.handed.giver, result))
    }

    /// Has a path go on at a later time. It is its saved registers, then its point, then any word.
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
        self.handed.outputs
    }

    /// Sets them for a call that is to run as a part of that goal.
    #[inline(always)]
    pub fn pass_outputs(&mut self, outputs: u32) {
        self.handed.outputs = outputs;
    }

    /// Some outputs, and then one more.
    #[inline(always)]
    pub fn then_output(&mut self, before: u32, output: u32) -> u32 {
        self.costs.then_output(before, output)
    }

    /// Some outputs, and then those on the way to `result` of the giver.
    #[inline]
    pub fn then_outputs_of(&mut self, before: u32, result: u32) -> u32 {
        self.costs.then_outputs_of(before, (self.handed.giver, result))
    }

    /// Records that `trail` leads to `result`: notes if the run is traced, and else outputs.
    #[inline]
    pub fn prove(&mut self, trail: u32, result: u32) {
        let fact = (self.scheduler.owner(), result);
        let is_traced = self.plan.mode.is_traced();
        if !is_traced || self.scheduler.role(fact.0) == Role::Paying {
            self.costs.settle(fact, trail);
        }
        if is_traced && !self.scheduler.is_supposing() {
            self.trace.prove(fact, trail);
        }
    }

    pub(in crate::decide) fn note(&mut self, note: [u32; 3]) -> u32 {
        self.trace.note(note)
    }
}
