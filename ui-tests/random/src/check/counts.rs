//! How many comparisons of each kind were made.

use crate::Sample;
use crate::library::{Generic, LIBRARY};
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
            /// Each count with its meaning, and the least that a hundred programs should give.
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
    programs: "programs", 100;
    long: "programs with one call on long lists", 0;
    deterministic: "programs without `choose`", 30;
    second_order: "programs of data order 2", 4;
    tabulated: "programs with a tabulated type", 30;
    with_inputs: "programs with inputs", 25;
    with_pins: "programs with pins", 15;
    with_generics: "programs with generic functions", 20;
    queries: "queries", 300;
    out_of_steps: "queries on which `decide` ran out of steps", 0;
    with_results: "queries with a result", 200;
    with_several: "queries with several results", 20;
    exact: "queries on which the reference finished", 180;
    cut_off: "queries on which the reference was cut off", 25;
    with_tests: "exact queries that met a test", 20;
    with_tests_and_tables: "exact queries that met a test, in a program with a tabulated type", 3;
    with_undecided: "exact queries that left a test undecided", 2;
    took_turns: "exact queries on which closures and tables took turns", 1;
    tuned: "runs with some optimisation off that agreed", 500;
    cheapest: "runs of `cheapest` that agreed", 200;
    priced: "exact queries with a least cost above 0", 20;
    witnesses: "witnesses that the rules derived", 60;
    long_witnesses: "such witnesses with several outputs", 15;
    unconfirmed: "witnesses that the reference could neither derive nor refute", 0;
    built_tables: "runs on tables that built some and agreed", 40;
    on_closures: "runs on closures that agreed", 250;
    need_tables: "queries with results that tables found, and closures did not", 15;
    accepts: "runs of `accepts` that agreed", 80;
    evaluated: "runs of `evaluate` that agreed", 200;
    explained: "derivations that the checker accepted", 250;
    refuted: "non-results without a derivation", 80;
    stopped: "runs that a step limit stopped with an error", 400;
    tableaux: "tableaux that fitted and agreed", 50;
    transformed: "runs after normalising or printing that agreed", 850;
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
        match self.rows().into_iter().find(|(count, _, floor)| count * 100 < floor * self.programs)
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
