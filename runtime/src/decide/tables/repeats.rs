//! Decides whether to look each new table up, or to let a search repeat some of its states.
//!
//! A look soon misses the cache, and costs as much as several states. How often it succeeds says little
//! of what it saves, which may be one call or a whole search. So a search that seldom succeeds gets a
//! *trial*, in which only a sample of the tables is looked up. The sample goes by their words, and so tells
//! how many distinct tables there are. The trial ends once a few times as many have been made.
//!
//! A repeat near the root of a search saves the most. A parent that is older than the latest sample has
//! probably had much work beneath it, so when the search comes back to one, its next table is looked up too.
//!
//! A look gives a table one id at most, and each table without a look is paid for by a distinct one. So the
//! ids stay within a constant factor of those, however the sample falls.

use crate::decide::map::hash;
use crate::decide::pool::{Ids, Pool};
use consfree_plan::thresholds::{
    CREDIT_PER_HIT, FIRST_ALLOWANCE, FIRST_CREDIT, MOST_REPEATS, TABLE_SAMPLE,
};

/// What a miss costs.
const MISS: i64 = MOST_REPEATS as i64 - 1;

#[derive(Clone, Copy)]
pub(super) enum Repeats {
    /// Each table is looked up while there is `credit`, of which a hit earns so much.
    Sought { credit: i64, per_hit: i64 },
    /// So many more may go without a look, if their parent's id is `young` or more.
    Allowed { allowance: u64, young: u32 },
}

impl Repeats {
    /// A first trial is spared only where it is sure to fail.
    pub const FIRST: Self = Self::Sought { credit: FIRST_CREDIT as i64 * MISS, per_hit: 1 };
    const AFTER_TRIAL: Self =
        Self::Sought { credit: FIRST_CREDIT as i64 * MISS, per_hit: CREDIT_PER_HIT as i64 * MISS };

    /// An id for the table that has these `words`, and whether it is new and unlikely to recur. A `parent`
    /// is a table in the same pool.
    #[inline(always)]
    pub fn intern(&mut self, pool: &mut Pool, words: &[u32], parent: Option<u32>) -> (u32, bool) {
        let next = pool.count() as u32;
        match self {
            Self::Sought { credit, per_hit } => {
                let id = pool.find_or_add(words, Ids::Exact);
                if id != next {
                    *credit += *per_hit;
                } else if *credit > MISS {
                    *credit -= MISS;
                } else {
                    *self = Self::Allowed { allowance: FIRST_ALLOWANCE, young: 0 };
                }
                (id, false)
            }
            Self::Allowed { allowance, young } if is_in_sample(words) => {
                let id = look_up_sample(pool, words);
                *allowance += if id == next { MOST_REPEATS * TABLE_SAMPLE } else { 0 };
                *young = next;
                (id, id == next)
            }
            Self::Allowed { young, .. } if parent.is_some_and(|parent| parent < *young) => {
                let id = look_up_sample(pool, words);
                *young = parent.filter(|_| id == next).unwrap_or(*young);
                (id, false)
            }
            Self::Allowed { allowance, .. } => {
                *allowance -= 1;
                if *allowance == 0 {
                    *self = Self::AFTER_TRIAL;
                }
                (pool.add(words), true)
            }
        }
    }
}

#[inline(never)]
fn look_up_sample(pool: &mut Pool, words: &[u32]) -> u32 {
    pool.find_listed_or_add(words)
}

/// It goes by the middle bits of the hash, since the highest pick a table's slot. The empty set, which
/// recurs far more than others, has the hash 0.
#[inline(always)]
fn is_in_sample(words: &[u32]) -> bool {
    (hash(words) >> 32) % TABLE_SAMPLE == 1
}
