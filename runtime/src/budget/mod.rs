//! Holds one run to its limits.
//!
//! Whatever grows with a run reports here as it happens: *steps*, other *work*, and memory. Steps
//! are what the program does, and what `max_steps` and the degree count. Work is what the library
//! does around them, such as sorting or filling an index; it only brings the next *look* at the
//! deadline nearer.
//!
//! A limit that is passed *halts* the budget: from then on each report is refused. So a loop may
//! just stop when it is refused, and leave it to whoever ends the run to ask for the error.

mod counted;

pub(crate) use counted::{Charge, Counted, MOST_ITEMS};

use crate::limits::{CancelToken, Limits};
use crate::{Error, Progress};
use std::cell::{Cell, RefCell};
use std::time::Instant;

/// The steps between two looks, and likewise the work. Few enough that a run does not linger.
pub(crate) const LOOK_PERIOD: usize = 1 << 12;
/// The steps between two reports of progress.
const REPORT_PERIOD: u64 = 1 << 16;
/// Reading the clock panics on this target.
const HAS_CLOCK: bool = !cfg!(all(target_family = "wasm", target_os = "unknown"));

/// The limits of one run, and what it has used of them.
pub(crate) struct Budget {
    limits: Limits,
    /// The limit on steps, which is lower for the time of [`within`](Self::within).
    most_steps: Cell<Option<u64>>,
    /// The steps that are left before the next look. It goes below 0 when a report overdraws it.
    steps_left: Cell<i64>,
    /// The count of steps at which none are left.
    steps_granted: Cell<u64>,
    work_left: Cell<i64>,
    steps_at_look: Cell<u64>,
    next_report: Cell<u64>,
    held: Cell<usize>,
    peak: Cell<usize>,
    halt: RefCell<Option<Error>>,
}

impl Budget {
    pub fn start(limits: &Limits) -> Self {
        Self::start_on_target(limits, HAS_CLOCK)
    }

    fn start_on_target(limits: &Limits, has_clock: bool) -> Self {
        let mut limits = limits.clone();
        let mut halt = None;
        if has_clock {
            let timeout = limits.timeout.and_then(|timeout| Instant::now().checked_add(timeout));
            limits.deadline = limits.deadline.into_iter().chain(timeout).min();
        } else if limits.timeout.is_some() || limits.deadline.is_some() {
            halt = Some(Error::NoClock);
        }
        let (steps_left, steps_granted, steps_at_look, held, peak) = Default::default();
        Self {
            most_steps: Cell::new(limits.steps),
            limits,
            steps_left,
            steps_granted,
            work_left: Cell::new(if halt.is_some() { 0 } else { LOOK_PERIOD as i64 }),
            steps_at_look,
            next_report: Cell::new(REPORT_PERIOD),
            held,
            peak,
            halt: RefCell::new(halt),
        }
    }

    /// Counts steps, and looks at the limits if that is due.
    #[inline]
    pub fn spend(&self, steps: usize) -> Result<(), Error> {
        if self.take_steps(steps) { Ok(()) } else { self.look() }
    }

    /// Counts steps. If it gives `false`, the caller must [`look`](Self::look) before it goes on.
    #[inline(always)]
    pub fn take_steps(&self, steps: usize) -> bool {
        let left = self.steps_left.get() - steps as i64;
        self.steps_left.set(left);
        left > 0
    }

    /// Counts work that is no step, in units of about one item, and tells whether to go on.
    #[inline(always)]
    #[must_use]
    pub fn goes_on_after(&self, work: usize) -> bool {
        self.has_work_left_after(work) || self.allows_more()
    }

    /// Counts work. If it gives `false`, the caller must ask [`goes_on_after`](Self::goes_on_after).
    #[inline(always)]
    pub fn has_work_left_after(&self, work: usize) -> bool {
        let left = self.work_left.get() - work as i64;
        self.work_left.set(left);
        left > 0
    }

    /// As [`goes_on_after`](Self::goes_on_after), with the error.
    #[inline]
    pub fn work(&self, work: usize) -> Result<(), Error> {
        if self.goes_on_after(work) { Ok(()) } else { self.verdict() }
    }

    /// Whether `bytes` more may be held. Ask before an allocation that is more than a doubling.
    pub fn affords(&self, bytes: usize) -> bool {
        self.limits.memory.is_none_or(|most| self.held.get().saturating_add(bytes) <= most)
    }

    /// Halts, unless `bytes` more may be held.
    pub fn demand(&self, bytes: usize) -> Result<(), Error> {
        if let Some(most) = self.limits.memory.filter(|_| !self.affords(bytes)) {
            self.halt(Error::MemoryLimit { bytes: most });
        }
        self.verdict()
    }

    /// Halts, unless so many more steps may be taken.
    pub fn demand_steps(&self, more: u64) -> Result<(), Error> {
        if let Some(steps) =
            self.limits.steps.filter(|&most| self.steps().saturating_add(more) > most)
        {
            self.halt(Error::StepLimit { steps });
        }
        self.verdict()
    }

