//! Where an answer goes, in large pieces and within the deadline.

use crate::outcome::{Outcome, Stop};
use consfree::Error;
use std::fmt::{self, Display, Write};
use std::io;
use std::time::Instant;

/// The bytes between two looks at the clock.
const PIECE: usize = 1 << 16;

pub struct Sink<'a> {
    /// What has not been passed on yet.
    pub text: String,
    pub deadline: Option<Instant>,
    target: Target<'a>,
    /// The length of the text at which it is next looked at.
    due: usize,
    failure: Option<Stop>,
}

enum Target<'a> {
    Stream(&'a mut dyn io::Write),
    /// The text is kept, up to this many bytes.
    Memory(usize),
}

impl<'a> Sink<'a> {
    pub fn new(stream: &'a mut dyn io::Write, deadline: Option<Instant>) -> Self {
        Self { target: Target::Stream(stream), ..Self::holding(0, deadline) }
    }

    pub fn holding(most: usize, deadline: Option<Instant>) -> Self {
        Self {
            text: String::new(),
            deadline,
            target: Target::Memory(most),
            due: PIECE,
            failure: None,
        }
    }

    /// Adds something short.
    pub fn put(&mut self, value: impl Display) {
        _ = write!(self.text, "{value}");
    }

    /// Passes the text on, if there is enough of it.
    #[inline]
    pub fn pass_on(&mut self) -> Outcome {
        if self.text.len() < self.due {
            return Ok(());
        }
        if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            return Err(Error::Deadline.into());
        }
        self.flush()
    }

    pub fn finish(mut self) -> Outcome {
        self.flush()
    }

    /// Why a write through [`fmt::Write`] failed.
    pub fn failure(&mut self) -> Stop {
        self.failure.take().unwrap_or(Error::Capacity.into())
    }

    fn flush(&mut self) -> Outcome {
        match &mut self.target {
            Target::Stream(stream) => {
                stream
                    .write_all(self.text.as_bytes())
                    .and_then(|()| stream.flush())
                    .map_err(unwritable)?;
                self.text.clear();
            }
            Target::Memory(most) if self.text.len() > *most => return Err(Error::Capacity.into()),
            Target::Memory(_) => self.due = self.text.len() + PIECE,
        }
        Ok(())
    }
}

impl Write for Sink<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.text.push_str(text);
        self.pass_on().map_err(|stop| {
            self.failure = Some(stop);
            fmt::Error
        })
    }
}

/// A reader that has gone, such as `head`, is no mistake, and wants no more.
fn unwritable(error: io::Error) -> Stop {
    if error.kind() == io::ErrorKind::BrokenPipe {
        std::process::exit(0);
    }
    Stop::Mistake(format!("cannot write the answer: {error}"))
}
