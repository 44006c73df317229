//! Cuts a *guard* out of a procedure: the ops that tell whether one item can be passed over.
//!
//! A guard is made of the ops that only compute and read one table. It gives 0 where the procedure
//! would do nothing with the item, and 1 wherever it might do more.

use crate::styles::Facts;
use crate::thresholds::MOST_GUARD_OPS;
use crate::{Label, Op, Operand, Plan, Proc, ProcId, Reg, Source, Style, flow};
use consfree_ir::{Id, IdVec, TypeId, Types};
use std::collections::BTreeSet;
use std::mem::discriminant;

const MATTERS: Op = Op::Return(Operand::Word(1));
const PASSES: Op = Op::Return(Operand::Word(0));

/// What it is to do nothing with an item.
#[derive(Clone, Copy)]
pub(crate) enum Idle<'i> {
    /// Every path ends.
    Ends,
    /// The last path reaches one of these ops, which go on to the next item. Any other ends.
    GoesOn(&'i BTreeSet<usize>),
}

pub(crate) struct Guard {
    /// They use the registers and labels of the procedure, and one more label.
    pub ops: Vec<Op>,
    pub table: (TypeId, Reg),
    /// Whether a path that gives `false` was taken for one that just ends.
    pub drops_false: bool,
    pub foregone: Vec<Foregone>,
}

/// A read of the table and a branch on it, which goes one way for every item that matters.
pub(crate) struct Foregone {
    /// The positions of the two in the procedure.
    pub read: usize,
    pub branch: usize,
    /// Where the branch goes, unless it falls through.
    pub to: Option<Label>,
}

pub(crate) struct Cutter<'c> {
    plan: &'c Plan,
    facts: &'c IdVec<ProcId, Facts>,
    proc: &'c Proc,
    positions: IdVec<Label, usize>,
    /// The position of the first op that goes to each label.
    first_jumps: IdVec<Label, usize>,
}

/// One guard, as far as it has been cut.
#[derive(Default)]
struct Cut {
    ops: Vec<Op>,
    /// The position of the op that each stands in for.
    origins: Vec<usize>,
    /// The positions of the ops that can be reached, and are not yet looked at.
    pending: BTreeSet<usize>,
    /// The other branch of each fork whose first is being cut.
    forks: Vec<Label>,
    written: BTreeSet<Reg>,
    table: Option<(TypeId, Reg)>,
    drops_false: bool,
}

impl<'c> Cutter<'c> {
    pub fn new(plan: &'c Plan, facts: &'c IdVec<ProcId, Facts>, id: ProcId) -> Self {
        let proc = &plan.procs[id];
        let mut positions = proc.labels.clone();
        let mut first_jumps = IdVec::from(vec![usize::MAX; positions.len()]);
        for (at, op) in proc.ops.iter().enumerate().rev() {
            op.targets().into_iter().for_each(|label| first_jumps[label] = at);
            if let Op::Label(label) = *op {
                positions[label] = at;
            }
        }
        Self { plan, facts, proc, positions, first_jumps }
    }

    /// The guard for `item` that begins at the op at `start`, if a table has a say in it.
    pub fn guard(&self, start: usize, item: Reg, idle: Idle<'_>) -> Option<Guard> {
        let mut cut = Cut { pending: [start].into(), written: [item].into(), ..Cut::default() };
        while let Some(at) = cut.pending.pop_first() {
            let op = self.stand_in(&mut cut, at, idle);
            cut.pending.extend(op.falls_through().then_some(at + 1));
            let targets = op.targets().into_iter().chain(cut.forks.last().copied());
            cut.pending.extend(targets.filter_map(|label| self.position(label)));
            cut.written.extend(op.written());
            cut.ops.push(op);
            cut.origins.push(at);
        }
        cut.ops.extend([Op::Label(self.way_out()), MATTERS]);
        let ops = without_dead_ends(cut.ops);
        let reads_table = ops.iter().any(|op| matches!(self.table_of(op), Some(Some(_))));
        let table = cut.table.filter(|_| reads_table)?;
        let foregone = self.foregone(&ops, &cut.origins);
        Some(Guard { ops, table, drops_false: cut.drops_false, foregone })
    }

    /// The reads after which one way is sure to pass the item over, and of which nothing else is asked.
    fn foregone(&self, ops: &[Op], origins: &[usize]) -> Vec<Foregone> {
        let (own, mut found) = (self.reached_only_by(ops, origins), Vec::new());
        let (mut passing, mut next_passes) = (BTreeSet::new(), false);
        for (index, op) in ops.iter().enumerate().rev() {
            let is_unused_label = |op: &Op| matches!(*op, Op::Label(it) if self.first_jumps.get(it.index()) == Some(&usize::MAX));
            if let Op::Branch(_, label) = op
                && let Some(before) = ops[..index].iter().rposition(|op| !is_unused_label(op))
                && passing.contains(label) != next_passes
                && own.contains(&origins[index])
                && matches!(self.table_of(&ops[before]), Some(Some(_)))
                && ops[before].written().is_some_and(|to| self.is_dead_after(origins[index], to))
            {
                let to = next_passes.then_some(*label);
                found.push(Foregone { read: origins[before], branch: origins[index], to });
            }
            // A read or a call may fail.
            next_passes = passes(op)
                || !matches!(op, Op::Return(_) | Op::Cell { .. } | Op::Call { .. })
                    && (next_passes || !op.falls_through())
                    && op.targets().iter().all(|target| passing.contains(target));
            if let (&Op::Label(label), true) = (op, next_passes) {
                passing.insert(label);
            }
        }
        found
    }

