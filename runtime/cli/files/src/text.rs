//! From a path to text, by its byte-order mark.

use crate::{Mistake, Status};
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

/// The largest file that is read. A file is held in memory while it is read.
pub const MAX_FILE_BYTES: u64 = 1 << 30;

/// The name of a file in messages. The path `-` is standard input.
///
/// ```
/// assert_eq!(consfree_files::name_of("-".as_ref()), "standard input");
/// ```
pub fn name_of(path: &Path) -> String {
    if path == Path::new("-") { "standard input".into() } else { path.display().to_string() }
}

/// The bytes of a file, or of standard input for `-`.
///
/// ```
/// let error = consfree_files::read_bytes("absent".as_ref()).unwrap_err();
/// assert!(error.to_string().starts_with("cannot read absent"));
/// ```
pub fn read_bytes(path: &Path) -> io::Result<Vec<u8>> {
    let read = match path == Path::new("-") {
        true => read_all(io::stdin(), 0),
        false => File::open(path).and_then(|file| read_all(&file, file.metadata()?.len())),
    };
    read.map_err(|error| io::Error::other(format!("cannot read {}: {error}", name_of(path))))
}

/// `expected` is 0 where the size is not known beforehand, as for a pipe.
fn read_all(mut source: impl Read, expected: u64) -> io::Result<Vec<u8>> {
    const PIECE: u64 = 1 << 20;
    let (mut bytes, mut status) = (Vec::new(), Status::default());
    while expected.max(bytes.len() as u64) <= MAX_FILE_BYTES {
        bytes.try_reserve((expected as usize).saturating_sub(bytes.len()))?;
        if source.by_ref().take(PIECE).read_to_end(&mut bytes)? < PIECE as usize {
            if bytes.len() as u64 > MAX_FILE_BYTES {
                break;
            }
            return Ok(bytes);
        }
        status.show(format_args!("reading: {} MiB", bytes.len() >> 20));
    }
    Err(io::Error::other(format!("a file may have at most {} GiB", MAX_FILE_BYTES >> 30)))
}

/// The text of a file, with no byte-order mark.
pub struct Text {
    /// The name of the file in messages.
    pub file: String,
    /// What could not be decoded is U+FFFD.
    pub contents: String,
    /// Whether something could not be decoded.
    damaged: bool,
}

impl Text {
    /// Decodes UTF-8, or what a byte-order mark says. Malformed bytes are kept for
    /// [`intact`](Self::intact) to refuse, so that a caller can overlook a comment in another encoding.
    ///
    /// ```
    /// let text = consfree_files::Text::decode("a.txt", b"\xFF\xFEa\0\r\0\n\0".to_vec())?;
    /// assert_eq!(text.contents, "a\r\n");
    /// # Ok::<(), consfree_files::Mistake>(())
    /// ```
    pub fn decode(file: &str, bytes: Vec<u8>) -> Result<Self, Mistake> {
        let (contents, _, damaged) = encoding_rs::UTF_8.decode(&bytes);
        if contents.contains('\0') {
            let message = "this is not text, or is in a wide encoding; save it as UTF-8";
            return Err(Mistake::in_file(file, message));
        }
        // A tool that does not know the mark keeps it, and another may then add a second.
        let contents = contents.trim_start_matches('\u{feff}').into();
        Ok(Self { file: file.into(), contents, damaged })
    }

    /// The text with `\n` for each line end.
    ///
    /// ```
    /// let text = consfree_files::Text::decode("a.txt", b"a\r\nb\r".to_vec())?;
    /// assert_eq!(text.with_line_feeds().contents, "a\nb\n");
    /// # Ok::<(), consfree_files::Mistake>(())
    /// ```
    pub fn with_line_feeds(mut self) -> Self {
        if self.contents.contains('\r') {
            self.contents = self.contents.replace("\r\n", "\n").replace('\r', "\n");
        }
        self
    }

    /// The text, if all of it could be decoded.
    ///
    /// ```
    /// let text = consfree_files::Text::decode("a.txt", b"Oslo\nZ\xFCrich".to_vec())?;
    /// assert_eq!(text.intact().err().unwrap().line, Some(2));
    /// # Ok::<(), consfree_files::Mistake>(())
    /// ```
    pub fn intact(self) -> Result<Self, Mistake> {
        match self.damaged.then(|| self.contents.find(char::REPLACEMENT_CHARACTER)).flatten() {
            Some(at) => Err(self.mistake(at, "this is not UTF-8; save the file as UTF-8")),
            None => Ok(self),
        }
    }

    /// A mistake on the line that holds this byte.
    pub fn mistake(&self, offset: usize, message: impl Into<String>) -> Mistake {
        let above = &self.contents[..offset];
        let line = above.matches(['\n', '\r']).count() - above.matches("\r\n").count() + 1;
        Mistake { line: Some(line), ..Mistake::in_file(&self.file, message) }
    }
}
