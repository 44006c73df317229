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
    /// A run on closures is tried before one on tables, and now and again during it.
    ClosuresFirst,
}

/// A set of optimisations that are on. The default has all.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tuning {
    off: u32,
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
