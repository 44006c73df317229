//! The proved degree of each entry.

use crate::{Degree, Program};
use consfree_ir::degree;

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
        self.with_room(|| degree::of_entries(self.ir()))
    }
}
