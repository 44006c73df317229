//! Writes results: in the language's syntax, as a table, or as JSON lines.

mod json;
mod sink;

pub use sink::Sink;

use crate::outcome::{Outcome, Stop};
use crate::types::{is_bytes, is_text, record};
use consfree::__command::{Found, Lens, Part};
use consfree_files::{Delimiter, RowWriter};
use consfree_ir::{Program, Type, TypeId};
use std::fmt::Write;
use std::str::FromStr;

/// The most bytes of one cell of a table, which is held whole.
const MAX_CELL_BYTES: usize = 1 << 30;

/// The results whose texts are fetched from memory together.
const WARMED: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Format {
    /// The language's own syntax.
    Plain,
    Tsv,
    Csv,
    Jsonl,
}

impl Format {
    pub fn extension(self) -> &'static str {
        match self {
            Self::Plain => "txt",
            Self::Tsv => "tsv",
            Self::Csv => "csv",
            Self::Jsonl => "jsonl",
        }
    }
}

impl FromStr for Format {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let named = |it: &Self| it.extension().eq_ignore_ascii_case(text);
        [Self::Tsv, Self::Csv, Self::Jsonl]
            .into_iter()
            .find(named)
            .ok_or("a format is `tsv`, `csv` or `jsonl`")
    }
}

/// Writes the results of any number of calls to one place.
pub struct Writer<'a> {
    program: &'a Program,
    format: Format,
    sink: Sink<'a>,
    rows: RowWriter,
    /// The cells of the row at hand. Their memory is used again.
    cells: Vec<String>,
    count: usize,
}

/// The numbers that go with a result.
#[derive(Clone, Copy)]
struct Margins {
    /// The line of its call.
    line: Option<usize>,
    cost: Option<u64>,
}

impl<'a> Writer<'a> {
    pub fn new(program: &'a Program, format: Format, sink: Sink<'a>) -> Self {
        let delimiter = if format == Format::Csv { Delimiter::Comma } else { Delimiter::Tab };
        Self { program, format, sink, rows: RowWriter::new(delimiter), cells: Vec::new(), count: 0 }
    }

    /// Writes the header of a table, if its rows are records.
    pub fn header(&mut self, ty: TypeId, has_lines: bool, has_costs: bool) {
        if let (Some(record), Format::Tsv | Format::Csv) = (record(self.program, ty), self.format) {
            let margin = |has: bool, name| has.then(|| free_name(name, &record.labels));
            let names = margin(has_lines, "line").into_iter().chain(record.labels.iter().cloned());
            self.rows.header(
                &Vec::from_iter(names.chain(margin(has_costs, "cost"))),
                &mut self.sink.text,
            );
        }
    }

    /// Writes each value, after the line of its call if there is one.
    pub fn write(&mut self, found: &Found, line: Option<usize>) -> Outcome {
        found.read(|lens| {
            (0..found.count).try_for_each(|position| {
                if position % WARMED == 0 {
                    lens.warm(position..found.count.min(position + WARMED));
                }
                let margins =
                    Margins { line, cost: found.costs.as_ref().map(|costs| costs[position]) };
                let value = lens.value(position);
                match self.format {
                    Format::Plain => self.plain_row(lens, value, margins),
                    Format::Tsv | Format::Csv => self.table_row(lens, value, margins),
                    Format::Jsonl => json::row(self.program, lens, value, margins, &mut self.sink),
                }?;
                self.sink.pass_on()
            })
        })
    }

    pub fn finish(self) -> Outcome {
        self.sink.finish()
    }

