//! The nodes, and how a path passes those that neither choose nor call.
//!
//! A *term* is some literals that must all hold. A *test* finds which of up to 64 terms do, and each has
//! an *edge*, which may change the state on its way to the next scene.

use super::lookups::Span;
use super::marks::MarksId;
use super::scenes::{Scene, Toll, Unmade};
use super::state::{Cell, State, within};
use super::words::{Change, Holding, Masks, Test, Words};
use crate::budget::{Budget, Counted};
use crate::decide::map::Map;
use crate::decide::tables::Tables;
use consfree_ir::{Id, IdVec, TypeId, ids};
use consfree_plan::thresholds::MOST_STRAIGHT_NODES;

/// How many nodes that only pick a way one step may pass.
const TESTS_IN_A_ROW: u32 = 8;

ids! {
    /// A [`Rule`].
    pub(in crate::decide) struct RuleId;
}

#[derive(Clone, Copy)]
#[repr(u32)]
pub(in crate::decide) enum Node {
    /// The scene has not been unfolded.
    Unknown,
    /// Only ordinary code can go on.
    Leave,
    Fail,
    Return(u32),
    Answer(u32),
    /// Goes to the first scene if the bits of a mask have certain values, and else to the second.
    Compare([Scene; 2], Masks),
    /// Goes along the first edge whose term holds.
    First(Test),
    /// Goes along every such edge.
    Choose(MarksId, Test),
    /// Goes along the first, and after a call perhaps along the next.
    Calls(MarksId, Test),
    /// Goes to the scene with a new state.
    Rule(RuleId, Scene),
    /// Goes along the edge with this number, and on from there once every cheaper path has run.
    Pay(Toll, u32),
}

#[derive(Clone, Copy)]
pub(in crate::decide) struct Edge {
    pub change: Change,
    pub to: Scene,
    /// The call that it makes, unless what comes of it is the result of its node too.
    pub call: Option<Scene>,
    /// If that call gives this result, the next term that holds has its turn.
    pub onward: u64,
    /// The other terms of its test that lead to the same scene, and so need no turn after this one.
    pub twins: u64,
}

/// How a state follows from another: by a change, and perhaps more.
#[derive(Clone, Copy)]
pub(in crate::decide) struct Rule {
    pub change: Change,
    /// The test for the terms of several cells, if there are any. They lead to [`Product`]s.
    pub products: Option<Test>,
    pub walks: Span,
}

/// Where its term holds, these `bits` of this `word` are flipped, unless some other term has done so.
#[derive(Clone, Copy)]
pub(in crate::decide) struct Product {
    pub word: u32,
    pub bits: u64,
}

/// A cell of the new state, whose content is found by passing nodes from a scene.
#[derive(Clone, Copy)]
pub(in crate::decide) struct Walk {
    pub cell: Cell,
    pub from: Scene,
}

/// The nodes cannot tell. It has the scene to unfold, if that would help.
pub(in crate::decide) type Stuck = Option<Scene>;

pub(in crate::decide) struct Nodes<'b> {
    /// The node of each scene. In the second set, to answer `false` is taken for a failure.
    of_scene: [Counted<'b, Node>; 2],
    pub words: Words<'b>,
    pub edges: Counted<'b, Edge>,
    pub products: Counted<'b, Product>,
    pub walks: Counted<'b, Walk>,
    rules: Counted<'b, Rule>,
    /// The rule for the tables of a new state, plus 1.
    rule_ids: Map<'b>,
}

impl Edge {
    /// No result is this.
    pub const NEVER: u64 = 1 << u32::BITS;
}

impl<'b> Nodes<'b> {
    pub fn new(budget: &'b Budget) -> Self {
        Self {
            of_scene: [(); 2].map(|()| Counted::new(budget)),
            words: Words::new(budget),
            edges: Counted::new(budget),
            products: Counted::new(budget),
            walks: Counted::new(budget),
            rules: Counted::new(budget),
            rule_ids: Map::new(budget, 1, false),
        }
    }

    #[inline(always)]
    pub(super) fn all(&self, drops_false: bool) -> &[Node] {
        &self.of_scene[usize::from(drops_false)]
    }

    pub fn get(&self, scene: Scene, drops_false: bool) -> Node {
        self.all(drops_false).get(scene.index()).copied().unwrap_or(Node::Unknown)
    }

    pub fn set(&mut self, scene: Scene, drops_false: bool, node: Node) {
        let nodes = &mut self.of_scene[usize::from(drops_false)];
        nodes.resize(nodes.len().max(scene.index() + 1), Node::Unknown);
        nodes[scene.index()] = node;
    }

    pub(super) fn forget(&mut self) {
        self.of_scene.iter_mut().for_each(Counted::clear);
        self.rule_ids.clear();
    }

