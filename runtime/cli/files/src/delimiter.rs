//! What parts the cells of a row.

use std::fmt;
use std::str::FromStr;

/// What parts the cells of a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Delimiter {
    /// As in `.tsv` and `.facts` files.
    Tab,
    /// As in `.csv` files.
    Comma,
    /// As in the `.csv` files of countries that write a decimal comma.
    Semicolon,
    /// Any run of spaces and tabs.
    Space,
}

impl Delimiter {
    /// Every delimiter.
    pub const ALL: [Self; 4] = [Self::Tab, Self::Comma, Self::Semicolon, Self::Space];

    pub(crate) fn byte(self) -> u8 {
        match self {
            Self::Tab => b'\t',
            Self::Comma => b',',
            Self::Semicolon => b';',
            Self::Space => b' ',
        }
    }
}

impl FromStr for Delimiter {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let named = |it: &Self| text == it.to_string() || text.as_bytes() == [it.byte()];
        Self::ALL
            .into_iter()
            .find(named)
            .ok_or("a delimiter is `tab`, `comma`, `semicolon` or `space`")
    }
}

impl fmt::Display for Delimiter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Tab => "tab",
            Self::Comma => "comma",
            Self::Semicolon => "semicolon",
            Self::Space => "space",
        })
    }
}
