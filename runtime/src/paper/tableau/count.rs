//! Numbers as large as a tower of exponentials.

use std::fmt;
use std::iter::Product;
use std::ops::{Add, Mul};

/// A number of things: exact while it fits 128 bits, and a lower bound from there on.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Count {
    Exact(u128),
    /// At least two to this power, which is at least 128.
    Power(Box<Count>),
}

use Count::{Exact, Power};

impl Count {
    pub const ZERO: Self = Exact(0);

    pub fn of(number: usize) -> Self {
        Exact(number as u128)
    }

    pub fn exceeds(&self, limit: u64) -> bool {
        *self > Exact(limit.into())
    }

    pub fn saturated(&self) -> usize {
        match *self {
            Exact(number) => usize::try_from(number).unwrap_or(usize::MAX),
            Power(_) => usize::MAX,
        }
    }

    pub fn pow(self, exponent: Self) -> Self {
        match (&self, &exponent) {
            (_, Exact(0)) => Exact(1),
            (Exact(0 | 1), _) => self,
            (&Exact(base), &Exact(exponent @ ..=0xFFFF_FFFF)) => {
                // Rounding must not lift the bound above the true power.
                let bits = || (base as f64).log2() * exponent as f64 - 0.01;
                let bound = || Exact(bits() as u128).max(self.log2() * Exact(exponent));
                base.checked_pow(exponent as u32).map_or_else(|| Self::overflowed(bound()), Exact)
            }
            _ => Self::overflowed(self.log2() * exponent),
        }
    }

    /// A number that has more than 128 bits, and is at least two to the power `exponent`.
    fn overflowed(exponent: Self) -> Self {
        Power(Box::new(exponent.max(Exact(128))))
    }

    /// The logarithm of a positive number, rounded down.
    fn log2(&self) -> Self {
        match self {
            Exact(number) => Exact(number.ilog2().into()),
            Power(exponent) => (**exponent).clone(),
        }
    }

    fn write_bound(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Exact(number) => write!(f, "{number}"),
            Power(exponent) => f.write_str("2^").and_then(|()| exponent.write_bound(f)),
        }
    }
}

impl Add for Count {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        match (&self, &other) {
            (Exact(a), Exact(b)) => {
                a.checked_add(*b).map_or_else(|| Self::overflowed(Self::ZERO), Exact)
            }
            _ => self.max(other),
        }
    }
}

impl Mul for Count {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        match (&self, &other) {
            (Exact(0), _) | (_, Exact(0)) => Self::ZERO,
            (Exact(a), Exact(b)) if a.checked_mul(*b).is_some() => Exact(a * b),
            _ => Self::overflowed(Self::add(self.log2(), other.log2())),
        }
    }
}

impl Product for Count {
    fn product<Factors: Iterator<Item = Self>>(factors: Factors) -> Self {
        factors.fold(Exact(1), Mul::mul)
    }
}

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Power(_) = self {
            f.write_str("at least ")?;
        }
        self.write_bound(f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_are_exact_while_they_fit_and_lower_bounds_beyond() {
        let power = |base, exponent| Exact(base).pow(exponent);
        assert_eq!(power(3, Exact(21)).to_string(), "10460353203");
        assert_eq!(power(3, Exact(100)).to_string(), "at least 2^158");
        assert_eq!(power(2, Exact(200)).to_string(), "at least 2^200");
        assert_eq!(power(2, power(2, Exact(200))).to_string(), "at least 2^2^200");
        assert_eq!((power(2, Exact(100)) * power(2, Exact(90))).to_string(), "at least 2^190");
        assert_eq!((Exact(u128::MAX) + Exact(1)).to_string(), "at least 2^128");
    }

    #[test]
    fn zero_and_one_absorb_huge_counts() {
        let huge = || Exact(2).pow(Exact(500));
        assert_eq!(huge() * Count::ZERO, Count::ZERO);
        assert_eq!(huge().pow(Count::ZERO), Exact(1));
        assert_eq!(Exact(1).pow(huge()), Exact(1));
    }
}