    /// The positions that the procedure comes to only by ops which the guard has too.
    fn reached_only_by(&self, ops: &[Op], origins: &[usize]) -> BTreeSet<usize> {
        let (start, end) = (origins[0], origins[origins.len() - 1]);
        let (mut strays, mut own, mut is_stray) = (BTreeSet::new(), BTreeSet::new(), false);
        for (at, op) in (start..=end).zip(&self.proc.ops[start..]) {
            if let Op::Label(label) = *op {
                is_stray |= strays.contains(&label) || self.first_jumps[label] < start;
            }
            if let Ok(index) = origins.binary_search(&at) {
                own.extend((!is_stray).then_some(at));
                is_stray |= discriminant(op) != discriminant(&ops[index]);
            }
            strays.extend(op.targets().into_iter().filter(|_| is_stray));
            is_stray &= op.falls_through();
        }
        own
    }

    /// A result is written in one place, so a later write of its register is for another clause.
    fn is_dead_after(&self, at: usize, reg: Reg) -> bool {
        let reads = |op: &Op| flow::read(op, self.proc).contains(&Operand::Reg(reg));
        let next = self.proc.ops[at + 1..].iter().find(|op| reads(op) || op.written() == Some(reg));
        !next.is_some_and(reads)
    }

    /// What the guard does in place of the op at `at`.
    fn stand_in(&self, cut: &mut Cut, at: usize, idle: Idle<'_>) -> Op {
        let op = &self.proc.ops[at];
        // A guard takes the branches of a fork in turn, so the first must not run on past the second.
        let bound = cut.forks.last().map_or(usize::MAX, |&other| self.positions[other]);
        let within = |to: Label| if self.positions[to] < bound { to } else { self.way_out() };
        let end = match (cut.forks.last(), idle) {
            (Some(&other), _) => Op::Jump(other),
            (None, Idle::Ends) => PASSES,
            (None, Idle::GoesOn(_)) => MATTERS,
        };
        let gives_bools = self.proc.style.is_goal() && self.proc.result == Types::BOOL;
        match *op {
            Op::Label(label) => {
                cut.forks.pop_if(|other| *other == label);
                op.clone()
            }
            _ if cut.ops.len() >= MOST_GUARD_OPS => MATTERS,
            _ if matches!(idle, Idle::GoesOn(next) if next.contains(&at) && cut.forks.is_empty()) => {
                PASSES
            }
            Op::Fail => end,
            Op::Return(Operand::Word(0)) if gives_bools => {
                cut.drops_false |= !cut.forks.is_empty() || matches!(idle, Idle::Ends);
                end
            }
            Op::Fork { other, .. } => {
                cut.forks.push(other);
                Op::Merge
            }
            Op::Jump(to) => Op::Jump(within(to)),
            Op::Branch(ref condition, to) => Op::Branch(condition.clone(), within(to)),
            Op::Switch(tag, ref cases) if cases.len() <= MOST_GUARD_OPS => {
                Op::Switch(tag, cases.iter().map(|&(word, to)| (word, within(to))).collect())
            }
            _ => match self.table_of(op) {
                Some(None) => op.clone(),
                Some(Some(table))
                    if !cut.written.contains(&table.1)
                        && *cut.table.get_or_insert(table) == table =>
                {
                    op.clone()
                }
                Some(Some(_)) | None => MATTERS,
            },
        }
    }

    /// If `op` only computes a word, the table that it reads on the way, if any.
    fn table_of(&self, op: &Op) -> Option<Option<(TypeId, Reg)>> {
        let (ty, table) = match *op {
            Op::Merge => return Some(None),
            Op::Set(_, ref source) => return only_computes(source).then_some(None),
            Op::Cell { ty, table, .. } => (ty, table),
            Op::Call { proc, ref arguments, .. }
                if self.plan.procs[proc].style == Style::Direct =>
            {
                let Facts { lasting, reads, .. } = self.facts[proc];
                let Some((ty, table)) = reads else { return lasting.then_some(None) };
                (ty, arguments[table.0 as usize])
            }
            _ => return None,
        };
        let Operand::Reg(table) = table else { return None };
        self.plan.has_single_cells(ty).then_some(Some((ty, table)))
    }

    /// The guard's own label, where the item matters.
    fn way_out(&self) -> Label {
        Label(self.positions.len() as u32)
    }

    fn position(&self, label: Label) -> Option<usize> {
        (label != self.way_out()).then(|| self.positions[label])
    }
}

fn only_computes(source: &Source) -> bool {
    use Source::{Canonical, Copy, Holds, Input, Load, Next, Unpack};
    matches!(
        source,
        Copy(_) | Next(_) | Holds(_) | Input(_) | Load(..) | Canonical(..) | Unpack(..)
    )
}

fn passes(op: &Op) -> bool {
    matches!(op, Op::Return(Operand::Word(0)))
}

/// Gives 1 as soon as nothing else can come of the ops, so that the guard reads no more than it must.
fn without_dead_ends(mut ops: Vec<Op>) -> Vec<Op> {
    let (mut hopeful, mut may_pass) = (BTreeSet::new(), false);
    for op in ops.iter_mut().rev() {
        may_pass = passes(op)
            || may_pass && op.falls_through()
            || op.targets().iter().any(|target| hopeful.contains(target));
        match *op {
            Op::Label(label) => hopeful.extend(may_pass.then_some(label)),
            _ if !may_pass => *op = MATTERS,
            _ => {}
        }
    }
    ops
}
