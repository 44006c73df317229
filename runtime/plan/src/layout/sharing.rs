//! Finds the types whose equal values must be one row, so that `==` can compare rows.

use super::Layout;
use crate::constants::as_pattern;
use consfree_ir::{Aggregate, Clause, ExprKind, Pattern, Primitive, Program, Type, TypeId};

/// Which equal rows of a type must be found before a run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Sharing {
    /// None: the program compares neither this type nor one that holds it.
    #[default]
    None,
    /// Equal arguments, fields and items.
    Values,
    /// Equal arguments, fields, items and suffixes: the program compares such lists, and can name a
    /// tail.
    Suffixes,
}

/// What the clauses do with each type.
#[derive(Default)]
struct TypeUses {
    compared: Vec<TypeId>,
    /// The lists whose rest some pattern binds or pins.
    split: Vec<TypeId>,
}

impl Layout {
    pub(super) fn mark_sharing(&mut self, program: &Program) {
        let mut uses = TypeUses::default();
        // Under `allow_cons` nothing runs on words.
        let functions = program.functions.iter().filter(|_| program.profile.class.is_some());
        functions.flat_map(|function| &function.clauses).for_each(|clause| uses.add(clause));
        let leaves = uses.compared.into_iter().flat_map(|ty| program.types.leaves(ty));
        let mut pending: Vec<TypeId> = leaves.filter(|&ty| self.can_repeat(program, ty)).collect();
        pending.iter().for_each(|&ty| self.types[ty].compared = true);
        while let Some(ty) = pending.pop() {
            if self.sharing(ty) == Sharing::None && self.can_repeat(program, ty) {
                self.types[ty].sharing = Sharing::Values;
                pending.extend(self.referred(ty));
            }
        }
        for ty in uses.split {
            if self.is_compared(ty) {
                self.types[ty].sharing = Sharing::Suffixes;
            }
        }
    }

    /// Whether two rows of `ty` can hold one value. A constructor without fields has only one row.
    fn can_repeat(&self, program: &Program, ty: TypeId) -> bool {
        let Type::Sort(sort) = program.types[ty] else { return self.is_list(ty) };
        program.sorts[sort].constructors.iter().any(|&id| self.unit(id).is_none())
    }
}

impl TypeUses {
    fn add(&mut self, clause: &Clause) {
        // Each pattern, and whether it stands for the rest of a list.
        let mut patterns = Vec::from_iter(clause.patterns.iter().map(|pattern| (pattern, false)));
        for expr in clause.body.descendants() {
            if let ExprKind::Match(_, arms) = &expr.kind {
                patterns.extend(arms.iter().map(|arm| (&arm.pattern, false)));
            } else if let ExprKind::Draw(_, arm) = &expr.kind {
                patterns.push((&arm.pattern, false));
            } else if let ExprKind::Compare(_, operands) = &expr.kind
                && operands.iter().all(|operand| as_pattern(operand).is_none())
            {
                self.compared.push(operands[0].ty);
            } else if let ExprKind::Test(Aggregate::Min | Aggregate::Max, _)
            | ExprKind::Primitive(Primitive::Distinct, _) = expr.kind
            {
                self.compared.push(expr.ty);
            }
        }
        while let Some((pattern, is_rest)) = patterns.pop() {
            if let Pattern::Variable(id) | Pattern::Alias(id, _) | Pattern::Pin(id) = *pattern {
                let ty = clause.variables[id].ty;
                self.split.extend(is_rest.then_some(ty));
                self.compared.extend(matches!(pattern, Pattern::Pin(_)).then_some(ty));
            }
            if let Pattern::List(items, rest) = pattern {
                patterns.extend(items.iter().map(|item| (item, false)));
                patterns.extend(rest.as_deref().map(|rest| (rest, true)));
            } else {
                let is_rest = is_rest && matches!(pattern, Pattern::Alias(..) | Pattern::Either(_));
                patterns.extend(pattern.children().into_iter().map(|inner| (inner, is_rest)));
            }
        }
    }
}
