//! A cost and a number of outputs, ordered by the cost first.

/// The bits that count outputs.
const OUTPUT_BITS: u32 = 31;
/// A witness with more outputs could not be held, so they need not be told apart.
const MOST_OUTPUTS: u128 = 1 << (OUTPUT_BITS - 1);
/// Stands for every cost that is past `u64::MAX`.
const TOO_COSTLY: u128 = 1 << u64::BITS;

/// What has been paid on a path from the query.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Time(u128);

impl Time {
    pub(super) const BITS: usize = 96;
    /// Later than any time that a path can reach.
    pub(in crate::decide) const NEVER: Self = Self(u128::MAX);
    pub(super) const ONE_OUTPUT: Self = Self(1);

    #[inline(always)]
    pub(super) fn of_cost(cost: u64) -> Self {
        Self(u128::from(cost) << OUTPUT_BITS)
    }

    pub(super) fn cost(self) -> Option<u64> {
        u64::try_from(self.parts().0).ok()
    }

    pub(super) fn outputs(self) -> Option<usize> {
        Some(self.parts().1).filter(|&count| count < MOST_OUTPUTS).map(|count| count as usize)
    }

    #[inline(always)]
    pub(super) fn plus(self, other: Self) -> Self {
        let ((cost, outputs), (more, further)) = (self.parts(), other.parts());
        Self((cost + more).min(TOO_COSTLY) << OUTPUT_BITS | (outputs + further).min(MOST_OUTPUTS))
    }

    /// What was paid since `earlier` on the same path. What is too much to count stays so.
    #[inline]
    pub(super) fn since(self, earlier: Self) -> Self {
        let ((cost, outputs), (before, fewer)) = (self.parts(), earlier.parts());
        let less =
            |all, part, most| if all == most { most } else { u128::saturating_sub(all, part) };
        Self(less(cost, before, TOO_COSTLY) << OUTPUT_BITS | less(outputs, fewer, MOST_OUTPUTS))
    }

    /// One more than the highest bit in which the two differ.
    #[inline(always)]
    pub(super) fn distance(self, other: Self) -> usize {
        (u128::BITS - (self.0 ^ other.0).leading_zeros()) as usize
    }

    #[inline(always)]
    pub(super) fn words(self) -> [u32; 3] {
        [0, 32, 64].map(|shift| (self.0 >> shift) as u32)
    }

    #[inline(always)]
    pub(super) fn of_words(words: [u32; 3]) -> Self {
        Self(words.iter().rev().fold(0, |high, &word| high << 32 | u128::from(word)))
    }

    #[inline(always)]
    fn parts(self) -> (u128, u128) {
        (self.0 >> OUTPUT_BITS, self.0 & ((1 << OUTPUT_BITS) - 1))
    }
}
