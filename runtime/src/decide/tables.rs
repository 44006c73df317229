//! Functions as tables: a cell for each argument in the domain of the type.
//!
//! A cell is 0 if its row has no result. Otherwise, into `bool` it is a bit for each result, and
//! sixteen cells share a word; where a row has one result at most, it is that result plus 1; and
//! elsewhere it is the id of a set of results, plus 1.

use super::Job;
use super::domains::Domain;
use super::goals::{GoalId, Then, Work};
use super::machine::{Machine, STOP};
use super::numbering::Numbering;
use consfree_ir::{Type, TypeId, Types};
use consfree_plan::{Functions, Point, ProcId};
use rustc_hash::FxHashMap;
use std::rc::Rc;

pub(super) const BOOLS_PER_WORD: usize = 16;

/// The tables of one type.
pub(super) struct Tables {
    pub domain: Domain,
    pub cells: Cells,
    pub all: Numbering,
    /// The positions of the cells that have been read, while a row is watched.
    pub reads: Option<Vec<u32>>,
    sets: Vec<Rc<[u32]>>,
    set_ids: FxHashMap<Rc<[u32]>, u32>,
    set_bytes: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Cells {
    Bits,
    /// One result, of this type.
    Single(TypeId),
    Sets,
}

/// A table whose rows are goals.
pub(super) struct Build {
    ty: TypeId,
    row: ProcId,
    held: Vec<u32>,
    pub rows: Vec<GoalId>,
    stale: bool,
}

impl Build {
    pub fn bytes(&self) -> usize {
        (self.held.len() + self.rows.capacity()) * size_of::<u32>()
    }
}

impl Tables {
    pub fn new(job: Job<'_>, ty: TypeId) -> Self {
        let cells = match (&job.program.types[ty], &job.plan().functions[ty]) {
            (Type::Arrow(_, Types::BOOL), _) => Cells::Bits,
            (&Type::Arrow(_, to), Some(Functions::Tables { single: true })) => Cells::Single(to),
            _ => Cells::Sets,
        };
        let (domain, reads, sets, set_ids) = Default::default();
        Self { domain, cells, all: Numbering::plain(0), reads, sets, set_ids, set_bytes: 0 }
    }

    /// Forgets every table, and fits the next ones to the domain.
    pub fn clear(&mut self) {
        let rows = self.domain.arguments().len();
        self.all = if self.cells == Cells::Bits {
            Numbering::of_sets(rows)
        } else {
            Numbering::plain(rows)
        };
        (self.sets, self.set_ids, self.set_bytes) = Default::default();
    }

    pub fn bytes(&self) -> usize {
        self.domain.bytes() + self.all.bytes() + self.set_bytes
    }

    /// The results in a cell of [`Cells::Sets`].
    pub fn set(&self, cell: u32) -> &[u32] {
        cell.checked_sub(1).map_or(&[], |id| &self.sets[id as usize])
    }

    #[inline]
    pub fn cell_of(&mut self, results: &[u32]) -> u32 {
        match self.cells {
            Cells::Bits => results.iter().fold(0, |bits, result| bits | 1 << result),
            _ if results.is_empty() => 0,
            Cells::Single(_) => results[0] + 1,
            Cells::Sets => self.set_id(results) + 1,
        }
    }

    fn set_id(&mut self, results: &[u32]) -> u32 {
        let mut set = results.to_vec();
        set.sort_unstable();
        set.dedup();
        *self.set_ids.entry(set.into()).or_insert_with_key(|set| {
            self.set_bytes += size_of_val(&**set) + 6 * size_of_val(set);
            self.sets.push(Rc::clone(set));
            self.sets.len() as u32 - 1
        })
    }

    /// An argument outside the domain is noted for the next round, and has no result in this one.
    #[inline(always)]
    fn look_up(&mut self, table: u32, argument: u32) -> u32 {
        let Some(at) = self.domain.position_or_note(argument) else { return 0 };
        if let Some(reads) = &mut self.reads {
            record(reads, at);
        }
        if table < self.all.masks() {
            return 1 + (table >> at & 1);
        }
        if self.cells != Cells::Bits {
            return self.all.word(table, at);
        }
        self.all.word(table, at / BOOLS_PER_WORD) >> (at % BOOLS_PER_WORD * 2) & 3
    }
}

/// The cell at `position` in a table into `bool`.
#[inline]
pub(super) fn bits_at(table: &[u32], position: usize) -> u32 {
    table[position / BOOLS_PER_WORD] >> (position % BOOLS_PER_WORD * 2) & 3
}

#[cold]
fn record(reads: &mut Vec<u32>, position: usize) {
    reads.push(position as u32);
}

impl Machine<'_> {
    /// The result in a row that has one at most.
    #[inline(always)]
    pub fn row(&mut self, ty: u32, table: u32, argument: u32) -> Option<u32> {
        // The bit for `false` is 1 and that for `true` is 2, so these too are the result plus 1.
        self.tables[TypeId(ty)].look_up(table, argument).checked_sub(1)
    }

