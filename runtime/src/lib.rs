//! Write a naive recursive definition; get a decision procedure that always ends, with its
//! complexity class proved at compile time.
//!
//! ```
//! consfree::consfree! {
//!     /// Balanced brackets, by a grammar that is ambiguous and left recursive.
//!     #[class(P)]
//!     pub mod brackets {
//!         pub balanced : [char] -> bool;
//!         balanced s = groups s == [];
//!         groups s = choose (groups (groups s)) (group s) s;
//!         group ('(' :: s) = let ')' :: rest = groups s in rest;
//!     }
//! }
//!
//! assert!(brackets::balanced("(()())").accepts()?);
//! assert!(!brackets::balanced("(()").accepts()?);
//! # Ok::<(), consfree::Error>(())
//! ```
//!
//! Run as written, `groups` would never return. But the program is *cons-free*: it reads data and
//! never builds any. So it can make only so many distinct calls, and a [`Query`] finds the results
//! of each of them once.
//!
//! Start at [`consfree!`] for the language, and at [`Query`] for the ways to run it. The language
//! is that of Cynthia Kop and Jakob Grue Simonsen, *The Power of Non-Determinism in Higher-Order
//! Implicit Complexity*, ESOP 2017.
//!
//! # Features
//!
//! `parse` adds `Program::parse` and `Program::parse_file`, which check a program at run time.

mod budget;
mod data;
mod decide;
mod degree;
mod diagnostic;
mod error;
mod explain;
mod given;
mod limits;
mod paper;
mod program;
mod query;
mod room;
mod statistics;
mod value;

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;

pub use consfree_ir::degree::Degree;
pub use consfree_ir::{Class, Profile};
pub use consfree_macros::consfree;
pub use data::convert::{Arg, Free, free};
pub use diagnostic::{Diagnostic, DiagnosticKind, Location};
pub use error::Error;
pub use explain::{Derivation, Flaw};
pub use limits::{CancelToken, Progress};
pub use program::Program;
pub use query::Query;
pub use statistics::Statistics;
pub use value::Value;
