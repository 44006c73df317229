//! Jobs on relations. Each peer's time includes building its indexes.

#[allow(clippy::just_underscores_and_digits, reason = "Ascent's expansion has such names")]
pub mod datalog;
pub mod hashed;
pub mod inputs;
