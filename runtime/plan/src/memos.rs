//! Puts the memos into the code, now that each procedure has its style.

use crate::styles::Facts;
use crate::{Functions, Label, Memo, Op, Operand, Plan, ProcId, Reads, Reg, Source, Style};
use consfree_ir::{Id, IdVec};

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
            proc.memo = Some(plan.memos.push(Memo { key, sparse: !entry, lasting }));
        }
        plant_trees(plan, id, facts);
        settle_calls(plan, id, facts[id]);
        if facts[id].chooses {
            skip_repeated_states(plan, id, facts);
        }
    }
}

/// Gives a table the memo for its rows' decision trees, or else takes their chance away.
fn plant_trees(plan: &mut Plan, id: ProcId, facts: &IdVec<ProcId, Facts>) {
    let proc = &mut plan.procs[id];
    let Some(Op::Tabulate { row, reads }) = proc.ops.last_mut() else { return };
    *reads =
        reads.take().filter(|_| facts[*row].worth_a_tree).map(|Reads { ty, table, .. }| {
            let key: Vec<Reg> = proc.key.iter().copied().filter(|&reg| reg != table).collect();
            let extents = key.iter().map(|reg| proc.parameters[reg.index()]).collect();
            let memo = plan.memos.push(Memo { key: extents, sparse: false, lasting: false });
            Reads { ty, table, memo, key }
        });
}

/// Adds the look at the memo, and keeps a tail call only where caller and callee run alike.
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
            _ if proc == id && facts.laps.is_some() => {
                arguments.push(Operand::Reg(spare));
                ops.push(Op::Set(spare, Source::Next(Operand::Reg(laps))));
                ops.push(Op::Repeat { arguments, resume: None });
            }
            (Style::Stacked, Style::Stacked) | (Style::Goal { .. }, Style::Goal { .. }) => {
                ops.push(Op::TailCall { proc, arguments });
            }
            _ => {
                ops.push(Op::Call { to: spare, proc, arguments, resume: None });
                ops.push(Op::Return(Operand::Reg(spare)));
            }
        }
    }
    plan.procs[id].first_lap = u32::from(!facts.entry);
    plan.procs[id].ops = ops;
}

/// After two choices, many paths can arrive in one state. Letting only the first go on to a third
/// keeps `a (b (c (d s)))` as cheap as a grammar with two symbols to a rule.
fn skip_repeated_states(plan: &mut Plan, id: ProcId, facts: &IdVec<ProcId, Facts>) {
    let mut choices_at: IdVec<Label, u32> = vec![0; plan.procs[id].labels.len()].into();
    let (mut ops, mut choices) = (Vec::new(), 0);
    for op in std::mem::take(&mut plan.procs[id].ops) {
        let has_many_results = match op {
            Op::Row { ty, .. } => {
                matches!(plan.functions[ty], Some(Functions::Tables { single: false }))
            }
            _ => op.callee().is_some_and(|callee| facts[callee].chooses),
        };
        if choices >= 2 && (has_many_results || matches!(op, Op::Fork { .. })) {
            let memo = plan.memos.push(Memo { key: Vec::new(), sparse: true, lasting: false });
            ops.push(Op::Once { memo, key: Vec::new() });
            choices = 1;
        }
        for target in op.targets() {
            choices_at[target] = choices_at[target].max(choices);
        }
        choices = match op {
            Op::Label(label) => choices.max(choices_at[label]),
            _ if !op.falls_through() => 0,
            _ => choices + u32::from(has_many_results || matches!(op, Op::Merge)),
        };
        ops.push(op);
    }
    plan.procs[id].ops = ops;
}