    fn plain_row<'l>(&mut self, lens: &Lens<'l>, value: Part<'l>, margins: Margins) -> Outcome {
        margins.line.into_iter().for_each(|line| self.sink.put(format_args!("{line}\t")));
        self.plain(lens, value)?;
        margins.cost.into_iter().for_each(|cost| self.sink.put(format_args!("\t{cost}")));
        self.sink.text.push('\n');
        Ok(())
    }

    /// Tuples, numbers and simple texts are written here, which is far quicker than by their terms.
    fn plain<'l>(&mut self, lens: &Lens<'l>, part: Part<'l>) -> Outcome {
        let is_simple = |code| {
            matches!(code, 0x20..0x7f) && code != u32::from(b'"') && code != u32::from(b'\\')
        };
        match &self.program.types[part.ty] {
            Type::Int(_) => self.sink.put(lens.scalar(part)),
            Type::Tuple(parts) if parts.len() > 1 => {
                for (position, part) in lens.fields(part).enumerate() {
                    self.sink.text.push_str(if position == 0 { "(" } else { ", " });
                    self.plain(lens, part)?;
                }
                self.sink.text.push(')');
            }
            _ if is_text(self.program, part.ty) && lens.codes(part).all(is_simple) => {
                self.sink.text.push('"');
                self.sink.text.extend(lens.codes(part).map(|code| char::from(code as u8)));
                self.sink.text.push('"');
            }
            _ => lens.show(part, &mut self.sink).map_err(|_| self.sink.failure())?,
        }
        Ok(())
    }

    fn table_row<'l>(&mut self, lens: &Lens<'l>, value: Part<'l>, margins: Margins) -> Outcome {
        self.count = 0;
        margins.line.into_iter().for_each(|line| _ = write!(self.next_cell(), "{line}"));
        match record(self.program, value.ty) {
            Some(_) => lens.fields(value).try_for_each(|field| self.cell(lens, field))?,
            None => self.spread(lens, value)?,
        }
        margins.cost.into_iter().for_each(|cost| _ = write!(self.next_cell(), "{cost}"));
        self.rows.row(&self.cells[..self.count], &mut self.sink.text);
        Ok(())
    }

    fn spread<'l>(&mut self, lens: &Lens<'l>, part: Part<'l>) -> Outcome {
        match self.program.types[part.ty] {
            Type::Tuple(_) => lens.fields(part).try_for_each(|part| self.spread(lens, part)),
            _ => self.cell(lens, part),
        }
    }

    fn cell<'l>(&mut self, lens: &Lens<'l>, part: Part<'l>) -> Outcome {
        let (program, format, deadline) = (self.program, self.format, self.sink.deadline);
        let unwritable = |what| {
            Stop::Mistake(format!(
                "a result has {what}, which no table can hold; give `--format jsonl`"
            ))
        };
        let cell = self.next_cell();
        match program.types[part.ty] {
            Type::Int(_) => return Ok(_ = write!(cell, "{}", lens.scalar(part))),
            Type::Bool => cell.push_str(if lens.scalar(part) == 0 { "false" } else { "true" }),
            Type::Char => cell.extend(char::from_u32(lens.scalar(part) as u32)),
            _ if is_text(program, part.ty) => {
                lens.codes(part).filter_map(char::from_u32).for_each(|c| cell.push(c))
            }
            _ if is_bytes(program, part.ty) => {
                let bytes = lens.codes(part).map(|code| code as u8).collect();
                *cell =
                    String::from_utf8(bytes).map_err(|_| unwritable("bytes that are not UTF-8"))?;
            }
            _ => {
                let mut sink = Sink::holding(MAX_CELL_BYTES, deadline);
                lens.show(part, &mut sink).map_err(|_| sink.failure())?;
                *cell = sink.text;
            }
        }
        if cell.contains('\0') {
            return Err(unwritable("a NUL character"));
        }
        // A spreadsheet would run the cell as a formula.
        if format == Format::Csv
            && (cell.starts_with(['\t', '\r'])
                || cell.trim_start().starts_with(['=', '+', '-', '@']))
        {
            cell.insert(0, '\'');
        }
        Ok(())
    }

    fn next_cell(&mut self) -> &mut String {
        self.count += 1;
        self.cells.resize_with(self.cells.len().max(self.count), String::new);
        self.cells[self.count - 1].clear();
        &mut self.cells[self.count - 1]
    }
}

/// `name`, numbered if a field has it.
fn free_name(name: &str, labels: &[String]) -> String {
    let mut names = [name.into()].into_iter().chain((2..).map(|number| format!("{name}{number}")));
    names.find(|name| !labels.contains(name)).unwrap_or_default()
}
