//! A layer that is still being written.

use super::index::Indexes;
use super::{Base, Layer, Layers, Store};
use crate::budget::Budget;
use crate::limits::Limits;
use crate::{Error, Program};
use consfree_ir::{IdVec, TypeId};
use consfree_plan::{END, Field, Layout};
use std::ops::Range;
use std::sync::Arc;

/// The most words that a store may have, so that every row has an id with room for tags.
pub(crate) const MOST_WORDS: usize = 1 << 30;

/// Values are written from the outside in: a row is added blank, and its slots are filled later.
pub(crate) struct Draft<'a> {
    pub layout: &'a Layout,
    pub(super) layers: Layers,
}

/// Where a value is to be written.
#[derive(Clone, Copy, Debug)]
pub struct Slot {
    pub(crate) ty: TypeId,
    /// The type of the row that it is in, unless it is in an argument or an input.
    arena: Option<TypeId>,
    offset: usize,
}

impl Slot {
    /// Whether it is an argument or an input, or a part of a tuple that is one.
    #[inline]
    pub(crate) fn is_root(self) -> bool {
        self.arena.is_none()
    }

    /// The slot of `field`, counting from the start of this one.
    #[inline]
    pub(crate) fn at(self, field: Field) -> Self {
        Self { ty: field.ty, arena: self.arena, offset: self.offset + field.offset }
    }
}

impl<'a> Draft<'a> {
    /// A draft of the arguments of a query.
    pub fn of_arguments(program: &'a Program) -> Self {
        let Some(inputs) = program.loaded() else { return Self::of_inputs(program) };
        Self { layout: program.layout(), layers: inputs.layers() }
    }

    /// A draft that starts with the constants, and has nothing beneath it.
    pub fn of_inputs(program: &'a Program) -> Self {
        let layers = Layers { own: program.constants().clone(), ..Layers::default() };
        Self { layout: program.layout(), layers }
    }

    /// The layer that [`of_inputs`](Self::of_inputs) starts from. Its rows are shared before any
    /// others, so a constant that a plan names stands for all that equal it.
    pub fn constants(layout: &Layout) -> Layer {
        let layers = Layers { own: Layer::of_constants(layout), ..Layers::default() };
        let mut draft = Draft { layout, layers };
        draft.settle();
        draft.layers.own
    }

    /// Makes room for one more argument or input.
    pub fn add_root(&mut self, ty: TypeId) -> Slot {
        let own = &mut self.layers.own;
        let offset = own.roots.len();
        own.roots.resize(offset + self.layout.width(ty), 0);
        own.root_fields.push(Field { ty, offset });
        Slot { ty, arena: None, offset }
    }

    /// Takes the last root away again, and appends its words to `words`.
    pub fn move_root(&mut self, words: &mut Vec<u32>) {
        let own = &mut self.layers.own;
        if let Some(Field { offset, .. }) = own.root_fields.pop() {
            words.extend(own.roots.drain(offset..));
        }
    }

    /// Writes the words of a scalar, or a row.
    #[inline]
    pub fn set(&mut self, slot: Slot, words: impl IntoIterator<Item = u32>) {
        let own = &mut self.layers.own;
        for (word, offset) in words.into_iter().zip(slot.offset..) {
            match slot.arena.map(|ty| &mut own.rows[ty]) {
                Some(rows) if rows.is_narrow => rows.narrow[offset] = word as u16,
                Some(rows) => rows.wide[offset] = word,
                None => own.roots[offset] = word,
            }
        }
    }

    /// The one word of `slot`, whose type has rows.
    #[inline(always)]
    pub fn row_at(&mut self, slot: Slot) -> &mut u32 {
        match slot.arena {
            Some(ty) => &mut self.layers.own.rows[ty].wide[slot.offset],
            None => &mut self.layers.own.roots[slot.offset],
        }
    }

    /// The words that have been written to `slot`.
    pub fn get(&self, slot: Slot) -> impl Iterator<Item = u32> {
        let (own, width) = (&self.layers.own, self.layout.width(slot.ty));
        (slot.offset..slot.offset + width).map(move |offset| {
            match slot.arena.map(|ty| &own.rows[ty]) {
                Some(rows) if rows.is_narrow => rows.narrow[offset].into(),
                Some(rows) => rows.wide[offset],
                None => own.roots[offset],
            }
        })
    }

    /// A draft with all the rows, which may have a shorter lifetime. This one is empty until it
    /// [takes them back](Self::take_back).
    pub fn lend(&mut self) -> Self {
        Self { layout: self.layout, layers: std::mem::take(&mut self.layers) }
    }

    pub fn take_back(&mut self, lent: Draft<'_>) {
        self.layers = lent.layers;
    }

    /// The slot at the start of a row of this layer.
    #[inline]
    pub fn row(&self, ty: TypeId, row: u32) -> Slot {
        Slot { ty, arena: Some(ty), offset: self.layers.own.rows[ty].offset(row) }
    }

    /// The slot of the item in a row of a list.
    #[inline]
    pub fn item(&self, ty: TypeId, row: u32) -> Slot {
        self.row(ty, row).at(self.layout.parts(ty)[0])
    }

    /// Adds a row for a constructor with fields.
    #[inline(always)]
    pub fn add_variant(&mut self, ty: TypeId, variant: u32) -> u32 {
        let rows = &mut self.layers.own.rows[ty];
        let (end, row) = (rows.wide.len() + rows.stride, rows.next);
        // Most rows are short, and a copy of fixed length needs no call.
        rows.wide.extend_from_slice(&[variant, 0, 0, 0]);
        match end > rows.wide.len() {
            true => rows.wide.resize(end, 0),
            false => rows.wide.truncate(end),
        }
        (rows.next, rows.unshared) = (row.wrapping_add(1), rows.unshared + 1);
        row
    }

