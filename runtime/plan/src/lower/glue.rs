//! Emits the procedure for each [`Job`], and the code that makes and applies function values.

use super::body::{Body, Value, Words};
use super::expr::Destination;
use super::lambdas::Specialised;
use super::{Job, aggregate_of, signature, split};
use crate::{Extent, Functions, Label, Op, Operand, Role, Source};
use consfree_ir::tabulation::Partial;
use consfree_ir::{Aggregate, Clause, FunctionId, TypeId};

impl Body<'_, '_> {
    /// Emits the whole of `job`, and gives its function and the type of its result.
    pub fn job(&mut self, job: Job) -> (Option<FunctionId>, TypeId) {
        let (program, layout) = (self.lowering.program, self.lowering.layout);
        match job {
            Job::Entry(entry, _) => {
                self.role.get_or_insert(Role::Set);
                let (types, result) = program.signature(entry);
                let arguments = self.declare(&types, None);
                let value = self.mention(entry, &arguments);
                self.give_to_caller(result, value);
                (None, result)
            }
            Job::RootTest(operand) => {
                self.role = Some(Role::Set);
                let (types, result) = signature(program, operand);
                let outer = self.declare(&types, None).concat();
                let aggregate =
                    aggregate_of(program, operand).expect("a root is the operand of a test");
                let value = Value::Packed(self.test(aggregate, operand, outer));
                self.give_to_caller(result, value);
                (None, result)
            }
            Job::Fold(aggregate, operand) => (Some(operand), self.fold(aggregate, operand)),
            Job::Condition(operand) => {
                let result = self.clauses(operand, None);
                self.role = None;
                (Some(operand), result)
            }
            Job::Function(id, _) => (Some(id), self.clauses(id, None)),
            Job::Specialised(specialised, _) => {
                (Some(specialised.function), self.clauses(specialised.function, Some(specialised)))
            }
            Job::Apply(ty, _) => (None, self.closure_cases(ty)),
            Job::Table(partial, costs) => {
                let (held, ty) = split(program, partial);
                self.declare(&held, None);
                let cell = self.lowering.proc(Job::Cell(partial, costs));
                self.emit(Op::Tabulate { cell });
                (Some(partial.function), ty)
            }
            Job::Cell(partial, _) => {
                let (held, ty) = split(program, partial);
                let (given, result) = self.arrow(ty);
                let mut arguments = self.declare(&held, Some(Extent::Growing));
                let (position, mut columns) = (arguments.split_off(held.len())[0][0], 0..);
                for from in given {
                    let word = |column| self.compute(Source::Argument(ty, position, column));
                    arguments.push(columns.by_ref().take(layout.width(from)).map(word).collect());
                }
                let value = self.mention(partial.function, &arguments);
                self.give(result, value);
                (Some(partial.function), result)
            }
            Job::Extreme(operand) => (Some(operand), self.extreme(operand)),
            Job::Beaten(operand) => (Some(operand), self.beaten(operand)),
            Job::SetOf(function) => (Some(function), self.set_of_results(function)),
            Job::File(filing) => {
                let (function, result) = self.filer(filing);
                (Some(function), result)
            }
        }
    }

    /// Returns `value` from the root of a run.
    fn give_to_caller(&mut self, ty: TypeId, value: Value) {
        let result = self.pack_for_caller(ty, value);
        self.give(ty, Value::Packed(result));
    }

    /// Lowers `function` applied to any number of arguments: too few, enough, or more.
    pub fn mention(&mut self, function: FunctionId, arguments: &[Words]) -> Value {
        let program = self.lowering.program;
        let arity = program.functions[function].arity;
        let (first, rest) = arguments.split_at(arity.min(arguments.len()));
        let partial = Partial { function, held: first.len() };
        let ty = split(program, partial).1;
        let value = if first.len() < arity {
            self.close(partial, ty, first.concat())
        } else if let Some(result) = self.test_in_place(function, first) {
            result
        } else if self.is_traced() {
            self.traced_call(function, first.concat())
        } else {
            let costs = self.costs_if(self.lowering.effects.pays(function));
            self.call(Job::Function(function, costs), first.concat())
        };
        self.apply(ty, Value::Packed(value), rest)
    }

