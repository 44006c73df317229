//! The rows of a list type by their keys.
//!
//! A list is a range of rows. So one index of all the rows of a type, with each key's rows in order,
//! serves every suffix and every inner list. The indexes of the inputs are made by `load`. Those of
//! the arguments are made by each run that needs them, at its own expense.

mod keys;

pub(super) use keys::{By, Keys};

use super::Layers;
use crate::Error;
use crate::budget::{Budget, Charge, Counted, LOOK_PERIOD};
use crate::data::hashing::{hash_words, widen};
use crate::data::thresholds::MOST_CELLS_PER_ROW;
use crate::limits::Limits;
use consfree_ir::{Id, TypeId};
use consfree_plan::thresholds::SHORT_LIST;
use consfree_plan::{KeyId, Layout};
use hashbrown::HashTable;
use std::ops::Range;
use std::sync::OnceLock;

/// The indexes of one layer or chunk: one for each shape of key, and then one by value for each type.
#[derive(Default)]
pub(super) struct Indexes(OnceLock<Box<[OnceLock<Index>]>>);

pub(super) struct Index {
    directory: Directory,
    /// The rows of each key in turn.
    rows: Vec<u32>,
}

/// Finds a key's part of [`Index::rows`].
enum Directory {
    /// All keys start with `prefix`, and have one more word, from `least` on. The rows of a key
    /// start at its cell, and end where those of the next start.
    Dense { prefix: Vec<u32>, least: u32, starts: Vec<u32> },
    /// `long_keys` has the words of the keys that do not fit in their groups, side by side.
    Hashed { groups: HashTable<Group>, long_keys: Vec<u32> },
}

/// The rows that have one key.
struct Group {
    /// The key if it fits, and otherwise its position among the long keys.
    key: [u32; 2],
    count: u32,
    /// Where the rows start. A single row is here itself, which saves a cache miss.
    start: u32,
}

impl Indexes {
    /// Every index that `decide` could ask of the top layer of `layers`. A short list is just read.
    pub fn of_inputs(layers: &Layers, layout: &Layout, only: Option<TypeId>) -> Self {
        let (indexes, budget) = (Self::default(), Budget::start(&Limits::default()));
        for (id, shape) in layout.keys.enumerate().take(layout.usual_keys) {
            let rows = &layers.own.rows[shape.list];
            if only.is_none_or(|ty| ty == shape.list) && rows.longest_list() > SHORT_LIST {
                let keys = Keys::of_shape(layers, rows, layout, id, &budget);
                indexes.cell(layout, shape.list, By::Key(id)).get_or_init(|| keys.index());
            }
        }
        indexes
    }

    #[inline]
    pub fn get(&self, shape: KeyId) -> Option<&Index> {
        self.0.get()?[shape.index()].get()
    }

    /// Makes an index during a run.
    #[cold]
    pub fn make(&self, keys: &Keys<'_>, layout: &Layout, shape: KeyId) -> Result<&Index, Error> {
        let index = Index::of(keys)?;
        // The index lasts as long as the run does, so nothing need lift this charge.
        std::mem::forget(Charge::new(keys.budget, index.bytes()));
        Ok(self.cell(layout, layout.keys[shape].list, By::Key(shape)).get_or_init(|| index))
    }

    #[inline]
    pub fn cell(&self, layout: &Layout, ty: TypeId, by: By) -> &OnceLock<Index> {
        let count = layout.keys.len() + layout.constants.arenas.len();
        let cells = self.0.get_or_init(|| (0..count).map(|_| OnceLock::new()).collect());
        match by {
            By::Key(shape) => &cells[shape.index()],
            By::Value => &cells[layout.keys.len() + ty.index()],
        }
    }

    pub fn bytes(&self) -> usize {
        let cells = self.0.get().map_or(&[][..], |cells| cells);
        size_of_val(cells) + cells.iter().filter_map(OnceLock::get).map(Index::bytes).sum::<usize>()
    }
}

