//! The ways to run a query, as far as they do not depend on the Rust type of its results. So they
//! are compiled once, and not in each crate that has a program.

use crate::budget::{Budget, Charge, Counted};
use crate::data::results::{self, Search, Source, Values};
use crate::data::store::Store;
use crate::data::terms::{Term, TermBuilder, Terms};
use crate::decide::{self, Answer, Question, Root, Strategy, Tuning, Wanted};
use crate::given::Given;
use crate::limits::Limits;
use crate::paper::{evaluate, tableau};
use crate::statistics::Ledger;
use crate::{Derivation, Error, Program, explain};
use consfree_ir::{Type, TypeId, Types};
use std::cell::RefCell;

#[derive(Clone)]
pub(super) struct Call {
    pub program: Program,
    pub entry: usize,
    /// It is `None` if the arguments and inputs are too large.
    store: Option<Store>,
    pub limits: Limits,
    pub strategy: Option<Strategy>,
    pub tuning: Option<Tuning>,
}

/// One run of a [`Call`].
pub(super) struct Run<'a> {
    pub program: &'a Program,
    pub budget: &'a Budget,
    call: &'a Call,
    store: Store,
    ledger: &'a mut Ledger,
    /// The store's memory, while the engine is not charging for it.
    store_charge: Charge<'a>,
}

/// The words of some values side by side, and the number of values.
type Words<'a> = (Counted<'a, u32>, usize);

impl Call {
    pub fn new(program: &Program, entry: usize, store: Result<Store, Error>) -> Self {
        let (program, store, limits) = (program.clone(), store.ok(), Limits::default());
        Self { program, entry, store, limits, strategy: None, tuning: None }
    }

    pub fn result_type(&self) -> TypeId {
        let ir = self.program.ir();
        let mut ty = ir.functions[ir.entries[self.entry]].ty;
        while let Type::Arrow(_, result) = ir.types[ty] {
            ty = result;
        }
        ty
    }

    pub fn run<R>(&self, way: impl FnOnce(&mut Run<'_>) -> Result<R, Error>) -> Result<R, Error> {
        self.run_with(&Budget::start(&self.limits), &mut Ledger::default(), way)
    }

    pub fn run_with<R>(
        &self,
        budget: &Budget,
        ledger: &mut Ledger,
        way: impl FnOnce(&mut Run<'_>) -> Result<R, Error>,
    ) -> Result<R, Error> {
        budget.verdict()?;
        let (program, store, store_charge) = (&self.program, self.store()?, Charge::new(budget, 0));
        way(&mut Run { program, budget, call: self, store, ledger, store_charge })
    }

    pub fn tableau(&self, budget: &mut Budget) -> Result<(Terms, Vec<Term>), Error> {
        budget.verdict()?;
        tableau::solve(self.given(&self.store()?), budget)
    }

    fn given<'a>(&'a self, store: &'a Store) -> Given<'a> {
        Given { program: &self.program, store, entry: self.entry, limits: &self.limits }
    }

    fn store(&self) -> Result<Store, Error> {
        self.store.clone().ok_or(Error::Capacity)
    }
}

impl<'a> Run<'a> {
    pub fn source(&self, ty: TypeId) -> Source<'_> {
        Source { program: self.program, store: &self.store, ty }
    }

    pub fn results<'v>(&'v self, words: &'v [u32], count: usize) -> Values<'v> {
        self.source(self.call.result_type()).values(words, count)
    }

    pub fn decide(&mut self) -> Result<Words<'a>, Error> {
        let mut answer = self.ask(Wanted::Results, false)?;
        let count = answer.results.len();
        let mut words = std::mem::replace(&mut answer.words, Counted::new(self.budget));
        drop(answer);
        self.charge_store();
        let count = results::sort(self.source(self.call.result_type()), &mut words, count)?;
        Ok((words, count))
    }

    pub fn accepts(&mut self) -> Result<bool, Error> {
        let ty = self.call.result_type();
        if ty != Types::BOOL {
            return Err(Error::NotBoolean { found: self.program.type_name(ty) });
        }
        let answer = self.ask(Wanted::True, false)?;
        if answer.is_undecided { Err(Error::Undecided) } else { Ok(answer.words.contains(&1)) }
    }

    /// The words of the results, and their costs.
    pub fn cheapest(&mut self) -> Result<(Counted<'a, u32>, Counted<'a, u64>), Error> {
        let answer = self.ask(Wanted::Costs, false)?;
        self.charge_store();
        let found = self.results(&answer.words, answer.results.len());
        results::sort_with_costs(found, &answer.costs, self.budget)
    }

    /// The outputs for the one argument of `sought`.
    pub fn witness(&mut self, sought: Option<&Store>) -> Result<Option<Words<'a>>, Error> {
        let Some(sought) = sought else { return self.no_result() };
        let (store, ty) = (self.store.clone(), self.call.result_type());
        let source = Source { program: self.program, store: &store, ty };
        let search = RefCell::new(Search::new(source, sought, self.budget)?);
        let position = |words: &[u32], count| search.borrow_mut().position(words, count);
        let answer =
            self.ask(Wanted::Outputs(&|words, count| position(words, count) != Ok(None)), false)?;
        self.charge_store();
        let position = position(&answer.words, answer.results.len())?;
        position.map(|position| answer.outputs_of(position)).transpose()
    }

    pub fn evaluate(&mut self) -> Result<(Terms, Option<Term>), Error> {
        self.charge_store();
        let mut terms = TermBuilder::new(self.budget);
        let result = evaluate::evaluate(self.call.given(&self.store), &mut terms)?;
        Ok((terms.finish(), result))
    }

    /// The derivation of the one argument of `sought`.
    pub fn explain(&mut self, sought: Option<&Store>) -> Result<Option<Derivation>, Error> {
        let (Some(sought), ty) = (sought, self.call.result_type()) else { return self.no_result() };
        let wants_true = ty == Types::BOOL && sought.arguments() == [1];
        let wanted = if wants_true { Wanted::True } else { Wanted::Results };
        // Without choices there is only one path to follow, so nothing need be traced.
        let answer = self.ask(wanted, !self.program.profile().deterministic)?;
        self.charge_store();
        let position = Search::new(self.source(ty), sought, self.budget)?
            .position(&answer.words, answer.results.len())?;
        let Some(position) = position else { return Ok(None) };
        let (given, terms) = (self.call.given(&self.store), TermBuilder::new(self.budget));
        explain::replay(given, terms, &answer, answer.results[position]).map(Some)
    }

    fn ask(&mut self, wanted: Wanted<'_>, traced: bool) -> Result<Answer<'a>, Error> {
        let &Call { ref program, entry, strategy, tuning, .. } = self.call;
        let (store, root) = (&self.store, Root::Entry(entry));
        let question = Question { program, store, root, wanted, traced, strategy, tuning };
        decide::decide(&question, self.budget, self.ledger)
    }

    /// The answer about a value that is not of the type of the results.
    fn no_result<R>(&self) -> Result<Option<R>, Error> {
        self.program.profile().class.map(|_| None).ok_or(Error::NotConsFree)
    }

    fn charge_store(&mut self) {
        self.store_charge.set(self.store.bytes());
    }
}
