//! The state of the aggregates that are running.

use super::cursor::Cursor;
use crate::budget::{Budget, Counted};
use consfree_plan::ProcId;

/// What an aggregate has come to so far: a number, or the id of a box.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Total(pub i128);

impl Total {
    /// Before the first term.
    pub const NONE: Self = Self(i128::MIN);
}

/// The aggregates and the loops that are running, innermost last.
pub(super) struct Loops<'a> {
    pub open: Counted<'a, Open>,
    /// The arguments of each aggregate, for an error to show.
    pub arguments: Counted<'a, u32>,
    pub cursors: Counted<'a, Cursor<'a>>,
    /// Whether the point that runs next is to take its call as failed.
    pub has_caught: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Open {
    pub total: Total,
    pub proc: ProcId,
    /// The height of the stack when it began.
    pub height: usize,
}

impl<'a> Loops<'a> {
    pub fn new(budget: &'a Budget) -> Self {
        let (open, arguments) = (Counted::new(budget), Counted::new(budget));
        Self { open, arguments, cursors: Counted::new(budget), has_caught: false }
    }
}
