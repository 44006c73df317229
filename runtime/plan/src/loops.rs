//! Turns a strict aggregate into loops, if nothing beneath it is a goal.
//!
//! Its only choices are then its own. A [`Fork`](Op::Fork) becomes a jump from the end of one path
//! to the start of the next, and an [`Each`](Op::Each) a procedure that repeats. The aggregate has at
//! most one result, so it and its callers run depth first. `sum!(x <- xs, f x)` becomes:
//!
//! ```text
//!     Open                    loop(xs):
//!     Begin (Rows of xs)          row = Advance, or else done
//!     Call loop(xs)               n = Call f(row's x); Catch next
//!     total = Close               Fold Sum n
//!     Return total            next: Repeat
//!                             done: Return
//! ```

use crate::{
    Extent, Label, Op, Operand, Optimisation, Over, Plan, Proc, ProcId, Reg, Role, Style, flow,
};
use consfree_ir::graph::{reachable, reversed};
use consfree_ir::{Id, IdVec, Types};
use std::collections::BTreeSet;

/// The position of the choice point that a path goes back to, if there is one.
type Latest = Option<usize>;

pub(crate) fn make(plan: &mut Plan) {
    if plan.mode.tables
        || !plan.tuning.has(Optimisation::Loops)
        || !plan.tuning.has(Optimisation::DepthFirst)
    {
        return;
    }
    let nests: IdVec<ProcId, _> = plan.procs.iter().map(latest_choices).collect();
    let callees = plan.callees();
    let needs_goal =
        |proc: &Proc| proc.style.is_goal() || proc.ops.iter().any(|op| op.effects().chooses);
    let goals = plan.procs.ids().filter(|&id| nests[id].is_none() && needs_goal(&plan.procs[id]));
    let is_goal = reachable(&reversed(&callees), goals);
    for id in nests.ids().filter(|&id| !is_goal[id]) {
        let Some(latest) = &nests[id] else { continue };
        plan.has_loops = true;
        let empty = Proc::new(plan.procs[id].function, Vec::new(), Types::BOOL, Vec::new());
        let fold = std::mem::replace(&mut plan.procs[id], empty);
        plan.procs[id] = Nest { fold: &fold, latest }.procedure(plan, None).0;
    }
}

/// For each op of a strict aggregate that is reached, the choice point that it goes back to. `None`
/// if that depends on the path, as it does after `1 + choose a b`, or if an op needs a goal.
fn latest_choices(proc: &Proc) -> Option<Vec<Option<Latest>>> {
    (proc.style == Style::Goal(Role::Fold)).then_some(())?;
    let mut at_label: IdVec<Label, Option<Latest>> = vec![None; proc.labels.len()].into();
    let meet = |a: Option<Latest>, b: Option<Latest>| {
        a.zip(b).is_none_or(|(a, b)| a == b).then_some(a.or(b))
    };
    let (mut all, mut now) = (Vec::new(), Some(None));
    for (at, op) in proc.ops.iter().enumerate() {
        if let Op::Label(label) = *op {
            now = meet(now, at_label[label])?;
        } else if matches!(op, Op::Once { .. } | Op::Each { over: Over::Filed { .. }, .. }) {
            return None;
        }
        all.push(now);
        for target in op.targets() {
            at_label[target] = meet(at_label[target], now)?;
        }
        now = now
            .filter(|_| op.falls_through())
            .map(|it| if op.effects().chooses { Some(at) } else { it });
    }
    Some(all)
}

struct Nest<'a> {
    fold: &'a Proc,
    latest: &'a [Option<Latest>],
}

impl Nest<'_> {
    /// The procedure for the loop of the `Each` at `scope`, or else for the whole aggregate, and the
    /// registers of its caller that it takes.
    fn procedure(&self, plan: &mut Plan, scope: Latest) -> (Proc, Vec<Reg>) {
        let mut labels = self.fold.labels.clone();
        let (next, done, spare) = (labels.push(0), labels.push(0), Reg::new(self.fold.registers));
        let mut ops = vec![match scope.map(|at| &self.fold.ops[at]) {
            Some(Op::Each { to, over, .. }) => {
                Op::Advance { to: *to, is_fixed: over.is_fixed(), done }
            }
            _ => Op::Open,
        }];
        for (at, (op, latest)) in self.fold.ops.iter().zip(self.latest).enumerate() {
            let Some(latest) = latest.filter(|&it| self.loop_of(it) == scope) else { continue };
            let back = match latest.map(|it| &self.fold.ops[it]) {
                Some(&Op::Fork { other, .. }) => other,
                _ => next,
            };
            match op {
                Op::Fork { .. } | Op::Merge => {}
                Op::Fail => ops.push(Op::Jump(back)),
                Op::Call { .. } | Op::Compute { .. } => ops.extend([op.clone(), Op::Catch(back)]),
                Op::Each { over, .. } => {
                    let (inner, taken) = self.procedure(plan, Some(at));
                    let (proc, arguments) =
                        (plan.procs.push(inner), taken.into_iter().map(Operand::Reg).collect());
                    ops.extend([
                        Op::Begin(over.clone()),
                        Op::Call { to: spare, proc, arguments, resume: None },
                        Op::Jump(back),
                    ]);
                }
                _ => ops.push(op.clone()),
            }
        }
        ops.push(Op::Label(next));
        if scope.is_none() {
            ops.extend([Op::Close { to: spare }, Op::Return(Operand::Reg(spare))]);
            let own =
                Proc::new(self.fold.function, self.fold.parameters.clone(), self.fold.result, ops);
            return (Proc { labels, registers: spare.index() + 1, ..own }, Vec::new());
        }
        let taken = give_parameters(&mut ops);
        let again = (0..taken.len()).map(|at| Operand::Reg(Reg::new(at))).chain([Operand::Word(0)]);
        ops.extend([Op::Repeat(again.collect()), Op::Label(done), Op::Return(Operand::Word(0))]);
        let own = Proc::new(self.fold.function, vec![Extent::Any; taken.len()], Types::BOOL, ops);
        (Proc { labels, registers: own.registers + spare.index() + 1, ..own }, taken)
    }

    /// The innermost `Each` that is open where `latest` is the latest choice point.
    fn loop_of(&self, mut latest: Latest) -> Latest {
        while let Some(fork) = latest.filter(|&at| matches!(self.fold.ops[at], Op::Fork { .. })) {
            latest = self.latest[fork].flatten();
        }
        latest
    }
}

/// Renumbers the registers of `ops`, so that those which they only read are the parameters. Gives
/// the old names of those.
fn give_parameters(ops: &mut [Op]) -> Vec<Reg> {
    let written: BTreeSet<Reg> = ops.iter().flat_map(Op::written).collect();
    let read = ops.iter_mut().flat_map(flow::operands);
    let read: BTreeSet<Reg> =
        read.filter_map(|it| if let Operand::Reg(reg) = *it { Some(reg) } else { None }).collect();
    let taken = Vec::from_iter(read.difference(&written).copied());
    let first_local = taken.len() + Proc::RESERVED as usize;
    let rename = |reg: &mut Reg| {
        *reg = Reg::new(taken.binary_search(reg).unwrap_or(first_local + reg.index()))
    };
    for op in ops {
        for operand in flow::operands(op) {
            if let Operand::Reg(reg) = operand {
                rename(reg);
            }
        }
        if let Op::Set(to, _)
        | Op::Compute { to, .. }
        | Op::Call { to, .. }
        | Op::Advance { to, .. } = op
        {
            rename(to);
        }
    }
    taken
}
