//! The last pass: removes dead code, computes liveness, and numbers the points.
//!
//! An op that suspends its procedure saves just the registers that are live after it. In `let y = f
//! x in g y z`, the call of `f` saves only `z`.

use crate::{
    Condition, Integer, Label, Layout, Op, Operand, Optimisation, Over, Plan, Point, Price, Proc,
    ProcId, Reg, Resume, Site, Source, Style, repeats,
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

pub(crate) fn finish(plan: &mut Plan, layout: &Layout) {
    for id in plan.procs.ids() {
        drop_unreachable(&mut plan.procs[id]);
        trace_liveness(plan, id);
        repeats::drop_needless_checks(&mut plan.procs[id], layout);
        number_points(plan, id);
    }
    plan.most_parameters = plan.procs.iter().map(|proc| proc.parameters.len()).max().unwrap_or(0);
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

/// Fills in the saved registers, and drops dead writes. One backward pass is enough, since every
/// jump goes forwards.
fn trace_liveness(plan: &mut Plan, id: ProcId) {
    let mut live_at: IdVec<Label, Live> = vec![Live::default(); plan.procs[id].labels.len()].into();
    let (mut ops, mut live, mut most_operands) = (Vec::new(), Live::default(), 0);
    for mut op in std::mem::take(&mut plan.procs[id].ops).into_iter().rev() {
        let proc = &plan.procs[id];
        if !op.falls_through() {
            live.0.clear();
        }
        if op.written().filter(|&to| live.remove(to)).count() == 0 && matches!(op, Op::Set(..)) {
            continue;
        }
        let later = if let Op::Fork { other, .. } = op { &live_at[other] } else { &live };
        let is_stacked = |proc: &Proc| proc.style == Style::Stacked;
        let suspends = !matches!(op, Op::Call { proc: callee, .. }
            if !is_stacked(proc) || !is_stacked(&plan.procs[callee]));
        if let Some(resume) = op.resume_mut().filter(|_| suspends) {
            *resume = Some(Resume { point: Point(0), saved: later.0.clone() });
        }
        if let Op::Label(label) = op {
            live_at[label].clone_from(&live);
        } else if let Op::Once { memo, key } = &mut op {
            key.extend(live.0.iter().filter(|&&reg| !proc.is_history(reg)));
            plan.memos[*memo].width = key.len() + 1;
        }
        op.targets().into_iter().for_each(|target| live.add(&live_at[target].0));
        let register = |word| if let Operand::Reg(reg) = word { Some(reg) } else { None };
        let operands = read(&op, proc);
        // Some keys and saved registers are followed by a goal and a point, hence 2 more.
        most_operands = most_operands.max(operands.len().max(live.0.len()) + 2);
        live.add(&Vec::from_iter(operands.into_iter().filter_map(register)));
        ops.push(op);
    }
    ops.reverse();
    (plan.procs[id].ops, plan.procs[id].most_operands) = (ops, most_operands);
}

/// The operands that `op` reads.
pub(crate) fn read(op: &Op, proc: &Proc) -> Vec<Operand> {
    if let Op::Once { key, .. } = op {
        key.iter().copied().map(Operand::Reg).collect()
    } else if let Op::Tabulate { .. } | Op::Recall { .. } | Op::Search | Op::Open = op {
        (0..=proc.parameters.len()).map(Reg::new).map(Operand::Reg).collect()
    } else {
        operands(&mut op.clone()).into_iter().map(|it| *it).collect()
    }
}

/// The operands that are written in `op`.
pub(crate) fn operands(op: &mut Op) -> Vec<&mut Operand> {
    match op {
        Op::Set(_, source) => operands_of(source),
        Op::Compute { operands, .. } => operands.iter_mut().flat_map(|it| &mut it.words).collect(),
        Op::Branch(condition, _) => condition.left.iter_mut().chain(&mut condition.right).collect(),
        Op::Each { over, .. } | Op::Begin(over) => match over {
            Over::Numbers(ends) => ends.iter_mut().collect(),
            Over::Results { arguments, .. } => arguments.iter_mut().collect(),
            Over::Rows { key: None, list, .. } => vec![list],
            Over::Cell { argument: words, table: word, .. }
            | Over::Rows { key: Some((_, words)), list: word, .. }
            | Over::Filed { key: words, filer: word, .. } => {
                words.iter_mut().chain([word]).collect()
            }
        },
        Op::Call { arguments: words, .. }
        | Op::TailCall { arguments: words, .. }
        | Op::Repeat(words)
        | Op::Fold { term: Integer { words, .. }, .. }
        | Op::Pay { price: Price::Cost(words), .. } => words.iter_mut().collect(),
        Op::Enter { arguments: words, outputs: word, .. }
        | Op::Cell { argument: words, table: word, .. }
        | Op::File { key: words, result: word, .. } => words.iter_mut().chain([word]).collect(),
        Op::Switch(word, _) | Op::Return(word) => vec![word],
        Op::Prove { trail: first, result }
        | Op::Pay { price: Price::Result { since: first, result }, .. } => vec![first, result],
        Op::Label(_)
        | Op::Jump(_)
        | Op::Fork { .. }
        | Op::Pay { price: Price::Output, .. }
        | Op::Merge
        | Op::Extreme { .. }
        | Op::Once { .. }
        | Op::Tabulate { .. }
        | Op::Recall { .. }
        | Op::Search
        | Op::Open
        | Op::Close { .. }
        | Op::Advance { .. }
        | Op::Catch(_)
        | Op::Fail => Vec::new(),
    }
}

fn operands_of(source: &mut Source) -> Vec<&mut Operand> {
    match source {
        Source::Copy(word)
        | Source::Next(word)
        | Source::Load(_, word, _)
        | Source::Canonical(_, word)
        | Source::Length(_, word)
        | Source::UnpackInt(_, word, _)
        | Source::Unpack(_, word, _)
        | Source::Argument(_, word, _) => vec![word],
        Source::Contains(words)
        | Source::Output(words)
        | Source::Splice(words)
        | Source::Offset(words) => words.iter_mut().collect(),
        Source::Note(words) => words.iter_mut().collect(),
        Source::Order(sides) => sides.iter_mut().flat_map(|it| &mut it.words).collect(),
        Source::OrderOfData(_, sides) => sides.iter_mut().flatten().collect(),
        Source::Convert(Integer { words, .. }, ..)
        | Source::PackInt(_, words)
        | Source::Extern(_, words)
        | Source::Pack(_, words)
        | Source::Position(_, words) => words.iter_mut().collect(),
        Source::Seek(_, list, key) => key.iter_mut().chain([list]).collect(),
        Source::Holds(condition) => condition.left.iter_mut().chain(&mut condition.right).collect(),
        Source::Input(_) | Source::Producer | Source::Now | Source::Outputs => Vec::new(),
    }
}

fn number_points(plan: &mut Plan, id: ProcId) {
    let proc = &mut plan.procs[id];
    for (position, op) in proc.ops.iter().enumerate() {
        if let Op::Label(label) = *op {
            proc.labels[label] = position;
        }
    }
    proc.start = plan.sites.push(Site { proc: id, op: None, saved: 0, negates: false });
    for at in 0..proc.ops.len() {
        let negates = plan.tuning.has(Optimisation::Negations) && on_false(proc, at) == Some(1);
        if let Some(Some(resume)) = proc.ops[at].resume_mut() {
            let site = Site { proc: id, op: Some(at), saved: resume.saved.len(), negates };
            resume.point = plan.sites.push(site);
        }
    }
}

/// The constant that `proc` returns if the call at `at` gives `false`, if that alone decides it.
fn on_false(proc: &Proc, mut at: usize) -> Option<u32> {
    let Op::Each { to, over: Over::Results { .. }, .. } = proc.ops[at] else { return None };
    let mut known = (to, 0);
    loop {
        at += 1;
        let value = |word: Operand| match word {
            Operand::Word(word) => Some(word),
            Operand::Reg(reg) => (reg == known.0).then_some(known.1),
        };
        let op = proc.ops.get(at)?;
        if let Op::Branch(Condition { comparison, left, right }, label) = op {
            let (&[left], &[right]) = (&left[..], &right[..]) else { return None };
            at = if comparison.holds(value(left)?, value(right)?) {
                proc.labels[*label]
            } else {
                at
            };
        } else if let Op::Jump(label) = *op {
            at = proc.labels[label];
        } else if let Op::Set(to, Source::Copy(word)) = *op {
            known = (to, value(word)?);
        } else if let Op::Return(word) = *op {
            return value(word);
        } else if !matches!(op, Op::Label(_)) {
            return None;
        }
    }
}
