//! How many comparisons of each kind were made.

use crate::Sample;
use crate::library::{Generic, LIBRARY};
use consfree::__private::ir_of;
use consfree::Program;
use std::fmt;
use std::ops::AddAssign;

macro_rules! counts {
    ($($field:ident: $meaning:literal, $floor:literal;)*) => {
        /// How many comparisons of each kind were made, so that none can become empty unnoticed.
        #[derive(Clone, Copy, Debug, Default)]
        pub struct Counts {
            $(#[doc = $meaning] pub $field: usize,)*
        }

        impl Counts {
            /// Each count with its meaning, and the least that a thousand programs should give.
            fn rows(&self) -> Vec<(usize, &'static str, usize)> {
                vec![$((self.$field, $meaning, $floor)),*]
            }
        }

        impl AddAssign for Counts {
            fn add_assign(&mut self, other: Self) {
                $(self.$field += other.$field;)*
            }
        }
    };
}

counts! {
    programs: "programs", 1_000;
    long: "programs with one call on long lists", 0;
    deterministic: "programs without `choose`", 300;
    second_order: "programs of data order 2", 40;
    tabulated: "programs with a tabulated type", 300;
    with_inputs: "programs with inputs", 250;
    with_pins: "programs with pins", 150;
    with_generics: "programs with generic functions", 200;
    rewritten: "programs that the rewriting stage changed", 60;
    with_new_modes: "programs to which it added functions", 10;
    queries: "queries", 3_000;
    out_of_steps: "queries on which `decide` ran out of steps", 0;
    with_results: "queries with a result", 2_000;
    with_several: "queries with several results", 200;
    exact: "queries on which the reference finished", 1_800;
    cut_off: "queries on which the reference was cut off", 100;
    with_tests: "exact queries that met a test", 200;
    with_tests_and_tables: "exact queries that met a test, in a program with a tabulated type", 30;
    with_undecided: "exact queries that left a test undecided", 4;
    took_turns: "exact queries on which closures and tables took turns", 2;
    tuned: "runs with some optimisation off that agreed", 5_000;
    cheapest: "runs of `cheapest` that agreed", 2_000;
    priced: "exact queries with a least cost above 0", 200;
    witnesses: "witnesses that the rules derived", 600;
    long_witnesses: "such witnesses with several outputs", 150;
    unconfirmed: "witnesses that the reference could neither derive nor refute", 0;
    built_tables: "runs on tables that built some and agreed", 400;
    searched: "runs on tables that searched a graph and agreed", 50;
    searched_at_once: "the same, with code unfolded at its first call", 150;
    on_closures: "runs on closures that agreed", 2_500;
    need_tables: "queries with results that tables found, and closures did not", 150;
    accepts: "runs of `accepts` that agreed", 800;
    accepts_undecided: "runs of `accepts` that were rightly undecided", 5;
    evaluated: "runs of `evaluate` that agreed", 2_000;
    explained: "derivations that the checker accepted", 2_500;
    refuted: "non-results without a derivation", 800;
    stops: "stops of refutations that the rules confirmed", 800;
    stopped: "runs that a step limit stopped with an error", 4_000;
    tableaux: "tableaux that fitted and agreed", 500;
    transformed: "runs after normalising or printing that agreed", 8_500;
}

impl Counts {
    pub(super) fn of_program(sample: &Sample, program: &Program, is_tabulated: bool) -> Self {
        let source = sample.source();
        let is_named = |generic: &Generic| source.contains(&format!("({} ", generic.name));
        Self {
            programs: 1,
            long: sample.is_long.into(),
            deterministic: program.profile().deterministic.into(),
            second_order: (program.profile().data_order == 2).into(),
            tabulated: is_tabulated.into(),
            with_inputs: (!sample.program.inputs.is_empty()).into(),
            with_pins: source.contains('^').into(),
            with_generics: LIBRARY.iter().any(is_named).into(),
            rewritten: (!ir_of(program).rewriting.replaced.is_empty()).into(),
            with_new_modes: (!ir_of(program).rewriting.added.is_empty()).into(),
            ..Self::default()
        }
    }

    /// Checks that a batch of many programs made enough comparisons of every kind.
    ///
    /// # Errors
    /// The first count that is too low, or too many queries that ran out of steps.
    pub fn check_coverage(&self) -> Result<(), String> {
        if self.programs == 0 || self.out_of_steps * 50 > self.queries {
            return Err(format!("too few queries were decided:\n{self}"));
        }
        match self
            .rows()
            .into_iter()
            .find(|(count, _, floor)| count * 1_000 < floor * self.programs)
        {
            Some((_, meaning, _)) => Err(format!("too few {meaning}:\n{self}")),
            None => Ok(()),
        }
    }
}

impl fmt::Display for Counts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.rows().iter().try_for_each(|(count, meaning, _)| writeln!(f, "{count:>8}  {meaning}"))
    }
}
