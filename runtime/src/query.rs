//! An entry with its arguments, and the ways to run it.

use crate::budget::Budget;
use crate::convert::{Arg, Data, Reader, Writer};
use crate::decide::{self, Answer, Question, Root, Strategy, Tuning, Wanted};
use crate::given::Given;
use crate::limits::Limits;
use crate::statistics::Ledger;
use crate::store::{Exporter, Store};
use crate::terms::{Term, TermBuilder, Terms};
use crate::{CancelToken, Derivation, Error, Program, Progress, Statistics, Value};
use crate::{evaluate, explain, tableau};
use consfree_ir::{TypeId, Types};
use std::fmt;
use std::sync::Arc;
use std::time::{Duration, Instant};

/// The most words that an input may take, so that every row has an id with room for tags.
const MOST_INPUT_WORDS: usize = 1 << 30;

/// A call of an entry, whose results have type `T`. Nothing runs until you ask for an answer.
///
/// A query holds its own copy of the arguments. Each run starts afresh, so one that hits a limit
/// leaves no trace on the next. Every run fails with the matching [`Error`] if it hits a limit.
#[must_use = "a query does nothing until it is run, for example by `decide` or `accepts`"]
pub struct Query<T> {
    call: Call,
    read: fn(&Program, Terms, &[Term]) -> Vec<T>,
    /// The position of a value among some terms of its type.
    find: fn(&T, &Program, &mut Terms, &[Term]) -> Option<usize>,
}

/// The part of a query that does not depend on the Rust type of its results.
#[derive(Clone)]
struct Call {
    program: Program,
    entry: usize,
    store: Option<Arc<Store>>,
    limits: Limits,
    strategy: Option<Strategy>,
    tuning: Option<Tuning>,
}

impl<T> Query<T> {
    /// Every result, sorted, once each. This ends on every cons-free program, within its class.
    ///
    /// # Errors
    ///
    /// [`Error::NotConsFree`] if the program has `allow_cons`.
    pub fn decide(&self) -> Result<Vec<T>, Error> {
        self.decide_in(&self.call.budget(), &mut Ledger::default())
    }

    /// Whether `true` is a result. It may stop as soon as it is.
    ///
    /// # Errors
    ///
    /// [`Error::NotBoolean`] if the results are of another type, and those of `decide`.
    pub fn accepts(&self) -> Result<bool, Error> {
        self.call.accepts(&self.call.budget(), &mut Ledger::default())
    }

    /// As [`decide`](Self::decide), with what the run cost.
    pub fn decide_with_statistics(&self) -> (Result<Vec<T>, Error>, Statistics) {
        let (budget, mut ledger) = (self.call.budget(), Ledger::default());
        (
            self.decide_in(&budget, &mut ledger),
            ledger.into_statistics(self.call.program.ir(), &budget),
        )
    }

    /// As [`accepts`](Self::accepts), with what the run cost.
    pub fn accepts_with_statistics(&self) -> (Result<bool, Error>, Statistics) {
        let (budget, mut ledger) = (self.call.budget(), Ledger::default());
        (
            self.call.accepts(&budget, &mut ledger),
            ledger.into_statistics(self.call.program.ir(), &budget),
        )
    }

    /// One result, by plain call-by-value evaluation with no table, or `None` if every path is
    /// stuck. It is fair among choices: if there is a result, it finds one.
    ///
    /// # Errors
    ///
    /// If there is no result and some path never ends, only a limit ends the run.
    pub fn evaluate(&self) -> Result<Option<T>, Error> {
        let budget = self.call.budget();
        let mut terms = TermBuilder::new(&budget);
        let result = evaluate::evaluate(self.call.given()?, &mut terms)?;
        Ok((self.read)(&self.call.program, terms.finish(), result.as_slice()).pop())
    }

