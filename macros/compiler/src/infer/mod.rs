//! Gives every function, expression and pattern its one type.
//!
//! A function without a signature is typed before its callers, so a mistake is blamed on the call
//! and not on the definition.

mod demands;
mod expressions;
mod mismatch;
mod patterns;
mod solution;
mod terms;

use crate::diagnostic::Kind;
use crate::errors::{Error, Errors};
use crate::limits::MAX_DECLARED_TYPE_PARTS;
use crate::resolved::{Clause, Function, NodeId, PatternKind, Program, WrittenType};
use crate::tokens::{Sources, Span};
use crate::type_table::TypeTable;
use crate::wording::{count, show_type};
use consfree_ir::graph::Components;
use consfree_ir::{ConstructorId, FunctionId, IdVec, SortId, TypeId};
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
        show_type(&self.types, &self.sort_names, ty)
    }
}

pub fn infer(sources: &Sources, program: &Program, errors: &mut Errors) -> Typing {
    let mut inference = Inference {
        sources,
        program,
        errors,
        terms: Terms::new(),
        functions: IdVec::default(),
        fields: IdVec::default(),
        nodes: vec![Terms::ERROR; program.spans.len()].into(),
        mistyped: Vec::new(),
        misused: Vec::new(),
        has_overflowed: false,
    };
    inference.declare();
    let mut graph = program.mentions();
    for callees in graph.iter_mut() {
        callees.retain(|&callee| program.functions[callee].signature.is_none());
    }
    Components::of(&graph).groups.iter().for_each(|group| inference.group(group));
    let typing = inference.solve();
    demands::check(sources, program, &typing, errors);
    typing
}

struct Inference<'a> {
    sources: &'a Sources,
    program: &'a Program,
    errors: &'a mut Errors,
    terms: Terms,
    functions: IdVec<FunctionId, TermId>,
    fields: IdVec<ConstructorId, Vec<TermId>>,
    nodes: IdVec<NodeId, TermId>,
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
            None if function.is_incomplete => return Terms::ERROR,
            None => (0..=function.arity).map(|_| self.terms.unknown()).collect(),
        };
        let result = parts.pop().unwrap_or(Terms::ERROR);
        parts.into_iter().rfold(result, |to, from| self.terms.known(Shape::Arrow(from, to), origin))
    }

    fn written(&mut self, written: &WrittenType, origin: Origin) -> TermId {
        if self.terms.len() > MAX_DECLARED_TYPE_PARTS {
            if !std::mem::replace(&mut self.has_overflowed, true) {
                let headline = "the declarations up to here have too many types in them";
                self.errors.push(Error::limit(written.span, headline, MAX_DECLARED_TYPE_PARTS));
            }
            return Terms::ERROR;
        }
        written.ty.map_or(Terms::ERROR, |ty| self.terms.of_type(&self.program.types, ty, origin))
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
        let headline = format!(
            "this clause has {}, but `{name}` takes {}",
            count(function.arity, "pattern"),
            count(taken, "argument")
        );
        let note = format!("its signature on {line} is `{}`", self.show(whole));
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
            let headline =
                format!("`{name}` takes its arguments one by one, but this is one tuple");
            self.report(
                span,
                Error::new(Kind::Type, span, headline).help(mismatch::without_commas(&name.text)),
            );
        }
        is_slip
    }

    fn report(&mut self, span: Span, error: Error) {
        self.mistyped.push(span);
        self.errors.push(error);
    }
}
