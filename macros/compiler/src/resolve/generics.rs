//! The signatures of generic functions.

use super::Resolver;
use super::types::names_in;
use crate::diagnostic::Kind;
use crate::errors::Error;
use crate::resolved::{Generic, Scheme};
use crate::say;
use crate::syntax::{Name, Type, TypeKind};

impl Resolver<'_> {
    pub(super) fn generic(&mut self, parameters: &[Name], ty: &Type) -> Generic {
        for parameter in parameters {
            let first = parameters.iter().find(|other| other.text == parameter.text);
            self.check_type_name(parameter, first.unwrap_or(parameter).span);
        }
        Generic { parameters: parameters.to_vec(), scheme: self.scheme(parameters, ty) }
    }

    pub(super) fn refuse_generic_entry(&mut self, name: &Name) {
        let headline = say::generic_entry(name);
        let advice = say::keep_private();
        self.errors.push(Error::new(Kind::Type, name.span, headline).help(advice));
    }

    fn scheme(&mut self, parameters: &[Name], ty: &Type) -> Scheme {
        let position = |name: &str| parameters.iter().position(|other| &*other.text == name);
        let Some(mentioned) = names_in(ty).find_map(position) else {
            return Scheme::Fixed(self.written_type(ty).ty);
        };
        let mut all = |parts: &[Type]| parts.iter().map(|it| self.scheme(parameters, it)).collect();
        match &ty.kind {
            TypeKind::Name(_) | TypeKind::Unread => Scheme::Parameter(mentioned),
            TypeKind::Tuple(parts) => Scheme::Tuple(all(parts)),
            TypeKind::Arrows(parts) => Scheme::Arrows(all(parts)),
            TypeKind::List(written) => {
                let item = self.scheme(parameters, written);
                if self.is_data(&item) {
                    return Scheme::List(item.into());
                }
                self.refuse_function_in("a list", written.span);
                Scheme::Fixed(None)
            }
        }
    }

    fn is_data(&self, scheme: &Scheme) -> bool {
        match scheme {
            Scheme::Parameter(_) | Scheme::List(_) => true,
            Scheme::Fixed(ty) => ty.is_none_or(|ty| self.program.types.order(ty) == 0),
            Scheme::Tuple(parts) => parts.iter().all(|part| self.is_data(part)),
            Scheme::Arrows(_) => false,
        }
    }
}
