//! What the machine needs in order to find the false tests of a stuck group.

use super::goals::{Life, Then};
use super::state::{Errand, Scheduler, Supposed};
use crate::budget::Counted;
use crate::decide::cursor::GoalId;
use crate::decide::map::Map;
use crate::decide::stack::Stack;
use consfree_plan::{ProcId, Role};
use std::ops::Range;

impl<'a> Scheduler<'a> {
    /// The positions of the stuck group's tests, but for those that are plain to become true if all
    /// are supposed false. Each of those waits to negate another.
    pub fn suspects(&self) -> Option<Counted<'a, usize>> {
        let budget = self.tasks.budget();
        let (mut negators, mut suspects) = (Map::new(budget, 1, true), Counted::new(budget));
        for waiter in self.goals.waiters_since(self.groups.waiter_mark()?) {
            budget.goes_on_after(1).then_some(())?;
            if matches!(waiter.then, Then::Resume(point) if self.plan.sites[point].negates)
                && (self.role(waiter.goal), self.life(waiter.goal)) == (Role::Test, Life::Open)
            {
                *negators.entry(&[waiter.owner.0]) = 1;
            }
        }
        for position in self.test_positions() {
            budget.goes_on_after(1).then_some(())?;
            if negators.get(&[self.groups.test(position).0.0]) == 0 {
                suspects.push(position);
            }
        }
        Some(suspects)
    }

    /// The positions of the stuck group's tests.
    pub fn test_positions(&self) -> Range<usize> {
        self.groups.test_positions()
    }

    /// The test at `position` and its arguments, if it is open.
    pub fn open_test(&self, position: usize) -> Option<(GoalId, &[u32])> {
        let (test, words) = self.groups.test(position);
        let arguments = &words[..self.plan.procs[self.proc(test)].parameters.len()];
        (self.goals.life(test) == Life::Open).then_some((test, arguments))
    }

    /// Leaves an open test without a result, for good.
    pub fn leave_undecided(&mut self, test: GoalId) {
        self.finish(test, Life::Doubtful);
    }

    /// From now on each new test starts with the result `false`, and may gain `true` as well.
    pub fn start_supposing(&mut self) {
        let (leader, first, mark) =
            (self.groups.leader(), self.next_goal(), self.goals.goal_mark());
        self.supposed = Some(Supposed { leader, first, mark });
        self.strangers.clear();
    }

    /// Notes that supposing has led to a test, whose `real` goal is open or was never made.
    pub fn meet_test(&mut self, proc: ProcId, arguments: &[u32], real: Option<GoalId>) {
        if real.is_none() || real < self.supposed.and_then(|supposed| supposed.leader) {
            self.strangers.extend_from_slice(arguments);
            self.strangers.push(proc.0);
        }
    }

    /// Has each stranger asked for in earnest, and tells whether there were any.
    pub fn ask_for_strangers(&mut self, stack: &mut Stack) -> bool {
        let any = !self.strangers.is_empty();
        while let Some(proc) = self.strangers.pop().map(ProcId)
            && self.tasks.budget().goes_on_after(1)
        {
            let start = self.strangers.len() - self.plan.procs[proc].parameters.len();
            stack.push(&self.strangers[start..]);
            self.strangers.truncate(start);
            self.leave_errand(Errand::Ask(proc), stack);
        }
        any
    }

    /// Drops every goal that was made while supposing.
    pub fn stop_supposing(&mut self) {
        if let Some(Supposed { mark, .. }) = self.supposed.take() {
            self.goals.drop_goals(mark);
        }
    }

    #[inline(always)]
    pub fn is_supposing(&self) -> bool {
        self.supposed.is_some()
    }

    pub fn is_real(&self, goal: GoalId) -> bool {
        self.supposed.is_none_or(|supposed| goal < supposed.first)
    }
}
