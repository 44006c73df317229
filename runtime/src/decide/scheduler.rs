//! Runs the tasks of [`super::goals`]: brings each result to each waiter, and completes goals.

use super::goals::{GoalId, ROOT, Then, Waiter, WaiterId, Work};
use super::machine::{Machine, STOP};
use consfree_plan::{Point, ProcId};

impl Machine<'_> {
    /// Works on the query until nothing is left to do, or the run is halted.
    pub(super) fn run_round(&mut self) {
        self.pass(self.job.store.arguments());
        let mut point = self.request(ProcId(self.job.entry as u32), Then::Forward);
        loop {
            self.run_from(point);
            let Some(task) = self.goals.tasks.pop().filter(|_| self.gauge.halt.is_none()) else {
                return;
            };
            self.stack.truncate(task.floor as usize);
            self.goals.owner = task.owner;
            point = match task.work {
                Work::Resume { point, result } => self.deliver(point, result),
                Work::Feed { goal, point, next } => self.feed(goal, point, next),
                Work::Wake(waiter) => self.wake(waiter),
                Work::Settle { goal, then } => self.settle(goal, then),
                Work::Row => self.request_row(),
            };
        }
    }

    /// Has `then` done with each result that `goal` has or will have.
    pub(super) fn subscribe(&mut self, goal: GoalId, then: Then) -> u32 {
        self.goals.giver = goal;
        match (self.goals.all[goal].complete, then) {
            (_, Then::Forward) if goal == self.goals.owner => {}
            (true, Then::Resume(point)) => return self.feed(goal, point, 0),
            (true, Then::Forward) => self.take_results(goal, 0),
            (true, Then::Watch) => {}
            (false, _) => self.wait_for(goal, then),
        }
        STOP
    }

    /// Wakes the waiters of the running goal: it has more results, or has `replaced` its one.
    pub(super) fn notify(&mut self, replaced: bool) {
        let mut next = self.goals.all[self.goals.owner].sleeper.take();
        while let Some(id) = next {
            let waiter = &mut self.goals.waiters[id];
            next = waiter.next;
            if replaced {
                waiter.seen = 0;
            }
            self.schedule(Work::Wake(id));
        }
    }

    /// Goes on at `point` with `result`. The saved registers are on the stack.
    pub(super) fn deliver(&mut self, point: Point, result: u32) -> u32 {
        self.result = result;
        if self.step(self.job.plan().sites[point].proc.0, 1) { point.0 } else { STOP }
    }

    /// Leaves the registers saved for `point` to `work`, and puts a copy above them.
    pub(super) fn branch_off(&mut self, point: Point, work: Work) {
        self.schedule(work);
        let saved = self.job.plan().sites[point].saved;
        self.stack.extend_from_within(self.stack.len() - saved..);
    }

    fn wait_for(&mut self, goal: GoalId, then: Then) {
        let goals = &mut self.goals;
        while goals.leaders.pop_if(|leader| leader.goal > goal).is_some() {}
        let saved = goals.saved.len() as u32;
        if let Then::Resume(point) = then {
            let count = self.job.plan().sites[point].saved;
            goals.saved.extend(self.stack.drain(self.stack.len() - count..));
        }
        let owner = goals.owner;
        let id = goals.waiters.push(Waiter { goal, owner, then, saved, seen: 0, next: None });
        self.park(id);
    }

    /// Has a waiter woken: soon if there are results that it has not seen, and else by the next.
    fn park(&mut self, id: WaiterId) {
        let waiter = &mut self.goals.waiters[id];
        let goal = &mut self.goals.all[waiter.goal];
        if goal.results.list().len() > waiter.seen as usize {
            self.schedule(Work::Wake(id));
        } else {
            waiter.next = goal.sleeper.replace(id);
        }
    }

    fn feed(&mut self, goal: GoalId, point: Point, next: u32) -> u32 {
        let &[result, ref rest @ ..] = &self.goals.all[goal].results.list()[next as usize..] else {
            return STOP;
        };
        if !rest.is_empty() {
            self.branch_off(point, Work::Feed { goal, point, next: next + 1 });
        }
        self.goals.giver = goal;
        self.deliver(point, result)
    }

    fn wake(&mut self, id: WaiterId) -> u32 {
        let goals = &mut self.goals;
        let waiter = &mut goals.waiters[id];
        let Waiter { goal, owner, then, saved, seen, .. } = *waiter;
        let results = goals.all[goal].results.list();
        let result = results[seen as usize];
        (goals.owner, goals.giver) = (owner, goal);
        waiter.seen = if let Then::Resume(_) = then { seen + 1 } else { results.len() as u32 };
        self.park(id);
        match then {
            Then::Watch => self.mark_stale(),
            Then::Forward => self.take_results(goal, seen as usize),
            Then::Resume(point) => {
                let count = self.job.plan().sites[point].saved;
                self.stack.extend_from_slice(&self.goals.saved[saved as usize..][..count]);
                return self.deliver(point, result);
            }
        }
        STOP
    }

    fn settle(&mut self, goal: GoalId, then: Then) -> u32 {
        if self.goals.leaders.last().is_some_and(|leader| leader.goal == goal) {
            // The group is quiet, so its tables can be handed over: the innermost first, since
            // that may change the others.
            if let Some(&build) = self.goals.stale.peek().filter(|&&build| build >= goal) {
                self.goals.stale.pop();
                self.schedule(Work::Settle { goal, then });
                self.goals.owner = build;
                self.hand_over_table();
                return STOP;
            }
            self.complete_group();
        }
        if goal == ROOT { STOP } else { self.subscribe(goal, then) }
    }

    fn complete_group(&mut self) {
        let goals = &mut self.goals;
        let Some(leader) = goals.leaders.pop() else { return };
        while let Some(member) = goals.open.pop_if(|member| *member >= leader.goal) {
            let goal = &mut goals.all[member];
            (goal.complete, goal.sleeper) = (true, None);
            if !goals.builds.is_empty() && !self.job.code.plan.mode.traced {
                goals.loose_bytes -= goals.builds.remove(&member).map_or(0, |build| build.bytes());
            }
        }
        goals.waiters.truncate(leader.waiters as usize);
        goals.saved.truncate(leader.saved as usize);
    }
}
