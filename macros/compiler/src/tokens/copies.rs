//! The tokens of copies of generic functions.
//!
//! A copy has tokens of its own, so any stage can report a place in it as it would any other, and
//! the report still ends up at the use that caused the copy.

use super::{Place, Sources, Span, Token};
use std::rc::Rc;

/// Why a copy exists.
pub struct CopyOrigin {
    /// The use that caused it, perhaps through other copies. It is in no copy itself.
    pub used_at: Span,
    /// The name of the generic function.
    pub function: Rc<str>,
    /// What its parameters stand for, as in "`T = u8`".
    pub arguments: String,
}

impl Sources {
    /// Adds the tokens of `span` again, to be quoted and never parsed. Gives how far on they are.
    pub fn add_copy(&mut self, span: Span, origin: &Rc<CopyOrigin>) -> usize {
        let distance = self.tokens.len() - span.first;
        for original in span.first..=span.last {
            let (kind, text) = (self[original].kind.clone(), self[original].text.clone());
            let place = Place::Copied { original, origin: origin.clone() };
            self.tokens.push(Token { kind, text, place });
        }
        distance
    }

    /// The copy that the tokens are in, if any.
    pub fn copy(&self, span: Span) -> Option<&CopyOrigin> {
        let Place::Copied { origin, .. } = &self[span.first].place else { return None };
        Some(origin)
    }

    /// The span itself, or what it is a copy of.
    pub fn original(&self, span: Span) -> Span {
        let Place::Copied { original, .. } = self[span.first].place else { return span };
        Span { first: original, last: original + (span.last - span.first) }
    }
}