    /// As [`decide`](Self::decide), by the paper's algorithm to the letter. It lists every statement
    /// before it starts, so it suits only tiny inputs.
    ///
    /// # Errors
    ///
    /// [`Error::TableTooLarge`], with the number of statements, and those of `decide`.
    pub fn tableau(&self) -> Result<Vec<T>, Error> {
        let (terms, results) = tableau::solve(self.call.given()?, &mut self.call.budget())?;
        Ok((self.read)(&self.call.program, terms, &results))
    }

    /// Why `result` is a result, or `None` if it is not one.
    ///
    /// # Errors
    ///
    /// Those of [`decide`](Self::decide).
    pub fn explain(&self, result: &T) -> Result<Option<Derivation>, Error> {
        let program = &self.call.program;
        self.call.explain(&|terms, results| (self.find)(result, program, terms, results))
    }

    /// Bounds each run to this many steps. A step is about one call, or one result passed on.
    pub fn max_steps(mut self, steps: u64) -> Self {
        self.call.limits.steps = Some(steps);
        self
    }

    /// Bounds the memory of each run, its copy of the input included. The run looks every few
    /// thousand steps, and its arrays grow by doubling, so leave room for twice this.
    pub fn max_memory(mut self, bytes: usize) -> Self {
        self.call.limits.memory = Some(bytes);
        self
    }

    /// Ends any run that is still going at `deadline`.
    pub fn deadline(mut self, deadline: Instant) -> Self {
        self.call.limits.deadline = Some(deadline);
        self
    }

    /// Gives each run a deadline this long after its start.
    pub fn timeout(mut self, duration: Duration) -> Self {
        self.call.limits.timeout = Some(duration);
        self
    }

    /// Ends any run once `token` is cancelled.
    pub fn cancel_on(mut self, token: &CancelToken) -> Self {
        self.call.limits.cancel = Some(token.clone());
        self
    }

    /// Has `report` called about every 65,000 steps.
    pub fn on_progress(mut self, report: impl Fn(&Progress) + Send + Sync + 'static) -> Self {
        self.call.limits.observer = Some(Arc::new(report));
        self
    }

    /// Runs only one of the two strategies of `decide`, so that tests can hold them together.
    #[doc(hidden)]
    pub fn strategy(mut self, strategy: Strategy) -> Self {
        self.call.strategy = Some(strategy);
        self
    }

    /// Runs with only some optimisations, so that tests can hold each against the plain path.
    #[doc(hidden)]
    pub fn tuning(mut self, tuning: Tuning) -> Self {
        self.call.tuning = Some(tuning);
        self
    }

    /// Has `watch` told, at each look at the limits, the steps and work since the last.
    #[doc(hidden)]
    pub fn on_look(mut self, watch: impl Fn(u64) + Send + Sync + 'static) -> Self {
        self.call.limits.watcher = Some(Arc::new(watch));
        self
    }

    fn decide_in(&self, budget: &Budget, ledger: &mut Ledger) -> Result<Vec<T>, Error> {
        let (terms, results) = self.call.decide(budget, ledger)?;
        Ok((self.read)(&self.call.program, terms, &results))
    }
}

impl<T: Data + Arg<T>> Query<T> {
    pub(crate) fn typed(program: &Program, entry: usize, store: Store) -> Self {
        Self {
            call: Call::new(program, entry, store),
            read: |program, terms, results| Reader::read_all(program, &terms, results),
            find: |value, program, terms, results| {
                let ty = terms.ty(*results.first()?);
                let store = Writer::new(program).argument(ty.0, value).finish();
                let wanted = Exporter::new(program.ir(), program.layout(), &store).arguments(terms);
                results.iter().position(|result| wanted.contains(result))
            },
        }
    }
}

impl Query<Value> {
    pub(crate) fn untyped(program: &Program, entry: usize, store: Store) -> Self {
        Self { call: Call::new(program, entry, store), read: Value::read_all, find: Value::find }
    }
}

