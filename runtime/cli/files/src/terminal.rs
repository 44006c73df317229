//! Standard error, which may be closed or full.

use std::fmt::Display;
use std::io::{IsTerminal, Write, stderr};
use std::time::{Duration, Instant};

/// Writes a line to standard error. If that fails, there is nowhere left to say so.
///
/// ```
/// consfree_files::say("note: nothing is wrong");
/// ```
pub fn say(line: impl Display) {
    let _ = writeln!(stderr(), "{line}");
}

/// A line of progress, which only a terminal shows. It is erased when this is dropped.
pub struct Status {
    /// When the line may next be drawn, if ever.
    due: Option<Instant>,
    drawn: bool,
}

/// Short work shows nothing, and long work does not flicker.
const PAUSE: Duration = Duration::from_millis(100);

const CLEAR_LINE: &str = "\r\x1b[K";

impl Default for Status {
    fn default() -> Self {
        Self { due: stderr().is_terminal().then(|| Instant::now() + PAUSE), drawn: false }
    }
}

impl Status {
    /// Replaces the line, unless it was drawn a moment ago.
    ///
    /// ```
    /// consfree_files::Status::default().show("half done");
    /// ```
    pub fn show(&mut self, line: impl Display) {
        if self.due.is_some_and(|due| due <= Instant::now()) {
            let _ = write!(stderr(), "{CLEAR_LINE}{line}");
            (self.due, self.drawn) = (Some(Instant::now() + PAUSE), true);
        }
    }
}

impl Drop for Status {
    fn drop(&mut self) {
        if self.drawn {
            let _ = write!(stderr(), "{CLEAR_LINE}");
        }
    }
}
