//! A hash map whose memory is charged to a run.

use crate::budget::{Budget, Charge, Counted};
use crate::data::hashing::{IdTable, hash_of};
use std::hash::Hash;

/// A map for what a run knows about its terms.
pub(crate) struct Map<'b, K, V> {
    entries: Counted<'b, (K, V)>,
    positions: IdTable,
    positions_charge: Charge<'b>,
}

impl<'b, K: Copy + Eq + Hash, V: Copy> Map<'b, K, V> {
    pub fn new(budget: &'b Budget) -> Self {
        let (entries, positions_charge) = (Counted::new(budget), Charge::new(budget, 0));
        Self { entries, positions: IdTable::default(), positions_charge }
    }

    pub fn get(&self, key: K) -> Option<V> {
        let position =
            self.positions.find(hash_of(key), |at| self.entries[at as usize].0 == key)?;
        Some(self.entries[position as usize].1)
    }

    /// Adds a key, or changes its value.
    pub fn set(&mut self, key: K, value: V) {
        match self.positions.find(hash_of(key), |at| self.entries[at as usize].0 == key) {
            Some(position) => self.entries[position as usize].1 = value,
            None => self.insert(key, value),
        }
    }

    /// Adds a key that the map does not have.
    pub fn insert(&mut self, key: K, value: V) {
        self.positions.insert(hash_of(key), self.entries.len() as u32);
        self.positions_charge.set(self.positions.bytes());
        self.entries.push((key, value));
    }
}
