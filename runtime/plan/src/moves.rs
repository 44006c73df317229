//! Finds the *moves*: functions that choose the next state, and whose calls can never repeat.
//!
//! A search is often written as `search (step state)`. Each call of `search` has its own state, so the
//! goal of `step` would only keep results that are taken once. Its clauses can stand in its caller. So
//! can those of `go_on` in `search state = is_goal state || go_on state`, which would only mark each state again.

use crate::keys::Keys;
use crate::styles::Facts;
use crate::{Extent, Op, Operand, Plan, Proc, ProcId, Reg};
use consfree_ir::{FunctionId, IdVec, Types};
use std::collections::{BTreeMap, BTreeSet};

/// The functions that one op calls: before any other choice, and with all that tells its caller's
/// calls apart. Each gives a function, or is a tail call on one. Data has few values, so there a goal
/// merges many paths.
pub(crate) fn find(
    plan: &Plan,
    types: &Types,
    facts: &IdVec<ProcId, Facts>,
    keys: &IdVec<ProcId, Keys>,
) -> BTreeSet<FunctionId> {
    let mut is_move = BTreeMap::new();
    for (id, proc) in plan.procs.enumerate() {
        let mut has_chosen = false;
        for op in &proc.ops {
            if let Some((callee, arguments)) = op.call() {
                let is_given = |&reg: &Reg| arguments.contains(&Operand::Reg(reg));
                let Proc { parameters, result, .. } = &plan.procs[callee];
                let is_on_a_state = match op {
                    Op::TailCall { .. } => parameters.contains(&Extent::Growing),
                    _ => matches!(op, Op::Call { .. }) && types.order(*result) > 0,
                };
                let suits = is_on_a_state
                    && facts[callee].chooses
                    && !has_chosen
                    && keys[id].varying.iter().all(is_given);
                let entry = is_move.entry(plan.procs[callee].function);
                entry.and_modify(|it| *it = false).or_insert(suits);
            }
            has_chosen |= match *op {
                Op::Call { proc, .. } => facts[proc].chooses,
                Op::Cell { ty, .. } => !plan.has_single_cells(ty),
                _ => matches!(op, Op::Each { .. } | Op::Merge),
            };
        }
    }
    is_move.into_iter().filter_map(|(function, is_move)| function.filter(|_| is_move)).collect()
}