impl Keys<'_> {
    /// The index, which is to be kept. The budget has no limits.
    pub fn index(&self) -> Index {
        Index::of(self).expect("there is no limit").shrunk(self.width)
    }
}

impl Index {
    /// The rows with `key` among the `items` of one list.
    #[inline]
    pub fn rows_with(&self, key: &[u32], items: &Range<u32>) -> &[u32] {
        let mut found = self.all_rows_with(key);
        if found.first().is_some_and(|&first| first < items.start) {
            found = &found[found.partition_point(|&row| row < items.start)..];
        }
        if found.last().is_some_and(|&last| last >= items.end) {
            found = &found[..found.partition_point(|&row| row < items.end)];
        }
        found
    }

    #[inline(always)]
    fn all_rows_with(&self, key: &[u32]) -> &[u32] {
        match &self.directory {
            Directory::Dense { prefix, least, starts } => {
                let cell = last(key).wrapping_sub(*least) as usize;
                match starts.get(cell..) {
                    Some(&[start, end, ..]) if same(prefix, key) => {
                        &self.rows[start as usize..end as usize]
                    }
                    _ => &[],
                }
            }
            Directory::Hashed { groups, long_keys } => {
                match groups.find(hash(key), |group| group.has(key, long_keys)) {
                    None => &[],
                    Some(Group { count: 1, start: row, .. }) => std::slice::from_ref(row),
                    Some(group) => &self.rows[group.start as usize..][..group.count as usize],
                }
            }
        }
    }

    fn of(keys: &Keys<'_>) -> Result<Self, Error> {
        if let Some(count) = keys.count_if_hashes() {
            return Self::hashed(keys, count);
        }
        let (mut previous, mut runs) = (vec![0; keys.width], 1);
        let (mut prefix, mut is_shared) = (Vec::new(), true);
        let (mut count, mut least, mut most) = (0, u32::MAX, 0);
        keys.visit(|_, key| {
            if count == 0 {
                prefix.extend_from_slice(&key[..key.len().saturating_sub(1)]);
            }
            is_shared &= same(&prefix, key);
            runs += usize::from(is_new_run(&mut previous, key));
            (count, least, most) = (count + 1, least.min(last(key)), most.max(last(key)));
        })?;
        let span = most.saturating_sub(least) as usize;
        if !is_shared || span / MOST_CELLS_PER_ROW > count {
            return Self::hashed(keys, runs);
        }
        let mut starts = Counted::filled(keys.budget, 0, span + 2)?;
        keys.visit(|_, key| starts[(last(key) - least) as usize] += 1)?;
        let mut total = 0;
        for cells in starts.chunks_mut(LOOK_PERIOD / 4) {
            keys.budget.work(cells.len())?;
            for cell in cells {
                total += *cell;
                *cell = total;
            }
        }
        let mut rows = Counted::filled(keys.budget, 0, count)?;
        keys.visit(|row, key| prepend(&mut rows, &mut starts[(last(key) - least) as usize], row))?;
        let directory = Directory::Dense { prefix, least, starts: starts.into_vec() };
        Ok(Self { directory, rows: rows.into_vec() })
    }

