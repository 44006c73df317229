//! Removes each [`Op::Once`] that no two paths can reach in one state.
//!
//! After `let (a, b) <- edges in let (^b, c) <- edges`, the paths differ in `a`, `b` or `c`, unless the
//! list repeats an item. So while all three are live, to store the states would only cost. A draw that
//! pins a whole item multiplies nothing, so nothing need be stored before it either.

use crate::{Condition, Layout, Op, Operand, Over, Proc, Reg, Source};
use consfree_ir::{Comparison, TypeId};

/// The key of each [`Op::Once`] must be filled in.
pub(crate) fn drop_needless_checks(proc: &mut Proc, layout: &Layout) {
    let is_needless = |at: usize| {
        let Op::Once { key, .. } = &proc.ops[at] else { return false };
        // One that stands before no choice keeps a sum from counting twice, or a goal to one result.
        if !matches!(proc.ops.get(at + 1), Some(Op::Each { .. } | Op::Fork { .. })) {
            return false;
        }
        let is_lookup = matches!(proc.ops.get(at + 1), Some(Op::Each { over: Over::Rows { ty, key: Some((_, words)), .. }, .. })
            if words.len() >= item_columns(layout, *ty).len());
        is_lookup || tells_paths_apart(&proc.ops[..at], key, layout)
    };
    let mut needless = Vec::from_iter((0..proc.ops.len()).map(is_needless)).into_iter();
    proc.ops.retain(|_| needless.next() == Some(false));
}

/// Whether every choice among `ops` can be told from the `live` registers after them.
fn tells_paths_apart(ops: &[Op], live: &[Reg], layout: &Layout) -> bool {
    let is_pinned = |reg: Reg| {
        ops.iter().any(|op| {
            matches!(op, Op::Branch(Condition { comparison: Comparison::NotEqual, left, .. }, _)
            if left.contains(&Operand::Reg(reg)))
        })
    };
    let has_column = |whole: Reg, column: usize| {
        ops.iter().any(|op| {
            matches!(*op, Op::Set(to, Source::Load(_, from, at))
            if (from, at) == (Operand::Reg(whole), column) && (live.contains(&to) || is_pinned(to)))
        })
    };
    ops.iter().all(|op| match *op {
        Op::Each { to, .. } if live.contains(&to) => true,
        Op::Each { to, over: Over::Rows { ty, .. }, .. } => {
            item_columns(layout, ty).all(|it| has_column(to, it))
        }
        // Registers are used again by later clauses and branches, so only straight code is judged.
        Op::Each { .. } | Op::Fork { .. } | Op::Label(_) => false,
        _ => true,
    })
}

fn item_columns(layout: &Layout, list: TypeId) -> std::ops::Range<usize> {
    let item = layout.parts(list)[0];
    item.offset..item.offset + layout.width(item.ty)
}
