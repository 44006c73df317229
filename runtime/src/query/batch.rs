//! Many queries that share their work.

use super::run::{Call, Run};
use crate::budget::{Budget, Charge, Counted};
use crate::data::results::{self, Reading};
use crate::data::store::Gathered;
use crate::decide::Wanted;
use crate::limits::Limits;
use crate::statistics::Ledger;
use crate::{CancelToken, Error, Program, Progress, Query, Statistics};
use rustc_hash::FxHashMap;
use std::fmt;
use std::sync::Arc;
use std::time::{Duration, Instant};

/// Queries that are run together, and give each one's own answer, in order.
///
/// Those of one entry on one `Loaded` share their calls, unless the program's closures can nest. The
/// limits hold for the whole of a run, and start as the tightest that any of the queries has.
///
/// ```
/// consfree::consfree! {
///     mod packages {
///         input needs : [(u32, u32)];
///         pub affected : u32 -> bool;
///         affected p = p == 0 || any!(let (^p, q) <- needs in affected q);
///     }
/// }
///
/// let packages = packages::Inputs { needs: [(2, 1), (1, 0), (3, 4)] }.load();
/// let batch: consfree::Batch<_> = (1..=3).map(|p| packages.affected(p)).collect();
/// assert_eq!(batch.accepts()?, [true, true, false]);
/// # Ok::<(), consfree::Error>(())
/// ```
#[must_use = "a batch does nothing until it is run, by `decide` or `accepts`"]
pub struct Batch<T> {
    calls: Calls,
    /// For each group, how its results come back.
    readings: Vec<Reading<T>>,
}

/// The queries, whatever the Rust type of their results.
#[derive(Clone, Default)]
struct Calls {
    groups: Vec<Group>,
    /// The group of each query.
    order: Vec<usize>,
    limits: Limits,
}

/// Queries that run on one machine. The store of its call has the arguments of all.
#[derive(Clone)]
struct Group {
    call: Call,
    count: usize,
}

/// Sorts queries into groups.
#[derive(Default)]
struct Collector {
    calls: Calls,
    /// For each group that has more than one query, their arguments so far.
    gathered: Vec<Option<Gathered>>,
    /// The groups that can take more queries, by their program and entry.
    open: FxHashMap<([usize; 2], usize), usize>,
}

impl<T, O> FromIterator<Query<T, O>> for Batch<T> {
    fn from_iter<I: IntoIterator<Item = Query<T, O>>>(queries: I) -> Self {
        let (mut collector, mut readings) = (Collector::default(), Vec::new());
        for Query { call, results, .. } in queries {
            if collector.add(call) == readings.len() {
                readings.push(results);
            }
        }
        Self { calls: collector.finish(), readings }
    }
}

impl<T> Batch<T> {
    /// What [`Query::decide`] gives for each query.
    ///
    /// ```
    /// # consfree::consfree! { mod texts { pub letter : [char] -> char; letter s = each s; } }
    /// let batch = consfree::Batch::from_iter(["ba", "", "c"].map(texts::letter));
    /// assert_eq!(batch.decide()?, [vec!['a', 'b'], vec![], vec!['c']]);
    /// # Ok::<(), consfree::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a limit is hit, or any query has an error, the batch has that error.
    pub fn decide(&self) -> Result<Vec<Vec<T>>, Error> {
        self.decide_in(&Budget::start(&self.calls.limits), &mut Ledger::default())
    }

    /// What [`Query::accepts`] gives for each query.
    ///
    /// # Errors
    ///
    /// If a limit is hit, or any query has an error, the batch has that error.
    pub fn accepts(&self) -> Result<Vec<bool>, Error> {
        self.calls.accepts(&Budget::start(&self.calls.limits), &mut Ledger::default())
    }

    /// As [`decide`](Self::decide), with what the whole run cost.
    pub fn decide_with_statistics(&self) -> (Result<Vec<Vec<T>>, Error>, Statistics) {
        self.calls.with_statistics(|budget, ledger| self.decide_in(budget, ledger))
    }

    /// As [`accepts`](Self::accepts), with what the whole run cost.
    pub fn accepts_with_statistics(&self) -> (Result<Vec<bool>, Error>, Statistics) {
        self.calls.with_statistics(|budget, ledger| self.calls.accepts(budget, ledger))
    }

    /// As [`Query::max_steps`], for all the queries together.
    pub fn max_steps(mut self, steps: u64) -> Self {
        self.calls.limits.steps = Some(steps);
        self
    }

    /// As [`Query::max_memory`], for all the queries together.
    pub fn max_memory(mut self, bytes: usize) -> Self {
        self.calls.limits.memory = Some(bytes);
        self
    }

    /// As [`Query::deadline`].
    pub fn deadline(mut self, deadline: Instant) -> Self {
        self.calls.limits.deadline = Some(deadline);
        self
    }

    /// As [`Query::timeout`], for all the queries together.
    pub fn timeout(mut self, duration: Duration) -> Self {
        self.calls.limits.timeout = Some(duration);
        self
    }

    /// As [`Query::cancel_on`].
    pub fn cancel_on(mut self, token: &CancelToken) -> Self {
        self.calls.limits.cancel = vec![token.clone()];
        self
    }

    /// As [`Query::on_progress`].
    pub fn on_progress(mut self, report: impl Fn(&Progress) + Send + Sync + 'static) -> Self {
        self.calls.limits.observer = Some(Arc::new(report));
        self
    }

