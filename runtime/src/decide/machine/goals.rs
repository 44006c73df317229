//! Tabled calls: finds or opens the goal of a call, and gives goals their results.
//!
//! For `let w = reach v in ..`, the memo of `reach` maps `v` to a goal. If there is none, one is
//! opened and runs first. Either way, the rest of the clause becomes a consumer of that goal.
//!
//! A tail call, as in `reach v = .. reach w`, is *joined* to its caller: it runs as a part of the
//! caller's goal, and its memo entry only records that. So a search costs its states, and not a set
//! of results for each.

use super::state::{Machine, STOP};
use crate::decide::cursor::{Cursor, GoalId};
use crate::decide::scheduler::{Continuation, Next, Status};
use crate::decide::thresholds::COPIES_PER_STEP;
use consfree_ir::Id;
use consfree_plan::{MemoId, Point, ProcId, Role, Style};

/// What the code must do for a tail call of a goal procedure.
#[derive(Clone, Copy, PartialEq)]
pub enum Onward {
    /// Nothing: the running goal has its results, or will have.
    Done,
    /// Run the callee as a part of the running goal.
    Enter,
    /// Call the callee as a goal of its own.
    Ask,
}

/// What a memo of goals holds for a call.
#[derive(Clone, Copy, PartialEq)]
enum GoalEntry {
    New,
    Goal(GoalId),
    /// It was a tail call, and ran as a part of this goal.
    Within(GoalId),
}

impl GoalEntry {
    #[inline(always)]
    fn of(word: u32) -> Self {
        match word {
            0 => Self::New,
            _ if word & 1 == 1 => Self::Goal(GoalId(word >> 1)),
            _ => Self::Within(GoalId((word >> 1) - 1)),
        }
    }

    #[inline(always)]
    fn word(self) -> u32 {
        match self {
            Self::New => 0,
            Self::Goal(goal) => goal.0 << 1 | 1,
            Self::Within(goal) => (goal.0 + 1) << 1,
        }
    }

    #[inline(always)]
    fn goal(self) -> Option<GoalId> {
        if let Self::Goal(goal) = self { Some(goal) } else { None }
    }
}

