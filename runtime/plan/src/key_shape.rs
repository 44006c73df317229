//! Which words of a value an index files it under.

use consfree_ir::{TypeId, ids};

ids! {
    /// A [`KeyShape`] of a layout. Every plan of a program numbers them alike.
    pub struct KeyId;
}

/// One way in which a program looks items up.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct KeyShape {
    /// The list type whose rows are filed. Positions count from the start of such a row.
    pub list: TypeId,
    /// The key is the words of these parts, in turn. It may be empty, if they only filter.
    pub parts: Vec<KeyPart>,
}

/// Some words of a key, found from the position `at`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "each variant describes its fields")]
pub enum KeyPart {
    /// The word there. If it is a row of a compared type, it is a canonical one.
    Word { at: usize },
    /// The word there is a row of the sort `ty`. The item has no key unless that row is of this
    /// `variant`, and `parts` count from the start of that row.
    Variant { at: usize, ty: TypeId, variant: u32, parts: Vec<KeyPart> },
    /// The word there is a list of type `ty`. The item has no key unless that list has a row for
    /// each of `items`, and no more if it is `closed`. Each counts from the start of its row.
    Items { at: usize, ty: TypeId, items: Vec<Vec<KeyPart>>, closed: bool },
}

impl KeyPart {
    /// The number of words that it adds to a key.
    pub fn width(&self) -> usize {
        match self {
            Self::Word { .. } => 1,
            Self::Variant { parts, .. } => parts.iter().map(Self::width).sum(),
            Self::Items { items, .. } => items.iter().flatten().map(Self::width).sum(),
        }
    }
}
