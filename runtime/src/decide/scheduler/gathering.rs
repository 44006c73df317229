//! Goals that only gather the results of their tail calls.
//!
//! On a cycle of such goals all have the same results, so none passes any to another. When their
//! component is complete, its leader takes the results of all, and they all share that one set.

use super::goals::Status;
use super::state::Scheduler;
use crate::decide::counters::Counters;
use crate::decide::cursor::GoalId;

impl Scheduler<'_> {
    /// Gives each open member of the component of `leader`, which is about to be complete, the results
    /// of all.
    pub(super) fn share_results(&mut self, leader: GoalId, counters: &mut Counters) {
        let (proc, budget) = (self.goals.proc(leader), self.tasks.budget());
        let members = &self.sccs.members_from(leader)[1..];
        for &member in members.iter().take_while(|_| budget.goes_on_after(1)) {
            let mut seen = 0;
            while self.goals.status(member) == Status::Open
                && seen < self.goals.count(member)
                && budget.goes_on_after(1)
            {
                let steps;
                (steps, seen) = self.goals.absorb(leader, member, seen);
                counters.count_steps(proc, steps);
            }
        }
        self.keep_extreme(leader);
        let members = &self.sccs.members_from(leader)[1..];
        for &member in members.iter().take_while(|_| budget.goes_on_after(1)) {
            if self.goals.status(member) == Status::Open {
                self.goals.share(member, leader);
            }
        }
    }

    /// Drops all the results of a goal that has them all, but for the one that its callers want.
    #[inline]
    pub(super) fn keep_extreme(&mut self, goal: GoalId) {
        let Some(greatest) = self.plan.procs[self.goals.proc(goal)].keeps_greatest else { return };
        let budget = self.tasks.budget();
        let results =
            self.goals.results(goal).iter().copied().take_while(|_| budget.goes_on_after(1));
        if let Some(extreme) = if greatest { results.max() } else { results.min() } {
            self.goals.replace(goal, extreme);
        }
    }
}
