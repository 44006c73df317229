//! Makes, inspects and renames expressions and patterns.

use consfree_ir::{Arm, Expr, ExprKind, Pattern, Scalar, Type, TypeId, Types, VariableId};

/// What an expression or a pattern does with a variable.
#[derive(Clone, Copy, PartialEq)]
pub enum Occurrence {
    Binds,
    Uses,
}

type Visitor<'v> = dyn FnMut(&mut VariableId, Occurrence) + 'v;

pub fn truth(value: bool) -> Expr {
    Expr::new(Types::BOOL, ExprKind::Scalar(Scalar(value.into())))
}

pub fn truth_pattern(value: bool) -> Pattern {
    Pattern::Scalar(Scalar(value.into()))
}

/// The value of `expr`, if it is `true` or `false`.
pub fn as_truth(expr: &Expr) -> Option<bool> {
    let ExprKind::Scalar(Scalar(value)) = expr.kind else { return None };
    (expr.ty == Types::BOOL).then_some(value != 0)
}

/// `let pattern = value in body`.
pub fn binding(pattern: Pattern, value: Expr, body: Expr) -> Expr {
    Expr::new(body.ty, ExprKind::Match(value.into(), vec![Arm { pattern, body }]))
}

/// The value of type `ty` whose leaves come from `leaf`, from left to right.
pub fn assemble(types: &Types, ty: TypeId, leaf: &mut dyn FnMut(TypeId) -> Expr) -> Expr {
    let Type::Tuple(parts) = &types[ty] else { return leaf(ty) };
    Expr::new(ty, ExprKind::Tuple(parts.iter().map(|&it| assemble(types, it, leaf)).collect()))
}

/// The pattern for type `ty` whose leaves come from `leaf`, from left to right.
pub fn assemble_pattern(
    types: &Types,
    ty: TypeId,
    leaf: &mut dyn FnMut(TypeId) -> Pattern,
) -> Pattern {
    let Type::Tuple(parts) = &types[ty] else { return leaf(ty) };
    Pattern::Tuple(parts.iter().map(|&part| assemble_pattern(types, part, leaf)).collect())
}

/// The pattern for type `ty` that has `variables` as its leaves.
pub fn pattern_of(types: &Types, ty: TypeId, variables: &[VariableId]) -> Pattern {
    let mut leaves = variables.iter().copied().map(Pattern::Variable);
    assemble_pattern(types, ty, &mut |_| leaves.next().expect("a variable for each leaf"))
}

/// The pattern that matches just `expr`, if that is constant data.
pub fn as_pattern(expr: &Expr) -> Option<Pattern> {
    let all = |parts: &[Expr]| parts.iter().map(as_pattern).collect::<Option<_>>();
    match &expr.kind {
        &ExprKind::Scalar(value) => Some(Pattern::Scalar(value)),
        ExprKind::Construct(id, fields) => Some(Pattern::Constructor(*id, all(fields)?)),
        ExprKind::List(items, None) => Some(Pattern::List(all(items)?, None)),
        ExprKind::Tuple(parts) => Some(Pattern::Tuple(all(parts)?)),
        _ => None,
    }
}

/// The one value of type `ty` that `pattern` matches, if it is a scalar, a text or a constructor
/// without fields.
pub fn as_literal(types: &Types, pattern: &Pattern, ty: TypeId) -> Option<Expr> {
    let kind = match pattern {
        &Pattern::Scalar(value) => ExprKind::Scalar(value),
        Pattern::Constructor(id, fields) if fields.is_empty() => ExprKind::Construct(*id, vec![]),
        Pattern::List(items, None) if !items.is_empty() => {
            let item = |pattern| as_literal(types, pattern, types.parts(ty)[0]);
            ExprKind::List(items.iter().map(item).collect::<Option<_>>()?, None)
        }
        _ => return None,
    };
    Some(Expr::new(ty, kind))
}

/// Whether `pattern` matches every value, where each of its variables is new.
pub fn is_irrefutable(pattern: &Pattern) -> bool {
    match pattern {
        Pattern::Wildcard | Pattern::Variable(_) => true,
        Pattern::Alias(_, inner) => is_irrefutable(inner),
        Pattern::Tuple(parts) => parts.iter().all(is_irrefutable),
        Pattern::Pin(_)
        | Pattern::Scalar(_)
        | Pattern::Range(..)
        | Pattern::Constructor(..)
        | Pattern::List(..)
        | Pattern::Either(_) => false,
    }
}

