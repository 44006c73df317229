//! Programs with their right answers, for the tests of this crate.
