//! Runs the code of a procedure for which there is no Rust: one of a program that was parsed at run
//! time, one that is very long, or one of a plan that few queries need.
//!
//! It is the plain path. At each choice point it leaves a task for the other alternatives, where
//! the Rust from the macro keeps them in local variables for as long as it can.

use super::cursor::Cursor;
use super::machine::{Machine, Onward, Parent, Ruling, STOP};
use super::memos::{Recalled, Width};
use super::registers::{Frame, with_frame};
use consfree_ir::Id;
use consfree_plan::{
    self as plan, Asks, Op, Operand, Over, Point, Price, ProcId, Reg, Resume, Role, Sieve, SieveId,
    Source, Style, ahead,
};
use std::ops::ControlFlow::{self, Break, Continue};

enum Exit {
    Return(u32),
    Fail,
    Goto(u32),
}

/// Runs a direct procedure, unless a rule has its result.
pub fn interpret_direct(machine: &mut Machine<'_>, proc: u32, arguments: &[u32]) -> Option<u32> {
    let own = &machine.plan().procs[ProcId(proc)];
    let Some(source) = &own.parent else { return run_direct(machine, proc, arguments) };
    let key = Vec::from_iter(source.key.iter().map(|reg| arguments[reg.index()]));
    let parent = parent_of(source, arguments, &key);
    if own.cell_proc().is_some() {
        let table = machine.make_by_rule(own.result.0, &parent);
        return table.or_else(|| run_direct(machine, proc, arguments));
    }
    match machine.read_by_rule(&parent) {
        Ruling::Gives(outcome) => return outcome,
        Ruling::Run => {}
        Ruling::Untried => machine.count_towards_rule(proc, &parent, &mut |machine, probe, _| {
            let mut arguments = arguments.to_vec();
            arguments[source.table.index()] = probe?;
            run_direct(machine, proc, &arguments)
        }),
    }
    run_direct(machine, proc, arguments)
}

fn run_direct(machine: &mut Machine<'_>, proc: u32, arguments: &[u32]) -> Option<u32> {
    let height = machine.height();
    let exit = with_frame(machine, ProcId(proc), |frame| {
        frame.registers[..arguments.len()].copy_from_slice(arguments);
        frame.start()
    });
    machine.leave(height, if let Exit::Return(result) = exit { Some(result) } else { None })
}

/// Runs any other procedure from `point`, and gives the next point.
pub(super) fn routine(machine: &mut Machine<'_>, point: u32) -> u32 {
    let site = machine.plan().sites[Point(point)];
    let exit = with_frame(machine, site.proc, |frame| match site.op {
        Some(at) => frame.resume(at),
        None => {
            let count = frame.proc.parameters.len();
            frame.registers[..count].copy_from_slice(&frame.machine.passed_words()[..count]);
            frame.start()
        }
    });
    match (exit, machine.plan().procs[site.proc].style) {
        (Exit::Goto(point), _) => return point,
        (Exit::Fail, _) => {}
        (Exit::Return(result), Style::Direct | Style::Stacked) => return machine.give(result),
        (Exit::Return(result), Style::Goal(Role::Joined)) => machine.answer_joined(result),
        (Exit::Return(result), Style::Goal(_)) => machine.answer(result),
    }
    STOP
}

