//! What a run cost.

use crate::budget::Budget;
use consfree_ir::{self as ir, FunctionId, IdVec};
use std::cmp::Reverse;
use std::fmt;

const MOST_BUSIEST: usize = 10;

/// What a run of `decide` or `accepts` cost, whether it ended or hit a limit.
///
/// The counts are the same on every run of one query, but may change between releases.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statistics {
    /// The steps, as `max_steps` counts them: about one for each call and each result passed on.
    pub steps: u64,
    /// The calls that got an entry in a memo.
    pub calls: u64,
    /// The distinct functions that were held as tables. For a large search it is an estimate, which
    /// may count one several times.
    pub tables: u64,
    /// How often the query was started: again each time that tables needed more cells, or wider ones.
    pub rounds: u64,
    /// The most bytes that the run was seen to hold, with its input.
    pub memory: usize,
    /// The most results that one call kept. It is at most 1 in a deterministic program.
    pub most_results_per_call: usize,
    /// The most results that a table has for one argument. It is at most 1 in a deterministic program.
    pub most_results_per_row: usize,
    /// The functions that took the most steps, with those steps: at most ten, busiest first.
    pub busiest: Vec<(String, u64)>,
    /// Where each of those is written, as in "lines 3 to 5" or "line 2 of rules.cf".
    pub busiest_lines: Vec<String>,
    /// The tests that depend on their own negation, and so have no result.
    pub undecided: u64,
    /// How often a run on tables let a run on closures try. It is for tests.
    #[doc(hidden)]
    pub turns: u64,
    /// The steps that searches took on a graph. It is for tests.
    #[doc(hidden)]
    pub graph_steps: u64,
}

impl fmt::Display for Statistics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { steps, calls, tables, rounds, memory, .. } = self;
        write!(
            f,
            "steps {steps}, calls {calls}, tables {tables}, rounds {rounds}, bytes {memory}"
        )?;
        let mut busiest = self.busiest.iter().zip(&self.busiest_lines);
        busiest.try_for_each(|((name, steps), lines)| write!(f, "\n{steps:>12}  {name}  ({lines})"))
    }
}

/// The totals of one query, which may take several runs.
#[derive(Default)]
pub(crate) struct Ledger {
    pub totals: Statistics,
    /// The steps of each function, if statistics are wanted.
    pub function_steps: Option<IdVec<FunctionId, u64>>,
}

impl Ledger {
    /// A ledger that is to become statistics.
    pub fn detailed(program: &ir::Program) -> Self {
        Self { function_steps: Some(vec![0; program.functions.len()].into()), ..Self::default() }
    }

    pub fn into_statistics(self, program: &ir::Program, budget: &Budget) -> Statistics {
        let mut busiest =
            Vec::from_iter(program.functions.ids().zip(self.function_steps.unwrap_or_default()));
        busiest.retain(|&(_, steps)| steps > 0);
        busiest.sort_by_key(|&(_, steps)| Reverse(steps));
        busiest.truncate(MOST_BUSIEST);
        let busiest_lines = busiest.iter().map(|&(id, _)| lines_of(program, id)).collect();
        let named = |(id, steps): (FunctionId, u64)| (program.functions[id].name.clone(), steps);
        let busiest = busiest.into_iter().map(named).collect();
        Statistics {
            steps: budget.steps(),
            memory: budget.peak(),
            busiest,
            busiest_lines,
            ..self.totals
        }
    }
}

/// The lines that a function spans in the file of its first clause.
fn lines_of(program: &ir::Program, id: FunctionId) -> String {
    let clauses = &program.functions[id].clauses;
    let first = clauses.first().map(|clause| clause.line).unwrap_or_default();
    let Some(place) = program.place(first) else { return "the prelude".into() };
    let lines = clauses.iter().flat_map(|clause| clause.body.descendants()).map(|expr| expr.line);
    match lines.filter(|line| line.file == first.file).map(|line| line.number).max() {
        Some(last) if last > first.number => {
            let one = format!("line {}", first.number);
            place.replacen(&one, &format!("lines {} to {last}", first.number), 1)
        }
        _ => place,
    }
}
