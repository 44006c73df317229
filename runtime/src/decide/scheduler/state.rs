//! What a scheduler holds, and how goals are opened, consumed and given results.

use super::goals::{ConsumerId, Continuation, Goals, Status, Watermark};
use super::sccs::Sccs;
use crate::budget::{Budget, Counted};
use crate::decide::counters::Counters;
use crate::decide::cursor::{Cursor, GoalId, ROOT};
use crate::decide::stack::Stack;
use consfree_plan::{Optimisation, Plan, Point, ProcId, Role};

pub(in crate::decide) struct Scheduler<'a> {
    pub(super) plan: &'a Plan,
    pub(super) goals: Goals<'a>,
    pub(super) sccs: Sccs<'a>,
    pub(super) tasks: Counted<'a, Task>,
    /// The cursors of the tasks that have one, in the same order.
    pub(super) cursors: Counted<'a, Cursor<'a>>,
    /// What is left to try at the point that runs next, if that is a choice among several.
    pub(super) cursor: Cursor<'a>,
    /// The goal for which the running code works.
    pub(super) owner: GoalId,
    /// Whether the run may end at some result of the root, and so must hear of each at once.
    pub(super) stops_early: bool,
    /// The goal of the query, or of the latest query of a batch.
    root: GoalId,
    pub(super) assumed: Option<Assumed>,
    /// The tests outside the stuck component that were met under its assumption. Each is its
    /// arguments, and then its procedure.
    pub(super) outside_tests: Counted<'a, u32>,
}

/// The state while the open tests of a stuck component are assumed false.
#[derive(Clone, Copy)]
pub(super) struct Assumed {
    pub(super) leader: Option<GoalId>,
    /// The first goal that is not real.
    pub(super) first: GoalId,
    pub(super) mark: Watermark,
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
    /// Resumes a choice point with the latest cursor.
    TryRest(Point),
    Wake(ConsumerId),
    /// Gives the owner the results of a goal, except for the first so many.
    Forward(GoalId, u32),
    /// Runs whenever a new goal is quiet, until its component is complete or has merged with an
    /// older one.
    Settle(GoalId, Continuation),
    Request(Request),
}

/// What a task asks the machine to do.
#[derive(Clone, Copy)]
pub(in crate::decide) enum Request {
    /// Call the goal of this cell of the owner's table. The values that the table captures are on
    /// the stack.
    Cell(u32),
    /// Make the cells found so far the result of the owner.
    Publish,
    /// Complete the owner, a strict aggregate, with its total.
    Total,
    /// The newest component is stuck.
    Stuck,
    /// Call this test, whose arguments are on the stack.
    Ask(ProcId),
    /// End the loop that put this here.
    Stop,
}

/// What comes of a task.
pub(in crate::decide) enum Next {
    Run(Point),
    Request(Request),
    Nothing,
}

impl<'a> Scheduler<'a> {
    pub fn new(plan: &'a Plan, budget: &'a Budget, stops_early: bool) -> Self {
        let goals = Goals::new(budget, plan.tuning.has(Optimisation::Batches));
        let (sccs, outside_tests) = (Sccs::new(budget), Counted::new(budget));
        let (tasks, cursors) = (Counted::new(budget), Counted::new(budget));
        Self {
            plan,
            goals,
            sccs,
            tasks,
            cursors,
            cursor: Cursor::EMPTY,
            owner: ROOT,
            stops_early,
            root: ROOT,
            assumed: None,
            outside_tests,
        }
    }

    #[inline(always)]
    pub fn owner(&self) -> GoalId {
        self.owner
    }

    pub fn root(&self) -> GoalId {
        self.root
    }

