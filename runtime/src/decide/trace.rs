//! How each result was first found, in a traced run.
//!
//! A *trail* lists what happened on one path through a clause, as notes of two words: for a choice,
//! the operand; for a draw, the rows of the item and of the list; for a call or a test, the goal and its result;
//! for a lookup, the position of the argument in its domain, and the result. A tail call that joins
//! its caller's goal has a note that says so, and the trail goes on with the notes of the callee.

use super::cursor::GoalId;
use super::map::Map;
use crate::budget::{Budget, Counted};

/// A result of a goal.
pub(crate) type Fact = (GoalId, u32);

pub(crate) struct Trace<'b> {
    /// The trail before, and the note. Trail 0 is empty, and trail `n` ends at note `n - 1`.
    notes: Counted<'b, [u32; 3]>,
    /// The trail of each fact, plus 1.
    trails: Map<'b>,
    /// For the goal of a table and a position, the goal of that cell, plus 1. Every run keeps
    /// these, since the table is put together from them.
    cells: Map<'b>,
}

impl<'b> Trace<'b> {
    pub(super) fn new(budget: &'b Budget) -> Self {
        let map = || Map::new(budget, 2, true);
        Self { notes: Counted::new(budget), trails: map(), cells: map() }
    }

    /// The notes on the way to `fact`, last first.
    pub fn notes(&self, (goal, result): Fact) -> impl Iterator<Item = [u32; 2]> {
        let mut trail = self.trails.get(&[goal.0, result]).saturating_sub(1);
        std::iter::from_fn(move || {
            let [before, note @ ..] = self.notes[trail.checked_sub(1)? as usize];
            trail = before;
            Some(note)
        })
    }

    pub fn cell(&self, table: GoalId, position: u32) -> GoalId {
        GoalId(self.cells.get(&[table.0, position]).saturating_sub(1))
    }

    pub(super) fn set_cell(&mut self, table: GoalId, position: u32, cell: GoalId) {
        *self.cells.entry(&[table.0, position]) = cell.0 + 1;
    }

    pub(super) fn note(&mut self, note: [u32; 3]) -> u32 {
        self.notes.push(note);
        self.notes.len() as u32
    }

    /// The first trail mentions only earlier facts, so following trails always ends.
    pub(super) fn prove(&mut self, (goal, result): Fact, trail: u32) {
        let first = self.trails.entry(&[goal.0, result]);
        if *first == 0 {
            *first = trail + 1;
        }
    }

    pub(super) fn moved_to(self, budget: &Budget) -> Trace<'_> {
        let (trails, cells) = (self.trails.moved_to(budget), self.cells.moved_to(budget));
        Trace { notes: self.notes.moved_to(budget), trails, cells }
    }
}
