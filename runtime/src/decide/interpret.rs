//! Runs the code of a procedure for which there is no Rust: one of a program that was parsed at run
//! time, one that is very long, or one that is traced.

use super::goals::Then;
use super::machine::{Machine, STOP};
use super::memo::Width;
use super::shortcuts::Inputs;
use consfree_ir::Id;
use consfree_plan::{
    Cadence, Op, Operand, Point, Proc, ProcId, Reads, Reg, Resume, Source, Style, Test,
};

enum Exit {
    Return(u32),
    Fail,
    Goto(u32),
}

/// The registers of a procedure, and after them any words on their way to the machine.
struct Frame {
    words: Vec<u32>,
    registers: usize,
}

impl Frame {
    fn get(&self, operand: Operand) -> u32 {
        match operand {
            Operand::Reg(reg) => self.words[reg.index()],
            Operand::Word(word) => word,
        }
    }

    fn gather(&mut self, operands: impl IntoIterator<Item = Operand>) -> &[u32] {
        self.words.truncate(self.registers);
        for operand in operands {
            self.words.push(self.get(operand));
        }
        &self.words[self.registers..]
    }

    fn all(&mut self, operands: &[Operand]) -> &[u32] {
        self.gather(operands.iter().copied())
    }

    fn each(&mut self, registers: &[Reg]) -> &[u32] {
        self.gather(registers.iter().copied().map(Operand::Reg))
    }

    fn inputs(&mut self, Reads { ty, table, trees, rules, key }: &Reads) -> Inputs<'_> {
        let table = self.words[table.index()];
        Inputs { ty: ty.0, table, trees: trees.0, rules: rules.0, key: self.each(key) }
    }

    fn holds(&self, Test { comparison, left, right }: &Test) -> bool {
        let mut pairs = left.iter().zip(right).map(|(&a, &b)| (self.get(a), self.get(b)));
        let (left, right) = pairs.find(|(a, b)| a != b).unwrap_or_default();
        comparison.holds(left, right)
    }
}