impl<'a> Frame<'_, 'a> {
    fn start(&mut self) -> Exit {
        if self.proc.counted && !self.machine.step(self.id.0, 1) { Exit::Fail } else { self.run(0) }
    }

    /// Goes on after the op at `at` has suspended the procedure.
    fn resume(&mut self, at: usize) -> Exit {
        let op = &self.proc.ops[at];
        for reg in op.resume().into_iter().flat_map(|resume| resume.saved.iter().rev()) {
            [self.registers[reg.index()]] = self.machine.restore();
        }
        let mut next = at + 1;
        if let Op::Call { to, .. } = *op {
            self.registers[to.index()] = self.machine.result();
        } else if let Op::Each { to, sieve, resume: Some(resume), .. } = op {
            if let Break(exit) = self.try_first(*to, self.machine.cursor(), *sieve, resume) {
                return exit;
            }
        } else if let Op::Fork { other, .. } = *op {
            next = self.proc.labels[other];
        } else if !self.machine.step(self.id.0, 1) {
            return Exit::Fail;
        }
        self.run(next)
    }

    fn run(&mut self, mut at: usize) -> Exit {
        loop {
            at += 1;
            if let Break(exit) = self.perform(&self.proc.ops[at - 1], &mut at) {
                return exit;
            }
        }
    }

    #[inline(always)]
    fn perform(&mut self, op: &'a Op, next: &mut usize) -> ControlFlow<Exit> {
        let labels = &self.proc.labels;
        match op {
            Op::Label(_) | Op::Merge => {}
            Op::Jump(label) => *next = labels[*label],
            Op::Branch(condition, label) if self.holds(condition) => *next = labels[*label],
            Op::Branch(..) => {}
            Op::Switch(word, cases) => {
                let found = cases.binary_search_by_key(&self.get(*word), |case| case.0);
                *next = found.map_or(*next, |case| labels[cases[case].1]);
            }
            Op::Set(to, source) => self.registers[to.index()] = self.compute(source),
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
            Op::Each { to, over, sieve, resume } => {
                self.each(*to, over, *sieve, resume.as_ref())?
            }
            Op::Pay { price, resume } => self.pay(price, resume.as_ref())?,
            Op::Once { memo, key } => {
                let words = key.iter().copied().map(Operand::Reg);
                let count = self.gather_all([Operand::Word(0)].into_iter().chain(words));
                unless(!self.machine.once(memo.0, &mut self.scratch[..count]))?;
            }
            &Op::Recall { period, asks } => self.recall(period, asks)?,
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
            Source::Distance([row, first]) => self.get(row) - self.get(first),
            Source::Holds(ref condition) => self.holds(condition).into(),
            Source::Input(at) => self.machine.input(at),
            Source::Load(ty, row, column) => self.machine.load(ty, self.get(row), column),
            Source::Canonical(ty, row) => self.machine.canonical(ty.0, self.get(row)),
            Source::Seek(shape, list, ref key) => {
                let (list, count) = (self.get(list), self.gather(key));
                self.machine.seek(shape.0, list, &self.scratch[..count])
            }
            Source::Sift(sieve, ty) => {
                let sieve = &self.proc.sieves[sieve];
                match [sieve.ahead, sieve.item].map(|reg| self.registers[reg.index()]) {
                    [bits, list] if ahead::is_spent(bits) => {
                        let items = self.machine.rows(ty.0, list);
                        self.sift(sieve, &[list], items)
                    }
                    [bits, _] => bits,
                }
            }
            Source::Skip([list, bits]) => self.get(list) + ahead::gap(self.get(bits)),
            Source::BitsAfter(bits) => ahead::after_first(self.get(bits)),
            Source::Pack(ty, ref words) => {
                let count = self.gather(words);
                self.machine.pack(ty.0, &self.scratch[..count])
            }
            Source::PackResult(ty, ref words) => {
                let count = self.gather(words);
                self.machine.pack_result(ty.0, &self.scratch[..count])
            }
            Source::Unpack(ty, id, column) => self.machine.unpack(ty.0, self.get(id), column),
            Source::Argument(ty, at, column) => self.machine.argument(ty.0, self.get(at), column),
            Source::Position(ty, ref words) => {
                let count = self.gather(words);
                self.machine.position(ty, &self.scratch[..count])
            }
            Source::Giver => self.machine.giver(),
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

    /// Passes `arguments`, and gives the point that runs next, unless a goal must be asked for.
    fn enter(&mut self, id: ProcId, arguments: &[Operand]) -> Option<u32> {
        let (callee, count) = (&self.machine.plan().procs[id], self.gather(arguments));
        self.machine.pass(&self.scratch[..count]);
        if !callee.style.is_goal() {
            return Some(callee.start.0);
        }
        let (memo, count) = (callee.memo?, self.gather_key(callee, arguments));
        let key = &mut self.scratch[..count];
        let visited =
            callee.visits.and_then(|(visits, asks)| self.machine.visit(visits.0, key, asks));
        let ask = if callee.joins_caller { Machine::join } else { Machine::follow };
        match visited.unwrap_or_else(|| ask(self.machine, memo.0, key)) {
            Onward::Done => Some(STOP),
            Onward::Enter => Some(callee.start.0),
            Onward::Ask => None,
        }
    }

    fn each(
        &mut self,
        to: Reg,
        over: &'a Over,
        sieve: Option<SieveId>,
        resume: Option<&Resume>,
    ) -> ControlFlow<Exit> {
        let cursor = match over {
            Over::Results { proc, arguments } => {
                let (point, count) = (self.save(resume), self.gather(arguments));
                self.machine.pass(&self.scratch[..count]);
                return Break(Exit::Goto(self.machine.call(proc.0, point)));
            }
            Over::Cell { ty, table, argument } => {
                let (table, count) = (self.get(*table), self.gather(argument));
                self.machine.results_in_cell(ty.0, table, &self.scratch[..count])
            }
            Over::Rows { ty, list, key: None } => self.machine.rows(ty.0, self.get(*list)),
            Over::Rows { ty, list, key: Some((shape, key)) } => {
                let (list, count) = (self.get(*list), self.gather(key));
                self.machine.rows_with(ty.0, shape.0, list, &self.scratch[..count])
            }
            Over::Words(words) => Cursor::of(words),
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
        self.try_first(to, cursor, sieve, or_fail(resume)?)
    }

    /// Takes the first alternative, and leaves a task for any others.
    fn try_first(
        &mut self,
        to: Reg,
        mut cursor: Cursor<'a>,
        sieve: Option<SieveId>,
        resume: &Resume,
    ) -> ControlFlow<Exit> {
        let sieve = sieve.map(|sieve| &self.proc.sieves[sieve]);
        if let Some(sieve) = sieve.filter(|it| ahead::is_spent(self.registers[it.ahead.index()])) {
            let bits = self.machine.name(&cursor).map(|name| self.sift(sieve, &name, cursor));
            self.registers[sieve.ahead.index()] = bits.unwrap_or(ahead::ANY);
            cursor.skip(&mut self.registers[sieve.ahead.index()]);
        }
        let first = or_fail(self.machine.advance(&mut cursor))?;
        if let Some(sieve) = sieve {
            let bits = &mut self.registers[sieve.ahead.index()];
            *bits = ahead::without(*bits, 1);
            cursor.skip(bits);
        }
        if !cursor.is_empty() {
            let point = self.save(Some(resume));
            self.machine.fork(point, cursor);
        }
        self.registers[to.index()] = first;
        unless(!self.machine.step(self.id.0, 1))
    }

    /// The bits of `sieve` for the `items` that have this `name`.
    fn sift(&mut self, sieve: &Sieve, name: &[u32], items: Cursor<'a>) -> u32 {
        if sieve.drops_false && !self.machine.ignores_false() {
            return ahead::ONE;
        }
        if self.machine.is_probe(sieve.parent.ty.0, self.registers[sieve.parent.table.index()]) {
            return ahead::ANY;
        }
        let key = sieve.parent.key.iter().copied().map(Operand::Reg);
        let name = name[name.len() - sieve.name_words..].iter().copied().map(Operand::Word);
        let count = self.gather_all(key.chain(name));
        let parent = parent_of(&sieve.parent, self.registers, &self.scratch[..count]);
        let count = self.machine.plan().procs[sieve.guard].parameters.len();
        let mut run = |machine: &mut Machine<'a>, probe: Option<u32>, item| {
            let mut arguments = self.registers[..count].to_vec();
            (arguments[sieve.parent.table.index()], arguments[sieve.item.index()]) = (probe?, item);
            run_direct(machine, sieve.guard.0, &arguments)
        };
        let bits = self.machine.sift(&parent);
        bits.unwrap_or_else(|| {
            self.machine.count_towards_sieve(sieve.guard.0, &parent, items, &mut run)
        })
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
        let (laps, memo) = (self.registers[self.proc.laps().index()], or_fail(self.proc.memo)?);
        if !laps.is_multiple_of(period) {
            return Continue(());
        }
        let width = Width::of(self.machine.plan().memos[memo]);
        let count = self.gather_registers(&self.proc.key);
        let key = &mut self.scratch[..count];
        if laps == 0 && !self.machine.is_due(memo.0, width, key, asks) {
            return Continue(());
        }
        match self.machine.recall(memo.0, width, key) {
            Recalled::New => Continue(()),
            Recalled::NoResult => Break(Exit::Fail),
            Recalled::Result(result) => Break(Exit::Return(result)),
        }
    }

    fn tabulate(&mut self, cell: ProcId) -> Exit {
        let (held, source) = (self.proc.parameters.len(), self.proc.parent.as_ref());
        if self.proc.style.is_goal() {
            self.machine.tabulate_by_goals(&self.registers[..held]);
            return Exit::Fail;
        }
        let mut arguments = self.registers[..=held].to_vec();
        let count = self.gather_registers(source.map_or(&[], |source| &source.key));
        let parent = source.map(|it| parent_of(it, self.registers, &self.scratch[..count]));
        let mut run = |machine: &mut Machine<'a>, probe: Option<u32>, position| {
            if let Some((source, parent)) = source.zip(parent.as_ref()) {
                arguments[source.table.index()] = probe.unwrap_or(parent.table);
                if let Some((place, other)) = source.other.zip(parent.other) {
                    arguments[place.index()] = probe.map_or(other, |probe| probe + 1);
                }
            }
            arguments[held] = position;
            run_to_end(machine, cell, &arguments)
        };
        self.machine.tabulate(self.id.0, parent.as_ref(), &mut run).map_or(Exit::Fail, Exit::Return)
    }
}

fn run_to_end(machine: &mut Machine<'_>, id: ProcId, arguments: &[u32]) -> Option<u32> {
    match machine.plan().procs[id].style == Style::Direct {
        true => interpret_direct(machine, id.0, arguments),
        false => machine.run_stacked(id.0, arguments),
    }
}

fn parent_of<'k>(source: &plan::Parent, arguments: &[u32], key: &'k [u32]) -> Parent<'k> {
    let (table, other) =
        (arguments[source.table.index()], source.other.map(|it| arguments[it.index()]));
    Parent { ty: source.ty.0, table, other, rules: source.rules.0, key }
}

fn or_fail<T>(value: Option<T>) -> ControlFlow<Exit, T> {
    value.map_or(Break(Exit::Fail), Continue)
}

/// Goes on unless the path `fails`.
fn unless(fails: bool) -> ControlFlow<Exit> {
    if fails { Break(Exit::Fail) } else { Continue(()) }
}
