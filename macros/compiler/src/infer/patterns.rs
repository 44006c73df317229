//! The types of patterns, and the steps that they share with expressions.

use super::Inference;
use super::terms::{Origin, Shape, Term, TermId, Terms};
use crate::resolved::{Constant, NodeId, Pattern, PatternKind, ScalarType};
use consfree_ir::{ConstructorId, Type};

impl Inference<'_> {
    pub(super) fn check_pattern(&mut self, pattern: &Pattern, expected: TermId) {
        let id = pattern.id;
        self.nodes[id] = self.terms.settle(expected);
        let origin = self.origin("the pattern", id);
        match &pattern.kind {
            PatternKind::Wildcard | PatternKind::Variable => {}
            PatternKind::Pin(binder) => self.pin(id, expected, self.nodes[*binder]),
            PatternKind::Constant(constant) => {
                let found = self.constant(constant, origin);
                self.fit(id, expected, found);
            }
            PatternKind::Range(ends) => {
                let [low, high] = ends.map(|(ty, _)| self.scalar(ty, origin));
                _ = self.fit(id, low, high) && self.fit(id, expected, low);
            }
            PatternKind::Constructor(constructor, fields) => {
                let types = self.fields_of(id, *constructor, expected, origin);
                fields.iter().zip(types).for_each(|(field, ty)| self.check_pattern(field, ty));
            }
            PatternKind::List(items, rest) => {
                let (whole, item) = self.item_of(id, expected, origin);
                self.check_alike(items, item, Self::check_pattern);
                rest.iter().for_each(|rest| self.check_pattern(rest, whole));
            }
            PatternKind::Tuple(parts) => {
                let types = self.parts_of(id, parts.len(), expected, origin);
                parts.iter().zip(types).for_each(|(part, ty)| self.check_pattern(part, ty));
            }
            PatternKind::Either(alternatives) => {
                self.check_alike(alternatives, expected, Self::check_pattern)
            }
            PatternKind::Error => _ = self.fit(id, expected, Terms::ERROR),
        }
    }

    /// Checks things of one type. After the first that does not fit, the others need not.
    pub(super) fn check_alike<T>(
        &mut self,
        all: &[T],
        expected: TermId,
        check: fn(&mut Self, &T, TermId),
    ) {
        let mistakes = self.mistyped.len();
        for each in all {
            check(
                self,
                each,
                if self.mistyped.len() == mistakes { expected } else { Terms::ERROR },
            );
        }
    }

    pub(super) fn origin(&self, role: &'static str, node: NodeId) -> Origin {
        Origin { role, span: self.program.spans[node] }
    }

    pub(super) fn constant(&mut self, constant: &Constant, origin: Origin) -> TermId {
        match *constant {
            Constant::Scalar(ty, _) => self.scalar(ty, origin),
            Constant::String(ty, _) => {
                let item = self.scalar(ty, origin);
                self.terms.known(Shape::List(item), origin)
            }
        }
    }

    pub(super) fn scalar(&mut self, ty: ScalarType, origin: Origin) -> TermId {
        let leaf = match ty {
            ScalarType::Bool => Type::Bool,
            ScalarType::Char => Type::Char,
            ScalarType::Int(Some(int)) => Type::Int(int),
            ScalarType::Int(None) => return self.terms.add(Term::Integer(origin)),
        };
        self.terms.known(Shape::Leaf(leaf), origin)
    }

    /// Fits a constructor's sort to `expected`, and gives the types of its fields.
    pub(super) fn fields_of(
        &mut self,
        node: NodeId,
        constructor: ConstructorId,
        expected: TermId,
        origin: Origin,
    ) -> Vec<TermId> {
        let sort = Type::Sort(self.program.constructors[constructor].sort);
        let found = self.terms.known(Shape::Leaf(sort), origin);
        self.fit(node, expected, found);
        self.fields[constructor].clone()
    }

    /// Fits a list to `expected`, and gives its type and that of its items.
    pub(super) fn item_of(
        &mut self,
        node: NodeId,
        expected: TermId,
        origin: Origin,
    ) -> (TermId, TermId) {
        let item = self.terms.unknown();
        let found = self.terms.known(Shape::List(item), origin);
        if self.fit_layer(node, expected, found) {
            (expected, item)
        } else {
            (Terms::ERROR, Terms::ERROR)
        }
    }

    /// Fits a tuple to `expected`, and gives the types of its parts.
    pub(super) fn parts_of(
        &mut self,
        node: NodeId,
        length: usize,
        expected: TermId,
        origin: Origin,
    ) -> Vec<TermId> {
        let parts: Vec<_> = (0..length).map(|_| self.terms.unknown()).collect();
        let found = self.terms.known(Shape::Tuple(parts[..].into()), origin);
        if self.fit_layer(node, expected, found) { parts } else { vec![Terms::ERROR; length] }
    }

    /// Fits a layer of unknowns to `expected`, and tells whether they now mean anything.
    pub(super) fn fit_layer(&mut self, node: NodeId, expected: TermId, layer: TermId) -> bool {
        !matches!(self.terms[expected], Term::Error) && self.fit(node, expected, layer)
    }
}
