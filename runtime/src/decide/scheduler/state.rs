//! What a scheduler holds, and how goals are opened, waited for and given results.

use super::goals::{Goals, Life, Mark, Then, WaiterId};
use super::groups::Groups;
use crate::budget::{Budget, Counted};
use crate::decide::cursor::{Cursor, GoalId, ROOT};
use crate::decide::gauge::Gauge;
use crate::decide::stack::Stack;
use consfree_plan::{Optimisation, Plan, Point, ProcId, Role};

pub(in crate::decide) struct Scheduler<'a> {
    pub(super) plan: &'a Plan,
    pub(super) goals: Goals<'a>,
    pub(super) groups: Groups<'a>,
    pub(super) tasks: Counted<'a, Task>,
    /// The cursors of the tasks that have one, in the same order.
    pub(super) cursors: Counted<'a, Cursor<'a>>,
    /// What is left to try at the point that runs next, if that is a choice among several.
    pub(super) cursor: Cursor<'a>,
    /// The goal for which the running code works.
    pub(super) owner: GoalId,
    /// Whether the run may end at some result of the root, and so wants to hear of each.
    stops_early: bool,
    pub(super) supposed: Option<Supposed>,
    /// The tests met while supposing that are not the stuck group's: arguments, then procedure.
    pub(super) strangers: Counted<'a, u32>,
}

/// That the open tests of a stuck group are being supposed false.
#[derive(Clone, Copy)]
pub(super) struct Supposed {
    pub(super) leader: Option<GoalId>,
    /// The first goal that is not real.
    pub(super) first: GoalId,
    pub(super) mark: Mark,
}

pub(super) struct Task {
    pub(super) work: Work,
    pub(super) owner: GoalId,
    /// The height of the stack that it starts on, with its saved registers at the top.
    pub(super) floor: u32,
}

#[derive(Clone, Copy)]
pub(super) enum Work {
    Resume(Point),
    /// The same, with the latest cursor.
    TryRest(Point),
    Wake(WaiterId),
    /// Gives the owner the results of a goal, but for so many.
    Forward(GoalId, u32),
    /// Runs whenever a new goal is quiet, until its group is complete or has joined an older one.
    Settle(GoalId, Then),
    Errand(Errand),
}

/// What a task leaves to the machine.
#[derive(Clone, Copy)]
pub(in crate::decide) enum Errand {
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
pub(in crate::decide) enum Next {
    Run(Point),
    Errand(Errand),
    Nothing,
}

impl<'a> Scheduler<'a> {
    pub fn new(plan: &'a Plan, budget: &'a Budget, stops_early: bool) -> Self {
        let goals = Goals::new(budget, plan.tuning.has(Optimisation::Batches));
        let (groups, strangers) = (Groups::new(budget), Counted::new(budget));
        let (tasks, cursors) = (Counted::new(budget), Counted::new(budget));
        Self {
            plan,
            goals,
            groups,
            tasks,
            cursors,
            cursor: Cursor::EMPTY,
            owner: ROOT,
            stops_early,
            supposed: None,
            strangers,
        }
    }

    #[inline(always)]
    pub fn owner(&self) -> GoalId {
        self.owner
    }

    #[inline(always)]
    pub fn cursor(&self) -> Cursor<'a> {
        self.cursor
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

    /// Whether it is plain that to give the running goal `false`, or any other word 0, would change nothing.
    pub fn ignores_false(&self) -> bool {
        self.goals.role(self.owner) == Role::Test
            || self.results(self.owner).iter().take(2).any(|&it| it == 0)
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
            Role::Eager if self.stops_early && self.groups.leader().is_some() => {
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

    /// Whether it is plain that `goal` has nothing to give the running one.
    #[inline(always)]
    pub fn has_all_of(&self, goal: GoalId) -> bool {
        self.goals.life(goal) == Life::Finished && self.goals.includes(self.owner, goal)
    }

    /// Has `then` done with each result that `goal` has or will have.
    #[inline]
    pub fn subscribe(
        &mut self,
        goal: GoalId,
        then: Then,
        stack: &mut Stack,
        gauge: &mut Gauge,
    ) -> Next {
        match (self.all_results(goal), then) {
            (_, Then::Forward) if goal == self.owner => {}
            (Some(results), Then::Resume(point)) => return self.hand(results, point),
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
        if cursor.is_empty() {
            return self.schedule(Work::Resume(point), stack);
        }
        self.cursors.push(cursor);
        self.schedule(Work::TryRest(point), stack);
    }

    pub fn leave_errand(&mut self, errand: Errand, stack: &Stack) {
        self.schedule(Work::Errand(errand), stack);
    }

    /// Gives `goal` a result.
    #[inline(always)]
    pub fn answer(&mut self, goal: GoalId, result: u32, stack: &Stack) {
        // A search gives `false` again at each dead end.
        if !self.goals.has_only(goal, result) {
            self.add_result(goal, result, stack);
        }
    }

    #[inline(never)]
    fn add_result(&mut self, goal: GoalId, result: u32, stack: &Stack) {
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

    #[inline(always)]
    pub(super) fn schedule(&mut self, work: Work, stack: &Stack) {
        self.tasks.push(Task { work, owner: self.owner, floor: stack.height() as u32 });
    }

    #[inline(always)]
    pub(super) fn hand(&mut self, cursor: Cursor<'a>, point: Point) -> Next {
        self.cursor = cursor;
        Next::Run(point)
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
    pub(super) fn saved_for(&self, then: Then) -> usize {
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

    /// Gives the running goal the results of `source`, but for the first `seen`.
    #[inline]
    pub(super) fn forward(&mut self, source: GoalId, seen: u32, stack: &Stack, gauge: &mut Gauge) {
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

    #[inline]
    pub(super) fn finish(&mut self, goal: GoalId, life: Life) {
        self.goals.close(goal, life);
        while let Some(waiter) = self.goals.take_sleeper(goal) {
            self.retire(waiter);
        }
    }

    /// Ends the wait of a waiter that has had every result of a goal that is no longer open.
    pub(super) fn retire(&mut self, id: WaiterId) {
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
