//! `extern` items, and paths into Rust.

use super::{Parsed, Parser};
use crate::say;
use crate::syntax::{DefinitionKind, Name};
use crate::tokens::Span;

impl Parser<'_> {
    /// Reads `extern type Name = path`.
    pub(super) fn extern_type(&mut self) -> Parsed<(Name, DefinitionKind)> {
        self.position += 2;
        let name = self.name("the name of a type")?;
        self.expect("=").map_err(|error| {
            error.help(say::form_of_extern_type(&name, format!("super::{name}")))
        })?;
        Ok((name, DefinitionKind::ExternType(self.rust_path("the path of a Rust type")?)))
    }

    /// Reads `extern fn name : type = path`.
    pub(super) fn extern_function(&mut self) -> Parsed<(Name, DefinitionKind)> {
        let form = |error: Box<crate::errors::Error>| error.help(say::form_of_extern_fn());
        self.position += 2;
        let name = self.name("the name of a function")?;
        self.expect(":").map_err(form)?;
        let ty = self.ty()?;
        self.expect("=").map_err(form)?;
        let path = self.rust_path("the path of a Rust function").map_err(form)?;
        Ok((name, DefinitionKind::ExternFunction(ty, path)))
    }

    /// Passes over the tokens up to the next `=` or the end. rustc judges what they name.
    pub(super) fn rust_path(&mut self, what: &str) -> Parsed<Span> {
        const MARKS: [&str; 9] = ["::", "<", ">", ",", "&", "'", "$crate", "(", "["];
        let start = self.position;
        let mut follows_word = false;
        while let Some(token) = self.peek().filter(|token| !token.is("=")) {
            let is_word = token.word().is_some() || token.is("_") || token.is_literal();
            let is_joined = self.position > start
                && (["as", "dyn"].iter().any(|it| self.sources[self.position - 1].is(it))
                    || token.is("as"));
            let fits = match is_word {
                true => !follows_word || is_joined,
                false => MARKS.iter().any(|mark| token.is(mark)),
            };
            if !fits {
                break;
            }
            // The name of a lifetime may have a type after it.
            follows_word = is_word && !self.sources[self.position - 1].is("'");
            self.position = self.sources.after(self.position);
        }
        if self.position == start {
            return Err(self.expected(what).into());
        }
        Ok(self.since(start))
    }
}
