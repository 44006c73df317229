//! The runtime of `consfree`: programs, queries, their data, and the engine.
//!
//! Use it through the `consfree` crate, which adds the macro. This is a crate of its own so that
//! Cargo can build the two at once.

// Features switch whole modules and public methods. The helpers that only those use are left in:
// no code is generated for them.
#![cfg_attr(
    not(all(feature = "explain", feature = "paper", feature = "text")),
    allow(dead_code, unused_imports)
)]

mod budget;
mod data;
mod decide;
mod degree;
mod diagnostic;
mod edit;
mod error;
#[cfg(feature = "explain")]
mod explain;
mod given;
mod limits;
mod paper;
mod program;
mod query;
#[cfg(feature = "explain")]
mod refute;
mod room;
mod statistics;
mod value;

#[cfg(feature = "parse")]
#[doc(hidden)]
#[path = "command.rs"]
pub mod __command;
#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;

pub use consfree_ir::degree::Degree;
pub use consfree_ir::{Class, Profile};
pub use data::convert::{Arg, Free, free};
pub use diagnostic::{Diagnostic, DiagnosticKind, Location};
pub use edit::Edit;
pub use error::Error;
#[cfg(feature = "explain")]
pub use explain::{Derivation, Flaw};
pub use limits::{CancelToken, Progress};
pub use program::Program;
pub use query::{Batch, Query};
#[cfg(feature = "explain")]
pub use refute::{Furthest, Reason, Refutation, Stop};
pub use statistics::Statistics;
pub use value::Value;
