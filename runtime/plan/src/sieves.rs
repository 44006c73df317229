//! Puts a [`Sieve`] before the items of a loop, or the alternatives of a choice, that a table rules out.

use crate::guards::{Cutter, Guard, Idle};
use crate::keys::Keys;
use crate::styles::Facts;
use crate::thresholds::MOST_GUARD_OPS;
use crate::{
    Extent, Op, Operand, Optimisation, Over, Parent, Plan, Proc, ProcId, Reg, Sieve, SieveId,
    Source, flow,
};
use consfree_ir::{Id, IdVec, Program, Type, TypeId, Types};
use std::collections::{BTreeMap, BTreeSet};

/// The words of a key that say which alternatives are left.
const CURSOR_WORDS: usize = 2;

/// A parameter that a procedure walks down, by tail calls to itself.
struct Walk {
    list: Reg,
    ty: TypeId,
    /// For each of those calls, by position, whether it takes the rest of the list, and the other
    /// parameters that it changes.
    calls: BTreeMap<usize, (bool, Vec<Reg>)>,
}

pub(crate) fn insert(
    plan: &mut Plan,
    program: &Program,
    facts: &mut IdVec<ProcId, Facts>,
    keys: &IdVec<ProcId, Keys>,
) {
    let is_on = [Optimisation::Rules, Optimisation::Sieves].map(|it| plan.tuning.has(it));
    for id in plan.procs.ids().filter(|_| is_on == [true; 2]) {
        // A guard has a parameter for each register.
        if plan.mode.tables && plan.procs[id].registers <= MOST_GUARD_OPS {
            sieve_choices(plan, program, facts, id, &keys[id]);
            sieve_laps(plan, program, facts, id, &keys[id]);
        }
    }
    while facts.len() < plan.procs.len() {
        facts.push(Facts::default());
    }
}

fn sieve_choices(
    plan: &mut Plan,
    program: &Program,
    facts: &IdVec<ProcId, Facts>,
    id: ProcId,
    keys: &Keys,
) {
    let cutter = Cutter::new(plan, facts, id);
    let guard = |(at, op): (usize, &Op)| {
        let Op::Each { to, ref over, .. } = *op else { return None };
        let guard = cutter.guard(at + 1, to, Idle::Ends);
        Some((at, to, guard.filter(|_| recurs(plan, program, over))?))
    };
    let guards = Vec::from_iter(plan.procs[id].ops.iter().enumerate().filter_map(guard));
    for (at, item, guard) in guards.into_iter().rev() {
        let ahead = Reg::new(plan.procs[id].registers);
        let added = add(plan, id, guard, [item, ahead], keys, CURSOR_WORDS);
        let proc = &mut plan.procs[id];
        proc.registers += 1;
        if let Op::Each { sieve, .. } = &mut proc.ops[at] {
            *sieve = Some(added);
        }
        proc.ops.insert(at, Op::Set(ahead, Source::Copy(Operand::Word(0))));
    }
}

/// Whether the same alternatives are likely to come up again, with another table.
fn recurs(plan: &Plan, program: &Program, over: &Over) -> bool {
    match *over {
        Over::Rows { .. } => true,
        Over::Results { proc, .. } => {
            let Proc { parameters, result, .. } = &plan.procs[proc];
            !parameters.contains(&Extent::Growing) && program.types.order(*result) == 0
        }
        Over::Cell { .. } | Over::Filed { .. } => false,
    }
}

fn sieve_laps(
    plan: &mut Plan,
    program: &Program,
    facts: &IdVec<ProcId, Facts>,
    id: ProcId,
    keys: &Keys,
) {
    let (proc, cutter) = (&plan.procs[id], Cutter::new(plan, facts, id));
    let start = usize::from(matches!(proc.ops.first(), Some(Op::Recall { .. })));
    let guarded = (0..proc.parameters.len()).map(Reg::new).find_map(|list| {
        let walk = Walk::of(program, id, proc, list)?;
        let idle =
            walk.calls.iter().filter(|(_, (goes_on, changed))| *goes_on && changed.is_empty());
        let idle: BTreeSet<usize> = idle.map(|(&at, _)| at).collect();
        Some((cutter.guard(start, list, Idle::GoesOn(&idle))?, walk))
    });
    let Some((guard, Walk { list, ty, calls })) = guarded else { return };
    let ahead = proc.ahead();
    let sieve = add(plan, id, guard, [list, ahead], keys, 1);
    let proc = &mut plan.procs[id];
    for (at, (goes_on, changed)) in calls.into_iter().rev() {
        let still_holds =
            goes_on && !changed.iter().any(|it| proc.sieves[sieve].inputs.contains(it));
        let bits = match still_holds {
            true => Source::BitsAfter(Operand::Reg(ahead)),
            false => Source::Copy(Operand::Word(0)),
        };
        proc.ops.insert(at, Op::Set(ahead, bits));
    }
    let skip = Source::Skip([list, ahead].map(Operand::Reg));
    proc.ops.splice(start..start, [Op::Set(ahead, Source::Sift(sieve, ty)), Op::Set(list, skip)]);
}

impl Walk {
    fn of(program: &Program, id: ProcId, proc: &Proc, list: Reg) -> Option<Self> {
        let Extent::Rows(ty) = proc.parameters[list.index()] else { return None };
        matches!(program.types[ty], Type::List(_)).then_some(())?;
        let (mut rests, mut calls) = (BTreeSet::new(), BTreeMap::new());
        for (at, op) in proc.ops.iter().enumerate() {
            let own_call = op.call().filter(|it| it.0 == id && matches!(op, Op::TailCall { .. }));
            let arguments = if let Op::Repeat(all) = op { Some(&all[..]) } else { None };
            if let Some(arguments) = arguments.or(own_call.map(|it| it.1)) {
                let changes =
                    |&reg: &Reg| reg != list && arguments[reg.index()] != Operand::Reg(reg);
                let changed = (0..proc.parameters.len()).map(Reg::new).filter(changes).collect();
                let is_rest =
                    matches!(arguments[list.index()], Operand::Reg(it) if rests.contains(&it));
                calls.insert(at, (is_rest, changed));
            }
            // The rest of a list is written in one place, and read only after it.
            match (op, op.written()) {
                (&Op::Set(to, Source::Next(of)), _) if of == Operand::Reg(list) => rests.insert(to),
                (_, written) => written.is_some_and(|to| rests.remove(&to)),
            };
        }
        (!calls.is_empty()).then_some(Self { list, ty, calls })
    }
}

/// Makes a procedure of `guard`, and gives `id` the sieve that uses it. The key of its rules ends
/// in `item_words` that say which items are meant.
fn add(
    plan: &mut Plan,
    id: ProcId,
    Guard { ops, table: (ty, table), drops_false }: Guard,
    [item, ahead]: [Reg; 2],
    keys: &Keys,
    item_words: usize,
) -> SieveId {
    let host = &plan.procs[id];
    let mut guard = Proc::new(host.function, vec![Extent::Any; host.registers], Types::BOOL, ops);
    guard.labels = vec![0; host.labels.len() + 1].into();
    guard.counted = false;
    let guard = plan.procs.push(guard);
    let mut inputs = flow::trim(plan, guard);
    inputs.retain(|&reg| reg != item);
    let varies = |reg: &Reg| *reg != table && !keys.fixed.contains(reg);
    let key = Vec::from_iter(inputs.iter().copied().filter(varies));
    let rules = plan.add_memo(key.len() + item_words);
    let parent = Parent { ty, table, other: None, rules, key };
    plan.procs[id].sieves.push(Sieve { guard, item, inputs, ahead, parent, drops_false })
}
