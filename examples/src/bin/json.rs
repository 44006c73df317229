//! Says whether a file is JSON, and where it goes wrong. The grammar is in `programs/json.cf`.

use consfree_examples::{Answer, Outcome, Usage, read_bytes, run};
use consfree_files::name_of;
use diagnosis::Needed;
use std::process::ExitCode;

consfree::consfree! {
    mod json {
        include "programs/json.cf";
    }

    mod diagnosis {
        include "programs/json_mistake.cf";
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
    Ok(Answer::no([
        format!("{file}: not valid JSON{hint}"),
        format!("{file}:{}", mistake(&bytes)?),
    ]))
}

/// The line and column of the first mistake, and what it is.
fn mistake(bytes: &[u8]) -> Outcome<String> {
    let text = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
    let stops = diagnosis::mistake(text.as_bytes()).decide()?;
    let (needed, rest) = stops.first().ok_or("the diagnosis has no result")?;
    let (before, rest) = text.split_at(text.len() - rest.len());
    let message = match (rest.chars().next(), bytes.get(text.len())) {
        (Some(found), _) => format!("expected {}, found {found:?}", describe(*needed)),
        (None, Some(byte)) => format!("expected UTF-8, found the byte 0x{byte:02X}"),
        (None, None) => format!("expected {}, found the end of the text", describe(*needed)),
    };
    let before = before.trim_start_matches('\u{feff}').replace("\r\n", "\n");
    let line = before.split(['\n', '\r']).count();
    let column = before.chars().rev().take_while(|c| !matches!(c, '\n' | '\r')).count() + 1;
    Ok(format!("{line}:{column}: {message}"))
}

fn describe(needed: Needed) -> &'static str {
    match needed {
        Needed::Value => "a value",
        Needed::Key => "a key in double quotes",
        Needed::Colon => "`:`",
        Needed::CommaOrBrace => "`,` or `}`",
        Needed::CommaOrBracket => "`,` or `]`",
        Needed::Quote => "more of the string or its closing quote",
        Needed::Escape => r#"one of `"\/bfnrtu` after the backslash"#,
        Needed::HexDigit => "a hexadecimal digit",
        Needed::Digit => "a digit",
        Needed::Nothing | Needed::End => "the end of the text",
    }
}
