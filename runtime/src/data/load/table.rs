//! Loads a list cell by cell, so that no text of the whole is ever held.

use super::Loader;
use crate::Error;
use crate::data::call::{self, Piece, quoted};
use crate::data::store::{MOST_WORDS, Slot};
use consfree_ir::{ConstructorId, InputId, IntType, Scalar, Type, TypeId};
use consfree_plan::Field;

/// An input that is being loaded: a row for each item, and a column for each part of a tuple or
/// each field of a record.
///
/// A cell of `[char]` or `[u8]` is the text as it stands, and one of `char` is one character. Any
/// other cell is in the language's own syntax.
pub struct Table<'l, 'p> {
    loader: &'l mut Loader<'p>,
    input: InputId,
    slot: Slot,
    columns: Vec<Field>,
    record: Option<ConstructorId>,
    type_names: Vec<String>,
    /// The rows so far. They join the store at the end, since a cell may hold a list of this type.
    words: Vec<u32>,
}

/// Why a row was refused.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum BadRow {
    /// It has too few or too many cells.
    Width {
        /// The number of columns.
        expected: usize,
        /// The number of cells.
        found: usize,
    },
    /// A cell does not fit its column.
    Cell {
        /// The column, from 0.
        column: usize,
        /// Its type.
        expected: String,
        /// What is wrong.
        reason: String,
    },
    /// The inputs would have more than 2^30 words.
    Full,
}

impl<'l, 'p> Table<'l, 'p> {
    pub(super) fn new(loader: &'l mut Loader<'p>, input: InputId, slot: Slot) -> Self {
        let (program, layout) = (loader.program, loader.program.layout());
        let item = Field { offset: 0, ..layout.parts(slot.ty)[0] };
        let record = program.ir().record(item.ty);
        let columns = match record {
            Some(record) => layout.fields(record).to_vec(),
            None => layout.leaves(&program.ir().types, item),
        };
        let type_names = columns.iter().map(|column| program.type_name(column.ty)).collect();
        Self { loader, input, slot, columns, record, type_names, words: Vec::new() }
    }

    /// The type of each column.
    pub fn columns(&self) -> &[String] {
        &self.type_names
    }

    /// The id of each column's type.
    pub fn column_types(&self) -> impl Iterator<Item = TypeId> {
        self.columns.iter().map(|column| column.ty)
    }

    /// The constructor whose fields are the columns, if the items are records.
    pub fn record(&self) -> Option<ConstructorId> {
        self.record
    }

    /// Adds a whole item, in the language's own syntax.
    pub fn push_item(&mut self, text: &str) -> Result<(), Error> {
        let (item, mut pieces) = (self.loader.draft.layout.parts(self.slot.ty)[0], Vec::new());
        self.loader.typer.read(text, item.ty, &mut pieces)?;
        if self.loader.draft.size() + self.words.len() + text.len() > MOST_WORDS {
            return Err(Error::Capacity);
        }
        self.write(pieces.into_iter(), true);
        Ok(())
    }

    /// Whether [`push`](Self::push) would take this row.
    pub fn check<'t>(&self, cells: impl IntoIterator<Item = &'t str>) -> Result<(), BadRow> {
        self.read(&mut cells.into_iter()).map(drop)
    }

    /// Adds a row. One that is refused adds nothing.
    pub fn push<'t>(&mut self, cells: impl IntoIterator<Item = &'t str>) -> Result<(), BadRow> {
        self.push_from(&mut cells.into_iter())
    }

    /// Makes the rows so far the value of the input.
    pub fn finish(self) {
        let Self { loader, input, slot, words, .. } = self;
        let list = loader.draft.add_list_of(slot.ty, &words);
        loader.draft.set(slot, [list]);
        loader.wanted[input] = None;
    }

    fn push_from(&mut self, cells: &mut dyn Iterator<Item = &str>) -> Result<(), BadRow> {
        let pieces = self.read(cells)?;
        self.write(
            self.record.map(Piece::Constructor).into_iter().chain(pieces),
            self.record.is_some(),
        );
        Ok(())
    }

    /// Writes an item from its pieces, which are those of each column in turn unless it `is_whole`.
    fn write<'t>(&mut self, mut pieces: impl Iterator<Item = Piece<'t>>, is_whole: bool) {
        let Loader { program, draft, .. } = &mut *self.loader;
        let item = draft.layout.parts(self.slot.ty)[0];
        let start = draft.add_root(item.ty);
        let whole = [Field { offset: 0, ..item }];
        for &column in if is_whole { &whole[..] } else { &self.columns } {
            call::write(program.ir(), &mut pieces, draft, start.at(column));
        }
        self.words.resize(self.words.len() + item.offset, 0);
        draft.move_root(&mut self.words);
    }

    fn read<'t>(&self, cells: &mut dyn Iterator<Item = &'t str>) -> Result<Vec<Piece<'t>>, BadRow> {
        let expected = self.columns.len();
        let (mut pieces, mut found, mut bad_cell) = (Vec::with_capacity(expected), 0, None);
        let mut size = self.loader.draft.size() + self.words.len();
        for (column, cell) in cells.enumerate() {
            (found, size) = (found + 1, size + cell.len() + 1);
            if column < expected
                && bad_cell.is_none()
                && let Err(reason) = self.read_cell(column, cell, &mut pieces)
            {
                let expected = self.type_names[column].clone();
                bad_cell = Some(BadRow::Cell { column, expected, reason });
            }
        }
        match bad_cell {
            _ if found != expected => Err(BadRow::Width { expected, found }),
            Some(bad_cell) => Err(bad_cell),
            None if size > MOST_WORDS => Err(BadRow::Full),
            None => Ok(pieces),
        }
    }

    fn read_cell<'t>(
        &self,
        column: usize,
        cell: &'t str,
        pieces: &mut Vec<Piece<'t>>,
    ) -> Result<(), String> {
        let (types, ty) = (&self.loader.program.ir().types, self.columns[column].ty);
        let piece = match types[ty] {
            Type::List(item) if types[item] == Type::Char => Piece::Text(cell.into()),
            Type::List(item) if types[item] == Type::Int(IntType::U8) => {
                Piece::Bytes(cell.as_bytes().into())
            }
            Type::Char => Piece::character(
                cell.parse().map_err(|_| format!("{} is not one character", quoted(cell)))?,
            ),
            Type::Int(int) => {
                match cell.trim().parse().ok().filter(|it| int.range().contains(it)) {
                    Some(number) => Piece::Scalar(Scalar(number)),
                    None => return self.read_value(column, cell, pieces),
                }
            }
            Type::Bool
            | Type::List(_)
            | Type::Sort(_)
            | Type::Extern(_)
            | Type::Tuple(_)
            | Type::Arrow(..) => {
                return self.read_value(column, cell, pieces);
            }
        };
        pieces.push(piece);
        Ok(())
    }

    fn read_value(
        &self,
        column: usize,
        cell: &str,
        pieces: &mut Vec<Piece<'_>>,
    ) -> Result<(), String> {
        self.loader.typer.read(cell, self.columns[column].ty, pieces).map_err(|error| match error {
            Error::Call { message, .. } => message,
            other => other.to_string(),
        })
    }
}
