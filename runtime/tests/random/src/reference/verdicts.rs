//! The tests that the runs of one call have met.

use super::values::{Closure, Value};
use crate::ast::Tag;
use std::collections::{BTreeSet, HashMap};

/// A place in the program with the values of its outer variables.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Test<'a> {
    pub operand: Closure<'a>,
    pub sought: Sought,
}

/// The result of its operand that makes a test true.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Sought {
    Exactly(bool),
    Anything,
    Below(Tag),
    Above(Tag),
}

#[derive(Default)]
pub struct Tests<'a> {
    /// In the order that they were met, so that runs repeat.
    met: Vec<Test<'a>>,
    states: HashMap<Test<'a>, State>,
    /// The results that each operand of `min!` or `max!` has given in this run.
    candidates: HashMap<Closure<'a>, BTreeSet<Value>>,
    assumes_all: bool,
}

#[derive(Clone, Copy, Default)]
struct State {
    /// Whether it is in the set A of the definition, and so does not give `false`.
    is_assumed: bool,
    /// Whether its operand has given what is sought in this run, so that it gives `true`.
    is_found: bool,
}

impl<'a> Tests<'a> {
    pub fn all(&self) -> Vec<Test<'a>> {
        self.met.clone()
    }

    pub fn count(&self) -> usize {
        self.met.len()
    }

    pub fn found(&self) -> usize {
        self.states.values().filter(|state| state.is_found).count()
    }

    /// How many give no answer.
    #[cfg(feature = "check")]
    pub fn undecided(&self) -> usize {
        self.states.values().filter(|state| state.is_assumed && !state.is_found).count()
    }

    /// Tells whether it is news that the test `holds`.
    pub fn note(&mut self, test: &Test<'a>, holds: bool) -> bool {
        let state = self.states.entry(test.clone()).or_insert_with(|| {
            self.met.push(test.clone());
            State::default()
        });
        holds && !std::mem::replace(&mut state.is_found, true)
    }

    pub fn note_candidates(&mut self, operand: &Closure<'a>, results: impl Iterator<Item = Value>) {
        self.candidates.entry(operand.clone()).or_default().extend(results);
    }

    pub fn candidates(&self, operand: &Closure<'a>) -> impl Iterator<Item = Value> {
        self.candidates[operand].iter().copied()
    }

    pub fn answers(&self, test: &Test<'a>) -> Vec<bool> {
        let State { is_assumed, is_found } = self.states[test];
        let gives = [(true, is_found), (false, !is_assumed && !self.assumes_all)];
        gives.into_iter().filter_map(|(answer, is_given)| is_given.then_some(answer)).collect()
    }

    /// Starts a run whose A is the G(A) of the last.
    pub fn assume_those_found(&mut self) {
        self.candidates.clear();
        for state in self.states.values_mut() {
            *state = State { is_assumed: state.is_found, is_found: false };
        }
    }

    /// Starts a run in which no test gives `false`.
    pub fn assume_all(&mut self) {
        *self = Self { assumes_all: true, ..Self::default() };
    }
}
