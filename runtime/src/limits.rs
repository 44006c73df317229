//! Bounds on a run, and the meter that holds a run to them.

use crate::Error;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// Stops queries from another thread. Clones share one flag.
#[derive(Clone, Debug, Default)]
pub struct CancelToken(Arc<AtomicBool>);

impl CancelToken {
    /// A token that is not cancelled.
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes every run that has this token end with [`Error::Cancelled`], now and later.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) was called.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// How far a run has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The steps so far.
    pub steps: u64,
    /// The bytes that the run holds.
    pub memory: usize,
}

pub(crate) type Observer = Arc<dyn Fn(&Progress) + Send + Sync>;

#[derive(Clone, Default)]
pub(crate) struct Limits {
    pub steps: Option<u64>,
    pub memory: Option<usize>,
    pub deadline: Option<Instant>,
    pub timeout: Option<Duration>,
    pub cancel: Option<CancelToken>,
    pub observer: Option<Observer>,
}

/// Counts the steps of one run, and looks at the other limits every so often.
#[derive(Clone)]
pub(crate) struct Meter {
    limits: Limits,
    steps: u64,
    next_poll: u64,
    next_report: u64,
}

/// Few enough steps that a run neither grows nor lingers much between two polls.
const POLL_STEPS: u64 = 1 << 12;
const REPORT_STEPS: u64 = 1 << 16;

impl Meter {
    pub fn start(limits: &Limits) -> Self {
        let mut limits = limits.clone();
        // Reading the clock panics on some targets, so only a time limit may do it.
        let timeout = limits.timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        limits.deadline = limits.deadline.into_iter().chain(timeout).min();
        Self { limits, steps: 0, next_poll: 0, next_report: REPORT_STEPS }
    }

    /// Records `steps` more steps. `memory` gives the bytes in use, and is seldom called.
    #[inline]
    pub fn spend(&mut self, steps: u64, memory: impl FnOnce() -> usize) -> Result<(), Error> {
        self.steps += steps;
        if self.steps < self.next_poll { Ok(()) } else { self.poll(memory) }
    }

    /// Records `steps` more steps, and checks nothing.
    pub fn count(&mut self, steps: u64) -> &mut Self {
        self.steps += steps;
        self
    }

    /// Whether the next [`poll`](Self::poll) may ask for the memory in use.
    pub fn watches_memory(&self) -> bool {
        self.limits.memory.is_some() || self.limits.observer.is_some()
    }

    /// Checks every limit now: before a large allocation, or at the end of a run.
    pub fn poll(&mut self, memory: impl FnOnce() -> usize) -> Result<(), Error> {
        let report = self.limits.observer.is_some() && self.steps >= self.next_report;
        let memory = if report || self.limits.memory.is_some() { memory() } else { 0 };
        self.check(memory, report)
    }

    fn check(&mut self, memory: usize, report: bool) -> Result<(), Error> {
        let limits = &self.limits;
        if let Some(observer) = limits.observer.as_ref().filter(|_| report) {
            observer(&Progress { steps: self.steps, memory });
            self.next_report = self.steps + REPORT_STEPS;
        }
        if let Some(steps) = limits.steps.filter(|&limit| self.steps > limit) {
            return Err(Error::StepLimit { steps });
        }
        if let Some(bytes) = limits.memory.filter(|&limit| memory > limit) {
            return Err(Error::MemoryLimit { bytes });
        }
        if limits.cancel.as_ref().is_some_and(CancelToken::is_cancelled) {
            return Err(Error::Cancelled);
        }
        if limits.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            return Err(Error::Deadline);
        }
        let over_the_limit = limits.steps.map_or(u64::MAX, |limit| limit.saturating_add(1));
        self.next_poll = over_the_limit.min(self.steps + POLL_STEPS);
        Ok(())
    }

    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// How many steps may be taken before [`spend`](Self::spend) has anything to check.
    pub fn allowance(&self) -> u64 {
        self.next_poll.saturating_sub(self.steps)
    }
}
