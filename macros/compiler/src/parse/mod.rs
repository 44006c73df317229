//! From tokens to [`syntax`](crate::syntax).
//!
//! Each item is first cut out of its module and then parsed alone, so a mistake costs one item and
//! gives one error.

mod attributes;
mod constructions;
mod cursor;
mod expressions;
mod extent;
mod externs;
mod habits;
mod items;
mod numbers;
mod patterns;
mod records;
mod salvage;
mod sorts;
mod types;

use crate::errors::{Error, Errors};
use crate::say;
use crate::syntax::{Attributes, Body, Module};
use crate::tokens::{Sources, Span, Tokens};
use cursor::Parser;

/// The result of parsing a part of an item. The box keeps the parser's frames small.
type Parsed<T> = Result<T, Box<Error>>;

/// Parses the input of the macro. Each module comes with its errors; `stray` gets the others.
pub fn modules(sources: &Sources, tokens: Tokens, stray: &mut Errors) -> Vec<(Module, Errors)> {
    let mut parser = Parser::new(sources, tokens);
    let mut modules = Vec::new();
    while !parser.is_done() {
        let mut errors = Errors::default();
        match parser.module(&mut errors) {
            Ok(module) => modules.push((module, errors)),
            Err(error) => {
                stray.push(*error);
                parser.skip_to_next_module();
            }
        }
    }
    modules
}

/// Parses the inside of a module.
pub fn body(sources: &Sources, tokens: Tokens, errors: &mut Errors) -> Body {
    let mut parser = Parser::new(sources, tokens);
    let mut body = Body::default();
    while !parser.is_done() {
        if !parser.eat(";") {
            parser.item(&mut body, errors);
        }
    }
    body
}

impl Parser<'_> {
    fn module(&mut self, errors: &mut Errors) -> Parsed<Module> {
        let mut attributes = Attributes::default();
        while let Some(bracket) = self.outer_attribute() {
            attributes::of_module(self.sources, bracket, &mut attributes, errors);
        }
        let visibility = self.visibility();
        if !self.eat("mod") {
            let advice = say::program_is_module();
            return Err(self.expected("`mod`").help(advice).into());
        }
        let name = self.word("the name of the module")?;
        let inside = self.group("{").ok_or_else(|| {
            let advice = say::include_a_file();
            self.expected("`{`").help_if(self.at(";").then_some(advice))
        })?;
        let mut body = body(self.sources, inside.remaining(), errors);
        attributes.absorb(body.attributes);
        body.attributes = attributes;
        self.eat(";");
        Ok(Module { name, visibility, body })
    }

    fn visibility(&mut self) -> Option<Span> {
        let start = self.position;
        self.eat("pub").then(|| {
            self.group("(");
            self.since(start)
        })
    }

    /// Moves on by at least one token, to the next `mod name {` with its visibility.
    fn skip_to_next_module(&mut self) {
        while !self.is_done() {
            self.position = self.sources.after(self.position);
            let mut ahead = self.clone();
            while ahead.outer_attribute().is_some() {}
            let after_attributes = ahead.position;
            ahead.visibility();
            if ahead.eat("mod") && ahead.word("").is_ok() && ahead.at("{") {
                return;
            }
            self.position = after_attributes;
        }
    }
}
