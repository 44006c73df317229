//! A map from keys of words to one word or to two bits, which start as 0.
//!
//! If the keys come from small ranges they index an array, whose pages are made as they are touched.

use super::{GoalId, Job};
use crate::interner::Interner;
use consfree_plan::{self as plan, Extent};

const PAIRS_PER_WORD: usize = 16;
const MOST_WORDS: usize = 4;
/// The most pages that an array may span when it has several dimensions.
const MOST_PAGES: usize = 1 << 20;
/// The most pages for each id, when one dimension is of ids that keep coming.
const MOST_PAGES_PER_ID: usize = 16;

/// The size of the values in a memo.
#[derive(Clone, Copy, PartialEq)]
pub enum Width {
    /// A word.
    Word,
    /// Two bits, which is enough for a call into `bool`. Far more of those fit in the cache.
    Pair,
}

impl Width {
    /// That of the memo which `plan` describes.
    pub(super) fn of(plan: &plan::Memo) -> Self {
        if plan.boolean { Self::Pair } else { Self::Word }
    }

    #[inline(always)]
    fn per_word(self) -> usize {
        if self == Self::Word { 1 } else { PAIRS_PER_WORD }
    }

    #[inline(always)]
    fn per_page(self) -> usize {
        if self == Self::Word { 64 } else { 256 }
    }
}

pub(super) struct Memo {
    index: Index,
    width: Width,
    pub values: Vec<u32>,
    /// The calls so far, where only some of them look here.
    pub calls: u32,
    /// For a memo of visits, the goal whose visits they are.
    pub visitor: Option<GoalId>,
}

enum Index {
    /// `pages` holds where each page ends in the values, or 0.
    Array {
        grid: Grid,
        pages: Vec<u32>,
    },
    Hash(Hashed),
}

/// Numbers the words of a memo by their keys. The pairs in one word have keys that are neighbours in
/// the column `along`, so a recursion down a list needs a sixteenth of the entries.
struct Hashed {
    keys: Interner,
    along: usize,
    rounded: Vec<u32>,
}

impl Hashed {
    fn of(plan: &plan::Memo) -> Self {
        let rows = plan.key.iter().rposition(|extent| matches!(extent, Extent::Rows(_)));
        let (width, along) = (plan.key.len(), rows.unwrap_or(0));
        Self { keys: Interner::new(width), along, rounded: vec![0; width] }
    }

    #[inline]
    fn slot(&mut self, width: Width, key: &[u32]) -> usize {
        let Some(&word) = key.get(self.along).filter(|_| width == Width::Pair) else {
            return self.keys.intern(key) as usize * width.per_word();
        };
        let rounded = &mut self.rounded[..key.len()];
        rounded.copy_from_slice(key);
        rounded[self.along] = word / PAIRS_PER_WORD as u32;
        self.keys.intern(rounded) as usize * PAIRS_PER_WORD + word as usize % PAIRS_PER_WORD
    }
}

impl Memo {
    /// An empty memo, in whose keys an id may be as large as `masks` from the start.
    pub fn new(plan: &plan::Memo, job: Job<'_>, masks: usize) -> Self {
        let index = match Grid::of(plan, job, masks) {
            Some(grid) => Index::Array { grid, pages: Vec::new() },
            None => Index::Hash(Hashed::of(plan)),
        };
        Self { index, width: Width::of(plan), values: Vec::new(), calls: 0, visitor: None }
    }

    /// The word for `key`, in a memo of [`Width::Word`].
    #[inline(always)]
    pub fn word(&mut self, key: &[u32]) -> &mut u32 {
        let slot = self.slot(Width::Word, key);
        &mut self.values[slot]
    }

    /// The place of the value for `key`. It never moves. The `width` is the memo's own, and is
    /// passed so that emitted code has it as a constant.
    #[inline(always)]
    pub fn slot(&mut self, width: Width, key: &[u32]) -> usize {
        let (page, per_word) = (width.per_page(), width.per_word());
        match &mut self.index {
            Index::Array { grid, pages } => {
                let cell = grid.cell(key);
                let end = match pages.get(cell / page) {
                    Some(&end) if end != 0 => end as usize,
                    _ => add_page(pages, cell / page, &mut self.values, page / per_word),
                };
                end * per_word - page + cell % page
            }
            Index::Hash(hashed) => {
                let slot = hashed.slot(width, key);
                if slot / per_word == self.values.len() {
                    self.values.push(0);
                }
                slot
            }
        }
    }

    #[inline(always)]
    pub fn get(&self, width: Width, slot: usize) -> u32 {
        let word = self.values[slot / width.per_word()];
        if width == Width::Word { word } else { word >> (slot % PAIRS_PER_WORD * 2) & 3 }
    }

    #[inline(always)]
    pub fn set(&mut self, width: Width, slot: usize, value: u32) {
        let (word, shift) = (&mut self.values[slot / width.per_word()], slot % PAIRS_PER_WORD * 2);
        *word = if width == Width::Word { value } else { *word & !(3 << shift) | value << shift };
    }

    /// A bound on the slots so far.
    pub fn slots(&self) -> usize {
        self.values.len() * self.width.per_word()
    }

    pub fn bytes(&self) -> usize {
        let index = match &self.index {
            Index::Array { pages, .. } => pages.capacity() * size_of::<u32>(),
            Index::Hash(hashed) => hashed.keys.bytes(),
        };
        index + self.values.capacity() * size_of::<u32>()
    }
}

#[inline(never)]
fn add_page(pages: &mut Vec<u32>, page: usize, values: &mut Vec<u32>, words: usize) -> usize {
    if pages.len() <= page {
        pages.resize(page + 1, 0);
    }
    values.resize(values.len() + words, 0);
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
    fn of(plan: &plan::Memo, job: Job<'_>, masks: usize) -> Option<Self> {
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
        let page = Width::of(plan).per_page();
        let most_cells = MOST_PAGES * page;
        let most_per_id = (MOST_PAGES_PER_ID * page).min(most_cells / 2 / masks.max(1));
        let (mut grid, mut cells) = (Self { strides: [0; MOST_WORDS], shift: 0 }, 1_usize);
        for at in order {
            let scalars = |ty, word| job.store.span(job.program, job.layout, ty, word);
            let (least, count) = match plan.key[at] {
                Extent::Rows(ty) => (0, job.store.rows(job.layout, ty)),
                Extent::Narrow(ty) => scalars(ty, 0)?,
                Extent::Wide(ty, word) => scalars(ty, word)?,
                Extent::Growing if cells <= most_per_id => (0, most_cells / cells.max(1)),
                Extent::Growing | Extent::Any => return None,
            };
            grid.strides[at] = cells;
            grid.shift = grid.shift.wrapping_sub(cells.wrapping_mul(least as usize));
            cells = cells.checked_mul(count)?;
        }
        (cells <= most_cells || plan.key.len() == 1).then_some(grid)
    }

    #[inline(always)]
    fn cell(&self, key: &[u32]) -> usize {
        let parts = key.iter().zip(&self.strides).map(|(&word, by)| by.wrapping_mul(word as usize));
        parts.fold(self.shift, usize::wrapping_add)
    }
}
