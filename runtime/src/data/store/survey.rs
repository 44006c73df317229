//! Finds the values of one type that a query can meet.

use super::{Store, fields_of};
use crate::budget::Budget;
use consfree_ir::{self as ir, IdVec, Type, TypeId};
use consfree_plan::{Field, Layout};

impl Store {
    /// The row of each list of the compared type `ty` that is not just the rest of another.
    pub fn whole_lists(&self, ty: TypeId) -> impl Iterator<Item = u32> {
        let starts = self.layers.all_rows(ty).flat_map(|rows| {
            let after_ends = rows.ends.iter().map(|end| end + 1);
            [rows.first].into_iter().chain(after_ends).take(rows.ends.len())
        });
        starts.map(move |row| self.canonical(ty, row))
    }

    /// Whether `holds` of each scalar of type `wanted` in the data or the program. It is `false` too
    /// if the budget halts.
    pub fn all_scalars(
        &self,
        program: &ir::Program,
        layout: &Layout,
        wanted: TypeId,
        budget: &Budget,
        mut holds: impl FnMut(&[u32]) -> bool,
    ) -> bool {
        let mut literals = layout.constants.scalars.iter().filter(|literal| literal.0 == wanted);
        let holds_of_literals = literals.all(|(_, words)| holds(words));
        let within = |ty| {
            let mut leaves = layout.leaves(&program.types, Field { ty, offset: 0 });
            leaves.retain(|leaf| leaf.ty == wanted);
            leaves
        };
        let within: IdVec<TypeId, Vec<Field>> = program.types.ids().map(within).collect();
        let mut holds_in = |words: &[u32], fields: &[Field]| {
            let start = |field: &Field| {
                let offset = field.offset;
                within[field.ty].iter().map(move |leaf| offset + leaf.offset)
            };
            let mut starts = fields.iter().flat_map(start);
            budget.goes_on_after(1) && starts.all(|at| holds(&words[at..][..layout.width(wanted)]))
        };
        let (layers, own) = (&*self.layers, &self.layers.own);
        let input_fields = layers.base.as_ref().map_or(&[][..], |base| &base.layer.root_fields);
        holds_of_literals
            && holds_in(layers.inputs(), input_fields)
            && holds_in(&own.roots, &own.root_fields)
            && own.rows.ids().all(|ty| {
                let all = layers.all_rows(ty);
                let mut all = all.flat_map(|rows| (rows.first..rows.next).map(|row| rows.get(row)));
                matches!(program.types[ty], Type::List(item) if within[item].is_empty())
                    || all.all(|words| holds_in(words, fields_of(program, layout, ty, words)))
            })
    }
}
