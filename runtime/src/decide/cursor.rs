//! The alternatives that a choice point has yet to try.
//!
//! For `let x <- xs` they are a range of rows. For `let y = f x` they are a range of the results of
//! the goal `f x`.

use consfree_ir::{TypeId, ids};
use std::ops::Range;

ids! {
    /// A tabled call, which can have many results. Older goals have smaller ids.
    pub(crate) struct GoalId;
}

/// The goal of the query.
pub(crate) const ROOT: GoalId = GoalId(0);

/// The alternatives that a choice point has yet to try: those of a source from `next` to `end`.
#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    /// The number of the first alternative.
    pub next: u32,
    /// The number after that of the last.
    pub end: u32,
    pub(super) source: Alternatives<'a>,
}

/// Where the alternatives come from. The enum is nested so that it takes no more room than the
/// slice.
#[derive(Clone, Copy)]
pub(super) enum Alternatives<'a> {
    Words(&'a [u32]),
    Numbered(Numbered),
}

#[derive(Clone, Copy)]
pub(super) enum Numbered {
    /// Each number is a row.
    Rows,
    /// Each number is the position of a result of this goal.
    Results(GoalId),
    /// `next` is a list of results in a cell of a table of this type. 0 is the empty list.
    Set(TypeId),
}

impl<'a> Cursor<'a> {
    /// No alternative, among rows.
    pub const EMPTY: Self = Self::over(Numbered::Rows, 0..0);

    #[inline(always)]
    pub(super) const fn over(numbered: Numbered, numbers: Range<u32>) -> Self {
        Self { next: numbers.start, end: numbers.end, source: Alternatives::Numbered(numbered) }
    }

    pub(super) fn over_set(ty: TypeId, list: u32) -> Self {
        Self { next: list, ..Self::over(Numbered::Set(ty), 0..0) }
    }

    /// Each of `words`.
    #[inline(always)]
    pub(super) fn of(words: &'a [u32]) -> Self {
        Self { next: 0, end: words.len() as u32, source: Alternatives::Words(words) }
    }

    /// This cursor, which must be over rows. It tells the optimiser so.
    #[inline(always)]
    pub fn of_rows(self) -> Self {
        Self::over(Numbered::Rows, self.next..self.end)
    }

    /// Whether nothing is left.
    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.next == self.end
    }
}
