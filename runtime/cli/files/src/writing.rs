//! Writes rows so that [`read_table`](crate::read_table) reads them back.

use crate::Delimiter;
use crate::rows::{COMMENT_MARKS, stands_apart};
use crate::table::{MATRIX_MARKET, TOTALS};

/// Writes the rows of one table, with a cell quoted only where it must be.
pub struct RowWriter {
    delimiter: char,
    header: Vec<String>,
    is_first: bool,
}

impl RowWriter {
    /// A writer for a table that has no rows yet.
    ///
    /// ```
    /// use consfree_files::{Delimiter, RowWriter};
    ///
    /// let (mut writer, mut text) = (RowWriter::new(Delimiter::Tab), String::new());
    /// writer.header(&["name".into(), "note".into()], &mut text);
    /// writer.row(&["5\" nail".into(), " a".into()], &mut text);
    /// assert_eq!(text, "name\tnote\n5\" nail\t\" a\"\n");
    /// ```
    pub fn new(delimiter: Delimiter) -> Self {
        Self { delimiter: delimiter.byte().into(), header: Vec::new(), is_first: true }
    }

    /// Appends the header.
    pub fn header(&mut self, names: &[String], out: &mut String) {
        self.row(names, out);
        self.header = names.to_vec();
    }

    /// Appends a row, with its line end.
    pub fn row(&mut self, cells: &[String], out: &mut String) {
        for (position, cell) in cells.iter().enumerate() {
            if position > 0 {
                out.push(self.delimiter);
            }
            if self.needs_quotes(cell) || position == 0 && self.would_be_no_row(cells) {
                out.extend(["\"", &cell.replace('"', "\"\""), "\""]);
            } else {
                out.push_str(cell);
            }
        }
        out.push('\n');
        self.is_first = false;
    }

    fn needs_quotes(&self, cell: &str) -> bool {
        let delimiter = self.delimiter as u8;
        // Other readers of CSV allow no quote in a bare cell, and may take these for the delimiter.
        let is_special = |byte| {
            byte == delimiter
                || matches!(byte, b'\n' | b'\r')
                || delimiter != b'\t' && matches!(byte, b'"' | b';' | b'\t')
        };
        cell.bytes().fold(false, |found, byte| found | is_special(byte))
            || cell.starts_with(|c: char| c == '"' || c.is_whitespace())
            || cell.ends_with(char::is_whitespace)
    }

    /// Whether the bare cells would be read as empty, as a comment, or as something about the table.
    fn would_be_no_row(&self, cells: &[String]) -> bool {
        let first = &*cells[0];
        let is_bare_mark = first.trim_start_matches(COMMENT_MARKS).is_empty() && cells.len() > 1;
        let starts = ["\u{feff}", "sep=", MATRIX_MARKET];
        cells.iter().all(String::is_empty)
            || first.starts_with(COMMENT_MARKS) && stands_apart(first) && !is_bare_mark
            || self.is_first && starts.iter().any(|start| first.starts_with(start))
            || !self.header.is_empty()
                && (cells == self.header || TOTALS.contains(&first.trim_end_matches(':')))
    }
}
