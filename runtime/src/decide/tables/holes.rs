//! The *holes* of a type: the positions at which some table has no result.
//!
//! A function made by `lookup` has some, but mostly not where it is read. A loop over its cells would then have
//! one more outcome at each, and so no rule.

use crate::budget::Budget;
use crate::decide::map::Map;

pub(super) enum Holes<'b> {
    /// Those with an entry.
    Some(Map<'b>),
    All,
}

impl<'b> Holes<'b> {
    pub fn none(budget: &'b Budget) -> Self {
        Self::Some(Map::new(budget, 1, false))
    }

    pub fn include(&self, position: u32) -> bool {
        !matches!(self, Self::Some(holes) if holes.get(&[position]) == 0)
    }

    /// Tells whether `position` is new. Each that is costs the type its rules, so one that `is_late` stands
    /// for all.
    pub fn add(&mut self, position: u32, is_late: bool) -> bool {
        let is_new = !self.include(position);
        match self {
            Self::Some(_) if is_new && is_late => *self = Self::All,
            Self::Some(holes) => *holes.entry(&[position]) = 1,
            Self::All => {}
        }
        is_new
    }
}
