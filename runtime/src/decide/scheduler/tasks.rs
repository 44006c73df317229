//! Runs tasks, and completes the goals and components that have none left.

use super::goals::{ConsumerId, Continuation, Status};
use super::state::{Next, Request, Scheduler, Task, Work};
use crate::decide::counters::Counters;
use crate::decide::cursor::{Cursor, GoalId};
use crate::decide::stack::Stack;
use consfree_plan::{Optimisation, Point, Role};

impl Scheduler<'_> {
    /// Runs the next task if that only backtracks to a choice of an open goal, as most tasks do.
    #[inline(always)]
    pub fn go_back(&mut self, stack: &mut Stack) -> Option<Point> {
        let &Task { work, owner, floor } = self.tasks.last()?;
        let (Work::Resume(point) | Work::TryRest(point)) = work else { return None };
        if self.goals.status(owner) != Status::Open {
            return None;
        }
        self.tasks.pop();
        stack.cut_to(floor as usize);
        let rest = if let Work::TryRest(_) = work { self.cursors.pop() } else { None };
        (self.owner, self.cursor) = (owner, rest.unwrap_or(Cursor::EMPTY));
        Some(point)
    }

    /// Does the next task, if there is one.
    #[inline]
    pub fn run_task(&mut self, stack: &mut Stack, counters: &mut Counters) -> Option<Next> {
        if let Some(point) = self.go_back(stack) {
            return Some(Next::Run(point));
        }
        let Task { work, owner, floor } = self.tasks.pop()?;
        stack.cut_to(floor as usize);
        self.owner = owner;
        let is_wanted = self.goals.status(owner) == Status::Open;
        Some(match work {
            Work::TryRest(_) => {
                self.cursors.pop();
                Next::Nothing
            }
            Work::Forward(goal, seen) if is_wanted => {
                self.forward(goal, seen, stack, counters);
                Next::Nothing
            }
            Work::Resume(..) | Work::Forward(..) => Next::Nothing,
            Work::Wake(consumer) => self.wake(consumer, stack, counters),
            Work::Settle(goal, then) => match self.settle(goal, then, stack, counters) {
                Some(next) => next,
                None if is_wanted => self.subscribe(goal, then, stack, counters),
                None => Next::Nothing,
            },
            Work::Request(request) => Next::Request(request),
        })
    }

    fn wake(&mut self, id: ConsumerId, stack: &mut Stack, counters: &mut Counters) -> Next {
        let consumer = self.goals.consumer(id);
        self.owner = consumer.owner;
        if self.goals.status(consumer.owner) != Status::Open {
            return Next::Nothing;
        }
        match self.goals.status(consumer.goal) {
            Status::Open => self.goals.put_to_sleep(id),
            Status::Complete | Status::Doubtful => self.retire(id),
        }
        match consumer.then {
            Continuation::Resume(point) => {
                stack.push(self.goals.saved(consumer, self.saved_for(consumer.then)));
                return self.hand(self.goals.cursor(consumer.goal, consumer.seen), point);
            }
            Continuation::Forward => self.forward(consumer.goal, consumer.seen, stack, counters),
            Continuation::Watch => self.mark_stale(),
            Continuation::Ignore => {}
        }
        Next::Nothing
    }

    /// Does the next thing that the component of a quiet `goal` needs, if the goal leads it. In
    /// order: wake the deferred consumers, publish a stale table, complete an idle goal, report
    /// that the component is stuck. It is `None` once the caller of `goal` can go on.
    #[inline]
    fn settle(
        &mut self,
        goal: GoalId,
        then: Continuation,
        stack: &Stack,
        counters: &mut Counters,
    ) -> Option<Next> {
        let tasks = self.tasks.len();
        self.schedule(Work::Settle(goal, then), stack);
        self.conclude(goal, stack);
        if self.sccs.leader() == Some(goal) {
            while self.tasks.budget().goes_on_after(1)
                && let Some(consumer) = self.sccs.take_deferred()
            {
                self.schedule(Work::Wake(consumer), stack);
            }
        }
        if self.tasks.len() > tasks + 1 {
            return Some(Next::Nothing);
        }
        if self.sccs.leader() == Some(goal) {
            if let Some(table) = self.sccs.take_stale() {
                self.goals.set_stale(table, false);
                self.sccs.add_ready(table);
                self.owner = table;
                return Some(Next::Request(Request::Publish));
            }
            if let Some(ready) = self.sccs.take_ready() {
                self.conclude(ready, stack);
                return Some(Next::Nothing);
            }
            if self.sccs.has_open_test(&self.goals) {
                return Some(Next::Request(Request::Stuck));
            }
            if self.shares(goal) && self.goals.status(goal) == Status::Open {
                self.share_results(goal, counters);
            }
            self.sccs.complete(&mut self.goals);
        }
        self.tasks.truncate(tasks);
        None
    }

    /// Finishes a quiet goal if it waits for nothing. A test that has not become true is false,
    /// unless it has used one that is undecided. An aggregate that has used one stays open too.
    #[inline]
    fn conclude(&mut self, goal: GoalId, stack: &Stack) {
        if self.goals.role(goal) == Role::Fold {
            if self.goals.is_idle(goal) && !self.goals.doubts(goal) {
                let owner = std::mem::replace(&mut self.owner, goal);
                self.leave_request(Request::Total, stack);
                self.owner = owner;
            }
        } else if self.goals.is_idle(goal) && self.plan.tuning.has(Optimisation::EarlyFinish) {
            match (self.goals.role(goal) == Role::Test, self.goals.doubts(goal)) {
                (true, false) => self.finish_with(goal, 0, stack),
                (true, true) => {}
                (false, false) => {
                    // Only a goal that leads its component has had no consumer yet.
                    if self.sccs.leader() == Some(goal) {
                        self.keep_extreme(goal);
                    }
                    self.finish(goal, Status::Complete);
                }
                (false, true) => self.finish(goal, Status::Doubtful),
            }
        }
    }
}
