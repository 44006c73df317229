//! Types.

use super::{Parsed, Parser};
use crate::errors::Error;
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
            inside.finish("`]`").map_err(|error| error.help("a list of any length is `[T]`"))?;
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
            let advice = "a list is `[T]`, a sort needs no `Box`, and a function is `A -> B`";
            return Err(self.refuse("types take no parameters").help(advice).into());
        }
        Ok(Type { span: self.since(start), kind })
    }

    /// The error for a token after a type, where `what` should have been.
    pub(super) fn after_type(&self, what: &str) -> Error {
        let advice = match self.peek().map(|token| &*token.text) {
            Some("{") => Some("fields have no names: `data Point = At u8 u8;`"),
            Some("=") => Some("a signature and a clause are two items: `n : u8; n = 7;`"),
            Some(",") if what.contains('|') => Some("constructors are separated by `|`"),
            _ => None,
        };
        self.expected(what).help_if(advice)
    }
}
