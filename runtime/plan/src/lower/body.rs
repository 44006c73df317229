//! The procedure under construction: its registers, its labels and its ops so far.

use super::folds::Way;
use super::{Costs, Job, Lowering};
use crate::thresholds::MOST_COPIED_EXPRESSIONS;
use crate::{
    Condition, Extent, Field, Functions, Label, Op, Operand, Optimisation, Over, Price, Proc, Reg,
    Role, Source, Style,
};
use consfree_ir::tabulation::Partial;
use consfree_ir::{Comparison, FunctionId, IdVec, TypeId, VariableId};
use std::ops::Range;

/// The words of a value.
pub(super) type Words = Vec<Operand>;

/// A value in registers or constants.
pub(super) enum Value {
    Spread(Words),
    /// The one word that a call returns: the value itself, or the id of its box.
    Packed(Operand),
}

pub(super) struct Body<'l, 'p> {
    pub lowering: &'l mut Lowering<'p>,
    pub variables: IdVec<VariableId, Words>,
    /// The variables that name a known lambda. Each has the words that the lambda holds.
    pub lambdas: Vec<(VariableId, Partial)>,
    /// How many more expressions of other functions may be inlined.
    pub room_in_place: usize,
    /// While a filing's pattern is lowered, the parts that its pins have met.
    pub filed: Option<Words>,
    /// The first register not in use. Each clause uses the same ones again.
    pub free: u32,
    pub way: Way,
    pub costs: Costs,
    /// The role of a procedure that must be a goal.
    pub role: Option<Role>,
    parameters: Vec<Extent>,
    tables: Vec<(Reg, TypeId)>,
    ops: Vec<Op>,
    /// The ops of the latest call of a paying procedure.
    paid_call: Range<usize>,
    labels: u32,
    registers: u32,
}

impl<'l, 'p> Body<'l, 'p> {
    pub fn lower(lowering: &'l mut Lowering<'p>, job: Job) -> Proc {
        let (variables, lambdas, filed, tables, parameters, ops, paid_call) = Default::default();
        let (costs, free, labels, registers) = (job.costs(), 0, 0, 0);
        let role = match costs {
            Costs::Ignored => None,
            Costs::Traced => Some(Role::Set),
            Costs::Paid | Costs::Shortest => Some(Role::Paying),
        };
        let mut body = Self {
            lowering,
            variables,
            lambdas,
            room_in_place: MOST_COPIED_EXPRESSIONS,
            filed,
            free,
            way: Way::default(),
            costs,
            role,
            tables,
            parameters,
            ops,
            paid_call,
            labels,
            registers,
        };
        let (function, result) = body.job(job);
        body.into_proc(function, result)
    }

    /// Declares a parameter for each of `types`, and after them any `extra` word.
    pub fn declare(&mut self, types: &[TypeId], extra: Option<Extent>) -> Vec<Words> {
        let layout = self.lowering.layout;
        self.tables = self.tables_among(types);
        let extents = types.iter().map(|&ty| layout.words(ty));
        let mut values = Vec::new();
        for extents in extents.chain(extra.as_ref().map(std::slice::from_ref)) {
            self.parameters.extend(extents);
            values.push(extents.iter().map(|_| Operand::Reg(self.register())).collect());
        }
        (0..Proc::RESERVED).for_each(|_| _ = self.register());
        if matches!(self.costs, Costs::Paid | Costs::Shortest) {
            self.emit(Op::Set(self.trail(), Source::Outputs));
        } else if self.is_traced() {
            self.emit(Op::Set(self.trail(), Source::Copy(Operand::Word(0))));
        }
        values
    }

    /// The tables into data among parameters of these types.
    fn tables_among(&self, parameters: &[TypeId]) -> Vec<(Reg, TypeId)> {
        let Lowering { program, layout, plan, .. } = &*self.lowering;
        let (types, mut tables, mut next) = (&program.types, Vec::new(), 0);
        for leaf in parameters.iter().flat_map(|&ty| types.leaves(ty)) {
            let is_table = matches!(plan.functions[leaf], Some(Functions::Tables { .. }));
            if is_table && types.order(plan.split(types, leaf).1) == 0 {
                tables.push((Reg(next), leaf));
            }
            next += layout.width(leaf) as u32;
        }
        tables
    }

    pub fn is_traced(&self) -> bool {
        matches!(self.costs, Costs::Traced | Costs::Shortest)
    }

    pub fn may(&self, optimisation: Optimisation) -> bool {
        self.lowering.plan.tuning.has(optimisation)
    }

