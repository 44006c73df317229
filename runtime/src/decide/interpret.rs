//! The interpreter, for a procedure that the macro has not turned into Rust: one of a program that
//! was parsed at run time, one that is very long, or one of a plan that few queries need.
//!
//! It is the plain path, and calls the same methods of the [`Machine`] as the macro's Rust does.
//! For `choose a b` it leaves a task for `b` and runs `a`, where that Rust keeps the alternative in
//! local variables for as long as it can.

use super::cursor::Cursor;
use super::machine::{Machine, Onward, STOP};
use super::memos::{Recalled, Width};
use super::registers::{Interpreter, with_interpreter};
use consfree_ir::Id;
use consfree_plan::{
    Asks, Encoding, Op, Operand, Over, Point, Price, ProcId, Reg, Resume, Role, Source, Style,
};
use std::ops::ControlFlow::{self, Break, Continue};

/// How a procedure stops running.
pub(super) enum Exit {
    Return(u32),
    Fail,
    Goto(u32),
}

/// Runs a direct procedure, unless the graph has its result.
pub fn interpret_direct(machine: &mut Machine<'_>, proc: u32, arguments: &[u32]) -> Option<u32> {
    let height = machine.height();
    let exit = with_interpreter(machine, ProcId(proc), |frame| {
        frame.registers[..arguments.len()].copy_from_slice(arguments);
        match frame.at_gate(Machine::by_rule).flatten() {
            Some(outcome) => outcome.map_or(Exit::Fail, Exit::Return),
            None => frame.start(),
        }
    });
    machine.leave(height, if let Exit::Return(result) = exit { Some(result) } else { None })
}

/// Runs any other procedure from `point`, and gives the next point.
pub(super) fn routine(machine: &mut Machine<'_>, point: u32) -> u32 {
    let site = machine.plan().sites[Point(point)];
    let exit = with_interpreter(machine, site.proc, |frame| match site.op {
        Some(at) => frame.resume(at),
        None => {
            let count = frame.proc.parameters.len();
            frame.registers[..count].copy_from_slice(&frame.machine.passed_words()[..count]);
            frame.start()
        }
    });
    next_point(machine, site.proc, exit)
}

/// Hands the outcome of `proc` to its caller or its goal, and gives the next point.
pub(super) fn next_point(machine: &mut Machine<'_>, proc: ProcId, exit: Exit) -> u32 {
    match (exit, machine.plan().procs[proc].style) {
        (Exit::Goto(point), _) => return point,
        (Exit::Fail, _) => {}
        (Exit::Return(result), Style::Direct | Style::Stacked) => return machine.give(result),
        (Exit::Return(result), Style::Goal(Role::Joined)) => machine.answer_joined(result),
        (Exit::Return(result), Style::Goal(_)) => machine.answer(result),
    }
    STOP
}

