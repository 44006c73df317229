//! From text to rows of cells.
//!
//! `csv` finds the rows. It never refuses one, so a quote that is not closed would swallow the rest
//! of the file. Each row is therefore held against its own text, which also tells which cells were
//! quoted, and so keep their spaces.

use crate::{Delimiter, Mistake, Text};
use std::borrow::Cow;

/// The rows of a text. Rows in which every cell is empty are left out.
pub struct Rows<'t> {
    text: &'t Text,
    delimiter: char,
    reader: csv::Reader<&'t [u8]>,
    record: csv::ByteRecord,
}

/// A row that is not empty.
pub struct Row<'t> {
    /// Its cells, without their quotes or the spaces around them.
    pub cells: Vec<Cow<'t, str>>,
    text: &'t Text,
    pub(crate) source: &'t str,
    pub(crate) offset: usize,
}

impl<'t> Rows<'t> {
    /// Starts at the first row.
    ///
    /// ```
    /// use consfree_files::{Delimiter, Rows, Text};
    ///
    /// let text = Text::decode("a.csv", b"\n,\na, \"b\"\"\"\n".to_vec())?;
    /// let row = Rows::new(&text, Delimiter::Comma).next().unwrap()?;
    /// assert_eq!(row.cells, ["a", "b\""]);
    /// # Ok::<(), consfree_files::Mistake>(())
    /// ```
    pub fn new(text: &'t Text, delimiter: Delimiter) -> Self {
        let delimiter = delimiter.character();
        let reader = csv::ReaderBuilder::new()
            .has_headers(false)
            .flexible(true)
            .delimiter(delimiter as u8)
            .from_reader(text.contents.as_bytes());
        Self { text, delimiter, reader, record: csv::ByteRecord::new() }
    }

    /// The next row, and whether anything stands in it.
    fn read(&mut self) -> Result<Option<(Row<'t>, bool)>, Mistake> {
        let (text, start) = (self.text, self.reader.position().byte() as usize);
        let found = self.reader.read_byte_record(&mut self.record);
        if !found.map_err(|error| text.mistake(start, error.to_string()))? {
            return Ok(None);
        }
        let end = self.reader.position().byte() as usize;
        let source = text.contents[start..end].trim_start_matches('\n');
        let (offset, source) = (end - source.len(), source.trim_end_matches('\n'));
        let mut row = Row { cells: Vec::with_capacity(self.record.len()), text, source, offset };
        let mut rest = Some(source);
        while let Some(unread) = rest {
            let (cell, after) = first_cell(unread, self.delimiter)
                .map_err(|message| row.mistake(Some(row.cells.len()), message))?;
            row.cells.push(cell);
            rest = after;
        }
        let filled = source.contains(|c: char| c != self.delimiter && !c.is_whitespace());
        // A spreadsheet that quotes every cell writes its empty rows as `"",""`.
        let blank = row.cells.len() > 1 && row.cells.iter().all(|cell| cell.is_empty());
        Ok(Some((row, filled && !blank)))
    }
}

impl<'t> Iterator for Rows<'t> {
    type Item = Result<Row<'t>, Mistake>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            match self.read().transpose()? {
                Ok((_, false)) => {}
                found => return Some(found.map(|(row, _)| row)),
            }
        }
    }
}

impl Row<'_> {
    /// A mistake in this row, or in one of its cells, counted from 0.
    ///
    /// ```
    /// use consfree_files::{Delimiter, Rows, Text};
    ///
    /// let text = Text::decode("a.csv", b"\na,b".to_vec())?;
    /// let row = Rows::new(&text, Delimiter::Comma).next().unwrap()?;
    /// assert_eq!(row.mistake(Some(1), "no").to_string(), "a.csv: line 2, column 2: no");
    /// # Ok::<(), consfree_files::Mistake>(())
    /// ```
    pub fn mistake(&self, cell: Option<usize>, message: impl Into<String>) -> Mistake {
        Mistake { column: cell.map(|cell| cell + 1), ..self.text.mistake(self.offset, message) }
    }
}

/// The cell at the start of `row`, and what follows its delimiter, if it has one.
fn first_cell(row: &str, delimiter: char) -> Result<(Cow<'_, str>, Option<&str>), &'static str> {
    let padding = |c: char| c != delimiter && c.is_whitespace();
    let Some(inside) = row.trim_start_matches(padding).strip_prefix('"') else {
        let (cell, rest) = row.split_once(delimiter).map_or((row, None), |(a, b)| (a, Some(b)));
        return Ok((cell.trim().into(), rest));
    };
    let mut end = 0;
    loop {
        end += inside[end..].find('"').ok_or("this cell's quote is never closed")?;
        if !inside[end + 1..].starts_with('"') {
            break;
        }
        end += 2;
    }
    let (cell, after) = (&inside[..end], inside[end + 1..].trim_start_matches(padding));
    let rest = after.strip_prefix(delimiter);
    if rest.is_none() && !after.is_empty() {
        return Err("text follows this cell's closing quote; quote all of the cell, and write \
                    each quote inside it twice");
    }
    Ok((if cell.contains('"') { cell.replace("\"\"", "\"").into() } else { cell.into() }, rest))
}
