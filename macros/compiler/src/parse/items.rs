//! Items.

use super::{Parsed, Parser, attributes, extent, habits};
use crate::diagnostic::Kind;
use crate::errors::{Error, Errors};
use crate::limits::MAX_ARITY;
use crate::say;
use crate::syntax::{Body, Definition, DefinitionKind, Docs, Include, Name, Type};
use crate::tokens::{Literal, Span, TokenKind};

/// The sorts of item, as their first tokens tell them apart.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Start {
    Data,
    Alias,
    ExternType,
    ExternFunction,
    Counter,
    Machine,
    Include,
    Input,
    Signature,
    Clause,
}

impl Parser<'_> {
    /// Reads one item or inner attribute into `body`, and passes over at least one token.
    pub(super) fn item(&mut self, body: &mut Body, errors: &mut Errors) {
        if let Some(bracket) = self.inner_attribute() {
            return attributes::of_module(self.sources, bracket, &mut body.attributes, errors);
        }
        let docs = self.outer_attributes();
        if self.is_done()
            || self.at(";")
            || self.at("#") && self.is_ahead(1, "!") && !docs.is_empty()
        {
            let headline = say::attribute_without_item();
            let span = Span {
                first: docs.last().map_or(self.position - 1, |&at| at),
                last: self.position - 1,
            };
            return errors.push(Error::new(Kind::Syntax, span, headline));
        }
        let extent = extent::of_item(self);
        let mut item = Self { end: extent.end, ..*self };
        self.position = extent.end;
        let visibility = item.visibility();
        if let Some(span) = visibility.filter(|span| span.first != span.last) {
            let error = Error::new(Kind::Syntax, span, say::restricted_item());
            errors.push(error.help(say::restrict_the_module()));
        }
        let is_public = visibility.is_some();
        let start = item.start();
        let is_seen = is_public
            || matches!(start, Start::Data | Start::Alias | Start::ExternType | Start::Input);
        let docs = attributes::of_item(self.sources, docs, is_seen, errors);
        match item.clone().item_of(start, is_public, docs.clone(), body, errors) {
            Ok(()) if extent.is_closed => {}
            Ok(()) => errors.push(self.missing_semicolon()),
            Err(error) => {
                let habit = habits::of_item(&item);
                item.salvage(start, is_public, habit.is_some(), docs, body);
                errors.push(habit.unwrap_or(*error));
            }
        }
    }

    pub(super) fn missing_semicolon(&self) -> Error {
        let last = Span::at(self.position - 1);
        let headline = say::missing_semicolon(self.sources.quote(last));
        Error::new(Kind::Syntax, last, headline).note(say::line_ends_mean_nothing())
    }

    fn start(&self) -> Start {
        match self.peek().map(|token| &*token.text) {
            _ if self.is_ahead(1, ":") => Start::Signature,
            Some("input") if self.is_ahead(2, ":") => Start::Input,
            _ if self.is_ahead(1, "<") => Start::Signature,
            Some("extern") if self.is_ahead(1, "type") => Start::ExternType,
            Some("extern") if self.is_ahead(1, "fn") => Start::ExternFunction,
            Some("data") => Start::Data,
            Some("type") => Start::Alias,
            Some("counter") => Start::Counter,
            Some("machine") => Start::Machine,
            Some("include") => Start::Include,
            _ => Start::Clause,
        }
    }

    fn item_of(
        mut self,
        start: Start,
        is_public: bool,
        docs: Docs,
        body: &mut Body,
        errors: &mut Errors,
    ) -> Parsed<()> {
        if is_public
            && !matches!(
                start,
                Start::Data | Start::Alias | Start::ExternType | Start::Machine | Start::Signature
            )
        {
            let advice = say::pub_on_signature();
            let marked = Span::at(self.position - 1);
            return Err(Error::new(Kind::Syntax, marked, say::misplaced_pub()).help(advice).into());
        }
        let (name, kind) = match start {
            Start::Counter => return self.counter_item().map(|item| body.constructions.push(item)),
            Start::Machine => {
                let machine = self.machine(is_public, docs, errors)?;
                body.constructions.push(machine);
                return Ok(());
            }
            Start::Include => {
                return self
                    .include()
                    .map(|item| body.includes.push((body.definitions.len(), item)));
            }
            Start::Data => return self.data(docs, body, errors),
            Start::Alias => (self.declared_name("an alias")?, DefinitionKind::Alias(self.ty()?)),
            Start::ExternType => self.extern_type()?,
            Start::ExternFunction => self.extern_function()?,
            Start::Input => self.input()?,
            Start::Signature => self.signature(is_public)?,
            Start::Clause => self.clause()?,
        };
        self.finish("`;`")?;
        body.definitions.push(Definition { docs, name, kind });
        Ok(())
    }

    /// Reads `keyword name =`.
    pub(super) fn declared_name(&mut self, what: &str) -> Parsed<Name> {
        let keyword = &self.sources[self.position].text;
        let advice = say::raw_keyword(keyword);
        self.position += 1;
        let name = self.name(&format!("the name of {what}")).map_err(|error| error.help(advice))?;
        if self.at("<") || self.at_atom() {
            let error = self.refuse(say::takes_no_parameters(what));
            return Err(error.note(say::keyword_declares(keyword, what)).into());
        }
        self.expect("=")?;
        Ok(name)
    }

    fn signature(&mut self, is_entry: bool) -> Parsed<(Name, DefinitionKind)> {
        let name = self.name("the name of a function")?;
        let parameters = if self.eat("<") { self.type_parameters()? } else { Vec::new() };
        Ok((name, DefinitionKind::Signature { is_entry, parameters, ty: Some(self.annotation()?) }))
    }

    /// Reads `A, B>`, which a `:` must follow.
    fn type_parameters(&mut self) -> Parsed<Vec<Name>> {
        let (start, mut parameters) = (self.position, Vec::new());
        loop {
            parameters.push(self.name("a type parameter")?);
            if !self.eat(",") || self.at(">") {
                break;
            }
        }
        self.limit(start, parameters.len(), say::too_many_parameters(), MAX_ARITY)?;
        self.expect(">").map_err(|error| error.help(say::form_of_generic()))?;
        if !self.at(":") {
            return Err(self.expected("`:`").help(say::form_of_generic()).into());
        }
        Ok(parameters)
    }

    fn input(&mut self) -> Parsed<(Name, DefinitionKind)> {
        self.position += 1;
        let name = self.name("the name of an input")?;
        Ok((name, DefinitionKind::Input(self.annotation()?)))
    }

    /// Reads the `:` that is next, and the type that ends the item.
    fn annotation(&mut self) -> Parsed<Type> {
        self.position += 1;
        let ty = self.ty()?;
        if !self.is_done() {
            return Err(self.after_type("`->` or `;`").into());
        }
        Ok(ty)
    }

    fn clause(&mut self) -> Parsed<(Name, DefinitionKind)> {
        let name = self.name("a signature, a clause or a declaration")?;
        let patterns = self.pattern_atoms()?;
        self.limit(name.span.first, patterns.len(), say::clause_too_long(), MAX_ARITY)?;
        if !self.eat("=") {
            let advice = match self.peek().map(|token| &*token.text) {
                Some("::") if patterns.is_empty() => Some(say::one_colon()),
                Some("::")
                    if self.sources[self.position - 1].text.starts_with(char::is_uppercase) =>
                {
                    Some(say::constructor_or_list())
                }
                Some("::" | "-") => Some(say::bracket_the_pattern()),
                Some("if") => Some(say::instead_of_guarded_clause()),
                Some("|") => Some(say::bracket_the_alternatives()),
                _ => None,
            };
            return Err(self.expected("a pattern or `=`").help_if(advice).into());
        }
        Ok((name, DefinitionKind::Clause(patterns, self.expression()?)))
    }

    fn include(&mut self) -> Parsed<Include> {
        self.position += 1;
        let Some(TokenKind::Literal(Literal::Text(path))) = self.peek().map(|token| &token.kind)
        else {
            return Err(self.expected("a path in double quotes").into());
        };
        let span = Span::at(self.position);
        self.position += 1;
        self.finish("`;`")?;
        Ok(Include { path: path.clone(), span })
    }
}
