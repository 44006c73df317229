//! Finds the parameters that are the same in every call of a query, such as an input that is only
//! passed along. A memo leaves them out of its keys, which often lets it be an array.

use crate::{Op, Operand, Plan, ProcId, Reg};
use consfree_ir::{Id, IdVec};

/// What is known of the values of one parameter.
#[derive(Clone, Copy, PartialEq)]
enum Values {
    None,
    Constant(u32),
    /// This word of the query's own arguments.
    Input(usize),
    Many,
}

/// For each procedure, the parameters that can differ between two calls.
pub(crate) fn varying_parameters(plan: &Plan) -> IdVec<ProcId, Vec<Reg>> {
    let mut values: IdVec<ProcId, Vec<Values>> =
        plan.procs.iter().map(|proc| vec![Values::None; proc.parameters.len()]).collect();
    let mut called: IdVec<ProcId, bool> = vec![false; plan.procs.len()].into();
    let callees = plan.procs.iter().flat_map(|proc| &proc.ops).filter_map(Op::callee);
    callees.for_each(|callee| called[callee] = true);
    for entry in plan.procs.ids().filter(|&id| !called[id]) {
        values[entry] = (0..values[entry].len()).map(Values::Input).collect();
    }

    let mut pending: Vec<ProcId> = plan.procs.ids().rev().collect();
    let mut is_pending: IdVec<ProcId, bool> = vec![true; pending.len()].into();
    while let Some(caller) = pending.pop() {
        is_pending[caller] = false;
        for op in &plan.procs[caller].ops {
            let Some(callee) = op.callee() else { continue };
            let passed = passed(op, &values[caller]);
            if widen(&mut values[callee], &passed) && !is_pending[callee] {
                is_pending[callee] = true;
                pending.push(callee);
            }
        }
    }
    let varying = |values: Vec<Values>| {
        (0..values.len()).filter(|&at| values[at] == Values::Many).map(Reg::new).collect()
    };
    values.into_iter().map(varying).collect()
}

fn passed(op: &Op, own: &[Values]) -> Vec<Values> {
    let (Op::Call { arguments, .. } | Op::TailCall { arguments, .. }) = op else {
        return [own, &[Values::Many]].concat();
    };
    let of = |operand: &Operand| match *operand {
        Operand::Word(word) => Values::Constant(word),
        Operand::Reg(reg) => own.get(reg.index()).copied().unwrap_or(Values::Many),
    };
    arguments.iter().map(of).collect()
}

fn widen(known: &mut [Values], passed: &[Values]) -> bool {
    let mut changed = false;
    for (known, &passed) in known.iter_mut().zip(passed) {
        if passed != Values::None && passed != *known && *known != Values::Many {
            *known = if *known == Values::None { passed } else { Values::Many };
            changed = true;
        }
    }
    changed
}
