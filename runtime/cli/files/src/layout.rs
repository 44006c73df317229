//! Which cell of a row belongs to which column.

use crate::rows::Row;
use crate::{Column, Delimiter, Matching, Mistake, Refusal, Table, quoted};
use std::borrow::Cow;

/// Where the columns stand in the rows of one file.
pub(crate) enum Layout {
    /// In their own order.
    InOrder,
    /// At these positions, under a header of `width` cells.
    Named { positions: Vec<usize>, width: usize },
}

impl Layout {
    /// The layout that a header gives by naming every column.
    pub fn by_names(header: &Row<'_>, columns: &[Column]) -> Option<Self> {
        let positions = Option::from_iter(columns.iter().map(|column| position(header, column)))?;
        Some(Self::Named { positions, width: width(header) })
    }

    /// The layout under any header. One that names a column in another's place must name them all,
    /// or all but one.
    pub fn under(header: &Row<'_>, columns: &[Column]) -> Result<Self, Mistake> {
        for column in columns {
            let mut cells = header.cells.iter().enumerate().filter(|(_, it)| column.is_called(it));
            if let (Some((_, first)), Some((at, second))) = (cells.next(), cells.next())
                && (first == second || header.filled() != columns.len())
            {
                let (first, second, expected) = (quoted(first), quoted(second), &column.expected);
                let message = format!("both {first} and {second} could be {expected}; rename one");
                return Err(header.mistake(Some(at), message));
            }
        }
        let found = Vec::from_iter(columns.iter().map(|column| position(header, column)));
        let mut unnamed = (0..width(header)).filter(|&at| !found.contains(&Some(at)));
        let missing = found.iter().filter(|at| at.is_none()).count();
        let last = unnamed.next().filter(|_| missing == 1 && width(header) == columns.len());
        if let Some(positions) = Option::from_iter(found.iter().map(|at| at.or(last))) {
            return Ok(Self::Named { positions, width: width(header) });
        }
        match found.iter().enumerate().find(|&(own, at)| at.is_some_and(|at| at != own)) {
            None => Ok(Self::InOrder),
            Some((_, &at)) => {
                let names = Vec::from_iter(columns.iter().filter_map(|it| it.names.first()));
                let message = format!("the columns seem out of order; call them {names:?}");
                Err(header.mistake(at, message))
            }
        }
    }

    /// Whether a row has the number of cells that the table's rows have.
    pub fn has_width(&self, row: &Row<'_>, table: &dyn Table) -> bool {
        let wanted = self.width(table);
        match table.matching() {
            Matching::Leading => row.cells.len() >= table.columns().len(),
            _ => (width(row)..=row.cells.len()).contains(&wanted),
        }
    }

    /// Whether the table would take the row.
    pub fn fits(&self, row: &Row<'_>, table: &dyn Table) -> bool {
        self.admits(row, table) && table.fits(&self.arrange(row.cells.clone(), table.columns()))
    }

    /// Gives the row to the table.
    pub fn push(&self, mut row: Row<'_>, table: &mut dyn Table) -> Result<(), Mistake> {
        if !self.admits(&row, table) {
            let at = row.cells.len().min(self.width(table));
            return Err(row.mistake(Some(at), self.wrong_width(&row, table)));
        }
        let cells = self.arrange(std::mem::take(&mut row.cells), table.columns());
        table.push(&cells).map_err(|refusal| match refusal {
            Refusal::Cell(at, reason) => {
                let (expected, found) = (&table.columns()[at].expected, quoted(&cells[at]));
                let colon = if reason.is_empty() { "" } else { ": " };
                let message = format!("expected {expected}, found {found}{colon}{reason}");
                row.mistake(Some(self.position(at)), message)
            }
            Refusal::Row(reason) => row.mistake(None, reason),
        })
    }

    fn admits(&self, row: &Row<'_>, table: &dyn Table) -> bool {
        self.has_width(row, table) || table.matching() == Matching::Leading
    }

    fn width(&self, table: &dyn Table) -> usize {
        match self {
            Self::InOrder => table.columns().len(),
            Self::Named { width, .. } => *width,
        }
    }

    fn position(&self, column: usize) -> usize {
        match self {
            Self::InOrder => column,
            Self::Named { positions, .. } => positions[column],
        }
    }

    /// One cell for each column, in its plain spelling.
    fn arrange<'t>(&self, mut cells: Vec<Cow<'t, str>>, columns: &[Column]) -> Vec<Cow<'t, str>> {
        if let Self::Named { positions, .. } = self {
            let cell = |&at: &usize| cells.get(at).cloned().unwrap_or_default();
            cells = positions.iter().map(cell).collect();
        }
        cells.resize(columns.len(), Cow::default());
        for (cell, column) in cells.iter_mut().zip(columns) {
            if let Some(plain) = column.respelled(cell) {
                *cell = Cow::Owned(plain);
            }
        }
        cells
    }

    fn wrong_width(&self, row: &Row<'_>, table: &dyn Table) -> String {
        let expected = match self {
            Self::InOrder => {
                Vec::from_iter(table.columns().iter().map(|it| &*it.expected)).join(", ")
            }
            Self::Named { .. } => "as in the header".into(),
        };
        let (wanted, found, source) = (self.width(table), row.cells.len(), quoted(row.source));
        let plural = if wanted == 1 { "" } else { "s" };
        let parts = |it: &Delimiter| row.cells[0].contains(char::from(it.byte()));
        let advice = match Delimiter::ALL.into_iter().find(parts).filter(|_| found == 1) {
            Some(other) => format!("; if {other}s part the columns, give `--delimiter {other}`"),
            None => String::new(),
        };
        format!("expected {wanted} column{plural} ({expected}), found {found} in {source}{advice}")
    }
}

/// The number of a row's cells, without the empty ones at its end.
pub(crate) fn width(row: &Row<'_>) -> usize {
    row.cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)
}

fn position(header: &Row<'_>, column: &Column) -> Option<usize> {
    let exact =
        header.cells.iter().position(|cell| column.names.first().is_some_and(|it| it == cell));
    exact.or_else(|| header.cells.iter().position(|cell| column.is_called(cell)))
}
