//! Every message in the compiler's source is in some recorded error.
//!
//! Cargo runs tests in order of name, so this comes after `ui` has recorded a changed message.

use std::fs;
use std::path::Path;

/// The starts of the texts that rustc cannot show.
const NOT_THROUGH_THE_MACRO: &[&str] = &[
    // The compiler's own tests have these, which need a text or tokens from outside rustc.
    "the program is empty",
    "the including file or the current directory",
    "an unknown line",
    // A panic, for a broken invariant.
    "a type is missing, but there was no error",
    // Pieces of generated clauses.
    "false, ",
    "_ :: rest",
    " if d{at}",
];

#[test]
fn every_message_is_recorded() {
    let records = ["cases", "messages"].map(|folder| files(folder.as_ref(), "stderr")).concat();
    // The lines that quote a program have a margin, and hold no message.
    let is_quoted = |line: &&str| line.trim_start_matches(is_margin).starts_with('|');
    let lines = records.iter().flat_map(|record| record.lines());
    let shown = Vec::from_iter(lines.filter(|line| !is_quoted(line)));
    let sources = files("../macros/compiler/src".as_ref(), "rs");
    // Messages have spaces or quote a token. Templates of clauses have a `$`.
    let is_message = |text: &String| text.contains([' ', '`']) && !text.contains('$');
    let literals = sources.iter().flat_map(|source| string_literals(source));
    let mut messages = Vec::from_iter(literals.filter(is_message));
    assert!(messages.len() > 300, "only {} messages were found", messages.len());
    messages.retain(|message| {
        !NOT_THROUGH_THE_MACRO.iter().any(|start| message.starts_with(start))
            && !message.lines().all(|template| shown.iter().any(|line| fits(template, line)))
    });
    assert!(messages.is_empty(), "no UI test shows {messages:#?}");
}

fn is_margin(c: char) -> bool {
    c == ' ' || c.is_ascii_digit()
}

/// The texts of the files under `folder`, apart from the emitter's, which gives no errors.
fn files(folder: &Path, extension: &str) -> Vec<String> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let read = |path: &Path| match path.extension() {
        Some(found) if found == extension => vec![fs::read_to_string(path).unwrap()],
        None if path.is_dir() && !path.ends_with("emit") => files(path, extension),
        _ => Vec::new(),
    };
    paths.flat_map(|path| read(&path)).collect()
}

/// The values of the string literals, as far as the compiler's source needs them.
fn string_literals(source: &str) -> Vec<String> {
    let code = source.lines().filter(|line| !line.trim_start().starts_with("//"));
    let code = Vec::from_iter(code).join("\n").replace("'\"'", "");
    let (mut chars, mut literals) = (code.chars().peekable(), Vec::new());
    while chars.any(|c| c == '"') {
        let mut text = String::new();
        while let Some(c) = chars.next().filter(|&c| c != '"') {
            match (c, chars.next_if(|_| c == '\\')) {
                (_, Some('\n')) => while chars.next_if_eq(&' ').is_some() {},
                (_, Some('n')) => text.push('\n'),
                (_, Some(c)) | (c, None) => text.push(c),
            }
        }
        literals.push(text);
    }
    literals
}

/// Whether `line` has the fixed parts of a format string, in order.
fn fits(template: &str, mut line: &str) -> bool {
    let mut parts = template.split(['{', '}']).enumerate().filter(|&(index, part)| {
        let is_argument = part.chars().all(|c| c.is_alphanumeric() || "_:?".contains(c));
        index % 2 == 0 || !is_argument
    });
    parts.all(|(_, part)| line.split_once(part).map(|(_, rest)| line = rest).is_some())
}
