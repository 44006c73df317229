//! Reads a list of edges.
//!
//! A line is `FROM TO`, perhaps with further columns, or a vertex alone. Commas or semicolons part
//! the columns of a whole file, if its first line has any; otherwise tabs or spaces do.

use consfree_examples::Outcome;
use consfree_files::{Delimiter, Rows, Text, quoted};
use std::collections::BTreeMap;

/// Every vertex, with its successors.
pub type Edges = BTreeMap<String, Vec<String>>;

pub fn read(mut text: Text, header: bool) -> Outcome<Edges> {
    let lines = text.contents.lines().map(|line| if is_comment(line) { "" } else { line });
    text.contents = Vec::from_iter(lines).join("\n");
    let mut edges = Edges::new();
    match delimiter(&text) {
        Some(delimiter) => {
            for row in Rows::new(&text, delimiter).skip(header.into()) {
                let row = row?;
                let cells = Vec::from_iter(row.cells.iter().map(|cell| &**cell));
                add(&cells, &mut edges).map_err(|message| row.mistake(None, message))?;
            }
        }
        None => {
            let lines = (1..).zip(text.contents.lines().map(words));
            for (number, words) in lines.filter(|(_, it)| !it.is_empty()).skip(header.into()) {
                let added = match words.iter().take(2).find(|word| word.contains([',', ';'])) {
                    Some(word) => Err(format!("expected `FROM TO`, found {}", quoted(word))),
                    None => add(&words, &mut edges),
                };
                added.map_err(|message| format!("{}: line {number}: {message}", text.file))?;
            }
        }
    }
    Ok(edges)
}

fn is_comment(line: &str) -> bool {
    line.trim_start().starts_with(['#', '%'])
}

/// The delimiter of a file that needs the rules of CSV, judged by its first edge.
fn delimiter(text: &Text) -> Option<Delimiter> {
    let mut lines = text.contents.lines().map(|line| before_comment(line).trim());
    let line = lines.find(|line| line.contains([',', ';', '\t', ' ']))?;
    if line.contains('\t') {
        line.contains(['"', ',', ';']).then_some(Delimiter::Tab)
    } else if line.contains(';') {
        Some(Delimiter::Semicolon)
    } else {
        // In `1 2 0,5` the comma is a weight's.
        let is_weight = |word: &&str| word.replace(',', ".").parse::<f64>().is_ok();
        let mut names = line.split(' ').enumerate().filter(|(at, it)| *at < 2 || !is_weight(it));
        names.any(|(_, word)| word.contains(',')).then_some(Delimiter::Comma)
    }
}

/// A word that starts with `#` starts a comment.
fn before_comment(line: &str) -> &str {
    let mut marks = line.match_indices('#').map(|(at, _)| &line[..at]);
    marks.find(|before| before.ends_with(char::is_whitespace)).unwrap_or(line)
}

/// Between tabs, a name may hold spaces.
fn words(line: &str) -> Vec<&str> {
    let line = before_comment(line).trim();
    match line.contains('\t') {
        true => line.split('\t').map(str::trim).filter(|word| !word.is_empty()).collect(),
        false => line.split_whitespace().collect(),
    }
}

fn add(cells: &[&str], edges: &mut Edges) -> Result<(), String> {
    let (from, to) = (cells[0], cells.get(1).copied().filter(|to| !to.is_empty()));
    if from.is_empty() {
        return Err("the edge starts nowhere".into());
    } else if cells.iter().take(2).any(|name| name.contains(char::REPLACEMENT_CHARACTER)) {
        return Err("a name is not UTF-8".into());
    }
    edges.entry(from.into()).or_default().extend(to.map(String::from));
    if let Some(to) = to {
        edges.entry(to.into()).or_default();
    }
    Ok(())
}
