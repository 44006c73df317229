//! The decision procedure: the paper's least fixed point, computed from the query outwards.
//!
//! Each distinct call is worked out once. A function whose closures can nest without end is held as
//! a table of its results, over the arguments that functions of its type have been given so far. A
//! *round* runs the query with those domains fixed. A lookup outside a domain has no result, and is
//! noted; the next round has that row too.
//!
//! - Every row is true, and a smaller table only gives fewer results: each round is sound.
//! - In a round that notes nothing, each closure's last table has all that is asked of it: that
//!   round is complete.
//! - There are finitely many tables, and a domain starts afresh only when that of a smaller type
//!   has grown: the rounds end.

mod domains;
mod goals;
mod interpret;
mod join;
mod machine;
mod masks;
mod memo;
mod numbering;
mod results;
mod scheduler;
mod shortcuts;
mod tables;
mod trace;
mod turns;

pub use consfree_plan::{Optimisation, Tuning};
pub(crate) use goals::{GoalId, ROOT};
pub use machine::{Machine, Routine, STOP};
pub use memo::Width;
pub use shortcuts::Inputs;
pub(crate) use trace::{Fact, Trace};

use crate::budget::{Budget, Charge, Counted};
use crate::statistics::Ledger;
use crate::store::Store;
use crate::{Error, Program};
use consfree_ir::{self as ir, IdVec};
use consfree_plan::{Layout, Mode, Plan, ProcId};
use turns::{Halt, Turn};

/// One of the two runs between which `decide` shares its time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strategy {
    /// Every function is a closure. The run may not end.
    Closures,
    /// Every function of a tabulated type is a table.
    Tables,
}

/// A plan, with the Rust that the macro made of it.
pub(crate) struct Code {
    pub plan: Plan,
    pub routines: IdVec<ProcId, Option<Routine>>,
}

/// What `decide` is asked.
#[derive(Clone, Copy)]
pub(crate) struct Question<'a> {
    pub program: &'a Program,
    /// The inputs, and the arguments of the root.
    pub store: &'a Store,
    pub root: Root,
    pub wanted: Wanted,
    /// Whether each result is to record how it was found.
    pub traced: bool,
    pub strategy: Option<Strategy>,
    /// A run with a tuning is planned afresh, and interpreted.
    pub tuning: Option<Tuning>,
}

/// The call that a run starts from.
#[derive(Clone, Copy)]
pub(crate) enum Root {
    /// The entry at this position.
    Entry(usize),
    /// The test whose operand is this function. The arguments are its outer variables.
    Test(ir::FunctionId),
}

/// What is wanted of the root.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Wanted {
    /// Every result.
    Results,
    /// The result `true`, if it is one. Others may be missing.
    True,
    /// Every result with its least cost.
    Costs,
    /// As `Costs`, with what `outputs_of` needs.
    Outputs,
}

pub(crate) struct Answer<'b> {
    /// Each result as one word, by which the trace knows it. Equal values may occur more than once,
    /// as different rows. For a witness it is the one result, or empty if that is not a result.
    pub results: Counted<'b, u32>,
    /// The words of each result in turn.
    pub words: Counted<'b, u32>,
    /// The least cost of each result, or `None` if that is past `u64::MAX`, if costs are wanted.
    pub costs: Counted<'b, Option<u64>>,
    /// The words of each output of the witness in turn, and how many outputs there are.
    pub outputs: Counted<'b, u32>,
    pub output_count: usize,
    pub mode: Mode,
    pub trace: Trace,
}

impl<'b> Answer<'b> {
    pub fn outputs_of(&self, _position: usize) -> Result<(Counted<'b, u32>, usize), Error> {
        todo!()
    }
}

/// What one machine works on.
#[derive(Clone, Copy)]
struct Job<'a> {
    program: &'a ir::Program,
    layout: &'a Layout,
    code: &'a Code,
    store: &'a Store,
    entry: usize,
    stops_at_true: bool,
    budget: &'a Budget,
}

struct Found {
    results: Vec<(u32, Vec<u32>)>,
    mode: Mode,
    trace: Trace,
}

