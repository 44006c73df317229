//! Sequences of outputs, as trees that share their parts. One may be exponentially long.

use crate::Error;
use crate::budget::{Budget, Counted};

/// The empty sequence. Any other is the position of its node, plus 1.
pub(super) const NONE: u32 = 0;

pub(crate) struct Outputs<'b> {
    nodes: Counted<'b, Rope>,
}

/// No node has an empty part, so reading a sequence takes time in its length.
#[derive(Clone, Copy)]
enum Rope {
    One(u32),
    Both(u32, u32),
}

impl<'b> Outputs<'b> {
    pub(super) fn new(budget: &'b Budget) -> Self {
        Self { nodes: Counted::new(budget) }
    }

    pub(super) fn one(&mut self, output: u32) -> u32 {
        self.add(Rope::One(output))
    }

    pub(super) fn both(&mut self, first: u32, second: u32) -> u32 {
        if first == NONE || second == NONE {
            first | second
        } else {
            self.add(Rope::Both(first, second))
        }
    }

    /// Visits each output of `sequence`, in order.
    pub fn read(&self, sequence: u32, mut visit: impl FnMut(u32)) -> Result<(), Error> {
        let mut pending = Counted::new(self.nodes.budget());
        pending.extend_from_slice(&[sequence][..usize::from(sequence != NONE)]);
        while let Some(sequence) = pending.pop() {
            match self.nodes[sequence as usize - 1] {
                Rope::One(output) => visit(output),
                Rope::Both(first, second) => pending.extend_from_slice(&[second, first]),
            }
            self.nodes.budget().spend(1)?;
        }
        Ok(())
    }

    pub fn moved_to(self, budget: &Budget) -> Outputs<'_> {
        Outputs { nodes: self.nodes.moved_to(budget) }
    }

    fn add(&mut self, node: Rope) -> u32 {
        self.nodes.push(node);
        self.nodes.len() as u32
    }
}
