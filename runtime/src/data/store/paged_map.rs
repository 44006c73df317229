//! A map from rows, or from addresses, to words.
//!
//! Keys that are met one after another lie close together, so the map is kept by pages: a walk
//! through a large graph then stays in the cache, where a hash of each key would not. Yet it is only
//! as large as the pages that have been touched.

use consfree_ir::TypeId;
use rustc_hash::FxHashMap;

const PAGE_CELLS: u64 = 256;

#[derive(Default)]
pub(crate) struct PagedMap {
    pages: FxHashMap<u64, usize>,
    latest: Option<(u64, usize)>,
    cells: Vec<u32>,
}

impl PagedMap {
    /// The cell for `key`, which is 0 at first.
    #[inline]
    pub fn cell(&mut self, key: u64) -> &mut u32 {
        let page = key / PAGE_CELLS;
        let start = match self.latest {
            Some((latest, start)) if latest == page => start,
            _ => self.turn_to(page),
        };
        &mut self.cells[start + (key % PAGE_CELLS) as usize]
    }

    #[inline]
    pub fn of_row(&mut self, ty: TypeId, row: u32) -> &mut u32 {
        self.cell(u64::from(ty.0) << 32 | u64::from(row))
    }

    pub fn bytes(&self) -> usize {
        self.cells.capacity() * size_of::<u32>() + self.pages.capacity() * size_of::<[u64; 3]>()
    }

    fn turn_to(&mut self, page: u64) -> usize {
        let start = *self.pages.entry(page).or_insert(self.cells.len());
        self.cells.resize(self.cells.len().max(start + PAGE_CELLS as usize), 0);
        self.latest = Some((page, start));
        start
    }
}
