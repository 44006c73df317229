//! The goals of a run, with their results and their consumers.
//!
//! A consumer is a suspended path and a count of the results that it has seen. One that has seen
//! them all *sleeps* in a list on its goal, and any other has a task that will wake it.

use super::results::{ResultSets, Results};
use crate::budget::{Budget, Counted};
use crate::decide::cursor::{Cursor, GoalId, Numbered};
use consfree_ir::{Id, ids};
use consfree_plan::{Point, ProcId, Role};

ids! {
    pub(super) struct ConsumerId;
}

const NO_CONSUMER: ConsumerId = ConsumerId(u32::MAX);

/// Whether a goal is complete. It starts open, and changes once.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::decide) enum Status {
    /// It may get more results.
    Open,
    /// It has all its results.
    Complete,
    /// It has all its results, but would have more if some undecided test had any.
    Doubtful,
}

/// What is to be done with each result of a goal.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::decide) enum Continuation {
    /// The caller goes on with it.
    Resume(Point),
    /// It is a result of the caller.
    Forward,
    /// It makes the caller's table stale.
    Watch,
    /// Nothing.
    Ignore,
}

/// A path that waits for the results of an open goal.
#[derive(Clone, Copy)]
pub(super) struct Consumer {
    pub goal: GoalId,
    pub owner: GoalId,
    pub then: Continuation,
    /// How many results it has had.
    pub seen: u32,
    /// Where its registers start.
    saved: u32,
    /// The next that sleeps on the same goal.
    next: ConsumerId,
}

struct Goal {
    results: Results,
    proc: ProcId,
    /// The first of the consumers that sleep.
    sleeper: ConsumerId,
    /// How many open goals it waits for, counting each consumer.
    waits: u32,
    role: Role,
    status: Status,
    /// Whether it has used a goal that is doubtful.
    doubts: bool,
    /// Whether it makes a table, and a cell has changed since that was last published.
    stale: bool,
}

pub(super) struct Goals<'b> {
    all: Counted<'b, Goal>,
    sets: ResultSets<'b>,
    consumers: Counted<'b, Consumer>,
    saved: Counted<'b, u32>,
    most_results: u32,
}

/// The lengths of two lists at some time, so that later items can be dropped.
#[derive(Clone, Copy)]
pub(super) struct Watermark(u32, u32);

impl<'b> Goals<'b> {
    pub fn new(budget: &'b Budget, joins_by_words: bool) -> Self {
        Self {
            all: Counted::new(budget),
            sets: ResultSets::new(budget, joins_by_words),
            consumers: Counted::new(budget),
            saved: Counted::new(budget),
            most_results: 0,
        }
    }

    #[inline(always)]
    pub fn next_id(&self) -> GoalId {
        GoalId::new(self.all.len())
    }

    #[inline]
    pub fn add(&mut self, proc: ProcId, role: Role) -> GoalId {
        let (results, waits, doubts, stale) = Default::default();
        let (sleeper, status) = (NO_CONSUMER, Status::Open);
        self.all.push(Goal { results, proc, sleeper, waits, role, status, doubts, stale });
        GoalId::new(self.all.len() - 1)
    }

    #[inline(always)]
    pub fn status(&self, goal: GoalId) -> Status {
        self.all[goal.index()].status
    }

    #[inline(always)]
    pub fn role(&self, goal: GoalId) -> Role {
        self.all[goal.index()].role
    }

    #[inline(always)]
    pub fn proc(&self, goal: GoalId) -> ProcId {
        self.all[goal.index()].proc
    }

    #[inline(always)]
    pub fn results(&self, goal: GoalId) -> &[u32] {
        self.sets.list(&self.all[goal.index()].results)
    }

    #[inline(always)]
    pub fn count(&self, goal: GoalId) -> u32 {
        self.all[goal.index()].results.count()
    }

    #[inline(always)]
    pub fn has_only(&self, goal: GoalId, result: u32) -> bool {
        self.all[goal.index()].results.is_only(result)
    }

    pub fn has_many(&self, goal: GoalId) -> bool {
        self.all[goal.index()].results.is_many()
    }