impl Call {
    fn new(program: &Program, entry: usize, mut store: Store) -> Self {
        let store = (store.size() <= MOST_INPUT_WORDS).then(|| {
            store.share_equal_rows(program.ir(), program.layout());
            Arc::new(store)
        });
        Self {
            program: program.clone(),
            entry,
            store,
            limits: Limits::default(),
            strategy: None,
            tuning: None,
        }
    }

    fn budget(&self) -> Budget {
        Budget::start(&self.limits)
    }

    fn store(&self) -> Result<&Store, Error> {
        self.store.as_deref().ok_or(Error::Capacity)
    }

    fn given(&self) -> Result<Given<'_>, Error> {
        let store = self.store.as_ref().ok_or(Error::Capacity)?;
        Ok(Given { program: &self.program, store, entry: self.entry, limits: &self.limits })
    }

    fn exporter(&self) -> Result<Exporter<'_>, Error> {
        Ok(Exporter::new(self.program.ir(), self.program.layout(), self.store()?))
    }

    fn result_type(&self) -> TypeId {
        self.program.ir().signature(self.program.ir().entries[self.entry]).1
    }

    fn run<'b>(
        &self,
        wanted: Wanted<'_>,
        traced: bool,
        budget: &'b Budget,
        ledger: &mut Ledger,
    ) -> Result<Answer<'b>, Error> {
        let (program, store, root, strategy) =
            (&self.program, self.store()?, Root::Entry(self.entry), self.strategy);
        decide::decide(
            &Question { program, store, root, wanted, traced, strategy, tuning: self.tuning },
            budget,
            ledger,
        )
    }

    fn export(&self, answer: &Answer, terms: &mut Terms) -> Result<Vec<Term>, Error> {
        let (mut exporter, ty) = (self.exporter()?, self.result_type());
        let width = self.program.layout().width(ty);
        let value = |at| exporter.value(ty, &answer.words[at * width..], terms);
        Ok((0..answer.results.len()).map(value).collect())
    }

    fn decide(&self, budget: &Budget, ledger: &mut Ledger) -> Result<(Terms, Vec<Term>), Error> {
        let mut terms = Terms::default();
        let mut results =
            self.export(&self.run(Wanted::Results, false, budget, ledger)?, &mut terms)?;
        results.sort_unstable_by(|&a, &b| terms.compare(a, b));
        results.dedup();
        Ok((terms, results))
    }

    fn accepts(&self, budget: &Budget, ledger: &mut Ledger) -> Result<bool, Error> {
        if self.result_type() != Types::BOOL {
            return Err(Error::NotBoolean { found: self.program.type_name(self.result_type()) });
        }
        Ok(self.run(Wanted::True, false, budget, ledger)?.results.contains(&1))
    }

    fn explain(
        &self,
        find: &dyn Fn(&mut Terms, &[Term]) -> Option<usize>,
    ) -> Result<Option<Derivation>, Error> {
        let (mut terms, budget) = (Terms::default(), self.budget());
        let yes = [terms.boolean(true)];
        let wants_true = self.result_type() == Types::BOOL && find(&mut terms, &yes).is_some();
        // Without choices there is only one path to follow, so nothing need be traced.
        let wanted = if wants_true { Wanted::True } else { Wanted::Results };
        let answer = self.run(
            wanted,
            !self.program.profile().deterministic,
            &budget,
            &mut Ledger::default(),
        )?;
        let results = self.export(&answer, &mut terms)?;
        let Some(position) = find(&mut terms, &results) else { return Ok(None) };
        let terms = TermBuilder::resume(terms, &budget);
        explain::replay(self.given()?, terms, &answer, answer.results[position]).map(Some)
    }
}

impl<T> Clone for Query<T> {
    fn clone(&self) -> Self {
        Self { call: self.call.clone(), read: self.read, find: self.find }
    }
}

impl<T> fmt::Debug for Query<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ir = self.call.program.ir();
        let entry = &ir.functions[ir.entries[self.call.entry]].name;
        f.debug_struct("Query")
            .field("program", &ir.name)
            .field("entry", entry)
            .finish_non_exhaustive()
    }
}
