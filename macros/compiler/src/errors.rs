//! The errors that the stages collect.

use crate::diagnostic::{Diagnostic, Kind, Report};
use crate::limits::MAX_ERRORS;
use crate::say::{self, Text};
use crate::syntax::Name;
use crate::tokens::{CopyOrigin, Sources, Span};

/// A mistake at some tokens.
#[derive(Clone, Debug)]
pub struct Error {
    kind: Kind,
    span: Span,
    headline: Text,
    notes: Vec<Text>,
    advice: Vec<Text>,
}

impl Error {
    pub fn new(kind: Kind, span: Span, headline: Text) -> Self {
        Self { kind, span, headline, notes: Vec::new(), advice: Vec::new() }
    }

    /// The refusal of something that is past a stated limit.
    pub fn limit(span: Span, headline: Text, limit: usize) -> Self {
        Self::new(Kind::Restriction, span, say::past_limit(headline, limit))
    }

    /// The refusal of a second declaration of `name`.
    pub fn twice(sources: &Sources, what: &str, name: &Name, first: Span) -> Self {
        Self::new(Kind::Name, name.span, say::declared_twice(what, name))
            .note(say::first_declaration(sources.line(first)))
    }

    /// Moves a mistake in the text of a generic function to the use that caused the copy `origin`.
    pub fn in_copy(mut self, sources: &Sources, origin: &CopyOrigin) -> Self {
        let CopyOrigin { used_at, function, arguments } = origin;
        let place = sources.whereabouts(sources.original(self.span));
        let note = say::in_copy(place, function, arguments);
        self.notes.insert(0, note);
        Self { span: *used_at, ..self }
    }

    /// Adds a fact.
    pub fn note(mut self, text: Text) -> Self {
        self.notes.push(text);
        self
    }

    /// Adds advice.
    pub fn help(mut self, text: Text) -> Self {
        self.advice.push(text);
        self
    }

    /// Adds advice, if there is any.
    pub fn help_if(self, text: Option<Text>) -> Self {
        text.into_iter().fold(self, Self::help)
    }
}

/// The errors of one module.
#[derive(Debug, Default)]
pub struct Errors(Vec<Error>);

impl Errors {
    pub fn push(&mut self, error: Error) {
        let is_repeat = |old: &Error| old.span == error.span && old.headline == error.headline;
        if !self.is_full() && !self.0.iter().any(is_repeat) {
            self.0.push(error);
        }
    }

    /// Adds to the latest error, if that is at `span`.
    pub fn amend(&mut self, span: Span, change: impl FnOnce(Error) -> Error) {
        let latest = self.0.pop_if(|latest| latest.span == span);
        self.0.extend(latest.map(change));
    }

    /// The error that was found first.
    pub fn into_first(self) -> Option<Error> {
        self.0.into_iter().next()
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether further errors are dropped, so that none is worth much work.
    pub fn is_full(&self) -> bool {
        self.0.len() >= MAX_ERRORS
    }

    /// The errors in source order, each at tokens that the user wrote.
    pub fn into_reports(mut self, sources: &Sources) -> Vec<Report> {
        let was_full = self.is_full();
        self.0.sort_by_key(|error| sources.written(error.span).first);
        // The clauses of one counter or machine break an attribute together.
        self.0.dedup_by(|later, earlier| {
            sources.is_generated(later.span)
                && later.notes == earlier.notes
                && sources.written(later.span) == sources.written(earlier.span)
        });
        // So may the clauses of one copy.
        self.0.dedup_by(|later, earlier| {
            sources.copy(later.span).is_some()
                && later.headline == earlier.headline
                && sources.written(later.span) == sources.written(earlier.span)
        });
        if was_full && let Some(last) = self.0.pop() {
            self.0.push(last.note(say::stops_after_errors(MAX_ERRORS)));
        }
        let report = |error: Error| {
            let Error { kind, span, headline, notes, advice } = match sources.copy(error.span) {
                Some(origin) => error.in_copy(sources, origin),
                None => error,
            };
            let notes = notes.iter().map(|note| format!("\nnote: {note}"));
            let advice = advice.iter().map(|help| format!("\nhelp: {help}"));
            let message = [headline.to_string()].into_iter().chain(notes).chain(advice).collect();
            let span = sources.written(span);
            Report {
                diagnostic: Diagnostic { kind, message, location: sources.location(span) },
                first: sources.rust_span(span.first),
                last: sources.rust_span(span.last),
            }
        };
        self.0.into_iter().map(report).collect()
    }
}
