//! Finds the values of one type that a query can meet.

use super::{Store, fields_of};
use consfree_ir::{self as ir, IdVec, Type, TypeId, Types};
use consfree_plan::{Field, Layout};

impl Store {
    /// The least word and the length of the range, unless most of the range is unused.
    pub fn span(
        &self,
        program: &ir::Program,
        layout: &Layout,
        ty: TypeId,
        word: usize,
    ) -> Option<(u32, usize)> {
        if ty == Types::BOOL {
            return Some((0, 2));
        }
        let (mut least, mut most, mut count) = (u32::MAX, 0, 0);
        self.visit_scalars(program, layout, ty, |words| {
            (least, most, count) = (least.min(words[word]), most.max(words[word]), count + 1);
        });
        let width = most.saturating_sub(least) as usize;
        (width < (4 * count).max(256)).then(|| (least, width + 1))
    }

    /// Visits each scalar of type `wanted` in the data or the program, as often as it is held.
    pub fn visit_scalars<'s>(
        &'s self,
        program: &ir::Program,
        layout: &'s Layout,
        wanted: TypeId,
        mut visit: impl FnMut(&'s [u32]),
    ) {
        let literals = layout.constants.scalars.iter().filter(|literal| literal.0 == wanted);
        literals.for_each(|(_, words)| visit(words));
        let within = |ty| {
            let mut leaves = layout.leaves(&program.types, Field { ty, offset: 0 });
            leaves.retain(|leaf| leaf.ty == wanted);
            leaves
        };
        let within: IdVec<TypeId, Vec<Field>> = program.types.ids().map(within).collect();
        let mut visit_all = |words: &'s [u32], fields: &[Field]| {
            for field in fields {
                for leaf in &within[field.ty] {
                    visit(&words[field.offset + leaf.offset..][..layout.width(wanted)]);
                }
            }
        };
        let base = self.layers.base.as_ref().map(|base| &base.layer);
        for layer in base.into_iter().chain([&self.layers.own]) {
            visit_all(&layer.roots, &layer.root_fields);
            for (ty, rows) in layer.rows.enumerate() {
                if !matches!(program.types[ty], Type::List(item) if within[item].is_empty()) {
                    for words in (rows.first..rows.next).map(|row| rows.get(row)) {
                        visit_all(words, fields_of(program, layout, ty, words));
                    }
                }
            }
        }
    }
}
