//! Puts the memos into the code, and fits each call to the styles at its two ends.

use crate::keys::Keys;
use crate::styles::Facts;
use crate::{
    Asks, Extent, Memo, Op, Operand, Optimisation, Over, Plan, Proc, ProcId, Reg, Role, Source,
    Style,
};
use consfree_ir::{Id, IdVec, Program, Type, Types};

pub(crate) fn insert(
    plan: &mut Plan,
    program: &Program,
    facts: &IdVec<ProcId, Facts>,
    keys: &IdVec<ProcId, Keys>,
) {
    for id in plan.procs.ids() {
        let Facts { entry, laps, lasting, .. } = facts[id];
        let proc = &mut plan.procs[id];
        proc.key.clone_from(&keys[id]);
        // Neighbours in the last word of a key are neighbours in memory, and rows are met in runs.
        proc.key.sort_by_key(|reg| match proc.parameters[reg.index()] {
            Extent::Growing | Extent::Any => 0,
            Extent::Narrow(_) | Extent::Wide(..) => 1,
            Extent::Rows(_) => 2,
        });
        if entry || laps.is_some() {
            let boolean = !proc.style.is_goal() && proc.result == Types::BOOL;
            proc.memo = Some(plan.memos.push(Memo { width: proc.key.len(), boolean, lasting }));
        }
        proc.first_lap = u32::from(!entry);
        proc.joins_caller = plan.tuning.has(Optimisation::TailJoins) && !needs_own_goal(id, proc);
        let mut ops = Vec::from_iter(opening(plan, program, id, facts[id]));
        ops.extend(fit_calls(plan, id, facts[id]));
        plan.procs[id].ops = ops;
    }
}

/// Some procedures decide when their goal is finished. Another, which is left recursive, asks for
/// that goal anyway, and would run twice.
fn needs_own_goal(id: ProcId, proc: &Proc) -> bool {
    let own = Vec::from_iter((0..proc.laps().0).map(Reg).map(Operand::Reg));
    let needs_it = |op: &Op| {
        matches!(op, Op::Tabulate { .. } | Op::Extreme { .. })
            || matches!(op, Op::Call { .. }) && op.call() == Some((id, &own))
    };
    proc.style == Style::Goal(Role::Test) || proc.ops.iter().any(needs_it)
}

/// A search by tail calls mostly has one goal at its root. It needs only a bit for each state.
pub(crate) fn add_visits(plan: &mut Plan) {
    // Each `Enter` comes before an ordinary call of its own, for when it cannot go in.
    let mut other_calls: IdVec<ProcId, i32> = vec![0; plan.procs.len()].into();
    for op in plan.procs.iter().flat_map(|proc| &proc.ops) {
        if let Some(callee) = op.callee().filter(|_| !matches!(op, Op::TailCall { .. })) {
            other_calls[callee] += if matches!(op, Op::Enter { .. }) { -1 } else { 1 };
        }
    }
    for id in plan.procs.ids().filter(|&id| other_calls[id] == 0) {
        let proc = &mut plan.procs[id];
        if proc.style.is_goal() && proc.joins_caller {
            let visits = Memo { width: proc.key.len(), boolean: true, lasting: false };
            proc.visits = Some(plan.memos.push(visits));
        }
    }
}

/// The op that may end a depth-first call before its clauses are tried.
fn opening(plan: &Plan, program: &Program, id: ProcId, facts: Facts) -> Option<Op> {
    let proc = &plan.procs[id];
    // A recursion on a tree or on a function is expected to repeat its calls.
    let repeats = |reg: &Reg| match proc.parameters[reg.index()] {
        Extent::Rows(ty) => matches!(program.types[ty], Type::Sort(_)),
        Extent::Growing | Extent::Any => true,
        Extent::Narrow(_) | Extent::Wide(..) => false,
    };
    let is_sampled = facts.entry
        && plan.tuning.has(Optimisation::Sampling)
        && proc.cell_proc().is_none()
        && !(facts.nests && proc.key.iter().any(repeats));
    let asks = if is_sampled { Asks::WhileItPays } else { Asks::Always };
    let recall = Op::Recall { period: facts.laps.unwrap_or(1), asks };
    (proc.memo.is_some() && !proc.style.is_goal()).then_some(recall)
}

/// Makes a choice point of whatever can have many results, and keeps a tail call only where caller
/// and callee run alike.
fn fit_calls(plan: &mut Plan, id: ProcId, facts: Facts) -> Vec<Op> {
    let proc = &mut plan.procs[id];
    let (style, laps, spare) = (proc.style, proc.laps(), Reg::new(proc.registers));
    proc.registers += 1;
    let mut ops = Vec::new();
    for op in std::mem::take(&mut proc.ops) {
        if let (&Op::Return(result), Some(Op::Set(to, source))) = (&op, ops.last_mut())
            && let Source::Pack(ty, words) = source
            && style.is_goal()
            && result == Operand::Reg(*to)
        {
            *source = Source::PackResult(*ty, std::mem::take(words));
        }
        let Op::TailCall { proc, mut arguments } = op else {
            ops.push(as_choice_point(plan, op));
            continue;
        };
        match (style, plan.procs[proc].style) {
            (Style::Direct | Style::Stacked, _) if proc == id && facts.laps.is_some() => {
                arguments.push(Operand::Reg(spare));
                ops.push(Op::Set(spare, Source::Next(Operand::Reg(laps))));
                ops.push(Op::Repeat(arguments));
            }
            // It has an entry for each call, so each lap is a first one.
            (Style::Stacked, _) if proc == id && plan.tuning.has(Optimisation::FewEntries) => {
                arguments.push(Operand::Word(0));
                ops.push(Op::Repeat(arguments));
            }
            // Only a goal's own code can join its results, so such a goal forwards none.
            (Style::Stacked, Style::Stacked)
            | (
                Style::Goal(Role::Set | Role::Eager | Role::Test),
                Style::Goal(Role::Set | Role::Eager | Role::Test),
            ) => {
                ops.push(Op::TailCall { proc, arguments });
            }
            (Style::Direct | Style::Stacked | Style::Goal(_), _) => {
                let call = Op::Call { to: spare, proc, arguments, resume: None };
                ops.extend([as_choice_point(plan, call), Op::Return(Operand::Reg(spare))]);
            }
        }
    }
    ops
}

fn as_choice_point(plan: &Plan, op: Op) -> Op {
    if let Op::Call { to, proc, arguments, .. } = &op
        && plan.procs[*proc].style.is_goal()
    {
        let over = Over::Results { proc: *proc, arguments: arguments.clone() };
        return Op::Each { to: *to, over, resume: None };
    }
    if let Op::Cell { to, ty, table, argument } = &op
        && !plan.has_single_cells(*ty)
    {
        let over = Over::Cell { ty: *ty, table: *table, argument: argument.clone() };
        return Op::Each { to: *to, over, resume: None };
    }
    op
}
