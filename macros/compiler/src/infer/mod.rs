//! Gives every function, expression and pattern its one type.
//!
//! A function without a signature is typed before its callers, so a mistake is blamed on the call
//! and not on the definition.

mod copies;
pub mod demands;
mod expressions;
mod fields;
mod mismatch;
mod numbers;
mod patterns;
mod solution;
mod terms;

pub use copies::{Copies, CopyId, copy_origin};

use crate::diagnostic::Kind;
use crate::errors::{Error, Errors};
use crate::limits::MAX_DECLARED_TYPE_PARTS;
use crate::resolved::{Clause, Function, NodeId, PatternKind, Program, ScalarType, WrittenType};
use crate::say;
use crate::tokens::{Sources, Span};
use crate::type_table::TypeTable;
use crate::wording::{count, show_layers};
use consfree_ir::graph::Components;
use consfree_ir::{ConstructorId, FunctionId, IdVec, InputId, IntType, SortId, TypeId};
use copies::Copying;
use fields::FieldRead;
use terms::{Origin, Shape, Term, TermId, Terms};

/// The types of a program. A type is `None` where an error hides it.
pub struct Typing {
    pub types: TypeTable,
    pub functions: IdVec<FunctionId, Option<TypeId>>,
    pub nodes: IdVec<NodeId, Option<TypeId>>,
    /// The places of the type errors.
    pub mistyped: Vec<Span>,
    sort_names: IdVec<SortId, String>,
}

impl Typing {
    /// A type in the language's syntax.
    pub fn show(&self, ty: TypeId) -> String {
        show_layers(ty, &|ty| self.types.layer(ty, &|sort| &self.sort_names[sort]))
    }
}

pub fn infer(sources: &Sources, program: &Program, errors: &mut Errors) -> (Typing, Copies) {
    let mut terms = Terms::new();
    let mut inference = Inference {
        sources,
        program,
        errors,
        output: terms.unknown(),
        terms,
        inputs: IdVec::default(),
        weights: Vec::new(),
        numbers: numbers::Numbers::of(program),
        copying: Copying::of(program),
        functions: IdVec::default(),
        fields: IdVec::default(),
        nodes: vec![Terms::ERROR; program.spans.len()].into(),
        field_reads: Vec::new(),
        mistyped: Vec::new(),
        misused: Vec::new(),
        has_overflowed: false,
    };
    inference.declare();
    let mut graph = program.mentions();
    let is_plain = |id: FunctionId| program.functions[id].generic.is_none();
    for callees in graph.iter_mut() {
        callees.retain(|&callee| program.functions[callee].signature.is_none() && is_plain(callee));
    }
    let groups = Components::of(&graph).groups;
    groups.iter().filter(|group| is_plain(group[0])).for_each(|group| inference.group(group));
    inference.settle_numbers(Default::default());
    inference.refuse_waiting_fields();
    inference.copy_generics();
    inference.default_weights();
    inference.solve()
}

struct Inference<'a> {
    sources: &'a Sources,
    program: &'a Program,
    errors: &'a mut Errors,
    terms: Terms,
    functions: IdVec<FunctionId, TermId>,
    fields: IdVec<ConstructorId, Vec<TermId>>,
    inputs: IdVec<InputId, TermId>,
    /// The type of what `emit!` puts out.
    output: TermId,
    /// The first operand of each `cost!`.
    weights: Vec<(TermId, Origin)>,
    numbers: numbers::Numbers,
    copying: Copying,
    nodes: IdVec<NodeId, TermId>,
    /// The fields whose records have no type yet.
    field_reads: Vec<FieldRead>,
    mistyped: Vec<Span>,
    /// The functions that the current clause has called wrongly. It is told so once for each.
    misused: Vec<FunctionId>,
    /// Whether some type was too large. Those built on it are too, so that is said once.
    has_overflowed: bool,
}