    /// The results that `goal` has now, but for the first `seen`.
    #[inline(always)]
    pub fn cursor(&self, goal: GoalId, seen: u32) -> Cursor<'static> {
        Cursor::over(Numbered::Results(goal), seen..self.count(goal))
    }

    pub fn most_results(&self) -> usize {
        self.most_results as usize
    }

    /// Adds a result, and tells whether it is new.
    #[inline]
    pub fn insert(&mut self, goal: GoalId, result: u32) -> bool {
        let results = &mut self.all[goal.index()].results;
        let is_new = self.sets.insert(results, result);
        self.most_results = self.most_results.max(results.count());
        is_new
    }

    #[inline]
    pub fn contains(&self, goal: GoalId, result: u32) -> bool {
        self.sets.contains(&self.all[goal.index()].results, result)
    }

    /// Gives `goal` the very set of `other`. Neither may get another result.
    pub fn share(&mut self, goal: GoalId, other: GoalId) {
        self.all[goal.index()].results = self.all[other.index()].results;
    }

    /// As [`ResultSets::includes`].
    #[inline(always)]
    pub fn includes(&self, goal: GoalId, other: GoalId) -> bool {
        self.sets.includes(&self.all[goal.index()].results, &self.all[other.index()].results)
    }

    /// As [`ResultSets::absorb`].
    #[inline(always)]
    pub fn absorb(&mut self, goal: GoalId, other: GoalId, seen: u32) -> (u32, u32) {
        let theirs = self.all[other.index()].results;
        let results = &mut self.all[goal.index()].results;
        let progress = self.sets.absorb(results, &theirs, seen);
        self.most_results = self.most_results.max(results.count());
        progress
    }

    /// Makes `result` the only one, which no sleeper has seen.
    pub fn replace(&mut self, goal: GoalId, result: u32) {
        self.all[goal.index()].results = Results::only(result);
        self.most_results = self.most_results.max(1);
        let mut next = self.all[goal.index()].sleeper;
        while next != NO_CONSUMER && self.all.budget().goes_on_after(1) {
            self.consumers[next.index()].seen = 0;
            next = self.consumers[next.index()].next;
        }
    }

    /// Closes an open goal. Its sleepers are left for the caller to take.
    pub fn close(&mut self, goal: GoalId, status: Status) {
        self.all[goal.index()].status = status;
    }

    #[inline(always)]
    pub fn doubts(&self, goal: GoalId) -> bool {
        self.all[goal.index()].doubts
    }

    #[inline(always)]
    pub fn cast_doubt(&mut self, goal: GoalId) {
        self.all[goal.index()].doubts = true;
    }

    /// Marks whether the table of `goal` is stale, and tells whether it was.
    pub fn set_stale(&mut self, goal: GoalId, stale: bool) -> bool {
        std::mem::replace(&mut self.all[goal.index()].stale, stale)
    }

    /// Whether nothing but a task of its own can give `goal` another result.
    #[inline]
    pub fn is_idle(&self, goal: GoalId) -> bool {
        let goal = &self.all[goal.index()];
        goal.status == Status::Open && goal.waits == 0 && !goal.stale && goal.role != Role::Paying
    }

    #[inline]
    pub fn add_consumer(
        &mut self,
        goal: GoalId,
        owner: GoalId,
        then: Continuation,
        saved: &[u32],
    ) -> ConsumerId {
        let start = self.saved.len() as u32;
        self.saved.extend_from_slice(saved);
        self.consumers.push(Consumer {
            goal,
            owner,
            then,
            seen: 0,
            saved: start,
            next: NO_CONSUMER,
        });
        ConsumerId::new(self.consumers.len() - 1)
    }

    #[inline]
    pub fn count_wait(&mut self, owner: GoalId) {
        self.all[owner.index()].waits += 1;
    }

    #[inline]
    pub fn end_wait(&mut self, owner: GoalId) {
        self.all[owner.index()].waits -= 1;
    }

    #[inline(always)]
    pub fn consumer(&self, id: ConsumerId) -> Consumer {
        self.consumers[id.index()]
    }

    #[inline]
    pub fn saved(&self, consumer: Consumer, count: usize) -> &[u32] {
        &self.saved[consumer.saved as usize..][..count]
    }

    /// Puts a consumer that has seen every result to sleep until the next.
    #[inline]
    pub fn put_to_sleep(&mut self, id: ConsumerId) {
        let consumer = &mut self.consumers[id.index()];
        let goal = &mut self.all[consumer.goal.index()];
        (consumer.seen, consumer.next) = (goal.results.count(), goal.sleeper);
        goal.sleeper = id;
    }

    /// Takes one of the consumers that sleep on `goal`, while the run goes on.
    #[inline(always)]
    pub fn take_sleeper(&mut self, goal: GoalId) -> Option<ConsumerId> {
        let first = self.all[goal.index()].sleeper;
        (first != NO_CONSUMER && self.all.budget().goes_on_after(1)).then(|| {
            self.all[goal.index()].sleeper = self.consumers[first.index()].next;
            first
        })
    }

    #[inline]
    pub fn consumer_mark(&self) -> Watermark {
        Watermark(self.consumers.len() as u32, self.saved.len() as u32)
    }

    pub fn consumers_since(&self, Watermark(consumers, _): Watermark) -> &[Consumer] {
        &self.consumers[consumers as usize..]
    }

    #[inline]
    pub fn drop_consumers(&mut self, Watermark(consumers, saved): Watermark) {
        self.consumers.truncate(consumers as usize);
        self.saved.truncate(saved as usize);
    }

    pub fn goal_mark(&self) -> Watermark {
        Watermark(self.all.len() as u32, self.sets.len() as u32)
    }

    pub fn drop_goals(&mut self, Watermark(goals, sets): Watermark) {
        self.all.truncate(goals as usize);
        self.sets.truncate(sets as usize);
    }

    pub fn into_results(self, goal: GoalId) -> Counted<'b, u32> {
        self.sets.into_list(self.all[goal.index()].results)
    }
}
