//! Patterns and variables, from those of a clause to terms.

use super::{Path, Translator, Value};
use crate::rewrite::rules::Atom;
use crate::rewrite::terms::{
    are_disjoint, as_literal, assemble_pattern, erase_unused, is_irrefutable, subexpressions,
    truth, truth_pattern,
};
use consfree_ir::{Arm, Expr, ExprKind, Pattern, TypeId, Types, VariableId};

impl Translator<'_> {
    /// Goes on where the last of `cases` is the first to match `values`.
    pub(super) fn enter(
        &mut self,
        cases: &[&[Pattern]],
        values: &[(TypeId, Value)],
        path: &Path,
    ) -> Option<Path> {
        let (own, earlier) = cases.split_last()?;
        let mut path = if earlier.is_empty() { path.clone() } else { self.branch(path)? };
        for (pattern, (ty, value)) in own.iter().zip(values) {
            self.bind(pattern, *ty, value, &mut path);
        }
        for case in
            earlier.iter().filter(|it| !it.iter().zip(*own).any(|(a, b)| are_disjoint(a, b)))
        {
            let mut matches = truth(true);
            for (pattern, (ty, value)) in case.iter().zip(values).filter(|it| !is_irrefutable(it.0))
            {
                let mut pattern = pattern.clone();
                erase_unused(&mut pattern, &|_| false);
                self.rename_pattern(&mut pattern, &mut path, Pattern::Pin);
                let otherwise = Arm { pattern: Pattern::Wildcard, body: truth(false) };
                let arms = vec![Arm { pattern, body: matches }, otherwise];
                let kind = ExprKind::Match(self.expr_of(*ty, value).into(), arms);
                matches = Expr::new(Types::BOOL, kind);
            }
            path.body.push(Atom::Let(matches, truth_pattern(false)));
        }
        Some(path)
    }

    /// Goes on where `pattern` matches `value`, of type `ty`.
    fn bind(&mut self, pattern: &Pattern, ty: TypeId, mut value: &[VariableId], path: &mut Path) {
        let types = &self.program.types;
        match pattern {
            Pattern::Wildcard => {}
            &Pattern::Variable(variable) => self.name(variable, value, path),
            Pattern::Alias(variable, inner) => {
                self.name(*variable, value, path);
                self.bind(inner, ty, value, path);
            }
            &Pattern::Pin(variable) => {
                let pairs = value.iter().zip(&path.variables[variable]);
                path.body.extend(pairs.map(|(&found, &pinned)| Atom::Equal(found, pinned)));
            }
            Pattern::Tuple(parts) => {
                for (part, ty) in parts.iter().zip(types.parts(ty)) {
                    let own;
                    (own, value) = value.split_at(types.leaves(ty).len());
                    self.bind(part, ty, own, path);
                }
            }
            Pattern::Scalar(_)
            | Pattern::Range(..)
            | Pattern::Constructor(..)
            | Pattern::List(..)
            | Pattern::Either(_) => {
                let atom = match as_literal(types, pattern, ty) {
                    Some(literal) => Atom::Equal(value[0], self.terms.constant(literal)),
                    None => Atom::Let(self.expr_of(ty, value), self.pattern(pattern, path)),
                };
                path.body.push(atom);
            }
        }
    }

    fn name(&mut self, variable: VariableId, value: &[VariableId], path: &mut Path) {
        path.variables[variable] = value.to_vec();
        for &term in value {
            self.terms.0[term]
                .name
                .get_or_insert_with(|| self.clause.variables[variable].name.clone());
        }
    }

    /// `pattern` over terms, for an atom.
    pub(super) fn pattern(&mut self, pattern: &Pattern, path: &mut Path) -> Pattern {
        let mut pattern = pattern.clone();
        self.rename_pattern(&mut pattern, path, Pattern::Variable);
        pattern
    }

    /// `pinned` gives the pattern for a pinned term.
    fn rename_pattern(
        &mut self,
        it: &mut Pattern,
        path: &mut Path,
        pinned: fn(VariableId) -> Pattern,
    ) {
        let pinned = if matches!(it, Pattern::Either(_)) { Pattern::Pin } else { pinned };
        it.children_mut().into_iter().for_each(|inner| self.rename_pattern(inner, path, pinned));
        if let Pattern::Variable(variable) | Pattern::Alias(variable, _) = it {
            let (written, ty) = (*variable, self.clause.variables[*variable].ty);
            let value = self.fresh(ty);
            self.name(written, &value, path);
            match it {
                Pattern::Alias(variable, _) => *variable = value[0],
                _ => *it = self.pattern_of(ty, &value),
            }
        } else if let Pattern::Pin(variable) = *it {
            let (ty, mut terms) =
                (self.clause.variables[variable].ty, path.variables[variable].iter());
            let mut leaf = |_| terms.next().map_or(Pattern::Wildcard, |&term| pinned(term));
            *it = assemble_pattern(&self.program.types, ty, &mut leaf);
        }
    }

    /// `expr` over terms, whole.
    pub(super) fn copy(&mut self, expr: &Expr, path: &mut Path) -> Expr {
        let mut copy = expr.clone();
        self.rename(&mut copy, path);
        copy
    }

    fn rename(&mut self, expr: &mut Expr, path: &mut Path) {
        if let ExprKind::Variable(variable) = expr.kind {
            *expr = self.expr_of(expr.ty, &path.variables[variable]);
            return;
        }
        for (pattern, inner) in subexpressions(expr) {
            pattern.into_iter().for_each(|it| self.rename_pattern(it, path, Pattern::Pin));
            self.rename(inner, path);
        }
    }
}

/// Moves the pins from `start` on into the call before them, whose `results` they test, as the
/// planner does.
pub(super) fn pin_results(path: &mut Path, start: usize, results: &[VariableId]) {
    for atom in path.body.split_off(start) {
        let is_named = |term| path.variables.iter().flatten().any(|&it| it == term);
        match (&atom, &mut path.body[start - 1]) {
            (&Atom::Equal(found, pinned), Atom::Call(_, columns))
                if results.contains(&found) && !is_named(found) =>
            {
                columns.iter_mut().filter(|it| **it == found).for_each(|it| *it = pinned);
            }
            _ => path.body.push(atom),
        }
    }
}
