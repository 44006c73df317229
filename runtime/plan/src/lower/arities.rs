//! Uncurries function tables: finds how many arguments a cell can take at once.
//!
//! If `Edge a b` is always given both arguments, it is one table with a cell for each pair, which
//! the graph can handle. Otherwise it would be a table of tables.

use crate::Layout;
use consfree_ir::{ExprKind, IdVec, Program, Type, TypeId};

/// For each function type, how many scalar arguments every application gives it, and at least 1.
pub(super) fn of(program: &Program, layout: &Layout) -> IdVec<TypeId, usize> {
    let types = &program.types;
    let mut arities: IdVec<TypeId, usize> = IdVec::default();
    for ty in types.ids() {
        // Any other domain grows by a few arguments a round, and pairs would need far more rounds.
        let is_plain = |from| {
            types.order(from) == 0
                && types.leaves(from).into_iter().all(|leaf| layout.is_plain(leaf))
        };
        arities.push(match types[ty] {
            Type::Arrow(from, to) if is_plain(from) => 1 + arities[to],
            _ => 0,
        });
    }
    for (_, expr) in program.expressions() {
        let (mut ty, given) = match &expr.kind {
            ExprKind::Apply(head, arguments) => (head.ty, arguments.len()),
            &ExprKind::Call(function, ref arguments) => {
                let further = arguments.len().saturating_sub(program.functions[function].arity);
                (super::signature(program, function).1, further)
            }
            _ => continue,
        };
        for left in (1..=given).rev() {
            arities[ty] = arities[ty].min(left);
            ty = types.split(ty, 1).1;
        }
    }
    arities.iter().map(|&arity| arity.max(1)).collect()
}
