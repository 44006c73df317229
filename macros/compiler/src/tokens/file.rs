//! Text from files.

use crate::limits::MAX_TEXT_BYTES;
use crate::say::{self, Text};
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

/// The text of a file in UTF-8 or UTF-16.
pub fn read(path: &Path) -> io::Result<String> {
    let mut bytes = Vec::new();
    File::open(path)?.take(MAX_TEXT_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    let text = match bytes[..] {
        _ if bytes.len() > MAX_TEXT_BYTES => Err(say::file_too_long(MAX_TEXT_BYTES)),
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => Err(say::file_in_utf32()),
        // Without a byte-order mark, UTF-16 shows in the zero byte of its first character.
        [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => utf16(&bytes, u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => utf16(&bytes, u16::from_be_bytes),
        _ => utf8(bytes),
    };
    text.map_err(|reason| io::Error::new(io::ErrorKind::InvalidData, reason.to_string()))
}

fn utf8(bytes: Vec<u8>) -> Result<String, Text> {
    String::from_utf8(bytes).map_err(|error| {
        let valid = &error.as_bytes()[..error.utf8_error().valid_up_to()];
        say::invalid_utf8(valid.split(|&byte| byte == b'\n').count())
    })
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, Text> {
    let (pairs, odd) = bytes.as_chunks();
    let text: Result<String, _> = char::decode_utf16(pairs.iter().copied().map(unit)).collect();
    text.ok().filter(|_| odd.is_empty()).ok_or_else(say::invalid_utf16)
}
