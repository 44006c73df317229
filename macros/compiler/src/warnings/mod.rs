//! What is allowed, but is probably a mistake.

mod coverage;
mod negations;
mod variables;

use crate::errors::Errors;
use crate::infer::Typing;
use crate::resolved::Program;
use crate::tokens::{Sources, Span};

/// Adds the warnings about clauses. Only a program that `is_cons_free` can be advised to use a test.
pub fn find(
    sources: &Sources,
    program: &Program,
    typing: &Typing,
    is_cons_free: bool,
    warnings: &mut Errors,
) {
    variables::find(sources, program, typing, warnings);
    if is_cons_free {
        negations::find(sources, program, warnings);
    }
}

/// Whether the user wrote the tokens, or those that they are a copy of.
fn is_users(sources: &Sources, span: Span) -> bool {
    !sources.is_generated(span) && !sources.is_prelude(sources.original(span))
}
