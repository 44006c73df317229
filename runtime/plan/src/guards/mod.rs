//! Cuts a *guard* out of a procedure: the ops that tell whether one item can be passed over.
//!
//! A guard is made of the ops that only compute and read one table. It gives 0 where the procedure
//! would do nothing with the item, and 1 wherever it might do more.

mod foregone;

pub(crate) use foregone::Foregone;

use crate::styles::Facts;
use crate::thresholds::MOST_GUARD_OPS;
use crate::{Label, Op, Operand, Plan, Proc, ProcId, Reg, Style};
use consfree_ir::{IdVec, TypeId, Types};
use std::collections::BTreeSet;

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

pub(crate) struct Cutter<'c> {
    plan: &'c Plan,
    facts: &'c IdVec<ProcId, Facts>,
    proc: &'c Proc,
    /// The one table among its parameters.
    takes: Option<(TypeId, Reg)>,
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
        let takes = facts[id].takes.filter(|&(ty, _)| plan.has_single_cells(ty));
        Self { plan, facts, proc, takes, positions, first_jumps }
    }

    /// The guard for `item` that begins at the op at `start`, if a table or a loop has a say in it.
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
        // The rule of a guard on data alone reads nothing, so any table will do as its parent.
        let loops = ops.iter().filter_map(Op::callee).any(|id| self.facts[id].is_shared);
        let table = if reads_table { cut.table } else { self.takes.filter(|_| loops) }?;
        let foregone = self.foregone(&ops, &cut.origins);
        Some(Guard { ops, table, drops_false: cut.drops_false, foregone })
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
            Op::Set(_, ref source) => return source.only_computes().then_some(None),
            Op::Cell { ty, table, .. } => (ty, table),
            Op::Call { proc, ref arguments, .. }
                if self.plan.procs[proc].style == Style::Direct =>
            {
                let Facts { lasting, takes, makes_tables, .. } = self.facts[proc];
                let Some((ty, table)) = takes.filter(|_| !makes_tables) else {
                    return lasting.then_some(None);
                };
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
