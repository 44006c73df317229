//! What has changed since the inputs were loaded.
//!
//! The base is never written to. A commit puts its rows in new *chunks*, whose numbers go on from
//! those before, and makes a new [`Edits`] that shares nearly all with the old one. So the rows of
//! a type are, in order: the base, the chunks, the positions of each [edited list](list), and the
//! query's own.
//!
//! Once the edits are large beside the base, a *merge* copies what the inputs still mention into a
//! new base. The next edit does that, to the state that it starts from, and leaves the new base
//! there. So no edit repeats the merge of another.

mod commit;
mod list;
mod persistent;
mod values;

pub use commit::Change;
pub(crate) use commit::Changes;
pub(super) use list::EditedList;
pub(super) use values::value_hash;

use super::index::Indexes;
use super::layer::Rows;
use super::{Base, Layers};
use consfree_ir::{IdVec, TypeId};
use persistent::PersistentMap;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, OnceLock};

/// The chunks are found by pages of this many rows.
const PAGE_ROWS: u32 = 16;

pub(crate) struct Edits {
    added: IdVec<TypeId, Added>,
    /// The words of all inputs.
    pub(super) inputs: Vec<u32>,
    lists: Vec<EditedList>,
    /// The number of words in the chunks.
    size: usize,
    /// About how much memory a merge would free.
    bytes: usize,
    /// Whether the state before this one was due for a merge too.
    is_overdue: bool,
    is_merging: AtomicBool,
    merged: OnceLock<Arc<Base>>,
}

/// The rows of one type that one commit has added.
pub(super) struct Chunk {
    pub rows: Rows,
    pub indexes: Indexes,
}

/// The chunks that have rows in one page, each after the number of the row that follows it.
type Page = Arc<[(u32, Arc<Chunk>)]>;

/// The chunks of one type.
#[derive(Clone, Default)]
pub(super) struct Added {
    /// The number of the row after the last.
    next: u32,
    pages: PersistentMap<Page>,
    /// What [`Rows::values`] and [`Rows::suffixes`] are to a layer.
    values: PersistentMap<u32>,
    suffixes: PersistentMap<u32>,
}

impl Edits {
    /// The number of the first row of `ty` that is free for a query's arguments.
    pub(super) fn next(&self, ty: TypeId) -> u32 {
        let last = self.lists.iter().rfind(|list| list.ty == ty);
        last.map_or(self.added[ty].next, |list| list.positions.end + 1)
    }

    /// The number of words in the chunks and the edited lists.
    pub(super) fn size(&self) -> usize {
        self.size + self.lists.iter().map(EditedList::size).sum::<usize>()
    }

    /// The edited list among whose positions `row` is.
    #[inline]
    pub(super) fn list_around(&self, ty: TypeId, row: u32) -> Option<&EditedList> {
        if row < self.added[ty].next {
            return None;
        }
        self.lists.iter().find(|list| list.ty == ty && row <= list.positions.end)
    }
}

impl Layers {
    /// The chunk that has `row`, which is neither the base's nor the query's own.
    #[inline(never)]
    pub(super) fn chunk(&self, ty: TypeId, row: u32) -> &Chunk {
        let edits = self.edits.as_ref().expect("only edits lie between the layers");
        if let Some(list) = edits.list_around(ty, row) {
            return &list.flat(self).chunk;
        }
        let page = edits.added[ty].pages.get(row / PAGE_ROWS).expect("each row has a page");
        &page[page.partition_point(|&(next, _)| next <= row)].1
    }

    /// The chunks of `ty`, in order.
    pub(super) fn chunks(&self, ty: TypeId) -> impl Iterator<Item = &Chunk> {
        let end = self.edits.as_ref().map_or(0, |edits| edits.added[ty].next);
        let at = move |row: u32| (row < end).then(|| self.chunk(ty, row));
        let first = self.base_rows(ty).and_then(|rows| at(rows.next));
        std::iter::successors(first, move |chunk| at(chunk.rows.next))
    }

    /// The row in a chunk of a whole value that has `hash`.
    pub(super) fn added_value(
        &self,
        ty: TypeId,
        hash: u32,
        is_it: &dyn Fn(&Rows, u32) -> bool,
    ) -> Option<u32> {
        let values = &self.edits.as_ref()?.added[ty].values;
        values.probe(hash, |&row| is_it(&self.chunk(ty, row).rows, row)).1.copied()
    }

    /// The row in a chunk of a suffix that has `hash`.
    pub(super) fn added_suffix(
        &self,
        ty: TypeId,
        hash: u32,
        is_it: &dyn Fn(u32) -> bool,
    ) -> Option<u32> {
        self.edits.as_ref()?.added[ty].suffixes.probe(hash, |&row| is_it(row)).1.copied()
    }
}

impl Added {
    fn push(&mut self, mut rows: Rows, indexes: Indexes) {
        for (own, all) in
            [(&mut rows.values, &mut self.values), (&mut rows.suffixes, &mut self.suffixes)]
        {
            for (hash, row) in std::mem::take(own).entries() {
                all.entry(all.probe(hash, |_| false).0, || row);
            }
        }
        let (first, next) = (rows.first, rows.next);
        let chunk = Arc::new(Chunk { rows, indexes });
        for number in first / PAGE_ROWS..=(next - 1) / PAGE_ROWS {
            let page = self.pages.entry(number, Page::default);
            *page = page.iter().cloned().chain([(next, Arc::clone(&chunk))]).collect();
        }
        self.next = next;
    }
}
