//! The optimisations, each of which can be turned off so that tests compare it with the plain path.

macro_rules! optimisations {
    ($($(#[$doc:meta])* $name:ident,)*) => {
        /// Something that changes the cost of a run, and never its results.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Optimisation {
            $($(#[$doc])* $name,)*
        }

        impl Optimisation {
            /// Every optimisation.
            pub const ALL: &[Self] = &[$(Self::$name),*];
        }
    };
}

optimisations! {
    /// The plan is made of the rewritten program, and not of the written one.
    Rewriting,
    /// Closures and tables are dovetailed, and closures lead first.
    ClosuresFirst,
    /// A procedure that makes no choice is no goal.
    DepthFirst,
    /// Nor is an aggregate of numbers that calls no goal.
    Loops,
    /// A cheap call, or an iteration of a loop, need not have a memo entry.
    FewEntries,
    /// A memo table that seldom has the answer is seldom probed.
    Sampling,
    /// An argument that follows from the others is left out of a memo's key.
    ShortKeys,
    /// Keys that lie close together index an array.
    Arrays,
    /// A tail call runs as a part of the goal that makes it.
    TailJoins,
    /// A recursion of tail calls shares the results on a cycle, and runs again for a few callers.
    Gathering,
    /// Paths that arrive in one state go on as one.
    RepeatedStates,
    /// A long run of clauses is not tried one by one.
    Switches,
    /// A function such as `any` has a copy for each lambda, which makes no closure or table.
    Lambdas,
    /// A draw, or a search down a list, skips the items that cannot match.
    Indexes,
    /// A pinned `let` on a call sees only the results that match.
    Filing,
    /// Results are passed on in batches, and a word of them at a time.
    Batches,
    /// A function that is always given several scalars at once is one table, and no table of tables.
    Uncurrying,
    /// A small domain is filled at once.
    Seeds,
    /// A table is made, or a loop over its cells is answered, by a graph that works on whole words.
    Rules,
    /// A whole search runs on such a graph, with states that are never interned.
    Searches,
    /// Code is unfolded only once it has run often, and at first on little fuel.
    WarmUp,
    /// `accepts` hands each `bool` to its caller at once.
    EarlyTrue,
    /// A goal that waits for nothing is completed before the rest of its component.
    EarlyFinish,
    /// A stuck test that only waits for another to be false is not run again.
    Negations,
}

/// A set of optimisations that are on. The default has all.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tuning {
    pub(crate) off: u32,
}

impl Tuning {
    /// No optimisation at all.
    pub const PLAIN: Self = Self { off: u32::MAX };

    /// The same, with `optimisation` off.
    #[must_use]
    pub const fn without(self, optimisation: Optimisation) -> Self {
        Self { off: self.off | 1 << optimisation as u32 }
    }

    /// Whether `optimisation` is on.
    #[inline]
    pub const fn has(self, optimisation: Optimisation) -> bool {
        self.off >> optimisation as u32 & 1 == 0
    }
}
