//! The constant data in a program's clauses, each built once in a run however often it is met.

use super::{Head, Map, Term, TermBuilder};
use crate::Error;
use crate::budget::{Budget, Counted};
use consfree_ir::{Expr, ExprKind};
use std::marker::PhantomData;

pub(crate) struct Constants<'p, 'b> {
    /// By the address of an expression, its value, or `None` if it is not constant.
    known: Map<'b, usize, Option<Term>>,
    program: PhantomData<&'p Expr>,
}

/// A constructor, tuple or list in a clause.
pub(crate) struct Compound<'p> {
    pub parts: &'p [Expr],
    /// The rest of a list, if it is written.
    pub rest: Option<&'p Expr>,
    /// It is `None` for a list.
    head: Option<Head>,
    expr: &'p Expr,
}

impl<'p, 'b> Constants<'p, 'b> {
    pub fn new(budget: &'b Budget) -> Self {
        Self { known: Map::new(budget), program: PhantomData }
    }

    /// The value of `expr`, if it has only literals, constructors, tuples and lists.
    pub fn value(
        &mut self,
        expr: &'p Expr,
        terms: &mut TermBuilder,
    ) -> Result<Option<Term>, Error> {
        if let Ok(value) = self.look_up(expr, terms) {
            return Ok(value);
        }
        let budget = terms.budget();
        let (mut pending, mut values) = (Counted::new(budget), Counted::new(budget));
        Compound::of(expr).into_iter().for_each(|compound| pending.push(compound));
        // Each is visited twice: to find its unknown operands, and once they are known.
        let mut value = None;
        while let Some(compound) = pending.pop() {
            let (waiting, mut is_constant) = (pending.len(), true);
            values.clear();
            for operand in compound.operands() {
                budget.work(1)?;
                match self.look_up(operand, terms) {
                    Ok(Some(term)) => values.push(term),
                    Ok(None) => is_constant = false,
                    Err(unknown) => pending.push(unknown),
                }
            }
            if pending.len() > waiting {
                let last = pending.len();
                pending.push(compound);
                pending.swap(waiting, last);
            } else {
                value = is_constant.then(|| compound.build(&values, terms)).transpose()?;
                self.known.insert(address(compound.expr), value);
            }
        }
        Ok(value)
    }

    /// What is known of `expr`, or else the compound that has yet to be worked out.
    fn look_up(
        &self,
        expr: &'p Expr,
        terms: &mut TermBuilder,
    ) -> Result<Option<Term>, Compound<'p>> {
        if let ExprKind::Scalar(scalar) = expr.kind {
            return Ok(Some(terms.scalar(expr.ty, scalar)));
        }
        Compound::of(expr).map_or(Ok(None), |it| self.known.get(address(expr)).ok_or(it))
    }
}

impl<'p> Compound<'p> {
    pub fn of(expr: &'p Expr) -> Option<Self> {
        use ExprKind::*;
        let (head, parts, rest) = match &expr.kind {
            Construct(id, fields) => (Some(Head::Constructor(*id)), fields, None),
            Tuple(parts) => (Some(Head::Tuple), parts, None),
            List(items, rest) => (None, items, rest.as_deref()),
            Variable(_) | Scalar(_) | Call(..) | Apply(..) | If(_) | Match(..) | Choose(_)
            | Compare(..) | Fail | Input(_) | Draw(..) | Test(..) | Cost(_) | Emit(_)
            | Primitive(..) => {
                return None;
            }
        };
        Some(Self { parts, rest, head, expr })
    }

    pub fn operands(&self) -> impl DoubleEndedIterator<Item = &'p Expr> + use<'p> {
        self.parts.iter().chain(self.rest)
    }

    /// Its value, given those of its operands.
    pub fn build(&self, operands: &[Term], terms: &mut TermBuilder) -> Result<Term, Error> {
        let (parts, rest) = operands.split_at(self.parts.len());
        match self.head {
            Some(head) => Ok(terms.make(self.expr.ty, head, parts)),
            None => terms.list(self.expr.ty, parts, rest.first().copied()),
        }
    }
}

fn address(expr: &Expr) -> usize {
    std::ptr::from_ref(expr).addr()
}
