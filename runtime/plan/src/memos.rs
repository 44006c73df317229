//! Inserts the memo lookups, and adapts each call to the styles of its caller and its callee.
//!
//! For example, a call of a goal becomes an [`Op::Each`] over its results, and a deterministic
//! procedure's tail call to itself becomes an [`Op::Repeat`].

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
        let Facts { entry, iterations, lasting, .. } = facts[id];
        let proc = &mut plan.procs[id];
        proc.key.clone_from(&keys[id].parameters);
        proc.omitted.clone_from(&keys[id].omitted);
        // Keys that differ only in their last word are neighbours in a dense memo. Rows go last,
        // since a run meets them in order.
        proc.key.sort_by_key(|reg| match proc.parameters[reg.index()] {
            Extent::Growing | Extent::Any => 0,
            Extent::Narrow(_) | Extent::Wide(..) => 1,
            Extent::Rows(_) => 2,
        });
        if entry || iterations.is_some() {
            let boolean = !proc.style.is_goal() && proc.result == Types::BOOL;
            let memo = Memo { width: proc.key.len(), boolean, lasting, failures: None };
            let failures = facts[id].recurs_through_loops.then(|| plan.memos.push(memo));
            proc.memo = Some(plan.memos.push(Memo { failures, ..memo }));
        }
        proc.first_iteration = u32::from(!entry);
        proc.joins_caller = plan.tuning.has(Optimisation::TailJoins) && !needs_own_goal(id, proc);
        let mut ops = Vec::from_iter(opening(plan, program, id, facts[id]));
        ops.extend(fit_calls(plan, id, facts[id]));
        plan.procs[id].ops = ops;
    }
}

/// Whether a tail call of `proc` cannot run as a part of its caller's goal: either the procedure
/// decides when its goal is complete, or it is left recursive and would open that goal anyway.
fn needs_own_goal(id: ProcId, proc: &Proc) -> bool {
    let own = Vec::from_iter((0..proc.iterations().0).map(Reg).map(Operand::Reg));
    let needs_it = |op: &Op| {
        op.effects().needs_own_goal
            || matches!(op, Op::Call { .. }) && op.call() == Some((id, &own))
    };
    proc.style == Style::Goal(Role::Test) || proc.ops.iter().any(needs_it)
}

/// Gives a visited set to each goal procedure that is only tail-called. Such a search mostly runs
/// within one goal, and then needs only a bit for each call.
pub(crate) fn add_visits(plan: &mut Plan) {
    // Each `Enter` is followed by an ordinary call as its fallback, which does not count.
    let mut other_calls: IdVec<ProcId, i32> = vec![0; plan.procs.len()].into();
    for op in plan.procs.iter().flat_map(|proc| &proc.ops) {
        if let Some(callee) = op.callee().filter(|_| !matches!(op, Op::TailCall { .. })) {
            other_calls[callee] += if matches!(op, Op::Enter { .. }) { -1 } else { 1 };
        }
    }
    for id in plan.procs.ids().filter(|&id| other_calls[id] == 0) {
        let proc = &mut plan.procs[id];
        if proc.style.is_goal() && proc.joins_caller {
            let visits =
                Memo { width: proc.key.len(), boolean: true, lasting: false, failures: None };
            proc.visits = Some(plan.memos.push(visits));
        }
    }
}

/// The memo probe with which a deterministic procedure starts, if it has one.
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
        && !facts.recurs_through_loops
        && !(facts.nests && proc.key.iter().any(repeats));
    let asks = if is_sampled { Asks::Sampled } else { Asks::Always };
    let recall = Op::Recall { period: facts.iterations.unwrap_or(1), asks };
    (proc.memo.is_some() && !proc.style.is_goal()).then_some(recall)
}

/// Turns each op that can have several results into a choice point. A tail call stays one only if
/// the caller and the callee have the same style.
fn fit_calls(plan: &mut Plan, id: ProcId, facts: Facts) -> Vec<Op> {
    let proc = &mut plan.procs[id];
    let (style, iterations, spare) = (proc.style, proc.iterations(), Reg::new(proc.registers));
    proc.registers += 1;
    let mut ops = Vec::new();
    for op in std::mem::take(&mut proc.ops) {
        let Op::TailCall { proc, mut arguments } = op else {
            ops.push(as_choice_point(plan, op));
            continue;
        };
        match (style, plan.procs[proc].style) {
            (Style::Direct | Style::Stacked, _) if proc == id && facts.iterations.is_some() => {
                arguments.push(Operand::Reg(spare));
                ops.push(Op::Set(spare, Source::Next(Operand::Reg(iterations))));
                ops.push(Op::Repeat(arguments));
            }
            // Every call has a memo entry, so every iteration counts as a first one.
            (Style::Stacked, _) if proc == id && plan.tuning.has(Optimisation::FewEntries) => {
                arguments.push(Operand::Word(0));
                ops.push(Op::Repeat(arguments));
            }
            // A `Joined` goal must merge each result in its own code, so it makes no tail call.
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
