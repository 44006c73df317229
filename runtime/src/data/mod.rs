//! Data on its way into a run and out again.
//!
//! Values come from Rust through `convert`, from text through `call`, and as inputs through `load`.
//! All become rows of words in the `store`. `results` sorts the words that a run has found. `terms`
//! holds values as a graph in which equal values are one node, and `show` writes those as text.

#[cfg(feature = "text")]
pub(crate) mod call;
pub(crate) mod convert;
pub(crate) mod externs;
#[cfg(feature = "parse")]
pub(crate) mod found;
pub(crate) mod hashing;
#[cfg(feature = "text")]
pub(crate) mod load;
pub(crate) mod results;
pub(crate) mod show;
pub(crate) mod store;
pub(crate) mod terms;
pub(crate) mod thresholds;
