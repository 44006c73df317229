//! Reads text files and tables as editors and spreadsheets save them.
//!
//! The `consfree` command and the examples share this. Any release may change it.
//!
//! A file becomes a [`Text`], and [`read_table`] gives the rows of that to a [`Table`]:
//!
//! | module | finds |
//! |---|---|
//! | `shape` | the delimiter |
//! | `rows` | the cells of each row |
//! | `header` | the header, and the title above it |
//! | `layout` | the column of each cell |

mod columns;
mod delimiter;
mod folder;
mod header;
mod layout;
mod rows;
mod shape;
mod table;
mod terminal;
mod text;
mod writing;

pub use columns::{Column, Kind, Matching, Refusal, Table, is_same_name};
pub use delimiter::Delimiter;
pub use folder::{JSON, TABLES, find_file, find_table, has_extension, is_table};
pub use table::{Dialect, read_table};
pub use terminal::{Status, say};
pub use text::{MAX_FILE_BYTES, Text, name_of, read_bytes};
pub use writing::RowWriter;

use std::fmt;

/// What is wrong with a file, and where.
#[derive(Debug, PartialEq, Eq)]
pub struct Mistake {
    /// The file, as [`name_of`] gives it.
    pub file: String,
    /// The line, from 1.
    pub line: Option<usize>,
    /// The cell of the row, from 1.
    pub column: Option<usize>,
    /// What is wrong.
    pub message: String,
}

impl Mistake {
    /// A mistake on no line in particular.
    pub fn in_file(file: &str, message: impl Into<String>) -> Self {
        Self { file: file.into(), line: None, column: None, message: message.into() }
    }
}

impl fmt::Display for Mistake {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { file, message, .. } = self;
        match (self.line, self.column) {
            (Some(line), Some(column)) => {
                write!(f, "{file}: line {line}, column {column}: {message}")
            }
            (Some(line), None) => write!(f, "{file}: line {line}: {message}"),
            (None, _) => write!(f, "{file}: {message}"),
        }
    }
}

impl std::error::Error for Mistake {}

/// A user's text as a message shows it: short, quoted, and with no control characters.
///
/// ```
/// assert_eq!(consfree_files::quoted("a\nb"), r#""a\nb""#);
/// ```
pub fn quoted(text: &str) -> String {
    const SHOWN: usize = 60;
    match text.char_indices().nth(SHOWN) {
        Some((end, _)) => format!("{:?}...", &text[..end]),
        None => format!("{text:?}"),
    }
}
