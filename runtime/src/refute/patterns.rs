//! Patterns as text, with the values of their pins.

use crate::data::show::Shown;
use crate::data::terms::{Term, Terms};
use crate::paper::print;
use consfree_ir::{Id, IntType, Pattern, Program, Scalar, Type, TypeId};

/// The most characters of one value, or of one list in a pattern.
pub(super) const WIDTH: usize = 60;

pub(super) struct Patterns<'a> {
    pub program: &'a Program,
    pub terms: &'a Terms,
    /// The variables of the clause.
    pub variables: &'a [Term],
}

impl Patterns<'_> {
    /// A pattern for values of the type `ty`. Its variables show as `_`.
    pub fn show(&self, pattern: &Pattern, ty: TypeId, is_argument: bool) -> String {
        let bracketed = |text: String| if is_argument { format!("({text})") } else { text };
        let parts = self.program.types.parts(ty);
        match pattern {
            Pattern::Wildcard | Pattern::Variable(_) => "_".into(),
            Pattern::Alias(_, inner) => self.show(inner, ty, is_argument),
            Pattern::Pin(variable) => {
                let value = Shown::new(self.program, self.terms, self.variables[variable.index()]);
                if is_argument { value.in_argument_place() } else { value }.shortened(WIDTH)
            }
            &Pattern::Scalar(value) => self.scalar(value, ty),
            &Pattern::Range(low, high) => {
                bracketed(format!("{}..={}", self.scalar(low, ty), self.scalar(high, ty)))
            }
            Pattern::Either(options) => bracketed(self.joined(options, ty, " | ", false)),
            Pattern::Tuple(items) => {
                let items = items.iter().zip(parts).map(|(item, ty)| self.show(item, ty, false));
                format!("({})", Vec::from_iter(items).join(", "))
            }
            Pattern::Constructor(id, fields) => {
                let constructor = &self.program.constructors[*id];
                let (name, typed) = (&constructor.name, fields.iter().zip(&constructor.fields));
                if fields.is_empty() {
                    name.clone()
                } else if constructor.labels.is_empty() {
                    let fields = typed.map(|(field, &ty)| self.show(field, ty, true));
                    bracketed(format!("{name} {}", Vec::from_iter(fields).join(" ")))
                } else {
                    let shown = typed.map(|(field, &ty)| self.show(field, ty, false));
                    let labelled = constructor.labels.iter().zip(shown).filter(|(_, it)| it != "_");
                    let fields =
                        String::from_iter(labelled.map(|(label, it)| format!("{label}: {it}, ")));
                    format!("{name} {{ {fields}.. }}")
                }
            }
            Pattern::List(items, None) => self
                .text(items, parts[0])
                .unwrap_or_else(|| format!("[{}]", self.joined(items, parts[0], ", ", false))),
            Pattern::List(items, Some(rest)) => {
                let (items, rest) =
                    (self.joined(items, parts[0], " :: ", true), self.show(rest, ty, true));
                bracketed(format!("{items} :: {rest}"))
            }
        }
    }

    fn scalar(&self, value: Scalar, ty: TypeId) -> String {
        match (&self.program.types[ty], u8::try_from(value.0)) {
            (Type::Int(IntType::U8), Ok(byte @ b' '..=b'~')) => format!("b{:?}", char::from(byte)),
            _ => print::scalar(self.program, ty, value),
        }
    }

    /// The list as a string, if it is made of characters alone.
    fn text(&self, items: &[Pattern], item: TypeId) -> Option<String> {
        let character = |pattern: &Pattern| match pattern {
            Pattern::Scalar(value) => char::from_u32(value.0 as u32),
            _ => None,
        };
        let is_text = self.program.types[item] == Type::Char && items.len() <= WIDTH;
        let text: String = items.iter().take(WIDTH).map(character).collect::<Option<_>>()?;
        is_text.then(|| format!("{text:?}"))
    }

    fn joined(
        &self,
        items: &[Pattern],
        ty: TypeId,
        separator: &str,
        are_arguments: bool,
    ) -> String {
        let mut text = String::new();
        for item in items {
            text += if text.is_empty() { "" } else { separator };
            if text.len() > WIDTH {
                return text + "…";
            }
            text += &self.show(item, ty, are_arguments);
        }
        text
    }
}
