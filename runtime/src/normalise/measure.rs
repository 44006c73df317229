//! The measures of a normal form, which has other variables and calls than its original.

use consfree_ir::graph::{Components, Graph};
use consfree_ir::{Expr, ExprKind, FunctionId, Pattern, Profile, Program, TypeId, Types};

/// The measures of `program`. The class stays, since the problem is the same.
pub(super) fn profile(program: &Program) -> Profile {
    let types = &program.types;
    let binders = binder_types(program);
    let mut profile = program.profile;
    profile.data_order = binders.iter().map(|&ty| types.order(ty)).max().unwrap_or(0);
    profile.arrow_depth = binders.iter().map(|&ty| types.arrow_depth(ty)).max().unwrap_or(0);
    profile.unitary = binders.iter().all(|&ty| types.is_unitary(ty));
    profile.deterministic =
        !program.expressions().any(|(_, expr)| matches!(expr.kind, ExprKind::Choose(_)));
    profile.tail_recursive = is_tail_recursive(program);
    profile
}

/// The type of every variable and every `_`, except inside data.
fn binder_types(program: &Program) -> Vec<TypeId> {
    let mut found = Vec::new();
    for function in program.functions.iter() {
        let (arguments, _) = program.types.split(function.ty, function.arity);
        let patterns = function.clauses.iter().flat_map(|it| it.patterns.iter().zip(&arguments));
        patterns.for_each(|(pattern, &ty)| add_binders(&program.types, pattern, ty, &mut found));
    }
    for (_, expr) in program.expressions() {
        if let ExprKind::Match(value, arms) = &expr.kind {
            arms.iter()
                .for_each(|arm| add_binders(&program.types, &arm.pattern, value.ty, &mut found));
        }
    }
    found
}

fn add_binders(types: &Types, pattern: &Pattern, ty: TypeId, found: &mut Vec<TypeId>) {
    match pattern {
        Pattern::Wildcard | Pattern::Variable(_) => found.push(ty),
        Pattern::Tuple(parts) => {
            let parts = parts.iter().zip(types.parts(ty));
            parts.for_each(|(part, ty)| add_binders(types, part, ty, found));
        }
        Pattern::Either(options) => options.iter().for_each(|it| add_binders(types, it, ty, found)),
        _ => {}
    }
}

fn is_tail_recursive(program: &Program) -> bool {
    let mut mentions: Graph<FunctionId> = program.functions.ids().map(|_| Vec::new()).collect();
    for (function, expr) in program.expressions() {
        if let ExprKind::Call(callee, _) = expr.kind {
            mentions[function].push(callee);
        }
    }
    let components = Components::of(&mentions);
    program.functions.enumerate().all(|(id, function)| {
        let recursive = mentions[id].iter().filter(|&&callee| components.together(id, callee));
        let is_full_recursion = |expr: &&Expr| {
            matches!(&expr.kind, ExprKind::Call(callee, arguments)
                if components.together(id, *callee)
                    && arguments.len() == program.functions[*callee].arity)
        };
        let tails = function.clauses.iter().flat_map(|clause| tail_positions(&clause.body));
        tails.filter(is_full_recursion).count() == recursive.count()
    })
}

fn tail_positions(body: &Expr) -> Vec<&Expr> {
    let (mut tails, mut pending) = (Vec::new(), vec![body]);
    while let Some(expr) = pending.pop() {
        match &expr.kind {
            ExprKind::If(parts) => pending.extend(&parts[1..]),
            ExprKind::Match(_, arms) => pending.extend(arms.iter().map(|arm| &arm.body)),
            ExprKind::Choose(options) => pending.extend(options),
            _ => tails.push(expr),
        }
    }
    tails
}
