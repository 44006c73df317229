//! One flat table of tokens, filled from the macro's input, from texts and from
//! generated clauses. Brackets know their partners, so nothing here recurses.

pub mod comments;
mod copies;
pub mod file;
mod literal;
mod quote_back;
mod rust;
mod stream;
mod text;

pub use copies::CopyOrigin;
pub use literal::Literal;
pub use text::{Provenance, brackets_too_deep};

use crate::diagnostic::Location;
use crate::say::Text;
use std::ops::{Index, Range};
use std::path::Path;
use std::rc::Rc;

/// Every token of one compilation.
#[derive(Default)]
pub struct Sources {
    tokens: Vec<Token>,
}

/// The tokens from `first` to `last`, both included.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Span {
    pub first: usize,
    pub last: usize,
}

/// Tokens with balanced brackets.
pub type Tokens = Range<usize>;

pub struct Token {
    pub kind: TokenKind,
    /// The token as it is written.
    pub text: Rc<str>,
    place: Place,
}

#[derive(Clone)]
pub enum TokenKind {
    /// An identifier, a reserved word or `_`.
    Word,
    Punctuation,
    Literal(Literal),
    /// An opening bracket, with the position of its partner.
    Open(usize),
    Close,
    /// Something that is no token of the language, with the reason.
    Invalid(Text),
    /// A bracket and its contents, which are nested too deeply to be read.
    TooDeep,
}

enum Place {
    /// Among the macro's tokens. An opening bracket keeps its group, to be passed on unchanged.
    Macro(proc_macro2::Span, Option<proc_macro2::Group>),
    Text {
        origin: Rc<TextOrigin>,
        line: u32,
        column: u32,
    },
    /// In the expansion of the declaration whose name is the token at this position.
    Generated(usize),
    /// In the text of a function of the prelude.
    Prelude,
    /// In a copy of a generic function, for the token at `original`.
    Copied {
        original: usize,
        origin: Rc<CopyOrigin>,
    },
}

struct TextOrigin {
    file: Option<Rc<Path>>,
    is_included: bool,
    /// Where rustc should point for a mistake in the text.
    span: proc_macro2::Span,
}

/// The operators of more than one character, longest first.
const OPERATORS: [&str; 12] =
    ["..=", "::", "->", "<-", "=>", "==", "!=", "<=", ">=", "&&", "||", ".."];

/// The forms that are written as a name, a `!` and brackets.
pub const MACRO_FORMS: [&str; 9] =
    ["any", "all", "has", "min", "max", "count", "sum", "cost", "emit"];

impl Span {
    pub fn at(position: usize) -> Self {
        Self { first: position, last: position }
    }

    pub fn to(self, end: Self) -> Self {
        Self { first: self.first, last: end.last }
    }

    pub fn contains(self, inner: Self) -> bool {
        self.first <= inner.first && inner.last <= self.last
    }
}

impl Sources {
    /// Whether a counter or a machine made the tokens.
    pub fn is_generated(&self, span: Span) -> bool {
        matches!(self[span.first].place, Place::Generated(_))
    }

    /// Whether the tokens are the prelude's own.
    pub fn is_prelude(&self, span: Span) -> bool {
        matches!(self[span.first].place, Place::Prelude)
    }

    /// Whether the tokens are the macro's own, and not from a text.
    pub fn is_from_macro(&self, span: Span) -> bool {
        matches!(self[span.first].place, Place::Macro(..))
    }

    /// Whether the compilation began with a macro's tokens, so that Rust's items can be named.
    pub fn is_macro_input(&self) -> bool {
        self.is_from_macro(Span::at(0))
    }

    /// The token at `position`, if there is one.
    pub fn get(&self, position: usize) -> Option<&Token> {
        self.tokens.get(position)
    }

    /// The span itself, the name of the declaration that generated it, or the use that copied it.
    pub fn written(&self, span: Span) -> Span {
        match self[span.first].place {
            Place::Generated(name) => Span::at(name),
            Place::Copied { ref origin, .. } => origin.used_at,
            _ => span,
        }
    }

    /// Where the span starts, if that is in a text.
    pub fn location(&self, span: Span) -> Option<Location> {
        let Place::Text { ref origin, line, column } = self[span.first].place else { return None };
        Some(Location { file: origin.file.as_deref().map(Path::to_path_buf), line, column })
    }

    /// The span that stands for a token in Rust.
    pub fn rust_span(&self, position: usize) -> proc_macro2::Span {
        match &self[position].place {
            Place::Macro(span, _) => *span,
            Place::Text { origin, .. } => origin.span,
            &Place::Generated(name) => self.rust_span(name),
            Place::Copied { origin, .. } => self.rust_span(origin.used_at.first),
            Place::Prelude => proc_macro2::Span::call_site(),
        }
    }

