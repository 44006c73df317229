//! Puts the memos into the code, now that each procedure has its style.

use crate::styles::Facts;
use crate::{Memo, Op, Operand, Plan, ProcId, Reads, Reg, Source, Style};
use consfree_ir::{Id, IdVec};

#[inline]
pub(crate) fn insert(
    plan: &mut Plan,
    facts: &IdVec<ProcId, Facts>,
    keys: &IdVec<ProcId, Vec<Reg>>,
) {
    for id in plan.procs.ids() {
        let Facts { entry, laps, lasting, .. } = facts[id];
        let proc = &mut plan.procs[id];
        proc.key.clone_from(&keys[id]);
        if entry || laps.is_some() {
            let key = proc.key.iter().map(|reg| proc.parameters[reg.index()]).collect();
            // The laps that a loop looks at lie far apart, and would each take a page of an array.
            let loops = laps.is_some() && !matches!(proc.style, Style::Goal { .. });
            let sparse = !entry || loops && proc.key.len() > 1;
            proc.memo = Some(plan.memos.push(Memo { key, sparse, lasting }));
        }
        allow_shortcuts(plan, id, facts);
        settle_calls(plan, id, facts[id]);
    }
}

/// Gives a set the memo for its shortcuts, unless its rows turn out to do more than read.
#[inline]
fn allow_shortcuts(plan: &mut Plan, id: ProcId, facts: &IdVec<ProcId, Facts>) {
    let proc = &mut plan.procs[id];
    let Some(Op::Tabulate { row, reads }) = proc.ops.last_mut() else { return };
    *reads = reads.take().filter(|_| facts[*row].only_reads).map(|Reads { ty, table, .. }| {
        let key: Vec<Reg> = proc.key.iter().copied().filter(|&reg| reg != table).collect();
        let extents = key.iter().map(|reg| proc.parameters[reg.index()]).collect();
        let memo = plan.memos.push(Memo { key: extents, sparse: false, lasting: false });
        Reads { ty, table, memo, key }
    });
}

/// Adds the look at the memo, and keeps a tail call only where caller and callee run alike.
#[inline]
fn settle_calls(plan: &mut Plan, id: ProcId, facts: Facts) {
    let proc = &mut plan.procs[id];
    let (style, laps, spare) = (proc.style, proc.laps(), Reg::new(proc.registers));
    proc.registers += 1;
    let mut ops = Vec::new();
    if proc.memo.is_some() && !matches!(style, Style::Goal { .. }) {
        ops.push(Op::Recall { every: facts.laps });
    }
    for op in std::mem::take(&mut proc.ops) {
        let Op::TailCall { proc, mut arguments } = op else {
            ops.push(op);
            continue;
        };
        match (style, plan.procs[proc].style) {
            (Style::Direct | Style::Stacked, _) if proc == id && facts.laps.is_some() => {
                arguments.push(Operand::Reg(spare));
                ops.push(Op::Set(spare, Source::Next(Operand::Reg(laps))));
                ops.push(Op::Repeat { arguments, resume: None });
            }
            (Style::Stacked, Style::Stacked) | (Style::Goal { .. }, Style::Goal { .. }) => {
                ops.push(Op::TailCall { proc, arguments });
            }
            _ => {
                ops.push(Op::Call { to: spare, proc, arguments, resume: None, otherwise: None });
                ops.push(Op::Return(Operand::Reg(spare)));
            }
        }
    }
    plan.procs[id].first_lap = u32::from(!facts.entry);
    plan.procs[id].ops = ops;
}
