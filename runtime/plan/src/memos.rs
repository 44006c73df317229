//! Puts the memos into the code, now that each procedure has its style.

use crate::styles::Facts;
use crate::{Cadence, Memo, Op, Operand, Plan, ProcId, Reads, Reg, Source, Style};
use consfree_ir::{Id, IdVec, Types};

pub(crate) fn insert(
    plan: &mut Plan,
    facts: &IdVec<ProcId, Facts>,
    keys: &IdVec<ProcId, Vec<Reg>>,
) {
    for id in plan.procs.ids() {
        let Facts { entry, laps, sampled, lasting, .. } = facts[id];
        let proc = &mut plan.procs[id];
        proc.key.clone_from(&keys[id]);
        if entry || laps.is_some() || sampled.is_some() {
            let key = proc.key.iter().map(|reg| proc.parameters[reg.index()]).collect();
            // The laps that a loop looks at lie far apart, and would each take a page of an array.
            let is_goal = matches!(proc.style, Style::Goal { .. });
            let sparse = !entry || laps.is_some() && !is_goal && proc.key.len() > 1;
            let boolean = !is_goal && proc.result == Types::BOOL;
            proc.memo = Some(plan.memos.push(Memo { key, sparse, boolean, lasting }));
        }
        allow_shortcuts(plan, id, facts);
        settle_calls(plan, id, facts[id]);
    }
}

/// A search by tail calls mostly has one goal at its root. It needs only a bit for each state.
pub(crate) fn add_visits(plan: &mut Plan) {
    let mut is_search: IdVec<ProcId, bool> = vec![false; plan.procs.len()].into();
    for tail_calls in [true, false] {
        for op in plan.procs.iter().flat_map(|proc| &proc.ops) {
            if let Some(callee) = op.callee()
                && matches!(op, Op::TailCall { .. }) == tail_calls
            {
                is_search[callee] = tail_calls;
            }
        }
    }
    for id in plan.procs.ids().filter(|&id| is_search[id]) {
        let proc = &mut plan.procs[id];
        if let (Style::Goal { .. }, Some(memo), false) = (proc.style, proc.memo, proc.makes_table())
        {
            let visits = Memo { boolean: true, ..plan.memos[memo].clone() };
            proc.visits = Some(plan.memos.push(visits));
        }
    }
}

/// Gives a set the memos for its shortcuts, unless its rows turn out to do more than read.
fn allow_shortcuts(plan: &mut Plan, id: ProcId, facts: &IdVec<ProcId, Facts>) {
    let proc = &mut plan.procs[id];
    let Some(Op::Tabulate { row, reads }) = proc.ops.last_mut() else { return };
    *reads = reads.take().filter(|_| facts[*row].only_reads).map(|Reads { ty, table, .. }| {
        let key: Vec<Reg> = proc.key.iter().copied().filter(|&reg| reg != table).collect();
        let extents: Vec<_> = key.iter().map(|reg| proc.parameters[reg.index()]).collect();
        let mut memo = || plan.memos.push(Memo { key: extents.clone(), ..Memo::default() });
        Reads { ty, table, trees: memo(), rules: memo(), key }
    });
}

/// Adds the look at the memo, and keeps a tail call only where caller and callee run alike.
fn settle_calls(plan: &mut Plan, id: ProcId, facts: Facts) {
    let proc = &mut plan.procs[id];
    let (style, laps, spare) = (proc.style, proc.laps(), Reg::new(proc.registers));
    proc.registers += 1;
    let mut ops = Vec::new();
    if let (Style::Direct, Some(Op::Tabulate { reads: Some(reads), .. })) = (style, proc.ops.last())
    {
        ops.push(Op::ByRule(reads.clone()));
    }
    if proc.memo.is_some() && !matches!(style, Style::Goal { .. }) {
        let cadence = facts.laps.map(Cadence::Laps).or(facts.sampled.map(Cadence::Calls));
        ops.push(Op::Recall(cadence.unwrap_or(Cadence::Always)));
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
                ops.push(Op::Repeat(arguments));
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
