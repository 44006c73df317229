//! The nodes of the graph, and how a path passes those that neither choose nor call.
//!
//! Most nodes have a [`Matcher`], with an [`Edge`] for each of its terms. For `if Seen 1 then a
//! else if Seen 2 then b else c` the node is [`Node::First`], and its three edges have the terms
//! "bit 1", "bit 2" and "always".

use super::bitops::{BitOps, Masks, Matcher, Matches, Update};
use super::configs::{Config, Payment, Thunk};
use super::lookups::Span;
use super::state::{State, StateCell, within};
use super::visited::Outcome;
use super::visited::VisitedId;
use crate::budget::{Budget, Counted};
use crate::decide::map::Map;
use crate::decide::tables::Tables;
use crate::decide::thresholds::LONGEST_CHAIN;
use consfree_ir::{Id, IdVec, TypeId, ids};

/// How many `Compare` and `First` nodes one step may pass.
const TESTS_IN_A_ROW: u32 = 8;

ids! {
    /// A [`Rule`].
    pub(in crate::decide) struct RuleId;
}

#[derive(Clone, Copy)]
#[repr(u32)]
pub(in crate::decide) enum Node {
    /// The configuration has not been unfolded.
    Unknown,
    /// Only ordinary code can go on.
    Leave,
    Fail,
    /// Ends a deterministic call with this result.
    Return(u32),
    /// Gives the running goal this result.
    Answer(u32),
    /// Goes to the first configuration if the bits under a mask have certain values, and else to
    /// the second.
    Compare([Config; 2], Masks),
    /// Goes along the first edge whose term holds.
    First(Matcher),
    /// Goes along every edge whose term holds.
    Choose(VisitedId, Matcher),
    /// A chain of calls. Goes along the first edge whose term holds, and then along the next for as
    /// long as each has its [`onward`](Edge::onward) result.
    Calls(VisitedId, Matcher),
    /// Goes to the configuration with a new state.
    Rule(RuleId, Config),
    /// Goes along the edge with this number, and suspends the path until every cheaper one has run.
    Pay(Payment, u32),
}

#[derive(Clone, Copy)]
pub(in crate::decide) struct Edge {
    pub update: Update,
    pub to: Config,
    /// The call that the edge makes. Without one, the edge's outcome is that of its node.
    pub call: Option<Config>,
    /// If the call gives this result, the node takes its next edge.
    pub onward: Outcome,
    /// In a choice, the terms of the same matcher that have the same target, and so need no turn
    /// after this one.
    pub duplicates: u64,
}

/// Makes a new state from the old one: by an update, and then by products and walks for the cells
/// that an update cannot express.
#[derive(Clone, Copy)]
pub(in crate::decide) struct Rule {
    pub update: Update,
    /// Matches the terms that have several literals, if there are any. Each has a [`Product`].
    pub products: Option<Matcher>,
    pub walks: Span,
}

/// If its term holds, these `bits` of this `word` are flipped, unless another term has flipped
/// them.
#[derive(Clone, Copy)]
pub(in crate::decide) struct Product {
    pub word: u32,
    pub bits: u64,
}

/// A cell of the new state whose content is found by following nodes from a configuration.
#[derive(Clone, Copy)]
pub(in crate::decide) struct Walk {
    pub cell: StateCell,
    pub from: Config,
}

/// Says that the nodes cannot give the answer. It has the configuration to unfold, if that would
/// help.
pub(in crate::decide) type Stuck = Option<Config>;

pub(in crate::decide) struct Nodes<'b> {
    /// The node of each configuration, in two versions. In the second, to answer `false` counts as
    /// a failure, which prunes most edges of a search whose goal has `false` already.
    of_config: [Counted<'b, Node>; 2],
    pub bitops: BitOps<'b>,
    pub edges: Counted<'b, Edge>,
    pub products: Counted<'b, Product>,
    pub walks: Counted<'b, Walk>,
    rules: Counted<'b, Rule>,
    /// The rule for the tables of a new state, plus 1.
    rule_ids: Map<'b>,
}

impl Edge {
    /// An outcome that no path has.
    pub const NEVER: u64 = 1 << u32::BITS;
}

impl<'b> Nodes<'b> {
    pub fn new(budget: &'b Budget) -> Self {
        Self {
            of_config: [(); 2].map(|()| Counted::new(budget)),
            bitops: BitOps::new(budget),
            edges: Counted::new(budget),
            products: Counted::new(budget),
            walks: Counted::new(budget),
            rules: Counted::new(budget),
            rule_ids: Map::new(budget, 1, false),
        }
    }

    #[inline(always)]
    pub(super) fn all(&self, drops_false: bool) -> &[Node] {
        &self.of_config[usize::from(drops_false)]
    }

    pub fn get(&self, config: Config, drops_false: bool) -> Node {
        self.all(drops_false).get(config.index()).copied().unwrap_or(Node::Unknown)
    }

    pub fn set(&mut self, config: Config, drops_false: bool, node: Node) {
        let nodes = &mut self.of_config[usize::from(drops_false)];
        nodes.resize(nodes.len().max(config.index() + 1), Node::Unknown);
        nodes[config.index()] = node;
    }

