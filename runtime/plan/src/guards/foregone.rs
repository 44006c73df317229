//! Finds the reads of a guard that need not be made again, for an item that is sure to matter.

use super::{Cutter, passes};
use crate::{Label, Op, flow};
use consfree_ir::Id;
use std::collections::BTreeSet;
use std::mem::discriminant;

/// A read of the table or a call, and a branch on it, which goes one way for every item that matters.
pub(crate) struct Foregone {
    /// The positions of the two in the procedure.
    pub read: usize,
    pub branch: usize,
    /// Where the branch goes, unless it falls through.
    pub to: Option<Label>,
}

impl Cutter<'_> {
    /// The reads after which one way is sure to pass the item over, and of which nothing else is asked.
    pub(super) fn foregone(&self, ops: &[Op], origins: &[usize]) -> Vec<Foregone> {
        let (own, mut found) = (self.reached_only_by(ops, origins), Vec::new());
        let (mut passing, mut next_passes) = (BTreeSet::new(), false);
        for (index, op) in ops.iter().enumerate().rev() {
            if let Op::Branch(_, label) = op
                && let Some(before) = ops[..index].iter().rposition(|op| !self.is_unused_label(op))
                && passing.contains(label) != next_passes
                && own.contains(&origins[index])
                && matches!(ops[before], Op::Cell { .. } | Op::Call { .. })
                && ops[before]
                    .written()
                    .is_some_and(|to| flow::is_dead_after(self.proc, origins[index], to))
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

    fn is_unused_label(&self, op: &Op) -> bool {
        matches!(*op, Op::Label(label) if self.first_jumps.get(label.index()) == Some(&usize::MAX))
    }
}
