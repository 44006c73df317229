//! Finds the values of one type that a query can meet.

use super::{Slot, Store};
use consfree_ir::{self as ir, IdVec, Type, TypeId, Types};
use consfree_plan::{Field, Layout};

/// The least word and the length of the range, unless most of the range is unused.
pub(super) type Span = Option<(u32, usize)>;

/// A range this short is worth an array however few of its words occur.
const SHORT_SPAN: usize = 256;

impl Store {
    /// The range of one word of a scalar type.
    pub fn span(&self, program: &ir::Program, layout: &Layout, ty: TypeId, word: usize) -> Span {
        if ty == Types::BOOL {
            return Some((0, 2));
        }
        self.spans[ty].get_or_init(|| {
            let (mut ranges, mut count) = ([(u32::MAX, 0); 2], 0);
            self.visit_scalars(program, layout, ty, |words| {
                count += 1;
                for (range, &word) in ranges.iter_mut().zip(words) {
                    *range = (word.min(range.0), word.max(range.1));
                }
            });
            ranges.map(|(least, most)| {
                let width = most.saturating_sub(least) as usize;
                (width < SHORT_SPAN.max(4 * count)).then(|| (least, width + 1))
            })
        })[word]
    }

    /// Visits each scalar of type `ty` in the input or the program, as often as it occurs.
    pub fn visit_scalars<'s>(
        &'s self,
        program: &ir::Program,
        layout: &'s Layout,
        ty: TypeId,
        mut visit: impl FnMut(&'s [u32]),
    ) {
        let literals = layout.constants.scalars.iter().filter(|literal| literal.0 == ty);
        literals.for_each(|(_, words)| visit(words));
        self.visit_slots(program, layout, ty, |slot| visit(&self.words(slot)[..layout.width(ty)]));
    }

    /// Visits each slot that holds a `wanted`, which is no tuple.
    pub(super) fn visit_slots(
        &self,
        program: &ir::Program,
        layout: &Layout,
        wanted: TypeId,
        mut visit: impl FnMut(Slot),
    ) {
        let within = |ty| {
            let mut leaves = layout.leaves(&program.types, Field { ty, offset: 0 });
            leaves.retain(|leaf| leaf.ty == wanted);
            leaves
        };
        let within: IdVec<TypeId, Vec<Field>> = program.types.ids().map(within).collect();
        let mut visit_all = |start: Slot, fields: &[Field]| {
            for &field in fields {
                within[field.ty].iter().for_each(|&leaf| visit(start.at(field).at(leaf)));
            }
        };
        visit_all(Slot { ty: wanted, arena: self.argument_arena(), offset: 0 }, &self.arguments);
        for ty in program.types.ids().filter(|&ty| layout.stride(ty) > 0) {
            if !matches!(program.types[ty], Type::List(item) if within[item].is_empty()) {
                let rows = (0..self.rows(layout, ty) as u32).map(|row| Self::row(layout, ty, row));
                rows.for_each(|row| visit_all(row, self.fields(program, layout, row)));
            }
        }
    }
}
