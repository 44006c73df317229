//! Joins two results of a deterministic call, in the lattice of tables.
//!
//! Such a call has one true result, but while tables grow it gives several approximations of it,
//! such as `{1 → a}` and `{2 → b}`. They never disagree (the paper's `lem:consistency`), so keeping
//! only their join `{1 → a, 2 → b}` loses nothing, and tables stay partial functions. That keeps a
//! deterministic program within EXP^K.

use super::state::Machine;
use consfree_ir::TypeId;
use consfree_plan::{Field, Functions};

impl Machine<'_> {
    /// Joins `result` with the one that the running goal has.
    pub fn answer_joined(&mut self, result: u32) {
        let owner = self.scheduler.owner();
        let ty = self.plan.procs[self.scheduler.proc(owner)].result;
        let old = self.scheduler.results(owner).first().copied();
        let joined = old.map_or(result, |old| self.join_values(ty, old, result));
        self.scheduler.replace_result(joined, &self.stack);
    }

    /// The least value above `old` and `new`, each of which is one word.
    fn join_values(&mut self, ty: TypeId, old: u32, new: u32) -> u32 {
        let types = &self.program.types;
        if old == new || types.order(ty) == 0 {
            return new;
        }
        match &self.plan.functions[ty] {
            Some(Functions::Tables { .. }) => self.join_tables(ty, old, new),
            Some(Functions::Closures { variants, .. }) => {
                let held = &variants[self.heap.word(ty, new, 0) as usize];
                self.join_boxes(ty, held, 1, old, new)
            }
            None if self.layout.is_boxed(ty) => self.join_boxes(ty, &[ty], 0, old, new),
            None => self.join_values(types.leaves(ty)[0], old, new),
        }
    }

    /// Joins two values in the heap, in whose words `parts` lie side by side from `offset`.
    fn join_boxes(
        &mut self,
        ty: TypeId,
        parts: &[TypeId],
        mut offset: usize,
        old: u32,
        new: u32,
    ) -> u32 {
        let mut words = self.heap.words(ty, new).to_vec();
        for &part in parts {
            for leaf in self.layout.leaves(&self.program.types, Field { ty: part, offset }) {
                let old = self.heap.word(ty, old, leaf.offset);
                words[leaf.offset] = self.join_values(leaf.ty, old, words[leaf.offset]);
            }
            offset += self.layout.width(part);
        }
        self.pack(ty.0, &words)
    }

    fn join_tables(&mut self, ty: TypeId, old: u32, new: u32) -> u32 {
        let (height, proc) = (self.stack.height(), self.scheduler.proc(self.scheduler.owner()));
        let (_, to) = self.plan.split(&self.program.types, ty);
        for position in 0..self.tables[ty].size() {
            let contents = [old, new].map(|table| self.tables[ty].content(table, position));
            let content = match contents {
                [0, only] | [only, 0] => only,
                [old, new] if self.tables[ty].is_single() => {
                    self.join_values(to, old - 1, new - 1) + 1
                }
                _ => self.union(ty, contents),
            };
            self.stack.push(&[content]);
            if !self.step(proc.0, 1) {
                self.stack.cut_to(height);
                return new;
            }
        }
        self.seal(ty, height).unwrap_or(old)
    }

    /// The content with the results of both lists.
    fn union(&mut self, ty: TypeId, lists: [u32; 2]) -> u32 {
        let height = self.stack.height();
        for mut list in lists {
            while let Some((first, rest)) = self.tables[ty].split_list(list)
                && self.budget.goes_on_after(1)
            {
                self.stack.push(&[first]);
                list = rest;
            }
        }
        let content = self.tables[ty].content_of(self.stack.above(height));
        self.stack.cut_to(height);
        content
    }
}
