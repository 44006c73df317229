//! Lets the queries of a batch share the memo tables of a plan that was made for one query.
//!
//! A key leaves out what is the same throughout a query: in `reach v target = .. reach w target`,
//! it is only `v`. Such a table is valid for one `target`. So a batch keeps one table for each, and
//! before each query puts the right one in place. The others wait on the shelf.

use super::all::Memos;
use super::memo::MemoTable;
use crate::budget::{Budget, Charge, Counted};
use crate::data::hashing::{IdTable, hash_words};
use consfree_ir::Id;
use consfree_plan::{MemoId, Optimisation, Plan};

pub(in crate::decide) struct Shelf<'b> {
    /// Each table that depends on the query, with the words of the arguments that it depends on.
    dependent: Vec<(MemoId, &'b [u32])>,
    /// For each of those, the slot of the table that is in use.
    in_use: Vec<Option<u32>>,
    slots: Counted<'b, Slot<'b>>,
    positions: IdTable,
    positions_charge: Charge<'b>,
}

struct Slot<'b> {
    id: MemoId,
    /// The arguments of the first query that has used it.
    arguments: &'b [u32],
    /// It is empty while the table is in use.
    memo: MemoTable<'b>,
}

impl<'b> Shelf<'b> {
    /// A shelf for queries whose arguments have `width` words.
    pub fn new(plan: &'b Plan, width: usize, budget: &'b Budget) -> Self {
        let mut dependent = Vec::new();
        for proc in plan.procs.iter() {
            // A word beyond these belongs to another entry, which alone reaches the procedure.
            if proc.omitted.last().is_some_and(|&last| (last as usize) < width) {
                let failures = proc.memo.and_then(|id| plan.memos[id].failures);
                let memos = [proc.memo, proc.visits, failures].into_iter().flatten();
                dependent.extend(memos.map(|id| (id, &*proc.omitted)));
            }
        }
        let (in_use, positions_charge) = (vec![None; dependent.len()], Charge::new(budget, 0));
        let (slots, positions) = (Counted::new(budget), IdTable::default());
        Self { dependent, in_use, slots, positions, positions_charge }
    }

    /// Gives `memos` the tables that are valid for `arguments`, which no earlier query has had.
    pub fn prepare(&mut self, memos: &mut Memos<'b>, arguments: &'b [u32]) {
        let mut key = Vec::new();
        for (&(id, words), in_use) in self.dependent.iter().zip(&mut self.in_use) {
            let memo = &mut memos.all[id.index()];
            if words.len() == arguments.len() {
                memo.clear();
                continue;
            }
            key.clear();
            key.extend(words.iter().map(|&at| arguments[at as usize]));
            let fits = |slot: u32| {
                let Slot { id: own, arguments, .. } = self.slots[slot as usize];
                own == id && words.iter().map(|&at| &arguments[at as usize]).eq(&key)
            };
            let hash = hash_words(&key, id.0);
            let slot = self.positions.find(hash, fits).unwrap_or_else(|| {
                let memo = MemoTable::new(
                    memos.budget,
                    memos.plan.memos[id].width,
                    memos.plan.tuning.has(Optimisation::Arrays),
                );
                self.positions.insert(hash, self.slots.len() as u32);
                self.positions_charge.set(self.positions.bytes());
                self.slots.push(Slot { id, arguments, memo });
                self.slots.len() as u32 - 1
            });
            for slot in in_use.replace(slot).into_iter().chain([slot]) {
                std::mem::swap(memo, &mut self.slots[slot as usize].memo);
            }
        }
    }
}

impl Memos<'_> {
    /// Forgets the calls of each procedure that searches within its caller's goal, so that the next
    /// query can search there too.
    pub fn forget_searches(&mut self) {
        for proc in self.plan.procs.iter().filter(|proc| proc.visits.is_some()) {
            proc.memo.into_iter().chain(proc.visits).for_each(|id| self.all[id.index()].clear());
        }
    }
}
