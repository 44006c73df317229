//! Bounds the number of combinations of some values.
//!
//! If they all follow from a few nodes, they have no more combinations than those nodes have. Any
//! such set of nodes gives a true bound, so the search for the cheapest may stop when it likes.

use super::body::{Body, FactId, Node, NodeId};
use super::product;

/// A set of positions in [`Cover::nodes`].
type Set = u64;

/// How many of the latest facts are looked at.
const MOST_FACTS: usize = 32;
/// How many sets one search tries.
const MOST_TRIES: u32 = 256;

/// Some nodes at one place, the nearest of those that they follow from, and how they follow.
pub struct Cover {
    nodes: Vec<NodeId>,
    /// What each rule needs, and what it gives.
    rules: Vec<(Set, Set)>,
}

impl Cover {
    /// Prepares for questions about `targets`, at a place whose latest fact is `fact`.
    pub fn of(body: &Body, fact: Option<FactId>, targets: &[NodeId]) -> Self {
        let mut cover = Self { nodes: Vec::new(), rules: Vec::new() };
        cover.include(targets);
        let mut next = 0;
        while let Some(&node) = cover.nodes.get(next) {
            let facts = body.facts_to(fact).take(MOST_FACTS).filter(|fact| fact.gives == node);
            let Node { sources, row, .. } = &body.nodes[node];
            let all = sources.iter().chain(facts.map(|fact| &fact.needs)).map(Vec::as_slice);
            for needs in all.chain(row.as_ref().map(std::slice::from_ref)) {
                let needs = cover.include(needs);
                cover.rules.extend(needs.map(|needs| (needs, 1 << next)));
            }
            next += 1;
        }
        // Sources were found last, and the rules settle sooner if they come first.
        cover.rules.reverse();
        cover
    }

    /// The exponent of the combinations of `targets`, where `exponent` gives that of each node
    /// alone. It is at most `known`, which is a bound that the caller has already.
    pub fn least(&self, targets: &[NodeId], known: u32, exponent: impl Fn(NodeId) -> u32) -> u32 {
        let known = known.min(product(targets.iter().map(|&target| exponent(target))));
        if known == 0 {
            return 0;
        }
        let (mut wanted, mut spent) = (0, 0);
        for &target in targets {
            match self.position(target) {
                Some(position) => wanted |= 1 << position,
                None => spent = product([spent, exponent(target)]),
            }
        }
        let prices = Vec::from_iter(self.nodes.iter().map(|&node| exponent(node)));
        let free = (0..prices.len()).filter(|&it| prices[it] == 0).fold(0, |set, it| set | 1 << it);
        let mut search = Search { cover: self, prices, wanted, best: known, tries: MOST_TRIES };
        search.extend(free, Set::MAX, spent);
        search.best
    }

    /// Adds `nodes` while there is room, and gives their set if there was room for all.
    fn include(&mut self, nodes: &[NodeId]) -> Option<Set> {
        nodes.iter().try_fold(0, |set, &node| {
            let position = self.position(node).unwrap_or(self.nodes.len());
            let bit = Set::checked_shl(1, position as u32)?;
            if position == self.nodes.len() {
                self.nodes.push(node);
            }
            Some(set | bit)
        })
    }

    fn position(&self, node: NodeId) -> Option<usize> {
        self.nodes.iter().position(|&other| other == node)
    }

    /// The nodes outside `set` that could help to give the node at `position`, itself included.
    fn helpers(&self, position: u32, set: Set) -> Set {
        let mut helpers = 1 << position;
        loop {
            let before = helpers;
            for &(needs, gives) in self.rules.iter().rev() {
                if helpers & gives != 0 {
                    helpers |= needs & !set;
                }
            }
            if helpers == before {
                return helpers;
            }
        }
    }

    /// All that follows from `set`.
    fn close(&self, mut set: Set) -> Set {
        loop {
            let before = set;
            for &(needs, gives) in &self.rules {
                if set & needs == needs {
                    set |= gives;
                }
            }
            if set == before {
                return set;
            }
        }
    }
}

struct Search<'c> {
    cover: &'c Cover,
    prices: Vec<u32>,
    wanted: Set,
    best: u32,
    tries: u32,
}

impl Search<'_> {
    /// Tries `set`, which cost `spent`, and then adds nodes of `allowed` to it.
    fn extend(&mut self, set: Set, mut allowed: Set, spent: u32) {
        self.tries -= 1;
        let set = self.cover.close(set);
        let missing = self.wanted & !set;
        if missing == 0 {
            self.best = self.best.min(spent);
        }
        // Every node that is still to be had costs at least 1.
        if missing == 0 || product([spent, 1]) >= self.best {
            return;
        }
        let helpers = self.cover.helpers(missing.trailing_zeros(), set) & allowed;
        // The furthest sources come first, since they tend to give the most.
        for position in (0..self.prices.len()).rev().filter(|it| helpers >> it & 1 == 1) {
            let spent = product([spent, self.prices[position]]);
            allowed &= !(1 << position);
            if spent < self.best && self.tries > 0 {
                self.extend(set | 1 << position, allowed, spent);
            }
        }
    }
}
