//! Tables whose rows an example reads itself.

use crate::{Outcome, read_text};
use consfree_files::{Column, Dialect, Kind, Refusal, Table, read_table, say};

/// The rows of a table, each as `read` makes it. A column is its name in messages, and its kind.
pub fn read_rows<T, const N: usize>(
    path: &str,
    columns: [(&str, Kind); N],
    read: impl Fn([&str; N]) -> Result<T, Refusal>,
) -> Outcome<Vec<T>> {
    let columns = columns.map(|(expected, kind)| Column { expected: expected.into(), kind });
    let mut table = Collector { columns, read, rows: Vec::new() };
    let text = read_text(path)?.intact()?;
    if let Some(note) = read_table(&text, Dialect::default(), &mut table)? {
        say(format_args!("note: {note}"));
    }
    Ok(table.rows)
}

/// The rows of a table of `N` texts, which has no header.
pub fn read_texts<const N: usize>(path: &str) -> Outcome<Vec<[String; N]>> {
    read_rows(path, [("a name", Kind::Verbatim); N], |cells| Ok(cells.map(String::from)))
}

struct Collector<T, F, const N: usize> {
    columns: [Column; N],
    read: F,
    rows: Vec<T>,
}

impl<T, F: Fn([&str; N]) -> Result<T, Refusal>, const N: usize> Table for Collector<T, F, N> {
    fn columns(&self) -> &[Column] {
        &self.columns
    }

    fn fits(&mut self, cells: &[&str]) -> bool {
        (self.read)(std::array::from_fn(|at| cells[at])).is_ok()
    }

    fn push(&mut self, cells: &[&str]) -> Result<(), Refusal> {
        self.rows.push((self.read)(std::array::from_fn(|at| cells[at]))?);
        Ok(())
    }
}