/// Whether it is plain that no value matches both patterns.
pub fn are_disjoint(left: &Pattern, right: &Pattern) -> bool {
    use Pattern::{Alias, Constructor, List, Scalar, Tuple};
    let any = |a: &[Pattern], b: &[Pattern]| a.iter().zip(b).any(|(a, b)| are_disjoint(a, b));
    match (left, right) {
        (Alias(_, inner), other) | (other, Alias(_, inner)) => are_disjoint(inner, other),
        (Scalar(a), Scalar(b)) => a != b,
        (Constructor(a, fields), Constructor(b, others)) => a != b || any(fields, others),
        (Tuple(a), Tuple(b)) => any(a, b),
        (List(a, rest_of_a), List(b, rest_of_b)) => {
            rest_of_a.is_none() && a.len() < b.len()
                || rest_of_b.is_none() && b.len() < a.len()
                || any(a, b)
        }
        _ => false,
    }
}

/// The expressions directly inside `expr`, each after the pattern in whose scope it stands.
pub fn subexpressions(expr: &mut Expr) -> Vec<(Option<&mut Pattern>, &mut Expr)> {
    use ExprKind::*;
    let (plain, arms): (Vec<&mut Expr>, &mut [Arm]) = match &mut expr.kind {
        Variable(_) | Scalar(_) | Fail | Input(_) => (Vec::new(), &mut []),
        Construct(_, parts)
        | Tuple(parts)
        | Call(_, parts)
        | Choose(parts)
        | Primitive(_, parts) => (parts.iter_mut().collect(), &mut []),
        List(items, rest) => (items.iter_mut().chain(rest.as_deref_mut()).collect(), &mut []),
        Apply(head, arguments) => ([&mut **head].into_iter().chain(arguments).collect(), &mut []),
        If(parts) => (parts.iter_mut().collect(), &mut []),
        Compare(_, parts) | Cost(parts) | Emit(parts) => (parts.iter_mut().collect(), &mut []),
        Test(_, operand) => (vec![operand], &mut []),
        Match(value, arms) => (vec![value], arms),
        Draw(list, arm) => (vec![list], std::slice::from_mut(arm)),
    };
    let arms = arms.iter_mut().map(|arm| (Some(&mut arm.pattern), &mut arm.body));
    plain.into_iter().map(|it| (None, it)).chain(arms).collect()
}

/// Visits each variable of `expr`. A binder comes before all its uses.
pub fn visit(expr: &mut Expr, visitor: &mut Visitor<'_>) {
    if let ExprKind::Variable(variable) = &mut expr.kind {
        visitor(variable, Occurrence::Uses);
    }
    for (pattern, inner) in subexpressions(expr) {
        pattern.into_iter().for_each(|pattern| visit_pattern(pattern, visitor));
        visit(inner, visitor);
    }
}

/// Visits each variable of `pattern`, from left to right.
pub fn visit_pattern(pattern: &mut Pattern, visitor: &mut Visitor<'_>) {
    if let Pattern::Variable(variable) | Pattern::Alias(variable, _) = pattern {
        visitor(variable, Occurrence::Binds);
    } else if let Pattern::Pin(variable) = pattern {
        visitor(variable, Occurrence::Uses);
    }
    pattern.children_mut().into_iter().for_each(|inner| visit_pattern(inner, visitor));
}

/// The variables that `expr` uses and does not bind, each once.
pub fn free_variables(expr: &mut Expr) -> Vec<VariableId> {
    let (mut bound, mut free) = (Vec::new(), Vec::new());
    visit(expr, &mut |&mut variable, occurrence| {
        if occurrence == Occurrence::Binds {
            bound.push(variable);
        } else if !bound.contains(&variable) && !free.contains(&variable) {
            free.push(variable);
        }
    });
    free
}

/// Replaces each variable that `pattern` binds by `_`, unless `is_used`.
pub fn erase_unused(pattern: &mut Pattern, is_used: &dyn Fn(VariableId) -> bool) {
    // An alias is printed as its pattern, so that keeps its names.
    if matches!(*pattern, Pattern::Alias(it, _) if is_used(it)) {
        return;
    }
    pattern.children_mut().into_iter().for_each(|inner| erase_unused(inner, is_used));
    if matches!(*pattern, Pattern::Variable(it) | Pattern::Alias(it, _) if !is_used(it))
        && let Pattern::Alias(_, inner) = std::mem::replace(pattern, Pattern::Wildcard)
    {
        *pattern = *inner;
    }
}
