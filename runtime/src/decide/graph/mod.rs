//! The residual program of a search: what is left of its code once the data is known.
//!
//! Take this walk, in which only the set `Seen` has many values:
//!
//! ```text
//! walk v Seen = let (^v, w) <- edges in if Seen w then fail else walk w (insert w Seen);
//! ```
//!
//! The tables that a call is given lie side by side as bits, and are its *state*. A *configuration*
//! is a place in the code with all that is known there, such as the start of `walk` with `v = 1`.
//! Each configuration that a run reaches gets a *node*. If 1 has edges to 2 and 5, that node is:
//!
//! | if | then | and go to |
//! |---|---|---|
//! | bit 2 is 0 | set bit 2 | `walk` with `v = 2` |
//! | bit 5 is 0 | set bit 5 | `walk` with `v = 5` |
//!
//! Each line is an *edge*. The draw, the calls and the making of the new table are gone.
//! [`unfold`](super::unfold) makes the nodes, and this module stores and runs them.

mod bitops;
mod configs;
mod fuel;
mod lookups;
mod nodes;
mod search;
mod state;
mod visited;

pub(super) use bitops::{Matcher, TERMS, bytes_of_lookups};
pub(super) use configs::{
    Branch, Config, ConfigKind, Configs, Location, Payment, Symbolic, Target, Thunk, Transition,
};
pub(super) use fuel::Fuel;
pub(super) use lookups::{Codes, Contribution, Literal, Span};
pub(super) use nodes::{Edge, Node, Nodes, Product, Rule, Walk};
pub(super) use search::{Event, Search, Sleeper};
pub(super) use state::{
    State, StateCell, StateSize, StateTable, by_words, extract, halves, insert, pop_state,
    state_tables,
};
pub(super) use visited::VisitedId;

use super::memos::Memos;
use super::tables::Tables;
use crate::budget::Budget;
use consfree_ir::{IdVec, TypeId};
use consfree_plan::{Plan, Uses};
use visited::{Distances, Visited};

/// The graph of one round.
pub(super) struct Graph<'b> {
    pub configs: Configs<'b>,
    pub nodes: Nodes<'b>,
    pub visited: Visited<'b>,
    pub distances: Distances<'b>,
    /// The memos of the calls that the unfolder evaluates. A call that is cut short leaves wrong
    /// entries, so these are kept apart from the run's own.
    pub speculative_memos: Option<Memos<'b>>,
    /// The words in the state of every search. One size lets any search call any other.
    pub search_words: u32,
    /// The liveness of each procedure's registers, once it has been unfolded.
    pub uses: Vec<Option<std::rc::Rc<[Uses]>>>,
}

impl<'b> Graph<'b> {
    #[cold]
    pub fn new(plan: &Plan, tables: &IdVec<TypeId, Tables<'_>>, budget: &'b Budget) -> Box<Self> {
        let searches = plan.procs.iter().filter(|proc| proc.is_search());
        let sizes = searches.filter_map(|proc| StateSize::of(proc, tables));
        let search_words = sizes.map(|size| size.words).max().unwrap_or(1);
        Box::new(Self {
            configs: Configs::new(budget),
            nodes: Nodes::new(budget),
            visited: Visited::new(budget, plan.tuning),
            distances: Distances::new(budget, search_words as usize),
            speculative_memos: None,
            search_words,
            uses: vec![None; plan.procs.len()],
        })
    }

    /// Has each configuration unfolded again, because some type has gained a code. The old edges
    /// stay right for states without that code, and so for every search that is under way.
    pub fn forget_nodes(&mut self) {
        self.configs.forget_transitions();
        self.nodes.forget();
    }
}
