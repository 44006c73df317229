//! An input that is changed in place: the rows that it was loaded with, less some, and then others.
//!
//! The program sees it as a list like any other, whose rows are a range of *positions*. But a lookup
//! by key never reads those. It gets the rows where the items really are, from the index of the
//! original list, or from a *bucket* if an edit has touched that key. Whatever does read a position
//! has the items copied side by side first, once for each state.

use super::Chunk;
use super::persistent::PersistentMap;
use super::values::same_value;
use crate::Program;
use crate::budget::Budget;
use crate::data::hashing::hash_words;
use crate::data::store::Layers;
use crate::data::store::index::{By, Indexes, Keys};
use crate::data::store::layer::Rows;
use crate::data::thresholds::ITEMS_PER_CHANGE_IN_PLACE;
use crate::limits::Limits;
use consfree_ir::{Id, InputId, TypeId};
use consfree_plan::thresholds::SHORT_LIST;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

pub(in crate::data::store) struct EditedList {
    pub input: InputId,
    pub ty: TypeId,
    pub positions: Range<u32>,
    stride: usize,
    /// The rows of the original list.
    original: Range<u32>,
    /// Whether each row that an edit has added or removed is in the list.
    is_present: PersistentMap<bool>,
    buckets: PersistentMap<Arc<Bucket>>,
    flat: OnceLock<Flat>,
}

/// The items side by side.
pub(super) struct Flat {
    pub chunk: Chunk,
    /// Where each item really is. These rise, since an edit only appends.
    rows: Vec<u32>,
}

/// The rows that have one key. A change only adds to the `log`, so that it need not copy many.
#[derive(Clone)]
struct Bucket {
    by: By,
    key: Box<[u32]>,
    /// The rows before the changes in `log`, unless they are those of the original list.
    before: Option<Arc<[u32]>>,
    /// Each row with whether it was added, or removed.
    log: Vec<(u32, bool)>,
    /// The rows after them.
    rows: OnceLock<Arc<[u32]>>,
}

impl EditedList {
    /// About the memory that a bucket and its place in the map take.
    const BUCKET_BYTES: usize = 3 * size_of::<Bucket>();

    pub(super) fn new(input: InputId, ty: TypeId, stride: usize, original: Range<u32>) -> Self {
        let (positions, is_present, buckets) =
            (original.clone(), Default::default(), Default::default());
        Self { input, ty, positions, stride, original, is_present, buckets, flat: OnceLock::new() }
    }

    /// The same list, for the next state.
    pub(super) fn successor(&self) -> Self {
        Self {
            positions: self.positions.clone(),
            original: self.original.clone(),
            is_present: self.is_present.clone(),
            buckets: self.buckets.clone(),
            flat: OnceLock::new(),
            ..*self
        }
    }

    pub(super) fn size(&self) -> usize {
        (self.positions.len() + 1) * self.stride
    }

