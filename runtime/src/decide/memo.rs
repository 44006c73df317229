//! A map from keys of words to one word, which starts as 0.
//!
//! If the keys come from small ranges they index an array, whose pages are made as they are touched.

use super::interner::Interner;
use crate::store::Store;
use consfree_plan::{self as plan, Extent, Layout};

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
        strides: [usize; MOST_WORDS],
        pages: Vec<u32>,
    },
    Hash(Interner),
}

impl Memo {
    pub fn new(plan: &plan::Memo, layout: &Layout, store: &Store) -> Self {
        let index = match strides(plan, layout, store) {
            Some(strides) => Index::Array { strides, pages: Vec::new() },
            None => Index::Hash(Interner::new(plan.key.len())),
        };
        Self { index, values: Vec::new() }
    }

    /// The position in the values of that for `key`. It never moves.
    #[inline(always)]
    pub fn slot(&mut self, key: &[u32]) -> usize {
        match &mut self.index {
            Index::Array { strides, pages } => {
                let cell: usize =
                    key.iter().zip(&*strides).map(|(&word, by)| word as usize * by).sum();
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

/// What each word of a key is multiplied by, if the keys suit an array.
fn strides(plan: &plan::Memo, layout: &Layout, store: &Store) -> Option<[usize; MOST_WORDS]> {
    if plan.sparse || plan.key.len() > MOST_WORDS {
        return None;
    }
    // Rows are met in runs and scalars are scattered, so rows vary fastest.
    let rank = |&at: &usize| match plan.key[at] {
        Extent::Rows(_) => 0,
        Extent::Below(_) => 1,
        Extent::Growing | Extent::Full => 2,
    };
    let mut order: Vec<usize> = (0..plan.key.len()).collect();
    order.sort_by_key(rank);
    let (mut strides, mut cells) = ([0; MOST_WORDS], 1_usize);
    for at in order {
        strides[at] = cells;
        cells = match plan.key[at] {
            Extent::Rows(ty) => cells.checked_mul(store.rows(layout, ty))?,
            Extent::Below(bound) => cells.checked_mul(bound as usize)?,
            Extent::Growing if cells <= MOST_CELLS_PER_ID => MOST_CELLS,
            Extent::Growing | Extent::Full => return None,
        };
    }
    (cells <= MOST_CELLS || plan.key.len() == 1).then_some(strides)
}
