//! What one routine does with its values: which follow from which, where the work multiplies, and
//! what it calls.
//!
//! One value *follows from* some others if, given those, it is one of a constant number.

use super::place::{Depth, Place};
use super::routines::RoutineId;
use consfree_ir::{Id, IdVec, ids};
use std::iter::successors;

ids! {
    /// A [`Node`].
    pub struct NodeId;
    /// A [`Fact`].
    pub struct FactId;
    /// A [`Choice`].
    pub struct ChoiceId;
}

/// One column of a value, or a number that says which way a choice went.
pub struct Node {
    /// How many values it could have, for all that its type says.
    pub exponent: u32,
    pub place: Place,
    /// The nodes that it is computed from. A choice has none.
    pub sources: Option<Vec<NodeId>>,
    pub provenance: Provenance,
    /// A node for the row that it comes from, if other columns of its bundle do too.
    pub row: Option<NodeId>,
}

/// Where a node is copied from.
#[derive(Clone, Copy)]
pub enum Provenance {
    Unknown,
    /// The row of the input that this node stands for.
    Row(NodeId),
    /// A column of `bundle`, in the copy of it whose nodes begin at `start`.
    Column {
        bundle: Bundle,
        start: NodeId,
        column: usize,
    },
}

/// Columns that get their values together, from any of several sources.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Bundle {
    Arguments(RoutineId),
    Results(RoutineId),
    /// The value of some branches, by its position among the routine's [`Body::joins`].
    Join(RoutineId, usize),
}

/// On the paths that have passed some test, `gives` follows from `needs`.
pub struct Fact {
    pub needs: Vec<NodeId>,
    pub gives: NodeId,
    pub previous: Option<FactId>,
}

/// A place after which the code runs once for each value of `nodes`.
pub struct Choice {
    pub nodes: Vec<NodeId>,
    /// By how much this and the choices before it multiply one call, at most.
    pub total: u32,
    pub factors: Vec<Factor>,
    /// Whether it only sums up the choices of some branches, and so has no work of its own.
    pub is_join: bool,
    pub facts: Option<FactId>,
    pub previous: Option<ChoiceId>,
}

/// Something that multiplies the work after it.
#[derive(Clone, Debug)]
pub enum Factor {
    /// A draw, with the name of its list if that has one.
    Draw(Option<String>),
    /// The results of a call, and their exponent.
    Results(RoutineId, u32),
}

/// What is known on the way to some place: the latest of its choices and of its facts.
#[derive(Clone, Copy, Default)]
pub struct Path {
    pub choice: Option<ChoiceId>,
    pub fact: Option<FactId>,
    /// Whether one call can get here more than once.
    pub is_repeated: bool,
}

/// A call.
pub struct Site {
    pub callee: RoutineId,
    pub arguments: Vec<NodeId>,
    pub path: Path,
    /// If it is the operand of an open test, the exponent of the tests that one call stands for.
    pub tests: Option<u32>,
}

/// One way for an expression to give a value.
pub struct End {
    pub path: Path,
    pub value: Vec<NodeId>,
    /// The position of the site, if the value is just the result of that call.
    pub tail_call: Option<usize>,
}

#[derive(Default)]
pub struct Body {
    /// The four that are named below, then the columns of the arguments, and then the rest.
    pub nodes: IdVec<NodeId, Node>,
    pub columns: usize,
    pub facts: IdVec<FactId, Fact>,
    pub choices: IdVec<ChoiceId, Choice>,
    pub sites: Vec<Site>,
    pub ends: Vec<End>,
    /// For each place where branches meet, the value that each brings.
    pub joins: Vec<Vec<Vec<NodeId>>>,
    /// Whether one call can make more than one call of its own component.
    pub recurs_twice: bool,
}

impl NodeId {
    /// All the arguments together.
    pub const CALL: Self = Self(0);
    pub const NEVER: Self = Self(1);
    pub const LITERAL: Self = Self(2);
    pub const INPUT: Self = Self(3);
    const FIRST_COLUMN: usize = 4;

    pub fn column(column: usize) -> Self {
        Self::new(Self::FIRST_COLUMN + column)
    }
}

impl Node {
    pub fn new(exponent: u32, place: Place, sources: Option<Vec<NodeId>>) -> Self {
        Self { exponent, place, sources, provenance: Provenance::Unknown, row: None }
    }
}

impl Factor {
    pub fn exponent(&self) -> u32 {
        match *self {
            Self::Draw(_) => 1,
            Self::Results(_, exponent) => exponent,
        }
    }
}

impl Body {
    /// A body that has only its arguments, whose columns have these exponents.
    pub fn new(exponents: impl Iterator<Item = u32>) -> Self {
        let mut body = Self::default();
        body.nodes.push(Node::new(u32::MAX, Place::Anywhere, None));
        for place in [Place::Never, Place::Literal, Place::Anywhere] {
            body.nodes.push(Node::new(0, place, Some(Vec::new())));
        }
        for (column, exponent) in exponents.enumerate() {
            let place = Place::Within(column, Depth::SAME);
            body.nodes.push(Node::new(exponent, place, Some(vec![NodeId::CALL])));
            body.columns += 1;
        }
        body
    }

    pub fn arguments(&self) -> impl Iterator<Item = NodeId> + use<> {
        (0..self.columns).map(NodeId::column)
    }

    /// The choices up to `last`, latest first.
    pub fn choices_to(&self, last: Option<ChoiceId>) -> impl Iterator<Item = ChoiceId> {
        successors(last, |&id| self.choices[id].previous)
    }

    /// The facts up to `last`, latest first.
    pub fn facts_to(&self, last: Option<FactId>) -> impl Iterator<Item = &Fact> {
        successors(last, |&id| self.facts[id].previous).map(|id| &self.facts[id])
    }

    /// How often one call can get to the end of `path`, at most.
    pub fn times(&self, path: Path) -> u32 {
        path.choice.map_or(0, |id| self.choices[id].total)
    }
}
