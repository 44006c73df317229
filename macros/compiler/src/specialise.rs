//! Replaces the generic functions by the copies that are used, one for each list of types.
//!
//! The stages after this one meet only plain functions.

use crate::diagnostic::Kind;
use crate::errors::{Error, Errors};
use crate::infer::{Copies, CopyId, Typing, copy_origin};
use crate::resolved::{Clause, Expr, ExprKind, Function, NodeId, Pattern, PatternKind, Program};
use crate::say;
use crate::syntax::{Docs, Name};
use crate::tokens::{Sources, Span};
use consfree_ir::{FunctionId, IdVec, TypeId};
use std::collections::{HashMap, VecDeque};
use std::rc::Rc;

pub fn specialise(
    sources: &mut Sources,
    program: &mut Program,
    typing: &mut Typing,
    copies: &Copies,
    errors: &mut Errors,
) {
    let types = std::mem::take(&mut typing.functions);
    let (mut plain, mut places) = (Vec::new(), IdVec::default());
    for (function, ty) in std::mem::take(&mut program.functions).into_iter().zip(types) {
        if function.generic.is_some() {
            places.push(Place::Template(program.templates.len()));
            program.templates.push(function);
        } else {
            places.push(Place::Plain(typing.functions.push(ty)));
            plain.push(function);
        }
    }
    for entry in &mut program.entries {
        if let Place::Plain(id) = places[*entry] {
            *entry = id;
        }
    }
    let (made, pending) = Default::default();
    let mut specialiser =
        Specialiser { sources, program, typing, copies, errors, places, made, pending };
    for mut function in plain {
        function.clauses.iter_mut().for_each(|clause| specialiser.redirect(clause, None));
        specialiser.program.functions.push(function);
    }
    while let Some(copy) = specialiser.pending.pop_front() {
        let function = specialiser.copy(copy);
        specialiser.program.functions.push(function);
    }
}

/// Where a function has gone.
#[derive(Clone, Copy)]
enum Place {
    Plain(FunctionId),
    /// To this position among the templates.
    Template(usize),
}

struct Specialiser<'a> {
    sources: &'a mut Sources,
    program: &'a mut Program,
    typing: &'a mut Typing,
    copies: &'a Copies,
    errors: &'a mut Errors,
    places: IdVec<FunctionId, Place>,
    /// The function for each template and list of types.
    made: HashMap<(usize, Vec<TypeId>), FunctionId>,
    /// The copies that have an id and no clauses yet, in order, with their templates.
    pending: VecDeque<(usize, CopyId)>,
}

impl Specialiser<'_> {
    /// Makes each call in `clause` name a plain function or a copy.
    fn redirect(&mut self, clause: &mut Clause, within: Option<CopyId>) {
        visit(&mut clause.body, &mut |expr| {
            let ExprKind::Call(function, arguments) = &mut expr.kind else { return };
            let callee = match self.places[*function] {
                Place::Plain(id) => Some(id),
                Place::Template(template) => self.callee(template, within, expr.id),
            };
            match callee {
                Some(callee) => *function = callee,
                None => expr.kind = ExprKind::Error(std::mem::take(arguments)),
            }
        });
    }

    /// The function for a use of `template`, unless an error stands in the way.
    fn callee(
        &mut self,
        template: usize,
        within: Option<CopyId>,
        node: NodeId,
    ) -> Option<FunctionId> {
        let id = *self.copies.uses.get(&(within, node))?;
        let (copy, generic) = (&self.copies.all[id], &self.program.templates[template]);
        let arguments = copy.arguments.iter().copied().collect::<Option<Vec<_>>>()?;
        if arguments.iter().any(|&ty| self.typing.types.order(ty) > 0) {
            let shown = arguments.iter().map(|&ty| self.typing.show(ty));
            let (name, origin) = (&generic.name, copy_origin(generic, shown, copy.used_at));
            let headline = say::parameter_is_function(name, origin.arguments);
            let advice = say::write_the_arrow();
            self.errors.push(Error::new(Kind::Type, copy.used_at, headline).help(advice));
            return None;
        }
        Some(*self.made.entry((template, arguments)).or_insert_with(|| {
            self.pending.push_back((template, id));
            self.typing.functions.push(copy.ty)
        }))
    }

    /// A function with the clauses of `template`, and with tokens and nodes of its own.
    fn copy(&mut self, (template, id): (usize, CopyId)) -> Function {
        let (copy, generic) = (&self.copies.all[id], &self.program.templates[template]);
        let shown = copy.arguments.iter().flatten().map(|&ty| self.typing.show(ty));
        let origin = Rc::new(copy_origin(generic, shown, copy.used_at));
        let span = moved(generic.name.span, self.sources.add_copy(generic.name.span, &origin));
        let mut function = Function {
            name: Name { text: generic.name.text.clone(), span },
            docs: Docs::new(),
            signature: None,
            generic: None,
            clauses: generic.clauses.clone(),
            ..*generic
        };
        let mut renamed = HashMap::new();
        for &(node, ty) in &copy.nodes {
            renamed.insert(node, self.program.spans.push(self.program.spans[node]));
            self.typing.nodes.push(ty);
        }
        for clause in &mut function.clauses {
            self.redirect(clause, Some(id));
            let distance = self.sources.add_copy(clause.span, &origin);
            clause.span = moved(clause.span, distance);
            let spans = &mut self.program.spans;
            visit_nodes(clause, &mut |node| {
                let old = std::mem::replace(node, renamed[node]);
                spans[*node] = moved(spans[old], distance);
            });
        }
        function
    }
}

