//! Gives the rows of a text to a [`Table`], without the comments, the title and the header.

use crate::folder::has_extension;
use crate::header::{HEAD_ROWS, Head};
use crate::layout::Layout;
use crate::rows::{Mark, Row, Rows};
use crate::shape::find_delimiter;
use crate::{Delimiter, Kind, Matching, Mistake, Status, Table, Text, quoted};

/// What a spreadsheet calls its row of totals.
pub(crate) const TOTALS: [&str; 6] =
    ["Total", "TOTAL", "Totals", "Grand Total", "Grand total", "Sum"];

/// How a file of a sparse matrix starts.
pub(crate) const MATRIX_MARKET: &str = "%%MatrixMarket";

/// What the user has said about a file. The rest is found from its name and its shape.
#[derive(Clone, Copy, Debug, Default)]
pub struct Dialect {
    /// The table has a header, even if that fits the columns.
    pub header: bool,
    /// What parts the cells.
    pub delimiter: Option<Delimiter>,
}

/// Gives each row of `text` to `table`, and shows progress on a terminal. This gives a note for each
/// row that it skipped by its own judgement.
///
/// ```
/// use consfree_files::{Column, Dialect, Kind, Refusal, Table, Text, read_table};
/// use std::borrow::Cow;
///
/// struct Numbers([Column; 1], Vec<u8>);
///
/// impl Table for Numbers {
///     fn columns(&self) -> &[Column] {
///         &self.0
///     }
///     fn fits(&self, cells: &[Cow<'_, str>]) -> bool {
///         cells[0].parse::<u8>().is_ok()
///     }
///     fn push(&mut self, cells: &[Cow<'_, str>]) -> Result<(), Refusal> {
///         Ok(self.1.push(cells[0].parse().map_err(|_| Refusal::Cell(0, String::new()))?))
///     }
/// }
///
/// let mut table = Numbers([Column::new("`u8`", Kind::Number, &[])], vec![]);
/// let text = Text::decode("ages.csv", b"age\n7\n+8.0\n".to_vec())?;
/// let notes = read_table(&text, Dialect::default(), &mut table)?;
/// assert!(notes[0].message.contains("header"));
/// assert_eq!(table.1, [7, 8]);
/// # Ok::<(), consfree_files::Mistake>(())
/// ```
pub fn read_table(
    text: &Text,
    dialect: Dialect,
    table: &mut dyn Table,
) -> Result<Vec<Mistake>, Mistake> {
    if text.contents.starts_with(MATRIX_MARKET) {
        let message = "this is a Matrix Market file, whose line of sizes would be read as a row; \
                       remove that line and those above it";
        return Err(Mistake::in_file(&text.file, message));
    }
    let announced = announced(text);
    let delimiter = match dialect.delimiter.or(announced) {
        Some(delimiter) => delimiter,
        None => find_delimiter(text, table)?,
    };
    let is_facts = has_extension(text.file.as_ref(), "facts");
    let rows = Rows::new(text, delimiter, is_facts && delimiter == Delimiter::Tab);
    let mut rows = rows.skip(announced.is_some().into()).peekable();
    let mut reader = Reader { table, delimiter, layout: Layout::InOrder, notes: Vec::new() };
    let mut comment = None;
    while let Some(row) = rows.next_if(|row| row.as_ref().is_ok_and(|it| reader.is_preamble(it))) {
        comment = Some(row?).inspect(|row| reader.note_comment(row));
    }
    let mut head = Vec::new();
    while head.len() < HEAD_ROWS
        && let Some(row) = rows.next_if(Result::is_ok)
    {
        head.extend(Some(row?).filter(|row| row.mark != Mark::Apart || !reader.is_comment(row)));
    }
    let header = match head.is_empty() || is_facts && !dialect.header {
        true => None,
        false => reader.header(&head, dialect.header, comment.as_ref())?,
    };
    let header_text = header.map(|at| head[at].source);
    let body = head.into_iter().skip(header.map_or(0, |at| at + 1)).map(Ok).chain(rows);
    let mut status = Status::default();
    let mut body = body.enumerate().peekable();
    while let Some((index, row)) = body.next() {
        let row = row?;
        if index % 1024 == 0 {
            let percent = row.offset as u64 * 100 / text.contents.len() as u64;
            status.show(format_args!("loading {}: {percent}%, {index} rows", text.file));
        }
        if Some(row.source) == header_text && row.cells.len() > 1 {
            return Err(row.mistake(None, "this row repeats the header; remove it"));
        } else if header.is_some() && body.peek().is_none() && is_total(&row, reader.table) {
            let message = "this looks like a row of totals; remove it, or put its name in quotes";
            return Err(row.mistake(None, message));
        } else if !reader.is_comment(&row) {
            let may_be_header = index == 0 && header.is_none() && !is_facts;
            let may_be_header = may_be_header && reader.layout.has_width(&row, reader.table);
            reader.layout.push(row, reader.table).map_err(|mut misfit| {
                if may_be_header {
                    misfit.message += "\nnote: if the table has a header, give `--header`";
                }
                misfit
            })?;
        }
    }
    Ok(reader.notes)
}

