//! Interns tuples of words: gives equal tuples equal ids, in order of arrival.
//!
//! Closures, boxes and tables are all interned, so that each is one word. A tuple is entered in the
//! hash table only when some later one needs a lookup, and two kinds need none:
//!
//! - A tuple with a word greater than any before in its column must be new. So the closures made on
//!   a walk down a list are never hashed.
//! - Where a second id does no harm, and nearly all tuples turn out to be new, only a
//!   [sample](super::sampler) is looked up.

use super::map::{Map, hash};
use super::sampler::Sampler;
use super::thresholds::CREDIT_PER_HIT;
use crate::budget::{Budget, Counted};

/// How many leading columns have their greatest word recorded.
const WATCHED: usize = 4;

/// What is promised of equal tuples.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Ids {
    /// They always have one id.
    Exact,
    /// They mostly have one, and the ids stay within a constant factor of the distinct tuples.
    Sampled,
    /// As `Sampled`, for the query's own results. They are many and seldom recur, so they have a
    /// sampler of their own, and a repeat of another tuple does not have them all hashed.
    Final,
}

/// Tuples of one width, numbered in order of arrival.
pub(super) struct Interner<'b> {
    words: Counted<'b, u32>,
    width: usize,
    count: u32,
    greatest: [u32; WATCHED],
    /// The id of each tuple by its hash. Those from `listed` on may be missing.
    by_hash: Map<'b>,
    listed: u32,
    /// The samplers for [`Ids::Sampled`] and [`Ids::Final`].
    samplers: [Sampler; 2],
}

impl<'b> Interner<'b> {
    pub fn new(budget: &'b Budget, width: usize) -> Self {
        let (words, by_hash) = (Counted::new(budget), Map::new(budget, 1, false));
        let (count, greatest, listed) = Default::default();
        Self { words, width, count, greatest, by_hash, listed, samplers: [Sampler::NEW; 2] }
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

    /// As [`intern`](Self::intern), for tuples whose words do not grow with time. One interner must
    /// use only one of the two.
    #[inline(always)]
    pub fn find_or_add(&mut self, tuple: &[u32], ids: Ids) -> u32 {
        if ids == Ids::Exact {
            self.list_all();
            return self.find_listed_or_add(tuple);
        }
        let kind = usize::from(ids == Ids::Final);
        if !self.samplers[kind].is_due() {
            self.listed += u32::from(ids == Ids::Final && self.listed == self.count);
            return self.add(tuple);
        }
        let (next, id) = (self.count, self.find_listed_or_add(tuple));
        self.samplers[kind].record(id != next, CREDIT_PER_HIT);
        if id != next && ids == Ids::Sampled {
            // One repeat in the sample stands for many that would go unseen.
            self.list_all();
        }
        id
    }

    /// Looks `tuple` up among those in the hash table, and adds it if it is not there.
    #[inline(always)]
    fn find_listed_or_add(&mut self, tuple: &[u32]) -> u32 {
        if let Some(id) = find_or_list(&mut self.by_hash, &self.words, tuple, self.count) {
            return id;
        }
        self.listed += u32::from(self.listed == self.count);
        self.add(tuple)
    }

    /// Gives `tuple` the next id, without a lookup.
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
            find_or_list(&mut self.by_hash, &self.words, tuple, id);
            self.listed += 1;
        }
    }
}

/// The id of `tuple` among the tuples in `words`. If `by_hash` has none, it gets `new`.
#[inline(always)]
fn find_or_list(by_hash: &mut Map<'_>, words: &[u32], tuple: &[u32], new: u32) -> Option<u32> {
    by_hash.intern(hash(tuple), new, |id| {
        words[id as usize * tuple.len()..][..tuple.len()].iter().zip(tuple).all(|(a, b)| a == b)
    })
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
        let (mut interner, mut plain) = (Interner::new(&budget, 2), HashMap::new());
        for tuple in tuples(5_000) {
            let next = plain.len() as u32;
            let id = interner.intern(&tuple, Ids::Exact);
            assert_eq!((id, interner.tuple(id)), (*plain.entry(tuple).or_insert(next), &tuple[..]));
        }
    }

    #[test]
    fn sampled_ids_name_their_tuples_and_stay_few() {
        let budget = Budget::start(&Limits::default());
        let mut interner = Interner::new(&budget, 2);
        for tuple in tuples(20_000) {
            let id = interner.find_or_add(&tuple, Ids::Sampled);
            assert_eq!(interner.tuple(id), tuple);
        }
        assert!((20_000..21_100).contains(&interner.count()), "{}", interner.count());
    }
}
