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
}

impl Delimiter {
    /// Every delimiter.
    pub const ALL: [Self; 3] = [Self::Tab, Self::Comma, Self::Semicolon];

    pub(crate) fn character(self) -> char {
        match self {
            Self::Tab => '\t',
            Self::Comma => ',',
            Self::Semicolon => ';',
        }
    }
}

impl FromStr for Delimiter {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let named = |it: &Self| text == it.to_string() || text.parse() == Ok(it.character());
        Self::ALL.into_iter().find(named).ok_or("a delimiter is `tab`, `comma` or `semicolon`")
    }
}

impl fmt::Display for Delimiter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Tab => "tab",
            Self::Comma => "comma",
            Self::Semicolon => "semicolon",
        })
    }
}
