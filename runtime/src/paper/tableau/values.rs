//! The set B, and the extensional values of each type over it.
//!
//! The values of a type are numbered from 0, so listing them is counting:
//!
//! | type | its values | a value's number |
//! |---|---|---|
//! | scalar, sort or list | the members of B | its position among those of its type |
//! | tuple | the product | a digit for each part |
//! | `A -> B`, deterministic | the partial functions | a digit for each argument, 0 if undefined |
//! | `A -> B`, with `choose` | the relations | a bit for each pair |

use super::count::Count;
use crate::Error;
use crate::budget::{Budget, Counted};
use crate::data::terms::{Constants, Head, Term, TermBuilder};
use consfree_ir::{Expr, ExprKind, IdVec, InputId, Program, Type, TypeId, Types};

/// An extensional value, by its number among those of its type.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Value(pub usize);

pub(super) struct Universe<'a, 'b> {
    pub types: &'a Types,
    pub terms: TermBuilder<'b>,
    deterministic: bool,
    constants: Constants<'a, 'b>,
    inputs: IdVec<InputId, Term>,
    /// B, by type and in order of id.
    data: IdVec<TypeId, Counted<'b, Term>>,
    counts: IdVec<TypeId, Count>,
}

impl<'a, 'b> Universe<'a, 'b> {
    /// B holds both booleans, and the data inside the arguments, the inputs and the program.
    pub fn new(
        program: &'a Program,
        arguments: &[Term],
        inputs: IdVec<InputId, Term>,
        mut terms: TermBuilder<'b>,
    ) -> Result<Self, Error> {
        let (budget, types) = (terms.budget(), &program.types);
        let (mut roots, mut constants) = (Counted::new(budget), Constants::new(budget));
        roots.extend_from_slice(&[terms.boolean(false), terms.boolean(true)]);
        roots.extend_from_slice(arguments);
        roots.extend_from_slice(&inputs);
        for (_, expr) in program.expressions().filter(|(_, expr)| is_constant(expr)) {
            budget.work(1)?;
            roots.extend_from_slice(constants.value(expr, &mut terms)?.as_slice());
        }
        let mut data: IdVec<_, _> = types.ids().map(|_| Counted::new(budget)).collect();
        for &term in terms.inside(&roots, budget)?.iter() {
            budget.work(1)?;
            data[terms.ty(term)].push(term);
        }
        let (deterministic, counts) = (program.profile.deterministic, IdVec::default());
        let mut universe = Self { types, terms, deterministic, constants, inputs, data, counts };
        for ty in types.ids() {
            let count = universe.count_from_parts(ty);
            universe.counts.push(count);
        }
        Ok(universe)
    }

