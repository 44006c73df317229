//! The paper's own definitions and algorithms, kept close to its text.
//!
//! `walk` has the rules for one clause, and `evaluate` is the fair search over them. `tableau` is
//! the decision algorithm, which works on the normal form from `normalise`. `print` writes a
//! program as text.

pub(crate) mod evaluate;
pub(crate) mod normalise;
pub(crate) mod print;
pub(crate) mod tableau;
pub(crate) mod walk;
