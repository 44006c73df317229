//! What the examples share: arguments, files and exit codes.

use std::io::{ErrorKind, Write};
use std::process::ExitCode;

/// A value, or the reason why there is none.
pub type Outcome<T> = Result<T, Box<dyn std::error::Error>>;

/// What an example prints, and its exit code.
pub enum Answer {
    /// Exit code 0.
    Yes(String),
    /// Exit code 1.
    No(String),
}

/// Runs an example on the command line's arguments. A failure is printed, and has exit code 2.
///
/// `example` gives `None` when the arguments do not fit `usage`.
pub fn run(usage: &str, example: fn(&[&str]) -> Option<Outcome<Answer>>) -> ExitCode {
    let arguments = Vec::from_iter(std::env::args_os().skip(1));
    let arguments: Option<Vec<&str>> = arguments.iter().map(|text| text.to_str()).collect();
    let answer = match arguments.as_deref() {
        None => Err("an argument is not Unicode".into()),
        Some(["--help"]) => Ok(Answer::Yes(format!("usage: {usage}"))),
        Some(words) => example(words).unwrap_or_else(|| Err(format!("usage: {usage}").into())),
    };
    answer.and_then(print).unwrap_or_else(|error| {
        eprintln!("error: {error}");
        ExitCode::from(2)
    })
}

/// The bytes of a file.
pub fn read_bytes(path: &str) -> Outcome<Vec<u8>> {
    std::fs::read(path).map_err(|error| format!("cannot read {path}: {error}").into())
}

/// The text of a file in UTF-8, or in UTF-16 with a byte-order mark, with `\n` for each line end.
///
/// What cannot be decoded becomes U+FFFD, so a comment in another encoding does no harm.
pub fn read_text(path: &str) -> Outcome<String> {
    let utf16 = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
        String::from_utf16_lossy(&Vec::from_iter(bytes.as_chunks().0.iter().copied().map(unit)))
    };
    let text = match &read_bytes(path)?[..] {
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [0xEF, 0xBB, 0xBF, rest @ ..] | rest => String::from_utf8_lossy(rest).into_owned(),
    };
    if text.contains('\0') {
        return Err(
            format!("{path} is not text, or is in a wide encoding; save it as UTF-8").into()
        );
    }
    Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
}

fn print(answer: Answer) -> Outcome<ExitCode> {
    let (text, code) = match answer {
        Answer::Yes(text) => (text, ExitCode::SUCCESS),
        Answer::No(text) => (text, ExitCode::FAILURE),
    };
    match writeln!(std::io::stdout(), "{text}") {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(code),
    }
}