impl<'a> Job<'a> {
    #[inline]
    fn plan(&self) -> &'a Plan {
        &self.code.plan
    }
}

pub(crate) fn decide<'b>(
    question: &Question<'_>,
    budget: &'b Budget,
    ledger: &mut Ledger,
) -> Result<Answer<'b>, Error> {
    let &Question { program, store, root, wanted, traced, strategy, .. } = question;
    let (Root::Entry(entry), Wanted::Results | Wanted::True) = (root, wanted) else { todo!() };
    let stops_at_true = wanted == Wanted::True;
    if program.profile().class.is_none() {
        return Err(Error::NotConsFree);
    }
    let job = |tables| {
        let (code, layout) = (program.code(Mode { tables, traced }), program.layout());
        Job { program: program.ir(), layout, code, store, entry, stops_at_true, budget }
    };
    let mut run = |job, turn| Machine::new(job, ledger, turn).run();
    let answer = match strategy {
        _ if !program.layout().has_tables() => run(job(false), Turn::Alone)?,
        Some(strategy) => run(job(strategy == Strategy::Tables), Turn::Alone)?,
        None => match run(job(false), Turn::head_start(job(false)))? {
            None => run(job(true), Turn::host(job(false)))?,
            answer => answer,
        },
    };
    let Found { results, mode, trace } = answer.expect("the last run has no turn that could end");
    let new = || Counted::new(budget);
    let mut answer = Answer {
        results: new(),
        words: new(),
        costs: Counted::new(budget),
        outputs: new(),
        output_count: 0,
        mode,
        trace,
    };
    for (id, words) in results {
        answer.results.push(id);
        answer.words.extend_from_slice(&words);
    }
    Ok(answer)
}

impl Machine<'_> {
    /// The answer, or `None` if the run's turn ended first.
    fn run(mut self) -> Result<Option<Found>, Error> {
        for round in 1.. {
            self.run_round();
            self.record_round();
            if self.gauge.halt.is_some() || !self.needs_another_round() {
                break;
            }
            self.prepare_round(round);
        }
        // The last few steps may have passed a limit.
        let halt = match (self.gauge.halt.take(), self.check_limits()) {
            (None | Some(Halt::Accepted), Err(halt)) => Some(halt),
            (halt, _) => halt,
        };
        self.record_run();
        match halt {
            Some(Halt::Limit(error)) => Err(error),
            Some(Halt::OutOfTurn) => Ok(None),
            Some(Halt::Answered(answer)) => Ok(Some(*answer)),
            None | Some(Halt::Accepted) => Ok(Some(self.take_answer())),
        }
    }

    fn take_answer(&mut self) -> Found {
        let root = &self.goals.all[ROOT];
        let ty = self.job.plan().procs[root.proc].result;
        let spread = |&word: &u32| match self.job.layout.is_boxed(ty) {
            true => (word, self.pools[ty].row(word).to_vec()),
            false => (word, vec![word]),
        };
        let results = root.results.list().iter().map(spread).collect();
        Found { results, mode: self.job.plan().mode, trace: self.take_trace() }
    }

    fn record_round(&mut self) {
        Charge::new(self.job.budget, self.bytes());
        let totals = &mut self.ledger.totals;
        totals.rounds += 1;
        let sizes = self.goals.all.iter().map(|goal| goal.results.list().len());
        totals.most_results_per_call = sizes.fold(totals.most_results_per_call, usize::max);
    }

    fn record_run(&mut self) {
        let tables = self.gauge.retired_tables + self.live_tables();
        let totals = &mut self.ledger.totals;
        totals.tables += tables;
        totals.calls += self.gauge.calls;
        totals.most_results_per_row = totals.most_results_per_row.max(self.gauge.most_per_row);
        for (proc, &steps) in self.job.plan().procs.iter().zip(self.gauge.steps.iter()) {
            if let Some(function) = proc.function.filter(|_| steps > 0) {
                self.ledger.function_steps.push((function, steps));
            }
        }
    }
}
