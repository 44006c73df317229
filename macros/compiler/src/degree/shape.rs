//! Bounds on a set of calls of one routine.

use super::body::{Body, NodeId};
use super::place::{Depth, Place};
use super::product;

/// The values that one column has, over all the calls.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Spread {
    /// Parts of the program's text, so that their own parts are few as well.
    Literal,
    /// As many as this exponent says.
    Values(u32),
}

/// Bounds on a set of calls of one routine.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Shape {
    /// The exponent of the number of calls.
    pub calls: u32,
    pub columns: Vec<Spread>,
}

impl Spread {
    pub fn exponent(self) -> u32 {
        match self {
            Self::Literal => 0,
            Self::Values(exponent) => exponent,
        }
    }
}

impl Shape {
    /// One call, with any arguments.
    pub fn single(body: &Body) -> Self {
        Self { calls: 0, columns: vec![Spread::Values(0); body.columns] }
    }

    /// Lowers the bound on the calls to `calls`, and each bound to what the others allow.
    pub fn limit(&mut self, calls: u32) {
        let combinations = product(self.columns.iter().map(|column| column.exponent()));
        self.calls = self.calls.min(calls).min(combinations);
        self.columns.iter_mut().for_each(|it| *it = Spread::Values(self.calls).min(*it));
    }

    /// Makes room for the calls of `other` too.
    pub fn include(&mut self, other: &Self) {
        self.calls = self.calls.max(other.calls);
        self.columns.iter_mut().zip(&other.columns).for_each(|(own, &it)| *own = it.max(*own));
    }

    /// The values of a node of `body`, as far as its place and its type show them.
    pub fn spread(&self, body: &Body, node: NodeId) -> Spread {
        match body.nodes[node].place {
            _ if node == NodeId::CALL => Spread::Values(self.calls),
            Place::Never | Place::Literal => Spread::Literal,
            Place::Within(column, Depth::SAME) => self.columns[column],
            Place::Within(column, _) if self.columns[column] == Spread::Literal => Spread::Literal,
            Place::Within(..) | Place::Anywhere => Spread::Values(body.nodes[node].exponent),
        }
    }
}
