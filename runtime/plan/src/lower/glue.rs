//! The procedure for each job, and the making and applying of functions.

use super::body::{Body, Value, Words};
use super::expr::Destination;
use super::{Job, split};
use crate::{Extent, Functions, MemoId, Op, Operand, Reads, Reg, Source};
use consfree_ir::tabulation::Partial;
use consfree_ir::{FunctionId, Id, TypeId, Types};

impl Body<'_, '_> {
    /// Emits the whole of `job`, and gives its function and the type of its result.
    pub fn job(&mut self, job: Job) -> (Option<FunctionId>, TypeId) {
        let (program, layout) = (self.lowering.program, self.lowering.layout);
        match job {
            Job::Entry(entry) => {
                let (types, result) = program.signature(entry);
                let arguments = self.declare(&types, None);
                let value = self.mention(entry, &arguments);
                self.give(result, value);
                (None, result)
            }
            Job::Function(id) => (Some(id), self.clauses(id)),
            Job::Apply(ty) => (None, self.closure_cases(ty)),
            Job::Table(partial) => {
                let (held, ty) = split(program, partial);
                self.declare(&held, None);
                let row = self.lowering.proc(Job::Row(partial));
                self.emit(Op::Tabulate { row, reads: self.only_table(&held, ty) });
                (Some(partial.function), ty)
            }
            Job::Row(partial) => {
                let (held, ty) = split(program, partial);
                let (from, result) = self.arrow(ty);
                let extent =
                    if layout.is_boxed(from) { Extent::Growing } else { layout.words(from)[0] };
                let mut arguments = self.declare(&held, Some(extent));
                let packed = Value::Packed(arguments[held.len()][0]);
                arguments[held.len()] = self.spread(from, packed);
                let value = self.mention(partial.function, &arguments);
                self.give(result, value);
                (Some(partial.function), result)
            }
        }
    }

    /// `function` with any number of arguments.
    pub fn mention(&mut self, function: FunctionId, arguments: &[Words]) -> Value {
        let program = self.lowering.program;
        let arity = program.functions[function].arity;
        let (first, rest) = arguments.split_at(arity.min(arguments.len()));
        let partial = Partial { function, held: first.len() };
        let ty = split(program, partial).1;
        let value = if first.len() == arity {
            self.call(Job::Function(function), first.concat())
        } else {
            self.close(partial, ty, first.concat())
        };
        self.apply(ty, Value::Packed(value), rest)
    }

    /// Applies `head`, of type `ty`, to each of `arguments` in turn.
    pub fn apply(&mut self, mut ty: TypeId, mut head: Value, arguments: &[Words]) -> Value {
        for argument in arguments {
            let function = self.pack(ty, head);
            let (from, result) = self.arrow(ty);
            head = Value::Packed(match self.lowering.functions[ty] {
                Some(Functions::Tables { .. }) => {
                    let argument = self.pack(from, Value::Spread(argument.clone()));
                    let to = self.register();
                    self.emit(Op::Row {
                        to,
                        ty,
                        table: function,
                        argument,
                        resume: None,
                        otherwise: None,
                    });
                    self.note(argument, Operand::Reg(to));
                    Operand::Reg(to)
                }
                _ => self.call(Job::Apply(ty), [&[function], &argument[..]].concat()),
            });
            ty = result;
        }
        head
    }

    fn close(&mut self, partial: Partial, ty: TypeId, mut held: Words) -> Operand {
        let Some(Functions::Closures { width, .. }) = self.lowering.functions[ty] else {
            return self.call(Job::Table(partial), held);
        };
        let variant = self.lowering.partials[ty].partition_point(|&other| other < partial);
        held.insert(0, Operand::Word(variant as u32));
        held.resize(width, Operand::Word(0));
        self.compute(Source::Pack(ty, held))
    }

    fn clauses(&mut self, id: FunctionId) -> TypeId {
        let function = &self.lowering.program.functions[id];
        let (types, result) = self.lowering.program.types.split(function.ty, function.arity);
        let arguments = self.declare(&types, None);
        let cases: Vec<_> = function.clauses.iter().map(|clause| &clause.patterns[..]).collect();
        self.first_match(&types, &arguments, &cases, |body, index, otherwise| {
            let clause = &function.clauses[index];
            body.variables = vec![Vec::new(); clause.variables.len()].into();
            for ((pattern, &ty), words) in clause.patterns.iter().zip(&types).zip(&arguments) {
                body.pattern(pattern, ty, words, otherwise);
            }
            body.deliver(&clause.body, Destination::Return);
        });
        result
    }

    fn closure_cases(&mut self, ty: TypeId) -> TypeId {
        let (program, layout) = (self.lowering.program, self.lowering.layout);
        let (from, result) = self.arrow(ty);
        let parameters = self.declare(&[ty, from], None);
        let closure = parameters[0][0];
        let partials = self.lowering.partials[ty].clone();
        let cases: Vec<_> = (0..partials.len() as u32).map(|tag| (tag, self.label())).collect();
        let tag = self.compute(Source::Unpack(ty, closure, 0));
        self.emit(Op::Switch(tag, cases.clone()));
        self.emit(Op::Fail);
        let free = self.free;
        for (partial, (_, label)) in partials.into_iter().zip(cases) {
            self.free = free;
            self.emit(Op::Label(label));
            let (mut arguments, mut columns) = (Vec::new(), 1..);
            for held in split(program, partial).0 {
                let columns = columns.by_ref().take(layout.width(held));
                let unpack = |column| self.compute(Source::Unpack(ty, closure, column));
                arguments.push(columns.map(unpack).collect());
            }
            arguments.push(parameters[1].clone());
            let value = self.mention(partial.function, &arguments);
            self.give(result, value);
        }
        result
    }

    /// The one function among `held`, if it is a table, and both it and `ty` are sets of data.
    fn only_table(&self, held: &[TypeId], ty: TypeId) -> Option<Reads> {
        let (types, layout) = (&self.lowering.program.types, self.lowering.layout);
        let leaves: Vec<TypeId> = held.iter().flat_map(|&ty| types.leaves(ty)).collect();
        let mut functions = (0..leaves.len()).filter(|&at| types.order(leaves[at]) > 0);
        let (Some(at), None) = (functions.next(), functions.next()) else { return None };
        let is_set = |ty| self.arrow(ty).1 == Types::BOOL && types.order(ty) == 1;
        let suits = matches!(self.lowering.functions[leaves[at]], Some(Functions::Tables { .. }))
            && is_set(leaves[at])
            && is_set(ty);
        let table = Reg::new(leaves[..at].iter().map(|&leaf| layout.width(leaf)).sum());
        suits.then(|| Reads {
            ty: leaves[at],
            table,
            trees: MemoId(0),
            rules: MemoId(0),
            key: Vec::new(),
        })
    }

    fn arrow(&self, ty: TypeId) -> (TypeId, TypeId) {
        let (from, to) = self.lowering.program.types.split(ty, 1);
        (from[0], to)
    }
}
