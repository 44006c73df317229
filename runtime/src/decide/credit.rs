//! Decides when to ask a map that seldom has the answer.
//!
//! Each miss adds an entry, and at most a period of calls go unasked for each miss. So however the
//! credit goes, the calls stay within a constant factor of the distinct ones.

use consfree_plan::thresholds::{CREDIT_PER_HIT, FIRST_CREDIT, SAMPLE_PERIOD};

/// The misses that may still happen, or below 0 the calls that are still to go unasked.
#[derive(Clone, Copy)]
pub(super) struct Credit(i32);

impl Credit {
    pub const FIRST: Self = Self(FIRST_CREDIT);

    /// Whether this call is to ask.
    #[inline(always)]
    pub fn is_due(&mut self) -> bool {
        if self.0 < 0 {
            self.0 += 1;
        }
        self.0 >= 0
    }

    #[inline(always)]
    pub fn hit(&mut self) {
        self.0 = self.0.saturating_add(CREDIT_PER_HIT);
    }

    #[inline(always)]
    pub fn miss(&mut self) {
        self.0 = if self.0 > 0 { self.0 - 1 } else { -SAMPLE_PERIOD };
    }
}
