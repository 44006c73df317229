//! `data` declarations.

use super::{Parsed, Parser, attributes};
use crate::errors::Errors;
use crate::limits::MAX_ARITY;
use crate::say;
use crate::syntax::{
    Body, Definition, DefinitionKind, Docs, Label, Name, OTHER_VARIANTS, Type, Variant, VariantForm,
};
use crate::tokens::Span;

impl Parser<'_> {
    /// Reads a sort into `body`. A constructor with a mistake is guessed at.
    pub(super) fn data(&mut self, docs: Docs, body: &mut Body, errors: &mut Errors) -> Parsed<()> {
        let (name, path) = if self.is_ahead(2, "for") {
            self.position += 1;
            let name = self.name("the name of a sort")?;
            self.position += 1;
            let path = self.rust_path("the path of a Rust type")?;
            self.expect("=").map_err(|error| error.help(say::form_of_data_for()))?;
            (name, Some(path))
        } else {
            (self.declared_name("a sort")?, None)
        };
        let (first, mut variants, mut outcome) = (self.position, Vec::new(), Ok(()));
        loop {
            let start = self.position;
            match self.variant(start == first, path.is_some(), errors) {
                Ok(variant) => variants.push(variant),
                Err(error) => {
                    outcome = outcome.and(Err(error));
                    let later = self.sources.top_level(start..self.end).skip(1);
                    let mut bars = later.filter(|&at| self.sources[at].is("|"));
                    self.position = bars.next().unwrap_or(self.end);
                    let broken = Self { position: start, end: self.position, ..*self };
                    variants.extend(broken.guess_variants());
                }
            }
            if self.is_done() {
                let kind = DefinitionKind::Data(variants, path);
                body.definitions.push(Definition { docs, name, kind });
                return outcome;
            }
        }
    }

    /// Reads a constructor, which `is_rust` if it stands for a variant or a struct of Rust's.
    fn variant(&mut self, is_first: bool, is_rust: bool, errors: &mut Errors) -> Parsed<Variant> {
        // A doc comment may stand on either side of the bar.
        let mut docs = self.outer_attributes();
        if !self.eat("|") && !is_first {
            return Err(self.after_type("`|` or `;`").into());
        }
        docs.extend(self.outer_attributes());
        let docs = attributes::of_item(self.sources, docs, true, errors);
        let (mut form, mut fields) = (VariantForm::default(), Vec::new());
        if self.eat_omission("..", is_rust)? {
            let name = Name { text: OTHER_VARIANTS.into(), span: Span::at(self.position - 1) };
            self.finish("`;`").map_err(|error| error.help(say::rest_comes_last()))?;
            return Ok(Variant { docs, name, fields, form, is_guess: false });
        }
        let advice = self.at("{").then(say::form_of_named_fields);
        let mut name = self.name("the name of a constructor").map_err(|it| it.help_if(advice))?;
        if is_rust && self.eat("as") {
            let own = self.name("the name of a constructor")?;
            form.rust_name = Some(std::mem::replace(&mut name, own));
        }
        match self.group("{") {
            Some(inside) => fields = inside.named_fields(is_rust, &mut form, errors)?,
            None => self.positional_fields(is_rust, &mut form, &mut fields)?,
        }
        let count = fields.len() + form.blanks.len();
        self.limit(name.span.first, count, say::too_many_fields(), MAX_ARITY)?;
        if !self.is_done() && !self.at("|") && !self.at("#") {
            return Err(self.after_type("`|` or `;`").into());
        }
        Ok(Variant { docs, name, fields, form, is_guess: false })
    }

    fn positional_fields(
        &mut self,
        is_rust: bool,
        form: &mut VariantForm,
        fields: &mut Vec<Type>,
    ) -> Parsed<()> {
        while self.at_atom() {
            if self.eat_omission("_", is_rust)? {
                form.blanks.push(fields.len() + form.blanks.len());
            } else {
                fields.push(self.type_atom()?);
            }
        }
        form.has_rest = self.eat_omission("..", is_rust)?;
        Ok(())
    }

    /// Reads the inside of a constructor's braces.
    fn named_fields(
        mut self,
        is_rust: bool,
        form: &mut VariantForm,
        errors: &mut Errors,
    ) -> Parsed<Vec<Type>> {
        let (labels, mut fields) = (form.labels.insert(Vec::new()), Vec::new());
        while !self.is_done() {
            if self.eat_omission("..", is_rust)? {
                form.has_rest = true;
                self.finish("`}`").map_err(|error| error.help(say::rest_comes_last()))?;
                break;
            }
            let docs = attributes::of_item(self.sources, self.outer_attributes(), true, errors);
            // Every field is public, and a struct that is pasted in says so.
            self.visibility();
            let name = self.name("the name of a field")?;
            let is_method = is_rust && self.at("(") && self.is_ahead(1, ")");
            self.position += 2 * usize::from(is_method);
            self.expect(":").map_err(|error| error.help(say::form_of_named_fields()))?;
            labels.push(Label { docs, name, is_method });
            fields.push(self.ty()?);
            if !self.eat(",") {
                self.finish("`,` or `}`")?;
            }
        }
        Ok(fields)
    }

    /// Passes over `mark`, which leaves something out of a Rust type, if that is next.
    fn eat_omission(&mut self, mark: &str, is_rust: bool) -> Parsed<bool> {
        if self.at(mark) && !is_rust {
            let error = self.refuse(say::nothing_to_leave_out(mark));
            return Err(error.help(say::form_of_data_for()).into());
        }
        Ok(self.eat(mark))
    }
}
