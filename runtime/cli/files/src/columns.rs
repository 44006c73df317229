//! What a table is read into.

use std::borrow::Cow;
use unicode_normalization::UnicodeNormalization;

/// Where the rows of a file go.
pub trait Table {
    /// The columns of a row.
    fn columns(&self) -> &[Column];

    /// How the cells of a row find their columns.
    fn matching(&self) -> Matching {
        Matching::Position
    }

    /// Whether [`push`](Self::push) would take these cells, which are one for each column.
    fn fits(&self, cells: &[Cow<'_, str>]) -> bool;

    /// Takes all of a row, or none of it.
    fn push(&mut self, cells: &[Cow<'_, str>]) -> Result<(), Refusal>;
}

/// How the cells of a row find their columns, unless a header gives them the columns' names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Matching {
    /// A row has one cell for each column.
    Position,
    /// The header names every column, and any other is ignored. A `.facts` file goes by position.
    Name,
    /// A row has any number of cells. Further ones are ignored, and missing ones are empty.
    Leading,
}

/// Why a [`Table`] did not take a row.
#[derive(Debug)]
pub enum Refusal {
    /// The cell at this position does not fit its column, for a reason that may be left empty.
    Cell(usize, String),
    /// Something else is wrong.
    Row(String),
}

/// What a column holds.
#[derive(Clone, Debug)]
pub struct Column {
    /// How messages name it, as in "expected `u32`".
    pub expected: String,
    /// How its cells may be spelled.
    pub kind: Kind,
    /// What a header may call it.
    pub names: Vec<String>,
}

/// How the cells of a column may be spelled.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Kind {
    /// As they stand.
    Text,
    /// `true` or `false`, in any case.
    Bool,
    /// A number. It may start with `+` or U+2212, and end in `.0`.
    Number,
    /// In a syntax of their own, in which these names are values.
    Value(Vec<String>),
}

impl Column {
    /// A column that a header may call by any of `names`.
    ///
    /// ```
    /// use consfree_files::{Column, Kind};
    ///
    /// assert_eq!(Column::new("a length", Kind::Number, &["km"]).names, ["km"]);
    /// ```
    pub fn new(expected: &str, kind: Kind, names: &[&str]) -> Self {
        Self { expected: expected.into(), kind, names: names.iter().map(|&it| it.into()).collect() }
    }

    /// Whether a header's cell names this column.
    pub(crate) fn is_called(&self, cell: &str) -> bool {
        self.names.iter().any(|name| is_same_name(name, cell))
    }

    /// The plain spelling of a cell, where it has another.
    pub(crate) fn respelled(&self, cell: &str) -> Option<String> {
        match self.kind {
            Kind::Text | Kind::Value(_) => None,
            Kind::Bool => ["true", "false"]
                .into_iter()
                .find(|&word| word != cell && word.eq_ignore_ascii_case(cell.trim()))
                .map(String::from),
            Kind::Number if cell.bytes().all(|byte| byte.is_ascii_digit()) => None,
            Kind::Number => {
                let cell = cell.trim().replace('\u{2212}', "-");
                let number = cell.strip_prefix('+').filter(|rest| !rest.starts_with(['+', '-']));
                let number = number.unwrap_or(&cell);
                // Not `.000`, which may stand for thousands.
                let whole = number.strip_suffix(".0").or(number.strip_suffix(".00"));
                Some(whole.filter(|whole| !whole.contains('.')).unwrap_or(number).into())
            }
        }
    }
}

/// Whether two names are one, in any letter case, and with spaces or nothing for underscores.
///
/// ```
/// assert!(consfree_files::is_same_name("Owner ID", "owner_id"));
/// ```
pub fn is_same_name(one: &str, other: &str) -> bool {
    fn letters(name: &str) -> impl Iterator<Item = char> {
        let is_letter = |c: &char| !c.is_whitespace() && !matches!(c, '_' | '-' | '#');
        name.chars().filter(is_letter).flat_map(char::to_lowercase)
    }
    match one.is_ascii() && other.is_ascii() {
        true => letters(one).eq(letters(other)),
        false => letters(one).nfc().eq(letters(other).nfc()),
    }
}
