//! The *probes* of a type: tables that stand for a parent while a rule is found, and have only some cells.

use crate::budget::{Budget, Counted};

/// There are two, for two parents, and their ids are neighbours.
pub(super) const PROBES: u32 = 2;
/// No table has this id, or the next.
const NO_ID: u32 = u32::MAX - (PROBES - 1);

pub(super) struct Probes<'b> {
    first: u32,
    /// The code at each position of one probe and then of the other.
    given: Counted<'b, Option<u32>>,
    reads: Reads,
}

/// What some code has read of the probes.
#[derive(Default)]
pub(in crate::decide) struct Reads {
    /// How often it read a cell that was given.
    pub given: usize,
    /// The position of the first that was not.
    pub missed: Option<u32>,
}

impl<'b> Probes<'b> {
    pub fn new(budget: &'b Budget) -> Self {
        Self { first: NO_ID, given: Counted::new(budget), reads: Reads::default() }
    }

    /// The id of the first, if they have ids.
    pub fn first(&self) -> Option<u32> {
        (self.first != NO_ID).then_some(self.first)
    }

    pub fn forget_ids(&mut self) {
        self.first = NO_ID;
    }

    #[inline(always)]
    pub fn include(&self, table: u32) -> bool {
        table.wrapping_sub(self.first) < PROBES
    }

    /// Gives them ids from `first` on, and `size` cells, of which only those `given` have a code.
    pub fn start(&mut self, first: u32, size: u32, given: &[(u32, u32)]) {
        self.first = first;
        self.given.resize((PROBES * size) as usize, None);
        given.iter().for_each(|&(position, code)| self.given[position as usize] = Some(code));
    }

    pub fn end(&mut self, given: &[(u32, u32)]) -> Reads {
        given.iter().for_each(|&(position, _)| self.given[position as usize] = None);
        std::mem::take(&mut self.reads)
    }

    #[cold]
    pub fn read(&mut self, table: u32, position: u32) -> Option<u32> {
        let position = (table - self.first) * (self.given.len() as u32 / PROBES) + position;
        let code = self.given[position as usize];
        match code {
            Some(_) => self.reads.given += 1,
            None => _ = self.reads.missed.get_or_insert(position),
        }
        code
    }
}
