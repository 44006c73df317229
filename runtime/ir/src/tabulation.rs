//! Which function types have closures that can nest without bound.
//!
//! Values of those types are *tabulated*: `decide` may replace each by its table of rows. A program
//! without any has polynomially many closures, and so is in P.

use crate::graph::{Components, Graph, reachable};
use crate::{ExprKind, FunctionId, IdVec, Program, TypeId};

/// A partial application that the program can build.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Partial {
    /// The function.
    pub function: FunctionId,
    /// How many arguments it holds, which is less than the arity.
    pub held: usize,
}

/// A partial application that holds a function which can, in the end, hold another like it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Nesting {
    /// The partial application.
    pub partial: Partial,
    /// Its type.
    pub ty: TypeId,
    /// The position of the argument that closes the cycle.
    pub argument: usize,
}

/// The closures of a program.
#[derive(Debug)]
pub struct Tabulation {
    /// For each type, the partial applications that have it.
    pub partials: IdVec<TypeId, Vec<Partial>>,
    /// Whether each function type is on a cycle of holding, or occurs inside one that is.
    pub tabulated: IdVec<TypeId, bool>,
    /// The causes. There is none exactly when no type is tabulated.
    pub nestings: Vec<Nesting>,
}

impl Tabulation {
    /// Analyses `program`.
    pub fn of(program: &Program) -> Self {
        let types = &program.types;
        let mut partials: IdVec<TypeId, Vec<Partial>> = types.ids().map(|_| Vec::new()).collect();
        let mut holds: Graph<TypeId> = types.ids().map(|_| Vec::new()).collect();
        let mut holdings = Vec::new();
        for (function, &fewest) in fewest_arguments(program).enumerate() {
            // The missing arguments may arrive one at a time, through a variable.
            for held in fewest..program.functions[function].arity {
                let partial = Partial { function, held };
                let (arguments, ty) = types.split(program.functions[function].ty, held);
                partials[ty].push(partial);
                for (argument, &held_type) in arguments.iter().enumerate() {
                    for inner in types.leaves(held_type) {
                        holds[ty].push(inner);
                        holdings.push((Nesting { partial, ty, argument }, inner));
                    }
                }
            }
        }
        let components = Components::of(&holds);
        holdings.retain(|&(nesting, inner)| components.together(nesting.ty, inner));
        let nestings: Vec<_> = holdings.into_iter().map(|(nesting, _)| nesting).collect();
        let parts: Graph<TypeId> = types.ids().map(|ty| types.parts(ty)).collect();
        let inside = reachable(&parts, nestings.iter().map(|nesting| nesting.ty));
        let is_arrow = |ty| matches!(types[ty], crate::Type::Arrow(..));
        let tabulated = types.ids().map(|ty| inside[ty] && is_arrow(ty)).collect();
        Self { partials, tabulated, nestings }
    }
}

/// For each function, the fewest arguments that any mention gives it.
fn fewest_arguments(program: &Program) -> IdVec<FunctionId, usize> {
    let mut fewest: IdVec<_, _> = program.functions.iter().map(|function| function.arity).collect();
    for (_, expr) in program.expressions() {
        if let ExprKind::Call(function, arguments) = &expr.kind {
            fewest[*function] = arguments.len().min(fewest[*function]);
        }
    }
    fewest
}
