//! What a call means, worked out from the definitions in the simplest way that ends on cycles.
//!
//! [`rules`] runs a program under one assumption about its tests. Here those runs are put together
//! into the well-founded meaning. A run that goes too deep or works too long is *cut off*: all that
//! it has found is true, but there may be more.

mod derivations;
mod journal;
mod rules;
mod values;
mod verdicts;

#[cfg(feature = "check")]
pub use {derivations::Wanted, journal::Entry};

use crate::ast::{Call, Data, Program};
use rules::{Effort, Run};
use std::collections::BTreeMap;
use values::Values;
use verdicts::Tests;

/// Results, each with the least cost that was found for it.
pub type Costs = BTreeMap<Data, u128>;

#[cfg_attr(not(feature = "check"), expect(dead_code))]
pub struct Meaning<'a> {
    pub costs: Costs,
    /// The results if each undecided test gave both answers.
    pub possible: Costs,
    /// Whether nothing was cut off, so that there are no other results and no lower costs.
    pub is_exact: bool,
    /// What is known of every test that any run could meet.
    pub tests: Tests<'a>,
    program: &'a Program,
    call: &'a Call,
    effort: Effort,
    values: Values<'a>,
    journal: journal::Journal<'a>,
}

/// What a brief run finds.
pub fn glimpse(program: &Program, call: &Call) -> Costs {
    Meaning::within(program, call, Effort { depth: 10, work: 400 }).costs
}

#[cfg(feature = "check")]
impl<'a> Meaning<'a> {
    pub fn of(program: &'a Program, call: &'a Call, patience: usize) -> Self {
        // Shallow runs come first, since a deep one may spend all its work inside one loop.
        let within = |depth| Self::within(program, call, Effort { depth, work: 10_000 * patience });
        let mut meaning = within(4);
        for depth in [9, 24, 700 * patience] {
            if meaning.is_exact {
                break;
            }
            let earlier = std::mem::replace(&mut meaning, within(depth));
            for (result, cost) in earlier.costs {
                let least = meaning.costs.entry(result).or_insert(cost);
                *least = cost.min(*least);
            }
        }
        meaning
    }

    /// What the last run met, and whether it met a cycle.
    pub fn journal(&self) -> (Vec<Entry>, bool) {
        (self.journal.entries(self.program, &self.values), self.journal.has_cycle)
    }

    /// Whether the result that displays as `result` has a derivation of exactly the cost and the
    /// outputs that are `wanted`. `None` if the search was cut off. The meaning must be exact.
    pub fn has_witness(&mut self, result: &str, wanted: Wanted<'_>) -> Option<bool> {
        let (program, effort) =
            (self.program, Effort { work: 2 * self.effort.work, ..self.effort });
        let run = Run::new(program, &mut self.values, &mut self.tests, effort, Some(wanted));
        let (results, is_exact) = run.finish(self.call);
        let (_, ty) = program.signature(self.call);
        let is_found = results.iter().any(|(value, trace)| {
            (trace.cost, trace.outputs.len()) == (wanted.cost, wanted.outputs.len())
                && crate::source::value(program, &self.values.data(value), ty) == result
        });
        (is_found || is_exact).then_some(is_found)
    }
}

impl<'a> Meaning<'a> {
    fn within(program: &'a Program, call: &'a Call, effort: Effort) -> Self {
        let (mut values, mut tests) = (Values::default(), Tests::default());
        // G of the definition. It also meets every test that a later run can, since the first run
        // assumes the least and so has the most results.
        let mut run = |tests: &mut Tests<'a>| {
            let (results, is_exact) =
                Run::new(program, &mut values, tests, effort, None).finish(call);
            let costs = results.iter().map(|(value, trace)| (values.data(value), trace.cost));
            (Costs::from_iter(costs), is_exact)
        };
        let (mut costs, mut is_exact) = run(&mut tests);
        // A run that assumes Must finds May, and one that assumes May finds the next Must.
        let (mut must, mut possible) = (0, costs.clone());
        while is_exact && tests.count() > 0 {
            tests.assume_those_found();
            (costs, is_exact) = run(&mut tests);
            if !is_exact || std::mem::replace(&mut must, tests.found()) == tests.found() {
                break;
            }
            tests.assume_those_found();
            (possible, is_exact) = run(&mut tests);
        }
        if !is_exact && tests.count() > 0 {
            // With no test false, whatever is found is true.
            tests.assume_all();
            costs = run(&mut tests).0;
        }
        let journal = std::mem::take(&mut values.journal);
        Self { journal, costs, possible, is_exact, tests, program, call, effort, values }
    }
}
