//! The hash of the user's data, and a table of ids by that hash.
//!
//! The hash is seeded in each process, so that nobody can choose names or ids that collide. Nothing
//! that a user sees may therefore depend on a hash, or on the order of a hash table.

use foldhash::SharedSeed;
use foldhash::quality::{FoldHasher, RandomState};
use hashbrown::HashTable;
use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::LazyLock;

/// Ids by the hash of what they stand for, which is kept elsewhere.
#[derive(Clone, Debug, Default)]
pub(crate) struct IdTable(HashTable<Entry>);

/// It keeps its hash, so that the table can grow without reading the values.
#[derive(Clone, Copy, Debug)]
struct Entry {
    hash: u32,
    id: u32,
}

impl IdTable {
    #[inline]
    pub fn find(&self, hash: u32, is_it: impl Fn(u32) -> bool) -> Option<u32> {
        Some(self.0.find(widen(hash), |entry| entry.hash == hash && is_it(entry.id))?.id)
    }

    /// Adds the id of a value that equals none so far.
    pub fn insert(&mut self, hash: u32, id: u32) {
        self.0.insert_unique(widen(hash), Entry { hash, id }, |entry| widen(entry.hash));
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Each hash with its id, in no useful order.
    pub fn entries(self) -> impl Iterator<Item = (u32, u32)> {
        self.0.into_iter().map(|entry| (entry.hash, entry.id))
    }

    pub fn bytes(&self) -> usize {
        self.0.allocation_size()
    }
}

#[inline]
pub(crate) fn hash_of(value: impl Hash) -> u32 {
    let mut hasher = hasher(0);
    value.hash(&mut hasher);
    hasher.finish() as u32
}

/// The hash of `words` and one more. It is the same whichever integer type holds the words.
#[inline]
pub(crate) fn hash_words<W: Copy + Into<u32>>(words: &[W], last: u32) -> u32 {
    let mut hasher = hasher(u64::from(last) << 32 | words.len() as u64);
    let pack = |words: &[W]| words.iter().fold(0, |all, &word| all << 32 | u128::from(word.into()));
    let (blocks, rest) = words.as_chunks::<4>();
    blocks.iter().for_each(|block| hasher.write_u128(pack(block)));
    hasher.write_u128(pack(rest));
    hasher.finish() as u32
}

/// A hash as `hashbrown` wants it: it reads both the lowest and the highest bits.
#[inline(always)]
pub(crate) fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

#[inline(always)]
fn hasher(first: u64) -> FoldHasher<'static> {
    let seed = SharedSeed::global_random();
    let mut hasher = FoldHasher::with_seed(*PROCESS_SEED, seed);
    hasher.write_u64(first);
    hasher
}

/// `foldhash` multiplies by a secret of each kind, and collisions are easy to find if one is known.
static PROCESS_SEED: LazyLock<u64> = LazyLock::new(|| RandomState::default().hash_one(()));
