//! Values that are known to fit their types, and so can be written without fail.

use crate::data::store::{Draft, Slot};
use consfree_ir::{ConstructorId, Program, Scalar};
use consfree_plan::{Field, encode_scalar};
use std::borrow::Cow;

/// The outermost layer of a value. The pieces of its parts follow it, from left to right.
pub(crate) enum Piece<'t> {
    Scalar(Scalar),
    Text(Cow<'t, str>),
    Bytes(Cow<'t, [u8]>),
    /// A list of this many items.
    List(usize),
    Tuple,
    Constructor(ConstructorId),
}

impl Piece<'_> {
    pub fn character(c: char) -> Self {
        Self::Scalar(Scalar(u32::from(c).into()))
    }

    /// Makes this list the rest of that at `pieces[list]`, whose items so far are all there.
    pub(super) fn append_to(self, list: usize, pieces: &mut Vec<Self>) {
        let before = pieces.len();
        match &self {
            Self::Text(text) => pieces.extend(text.chars().map(Self::character)),
            Self::Bytes(bytes) => pieces.extend(bytes.iter().map(|&it| Self::character(it.into()))),
            Self::Scalar(_) | Self::List(_) | Self::Tuple | Self::Constructor(_) => {}
        }
        let more = if let Self::List(count) = self { count } else { pieces.len() - before };
        if let Self::List(count) = &mut pieces[list] {
            *count += more;
        }
    }
}

/// Writes the next value of `pieces` to `slot`.
pub(crate) fn write<'t>(
    program: &Program,
    pieces: &mut impl Iterator<Item = Piece<'t>>,
    draft: &mut Draft<'_>,
    mut slot: Slot,
) {
    let (layout, mut later) = (draft.layout, Vec::new());
    for piece in pieces {
        let ty = slot.ty;
        let mut expect = |start: Slot, fields: &[Field]| {
            later.extend(fields.iter().rev().map(|&field| start.at(field)));
        };
        let row = match piece {
            Piece::Scalar(scalar) => {
                draft.set(slot, encode_scalar(&program.types[ty], scalar));
                None
            }
            Piece::Tuple => {
                expect(slot, layout.parts(ty));
                None
            }
            Piece::Text(text) => Some(draft.add_text(ty, &text)),
            Piece::Bytes(bytes) => Some(draft.add_words(ty, bytes.iter().copied().map(u32::from))),
            Piece::List(count) => {
                let first = draft.add_blank_list(ty, count);
                later.extend((first..first + count as u32).rev().map(|row| draft.item(ty, row)));
                Some(first)
            }
            Piece::Constructor(id) => layout.unit(id).or_else(|| {
                let row = draft.add_variant(ty, program.constructors[id].variant);
                expect(draft.row(ty, row), layout.fields(id));
                Some(row)
            }),
        };
        draft.set(slot, row);
        let Some(next) = later.pop() else { return };
        slot = next;
    }
}