impl Inference<'_> {
    fn declare(&mut self) {
        for constructor in self.program.constructors.iter() {
            let origin = Origin { role: "the constructor", span: constructor.name.span };
            let fields =
                constructor.fields.iter().map(|field| self.written(field, origin)).collect();
            self.fields.push(fields);
        }
        for input in self.program.inputs.iter() {
            let ty = self.written(&input.ty, Origin { role: "the input", span: input.name.span });
            self.inputs.push(ty);
        }
        for function in self.program.functions.iter() {
            let ty = self.declared_type(function);
            self.functions.push(ty);
        }
    }

    fn declared_type(&mut self, function: &Function) -> TermId {
        let role =
            if function.signature.is_some() { "the signature of" } else { "the definition of" };
        let origin = Origin { role, span: function.name.span };
        let mut parts: Vec<_> = match &function.signature {
            Some(parts) => parts.iter().map(|part| self.written(part, origin)).collect(),
            None if function.is_incomplete || function.generic.is_some() => return Terms::ERROR,
            None => (0..=function.arity).map(|_| self.terms.unknown()).collect(),
        };
        let result = parts.pop().unwrap_or(Terms::ERROR);
        parts.into_iter().rfold(result, |to, from| self.terms.known(Shape::Arrow(from, to), origin))
    }

    fn written(&mut self, written: &WrittenType, origin: Origin) -> TermId {
        if self.terms.len() > MAX_DECLARED_TYPE_PARTS {
            if !std::mem::replace(&mut self.has_overflowed, true) {
                let headline = say::declarations_too_large();
                self.errors.push(Error::limit(written.span, headline, MAX_DECLARED_TYPE_PARTS));
            }
            return Terms::ERROR;
        }
        written.ty.map_or(Terms::ERROR, |ty| self.terms.of_type(&self.program.types, ty, origin))
    }

    /// A weight whose type nothing has fixed is a `u64`.
    fn default_weights(&mut self) {
        for (weight, origin) in std::mem::take(&mut self.weights) {
            if matches!(self.terms[weight], Term::Unknown | Term::Integer(_)) {
                let default = self.scalar(ScalarType::Int(Some(IntType::U64)), origin);
                _ = self.terms.unify(weight, default);
            }
        }
    }

    /// Types functions that call each other. All patterns come first, as they say the most.
    fn group(&mut self, group: &[FunctionId]) {
        let mut bodies = Vec::new();
        for &id in group {
            let function = &self.program.functions[id];
            let parts = self.parameters(function, self.functions[id]);
            for clause in &function.clauses {
                let fitting = parts.as_ref().filter(|_| clause.patterns.len() == function.arity);
                bodies.push((&clause.body, self.left_side(function, clause, fitting)));
            }
        }
        for (body, result) in bodies {
            self.misused.clear();
            self.check(body, result);
        }
        self.retry_fields();
    }

    /// The types of the function's patterns and of its bodies, unless its signature is too short.
    fn parameters(&mut self, function: &Function, whole: TermId) -> Option<(Vec<TermId>, TermId)> {
        let (mut parameters, mut rest) = (Vec::new(), whole);
        while parameters.len() < function.arity {
            let (from, to) = match self.terms[rest] {
                Term::Known(Shape::Arrow(from, to), _) => (from, to),
                Term::Error => return None,
                _ => {
                    self.too_many_patterns(function, parameters.len(), whole);
                    return None;
                }
            };
            parameters.push(from);
            rest = to;
        }
        Some((parameters, rest))
    }

    fn too_many_patterns(&mut self, function: &Function, taken: usize, whole: TermId) {
        let clause = function.clauses.iter().find(|clause| clause.patterns.len() == function.arity);
        let Some(clause) = clause else { return };
        let span = self.program.spans[clause.patterns[taken].id];
        let (name, line) = (&function.name, self.sources.line(function.name.span));
        let headline = say::too_many_patterns(
            count(function.arity, "pattern"),
            name,
            count(taken, "argument"),
        );
        let note = say::its_signature(line, self.show(whole));
        self.report(span, Error::new(Kind::Type, span, headline).note(note));
    }

    /// Types the patterns of a clause, and gives the type that its body must have.
    fn left_side(
        &mut self,
        function: &Function,
        clause: &Clause,
        parts: Option<&(Vec<TermId>, TermId)>,
    ) -> TermId {
        if let Some((parameters, result)) = parts
            && !self.is_rust_style(function, clause, parameters, *result)
        {
            for (pattern, &parameter) in clause.patterns.iter().zip(parameters) {
                self.check_pattern(pattern, parameter);
            }
            return *result;
        }
        clause.patterns.iter().for_each(|pattern| self.check_pattern(pattern, Terms::ERROR));
        Terms::ERROR
    }

    /// Refuses `f(a, b) = ...` where the signature wants `f a b = ...`.
    fn is_rust_style(
        &mut self,
        function: &Function,
        clause: &Clause,
        parameters: &[TermId],
        result: TermId,
    ) -> bool {
        let ([pattern], &[parameter]) = (&clause.patterns[..], parameters) else { return false };
        let is_slip = matches!(pattern.kind, PatternKind::Tuple(_))
            && matches!(
                self.terms[parameter],
                Term::Known(Shape::Leaf(_) | Shape::List(_) | Shape::Arrow(..), _)
            )
            && self.is_arrow(result);
        if is_slip {
            let (name, span) = (&function.name, self.program.spans[pattern.id]);
            let headline = say::tuple_for_arguments(name);
            self.report(
                span,
                Error::new(Kind::Type, span, headline).help(say::arguments_without_commas(name)),
            );
        }
        is_slip
    }

    fn report(&mut self, span: Span, error: Error) {
        self.mistyped.push(span);
        self.errors.push(error);
    }
}
