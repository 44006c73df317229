//! An entry with its arguments, and the ways to run it.

mod batch;
mod bounds;
#[cfg(feature = "explain")]
mod explain;
#[cfg(feature = "parse")]
mod found;
#[cfg(feature = "paper")]
mod paper;
mod run;
#[cfg(feature = "explain")]
mod why_not;

pub use batch::Batch;

use crate::budget::{Budget, Counted};
use crate::data::convert::{Arg, Data, Writer};
use crate::data::results::build_outputs;
use crate::data::results::{Reading, Returned, Source};
use crate::data::store::Store;
use crate::data::terms::TermBuilder;
use crate::limits::Limits;
use crate::statistics::Ledger;
use crate::{Error, Program, Statistics, Value};
use consfree_ir::TypeId;
use run::{Call, Run};
use std::fmt;

/// A call of an entry, whose results have type `T`, and whose outputs have type `O`. Nothing runs
/// until you ask for an answer.
///
/// A query holds its own copy of the arguments, and shares the loaded inputs. Each run starts afresh,
/// so one that hits a limit leaves no trace on the next. Every run fails with the matching [`Error`]
/// if it hits a limit.
#[must_use = "a query does nothing until it is run, for example by `decide` or `accepts`"]
pub struct Query<T, O = Value> {
    call: Call,
    results: Reading<T>,
    outputs: Reading<O>,
    write: Write<T>,
}

/// Makes the store whose one argument is a value, unless the type has no such value.
type Write<T> = fn(&T, &Program, TypeId, &Budget) -> Result<Option<Store>, Error>;

impl<T, O> Query<T, O> {
    /// Every result, sorted, once each. This ends on every cons-free program, within its class.
    ///
    /// ```
    /// consfree::consfree! { mod texts { pub letter : [char] -> char; letter s = each s; } }
    ///
    /// assert_eq!(texts::letter("banana").decide()?, ['a', 'b', 'n']);
    /// # Ok::<(), consfree::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::NotConsFree`] if the program has `allow_cons`.
    pub fn decide(&self) -> Result<Vec<T>, Error> {
        self.call.run(|run| self.decide_in(run))
    }

    /// Whether `true` is a result. It may stop as soon as it is.
    ///
    /// ```
    /// consfree::consfree! { mod texts { pub has_a : [char] -> bool; has_a s = each s == 'a'; } }
    ///
    /// assert!(texts::has_a("banana").accepts()?);
    /// assert!(!texts::has_a("").accepts()?);
    /// # Ok::<(), consfree::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::NotBoolean`] if the results are of another type, [`Error::Undecided`] if the answer
    /// rests on a test that depends on its own negation, and those of `decide`.
    pub fn accepts(&self) -> Result<bool, Error> {
        self.call.run(|run| run.accepts())
    }

    /// The results of [`decide`](Self::decide), each with the least that a derivation of it pays to
    /// `cost!`.
    ///
    /// ```
    /// consfree::consfree! {
    ///     mod trips {
    ///         pub travel : [(char, char, u32)] -> char -> char;
    ///         travel roads here = choose here (
    ///             let (^here, next, length) <- roads in cost!(length, travel roads next));
    ///     }
    /// }
    ///
    /// let query = trips::travel([('a', 'b', 2), ('b', 'c', 3), ('a', 'c', 9)], 'a');
    /// assert_eq!(query.cheapest()?, [('a', 0), ('b', 2), ('c', 5)]);
    /// # Ok::<(), consfree::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::CostOverflow`] if a least cost is more than `u64::MAX`, and those of `decide`.
    pub fn cheapest(&self) -> Result<Vec<(T, u64)>, Error> {
        self.call.run(|run| self.cheapest_in(run))
    }

    /// What `emit!` puts out in one cheapest derivation of `result`, or `None` if that is not a
    /// result. In that derivation no call with its result repeats beneath itself.
    ///
    /// ```
    /// consfree::consfree! {
    ///     mod trips {
    ///         pub travel : [(char, char, u32)] -> char -> char;
    ///         travel roads here = choose here (
    ///             let (^here, next, length) <- roads in
    ///             cost!(length, emit!(next, travel roads next)));
    ///     }
    /// }
    ///
    /// let query = trips::travel([('a', 'b', 2), ('b', 'c', 3), ('a', 'c', 9)], 'a');
    /// assert_eq!(query.witness(&'c')?, Some(vec!['b', 'c']));
    /// assert_eq!(query.witness(&'z')?, None);
    /// # Ok::<(), consfree::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Those of [`decide`](Self::decide). The outputs can be exponentially many, so set a limit if
    /// the input is not yours.
    pub fn witness(&self, result: &T) -> Result<Option<Vec<O>>, Error> {
        self.call.run(|run| self.witness_in(run, result))
    }

    /// As [`decide`](Self::decide), with what the run cost.
    ///
    /// ```
    /// # consfree::consfree! { mod texts { pub letter : [char] -> char; letter s = each s; } }
    /// let (results, statistics) = texts::letter("banana").decide_with_statistics();
    /// assert_eq!(results?.len(), 3);
    /// assert!(statistics.steps > 0);
    /// # Ok::<(), consfree::Error>(())
    /// ```
    pub fn decide_with_statistics(&self) -> (Result<Vec<T>, Error>, Statistics) {
        self.with_statistics(|run| self.decide_in(run))
    }

