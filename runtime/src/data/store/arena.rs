//! Reads the words of rows, for the code that the macro emits.

use super::layer::Rows;
use super::{Layers, Store};
use consfree_ir::TypeId;

/// The words of all rows of one type.
#[derive(Clone, Copy)]
pub struct Arena<'a, W> {
    base: &'a [W],
    own: &'a [W],
    /// The number of the first row in `own`.
    own_first: u32,
    /// Where the rows between the two are.
    layers: &'a Layers,
    ty: TypeId,
}

impl<W: Copy + Into<u32>> Arena<'_, W> {
    /// A word of a row, where each has `STRIDE`. The reads of one row share their checks.
    #[inline(always)]
    pub fn word<const STRIDE: usize>(self, row: u32, column: usize) -> u32 {
        let start = row as usize * STRIDE;
        if let Some(words) = self.base.get(start..start + STRIDE) {
            return words[column].into();
        }
        let Some(row) = row.checked_sub(self.own_first) else {
            return edited_word(self.layers, self.ty, row, column);
        };
        let start = row as usize * STRIDE;
        self.own[start..start + STRIDE][column].into()
    }

    /// The same arena, if the program has no inputs.
    #[inline(always)]
    pub fn only(self) -> Self {
        debug_assert!(self.base.is_empty());
        Self { base: &[], own_first: 0, ..self }
    }
}

impl Store {
    /// The arena of a type that is not narrow.
    #[inline(always)]
    pub fn rows_of(&self, ty: TypeId) -> Arena<'_, u32> {
        self.arena(ty, |rows| &rows.wide)
    }

    #[inline(always)]
    pub fn narrow_rows_of(&self, ty: TypeId) -> Arena<'_, u16> {
        self.arena(ty, |rows| &rows.narrow)
    }

    /// The words from `row` to the end of its layer, and so all those of a list that starts there.
    #[inline]
    pub fn onwards(&self, ty: TypeId, row: u32) -> &[u32] {
        let rows = self.layers.rows_around(ty, row);
        &rows.wide[rows.offset(row)..]
    }

    #[inline]
    pub fn narrow_onwards(&self, ty: TypeId, row: u32) -> &[u16] {
        let rows = self.layers.rows_around(ty, row);
        &rows.narrow[rows.offset(row)..]
    }

    #[inline(always)]
    fn arena<W>(&self, ty: TypeId, words: impl Fn(&Rows) -> &[W]) -> Arena<'_, W> {
        let (layers, own) = (&*self.layers, &self.layers.own.rows[ty]);
        let base = layers.base_rows(ty).map_or(&[][..], &words);
        Arena { base, own: words(own), own_first: own.first, layers, ty }
    }
}

#[cold]
#[inline(never)]
fn edited_word(layers: &Layers, ty: TypeId, row: u32, column: usize) -> u32 {
    let rows = &layers.chunk(ty, row).rows;
    let at = rows.offset(row) + column;
    if rows.is_narrow { rows.narrow[at].into() } else { rows.wide[at] }
}