    pub(super) fn forget(&mut self) {
        self.of_config.iter_mut().for_each(Counted::clear);
        self.rule_ids.clear();
    }

    pub fn rule_for(&self, tables: Thunk) -> Option<RuleId> {
        self.rule_ids.get(&[tables.0]).checked_sub(1).map(RuleId)
    }

    pub fn add_rule(&mut self, tables: Thunk, rule: Rule) -> RuleId {
        self.rules.push(rule);
        *self.rule_ids.entry(&[tables.0]) = self.rules.len() as u32;
        RuleId::new(self.rules.len() - 1)
    }

    /// The update of a rule that has no products and no walks.
    pub fn plain_update(&self, rule: RuleId) -> Option<Update> {
        let Rule { update, products, walks } = self.rules[rule.index()];
        (products.is_none() && walks.range().is_empty()).then_some(update)
    }

    /// Follows nodes from `config` to the end of the path, for code that makes no choice and no
    /// call.
    #[inline(always)]
    pub fn follow(
        &self,
        mut config: Config,
        state: &mut impl State,
        tables: &IdVec<TypeId, Tables<'_>>,
    ) -> Result<Option<u32>, Stuck> {
        for _ in 0..LONGEST_CHAIN {
            config = match *self.all(false).get(config.index()).ok_or(config)? {
                Node::Unknown => return Err(Some(config)),
                Node::Leave
                | Node::Answer(_)
                | Node::Choose(..)
                | Node::Calls(..)
                | Node::Pay(..) => break,
                Node::Fail => return Ok(None),
                Node::Return(result) => return Ok(Some(result)),
                Node::Compare(..) | Node::First(_) => {
                    self.pass_tests(self.all(false), config, state).0
                }
                Node::Rule(rule, next) => {
                    *state = self.apply(rule, state.clone(), tables)?;
                    next
                }
            };
        }
        Err(None)
    }

    /// Updates `state` as `edge` says, and then [passes tests](Self::pass_tests) from its target.
    #[inline(always)]
    pub(super) fn go_along<'n, const W: usize>(
        &self,
        all: &'n [Node],
        edge: &Edge,
        state: &[u64; W],
    ) -> ([u64; W], Config, &'n Node) {
        let mut state = self.bitops.updated(&edge.update, state);
        let (config, node) = self.pass_tests(all, edge.to, &mut state);
        (state, config, node)
    }

    /// Passes a few `Compare` and `First` nodes, and gives the configuration and the node after
    /// them.
    #[inline(always)]
    pub(super) fn pass_tests<'n>(
        &self,
        all: &'n [Node],
        mut config: Config,
        state: &mut impl State,
    ) -> (Config, &'n Node) {
        let (mut node, mut left) = (node_of(all, config), TESTS_IN_A_ROW);
        while matches!(node, Node::Compare(..) | Node::First(_)) && left > 0 {
            if let Node::Compare([yes, no], ref masks) = *node {
                config = if self.bitops.differ(masks, state.as_ref()) { no } else { yes };
            } else if let Node::First(matcher) = node {
                let edge = self.bitops.take(&mut self.bitops.matches(matcher, state), state);
                let Some(Edge { update, to, .. }) = edge.map(|edge| &self.edges[edge as usize])
                else {
                    break;
                };
                (*state, config) = (self.bitops.updated(update, state), *to);
            }
            (node, left) = (node_of(all, config), left - 1);
        }
        (config, node)
    }

    /// The state that `rule` makes. It is stuck if a walk is, or gives a content that has no code
    /// yet.
    #[inline(never)]
    pub(super) fn apply<S: State>(
        &self,
        rule: RuleId,
        state: S,
        tables: &IdVec<TypeId, Tables<'_>>,
    ) -> Result<S, Stuck> {
        let Rule { update, products, walks } = &self.rules[rule.index()];
        let mut updated = self.bitops.updated(update, &state);
        let new = updated.as_mut();
        let mut matches =
            products.as_ref().map_or(Matches::NONE, |matcher| self.bitops.matches(matcher, &state));
        while let Some(product) = self.bitops.take(&mut matches, &state) {
            let Product { word, bits } = self.products[product as usize];
            let (word, flip) = (within(word, new), self.bitops.masks(&update.masks, new.len())[1]);
            new[word] = ((new[word] ^ flip[word]) | bits) ^ flip[word];
        }
        for &Walk { cell, from } in &self.walks[walks.range()] {
            let result = self.follow(from, &mut state.clone(), tables)?;
            let code =
                tables[cell.ty].known_code(result.map_or(0, |result| result.wrapping_add(1)));
            new[within(cell.bit / 64, new)] |= u64::from(code.ok_or(None)?) << (cell.bit % 64);
        }
        Ok(updated)
    }
}

#[inline(always)]
pub(super) fn node_of(all: &[Node], config: Config) -> &Node {
    all.get(config.index()).unwrap_or_else(unknown)
}

/// The node of a configuration that has none. As a call, it keeps the usual case a predictable
/// branch and not a conditional move.
#[cold]
#[inline(never)]
fn unknown<'n>() -> &'n Node {
    std::hint::black_box(&Node::Unknown)
}
