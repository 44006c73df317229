//! Puts a [`Sieve`] before the items of a loop, or the alternatives of a choice, that a table rules out.

use crate::ahead::SURE;
use crate::guards::{Cutter, Foregone, Guard, Idle};
use crate::keys::Keys;
use crate::styles::Facts;
use crate::thresholds::MOST_GUARD_OPS;
use crate::{
    Condition, Extent, Op, Operand, Optimisation, Over, Parent, Plan, Proc, ProcId, Reg, Sieve,
    SieveId, Source, flow,
};
use consfree_ir::{Comparison, Id, IdVec, Program, Type, TypeId, Types};
use std::collections::{BTreeMap, BTreeSet};

/// A parameter that a procedure walks down, by tail calls to itself.
struct Walk {
    list: Reg,
    ty: TypeId,
    /// For each of those calls, by position, the parameters that it changes. To take the rest of the
    /// list is no change.
    calls: BTreeMap<usize, Vec<Reg>>,
    /// The same for its other calls of itself.
    nested: Vec<Vec<Reg>>,
}

/// A procedure that is being given its sieves.
struct Host<'h> {
    plan: &'h mut Plan,
    id: ProcId,
    facts: &'h IdVec<ProcId, Facts>,
    keys: &'h Keys,
    /// The ops that are to go before the one at each position.
    additions: BTreeMap<usize, Vec<Op>>,
}

pub(crate) fn insert(
    plan: &mut Plan,
    program: &Program,
    facts: &IdVec<ProcId, Facts>,
    keys: &IdVec<ProcId, Keys>,
) {
    let is_on = [Optimisation::Rules, Optimisation::Sieves].map(|it| plan.tuning.has(it));
    for id in plan.procs.ids().filter(|_| is_on == [true; 2]) {
        // A guard has a parameter for each register.
        if plan.mode.tables && plan.procs[id].registers <= MOST_GUARD_OPS {
            let mut host = Host { plan, id, facts, keys: &keys[id], additions: BTreeMap::new() };
            host.sieve_laps(program);
            host.sieve_choices(program);
            host.finish();
        }
    }
}

impl Host<'_> {
    fn sieve_laps(&mut self, program: &Program) {
        let (proc, cutter) =
            (&self.plan.procs[self.id], Cutter::new(self.plan, self.facts, self.id));
        let start = usize::from(matches!(proc.ops.first(), Some(Op::Recall { .. })));
        let guarded = (0..proc.parameters.len()).map(Reg::new).find_map(|list| {
            let walk = Walk::of(program, self.id, proc, list)?;
            let idle = walk.calls.iter().filter(|(_, changed)| changed.is_empty());
            let idle: BTreeSet<usize> = idle.map(|(&at, _)| at).collect();
            let guard = cutter.guard(start, list, Idle::GoesOn(&idle))?;
            // A nested call on the rest, with the same table, would sift the same items again.
            let differs =
                |changed: &Vec<Reg>| changed.contains(&list) || changed.contains(&guard.table.1);
            walk.nested.iter().all(differs).then_some((guard, walk))
        });
        let Some((guard, Walk { list, ty, calls, .. })) = guarded else { return };
        let ahead = proc.ahead();
        let (sieve, bits) = (self.plan.procs[self.id].sieves.len(), Operand::Reg(ahead));
        self.add_before(start, Op::Set(ahead, Source::Sift(SieveId::new(sieve), ty)));
        self.add_before(start, Op::Set(list, Source::Skip([Operand::Reg(list), bits])));
        self.add_before(start, Op::Set(ahead, Source::BitsAfter(bits)));
        let sieve = self.add_sieve(guard, [list, ahead], 1);
        let inputs = self.plan.procs[self.id].sieves[sieve].inputs.clone();
        for (at, changed) in calls {
            if changed.iter().any(|reg| *reg == list || inputs.contains(reg)) {
                self.add_before(at, forget(ahead));
            }
        }
    }

    fn sieve_choices(&mut self, program: &Program) {
        let cutter = Cutter::new(self.plan, self.facts, self.id);
        let guard = |(at, op): (usize, &Op)| {
            let Op::Each { to, ref over, .. } = *op else { return None };
            recurs(self.plan, program, over).then_some(())?;
            let name_words = if over.is_fixed() { 1 } else { 2 };
            Some((at, to, name_words, cutter.guard(at + 1, to, Idle::Ends)?))
        };
        let ops = self.plan.procs[self.id].ops.iter();
        for (at, item, name_words, guard) in Vec::from_iter(ops.enumerate().filter_map(guard)) {
            let proc = &self.plan.procs[self.id];
            let ahead = Reg::new(proc.registers + proc.sieves.len());
            let added = self.add_sieve(guard, [item, ahead], name_words);
            if let Op::Each { sieve, .. } = &mut self.plan.procs[self.id].ops[at] {
                *sieve = Some(added);
            }
            self.add_before(at, forget(ahead));
        }
    }

    /// Makes a procedure of `guard`, and a sieve that uses it.
    fn add_sieve(&mut self, guard: Guard, [item, ahead]: [Reg; 2], name_words: usize) -> SieveId {
        let Guard { ops, table: (ty, table), drops_false, foregone } = guard;
        let host = &self.plan.procs[self.id];
        let mut guard =
            Proc::new(host.function, vec![Extent::Any; host.registers], Types::BOOL, ops);
        guard.labels = vec![0; host.labels.len() + 1].into();
        guard.counted = false;
        let guard = self.plan.procs.push(guard);
        let mut inputs = flow::trim(self.plan, guard);
        inputs.retain(|&reg| reg != item && reg != table);
        let key =
            Vec::from_iter(inputs.iter().copied().filter(|reg| !self.keys.fixed.contains(reg)));
        inputs.push(table);
        let rules = self.plan.add_memo(key.len() + name_words);
        let parent = Parent { ty, table, other: None, rules, key };
        foregone.into_iter().for_each(|read| self.bypass(read, ahead));
        self.plan.procs[self.id].sieves.push(Sieve {
            guard,
            item,
            inputs,
            ahead,
            parent,
            name_words,
            drops_false,
        })
    }

    /// Goes round a read where the sieve is sure of the item. Its bit has been taken by then, so it
    /// was not the last if any is left.
    fn bypass(&mut self, Foregone { read, branch, to }: Foregone, ahead: Reg) {
        let to = to.unwrap_or_else(|| {
            let after = self.plan.procs[self.id].labels.push(0);
            self.additions.entry(branch + 1).or_default().insert(0, Op::Label(after));
            after
        });
        let (left, right) = (vec![Operand::Reg(ahead)], vec![Operand::Word(SURE)]);
        self.add_before(
            read,
            Op::Branch(Condition { comparison: Comparison::Greater, left, right }, to),
        );
    }

    fn add_before(&mut self, at: usize, op: Op) {
        self.additions.entry(at).or_default().push(op);
    }

    fn finish(mut self) {
        let proc = &mut self.plan.procs[self.id];
        proc.registers += proc.sieves.len();
        for (at, op) in std::mem::take(&mut proc.ops).into_iter().enumerate() {
            proc.ops.extend(self.additions.remove(&at).into_iter().flatten());
            match op {
                Op::Each { to, over: Over::Words(words), sieve: None, .. } => {
                    fork(proc, to, &words)
                }
                op => proc.ops.push(op),
            }
        }
    }
}

