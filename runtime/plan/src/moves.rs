//! Finds the *moves*: functions that choose the next state, and whose calls repeat only if a list has equal items.
//!
//! A search is often written as `search (step state)`. Each call of `search` has its own state, so the
//! goal of `step` would only keep results that are taken once. Its clauses can stand in its caller. So
//! can those of `go_on` in `search state = is_goal state || go_on state`, which would only mark each state again.

use crate::keys::Keys;
use crate::styles::Facts;
use crate::{Extent, Op, Operand, Plan, Proc, ProcId, Reg, Source};
use consfree_ir::{FunctionId, IdVec, Types};
use std::collections::{BTreeMap, BTreeSet};

/// The functions that one op calls, with all that tells its caller's calls apart and all that it has
/// chosen so far. Each gives a function, or is a tail call on one. Data has few values, so there a goal
/// merges many paths.
pub(crate) fn find(
    plan: &Plan,
    types: &Types,
    facts: &IdVec<ProcId, Facts>,
    keys: &IdVec<ProcId, Keys>,
) -> BTreeSet<FunctionId> {
    let mut is_move = BTreeMap::new();
    for (id, proc) in plan.procs.enumerate() {
        let mut path = Path { marks: Some(keys[id].varying.clone()), ..Path::default() };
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
                    && path.marks.as_ref().is_some_and(|marks| marks.iter().all(is_given));
                let entry = is_move.entry(plan.procs[callee].function);
                entry.and_modify(|it| *it = false).or_insert(suits);
            }
            path.pass(op, plan, facts);
        }
    }
    is_move.into_iter().filter_map(|(function, is_move)| function.filter(|_| is_move)).collect()
}

/// What is known of the paths through a procedure, as far as some op.
#[derive(Default)]
struct Path {
    /// The registers that tell them apart, if any do.
    marks: Option<Vec<Reg>>,
    /// Those that hold a choice, whose parts may stand for it.
    choices: Vec<Operand>,
}

impl Path {
    fn pass(&mut self, op: &Op, plan: &Plan, facts: &IdVec<ProcId, Facts>) {
        let Some(marks) = &mut self.marks else { return };
        let choice = match *op {
            Op::Merge => return self.marks = None,
            Op::Set(to, Source::Load(_, of, _) | Source::Unpack(_, of, _))
                if self.choices.contains(&of) =>
            {
                marks.retain(|&mark| Operand::Reg(mark) != of);
                return marks.push(to);
            }
            Op::Call { to, proc, .. } if facts[proc].chooses => to,
            Op::Cell { to, ty, .. } if !plan.has_single_cells(ty) => to,
            Op::Each { to, .. } => to,
            _ => return,
        };
        marks.push(choice);
        self.choices.push(Operand::Reg(choice));
    }
}
