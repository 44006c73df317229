//! What a program may ask of Rust: `extern` items, and methods in place of fields.

use super::Resolver;
use crate::diagnostic::Kind;
use crate::errors::Error;
use crate::resolved::WrittenType;
use crate::say;
use crate::syntax::{Name, VariantForm};
use consfree_ir::{IntType, Type, TypeId};

impl Resolver<'_> {
    /// Refuses the `extern` item `name` in a text, which no Rust compiler sees.
    pub(super) fn check_sees_rust(&mut self, name: &Name) {
        if !self.sources.is_macro_input() {
            let error = Error::new(Kind::Restriction, name.span, say::extern_needs_macro(name));
            self.errors.push(error.help(say::include_in_macro()));
        }
    }

    /// Refuses the parts of an `extern fn`'s type that cannot cross to Rust and back.
    pub(super) fn check_extern_signature(&mut self, parts: &[WrittenType]) {
        for (position, part) in parts.iter().enumerate() {
            let Some(ty) = part.ty else { continue };
            let source = self.sources.quote(part.span);
            let (headline, note) = if position + 1 < parts.len() {
                if self.is_extern_parameter(ty) {
                    continue;
                }
                (say::extern_cannot_take(source), say::what_extern_takes())
            } else if self.is_extern_result(ty) {
                continue;
            } else {
                (say::extern_cannot_give(source), say::what_extern_gives())
            };
            self.errors.push(Error::new(Kind::Type, part.span, headline).note(note));
        }
    }

    /// Refuses a method that gives a sort. Its result is a temporary, which has to be read at once.
    pub(super) fn check_methods(&mut self, form: &VariantForm, fields: &[WrittenType]) {
        for (label, field) in form.labels.iter().flatten().zip(fields).filter(|it| it.0.is_method) {
            let mut pending = Vec::from_iter(field.ty);
            while let Some(ty) = pending.pop() {
                pending.extend(self.program.types.parts(ty));
                if let Type::Sort(_) = self.program.types[ty] {
                    let error =
                        Error::new(Kind::Type, field.span, say::method_gives_sort(&label.name));
                    self.errors.push(error.note(say::what_methods_give()));
                }
            }
        }
    }

    fn is_extern_parameter(&self, ty: TypeId) -> bool {
        let types = &self.program.types;
        match types[ty] {
            Type::Bool | Type::Char | Type::Int(_) | Type::Extern(_) => true,
            Type::List(item) => matches!(types[item], Type::Char | Type::Int(IntType::U8)),
            Type::Sort(_) | Type::Tuple(_) | Type::Arrow(..) => false,
        }
    }

    fn is_extern_result(&self, ty: TypeId) -> bool {
        let Type::Sort(sort) = self.program.types[ty] else {
            return self.program.types[ty] == Type::Bool || self.program.types.is_int(ty);
        };
        let mut constructors = self.program.sorts[sort].constructors.iter();
        constructors.all(|&id| self.program.constructors[id].fields.is_empty())
    }
}
