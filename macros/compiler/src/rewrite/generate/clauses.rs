//! From the lines of some rules to one clause.

use super::{Line, Lines};
use crate::rewrite::rules::Terms;
use crate::rewrite::terms::{
    Occurrence, binding, erase_unused, free_variables, subexpressions, truth, truth_pattern, visit,
    visit_pattern,
};
use consfree_ir::{
    Arm, Clause, Expr, ExprKind, IdVec, Pattern, Primitive, TypeId, Types, Variable, VariableId,
};
use rustc_hash::{FxHashMap, FxHashSet};

/// The rules as one expression, in which those that start alike share their start.
pub(super) fn tree(mut rules: Vec<Lines>, ty: TypeId) -> Expr {
    let mut options = Vec::new();
    while let Some((lines, _)) = rules.first() {
        let Some(line) = lines.first().cloned() else {
            options.push(rules.remove(0).1);
            continue;
        };
        let mut after = |line: &Line| {
            let own = rules.extract_if(.., |it| it.0.first() == Some(line));
            tree(own.map(|(mut lines, result)| (lines.split_off(1), result)).collect(), ty)
        };
        let kind = match &line {
            Line::Let(condition, Pattern::Scalar(_))
                if condition.ty == Types::BOOL && !is_a_binder(condition) =>
            {
                let [yes, no] =
                    [true, false].map(|it| after(&Line::Let(condition.clone(), truth_pattern(it))));
                ExprKind::If([condition.clone(), yes, no].into())
            }
            Line::Let(Expr { kind: ExprKind::Cost(parts), .. }, Pattern::Wildcard)
                if parts[1] == truth(true) =>
            {
                ExprKind::Cost([parts[0].clone(), after(&line)].into())
            }
            Line::Let(Expr { kind: ExprKind::Emit(parts), .. }, Pattern::Wildcard)
                if parts[1] == truth(true) =>
            {
                ExprKind::Emit([parts[0].clone(), after(&line)].into())
            }
            Line::Let(value, pattern) => binding(pattern.clone(), value.clone(), after(&line)).kind,
            Line::Draw(list, pattern) => ExprKind::Draw(
                list.clone().into(),
                Arm { pattern: pattern.clone(), body: after(&line) }.into(),
            ),
        };
        options.push(Expr::new(ty, kind));
    }
    match options.len() {
        0 => Expr::new(ty, ExprKind::Fail),
        1 => options.remove(0),
        _ => Expr::new(ty, ExprKind::Choose(options)),
    }
}

/// Whether `value` is the right side of a binder of a sum, which must stay that of a `let`.
pub(super) fn is_a_binder(value: &Expr) -> bool {
    matches!(value.kind, ExprKind::Primitive(Primitive::Distinct, _))
}

/// The clause for `patterns` and `body`, which are over terms.
pub(super) fn clause(terms: &mut Terms, mut patterns: Vec<Pattern>, mut body: Expr) -> Clause {
    spell_constants(terms, &mut body);
    // Only an input that is pinned is still named by its term.
    for pinned in free_variables(&mut body) {
        if let Some(input) = terms.value(pinned) {
            body = binding(Pattern::Variable(pinned), input.clone(), body);
        }
    }
    let name = |name: &Option<String>| name.clone().unwrap_or_else(|| "x".into());
    let mut variables =
        terms.0.iter().map(|it| Variable { name: name(&it.name), ty: it.ty }).collect();
    let used = renumber(&mut variables, &mut patterns, &mut body);
    let mut pending = vec![&mut body];
    while let Some(expr) = pending.pop() {
        for (pattern, inner) in subexpressions(expr) {
            pattern
                .into_iter()
                .for_each(|it| erase_unused(it, &|variable| used.contains(&variable)));
            pending.push(inner);
        }
    }
    renumber(&mut variables, &mut patterns, &mut body);
    Clause { variables, patterns, body, line: Default::default() }
}

/// Puts each constant in the place of its term, and has each test take only variables.
fn spell_constants(terms: &mut Terms, expr: &mut Expr) {
    if let ExprKind::Variable(term) = expr.kind
        && let Some(value) = terms.value(term)
    {
        *expr = value.clone();
        return;
    }
    subexpressions(expr).into_iter().for_each(|(_, inner)| spell_constants(terms, inner));
    let ExprKind::Test(_, operand) = &mut expr.kind else { return };
    let mut named = Vec::new();
    for (_, argument) in subexpressions(operand) {
        if !matches!(argument.kind, ExprKind::Variable(_)) {
            let name = terms.fresh(argument.ty);
            named.push((name, std::mem::replace(argument, terms.expr(name))));
        }
    }
    for (name, value) in named {
        *expr = binding(Pattern::Variable(name), value, std::mem::replace(expr, truth(true)));
    }
}

/// Gives each binder a variable of its own, and keeps no others. Gives those that are used.
fn renumber(
    variables: &mut IdVec<VariableId, Variable>,
    patterns: &mut [Pattern],
    body: &mut Expr,
) -> FxHashSet<VariableId> {
    let (old, mut latest, mut used) =
        (std::mem::take(variables), FxHashMap::default(), FxHashSet::default());
    let mut rename = |variable: &mut VariableId, occurrence| {
        match occurrence {
            Occurrence::Binds => {
                _ = latest.insert(*variable, variables.push(old[*variable].clone()))
            }
            Occurrence::Uses => _ = used.insert(latest[variable]),
        }
        *variable = latest[variable];
    };
    patterns.iter_mut().for_each(|pattern| visit_pattern(pattern, &mut rename));
    visit(body, &mut rename);
    used
}
