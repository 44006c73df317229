//! Makes choices cheaper, in the procedures that have any.

use crate::styles::Facts;
use crate::{Functions, Label, Memo, Op, Operand, Plan, ProcId, Reg, Source, Style, Test};
use consfree_ir::{Comparison, Id, IdVec};

pub(crate) fn improve(plan: &mut Plan, facts: &IdVec<ProcId, Facts>) {
    for id in plan.procs.ids().filter(|&id| facts[id].chooses) {
        let mut ops = std::mem::take(&mut plan.procs[id].ops);
        let choices = Choices { plan, facts, id };
        if !plan.mode.traced {
            ops = choices.answer_in_place(ops);
        }
        if let Some(laps) = facts[id].laps.filter(|_| choices.has_one_way_round(&ops)) {
            ops = loop_between_entries(plan, id, laps, ops);
        }
        plan.procs[id].ops = skip_repeated_states(plan, facts, id, ops);
    }
}

struct Choices<'a> {
    plan: &'a Plan,
    facts: &'a IdVec<ProcId, Facts>,
    id: ProcId,
}

impl Choices<'_> {
    fn has_many_results(&self, op: &Op) -> bool {
        match *op {
            Op::Row { ty, .. } => {
                matches!(self.plan.functions[ty], Some(Functions::Tables { single: false }))
            }
            _ => op.callee().is_some_and(|callee| self.facts[callee].chooses),
        }
    }

    /// An operand of `choose` that ends the call and never waits needs no task for the operands
    /// after it: it can give its result, and go on to them.
    fn answer_in_place(&self, ops: Vec<Op>) -> Vec<Op> {
        let mut reversed: Vec<Op> = Vec::new();
        for op in ops.into_iter().rev() {
            let Op::Fork { other, .. } = op else {
                reversed.push(op);
                continue;
            };
            let is_end = |op: &Op| matches!(*op, Op::Label(label) if label == other);
            let start = reversed.iter().rposition(is_end).map_or(0, |end| end + 1);
            if self.runs_straight_through(&reversed[start..]) {
                let operand = reversed.split_off(start).into_iter();
                reversed.extend(operand.flat_map(|op| going_on_to(other, op)).flatten());
            } else {
                reversed.push(op);
            }
        }
        reversed.reverse();
        reversed
    }

    fn runs_straight_through(&self, ops: &[Op]) -> bool {
        let mut inside: IdVec<Label, bool> =
            vec![false; self.plan.procs[self.id].labels.len()].into();
        for op in ops {
            if let Op::Label(label) = *op {
                inside[label] = true;
            }
        }
        ops.iter().all(|op| match *op {
            Op::Fork { .. } | Op::TailCall { .. } => false,
            Op::Call { proc, .. } if self.plan.procs[proc].style != Style::Direct => false,
            _ => !self.has_many_results(op) && op.targets().iter().all(|&it| inside[it]),
        })
    }

    /// Whether one lap leads to at most one tail call of the procedure itself, on all its paths
    /// together. Otherwise laps without a memo would multiply.
    fn has_one_way_round(&self, ops: &[Op]) -> bool {
        let labels = self.plan.procs[self.id].labels.len();
        let (mut ways_at, mut ways): (IdVec<Label, u8>, u8) = (vec![0; labels].into(), 0);
        for op in ops.iter().rev() {
            let elsewhere = op.targets().into_iter().map(|it| ways_at[it]).max().unwrap_or(0);
            ways = match *op {
                Op::TailCall { proc, .. } => u8::from(proc == self.id),
                Op::Fork { .. } => ways.saturating_add(elsewhere),
                _ if !op.falls_through() => elsewhere,
                _ if self.has_many_results(op) => ways.saturating_mul(2),
                _ => ways.max(elsewhere),
            };
            if let Op::Label(label) = *op {
                ways_at[label] = ways;
            }
        }
        ways <= 1
    }
}

/// What `op` becomes, last first, if `next` is to run whatever its outcome.
fn going_on_to(next: Label, mut op: Op) -> [Option<Op>; 2] {
    match &mut op {
        Op::Return(result) => return [Some(Op::Jump(next)), Some(Op::Answer(*result))],
        Op::Fail => op = Op::Jump(next),
        Op::Call { otherwise, .. } | Op::Row { otherwise, .. } => _ = otherwise.get_or_insert(next),
        _ => {}
    }
    [Some(op), None]
}

/// Walks down a list as a loop, and makes a real tail call only once in `laps`.
fn loop_between_entries(plan: &mut Plan, id: ProcId, laps: u32, ops: Vec<Op>) -> Vec<Op> {
    let proc = &mut plan.procs[id];
    let next = Reg::new(proc.registers);
    proc.registers += 1;
    if let Some(memo) = proc.memo {
        plan.memos[memo].sparse = proc.key.len() > 1;
    }
    let mut looping = Vec::new();
    for op in ops {
        if let Op::TailCall { proc: callee, arguments } = &op
            && *callee == id
        {
            let (left, right) = (vec![Operand::Reg(next)], vec![Operand::Word(laps)]);
            let (due, arguments) = (proc.labels.push(0), [&arguments[..], &left].concat());
            looping.extend([
                Op::Set(next, Source::Next(Operand::Reg(proc.laps()))),
                Op::Branch(Test { comparison: Comparison::Equal, left, right }, due),
                Op::Repeat(arguments),
                Op::Label(due),
            ]);
        }
        looping.push(op);
    }
    looping
}

/// After two choices, many paths can arrive in one state. Letting only the first go on to a third
/// keeps `a (b (c (d s)))` as cheap as a grammar with two symbols to a rule.
fn skip_repeated_states(
    plan: &mut Plan,
    facts: &IdVec<ProcId, Facts>,
    id: ProcId,
    ops: Vec<Op>,
) -> Vec<Op> {
    let mut choices_at: IdVec<Label, u32> = vec![0; plan.procs[id].labels.len()].into();
    let (mut guarded, mut choices) = (Vec::new(), 0);
    for op in ops {
        let has_many_results = Choices { plan, facts, id }.has_many_results(&op);
        if choices >= 2 && (has_many_results || matches!(op, Op::Fork { .. })) {
            let memo = plan.memos.push(Memo { sparse: true, ..Memo::default() });
            guarded.push(Op::Once { memo, key: Vec::new() });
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
        guarded.push(op);
    }
    guarded
}