    /// Has `point` go on with each result in a row, and with the registers just saved.
    pub fn rows(&mut self, ty: u32, table: u32, argument: u32, point: u32) -> u32 {
        let (ty, point) = (TypeId(ty), Point(point));
        let cell = self.tables[ty].look_up(table, argument);
        let result = |machine: &Self, index: usize| match machine.tables[ty].cells {
            Cells::Bits => (0..2).filter(|result| cell >> result & 1 == 1).nth(index),
            _ => machine.tables[ty].set(cell).get(index).copied(),
        };
        let Some(first) = result(self, 0) else { return STOP };
        for index in 1.. {
            let Some(result) = result(self, index) else { break };
            self.branch_off(point, Work::Resume { point, result });
        }
        self.deliver(point, first)
    }

    /// The table whose rows a direct procedure finds.
    #[inline]
    pub fn tabulate(&mut self, ty: u32, mut row: impl FnMut(&mut Self, u32) -> Option<u32>) -> u32 {
        let (ty, start) = (TypeId(ty), self.stack.len());
        for at in 0..self.tables[ty].domain.arguments().len() {
            let result = row(self, self.tables[ty].domain.arguments()[at]);
            self.stack.truncate(start + at);
            self.stack.push(self.tables[ty].cell_of(result.as_slice()));
        }
        self.seal(ty, start)
    }

    /// Makes the running goal that of a table, each row of which is a goal too.
    pub fn tabulate_by_goals(&mut self, ty: u32, row: u32, held: &[u32]) -> u32 {
        let (ty, row) = (TypeId(ty), ProcId(row));
        let rows = Vec::with_capacity(self.tables[ty].domain.arguments().len());
        let build = Build { ty, row, held: held.to_vec(), rows, stale: false };
        self.goals.loose_bytes += build.bytes();
        self.goals.builds.insert(self.goals.owner, build);
        self.mark_stale();
        self.request_row()
    }

    pub(super) fn request_row(&mut self) -> u32 {
        let owner = self.goals.owner;
        let build = &self.goals.builds[&owner];
        let arguments = self.tables[build.ty].domain.arguments();
        let Some(&argument) = arguments.get(build.rows.len()) else { return STOP };
        let (row, held) = (build.row, build.held.len());
        self.passed[..held].copy_from_slice(&build.held);
        self.passed[held] = argument;
        self.schedule(Work::Row);
        let point = self.request(row, Then::Watch);
        let goal = self.goals.giver;
        self.goals.builds.entry(owner).and_modify(|build| build.rows.push(goal));
        point
    }

    /// Notes that the table of the running goal must be handed over again.
    pub(super) fn mark_stale(&mut self) {
        self.step(self.goals.all[self.goals.owner].proc.0, 1);
        if let Some(build) = self.goals.builds.get_mut(&self.goals.owner)
            && !std::mem::replace(&mut build.stale, true)
        {
            self.goals.stale.push(self.goals.owner);
        }
    }

    /// Makes the rows found so far the result of the running goal.
    pub(super) fn hand_over_table(&mut self) {
        let Some(build) = self.goals.builds.get_mut(&self.goals.owner) else { return };
        build.stale = false;
        let (ty, row, start) = (build.ty, build.row, self.stack.len());
        for &row in &build.rows {
            let results = self.goals.all[row].results.list();
            self.gauge.most_per_row = self.gauge.most_per_row.max(results.len());
            self.stack.push(self.tables[ty].cell_of(results));
        }
        self.step(row.0, (self.stack.len() - start) as u32);
        let table = self.seal(ty, start);
        self.replace_result(table);
    }

    /// The table whose cells are on the stack from `start`.
    pub(super) fn seal(&mut self, ty: TypeId, start: usize) -> u32 {
        if self.tables[ty].cells == Cells::Bits {
            let cells = &mut self.stack[start..];
            let words = cells.len().div_ceil(BOOLS_PER_WORD);
            for word in 0..words {
                let group = cells[word * BOOLS_PER_WORD..].iter().take(BOOLS_PER_WORD);
                cells[word] = group.rev().fold(0, |bits, cell| bits << 2 | cell);
            }
            self.stack.truncate(start + words);
        }
        self.intern_table(ty, start)
    }

    /// The table whose words are on the stack from `start`.
    #[inline]
    pub(super) fn intern_table(&mut self, ty: TypeId, start: usize) -> u32 {
        if self.gauge.most_per_row == 0 {
            self.gauge.most_per_row = self.stack[start..].iter().any(|&cell| cell != 0).into();
        }
        let table = self.tables[ty].all.id(&self.stack[start..]);
        self.stack.truncate(start);
        self.gauge.builds += 1;
        table
    }
}
