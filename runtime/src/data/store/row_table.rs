//! Rows by the hash of what they hold. The words stay in their arena.

const FIRST_CAPACITY: usize = 8;

#[derive(Clone, Default)]
pub(super) struct RowTable {
    /// Open addressing, in a power of two of entries.
    entries: Vec<Entry>,
    count: usize,
}

#[derive(Clone, Copy)]
struct Entry {
    hash: u32,
    row: u32,
}

const VACANT: Entry = Entry { hash: 0, row: u32::MAX };

impl RowTable {
    #[inline]
    pub fn find(&self, hash: u32, is_it: impl Fn(u32) -> bool) -> Option<u32> {
        let mask = self.entries.len().checked_sub(1)?;
        let mut at = hash as usize;
        loop {
            let entry = self.entries[at & mask];
            if entry.row == VACANT.row {
                return None;
            } else if entry.hash == hash && is_it(entry.row) {
                return Some(entry.row);
            }
            at += 1;
        }
    }

    /// Adds a row that equals none so far.
    pub fn insert(&mut self, hash: u32, row: u32) {
        self.count += 1;
        if 4 * self.count > 3 * self.entries.len() {
            let larger = vec![VACANT; (2 * self.entries.len()).max(FIRST_CAPACITY)];
            let old = std::mem::replace(&mut self.entries, larger);
            old.into_iter().filter(|entry| entry.row != VACANT.row).for_each(|it| self.place(it));
        }
        self.place(Entry { hash, row });
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.entries)
    }

    fn place(&mut self, entry: Entry) {
        let (mask, mut at) = (self.entries.len() - 1, entry.hash as usize);
        while self.entries[at & mask].row != VACANT.row {
            at += 1;
        }
        self.entries[at & mask] = entry;
    }
}

/// A hash of `words`, all of whose bits are good.
#[inline]
pub(super) fn hash<W: Copy + Into<u32>>(seed: u32, words: &[W]) -> u32 {
    // The two constants are the first digits of pi and of the golden ratio.
    let mix = |state: u64, word: u64| {
        let product = u128::from(state ^ word ^ 0x243F_6A88_85A3_08D3) * 0x9E37_79B9_7F4A_7C15;
        (product >> 64) as u64 ^ product as u64
    };
    let (pairs, wide) = (words.chunks_exact(2), |word: W| u64::from(word.into()));
    let last = pairs.remainder().first().map_or(0, |&word| wide(word));
    let state = pairs.fold(0, |state, pair| mix(state, wide(pair[0]) << 32 | wide(pair[1])));
    (mix(state, u64::from(seed) << 32 | last) >> 32) as u32
}
