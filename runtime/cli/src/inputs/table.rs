//! Gives the rows of a table to an input.

use super::FULL;
use crate::outcome::Outcome;
use crate::types::{self, is_bytes, is_text};
use consfree::__private::{BadRow, Table};
use consfree_files::{Column, Dialect, Kind, Matching, Mistake, Refusal, Text, read_table};
use consfree_ir::{Program, Type, TypeId};
use std::borrow::Cow;

pub fn rows(
    program: &Program,
    table: Table<'_, '_>,
    text: &Text,
    dialect: Dialect,
    note: &mut dyn FnMut(Mistake),
) -> Outcome {
    let labels = table.record().map_or(&[][..], |id| &program.constructors[id].labels);
    let columns =
        table.column_types().enumerate().map(|(at, ty)| column(program, ty, labels.get(at)));
    let mut input = Input { columns: columns.collect(), table };
    read_table(text, dialect, &mut input)?.into_iter().for_each(note);
    input.table.finish();
    Ok(())
}

fn column(program: &Program, ty: TypeId, label: Option<&String>) -> Column {
    let kind = match program.types[ty] {
        Type::Bool => Kind::Bool,
        Type::Int(_) => Kind::Number,
        Type::Sort(sort) => {
            let constructors = program.sorts[sort].constructors.iter();
            Kind::Value(constructors.map(|&id| program.constructors[id].name.clone()).collect())
        }
        _ if is_text(program, ty) || is_bytes(program, ty) => Kind::Text,
        _ => Kind::Value(Vec::new()),
    };
    let expected = format!("`{}`", types::name(program, ty));
    Column { expected, kind, names: label.into_iter().cloned().collect() }
}

/// An input that is being read.
struct Input<'l, 'p> {
    table: Table<'l, 'p>,
    columns: Vec<Column>,
}

impl consfree_files::Table for Input<'_, '_> {
    fn columns(&self) -> &[Column] {
        &self.columns
    }

    fn matching(&self) -> Matching {
        if self.table.record().is_some() { Matching::Name } else { Matching::Position }
    }

    fn fits(&self, cells: &[Cow<'_, str>]) -> bool {
        self.table.check(cells.iter().map(|cell| &**cell)).is_ok()
    }

    fn push(&mut self, cells: &[Cow<'_, str>]) -> Result<(), Refusal> {
        self.table.push(cells.iter().map(|cell| &**cell)).map_err(|bad| match bad {
            // The reasons are written for the language's syntax, which is no help with a scalar.
            BadRow::Cell { column, reason, .. } => match self.columns[column].kind {
                Kind::Number if !reason.contains("out of range") => {
                    Refusal::Cell(column, "that is no whole number in plain digits".into())
                }
                Kind::Bool => Refusal::Cell(column, "write `true` or `false`".into()),
                Kind::Number | Kind::Text | Kind::Value(_) => Refusal::Cell(column, reason),
            },
            BadRow::Width { expected, found } => {
                Refusal::Row(format!("expected {expected} columns, found {found}"))
            }
            BadRow::Full => Refusal::Row(FULL.into()),
        })
    }
}
