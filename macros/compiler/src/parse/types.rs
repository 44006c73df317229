//! Types.

use super::{Parsed, Parser};
use crate::diagnostic::Kind;
use crate::errors::Error;
use crate::say;
use crate::substitutes::{instead_of_generic_type, instead_of_optional};
use crate::syntax::{Type, TypeKind};
use crate::tokens::Span;

impl Parser<'_> {
    pub(super) fn ty(&mut self) -> Parsed<Type> {
        let start = self.position;
        let mut parts = self.separated("->", Self::type_atom)?;
        if parts.len() == 1 {
            return Ok(parts.remove(0));
        }
        Ok(Type { span: self.since(start), kind: TypeKind::Arrows(parts) })
    }

    pub(super) fn type_atom(&mut self) -> Parsed<Type> {
        let start = self.position;
        let kind = if let Some(mut inside) = self.group("[") {
            let item = inside.ty()?;
            inside.finish("`]`").map_err(|error| error.help(say::form_of_list_type()))?;
            TypeKind::List(Box::new(item))
        } else if let Some(inside) = self.group("(") {
            match inside.commas(Self::ty)? {
                (mut parts, false) if parts.len() == 1 => parts.remove(0).kind,
                (parts, _) => {
                    self.limit_parts(start, parts.len())?;
                    TypeKind::Tuple(parts)
                }
            }
        } else {
            TypeKind::Name(self.path("a type")?)
        };
        if self.at("::") && matches!(kind, TypeKind::Name(_)) {
            return Err(self.path_as_type(start).into());
        } else if self.at("<") {
            return Err(self.type_with_parameters(start).into());
        }
        Ok(Type { span: self.since(start), kind })
    }

    /// The error for `Name<...>`, which starts at `start`.
    fn type_with_parameters(&self, start: usize) -> Error {
        let error = self.refuse(say::type_with_parameters());
        let mut open = 0;
        let close = self.sources.top_level(self.remaining()).find(|&at| {
            open += i32::from(self.sources[at].is("<")) - i32::from(self.sources[at].is(">"));
            open == 0
        });
        let inside = close.map(|close| Span { first: self.position + 1, last: close - 1 });
        // Parameters with their own parameters would need rewriting too.
        let inside = inside.map(|it| self.sources.quote(it)).filter(|it| !it.contains('<'));
        let inside = inside.map(|it| it.replace("String", "[char]"));
        match &*self.sources[start].text {
            "Result" => instead_of_optional(error),
            name => error.help(instead_of_generic_type(name, inside.as_deref())),
        }
    }

    /// The error for `module::Name`, which starts at `start`.
    fn path_as_type(&mut self, start: usize) -> Error {
        while self.at("::") && self.ahead(1).is_some_and(|token| token.word().is_some()) {
            self.position += 2;
        }
        let span = self.since(start);
        let (name, path) =
            (&self.sources[span.last].text, self.sources.quote(span).replace(' ', ""));
        Error::new(Kind::Syntax, span, say::path_as_type())
            .help(say::form_of_extern_type(name, &path))
            .help(say::read_the_type(name, &path))
    }

    /// The error for a token after a type, where `what` should have been.
    pub(super) fn after_type(&self, what: &str) -> Error {
        let advice = match self.peek().map(|token| &*token.text) {
            Some("{") => Some(say::form_of_named_fields()),
            Some("=") => Some(say::signature_then_clause()),
            Some(",") if what.contains('|') => Some(say::bars_between_constructors()),
            _ => None,
        };
        self.expected(what).help_if(advice)
    }
}
