//! Uses of the library's generic functions.

use super::expr::Head;
use super::{Generator, Scope};
use crate::ast::{Expr, Type};
use crate::library::LIBRARY;

impl Generator {
    /// A generic function that gives a `ty`, with the types that its arguments then have.
    pub(super) fn generic_head(&mut self, ty: &Type, scope: &Scope) -> Option<Head> {
        let mut heads = Vec::new();
        for (index, generic) in LIBRARY.iter().enumerate() {
            let (arguments, _) = generic.ty.split(usize::MAX);
            if generic.chooses && self.style.choice == 0
                || self.style.order == 0 && !arguments.iter().all(Type::is_data)
            {
                continue;
            }
            for count in 0..=arguments.len() {
                let (arguments, rest) = generic.ty.split(count);
                let mut bound = vec![None; generic.parameters];
                if !fits(rest, ty, &mut bound) {
                    continue;
                }
                // A list that is at hand makes a livelier argument than a constant.
                for argument in arguments.iter().filter(|it| matches!(it, Type::List(_))) {
                    let mut tries = scope.known.iter().filter_map(|known| {
                        let mut more = bound.clone();
                        fits(argument, &known.ty, &mut more).then_some(more)
                    });
                    bound = tries.next_back().unwrap_or(bound);
                }
                let any =
                    |it: Option<Type>| it.unwrap_or_else(|| self.rng.pick(&self.palette.data));
                let bound = Vec::from_iter(bound.into_iter().map(any));
                let arguments = arguments.iter().map(|it| instance(it, &bound)).collect();
                heads.push(Head { expr: Expr::Generic(index), arguments });
            }
        }
        (!heads.is_empty()).then(|| self.rng.pick(&heads))
    }
}

/// Whether `scheme` becomes `ty` for some data as its parameters, which are noted in `bound`.
fn fits(scheme: &Type, ty: &Type, bound: &mut [Option<Type>]) -> bool {
    match (scheme, ty) {
        (Type::Parameter(index), _) => {
            ty.is_data() && bound[*index].get_or_insert_with(|| ty.clone()) == ty
        }
        (Type::List(scheme), Type::List(item)) => fits(scheme, item, bound),
        (Type::Tuple(schemes), Type::Tuple(parts)) if schemes.len() == parts.len() => {
            schemes.iter().zip(parts).all(|(scheme, part)| fits(scheme, part, bound))
        }
        (Type::Arrow(a, b), Type::Arrow(from, to)) => fits(a, from, bound) && fits(b, to, bound),
        _ => scheme == ty,
    }
}

fn instance(scheme: &Type, bound: &[Type]) -> Type {
    match scheme {
        Type::Parameter(index) => bound[*index].clone(),
        Type::List(item) => Type::list(&instance(item, bound)),
        Type::Tuple(parts) => Type::Tuple(parts.iter().map(|it| instance(it, bound)).collect()),
        Type::Arrow(from, to) => Type::function(&[instance(from, bound)], instance(to, bound)),
        Type::Bool | Type::Char | Type::Int(..) | Type::Sort(_) => scheme.clone(),
    }
}