impl<'a> Interpreter<'_, 'a> {
    fn start(&mut self) -> Exit {
        if self.proc.counted && !self.machine.step(self.id.0, 1) { Exit::Fail } else { self.run(0) }
    }

    /// Goes on after the op at `at` has suspended the procedure.
    fn resume(&mut self, at: usize) -> Exit {
        let op = &self.proc.ops[at];
        let mut rest = self.machine.cursor();
        if matches!(op, Op::Each { over, .. } if over.is_fixed()) {
            [rest.next, rest.end] = self.machine.restore();
        }
        for reg in op.resume().into_iter().flat_map(|resume| resume.saved.iter().rev()) {
            [self.registers[reg.index()]] = self.machine.restore();
        }
        let mut next = at + 1;
        if let Op::Call { to, .. } = *op {
            self.registers[to.index()] = self.machine.result();
            let caught = self.proc.catch(at).filter(|_| self.machine.has_caught());
            next = caught.map_or(next, |label| self.proc.labels[label]);
        } else if let Op::Each { to, over, resume: Some(resume) } = op {
            if let Break(exit) = self.try_first(*to, over, rest, resume) {
                return exit;
            }
        } else if let Op::Fork { other, .. } = *op {
            next = self.proc.labels[other];
        } else if !self.machine.step(self.id.0, 1) {
            return Exit::Fail;
        }
        self.run(next)
    }

    pub fn run(&mut self, mut at: usize) -> Exit {
        loop {
            let here = at;
            at += 1;
            if let Break(exit) = self.perform(&self.proc.ops[here], &mut at) {
                match (exit, self.proc.catch(here)) {
                    (Exit::Fail, Some(label)) if self.machine.may_catch() => {
                        at = self.proc.labels[label]
                    }
                    (exit, _) => return exit,
                }
            }
        }
    }

    #[inline(always)]
    pub fn perform(&mut self, op: &'a Op, next: &mut usize) -> ControlFlow<Exit> {
        let labels = &self.proc.labels;
        match op {
            Op::Label(_) | Op::Merge | Op::Catch(_) => {}
            Op::Jump(label) => *next = labels[*label],
            Op::Branch(condition, label) if self.holds(condition) => *next = labels[*label],
            Op::Branch(..) => {}
            Op::Switch(word, cases) => {
                let found = cases.binary_search_by_key(&self.get(*word), |case| case.0);
                *next = found.map_or(*next, |case| labels[cases[case].1]);
            }
            Op::Set(to, source) => self.registers[to.index()] = self.compute(source),
            Op::Compute { to, operator, operands, line } => {
                let operands = operands.each_ref().map(|it| self.integer(it));
                let words = or_fail(self.machine.compute(*operator, operands, self.id.0, *line))?;
                self.registers[to.index()..][..words.len()].copy_from_slice(&words);
            }
            Op::Fold { aggregate, term, is_boxed } => {
                let (term, is_goal) = (self.integer(term), self.proc.style.is_goal());
                match is_boxed {
                    true => self.machine.fold_boxed(is_goal, *aggregate, term as u32),
                    false => self.machine.fold(is_goal, *aggregate, term),
                }
            }
            Op::Open => self.machine.open(self.id.0, &self.registers[..self.proc.parameters.len()]),
            Op::Close { to } => self.registers[to.index()] = or_fail(self.machine.close())?,
            Op::Begin(over) => {
                let alternatives = or_fail(self.alternatives(over))?;
                self.machine.begin(alternatives);
            }
            &Op::Advance { to, is_fixed, done } => match self.machine.lap(is_fixed) {
                Some(alternative) => self.registers[to.index()] = alternative,
                None => *next = labels[done],
            },
            Op::Repeat(arguments) => {
                let count = self.gather(arguments);
                self.registers[..count].copy_from_slice(&self.scratch[..count]);
                *next = 0;
                unless(!self.machine.step(self.id.0, 1))?;
            }
            Op::Call { to, proc, arguments, resume } => self.call(*to, *proc, arguments, resume)?,
            Op::TailCall { proc, arguments } => {
                let point = self.enter(*proc, arguments);
                return Break(Exit::Goto(point.unwrap_or_else(|| self.machine.forward(proc.0))));
            }
            Op::Enter { proc, arguments, outputs } => {
                self.machine.pass_outputs(self.get(*outputs));
                self.enter(*proc, arguments).map(Exit::Goto).map_or(Continue(()), Break)?;
            }
            Op::Cell { to, ty, table, argument } => {
                let (table, count) = (self.get(*table), self.gather(argument));
                self.registers[to.index()] =
                    or_fail(self.machine.cell(ty.0, table, &self.scratch[..count]))?;
            }
            Op::Tabulate { cell } => return Break(self.tabulate(*cell)),
            Op::Fork { resume, .. } => {
                let point = self.save(resume.as_ref());
                self.machine.fork(point, Cursor::EMPTY);
            }
            Op::Each { to, over, resume } => self.each(*to, over, resume.as_ref())?,
            Op::Pay { price, resume } => self.pay(price, resume.as_ref())?,
            Op::Once { memo, key } => {
                let words = key.iter().copied().map(Operand::Reg);
                let count = self.gather_all([Operand::Word(0)].into_iter().chain(words));
                unless(!self.machine.once(memo.0, &mut self.scratch[..count]))?;
            }
            &Op::Recall { period, asks } => self.recall(period, asks)?,
            Op::Search => {
                let is_first = self.registers[self.proc.iterations().index()] == 0;
                if is_first && self.at_gate(Machine::may_search) == Some(true) {
                    return Break(Exit::Goto(self.machine.search_point()));
                }
            }
            Op::File { memo, key, result } => {
                let (result, count) = (self.get(*result), self.gather_after(Operand::Word(0), key));
                self.machine.file(memo.0, &mut self.scratch[..count], result);
            }
            &Op::Extreme { greatest } => unless(self.machine.take_extreme(greatest))?,
            &Op::Prove { trail, result } => self.machine.prove(self.get(trail), self.get(result)),
            Op::Return(result) => return Break(Exit::Return(self.get(*result))),
            Op::Fail => return Break(Exit::Fail),
        }
        Continue(())
    }

    #[inline(always)]
    fn compute(&mut self, source: &Source) -> u32 {
        match *source {
            Source::Copy(word) => self.get(word),
            Source::Next(word) => self.get(word).wrapping_add(1),
            Source::Holds(ref condition) => self.holds(condition).into(),
            Source::Order([ref left, ref right]) => {
                (self.integer(left).cmp(&self.integer(right)) as i32 + 1) as u32
            }
            Source::OrderOfData(ty, [ref left, ref right]) => {
                let count = self.gather_all(left.iter().chain(right).copied());
                let (left, right) = self.scratch[..count].split_at(left.len());
                self.machine.order(ty.0, left, right)
            }
            Source::Convert(ref value, ty, column) => {
                Encoding::of(ty).encode(self.integer(value))[column]
            }
            Source::Length(ty, list) => self.machine.length(ty.0, self.get(list)),
            Source::Offset([list, position]) => self.get(list) + self.get(position),
            Source::PackInt(ty, ref words) => {
                self.machine.pack_int(ty.0, [0, 1].map(|at| self.get(words[at])))
            }
            Source::UnpackInt(ty, packed, column) => {
                self.machine.unpack_int(ty.0, self.get(packed), column)
            }
            Source::Extern(position, ref words) => {
                let count = self.gather(words);
                self.machine.call_extern(position, &self.scratch[..count])
            }
            Source::Input(at) => self.machine.input(at),
            Source::Load(ty, row, column) => self.machine.load(ty, self.get(row), column),
            Source::Canonical(ty, row) => self.machine.canonical(ty.0, self.get(row)),
            Source::Seek(shape, list, ref key) => {
                let (list, count) = (self.get(list), self.gather(key));
                self.machine.seek(shape.0, list, &self.scratch[..count])
            }
            Source::Pack(ty, ref words) => {
                let count = self.gather(words);
                self.machine.pack(ty.0, &self.scratch[..count])
            }

            Source::Unpack(ty, id, column) => self.machine.unpack(ty.0, self.get(id), column),
            Source::Argument(ty, at, column) => self.machine.argument(ty.0, self.get(at), column),
            Source::Position(ty, ref words) => {
                let count = self.gather(words);
                self.machine.position(ty, &self.scratch[..count])
            }
            Source::Contains(words) => self.machine.contains(words.map(|word| self.get(word))),
            Source::Producer => self.machine.producer(),
            Source::Note(words) => self.machine.note(words.map(|word| self.get(word))),
            Source::Now => self.machine.now(),
            Source::Outputs => self.machine.outputs(),
            Source::Output([before, last]) => {
                self.machine.then_output(self.get(before), self.get(last))
            }
            Source::Splice([before, result]) => {
                self.machine.then_outputs_of(self.get(before), self.get(result))
            }
        }
    }

    fn call(
        &mut self,
        to: Reg,
        id: ProcId,
        arguments: &[Operand],
        resume: &Option<Resume>,
    ) -> ControlFlow<Exit> {
        if let Some(resume) = resume {
            let point = self.save(Some(resume));
            self.machine.return_to(point);
            return Break(Exit::Goto(self.enter(id, arguments).unwrap_or(STOP)));
        }
        if self.proc.counted && self.machine.plan().procs[id].makes_by_rule() {
            unless(!self.machine.step(self.id.0, 1))?;
        }
        let count = self.gather(arguments);
        self.registers[to.index()] = or_fail(run_to_end(self.machine, id, &self.scratch[..count]))?;
        Continue(())
    }

    /// Starts a call. Gives the point that runs next, or `None` if the callee needs a goal of its
    /// own.
    fn enter(&mut self, id: ProcId, arguments: &[Operand]) -> Option<u32> {
        let (callee, count) = (&self.machine.plan().procs[id], self.gather(arguments));
        self.machine.pass(&self.scratch[..count]);
        if !callee.style.is_goal() {
            return Some(callee.start.0);
        }
        let (memo, count) = (callee.memo?, self.gather_key(callee, arguments));
        let key = &mut self.scratch[..count];
        let visited = callee.visits.and_then(|visits| self.machine.visit(visits.0, key));
        let ask = if callee.joins_caller { Machine::join } else { Machine::follow };
        match visited.unwrap_or_else(|| ask(self.machine, memo.0, key)) {
            Onward::Done => Some(STOP),
            Onward::Enter => Some(callee.start.0),
            Onward::Ask => None,
        }
    }

    fn each(&mut self, to: Reg, over: &'a Over, resume: Option<&Resume>) -> ControlFlow<Exit> {
        let cursor = match over {
            Over::Results { proc, arguments } => {
                let (point, count) = (self.save(resume), self.gather(arguments));
                self.machine.pass(&self.scratch[..count]);
                return Break(Exit::Goto(self.machine.call(proc.0, point)));
            }
            Over::Cell { .. } | Over::Rows { .. } | Over::Numbers(_) => {
                or_fail(self.alternatives(over))?
            }
            Over::Filed { memo, filer, key } => {
                let count = self.gather_after(*filer, key);
                let Some(cursor) = self.machine.filed(memo.0, &self.scratch[..count]) else {
                    let (point, count) = (self.save(resume), self.gather_after(*filer, key));
                    self.machine.watch_filed(memo.0, &self.scratch[..count], point);
                    return Break(Exit::Fail);
                };
                cursor
            }
        };
        self.try_first(to, over, cursor, or_fail(resume)?)
    }

    /// The alternatives, unless they come from a goal.
    pub fn alternatives(&mut self, over: &Over) -> Option<Cursor<'a>> {
        Some(match over {
            Over::Cell { ty, table, argument } => {
                let (table, count) = (self.get(*table), self.gather(argument));
                self.machine.results_in_cell(ty.0, table, &self.scratch[..count])
            }
            Over::Rows { ty, list, key: None } => self.machine.rows(ty.0, self.get(*list)),
            Over::Rows { ty, list, key: Some((shape, key)) } => {
                let (list, count) = (self.get(*list), self.gather(key));
                self.machine.rows_with(ty.0, shape.0, list, &self.scratch[..count])
            }
            &Over::Numbers([first, end]) => self.machine.numbers(self.get(first), self.get(end)),
            Over::Results { .. } | Over::Filed { .. } => return None,
        })
    }

    /// Takes the first alternative, and leaves a task for any others.
    fn try_first(
        &mut self,
        to: Reg,
        over: &Over,
        mut cursor: Cursor<'a>,
        resume: &Resume,
    ) -> ControlFlow<Exit> {
        let first = or_fail(self.machine.advance(&mut cursor))?;
        if !cursor.is_empty() {
            let point = self.save(Some(resume));
            // The macro's Rust may resume this choice point, so the cursor is saved in its format.
            if over.is_fixed() {
                self.machine.save(&[cursor.next, cursor.end]);
                cursor = Cursor::EMPTY;
            }
            self.machine.fork(point, cursor);
        }
        self.registers[to.index()] = first;
        unless(!self.machine.step(self.id.0, 1))
    }

    fn pay(&mut self, price: &Price, resume: Option<&Resume>) -> ControlFlow<Exit> {
        let until = match *price {
            Price::Cost(ref words) => {
                let count = self.gather(words);
                self.machine.after_cost(&self.scratch[..count])
            }
            Price::Output => self.machine.after_output(),
            Price::Result { since, result } => {
                self.machine.after_result(self.get(since), self.get(result))
            }
        };
        let Some((until, resume)) = until.zip(resume) else { return Continue(()) };
        let count = self.gather_registers(&resume.saved);
        self.scratch[count] = resume.point.0;
        self.machine.sleep(until, &mut self.scratch[..count + 2]);
        Break(Exit::Fail)
    }

    fn recall(&mut self, period: u32, asks: Asks) -> ControlFlow<Exit> {
        let (iterations, memo) =
            (self.registers[self.proc.iterations().index()], or_fail(self.proc.memo)?);
        if !iterations.is_multiple_of(period) {
            return Continue(());
        }
        let width = Width::of(self.machine.plan().memos[memo]);
        let count = self.gather_registers(&self.proc.key);
        let key = &mut self.scratch[..count];
        if iterations == 0 && !self.machine.is_due(memo.0, asks) {
            return Continue(());
        }
        match self.machine.recall(memo.0, width, key) {
            Recalled::New => Continue(()),
            Recalled::NoResult => Break(Exit::Fail),
            Recalled::Result(result) => Break(Exit::Return(result)),
        }
    }

    /// Calls `ask` with the procedure's gate and that gate's key, if it has one.
    fn at_gate<R>(
        &mut self,
        ask: fn(&mut Machine<'a>, u32, u32, &[u32], &[u32]) -> R,
    ) -> Option<R> {
        let gate = self.proc.gate.as_ref()?;
        let (count, arguments) = (self.gather_registers(&gate.key), self.proc.parameters.len());
        Some(ask(
            self.machine,
            self.id.0,
            gate.memo.0,
            &self.scratch[..count],
            &self.registers[..arguments],
        ))
    }

    fn tabulate(&mut self, cell: ProcId) -> Exit {
        let held = self.proc.parameters.len();
        if self.proc.style.is_goal() {
            self.machine.tabulate_by_goals(&self.registers[..held]);
            return Exit::Fail;
        }
        let arguments = &mut self.registers[..=held];
        let mut run = |machine: &mut Machine<'a>, position| {
            arguments[held] = position;
            run_to_end(machine, cell, arguments)
        };
        self.machine.tabulate(self.id.0, &mut run).map_or(Exit::Fail, Exit::Return)
    }
}

/// Runs a deterministic procedure, and gives its result.
pub(super) fn run_to_end(machine: &mut Machine<'_>, id: ProcId, arguments: &[u32]) -> Option<u32> {
    match machine.plan().procs[id].style == Style::Direct {
        true => interpret_direct(machine, id.0, arguments),
        false => machine.run_stacked(id.0, arguments),
    }
}

fn or_fail<T>(value: Option<T>) -> ControlFlow<Exit, T> {
    value.map_or(Break(Exit::Fail), Continue)
}

/// Goes on unless the path `fails`.
fn unless(fails: bool) -> ControlFlow<Exit> {
    if fails { Break(Exit::Fail) } else { Continue(()) }
}
