//! Keeps what a graph costs within a constant factor of the run, however little it is used.

use crate::budget::Budget;
use consfree_plan::thresholds::{
    CALLS_BEFORE_GRAPH, FIRST_UNFOLDED_OPS, GRAPH_STEPS_PER_STEP, MOST_OPS_PER_NODE, OPS_PER_KEY,
    ROOM_TO_UNFOLD, STEPS_PER_SPARE_OP, UNFOLDED_OPS_PER_STEP,
};
use consfree_plan::{Optimisation, Tuning};

/// Rules and searches pay apart, so that a search which does not suit the graph starves no rule.
#[derive(Clone, Copy)]
pub(in crate::decide) enum Purse {
    Rules,
    Searches,
}

pub(in crate::decide) struct Account<'b> {
    budget: &'b Budget,
    is_patient: bool,
    /// The steps before this round.
    first_step: u64,
    /// The ops that each purse has paid for.
    spent: [u64; 2],
    /// The keys whose gates have been due to open, for each purse.
    keys: [u64; 2],
    /// The steps that searches have taken on the graph.
    searched: u64,
    /// The goal that was the latest to start one.
    searcher: Option<u32>,
}

impl<'b> Account<'b> {
    pub fn new(budget: &'b Budget, tuning: Tuning) -> Self {
        let (is_patient, first_step) = (tuning.has(Optimisation::Patience), budget.steps());
        Self {
            budget,
            is_patient,
            first_step,
            spent: [0; 2],
            keys: [0; 2],
            searched: 0,
            searcher: None,
        }
    }

    /// How many calls with one key open its gate.
    pub fn calls_to_open(tuning: Tuning) -> u32 {
        if tuning.has(Optimisation::Patience) { CALLS_BEFORE_GRAPH } else { 1 }
    }

    /// Counts a key that has had so many.
    pub fn count_key(&mut self, purse: Purse) {
        self.keys[purse as usize] += 1;
    }

    /// Whether anything is left in `purse`. What it then pays for may leave it in debt.
    pub fn has_credit(&self, purse: Purse) -> bool {
        let first = if self.is_patient { FIRST_UNFOLDED_OPS } else { MOST_OPS_PER_NODE };
        let (steps, owed) = (self.steps(), OPS_PER_KEY * self.keys[purse as usize]);
        // Where keys have few steps each, so would their nodes.
        let earned =
            (UNFOLDED_OPS_PER_STEP * steps).saturating_sub(owed).max(steps / STEPS_PER_SPARE_OP);
        self.spent[purse as usize] < first + earned
    }

    /// The same, if there is memory to spare too: a run can do without more nodes.
    pub fn may_unfold(&self, purse: Purse) -> bool {
        self.has_credit(purse) && (!self.is_patient || self.budget.affords(ROOM_TO_UNFOLD))
    }

    pub fn spend(&mut self, purse: Purse, ops: u64) {
        self.spent[purse as usize] += ops;
    }

    /// Whether `goal` may start a search. It will not share the work of any other.
    pub fn admits(&mut self, goal: u32) -> bool {
        let may = self.searcher == Some(goal)
            || self.searched <= GRAPH_STEPS_PER_STEP * self.steps().saturating_sub(self.searched);
        self.searcher = if may { Some(goal) } else { self.searcher };
        may
    }

    pub fn count_searched(&mut self, steps: u32) {
        self.searched += u64::from(steps);
    }

    pub fn searched(&self) -> u64 {
        self.searched
    }

    fn steps(&self) -> u64 {
        self.budget.steps() - self.first_step
    }
}
