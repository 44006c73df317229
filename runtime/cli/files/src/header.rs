//! Finds the header of a table, and the title above it.
//!
//! A row of data that is taken for a header is lost, so any doubt is an error.

use crate::layout::Layout;
use crate::rows::Row;
use crate::{Column, Delimiter, Kind, Mistake, Table, quoted};

/// A header is looked for among this many rows.
pub(crate) const HEAD_ROWS: usize = 20;

/// What people write in place of a number or a truth value.
const STAND_INS: &str = "na n/a n.a. n.a #n/a nan null nil none nothing unknown missing empty blank \
    undefined tbd tba todo pending inf infinity yes no true false maybe zero one two three four five \
    six seven eight nine ten eleven twelve twenty hundred few several many #value! #ref! #name?";

/// What people write in place of a truth value alone. Over numbers, these are names.
const SHORT_TRUTHS: [&str; 6] = ["t", "f", "y", "n", "on", "off"];

/// The first rows of a file, without its comments.
pub(crate) struct Head<'a, 't> {
    pub rows: &'a [Row<'t>],
    pub table: &'a dyn Table,
    pub delimiter: Delimiter,
}

impl Head<'_, '_> {
    /// The position of a row that is plainly the header, under nothing but titles.
    pub fn plain_header(&self) -> Option<usize> {
        let misfits = self.rows.iter().take_while(|row| !self.fits(row)).count();
        // Under a header that moves the columns, no row need fit them in their own order.
        let is_header = |&at: &usize| {
            self.is_plain(&self.rows[at])
                && self.has_only_titles(at, self.rows[at].filled().min(self.table.columns().len()))
        };
        (0..misfits).rfind(is_header)
    }

    /// The position of the header, where the user has said that there is one. `comment` is the last
    /// one above these rows.
    pub fn declared_header(&self, comment: Option<&Row<'_>>) -> Result<usize, Mistake> {
        if let Some(at) = self.plain_header() {
            return Ok(at);
        }
        let width = self.table.columns().len();
        if let Some(comment) = comment.filter(|it| width > 1 && it.filled() == width)
            && comment.cells.iter().all(|cell| is_name(cell.trim_start_matches(['#', '%', ' '])))
            && self.rows.first().is_some_and(|row| self.fits(row) && !row.follows_gap)
        {
            let message = "this may be the header or a comment; if it is the header, leave out \
                           `--header`, and otherwise put an empty line under it";
            return Err(comment.mistake(None, message));
        }
        let lone_cells = self.rows.iter().take_while(|row| row.filled() == 1).count();
        let is_gap = |at: usize| self.rows.get(at).is_some_and(|row| row.follows_gap);
        let at = match width {
            1 => usize::from(is_gap(1) && self.rows.len() > 2 && !is_gap(2)),
            _ if lone_cells == self.rows.len() => 0,
            _ if lone_cells == 0 && self.rows[0].cells.len() != width && is_gap(1) => 1,
            _ => lone_cells,
        };
        let is_sentence = |row: &Row<'_>| row.cells.iter().any(|cell| cell.contains(' '));
        let is_title = match width {
            1 => is_sentence(&self.rows[0]),
            _ => is_gap(at) || self.rows.first().is_some_and(is_sentence),
        };
        if at == 0 || is_title && self.rows[at].cells.iter().all(|it| it.is_empty() || is_name(it))
        {
            return Ok(at);
        }
        let (first, other) = (quoted(self.rows[0].source), quoted(self.rows[at].source));
        let message = format!(
            "the header may be {first} or {other}; give each column a name, and put `# ` before a title"
        );
        Err(self.rows[0].mistake(None, message))
    }

