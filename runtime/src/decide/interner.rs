//! Numbers rows of words, so that equal rows have equal ids.

/// The end of a chain.
const NONE: u32 = u32::MAX;

/// A set of rows of one width, numbered in order of arrival.
#[derive(Default)]
pub(super) struct Interner {
    width: usize,
    count: u32,
    /// Each row, followed by the id of the next row in its bucket.
    cells: Vec<u32>,
    buckets: Vec<u32>,
}

impl Interner {
    pub fn new(width: usize) -> Self {
        Self { width, ..Self::default() }
    }

    /// The id of `row`. A new row gets the next one, which is the old [`len`](Self::len).
    #[inline]
    pub fn intern(&mut self, row: &[u32]) -> u32 {
        let hash = hash(row);
        let mut id = self.buckets.get(self.bucket(hash)).copied().unwrap_or(NONE);
        while id != NONE {
            let cells = &self.cells[id as usize * (row.len() + 1)..][..=row.len()];
            if cells.iter().zip(row).all(|(a, b)| a == b) {
                return id;
            }
            id = cells[row.len()];
        }
        self.add(row, hash)
    }

    #[inline]
    pub fn word(&self, id: u32, column: usize) -> u32 {
        self.cells[id as usize * (self.width + 1) + column]
    }

    pub fn row(&self, id: u32) -> &[u32] {
        &self.cells[id as usize * (self.width + 1)..][..self.width]
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.count as usize
    }

    pub fn clear(&mut self) {
        *self = Self::new(self.width);
    }

    pub fn bytes(&self) -> usize {
        (self.cells.capacity() + self.buckets.capacity()) * size_of::<u32>()
    }

    #[inline]
    fn bucket(&self, hash: usize) -> usize {
        hash & self.buckets.len().wrapping_sub(1)
    }

    #[inline]
    fn add(&mut self, row: &[u32], hash: usize) -> u32 {
        if self.len() >= self.buckets.len() {
            self.grow();
        }
        let bucket = self.bucket(hash);
        self.cells.extend_from_slice(row);
        self.cells.push(std::mem::replace(&mut self.buckets[bucket], self.count));
        self.count += 1;
        self.count - 1
    }

    #[cold]
    fn grow(&mut self) {
        let size = (self.buckets.len() * 4).max(16);
        self.buckets.clear();
        self.buckets.resize(size, NONE);
        for (id, cells) in self.cells.chunks_exact_mut(self.width + 1).enumerate() {
            let bucket = hash(&cells[..self.width]) & (size - 1);
            cells[self.width] = std::mem::replace(&mut self.buckets[bucket], id as u32);
        }
    }
}

/// Rows that differ only in the low bits of their words land close together. A recursion mostly
/// steps from a suffix to the next, so its lookups then stay in the cache.
#[inline]
fn hash(row: &[u32]) -> usize {
    let (mut block, mut offset) = (0_u64, 0_usize);
    for &word in row {
        block = (block.rotate_left(26) ^ u64::from(word >> 3)).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        offset = offset.wrapping_mul(11).wrapping_add(word as usize & 7);
    }
    ((block >> 32) as usize).wrapping_add(offset)
}
