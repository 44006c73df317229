//! Decides which calls probe a table that seldom has the answer.
//!
//! A parser that never backtracks would pay for a memo entry at every call, and never read one. So
//! each miss uses up *credit*, and each hit earns some. Without credit, only one call in
//! [`SAMPLE_PERIOD`] probes. Each miss adds an entry, so the calls stay within a constant factor of
//! the distinct ones, however the hits fall.

use super::thresholds::{FIRST_CREDIT, SAMPLE_PERIOD};

/// The misses that may still happen, or below 0 the calls that are still to skip the table.
#[derive(Clone, Copy)]
pub(super) struct Sampler(i32);

impl Sampler {
    pub const NEW: Self = Self(FIRST_CREDIT);

    /// Whether this call is to probe.
    #[inline(always)]
    pub fn is_due(&mut self) -> bool {
        if self.0 < 0 {
            self.0 += 1;
        }
        self.0 >= 0
    }

    /// Records the outcome of a probe. A hit earns `reward`.
    #[inline(always)]
    pub fn record(&mut self, is_hit: bool, reward: i32) {
        self.0 = match self.0 {
            credit if is_hit => credit.max(0).saturating_add(reward),
            credit @ 1.. => credit - 1,
            _ => -SAMPLE_PERIOD,
        };
    }
}
