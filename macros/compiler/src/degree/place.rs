//! Where a value lies, in terms of the arguments of its routine.

/// Where a value lies, on every path that gives it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// No path gives a value.
    Never,
    /// In the text of the program, which has a constant size.
    Literal,
    /// In the argument at this column.
    Within(usize, Depth),
    Anywhere,
}

/// How far inside a value another lies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Depth {
    /// After exactly this many items of a list. With 0 it is the value itself, of any type.
    Tails(u32),
    /// It is a part, and not the whole.
    Below,
    AtOrBelow,
}

impl Depth {
    pub const SAME: Self = Self::Tails(0);

    pub fn is_strict(self) -> bool {
        matches!(self, Self::Tails(1..) | Self::Below)
    }

    fn inexact(is_strict: bool) -> Self {
        if is_strict { Self::Below } else { Self::AtOrBelow }
    }
}

impl Place {
    /// The place of what lies `further` inside a value at this place.
    pub fn inside(self, further: Depth) -> Self {
        let Self::Within(column, depth) = self else { return self };
        let depth = match (depth, further) {
            (Depth::Tails(a), Depth::Tails(b)) => {
                a.checked_add(b).map_or(Depth::Below, Depth::Tails)
            }
            _ => Depth::inexact(depth.is_strict() || further.is_strict()),
        };
        Self::Within(column, depth)
    }

    /// The place of a value that lies at this place or at `other`.
    pub fn or(self, other: Self) -> Self {
        match (self, other) {
            (Self::Never, place) | (place, Self::Never) => place,
            _ if self == other => self,
            (Self::Within(a, first), Self::Within(b, second)) if a == b => {
                Self::Within(a, Depth::inexact(first.is_strict() && second.is_strict()))
            }
            _ => Self::Anywhere,
        }
    }
}