    pub fn rule_for(&self, tables: Unmade) -> Option<RuleId> {
        self.rule_ids.get(&[tables.0]).checked_sub(1).map(RuleId)
    }

    pub fn add_rule(&mut self, tables: Unmade, rule: Rule) -> RuleId {
        self.rules.push(rule);
        *self.rule_ids.entry(&[tables.0]) = self.rules.len() as u32;
        RuleId::new(self.rules.len() - 1)
    }

    /// The change of a rule that has nothing more.
    pub fn whole_change(&self, rule: RuleId) -> Option<Change> {
        let Rule { change, products, walks } = self.rules[rule.index()];
        (products.is_none() && walks.range().is_empty()).then_some(change)
    }

    /// Passes nodes until one ends the path.
    #[inline(always)]
    pub fn follow(
        &self,
        mut scene: Scene,
        state: &mut impl State,
        tables: &IdVec<TypeId, Tables<'_>>,
    ) -> Result<Option<u32>, Stuck> {
        for _ in 0..MOST_STRAIGHT_NODES {
            scene = match *self.all(false).get(scene.index()).ok_or(scene)? {
                Node::Unknown => return Err(Some(scene)),
                Node::Leave
                | Node::Answer(_)
                | Node::Choose(..)
                | Node::Calls(..)
                | Node::Pay(..) => break,
                Node::Fail => return Ok(None),
                Node::Return(result) => return Ok(Some(result)),
                Node::Compare(..) | Node::First(_) => {
                    self.pass_tests(self.all(false), scene, state).0
                }
                Node::Rule(rule, next) => {
                    *state = self.apply(rule, state.clone(), tables)?;
                    next
                }
            };
        }
        Err(None)
    }

    /// Goes along `edge`, and [passes tests](Self::pass_tests). Gives the state too.
    #[inline(always)]
    pub(super) fn go_along<'n, const W: usize>(
        &self,
        all: &'n [Node],
        edge: &Edge,
        state: &[u64; W],
    ) -> ([u64; W], Scene, &'n Node) {
        let mut state = self.words.changed(&edge.change, state);
        let (scene, node) = self.pass_tests(all, edge.to, &mut state);
        (state, scene, node)
    }

    /// Passes some nodes that only pick a way, and gives the scene and the node after them.
    #[inline(always)]
    pub(super) fn pass_tests<'n>(
        &self,
        all: &'n [Node],
        mut scene: Scene,
        state: &mut impl State,
    ) -> (Scene, &'n Node) {
        let (mut node, mut left) = (node_of(all, scene), TESTS_IN_A_ROW);
        while matches!(node, Node::Compare(..) | Node::First(_)) && left > 0 {
            if let Node::Compare([yes, no], ref masks) = *node {
                scene = if self.words.differ(masks, state.as_ref()) { no } else { yes };
            } else if let Node::First(test) = node {
                let edge = self.words.take(&mut self.words.holding(test, state), state);
                let Some(Edge { change, to, .. }) = edge.map(|edge| &self.edges[edge as usize])
                else {
                    break;
                };
                (*state, scene) = (self.words.changed(change, state), *to);
            }
            (node, left) = (node_of(all, scene), left - 1);
        }
        (scene, node)
    }

    /// The new state. It is stuck where a cell's walk is, or gives a content that has no code yet.
    #[inline(never)]
    pub(super) fn apply<S: State>(
        &self,
        rule: RuleId,
        state: S,
        tables: &IdVec<TypeId, Tables<'_>>,
    ) -> Result<S, Stuck> {
        let Rule { change, products, walks } = &self.rules[rule.index()];
        let mut changed = self.words.changed(change, &state);
        let new = changed.as_mut();
        let mut holding =
            products.as_ref().map_or(Holding::NONE, |test| self.words.holding(test, &state));
        while let Some(product) = self.words.take(&mut holding, &state) {
            let Product { word, bits } = self.products[product as usize];
            let (word, flip) = (within(word, new), self.words.masks(&change.masks, new.len())[1]);
            new[word] = ((new[word] ^ flip[word]) | bits) ^ flip[word];
        }
        for &Walk { cell, from } in &self.walks[walks.range()] {
            let result = self.follow(from, &mut state.clone(), tables)?;
            let code =
                tables[cell.ty].known_code(result.map_or(0, |result| result.wrapping_add(1)));
            new[within(cell.bit / 64, new)] |= u64::from(code.ok_or(None)?) << (cell.bit % 64);
        }
        Ok(changed)
    }
}

#[inline(always)]
pub(super) fn node_of(all: &[Node], scene: Scene) -> &Node {
    all.get(scene.index()).unwrap_or_else(unknown)
}

/// It is a call, so that the usual case is a branch that the processor need not wait for.
#[cold]
#[inline(never)]
fn unknown<'n>() -> &'n Node {
    std::hint::black_box(&Node::Unknown)
}
