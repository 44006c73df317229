//! Finds the *forgetful* procedures: what a cell holds decides only whether they read on.
//!
//! `all (|w| Colour w != c) ws` is one. Whichever colours let it go on, it is then in the same state, so
//! the search for its rule need not try each of them with each of the others.

use crate::{Op, Operand, Plan, ProcId, Style};
use consfree_ir::IdVec;

/// How a direct procedure reads tables.
#[derive(Clone, Copy, PartialEq)]
enum Reads {
    Never,
    Forgetfully,
    Otherwise,
}

pub(crate) fn mark(plan: &mut Plan) {
    let mut known = IdVec::from(vec![None; plan.procs.len()]);
    for id in plan.procs.ids() {
        plan.procs[id].is_forgetful = reads(plan, id, &mut known) == Reads::Forgetfully;
    }
}

/// Direct calls nest only a little, and so does this.
fn reads(plan: &Plan, id: ProcId, known: &mut IdVec<ProcId, Option<Reads>>) -> Reads {
    let proc = &plan.procs[id];
    if proc.style != Style::Direct || proc.cell_proc().is_some() {
        return Reads::Otherwise;
    } else if let Some(reads) = known[id] {
        return reads;
    }
    let mut of_op = |op: &Op| match op.callee() {
        Some(callee) => reads(plan, callee, known),
        None if matches!(op, Op::Cell { .. }) => Reads::Forgetfully,
        None => Reads::Never,
    };
    let all = proc.ops.iter().map(&mut of_op).enumerate();
    let found = match Vec::from_iter(all.filter(|&(_, reads)| reads != Reads::Never))[..] {
        [] => Reads::Never,
        [(at, Reads::Forgetfully)] if has_same_laps(&proc.ops, at) => Reads::Forgetfully,
        _ => Reads::Otherwise,
    };
    *known[id].insert(found)
}

/// Whether any lap after the read at `at` starts with the same arguments, whatever was read.
fn has_same_laps(ops: &[Op], at: usize) -> bool {
    let repeats =
        ops.iter().filter_map(|op| if let Op::Repeat(all) = op { Some(all) } else { None });
    // The last operand only counts the laps.
    let mut laps = repeats.map(|all| &all[..all.len() - 1]);
    let Some(first) = laps.next() else { return true };
    matches!(ops[at], Op::Cell { .. })
        && laps.all(|other| other == first)
        && ops[at..].iter().filter_map(Op::written).all(|reg| !first.contains(&Operand::Reg(reg)))
}