impl Machine<'_> {
    /// Runs a direct procedure.
    pub fn interpret_direct(&mut self, id: u32, arguments: &[u32]) -> Option<u32> {
        let (proc, depth) = (&self.job.plan().procs[ProcId(id)], self.depth());
        let mut frame = self.frame(proc);
        frame.words[..arguments.len()].copy_from_slice(arguments);
        let exit =
            if self.step(id, 1) { self.execute(id, proc, &mut frame, 0) } else { Exit::Fail };
        self.spare_frames.push(frame.words);
        let Exit::Return(result) = exit else { return None };
        self.leave(depth, result);
        Some(result)
    }

    /// Runs any other procedure from `point`, and gives the next point.
    pub(super) fn interpret(&mut self, point: Point) -> u32 {
        let site = self.job.plan().sites[point];
        let proc = &self.job.plan().procs[site.proc];
        let mut frame = self.frame(proc);
        let start = self.enter(proc, site.op, &mut frame);
        let go_on = start > 0 || self.step(site.proc.0, 1);
        let exit =
            if go_on { self.execute(site.proc.0, proc, &mut frame, start) } else { Exit::Fail };
        self.spare_frames.push(frame.words);
        match exit {
            Exit::Return(result) if proc.style == Style::Stacked => self.give(result),
            Exit::Return(result) => self.answer(result),
            Exit::Fail => STOP,
            Exit::Goto(point) => point,
        }
    }

    fn frame(&mut self, proc: &Proc) -> Frame {
        let mut words = self.spare_frames.pop().unwrap_or_default();
        words.resize(proc.registers, 0);
        words[proc.laps().index()] = proc.first_lap;
        Frame { words, registers: proc.registers }
    }

    /// Fills the registers for going on after the op at `suspended`, and gives where to do so.
    fn enter(&mut self, proc: &Proc, suspended: Option<usize>, frame: &mut Frame) -> usize {
        let Some((at, op)) = suspended.map(|at| (at, &proc.ops[at])) else {
            let count = proc.parameters.len();
            frame.words[..count].copy_from_slice(&self.passed[..count]);
            return 0;
        };
        for reg in op.resume().into_iter().flat_map(|resume| resume.saved.iter().rev()) {
            [frame.words[reg.index()]] = self.restore();
        }
        if let Some(to) = op.written() {
            frame.words[to.index()] = self.result;
        }
        if let Op::Fork { other, .. } = *op { proc.labels[other] } else { at + 1 }
    }

    fn execute(&mut self, id: u32, proc: &Proc, frame: &mut Frame, mut at: usize) -> Exit {
        loop {
            let op = &proc.ops[at];
            at += 1;
            match op {
                Op::Label(_) | Op::Merge => {}
                Op::Jump(label) => at = proc.labels[*label],
                Op::Branch(test, label) if frame.holds(test) => at = proc.labels[*label],
                Op::Branch(..) => {}
                Op::Switch(word, cases) => {
                    let found = cases.binary_search_by_key(&frame.get(*word), |case| case.0);
                    at = found.map_or(at, |case| proc.labels[cases[case].1]);
                }
                Op::Set(to, source) => frame.words[to.index()] = self.compute(source, frame),
                Op::Repeat(arguments) => {
                    frame.all(arguments);
                    frame.words.copy_within(frame.registers.., 0);
                    at = 0;
                    if !self.step(id, 1) {
                        return Exit::Fail;
                    }
                }
                Op::Return(result) => return Exit::Return(frame.get(*result)),
                Op::Answer(result) => _ = self.answer(frame.get(*result)),
                _ => match (self.perform(op, proc, frame), op.otherwise()) {
                    (Some(Exit::Fail), Some(label)) => at = proc.labels[label],
                    (Some(exit), _) => return exit,
                    (None, _) => {}
                },
            }
        }
    }

    fn compute(&mut self, source: &Source, frame: &mut Frame) -> u32 {
        match *source {
            Source::Copy(word) => frame.get(word),
            Source::Next(word) => frame.get(word).wrapping_add(1),
            Source::Test(ref test) => frame.holds(test).into(),
            Source::Load(ty, row, column) => {
                self.job.store.word(self.job.layout, ty, frame.get(row), column)
            }
            Source::Canonical(ty, row) => self.canonical(ty.0, frame.get(row)),
            Source::Pack(ty, ref words) => self.pack(ty.0, frame.all(words)),
            Source::Unpack(ty, id, column) => self.unpack(ty.0, frame.get(id), column),
            Source::Giver => self.goals.giver.0,
            Source::Note(words) => self.trace.note(words.map(|word| frame.get(word))),
        }
    }

    /// Does an op that may end the procedure, or suspend it.
    fn perform(&mut self, op: &Op, proc: &Proc, frame: &mut Frame) -> Option<Exit> {
        if let Some(resume) = op.resume() {
            return self.suspend(op, resume, frame).map(Exit::Goto);
        }
        let found = match *op {
            Op::Call { proc, ref arguments, .. } => {
                self.interpret_direct(proc.0, frame.all(arguments))
            }
            Op::Row { ty, table, argument, .. } => {
                self.row(ty.0, frame.get(table), frame.get(argument))
            }
            Op::TailCall { proc, ref arguments } => {
                self.pass(frame.all(arguments));
                let callee = &self.job.plan().procs[proc];
                if callee.style == Style::Stacked {
                    return Some(Exit::Goto(callee.start.0));
                }
                let key = frame.gather(callee.key.iter().map(|reg| arguments[reg.index()]));
                let visit = callee.visits.and_then(|memo| self.visit(memo.0, key, callee.start.0));
                return Some(Exit::Goto(
                    visit.unwrap_or_else(|| self.request(proc, Then::Forward)),
                ));
            }
            Op::Tabulate { row, ref reads } => {
                return Some(self.interpret_table(proc, row, reads.as_ref(), frame));
            }
            Op::Once { memo, ref key } if self.once(memo.0, frame.each(key)) => return None,
            Op::ByRule(ref reads) => {
                return self.by_rule(proc.result.0, &frame.inputs(reads)).map(Exit::Return);
            }
            Op::Recall(cadence) => {
                let memo = proc.memo?.0;
                let due = match cadence {
                    Cadence::Always => true,
                    Cadence::Laps(period) => {
                        frame.words[proc.laps().index()].is_multiple_of(period)
                    }
                    Cadence::Calls(period) => self.is_due(memo, period),
                };
                let width = Width::of(&self.job.plan().memos[proc.memo?]);
                let known = self.recall(due.then_some(memo)?, width, frame.each(&proc.key))?;
                return Some(known.map_or(Exit::Fail, Exit::Return));
            }
            Op::Prove { trail, result } => {
                self.trace.prove(self.goals.owner, frame.get(result), frame.get(trail));
                return None;
            }
            _ => None,
        };
        let Some((to, result)) = op.written().zip(found) else { return Some(Exit::Fail) };
        frame.words[to.index()] = result;
        None
    }

    /// Saves the frame, and gives the point that runs next, unless this one carries on.
    fn suspend(&mut self, op: &Op, resume: &Resume, frame: &mut Frame) -> Option<u32> {
        let point = resume.point.0;
        self.save(frame.each(&resume.saved));
        match *op {
            Op::Call { proc, ref arguments, .. } => {
                self.pass(frame.all(arguments));
                let callee = &self.job.plan().procs[proc];
                if callee.style != Style::Stacked {
                    return Some(self.request(proc, Then::Resume(resume.point)));
                }
                self.save(&[point]);
                Some(callee.start.0)
            }
            Op::Row { ty, table, argument, .. } => {
                Some(self.rows(ty.0, frame.get(table), frame.get(argument), point))
            }
            _ => {
                self.fork(point);
                None
            }
        }
    }

    fn interpret_table(
        &mut self,
        proc: &Proc,
        row: ProcId,
        reads: Option<&Reads>,
        frame: &mut Frame,
    ) -> Exit {
        let held = proc.parameters.len();
        if proc.style != Style::Direct {
            return Exit::Goto(self.tabulate_by_goals(proc.result.0, row.0, &frame.words[..held]));
        }
        let mut arguments = frame.words[..=held].to_vec();
        let id = row.0;
        let mut row = |machine: &mut Self, argument| {
            arguments[held] = argument;
            machine.interpret_direct(id, &arguments)
        };
        let Some(reads) = reads else { return Exit::Return(self.tabulate(proc.result.0, row)) };
        Exit::Return(self.tabulate_from(proc.result.0, id, &frame.inputs(reads), &mut row))
    }
}
