//! Errors in a program, as its author sees them.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{quote, quote_spanned};
use std::fmt;
use std::path::PathBuf;

/// One mistake in a program, or one warning.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    /// What sort of mistake it is.
    pub kind: Kind,
    /// A headline, perhaps followed by lines that start with `note:` or `help:`.
    pub message: String,
    /// Where it is, if it is in a text or a file and not among the macro's own tokens.
    pub location: Option<Location>,
}

/// The sorts of mistake.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    /// The text is not a program.
    Syntax,
    /// A name is unknown, declared twice or not allowed.
    Name,
    /// The types do not fit.
    Type,
    /// Arities differ, a pattern is not linear, or a constructor lacks fields.
    Form,
    /// The program builds data.
    Cons,
    /// The program breaks one of its attributes, or a limit of the compiler.
    Restriction,
    /// The program is allowed by the paper, but is unlikely to do what was meant.
    Mistake,
}

/// A place in a text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Location {
    /// The file, as the user named it, unless the text was given directly.
    pub file: Option<PathBuf>,
    /// The line, from 1.
    pub line: u32,
    /// The column in characters, from 1.
    pub column: u32,
}

/// A diagnostic with the macro tokens that rustc should underline.
#[derive(Clone, Debug)]
pub struct Report {
    /// The mistake.
    pub diagnostic: Diagnostic,
    pub(crate) first: Span,
    pub(crate) last: Span,
}

impl Report {
    /// An item that makes rustc show the diagnostic.
    pub fn to_compile_error(&self) -> TokenStream {
        let mut message = Literal::string(&self.diagnostic.to_string());
        message.set_span(self.last);
        // rustc underlines from the first token of the call to its last. The path is left bare,
        // since `::core` is not found from a span of the 2015 edition.
        let mut call = quote_spanned!(self.first=> compile_error!);
        call.extend(quote_spanned!(self.last=> { #message }));
        call
    }

    /// An item that makes rustc show the diagnostic as a warning. On stable Rust, a macro can warn
    /// only by using something deprecated.
    pub fn to_warning(&self) -> TokenStream {
        let (note, name) = (self.diagnostic.to_string(), Ident::new("WARNING", self.first));
        quote!(const _: () = { #[deprecated(note = #note)] const #name: () = (); #name };)
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(location) = &self.location {
            write!(f, "{location}: ")?;
        }
        write!(f, "[{}] {}", self.kind, self.message)
    }
}

impl std::error::Error for Diagnostic {}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(["syntax", "name", "type", "form", "cons", "restriction", "mistake"][*self as usize])
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(file) = &self.file {
            write!(f, "{}:", file.display())?;
        }
        write!(f, "{}:{}", self.line, self.column)
    }
}
