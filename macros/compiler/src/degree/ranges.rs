//! How many values of each type one run can meet.

use super::product;
use consfree_ir::graph::{Components, Graph};
use consfree_ir::tabulation::Partial;
use consfree_ir::{Clause, ExprKind, IdVec, IntType, Pattern, Program, Type, TypeId};

/// A scalar of at most this many bits counts as one of a constant number. A wider one has so many
/// values that every item of a real input may have its own.
const MOST_CONSTANT_BITS: u32 = 8;

pub struct Ranges {
    exponents: IdVec<TypeId, u32>,
    columns: IdVec<TypeId, Vec<TypeId>>,
    has_tails: IdVec<TypeId, bool>,
}

impl Ranges {
    /// The ranges in a program whose closures, which are `partials`, cannot nest.
    pub fn of(program: &Program, partials: &IdVec<TypeId, Vec<Partial>>) -> Self {
        let types = &program.types;
        let held =
            |&Partial { function, held }| types.split(program.functions[function].ty, held).0;
        let contents = |ty| match &types[ty] {
            Type::Tuple(parts) => parts.clone(),
            _ => partials[ty].iter().flat_map(held).collect(),
        };
        let contents: Graph<TypeId> = types.ids().map(contents).collect();
        let mut exponents: IdVec<TypeId, u32> = types.ids().map(|_| 0).collect();
        for ty in Components::of(&contents).groups.into_iter().flatten() {
            let together = |parts: &[TypeId]| product(parts.iter().map(|&part| exponents[part]));
            exponents[ty] = match &types[ty] {
                Type::Bool => 0,
                // Nothing bounds a computed number but the values that it is computed from.
                Type::Int(IntType::Int) => u32::MAX,
                Type::Int(int) => u32::from(int.bits() > MOST_CONSTANT_BITS),
                Type::Char | Type::Extern(_) | Type::List(_) => 1,
                // Equal nodes with fields may lie at many places, and each place is a value.
                &Type::Sort(sort) => {
                    let mut constructors = program.sorts[sort].constructors.iter();
                    constructors.any(|&id| !program.constructors[id].fields.is_empty()).into()
                }
                Type::Tuple(parts) => together(parts),
                Type::Arrow(..) => {
                    partials[ty].iter().map(|it| together(&held(it))).max().unwrap_or(0)
                }
            };
        }
        let columns = |ty| types.leaves(ty).into_iter().filter(|&it| exponents[it] > 0).collect();
        let columns = types.ids().map(columns).collect();
        Self { exponents, columns, has_tails: find_tails(program) }
    }

    /// The exponent of the number of values of `ty`.
    pub fn exponent(&self, ty: TypeId) -> u32 {
        self.exponents[ty]
    }

    /// The parts of `ty`, with tuples spread out, that have more than a constant number of values.
    /// The analysis follows only these.
    pub fn columns(&self, ty: TypeId) -> &[TypeId] {
        &self.columns[ty]
    }

    /// Whether two values of `ty` that the program finds equal are one argument to the engine. It
    /// keeps one copy of each item and field, but equal tails of two lists stay two.
    pub fn is_one_if_equal(&self, ty: TypeId) -> bool {
        !self.has_tails[ty]
    }
}

/// The types of the lists whose tails some pattern binds.
fn find_tails(program: &Program) -> IdVec<TypeId, bool> {
    let mut has_tails: IdVec<TypeId, bool> = program.types.ids().map(|_| false).collect();
    for clause in program.functions.iter().flat_map(|function| &function.clauses) {
        let mut pending = outer_patterns(clause);
        while let Some(pattern) = pending.pop() {
            if let Pattern::List(_, Some(rest)) = pattern
                && let Pattern::Variable(tail) | Pattern::Alias(tail, _) = **rest
            {
                has_tails[clause.variables[tail].ty] = true;
            }
            pending.extend(pattern.children());
        }
    }
    has_tails
}

fn outer_patterns(clause: &Clause) -> Vec<&Pattern> {
    let mut patterns = Vec::from_iter(&clause.patterns);
    for expr in clause.body.descendants() {
        if let ExprKind::Match(_, arms) = &expr.kind {
            patterns.extend(arms.iter().map(|arm| &arm.pattern));
        } else if let ExprKind::Draw(_, arm) = &expr.kind {
            patterns.push(&arm.pattern);
        }
    }
    patterns
}
