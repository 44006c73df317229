//! Finds equal rows of the types that the program compares, so that `==` takes one step.

use super::Store;
use crate::interner::Interner;
use consfree_ir::{self as ir, IdVec, Type, TypeId};
use consfree_plan::{Field, Layout};

const UNKNOWN: u32 = u32::MAX;

impl Store {
    /// Also points every field and argument at one of its equals, so that a name which occurs many
    /// times in the input is one key of a memo and one argument of a table.
    pub fn share_equal_rows(&mut self, program: &ir::Program, layout: &Layout) {
        let compared = || program.types.ids().filter(|&ty| layout.is_compared(ty));
        if compared().next().is_none() {
            return;
        }
        let mut sharing = Sharing::new(program, layout, self);
        for ty in compared() {
            // The rest of a list comes after it, and so does most of a tree.
            (0..self.rows(layout, ty) as u32).rev().for_each(|row| sharing.classify(ty, row));
        }
        self.canonical = sharing.arenas.into_iter().map(|arena| arena.canonical).collect();
        for ty in compared() {
            let mut slots = Vec::new();
            self.visit_slots(program, layout, ty, |slot| slots.push(slot));
            for slot in slots {
                self.words_mut(slot)[0] = self.canonical(ty, self.words(slot)[0]);
            }
        }
    }
}

struct Sharing<'a> {
    program: &'a ir::Program,
    layout: &'a Layout,
    store: &'a Store,
    arenas: IdVec<TypeId, Classes>,
    /// For each type, the words of it that are rows.
    references: IdVec<TypeId, Vec<Field>>,
    /// The rows that wait for their parts, innermost last.
    pending: Vec<(TypeId, u32)>,
    key: Vec<u32>,
}

struct Classes {
    /// The words of each distinct row, with canonical rows for its parts and for the rest of a list.
    keys: Interner,
    /// The row that stands for each key.
    members: Vec<u32>,
    canonical: Vec<u32>,
}

impl<'a> Sharing<'a> {
    fn new(program: &'a ir::Program, layout: &'a Layout, store: &'a Store) -> Self {
        let classes = |ty| {
            let keys = Interner::new(1 + layout.stride(ty));
            Classes { keys, members: Vec::new(), canonical: Vec::new() }
        };
        let references = |ty| {
            let mut leaves = layout.leaves(&program.types, Field { ty, offset: 0 });
            leaves.retain(|leaf| layout.stride(leaf.ty) > 0);
            leaves
        };
        let arenas = program.types.ids().map(classes).collect();
        let references = program.types.ids().map(references).collect();
        Self { program, layout, store, arenas, references, pending: Vec::new(), key: Vec::new() }
    }

    fn classify(&mut self, ty: TypeId, row: u32) {
        self.canonical(ty, row);
        while let Some(&(ty, row)) = self.pending.last() {
            let waiting = self.pending.len();
            if self.arenas[ty].canonical[row as usize] == UNKNOWN {
                self.attempt(ty, row);
            }
            if self.pending.len() == waiting {
                self.pending.pop();
            }
        }
    }

    /// The row that stands for `row`. If that is not yet known, `row` becomes pending.
    fn canonical(&mut self, ty: TypeId, row: u32) -> u32 {
        let known = &mut self.arenas[ty].canonical;
        if known.is_empty() {
            known.resize(self.store.rows(self.layout, ty), UNKNOWN);
        }
        if known[row as usize] == UNKNOWN {
            self.pending.push((ty, row));
        }
        known[row as usize]
    }

    /// Gives a row its class, unless some of its parts have none yet.
    fn attempt(&mut self, ty: TypeId, row: u32) {
        let (slot, waiting) = (Store::row(self.layout, ty, row), self.pending.len());
        let fields = self.store.fields(self.program, self.layout, slot);
        let has_rest = matches!(self.program.types[ty], Type::List(_)) && !fields.is_empty();
        let rest = if has_rest { self.canonical(ty, row + 1) } else { 0 };
        self.key.clear();
        self.key.extend_from_slice(&self.store.words(slot)[..self.layout.stride(ty)]);
        self.key.push(rest);
        for field in fields {
            for at in 0..self.references[field.ty].len() {
                let Field { ty, offset } = self.references[field.ty][at];
                let column = field.offset + offset;
                self.key[column] = self.canonical(ty, self.key[column]);
            }
        }
        if self.pending.len() == waiting {
            let arena = &mut self.arenas[ty];
            let class = arena.keys.intern(&self.key) as usize;
            arena.members.resize(arena.keys.len(), row);
            arena.canonical[row as usize] = arena.members[class];
        }
    }
}
