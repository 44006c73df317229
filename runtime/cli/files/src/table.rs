//! Holds rows to the types of their columns, and finds the delimiter and the header by them.

use crate::{Delimiter, Mistake, Row, Rows, Status, Text, quoted};
use std::borrow::Cow;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use unicode_normalization::UnicodeNormalization;

/// Where the rows of a file go.
pub trait Table {
    /// The columns that every row must have.
    fn columns(&self) -> &[Column];

    /// Whether [`push`](Self::push) would take these cells, which are one for each column.
    fn fits(&mut self, cells: &[&str]) -> bool;

    /// Takes all of a row, or none of it.
    fn push(&mut self, cells: &[&str]) -> Result<(), Refusal>;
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
}

/// How the cells of a column may be spelled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// As they stand.
    Verbatim,
    /// `true` or `false`, in any case.
    Bool,
    /// A number. It may start with `+` or U+2212, and end in `.0`.
    Number,
}

/// What the user has said about a file. The rest is found from its contents.
#[derive(Clone, Copy, Debug, Default)]
pub struct Dialect {
    /// The first row is a header, even if it fits the columns.
    pub header: bool,
    /// What parts the cells.
    pub delimiter: Option<Delimiter>,
}

const EXTENSIONS: [&str; 3] = ["facts", "tsv", "csv"];

/// The delimiter is judged by this many rows, so that a header or a bad row does not decide it.
const SAMPLED_ROWS: usize = 200;

/// The one file in `folder` that is called `name`, with the extension `.facts`, `.tsv` or `.csv`.
///
/// ```
/// let mistake = consfree_files::find_table("src".as_ref(), "edges").unwrap_err();
/// assert_eq!(mistake.to_string(), "src: there is no edges.facts, edges.tsv or edges.csv");
/// ```
pub fn find_table(folder: &Path, name: &str) -> Result<PathBuf, Mistake> {
    let mistake = |message| Mistake::in_file(&folder.display().to_string(), message);
    let unreadable = |error| mistake(format!("cannot read this folder: {error}"));
    // Some file systems take the accents of a name apart.
    let is_name = |stem: &str| stem.nfc().eq(name.nfc());
    let mut found = Vec::new();
    for entry in folder.read_dir().map_err(unreadable)? {
        let path = entry.map_err(unreadable)?.path();
        if is_table(&path) && path.file_stem().and_then(OsStr::to_str).is_some_and(is_name) {
            found.push(path);
        }
    }
    found.sort();
    match &found[..] {
        [] => Err(mistake(format!("there is no {name}.facts, {name}.tsv or {name}.csv"))),
        [only] => Ok(only.clone()),
        [first, second, ..] => {
            let (first, second) = (first.display(), second.display());
            Err(mistake(format!("both {first} and {second} could be `{name}`; keep one")))
        }
    }
}

/// Whether a file's name says that it is a table.
///
/// ```
/// assert!(consfree_files::is_table("ROADS.CSV".as_ref()));
/// ```
pub fn is_table(path: &Path) -> bool {
    EXTENSIONS.iter().any(|extension| has_extension(path, extension))
}

fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|found| found.eq_ignore_ascii_case(extension))
}

/// Gives each row of `text` to `table`, and shows progress on a terminal. If the first row was
/// taken for a header because it does not fit, this gives a note for the user.
///
/// ```
/// use consfree_files::{Column, Dialect, Kind, Refusal, Table, Text, read_table};
///
/// struct Numbers([Column; 1], Vec<u8>);
///
/// impl Table for Numbers {
///     fn columns(&self) -> &[Column] {
///         &self.0
///     }
///     fn fits(&mut self, cells: &[&str]) -> bool {
///         cells[0].parse::<u8>().is_ok()
///     }
///     fn push(&mut self, cells: &[&str]) -> Result<(), Refusal> {
///         Ok(self.1.push(cells[0].parse().map_err(|_| Refusal::Cell(0, String::new()))?))
///     }
/// }
///
/// let mut table = Numbers([Column { expected: "`u8`".into(), kind: Kind::Number }], vec![]);
/// let text = Text::decode("ages.csv", b"age\n7\n+8.0\n".to_vec())?;
/// let note = read_table(&text, Dialect::default(), &mut table)?;
/// assert!(note.unwrap().message.contains("header"));
/// assert_eq!(table.1, [7, 8]);
/// # Ok::<(), consfree_files::Mistake>(())
/// ```
pub fn read_table(
    text: &Text,
    dialect: Dialect,
    table: &mut dyn Table,
) -> Result<Option<Mistake>, Mistake> {
    let announced = announced(text);
    let delimiter = match dialect.delimiter.or(announced) {
        Some(delimiter) => delimiter,
        None => find_delimiter(text, table)?,
    };
    let skipped = usize::from(announced.is_some()) + usize::from(dialect.header);
    let mut rows = Rows::new(text, delimiter).enumerate().peekable();
    let (mut note, mut status) = (None, Status::default());
    while let Some((index, row)) = rows.next() {
        let mut row = row?;
        if index < skipped {
            continue;
        }
        if let Err(mut misfit) = push(&mut row, table) {
            let rows_follow = index == skipped && rows.peek().is_some();
            let looks_like_names = is_header(&row, &misfit, table.columns(), rows_follow);
            if looks_like_names && index == skipped && !dialect.header {
                let header = quoted(row.source);
                note = Some(row.mistake(None, format!("skipped {header} as a header")));
                continue;
            } else if looks_like_names && index == skipped + 1 && note.is_some() {
                misfit.message += " (only the first row may be a header)";
            }
            return Err(misfit);
        }
        if index % 1024 == 0 {
            let percent = row.offset as u64 * 100 / text.contents.len() as u64;
            status.show(format_args!("loading {}: {percent}%, {index} rows", text.file));
        }
    }
    Ok(note)
}