    /// As [`accepts`](Self::accepts), with what the run cost.
    ///
    /// ```
    /// # consfree::consfree! { mod texts { pub has_a : [char] -> bool; has_a s = each s == 'a'; } }
    /// let (verdict, statistics) = texts::has_a("banana").accepts_with_statistics();
    /// assert!(verdict? && statistics.steps > 0);
    /// # Ok::<(), consfree::Error>(())
    /// ```
    pub fn accepts_with_statistics(&self) -> (Result<bool, Error>, Statistics) {
        self.with_statistics(|run| run.accepts())
    }

    /// As [`cheapest`](Self::cheapest), with what the run cost.
    ///
    /// ```
    /// consfree::consfree! { mod fares { pub fare : (); fare = choose cost!(7, ()) cost!(4, ()); } }
    ///
    /// let (results, statistics) = fares::fare().cheapest_with_statistics();
    /// assert_eq!((results?, statistics.undecided), (vec![((), 4)], 0));
    /// # Ok::<(), consfree::Error>(())
    /// ```
    pub fn cheapest_with_statistics(&self) -> (Result<Vec<(T, u64)>, Error>, Statistics) {
        self.with_statistics(|run| self.cheapest_in(run))
    }

    /// As [`witness`](Self::witness), with what the run cost.
    ///
    /// ```
    /// consfree::consfree! { mod notes { pub tune : (); tune = emit!('c', emit!('e', ())); } }
    ///
    /// let (outputs, statistics) = notes::tune().witness_with_statistics(&());
    /// assert_eq!((outputs?, statistics.undecided), (Some(vec!['c', 'e']), 0));
    /// # Ok::<(), consfree::Error>(())
    /// ```
    pub fn witness_with_statistics(
        &self,
        result: &T,
    ) -> (Result<Option<Vec<O>>, Error>, Statistics) {
        self.with_statistics(|run| self.witness_in(run, result))
    }

    fn with_statistics<R>(
        &self,
        way: impl FnOnce(&mut Run<'_>) -> Result<R, Error>,
    ) -> (Result<R, Error>, Statistics) {
        let budget = Budget::start(&self.call.limits);
        let mut ledger = Ledger::detailed(self.call.program.ir());
        let outcome = self.call.run_with(&budget, &mut ledger, way);
        (outcome, ledger.into_statistics(self.call.program.ir(), &budget))
    }

    fn decide_in(&self, run: &mut Run<'_>) -> Result<Vec<T>, Error> {
        let (words, count) = run.decide()?;
        (self.results.of_words)(run.results(&words, count), run.budget)
    }

    fn cheapest_in(&self, run: &mut Run<'_>) -> Result<Vec<(T, u64)>, Error> {
        let (words, costs) = run.cheapest()?;
        // The room comes first, so that no refusal finds results to drop.
        let mut pairs = Counted::with_capacity(run.budget, costs.len())?;
        let results = (self.results.of_words)(run.results(&words, costs.len()), run.budget)?;
        results.into_iter().zip(costs.iter().copied()).for_each(|pair| pairs.push(pair));
        Ok(pairs.into_vec())
    }

    fn witness_in(&self, run: &mut Run<'_>, result: &T) -> Result<Option<Vec<O>>, Error> {
        let sought = self.sought(run, result)?;
        let Some((words, count)) = run.witness(sought.as_ref())? else { return Ok(None) };
        let Some(ty) = run.program.ir().output else { return Ok(Some(Vec::new())) };
        if run.program.layout().output_chain.is_none() {
            return (self.outputs.of_words)(run.source(ty).values(&words, count), run.budget)
                .map(Some);
        }
        let mut terms = TermBuilder::new(run.budget);
        let outputs = build_outputs(run.source(ty), (&words, count), &mut terms)?;
        (self.outputs.of_terms)(run.program, terms.finish(), &outputs, run.budget).map(Some)
    }

    fn sought(&self, run: &Run<'_>, result: &T) -> Result<Option<Store>, Error> {
        (self.write)(result, run.program, self.call.result_type(), run.budget)
    }
}

impl<T, O> Query<T, O> {
    /// A query whose results are of the program's type `R`, and its outputs of `P`.
    pub(crate) fn typed<R, P>(program: &Program, entry: usize, store: Result<Store, Error>) -> Self
    where
        T: Data<R> + Arg<R>,
        O: Returned<P>,
    {
        let write: Write<T> = |value, program, ty, _| {
            Writer::new(program).argument(ty.0, value).into_store().map(Some)
        };
        Self {
            call: Call::new(program, entry, store),
            results: <T as Returned<R>>::READING,
            outputs: O::READING,
            write,
        }
    }
}

impl Query<Value> {
    /// The value that `text` spells, at the type of the results.
    #[cfg(feature = "text")]
    #[doc(hidden)]
    pub fn parse_result(&self, text: &str) -> Result<Value, Error> {
        let (program, ty) = (&self.call.program, self.call.result_type());
        let store = &program.read_value(text, ty)?;
        let values = Source { program, store, ty }.values(store.arguments(), 1);
        Ok((self.results.of_words)(values, &Budget::start(&Limits::default()))?.remove(0))
    }

    pub(crate) fn untyped(program: &Program, entry: usize, store: Result<Store, Error>) -> Self {
        let (results, outputs) = (Value::READING, Value::READING);
        Self { call: Call::new(program, entry, store), results, outputs, write: Value::to_store }
    }
}

impl<T, O> Clone for Query<T, O> {
    fn clone(&self) -> Self {
        Self { call: self.call.clone(), ..*self }
    }
}

impl<T, O> fmt::Debug for Query<T, O> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ir = self.call.program.ir();
        let entry = &ir.functions[ir.entries[self.call.entry]].name;
        f.debug_struct("Query")
            .field("program", &ir.name)
            .field("entry", entry)
            .finish_non_exhaustive()
    }
}
