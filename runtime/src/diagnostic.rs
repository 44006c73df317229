//! What the compiler says about a program that was given as text.

use std::fmt;
use std::path::PathBuf;

/// A mistake in a program, or a warning. It displays with its place and its kind.
///
/// ```
/// # #[cfg(feature = "parse")] {
/// use consfree::{DiagnosticKind, Error, Program};
///
/// let Err(Error::Parse { diagnostics, .. }) = Program::parse("pub f : bool;\nf = g;") else {
///     panic!("`g` is unknown")
/// };
/// let (mistake, place) = (&diagnostics[0], diagnostics[0].location.as_ref().unwrap());
/// assert_eq!((mistake.kind, place.line, place.column), (DiagnosticKind::Name, 2, 5));
/// # }
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// What sort of mistake it is.
    pub kind: DiagnosticKind,
    /// A headline, perhaps followed by lines that start with `note:` or `help:`.
    pub message: String,
    /// Where it is, unless it has no place, as when the file cannot be read.
    pub location: Option<Location>,
    /// All of that, as the compiler writes it.
    text: String,
}

/// The sorts of mistake.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DiagnosticKind {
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
    /// The program is unlikely to do what was meant. `#![as_written]` lets it through.
    Mistake,
}

/// A place in the text of a program.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Location {
    /// The file, unless the text was given directly.
    pub file: Option<PathBuf>,
    /// The line, from 1.
    pub line: u32,
    /// The column in characters, from 1.
    pub column: u32,
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

#[cfg(feature = "parse")]
impl Diagnostic {
    /// A copy of the compiler's, whose types are no part of this crate's interface.
    pub(crate) fn of(found: consfree_compiler::Diagnostic) -> Self {
        use consfree_compiler::Kind;
        let kind = match found.kind {
            Kind::Syntax => DiagnosticKind::Syntax,
            Kind::Name => DiagnosticKind::Name,
            Kind::Type => DiagnosticKind::Type,
            Kind::Form => DiagnosticKind::Form,
            Kind::Cons => DiagnosticKind::Cons,
            Kind::Restriction => DiagnosticKind::Restriction,
            Kind::Mistake => DiagnosticKind::Mistake,
        };
        let text = found.to_string();
        let location =
            found.location.map(|it| Location { file: it.file, line: it.line, column: it.column });
        Self { kind, message: found.message, location, text }
    }
}