    pub fn budget(&self) -> &'b Budget {
        self.terms.budget()
    }

    /// How many values `ty` has.
    pub fn count(&self, ty: TypeId) -> Count {
        self.counts[ty].clone()
    }

    /// The same, for a type that is known to fit the table.
    pub fn size(&self, ty: TypeId) -> usize {
        self.counts[ty].saturated()
    }

    pub fn values(&self, ty: TypeId) -> impl Iterator<Item = Value> + use<> {
        (0..self.size(ty)).map(Value)
    }

    /// The number of a sequence of values, with the first as the most significant digit.
    pub fn join(&self, types: &[TypeId], parts: &[Value]) -> Value {
        // A variable that no body mentions may have too many values to number. It is never read.
        Value(types.iter().zip(parts).fold(0, |number: usize, (&ty, part)| {
            number.saturating_mul(self.size(ty)).saturating_add(part.0)
        }))
    }

    /// The inverse of [`join`](Self::join).
    pub fn split(&self, types: &[TypeId], Value(mut number): Value) -> Vec<Value> {
        let mut parts = vec![Value(0); types.len()];
        for (part, &ty) in parts.iter_mut().zip(types).rev() {
            *part = Value(number % self.size(ty));
            number /= self.size(ty);
        }
        parts
    }

    /// The pairs of argument and result in a value whose type gives results in `to`.
    pub fn pairs(&self, to: TypeId, function: Value) -> impl Iterator<Item = (Value, Value)> {
        let (results, deterministic) = (self.size(to), self.deterministic);
        let base = if deterministic { results.saturating_add(1) } else { 2 };
        let rests = std::iter::successors(Some(function.0), move |rest| Some(rest / base));
        let digits = rests.take_while(|&rest| rest > 0).map(move |rest| rest % base);
        digits.enumerate().filter(|&(_, digit)| digit > 0).map(move |(place, digit)| {
            if deterministic {
                (Value(place), Value(digit - 1))
            } else {
                (Value(place / results), Value(place % results))
            }
        })
    }

    /// The set `e(u1, ..., un)`, for a value `e` of type `ty`.
    pub fn apply(&self, ty: TypeId, function: Value, arguments: &[Value]) -> Vec<Value> {
        let (Type::Arrow(_, to), [first, rest @ ..]) = (&self.types[ty], arguments) else {
            return vec![function];
        };
        let results = self.pairs(*to, function).filter(|(argument, _)| argument == first);
        results.flat_map(|(_, result)| self.apply(*to, result, rest)).collect()
    }

    /// The relation `larger ⊒ smaller`.
    pub fn covers(&self, ty: TypeId, larger: Value, smaller: Value) -> bool {
        match &self.types[ty] {
            &Type::Arrow(_, to) => self.pairs(to, smaller).all(|(e, u)| {
                self.pairs(to, larger).any(|(e2, u2)| e2 == e && self.covers(to, u2, u))
            }),
            Type::Tuple(types) => {
                let parts = self.split(types, larger).into_iter().zip(self.split(types, smaller));
                parts.zip(types).all(|((larger, smaller), &ty)| self.covers(ty, larger, smaller))
            }
            Type::Bool
            | Type::Char
            | Type::Int(_)
            | Type::Sort(_)
            | Type::Extern(_)
            | Type::List(_) => larger == smaller,
        }
    }

    /// The member of B that `value` is. Its type is a scalar, a sort or a list.
    pub fn datum(&self, ty: TypeId, value: Value) -> Term {
        self.data[ty][value.0]
    }

    /// The value of a member of B.
    pub fn value(&self, term: Term) -> Value {
        let ty = self.terms.ty(term);
        let Type::Tuple(types) = &self.types[ty] else {
            return Value(self.data[ty].partition_point(|&other| other < term));
        };
        let parts = self.terms.children(term).iter().map(|&part| self.value(part));
        self.join(types, &Vec::from_iter(parts))
    }

    /// The term for a value of order 0. A tuple need not be in B, though its parts are.
    pub fn term(&mut self, ty: TypeId, value: Value) -> Term {
        let Type::Tuple(types) = &self.types[ty] else { return self.datum(ty, value) };
        let parts = self.split(types, value).into_iter().zip(types);
        let parts = Vec::from_iter(parts.map(|(part, &ty)| self.term(ty, part)));
        self.terms.make(ty, Head::Tuple, &parts)
    }

    /// The value of `expr`, if it [`is_constant`].
    pub fn constant(&mut self, expr: &'a Expr) -> Result<Option<Value>, Error> {
        if let ExprKind::Input(input) = expr.kind {
            return Ok(Some(self.value(self.inputs[input])));
        }
        if !is_constant(expr) {
            return Ok(None);
        }
        Ok(self.constants.value(expr, &mut self.terms)?.map(|term| self.value(term)))
    }

    fn count_from_parts(&self, ty: TypeId) -> Count {
        match &self.types[ty] {
            Type::Tuple(parts) => parts.iter().map(|&part| self.count(part)).product(),
            &Type::Arrow(from, to) if self.deterministic => {
                (self.count(to) + Count::of(1)).pow(self.count(from))
            }
            &Type::Arrow(from, to) => Count::of(2).pow(self.count(from) * self.count(to)),
            Type::Bool
            | Type::Char
            | Type::Int(_)
            | Type::Sort(_)
            | Type::Extern(_)
            | Type::List(_) => Count::of(self.data[ty].len()),
        }
    }
}

/// Whether `expr` is an input, or has a constructor at its root. In a cons-free program that is
/// constant data, since a repeated pattern has become a variable.
pub(super) fn is_constant(expr: &Expr) -> bool {
    use ExprKind::*;
    match expr.kind {
        Scalar(_) | Construct(..) | List(..) | Input(_) => true,
        Variable(_) | Tuple(_) | Call(..) | Apply(..) | If(_) | Match(..) | Choose(_)
        | Compare(..) | Fail | Draw(..) | Test(..) | Cost(_) | Emit(_) | Primitive(..) => false,
    }
}
