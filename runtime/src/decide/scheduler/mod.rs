//! Brings each result of a goal to each of its waiters, and finds when a goal has all.
//!
//! Tasks run last in, first out. A new goal runs until it is *quiet*, with no task left, and only
//! then does its caller see its results. A goal that then waits for nothing is finished. So is a
//! whole group that is quiet, unless it has an open test: then it is *stuck*, and the machine must
//! find which of its tests are false.

mod goals;
mod groups;
mod results;

pub(super) use goals::{Life, Then};

use super::cursor::{Cursor, GoalId, ROOT};
use super::gauge::Gauge;
use super::stack::Stack;
use crate::budget::{Budget, Counted};
use consfree_plan::{Optimisation, Plan, Point, ProcId, Role};
use goals::{Goals, Mark, WaiterId};
use groups::Groups;
use std::ops::Range;

pub(super) struct Scheduler<'a> {
    plan: &'a Plan,
    goals: Goals<'a>,
    groups: Groups<'a>,
    tasks: Counted<'a, Task<'a>>,
    /// The goal for which the running code works.
    owner: GoalId,
    /// Whether the run may end at some result of the root, and so wants to hear of each.
    stops_early: bool,
    supposed: Option<Supposed>,
    /// The tests met while supposing that are not the stuck group's: arguments, then procedure.
    strangers: Counted<'a, u32>,
}

/// That the open tests of a stuck group are being supposed false.
#[derive(Clone, Copy)]
struct Supposed {
    leader: Option<GoalId>,
    /// The first goal that is not real.
    first: GoalId,
    mark: Mark,
}

struct Task<'a> {
    work: Work<'a>,
    owner: GoalId,
    /// The height of the stack that it starts on, with its saved registers at the top.
    floor: u32,
}

#[derive(Clone, Copy)]
enum Work<'a> {
    Resume(Point, Cursor<'a>),
    Wake(WaiterId),
    /// Gives the owner the results of a goal, but for so many.
    Forward(GoalId, u32),
    /// Runs whenever a new goal is quiet, until its group is complete or has joined an older one.
    Settle(GoalId, Then),
    Errand(Errand),
}

/// What a task leaves to the machine.
#[derive(Clone, Copy)]
pub(super) enum Errand {
    /// Ask for this cell of the owner's table. What the table holds is on the stack.
    Cell(u32),
    /// Make the cells found so far the result of the owner.
    HandOver,
    /// The newest group is stuck.
    Stuck,
    /// Ask for this test, whose arguments are on the stack.
    Ask(ProcId),
    /// End the loop that put this here.
    Stop,
}

/// What comes of a task.
pub(super) enum Next<'a> {
    Run(Point, Cursor<'a>),
    Errand(Errand),
    Nothing,
}

impl<'a> Scheduler<'a> {
    pub fn new(plan: &'a Plan, budget: &'a Budget, stops_early: bool) -> Self {
        let goals = Goals::new(budget, plan.tuning.has(Optimisation::Batches));
        let (groups, tasks, strangers) =
            (Groups::new(budget), Counted::new(budget), Counted::new(budget));
        Self { plan, goals, groups, tasks, owner: ROOT, stops_early, supposed: None, strangers }
    }

    #[inline(always)]
    pub fn owner(&self) -> GoalId {
        self.owner
    }

    #[inline(always)]
    pub fn work_for(&mut self, owner: GoalId) {
        self.owner = owner;
    }

    #[inline(always)]
    pub fn next_goal(&self) -> GoalId {
        self.goals.next_id()
    }

    #[inline(always)]
    pub fn life(&self, goal: GoalId) -> Life {
        self.goals.life(goal)
    }

    #[inline(always)]
    pub fn role(&self, goal: GoalId) -> Role {
        self.goals.role(goal)
    }

    pub fn proc(&self, goal: GoalId) -> ProcId {
        self.goals.proc(goal)
    }

    #[inline(always)]
    pub fn results(&self, goal: GoalId) -> &[u32] {
        self.goals.results(goal)
    }

    pub fn most_results(&self) -> usize {
        self.goals.most_results()
    }

