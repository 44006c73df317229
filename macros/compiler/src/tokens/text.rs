//! Tokens from text, split as Rust splits them.

use super::{Literal, Place, Sources, Span, TextOrigin, TokenKind, Tokens, comments, literal};
use crate::diagnostic::Kind;
use crate::errors::Error;
use crate::limits::{MAX_BRACKET_DEPTH, MAX_TEXT_BYTES, MAX_TOKENS};
use crate::say;
use std::path::Path;
use std::rc::Rc;
use syn::ext::IdentExt;
use syn::parse::Parser;

/// Where a text comes from.
pub enum Provenance<'a> {
    /// A user wrote it, perhaps in a file, perhaps included by the tokens at a span.
    Written { file: Option<&'a Path>, included_at: Option<Span> },
    /// It is the expansion of the declaration with this name. Its identifiers may hold dots.
    Generated(Span),
    /// It is a function of the prelude.
    Prelude,
}

impl Sources {
    /// Adds the tokens of `text`. A text whose brackets or quotes do not pair up has none.
    pub fn add_text(&mut self, text: &str, provenance: Provenance) -> Result<Tokens, Error> {
        let owner = match provenance {
            Provenance::Generated(name) => Owner::Declaration(name.first),
            Provenance::Prelude => Owner::Prelude,
            Provenance::Written { file, included_at } => {
                let span = included_at.map(|at| self.rust_span(at.first));
                let span = span.unwrap_or_else(proc_macro2::Span::call_site);
                let (file, is_included) = (file.map(Rc::from), included_at.is_some());
                Owner::User(Rc::new(TextOrigin { file, is_included, span }))
            }
        };
        let start = self.tokens.len();
        let mut lexer = Lexer { sources: self, owner, rest: "", line: 1, column: 1, open: vec![] };
        if text.len() > MAX_TEXT_BYTES {
            return Err(Error::limit(lexer.mark(), say::text_too_long(), MAX_TEXT_BYTES));
        }
        let text = text.strip_prefix('\u{feff}').unwrap_or(text).replace("\r\n", "\n");
        let text = text.replace('\r', "\n");
        lexer.rest = &text;
        lexer.run()?;
        Ok(start..self.tokens.len())
    }
}

enum Owner {
    User(Rc<TextOrigin>),
    Declaration(usize),
    Prelude,
}

struct Lexer<'a> {
    sources: &'a mut Sources,
    owner: Owner,
    rest: &'a str,
    line: u32,
    column: u32,
    /// The brackets that wait for their partners.
    open: Vec<usize>,
}

