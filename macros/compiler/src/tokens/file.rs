//! Text from files.

use crate::limits::MAX_TEXT_BYTES;
use crate::say::{self, Text};
use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

/// The text of a file.
pub fn read(path: &Path) -> io::Result<String> {
    let invalid = |reason: Text| io::Error::new(io::ErrorKind::InvalidData, reason.to_string());
    let mut bytes = Vec::new();
    File::open(path)?.take(MAX_TEXT_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > MAX_TEXT_BYTES {
        return Err(invalid(say::file_too_long(MAX_TEXT_BYTES)));
    }
    let (text, is_malformed) = decode(&bytes);
    match text.find(|c| c == '\0' || is_malformed && c == char::REPLACEMENT_CHARACTER) {
        Some(flaw) => Err(invalid(say::invalid_text(text[..flaw].split('\n').count()))),
        None => Ok(text.into_owned()),
    }
}

/// UTF-8, or what a byte-order mark says, and whether any bytes were malformed.
#[cfg(feature = "standalone")]
fn decode(bytes: &[u8]) -> (Cow<'_, str>, bool) {
    let (text, _, is_malformed) = encoding_rs::UTF_8.decode(bytes);
    (text, is_malformed)
}

/// UTF-8 alone, as for Rust's own `include!`: a decoder would add seven crates to every user's
/// build. The lexer passes over a byte-order mark.
#[cfg(not(feature = "standalone"))]
fn decode(bytes: &[u8]) -> (Cow<'_, str>, bool) {
    let text = String::from_utf8_lossy(bytes);
    let is_malformed = matches!(text, Cow::Owned(_));
    (text, is_malformed)
}
