//! The results of an expression, each with what its derivations pay and put out.

use super::values::Value;
use std::collections::{BTreeMap, BTreeSet};

/// The witness that a run looks for. Derivations that cannot be a part of it are dropped.
#[derive(Clone, Copy)]
pub struct Wanted<'a> {
    pub cost: u128,
    /// As they display.
    pub outputs: &'a [String],
    /// Whether to drop a derivation in which a call with its result repeats beneath itself.
    pub minds_repeats: bool,
}

/// A call, by the order in which a run met it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct CallId(pub usize);

/// What matters of a derivation. Only a run that looks for a witness notes more than the cost.
#[derive(Clone, Default)]
pub struct Trace {
    pub cost: u128,
    /// Each output, as the first position that it has in the witness.
    pub outputs: Vec<usize>,
    /// The calls in it that may lie on a cycle, with their results.
    pub calls: BTreeSet<(CallId, Value)>,
}

/// For each result, the traces that no other is better than.
#[derive(Clone, Default)]
pub struct Results(BTreeMap<Value, Vec<Trace>>);

impl Wanted<'_> {
    pub fn position(&self, output: &str) -> Option<usize> {
        self.outputs.iter().position(|wanted| wanted == output)
    }

    pub fn may_hold(&self, trace: &Trace) -> bool {
        let texts = || trace.outputs.iter().map(|&position| &self.outputs[position]);
        let mut stretches = self.outputs.windows(trace.outputs.len().max(1));
        trace.cost <= self.cost
            && (trace.outputs.is_empty() || stretches.any(|stretch| texts().eq(stretch)))
    }
}

impl Trace {
    pub fn then(&self, later: &Self) -> Self {
        Self {
            cost: self.cost.saturating_add(later.cost),
            outputs: [&self.outputs[..], &later.outputs].concat(),
            calls: &self.calls | &later.calls,
        }
    }

    fn is_as_good_as(&self, other: &Self) -> bool {
        self.cost <= other.cost
            && self.outputs == other.outputs
            && self.calls.is_subset(&other.calls)
    }
}

impl Results {
    pub fn one(value: Value) -> Self {
        Self::traced(value, Trace::default())
    }

    pub fn traced(value: Value, trace: Trace) -> Self {
        Self(BTreeMap::from([(value, vec![trace])]))
    }

    /// Tells whether it is new, or better than those known.
    pub fn add(&mut self, value: Value, trace: Trace) -> bool {
        let traces = self.0.entry(value).or_default();
        if traces.iter().any(|known| known.is_as_good_as(&trace)) {
            return false;
        }
        traces.retain(|known| !trace.is_as_good_as(known));
        traces.push(trace);
        true
    }

    pub fn by_value(&self) -> impl Iterator<Item = (Value, &[Trace])> {
        self.0.iter().map(|(&value, traces)| (value, &traces[..]))
    }

    pub fn values(&self) -> impl Iterator<Item = Value> {
        self.0.keys().copied()
    }

    pub fn iter(&self) -> impl Iterator<Item = (Value, &Trace)> {
        self.by_value().flat_map(|(value, traces)| traces.iter().map(move |trace| (value, trace)))
    }
}

impl FromIterator<Results> for Results {
    fn from_iter<I: IntoIterator<Item = Results>>(parts: I) -> Self {
        let mut union = Self::default();
        for (value, traces) in parts.into_iter().flat_map(|part| part.0) {
            traces.into_iter().for_each(|trace| _ = union.add(value, trace));
        }
        union
    }
}
