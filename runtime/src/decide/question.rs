//! What `decide` is asked.

use crate::Program;
use crate::data::store::Store;
use consfree_ir::FunctionId;
use consfree_plan::{Purpose, Tuning};

/// One of the two runs between which `decide` shares its time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strategy {
    /// Every function is a closure. The run may not end.
    Closures,
    /// Every function of a tabulated type is a table.
    Tables,
}

#[derive(Clone, Copy)]
pub(crate) struct Question<'a> {
    pub program: &'a Program,
    /// The inputs, and the arguments of the root.
    pub store: &'a Store,
    pub root: Root,
    pub wanted: Wanted<'a>,
    /// Whether each result is to record how it was found.
    pub traced: bool,
    pub strategy: Option<Strategy>,
    /// A run with a tuning is planned afresh, and interpreted.
    pub tuning: Option<Tuning>,
}

/// The call that a run starts from.
#[derive(Clone, Copy)]
pub(crate) enum Root {
    /// The entry at this position.
    Entry(usize),
    /// The test whose operand is this function. The arguments are its outer variables.
    Test(FunctionId),
}

/// What is wanted of the root.
#[derive(Clone, Copy)]
pub(crate) enum Wanted<'a> {
    /// Every result.
    Results,
    /// The result `true`, if it is one. Others may be missing.
    True,
    /// Every result, until this function finds one among so many results' words.
    Until(&'a dyn Fn(&[u32], usize) -> bool),
    /// Every result with its least cost, cheapest first.
    Costs,
    /// As `Until`, cheapest first and with their outputs. A traced run gives the shortest first.
    Outputs(&'a dyn Fn(&[u32], usize) -> bool),
}

impl Question<'_> {
    pub(super) fn purpose(&self) -> Purpose {
        match (self.root, self.wanted) {
            (Root::Test(_), _) => Purpose::Tests,
            _ if self.traced => Purpose::Trace,
            (_, Wanted::Costs | Wanted::Outputs(_)) => Purpose::Costs,
            (_, Wanted::Results | Wanted::True | Wanted::Until(_)) => Purpose::Results,
        }
    }
}