/// Chooses among constants that have no sieve by forks, whose tasks need no cursor.
fn fork(proc: &mut Proc, to: Reg, words: &[u32]) {
    let end = proc.labels.push(0);
    for (index, &word) in words.iter().enumerate() {
        let other = proc.labels.push(0);
        proc.ops.extend((index + 1 < words.len()).then_some(Op::Fork { other, resume: None }));
        proc.ops.extend([
            Op::Set(to, Source::Copy(Operand::Word(word))),
            Op::Jump(end),
            Op::Label(other),
        ]);
    }
    proc.ops.extend([Op::Label(end), Op::Merge]);
}

fn forget(ahead: Reg) -> Op {
    Op::Set(ahead, Source::Copy(Operand::Word(0)))
}

/// Whether the same alternatives are likely to come up again, with another table.
fn recurs(plan: &Plan, program: &Program, over: &Over) -> bool {
    match *over {
        Over::Rows { .. } | Over::Words(_) => true,
        Over::Results { proc, .. } => {
            let Proc { parameters, result, .. } = &plan.procs[proc];
            !parameters.contains(&Extent::Growing) && program.types.order(*result) == 0
        }
        Over::Cell { .. } | Over::Filed { .. } => false,
    }
}

impl Walk {
    fn of(program: &Program, id: ProcId, proc: &Proc, list: Reg) -> Option<Self> {
        let Extent::Rows(ty) = proc.parameters[list.index()] else { return None };
        matches!(program.types[ty], Type::List(_)).then_some(())?;
        let (mut rests, mut calls, mut nested) = (BTreeSet::new(), BTreeMap::new(), Vec::new());
        for (at, op) in proc.ops.iter().enumerate() {
            let own_call = op.call().filter(|it| it.0 == id);
            let arguments = if let Op::Repeat(all) = op { Some(&all[..]) } else { None };
            if let Some(arguments) = arguments.or(own_call.map(|it| it.1)) {
                let changes = |&reg: &Reg| match arguments[reg.index()] {
                    Operand::Reg(given) if reg == list => !rests.contains(&given),
                    given => given != Operand::Reg(reg),
                };
                let changed = (0..proc.parameters.len()).map(Reg::new).filter(changes).collect();
                match op.falls_through() {
                    true => nested.push(changed),
                    false => _ = calls.insert(at, changed),
                }
            }
            // The rest of a list is written in one place, and read only after it.
            match (op, op.written()) {
                (&Op::Set(to, Source::Next(of)), _) if of == Operand::Reg(list) => rests.insert(to),
                (_, written) => written.is_some_and(|to| rests.remove(&to)),
            };
        }
        (!calls.is_empty()).then_some(Self { list, ty, calls, nested })
    }
}
