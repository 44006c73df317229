//! What the paper's language allows, but gives a result that its author is unlikely to have meant.
//!
//! `#![as_written]` turns these checks off.

mod advice;
mod choices;
mod coverage;
mod names;
mod rows;
mod variables;

use crate::diagnostic::Kind;
use crate::errors::{Error, Errors};
use crate::expand::Expanded;
use crate::infer::Typing;
use crate::resolved::{Clause, NodeId, Program};
use crate::say::Text;
use crate::tokens::{Sources, Span};

/// Refuses the likely mistakes in a program that has no other error.
pub fn check(
    sources: &Sources,
    module: &Expanded,
    program: &Program,
    typing: &Typing,
    errors: &mut Errors,
) {
    let subject = Subject { sources, program, typing, has_tests: !module.attributes.allow_cons };
    let suspects = variables::check(subject, errors);
    rows::check(subject, suspects, errors);
    names::check(subject, &module.definitions, errors);
    choices::check(subject, errors);
}

/// The program that is checked.
#[derive(Clone, Copy)]
struct Subject<'a> {
    sources: &'a Sources,
    program: &'a Program,
    typing: &'a Typing,
    /// Whether a test may be advised.
    has_tests: bool,
}

impl<'a> Subject<'a> {
    /// Whether the user wrote the tokens, or those that they are a copy of.
    fn is_users(self, span: Span) -> bool {
        !self.sources.is_generated(span) && !self.sources.is_prelude(self.sources.original(span))
    }

    fn users_clauses(self) -> impl Iterator<Item = &'a Clause> {
        self.program.clauses().map(|(_, clause)| clause).filter(move |it| self.is_users(it.span))
    }

    /// Where `node` is written. The copies of a generic function share that, and so one error.
    fn span(self, node: NodeId) -> Span {
        self.sources.original(self.program.spans[node])
    }

    /// The name of the variable that `node` binds or uses.
    fn name(self, node: NodeId) -> &'a str {
        self.sources[self.program.spans[node].first].word().unwrap_or_default()
    }

    fn quote(self, node: NodeId) -> String {
        self.sources.quote(self.span(node))
    }

    fn line(self, node: NodeId) -> String {
        self.sources.line(self.span(node))
    }

    fn mistake(self, node: NodeId, headline: Text) -> Error {
        Error::new(Kind::Mistake, self.span(node), headline)
    }
}
