//! Items.

use super::{Parsed, Parser, attributes, extent, habits};
use crate::diagnostic::Kind;
use crate::errors::{Error, Errors};
use crate::limits::MAX_ARITY;
use crate::syntax::{Body, Definition, DefinitionKind, Docs, Include, Name, Type, Variant};
use crate::tokens::{Literal, Span, TokenKind};

/// The sorts of item, as their first tokens tell them apart.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Start {
    Data,
    Alias,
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
            let headline = "no item follows this doc comment or attribute";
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
            let error = Error::new(Kind::Syntax, span, "an item is `pub` or private");
            errors.push(error.help("restrict the `mod` instead"));
        }
        let is_public = visibility.is_some();
        let start = item.start();
        let is_seen = is_public || matches!(start, Start::Data | Start::Alias | Start::Input);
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
        let headline = format!("a `;` is missing after `{}`", self.sources.quote(last));
        Error::new(Kind::Syntax, last, headline)
            .note("line ends mean nothing, so every item and transition ends with `;`")
    }

    fn start(&self) -> Start {
        match self.peek().map(|token| &*token.text) {
            _ if self.is_ahead(1, ":") => Start::Signature,
            Some("input") if self.is_ahead(2, ":") => Start::Input,
            _ if self.is_ahead(1, "<") => Start::Signature,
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
            && matches!(start, Start::Counter | Start::Include | Start::Input | Start::Clause)
        {
            let advice = "an entry is marked on its signature: `pub f : [bool] -> bool;`";
            let marked = Span::at(self.position - 1);
            return Err(Error::new(Kind::Syntax, marked, "`pub` cannot stand here")
                .help(advice)
                .into());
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
        let advice = format!("a clause for a function of this name starts with `r#{keyword}`");
        self.position += 1;
        let name = self.name(&format!("the name of {what}")).map_err(|error| error.help(advice))?;
        if self.at("<") || self.at_atom() {
            let error = self.refuse(format!("{what} takes no parameters"));
            return Err(error
                .note(format!("`{keyword}` at the start of an item declares {what}"))
                .into());
        }
        self.expect("=")?;
        Ok(name)
    }

    /// Reads a sort into `body`. A constructor with a mistake is guessed at.
    fn data(&mut self, docs: Docs, body: &mut Body, errors: &mut Errors) -> Parsed<()> {
        let name = self.declared_name("a sort")?;
        let (first, mut variants, mut outcome) = (self.position, Vec::new(), Ok(()));
        loop {
            let start = self.position;
            match self.variant(start == first, errors) {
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
                body.definitions.push(Definition {
                    docs,
                    name,
                    kind: DefinitionKind::Data(variants),
                });
                return outcome;
            }
        }
    }

    fn variant(&mut self, is_first: bool, errors: &mut Errors) -> Parsed<Variant> {
        // A doc comment may stand on either side of the bar.
        let mut docs = self.outer_attributes();
        if !self.eat("|") && !is_first {
            return Err(self.after_type("`|` or `;`").into());
        }
        docs.extend(self.outer_attributes());
        let docs = attributes::of_item(self.sources, docs, true, errors);
        let name = self.name("the name of a constructor")?;
        let fields = self.atoms(Self::type_atom)?;
        self.limit(
            name.span.first,
            fields.len(),
            "this constructor has too many fields",
            MAX_ARITY,
        )?;
        if !self.is_done() && !self.at("|") && !self.at("#") {
            return Err(self.after_type("`|` or `;`").into());
        }
        Ok(Variant { docs, name, fields, is_guess: false })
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
        self.limit(start, parameters.len(), "this function has too many parameters", MAX_ARITY)?;
        let advice = "parameters have no bounds, and stand only in a signature: `f<T> : T -> T;`";
        self.expect(">").map_err(|error| error.help(advice))?;
        if !self.at(":") {
            return Err(self.expected("`:`").help(advice).into());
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
        self.limit(
            name.span.first,
            patterns.len(),
            "this clause has too many patterns",
            MAX_ARITY,
        )?;
        if !self.eat("=") {
            let advice = match self.peek().map(|token| &*token.text) {
                Some("::") if patterns.is_empty() => {
                    Some("a signature has one colon: `f : A -> B;`")
                }
                Some("::")
                    if self.sources[self.position - 1].text.starts_with(char::is_uppercase) =>
                {
                    Some("a constructor is named without its sort, and a list pattern has brackets")
                }
                Some("::" | "-") => {
                    Some("put brackets around the pattern: `f (x :: xs) (-7) = ...`")
                }
                Some("if") => Some(habits::GUARDED_CLAUSE),
                Some("|") => Some(
                    "alternatives go in brackets, `f (1 | 2) = ...`, and a clause has no guard",
                ),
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
