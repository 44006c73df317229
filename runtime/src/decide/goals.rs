//! Calls that can have many results, and the tasks that find them.
//!
//! Tasks run last in, first out. A new goal runs until it is quiet, and only then does its caller
//! see its results. If it has waited for no older goal by then, it *leads* a group that is complete,
//! and needs no waiters. Otherwise the groups in between become one, as in Gabow's algorithm for
//! strongly connected components.

use super::machine::{Machine, STOP};
use super::memo::Width;
use super::results::Results;
use super::tables::Build;
use super::turns::Halt;
use consfree_ir::{IdVec, TypeId, ids};
use consfree_plan::{MemoId, Point, ProcId, Style};
use rustc_hash::FxHashMap;
use std::collections::BinaryHeap;

ids! {
    /// A call that can have many results. Older goals have smaller ids.
    #[derive(Default)]
    pub(crate) struct GoalId;
    pub(super) struct WaiterId;
}

/// The goal of the query.
pub(crate) const ROOT: GoalId = GoalId(0);

#[derive(Default)]
pub(super) struct Goals {
    pub all: IdVec<GoalId, Goal>,
    /// The goal for which the running code works.
    pub owner: GoalId,
    /// The goal that was last asked for, or last gave a result.
    pub giver: GoalId,
    pub tasks: Vec<Task>,
    pub waiters: IdVec<WaiterId, Waiter>,
    /// The registers that waiters have saved.
    pub saved: Vec<u32>,
    /// The goals that are not complete, oldest first.
    pub open: Vec<GoalId>,
    pub leaders: Vec<Leader>,
    pub builds: FxHashMap<GoalId, Build>,
    /// The tables whose rows have changed since they were last handed over.
    pub stale: BinaryHeap<GoalId>,
    /// The memory of result sets and builds.
    pub loose_bytes: usize,
    pub key: Vec<u32>,
}

pub(super) struct Goal {
    pub results: Results,
    /// The first of the waiters that have seen every result. The others have a task.
    pub sleeper: Option<WaiterId>,
    pub proc: ProcId,
    /// The type of the results, if they are tables that are joined into one.
    joined: Option<TypeId>,
    pub complete: bool,
}

/// What is to be done with each result of a goal.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Then {
    /// The caller goes on with it.
    Resume(Point),
    /// It is a result of the caller.
    Forward,
    /// It changes the caller's table.
    Watch,
}

pub(super) struct Waiter {
    pub goal: GoalId,
    pub owner: GoalId,
    pub then: Then,
    pub saved: u32,
    /// How many results it has had.
    pub seen: u32,
    /// The next sleeper of the same goal.
    pub next: Option<WaiterId>,
}

pub(super) struct Leader {
    pub goal: GoalId,
    /// The waiters and saved words that are older, and so outlive its group.
    pub waiters: u32,
    pub saved: u32,
}

pub(super) struct Task {
    pub work: Work,
    pub owner: GoalId,
    /// The height of the stack that it starts on, with its saved registers at the top.
    pub floor: u32,
}

#[derive(Clone, Copy)]
pub(super) enum Work {
    Resume {
        point: Point,
        result: u32,
    },
    /// Goes on with each result of a complete goal, from the `next` one.
    Feed {
        goal: GoalId,
        point: Point,
        next: u32,
    },
    Wake(WaiterId),
    /// Runs once a new goal is quiet.
    Settle {
        goal: GoalId,
        then: Then,
    },
    /// Asks for the next row of the owner's table.
    Row,
}

/// What a memo of goals holds for a call.
#[derive(Clone, Copy)]
enum Entry {
    New,
    Goal(GoalId),
    /// It was a tail call, and ran as a part of this goal.
    Within(GoalId),
}

impl Entry {
    fn goal_in(word: u32) -> Option<GoalId> {
        (word & 1 == 1).then_some(GoalId(word >> 1))
    }

