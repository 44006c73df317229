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
//! | feature | default | adds |
//! |---|---|---|
//! | `explain` | on | `Query::explain`, `Query::why_not` and their types |
//! | `paper` | on | `Query::evaluate`, `Query::tableau`, `Program::normalise`, and `Display` for `Program` |
//! | `text` | on | `Program::call` and `Program::load`, which read values from text |
//! | `parse` | off | `Program::parse` and `Program::parse_file`, which link the compiler. It needs `text`. |
//!
//! A crate that only calls entries from Rust builds faster with `default-features = false`.

#[doc(inline)]
pub use consfree_core::*;
pub use consfree_macros::consfree;

/// What the expansion of the macro needs. Any release may change it.
#[doc(hidden)]
pub mod __private {
    pub use consfree_core::__private::*;
    pub use consfree_macros::Unwarned;
}
