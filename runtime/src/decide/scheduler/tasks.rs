//! Does tasks, and finishes the goals and groups that have none left.

use super::goals::{Life, Then, WaiterId};
use super::state::{Errand, Next, Scheduler, Task, Work};
use crate::decide::cursor::{Cursor, GoalId};
use crate::decide::gauge::Gauge;
use crate::decide::stack::Stack;
use consfree_plan::{Optimisation, Point, Role};

impl Scheduler<'_> {
    /// Does the next task if that only goes back to a choice of an open goal, as most do.
    #[inline(always)]
    pub fn go_back(&mut self, stack: &mut Stack) -> Option<Point> {
        let &Task { work, owner, floor } = self.tasks.last()?;
        let (Work::Resume(point) | Work::TryRest(point)) = work else { return None };
        (self.goals.life(owner) == Life::Open).then_some(())?;
        self.tasks.pop();
        stack.cut_to(floor as usize);
        let rest = if let Work::TryRest(_) = work { self.cursors.pop() } else { None };
        (self.owner, self.cursor) = (owner, rest.unwrap_or(Cursor::EMPTY));
        Some(point)
    }

    /// Does the next task, if there is one.
    #[inline]
    pub fn run_task(&mut self, stack: &mut Stack, gauge: &mut Gauge) -> Option<Next> {
        if let Some(point) = self.go_back(stack) {
            return Some(Next::Run(point));
        }
        let Task { work, owner, floor } = self.tasks.pop()?;
        stack.cut_to(floor as usize);
        self.owner = owner;
        let is_wanted = self.goals.life(owner) == Life::Open;
        Some(match work {
            Work::TryRest(_) => {
                self.cursors.pop();
                Next::Nothing
            }
            Work::Forward(goal, seen) if is_wanted => {
                self.forward(goal, seen, stack, gauge);
                Next::Nothing
            }
            Work::Resume(..) | Work::Forward(..) => Next::Nothing,
            Work::Wake(waiter) => self.wake(waiter, stack, gauge),
            Work::Settle(goal, then) => match self.settle(goal, then, stack) {
                Some(next) => next,
                None if is_wanted => self.subscribe(goal, then, stack, gauge),
                None => Next::Nothing,
            },
            Work::Errand(errand) => Next::Errand(errand),
        })
    }

    fn wake(&mut self, id: WaiterId, stack: &mut Stack, gauge: &mut Gauge) -> Next {
        let waiter = self.goals.waiter(id);
        self.owner = waiter.owner;
        if self.goals.life(waiter.owner) != Life::Open {
            return Next::Nothing;
        }
        match self.goals.life(waiter.goal) {
            Life::Open => self.goals.put_to_sleep(id),
            Life::Finished | Life::Doubtful => self.retire(id),
        }
        match waiter.then {
            Then::Resume(point) => {
                stack.push(self.goals.saved(waiter, self.saved_for(waiter.then)));
                return self.hand(self.goals.cursor(waiter.goal, waiter.seen), point);
            }
            Then::Forward => self.forward(waiter.goal, waiter.seen, stack, gauge),
            Then::Watch => self.mark_stale(),
            Then::Ignore => {}
        }
        Next::Nothing
    }

    /// Does the next thing that the group of a quiet `goal` needs, if it leads one.
    #[inline]
    fn settle(&mut self, goal: GoalId, then: Then, stack: &Stack) -> Option<Next> {
        let tasks = self.tasks.len();
        self.schedule(Work::Settle(goal, then), stack);
        self.conclude(goal, stack);
        if self.groups.leader() == Some(goal) {
            while self.tasks.budget().goes_on_after(1)
                && let Some(waiter) = self.groups.take_deferred()
            {
                self.schedule(Work::Wake(waiter), stack);
            }
        }
        if self.tasks.len() > tasks + 1 {
            return Some(Next::Nothing);
        }
        if self.groups.leader() == Some(goal) {
            if let Some(table) = self.groups.take_stale() {
                self.goals.set_stale(table, false);
                self.groups.add_ready(table);
                self.owner = table;
                return Some(Next::Errand(Errand::HandOver));
            }
            if let Some(ready) = self.groups.take_ready() {
                self.conclude(ready, stack);
                return Some(Next::Nothing);
            }
            if self.groups.has_open_test(&self.goals) {
                return Some(Next::Errand(Errand::Stuck));
            }
            self.groups.complete(&mut self.goals);
        }
        self.tasks.truncate(tasks);
        None
    }

    /// Finishes a quiet goal if it waits for nothing. A test that has not become true is false,
    /// unless it has used one that is undecided.
    #[inline]
    fn conclude(&mut self, goal: GoalId, stack: &Stack) {
        if self.goals.is_idle(goal) && self.plan.tuning.has(Optimisation::EarlyFinish) {
            match (self.goals.role(goal) == Role::Test, self.goals.doubts(goal)) {
                (true, false) => self.finish_with(goal, 0, stack),
                (true, true) => {}
                (false, false) => self.finish(goal, Life::Finished),
                (false, true) => self.finish(goal, Life::Doubtful),
            }
        }
    }
}
