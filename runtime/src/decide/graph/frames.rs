//! The frames of a search, and their words on the machine's stack.

use super::marks::Outcome;
use super::nodes::Nodes;
use super::state::{halves, pop_state, whole};
use super::words::Holding;
use crate::decide::stack::Stack;

/// A node that has more edges to take, or waits for a result.
#[derive(Clone, Copy)]
pub(super) struct Frame<const W: usize> {
    pub state: [u64; W],
    pub holding: Holding,
    /// The edge whose result it waits for, or else [`CHOICE`] or [`NO_EDGE`].
    pub edge: u32,
    /// The [keeper](super::marks::Mark::keeper) of its own result.
    pub marks: u32,
}

/// It is a choice, and waits for the path to end.
pub(super) const CHOICE: u32 = u32::MAX;
/// It waits only for its own result.
pub(super) const NO_EDGE: u32 = u32::MAX - 1;

impl<const W: usize> Frame<W> {
    /// Whether it waits for a call, and takes its next edge after this `outcome`.
    #[inline(always)]
    pub fn goes_on_after(&self, outcome: Outcome, nodes: &Nodes<'_>) -> bool {
        nodes.edges.get(self.edge as usize).is_some_and(|edge| edge.onward == outcome)
    }

    /// Hands over the words that [`pop`](Self::pop) takes.
    pub fn write(&self, keep: impl FnOnce(&[&[u32]])) {
        let Self { state, holding: Holding { bits, first, more }, edge, marks } = *self;
        keep(&[state.map(halves).as_flattened(), &halves(bits), &[first, more, edge, marks]]);
    }

    pub fn pop(stack: &mut Stack<'_>) -> Self {
        let [first, more, edge, marks] = stack.pop();
        let holding = Holding { bits: whole(stack.pop()), first, more };
        Self { state: pop_state(stack), holding, edge, marks }
    }
}
