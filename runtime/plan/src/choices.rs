//! Two optimisations of procedures that choose.
//!
//! - A walk down a list, such as `each`, becomes a loop that makes a tabled call only now and then.
//! - In a sequence of choices, such as `a (b (c (d s)))`, paths that reach the same state are
//!   merged.

use crate::styles::Facts;
use crate::{Condition, Label, Op, Operand, Optimisation, Over, Plan, ProcId, Reg, Source};
use consfree_ir::{Aggregate, Comparison, Id, IdVec};

type AllFacts = IdVec<ProcId, Facts>;

pub(crate) fn improve(plan: &mut Plan, facts: &AllFacts) {
    for id in facts.ids().filter(|&id| facts[id].chooses || facts[id].folds) {
        let mut ops = std::mem::take(&mut plan.procs[id].ops);
        // An iteration that scans a whole list costs far more than a memo probe.
        let is_short = !ops.iter().any(|op| matches!(op, Op::Each { over, .. } if over.is_fixed()));
        if let Some(iterations) =
            facts[id].iterations.filter(|_| is_short && has_one_way_round(plan, facts, id, &ops))
        {
            ops = loop_between_entries(plan, id, iterations, ops);
        }
        // To a sum, two paths in one state are still two.
        let sums = ops.iter().any(|op| matches!(op, Op::Fold { aggregate: Aggregate::Sum, .. }));
        if plan.tuning.has(Optimisation::RepeatedStates) && !sums {
            ops = skip_repeated_states(plan, facts, id, ops);
        }
        plan.procs[id].ops = ops;
    }
}

fn has_many_results(op: &Op, facts: &AllFacts) -> bool {
    let Op::Each { over, .. } = op else { return false };
    match *over {
        Over::Results { proc, .. } => facts[proc].chooses,
        Over::Cell { .. } | Over::Rows { .. } | Over::Numbers(_) | Over::Filed { .. } => true,
    }
}

/// Whether one iteration makes at most one tail call of the procedure itself, on all its paths
/// together. Otherwise iterations without a memo would multiply.
fn has_one_way_round(plan: &Plan, facts: &AllFacts, id: ProcId, ops: &[Op]) -> bool {
    let mut ways_at: IdVec<Label, u8> = vec![0; plan.procs[id].labels.len()].into();
    let mut ways: u8 = 0;
    for op in ops.iter().rev() {
        let elsewhere = op.targets().into_iter().map(|it| ways_at[it]).max().unwrap_or(0);
        ways = if let Op::TailCall { proc, .. } = *op {
            u8::from(proc == id)
        } else if matches!(op, Op::Fork { .. }) {
            ways.saturating_add(elsewhere)
        } else if has_many_results(op, facts) {
            ways.saturating_mul(2)
        } else {
            elsewhere.max(if op.falls_through() { ways } else { 0 })
        };
        if let Op::Label(label) = *op {
            ways_at[label] = ways;
        }
    }
    ways <= 1
}

/// Turns tail calls to `id` into a loop, which makes a real tail call once in `iterations`.
fn loop_between_entries(plan: &mut Plan, id: ProcId, iterations: u32, ops: Vec<Op>) -> Vec<Op> {
    let proc = &mut plan.procs[id];
    let next = Reg::new(proc.registers);
    proc.registers += 1;
    let mut looping = Vec::new();
    for op in ops {
        if let Op::TailCall { proc: callee, arguments } = &op
            && *callee == id
        {
            let (left, right) = (vec![Operand::Reg(next)], vec![Operand::Word(iterations)]);
            let (due, arguments) = (proc.labels.push(0), [&arguments[..], &left].concat());
            looping.extend([
                Op::Set(next, Source::Next(Operand::Reg(proc.iterations()))),
                Op::Branch(Condition { comparison: Comparison::Equal, left, right }, due),
                Op::Repeat(arguments),
                Op::Label(due),
            ]);
        }
        looping.push(op);
    }
    looping
}

/// Puts an [`Op::Once`] before each third choice. Many paths can reach one state after two choices,
/// so this keeps a long sequence as cheap as a grammar with two symbols to a rule.
fn skip_repeated_states(plan: &mut Plan, facts: &AllFacts, id: ProcId, ops: Vec<Op>) -> Vec<Op> {
    let mut choices_at: IdVec<Label, u32> = vec![0; plan.procs[id].labels.len()].into();
    let (mut guarded, mut choices) = (Vec::new(), 0);
    for op in ops {
        let has_many_results = has_many_results(&op, facts);
        if choices >= 2 && (has_many_results || matches!(op, Op::Fork { .. })) {
            guarded.push(Op::Once { memo: plan.add_memo(0), key: Vec::new() });
            choices = 1;
        }
        for target in op.targets() {
            choices_at[target] = choices_at[target].max(choices);
        }
        choices = if let Op::Label(label) = op {
            choices.max(choices_at[label])
        } else if op.falls_through() {
            choices + u32::from(has_many_results || matches!(op, Op::Merge))
        } else {
            0
        };
        guarded.push(op);
    }
    guarded
}
