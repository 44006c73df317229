//! What is left to try at a choice point.

use consfree_ir::{TypeId, ids};
use consfree_plan::ahead;

ids! {
    /// A call that can have many results. Older goals have smaller ids.
    pub(crate) struct GoalId;
}

/// The goal of the query.
pub(crate) const ROOT: GoalId = GoalId(0);

/// The alternatives that a choice point has yet to try.
#[derive(Clone, Copy)]
pub struct Cursor<'a>(pub(super) Rest<'a>);

#[derive(Clone, Copy)]
pub(super) enum Rest<'a> {
    Words(&'a [u32]),
    Range {
        next: u32,
        end: u32,
    },
    /// The results of a goal at these positions.
    Results {
        goal: GoalId,
        next: u32,
        end: u32,
    },
    /// A list among the sets of results that the tables of a type hold. 0 is the empty one.
    Set {
        ty: TypeId,
        list: u32,
    },
}

impl<'a> Cursor<'a> {
    /// No alternative.
    pub const EMPTY: Self = Self(Rest::Range { next: 0, end: 0 });

    /// Each of `words`.
    #[inline(always)]
    pub fn of(words: &'a [u32]) -> Self {
        Self(Rest::Words(words))
    }

    /// Drops the alternatives before the first whose bit is set, and their bits.
    #[inline(always)]
    pub fn skip(&mut self, bits: &mut u32) {
        let count = ahead::gap(*bits);
        *bits = ahead::without(*bits, count);
        match &mut self.0 {
            Rest::Words(words) => *words = words.get(count as usize..).unwrap_or_default(),
            Rest::Range { next, end } | Rest::Results { next, end, .. } => {
                *next = (*next + count).min(*end);
            }
            Rest::Set { .. } => {}
        }
    }

    /// Whether nothing is left.
    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        match self.0 {
            Rest::Words(words) => words.is_empty(),
            Rest::Range { next, end } | Rest::Results { next, end, .. } => next == end,
            Rest::Set { list, .. } => list == 0,
        }
    }
}