impl Lexer<'_> {
    fn run(&mut self) -> Result<(), Error> {
        while let Some(first) = self.rest.chars().next() {
            match first {
                _ if first.is_whitespace() => self.advance(first.len_utf8()),
                '/' if self.rest.starts_with("//") => self.line_comment(),
                '/' if self.rest.starts_with("/*") => self.block_comment()?,
                '(' | '[' | '{' => self.open_bracket()?,
                ')' | ']' | '}' => self.close_bracket()?,
                _ => self.other(first)?,
            }
            if self.sources.tokens.len() > MAX_TOKENS && !matches!(self.owner, Owner::Prelude) {
                return Err(self.sources.too_many_tokens());
            }
        }
        let Some(open) = self.open.pop() else { return Ok(()) };
        let headline = say::unclosed_bracket(&self.sources[open].text);
        Err(Error::new(Kind::Syntax, Span::at(open), headline))
    }

    fn other(&mut self, first: char) -> Result<(), Error> {
        if let Some(length) = self.literal_length()? {
            let text = &self.rest[..length];
            self.take(literal::token(text, || parse_literal(text)), length);
        } else if is_word_part(first) {
            self.word();
        } else if first.is_ascii_punctuation() {
            self.take(TokenKind::Punctuation, super::operator_length(self.rest));
        } else {
            self.take(stray(first), 1);
        }
        Ok(())
    }

    fn word(&mut self) {
        let dotted = matches!(self.owner, Owner::Declaration(_));
        let start = if self.rest.starts_with("r#") { 2 } else { 0 };
        let length = run_end(self.rest, start, |c| is_word_part(c) || dotted && c == '.');
        let word = &self.rest[start..length];
        let name = match word.is_ascii() || dotted {
            true => word.starts_with(|c: char| !c.is_ascii_digit()).then(|| word.into()),
            false => identifier(word),
        };
        if let Some(name) = name {
            self.push(TokenKind::Word, &[&self.rest[..start], &name].concat());
            return self.advance(length);
        }
        let foreign = word.chars().find(|c| !c.is_ascii() && !c.is_alphabetic());
        let malformed = || TokenKind::Invalid(say::malformed_identifier());
        self.take(foreign.map_or_else(malformed, stray), length);
    }

    /// The length of the literal that starts here, if one does.
    fn literal_length(&mut self) -> Result<Option<usize>, Error> {
        let rest = self.rest;
        if rest.starts_with(|c: char| c.is_ascii_digit()) {
            return Ok(Some(number_end(rest)));
        }
        let unprefixed = rest.strip_prefix(['b', 'c']).unwrap_or(rest);
        let raw = unprefixed.strip_prefix('r').map(|raw| (raw, run_end(raw, 0, |c| c == '#')));
        let length = match raw {
            Some((raw, hashes)) if raw[hashes..].starts_with('"') => raw_string_end(raw, hashes),
            _ if unprefixed.starts_with('"') => string_end(unprefixed),
            _ if unprefixed.starts_with('\'') => match char_end(unprefixed) {
                None => return Ok(None),
                length => length,
            },
            _ => return Ok(None),
        };
        let unclosed = |mark| Error::new(Kind::Syntax, mark, say::unclosed_string());
        let end = rest.len() - unprefixed.len() + length.ok_or_else(|| unclosed(self.mark()))?;
        Ok(Some(run_end(rest, end, is_word_part)))
    }

    fn line_comment(&mut self) {
        let length = run_end(self.rest, 0, |c| c != '\n');
        self.comment(&self.rest[2..length], '/', length);
    }

    fn block_comment(&mut self) -> Result<(), Error> {
        let (mut depth, mut length) = (1, 2);
        while depth > 0 {
            match self.rest.as_bytes().get(length..length + 2) {
                Some(b"/*") => (depth, length) = (depth + 1, length + 2),
                Some(b"*/") => (depth, length) = (depth - 1, length + 2),
                Some(_) => length += 1,
                None => {
                    return Err(Error::new(Kind::Syntax, self.mark(), say::unclosed_comment()));
                }
            }
        }
        self.comment(&self.rest[2..length - 2], '*', length);
        Ok(())
    }

    /// Passes over a comment. A doc comment becomes the attribute that rustc would make of it.
    fn comment(&mut self, body: &str, outer_mark: char, length: usize) {
        let outer = body.strip_prefix(outer_mark).filter(|doc| !doc.starts_with(outer_mark));
        if let Some(doc) = outer.or(body.strip_prefix('!')) {
            self.push(TokenKind::Punctuation, "#");
            if outer.is_none() {
                self.push(TokenKind::Punctuation, "!");
            }
            let open = self.push(TokenKind::Open(0), "[");
            self.push(TokenKind::Word, "doc");
            self.push(TokenKind::Punctuation, "=");
            let doc = if outer_mark == '*' { comments::without_stars(doc) } else { doc.into() };
            self.push(TokenKind::Literal(Literal::Text(doc.into())), "\"...\"");
            self.sources.push_close(open, "]", self.place());
        }
        self.advance(length);
    }

    fn open_bracket(&mut self) -> Result<(), Error> {
        let open = self.take(TokenKind::Open(0), 1);
        self.open.push(open);
        if self.open.len() > MAX_BRACKET_DEPTH {
            return Err(brackets_too_deep(Span::at(open)));
        }
        Ok(())
    }

    fn close_bracket(&mut self) -> Result<(), Error> {
        let close = &self.rest[..1];
        let Some(open) = self.open.pop() else {
            return Err(Error::new(Kind::Syntax, self.mark(), say::unopened_bracket(close)));
        };
        let opener = self.sources[open].text.clone();
        if !matches!((&*opener, close), ("(", ")") | ("[", "]") | ("{", "}")) {
            let line = self.sources.line(Span::at(open));
            let headline = say::mismatched_bracket(close, opener, line);
            return Err(Error::new(Kind::Syntax, self.mark(), headline));
        }
        self.sources.push_close(open, close, self.place());
        self.advance(1);
        Ok(())
    }

    /// A span for an error at the current place.
    fn mark(&mut self) -> Span {
        Span::at(self.push(TokenKind::Punctuation, ""))
    }

    fn take(&mut self, kind: TokenKind, length: usize) -> usize {
        let position = self.push(kind, &self.rest[..length]);
        self.advance(length);
        position
    }

    fn push(&mut self, kind: TokenKind, text: &str) -> usize {
        self.sources.push(kind, text, self.place())
    }

    fn place(&self) -> Place {
        match &self.owner {
            Owner::User(origin) => {
                Place::Text { origin: origin.clone(), line: self.line, column: self.column }
            }
            &Owner::Declaration(name) => Place::Generated(name),
            Owner::Prelude => Place::Prelude,
        }
    }

    fn advance(&mut self, length: usize) {
        let (passed, rest) = self.rest.split_at(length);
        for c in passed.chars() {
            (self.line, self.column) =
                if c == '\n' { (self.line + 1, 1) } else { (self.line, self.column + 1) };
        }
        self.rest = rest;
    }
}