/// The delimiter that a first line such as `sep=;` names, as Excel has it.
fn announced(text: &Text) -> Option<Delimiter> {
    text.contents.strip_prefix("sep=")?.split(['\n', '\r']).next()?.parse().ok()
}

/// Whether the last row is one that a spreadsheet adds under its numbers.
fn is_total(row: &Row<'_>, table: &dyn Table) -> bool {
    let label = row.cells[0].trim_end_matches(':');
    TOTALS.contains(&label)
        && !row.source.trim_start().starts_with('"')
        && table.columns().iter().any(|column| column.kind == Kind::Number)
}

struct Reader<'a> {
    table: &'a mut dyn Table,
    delimiter: Delimiter,
    layout: Layout,
    notes: Vec<Mistake>,
}

impl Reader<'_> {
    /// Whether a row above all others is a comment.
    fn is_preamble(&self, row: &Row<'_>) -> bool {
        let is_words = row.filled() == 1 || self.delimiter == Delimiter::Space;
        row.mark == Mark::Apart
            || row.mark == Mark::Attached && is_words && !self.layout.has_width(row, self.table)
    }

    /// Whether a row under the first is a comment.
    fn is_comment(&self, row: &Row<'_>) -> bool {
        match row.mark {
            Mark::None => false,
            Mark::Apart if self.delimiter == Delimiter::Space => true,
            Mark::Apart if self.layout.has_width(row, self.table) => {
                !self.layout.fits(row, self.table)
            }
            Mark::Apart | Mark::Attached => self.is_preamble(row),
        }
    }

    /// Notes the first comment that could have been a row.
    fn note_comment(&mut self, row: &Row<'_>) {
        if self.notes.is_empty() && !self.is_comment(row) {
            self.note(row, "a comment");
        }
    }

    fn note(&mut self, row: &Row<'_>, role: &str) {
        self.notes.push(row.mistake(None, format!("skipped {} as {role}", quoted(row.source))));
    }

    /// Finds the header among the first rows, and lays the columns out by it.
    fn header(
        &mut self,
        rows: &[Row<'_>],
        is_declared: bool,
        comment: Option<&Row<'_>>,
    ) -> Result<Option<usize>, Mistake> {
        let head = Head { rows, table: self.table, delimiter: self.delimiter };
        let is_named = self.table.matching() == Matching::Name;
        let found = match (is_named, is_declared) {
            (true, _) => head.named_header(is_declared)?,
            (false, true) => Some(head.declared_header(comment)?),
            (false, false) => head.plain_header(),
        };
        let Some(at) = found else { return Ok(None) };
        rows[..at].iter().for_each(|title| self.note(title, "a title"));
        if !is_declared && !is_named {
            self.note(&rows[at], "a header");
        }
        self.layout = Layout::under(&rows[at], self.table.columns())?;
        Ok(Some(at))
    }
}