    /// Applies `head`, of type `ty`, to each of `arguments` in turn.
    pub fn apply(&mut self, mut ty: TypeId, mut head: Value, mut arguments: &[Words]) -> Value {
        while !arguments.is_empty() {
            let (function, (given, result)) = (self.pack(ty, head), self.arrow(ty));
            let argument = arguments[..given.len()].concat();
            arguments = &arguments[given.len()..];
            head = Value::Packed(match self.lowering.plan.functions[ty] {
                Some(Functions::Tables { .. }) => self.look_up(ty, function, &argument),
                Some(Functions::Closures { .. }) | None => {
                    let costs = self.costs_if(self.lowering.effects.applying_pays(ty));
                    self.call(Job::Apply(ty, costs), [&[function], &argument[..]].concat())
                }
            });
            ty = result;
        }
        head
    }

    fn look_up(&mut self, ty: TypeId, table: Operand, argument: &Words) -> Operand {
        let to = self.register();
        self.emit(Op::Cell { to, ty, table, argument: argument.clone() });
        if self.is_traced() {
            let position = self.compute(Source::Position(ty, argument.clone()));
            self.note(position, Operand::Reg(to));
        }
        Operand::Reg(to)
    }

    fn close(&mut self, partial: Partial, ty: TypeId, mut held: Words) -> Operand {
        let Some(Functions::Closures { width, .. }) = self.lowering.plan.functions[ty] else {
            return self.call(Job::Table(partial, self.costs_of_table()), held);
        };
        let variant = self.lowering.partials[ty].partition_point(|&other| other < partial);
        held.insert(0, Operand::Word(variant as u32));
        held.resize(width, Operand::Word(0));
        self.compute(Source::Pack(ty, held))
    }

    fn clauses(&mut self, id: FunctionId, specialised: Option<Specialised>) -> TypeId {
        let program = self.lowering.program;
        let (types, result) = signature(program, id);
        if let Some(aggregate) = aggregate_of(program, id).filter(|_| !self.is_traced()) {
            self.role = Some(if aggregate == Aggregate::Any { Role::Test } else { Role::Set });
        }
        let parameters = specialised.map_or_else(|| types.clone(), |it| it.parameters(program));
        let mut arguments = self.declare(&parameters, None);
        if let Some(Specialised { position, lambda, .. }) = specialised {
            let held = Vec::from_iter(arguments.drain(position..position + lambda.held));
            arguments.insert(position, held.concat());
        }
        self.skip_ahead(id, &types, &mut arguments);
        let clauses = &program.functions[id].clauses;
        let cases: Vec<_> = clauses.iter().map(|clause| &clause.patterns[..]).collect();
        self.first_match(&types, &arguments, &cases, |body, index, otherwise| {
            let clause = &clauses[index];
            body.lambdas =
                Vec::from_iter(specialised.and_then(|specialised| specialised.in_clause(clause)));
            body.match_clause(clause, &types, &arguments, otherwise);
            body.deliver(&clause.body, Destination::Return);
        });
        result
    }

    /// Binds the variables of `clause` if it matches `arguments`, and else goes to `otherwise`.
    pub fn match_clause(
        &mut self,
        clause: &Clause,
        types: &[TypeId],
        arguments: &[Words],
        otherwise: Label,
    ) {
        self.variables = vec![Vec::new(); clause.variables.len()].into();
        for ((pattern, &ty), words) in clause.patterns.iter().zip(types).zip(arguments) {
            self.pattern(pattern, ty, words, otherwise);
        }
    }

    fn closure_cases(&mut self, ty: TypeId) -> TypeId {
        let (program, layout) = (self.lowering.program, self.lowering.layout);
        let (given, result) = self.arrow(ty);
        let parameters = self.declare(&[ty, given[0]], None);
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

    fn arrow(&self, ty: TypeId) -> (Vec<TypeId>, TypeId) {
        self.lowering.plan.split(&self.lowering.program.types, ty)
    }
}