    fn decide_in(&self, budget: &Budget, ledger: &mut Ledger) -> Result<Vec<Vec<T>>, Error> {
        let mut found = Vec::with_capacity(self.readings.len());
        let mut charge = Charge::new(budget, self.calls.order.len() * size_of::<Vec<T>>());
        for (group, reading) in self.calls.groups.iter().zip(&self.readings) {
            found.push(group.call.run_with(budget, ledger, |run| {
                let (words, counts) = run.decide_each(group.count)?;
                let total = counts.iter().sum();
                let results = (reading.of_words)(run.results(&words, total), budget)?;
                charge.add(total * size_of::<T>() + size_of_val(&*words));
                Ok((results.into_iter(), counts.into_vec().into_iter()))
            })?);
        }
        budget.verdict()?;
        let of_query = |&group: &usize| {
            let (results, counts) = &mut found[group];
            results.take(counts.next().unwrap_or(0)).collect()
        };
        Ok(self.calls.order.iter().map(of_query).collect())
    }
}

impl Calls {
    fn accepts(&self, budget: &Budget, ledger: &mut Ledger) -> Result<Vec<bool>, Error> {
        let mut verdicts = Vec::with_capacity(self.groups.len());
        for Group { call, count } in &self.groups {
            verdicts
                .push(call.run_with(budget, ledger, |run| run.accepts_each(*count))?.into_iter());
        }
        Ok(self.order.iter().filter_map(|&group| verdicts[group].next()).collect())
    }

    /// The busiest functions are named only if all the queries are of one program.
    fn with_statistics<R>(&self, way: impl FnOnce(&Budget, &mut Ledger) -> R) -> (R, Statistics) {
        let mut programs = self.groups.iter().map(|group| group.call.program.ir());
        let only = programs.next().filter(|&first| programs.all(|it| std::ptr::eq(it, first)));
        let (budget, mut ledger) =
            (Budget::start(&self.limits), only.map_or_else(Ledger::default, Ledger::detailed));
        let outcome = way(&budget, &mut ledger);
        let statistics = match only {
            Some(program) => ledger.into_statistics(program, &budget),
            None => Statistics { steps: budget.steps(), memory: budget.peak(), ..ledger.totals },
        };
        (outcome, statistics)
    }
}

impl Collector {
    /// Adds a query, and gives its group.
    fn add(&mut self, call: Call) -> usize {
        let (next, groups) = (self.calls.groups.len(), &mut self.calls.groups);
        self.calls.limits.tighten(&call.limits);
        let store = call.store().ok().filter(|_| can_share(&call.program));
        let key = (call.program.identity(), call.entry);
        let position = if store.is_some() { *self.open.entry(key).or_insert(next) } else { next };
        self.calls.order.push(position);
        if let (Some(Group { call: first, count }), Some(store)) = (groups.get_mut(position), store)
        {
            let gathered = self.gathered[position].get_or_insert_with(|| {
                let mut gathered = Gathered::new(&first.program);
                first.store().iter().for_each(|store| gathered.add(&first.program, store));
                gathered
            });
            gathered.add(&first.program, &store);
            *count += 1;
        } else {
            groups.push(Group { call, count: 1 });
            self.gathered.push(None);
        }
        position
    }

    fn finish(mut self) -> Calls {
        for (Group { call, .. }, gathered) in self.calls.groups.iter_mut().zip(self.gathered) {
            if let Some(gathered) = gathered {
                call.store = gathered.into_store(&call.program).ok();
            }
        }
        self.calls
    }
}

/// A function that is held as a table has a cell for each argument that any query on the machine
/// gives it. So such queries would slow each other down.
fn can_share(program: &Program) -> bool {
    !program.layout().has_tables()
}

impl<'a> Run<'a> {
    /// The sorted results of each of `count` queries, and how many each has.
    fn decide_each(
        &mut self,
        count: usize,
    ) -> Result<(Counted<'a, u32>, Counted<'a, usize>), Error> {
        let mut counts = Counted::new(self.budget);
        if count == 1 {
            let (words, count) = self.decide()?;
            counts.push(count);
            return Ok((words, counts));
        }
        let answers = self.ask_each(Wanted::Results, count)?;
        self.charge_store();
        let (source, mut all) = (self.source(self.call.result_type()), Counted::new(self.budget));
        let (width, mut words) =
            (self.program.layout().width(source.ty), Counted::new(self.budget));
        for &(start, count) in answers.spans.iter() {
            self.budget.work(1 + count / 16)?;
            words.clear();
            words.extend_from_slice(&answers.words[start..][..count * width]);
            let count = results::sort(source, &mut words, count)?;
            all.extend_from_slice(&words[..count * width]);
            counts.push(count);
        }
        Ok((all, counts))
    }

    fn accepts_each(&mut self, count: usize) -> Result<Vec<bool>, Error> {
        if count == 1 {
            return Ok(vec![self.accepts()?]);
        }
        self.check_is_boolean()?;
        let answers = self.ask_each(Wanted::True, count)?;
        let accepts =
            |&(start, count): &(usize, usize)| answers.words[start..][..count].contains(&1);
        Ok(answers.spans.iter().map(accepts).collect())
    }
}

impl<T> Clone for Batch<T> {
    fn clone(&self) -> Self {
        Self { calls: self.calls.clone(), readings: self.readings.clone() }
    }
}

impl<T> fmt::Debug for Batch<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Batch").field("queries", &self.calls.order.len()).finish_non_exhaustive()
    }
}
