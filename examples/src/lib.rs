//! What the examples share: arguments, files and exit codes.

mod arguments;
mod tables;

pub use arguments::{Arguments, Usage};
pub use tables::{DELIMITER, FROM, HEADER, Rows, TO, read_texts};

use consfree::{Progress, Query};
use consfree_files::{Status, Text, name_of, say};
use std::io::{ErrorKind, Write};
use std::process::ExitCode;
use std::sync::Mutex;

/// A value, or the reason why there is none.
pub type Outcome<T> = Result<T, Box<dyn std::error::Error>>;

/// What an example prints, and its exit code.
pub struct Answer {
    /// What goes to standard output.
    pub output: Vec<u8>,
    /// The exit code.
    pub code: u8,
}

impl Answer {
    /// These lines, and exit code 0.
    pub fn yes(lines: impl IntoIterator<Item: AsRef<str>>) -> Self {
        let mut output = Vec::new();
        for line in lines {
            output.extend(line.as_ref().bytes().chain([b'\n']));
        }
        Self { output, code: 0 }
    }

    /// These lines, and exit code 1.
    pub fn no(lines: impl IntoIterator<Item: AsRef<str>>) -> Self {
        Self { code: 1, ..Self::yes(lines) }
    }
}

/// Runs an example on the command line's arguments. A failure is printed, and has exit code 2.
///
/// `example` gives `None` when the arguments do not fit `usage`.
pub fn run(usage: &Usage, example: fn(&Arguments<'_>) -> Option<Outcome<Answer>>) -> ExitCode {
    let words = Vec::from_iter(std::env::args_os().skip(1));
    let words: Option<Vec<&str>> = words.iter().map(|word| word.to_str()).collect();
    let answer = words.ok_or("an argument is not Unicode".into());
    answer.and_then(|words| usage.answer(&words, example)).and_then(print).unwrap_or_else(|error| {
        say(format_args!("error: {error}"));
        ExitCode::from(2)
    })
}

/// The bytes of a file, or of standard input for `-`.
pub fn read_bytes(path: &str) -> Outcome<Vec<u8>> {
    Ok(consfree_files::read_bytes(path.as_ref())?)
}

/// The text of a file, or of standard input for `-`.
pub fn read_text(path: &str) -> Outcome<Text> {
    Ok(Text::decode(&name_of(path.as_ref()), read_bytes(path)?)?.with_line_feeds())
}

/// Runs a query that may be long. It shows progress on a terminal, and gives up with a message
/// before it takes the machine's memory.
pub fn watched<T, O, R>(query: Query<T, O>, run: impl FnOnce(Query<T, O>) -> R) -> R {
    const MAX_MEMORY: usize = 2 << 30;
    let status = Mutex::new(Status::default());
    run(query.max_memory(MAX_MEMORY).on_progress(move |now: &Progress| {
        if let Ok(mut status) = status.lock() {
            status.show(format_args!("{} steps, {} MiB", now.steps, now.memory >> 20));
        }
    }))
}

fn print(Answer { output, code }: Answer) -> Outcome<ExitCode> {
    let mut out = std::io::stdout();
    match out.write_all(&output).and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(format!("cannot write the answer: {error}").into())
        }
        _ => Ok(code.into()),
    }
}
