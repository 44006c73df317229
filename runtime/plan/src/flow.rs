//! Drops code that cannot run or is not needed, and works out what each suspension must save.

use crate::{
    Extent, Functions, Label, Op, Operand, Plan, Point, Proc, ProcId, Reg, Resume, Site, Source,
    Style,
};
use consfree_ir::{Id, IdVec};

/// The registers that will still be read, in order.
#[derive(Clone, Default)]
struct Live(Vec<Reg>);

impl Live {
    fn add(&mut self, registers: &[Reg]) {
        for &reg in registers {
            if let Err(at) = self.0.binary_search(&reg) {
                self.0.insert(at, reg);
            }
        }
    }

    fn remove(&mut self, reg: Reg) -> bool {
        self.0.binary_search(&reg).map(|at| self.0.remove(at)).is_ok()
    }
}

pub(crate) fn finish(plan: &mut Plan) {
    for id in plan.procs.ids() {
        drop_unreachable(&mut plan.procs[id]);
        trace_liveness(plan, id);
        number_points(plan, id);
    }
}

fn drop_unreachable(proc: &mut Proc) {
    let mut jumps: IdVec<Label, usize> = vec![0; proc.labels.len()].into();
    let (mut ops, mut reached) = (Vec::<Op>::new(), true);
    for op in std::mem::take(&mut proc.ops) {
        if let Op::Label(label) = op {
            if ops.pop_if(|last| matches!(*last, Op::Jump(to) if to == label)).is_some() {
                jumps[label] -= 1;
                reached = true;
            }
            if jumps[label] > 0 {
                reached = true;
                ops.push(op);
            }
        } else if reached && !matches!(op, Op::Merge) {
            op.targets().into_iter().for_each(|target| jumps[target] += 1);
            reached = op.falls_through();
            ops.push(op);
        }
    }
    proc.ops = ops;
}

/// One pass from the end is enough, since every jump goes forwards.
fn trace_liveness(plan: &mut Plan, id: ProcId) {
    let mut live_at: IdVec<Label, Live> = vec![Live::default(); plan.procs[id].labels.len()].into();
    let (mut ops, mut live) = (Vec::new(), Live::default());
    for mut op in std::mem::take(&mut plan.procs[id].ops).into_iter().rev() {
        if !op.falls_through() {
            live.0.clear();
        }
        let needed = op.written().is_some_and(|to| live.remove(to));
        let suspends = suspends(plan, &op);
        let saving =
            |live: &Live| suspends.then(|| Resume { point: Point(0), saved: live.0.clone() });
        match &mut op {
            Op::Set(..) if !needed => continue,
            Op::Label(label) => live_at[*label].clone_from(&live),
            Op::Fork { other, resume } => *resume = saving(&live_at[*other]),
            Op::Call { resume, .. } | Op::Row { resume, .. } => {
                *resume = saving(&live);
            }
            Op::Once { memo, key } => {
                // Paths that differ only in their trails are in the same state.
                let trail = plan.mode.traced.then(|| Reg(plan.procs[id].laps().0 + 1));
                key.clone_from(&live.0);
                key.retain(|&reg| Some(reg) != trail);
                plan.memos[*memo].key = vec![Extent::Any; key.len() + 1];
            }
            _ => {}
        }
        op.targets().into_iter().for_each(|target| live.add(&live_at[target].0));
        live.add(&read(&op, &plan.procs[id]));
        ops.push(op);
    }
    ops.reverse();
    plan.procs[id].ops = ops;
}

fn suspends(plan: &Plan, op: &Op) -> bool {
    match *op {
        Op::Call { proc, .. } => plan.procs[proc].style != Style::Direct,
        Op::Row { ty, .. } => {
            matches!(plan.functions[ty], Some(Functions::Tables { single: false }))
        }
        _ => matches!(op, Op::Fork { .. }),
    }
}

fn read(op: &Op, proc: &Proc) -> Vec<Reg> {
    let operands = match op {
        Op::Branch(test, _) | Op::Set(_, Source::Test(test)) => {
            [&test.left[..], &test.right].concat()
        }
        Op::Call { arguments, .. }
        | Op::TailCall { arguments, .. }
        | Op::Repeat(arguments)
        | Op::Set(_, Source::Pack(_, arguments)) => arguments.clone(),
        &(Op::Switch(word, _)
        | Op::Answer(word)
        | Op::Return(word)
        | Op::Set(
            _,
            Source::Copy(word)
            | Source::Next(word)
            | Source::Load(_, word, _)
            | Source::Canonical(_, word)
            | Source::Unpack(_, word, _),
        )) => vec![word],
        Op::Set(_, Source::Note(words)) => words.to_vec(),
        &Op::Row { table, argument, .. } => vec![table, argument],
        &Op::Prove { trail, result } => vec![trail, result],
        Op::Tabulate { .. } | Op::Recall(_) | Op::ByRule(_) => {
            return (0..=proc.parameters.len()).map(Reg::new).collect();
        }
        Op::Set(_, Source::Giver)
        | Op::Label(_)
        | Op::Jump(_)
        | Op::Fork { .. }
        | Op::Merge
        | Op::Once { .. }
        | Op::Fail => Vec::new(),
    };
    let register = |operand| if let Operand::Reg(reg) = operand { Some(reg) } else { None };
    operands.into_iter().filter_map(register).collect()
}

fn number_points(plan: &mut Plan, id: ProcId) {
    let proc = &mut plan.procs[id];
    proc.start = plan.sites.push(Site { proc: id, op: None, saved: 0 });
    for (position, op) in proc.ops.iter_mut().enumerate() {
        match op {
            Op::Label(label) => proc.labels[*label] = position,
            Op::Call { resume: Some(resume), .. }
            | Op::Row { resume: Some(resume), .. }
            | Op::Fork { resume: Some(resume), .. } => {
                let site = Site { proc: id, op: Some(position), saved: resume.saved.len() };
                resume.point = plan.sites.push(site);
            }
            _ => {}
        }
    }
}
