//! The operations that are built in, on terms.

use super::externs;
use crate::Error;
use crate::data::terms::{Positions, Term, TermBuilder};
use consfree_ir::{Expr, FunctionId, IntType, Primitive, Program, Scalar, Type};
use std::ops::Range;

/// The value of `expr`, which is `primitive` on `operands` and stands in `function`, if it has one.
pub(crate) fn apply(
    program: &Program,
    (function, expr): (Option<FunctionId>, &Expr),
    primitive: Primitive,
    operands: &[Term],
    terms: &mut TermBuilder,
    positions: &mut Positions,
) -> Result<Option<Term>, Error> {
    let number =
        |at: usize| operands.get(at).and_then(|&it| terms.as_scalar(it)).map_or(0, |it| it.0);
    let (first, second) = (number(0), number(1));
    let value = match primitive {
        Primitive::Arithmetic(operator) => {
            let error =
                || Error::arithmetic(program, function, expr.line, operator, [first, second]);
            Some(operator.apply(first, second).ok_or_else(error)?.into())
        }
        Primitive::Compare(comparison) => Some(comparison.holds(first, second).into()),
        Primitive::Convert => {
            matches!(program.types[expr.ty], Type::Int(ty) if ty.range().contains(&first))
                .then_some(first)
        }
        Primitive::UpTo => (0..=first).contains(&second).then_some(second),
        Primitive::Length => Some(positions.length(terms, operands[0])?.into()),
        Primitive::At => {
            return u32::try_from(second)
                .map_or(Ok(None), |at| positions.item(terms, operands[0], at));
        }
        Primitive::Extern(at) => {
            return Ok(Some(externs::call(program, at as usize, operands, terms)));
        }
        Primitive::Distinct => return Ok(Some(operands[0])),
        Primitive::Range { .. } => unreachable!("a range is only drawn from"),
    };
    Ok(value.map(|value| terms.scalar(expr.ty, Scalar(value))))
}

/// The numbers of the range that has these two ends.
pub(crate) fn numbers(terms: &TermBuilder, ends: [Term; 2], inclusive: bool) -> Range<u64> {
    let [low, high] =
        ends.map(|end| terms.as_scalar(end).map_or(0, |it| it.0.clamp(0, 1 << 32) as u64));
    low..high + u64::from(inclusive)
}

/// An item of a range.
pub(crate) fn nat(program: &Program, terms: &mut TermBuilder, number: u64) -> Term {
    let ty = program.types.find(&Type::Int(IntType::Nat)).expect("the program draws from a range");
    terms.scalar(ty, Scalar(number.into()))
}
