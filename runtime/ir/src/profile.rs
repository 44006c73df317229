//! What the compiler proves about a program.

use std::fmt;

/// The measures of a program, taken over the types of its variables, and its class.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Profile {
    /// The greatest order of a variable's type: 0 if every variable holds data.
    pub data_order: u32,
    /// The greatest nesting of arrows in a variable's type.
    pub arrow_depth: u32,
    /// Whether every variable holds data, or a function from one argument to data.
    pub unitary: bool,
    /// Whether the program has no `choose`.
    pub deterministic: bool,
    /// Whether every recursive mention is a full call in tail position.
    pub tail_recursive: bool,
    /// The least class proved to hold the problem, or `None` under `allow_cons`.
    pub class: Option<Class>,
    /// Whether the program is deterministic and every recursion is a fold over a list. A normal
    /// form keeps this from its original, as it keeps the class.
    pub primitive_recursive: bool,
    /// `Some(k)` if `decide` is proved to take O(n^k) steps on every entry, where n is the size of
    /// the arguments and inputs. It is `None` where closures can nest, and under `allow_cons`. A
    /// later release may lower it, and never raises it.
    pub degree: Option<u32>,
    /// The name of each `extern fn`. The class holds if these are within it too, and the degree
    /// counts a call as one step.
    pub extern_fns: &'static [&'static str],
}

/// A complexity class. It displays as the `class` attribute spells it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Class {
    /// Logarithmic space.
    L,
    /// Non-deterministic logarithmic space.
    NL,
    /// Polynomial time.
    P,
    /// Polynomial space.
    PSpace,
    /// Time bounded by a tower of this many exponentials, at least one: `ExpTime(1)` is EXP.
    ExpTime(u32),
    /// Space bounded by a tower of this many exponentials, at least one.
    ExpSpace(u32),
    /// Time bounded by some tower of exponentials.
    Elementary,
}

impl Class {
    /// Time bounded by a tower of `height` exponentials over a polynomial.
    ///
    /// ```
    /// # use consfree_ir::Class;
    /// assert_eq!([0, 2].map(Class::time), [Class::P, Class::ExpTime(2)]);
    /// ```
    pub fn time(height: u32) -> Self {
        if height == 0 { Self::P } else { Self::ExpTime(height) }
    }

    /// Space bounded by a tower of `height` exponentials over a polynomial.
    ///
    /// ```
    /// # use consfree_ir::Class;
    /// assert_eq!([0, 2].map(Class::space), [Class::PSpace, Class::ExpSpace(2)]);
    /// ```
    pub fn space(height: u32) -> Self {
        if height == 0 { Self::PSpace } else { Self::ExpSpace(height) }
    }

    /// Whether every problem in this class is known to be in `other`.
    ///
    /// ```
    /// # use consfree_ir::Class;
    /// assert!(Class::NL.is_within(Class::P));
    /// assert!(!Class::PSpace.is_within(Class::P));
    /// ```
    pub fn is_within(self, other: Self) -> bool {
        self.rank() <= other.rank()
    }

    /// The position in the chain L ⊆ NL ⊆ P ⊆ PSPACE ⊆ EXP ⊆ EXPSPACE ⊆ …
    fn rank(self) -> u64 {
        match self {
            Self::L => 0,
            Self::NL => 1,
            Self::P => 2,
            Self::PSpace => 3,
            Self::ExpTime(height) => 2 + 2 * u64::from(height),
            Self::ExpSpace(height) => 3 + 2 * u64::from(height),
            Self::Elementary => u64::MAX,
        }
    }
}

impl fmt::Display for Class {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::L => f.pad("L"),
            Self::NL => f.pad("NL"),
            Self::P | Self::ExpTime(0) => f.pad("P"),
            Self::PSpace | Self::ExpSpace(0) => f.pad("PSPACE"),
            Self::ExpTime(1) => f.pad("EXP"),
            Self::ExpSpace(1) => f.pad("EXPSPACE"),
            Self::ExpTime(height) => f.pad(&format!("EXPTIME({height})")),
            Self::ExpSpace(height) => f.pad(&format!("EXPSPACE({height})")),
            Self::Elementary => f.pad("ELEMENTARY"),
        }
    }
}
