//! A map from the addresses of shared nodes to their rows.
//!
//! Nodes made one after another lie close together, so the map is kept by pages of memory: a walk
//! through a large graph then stays in the cache, where a hash of each address would not.

use rustc_hash::FxHashMap;

const PAGE_BYTES: usize = 1 << 12;
/// Two `Arc`s are at least as far apart as their two counts are long.
const GRAIN_BYTES: usize = 2 * size_of::<usize>();
const PAGE_CELLS: usize = PAGE_BYTES / GRAIN_BYTES;

#[derive(Default)]
pub(super) struct Addresses {
    pages: FxHashMap<usize, usize>,
    latest: Option<(usize, usize)>,
    cells: Vec<u32>,
}

impl Addresses {
    /// The cell for `address`, which is 0 at first.
    #[inline]
    pub fn cell(&mut self, address: usize) -> &mut u32 {
        let page = address / PAGE_BYTES;
        let start = match self.latest {
            Some((latest, start)) if latest == page => start,
            _ => self.turn_to(page),
        };
        &mut self.cells[start + address % PAGE_BYTES / GRAIN_BYTES]
    }

    fn turn_to(&mut self, page: usize) -> usize {
        let start = *self.pages.entry(page).or_insert(self.cells.len());
        self.cells.resize(self.cells.len().max(start + PAGE_CELLS), 0);
        self.latest = Some((page, start));
        start
    }
}
