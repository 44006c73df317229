//! The procedure under construction.

use super::{Job, Lowering};
use crate::{Extent, Label, Op, Operand, Point, Proc, Reg, Source, Style, Test};
use consfree_ir::{Comparison, FunctionId, IdVec, TypeId, VariableId};

/// The words of a value.
pub(super) type Words = Vec<Operand>;

/// A value, in the form in which it is at hand.
pub(super) enum Value {
    Spread(Words),
    /// As the one word that a call returns.
    Packed(Operand),
}

pub(super) struct Body<'l, 'p> {
    pub lowering: &'l mut Lowering<'p>,
    pub variables: IdVec<VariableId, Words>,
    /// The register with the notes so far, in a traced plan.
    trail: Option<Reg>,
    parameters: Vec<Extent>,
    ops: Vec<Op>,
    labels: u32,
    /// The first register not in use. Each clause uses the same ones again.
    pub free: u32,
    registers: u32,
}

impl<'l, 'p> Body<'l, 'p> {
    pub fn lower(lowering: &'l mut Lowering<'p>, job: Job) -> Proc {
        let (variables, parameters, ops) = Default::default();
        let (trail, labels, free, registers) = (None, 0, 0, 0);
        let mut body =
            Self { lowering, variables, trail, parameters, ops, labels, free, registers };
        let (function, result) = body.job(job);
        body.into_proc(function, result)
    }

    /// Declares a parameter for each of `types`, and after them any `extra` word.
    pub fn declare(&mut self, types: &[TypeId], extra: Option<Extent>) -> Vec<Words> {
        let layout = self.lowering.layout;
        let extents = types.iter().map(|&ty| layout.words(ty));
        let mut values = Vec::new();
        for extents in extents.chain(extra.as_ref().map(std::slice::from_ref)) {
            self.parameters.extend(extents);
            values.push(extents.iter().map(|_| Operand::Reg(self.register())).collect());
        }
        let _laps = self.register();
        if self.lowering.mode.traced {
            let trail = self.register();
            self.emit(Op::Set(trail, Source::Copy(Operand::Word(0))));
            self.trail = Some(trail);
        }
        values
    }

    pub fn emit(&mut self, op: Op) {
        self.ops.push(op);
    }

    pub fn register(&mut self) -> Reg {
        self.free += 1;
        self.registers = self.registers.max(self.free);
        Reg(self.free - 1)
    }

    pub fn label(&mut self) -> Label {
        self.labels += 1;
        Label(self.labels - 1)
    }

    pub fn compute(&mut self, source: Source) -> Operand {
        let to = self.register();
        self.emit(Op::Set(to, source));
        Operand::Reg(to)
    }

    pub fn branch(&mut self, left: &[Operand], comparison: Comparison, right: Words, to: Label) {
        self.emit(Op::Branch(Test { comparison, left: left.to_vec(), right }, to));
    }

    pub fn spread(&mut self, ty: TypeId, value: Value) -> Words {
        let layout = self.lowering.layout;
        match value {
            Value::Spread(words) => words,
            Value::Packed(id) if layout.is_boxed(ty) => {
                (0..layout.width(ty)).map(|at| self.compute(Source::Unpack(ty, id, at))).collect()
            }
            Value::Packed(word) => vec![word],
        }
    }

    pub fn pack(&mut self, ty: TypeId, value: Value) -> Operand {
        match value {
            Value::Spread(words) if self.lowering.layout.is_boxed(ty) => {
                self.compute(Source::Pack(ty, words))
            }
            Value::Spread(words) => words[0],
            Value::Packed(word) => word,
        }
    }

    pub fn call(&mut self, job: Job, arguments: Words) -> Operand {
        let (to, proc) = (self.register(), self.lowering.proc(job));
        self.emit(Op::Call { to, proc, arguments, resume: None, otherwise: None });
        if self.trail.is_some() {
            let giver = self.compute(Source::Giver);
            self.note(giver, Operand::Reg(to));
        }
        Operand::Reg(to)
    }

    /// Returns `value`. If the call just before gave it, that call becomes a tail call.
    pub fn give(&mut self, ty: TypeId, value: Value) {
        let result = self.pack(ty, value);
        let gave = |op: &mut Op| matches!(*op, Op::Call { to, .. } if Operand::Reg(to) == result);
        if let Some(Op::Call { proc, arguments, .. }) = self.ops.pop_if(gave) {
            return self.emit(Op::TailCall { proc, arguments });
        }
        if let Some(trail) = self.trail {
            self.emit(Op::Prove { trail: Operand::Reg(trail), result });
        }
        self.emit(Op::Return(result));
    }

    pub fn note(&mut self, first: Operand, second: Operand) {
        if let Some(trail) = self.trail {
            self.emit(Op::Set(trail, Source::Note([Operand::Reg(trail), first, second])));
        }
    }

    fn into_proc(self, function: Option<FunctionId>, result: TypeId) -> Proc {
        Proc {
            function,
            parameters: self.parameters,
            result,
            style: Style::Stacked,
            ops: self.ops,
            registers: self.registers as usize,
            labels: vec![0; self.labels as usize].into(),
            start: Point(0),
            first_lap: 0,
            memo: None,
            visits: None,
            key: Vec::new(),
        }
    }
}
