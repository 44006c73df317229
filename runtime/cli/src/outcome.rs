//! How the command ends: an answer on standard output, or a reason and an exit code.

use consfree::Error;
use consfree_files::{Mistake, say};
use std::fmt::Display;
use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

pub type Outcome<T = ()> = Result<T, Stop>;

/// Why the exit code is not 0.
pub enum Stop {
    /// The answer is no.
    Negative(String),
    /// The program, the call, an input or an option is wrong.
    Mistake(String),
    /// The run gave up, or its answer is undecided.
    Limit(String),
}

impl Stop {
    pub(crate) fn report(self) -> ExitCode {
        let (code, message) = match self {
            Self::Negative(message) => (1, message),
            Self::Mistake(message) => (2, format!("error: {message}")),
            Self::Limit(message) => (3, format!("error: {message}")),
        };
        say(message);
        ExitCode::from(code)
    }
}

pub fn print(lines: impl IntoIterator<Item: Display>) -> Outcome {
    write_lines(&mut io::stdout().lock(), lines)
}

/// Writes the answer. A reader that has gone, such as `head`, is no mistake.
pub fn write_lines(out: &mut dyn Write, lines: impl IntoIterator<Item: Display>) -> Outcome {
    let mut out = BufWriter::new(out);
    let written = lines.into_iter().try_for_each(|line| writeln!(out, "{line}"));
    match written.and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Stop::Mistake(format!("cannot write the answer: {error}")))
        }
        _ => Ok(()),
    }
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        match error {
            Error::StepLimit { .. }
            | Error::MemoryLimit { .. }
            | Error::Deadline
            | Error::Capacity
            | Error::Undecided
            | Error::Arithmetic { .. }
            | Error::CostOverflow
            | Error::TableTooLarge { .. } => Self::Limit(error.to_string()),
            Error::Parse { messages, .. } => Self::Mistake(messages.join("\nerror: ")),
            _ => Self::Mistake(error.to_string()),
        }
    }
}

impl From<Mistake> for Stop {
    fn from(mistake: Mistake) -> Self {
        Self::Mistake(mistake.to_string())
    }
}

impl From<io::Error> for Stop {
    fn from(error: io::Error) -> Self {
        Self::Mistake(error.to_string())
    }
}
