//! How much a type asks of rustc, which has limits of its own.

/// What a type asks of rustc.
#[derive(Clone, Copy, Default)]
pub struct Bulk {
    /// Lists, tuples and sorts inside each other. rustc recurses over them.
    pub depth: usize,
    /// The same, on through recursive fields. rustc's drop check goes that far.
    pub reach: usize,
    /// The levels down to a sort of the cycle that is being exported, if one is held.
    pub to_cycle: Option<usize>,
    /// The scalars and pointers in a value.
    pub width: usize,
    pub longest_tuple: usize,
}

pub const WORD: Bulk = Bulk { depth: 0, reach: 0, to_cycle: None, width: 1, longest_tuple: 0 };
/// A sort of the cycle that is being exported, in its `Arc`.
pub const POINTER: Bulk = Bulk { reach: 1, to_cycle: Some(1), ..WORD };

impl Bulk {
    /// The bulk of a value that holds all of `parts`.
    pub fn holding(parts: impl Iterator<Item = Self>) -> Self {
        parts.fold(Self { depth: 1, reach: 1, ..Self::default() }, |whole, part| Self {
            depth: whole.depth.max(part.depth + 1),
            reach: whole.reach.max(part.reach + 1),
            to_cycle: whole.to_cycle.max(part.to_cycle.map(|levels| levels + 1)),
            width: whole.width + part.width,
            longest_tuple: whole.longest_tuple.max(part.longest_tuple),
        })
    }

    /// The bulk of a value that is either `self` or `other`.
    pub fn or(self, other: Self) -> Self {
        Self {
            depth: self.depth.max(other.depth),
            reach: self.reach.max(other.reach),
            to_cycle: self.to_cycle.max(other.to_cycle),
            width: self.width.max(other.width),
            longest_tuple: self.longest_tuple.max(other.longest_tuple),
        }
    }
}