    /// A span at the token that counts as the macro's own, so that rustc holds no lint against it.
    pub fn unlinted_span(&self, position: usize) -> proc_macro2::Span {
        self.rust_span(position).resolved_at(proc_macro2::Span::call_site())
    }

    /// The group that the bracket at `position` opens, if it is among the macro's tokens.
    pub fn rust_group(&self, position: usize) -> Option<&proc_macro2::Group> {
        match &self[position].place {
            Place::Macro(_, group) => group.as_ref(),
            _ => None,
        }
    }

    /// The line and column of a token. Only rustc knows those of a macro's tokens.
    pub fn line_and_column(&self, position: usize) -> Option<(usize, usize)> {
        match self[position].place {
            Place::Macro(span, _) => proc_macro::is_available().then(|| {
                let span = span.unwrap();
                (span.line(), span.column())
            }),
            Place::Text { line, column, .. } => Some((line as usize, column as usize)),
            Place::Generated(name) => self.line_and_column(name),
            Place::Copied { ref origin, .. } => self.line_and_column(origin.used_at.first),
            Place::Prelude => None,
        }
    }

    /// The included file in which the span is written, if it is in one.
    pub fn included_file(&self, span: Span) -> Option<&Path> {
        match &self[self.written(span).first].place {
            Place::Text { origin, .. } if origin.is_included => origin.file.as_deref(),
            _ => None,
        }
    }

    /// "line 7", or "line 7 of rules.cf" in an included file, for a message.
    pub fn line(&self, span: Span) -> String {
        let (span, file) = (self.written(span), self.included_file(span));
        match (self.line_and_column(span.first), file) {
            (Some((line, _)), Some(file)) => format!("line {line} of {}", file.display()),
            (Some((line, _)), None) => format!("line {line}"),
            (None, _) => "an unknown line".into(),
        }
    }

    /// "on line 7" or "in the prelude", for a message.
    pub fn whereabouts(&self, span: Span) -> String {
        match self.is_prelude(span) {
            true => "in the prelude".into(),
            false => format!("on {}", self.line(span)),
        }
    }

    /// The position after the token at `position`, or after its group if it opens one.
    pub fn after(&self, position: usize) -> usize {
        match self[position].kind {
            TokenKind::Open(close) => close + 1,
            _ => position + 1,
        }
    }

    /// The positions in `tokens` that are inside no bracket.
    pub fn top_level(&self, tokens: Tokens) -> impl Iterator<Item = usize> {
        let within = move |position: usize| (position < tokens.end).then_some(position);
        std::iter::successors(within(tokens.start), move |&position| within(self.after(position)))
    }

    fn push(&mut self, kind: TokenKind, text: &str, place: Place) -> usize {
        self.tokens.push(Token { kind, text: text.into(), place });
        self.tokens.len() - 1
    }

    fn push_close(&mut self, open: usize, text: &str, place: Place) {
        let close = self.push(TokenKind::Close, text, place);
        self.tokens[open].kind = TokenKind::Open(close);
    }
}

impl Index<usize> for Sources {
    type Output = Token;
    fn index(&self, position: usize) -> &Token {
        &self.tokens[position]
    }
}

impl Token {
    /// Whether this is the word, operator or bracket `text`. A raw identifier is no word of ours.
    pub fn is(&self, text: &str) -> bool {
        &*self.text == text && !matches!(self.kind, TokenKind::Invalid(_) | TokenKind::TooDeep)
    }

    /// The identifier without `r#`, reserved or not.
    pub fn word(&self) -> Option<&str> {
        let word = self.text.strip_prefix("r#").unwrap_or(&self.text);
        (matches!(self.kind, TokenKind::Word) && word != "_").then_some(word)
    }

    /// The identifier without `r#`, unless it is reserved.
    pub fn name(&self) -> Option<&str> {
        const RESERVED: [&str; 11] =
            ["if", "then", "else", "let", "in", "match", "choose", "fail", "true", "false", "pub"];
        self.word().filter(|_| !RESERVED.contains(&&*self.text))
    }

    /// Whether an atom of an expression or a pattern can start here.
    pub fn starts_atom(&self) -> bool {
        self.is_atom() || self.is("(") || self.is("[")
    }

    /// Whether an expression or a pattern can end here.
    pub fn ends_operand(&self) -> bool {
        self.is_atom() || matches!(self.kind, TokenKind::Close)
    }

    pub fn is_literal(&self) -> bool {
        matches!(self.kind, TokenKind::Literal(_))
    }

    fn is_atom(&self) -> bool {
        self.name().is_some()
            || self.is_literal()
            || ["true", "false", "fail", "_"].iter().any(|word| self.is(word))
    }
}

/// The length of the operator at the start of `symbols`, which are ASCII.
fn operator_length(symbols: &str) -> usize {
    OPERATORS.iter().find(|operator| symbols.starts_with(**operator)).map_or(1, |found| found.len())
}
