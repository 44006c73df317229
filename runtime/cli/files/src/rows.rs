//! From text to rows of cells.
//!
//! The `csv` crate would not do: it lets a quote that is never closed swallow the rest of the file,
//! and does not tell which cells were quoted, and so keep their spaces.

use crate::{Delimiter, Mistake, Text};
use std::borrow::Cow;

/// The characters that may start a comment.
pub(crate) const COMMENT_MARKS: [char; 2] = ['#', '%'];

/// The rows of a text. Rows in which every cell is empty are left out.
pub(crate) struct Rows<'t> {
    text: &'t Text,
    delimiter: Delimiter,
    /// A row is a line, and a cell is all that stands between two tabs, as in a `.facts` file.
    is_literal: bool,
    offset: usize,
}

/// A row that is not empty.
pub(crate) struct Row<'t> {
    /// Its cells, without their quotes or the spaces around them.
    pub cells: Vec<Cow<'t, str>>,
    /// Its text, without a comment at its end.
    pub source: &'t str,
    pub offset: usize,
    pub mark: Mark,
    /// Whether an empty row stands right above it.
    pub follows_gap: bool,
    text: &'t Text,
}

/// How much a row looks like a comment.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Mark {
    None,
    /// It starts as `#rust` or `%1` does.
    Attached,
    /// It starts as `# a remark` or `%% a remark` does.
    Apart,
}

impl<'t> Rows<'t> {
    pub fn new(text: &'t Text, delimiter: Delimiter, is_literal: bool) -> Self {
        Self { text, delimiter, is_literal, offset: 0 }
    }

    /// Fills `row` from the start of `unread`, and gives the length of its cells.
    fn split(&self, unread: &'t str, row: &mut Row<'t>) -> Result<usize, &'static str> {
        let is_spaced = self.delimiter == Delimiter::Space;
        let delimiter = self.delimiter.byte();
        let padding = |c: char| {
            c.is_whitespace() && !matches!(c, '\n' | '\r') && (is_spaced || c != delimiter.into())
        };
        let cell_length = |rest: &str| {
            let end = match is_spaced {
                true => rest.find(char::is_whitespace),
                false => rest.bytes().position(|byte| byte == delimiter || is_line_end(byte)),
            };
            end.unwrap_or(rest.len())
        };
        let mut rest = unread;
        loop {
            rest = rest.trim_start_matches(padding);
            if is_spaced && (ends_line(rest) || rest.starts_with('#') && stands_apart(rest)) {
                break;
            }
            if let Some(inside) = rest.strip_prefix('"') {
                let (cell, after) = quoted_cell(inside)?;
                rest = if is_spaced { after } else { after.trim_start_matches(padding) };
                if cell_length(rest) > 0 {
                    return Err("text follows this cell's closing quote; quote all of the cell, \
                                and write each quote inside it twice");
                }
                row.cells.push(cell);
            } else {
                let (cell, after) = rest.split_at(cell_length(rest));
                row.cells.push(cell.trim_end().into());
                rest = after;
            }
            if ends_line(rest) {
                break;
            }
            rest = &rest[usize::from(!is_spaced)..];
        }
        Ok(unread.len() - rest.len())
    }

    /// The row at the offset, even if it is empty.
    fn read(&mut self) -> Result<Row<'t>, Mistake> {
        let (text, offset) = (self.text, self.offset);
        let unread = &text.contents[offset..];
        let mark = match unread
            .trim_start_matches(|c| c == ' ' || c == '\t' && self.delimiter != Delimiter::Tab)
        {
            start if self.is_literal || !start.starts_with(COMMENT_MARKS) => Mark::None,
            start if stands_apart(start) => Mark::Apart,
            _ => Mark::Attached,
        };
        let mut row = Row { cells: Vec::new(), source: "", offset, mark, follows_gap: false, text };
        let length = if self.is_literal {
            let line = first_line(unread);
            row.cells.extend(line.split('\t').map(|cell| without_quotes(cell).into()));
            Ok(line.len())
        } else if mark == Mark::Apart {
            // A quote in a comment need not be closed.
            let line = first_line(unread);
            if self.split(line, &mut row).is_err() || row.cells.is_empty() {
                row.cells = vec![line.into()];
            }
            Ok(line.len())
        } else {
            self.split(unread, &mut row)
        };
        row.source = &unread[..length.unwrap_or(0)];
        let end = row.source.len() + first_line(&unread[row.source.len()..]).len();
        self.offset += end + if unread[end..].starts_with("\r\n") { 2 } else { 1 };
        length.map_err(|message| row.mistake(Some(row.cells.len()), message))?;
        // Where rows end in a line feed, a carriage return inside quotes is part of the cell.
        let ending = unread[end..].chars().next().or(text.contents[..offset].chars().nth_back(1));
        if ending == Some('\r') && row.source.contains('\r') {
            let plain = |cell: &Cow<'_, str>| cell.replace("\r\n", "\n").replace('\r', "\n").into();
            row.cells = row.cells.iter().map(plain).collect();
        }
        Ok(row)
    }

    fn is_blank(&self, row: &Row<'_>) -> bool {
        if self.is_literal {
            return row.source.is_empty();
        }
        // A spreadsheet that quotes every cell writes its empty rows as `"",""`.
        let keeps_quotes = row.cells.len() == 1 || self.delimiter == Delimiter::Tab;
        row.filled() == 0 && !(keeps_quotes && row.source.contains('"'))
    }
}

impl<'t> Iterator for Rows<'t> {
    type Item = Result<Row<'t>, Mistake>;

    /// After a mistake, this goes on at the next line.
    fn next(&mut self) -> Option<Self::Item> {
        let mut follows_gap = false;
        while self.offset < self.text.contents.len() {
            match self.read() {
                Ok(row) if self.is_blank(&row) => follows_gap = true,
                found => return Some(found.map(|row| Row { follows_gap, ..row })),
            }
        }
        None
    }
}

impl Row<'_> {
    /// How many of its cells are not empty.
    pub fn filled(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.is_empty()).count()
    }

    /// A mistake in this row, or in one of its cells, counted from 0.
    pub fn mistake(&self, cell: Option<usize>, message: impl Into<String>) -> Mistake {
        Mistake { column: cell.map(|cell| cell + 1), ..self.text.mistake(self.offset, message) }
    }
}

fn is_line_end(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

fn ends_line(rest: &str) -> bool {
    rest.bytes().next().is_none_or(is_line_end)
}

fn first_line(text: &str) -> &str {
    &text[..text.bytes().position(is_line_end).unwrap_or(text.len())]
}

/// Whether a space or the end of the line follows the comment marks at the start.
pub(crate) fn stands_apart(start: &str) -> bool {
    let rest = start.trim_start_matches(COMMENT_MARKS);
    rest.is_empty() || rest.starts_with(|c: char| c.is_whitespace() && c != '\t')
}

fn without_quotes(cell: &str) -> &str {
    cell.strip_prefix('"').and_then(|inside| inside.strip_suffix('"')).unwrap_or(cell)
}

/// The cell after an opening quote, and what follows its closing quote.
fn quoted_cell(inside: &str) -> Result<(Cow<'_, str>, &str), &'static str> {
    let mut end = 0;
    loop {
        end += inside[end..].find('"').ok_or("this cell's quote is never closed")?;
        if !inside[end + 1..].starts_with('"') {
            break;
        }
        end += 2;
    }
    let (cell, after) = (&inside[..end], &inside[end + 1..]);
    Ok((if cell.contains('"') { cell.replace("\"\"", "\"").into() } else { cell.into() }, after))
}
