//! The unfolder's call stack: the procedures that are inlined into each other, with a symbolic
//! value for each register.
//!
//! [`Unfolder::save`] interns that stack as a configuration, and [`Unfolder::load`] restores it, so
//! that each branch of a read can start from the same place.

use crate::budget::Counted;
use crate::decide::graph::{Config, ConfigKind, Configs, Location, StateCell, StateSize, Symbolic};
use crate::decide::machine::Machine;
use crate::decide::registers::Interpreter;
use crate::decide::thresholds::{MOST_STEPS_PER_NODE, OPS_PER_STEP};
use consfree_ir::Id;
use consfree_plan::{Op, Operand, Proc, ProcId, Reg, Uses};
use std::rc::Rc;

/// The count of iterations in unfolded code. It is never 0, so no memo probe or gate is due.
pub(super) const ITERATION: u32 = 1;

pub(super) struct Unfolder<'u, 'a> {
    pub machine: &'u mut Machine<'a>,
    /// The ops so far, and other work in the same unit.
    pub ops: u64,
    /// Whether a tail call of a goal has been passed since the last configuration.
    pub is_joined: bool,
    /// The location of the outermost activation. Its callers exist only as configurations.
    location: Location,
    activations: Counted<'a, Activation<'a>>,
    /// The registers of each activation in turn. The known values are plain words, so that the
    /// interpreter can work on them; `values` has the others.
    words: Counted<'a, u32>,
    values: Counted<'a, Symbolic>,
    scratch: Vec<u32>,
}

pub(super) struct Activation<'a> {
    pub id: ProcId,
    pub proc: &'a Proc,
    pub op: usize,
    /// A bit for each register whose value is not known.
    unknown: u128,
    first_register: usize,
    uses: Rc<[Uses]>,
}

impl<'a> Activation<'a> {
    pub fn next_op(&self) -> &'a Op {
        &self.proc.ops[self.op]
    }

    /// A bit for each register that the next op reads, and whose value is not known.
    pub fn unknown_reads(&self) -> u128 {
        self.uses[self.op].read & self.unknown
    }
}

impl<'u, 'a> Unfolder<'u, 'a> {
    pub fn new(machine: &'u mut Machine<'a>) -> Self {
        let (budget, location) =
            (machine.budget(), Location::start(ProcId(0), StateSize { bits: 0, words: 0 }));
        let (activations, words, values) =
            (Counted::new(budget), Counted::new(budget), Counted::new(budget));
        Self {
            machine,
            ops: 0,
            is_joined: false,
            location,
            activations,
            words,
            values,
            scratch: Vec::new(),
        }
    }

