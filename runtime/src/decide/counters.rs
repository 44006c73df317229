//! The counts of one run: its steps for each procedure, and its memo entries.

use crate::budget::Budget;
use consfree_ir::IdVec;
use consfree_plan::{Plan, ProcId};

pub(super) struct Counters<'b> {
    budget: &'b Budget,
    steps: IdVec<ProcId, u64>,
    calls: u64,
}

impl<'b> Counters<'b> {
    pub fn new(plan: &Plan, budget: &'b Budget) -> Self {
        Self { budget, steps: vec![0; plan.procs.len()].into(), calls: 0 }
    }

    /// Counts steps of `proc`. If this gives `false`, the limits are due to be checked.
    #[inline(always)]
    pub fn count_steps(&mut self, proc: ProcId, count: u32) -> bool {
        self.steps[proc] += u64::from(count);
        self.budget.take_steps(count as usize)
    }

    /// Counts a call that got an entry in a memo.
    #[inline(always)]
    pub fn count_call(&mut self) {
        self.calls += 1;
    }

    pub fn calls(&self) -> u64 {
        self.calls
    }

    pub fn steps(&self) -> &IdVec<ProcId, u64> {
        &self.steps
    }
}