    /// The rows of the items that have `key`, in order.
    #[inline]
    pub fn matches<'a>(
        &'a self,
        layers: &'a Layers,
        program: &Program,
        by: By,
        key: &[u32],
    ) -> &'a [u32] {
        match self.bucket(by, key).1 {
            Some(bucket) => {
                bucket.rows(|| layers.frozen_matches(program, self.ty, by, &self.original, key))
            }
            None => layers.frozen_matches(program, self.ty, by, &self.original, key),
        }
    }

    /// How many items come before the one that is really at `row`.
    pub fn position(&self, layers: &Layers, row: u32) -> u32 {
        self.flat(layers).rows.partition_point(|&other| other < row) as u32
    }

    /// Where each item really is.
    pub fn rows(&self) -> Vec<u32> {
        let (mut removed, mut added) = (Vec::new(), Vec::new());
        self.is_present.for_each(&mut |row, &is_present| match is_present {
            true => added.push(row),
            false => removed.push(row),
        });
        added.sort_unstable();
        without(self.original.clone().chain(added), removed)
    }

    pub(super) fn flat(&self, layers: &Layers) -> &Flat {
        self.flat.get_or_init(|| {
            let rows = self.rows();
            let words = layers.words_of(self.ty, rows.iter().copied());
            let list = Rows::of_list(&layers.own.rows[self.ty], self.positions.start, words);
            Flat { chunk: Chunk { rows: list, indexes: Indexes::default() }, rows }
        })
    }

    /// Appends the item at `row`, and tells about how much memory that took.
    pub(super) fn insert(&mut self, layers: &Layers, program: &Program, row: u32) -> usize {
        self.positions.end += 1;
        self.record(layers, program, row, true)
    }

    /// Removes each item that equals the one at `row`, and tells about how much memory that took.
    pub(super) fn remove(&mut self, layers: &Layers, program: &Program, row: u32) -> usize {
        // Most items have a key that few others share. The rest need an index by value.
        let (mut key, mut equals) = (Vec::new(), Vec::new());
        for by in lookups(program, self.ty) {
            if self.key_of(layers, program, by, row, &mut key)
                && (by == By::Value || self.has_few(layers, program, by, &key))
            {
                equals.extend_from_slice(self.matches(layers, program, by, &key));
                break;
            }
        }
        equals.retain(|&other| same_value(layers, program, self.ty, [row, other]));
        self.positions.end -= equals.len() as u32;
        equals.into_iter().map(|row| self.record(layers, program, row, false)).sum()
    }

    fn record(&mut self, layers: &Layers, program: &Program, row: u32, is_added: bool) -> usize {
        *self.is_present.entry(row, || is_added) = is_added;
        let (ty, mut key, mut bytes) = (self.ty, Vec::new(), 0);
        for by in lookups(program, ty) {
            if self.key_of(layers, program, by, row, &mut key) {
                let slot = self.bucket(by, &key).0;
                let original = || layers.frozen_matches(program, ty, by, &self.original, &key);
                let bucket = self.buckets.entry(slot, || Bucket::new(by, &key, None));
                Bucket::log(bucket, (row, is_added), original);
                bytes += Self::BUCKET_BYTES;
            }
        }
        bytes
    }

    fn key_of(
        &self,
        layers: &Layers,
        program: &Program,
        by: By,
        row: u32,
        key: &mut Vec<u32>,
    ) -> bool {
        let (rows, unlimited) =
            (layers.rows_around(self.ty, row), Budget::start(&Limits::default()));
        Keys::new(layers, rows, program, self.ty, by, &unlimited).of_row(row, key)
    }

    /// Whether it is plain, without working them out, that few rows have `key`.
    fn has_few(&self, layers: &Layers, program: &Program, by: By, key: &[u32]) -> bool {
        let bucket = self.bucket(by, key).1;
        let before = bucket.and_then(|bucket| bucket.before.as_deref());
        let before = before
            .unwrap_or_else(|| layers.frozen_matches(program, self.ty, by, &self.original, key));
        before.len() + bucket.map_or(0, |bucket| bucket.log.len()) <= ITEMS_PER_CHANGE_IN_PLACE
    }

    #[inline]
    fn bucket(&self, by: By, key: &[u32]) -> (u32, Option<&Arc<Bucket>>) {
        let salt = if let By::Key(shape) = by { shape.index() as u32 } else { u32::MAX };
        self.buckets.probe(hash_words(key, salt), |it| it.by == by && *it.key == *key)
    }
}

impl Bucket {
    fn new(by: By, key: &[u32], before: Option<Arc<[u32]>>) -> Arc<Self> {
        Arc::new(Self { by, key: key.into(), before, log: Vec::new(), rows: OnceLock::new() })
    }

    /// Two threads may both work the rows out, so that neither waits for the other.
    fn rows<'a>(&self, original: impl FnOnce() -> &'a [u32]) -> &Arc<[u32]> {
        self.rows.get().unwrap_or_else(|| {
            let logged = |wanted| self.log.iter().filter(move |it| it.1 == wanted).map(|it| it.0);
            let before = self.before.as_deref().unwrap_or_else(|| original());
            let rows = without(before.iter().copied().chain(logged(true)), logged(false).collect());
            self.rows.get_or_init(|| rows.into())
        })
    }

    /// Each commit copies the log, and to end it copies the rows. So it is kept to about the square
    /// root of their number.
    fn log<'a>(this: &mut Arc<Self>, change: (u32, bool), original: impl Fn() -> &'a [u32]) {
        let before = || this.before.as_deref().map_or_else(|| original().len(), <[_]>::len);
        let is_long = this.log.len() > SHORT_LIST as usize && this.log.len() > before().isqrt();
        if this.rows.get().is_some() || is_long && Arc::strong_count(this) > 1 {
            *this = Self::new(this.by, &this.key, Some(Arc::clone(this.rows(original))));
        }
        let bucket = Arc::make_mut(this);
        // A reader of the state before may have worked the rows out meanwhile.
        bucket.rows.take();
        bucket.log.push(change);
    }
}

/// Each way in which the buckets of a list of type `ty` file its items. That by value is the last.
fn lookups(program: &Program, ty: TypeId) -> impl Iterator<Item = By> {
    let layout = program.layout();
    let shapes = layout.keys.ids().take(layout.usual_keys);
    shapes.filter(move |&id| layout.keys[id].list == ty).map(By::Key).chain([By::Value])
}

/// The rising `rows` that are not `removed`.
fn without(rows: impl Iterator<Item = u32>, mut removed: Vec<u32>) -> Vec<u32> {
    removed.sort_unstable();
    let (mut kept, mut rest) = (Vec::with_capacity(rows.size_hint().0), &removed[..]);
    for row in rows {
        while let [first, later @ ..] = rest
            && *first < row
        {
            rest = later;
        }
        if rest.first() != Some(&row) {
            kept.push(row);
        }
    }
    kept
}
