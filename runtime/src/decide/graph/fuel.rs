//! Keeps the cost of the graph within a constant factor of the run, however little it is used.
//!
//! Unfolding is counted in steps, like all else. The run's other steps earn *fuel* for it, and no
//! node is started without some. So a run that has taken a million steps has spent at most about a
//! third of them on unfolding.

use crate::budget::Budget;
use crate::decide::thresholds::{
    CACHE_BYTES, CALLS_BEFORE_GRAPH, FREE_STEPS, LIKELY_SHARE, MOST_STEPS_PER_NODE, POSSIBLE_SHARE,
};
use consfree_plan::{Optimisation, Tuning};

pub(in crate::decide) struct Fuel<'b> {
    budget: &'b Budget,
    warms_up: bool,
    /// The budget's steps before this run.
    first_step: u64,
    /// The steps spent on unfolding, and on leaving the graph.
    pub spent: u64,
    /// The steps that searches have taken on the graph.
    pub searched: u64,
    /// The latest goal to start a search.
    searcher: Option<u32>,
}

impl<'b> Fuel<'b> {
    pub fn new(budget: &'b Budget, tuning: Tuning) -> Self {
        let (warms_up, first_step) = (tuning.has(Optimisation::WarmUp), budget.steps());
        Self { budget, warms_up, first_step, spent: 0, searched: 0, searcher: None }
    }

    /// How many calls with equal data open a gate.
    pub fn calls_to_open(&self) -> u32 {
        if self.warms_up { CALLS_BEFORE_GRAPH } else { 1 }
    }

    /// The steps that unfolding may still take. A node that has been started may overdraw them.
    pub fn left(&self) -> u64 {
        let free = if self.warms_up { FREE_STEPS } else { MOST_STEPS_PER_NODE };
        let earned = self.steps().saturating_sub(self.spent) / LIKELY_SHARE;
        (free + earned).saturating_sub(self.spent)
    }

    /// Whether a node may be made. A run can do without one, so none is made if memory is short.
    pub fn may_unfold(&self) -> bool {
        let has_memory = self.budget.affords(CACHE_BYTES / POSSIBLE_SHARE as usize);
        self.left() > 0 && (!self.warms_up || has_memory)
    }

    /// Whether `goal` may start a search. Goals share no work on the graph, so a new one may start
    /// only while ordinary code, in which they do, has had its share of the steps.
    pub fn admits(&mut self, goal: u32) -> bool {
        let ordinary = self.steps().saturating_sub(self.searched);
        if self.searched <= POSSIBLE_SHARE * ordinary {
            self.searcher = Some(goal);
        }
        self.searcher == Some(goal)
    }

    /// The steps of this run.
    pub fn steps(&self) -> u64 {
        self.budget.steps() - self.first_step
    }
}
