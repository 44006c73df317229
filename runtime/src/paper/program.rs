//! A [`Program`] in the paper's normal form, and as text.

use super::{normalise, print};
use crate::budget::Budget;
use crate::data::store::{Base, Draft, Exporter};
use crate::data::terms::TermBuilder;
use crate::limits::Limits;
use crate::{Error, Program};
use std::fmt;

impl Program {
    /// The same program in the paper's normal form (`lem:proper`), which is what
    /// [`tableau`](crate::Query::tableau) runs. It has the same entries, with the same results. Its degree is
    /// proved only with the feature `parse`.
    ///
    /// ```
    /// consfree::consfree! { mod lists { pub first : [u8] -> u8; first (x :: _) = x; } }
    ///
    /// let normal = lists::PROGRAM.normalise();
    /// assert_eq!(normal.call("first [7]")?.decide()?, lists::PROGRAM.call("first [7]")?.decide()?);
    /// # Ok::<(), consfree::Error>(())
    /// ```
    #[must_use]
    pub fn normalise(&self) -> Self {
        let normal =
            self.with_room(|| Self::interpreted(normalise::normalise(self.ir()), Vec::new()));
        normal.with_inputs_of(self)
    }

    /// The program as [`decide`](crate::Query::decide) runs it: after its joins are ordered and what
    /// is bound is pushed into its calls. Comments give the index that each draw uses, and each list
    /// that is still scanned. The text is for reading, and may change between releases.
    ///
    /// ```
    /// consfree::consfree! {
    ///     mod graph {
    ///         input edges : [(u32, u32)];
    ///         pub next : u32 -> u32;
    ///         next v = let (from, to) <- edges in if from == v then to else fail;
    ///     }
    /// }
    ///
    /// assert!(graph::PROGRAM.plan().contains("// index: edges, by part 1"));
    /// assert!(graph::PROGRAM.plan().contains("next v = let (^v, to) <- edges in to;"));
    /// ```
    pub fn plan(&self) -> String {
        self.with_room(|| print::plan(self.ir(), self.layout()))
    }

    /// This program with the inputs of `other`, whose types and inputs have the same ids.
    fn with_inputs_of(&self, other: &Self) -> Self {
        if other.loaded().is_none() {
            return self.clone();
        }
        let budget = Budget::start(&Limits::default());
        let copy = || {
            let (store, mut terms) =
                (Draft::of_arguments(other).into_store()?, TermBuilder::new(&budget));
            let mut exporter = Exporter::new(other, &store, &budget);
            let inputs = other.ir().inputs.ids().map(|id| exporter.input(id, &mut terms));
            let inputs = inputs.collect::<Result<Vec<_>, Error>>()?;
            Base::of_terms(self, &terms, &inputs, &budget)
        };
        self.with_base(copy().unwrap_or_else(|_| Base::too_large(self)))
    }
}

impl fmt::Display for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.with_room(|| print::source(self.ir())))
    }
}