impl<'a> Machine<'a> {
    /// The results of the goal with this key, if it is complete.
    #[inline(always)]
    pub fn finished(&mut self, memo: u32, key: &[u32]) -> Option<Cursor<'a>> {
        self.scheduler.all_results(GoalEntry::of(self.memos.present(MemoId(memo)).get(key)).goal()?)
    }

    /// Calls a goal with the passed arguments. `point` consumes its results, with the registers
    /// just saved. Gives the point that runs next.
    #[inline(never)]
    pub fn call(&mut self, proc: u32, point: u32) -> u32 {
        self.ask(ProcId(proc), Continuation::Resume(Point(point))).1
    }

    /// As [`call`](Self::call), in tail position: the results go to the running goal.
    #[inline(never)]
    pub fn forward(&mut self, proc: u32) -> u32 {
        self.ask(ProcId(proc), Continuation::Forward).1
    }

    /// As [`join`](Self::join), on a visited set. It is `None` if that set is another goal's.
    #[inline(always)]
    pub fn visit(&mut self, memo: u32, key: &mut [u32]) -> Option<Onward> {
        if !self.memos.visit(MemoId(memo), self.scheduler.owner().0, key)? {
            return Some(Onward::Done);
        }
        self.counters.count_call();
        Some(Onward::Enter)
    }

    /// Joins a new tail call to the running goal. A call that a second goal makes too gets a goal
    /// of its own, unless it is cheaper to run it again.
    #[inline(always)]
    pub fn join(&mut self, memo: u32, key: &[u32]) -> Onward {
        let (own, owner) = (self.memos.memo_mut(MemoId(memo)), self.scheduler.owner());
        let word = own.map.entry(key);
        match GoalEntry::of(*word) {
            GoalEntry::New => {
                *word = GoalEntry::Within(owner).word();
                own.joined += 1;
                self.counters.count_call();
                Onward::Enter
            }
            GoalEntry::Within(goal) if goal == owner => Onward::Done,
            GoalEntry::Within(earlier) => {
                let proc = self.scheduler.proc(owner);
                let (running, steps) = (&self.plan.procs[proc], self.counters.steps()[proc]);
                // A set of results for each call would cost about this much. The runs so far have
                // cost less, so the steps stay within those of the proved degree.
                let copying = own.joined * self.scheduler.results(earlier).len() as u64;
                let is_cheaper = self.scheduler.proc(earlier) != proc
                    || self.scheduler.status(earlier) != Status::Open
                        && steps * COPIES_PER_STEP <= copying;
                if !running.only_gathers || running.memo != Some(MemoId(memo)) || !is_cheaper {
                    return Onward::Ask;
                }
                *word = GoalEntry::Within(owner).word();
                Onward::Enter
            }
            GoalEntry::Goal(goal) => self.follow_goal(goal),
        }
    }

    /// 1 if `result` is among those of the complete goal `set - 1`, and 0 if not or if `set` is 0.
    #[inline(always)]
    pub fn contains(&self, [set, result]: [u32; 2]) -> u32 {
        set.checked_sub(1).is_some_and(|goal| self.scheduler.contains(GoalId(goal), result)).into()
    }

    /// As [`join`](Self::join), for a call that must have a goal of its own.
    #[inline(always)]
    pub fn follow(&mut self, memo: u32, key: &[u32]) -> Onward {
        let goal = GoalEntry::of(self.memos.present(MemoId(memo)).get(key)).goal();
        goal.map_or(Onward::Ask, |goal| self.follow_goal(goal))
    }

    /// Has `point` try `cursor` later, with the registers just saved.
    #[inline(always)]
    pub fn fork(&mut self, point: u32, cursor: Cursor<'a>) {
        self.scheduler.fork(Point(point), cursor, &self.stack);
    }

    /// What is left to try at this point.
    #[inline(always)]
    pub fn cursor(&self) -> Cursor<'a> {
        self.scheduler.cursor()
    }

    /// Whether the running goal is new to a state. The first word of `key` is for the goal.
    #[inline(always)]
    pub fn once(&mut self, memo: u32, key: &mut [u32]) -> bool {
        key[0] = self.scheduler.owner().0;
        self.memos.mark(MemoId(memo), key)
    }

    /// Whether `true` would be a new result of the running goal.
    #[inline]
    pub fn lacks_true(&self) -> bool {
        !self.scheduler.results(self.scheduler.owner()).contains(&1)
    }

    /// Whether to give the running goal `false` would change nothing.
    pub(in crate::decide) fn ignores_false(&self) -> bool {
        self.scheduler.ignores_false()
    }

    /// Gives the running goal a result.
    #[inline(always)]
    pub fn answer(&mut self, result: u32) {
        self.scheduler.answer(self.scheduler.owner(), result, &self.stack);
    }

    /// Adds `result` under `key` to the running goal's index of results. The first word of `key` is
    /// for that goal.
    pub fn file(&mut self, memo: u32, key: &mut [u32], result: u32) {
        key[0] = self.scheduler.owner().0;
        let set = self.filed_set(MemoId(memo), key);
        self.scheduler.answer(set, result, &self.stack);
    }

    /// The results under `key` in an index, if its goal, the first word of `key`, is complete.
    pub fn filed(&mut self, memo: u32, key: &[u32]) -> Option<Cursor<'a>> {
        let (memo, filer) = (MemoId(memo), GoalId(key[0]));
        let is_real = self.scheduler.is_real(filer);
        let map = if is_real { self.memos.real(memo) } else { self.memos.present(memo) };
        let set = (self.scheduler.status(filer) != Status::Open)
            .then(|| GoalEntry::of(map.get(key)).goal())?;
        Some(set.map_or(Cursor::EMPTY, |set| self.scheduler.results_so_far(set)))
    }

    /// Makes `point` a consumer of the results under `key`, with the registers just saved.
    pub fn watch_filed(&mut self, memo: u32, key: &[u32], point: u32) {
        let set = self.filed_set(MemoId(memo), key);
        self.scheduler.watch_filed(set, Point(point), &mut self.stack);
    }

    /// Ends the running goal with the least or the `greatest` result of the producer,
    /// if it is certain to have all. Tells whether it did.
    pub fn take_extreme(&mut self, greatest: bool) -> bool {
        let (producer, owner) = (self.transfer.producer, self.scheduler.owner());
        if self.scheduler.status(producer) != Status::Complete || !self.scheduler.is_real(producer)
        {
            return false;
        }
        let ty = self.plan.procs[self.scheduler.proc(producer)].result;
        let order = |left: &&u32, right: &&u32| self.compare_results(ty, **left, **right);
        let results = self.scheduler.results(producer).iter();
        let results = results.take_while(|_| self.budget.goes_on_after(1));
        let extreme = if greatest { results.max_by(order) } else { results.min_by(order) };
        if let Some(&extreme) = extreme {
            self.scheduler.finish_with(owner, extreme, &self.stack);
        }
        true
    }

    /// Finds or opens the goal for the passed arguments. Gives it, and the point that runs next.
    pub(super) fn ask(&mut self, id: ProcId, then: Continuation) -> (GoalId, u32) {
        let height = self.push_key(id);
        let assumed = self.scheduler.is_assuming().then(|| self.certain_goal(id, height)).flatten();
        let word = self.memos.present_mut(self.memo_of(id)).entry(self.stack.above(height));
        let known = assumed.or(GoalEntry::of(*word).goal());
        let goal = known.unwrap_or(self.scheduler.next_goal());
        *word = GoalEntry::Goal(goal).word();
        self.stack.cut_to(height);
        if known.is_some() {
            let next = self.scheduler.subscribe(goal, then, &mut self.stack, &mut self.counters);
            return (goal, if let Next::Run(point) = next { point.0 } else { STOP });
        }
        let proc = &self.plan.procs[id];
        let Style::Goal(role) = proc.style else { unreachable!("only a goal is asked for") };
        let arguments = &self.transfer.arguments[..proc.parameters.len()];
        self.scheduler.open(id, role, arguments, then, &mut self.stack);
        self.counters.count_call();
        if role == Role::Paying {
            self.costs.start(goal);
            self.transfer.outputs = 0;
        } else if role == Role::Fold {
            self.start_fold(goal);
        }
        (goal, proc.start.0)
    }

    /// The goal for the passed arguments that does not depend on assumptions, if there is one.
    pub(super) fn real_goal(&mut self, id: ProcId) -> Option<GoalId> {
        let height = self.push_key(id);
        let word = self.memos.real(self.memo_of(id)).get(self.stack.above(height));
        self.stack.cut_to(height);
        GoalEntry::of(word).goal()
    }

    /// The results of a call, if its real goal is complete and depends on no undecided test.
    pub(in crate::decide) fn certain_results(
        &mut self,
        id: ProcId,
        arguments: &[u32],
    ) -> Option<Cursor<'a>> {
        let key = Vec::from_iter(self.plan.procs[id].key.iter().map(|reg| arguments[reg.index()]));
        let goal = GoalEntry::of(self.memos.real(self.memo_of(id)).get(&key)).goal()?;
        (self.scheduler.status(goal) == Status::Complete)
            .then(|| self.scheduler.results_so_far(goal))
    }

    /// While open tests are assumed false, a goal that need not run again. An undecided test gives
    /// both results. A test outside the stuck component is recorded as such. So is a
    /// strict call, which cannot run here at all.
    #[cold]
    fn certain_goal(&mut self, id: ProcId, key: usize) -> Option<GoalId> {
        let (real, proc) = (self.real_goal(id), &self.plan.procs[id]);
        let is_test = proc.style == Style::Goal(Role::Test);
        let is_new = self.memos.present(self.memo_of(id)).get(self.stack.above(key)) == 0;
        match real.map(|goal| self.scheduler.status(goal)) {
            Some(Status::Complete) => return real,
            _ if proc.is_strict && is_new => {
                let arguments = &self.transfer.arguments[..proc.parameters.len()];
                self.scheduler.meet_test(id, arguments, real);
                if self.obstacle.is_none() {
                    self.obstacle = Some(self.circular(&[(id, arguments)], false));
                }
                return Some(self.scheduler.add_set(id, &[], Status::Complete));
            }
            _ if !is_test || !is_new => {}
            Some(Status::Doubtful) => {
                return Some(self.scheduler.add_set(id, &[0, 1], Status::Complete));
            }
            Some(Status::Open) | None => {
                let arguments = &self.transfer.arguments[..proc.parameters.len()];
                self.scheduler.meet_test(id, arguments, real);
            }
        }
        None
    }

    /// Pushes the key of the passed arguments, and tells where it starts.
    #[inline]
    fn push_key(&mut self, id: ProcId) -> usize {
        let height = self.stack.height();
        for reg in &self.plan.procs[id].key {
            self.stack.push(&[self.transfer.arguments[reg.index()]]);
        }
        height
    }

    fn memo_of(&self, id: ProcId) -> MemoId {
        self.plan.procs[id].memo.expect("every goal has a memo")
    }

    #[inline(always)]
    fn follow_goal(&mut self, goal: GoalId) -> Onward {
        if self.scheduler.has_all_of(goal) { Onward::Done } else { self.take_results_of(goal) }
    }

    #[inline(never)]
    fn take_results_of(&mut self, goal: GoalId) -> Onward {
        // Each result of a paying goal has a cost, which only the caller's own code can add.
        if self.scheduler.role(goal) == Role::Paying {
            return Onward::Ask;
        }
        self.scheduler.subscribe(goal, Continuation::Forward, &mut self.stack, &mut self.counters);
        Onward::Done
    }

    fn filed_set(&mut self, memo: MemoId, key: &[u32]) -> GoalId {
        let word = self.memos.present_mut(memo).entry(key);
        let filer = self.scheduler.proc(GoalId(key[0]));
        let known = GoalEntry::of(*word).goal();
        let set = known.unwrap_or_else(|| self.scheduler.add_set(filer, &[], Status::Open));
        *word = GoalEntry::Goal(set).word();
        set
    }
}
