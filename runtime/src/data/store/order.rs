//! The order of data in a store: that which Rust derives, and in which `decide` sorts.

use super::Store;
use crate::budget::{Budget, Counted};
use consfree_ir::{Program, Type, TypeId};
use consfree_plan::{Extent, Field, Layout};
use std::cmp::Ordering;

impl Store {
    /// The order of two values of `ty`. It means nothing once the budget has halted.
    ///
    /// Equal parts of a type that is ordered are one row, so this follows only one path down.
    pub fn compare(
        &self,
        program: &Program,
        layout: &Layout,
        ty: TypeId,
        [left, right]: [&[u32]; 2],
        budget: &Budget,
    ) -> Ordering {
        for ((&extent, &left), &right) in layout.words(ty).iter().zip(left).zip(right) {
            let order = match extent {
                Extent::Rows(ty) if left != right => {
                    self.compare_rows(program, layout, ty, [left, right], budget)
                }
                _ => left.cmp(&right),
            };
            if order.is_ne() {
                return order;
            }
        }
        Ordering::Equal
    }

    fn compare_rows(
        &self,
        program: &Program,
        layout: &Layout,
        ty: TypeId,
        rows: [u32; 2],
        budget: &Budget,
    ) -> Ordering {
        // The pairs of words that decide if the present one is equal, the next one last.
        let (mut later, mut next) = (Counted::new(budget), Some((Extent::Rows(ty), rows)));
        while let Some((extent, pair)) =
            next.take().or_else(|| later.pop()).filter(|_| budget.goes_on_after(1))
        {
            let (Extent::Rows(ty), true) = (extent, pair[0] != pair[1]) else {
                if pair[0] != pair[1] {
                    return pair[0].cmp(&pair[1]);
                }
                continue;
            };
            let words = |column| pair.map(|row| self.word(layout, ty, row, column));
            let fields: &[Field] = match program.types[ty] {
                Type::Extern(_) => {
                    return self.extern_value(ty, pair[0]).cmp(&self.extern_value(ty, pair[1]));
                }
                Type::Sort(sort) => match words(0) {
                    [left, right] if left != right => return left.cmp(&right),
                    [variant, _] => {
                        layout.fields(program.sorts[sort].constructors[variant as usize])
                    }
                },
                _ => match words(0).map(|word| word != layout.end(ty)) {
                    [true, true] => {
                        next = Some((extent, pair.map(|row| row + 1)));
                        layout.parts(ty)
                    }
                    [false, false] => continue,
                    [left, right] => return left.cmp(&right),
                },
            };
            for field in fields.iter().rev() {
                for (column, &extent) in layout.words(field.ty).iter().enumerate().rev() {
                    let [left, right] = words(field.offset + column);
                    if left != right {
                        // Nothing after two different scalars matters.
                        let displaced = next.replace((extent, [left, right]));
                        displaced
                            .filter(|_| matches!(extent, Extent::Rows(_)))
                            .inspect(|&it| later.push(it));
                    }
                }
            }
        }
        Ordering::Equal
    }
}
