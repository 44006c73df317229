//! From terms to finished types, with `bool` and `i32` for what nothing constrains.

use super::copies::{Copies, TypedCopy};
use super::terms::{Shape, Term, TermId};
use super::{Inference, Typing};
use crate::limits::MAX_TYPE_DEPTH;
use crate::tokens::Span;
use crate::type_table::TypeTable;
use consfree_ir::{IdVec, IntType, Type, TypeId, Types};

struct Solution {
    types: TypeTable,
    /// The outcome for each term that has been met.
    known: IdVec<TermId, Option<Option<TypeId>>>,
}

impl Inference<'_> {
    pub(super) fn solve(mut self) -> (Typing, Copies) {
        let program = self.program;
        let known = vec![None; self.terms.len()].into();
        let mut solution = Solution { types: program.types.clone(), known };
        let mut finish = |this: &mut Self, term, span| this.finish(&mut solution, term, span, 0);
        let functions = program.functions.enumerate().map(|(id, function)| {
            let term = self.functions[id];
            finish(&mut self, term, function.name.span)
        });
        let functions = functions.collect();
        let nodes = program.spans.enumerate().map(|(id, &span)| {
            let term = self.nodes[id];
            finish(&mut self, term, span)
        });
        let nodes = nodes.collect();
        let copies = std::mem::take(&mut self.copying.copies.all).into_iter().map(|copy| {
            let TypedCopy { function, used_at, .. } = copy;
            let mut finish = |term| finish(&mut self, term, used_at);
            let arguments = copy.arguments.into_iter().map(&mut finish).collect();
            let nodes = copy.nodes.into_iter().map(|(node, term)| (node, finish(term))).collect();
            TypedCopy { function, used_at, arguments, ty: finish(copy.ty), nodes }
        });
        let copies = Copies { all: copies.collect(), uses: self.copying.copies.uses };
        let (mistyped, sort_names) = (self.mistyped, program.sort_names());
        (Typing { types: solution.types, functions, nodes, mistyped, sort_names }, copies)
    }

    /// The type for `term`, which stands `depth` deep in the type of the thing at `span`.
    fn finish(
        &mut self,
        solution: &mut Solution,
        term: TermId,
        span: Span,
        depth: usize,
    ) -> Option<TypeId> {
        let term = self.terms.settle(term);
        if let Some(outcome) = solution.known[term] {
            return outcome;
        }
        let outcome = match self.terms[term].clone() {
            Term::Unknown => Some(Types::BOOL),
            Term::Integer(_) => Some(solution.types.leaf(Type::Int(IntType::I32))),
            Term::Error | Term::Link(_) => None,
            Term::Known(shape, _) => self.finish_shape(solution, shape, span, depth),
        };
        solution.known[term] = Some(outcome);
        outcome
    }

    fn finish_shape(
        &mut self,
        solution: &mut Solution,
        shape: Shape,
        span: Span,
        depth: usize,
    ) -> Option<TypeId> {
        if depth > MAX_TYPE_DEPTH {
            self.overflow(span);
            return None;
        }
        let mut part = |part| self.finish(solution, part, span, depth + 1);
        let ty = match shape {
            Shape::Leaf(leaf) => leaf,
            Shape::List(item) => Type::List(part(item)?),
            Shape::Tuple(parts) => {
                Type::Tuple(parts.iter().copied().map(part).collect::<Option<_>>()?)
            }
            Shape::Arrow(from, to) => Type::Arrow(part(from)?, part(to)?),
        };
        let interned = solution.types.intern(ty);
        if interned.is_none() {
            self.overflow(span);
        }
        interned
    }
}
