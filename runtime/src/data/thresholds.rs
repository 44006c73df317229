//! The numbers that tune the store and the ways to run a query. None changes a result.

/// The steps of the first search for a shortest derivation, in a program whose closures nest.
pub(crate) const FIRST_STEPS_FOR_SHORTEST: u64 = 1 << 17;