    pub fn into_root_results(self) -> Counted<'a, u32> {
        self.goals.into_results(ROOT)
    }

    /// Makes a goal, with which the running one does `then`. The running code then works for it.
    pub fn open(
        &mut self,
        proc: ProcId,
        role: Role,
        arguments: &[u32],
        then: Then,
        stack: &mut Stack,
    ) {
        let goal = self.goals.add(proc, role);
        match role {
            // It is never finished: a path on the agenda may always give it more.
            Role::Paying => self.wait_for(goal, then, stack),
            Role::Eager if self.stops_early && goal != ROOT => {
                self.groups.add_member(goal);
                self.wait_for(goal, then, stack);
            }
            Role::Set | Role::Eager | Role::Joined | Role::Test => {
                self.groups.add_leader(goal, self.goals.waiter_mark());
                self.schedule(Work::Settle(goal, then), stack);
            }
        }
        match (role, self.supposed) {
            (Role::Test, None) => self.groups.add_test(goal, arguments),
            (Role::Test, Some(_)) => _ = self.goals.insert(goal, 0),
            (Role::Set | Role::Eager | Role::Joined | Role::Paying, _) => {}
        }
        self.owner = goal;
    }

    /// Makes a set of results that no code of its own fills.
    pub fn add_set(&mut self, proc: ProcId, results: &[u32], life: Life) -> GoalId {
        let goal = self.goals.add(proc, Role::Set);
        results.iter().for_each(|&result| _ = self.goals.insert(goal, result));
        self.goals.close(goal, life);
        goal
    }

    /// The results of `goal` for the running one, if it has all.
    #[inline(always)]
    pub fn all_results(&mut self, goal: GoalId) -> Option<Cursor<'a>> {
        match self.goals.life(goal) {
            Life::Open => return None,
            Life::Finished => {}
            Life::Doubtful => self.goals.cast_doubt(self.owner),
        }
        Some(self.results_so_far(goal))
    }

    #[inline(always)]
    pub fn results_so_far(&self, goal: GoalId) -> Cursor<'a> {
        self.goals.cursor(goal, 0)
    }

    /// Has `then` done with each result that `goal` has or will have.
    #[inline]
    pub fn subscribe(
        &mut self,
        goal: GoalId,
        then: Then,
        stack: &mut Stack,
        gauge: &mut Gauge,
    ) -> Next<'a> {
        match (self.all_results(goal), then) {
            (_, Then::Forward) if goal == self.owner => {}
            (Some(results), Then::Resume(point)) => return Next::Run(point, results),
            (Some(_), Then::Forward) => self.forward(goal, 0, stack, gauge),
            (Some(_), Then::Watch | Then::Ignore) => {}
            (None, _) => {
                self.groups.merge_down_to(goal);
                self.wait_for(goal, then, stack);
            }
        }
        Next::Nothing
    }

    /// Has `point` go on with each result that is filed in `set`. The running goal waits for the
    /// filer already, and so finishes no sooner.
    pub fn watch_filed(&mut self, set: GoalId, point: Point, stack: &mut Stack) {
        self.add_waiter(set, Then::Resume(point), stack);
    }

    /// Has `point` try `cursor` later, with the registers just saved.
    #[inline(always)]
    pub fn fork(&mut self, point: Point, cursor: Cursor<'a>, stack: &Stack) {
        self.schedule(Work::Resume(point, cursor), stack);
    }

    pub fn leave_errand(&mut self, errand: Errand, stack: &Stack) {
        self.schedule(Work::Errand(errand), stack);
    }

    /// Gives `goal` a result.
    #[inline]
    pub fn answer(&mut self, goal: GoalId, result: u32, stack: &Stack) {
        let is_test = self.goals.role(goal) == Role::Test;
        let counts = self.goals.life(goal) == Life::Open && (result == 1 || !is_test);
        if counts && self.goals.insert(goal, result) {
            self.notify(goal, stack);
            if is_test {
                self.finish(goal, Life::Finished);
            }
        }
    }

    /// Makes `result` the only one of the running goal, for its old waiters too.
    pub fn replace_result(&mut self, result: u32, stack: &Stack) {
        if self.results(self.owner) != [result] {
            self.goals.replace(self.owner, result);
            self.notify(self.owner, stack);
        }
    }

    /// Gives `goal` its last result.
    pub fn finish_with(&mut self, goal: GoalId, result: u32, stack: &Stack) {
        if self.goals.life(goal) == Life::Open {
            if self.goals.insert(goal, result) {
                self.notify(goal, stack);
            }
            self.finish(goal, Life::Finished);
        }
    }

    /// Notes that the table of the running goal must be handed over again.
    pub fn mark_stale(&mut self) {
        if !self.goals.set_stale(self.owner, true) {
            self.groups.add_stale(self.owner);
        }
    }

    /// Does the next task, if there is one.
    #[inline]
    pub fn run_task(&mut self, stack: &mut Stack, gauge: &mut Gauge) -> Option<Next<'a>> {
        let Task { work, owner, floor } = self.tasks.pop()?;
        stack.cut_to(floor as usize);
        self.owner = owner;
        let is_wanted = self.goals.life(owner) == Life::Open;
        Some(match work {
            Work::Resume(point, cursor) if is_wanted => Next::Run(point, cursor),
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
        if real < self.supposed.and_then(|supposed| supposed.leader) {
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

    #[inline(always)]
    fn schedule(&mut self, work: Work<'a>, stack: &Stack) {
        self.tasks.push(Task { work, owner: self.owner, floor: stack.height() as u32 });
    }

    fn wait_for(&mut self, goal: GoalId, then: Then, stack: &mut Stack) {
        if then != Then::Ignore {
            self.goals.count_wait(self.owner);
            self.add_waiter(goal, then, stack);
        }
    }

    fn add_waiter(&mut self, goal: GoalId, then: Then, stack: &mut Stack) {
        let start = stack.height() - self.saved_for(then);
        let waiter = self.goals.add_waiter(goal, self.owner, then, stack.above(start));
        stack.cut_to(start);
        match self.goals.count(goal) {
            0 => self.goals.put_to_sleep(waiter),
            _ => self.schedule(Work::Wake(waiter), stack),
        }
    }

    #[inline]
    fn saved_for(&self, then: Then) -> usize {
        if let Then::Resume(point) = then { self.plan.sites[point].saved } else { 0 }
    }

    /// Wakes the sleepers of a goal that has a new result.
    #[inline]
    fn notify(&mut self, goal: GoalId, stack: &Stack) {
        if self.stops_early && goal == ROOT {
            self.tasks.budget().interrupt();
        }
        while let Some(waiter) = self.goals.take_sleeper(goal) {
            // Results that are only passed on can wait for more, and then go a word at a time.
            let can_wait = self.goals.waiter(waiter).then == Then::Forward
                && self.goals.has_many(goal)
                && self.plan.tuning.has(Optimisation::Batches);
            match can_wait {
                true => self.groups.defer(waiter),
                false => self.schedule(Work::Wake(waiter), stack),
            }
        }
    }

    fn wake(&mut self, id: WaiterId, stack: &mut Stack, gauge: &mut Gauge) -> Next<'a> {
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
                return Next::Run(point, self.goals.cursor(waiter.goal, waiter.seen));
            }
            Then::Forward => self.forward(waiter.goal, waiter.seen, stack, gauge),
            Then::Watch => self.mark_stale(),
            Then::Ignore => {}
        }
        Next::Nothing
    }

    /// Gives the running goal the results of `source`, but for the first `seen`.
    #[inline]
    fn forward(&mut self, source: GoalId, seen: u32, stack: &Stack, gauge: &mut Gauge) {
        let (owner, before) = (self.owner, self.goals.count(self.owner));
        if self.goals.role(owner) == Role::Test {
            gauge.count_steps(self.goals.proc(owner), 1);
            return self.answer(owner, self.goals.results(source).contains(&1).into(), stack);
        }
        let (steps, seen) = self.goals.absorb(owner, source, seen);
        gauge.count_steps(self.goals.proc(owner), steps);
        if seen < self.goals.count(source) {
            self.schedule(Work::Forward(source, seen), stack);
        }
        if self.goals.count(owner) > before {
            self.notify(owner, stack);
        }
    }

    /// Does the next thing that the group of a quiet `goal` needs, if it leads one.
    #[inline]
    fn settle(&mut self, goal: GoalId, then: Then, stack: &Stack) -> Option<Next<'a>> {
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

    #[inline]
    fn finish(&mut self, goal: GoalId, life: Life) {
        self.goals.close(goal, life);
        while let Some(waiter) = self.goals.take_sleeper(goal) {
            self.retire(waiter);
        }
    }

    /// Ends the wait of a waiter that has had every result of a goal that is no longer open.
    fn retire(&mut self, id: WaiterId) {
        let waiter = self.goals.waiter(id);
        if self.goals.life(waiter.goal) == Life::Doubtful {
            self.goals.cast_doubt(waiter.owner);
        }
        self.goals.end_wait(waiter.owner);
        if self.goals.is_idle(waiter.owner) {
            self.groups.add_ready(waiter.owner);
        }
    }
}
