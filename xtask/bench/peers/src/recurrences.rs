//! Dynamic programs from the textbooks.

pub mod dense;
pub mod hashed;
pub mod inputs;
