//! A persistent map: a clone shares everything, and a write copies only the path to its key.

use std::sync::Arc;

/// The bits of a key that choose among the children of a node.
const DIGIT_BITS: u32 = 3;
const CHILDREN: usize = 1 << DIGIT_BITS;

/// A trie on the digits of a word, lowest first. No entry is ever taken out.
#[derive(Clone, Default)]
pub(super) enum PersistentMap<V> {
    #[default]
    Empty,
    Leaf(u32, V),
    Branch(Arc<[Self; CHILDREN]>),
}

impl<V: Clone> PersistentMap<V> {
    #[inline]
    pub fn get(&self, key: u32) -> Option<&V> {
        let (mut node, mut digits) = (self, key);
        loop {
            match node {
                Self::Empty => return None,
                Self::Leaf(own, value) => return (*own == key).then_some(value),
                Self::Branch(children) => node = &children[digits as usize % CHILDREN],
            }
            digits >>= DIGIT_BITS;
        }
    }

    /// Takes the keys for the slots of a hash table. Gives the first key from `hash` on that is free
    /// or has the wanted value, and that value.
    #[inline]
    pub fn probe(&self, hash: u32, is_it: impl Fn(&V) -> bool) -> (u32, Option<&V>) {
        let mut key = hash;
        loop {
            match self.get(key) {
                Some(value) if !is_it(value) => key = key.wrapping_add(1),
                found => return (key, found),
            }
        }
    }

    /// The value of `key`, which `new` makes if there is none.
    pub fn entry(&mut self, key: u32, new: impl FnOnce() -> V) -> &mut V {
        self.entry_at(key, 0, new)
    }

    /// Visits the entries, in no useful order.
    pub fn for_each(&self, visit: &mut impl FnMut(u32, &V)) {
        match self {
            Self::Empty => {}
            Self::Leaf(key, value) => visit(*key, value),
            Self::Branch(children) => children.iter().for_each(|child| child.for_each(visit)),
        }
    }

    fn entry_at(&mut self, key: u32, shift: u32, new: impl FnOnce() -> V) -> &mut V {
        let digit = |key: u32| (key >> shift) as usize % CHILDREN;
        match *self {
            Self::Empty => {
                *self = Self::Leaf(key, new());
                let Self::Leaf(_, value) = self else { unreachable!("it has just been put there") };
                value
            }
            Self::Leaf(own, _) if own != key => {
                let mut children = [const { Self::Empty }; CHILDREN];
                children[digit(own)] = std::mem::take(self);
                *self = Self::Branch(Arc::new(children));
                self.entry_at(key, shift, new)
            }
            Self::Leaf(_, ref mut value) => value,
            Self::Branch(ref mut children) => {
                Arc::make_mut(children)[digit(key)].entry_at(key, shift + DIGIT_BITS, new)
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_version_keeps_its_own_entries() {
        let keys = Vec::from_iter((0..200_u32).flat_map(|n| [n, n.reverse_bits() | 1 << 8]));
        let mut versions = vec![PersistentMap::default()];
        for &key in &keys {
            let mut next = versions[versions.len() - 1].clone();
            *next.entry(key, || 0) += !key;
            versions.push(next);
        }
        for (count, version) in versions.iter().enumerate() {
            let found =
                |(at, &key): (usize, &u32)| version.get(key) == (at < count).then_some(&!key);
            assert!(keys.iter().enumerate().all(found));
        }
    }

    #[test]
    fn values_whose_hashes_collide_are_all_found() {
        let mut map = PersistentMap::default();
        for value in 0..20 {
            map.entry(map.probe(u32::MAX - 3, |_| false).0, || value);
        }
        assert!((0..20).all(|value| map.probe(u32::MAX - 3, |&it| it == value).1 == Some(&value)));
    }
}
