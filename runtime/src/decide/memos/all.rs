//! All the memo tables of a run, and which of them the goals are looked up in.

use super::memo::{MemoTable, Recalled, Width};
use crate::budget::Budget;
use crate::decide::map::Map;
use crate::decide::thresholds::CREDIT_PER_HIT;
use consfree_ir::Id;
use consfree_plan::{Asks, MemoId, Optimisation, Plan};
/// Which goals are meant.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::decide) enum World {
    Real,
    Assumed,
}

pub(in crate::decide) struct Memos<'b> {
    /// The real memos, and after them the assumed ones once there are any.
    pub(super) all: Vec<MemoTable<'b>>,
    /// Where the memos of the present world's goals start.
    pub(super) world_start: usize,
    pub(super) plan: &'b Plan,
    pub(super) budget: &'b Budget,
}

impl<'b> Memos<'b> {
    pub fn new(plan: &'b Plan, budget: &'b Budget) -> Self {
        let mut memos = Self { all: Vec::new(), world_start: 0, plan, budget };
        memos.add_world();
        memos
    }

    /// Forgets whatever involves a table or a goal.
    pub fn start_round(&mut self) {
        for (id, _) in self.plan.memos.enumerate().filter(|(_, memo)| !memo.lasting) {
            self.all[id.index()].clear();
        }
    }

    /// Forgets the outcome of every call that is no goal. None may be running.
    pub fn forget_depth_first_calls(&mut self) {
        for id in
            self.plan.procs.iter().filter(|proc| !proc.style.is_goal()).filter_map(|proc| proc.memo)
        {
            self.all[id.index()].clear();
            self.plan.memos[id].failures.inspect(|failures| self.all[failures.index()].clear());
        }
    }

    pub fn enter(&mut self, world: World) {
        self.all.truncate(self.plan.memos.len());
        self.world_start = 0;
        if world == World::Assumed {
            self.add_world();
        }
    }

    fn add_world(&mut self) {
        let &mut Self { plan, budget, .. } = self;
        self.world_start = self.all.len();
        let arrays = plan.tuning.has(Optimisation::Arrays);
        self.all.extend(plan.memos.iter().map(|memo| MemoTable::new(budget, memo.width, arrays)));
    }

    /// Whether this call is to probe its memo.
    #[inline(always)]
    pub fn is_due(&mut self, memo: MemoId, asks: Asks) -> bool {
        asks == Asks::Always || self.all[memo.index()].sampler.is_due()
    }

    /// What is known of a call. A new one counts as running from now on.
    #[inline(always)]
    pub fn recall(&mut self, memo: MemoId, width: Width, key: &mut [u32]) -> Recalled {
        let memo = &mut self.all[memo.index()];
        let recalled = memo.recall(width, key);
        memo.sampler.record(recalled != Recalled::New, CREDIT_PER_HIT);
        recalled
    }

    /// The result of a call, if its code holds that. It enters nothing.
    #[inline(always)]
    pub fn peek(&mut self, memo: MemoId, width: Width, key: &mut [u32]) -> Option<u32> {
        self.all[memo.index()].peek(width, key)
    }

    /// Gives a running call its result.
    #[inline(always)]
    pub fn remember(&mut self, memo: MemoId, width: Width, key: &mut [u32], result: u32) {
        self.all[memo.index()].remember(width, key, result);
    }

    /// Whether the goal `visitor` is new to `key`, unless the visited set is another goal's.
    #[inline(always)]
    pub fn visit(&mut self, memo: MemoId, visitor: u32, key: &mut [u32]) -> Option<bool> {
        let memo = &mut self.all[self.world_start + memo.index()];
        (*memo.visitor.get_or_insert(visitor) == visitor).then(|| memo.mark(key))
    }

    /// Whether `key` is new to a memo of the present world that is just a set.
    #[inline(always)]
    pub fn mark(&mut self, memo: MemoId, key: &mut [u32]) -> bool {
        self.all[self.world_start + memo.index()].mark(key)
    }

    /// A memo of the present world.
    #[inline(always)]
    pub fn memo_mut(&mut self, memo: MemoId) -> &mut MemoTable<'b> {
        &mut self.all[self.world_start + memo.index()]
    }

    /// A map of the present world.
    #[inline(always)]
    pub fn present(&self, memo: MemoId) -> &Map<'b> {
        &self.all[self.world_start + memo.index()].map
    }

    #[inline(always)]
    pub fn present_mut(&mut self, memo: MemoId) -> &mut Map<'b> {
        &mut self.all[self.world_start + memo.index()].map
    }

    #[inline(always)]
    pub fn real(&self, memo: MemoId) -> &Map<'b> {
        &self.all[memo.index()].map
    }

    #[inline(always)]
    pub fn real_mut(&mut self, memo: MemoId) -> &mut Map<'b> {
        &mut self.all[memo.index()].map
    }
}
