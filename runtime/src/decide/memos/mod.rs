//! What is known of each call: its outcome if it runs depth first, and its goal otherwise.
//!
//! While open tests are supposed false, goals are looked up in a second set of memos, which is
//! then thrown away. Depth-first calls meet no test, so what they find holds either way.

mod memo;

pub use memo::{Recalled, Width};

use super::map::Map;
use crate::budget::Budget;
use consfree_ir::Id;
use consfree_plan::{Asks, MemoId, Plan};
use memo::Memo;

/// Which goals are meant.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum World {
    Real,
    Supposed,
}

pub(super) struct Memos<'b> {
    /// The real memos, and after them the supposed ones once there are any.
    all: Vec<Memo<'b>>,
    /// Where the memos of the present world's goals start.
    world_start: usize,
    plan: &'b Plan,
    budget: &'b Budget,
}

impl<'b> Memos<'b> {
    pub fn new(plan: &'b Plan, budget: &'b Budget) -> Self {
        let all = plan.memos.ids().map(|id| Memo::new(plan, id, budget)).collect();
        Self { all, world_start: 0, plan, budget }
    }

    /// Forgets whatever involves a table or a goal.
    pub fn start_round(&mut self) {
        for (id, _) in self.plan.memos.enumerate().filter(|(_, memo)| !memo.lasting) {
            self.all[id.index()] = Memo::new(self.plan, id, self.budget);
        }
    }

    pub fn enter(&mut self, world: World) {
        let (plan, budget) = (self.plan, self.budget);
        self.all.truncate(plan.memos.len());
        self.world_start = 0;
        if world == World::Supposed {
            self.world_start = plan.memos.len();
            self.all.extend(plan.memos.ids().map(|id| Memo::new(plan, id, budget)));
        }
    }

    /// Whether this call is to ask its memo.
    #[inline(always)]
    pub fn is_due(&mut self, memo: MemoId, asks: Asks) -> bool {
        self.all[memo.index()].is_due(asks)
    }

    /// What is known of a call. A new one counts as running from now on.
    #[inline(always)]
    pub fn recall(&mut self, memo: MemoId, width: Width, key: &mut [u32]) -> Recalled {
        self.all[memo.index()].recall(width, key)
    }

    /// The result of a call, if it has one that is not great.
    #[inline(always)]
    pub fn peek(&mut self, memo: MemoId, width: Width, key: &mut [u32]) -> Option<u32> {
        self.all[memo.index()].peek(width, key)
    }

    /// Gives a running call its result.
    #[inline(always)]
    pub fn remember(&mut self, memo: MemoId, width: Width, key: &mut [u32], result: u32) {
        self.all[memo.index()].remember(width, key, result, self.budget);
    }

    /// Whether `visitor` is new to `key`, unless the memo holds another's visits.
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
