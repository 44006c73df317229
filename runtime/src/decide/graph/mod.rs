//! What is left of code once its data is known: tests and changes of the words of its tables.
//!
//! The tables that a call is given lie side by side in a *state*. A *scene* is a place in the code,
//! with all that is known there. Each scene that a path comes to gets a *node*, which does the work of
//! many ops on the state, and leads to the next scene. `unfold` makes the nodes, and this part runs them.

mod account;
mod dues;
mod frames;
mod lookups;
mod marks;
mod nodes;
mod records;
mod scenes;
mod search;
mod seen;
mod state;
mod words;

pub(super) use account::{Account, Purse};
pub(super) use lookups::{Codes, Literal, Span, Sum};
pub(super) use marks::MarksId;
pub(super) use nodes::{Edge, Node, Nodes, Product, Rule, Walk};
pub(super) use scenes::{Arm, Kind, Next, Place, Scene, Scenes, Step, Toll, Unmade, Value};
pub(super) use search::{Event, Search, Sleeper};
pub(super) use seen::Width;
pub(super) use state::{
    Cell, Seat, Shape, State, by_words, extract, halves, insert, pop_state, seats,
};
pub(super) use words::{TERMS, Test, bytes_of_lookups};

use super::tables::Tables;
use crate::budget::Budget;
use consfree_ir::{IdVec, TypeId};
use consfree_plan::{Plan, Uses};
use dues::Dues;
use marks::Marks;

/// The graph of one round.
pub(super) struct Graph<'b> {
    pub scenes: Scenes<'b>,
    pub nodes: Nodes<'b>,
    pub marks: Marks<'b>,
    pub dues: Dues<'b>,
    pub account: Account<'b>,
    /// The words in the state of every search.
    pub search_words: u32,
    /// The uses of each procedure's ops, once it has been unfolded.
    pub uses: Vec<Option<std::rc::Rc<[Uses]>>>,
}

impl<'b> Graph<'b> {
    #[cold]
    pub fn new(plan: &Plan, tables: &IdVec<TypeId, Tables<'_>>, budget: &'b Budget) -> Box<Self> {
        let searches = plan.procs.iter().filter(|proc| proc.is_search());
        let shapes = searches.filter_map(|proc| Shape::of(proc, tables));
        Box::new(Self {
            scenes: Scenes::new(budget),
            nodes: Nodes::new(budget),
            marks: Marks::new(budget, plan.tuning),
            dues: Dues::new(budget),
            account: Account::new(budget, plan.tuning),
            search_words: shapes.map(|shape| shape.words).max().unwrap_or(1),
            uses: vec![None; plan.procs.len()],
        })
    }

    /// Has each scene unfolded again, since some type has gained a code. What was made so far stays right
    /// for the states that lack that code, and so for every search that is under way.
    pub fn forget_nodes(&mut self) {
        self.scenes.forget_steps();
        self.nodes.forget();
    }
}