    /// The position of the header that names every column. A table may do without one only if it
    /// plainly starts with data.
    pub fn named_header(&self, is_declared: bool) -> Result<Option<usize>, Mistake> {
        let columns = self.table.columns();
        let names = |row: &Row<'_>| {
            columns
                .iter()
                .filter(|column| row.cells.iter().any(|cell| column.is_called(cell)))
                .count()
        };
        let is_header = |&at: &usize| {
            names(&self.rows[at]) == columns.len()
                && self.has_only_titles(at, self.rows[at].filled())
        };
        let (first, found) = (&self.rows[0], (0..self.rows.len()).find(is_header));
        let is_data =
            !is_declared && names(first) == 0 && !first.cells.iter().all(|it| is_name(it));
        if found.is_some() || is_data && self.fits(first) {
            return Ok(found);
        }
        let likeliest = self.rows.iter().rev().max_by_key(|row| names(row)).unwrap_or(first);
        let lacks = |column: &&Column| !likeliest.cells.iter().any(|cell| column.is_called(cell));
        let Some(missing) = columns.iter().find(lacks) else {
            return Err(
                first.mistake(None, "this stands above the header; put `# ` before a title")
            );
        };
        let cells = Vec::from_iter(likeliest.cells.iter().take(40).map(|cell| quoted(cell)));
        let message = format!(
            "there is no column `{}`; the header has {}",
            missing.names[0],
            cells.join(", ")
        );
        Err(likeliest.mistake(None, message))
    }

    fn fits(&self, row: &Row<'_>) -> bool {
        Layout::InOrder.fits(row, self.table)
    }

    /// Whether each row above this one has fewer than `width` cells, or is set apart from it.
    fn has_only_titles(&self, header: usize, width: usize) -> bool {
        let apart = self.rows[..=header].iter().rposition(|row| row.follows_gap).unwrap_or(0);
        let is_title = |row: &Row<'_>| {
            row.filled() < width || self.delimiter == Delimiter::Space && row.filled() != width
        };
        self.rows[apart..header].iter().all(is_title)
    }

    /// Whether every cell is a name, none looks like a value that is missing or mistyped, and at
    /// least one could not be a value at all.
    fn is_plain(&self, row: &Row<'_>) -> bool {
        let columns = self.table.columns();
        if Layout::by_names(row, columns).is_some() {
            return true;
        }
        if !Layout::InOrder.has_width(row, self.table) {
            return false;
        }
        let cells = || row.cells.iter().zip(columns);
        let is_known = |cell: &str| columns.iter().any(|column| column.is_called(cell));
        cells().all(|(cell, column)| is_name(cell) && !looks_like_value(cell, column))
            && cells().any(|(cell, column)| is_known(cell) || is_no_value(cell, column))
    }
}

/// Whether a cell could name a column.
fn is_name(cell: &str) -> bool {
    let name = cell.trim_start_matches(['#', '_']);
    let is_foreign = |c: char| c.is_control() && c != '\n' || ":@=;".contains(c);
    (cell == "#" || name.starts_with(char::is_alphabetic)) && !name.contains(is_foreign)
}

fn looks_like_value(name: &str, column: &Column) -> bool {
    let lower = name.to_lowercase();
    let stands_in = STAND_INS.split_whitespace().any(|word| word == lower);
    let is_near = |word: &str| {
        strsim::damerau_levenshtein(&lower, &word.to_lowercase()) <= word.len().div_ceil(5)
    };
    match &column.kind {
        Kind::Text => false,
        Kind::Bool => {
            stands_in || SHORT_TRUTHS.contains(&&*lower) || is_near("true") || is_near("false")
        }
        Kind::Number => {
            // As in `ca. 12` and `l2`, but not `node2`.
            let is_number = |word: &str| {
                word.contains(|c: char| c.is_ascii_digit())
                    && !word.contains(|c: char| c.is_alphabetic() && !"oOlI".contains(c))
            };
            stands_in || name.split_whitespace().any(is_number)
        }
        Kind::Value(words) => stands_in || words.iter().any(|word| is_near(word)),
    }
}

/// Whether a name that resembles no value of its column shows that its row is a header.
fn is_no_value(name: &str, column: &Column) -> bool {
    match &column.kind {
        Kind::Text => false,
        Kind::Bool | Kind::Number => true,
        // A name with a capital may be a constructor that the program lacks.
        Kind::Value(words) => {
            words.is_empty() && name.chars().count() > 1
                || !words.is_empty() && !name.starts_with(char::is_uppercase)
                || name == column.expected.trim_matches('`')
        }
    }
}
