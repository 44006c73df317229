//! Loads a program's inputs from files, a folder and the command line.

mod json;
mod spelling;
mod table;
mod unused;

use crate::arguments::Inputs;
use crate::outcome::{Outcome, Stop};
use crate::types::is_text;
use consfree::__private::{Loader, Table, ir_of};
use consfree::Program;
use consfree_files::{Dialect, JSON, Mistake, TABLES, Text, find_file, has_extension};
use consfree_files::{is_table, name_of, read_bytes, say};
use consfree_ir::{FunctionId, Type};
use std::collections::BTreeMap;
use std::path::PathBuf;

const FULL: &str = "the inputs may hold at most 2^30 numbers and characters in all";

/// The program with its inputs. If only some functions are `called`, the inputs that they cannot
/// reach need not be given.
pub fn load(program: &Program, given: &Inputs, called: Option<&[FunctionId]>) -> Outcome<Program> {
    if program.inputs().is_empty() && *given == Inputs::default() {
        return Ok(program.clone());
    }
    let mut stand_ins = called.map(|it| unused::stand_ins(ir_of(program), it)).unwrap_or_default();
    stand_ins.retain(|&name, _| given.names().all(|it| it != name));
    let files = files(program, given, &stand_ins)?;
    let is_known =
        |name: &str| stand_ins.contains_key(name) || files.iter().any(|(it, _)| *it == name);
    if let Some(name) = given.headers.iter().find(|name| !name.is_empty() && !is_known(name)) {
        return Err(Stop::Mistake(format!("--header names {name:?}, which is read from no file")));
    }
    let mut loader = program.loader();
    for (name, value) in given
        .values
        .iter()
        .map(|(name, value)| (&**name, value))
        .chain(stand_ins.iter().map(|(&name, value)| (name, value)))
    {
        loader.text(name, value)?;
    }
    for (name, path) in files {
        let text = Text::decode(&name_of(&path), read_bytes(&path)?)?;
        read(program, &mut loader, name, text, given, &mut |it| say(format_args!("note: {it}")))?;
    }
    Ok(loader.finish()?)
}

/// The file of each input that has no value. All are found before a large one is read.
fn files<'a>(
    program: &'a Program,
    given: &'a Inputs,
    stand_ins: &BTreeMap<&str, String>,
) -> Outcome<Vec<(&'a str, PathBuf)>> {
    let mut files = Vec::from_iter(given.files.iter().map(|(name, file)| (&**name, file.into())));
    let names = program.input_names();
    // The loader refuses a name that it does not know, and suggests the one that is then missing.
    if let Some(unknown) = given.names().find(|name| !names.contains(name)) {
        program.loader().table(unknown)?;
    }
    let is_missing =
        |name: &&str| given.names().all(|it| it != *name) && !stand_ins.contains_key(name);
    for name in names.into_iter().filter(is_missing) {
        let Some(folder) = &given.folder else {
            let ways = format!("--input {name}=FILE, --inputs FOLDER or --value {name}=VALUE");
            return Err(Stop::Mistake(format!("the input `{name}` is missing; give it by {ways}")));
        };
        files.push((name, find_file(folder, name, &[&TABLES, &JSON])?));
    }
    Ok(files)
}

/// Gives one input from the text of its file, and has `note` told of each row that is skipped.
pub fn read(
    program: &Program,
    loader: &mut Loader<'_>,
    name: &str,
    text: Text,
    given: &Inputs,
    note: &mut dyn FnMut(Mistake),
) -> Outcome {
    let path = &PathBuf::from(&text.file);
    let (program, text) = (ir_of(program), text.intact()?);
    let input = program.inputs.iter().find(|input| input.name == name);
    let ty = input.expect("the names have been checked").ty;
    let is_json = JSON.iter().any(|it| has_extension(path, it)) || given.json && !is_table(path);
    let (file, value) = match program.types[ty] {
        _ if is_text(program, ty) && !is_table(path) => {
            return characters(loader.table(name)?, &text.with_line_feeds());
        }
        Type::List(item) if is_json => {
            let mut table = loader.table(name)?;
            let push = |item: &str| table.push_item(item).map_err(without_column);
            json::rows(program, item, &text, has_extension(path, "json"), push)?;
            table.finish();
            return Ok(());
        }
        Type::List(_) => {
            let header = given.headers.iter().any(|it| it.is_empty() || it == name);
            let dialect = Dialect { header, delimiter: given.delimiter };
            return table::rows(program, loader.table(name)?, &text, dialect, note);
        }
        _ if is_json => (text.file.clone(), json::value(program, ty, &text)?),
        _ => (text.file.clone(), text.with_line_feeds().contents),
    };
    loader.text(name, &value).map_err(|error| Stop::Mistake(format!("{file}: {error}")))
}

/// The message for a text that the user has not written, and so cannot count the columns of.
fn without_column(error: consfree::Error) -> String {
    match error {
        consfree::Error::Call { message, .. } => message,
        other => other.to_string(),
    }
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
