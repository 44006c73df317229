//! Tables whose rows an example reads itself.

use crate::{Arguments, Outcome, read_text};
use consfree_files::{Column, Dialect, Kind, Matching, Refusal, Table, read_table, say};
use std::borrow::Cow;

/// The option that says that a table has a header.
pub const HEADER: (&str, &str) = ("--header", "The table has a header, whatever that looks like.");

/// The option that says what parts the cells of a table.
pub const DELIMITER: (&str, &str) = ("--delimiter WHICH", "tab, comma, semicolon or space.");

/// What a header may call the start of an edge.
pub const FROM: &[&str] = &["from", "source", "src", "origin", "start"];

/// What a header may call the end of an edge.
pub const TO: &[&str] = &["to", "target", "dst", "dest", "destination", "end"];

/// How to read the rows of a table.
pub struct Rows<F, const N: usize> {
    /// What its cells hold.
    pub columns: [Column; N],
    /// How they find their columns.
    pub matching: Matching,
    /// Makes the value of one row.
    pub read: F,
}

impl<T, F: Fn([&str; N]) -> Result<T, Refusal>, const N: usize> Rows<F, N> {
    /// The rows of a file, under the options [`HEADER`] and [`DELIMITER`].
    pub fn of(self, path: &str, given: &Arguments<'_>) -> Outcome<Vec<T>> {
        let delimiter = given.values("--delimiter").last().map(|it| it.parse()).transpose()?;
        let dialect = Dialect { header: given.has("--header"), delimiter };
        let mut table = Collector { rows: self, values: Vec::new() };
        for note in read_table(&read_text(path)?.intact()?, dialect, &mut table)? {
            say(format_args!("note: {note}"));
        }
        Ok(table.values)
    }
}

/// The rows of a table of `N` texts, which has no header.
pub fn read_texts<const N: usize>(path: &str) -> Outcome<Vec<[String; N]>> {
    let columns = std::array::from_fn(|_| Column::new("a name", Kind::Text, &[]));
    let read = |cells: [&str; N]| Ok(cells.map(String::from));
    Rows { columns, matching: Matching::Position, read }.of(path, &Arguments::default())
}

struct Collector<T, F, const N: usize> {
    rows: Rows<F, N>,
    values: Vec<T>,
}

impl<T, F: Fn([&str; N]) -> Result<T, Refusal>, const N: usize> Table for Collector<T, F, N> {
    fn columns(&self) -> &[Column] {
        &self.rows.columns
    }

    fn matching(&self) -> Matching {
        self.rows.matching
    }

    fn fits(&self, cells: &[Cow<'_, str>]) -> bool {
        (self.rows.read)(std::array::from_fn(|at| &*cells[at])).is_ok()
    }

    fn push(&mut self, cells: &[Cow<'_, str>]) -> Result<(), Refusal> {
        self.values.push((self.rows.read)(std::array::from_fn(|at| &*cells[at]))?);
        Ok(())
    }
}
