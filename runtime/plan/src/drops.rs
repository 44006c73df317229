//! Finds the tables that a search can free as it backs out: to a choice point, or from a call.

use crate::{Optimisation, Plan, Proc, Purpose, Style};
use consfree_ir::{TypeId, Types};

pub(crate) fn mark(plan: &mut Plan, types: &Types) {
    plan.dropped = dropped_type(plan, types);
    for id in plan.procs.ids() {
        let proc = &plan.procs[id];
        plan.procs[id].drops = proc.style == Style::Stacked
            && types.order(proc.result) == 0
            && made_by(plan, proc).any(|ty| Some(ty) == plan.dropped);
    }
}

/// The type of the first table that a search makes, if no goal's results, no trace and no path on the agenda
/// can hold one. A waiter can, but none is made without a look at a memo.
fn dropped_type(plan: &Plan, types: &Types) -> Option<TypeId> {
    let goals = || plan.procs.iter().filter(|proc| proc.style.is_goal());
    let may_drop = plan.tuning.has(Optimisation::Dropping)
        && matches!(plan.mode.purpose, Purpose::Results | Purpose::Tests)
        && goals().all(|goal| types.order(goal.result) == 0);
    may_drop.then_some(())?;
    let searches = goals().chain(plan.procs.iter().filter(|proc| proc.style == Style::Stacked));
    searches.flat_map(|search| made_by(plan, search)).find(|&ty| plan.is_sampled[ty])
}

/// The types of the tables that `proc` may have a rule make.
fn made_by(plan: &Plan, proc: &Proc) -> impl Iterator<Item = TypeId> {
    let callees = proc.ops.iter().filter_map(|op| Some(&plan.procs[op.callee()?]));
    callees.filter(|callee| callee.makes_by_rule()).map(|callee| callee.result)
}
