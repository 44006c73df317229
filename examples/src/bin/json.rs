//! Says whether a file is JSON. The grammar is in `programs/json.cf`.

use consfree_examples::{Answer, Outcome, read_bytes, run};
use std::process::ExitCode;

consfree::consfree! {
    mod json {
        include "programs/json.cf";
    }
}

fn main() -> ExitCode {
    run("json FILE", |arguments| match arguments {
        [path] => Some(validate(path)),
        _ => None,
    })
}

fn validate(path: &str) -> Outcome<Answer> {
    let bytes = read_bytes(path)?;
    if json::valid(&bytes).accepts()? {
        return Ok(Answer::Yes(format!("{path}: valid JSON")));
    }
    let hint = match bytes[..] {
        [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] => " (it is UTF-16 or UTF-32, and JSON is UTF-8)",
        _ if str::from_utf8(&bytes).is_err() => " (it is not UTF-8)",
        _ => "",
    };
    Ok(Answer::No(format!("{path}: not valid JSON{hint}")))
}
