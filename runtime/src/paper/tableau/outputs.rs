//! The table has statements only about data that exists, and an output may build more. But all that
//! matters of an output here is whether it has a value.

use consfree_ir::{Expr, ExprKind, Program, Scalar, Types};

/// Replaces each output that builds by a `true` that has a value just when it has.
pub(super) fn build_nothing(program: &mut Program) {
    let clauses = program.functions.iter_mut().flat_map(|function| &mut function.clauses);
    let mut pending = Vec::from_iter(clauses.map(|clause| &mut clause.body));
    while let Some(expr) = pending.pop() {
        if let ExprKind::Emit(parts) = &mut expr.kind
            && parts[0].builds()
        {
            only_evaluate(&mut parts[0]);
        }
        pending.extend(expr.children_mut());
    }
}

fn only_evaluate(expr: &mut Expr) {
    use ExprKind::*;
    let truth = || Expr::new(Types::BOOL, Scalar(self::Scalar(1)));
    let skipped = match expr.kind {
        Construct(..) | List(..) | Tuple(_) => {
            let take = |part: &mut Expr| std::mem::replace(part, truth());
            *expr =
                all_of(expr.children_mut().into_iter().map(take).collect()).unwrap_or_else(truth);
            return;
        }
        Choose(_) => 0,
        If(_) | Match(..) | Draw(..) | Cost(_) | Emit(_) => 1,
        _ => {
            let value = std::mem::replace(expr, truth());
            expr.kind = Emit(Box::new([value, truth()]));
            return;
        }
    };
    expr.ty = Types::BOOL;
    expr.children_mut().into_iter().skip(skipped).for_each(only_evaluate);
}

/// `parts` as a balanced tree, so that a long list does not nest deeply.
fn all_of(mut parts: Vec<Expr>) -> Option<Expr> {
    if parts.len() < 2 {
        parts.iter_mut().for_each(only_evaluate);
        return parts.pop();
    }
    let later = parts.split_off(parts.len() / 2);
    Some(Expr::new(Types::BOOL, ExprKind::Emit(Box::new([all_of(parts)?, all_of(later)?]))))
}
