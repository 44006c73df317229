//! Least costs, found by treating a cost as time.
//!
//! A path that pays sleeps for that long, and the *agenda*, a priority queue, always wakes the
//! earliest. In `choose cost!(5, a) cost!(2, b)`, `b` runs at time 2 and `a` at time 5. So the
//! first path to reach a call or a result is a cheapest one: this is Dijkstra's algorithm, as Knuth
//! and Nederhof generalised it. A result takes as long for a late caller as it did for the first.
//!
//! When outputs are wanted, each takes a time shorter than any cost. Cutting a repeated call out of
//! a cheapest derivation with the fewest outputs cannot change them, so they are those of a
//! derivation in which no call repeats.

mod agenda;
mod outputs;
mod time;

pub(crate) use outputs::Outputs;
pub use time::Time;

use super::cursor::GoalId;
use super::map::Map;
use super::trace::Fact;
use crate::budget::{Budget, Counted};
use agenda::Agenda;

pub(super) struct Costs<'b> {
    agenda: Agenda<'b>,
    /// The times that the code has asked for. A *moment* is a position among them.
    moments: Counted<'b, Time>,
    /// The moment at which each paying goal started, plus 1.
    starts: Map<'b>,
    /// For each goal and result, the position of its cheapest derivation, plus 1.
    facts: Map<'b>,
    derivations: Counted<'b, Cheapest>,
    outputs: Outputs<'b>,
    wants_outputs: bool,
}

/// The cost and the outputs of the cheapest derivation of one result of a goal.
#[derive(Clone, Copy, Default)]
pub(crate) struct Cheapest {
    duration: [u32; 3],
    outputs: u32,
}

impl Cheapest {
    /// The cost, unless it is past `u64::MAX`.
    pub fn cost(self) -> Option<u64> {
        Time::of_words(self.duration).cost()
    }

    /// The sequence of outputs, and its length unless that is too great to hold.
    pub fn outputs(self) -> (u32, Option<usize>) {
        (self.outputs, Time::of_words(self.duration).outputs())
    }
}

impl<'b> Costs<'b> {
    pub fn new(budget: &'b Budget, wants_outputs: bool) -> Self {
        Self {
            agenda: Agenda::new(budget),
            moments: Counted::new(budget),
            starts: Map::new(budget, 1, true),
            facts: Map::new(budget, 2, true),
            derivations: Counted::new(budget),
            outputs: Outputs::new(budget),
            wants_outputs,
        }
    }

    #[inline]
    pub fn moment(&mut self) -> u32 {
        if self.moments.last() != Some(&self.agenda.now()) {
            self.moments.push(self.agenda.now());
        }
        self.moments.len() as u32 - 1
    }

    pub fn now(&self) -> Time {
        self.agenda.now()
    }

    pub fn wants_outputs(&self) -> bool {
        self.wants_outputs
    }

    pub fn start(&mut self, goal: GoalId) {
        *self.starts.entry(&[goal.0]) = self.moment() + 1;
    }

    /// When a path that pays `cost` goes on, unless that is now.
    #[inline(always)]
    pub fn after_cost(&self, cost: u64) -> Option<Time> {
        self.if_later(self.agenda.now().plus(Time::of_cost(cost)))
    }

    #[inline(always)]
    pub fn after_output(&self) -> Option<Time> {
        self.wants_outputs.then(|| self.if_later(self.agenda.now().plus(Time::ONE_OUTPUT)))?
    }

    /// When a path goes on that has called the goal of `fact` at the moment `since`, unless that is
    /// now.
    pub fn after_fact(&self, since: u32, fact: Fact) -> Option<Time> {
        self.if_later(
            self.moments[since as usize].plus(Time::of_words(self.cheapest(fact).duration)),
        )
    }

    #[inline(always)]
    pub fn sleep(&mut self, until: Time, path: &[u32]) {
        self.agenda.push(until, path);
    }

    /// Hands `resume` the path that is next, as it was given to [`sleep`](Self::sleep).
    #[inline]
    pub fn wake<T>(&mut self, resume: impl FnOnce(&[u32]) -> T) -> Option<T> {
        self.agenda.pop(resume)
    }

    #[inline]
    pub fn then_output(&mut self, before: u32, output: u32) -> u32 {
        if !self.wants_outputs {
            return outputs::NONE;
        }
        let last = self.outputs.one(output);
        self.outputs.both(before, last)
    }

    pub fn then_outputs_of(&mut self, before: u32, fact: Fact) -> u32 {
        if self.wants_outputs {
            self.outputs.both(before, self.cheapest(fact).outputs)
        } else {
            before
        }
    }

    /// Records that `fact` is reached now, unless it has been before.
    pub fn settle(&mut self, (goal, result): Fact, outputs: u32) {
        let first = self.facts.entry(&[goal.0, result]);
        if *first == 0 {
            let start = self.moments[self.starts.get(&[goal.0]).saturating_sub(1) as usize];
            self.derivations
                .push(Cheapest { duration: self.agenda.now().since(start).words(), outputs });
            *first = self.derivations.len() as u32;
        }
    }

    /// The cheapest derivation of a fact. Only a run that has passed a limit can lack one.
    pub fn cheapest(&self, (goal, result): Fact) -> Cheapest {
        let position = self.facts.get(&[goal.0, result]).checked_sub(1);
        position.map_or(Cheapest::default(), |at| self.derivations[at as usize])
    }

    pub fn into_outputs(self) -> Outputs<'b> {
        self.outputs
    }

    #[inline(always)]
    fn if_later(&self, time: Time) -> Option<Time> {
        (time > self.agenda.now()).then_some(time)
    }
}
