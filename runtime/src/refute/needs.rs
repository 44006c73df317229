//! Which way each condition of a clause should come out, for the clause to give a wanted result.

use consfree_ir::{Clause, Expr, ExprKind, Scalar};
use rustc_hash::FxHashMap;

/// The needs of the clauses that have been asked about.
#[derive(Default)]
pub(super) struct Needs(FxHashMap<(usize, Option<Scalar>), FxHashMap<usize, bool>>);

impl Needs {
    /// The value that the `bool` at `site` should have for `clause` to give `wanted`, or any result
    /// if that is `None`. There is none if either value may do.
    pub fn at(&mut self, clause: &Clause, site: &Expr, wanted: Option<Scalar>) -> Option<bool> {
        let needs = self.0.entry((address(&clause.body), wanted));
        needs.or_insert_with(|| needs_of(&clause.body, wanted)).get(&address(site)).copied()
    }
}

fn address(expr: &Expr) -> usize {
    std::ptr::from_ref(expr).addr()
}

fn needs_of(body: &Expr, wanted: Option<Scalar>) -> FxHashMap<usize, bool> {
    let (mut needs, mut pending) = (FxHashMap::default(), vec![(body, wanted)]);
    while let Some((expr, wanted)) = pending.pop() {
        if let Some(wanted) = wanted.filter(|_| expr.ty == consfree_ir::Types::BOOL) {
            needs.insert(address(expr), wanted.0 != 0);
        }
        let children = expr.children();
        // These operands come first. The others give the expression's own result.
        let operands = match &expr.kind {
            ExprKind::If(parts) => {
                let [yes, no] = [&parts[1], &parts[2]].map(|branch| prospect(branch, wanted));
                let condition = (yes != no).then_some(Scalar((yes > no).into()));
                pending.extend([(&parts[0], condition), (&parts[1], wanted), (&parts[2], wanted)]);
                continue;
            }
            ExprKind::Choose(_) => 0,
            ExprKind::Match(..) | ExprKind::Draw(..) | ExprKind::Cost(_) | ExprKind::Emit(_) => 1,
            _ => children.len(),
        };
        let numbered = children.into_iter().enumerate();
        pending.extend(numbered.map(|(at, child)| (child, wanted.filter(|_| at >= operands))));
    }
    needs
}

/// Whether a branch gives the wanted result.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Prospect {
    Never,
    Perhaps,
    Surely,
}

fn prospect(branch: &Expr, wanted: Option<Scalar>) -> Prospect {
    match branch.kind {
        ExprKind::Fail => Prospect::Never,
        ExprKind::Scalar(value) if wanted.is_some_and(|wanted| wanted != value) => Prospect::Never,
        ExprKind::Scalar(_) if wanted.is_some() => Prospect::Surely,
        _ => Prospect::Perhaps,
    }
}
