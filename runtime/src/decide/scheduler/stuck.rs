//! What the machine needs in order to find the false tests of a stuck component.

use super::goals::{Continuation, Status};
use super::state::{Assumed, Request, Scheduler};
use crate::budget::Counted;
use crate::decide::cursor::GoalId;
use crate::decide::map::Map;
use crate::decide::stack::Stack;
use consfree_plan::{ProcId, Role};
use std::ops::Range;

impl<'a> Scheduler<'a> {
    /// The positions of the stuck component's tests that may be false. A test that waits to negate
    /// another open test is left out, since it becomes true as soon as that one is assumed false.
    pub fn suspects(&self) -> Option<Counted<'a, usize>> {
        let budget = self.tasks.budget();
        let (mut negators, mut suspects) = (Map::new(budget, 1, true), Counted::new(budget));
        for consumer in self.goals.consumers_since(self.sccs.consumer_mark()?) {
            budget.work(1).ok()?;
            if matches!(consumer.then, Continuation::Resume(point) if self.plan.sites[point].negates)
                && (self.role(consumer.goal), self.status(consumer.goal))
                    == (Role::Test, Status::Open)
            {
                *negators.entry(&[consumer.owner.0]) = 1;
            }
        }
        for position in self.test_positions() {
            budget.work(1).ok()?;
            if negators.get(&[self.sccs.test(position).0.0]) == 0 {
                suspects.push(position);
            }
        }
        Some(suspects)
    }

    /// The positions of the stuck component's tests.
    pub fn test_positions(&self) -> Range<usize> {
        self.sccs.test_positions()
    }

    /// The test at `position` and its arguments, if it is open.
    pub fn open_test(&self, position: usize) -> Option<(GoalId, &[u32])> {
        let (test, words) = self.sccs.test(position);
        let arguments = &words[..self.plan.procs[self.proc(test)].parameters.len()];
        (self.goals.status(test) == Status::Open).then_some((test, arguments))
    }

    /// Leaves an open test without a result, for good.
    pub fn leave_undecided(&mut self, test: GoalId) {
        self.finish(test, Status::Doubtful);
    }

    /// From now on each new test starts with the result `false`, and may gain `true` as well.
    pub fn start_assuming(&mut self) {
        let (leader, first, mark) = (self.sccs.leader(), self.next_goal(), self.goals.goal_mark());
        self.assumed = Some(Assumed { leader, first, mark });
        self.outside_tests.clear();
    }

    /// Records that the assumption has led to a test, whose `real` goal is open or was never made.
    pub fn meet_test(&mut self, proc: ProcId, arguments: &[u32], real: Option<GoalId>) {
        if real.is_none() || real < self.assumed.and_then(|assumed| assumed.leader) {
            self.outside_tests.extend_from_slice(arguments);
            self.outside_tests.push(proc.0);
        }
    }

    /// Leaves a request to really call each outside test that was met, and tells whether there were
    /// any.
    pub fn call_outside_tests(&mut self, stack: &mut Stack) -> bool {
        let any = !self.outside_tests.is_empty();
        while let Some(proc) = self.outside_tests.pop().map(ProcId)
            && self.tasks.budget().goes_on_after(1)
        {
            let start = self.outside_tests.len() - self.plan.procs[proc].parameters.len();
            stack.push(&self.outside_tests[start..]);
            self.outside_tests.truncate(start);
            self.leave_request(Request::Ask(proc), stack);
        }
        any
    }

    /// Drops the goals of the assumption so far, and goes on assuming.
    pub fn assume_afresh(&mut self) {
        if let Some(Assumed { mark, .. }) = self.assumed {
            self.goals.drop_goals(mark);
        }
    }

    /// Drops every goal that was made while assuming.
    pub fn stop_assuming(&mut self) {
        if let Some(Assumed { mark, .. }) = self.assumed.take() {
            self.goals.drop_goals(mark);
        }
    }

    #[inline(always)]
    pub fn is_assuming(&self) -> bool {
        self.assumed.is_some()
    }

    pub fn is_real(&self, goal: GoalId) -> bool {
        self.assumed.is_none_or(|assumed| goal < assumed.first)
    }
}
