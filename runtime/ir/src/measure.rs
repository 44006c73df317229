//! The measures of a program.
//!
//! They are defined once, over any tree of expressions. The compiler takes them on a program as it
//! was written, and the runtime on a normal form, which has other variables and calls.

use crate::graph::{Components, Graph};
use crate::{Expr, ExprKind, FunctionId, IdVec, Pattern, Profile, Program, TypeId, Types};

/// A property of a variable's type.
#[derive(Clone, Copy, Debug)]
pub enum Gauge {
    /// The type order.
    Order,
    /// The arrow depth.
    ArrowDepth,
    /// 1 for a type that is not unitary.
    Curried,
}

impl Gauge {
    /// The value at `ty`, which is 0 for data.
    pub fn of(self, types: &Types, ty: TypeId) -> u32 {
        match self {
            Self::Order => types.order(ty),
            Self::ArrowDepth => types.arrow_depth(ty),
            Self::Curried => (!types.is_unitary(ty)).into(),
        }
    }
}

/// An expression, as far as the measures look at it.
pub trait Node: Sized {
    /// Whether it counts as a `choose`.
    fn chooses(&self) -> bool;
    /// The function that it names, and how many arguments it gives.
    fn mention(&self) -> Option<(FunctionId, usize)>;
    /// The expressions directly inside it, and how many of the last inherit tail position.
    fn parts(&self) -> (Vec<&Self>, usize);
}

/// The expressions that keep a program from being deterministic or tail recursive.
#[derive(Debug)]
pub struct Control<'a, N> {
    /// Those that count as a `choose`.
    pub choices: Vec<&'a N>,
    /// The recursive mentions that are not tail calls.
    pub recursions: Vec<&'a N>,
}

impl<'a, N: Node> Control<'a, N> {
    /// Scans the arity and the bodies of each function.
    pub fn of(functions: &IdVec<FunctionId, (usize, Vec<&'a N>)>) -> Self {
        let mut mentions: Graph<FunctionId> = functions.ids().map(|_| Vec::new()).collect();
        let (mut choices, mut returning) = (Vec::new(), Vec::new());
        for (caller, (_, bodies)) in functions.enumerate() {
            let mut pending = Vec::from_iter(bodies.iter().rev().map(|&body| (body, true)));
            while let Some((node, is_tail)) = pending.pop() {
                choices.extend(node.chooses().then_some(node));
                if let Some((callee, arguments)) = node.mention() {
                    mentions[caller].push(callee);
                    if !is_tail || arguments != functions[callee].0 {
                        returning.push((caller, callee, node));
                    }
                }
                let (parts, heirs) = node.parts();
                let placed = parts.into_iter().rev().enumerate();
                pending
                    .extend(placed.map(|(from_last, part)| (part, is_tail && from_last < heirs)));
            }
        }
        let components = Components::of(&mentions);
        returning.retain(|&(caller, callee, _)| components.together(caller, callee));
        Self { choices, recursions: returning.into_iter().map(|(.., node)| node).collect() }
    }

    /// `base` with the measures of a program whose variables have the types `variables`.
    pub fn profile(&self, types: &Types, variables: &[TypeId], base: Profile) -> Profile {
        let greatest =
            |gauge: Gauge| variables.iter().map(|&ty| gauge.of(types, ty)).max().unwrap_or(0);
        Profile {
            data_order: greatest(Gauge::Order),
            arrow_depth: greatest(Gauge::ArrowDepth),
            unitary: greatest(Gauge::Curried) == 0,
            deterministic: self.choices.is_empty(),
            tail_recursive: self.recursions.is_empty(),
            ..base
        }
    }
}

/// The profile of `program` with its measures taken afresh, and no degree. What was proved of its
/// problem stays.
pub fn profile(program: &Program) -> Profile {
    let functions = program.functions.iter().map(|function| {
        (function.arity, function.clauses.iter().map(|clause| &clause.body).collect())
    });
    let control = Control::of(&functions.collect());
    control.profile(
        &program.types,
        &binder_types(program),
        Profile { degree: None, ..program.profile },
    )
}

/// The type of every variable and every `_`, except inside data.
fn binder_types(program: &Program) -> Vec<TypeId> {
    let (mut found, mut pending) = (Vec::new(), Vec::new());
    for function in program.functions.iter() {
        let (arguments, _) = program.types.split(function.ty, function.arity);
        for clause in &function.clauses {
            pending.extend(clause.patterns.iter().zip(arguments.iter().copied()));
        }
    }
    for (_, expr) in program.expressions() {
        if let ExprKind::Match(value, arms) = &expr.kind {
            pending.extend(arms.iter().map(|arm| (&arm.pattern, value.ty)));
        }
    }
    while let Some((pattern, ty)) = pending.pop() {
        use Pattern::*;
        match pattern {
            Wildcard | Variable(_) => found.push(ty),
            Tuple(parts) => pending.extend(parts.iter().zip(program.types.parts(ty))),
            Either(options) => pending.extend(options.iter().map(|option| (option, ty))),
            Alias(..) | Pin(_) | Scalar(_) | Range(..) | Constructor(..) | List(..) => {}
        }
    }
    found
}

impl Node for Expr {
    fn chooses(&self) -> bool {
        matches!(self.kind, ExprKind::Choose(_) | ExprKind::Draw(..) | ExprKind::Test(..))
    }

    fn mention(&self) -> Option<(FunctionId, usize)> {
        let ExprKind::Call(function, arguments) = &self.kind else { return None };
        Some((*function, arguments.len()))
    }

    fn parts(&self) -> (Vec<&Self>, usize) {
        use ExprKind::*;
        let parts = self.children();
        let heirs = match self.kind {
            Choose(_) => parts.len(),
            If(_) | Match(..) | Draw(..) | Cost(_) | Emit(_) => parts.len() - 1,
            Variable(_) | Scalar(_) | Construct(..) | List(..) | Tuple(_) | Call(..)
            | Apply(..) | Compare(..) | Fail | Input(_) | Test(..) | Primitive(..) => 0,
        };
        (parts, heirs)
    }
}
