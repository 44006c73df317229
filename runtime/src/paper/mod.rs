//! The paper's own definitions and algorithms, kept close to its text.
//!
//! `walk` has the rules for one clause, and `evaluate` is the fair search over them. `tableau` is
//! the decision algorithm, which works on the normal form from `normalise`. `print` writes a
//! program as text.

#[cfg(feature = "paper")]
pub(crate) mod evaluate;
#[cfg(feature = "paper")]
pub(crate) mod normalise;
pub(crate) mod print;
#[cfg(feature = "paper")]
mod program;
#[cfg(feature = "paper")]
pub(crate) mod tableau;
#[cfg(any(feature = "explain", feature = "paper"))]
pub(crate) mod walk;
