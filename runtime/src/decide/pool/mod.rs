//! Numbers tuples of words, so that equal tuples have equal ids.
//!
//! A tuple joins the directory only when some later one needs a look. Two kinds need none. One has a
//! word beyond all earlier ones in its place, so a walk down a list never fills the directory at all.
//! The other may have a second id without harm, and comes while nearly all tuples turn out to be new.

mod directory;

use super::credit::Credit;
use crate::budget::{Budget, Counted};
use consfree_ir::TypeId;
use consfree_plan::Plan;
use directory::Directory;

/// How many leading words are watched.
const WATCHED: usize = 4;

/// What is promised of equal tuples.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Ids {
    /// They have one id.
    Exact,
    /// They mostly have, and the ids stay within a constant factor of the distinct tuples.
    Sampled,
}

impl Ids {
    /// What `plan` needs of the boxes of `ty`.
    pub fn of(plan: &Plan, ty: TypeId) -> Self {
        if plan.is_sampled[ty] { Self::Sampled } else { Self::Exact }
    }
}

/// Tuples of one width, numbered in order of arrival.
pub(super) struct Pool<'b> {
    words: Counted<'b, u32>,
    width: usize,
    count: u32,
    greatest: [u32; WATCHED],
    /// The tuples from `listed` on may be missing.
    directory: Directory<'b>,
    listed: u32,
    credit: Credit,
    /// The same for the tuples from which nothing follows.
    finals: (Directory<'b>, Credit),
}

impl<'b> Pool<'b> {
    pub fn new(budget: &'b Budget, width: usize) -> Self {
        let (words, (count, greatest, listed)) = (Counted::new(budget), Default::default());
        let [(directory, credit), finals] =
            [(); 2].map(|()| (Directory::new(budget), Credit::FIRST));
        Self { words, width, count, greatest, directory, listed, credit, finals }
    }

    /// The id of `tuple`.
    #[inline(always)]
    pub fn intern(&mut self, tuple: &[u32], ids: Ids) -> u32 {
        let mut is_beyond = false;
        for (greatest, &word) in self.greatest.iter_mut().zip(tuple) {
            is_beyond |= word > *greatest;
            *greatest = word.max(*greatest);
        }
        if is_beyond { self.add(tuple) } else { self.find_or_add(tuple, ids) }
    }

    /// The same, for tuples whose words say nothing of their age. A pool uses one way or the other.
    #[inline(always)]
    pub fn find_or_add(&mut self, tuple: &[u32], ids: Ids) -> u32 {
        if ids == Ids::Exact {
            self.list_all();
            return self.find_listed_or_add(tuple);
        } else if !self.credit.is_due() {
            return self.add(tuple);
        }
        let (next, id) = (self.count, self.find_listed_or_add(tuple));
        if id == next {
            self.credit.miss();
        } else {
            self.credit.hit();
            // One repeat in the sample stands for many that would go unseen.
            self.list_all();
        }
        id
    }

    /// The same, but that it misses the tuples which got their ids without a look.
    #[inline(always)]
    fn find_listed_or_add(&mut self, tuple: &[u32]) -> u32 {
        if let Some(id) = self.directory.find_or_note(&self.words, tuple, self.count) {
            return id;
        }
        self.listed += u32::from(self.listed == self.count);
        self.add(tuple)
    }

    /// An id for a tuple from which nothing follows. Only its own kind need ever find it, and only
    /// to bound their number.
    #[inline(always)]
    pub fn add_final(&mut self, tuple: &[u32]) -> u32 {
        let (directory, credit) = &mut self.finals;
        if credit.is_due() {
            if let Some(id) = directory.find_or_note(&self.words, tuple, self.count) {
                credit.hit();
                return id;
            }
            credit.miss();
        }
        self.listed += u32::from(self.listed == self.count);
        self.add(tuple)
    }

    /// Gives `tuple` the next id, without a look.
    #[inline(always)]
    fn add(&mut self, tuple: &[u32]) -> u32 {
        self.words.extend_from_slice(tuple);
        self.count += 1;
        self.count - 1
    }

    #[inline(always)]
    pub fn word(&self, id: u32, column: usize) -> u32 {
        self.words[id as usize * self.width + column]
    }

    #[inline(always)]
    pub fn tuple(&self, id: u32) -> &[u32] {
        &self.words[id as usize * self.width..][..self.width]
    }

    pub fn count(&self) -> usize {
        self.count as usize
    }

    pub fn clear(&mut self) {
        *self = Self::new(self.words.budget(), self.width);
    }

    /// The words of all tuples, one after another.
    pub fn into_words(self) -> Counted<'b, u32> {
        self.words
    }

    #[inline(always)]
    fn list_all(&mut self) {
        if self.listed < self.count {
            self.catch_up();
        }
    }

    #[inline(never)]
    fn catch_up(&mut self) {
        while self.listed < self.count && self.words.budget().goes_on_after(1 + self.width / 4) {
            let id = self.listed;
            let tuple = &self.words[id as usize * self.width..][..self.width];
            self.directory.find_or_note(&self.words, tuple, id);
            self.listed += 1;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::limits::Limits;
    use std::collections::HashMap;

    /// New tuples, and from `turn` on only earlier ones.
    fn tuples(turn: u32) -> impl Iterator<Item = [u32; 2]> {
        (0..4 * turn).map(move |n| (n % turn).wrapping_mul(0x9E37_79B9)).map(|n| [n >> 9, n % 7])
    }

    #[test]
    fn exact_ids_are_equal_just_where_the_tuples_are() {
        let budget = Budget::start(&Limits::default());
        let (mut pool, mut plain) = (Pool::new(&budget, 2), HashMap::new());
        for tuple in tuples(5_000) {
            let next = plain.len() as u32;
            let id = pool.intern(&tuple, Ids::Exact);
            assert_eq!((id, pool.tuple(id)), (*plain.entry(tuple).or_insert(next), &tuple[..]));
        }
    }

    #[test]
    fn sampled_ids_name_their_tuples_and_stay_few() {
        let budget = Budget::start(&Limits::default());
        let mut pool = Pool::new(&budget, 2);
        for tuple in tuples(20_000) {
            let id = pool.find_or_add(&tuple, Ids::Sampled);
            assert_eq!(pool.tuple(id), tuple);
        }
        assert!((20_000..21_100).contains(&pool.count()), "{}", pool.count());
    }

    #[test]
    fn final_tuples_that_repeat_stop_getting_ids() {
        let budget = Budget::start(&Limits::default());
        let mut pool = Pool::new(&budget, 1);
        (0..200_000).for_each(|n| _ = pool.add_final(&[n % 3_000]));
        assert!(pool.count() < 15_000, "{}", pool.count());
    }
}
