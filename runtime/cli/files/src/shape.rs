//! Finds the delimiter from a file's extension and shape, and never from what its cells hold.

use crate::folder::{has_extension, is_table};
use crate::rows::{Mark, Row, Rows};
use crate::{Delimiter, Matching, Mistake, Table, Text};
use std::collections::HashMap;

/// The delimiter is judged by this many rows, so that a title or a bad row does not decide it.
const SAMPLED_ROWS: usize = 200;

/// The delimiter of a text.
pub(crate) fn find_delimiter(text: &Text, table: &dyn Table) -> Result<Delimiter, Mistake> {
    use Delimiter::*;
    let is_csv = has_extension(text.file.as_ref(), "csv");
    let is_tabbed = !is_csv && is_table(text.file.as_ref());
    let has_tab =
        || sample(text, Comma).chain(sample(text, Tab)).any(|row| row.source.contains('\t'));
    // A record of one field may be read from a table of many.
    let is_narrow = match table.columns() {
        [only] if table.matching() == Matching::Name => {
            sample(text, Tab).next().is_none_or(|row| only.is_called(row.source))
        }
        columns => columns.len() <= 1,
    };
    if !is_csv && is_narrow || is_tabbed && has_tab() {
        return Ok(Tab);
    }
    let [tab, comma, semicolon] = [Tab, Comma, Semicolon].map(|it| Tally::of(text, it));
    if is_narrow {
        let is_everywhere = semicolon.parted == sample(text, Comma).count() && comma.parted == 0;
        return Ok(if is_everywhere { Semicolon } else { Comma });
    }
    let best = if 2 * tab.parted > comma.parted.max(semicolon.parted) {
        Some(Tab)
    } else if comma.alike == semicolon.alike && comma.alike > 0 {
        let why = "as where a spreadsheet writes a decimal comma";
        return Err(ambiguous(text, [Comma, Semicolon], why));
    } else if comma.alike > semicolon.alike {
        Some(Comma)
    } else {
        (semicolon.alike > 0).then_some(Semicolon)
    };
    if is_csv {
        return Ok(best.unwrap_or(Comma));
    }
    let words = Words::of(text);
    if words.with_number_commas > words.alone && words.with_others == 0 {
        return Err(ambiguous(text, [Comma, Space], "since each comma may belong to a number"));
    }
    match best {
        // `Berg, Ann` is one cell.
        Some(Comma) if is_tabbed && sample(text, Tab).all(|row| is_prose(row.source)) => Ok(Tab),
        _ if is_tabbed || words.alone == 0 => Ok(best.unwrap_or(Tab)),
        _ if words.with_others == 0 => Ok(Space),
        None => Ok(Space),
        Some(Tab) if tabs_part_words(text) => Ok(Space),
        Some(best) if table.matching() == Matching::Leading => {
            Err(ambiguous(text, [best, Space], "each in some of the lines"))
        }
        Some(best) => Ok(if words.alone > words.with_others { Space } else { best }),
    }
}

fn ambiguous(text: &Text, [one, other]: [Delimiter; 2], why: &str) -> Mistake {
    let message = format!(
        "both {one}s and {other}s could part the columns, {why}; give `--delimiter {one}` or \
         `--delimiter {other}`"
    );
    Mistake::in_file(&text.file, message)
}

fn sample(text: &Text, delimiter: Delimiter) -> impl Iterator<Item = Row<'_>> {
    let is_remark = |row: &Result<Row<'_>, _>| row.as_ref().is_ok_and(|it| it.mark == Mark::Apart);
    Rows::new(text, delimiter, false)
        .filter(move |row| !is_remark(row))
        .take(SAMPLED_ROWS)
        .flatten()
}

/// What one delimiter makes of the first rows.
struct Tally {
    /// How many it parts.
    parted: usize,
    /// The most of those that have one number of cells.
    alike: usize,
}

impl Tally {
    fn of(text: &Text, delimiter: Delimiter) -> Self {
        // A tab may also indent a row, or follow its commas.
        let is_padding = |row: &Row<'_>| {
            let inner = row.cells.iter().filter(|cell| !cell.is_empty()).rev().skip(1);
            delimiter == Delimiter::Tab && { inner }.all(|cell| cell.ends_with([',', ';']))
        };
        let mut widths = HashMap::<_, usize>::new();
        for row in sample(text, delimiter).filter(|row| row.cells.len() > 1 && !is_padding(row)) {
            *widths.entry(row.cells.len()).or_default() += 1;
        }
        Self { parted: widths.values().sum(), alike: widths.into_values().max().unwrap_or(0) }
    }
}

/// How many of the first rows are parted by spaces, by what else stands outside their quotes.
#[derive(Default)]
struct Words {
    alone: usize,
    /// As in `tea 1,500`.
    with_number_commas: usize,
    /// This also counts rows that have no space.
    with_others: usize,
}

impl Words {
    fn of(text: &Text) -> Self {
        let mut counts = Self::default();
        for row in Rows::new(text, Delimiter::Space, false).take(SAMPLED_ROWS) {
            let Ok(row) = row else {
                counts.with_others += 1;
                continue;
            };
            let unquoted = row.source.trim().split('"').step_by(2).flat_map(|it| it.split(' '));
            let parted = Vec::from_iter(unquoted.filter(|word| word.contains(['\t', ',', ';'])));
            match (row.mark, row.cells.len(), &parted[..]) {
                (Mark::Apart, ..) | (Mark::Attached, _, []) | (_, 1, []) => {}
                (_, _, []) => counts.alone += 1,
                (_, 2.., words) if words.iter().all(|word| is_number(word)) => {
                    counts.with_number_commas += 1;
                }
                _ => counts.with_others += 1,
            }
        }
        counts
    }
}

/// Whether a word is a number with a decimal comma, or with commas between its thousands.
fn is_number(word: &str) -> bool {
    let groups = Vec::from_iter(word.trim_start_matches('-').split(','));
    let is_digits =
        |it: &&str| !it.is_empty() && it.chars().all(|c| c.is_ascii_digit() || c == '.');
    groups.iter().all(is_digits)
        && (groups.len() == 2 || groups[1..].iter().all(|it| it.len() == 3))
}

/// Whether every comma is followed by a space, and follows none.
fn is_prose(line: &str) -> bool {
    line.matches(',').count() == line.matches(", ").count() && !line.contains(" ,")
}

/// Whether each line that has a tab reads the same if spaces part its cells too.
fn tabs_part_words(text: &Text) -> bool {
    let rows = Rows::new(text, Delimiter::Space, false).flatten();
    let mut tabbed = rows.filter(|row| row.mark != Mark::Apart && row.source.trim().contains('\t'));
    tabbed.all(|row| row.source.trim_end().split('\t').count() == row.cells.len())
}
