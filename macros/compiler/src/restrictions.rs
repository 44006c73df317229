//! Where tests, costs and outputs may stand.

use crate::diagnostic::Kind;
use crate::errors::{Error, Errors};
use crate::infer::Typing;
use crate::lower::Lowered;
use crate::resolved::{self, NodeId};
use crate::say;
use crate::tokens::{Sources, Span};
use consfree_ir::graph::Graph;
use consfree_ir::tabulation::{Partial, Tabulation};
use consfree_ir::{Expr, ExprKind, FunctionId, Id, IdVec, Program, Type, TypeId, ids};
use std::collections::{BTreeSet, VecDeque};

/// Refuses the tests of which a run could meet more than polynomially many.
pub fn check_tests(
    sources: &Sources,
    program: &resolved::Program,
    typing: &Typing,
    is_cons_free: bool,
    errors: &mut Errors,
) {
    // Each expression comes with the innermost test around it.
    let mut pending = Vec::from_iter(program.clauses().map(|(_, clause)| (&clause.body, None)));
    pending.reverse();
    let mut refused: BTreeSet<(Span, NodeId)> = BTreeSet::new();
    while let Some((expr, mut test)) = pending.pop() {
        let span = program.spans[expr.id];
        match (&expr.kind, test) {
            (resolved::ExprKind::Test(..), _) => {
                test = Some(span);
                if !is_cons_free {
                    errors.push(under_allow_cons(span));
                }
            }
            (&resolved::ExprKind::Variable(binder), Some(test)) => {
                if let Some(ty) = typing.nodes[binder].filter(|&ty| typing.types.order(ty) > 0)
                    && !test.contains(program.spans[binder])
                    && refused.insert((test, binder))
                {
                    errors.push(outer_function(span, &sources.quote(span), &typing.show(ty)));
                }
            }
            _ => {}
        }
        pending.extend(expr.children().into_iter().rev().map(|child| (child, test)));
    }
}

fn under_allow_cons(test: Span) -> Error {
    Error::new(Kind::Restriction, test, say::test_under_allow_cons())
        .note(say::test_needs_all_results())
}

fn outer_function(span: Span, name: &str, ty: &str) -> Error {
    let headline = say::test_takes_function(name, ty);
    Error::new(Kind::Restriction, span, headline)
        .note(say::why_tests_take_data())
        .help(say::move_test_or_function())
}

/// Refuses each `cost!` and `emit!` that a closure of a tabulated type can reach outside a test.
pub fn check_effects(sources: &Sources, lowered: &Lowered, typing: &Typing, errors: &mut Errors) {
    if lowered.effects.is_empty() {
        return;
    }
    let (program, tabulation) = (&lowered.program, Tabulation::of(&lowered.program));
    let graph = runs(program, &tabulation);
    let mut pending = VecDeque::new();
    for ty in program.types.ids().filter(|&ty| tabulation.tabulated[ty]) {
        let closures = completed(program, &tabulation, ty);
        pending.extend(closures.map(|partial| (of_function(partial.function), (partial, ty))));
    }
    let mut reached_by: IdVec<RunId, _> = graph.ids().map(|_| None).collect();
    while let Some((run, closure)) = pending.pop_front() {
        if reached_by[run].is_none() {
            reached_by[run] = Some(closure);
            pending.extend(graph[run].iter().map(|&next| (next, closure)));
        }
    }
    for &(function, span) in &lowered.effects {
        let Some((partial, ty)) = reached_by[of_function(function)] else { continue };
        let closure = lowered.closure(partial);
        let (word, line) =
            (&sources[span.first].text, sources.line(lowered.places[partial.function]));
        let headline = say::table_reaches_effect(word);
        let error = Error::new(Kind::Restriction, span, headline)
            .note(say::closure_has_type(line, closure, typing.show(ty)))
            .note(say::tables_keep_results())
            .help(say::pay_outside_closure());
        errors.push(error);
    }
}

ids! {
    /// A function that runs, or after all of those a type whose closures are applied.
    struct RunId;
}

fn of_function(function: FunctionId) -> RunId {
    RunId::new(function.index())
}

/// The closures of the type `ty` that run when they get one more argument.
fn completed(
    program: &Program,
    tabulation: &Tabulation,
    ty: TypeId,
) -> impl Iterator<Item = Partial> {
    let partials = tabulation.partials[ty].iter().copied();
    partials.filter(|partial| partial.held + 1 == program.functions[partial.function].arity)
}

/// What each function and each application can run directly, outside any test.
fn runs(program: &Program, tabulation: &Tabulation) -> Graph<RunId> {
    let functions = program.functions.iter().map(|function| {
        let mut pending = Vec::from_iter(function.clauses.iter().map(|clause| &clause.body));
        let mut next = Vec::new();
        while let Some(expr) = pending.pop() {
            if !matches!(expr.kind, ExprKind::Test(..)) {
                next.extend(run_by(program, expr));
                pending.extend(expr.children());
            }
        }
        next
    });
    let types = program.types.ids().map(|ty| {
        completed(program, tabulation, ty).map(|partial| of_function(partial.function)).collect()
    });
    functions.chain(types).collect()
}

fn run_by(program: &Program, expr: &Expr) -> Vec<RunId> {
    let (mut runs, mut ty, applied) = if let ExprKind::Apply(head, arguments) = &expr.kind {
        (Vec::new(), head.ty, arguments.len())
    } else if let &ExprKind::Call(id, ref arguments) = &expr.kind
        && let function = &program.functions[id]
        && let Some(extra) = arguments.len().checked_sub(function.arity)
    {
        (vec![of_function(id)], program.types.split(function.ty, function.arity).1, extra)
    } else {
        return Vec::new();
    };
    for _ in 0..applied {
        runs.push(RunId::new(program.functions.len() + ty.index()));
        if let Type::Arrow(_, result) = program.types[ty] {
            ty = result;
        }
    }
    runs
}