    /// Adds `count` blank rows for constructors, and gives their numbers and their words.
    #[inline]
    pub fn add_rows(&mut self, ty: TypeId, count: usize) -> (Range<u32>, &mut [u32]) {
        let rows = &mut self.layers.own.rows[ty];
        let (start, first) = (rows.wide.len(), rows.next);
        rows.wide.resize(start + count * rows.stride, 0);
        rows.next = first.wrapping_add(count as u32);
        rows.unshared += count;
        (first..rows.next, &mut rows.wide[start..])
    }

    /// Adds a list of `count` blank items, and gives its first row.
    pub fn add_blank_list(&mut self, ty: TypeId, count: usize) -> u32 {
        let rows = &mut self.layers.own.rows[ty];
        match rows.is_narrow {
            true => append(&mut rows.narrow, std::iter::repeat_n(0, count), 1),
            false => {
                append(&mut rows.wide, std::iter::repeat_n(0, count * rows.stride), rows.stride)
            }
        };
        self.end_list(ty, count)
    }

    /// Adds a list that is not narrow, whose `count` rows `fill` writes.
    #[inline]
    pub fn add_list(&mut self, ty: TypeId, count: usize, fill: impl FnOnce(&mut [u32])) -> u32 {
        let first = self.add_blank_list(ty, count);
        if count == 0 {
            return first;
        }
        let rows = &mut self.layers.own.rows[ty];
        let words = rows.words(&(first..first + count as u32));
        fill(&mut rows.wide[words]);
        self.share_last_list(ty, first)
    }

    /// Adds a list of which each row is one of `words`.
    #[inline]
    pub fn add_words(&mut self, ty: TypeId, words: impl Iterator<Item = u32>) -> u32 {
        let rows = &mut self.layers.own.rows[ty];
        let count = match rows.is_narrow {
            true => append(&mut rows.narrow, words.map(|word| word as u16), 1),
            false => append(&mut rows.wide, words, 1),
        };
        let first = self.end_list(ty, count);
        if count == 0 { first } else { self.share_last_list(ty, first) }
    }

    /// Adds a list whose rows have `words`.
    pub fn add_list_of(&mut self, ty: TypeId, words: &[u32]) -> u32 {
        let first = self.add_unshared_list(ty, words);
        if words.is_empty() { first } else { self.share_last_list(ty, first) }
    }

    /// As [`add_list_of`](Self::add_list_of), but it does not look for an equal list.
    pub(super) fn add_unshared_list(&mut self, ty: TypeId, words: &[u32]) -> u32 {
        let rows = &mut self.layers.own.rows[ty];
        let count = match rows.is_narrow {
            true => append(&mut rows.narrow, words.iter().map(|&word| word as u16), 1),
            false => append(&mut rows.wide, words.iter().copied(), rows.stride) / rows.stride,
        };
        self.end_list(ty, count)
    }

    /// For each type, the number of its rows so far.
    pub(super) fn rows_so_far(&self) -> IdVec<TypeId, u32> {
        self.layers.own.rows.iter().map(|rows| rows.next).collect()
    }

    pub fn add_text(&mut self, ty: TypeId, text: &str) -> u32 {
        match text.is_ascii() {
            true => self
                .find_ascii(ty, text.as_bytes())
                .unwrap_or_else(|| self.add_words(ty, text.bytes().map(u32::from))),
            false => self.add_words(ty, text.chars().map(u32::from)),
        }
    }

    /// The number of words so far, those of the base included.
    pub fn size(&self) -> usize {
        self.layers.size()
    }

    pub fn into_store(mut self) -> Result<Store, Error> {
        if self.size() > MOST_WORDS {
            return Err(Error::Capacity);
        }
        self.settle();
        Ok(Store { layers: Arc::new(self.layers), indexes: Indexes::default() })
    }

    /// The inputs, frozen and indexed. If they are too large, each query of them is refused.
    pub fn into_base(mut self) -> Arc<Base> {
        let mut indexes = Indexes::default();
        if self.size() <= MOST_WORDS {
            self.settle();
            indexes = Indexes::of_inputs(&self.layers, self.layout, None);
        }
        let (size, bytes) = (self.size(), self.layers.own.bytes() + indexes.bytes());
        Arc::new(Base { size, bytes, layer: self.layers.own, indexes })
    }

    pub(super) fn settle(&mut self) {
        if self.has_unsettled_rows() {
            self.share(&Budget::start(&Limits::default())).expect("there is no limit");
        }
        self.layers
            .own
            .rows
            .iter_mut()
            .for_each(|rows| (rows.settled, rows.unshared) = (rows.next, 0));
    }

    /// Ends a list whose `count` rows have just been appended. Every empty list is row 0.
    #[inline]
    fn end_list(&mut self, ty: TypeId, count: usize) -> u32 {
        if count == 0 {
            return 0;
        }
        let rows = &mut self.layers.own.rows[ty];
        match rows.is_narrow {
            true => rows.narrow.push(END as u16),
            false => rows.wide.extend(std::iter::repeat_n(END, rows.stride)),
        }
        let (first, end) = (rows.next, rows.next.wrapping_add(count as u32));
        rows.ends.push(end);
        rows.next = end.wrapping_add(1);
        rows.unshared += 1;
        first
    }
}

/// Appends `words` with room for `spare` more, so that the end of a long list does not double its
/// arena. Gives their number.
#[inline]
fn append<W>(arena: &mut Vec<W>, words: impl Iterator<Item = W>, spare: usize) -> usize {
    let before = arena.len();
    arena.reserve(words.size_hint().1.unwrap_or(0) + spare);
    arena.extend(words);
    arena.len() - before
}
