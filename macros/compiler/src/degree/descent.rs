//! Proves that no call of a recursion leads back to itself, by the size-change principle of Lee,
//! Jones and Ben-Amram. No test in such a recursion can depend on itself.

use super::body::Body;
use super::place::Place;
use super::routines::{Component, RoutineId, Routines};
use consfree_ir::IdVec;
use rustc_hash::FxHashSet;

/// How many different chains of calls are looked at before the proof is given up.
const MOST_CHAINS: usize = 2048;

/// A sequence of calls.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Chain {
    from: RoutineId,
    to: RoutineId,
    /// For each column at the end, the one at the start that it lies in, and whether it is smaller.
    columns: Vec<Option<(usize, bool)>>,
}

/// Whether something gets smaller round every cycle of calls in `component`.
pub fn descends(
    routines: &Routines,
    bodies: &IdVec<RoutineId, Body>,
    component: &Component,
) -> bool {
    let calls_from = |from: RoutineId| {
        let body = &bodies[from];
        let inward = body.sites.iter().filter(move |site| routines.together(from, site.callee));
        inward.map(move |site| {
            let columns = site.arguments.iter().map(|&node| match body.nodes[node].place {
                Place::Within(column, depth) => Some((column, depth.is_strict())),
                Place::Never | Place::Literal | Place::Anywhere => None,
            });
            Chain { from, to: site.callee, columns: columns.collect() }
        })
    };
    let mut pending = Vec::from_iter(component.members.iter().copied().flat_map(calls_from));
    let mut seen = FxHashSet::default();
    while let Some(chain) = pending.pop() {
        if seen.len() == MOST_CHAINS {
            return false;
        }
        if seen.insert(chain.clone()) {
            let is_idempotent_cycle = chain.from == chain.to && chain.then(&chain) == chain;
            let shrinks = chain.columns.iter().enumerate().any(|(at, &it)| it == Some((at, true)));
            if is_idempotent_cycle && !shrinks {
                return false;
            }
            pending.extend(calls_from(chain.to).map(|call| chain.then(&call)));
        }
    }
    true
}

impl Chain {
    fn then(&self, next: &Self) -> Self {
        let column = |&place: &Option<(usize, bool)>| {
            let (middle, is_smaller) = place?;
            self.columns[middle].map(|(start, was_smaller)| (start, was_smaller || is_smaller))
        };
        Self { from: self.from, to: next.to, columns: next.columns.iter().map(column).collect() }
    }
}
