//! Numbers rows of words, so that equal rows have equal ids.
//!
//! A large hash table costs a cache miss for each look, so this one looks as little as it can. A row
//! with a word outside the range of its column so far is new without a look, and joins the index
//! only when some later row needs one. A walk down a list then never builds the index at all.

/// How many leading columns have their range watched.
const WATCHED: usize = 4;
/// Rows that differ only in these low bits of their last word share a line of the index.
const LANES: usize = 8;

/// A set of rows of one width, numbered in order of arrival.
pub(crate) struct Interner {
    width: usize,
    count: usize,
    words: Vec<u32>,
    ranges: [(u32, u32); WATCHED],
    /// 0, or the id of a row plus 1, with some of its hash in the bits that ids do not need.
    index: Vec<u32>,
    indexed: usize,
}

impl Interner {
    pub fn new(width: usize) -> Self {
        let (count, words, index, indexed) = Default::default();
        Self { width, count, words, ranges: [(u32::MAX, 0); WATCHED], index, indexed }
    }

    /// The id of `row`. A new row gets the next one, which is the old [`len`](Self::len).
    #[inline]
    pub fn intern(&mut self, row: &[u32]) -> u32 {
        let mut outside = false;
        for ((least, most), &word) in self.ranges.iter_mut().zip(row) {
            outside |= word < *least || word > *most;
            (*least, *most) = (word.min(*least), word.max(*most));
        }
        if !outside && let Some(id) = self.find_or_index(row) {
            return id;
        }
        self.words.extend_from_slice(row);
        self.count += 1;
        self.count as u32 - 1
    }

    #[inline]
    pub fn word(&self, id: u32, column: usize) -> u32 {
        self.words[id as usize * self.width + column]
    }

    #[inline]
    pub fn row(&self, id: u32) -> &[u32] {
        &self.words[id as usize * self.width..][..self.width]
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.count
    }

    pub fn clear(&mut self) {
        *self = Self::new(self.width);
    }

    pub fn bytes(&self) -> usize {
        // The index is counted as it will be once it has caught up.
        (self.words.capacity() + self.index.len().max(2 * self.count)) * size_of::<u32>()
    }

    /// The id of `row`. If it has none, the index gets the next one for it.
    #[inline]
    fn find_or_index(&mut self, row: &[u32]) -> Option<u32> {
        if self.indexed < self.count || 2 * self.count >= self.index.len() {
            self.catch_up();
        }
        let mask = self.index.len() - 1;
        let mut probe = Probe::start(row, mask);
        loop {
            let entry = self.index[probe.at];
            if entry == 0 {
                self.indexed += 1;
                self.index[probe.at] = probe.tag | self.indexed as u32;
                return None;
            }
            let id = (entry ^ probe.tag).wrapping_sub(1) as usize;
            if id < mask && self.words[id * row.len()..].iter().zip(row).all(|(a, b)| a == b) {
                return Some(id as u32);
            }
            probe.advance(mask);
        }
    }

    #[inline(never)]
    fn catch_up(&mut self) {
        if 2 * self.count >= self.index.len() {
            self.index = Vec::new();
            self.index = vec![0; (2 * self.count + 2 * LANES).next_power_of_two()];
            self.indexed = 0;
        }
        let mask = self.index.len() - 1;
        for id in self.indexed as u32..self.count as u32 {
            let mut probe = Probe::start(self.row(id), mask);
            while self.index[probe.at] != 0 {
                probe.advance(mask);
            }
            self.index[probe.at] = probe.tag | (id + 1);
        }
        self.indexed = self.count;
    }
}

struct Probe {
    at: usize,
    tag: u32,
}

impl Probe {
    #[inline]
    fn start(row: &[u32], mask: usize) -> Self {
        let (last, others) = row.split_last().unwrap_or((&0, &[]));
        let hash = others.iter().fold(mix(0, last / LANES as u32), |hash, &word| mix(hash, word));
        let lane = *last as usize % LANES;
        Self { at: ((hash >> 32) as usize ^ lane) & mask, tag: hash as u32 & !(mask as u32) }
    }

    /// The step is odd, so every place is tried, and takes neighbours on together.
    #[inline]
    fn advance(&mut self, mask: usize) {
        self.at = (self.at + LANES + 1) & mask;
    }
}

#[inline]
fn mix(hash: u64, word: u32) -> u64 {
    let product =
        u128::from(hash ^ u64::from(word) ^ 0x243F_6A88_85A3_08D3) * 0x9E37_79B9_7F4A_7C15;
    (product >> 64) as u64 ^ product as u64
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::collections::HashMap;

    #[test]
    fn ids_are_those_of_a_plain_map() {
        for width in 0..=6 {
            let (mut interner, mut plain) = (Interner::new(width), HashMap::new());
            for n in 0..20_000_u64 {
                // Runs that leave the ranges alternate with rows from within them.
                let word = |column| if n % 900 < 300 { n } else { mix(n, column) % 7 } as u32;
                let (row, next) = (Vec::from_iter((0..width as u32).map(word)), plain.len() as u32);
                let id = interner.intern(&row);
                assert_eq!(interner.row(id), row);
                assert_eq!(id, *plain.entry(row).or_insert(next));
            }
        }
    }
}
