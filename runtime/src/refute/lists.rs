//! Many short lists that grow at their ends, in one counted vector.

use crate::budget::{Budget, Counted};
use std::ops::Index;

/// The items of all the lists.
pub(super) struct Lists<'b, T> {
    cells: Counted<'b, (T, u32)>,
}

/// One list, as the positions of its first and last items.
#[derive(Clone, Copy)]
pub(super) struct List(u32, u32);

/// An item of some list.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Cell(u32);

const NONE: u32 = u32::MAX;

impl List {
    pub const EMPTY: Self = Self(NONE, NONE);

    pub fn is_empty(self) -> bool {
        self.0 == NONE
    }
}

impl<'b, T: Copy> Lists<'b, T> {
    pub fn new(budget: &'b Budget) -> Self {
        Self { cells: Counted::new(budget) }
    }

    pub fn push(&mut self, list: &mut List, item: T) -> Cell {
        let cell = self.cells.len() as u32;
        self.cells.push((item, NONE));
        match list.is_empty() {
            true => list.0 = cell,
            false => self.cells[list.1 as usize].1 = cell,
        }
        list.1 = cell;
        Cell(cell)
    }

    /// The items of a list, oldest first. It ends early if the budget halts.
    pub fn iter(&self, list: List) -> impl Iterator<Item = (Cell, T)> {
        let mut next = list.0;
        std::iter::from_fn(move || {
            let (cell, &(item, after)) = (Cell(next), self.cells.get(next as usize)?);
            next = after;
            self.cells.budget().goes_on_after(1).then_some((cell, item))
        })
    }
}

impl<T> Index<Cell> for Lists<'_, T> {
    type Output = T;

    fn index(&self, cell: Cell) -> &T {
        &self.cells[cell.0 as usize].0
    }
}