    /// What a callee does with costs, given whether it `pays` any.
    pub fn costs_if(&self, pays: bool) -> Costs {
        if pays || self.is_traced() { self.costs } else { Costs::Ignored }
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

    /// Emits a choice point, and gives the register that holds each alternative in turn.
    pub fn each_of(&mut self, over: Over) -> Operand {
        let to = self.register();
        self.emit(Op::Each { to, over, resume: None });
        Operand::Reg(to)
    }

    pub fn branch(&mut self, left: &[Operand], comparison: Comparison, right: Words, to: Label) {
        self.emit(Op::Branch(Condition { comparison, left: left.to_vec(), right }, to));
    }

    /// Fails unless `left` is `right`.
    pub fn require(&mut self, left: Operand, right: Operand) {
        let holds = self.label();
        self.branch(&[left], Comparison::Equal, vec![right], holds);
        self.ops.extend([Op::Fail, Op::Label(holds)]);
    }

    pub fn spread(&mut self, ty: TypeId, value: Value) -> Words {
        let layout = self.lowering.layout;
        match value {
            Value::Spread(words) => words,
            Value::Packed(word) if self.lowering.program.types.is_int(ty) => (0..layout.width(ty))
                .map(|at| self.compute(Source::UnpackInt(ty, word, at)))
                .collect(),
            Value::Packed(id) if layout.is_boxed(ty) => {
                (0..layout.width(ty)).map(|at| self.compute(Source::Unpack(ty, id, at))).collect()
            }
            Value::Packed(word) => vec![word],
        }
    }

    /// The one word of a result or an output that leaves the engine, where an `int` is an ordinary box.
    pub fn pack_for_caller(&mut self, ty: TypeId, value: Value) -> Operand {
        if !self.lowering.program.types.is_int(ty) {
            return self.pack(ty, value);
        }
        let words = self.spread(ty, value);
        self.compute(Source::Pack(ty, words))
    }

    pub fn pack(&mut self, ty: TypeId, value: Value) -> Operand {
        match value {
            Value::Spread(words) if self.lowering.program.types.is_int(ty) => {
                self.compute(Source::PackInt(ty, words))
            }
            Value::Spread(words) if self.lowering.layout.is_boxed(ty) => {
                self.compute(Source::Pack(ty, words))
            }
            Value::Spread(words) => words[0],
            Value::Packed(word) => word,
        }
    }

    /// The words of a value, such that equal values have equal words.
    pub fn canonical(&mut self, ty: TypeId, mut words: Words) -> Words {
        let (program, layout) = (self.lowering.program, self.lowering.layout);
        for leaf in layout.leaves(&program.types, Field { ty, offset: 0 }) {
            if layout.compares_suffixes(leaf.ty) {
                words[leaf.offset] = self.compute(Source::Canonical(leaf.ty, words[leaf.offset]));
            }
        }
        words
    }

    /// A call that is a part of the derivation: a trace records it, and its cost is paid.
    pub fn call(&mut self, job: Job, arguments: Words) -> Operand {
        if matches!(job.costs(), Costs::Paid | Costs::Shortest) {
            return self.call_and_pay(job, arguments);
        }
        let result = self.consult(job, arguments);
        self.note_call(job, result);
        result
    }

    /// A call that is neither traced nor paid for.
    pub fn consult(&mut self, job: Job, arguments: Words) -> Operand {
        let (to, proc) = (self.register(), self.lowering.proc(job));
        self.emit(Op::Call { to, proc, arguments, resume: None });
        Operand::Reg(to)
    }

    fn call_and_pay(&mut self, job: Job, arguments: Words) -> Operand {
        let (start, trail, moment) = (self.ops.len(), self.trail(), Reg(self.trail().0 + 1));
        self.emit(Op::Set(moment, Source::Now));
        let result = self.consult(job, arguments);
        match self.is_traced() {
            true => self.note_call(job, result),
            false => self.emit(Op::Set(trail, Source::Splice([Operand::Reg(trail), result]))),
        }
        self.pay(Price::Result { since: Operand::Reg(moment), result });
        self.paid_call = start..self.ops.len();
        result
    }

    pub fn pay(&mut self, price: Price) {
        self.emit(Op::Pay { price, resume: None });
    }

    pub fn put_out(&mut self, output: Operand) {
        let trail = self.trail();
        self.pay(Price::Output);
        self.emit(Op::Set(trail, Source::Output([Operand::Reg(trail), output])));
    }

    /// Returns `value`. If the call just before gave it, that call becomes a tail call.
    pub fn give(&mut self, ty: TypeId, value: Value) {
        let (result, trail) = (self.pack(ty, value), Operand::Reg(self.trail()));
        let gave = |op: &Op| matches!(*op, Op::Call { to, .. } if Operand::Reg(to) == result);
        if self.costs != Costs::Ignored {
            let call = self.ops[self.paid_call.clone()].iter().find(|op| gave(op));
            if let Some((proc, arguments)) = call.and_then(Op::call)
                && self.paid_call.end == self.ops.len()
            {
                let (arguments, start) = (arguments.to_vec(), self.paid_call.start);
                let (note, outputs) = self.trail_for_tail_call();
                let enter = Op::Enter { proc, arguments, outputs };
                self.ops.splice(start..start, note.into_iter().chain([enter]));
            }
            self.paid_call = 0..0;
            self.emit(Op::Prove { trail, result });
        } else if let Some(Op::Call { proc, arguments, .. }) = self.ops.pop_if(|op| gave(op)) {
            return self.emit(Op::TailCall { proc, arguments });
        }
        self.emit(Op::Return(result));
    }

    /// The register with the notes so far if the plan is traced, or the outputs if costs are paid.
    pub fn trail(&self) -> Reg {
        Reg(self.parameters.len() as u32 + 1)
    }

    fn into_proc(self, function: Option<FunctionId>, result: TypeId) -> Proc {
        self.lowering.plan.has_tests |= self.role == Some(Role::Test);
        Proc {
            style: self.role.map_or(Style::Direct, Style::Goal),
            registers: self.registers as usize,
            labels: vec![0; self.labels as usize].into(),
            tables: self.tables,
            ..Proc::new(function, self.parameters, result, self.ops)
        }
    }
}
