//! The ways to run a query, as far as they do not depend on the Rust type of its results. So they
//! are compiled once, and not in each crate that has a program.

use crate::budget::{Budget, Charge, Counted};
use crate::data::results::{self, Search, Source, Values};
use crate::data::store::Store;
use crate::decide::{self, Answer, Answers, Question, Root, Strategy, Tuning, Wanted};
use crate::given::Given;
use crate::limits::Limits;
use crate::statistics::Ledger;
use crate::{Error, Program};
use consfree_ir::{Type, TypeId, Types};
use std::cell::RefCell;

#[derive(Clone)]
pub(super) struct Call {
    pub program: Program,
    pub entry: usize,
    /// It is `None` if the arguments and inputs are too large.
    pub store: Option<Store>,
    pub limits: Limits,
    pub strategy: Option<Strategy>,
    pub tuning: Option<Tuning>,
}

/// One run of a [`Call`].
pub(super) struct Run<'a> {
    pub program: &'a Program,
    pub budget: &'a Budget,
    pub call: &'a Call,
    pub store: Store,
    ledger: &'a mut Ledger,
    /// The store's memory, while the engine is not charging for it.
    store_charge: Charge<'a>,
}

/// The order in which a run finds results.
#[derive(Clone, Copy)]
pub(super) enum Order {
    Any,
    /// In a traced run, each call costs one.
    CheapestFirst,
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

    pub fn given<'a>(&'a self, store: &'a Store) -> Given<'a> {
        Given { program: &self.program, store, entry: self.entry, limits: &self.limits }
    }

    fn question<'a>(&'a self, store: &'a Store, wanted: Wanted<'a>, traced: bool) -> Question<'a> {
        let &Self { ref program, entry, strategy, tuning, .. } = self;
        Question { program, store, root: Root::Entry(entry), wanted, traced, strategy, tuning }
    }

    pub fn store(&self) -> Result<Store, Error> {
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

    pub fn check_is_boolean(&self) -> Result<(), Error> {
        match self.call.result_type() {
            Types::BOOL => Ok(()),
            ty => Err(Error::NotBoolean { found: self.program.type_name(ty) }),
        }
    }

    pub fn accepts(&mut self) -> Result<bool, Error> {
        self.check_is_boolean()?;
        let answer = self.ask(Wanted::True, false)?;
        if answer.is_undecided { Err(Error::Undecided) } else { Ok(answer.words.contains(&1)) }
    }

    /// The words of the results, and their costs.
    pub fn cheapest(&mut self) -> Result<(Counted<'a, u32>, Counted<'a, u64>), Error> {
        if !self.program.has_costs() {
            let (words, count) = self.decide()?;
            return Ok((words, Counted::filled(self.budget, 0, count)?));
        }
        let answer = self.ask(Wanted::Costs, false)?;
        self.charge_store();
        let found = self.results(&answer.words, answer.results.len());
        results::sort_with_costs(found, &answer.costs, self.budget)
    }

    /// The outputs for the one argument of `sought`.
    pub fn witness(&mut self, sought: Option<&Store>) -> Result<Option<Words<'a>>, Error> {
        let Some(sought) = sought else { return self.no_result() };
        if !self.program.has_costs() {
            let found = self.find(sought, Order::Any, false)?;
            return Ok(found.map(|_| (Counted::new(self.budget), 0)));
        }
        let are_chains = self.program.layout().output_chain.is_some();
        let found = self.find(sought, Order::CheapestFirst, false)?;
        found.map(|(answer, position)| answer.outputs_of(position, are_chains)).transpose()
    }

    /// Runs until the one argument of `sought` is a result, and gives its position in the answer.
    pub fn find(
        &mut self,
        sought: &Store,
        order: Order,
        traced: bool,
    ) -> Result<Option<(Answer<'a>, usize)>, Error> {
        let (store, ty) = (self.store.clone(), self.call.result_type());
        let source = Source { program: self.program, store: &store, ty };
        let search = RefCell::new(Search::new(source, sought, self.budget)?);
        let position = |words: &[u32], count| search.borrow_mut().position(words, count);
        let is_among = |words: &[u32], count| position(words, count) != Ok(None);
        let wanted = match order {
            Order::Any => Wanted::Until(&is_among),
            Order::CheapestFirst => Wanted::Outputs(&is_among),
        };
        self.store_charge.set(0);
        let answer = self.ask(wanted, traced)?;
        self.charge_store();
        Ok(position(&answer.words, answer.results.len())?.map(|position| (answer, position)))
    }

    pub fn ask(&mut self, wanted: Wanted<'_>, traced: bool) -> Result<Answer<'a>, Error> {
        decide::decide(&self.call.question(&self.store, wanted, traced), self.budget, self.ledger)
    }

    /// Asks each of the `count` queries whose arguments are in the store.
    pub fn ask_each(&mut self, wanted: Wanted<'_>, count: usize) -> Result<Answers<'a>, Error> {
        let question = self.call.question(&self.store, wanted, false);
        decide::decide_each(&question, count, self.budget, self.ledger)
    }

    /// The answer about a value that is not of the type of the results.
    pub fn no_result<R>(&self) -> Result<Option<R>, Error> {
        self.program.profile().class.map(|_| None).ok_or(Error::NotConsFree)
    }

    pub fn charge_store(&mut self) {
        self.store_charge.set(self.store.bytes());
    }
}
