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

pub(crate) use goals::{GoalId, ROOT};
pub use machine::{Machine, Routine, STOP};
pub use memo::Width;
pub use shortcuts::Inputs;
pub(crate) use trace::{Fact, Trace};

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

pub(crate) struct Question<'a> {
    pub program: &'a Program,
    pub store: &'a Store,
    pub entry: usize,
    pub strategy: Option<Strategy>,
    pub stops_at_true: bool,
    pub traced: bool,
}

pub(crate) struct Answer {
    /// Each result, as one word and spread out.
    pub results: Vec<(u32, Vec<u32>)>,
    pub mode: Mode,
    pub trace: Trace,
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
}

impl<'a> Job<'a> {
    #[inline]
    fn plan(&self) -> &'a Plan {
        &self.code.plan
    }
}

pub(crate) fn decide(question: &Question<'_>, ledger: &mut Ledger) -> Result<Answer, Error> {
    let &Question { program, store, entry, strategy, stops_at_true, traced } = question;
    if program.profile().class.is_none() {
        return Err(Error::NotConsFree);
    }
    let job = |tables| {
        let (code, layout) = (program.code(Mode { tables, traced }), program.layout());
        Job { program: program.ir(), layout, code, store, entry, stops_at_true }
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
    Ok(answer.expect("the last run has no turn that could end"))
}

impl Machine<'_> {
    /// The answer, or `None` if the run's turn ended first.
    fn run(mut self) -> Result<Option<Answer>, Error> {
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

    fn take_answer(&mut self) -> Answer {
        let root = &self.goals.all[ROOT];
        let ty = self.job.plan().procs[root.proc].result;
        let spread = |&word: &u32| match self.job.layout.is_boxed(ty) {
            true => (word, self.pools[ty].row(word).to_vec()),
            false => (word, vec![word]),
        };
        let results = root.results.list().iter().map(spread).collect();
        Answer { results, mode: self.job.plan().mode, trace: self.take_trace() }
    }

    fn record_round(&mut self) {
        let bytes = self.bytes();
        self.ledger.peak_bytes(bytes);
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
