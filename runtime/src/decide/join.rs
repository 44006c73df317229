//! Joins two results of a call that makes no choice.
//!
//! Such a call has one true result, but while tables grow it gives several approximations of it.
//! They never disagree (the paper's `lem:consistency`), so keeping only their join loses nothing,
//! and tables stay partial functions. That keeps a deterministic program within EXP^K.

use super::machine::Machine;
use super::tables::Cells;
use consfree_ir::TypeId;
use consfree_plan::{Field, Functions};

impl Machine<'_> {
    /// The least value above `old` and `new`, each of which is one word.
    pub(super) fn join(&mut self, ty: TypeId, old: u32, new: u32) -> u32 {
        let types = &self.job.program.types;
        if old == new || types.order(ty) == 0 {
            return new;
        }
        match &self.job.plan().functions[ty] {
            Some(Functions::Tables { .. }) => self.join_tables(ty, old, new),
            Some(Functions::Closures { variants, .. }) => {
                let held = &variants[self.pools[ty].word(new, 0) as usize];
                self.join_boxes(ty, held, 1, old, new)
            }
            None if self.job.layout.is_boxed(ty) => self.join_boxes(ty, &[ty], 0, old, new),
            None => self.join(types.leaves(ty)[0], old, new),
        }
    }

    /// Joins two rows of the pool of `ty`, in which `parts` lie side by side from `offset`.
    fn join_boxes(
        &mut self,
        ty: TypeId,
        parts: &[TypeId],
        mut offset: usize,
        old: u32,
        new: u32,
    ) -> u32 {
        let (layout, types) = (self.job.layout, &self.job.program.types);
        let mut words = self.pools[ty].row(new).to_vec();
        for &part in parts {
            for leaf in layout.leaves(types, Field { ty: part, offset }) {
                let old = self.pools[ty].word(old, leaf.offset);
                words[leaf.offset] = self.join(leaf.ty, old, words[leaf.offset]);
            }
            offset += layout.width(part);
        }
        self.pools[ty].intern(&words)
    }

    fn join_tables(&mut self, ty: TypeId, old: u32, new: u32) -> u32 {
        let [others, mut cells] =
            [old, new].map(|id| self.tables[ty].all.words(id, &mut Default::default()).to_vec());
        for (cell, other) in cells.iter_mut().zip(others) {
            let tables = &mut self.tables[ty];
            *cell = match tables.cells {
                Cells::Single(result) if other != 0 && *cell != 0 => {
                    self.join(result, other - 1, *cell - 1) + 1
                }
                Cells::Bits | Cells::Single(_) => other | *cell,
                Cells::Sets => tables.cell_of(&[tables.set(other), tables.set(*cell)].concat()),
            };
        }
        self.step(self.goals.all[self.goals.owner].proc.0, cells.len() as u32);
        self.tables[ty].all.id(&cells)
    }
}