    /// Looks at every limit now, and allows the next stretch of steps.
    #[cold]
    pub fn look(&self) -> Result<(), Error> {
        if self.allows_more() {
            let past_limit = self.most_steps.get().map_or(u64::MAX, |most| most.saturating_add(1));
            self.grant((past_limit - self.steps()).min(LOOK_PERIOD as u64));
        }
        self.verdict()
    }

    /// The limit that has halted the run, if any has.
    pub fn verdict(&self) -> Result<(), Error> {
        self.halt.borrow().clone().map_or(Ok(()), Err)
    }

    pub fn is_halted(&self) -> bool {
        self.halt.borrow().is_some()
    }

    /// Ends the run with `error`, unless it has ended already.
    #[cold]
    pub fn halt(&self, error: Error) {
        self.halt.borrow_mut().get_or_insert(error);
        self.work_left.set(0);
        self.interrupt();
    }

    /// Makes a look due at the next step.
    pub fn interrupt(&self) {
        self.grant(0);
    }

    /// Makes a look due once there are so many `steps` in all, unless one is due sooner.
    pub fn look_again_by(&self, steps: u64) {
        self.grant(steps.min(self.steps_granted.get()).saturating_sub(self.steps()));
    }

    /// Lifts a halt for memory, once what passed the limit is freed. Tells whether there was one.
    pub fn pardon_memory(&self) -> bool {
        self.halt.borrow_mut().take_if(|halt| matches!(halt, Error::MemoryLimit { .. })).is_some()
    }

    /// What `attempt` gives, or `None` if it takes more than `steps`, and the run can go on.
    pub fn within<T>(
        &self,
        steps: u64,
        attempt: impl FnOnce() -> Result<T, Error>,
    ) -> Result<Option<T>, Error> {
        let end = self.steps().saturating_add(steps);
        if self.most_steps.get().is_some_and(|most| most <= end) {
            return attempt().map(Some);
        }
        let outer = self.most_steps.replace(Some(end));
        self.interrupt();
        let outcome = attempt();
        self.most_steps.set(outer);
        match self.halt.borrow_mut().take_if(|halt| *halt == Error::StepLimit { steps: end }) {
            Some(_) => Ok(None),
            None => outcome.map(Some),
        }
    }

    /// Lifts a halt for an error of the program's own, and gives that error.
    pub fn take_fault(&self) -> Option<Error> {
        self.halt
            .borrow_mut()
            .take_if(|halt| matches!(halt, Error::Arithmetic { .. } | Error::Circular { .. }))
    }

    pub fn steps(&self) -> u64 {
        self.steps_granted.get().wrapping_add_signed(-self.steps_left.get())
    }

    /// The most bytes that were held at once.
    pub fn peak(&self) -> usize {
        self.peak.get()
    }

    fn grant(&self, steps: u64) {
        self.steps_granted.set(self.steps() + steps);
        self.steps_left.set(steps as i64);
    }

    /// Notes that what held `before` bytes now holds `after`.
    #[inline]
    fn resize(&self, before: usize, after: usize) {
        let held = self.held.get() - before + after;
        self.held.set(held);
        if after > before {
            self.peak.set(self.peak.get().max(held));
            if let Some(bytes) = self.limits.memory.filter(|&most| held > most) {
                self.halt(Error::MemoryLimit { bytes });
            }
        }
    }

    #[cold]
    fn allows_more(&self) -> bool {
        if self.is_halted() {
            return false;
        }
        let (limits, steps) = (&self.limits, self.steps());
        let work = LOOK_PERIOD as i64 - self.work_left.replace(LOOK_PERIOD as i64);
        let stretch = steps - self.steps_at_look.replace(steps) + work as u64;
        if let Some(watcher) = &limits.watcher {
            watcher(stretch);
        }
        if let Some(observer) = limits.observer.as_ref().filter(|_| steps >= self.next_report.get())
        {
            observer(&Progress { steps, memory: self.held.get() });
            self.next_report.set(steps + REPORT_PERIOD);
        }
        if let Some(steps) = self.most_steps.get().filter(|&most| steps > most) {
            self.halt(Error::StepLimit { steps });
        } else if limits.cancel.iter().any(CancelToken::is_cancelled) {
            self.halt(Error::Cancelled);
        } else if limits.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            self.halt(Error::Deadline);
        }
        !self.is_halted()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::time::Duration;

    #[test]
    fn without_a_clock_only_a_time_limit_is_an_error() {
        let first_step = |limits| Budget::start_on_target(&limits, false).spend(1);
        let (timeout, deadline) = (Some(Duration::MAX), Some(Instant::now()));
        assert_eq!(first_step(Limits { timeout, ..Limits::default() }), Err(Error::NoClock));
        assert_eq!(first_step(Limits { deadline, ..Limits::default() }), Err(Error::NoClock));
        assert_eq!(first_step(Limits { steps: Some(9), ..Limits::default() }), Ok(()));
    }
}
