//! Hash tables that grow by one bucket at a time (Litwin's linear hashing).
//!
//! The usual table stops to rehash everything, and holds two copies meanwhile. No deadline could
//! interrupt the one, and no memory limit would cover the other.

use crate::budget::{Budget, Charge, Counted};
use rustc_hash::FxBuildHasher;
use std::hash::{BuildHasher, Hash};
use std::num::NonZeroU32;

pub(super) fn hash(key: impl Hash) -> u32 {
    FxBuildHasher.hash_one(key) as u32
}

/// Ids by their hashes. What the ids stand for is kept elsewhere.
#[derive(Clone, Debug, Default)]
pub(super) struct Chains {
    /// There are as many buckets as entries, so each slot holds one of both.
    slots: Vec<Slot>,
}

/// The position of an entry, from 1.
type Link = Option<NonZeroU32>;

#[derive(Clone, Copy, Debug)]
struct Slot {
    /// The first entry of the bucket at this position.
    bucket: Link,
    id: u32,
    hash: u32,
    /// The entry after this one, in whichever bucket holds it.
    next: Link,
}

impl Chains {
    /// The ids that were inserted with `hash`.
    pub fn candidates(&self, hash: u32) -> impl Iterator<Item = u32> {
        let entry = |link: Link| link.map(|position| &self.slots[position.get() as usize - 1]);
        let first = self.slots.get(self.bucket(hash)).and_then(|slot| entry(slot.bucket));
        let chain = std::iter::successors(first, move |slot| entry(slot.next));
        chain.filter(move |slot| slot.hash == hash).map(|slot| slot.id)
    }

    pub fn insert(&mut self, hash: u32, id: u32) {
        let new = self.slots.len();
        // The new bucket takes its share of the one that has held its hashes so far.
        let shared = self.bucket(new as u32);
        self.slots.push(Slot { bucket: None, id, hash, next: None });
        let mut next = self.slots[shared].bucket.take();
        while let Some(position) = next {
            next = self.link(position.get() as usize - 1);
        }
        self.link(new);
    }

    pub fn bytes(&self) -> usize {
        self.slots.capacity() * size_of::<Slot>()
    }

    /// Puts an entry first in its bucket, and gives the entry that used to follow it.
    fn link(&mut self, entry: usize) -> Link {
        let bucket = self.bucket(self.slots[entry].hash);
        let link = NonZeroU32::new(entry as u32 + 1);
        let first = std::mem::replace(&mut self.slots[bucket].bucket, link);
        std::mem::replace(&mut self.slots[entry].next, first)
    }

    fn bucket(&self, hash: u32) -> usize {
        let mask = self.slots.len().next_power_of_two() - 1;
        let bucket = hash as usize & mask;
        if bucket < self.slots.len() { bucket } else { bucket & (mask >> 1) }
    }
}

/// A map whose memory is charged, for what a run knows about its terms.
pub(crate) struct Map<'b, K, V> {
    entries: Counted<'b, (K, V)>,
    chains: Chains,
    chains_charge: Charge<'b>,
}

impl<'b, K: Copy + Eq + Hash, V: Copy> Map<'b, K, V> {
    pub fn new(budget: &'b Budget) -> Self {
        let (entries, chains_charge) = (Counted::new(budget), Charge::new(budget, 0));
        Self { entries, chains: Chains::default(), chains_charge }
    }

    pub fn get(&self, key: K) -> Option<V> {
        let mut entries = self.chains.candidates(hash(key)).map(|id| &self.entries[id as usize]);
        entries.find(|entry| entry.0 == key).map(|entry| entry.1)
    }

    /// Adds a key that the map does not have.
    pub fn insert(&mut self, key: K, value: V) {
        self.chains.insert(hash(key), self.entries.len() as u32);
        self.chains_charge.set(self.chains.bytes());
        self.entries.push((key, value));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_map_finds_each_key_at_every_size() {
        let budget = Budget::start(&Default::default());
        let mut map = Map::new(&budget);
        for key in 0..600_u32 {
            assert_eq!(map.get(key * 64), None);
            map.insert(key * 64, key);
            assert!((0..=key).all(|earlier| map.get(earlier * 64) == Some(earlier)));
        }
    }
}
