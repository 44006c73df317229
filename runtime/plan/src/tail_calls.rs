//! Recursions that choose, and in which every call is a tail call, such as `reach` in
//! `reach v = choose v (reach (next v))`.
//!
//! Such a call only gathers the results of others. So the goals on a cycle all have the same results,
//! and can share one set. And if only the least result is wanted, each call need pass on only its own
//! least.

use crate::strata::Strata;
use crate::{Op, Optimisation, Plan, ProcId, Purpose, Role, Style};
use consfree_ir::graph::{Components, Graph, reachable, reversed};
use consfree_ir::{IdVec, Program, Type};
use rustc_hash::FxHashMap;

type Marks = IdVec<ProcId, bool>;

/// Gives each `min!` and `max!` of such a recursion a copy of it that keeps one result for each call.
pub(crate) fn copy_for_extremes(plan: &mut Plan, program: &Program) {
    if !applies(plan) {
        return;
    }
    let (strata, [recurs, nests]) = (Strata::of(program), recursions(plan));
    let tail_callees = |id: ProcId| {
        let tail_calls = plan.procs[id].ops.iter().filter(|op| matches!(op, Op::TailCall { .. }));
        tail_calls.filter_map(Op::callee).filter(|&callee| !nests[callee]).collect()
    };
    let tail_callees: Graph<ProcId> = plan.procs.ids().map(tail_callees).collect();
    let is_gathered =
        reachable(&reversed(&tail_callees), recurs.ids().filter(|&id| recurs[id] && !nests[id]));
    let mut copies = FxHashMap::default();
    for id in recurs.ids() {
        let proc = &plan.procs[id];
        let [Op::Call { proc: operand, .. }, Op::Extreme { greatest }, ..] = proc.ops[..] else {
            continue;
        };
        // The words of these types are in the order of their values.
        let is_a_word = matches!(program.types[proc.result], Type::Char)
            || matches!(program.types[proc.result], Type::Int(int) if int.bits() <= 32);
        if !is_a_word
            || !is_gathered[operand]
            || !proc.function.is_some_and(|it| strata.is_certain(it))
        {
            continue;
        }
        let mut pending = vec![id];
        while let Some(caller) = pending.pop() {
            for position in 0..if caller == id { 1 } else { plan.procs[caller].ops.len() } {
                let callee = match plan.procs[caller].ops[position] {
                    Op::Call { proc, .. } if caller == id => proc,
                    Op::TailCall { proc, .. } if is_gathered[proc] && !nests[proc] => proc,
                    _ => continue,
                };
                let copy = *copies.entry((callee, greatest)).or_insert_with(|| {
                    let mut copy = plan.procs[callee].clone();
                    copy.keeps_greatest = Some(greatest);
                    pending.push(plan.procs.next_id());
                    plan.procs.push(copy)
                });
                if let Op::Call { proc, .. } | Op::TailCall { proc, .. } =
                    &mut plan.procs[caller].ops[position]
                {
                    *proc = copy;
                }
            }
        }
    }
}

/// Marks the procedures of such recursions, once each call is fitted to its callee.
pub(crate) fn mark(plan: &mut Plan) {
    let ([recurs, nests], applies) = (recursions(plan), applies(plan));
    for id in plan.procs.ids() {
        let proc = &mut plan.procs[id];
        proc.only_gathers =
            applies && recurs[id] && !nests[id] && proc.style == Style::Goal(Role::Set);
    }
}

fn applies(plan: &Plan) -> bool {
    plan.tuning.has(Optimisation::Gathering)
        && !plan.mode.tables
        && matches!(plan.mode.purpose, Purpose::Results | Purpose::Costs)
}

/// Which procedures are on a cycle of calls, and which are in a recursion with a call that waits.
fn recursions(plan: &Plan) -> [Marks; 2] {
    let callees: Graph<ProcId> = plan.callees();
    let components = Components::of(&callees);
    let mut nests: Marks = vec![false; plan.procs.len()].into();
    for group in &components.groups {
        let waits = |op: &Op| {
            !matches!(op, Op::TailCall { .. })
                && op.callee().is_some_and(|it| components.together(it, group[0]))
        };
        if group.iter().any(|&id| plan.procs[id].ops.iter().any(waits)) {
            group.iter().for_each(|&id| nests[id] = true);
        }
    }
    [callees.ids().map(|id| components.on_cycle(&callees, id)).collect(), nests]
}
