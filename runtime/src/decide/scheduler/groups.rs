//! The groups of goals that wait for each other, as in Gabow's algorithm for strongly connected
//! components.
//!
//! A new goal *leads* a group of its own. When a member waits for an older goal that is open, all
//! groups in between become one. Whatever is listed here is listed oldest first, so a group's share
//! of each list is what came after its leader.

use super::goals::{Goals, Life, Mark, WaiterId};
use crate::budget::{Budget, Charge, Counted};
use crate::decide::cursor::GoalId;
use std::collections::BinaryHeap;
use std::ops::Range;

pub(super) struct Groups<'b> {
    leaders: Counted<'b, Leader>,
    members: Counted<'b, GoalId>,
    /// The waiters that are to be woken once their group is quiet.
    deferred: Counted<'b, WaiterId>,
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
    waiters: Mark,
    deferred: u32,
    ready: u32,
}

impl<'b> Groups<'b> {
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

    /// Adds `goal` to the newest group.
    #[inline]
    pub fn add_member(&mut self, goal: GoalId) {
        self.members.push(goal);
    }

    #[inline]
    pub fn add_leader(&mut self, goal: GoalId, waiters: Mark) {
        let (deferred, ready) = (self.deferred.len() as u32, self.ready.len() as u32);
        self.leaders.push(Leader { goal, waiters, deferred, ready });
        self.members.push(goal);
    }

    /// Makes one group of that of `goal` and all newer ones.
    #[inline]
    pub fn merge_down_to(&mut self, goal: GoalId) {
        let kept = self.leaders.iter().rposition(|leader| leader.goal <= goal);
        self.leaders.truncate(kept.map_or(0, |last| last + 1));
    }

    #[inline]
    pub fn leader(&self) -> Option<GoalId> {
        self.leaders.last().map(|leader| leader.goal)
    }

    /// Where the waiters of the newest group start.
    pub fn waiter_mark(&self) -> Option<Mark> {
        self.leaders.last().map(|leader| leader.waiters)
    }

    pub fn defer(&mut self, waiter: WaiterId) {
        self.deferred.push(waiter);
    }

    #[inline]
    pub fn take_deferred(&mut self) -> Option<WaiterId> {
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

    /// The innermost stale table of the newest group. Handing it over may change the others.
    #[inline]
    pub fn take_stale(&mut self) -> Option<GoalId> {
        (*self.stale.peek()? >= self.leader()?).then(|| self.stale.pop())?
    }

    pub fn add_test(&mut self, goal: GoalId, arguments: &[u32]) {
        self.tests.push((goal, self.arguments.len() as u32));
        self.arguments.extend_from_slice(arguments);
    }

    /// Whether the newest group has an open test.
    #[inline]
    pub fn has_open_test(&mut self, goals: &Goals<'_>) -> bool {
        while let Some(&(test, start)) = self.tests.last().filter(|it| Some(it.0) >= self.leader())
        {
            if goals.life(test) == Life::Open && self.tests.budget().goes_on_after(1) {
                return true;
            }
            self.tests.pop();
            self.arguments.truncate(start as usize);
        }
        false
    }

    /// The positions of the newest group's tests, some of which may be decided.
    pub fn test_positions(&self) -> Range<usize> {
        self.tests.partition_point(|test| Some(test.0) < self.leader())..self.tests.len()
    }

    /// The test at `position`, and words that start with its arguments.
    pub fn test(&self, position: usize) -> (GoalId, &[u32]) {
        let (test, start) = self.tests[position];
        (test, &self.arguments[start as usize..])
    }

    /// Closes the open members of the newest group, which nothing can give more results.
    #[inline]
    pub fn complete(&mut self, goals: &mut Goals<'_>) {
        let Some(leader) = self.leaders.pop() else { return };
        let older = self.members.iter().rposition(|&member| member < leader.goal);
        let first = older.map_or(0, |last| last + 1);
        let budget = self.members.budget();
        let members =
            || self.members[first..].iter().copied().take_while(|_| budget.goes_on_after(1));
        let is_open = |goals: &Goals<'_>, member| goals.life(member) == Life::Open;
        let doubts = members().any(|member| is_open(goals, member) && goals.doubts(member));
        for member in members() {
            if is_open(goals, member) {
                goals.close(member, if doubts { Life::Doubtful } else { Life::Finished });
            }
        }
        self.members.truncate(first);
        goals.drop_waiters(leader.waiters);
    }
}
