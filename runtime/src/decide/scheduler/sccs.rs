//! The strongly connected components of the goals that wait for each other, found as they grow by
//! Gabow's path-based algorithm.
//!
//! A new goal *leads* a component of its own. When a goal waits for an older one that is open, all
//! the components in between merge. So if `a` calls `b`, which calls `a`, then `a` leads both.
//! Every list here is oldest first, so a component's share of each is what came after its leader.

use super::goals::{ConsumerId, Goals, Status, Watermark};
use crate::budget::{Budget, Charge, Counted};
use crate::decide::cursor::GoalId;
use std::collections::BinaryHeap;
use std::ops::Range;

pub(super) struct Sccs<'b> {
    leaders: Counted<'b, Leader>,
    members: Counted<'b, GoalId>,
    /// The consumers that are to be woken once their component is quiet.
    deferred: Counted<'b, ConsumerId>,
    /// The goals that may have nothing left to wait for.
    ready: Counted<'b, GoalId>,
    /// The goals whose tables are stale.
    stale: BinaryHeap<GoalId>,
    stale_charge: Charge<'b>,
    /// The tests, each with where its arguments start.
    tests: Counted<'b, (GoalId, u32)>,
    arguments: Counted<'b, u32>,
}

#[derive(Clone, Copy)]
struct Leader {
    goal: GoalId,
    consumers: Watermark,
    deferred: u32,
    ready: u32,
}

impl<'b> Sccs<'b> {
    pub fn new(budget: &'b Budget) -> Self {
        Self {
            leaders: Counted::new(budget),
            members: Counted::new(budget),
            deferred: Counted::new(budget),
            ready: Counted::new(budget),
            stale: BinaryHeap::new(),
            stale_charge: Charge::new(budget, 0),
            tests: Counted::new(budget),
            arguments: Counted::new(budget),
        }
    }

    /// Adds `goal` to the newest component.
    #[inline]
    pub fn add_member(&mut self, goal: GoalId) {
        self.members.push(goal);
    }

    #[inline]
    pub fn add_leader(&mut self, goal: GoalId, consumers: Watermark) {
        let (deferred, ready) = (self.deferred.len() as u32, self.ready.len() as u32);
        self.leaders.push(Leader { goal, consumers, deferred, ready });
        self.members.push(goal);
    }

    /// Merges the component of `goal` with all newer ones.
    #[inline]
    pub fn merge_down_to(&mut self, goal: GoalId) {
        let kept = self.leaders.iter().rposition(|leader| leader.goal <= goal);
        self.leaders.truncate(kept.map_or(0, |last| last + 1));
    }

    #[inline]
    pub fn leader(&self) -> Option<GoalId> {
        self.leaders.last().map(|leader| leader.goal)
    }

    /// Where the consumers of the newest component start.
    pub fn consumer_mark(&self) -> Option<Watermark> {
        self.leaders.last().map(|leader| leader.consumers)
    }

    pub fn defer(&mut self, consumer: ConsumerId) {
        self.deferred.push(consumer);
    }

    #[inline]
    pub fn take_deferred(&mut self) -> Option<ConsumerId> {
        (self.deferred.len() > self.leaders.last()?.deferred as usize)
            .then(|| self.deferred.pop())?
    }

    pub fn add_ready(&mut self, goal: GoalId) {
        self.ready.push(goal);
    }

    #[inline]
    pub fn take_ready(&mut self) -> Option<GoalId> {
        (self.ready.len() > self.leaders.last()?.ready as usize).then(|| self.ready.pop())?
    }

    pub fn add_stale(&mut self, goal: GoalId) {
        self.stale.push(goal);
        self.stale_charge.set(self.stale.capacity() * size_of::<GoalId>());
    }

    /// The innermost stale table of the newest component. To publish it may change the others.
    #[inline]
    pub fn take_stale(&mut self) -> Option<GoalId> {
        (*self.stale.peek()? >= self.leader()?).then(|| self.stale.pop())?
    }

    pub fn add_test(&mut self, goal: GoalId, arguments: &[u32]) {
        self.tests.push((goal, self.arguments.len() as u32));
        self.arguments.extend_from_slice(arguments);
    }

    /// Whether the newest component has an open test.
    #[inline]
    pub fn has_open_test(&mut self, goals: &Goals<'_>) -> bool {
        while let Some(&(test, start)) = self.tests.last().filter(|it| Some(it.0) >= self.leader())
        {
            if goals.status(test) == Status::Open && self.tests.budget().goes_on_after(1) {
                return true;
            }
            self.tests.pop();
            self.arguments.truncate(start as usize);
        }
        false
    }

    /// The positions of the newest component's tests, some of which may be decided.
    pub fn test_positions(&self) -> Range<usize> {
        self.tests.partition_point(|test| Some(test.0) < self.leader())..self.tests.len()
    }

    /// The test at `position`, and words that start with its arguments.
    pub fn test(&self, position: usize) -> (GoalId, &[u32]) {
        let (test, start) = self.tests[position];
        (test, &self.arguments[start as usize..])
    }

    /// The members of the newest component, whose leader is `leader` and comes first.
    #[inline]
    pub fn members_from(&self, leader: GoalId) -> &[GoalId] {
        let older = self.members.iter().rposition(|&member| member < leader);
        &self.members[older.map_or(0, |last| last + 1)..]
    }

    /// Closes the open members of the newest component, which nothing can give more results.
    #[inline]
    pub fn complete(&mut self, goals: &mut Goals<'_>) {
        let Some(leader) = self.leaders.pop() else { return };
        let first = self.members.len() - self.members_from(leader.goal).len();
        let budget = self.members.budget();
        let members =
            || self.members[first..].iter().copied().take_while(|_| budget.goes_on_after(1));
        let is_open = |goals: &Goals<'_>, member| goals.status(member) == Status::Open;
        let doubts = members().any(|member| is_open(goals, member) && goals.doubts(member));
        for member in members() {
            if is_open(goals, member) {
                goals.close(member, if doubts { Status::Doubtful } else { Status::Complete });
            }
        }
        self.members.truncate(first);
        goals.drop_consumers(leader.consumers);
    }
}