    pub fn configs(&mut self) -> &mut Configs<'a> {
        &mut self.machine.graph().configs
    }

    pub fn counted<T>(&self) -> Counted<'a, T> {
        Counted::new(self.machine.budget())
    }

    /// Charges `ops` to the run as steps, and tells whether the run goes on.
    pub fn charge(&mut self, ops: usize) -> bool {
        let before = self.ops / OPS_PER_STEP;
        self.ops += ops as u64;
        self.machine.step_unfolding(self.location.proc, self.ops / OPS_PER_STEP - before)
    }

    /// Charges `ops`, and tells whether this node may look further ahead.
    pub fn has_room_after(&mut self, ops: usize) -> bool {
        self.charge(ops) && self.ops < OPS_PER_STEP * MOST_STEPS_PER_NODE
    }

    /// The innermost activation.
    pub fn top(&mut self) -> &mut Activation<'a> {
        self.activations.last_mut().expect("some procedure is being unfolded")
    }

    /// The location of the outermost activation, but with the depth of the innermost.
    pub fn location(&self) -> Location {
        Location { depth: self.location.depth + self.activations.len() as u32 - 1, ..self.location }
    }

    pub fn get(&mut self, operand: Operand) -> Symbolic {
        match operand {
            Operand::Word(word) => Symbolic::Known(word),
            Operand::Reg(reg) => self.value(self.activations.len() - 1, reg),
        }
    }

    pub fn set(&mut self, reg: Reg, value: Symbolic) {
        let top = self.top();
        let at = top.first_register + reg.index();
        if let Symbolic::Known(word) = value {
            top.unknown &= !(1 << reg.0);
            self.words[at] = word;
        } else {
            top.unknown |= 1 << reg.0;
            self.values[at] = value;
        }
    }

    /// Writes `value` as the result of the next op, and moves past that op.
    pub fn finish_op(&mut self, value: Symbolic) {
        if let Some(to) = self.top().next_op().written().next() {
            self.set(to, value);
        }
        self.top().op += 1;
    }

    /// Assumes that `cell` holds `word`, in each register of the innermost activation that has it.
    pub fn assume(&mut self, cell: StateCell, word: u32) {
        for reg in registers_in(self.top().unknown) {
            if self.get(Operand::Reg(reg)) == Symbolic::Cell(cell) {
                self.set(reg, Symbolic::Known(word));
            }
        }
    }

    /// Runs the interpreter on the innermost activation, whose next op must read only known values.
    pub fn interpret<R>(&mut self, run: impl FnOnce(&mut Interpreter<'_, 'a>) -> R) -> R {
        let top = self.top();
        top.unknown &= !top.next_op().written().fold(0, |all, to| all | 1 << to.0);
        let &mut Activation { id, proc, first_register, .. } = top;
        let (registers, scratch) = (&mut self.words[first_register..], &mut self.scratch[..]);
        run(&mut Interpreter { machine: self.machine, id, proc, registers, scratch })
    }

    /// Empties the stack, and starts the procedure at `location`.
    pub fn start(&mut self, location: Location, arguments: &[Symbolic]) {
        self.activations.clear();
        (self.location, self.is_joined) = (location, false);
        self.push(location.proc, arguments);
    }

    pub fn push(&mut self, id: ProcId, arguments: &[Symbolic]) {
        let proc = &self.machine.plan().procs[id];
        let uses =
            self.machine.graph().uses[id.index()].get_or_insert_with(|| proc.uses().into()).clone();
        let first_register =
            self.activations.last().map_or(0, |it| it.first_register + it.proc.registers);
        let end = self.words.len().max(first_register + proc.registers);
        self.words.resize(end, 0);
        self.values.resize(end, Symbolic::Known(0));
        self.scratch.resize(self.scratch.len().max(proc.most_operands), 0);
        self.activations.push(Activation { id, proc, op: 0, unknown: 0, first_register, uses });
        self.set(proc.iterations(), Symbolic::Known(ITERATION));
        (0..).map(Reg).zip(arguments).for_each(|(reg, &value)| self.set(reg, value));
    }

    /// Puts a call of `id` in place of the innermost activation.
    pub fn replace(&mut self, id: ProcId, arguments: &[Symbolic]) {
        self.activations.pop();
        self.push(id, arguments);
    }

    /// Returns to the caller, if there is one.
    pub fn pop(&mut self) -> Option<()> {
        if self.activations.len() > 1 {
            return self.activations.pop().map(drop);
        }
        let is_joined = self.is_joined;
        self.load(self.location.caller?);
        self.is_joined = is_joined;
        Some(())
    }

    pub fn load(&mut self, config: Config) {
        let location = self.configs().location(config);
        self.start(location, &[]);
        self.top().op = location.op;
        for at in 0..self.configs().registers(config).len() {
            let (reg, value) = self.configs().registers(config)[at];
            self.set(reg, value);
        }
    }

    /// Interns the stack as a configuration. Dead registers are left out, so that more paths meet.
    pub fn save(&mut self, kind: ConfigKind) -> Config {
        let (mut location, count) = (self.location, self.activations.len());
        for (at, activation) in self.activations.iter().enumerate() {
            let &Activation { id, op, unknown, first_register, .. } = activation;
            let value = |reg: Reg| match unknown >> reg.0 & 1 {
                0 => (reg, Symbolic::Known(self.words[first_register + reg.index()])),
                _ => (reg, self.values[first_register + reg.index()]),
            };
            let registers = registers_in(activation.uses[op].live).map(value);
            let kind = if at + 1 == count { kind } else { ConfigKind::Other };
            let config = self.machine.graph().configs.at(
                kind,
                Location { proc: id, op, ..location },
                registers,
            );
            location = Location { caller: Some(config), depth: location.depth + 1, ..location };
        }
        self.charge(self.activations.iter().map(|it| it.proc.parameters.len() + 1).sum());
        location.caller.expect("some procedure is being unfolded")
    }

    fn value(&self, activation: usize, reg: Reg) -> Symbolic {
        let Activation { unknown, first_register, .. } = self.activations[activation];
        let at = first_register + reg.index();
        if unknown >> reg.0 & 1 == 0 { Symbolic::Known(self.words[at]) } else { self.values[at] }
    }
}

/// The registers whose bits are set.
pub(super) fn registers_in(mut bits: u128) -> impl Iterator<Item = Reg> {
    std::iter::from_fn(move || {
        let reg = (bits != 0).then(|| Reg(bits.trailing_zeros()))?;
        bits &= bits - 1;
        Some(reg)
    })
}