/// The delimiter that a first line such as `sep=;` names, as Excel has it.
fn announced(text: &Text) -> Option<Delimiter> {
    text.contents.strip_prefix("sep=")?.lines().next()?.parse().ok()
}

/// The delimiter under which the most rows fit. Where that does not tell, the extension does.
fn find_delimiter(text: &Text, table: &mut dyn Table) -> Result<Delimiter, Mistake> {
    let is_csv = has_extension(text.file.as_ref(), "csv");
    let usual = if is_csv { Delimiter::Comma } else { Delimiter::Tab };
    let width = table.columns().len();
    if width <= 1 && table.columns().iter().all(|column| column.kind == Kind::Verbatim) {
        return Ok(usual);
    }
    let mut score = |delimiter| {
        let (mut fitting, mut as_wide, mut parted) = (0, 0, 0);
        for mut row in Rows::new(text, delimiter).take(SAMPLED_ROWS).flatten() {
            parted += usize::from(row.cells.len() > 1);
            if shape(&mut row, table.columns()).is_ok() {
                as_wide += 1;
                fitting += usize::from(table.fits(&cells(&row)));
            }
        }
        (fitting, as_wide, parted)
    };
    let [tab, comma, semicolon] = Delimiter::ALL.map(&mut score);
    let best = tab.max(comma).max(semicolon);
    if best == (0, 0, 0) || best.2 == 0 {
        Ok(usual)
    } else if tab == best {
        Ok(Delimiter::Tab)
    } else if comma == semicolon && best.0 > 0 {
        let message = "both commas and semicolons part the rows into the right columns; say which \
                       is meant, with a first line `sep=,` or `sep=;`";
        Err(Mistake::in_file(&text.file, message))
    } else {
        Ok(if comma == best { Delimiter::Comma } else { Delimiter::Semicolon })
    }
}

/// Whether a first row that does not fit names the columns. It is data if it is all numbers, or if
/// the cell that does not fit is one. A lone row must be as wide as the table, and hold no number.
fn is_header(row: &Row<'_>, misfit: &Mistake, columns: &[Column], rows_follow: bool) -> bool {
    let is_number = |cell: &Cow<'_, str>| {
        cell.contains(char::is_numeric)
            && !cell.contains(|c: char| c.is_alphabetic() && !"eE".contains(c))
            && !cell.starts_with(char::is_alphabetic)
    };
    let as_wide = row.cells.len() == columns.len();
    let culprit = misfit.column.filter(|_| as_wide).map(|column| &row.cells[column - 1]);
    match rows_follow {
        true => !row.cells.iter().all(is_number) && !culprit.is_some_and(is_number),
        false => as_wide && !row.cells.iter().any(is_number),
    }
}

fn cells<'r>(row: &'r Row<'_>) -> Vec<&'r str> {
    row.cells.iter().map(|cell| &**cell).collect()
}

fn push(row: &mut Row<'_>, table: &mut dyn Table) -> Result<(), Mistake> {
    if let Err(column) = shape(row, table.columns()) {
        return Err(row.mistake(Some(column), wrong_width(row, table.columns())));
    }
    table.push(&cells(row)).map_err(|refusal| match refusal {
        Refusal::Cell(at, reason) => {
            let (expected, found) = (&table.columns()[at].expected, quoted(&row.cells[at]));
            let colon = if reason.is_empty() { "" } else { ": " };
            row.mistake(Some(at), format!("expected {expected}, found {found}{colon}{reason}"))
        }
        Refusal::Row(reason) => row.mistake(None, reason),
    })
}

fn wrong_width(row: &Row<'_>, columns: &[Column]) -> String {
    let expected = Vec::from_iter(columns.iter().map(|column| &*column.expected)).join(", ");
    let (wanted, found, source) = (columns.len(), row.cells.len(), quoted(row.source));
    let plural = if wanted == 1 { "" } else { "s" };
    format!("expected {wanted} column{plural} ({expected}), found {found} in {source}")
}

/// Drops the empty cells past the last column, and respells the others. If the number of cells is
/// wrong, this gives the first that is missing or too many.
fn shape(row: &mut Row<'_>, columns: &[Column]) -> Result<(), usize> {
    while row.cells.len() > columns.len() && row.cells.pop_if(|cell| cell.is_empty()).is_some() {}
    for (cell, column) in row.cells.iter_mut().zip(columns) {
        if let Some(plain) = respelled(cell, column.kind) {
            *cell = Cow::Owned(plain);
        }
    }
    if row.cells.len() == columns.len() { Ok(()) } else { Err(row.cells.len().min(columns.len())) }
}

/// The plain spelling of a cell, where it has another.
fn respelled(cell: &str, kind: Kind) -> Option<String> {
    match kind {
        Kind::Verbatim => None,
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