    /// The table has room for every key from the start, since no deadline could interrupt its growth.
    /// A probe misses the cache, so each run of equal keys makes just one, which numbers its group.
    fn hashed(keys: &Keys<'_>, runs: usize) -> Result<Self, Error> {
        let budget = keys.budget;
        budget.demand(runs.saturating_mul(2 * size_of::<Group>()))?;
        let (mut groups, mut long_keys) = (HashTable::with_capacity(runs), Counted::new(budget));
        let _groups = Charge::new(budget, groups.allocation_size());
        // For each group its count and its last row, and each other row with the number of its group.
        let (mut spans, mut members) = (Counted::<[u32; 2]>::new(budget), Counted::new(budget));
        let (mut previous, mut number) = (vec![0; keys.width], 0);
        keys.visit(|row, key| {
            if is_new_run(&mut previous, key) || spans.is_empty() {
                let hash = hash(key);
                let known = groups.find(hash, |group: &Group| group.has(key, &long_keys));
                number = known.map_or(spans.len() as u32, |group| group.start);
                if known.is_none() {
                    let group = Group::new(key, number, &mut long_keys);
                    groups.insert_unique(hash, group, |_| unreachable!("the table has room"));
                    return spans.push([1, row]);
                }
            }
            spans[number as usize][0] += 1;
            members.push([row, number]);
        })?;
        let mut rows = Counted::new(budget);
        for [count, start] in spans.iter_mut() {
            budget.work(1)?;
            if *count > 1 {
                rows.resize(rows.len() + *count as usize, *start);
                *start = rows.len() as u32 - 1;
            }
        }
        for &[row, number] in members.iter() {
            budget.work(1)?;
            prepend(&mut rows, &mut spans[number as usize][1], row);
        }
        for group in &mut groups {
            budget.work(1)?;
            [group.count, group.start] = spans[group.start as usize];
        }
        let directory = Directory::Hashed { groups, long_keys: long_keys.into_vec() };
        Ok(Self { directory, rows: rows.into_vec() })
    }

    /// The same index, without the room for keys that did not come.
    fn shrunk(mut self, width: usize) -> Self {
        self.rows.shrink_to_fit();
        if let Directory::Hashed { groups, long_keys } = &mut self.directory {
            groups.shrink_to_fit(|group| hash(group.words(width, long_keys)));
        }
        self
    }

    fn bytes(&self) -> usize {
        let directory = match &self.directory {
            Directory::Dense { starts, .. } => size_of_val(&**starts),
            Directory::Hashed { groups, long_keys } => {
                groups.allocation_size() + long_keys.capacity() * size_of::<u32>()
            }
        };
        directory + self.rows.capacity() * size_of::<u32>()
    }
}

impl Group {
    #[inline]
    fn new(key: &[u32], number: u32, long_keys: &mut Counted<'_, u32>) -> Self {
        let key = match *key {
            [] => [0, 0],
            [only] => [only, 0],
            [first, second] => [first, second],
            _ => {
                long_keys.extend_from_slice(key);
                [(long_keys.len() - key.len()) as u32, 0]
            }
        };
        Self { key, count: 0, start: number }
    }

    #[inline(always)]
    fn has(&self, key: &[u32], long_keys: &[u32]) -> bool {
        same(self.words(key.len(), long_keys), key)
    }

    #[inline(always)]
    fn words<'a>(&'a self, width: usize, long_keys: &'a [u32]) -> &'a [u32] {
        self.key.get(..width).unwrap_or_else(|| &long_keys[self.key[0] as usize..][..width])
    }
}

#[inline(always)]
fn hash(key: &[u32]) -> u64 {
    widen(hash_words(key, 0))
}

/// Whether `key` differs from the `previous` one, which it then becomes.
#[inline(always)]
fn is_new_run(previous: &mut [u32], key: &[u32]) -> bool {
    let words = previous.iter_mut().zip(key);
    words.fold(false, |differs, (old, &new)| differs | (std::mem::replace(old, new) != new))
}

/// Rows are visited last first, so each goes in front of those of its key.
#[inline(always)]
fn prepend(rows: &mut [u32], start: &mut u32, row: u32) {
    *start -= 1;
    rows[*start as usize] = row;
}

#[inline(always)]
fn last(key: &[u32]) -> u32 {
    key.last().copied().unwrap_or(0)
}

/// Whether the two agree as far as both go. Keys are too short to be worth a call of `memcmp`.
#[inline(always)]
pub(crate) fn same(left: &[u32], right: &[u32]) -> bool {
    left.iter().zip(right).all(|(a, b)| a == b)
}