/// The refusal of a bracket that is inside too many others.
pub fn brackets_too_deep(span: Span) -> Error {
    Error::limit(span, say::brackets_too_deep(), MAX_BRACKET_DEPTH)
}

/// `word` in the composed form (NFC) by which Rust compares names, if it is an identifier.
fn identifier(word: &str) -> Option<String> {
    // Rust's lexer would pass over these as white space.
    const DIRECTION_MARKS: [char; 2] = ['\u{200e}', '\u{200f}'];
    let parsed = syn::Ident::parse_any.parse_str(word).ok();
    let name = parsed.filter(|_| !word.contains(DIRECTION_MARKS))?.to_string();
    // Inside the macro, rustc has composed it.
    #[cfg(feature = "standalone")]
    let name = unicode_normalization::UnicodeNormalization::nfc(&*name).collect();
    Some(name)
}

fn parse_literal(text: &str) -> Option<proc_macro2::Literal> {
    text.parse().ok()
}

fn stray(c: char) -> TokenKind {
    TokenKind::Invalid(say::stray_character(format!("{c:?}"), format!("{:04X}", c as u32)))
}

fn is_word_part(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_' || !c.is_ascii() && !c.is_whitespace()
}

/// The end of the run of characters from `start` that pass `test`.
fn run_end(text: &str, start: usize, test: impl Fn(char) -> bool) -> usize {
    text[start..].find(|c| !test(c)).map_or(text.len(), |length| start + length)
}

fn number_end(text: &str) -> usize {
    let end = run_end(text, 0, is_word_part);
    match text.as_bytes()[end..] {
        [b'.', b'0'..=b'9', ..] => run_end(text, end + 1, is_word_part),
        _ => end,
    }
}

fn string_end(text: &str) -> Option<usize> {
    let mut end = 1;
    loop {
        match text.as_bytes().get(end)? {
            b'"' => return Some(end + 1),
            b'\\' => end += 2,
            _ => end += 1,
        }
    }
}

/// The length of a raw string with its `r`, given the text after the `r`.
fn raw_string_end(raw: &str, hashes: usize) -> Option<usize> {
    let closer = format!("\"{}", &raw[..hashes]);
    raw[hashes + 1..].find(&closer).map(|body| 1 + hashes + 1 + body + closer.len())
}

/// The length of a character in quotes, unless the quote stands alone.
fn char_end(text: &str) -> Option<usize> {
    const LONGEST_ESCAPE: usize = r"\u{10_FF_FF}'".len() + 4;
    let is_escape = text[1..].starts_with('\\');
    let (skipped, reach) = if is_escape { (3, LONGEST_ESCAPE) } else { (2, 1) };
    let mut candidates = text.char_indices().skip(skipped).take(reach);
    candidates.find(|&(_, c)| c == '\'').map(|(position, _)| position + 1)
}
