//! An entry with its arguments, and the ways to run it.

use crate::convert::{Arg, Data, Reader, Writer};
use crate::decide::{self, Answer, Question, Strategy};
use crate::limits::{Limits, Meter};
use crate::statistics::Ledger;
use crate::store::{Exporter, Store};
use crate::terms::{Term, Terms};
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
}

impl<T> Query<T> {
    /// Every result, sorted, once each. This ends on every cons-free program, within its class.
    ///
    /// # Errors
    ///
    /// [`Error::NotConsFree`] if the program has `allow_cons`.
    pub fn decide(&self) -> Result<Vec<T>, Error> {
        self.decide_in(&mut self.call.ledger())
    }

    /// Whether `true` is a result. It may stop as soon as it is.
    ///
    /// # Errors
    ///
    /// [`Error::NotBoolean`] if the results are of another type, and those of `decide`.
    pub fn accepts(&self) -> Result<bool, Error> {
        self.call.accepts(&mut self.call.ledger())
    }

    /// As [`decide`](Self::decide), with what the run cost.
    pub fn decide_with_statistics(&self) -> (Result<Vec<T>, Error>, Statistics) {
        let mut ledger = self.call.ledger();
        (self.decide_in(&mut ledger), ledger.into_statistics(self.call.program.ir()))
    }

    /// As [`accepts`](Self::accepts), with what the run cost.
    pub fn accepts_with_statistics(&self) -> (Result<bool, Error>, Statistics) {
        let mut ledger = self.call.ledger();
        (self.call.accepts(&mut ledger), ledger.into_statistics(self.call.program.ir()))
    }

    /// One result, by plain call-by-value evaluation with no table, or `None` if every path is
    /// stuck. It is fair among choices: if there is a result, it finds one.
    ///
    /// # Errors
    ///
    /// If there is no result and some path never ends, only a limit ends the run.
    pub fn evaluate(&self) -> Result<Option<T>, Error> {
        let (program, mut meter) = (&self.call.program, Meter::start(&self.call.limits));
        let mut terms = Terms::default();
        let arguments = self.call.exporter()?.arguments(&mut terms);
        let result =
            evaluate::evaluate(program.ir(), self.call.entry, &arguments, &mut terms, &mut meter)?;
        Ok((self.read)(program, terms, result.as_slice()).pop())
    }

    /// As [`decide`](Self::decide), by the paper's algorithm to the letter. It lists every statement
    /// before it starts, so it suits only tiny inputs.
    ///
    /// # Errors
    ///
    /// [`Error::TableTooLarge`], with the number of statements, and those of `decide`.
    pub fn tableau(&self) -> Result<Vec<T>, Error> {
        let Call { ref program, entry, ref limits, .. } = self.call;
        let (mut terms, mut meter) = (Terms::default(), Meter::start(limits));
        let arguments = self.call.exporter()?.arguments(&mut terms);
        let solve = || tableau::solve(program.ir(), entry, &arguments, &mut terms, &mut meter);
        let results = program.with_room(solve)?;
        Ok((self.read)(program, terms, &results))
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

    fn decide_in(&self, ledger: &mut Ledger) -> Result<Vec<T>, Error> {
        let (terms, results) = self.call.decide(ledger)?;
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
        Self { program: program.clone(), entry, store, limits: Limits::default(), strategy: None }
    }

    fn ledger(&self) -> Ledger {
        Ledger::start(&self.limits)
    }

    fn store(&self) -> Result<&Store, Error> {
        self.store.as_deref().ok_or(Error::Capacity)
    }

    fn exporter(&self) -> Result<Exporter<'_>, Error> {
        Ok(Exporter::new(self.program.ir(), self.program.layout(), self.store()?))
    }

    fn result_type(&self) -> TypeId {
        self.program.ir().signature(self.program.ir().entries[self.entry]).1
    }

    fn run(&self, stops_at_true: bool, traced: bool, ledger: &mut Ledger) -> Result<Answer, Error> {
        let (program, store, entry, strategy) =
            (&self.program, self.store()?, self.entry, self.strategy);
        decide::decide(&Question { program, store, entry, strategy, stops_at_true, traced }, ledger)
    }

    fn export(&self, answer: &Answer, terms: &mut Terms) -> Result<Vec<Term>, Error> {
        let (mut exporter, ty) = (self.exporter()?, self.result_type());
        Ok(answer.results.iter().map(|(_, words)| exporter.value(ty, words, terms)).collect())
    }

    fn decide(&self, ledger: &mut Ledger) -> Result<(Terms, Vec<Term>), Error> {
        let mut terms = Terms::default();
        let mut results = self.export(&self.run(false, false, ledger)?, &mut terms)?;
        results.sort_unstable_by(|&a, &b| terms.compare(a, b));
        results.dedup();
        Ok((terms, results))
    }

    fn accepts(&self, ledger: &mut Ledger) -> Result<bool, Error> {
        if self.result_type() != Types::BOOL {
            return Err(Error::NotBoolean { found: self.program.type_name(self.result_type()) });
        }
        Ok(self.run(true, false, ledger)?.results.iter().any(|&(word, _)| word == 1))
    }

    fn explain(
        &self,
        find: &dyn Fn(&mut Terms, &[Term]) -> Option<usize>,
    ) -> Result<Option<Derivation>, Error> {
        let (mut terms, mut ledger) = (Terms::default(), self.ledger());
        let yes = [terms.boolean(true)];
        let wants_true = self.result_type() == Types::BOOL && find(&mut terms, &yes).is_some();
        // Without choices there is only one path to follow, so nothing need be traced.
        let answer = self.run(wants_true, !self.program.profile().deterministic, &mut ledger)?;
        let results = self.export(&answer, &mut terms)?;
        let Some(position) = find(&mut terms, &results) else { return Ok(None) };
        let arguments = self.exporter()?.arguments(&mut terms);
        let goal =
            explain::Goal { entry: self.entry, arguments, result: answer.results[position].0 };
        explain::replay(&self.program, terms, &answer, &goal, &mut ledger.meter).map(Some)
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
