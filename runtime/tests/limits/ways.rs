//! The ways to run a query, as one.

use crate::{MOST_BETWEEN_LOOKS, SPARE_BYTES, peak_of};
use consfree::__private::Strategy;
use consfree::{Error, Query, Value};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Way {
    Decide,
    Accepts,
    Cheapest,
    Witness,
    Evaluate,
    Explain,
    WhyNot,
}

/// What a run gave, as far as every run that ends must give the same.
#[derive(Debug, PartialEq)]
pub enum Answer {
    Results(Vec<Value>),
    Costs(Vec<(Value, u64)>),
    Whether(bool),
}

impl Way {
    pub const ALL: [Self; 7] = [
        Self::Decide,
        Self::Accepts,
        Self::Cheapest,
        Self::Witness,
        Self::Evaluate,
        Self::Explain,
        Self::WhyNot,
    ];

    /// `result` is what a witness or an explanation is asked for.
    pub fn run(self, query: &Query<Value>, result: &Value) -> Result<Answer, Error> {
        match self {
            Self::Decide => query.decide().map(Answer::Results),
            Self::Accepts => query.accepts().map(Answer::Whether),
            Self::Cheapest => query.cheapest().map(Answer::Costs),
            Self::Witness => query.witness(result).map(|found| Answer::Whether(found.is_some())),
            Self::Evaluate => query.evaluate().map(|found| Answer::Results(Vec::from_iter(found))),
            Self::Explain => query.explain(result).map(|found| Answer::Whether(found.is_some())),
            Self::WhyNot => query.why_not(result).map(|found| Answer::Whether(found.is_some())),
        }
    }

    /// Runs with `bytes` as `max_memory`.
    ///
    /// The outer error says that the run allocated too much, or worked too long without a look.
    pub fn run_watched(
        self,
        query: &Query<Value>,
        result: &Value,
        bytes: usize,
    ) -> Result<Result<Answer, Error>, String> {
        let planning = self.planning(&query.clone().max_memory(bytes), result);
        let longest = Arc::new(AtomicU64::new(0));
        let watch = Arc::clone(&longest);
        let query =
            query.clone().max_memory(bytes).on_look(move |work| _ = watch.fetch_max(work, Relaxed));
        let (outcome, peak) = peak_of(|| self.run(&query, result));
        match longest.load(Relaxed) {
            _ if peak > 2 * bytes + SPARE_BYTES + planning => {
                Err(format!("{self:?} allocated {peak} bytes under a limit of {bytes}"))
            }
            work if work > MOST_BETWEEN_LOOKS => {
                Err(format!("{self:?} did {work} work between looks"))
            }
            _ => Ok(outcome),
        }
    }

    /// Has the program make the plans that it keeps, and tells what a run takes before its first step:
    /// an empty machine, and the plans of a tuning. All that depends on the program alone.
    fn planning(self, query: &Query<Value>, result: &Value) -> usize {
        if self == Self::Evaluate {
            // It decides the tests that it meets.
            _ = self.run(query, result);
            return Self::Decide.planning(query, result);
        }
        let plan = |strategy| {
            let query = query.clone().strategy(strategy).max_steps(0).max_memory(usize::MAX);
            peak_of(|| self.run(&query, result)).1
        };
        [Strategy::Closures, Strategy::Tables].map(|it| plan(it).min(plan(it))).iter().sum()
    }
}
