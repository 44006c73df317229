//! Splits a call into tokens.

use super::literal::{self, Literal};
use super::{Parsed, plain_name, quoted, refuse};
use std::borrow::Cow;

pub(super) enum Token<'t> {
    /// An identifier, as the program would have it.
    Name(Cow<'t, str>),
    Literal(Literal),
    Open(Bracket),
    Close(Bracket),
    Comma,
    Colon,
    Cons,
    End,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Bracket {
    Round,
    Square,
    Curly,
}

/// A place in the text.
pub(super) struct Cursor<'t> {
    text: &'t str,
    pub at: usize,
}

impl<'t> Cursor<'t> {
    pub fn new(text: &'t str) -> Self {
        Self { text, at: 0 }
    }

    /// The next token, and where it starts.
    pub fn token(&mut self) -> Parsed<(usize, Token<'t>)> {
        self.skip_blanks()?;
        let start = self.at;
        if let Some(literal) = literal::read(self)? {
            return Ok((start, Token::Literal(literal)));
        }
        let raw = self.eat("r#");
        let token = match self.take_while(is_name_part) {
            "" if raw => return refuse(start, "expected a name after `r#`"),
            "" => self.punctuation()?,
            word @ ("true" | "false") if !raw => Token::Literal(Literal::Bool(word == "true")),
            name => Token::Name(plain_name(name)),
        };
        Ok((start, token))
    }

    pub fn rest(&self) -> &'t str {
        &self.text[self.at..]
    }

    /// The text from `start` to here.
    pub fn since(&self, start: usize) -> &'t str {
        &self.text[start..self.at]
    }

    pub fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        self.at += if found { prefix.len() } else { 0 };
        found
    }

    pub fn advance(&mut self) -> Option<char> {
        self.rest().chars().next().inspect(|c| self.at += c.len_utf8())
    }

    pub fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'t str {
        let (start, rest) = (self.at, self.rest());
        self.at += rest.find(|c| !wanted(c)).unwrap_or(rest.len());
        self.since(start)
    }

    fn punctuation(&mut self) -> Parsed<Token<'t>> {
        let start = self.at;
        Ok(match self.advance() {
            None => Token::End,
            Some('(') => Token::Open(Bracket::Round),
            Some(')') => Token::Close(Bracket::Round),
            Some('[') => Token::Open(Bracket::Square),
            Some(']') => Token::Close(Bracket::Square),
            Some('{') => Token::Open(Bracket::Curly),
            Some('}') => Token::Close(Bracket::Curly),
            Some(',') => Token::Comma,
            Some(':') if self.eat(":") => Token::Cons,
            Some(':') => Token::Colon,
            Some(_) => {
                let found = quoted(self.since(start));
                return refuse(start, format!("unexpected {found}; each argument is a value"));
            }
        })
    }

    fn skip_blanks(&mut self) -> Parsed<()> {
        loop {
            self.take_while(is_blank);
            if self.eat("//") {
                self.take_while(|c| !matches!(c, '\n' | '\r'));
            } else if self.rest().starts_with("/*") {
                self.skip_block_comment()?;
            } else {
                return Ok(());
            }
        }
    }

    fn skip_block_comment(&mut self) -> Parsed<()> {
        let (start, mut depth) = (self.at, 0_usize);
        while self.at == start || depth > 0 {
            if self.eat("/*") {
                depth += 1;
            } else if self.eat("*/") {
                depth -= 1;
            } else if self.advance().is_none() {
                return refuse(start, "this comment is never closed");
            }
        }
        Ok(())
    }
}

fn is_blank(c: char) -> bool {
    c.is_whitespace() || c == '\u{feff}'
}

/// Wider than Rust's rule, which needs Unicode tables. A name that Rust would refuse is not
/// declared, and is reported as unknown.
pub(super) fn is_name_part(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_' || !c.is_ascii() && !is_blank(c)
}