fn moved(span: Span, distance: usize) -> Span {
    Span { first: span.first + distance, last: span.last + distance }
}

/// Changes every id of a node in `clause`, whether a node has it or a variable refers to it.
fn visit_nodes(clause: &mut Clause, change: &mut dyn FnMut(&mut NodeId)) {
    clause.patterns.iter_mut().for_each(|pattern| visit_pattern(pattern, change));
    visit(&mut clause.body, &mut |expr| {
        change(&mut expr.id);
        match &mut expr.kind {
            ExprKind::Variable(binder) => change(binder),
            ExprKind::Match(_, arms) => {
                arms.iter_mut().for_each(|it| visit_pattern(&mut it.0, change))
            }
            ExprKind::Draw(_, arm) => visit_pattern(&mut arm.0, change),
            ExprKind::Lambda(patterns, _) => {
                patterns.iter_mut().for_each(|it| visit_pattern(it, change))
            }
            _ => {}
        }
    });
}

fn visit_pattern(root: &mut Pattern, change: &mut dyn FnMut(&mut NodeId)) {
    let mut pending = vec![root];
    while let Some(pattern) = pending.pop() {
        use PatternKind::*;
        change(&mut pattern.id);
        match &mut pattern.kind {
            Wildcard | Variable | Constant(_) | Range(_) | Error => {}
            Pin(binder) => change(binder),
            Constructor(_, parts) | Tuple(parts) | Either(parts) => pending.extend(parts),
            List(items, rest) => pending.extend(items.iter_mut().chain(rest.as_deref_mut())),
        }
    }
}

/// Changes every expression in `root`, outermost and leftmost first.
fn visit(root: &mut Expr, change: &mut dyn FnMut(&mut Expr)) {
    let mut pending = vec![root];
    while let Some(expr) = pending.pop() {
        use ExprKind::*;
        change(expr);
        let children: Vec<&mut Expr> = match &mut expr.kind {
            Variable(_) | Constant(_) | Fail | Input(_) => Vec::new(),
            Construct(_, parts)
            | Tuple(parts)
            | Call(_, parts)
            | Choose(parts)
            | Chain(_, parts)
            | Builtin(_, parts)
            | Error(parts) => parts.iter_mut().collect(),
            List(items, rest) => items.iter_mut().chain(rest.as_deref_mut()).collect(),
            Apply(head, arguments) => [&mut **head].into_iter().chain(arguments).collect(),
            Not(inner) | Field(inner, _) | Lambda(_, inner) | Test(_, inner) => vec![inner],
            Compare(_, operands) | Cost(operands) | Emit(operands) => operands.iter_mut().collect(),
            If(parts) => parts.iter_mut().collect(),
            Match(value, arms) => {
                [&mut **value].into_iter().chain(arms.iter_mut().map(|(_, body)| body)).collect()
            }
            Draw(list, arm) => vec![list, &mut arm.1],
        };
        pending.extend(children.into_iter().rev());
    }
}
