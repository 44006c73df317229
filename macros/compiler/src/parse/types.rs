//! Types.

use super::{Parsed, Parser};
use crate::errors::Error;
use crate::say;
use crate::substitutes::{instead_of_optional, is_optional_type};
use crate::syntax::{Type, TypeKind};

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
        if self.at("<") {
            let error = self.refuse(say::type_with_parameters());
            return Err(match &kind {
                TypeKind::Name(name) if is_optional_type(&name.text) => instead_of_optional(error),
                _ => error.help(say::forms_of_types()),
            }
            .into());
        }
        Ok(Type { span: self.since(start), kind })
    }

    /// The error for a token after a type, where `what` should have been.
    pub(super) fn after_type(&self, what: &str) -> Error {
        let advice = match self.peek().map(|token| &*token.text) {
            Some("{") => Some(say::unnamed_fields()),
            Some("=") => Some(say::signature_then_clause()),
            Some(",") if what.contains('|') => Some(say::bars_between_constructors()),
            _ => None,
        };
        self.expected(what).help_if(advice)
    }
}
