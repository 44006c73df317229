//! Attributes: ours, and those that are passed on to Rust.

use super::{Parsed, Parser};
use crate::diagnostic::Kind;
use crate::errors::{Error, Errors};
use crate::say;
use crate::syntax::{Attributes, Demand, Docs};
use crate::tokens::{Sources, Span};
use crate::wording::did_you_mean;
use consfree_ir::Class;

const OURS: [&str; 11] = [
    "data_order",
    "arrow_depth",
    "unitary",
    "deterministic",
    "tail_recursive",
    "primitive_recursive",
    "class",
    "degree",
    "allow_cons",
    "as_written",
    "crate_path",
];

/// Adds the module's attribute that opens at `bracket`.
pub fn of_module(sources: &Sources, bracket: usize, all: &mut Attributes, errors: &mut Errors) {
    if let Err(error) = inside(sources, bracket).module_attribute(bracket, all) {
        errors.push(*error);
    }
}

/// Keeps those attributes of an item that can be passed on. Any but a doc comment needs an item
/// that Rust sees.
pub fn of_item(sources: &Sources, mut docs: Docs, is_seen: bool, errors: &mut Errors) -> Docs {
    docs.retain(|&bracket| {
        let parser = inside(sources, bracket);
        let span = parser.whole();
        let error = if OURS.iter().any(|name| parser.at(name)) {
            Error::new(Kind::Syntax, span, say::attribute_of_program())
                .help(say::move_the_attribute(sources.quote_attribute(span)))
        } else if parser.at("cfg") {
            Error::new(Kind::Syntax, span, say::cfg_on_item()).help(say::cfg_on_modules())
        } else if parser.is_doc() || is_seen && sources.is_from_macro(span) {
            return true;
        } else {
            Error::new(Kind::Syntax, span, say::attribute_on_item())
                .note(say::attributes_passed_on())
        };
        errors.push(error);
        false
    });
    docs
}

fn inside(sources: &Sources, bracket: usize) -> Parser<'_> {
    Parser::new(sources, bracket + 1..sources.after(bracket) - 1)
}

impl Parser<'_> {
    /// Passes over `#[...]`, and gives the position of the bracket.
    pub(super) fn outer_attribute(&mut self) -> Option<usize> {
        self.attribute_after(&["#"])
    }

    /// Passes over `#![...]`, and gives the position of the bracket.
    pub(super) fn inner_attribute(&mut self) -> Option<usize> {
        self.attribute_after(&["#", "!"])
    }

    pub(super) fn outer_attributes(&mut self) -> Docs {
        std::iter::from_fn(|| self.outer_attribute()).collect()
    }

    fn attribute_after(&mut self, marks: &[&str]) -> Option<usize> {
        let mut expected = marks.iter().chain(&["["]).enumerate();
        expected.all(|(distance, text)| self.is_ahead(distance, text)).then(|| {
            let bracket = self.position + marks.len();
            self.position = self.sources.after(bracket);
            bracket
        })
    }

    /// The tokens inside the attribute's bracket, or the bracket if it is empty.
    fn whole(&self) -> Span {
        Span { first: self.position.min(self.end - 1), last: self.end - 1 }
    }

    fn is_doc(&self) -> bool {
        self.at("doc") && self.is_ahead(1, "=")
    }

    fn module_attribute(mut self, bracket: usize, all: &mut Attributes) -> Parsed<()> {
        let (span, is_doc) = (self.whole(), self.is_doc());
        let from_macro = self.sources.is_from_macro(span);
        let name = self.word("the name of an attribute")?;
        let mut demand = |demand| all.demands.push((demand, span));
        match &*name.text {
            "data_order" => demand(Demand::DataOrder(self.bound()?)),
            "arrow_depth" => demand(Demand::ArrowDepth(self.bound()?)),
            "unitary" => demand(Demand::Unitary),
            "deterministic" => demand(Demand::Deterministic),
            "tail_recursive" => demand(Demand::TailRecursive),
            "primitive_recursive" => demand(Demand::PrimitiveRecursive),
            "degree" => demand(Demand::Degree(self.bound()?)),
            "class" => demand(Demand::Class(self.argument("a class", Self::class)?)),
            "allow_cons" => all.allow_cons = true,
            "as_written" => all.as_written = true,
            "crate_path" if from_macro => {
                let open = self.position;
                self.argument("a path", Self::crate_path)?;
                all.crate_path = Some(open);
            }
            other => {
                let near = did_you_mean(other, OURS.into_iter());
                if is_doc || from_macro && near.is_none() {
                    all.passed_on.push(bracket);
                    return Ok(());
                }
                let error = Error::new(Kind::Name, name.span, say::unknown_attribute(other));
                let known = || say::known_attributes(OURS[..10].join(", "));
                return Err(error.help(near.unwrap_or_else(known)).into());
            }
        }
        self.finish("the end of the attribute")
    }

    /// Reads `(argument)`.
    fn argument<T>(&mut self, what: &str, read: fn(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let mut inside =
            self.group("(").ok_or_else(|| self.expected(&format!("{what} in round brackets")))?;
        let argument = read(&mut inside)?;
        inside.finish("`)`")?;
        Ok(argument)
    }

    fn bound(&mut self) -> Parsed<u32> {
        // No program comes near the largest bound, so larger ones all mean the same.
        let number = self.argument("a number", |inside| inside.number("a number"))?;
        Ok(number.try_into().unwrap_or(u32::MAX))
    }

    fn class(&mut self) -> Parsed<Class> {
        let name = self.word("a class")?;
        Ok(match &*name.text {
            "L" => Class::L,
            "NL" => Class::NL,
            "P" => Class::P,
            "PSPACE" => Class::PSpace,
            "EXPTIME" if self.at("(") => Class::time(self.bound()?),
            "EXPSPACE" if self.at("(") => Class::space(self.bound()?),
            "EXP" | "EXPTIME" => Class::time(1),
            "EXPSPACE" => Class::space(1),
            "ELEMENTARY" => Class::Elementary,
            _ => {
                let headline = say::unknown_class(&name);
                return Err(Error::new(Kind::Name, name.span, headline)
                    .help(say::known_classes())
                    .into());
            }
        })
    }

    fn crate_path(&mut self) -> Parsed<()> {
        self.eat("::");
        let segment: fn(&mut Self) -> Parsed<()> = |path| {
            if path.eat("$crate") { Ok(()) } else { path.word("a path").map(drop) }
        };
        self.separated("::", segment).map(drop)
    }
}
