//! Says whether a file is JSON, and where it goes wrong. The grammar is in `programs/json.cf`.

use consfree::{Furthest, Reason};
use consfree_examples::{Answer, Outcome, Usage, read_bytes, run, watched};
use consfree_files::name_of;
use std::process::ExitCode;

consfree::consfree! {
    mod json {
        include "programs/json.cf";
    }
}

const USAGE: Usage = Usage {
    name: "json",
    about: "Says whether FILE is JSON, and where its first mistake is. `-` is standard input.",
    operands: "FILE",
    options: &[],
    verbatim: 0,
};

fn main() -> ExitCode {
    run(&USAGE, |arguments| match arguments.operands[..] {
        [path] => Some(validate(path)),
        _ => None,
    })
}

fn validate(path: &str) -> Outcome<Answer> {
    let (bytes, file) = (read_bytes(path)?, name_of(path.as_ref()));
    if json::valid(&bytes).accepts()? {
        return Ok(Answer::yes([format!("{file}: valid JSON")]));
    }
    let hint = match bytes[..] {
        [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] => " (it is UTF-16 or UTF-32, and JSON is UTF-8)",
        _ if str::from_utf8(&bytes).is_err() => " (it is not UTF-8)",
        _ => "",
    };
    let mistake =
        mistake(&bytes).unwrap_or_else(|why| format!(" the mistake was not found: {why}"));
    Ok(Answer::no([format!("{file}: not valid JSON{hint}"), format!("{file}:{mistake}")]))
}

/// The line and column of the first mistake, and what it is.
fn mistake(bytes: &[u8]) -> Outcome<String> {
    let text = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
    let refutation = watched(json::valid(text.as_bytes()), |query| query.why_not(&true))?;
    if refutation.as_ref().is_some_and(|refutation| !refutation.is_complete()) {
        return Err("the search gave up".into());
    }
    let furthest = refutation.as_ref().and_then(|refutation| refutation.furthest());
    let (before, rest) = text.split_at(furthest.map_or(text.len(), |it| it.position));
    let needed = furthest.map_or("the end of the text", describe);
    let message = match (rest.chars().next(), bytes.get(text.len())) {
        (Some(found), _) => format!("expected {needed}, found {found:?}"),
        (None, Some(byte)) => format!("expected UTF-8, found the byte 0x{byte:02X}"),
        (None, None) => format!("expected {needed}, found the end of the text"),
    };
    let before = before.trim_start_matches('\u{feff}').replace("\r\n", "\n");
    let line = before.split(['\n', '\r']).count();
    let column = before.chars().rev().take_while(|c| !matches!(c, '\n' | '\r')).count() + 1;
    Ok(format!("{line}:{column}: {message}"))
}

/// What the rule that stopped there needed.
fn describe(Furthest { stops, patterns, .. }: &Furthest) -> &'static str {
    match &*stops[0].function {
        _ if patterns.iter().any(|pattern| pattern == "b'{'") => "a value",
        "member" if matches!(stops[0].reason, Reason::NoClause { .. }) => "a key in double quotes",
        "member" => "`:`",
        "members" => "`,` or `}`",
        "elements" => "`,` or `]`",
        "string" => "more of the string or its closing quote",
        "escape" => r#"one of `"\/bfnrtu` after the backslash"#,
        "hex" => "a hexadecimal digit",
        "digits" => "a digit",
        _ => "the end of the text",
    }
}
