//! Patterns, and what they bring into scope.

use super::{Generator, Known, Scope};
use crate::ast::{Expr, Name, Pattern, Tag, Type};

impl Generator {
    /// A pattern that matches every value.
    pub(super) fn irrefutable(&mut self, ty: &Type, scope: &mut Scope) -> Pattern {
        match ty {
            Type::Tuple(parts) if self.rng.chance(if ty.is_data() { 65 } else { 85 }) => {
                let parts = parts.iter().map(|part| self.irrefutable(part, scope));
                Pattern::Node(Tag::Tuple, parts.collect())
            }
            _ if self.rng.chance(6) => Pattern::Wildcard,
            _ => scope.bind(self.fresh_name(), ty),
        }
    }

    /// A pattern that may fail, if the type has one.
    pub(super) fn refutable(&mut self, ty: &Type, depth: usize, scope: &mut Scope) -> Pattern {
        if depth == 0 || matches!(ty, Type::Arrow(..)) {
            return self.irrefutable(ty, scope);
        }
        if ty.is_data() && self.rng.chance(15) {
            return Pattern::Either(vec![self.closed(ty, depth), self.closed(ty, depth)]);
        }
        if ty.is_scalar() {
            return self.closed(ty, depth);
        }
        let (tag, fields) = self.rng.pick(&self.palette.constructors(ty));
        self.node_pattern(tag, &fields, ty, depth - 1, scope)
    }

    pub(super) fn node_pattern(
        &mut self,
        tag: Tag,
        fields: &[Type],
        ty: &Type,
        depth: usize,
        scope: &mut Scope,
    ) -> Pattern {
        let outer = scope.known.len();
        let parts = fields.iter().map(|field| match self.rng.chance(60) {
            true => self.refutable(field, depth, scope),
            false => self.irrefutable(field, scope),
        });
        let pattern = Pattern::Node(tag, parts.collect());
        if tag != Tag::Tuple && !fields.is_empty() {
            scope.known[outer..].iter_mut().for_each(|known| known.is_smaller = true);
            let repeated = pattern.to_expr();
            scope.known.extend(repeated.map(|expr| Known {
                expr,
                ty: ty.clone(),
                is_smaller: false,
            }));
        }
        pattern
    }

    /// The pattern of a `let`, which now and then shadows a variable.
    pub(super) fn let_pattern(&mut self, ty: &Type, scope: &mut Scope) -> Pattern {
        if self.is_partial() {
            return self.refutable(ty, 1, scope);
        }
        if self.names == 0 || !self.rng.chance(12) {
            return self.irrefutable(ty, scope);
        }
        let name = Name(self.rng.within(1..=self.names));
        scope.shadow(name, ty)
    }

    /// A pattern without variables.
    pub(super) fn closed(&mut self, ty: &Type, depth: usize) -> Pattern {
        let constructors = self.palette.constructors(ty);
        let (tag, fields) = self.rng.pick(&constructors);
        if matches!(ty, Type::Char | Type::Int(..)) && self.rng.chance(45) {
            let (other, _) = self.rng.pick(&constructors);
            return Pattern::Range(tag.min(other), tag.max(other));
        }
        let parts = fields.iter().map(|field| match depth > 0 && self.rng.chance(50) {
            true => self.closed(field, depth - 1),
            false => Pattern::Wildcard,
        });
        Pattern::Node(tag, parts.collect())
    }
}

impl Scope {
    pub(super) fn shadow(&mut self, name: Name, ty: &Type) -> Pattern {
        self.known.retain(|known| !known.expr.mentions(name));
        for parameter in &mut self.parameters {
            parameter.take_if(|expr| expr.mentions(name));
        }
        self.bind(name, ty)
    }

    pub(super) fn bind(&mut self, name: Name, ty: &Type) -> Pattern {
        self.known.push(Known { expr: Expr::Variable(name), ty: ty.clone(), is_smaller: false });
        Pattern::Variable(name)
    }
}
