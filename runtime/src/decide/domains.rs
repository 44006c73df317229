//! The arguments that tables have rows for, and how they grow from one round to the next.

use super::machine::Machine;
use super::memo::Memo;
use crate::interner::Interner;
use consfree_ir::{IdVec, Type, TypeId};
use consfree_plan::Functions;

/// A domain of plain scalars is filled at once if it has no more values than this.
const SMALL_DOMAIN: usize = 256;

const UNSEEN: u32 = u32::MAX;
const NOTED: u32 = u32::MAX - 1;

#[derive(Default)]
pub(super) struct Domain {
    /// The arguments, each as one word, and after them those that this round has noted.
    words: Vec<u32>,
    size: usize,
    positions: Vec<u32>,
    /// Every value that each leaf of the argument type can have, once it has been asked for.
    values: Option<Vec<Vec<Vec<u32>>>>,
}

impl Domain {
    #[inline]
    pub fn arguments(&self) -> &[u32] {
        &self.words[..self.size]
    }

    #[inline]
    pub fn position_or_note(&mut self, argument: u32) -> Option<usize> {
        match self.positions.get(argument as usize) {
            Some(&position) if position < NOTED => Some(position as usize),
            _ => {
                self.note(argument);
                None
            }
        }
    }

    pub fn bytes(&self) -> usize {
        (self.words.capacity() + self.positions.capacity()) * size_of::<u32>()
    }

    fn has_notes(&self) -> bool {
        self.words.len() > self.size
    }

    #[cold]
    fn note(&mut self, argument: u32) {
        self.positions.resize(self.positions.len().max(argument as usize + 1), UNSEEN);
        if self.positions[argument as usize] == UNSEEN {
            self.positions[argument as usize] = NOTED;
            self.words.push(argument);
        }
    }

    fn admit_notes(&mut self) {
        for position in self.size..self.words.len() {
            self.positions[self.words[position] as usize] = position as u32;
        }
        self.size = self.words.len();
    }
}

impl Machine<'_> {
    /// Whether some table lacked a row that was wanted, so that results may be missing.
    pub(super) fn needs_another_round(&self) -> bool {
        self.tables.iter().any(|tables| tables.domain.has_notes())
    }

    /// Grows the domains, and forgets whatever mentions a table that has changed its shape.
    pub(super) fn prepare_round(&mut self, rounds_done: usize) {
        let (plan, types) = (self.job.plan(), &self.job.program.types);
        let mut changed: IdVec<TypeId, bool> = IdVec::default();
        for ty in types.ids() {
            let mut change = types.parts(ty).into_iter().any(|part| changed[part]);
            match (&types[ty], &plan.functions[ty]) {
                (&Type::Arrow(from, _), Some(Functions::Tables { .. })) => {
                    if changed[from] {
                        self.tables[ty].domain = Domain::default();
                    } else if self.tables[ty].domain.has_notes() {
                        self.seed(ty, from, rounds_done);
                        self.tables[ty].domain.admit_notes();
                        change = true;
                    }
                }
                // What a closure holds does not show in its type.
                (_, functions) => change |= functions.is_some(),
            }
            if change {
                self.gauge.retired_tables += self.tables[ty].all.count();
                self.tables[ty].clear();
                self.pools[ty].clear();
            }
            changed.push(change);
        }
        let masks = self.tables.iter().map(|tables| tables.all.masks()).max().unwrap_or(0);
        for (id, memo) in plan.memos.enumerate().filter(|(_, memo)| !memo.lasting) {
            self.memos[id] = Memo::new(memo, self.job, masks as usize);
        }
        (self.goals, self.trace, self.shortcuts) = Default::default();
        self.stack.clear();
    }

    /// Notes every value of `from`, if there are few. A domain may otherwise gain one argument in a
    /// round, so the more rounds there have been, the more values count as few.
    fn seed(&mut self, ty: TypeId, from: TypeId, rounds_done: usize) {
        let (layout, types) = (self.job.layout, &self.job.program.types);
        if types.order(from) > 0 {
            return;
        }
        let leaves = types.leaves(from);
        // Most rows of an arena are parts of something, and never an argument.
        let plain = leaves.iter().all(|&leaf| match types[leaf] {
            Type::Sort(_) => layout.stride(leaf) == 1,
            _ => layout.stride(leaf) == 0,
        });
        let few = (4 * rounds_done * rounds_done).max(if plain { SMALL_DOMAIN } else { 0 });
        let rows =
            |&leaf: &TypeId| layout.stride(leaf) > 0 && self.job.store.rows(layout, leaf) > few;
        if leaves.iter().any(rows) {
            return;
        }
        let values = self.tables[ty].domain.values.take();
        let values =
            values.unwrap_or_else(|| leaves.iter().map(|&leaf| self.values_of(leaf)).collect());
        if values.iter().map(Vec::len).fold(1, usize::saturating_mul) <= few {
            for words in product(&values) {
                let word = if layout.is_boxed(from) { self.pack(from.0, &words) } else { words[0] };
                self.tables[ty].domain.note(word);
            }
        }
        self.tables[ty].domain.values = Some(values);
    }

    /// The words of each value of `leaf` that the query can meet.
    fn values_of(&self, leaf: TypeId) -> Vec<Vec<u32>> {
        let (program, layout, store) = (self.job.program, self.job.layout, self.job.store);
        let count = match program.types[leaf] {
            Type::Bool => 2,
            Type::List(_) | Type::Sort(_) => store.rows(layout, leaf) as u32,
            _ => {
                let mut distinct = Interner::new(layout.width(leaf));
                store.visit_scalars(program, layout, leaf, |words| _ = distinct.intern(words));
                return (0..distinct.len() as u32).map(|id| distinct.row(id).to_vec()).collect();
            }
        };
        (0..count).map(|word| vec![word]).collect()
    }
}

/// Each way to take one value for each leaf, as the words side by side.
fn product(values: &[Vec<Vec<u32>>]) -> Vec<Vec<u32>> {
    values.iter().fold(vec![Vec::new()], |starts, leaf| {
        let extend =
            |start: &Vec<u32>| Vec::from_iter(leaf.iter().map(|it| [&start[..], it].concat()));
        starts.iter().flat_map(extend).collect()
    })
}
