//! Jobs that read a text from first to last.

pub mod json;
pub mod lexer;
