//! Every message of the compiler is in some recorded error.
//!
//! Cargo runs tests in order of name, so this comes after `ui` has recorded a changed message.

use consfree_compiler::Message;
use std::fs;

/// The messages that rustc cannot show here. The compiler's own tests have them.
const NOT_THROUGH_THE_MACRO: &[&str] = &[
    // These need a text.
    "empty_program",
    "write_a_clause",
    "extern_needs_macro",
    "include_in_macro",
    "text_too_long",
    "include_in_text",
    "include_from_a_file",
    "nearby_directories",
    // These need a 32-bit target.
    "number_too_wide",
    "use_fixed_width",
];

#[test]
fn every_message_is_recorded() {
    let files = ["cases", "messages"].into_iter().flat_map(|folder| fs::read_dir(folder).unwrap());
    let paths = files.map(|file| file.unwrap().path());
    let records = paths.filter(|path| path.extension() == Some("stderr".as_ref()));
    let records = Vec::from_iter(records.map(|path| fs::read_to_string(path).unwrap()));
    // The lines that quote a program have a margin, and hold no message.
    let is_quoted = |line: &&str| line.trim_start_matches(is_margin).starts_with('|');
    let lines = records.iter().flat_map(|record| record.lines());
    let shown = Vec::from_iter(lines.filter(|line| !is_quoted(line)));
    let unrecorded =
        Message::all().filter(|message| !shown.iter().any(|line| fits(message.template, line)));
    let mut unrecorded = Vec::from_iter(unrecorded.map(|message| message.name));
    let mut expected = NOT_THROUGH_THE_MACRO.to_vec();
    unrecorded.sort_unstable();
    expected.sort_unstable();
    assert_eq!(unrecorded, expected);
}

fn is_margin(c: char) -> bool {
    c == ' ' || c.is_ascii_digit()
}

/// Whether `line` has the fixed parts of a format string, in order.
fn fits(template: &str, mut line: &str) -> bool {
    let mut parts = template.split(['{', '}']).enumerate().filter(|&(index, part)| {
        let is_argument = part.chars().all(|c| c.is_alphanumeric() || "_:?".contains(c));
        index % 2 == 0 || !is_argument
    });
    parts.all(|(_, part)| line.split_once(part).map(|(_, rest)| line = rest).is_some())
}
