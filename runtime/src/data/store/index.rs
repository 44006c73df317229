//! The rows of a list type by their keys.
//!
//! A list is a range of rows. So one index of all the rows of a type, with each key's rows in order,
//! serves every suffix and every inner list.

mod keys;

use super::Layers;
use super::layer::Rows;
use super::row_table::hash;
use crate::Error;
use crate::budget::{Budget, Charge, Counted, LOOK_PERIOD};
use crate::limits::Limits;
use consfree_ir::Id;
use consfree_plan::{KeyId, Layout};
use keys::Keys;
use std::sync::{Mutex, OnceLock, TryLockError};
use std::time::Duration;

/// An array is used for a range up to this many times the items. It is then about as large as a
/// hash table would be.
const MOST_CELLS_PER_ITEM: usize = 8;
/// How long a run waits for another's index before it looks at its own limits.
const WAIT: Duration = Duration::from_micros(200);

/// The indexes of one layer, each made on first use.
#[derive(Default)]
pub(super) struct Indexes {
    made: OnceLock<Box<[OnceLock<Index>]>>,
    /// Held while one is made, so that no other thread makes it too.
    making: Mutex<()>,
}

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
    /// Open addressing. An entry is a count of rows, their start, and the key. A single row stands
    /// in place of its start, which saves a cache miss.
    Hashed { capacity: usize, entries: Vec<u32> },
}

/// The positions of the words of an entry of [`Directory::Hashed`].
const COUNT: usize = 0;
const START: usize = 1;
const KEY: usize = 2;

impl Indexes {
    #[inline]
    pub fn get(&self, position: usize) -> Option<&Index> {
        self.made.get()?[position].get()
    }

    /// Makes an index of `rows`. A run pays for the memory of one only if it `is_own`.
    #[cold]
    pub fn make(
        &self,
        layers: &Layers,
        rows: &Rows,
        layout: &Layout,
        shape: KeyId,
        is_own: bool,
        budget: &Budget,
    ) -> Result<&Index, Error> {
        let made = self.made.get_or_init(|| layout.keys.iter().map(|_| OnceLock::new()).collect());
        let cell = &made[shape.index()];
        let _making = loop {
            if let Some(index) = cell.get() {
                return Ok(index);
            }
            match self.making.try_lock() {
                Ok(guard) => break guard,
                // A panic, as from a progress callback, has left nothing half made.
                Err(TryLockError::Poisoned(poisoned)) => break poisoned.into_inner(),
                Err(TryLockError::WouldBlock) => std::thread::sleep(WAIT),
            }
            budget.work(LOOK_PERIOD)?;
        };
        if let Some(index) = cell.get() {
            return Ok(index);
        }
        let unlimited = Budget::start(&Limits::default());
        let payer = if is_own { budget } else { &unlimited };
        let index = Index::of(&Keys::new(layers, rows, &layout.keys[shape], budget), payer)?;
        // The index lasts as long as the run does, so nothing need lift this charge.
        std::mem::forget(Charge::new(payer, index.bytes()));
        Ok(cell.get_or_init(|| index))
    }
}

impl Index {
    #[inline]
    pub fn rows_with(&self, key: &[u32]) -> &[u32] {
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
            Directory::Hashed { capacity, entries } => {
                let entry = &entries[probe(entries, *capacity, key)..];
                match entry[COUNT] {
                    1 => &entry[START..=START],
                    count => &self.rows[entry[START] as usize..][..count as usize],
                }
            }
        }
    }

    fn of(keys: &Keys<'_>, payer: &Budget) -> Result<Self, Error> {
        let (mut prefix, mut is_shared) = (Vec::new(), true);
        let (mut count, mut least, mut most) = (0, u32::MAX, 0);
        keys.visit(|_, key| {
            if count == 0 {
                prefix.extend_from_slice(&key[..key.len().saturating_sub(1)]);
            }
            is_shared &= same(&prefix, key);
            (count, least, most) = (count + 1, least.min(last(key)), most.max(last(key)));
        })?;
        let span = most.saturating_sub(least) as usize;
        if is_shared && span / MOST_CELLS_PER_ITEM <= count {
            let mut starts = zeros(span + 2, keys, payer)?;
            keys.visit(|_, key| starts[(last(key) - least) as usize] += 1)?;
            let mut total = 0;
            for cells in starts.chunks_mut(LOOK_PERIOD / 4) {
                keys.budget.work(cells.len())?;
                for cell in cells {
                    total += *cell;
                    *cell = total;
                }
            }
            let mut rows = zeros(count, keys, payer)?;
            keys.visit(|row, key| {
                prepend(&mut rows, &mut starts[(last(key) - least) as usize], row)
            })?;
            let directory = Directory::Dense { prefix, least, starts: starts.into_vec() };
            return Ok(Self { directory, rows: rows.into_vec() });
        }
        Self::hashed(keys, count, payer)
    }

    fn hashed(keys: &Keys<'_>, count: usize, payer: &Budget) -> Result<Self, Error> {
        let (capacity, width) = (count + count / 2 + 1, KEY + keys.width);
        let mut entries = zeros(capacity.saturating_mul(width), keys, payer)?;
        keys.visit(|row, key| {
            let at = probe(&entries, capacity, key);
            let entry = &mut entries[at..at + width];
            (entry[COUNT], entry[START]) = (entry[COUNT] + 1, row);
            entry[KEY..].iter_mut().zip(key).for_each(|(to, &word)| *to = word);
        })?;
        let mut total = 0;
        for entry in entries.chunks_exact_mut(width) {
            keys.budget.work(1)?;
            if entry[COUNT] > 1 {
                total += entry[COUNT];
                entry[START] = total;
            }
        }
        let mut rows = zeros(total as usize, keys, payer)?;
        if total > 0 {
            keys.visit(|row, key| {
                let at = probe(&entries, capacity, key);
                if entries[at + COUNT] > 1 {
                    prepend(&mut rows, &mut entries[at + START], row);
                }
            })?;
        }
        let directory = Directory::Hashed { capacity, entries: entries.into_vec() };
        Ok(Self { directory, rows: rows.into_vec() })
    }

    fn bytes(&self) -> usize {
        let (Directory::Dense { starts: words, .. } | Directory::Hashed { entries: words, .. }) =
            &self.directory;
        size_of_val(&**words) + size_of_val(&*self.rows)
    }
}

/// The memory is the payer's, and the work is the run's.
fn zeros<'b>(count: usize, keys: &Keys<'_>, payer: &'b Budget) -> Result<Counted<'b, u32>, Error> {
    let mut words = Counted::with_capacity(payer, count)?;
    while words.len() < count {
        keys.budget.work(LOOK_PERIOD / 16)?;
        words.resize(count.min(words.len() + LOOK_PERIOD), 0);
    }
    Ok(words)
}

/// Rows are visited last first, so each goes in front of those of its key.
#[inline(always)]
fn prepend(rows: &mut [u32], start: &mut u32, row: u32) {
    *start -= 1;
    rows[*start as usize] = row;
}

/// Where the entry of `key` starts, or else the vacant one that would be its.
#[inline(always)]
fn probe(entries: &[u32], capacity: usize, key: &[u32]) -> usize {
    let width = KEY + key.len();
    let mut at = ((u64::from(hash(0, key)) * capacity as u64) >> 32) as usize * width;
    while entries[at + COUNT] != 0 && !same(&entries[at + KEY..at + width], key) {
        at = if at + width == entries.len() { 0 } else { at + width };
    }
    at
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
