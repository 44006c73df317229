//! A map from keys of words to one word, which starts as 0.
//!
//! If the keys come from small ranges they index an array, whose pages are made as they are touched.

use super::Job;
use crate::interner::Interner;
use consfree_plan::{self as plan, Extent};

const PAGE: usize = 64;
const MOST_WORDS: usize = 4;
/// The most cells that an array may span when it has several dimensions.
const MOST_CELLS: usize = 1 << 26;
/// The most cells for each id, when one dimension is of ids that keep coming.
const MOST_CELLS_PER_ID: usize = 1 << 10;

pub(super) struct Memo {
    index: Index,
    pub values: Vec<u32>,
}

enum Index {
    /// `pages` holds where each page ends in the values, or 0.
    Array {
        grid: Grid,
        pages: Vec<u32>,
    },
    Hash(Interner),
}

impl Memo {
    pub fn new(plan: &plan::Memo, job: Job<'_>) -> Self {
        let index = match Grid::of(plan, job) {
            Some(grid) => Index::Array { grid, pages: Vec::new() },
            None => Index::Hash(Interner::new(plan.key.len())),
        };
        Self { index, values: Vec::new() }
    }

    /// The position in the values of that for `key`. It never moves.
    #[inline(always)]
    pub fn slot(&mut self, key: &[u32]) -> usize {
        match &mut self.index {
            Index::Array { grid, pages } => {
                let cell = grid.cell(key);
                let end = match pages.get(cell / PAGE) {
                    Some(&end) if end != 0 => end as usize,
                    _ => add_page(pages, cell / PAGE, &mut self.values),
                };
                end - PAGE + cell % PAGE
            }
            Index::Hash(keys) => {
                let slot = keys.intern(key) as usize;
                if slot == self.values.len() {
                    self.values.push(0);
                }
                slot
            }
        }
    }

    pub fn clear(&mut self) {
        self.values.clear();
        match &mut self.index {
            Index::Array { pages, .. } => pages.clear(),
            Index::Hash(keys) => keys.clear(),
        }
    }

    pub fn bytes(&self) -> usize {
        let index = match &self.index {
            Index::Array { pages, .. } => pages.capacity() * size_of::<u32>(),
            Index::Hash(keys) => keys.bytes(),
        };
        index + self.values.capacity() * size_of::<u32>()
    }
}

#[inline(never)]
fn add_page(pages: &mut Vec<u32>, page: usize, values: &mut Vec<u32>) -> usize {
    if pages.len() <= page {
        pages.resize(page + 1, 0);
    }
    values.extend_from_slice(&[0; PAGE]);
    pages[page] = values.len() as u32;
    values.len()
}

/// Where the keys of a memo lie in an array.
struct Grid {
    strides: [usize; MOST_WORDS],
    /// What takes the least key to 0.
    shift: usize,
}

impl Grid {
    fn of(plan: &plan::Memo, job: Job<'_>) -> Option<Self> {
        if plan.sparse || plan.key.len() > MOST_WORDS {
            return None;
        }
        // Rows are met in runs and scalars are scattered, so rows vary fastest.
        let rank = |at: usize| match plan.key[at] {
            Extent::Rows(_) => 0,
            Extent::Narrow(_) | Extent::Wide(..) => 1,
            Extent::Growing | Extent::Any => 2,
        };
        let order = (0..3).flat_map(|turn| (0..plan.key.len()).filter(move |&at| rank(at) == turn));
        let (mut grid, mut cells) = (Self { strides: [0; MOST_WORDS], shift: 0 }, 1_usize);
        for at in order {
            let scalars = |ty, word| job.store.span(job.program, job.layout, ty, word);
            let (least, count) = match plan.key[at] {
                Extent::Rows(ty) => (0, job.store.rows(job.layout, ty)),
                Extent::Narrow(ty) => scalars(ty, 0)?,
                Extent::Wide(ty, word) => scalars(ty, word)?,
                Extent::Growing if cells <= MOST_CELLS_PER_ID => (0, MOST_CELLS / cells.max(1)),
                Extent::Growing | Extent::Any => return None,
            };
            grid.strides[at] = cells;
            grid.shift = grid.shift.wrapping_sub(cells.wrapping_mul(least as usize));
            cells = cells.checked_mul(count)?;
        }
        (cells <= MOST_CELLS || plan.key.len() == 1).then_some(grid)
    }

    #[inline(always)]
    fn cell(&self, key: &[u32]) -> usize {
        let parts = key.iter().zip(&self.strides).map(|(&word, by)| by.wrapping_mul(word as usize));
        parts.fold(self.shift, usize::wrapping_add)
    }
}
