//! Write a naive recursive definition; get a decision procedure that always ends.

mod call;
mod error;
mod limits;
mod normalise;
mod print;
mod tableau;
mod terms;

pub use consfree_ir::{Class, Profile};
pub use error::Error;
pub use limits::{CancelToken, Progress};
