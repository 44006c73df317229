//! The operations that are built in, and the one definition of arithmetic.

use crate::{Aggregate, Comparison, Expr, ExprKind, IntType, Program, Type, TypeId, Types};

/// An operation that is built in. Its operands are evaluated first, from left to right.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Primitive {
    /// Gives an `int` from one or two integers of any types, or ends the run with an error.
    Arithmetic(Operator),
    /// Compares two integers of different types.
    Compare(Comparison),
    /// An integer as one of the expression's own type, or no result if that type lacks it.
    Convert,
    /// `upto n k`.
    UpTo,
    /// `length xs`.
    Length,
    /// `at xs i`.
    At,
    /// `a..b` or `a..=b`. It stands only as the list of a draw, and is never a value.
    Range {
        /// Whether `b` is among its items.
        inclusive: bool,
    },
    /// Marks the right side of a binder `p = e`, each different result of which counts once. It
    /// stands only as the value of a `Match` in the operand of an [`Aggregate::Sum`].
    Distinct,
    /// A call of the `extern fn` at this position of [`Program::externs`].
    Extern(u32),
}

/// An operation on integers that gives an `int`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    /// `a + b`.
    Add,
    /// `a - b`.
    Subtract,
    /// `a * b`.
    Multiply,
    /// `a / b`, rounded towards 0.
    Divide,
    /// `a % b`, which has the sign of `a`.
    Remainder,
    /// `-a`.
    Negate,
    /// `abs a`.
    Abs,
    /// `int a`.
    Int,
    /// The weight of a `cost!`, which must not be negative.
    Weight,
}

impl Primitive {
    /// Whether it can end the run with an error, so that it must not run ahead of its guard.
    pub fn can_raise(self) -> bool {
        matches!(self, Self::Arithmetic(_))
    }
}

impl Operator {
    /// The exact result on integers of up to 64 bits, if there is one and an `i64` holds it. An
    /// operator with one operand ignores `right`.
    #[inline(always)]
    pub fn apply(self, left: i128, right: i128) -> Option<i64> {
        let exact = match self {
            Self::Add => left + right,
            Self::Subtract => left - right,
            // A product that wraps is still far outside `i64`, and a checked one is slow.
            Self::Multiply => left.wrapping_mul(right),
            Self::Divide | Self::Remainder => {
                // To divide magnitudes of 64 bits is one instruction.
                let [dividend, divisor] = [left, right].map(|it| it.unsigned_abs() as u64);
                let (magnitude, is_negative) = match self {
                    Self::Divide => (dividend.checked_div(divisor)?, (left < 0) != (right < 0)),
                    _ => (dividend.checked_rem(divisor)?, left < 0),
                };
                if is_negative { -i128::from(magnitude) } else { magnitude.into() }
            }
            Self::Negate => -left,
            Self::Abs => left.abs(),
            Self::Weight if left < 0 => return None,
            Self::Int | Self::Weight => left,
        };
        exact.try_into().ok()
    }

    /// The operator as it is written. A weight has none.
    pub fn symbol(self) -> &'static str {
        ["+", "-", "*", "/", "%", "-", "abs", "int", ""][self as usize]
    }

    /// Whether it takes two operands.
    pub fn is_binary(self) -> bool {
        !matches!(self, Self::Negate | Self::Abs | Self::Int | Self::Weight)
    }

    /// Whether it stays a `nat` where one is expected.
    pub fn shrinks(self) -> bool {
        matches!(self, Self::Subtract | Self::Divide | Self::Remainder)
    }
}

impl Expr {
    /// The two ends of this range and whether it has the second, if this is one.
    pub fn as_range(&self) -> Option<(&[Expr], bool)> {
        let ExprKind::Primitive(Primitive::Range { inclusive }, ends) = &self.kind else {
            return None;
        };
        Some((ends, *inclusive))
    }
}

impl Types {
    /// Whether `ty` is `int`.
    pub fn is_int(&self, ty: TypeId) -> bool {
        self[ty] == Type::Int(IntType::Int)
    }

    /// Whether `ty` is `int`, or a tuple with a part that holds one.
    pub fn holds_int(&self, ty: TypeId) -> bool {
        self.leaves(ty).into_iter().any(|leaf| self.is_int(leaf))
    }
}

impl Program {
    /// Whether the program has a `nat`, whose value counts towards the size of an input.
    pub fn has_nats(&self) -> bool {
        self.types.find(&Type::Int(IntType::Nat)).is_some()
    }
}

impl Aggregate {
    /// Whether, with results of type `ty`, it must see all that its operand gives before anything
    /// may depend on it. Such an aggregate is an error where it depends on itself. Any other has
    /// the well-founded meaning.
    pub fn is_strict(self, types: &Types, ty: TypeId) -> bool {
        self != Self::Any && types.holds_int(ty)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_operator_is_exact_or_gives_nothing() {
        let (least, most, widest) = (i64::MIN.into(), i64::MAX.into(), u64::MAX.into());
        let edges: [i128; 11] =
            [least, least + 1, -7, -1, 0, 1, 2, 1 << 32, most, most + 1, widest];
        for (a, b) in edges.iter().flat_map(|&a| edges.map(|b| (a, b))) {
            for (operator, exact) in [
                (Operator::Add, a.checked_add(b)),
                (Operator::Subtract, a.checked_sub(b)),
                (Operator::Multiply, a.checked_mul(b)),
                (Operator::Divide, a.checked_div(b)),
                (Operator::Remainder, a.checked_rem(b)),
                (Operator::Negate, a.checked_neg()),
                (Operator::Abs, a.checked_abs()),
                (Operator::Weight, (a >= 0).then_some(a)),
            ] {
                let expected = exact.and_then(|it| i64::try_from(it).ok());
                assert_eq!(operator.apply(a, b), expected, "{operator:?} {a} {b}");
            }
        }
    }
}
