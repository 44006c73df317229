//! The strict aggregates: `count!`, `sum!`, and the `min!` or `max!` of what holds an `int`.
//!
//! The procedure of such an aggregate has the code of its operand, but each path ends by folding its
//! value into one running total, and not by giving a result. The goal gives the total once it waits
//! for nothing more. `sum!((^v, w) <- edges, f w)` becomes:
//!
//! ```text
//!     row = Each (Rows of edges with the key v)
//!     n = Call f(row's w)
//!     Fold Sum n
//! ```
//!
//! A sum must meet each way through its binders exactly once. Where the engine could reach a way
//! twice, the path is first checked against the *identities* of the earlier ways: the row of each
//! draw, and the value of each `p = e`.

use super::body::{Body, Value};
use super::expr::Destination;
use super::numbers::nat;
use super::{Job, signature};
use crate::{Op, Operand, Role};
use consfree_ir::{Aggregate, Comparison, Expr, ExprKind, FunctionId, Primitive, TypeId};

/// What is known of the way that a path has taken through the binders of a sum.
#[derive(Clone, Default)]
pub(super) struct Way {
    identity: Vec<Operand>,
    may_repeat: bool,
}

impl Body<'_, '_> {
    /// Emits the procedure of the `aggregate` of `operand`, and gives the type of its result.
    pub fn fold(&mut self, aggregate: Aggregate, operand: FunctionId) -> TypeId {
        let program = self.lowering.program;
        let ((types, result), clause) =
            (signature(program, operand), &program.functions[operand].clauses[0]);
        self.role = Some(Role::Fold);
        let (arguments, otherwise) = (self.declare(&types, None), self.label());
        // A table may be handed over again as it grows, and a `min!` may give two copies of one value.
        self.way.may_repeat =
            self.lowering.plan.mode.tables || self.lowering.effects.has_extremes();
        self.match_clause(clause, &types, &arguments, otherwise);
        self.deliver(&clause.body, Destination::Fold(aggregate));
        self.emit(Op::Label(otherwise));
        self.emit(Op::Fail);
        result
    }

    /// Ends a path of the `aggregate` with `value`, of type `ty`.
    pub fn fold_in(&mut self, aggregate: Aggregate, ty: TypeId, value: Value) {
        let is_boxed = aggregate != Aggregate::Sum && !self.lowering.program.types.is_int(ty);
        let term = if is_boxed {
            nat(self.pack(ty, value))
        } else {
            let words = self.spread(ty, value);
            self.as_integer(ty, words)
        };
        if aggregate == Aggregate::Sum && self.way.may_repeat {
            let register =
                |word: &Operand| if let Operand::Reg(reg) = *word { Some(reg) } else { None };
            let (key, memo) = (
                self.way.identity.iter().filter_map(register).collect(),
                self.lowering.plan.add_memo(0),
            );
            self.emit(Op::Once { memo, key });
        }
        self.emit(Op::Fold { aggregate, term, is_boxed });
        self.emit(Op::Fail);
    }

    /// Delivers `body` on a way that the `words` tell from the others.
    pub fn on_way(&mut self, words: &[Operand], body: impl FnOnce(&mut Self)) {
        let outer = self.way.clone();
        self.way.identity.extend(words);
        body(self);
        self.way = outer;
    }

    /// The words that tell the results of `value` apart, if it is the right side of a binder `p = e`
    /// that can have several. `words` are those of one result.
    pub fn identity_of(&mut self, value: &Expr, words: &[Operand]) -> Vec<Operand> {
        let program = self.lowering.program;
        if !matches!(value.kind, ExprKind::Primitive(Primitive::Distinct, _))
            || !self.lowering.effects.can_choose(program, value)
        {
            return Vec::new();
        }
        self.way.may_repeat = true;
        self.canonical(value.ty, words.to_vec())
    }

    /// Fails unless `condition` holds, if it is an `any!` whose operand has at most one result. That
    /// is the same as to ask the test, and needs no goal.
    pub fn require_plainly(&mut self, condition: &Expr) -> Option<()> {
        let ExprKind::Test(Aggregate::Any, operand) = &condition.kind else { return None };
        let ExprKind::Call(operand, outer) = &operand.kind else { return None };
        if self.lowering.effects.chooses(*operand) {
            return None;
        }
        let (outer, holds) = (self.each(outer).concat(), self.label());
        let truth = self.consult(Job::Condition(*operand), outer);
        self.branch(&[truth], Comparison::NotEqual, vec![Operand::Word(0)], holds);
        self.emit(Op::Fail);
        self.emit(Op::Label(holds));
        Some(())
    }
}