    #[inline]
    fn encode(self) -> u32 {
        match self {
            Self::New => 0,
            Self::Goal(goal) => goal.0 << 1 | 1,
            Self::Within(goal) => (goal.0 + 1) << 1,
        }
    }
}

impl Machine<'_> {
    /// Calls a goal with the passed arguments, which have `key` in its `memo`. `point` goes on with
    /// each result.
    #[inline(always)]
    pub fn call(&mut self, proc: u32, memo: u32, key: &[u32], point: u32) -> u32 {
        let slot = self.memos[MemoId(memo)].slot(Width::Word, key);
        self.request_at(ProcId(proc), MemoId(memo), slot, Then::Resume(Point(point)))
    }

    /// The same in tail position, for a goal that makes no table and begins at `start`.
    #[inline(always)]
    pub fn forward(&mut self, proc: u32, memo: u32, key: &[u32], start: u32) -> u32 {
        let slot = self.memos[MemoId(memo)].slot(Width::Word, key);
        self.forward_at(ProcId(proc), MemoId(memo), slot, start)
    }

    /// As [`forward`](Self::forward), if the running goal is the one whose visits are in `memo`.
    #[inline(always)]
    pub fn visit(&mut self, memo: u32, key: &[u32], start: u32) -> Option<u32> {
        let visits = &mut self.memos[MemoId(memo)];
        if *visits.visitor.get_or_insert(self.goals.owner) != self.goals.owner {
            return None;
        }
        let slot = visits.slot(Width::Pair, key);
        if visits.get(Width::Pair, slot) != 0 {
            return Some(STOP);
        }
        visits.set(Width::Pair, slot, 1);
        self.gauge.calls += 1;
        Some(start)
    }

    /// Calls a goal that makes a table with the passed arguments, in tail position.
    pub fn forward_table(&mut self, proc: u32) -> u32 {
        self.request(ProcId(proc), Then::Forward)
    }

    /// Has `point` run later, with the registers just saved.
    #[inline]
    pub fn fork(&mut self, point: u32) {
        self.schedule(Work::Resume { point: Point(point), result: 0 });
    }

    /// Whether the running goal is new to this state.
    pub fn once(&mut self, memo: u32, state: &[u32]) -> bool {
        self.goals.key.clear();
        self.goals.key.push(self.goals.owner.0);
        self.goals.key.extend_from_slice(state);
        std::mem::replace(self.memos[MemoId(memo)].word(&self.goals.key), 1) == 0
    }

    /// Gives the running goal a result, which ends the task.
    pub fn answer(&mut self, result: u32) -> u32 {
        let owner = self.goals.owner;
        let goal = &self.goals.all[owner];
        if goal.results.list().last() == Some(&result) {
            return STOP;
        }
        if let (Some(ty), &[old]) = (goal.joined, goal.results.list()) {
            let joined = self.join(ty, old, result);
            self.replace_result(joined);
        } else {
            self.extend_results(|results, _| results.insert(result));
        }
        STOP
    }

    #[inline]
    pub(super) fn schedule(&mut self, work: Work) {
        let task = Task { work, owner: self.goals.owner, floor: self.stack.len() as u32 };
        self.goals.tasks.push(task);
    }

    pub(super) fn request(&mut self, id: ProcId, then: Then) -> u32 {
        let proc = &self.job.plan().procs[id];
        let goals = &mut self.goals;
        goals.key.clear();
        goals.key.extend(proc.key.iter().map(|reg| self.passed[reg.0 as usize]));
        let memo = proc.memo.expect("every goal has a memo");
        let slot = self.memos[memo].slot(Width::Word, &goals.key);
        if then == Then::Forward && !proc.makes_table() && !goals.all.is_empty() {
            self.forward_at(id, memo, slot, proc.start.0)
        } else {
            self.request_at(id, memo, slot, then)
        }
    }

    /// A new tail call runs as a part of its caller, so a search costs its states and not their
    /// results as well. One that a second goal wants gets results of its own, so none runs often.
    #[inline(always)]
    fn forward_at(&mut self, id: ProcId, memo: MemoId, slot: usize, start: u32) -> u32 {
        let (word, within) = (&mut self.memos[memo].values[slot], Entry::Within(self.goals.owner));
        if *word == within.encode() {
            return STOP;
        }
        if *word != Entry::New.encode() {
            return self.request_at(id, memo, slot, Then::Forward);
        }
        *word = within.encode();
        self.gauge.calls += 1;
        start
    }

    fn request_at(&mut self, id: ProcId, memo: MemoId, slot: usize, then: Then) -> u32 {
        let word = &mut self.memos[memo].values[slot];
        if let Some(goal) = Entry::goal_in(*word) {
            return self.subscribe(goal, then);
        }
        *word = Entry::Goal(self.goals.all.next_id()).encode();
        self.open_goal(id, then);
        self.gauge.calls += 1;
        self.job.plan().procs[id].start.0
    }

    fn open_goal(&mut self, id: ProcId, then: Then) {
        let proc = &self.job.plan().procs[id];
        let Style::Goal { merges, eager } = proc.style else {
            unreachable!("only a goal is asked for")
        };
        let joined = Some(proc.result).filter(|&ty| merges && self.job.program.types.order(ty) > 0);
        let (results, sleeper) = (Results::NONE, None);
        let goal =
            self.goals.all.push(Goal { results, sleeper, proc: id, joined, complete: false });
        self.goals.open.push(goal);
        if eager && self.job.stops_at_true && goal != ROOT {
            self.subscribe(goal, then);
        } else {
            let (waiters, saved) = (self.goals.waiters.len() as u32, self.goals.saved.len() as u32);
            self.goals.leaders.push(Leader { goal, waiters, saved });
            self.schedule(Work::Settle { goal, then });
        }
        (self.goals.owner, self.goals.giver) = (goal, goal);
    }

    /// Gives the running goal the results of `source`, but for the first `seen`.
    pub(super) fn take_results(&mut self, source: GoalId, seen: usize) {
        let (proc, mut work) = (self.goals.all[self.goals.owner].proc, 1);
        if let &[result] = &self.goals.all[source].results.list()[seen..] {
            self.answer(result);
        } else {
            self.extend_results(|results, all| work = results.absorb(&all[source].results, seen));
        }
        self.step(proc.0, work as u32);
    }

    /// Makes `result` the only one of the running goal, for its old waiters too.
    pub(super) fn replace_result(&mut self, result: u32) {
        let goal = &mut self.goals.all[self.goals.owner];
        if goal.results.list() != [result] {
            goal.results = Results::only(result);
            self.notify(true);
        }
    }

    #[inline]
    fn extend_results(&mut self, add: impl FnOnce(&mut Results, &IdVec<GoalId, Goal>)) {
        let goals = &mut self.goals;
        let mut results = std::mem::replace(&mut goals.all[goals.owner].results, Results::NONE);
        let (count, bytes) = (results.list().len(), results.bytes());
        add(&mut results, &goals.all);
        goals.loose_bytes = goals.loose_bytes + results.bytes() - bytes;
        let grew = results.list().len() > count;
        if self.job.stops_at_true && goals.owner == ROOT && results.list().contains(&1) {
            self.gauge.stop(Halt::Accepted);
        }
        goals.all[goals.owner].results = results;
        if grew {
            self.notify(false);
        }
    }
}

impl Goals {
    pub fn bytes(&self) -> usize {
        self.all.bytes()
            + self.waiters.bytes()
            + self.tasks.capacity() * size_of::<Task>()
            + self.leaders.capacity() * size_of::<Leader>()
            + self.builds.capacity() * size_of::<(GoalId, Build)>()
            + (self.saved.capacity() + self.open.capacity()) * size_of::<u32>()
            + self.loose_bytes
    }
}
