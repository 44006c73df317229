//! Finds equal rows of the types that the program compares, so that `==` takes one step.

use super::{Exporter, Store};
use crate::terms::Terms;
use consfree_ir as ir;
use consfree_plan::Layout;
use rustc_hash::FxHashMap;

impl Store {
    /// Also points every field and argument at the first of its equals, so that a name which occurs
    /// many times in the input is one key of a memo and one argument of a table.
    pub fn share_equal_rows(&mut self, program: &ir::Program, layout: &Layout) {
        for ty in program.types.ids().filter(|&ty| layout.is_compared(ty)) {
            let (mut terms, mut exporter) =
                (Terms::default(), Exporter::new(program, layout, self));
            let mut first = FxHashMap::default();
            let first_equal =
                |row| *first.entry(exporter.value(ty, &[row], &mut terms)).or_insert(row);
            self.canonical[ty] = (0..self.rows(layout, ty) as u32).map(first_equal).collect();
            let mut slots = Vec::new();
            self.visit_slots(program, layout, ty, |slot| slots.push(slot));
            for slot in slots {
                self.words_mut(slot)[0] = self.canonical(ty, self.words(slot)[0]);
            }
        }
    }
}