    pub fn set_root(&mut self, root: GoalId) {
        self.root = root;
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
    pub fn status(&self, goal: GoalId) -> Status {
        self.goals.status(goal)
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

    #[inline(always)]
    pub fn contains(&self, goal: GoalId, result: u32) -> bool {
        self.goals.contains(goal, result)
    }

    /// Whether the running goal is known to need no `false`, or any other word 0.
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

    /// Opens a goal, with whose results the running goal does `then`. The running code then works
    /// for the new goal.
    pub fn open(
        &mut self,
        proc: ProcId,
        role: Role,
        arguments: &[u32],
        then: Continuation,
        stack: &mut Stack,
    ) {
        let goal = self.goals.add(proc, role);
        match role {
            // A paying goal is never complete: a path on the agenda may always give it more.
            Role::Paying => self.wait_for(goal, then, stack),
            Role::Eager if self.stops_early && self.sccs.leader().is_some() => {
                self.sccs.add_member(goal);
                self.wait_for(goal, then, stack);
            }
            Role::Set | Role::Eager | Role::Joined | Role::Test | Role::Fold => {
                self.sccs.add_leader(goal, self.goals.consumer_mark());
                self.schedule(Work::Settle(goal, then), stack);
            }
        }
        match (role, self.assumed) {
            (Role::Test, None) | (Role::Fold, _) => self.sccs.add_test(goal, arguments),
            (Role::Test, Some(_)) => _ = self.goals.insert(goal, 0),
            (Role::Set | Role::Eager | Role::Joined | Role::Paying, _) => {}
        }
        self.owner = goal;
    }

    /// Makes a set of results that no code of its own fills.
    pub fn add_set(&mut self, proc: ProcId, results: &[u32], status: Status) -> GoalId {
        let goal = self.goals.add(proc, Role::Set);
        results.iter().for_each(|&result| _ = self.goals.insert(goal, result));
        self.goals.close(goal, status);
        goal
    }

    /// The results of `goal`, if it is complete. The running goal inherits any doubt.
    #[inline(always)]
    pub fn all_results(&mut self, goal: GoalId) -> Option<Cursor<'a>> {
        match self.goals.status(goal) {
            Status::Open => return None,
            Status::Complete => {}
            Status::Doubtful => self.goals.cast_doubt(self.owner),
        }
        Some(self.results_so_far(goal))
    }

    #[inline(always)]
    pub fn results_so_far(&self, goal: GoalId) -> Cursor<'a> {
        self.goals.cursor(goal, 0)
    }

    /// Whether a quick check shows that `goal` has nothing new for the running goal.
    #[inline(always)]
    pub fn has_all_of(&self, goal: GoalId) -> bool {
        self.goals.status(goal) == Status::Complete && self.goals.includes(self.owner, goal)
    }

    /// Has `then` done with each result that `goal` has or will have.
    #[inline]
    pub fn subscribe(
        &mut self,
        goal: GoalId,
        then: Continuation,
        stack: &mut Stack,
        counters: &mut Counters,
    ) -> Next {
        match (self.all_results(goal), then) {
            (_, Continuation::Forward) if goal == self.owner => {}
            (Some(results), Continuation::Resume(point)) => return self.hand(results, point),
            (Some(_), Continuation::Forward) => self.forward(goal, 0, stack, counters),
            (Some(_), Continuation::Watch | Continuation::Ignore) => {}
            (None, Continuation::Forward) if self.shares(goal) && self.shares(self.owner) => {
                self.sccs.merge_down_to(goal);
                // This wait never ends, so the goal is completed only with its component.
                self.goals.count_wait(self.owner);
            }
            (None, _) => {
                self.sccs.merge_down_to(goal);
                self.wait_for(goal, then, stack);
            }
        }
        Next::Nothing
    }

