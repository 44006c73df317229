//! The procedures that are being unfolded inside each other, and what is known of their registers.

use crate::budget::Counted;
use crate::decide::graph::{Cell, Kind, Place, Scene, Scenes, Shape, Value};
use crate::decide::machine::Machine;
use crate::decide::registers::Frame;
use consfree_ir::Id;
use consfree_plan::thresholds::{MOST_OPS_PER_NODE, OPS_PER_SCENE};
use consfree_plan::{Op, Operand, Proc, ProcId, Reg, Uses};
use std::rc::Rc;

/// What the count of iterations always is. It is never time for a look at a memo, nor for a gate.
pub(super) const ITERATION: u32 = 1;

pub(super) struct Unfolder<'u, 'a> {
    pub machine: &'u mut Machine<'a>,
    /// The work so far.
    pub ops: u64,
    /// Whether a tail call of a goal has been passed since the last scene.
    pub is_joined: bool,
    /// That of the outermost activation. Its callers are only scenes.
    place: Place,
    activations: Counted<'a, Activation<'a>>,
    /// The registers of each in turn. A word means something only where its value is known.
    words: Counted<'a, u32>,
    values: Counted<'a, Value>,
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
        let (budget, place) =
            (machine.budget(), Place::start(ProcId(0), Shape { bits: 0, words: 0 }));
        let (activations, words, values) =
            (Counted::new(budget), Counted::new(budget), Counted::new(budget));
        Self {
            machine,
            ops: 0,
            is_joined: false,
            place,
            activations,
            words,
            values,
            scratch: Vec::new(),
        }
    }

    pub fn scenes(&mut self) -> &mut Scenes<'a> {
        &mut self.machine.graph().scenes
    }

    pub fn counted<T>(&self) -> Counted<'a, T> {
        Counted::new(self.machine.budget())
    }

    /// Counts work, and tells whether this node may look further ahead.
    pub fn has_room_after(&mut self, ops: usize) -> bool {
        self.ops += ops as u64;
        self.machine.budget().goes_on_after(ops) && self.ops < MOST_OPS_PER_NODE
    }

    pub fn top(&mut self) -> &mut Activation<'a> {
        self.activations.last_mut().expect("some procedure is being unfolded")
    }

    /// Where the innermost activation is, but for its caller.
    pub fn place(&self) -> Place {
        Place { depth: self.place.depth + self.activations.len() as u32 - 1, ..self.place }
    }

    pub fn get(&mut self, operand: Operand) -> Value {
        match operand {
            Operand::Word(word) => Value::Known(word),
            Operand::Reg(reg) => self.value(self.activations.len() - 1, reg),
        }
    }

    pub fn set(&mut self, reg: Reg, value: Value) {
        let top = self.top();
        let at = top.first_register + reg.index();
        if let Value::Known(word) = value {
            top.unknown &= !(1 << reg.0);
            self.words[at] = word;
        } else {
            top.unknown |= 1 << reg.0;
            self.values[at] = value;
        }
    }

    /// Ends the next op, which gives `value`.
    pub fn finish_op(&mut self, value: Value) {
        if let Some(to) = self.top().next_op().written() {
            self.set(to, value);
        }
        self.top().op += 1;
    }

    /// Has each register that holds `cell` hold `word` instead.
    pub fn suppose(&mut self, cell: Cell, word: u32) {
        for reg in registers_in(self.top().unknown) {
            if self.get(Operand::Reg(reg)) == Value::Cell(cell) {
                self.set(reg, Value::Known(word));
            }
        }
    }

    /// Has the interpreter work on the innermost activation, whose next op reads only known values.
    pub fn interpret<R>(&mut self, run: impl FnOnce(&mut Frame<'_, 'a>) -> R) -> R {
        let top = self.top();
        top.unknown &= !top.next_op().written().map_or(0, |to| 1 << to.0);
        let &mut Activation { id, proc, first_register, .. } = top;
        let (registers, scratch) = (&mut self.words[first_register..], &mut self.scratch[..]);
        run(&mut Frame { machine: self.machine, id, proc, registers, scratch })
    }

    /// Forgets every activation, and starts `place`'s procedure.
    pub fn start(&mut self, place: Place, arguments: &[Value]) {
        self.activations.clear();
        (self.place, self.is_joined) = (place, false);
        self.push(place.proc, arguments);
    }

    pub fn push(&mut self, id: ProcId, arguments: &[Value]) {
        let proc = &self.machine.plan().procs[id];
        let uses =
            self.machine.graph().uses[id.index()].get_or_insert_with(|| proc.uses().into()).clone();
        let first_register =
            self.activations.last().map_or(0, |it| it.first_register + it.proc.registers);
        let end = self.words.len().max(first_register + proc.registers);
        self.words.resize(end, 0);
        self.values.resize(end, Value::Known(0));
        self.scratch.resize(self.scratch.len().max(proc.most_operands), 0);
        self.activations.push(Activation { id, proc, op: 0, unknown: 0, first_register, uses });
        self.set(proc.iterations(), Value::Known(ITERATION));
        (0..).map(Reg).zip(arguments).for_each(|(reg, &value)| self.set(reg, value));
    }

    /// Puts a call of `id` in place of the innermost activation.
    pub fn replace(&mut self, id: ProcId, arguments: &[Value]) {
        self.activations.pop();
        self.push(id, arguments);
    }

    /// Goes back to the caller, if there is one.
    pub fn pop(&mut self) -> Option<()> {
        if self.activations.len() > 1 {
            return self.activations.pop().map(drop);
        }
        let is_joined = self.is_joined;
        self.load(self.place.caller?);
        self.is_joined = is_joined;
        Some(())
    }

    pub fn load(&mut self, scene: Scene) {
        let place = self.scenes().place(scene);
        self.start(place, &[]);
        self.top().op = place.op;
        for at in 0.. {
            let Some((reg, value)) = self.scenes().registers(scene).nth(at) else { break };
            self.set(reg, value);
        }
    }

    /// The scene at which the activations are. It has only the registers that are still to be read.
    pub fn save(&mut self, kind: Kind) -> Scene {
        let (mut place, count) = (self.place, self.activations.len());
        for (at, activation) in self.activations.iter().enumerate() {
            let &Activation { id, op, unknown, first_register, .. } = activation;
            let value = |reg: Reg| match unknown >> reg.0 & 1 {
                0 => (reg, Value::Known(self.words[first_register + reg.index()])),
                _ => (reg, self.values[first_register + reg.index()]),
            };
            let registers = registers_in(activation.uses[op].live).map(value);
            let kind = if at + 1 == count { kind } else { Kind::Other };
            let scene =
                self.machine.graph().scenes.at(kind, Place { proc: id, op, ..place }, registers);
            place = Place { caller: Some(scene), depth: place.depth + 1, ..place };
        }
        self.ops += OPS_PER_SCENE * count as u64;
        place.caller.expect("some procedure is being unfolded")
    }

    fn value(&self, activation: usize, reg: Reg) -> Value {
        let Activation { unknown, first_register, .. } = self.activations[activation];
        let at = first_register + reg.index();
        if unknown >> reg.0 & 1 == 0 { Value::Known(self.words[at]) } else { self.values[at] }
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
