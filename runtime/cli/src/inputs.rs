//! Loads a program's inputs from files, a folder and the command line.

use crate::arguments::Inputs;
use crate::outcome::{Outcome, Stop};
use consfree::__private::{BadRow, Table, ir_of};
use consfree::Program;
use consfree_files::{Column, Dialect, Kind, Refusal, Text, find_table, name_of, read_bytes};
use consfree_files::{is_table, read_table, say};
use std::borrow::Cow;
use std::path::PathBuf;

const FULL: &str = "the inputs may hold at most 2^30 numbers and characters in all";

/// The program with all its inputs.
pub fn load(program: &Program, given: &Inputs) -> Outcome<Program> {
    if program.inputs().is_empty() && *given == Inputs::default() {
        return Ok(program.clone());
    }
    let files = files(program, given)?;
    let is_read = |name: &&String| name.is_empty() || files.iter().any(|(it, _)| it == name);
    if let Some(name) = given.headers.iter().find(|name| !is_read(name)) {
        return Err(Stop::Mistake(format!("--header names {name:?}, which is read from no file")));
    }
    let mut loader = program.loader();
    for (name, value) in &given.values {
        loader.text(name, value)?;
    }
    for (name, path) in files {
        let header = given.headers.iter().any(|it| it.is_empty() || it == name);
        let text = Text::decode(&name_of(&path), read_bytes(&path)?)?.intact()?;
        match type_of(program, name).as_str() {
            "[char]" if !is_table(&path) => {
                characters(loader.table(name)?, &text.with_line_feeds())?
            }
            ty if ty.starts_with('[') => {
                let dialect = Dialect { header, delimiter: given.delimiter };
                rows(program, loader.table(name)?, &text, dialect)?;
            }
            _ => {
                let Text { file, contents, .. } = text.with_line_feeds();
                let loaded = loader.text(name, &contents);
                loaded.map_err(|error| Stop::Mistake(format!("{file}: {error}")))?;
            }
        }
    }
    Ok(loader.finish()?)
}

/// The file of each input that has no value. All are found before a large one is read.
fn files<'a>(program: &'a Program, given: &'a Inputs) -> Outcome<Vec<(&'a str, PathBuf)>> {
    let mut files = Vec::from_iter(given.files.iter().map(|(name, file)| (&**name, file.into())));
    let names = program.input_names();
    let named = || given.files.iter().chain(&given.values).map(|(name, _)| &**name);
    // The loader refuses a name that it does not know, and suggests the one that is then missing.
    if let Some(unknown) = named().find(|name| !names.contains(name)) {
        program.loader().table(unknown)?;
    }
    for name in names.into_iter().filter(|&name| named().all(|it| it != name)) {
        let Some(folder) = &given.folder else {
            let ways = format!("--input {name}=FILE, --inputs FOLDER or --value {name}=VALUE");
            return Err(Stop::Mistake(format!("the input `{name}` is missing; give it by {ways}")));
        };
        files.push((name, find_table(folder, name)?));
    }
    Ok(files)
}

fn type_of(program: &Program, name: &str) -> String {
    let start = format!("{name} : ");
    program.inputs().iter().find_map(|input| input.strip_prefix(&start)).unwrap_or_default().into()
}

/// Gives all of a text to an input that is a text.
fn characters(mut table: Table<'_, '_>, text: &Text) -> Outcome {
    for character in text.contents.chars() {
        let pushed = table.push([&*character.encode_utf8(&mut [0; 4])]);
        pushed.map_err(|_| Stop::Mistake(format!("{}: {FULL}", text.file)))?;
    }
    table.finish();
    Ok(())
}

fn rows(program: &Program, table: Table<'_, '_>, text: &Text, dialect: Dialect) -> Outcome {
    let columns = table.columns().iter().map(|name| column(program, name)).collect();
    let mut input = Input { table, columns };
    for note in read_table(text, dialect, &mut input)? {
        say(format_args!("note: {note}"));
    }
    input.table.finish();
    Ok(())
}

fn column(program: &Program, type_name: &str) -> Column {
    let width = type_name.strip_prefix(['u', 'i']);
    let kind = match type_name {
        "bool" => Kind::Bool,
        "[char]" | "[u8]" => Kind::Text,
        _ if matches!(width, Some("8" | "16" | "32" | "64" | "size"))
            || matches!(type_name, "int" | "nat") =>
        {
            Kind::Number
        }
        _ => Kind::Value(constructors(program, type_name)),
    };
    Column::new(&format!("`{type_name}`"), kind, &[])
}

/// The names of the constructors of a type, if it is a sort.
fn constructors(program: &Program, type_name: &str) -> Vec<String> {
    let program = ir_of(program);
    let sorts = program.sorts.iter().filter(|sort| sort.name == type_name);
    sorts
        .flat_map(|sort| &sort.constructors)
        .map(|&id| program.constructors[id].name.clone())
        .collect()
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