    /// Makes `point` a consumer of `set`, which is one key of an index of results. The running goal
    /// already waits for the goal that fills the index, so this adds no dependency.
    pub fn watch_filed(&mut self, set: GoalId, point: Point, stack: &mut Stack) {
        self.add_consumer(set, Continuation::Resume(point), stack);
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

    pub fn leave_request(&mut self, request: Request, stack: &Stack) {
        self.schedule(Work::Request(request), stack);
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
        let counts = self.goals.status(goal) == Status::Open && (result == 1 || !is_test);
        if counts && self.goals.insert(goal, result) {
            self.notify(goal, stack);
            if is_test {
                self.finish(goal, Status::Complete);
            }
        }
    }

    /// Makes `result` the only one of the running goal, for its old consumers too.
    pub fn replace_result(&mut self, result: u32, stack: &Stack) {
        if self.results(self.owner) != [result] {
            self.goals.replace(self.owner, result);
            self.notify(self.owner, stack);
        }
    }

    /// Completes `goal` without a result.
    pub fn finish_empty(&mut self, goal: GoalId) {
        self.finish(goal, Status::Complete);
    }

    /// Gives `goal` its last result.
    pub fn finish_with(&mut self, goal: GoalId, result: u32, stack: &Stack) {
        if self.goals.status(goal) == Status::Open {
            if self.goals.insert(goal, result) {
                self.notify(goal, stack);
            }
            self.finish(goal, Status::Complete);
        }
    }

    /// Records that the table of the running goal must be published again.
    pub fn mark_stale(&mut self) {
        if !self.goals.set_stale(self.owner, true) {
            self.sccs.add_stale(self.owner);
        }
    }

    /// Whether `goal` shares its results with all others of its component that do. A run that may stop
    /// early merges components that are not strongly connected.
    #[inline]
    pub(super) fn shares(&self, goal: GoalId) -> bool {
        self.plan.procs[self.goals.proc(goal)].only_gathers && !self.stops_early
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

    fn wait_for(&mut self, goal: GoalId, then: Continuation, stack: &mut Stack) {
        if then != Continuation::Ignore {
            self.goals.count_wait(self.owner);
            self.add_consumer(goal, then, stack);
        }
    }

    fn add_consumer(&mut self, goal: GoalId, then: Continuation, stack: &mut Stack) {
        let start = stack.height() - self.saved_for(then);
        let consumer = self.goals.add_consumer(goal, self.owner, then, stack.above(start));
        stack.cut_to(start);
        match self.goals.count(goal) {
            0 => self.goals.put_to_sleep(consumer),
            _ => self.schedule(Work::Wake(consumer), stack),
        }
    }

    #[inline]
    pub(super) fn saved_for(&self, then: Continuation) -> usize {
        if let Continuation::Resume(point) = then { self.plan.sites[point].saved } else { 0 }
    }

    /// Wakes the suspended consumers of a goal that has a new result.
    #[inline]
    fn notify(&mut self, goal: GoalId, stack: &Stack) {
        if self.stops_early && goal == self.root {
            self.tasks.budget().interrupt();
        }
        while let Some(consumer) = self.goals.take_sleeper(goal) {
            // A consumer that only forwards results can wait for more, and then take 64 at a time.
            let can_wait = self.goals.consumer(consumer).then == Continuation::Forward
                && self.goals.has_many(goal)
                && self.plan.tuning.has(Optimisation::Batches);
            match can_wait {
                true => self.sccs.defer(consumer),
                false => self.schedule(Work::Wake(consumer), stack),
            }
        }
    }

    /// Gives the running goal the results of `source`, except for the first `seen`.
    #[inline]
    pub(super) fn forward(
        &mut self,
        source: GoalId,
        seen: u32,
        stack: &Stack,
        counters: &mut Counters,
    ) {
        let (owner, before) = (self.owner, self.goals.count(self.owner));
        if self.goals.role(owner) == Role::Test {
            counters.count_steps(self.goals.proc(owner), 1);
            return self.answer(owner, self.goals.results(source).contains(&1).into(), stack);
        }
        let (steps, seen) = self.goals.absorb(owner, source, seen);
        counters.count_steps(self.goals.proc(owner), steps);
        if seen < self.goals.count(source) {
            self.schedule(Work::Forward(source, seen), stack);
        }
        if self.goals.count(owner) > before {
            self.notify(owner, stack);
        }
    }

    #[inline]
    pub(super) fn finish(&mut self, goal: GoalId, status: Status) {
        self.goals.close(goal, status);
        while let Some(consumer) = self.goals.take_sleeper(goal) {
            self.retire(consumer);
        }
    }

    /// Ends the wait of a consumer that has had every result of a goal that is no longer open.
    pub(super) fn retire(&mut self, id: ConsumerId) {
        let consumer = self.goals.consumer(id);
        if self.goals.status(consumer.goal) == Status::Doubtful {
            self.goals.cast_doubt(consumer.owner);
        }
        self.goals.end_wait(consumer.owner);
        if self.goals.is_idle(consumer.owner) {
            self.sccs.add_ready(consumer.owner);
        }
    }
}
