//! The proved degree of each entry.

use crate::{Degree, Program};

impl Program {
    /// For each entry, a proved bound on the steps of [`decide`](crate::Query::decide), with its
    /// reason. The greatest is the `degree` of the [`profile`](Self::profile), and there are none
    /// where that is `None`.
    ///
    /// ```
    /// consfree::consfree! {
    ///     mod lists {
    ///         pub meet : [u32] -> [u32] -> bool;
    ///         meet (x :: xs) (y :: ys) = choose (x == y) (meet xs (y :: ys)) (meet (x :: xs) ys);
    ///     }
    /// }
    ///
    /// let meet = &lists::PROGRAM.degrees().unwrap()[0];
    /// assert_eq!((meet.exponent, meet.to_string()), (2, "O(n^2)".into()));
    /// assert_eq!(meet.reason, "`meet` has O(n^2) calls, as `xs` and `ys` vary");
    /// ```
    pub fn degrees(&self) -> Option<Vec<Degree>> {
        self.profile().degree?;
        self.plans().degrees().or_else(|| self.with_room(|| prove(self.ir())))
    }
}

#[cfg(feature = "parse")]
pub(crate) use consfree_compiler::degrees as prove;

/// The proof of a degree is a stage of the compiler, which only the feature `parse` links.
#[cfg(not(feature = "parse"))]
pub(crate) fn prove(_: &consfree_ir::Program) -> Option<Vec<Degree>> {
    None
}
