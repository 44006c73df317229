//! A position among tokens, and the steps that all parts of the parser take.

use super::{Parsed, habits};
use crate::diagnostic::Kind;
use crate::errors::Error;
use crate::limits::{MAX_ARITY, MAX_LITERAL_ITEMS};
use crate::say::{self, Text};
use crate::syntax::{Constant, Name};
use crate::tokens::{Literal, Sources, Span, Token, TokenKind, Tokens, brackets_too_deep};

/// Reads the tokens of one item or one bracket.
#[derive(Clone)]
pub struct Parser<'a> {
    pub sources: &'a Sources,
    pub position: usize,
    pub end: usize,
    /// How many expressions are open.
    pub nesting: usize,
    /// Whether the pattern of a `let` is being read, where pins may stand.
    pub takes_pins: bool,
}

impl<'a> Parser<'a> {
    pub fn new(sources: &'a Sources, tokens: Tokens) -> Self {
        Self { sources, position: tokens.start, end: tokens.end, nesting: 0, takes_pins: false }
    }

    pub fn remaining(&self) -> Tokens {
        self.position..self.end
    }

    pub fn is_done(&self) -> bool {
        self.position >= self.end
    }

    /// The token `distance` places ahead.
    pub fn ahead(&self, distance: usize) -> Option<&'a Token> {
        let position = self.position + distance;
        (position < self.end).then(|| &self.sources[position])
    }

    pub fn peek(&self) -> Option<&'a Token> {
        self.ahead(0)
    }

    pub fn at(&self, text: &str) -> bool {
        self.is_ahead(0, text)
    }

    pub fn is_ahead(&self, distance: usize, text: &str) -> bool {
        self.ahead(distance).is_some_and(|token| token.is(text))
    }

    pub fn at_atom(&self) -> bool {
        self.peek().is_some_and(Token::starts_atom)
    }

    pub fn eat(&mut self, text: &str) -> bool {
        let found = self.at(text);
        self.position += usize::from(found);
        found
    }

    pub fn expect(&mut self, text: &str) -> Parsed<()> {
        if self.eat(text) { Ok(()) } else { Err(self.expected(&format!("`{text}`")).into()) }
    }

    /// Demands that nothing is left, where `what` could have followed.
    pub fn finish(&self, what: &str) -> Parsed<()> {
        if self.is_done() { Ok(()) } else { Err(self.expected(what).into()) }
    }

    /// The tokens read since `start`.
    pub fn since(&self, start: usize) -> Span {
        Span { first: start, last: self.position - 1 }
    }

    /// Passes over a group that starts with `open`, and gives a parser for its inside.
    pub fn group(&mut self, open: &str) -> Option<Self> {
        let TokenKind::Open(close) = self.peek().filter(|token| token.is(open))?.kind else {
            return None;
        };
        let inside = Self { position: self.position + 1, end: close, ..*self };
        self.position = close + 1;
        Some(inside)
    }

    /// Reads all that is left as parts with commas, and tells whether there was a comma.
    pub fn commas<T>(mut self, part: fn(&mut Self) -> Parsed<T>) -> Parsed<(Vec<T>, bool)> {
        let (mut parts, mut has_comma) = (Vec::new(), false);
        while !self.is_done() {
            parts.push(part(&mut self)?);
            if !self.eat(",") {
                self.finish("`,` or a closing bracket")?;
                break;
            }
            has_comma = true;
        }
        Ok((parts, has_comma))
    }

    /// Reads one part, and another after each `separator`.
    pub fn separated<T>(
        &mut self,
        separator: &str,
        part: fn(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut parts = vec![part(self)?];
        while self.eat(separator) {
            parts.push(part(self)?);
        }
        Ok(parts)
    }

    /// Reads parts for as long as an atom follows.
    pub fn atoms<T>(&mut self, part: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut parts = Vec::new();
        while self.at_atom() {
            parts.push(part(self)?);
        }
        Ok(parts)
    }

    /// Reads an identifier that is not reserved.
    pub fn name(&mut self, what: &str) -> Parsed<Name> {
        if let Some(token) = self.peek()
            && let (Some(word), None) = (token.word(), token.name())
        {
            return Err(self.expected(what).note(say::reserved_word(word)).into());
        }
        self.word(what)
    }

    /// Reads any identifier.
    pub fn word(&mut self, what: &str) -> Parsed<Name> {
        let text = self.peek().and_then(Token::word).ok_or_else(|| self.expected(what))?;
        self.position += 1;
        Ok(Name { text: text.into(), span: Span::at(self.position - 1) })
    }

    /// Reads the name of a type, which may be `counter.Num`.
    pub fn path(&mut self, what: &str) -> Parsed<Name> {
        let name = self.name(what)?;
        if !self.eat(".") {
            return Ok(name);
        }
        let member = self.word("the name of a counter's type")?;
        Ok(Name { text: format!("{name}.{member}").into(), span: name.span.to(member.span) })
    }

    /// Reads a literal, if one is next. A sign is part of it only where `signed` says so.
    pub fn constant(&mut self, signed: bool) -> Parsed<Option<Constant>> {
        let is_negative = signed && self.at("-");
        let Some(token) = self.ahead(usize::from(is_negative)) else { return Ok(None) };
        let constant = match &token.kind {
            &TokenKind::Literal(Literal::Int(value, ty)) if is_negative => {
                Constant::Other(Literal::Int(value.saturating_neg(), ty))
            }
            _ if is_negative => return Ok(None),
            TokenKind::Literal(literal) => Constant::Other(literal.clone()),
            _ if token.is("true") || token.is("false") => Constant::Bool(token.is("true")),
            _ => return Ok(None),
        };
        let start = self.position;
        self.position += 1 + usize::from(is_negative);
        match &constant {
            Constant::Other(Literal::Text(text)) => {
                self.limit_items(start, text.chars().count())?
            }
            Constant::Other(Literal::Bytes(bytes)) => self.limit_items(start, bytes.len())?,
            _ => {}
        }
        Ok(Some(constant))
    }

    /// Reads an integer without a sign.
    pub fn number(&mut self, what: &str) -> Parsed<u128> {
        match self.peek().map(|token| &token.kind) {
            Some(&TokenKind::Literal(Literal::Int(value @ 0.., _))) => {
                self.position += 1;
                Ok(value.unsigned_abs())
            }
            _ => Err(self.expected(what).into()),
        }
    }

    /// Refuses the list read since `start` if it has too many items.
    pub fn limit_items(&self, start: usize, items: usize) -> Parsed<()> {
        self.limit(start, items, say::literal_too_long(), MAX_LITERAL_ITEMS)
    }

    /// Refuses the tuple read since `start` if it has too many parts.
    pub fn limit_parts(&self, start: usize, parts: usize) -> Parsed<()> {
        self.limit(start, parts, say::tuple_too_long(), MAX_ARITY)
    }

    /// Refuses what was read since `start` if `count` is past `limit`.
    pub fn limit(&self, start: usize, count: usize, headline: Text, limit: usize) -> Parsed<()> {
        if count > limit {
            Err(Error::limit(Span::at(start), headline, limit).into())
        } else {
            Ok(())
        }
    }

    /// The error for the next token, where `what` should have been.
    pub fn expected(&self, what: &str) -> Error {
        let Some(token) = self.peek() else {
            let last = Span::at(self.position - 1);
            let headline = say::expected_after(what, self.sources.quote(last));
            return Error::new(Kind::Syntax, last, headline);
        };
        let span = Span::at(self.position);
        match &token.kind {
            TokenKind::Invalid(reason) => Error::new(Kind::Syntax, span, reason.clone()),
            TokenKind::TooDeep => brackets_too_deep(span),
            _ => habits::of_any_place(self).unwrap_or_else(|| {
                let headline = say::expected_but_found(what, self.sources.quote(span));
                Error::new(Kind::Syntax, span, headline)
            }),
        }
    }

    /// A syntax error at the next token.
    pub fn refuse(&self, headline: Text) -> Error {
        Error::new(Kind::Syntax, Span::at(self.position), headline)
    }
}
