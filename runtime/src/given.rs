//! What the ways to run on terms take from the rest of the library: the arguments and inputs, which
//! are in a store, and the results of tests, which `decide` finds.

use crate::budget::Budget;
use crate::decide::{self, Question, Root, Wanted};
use crate::limits::Limits;
use crate::statistics::Ledger;
use crate::store::{Exporter, Store};
use crate::terms::{Term, TermBuilder, Terms};
use crate::{Error, Program};
use consfree_ir::{FunctionId, InputId, Scalar};
use consfree_plan::decode_scalar;
use std::sync::Arc;

/// A query, whatever the Rust type of its results.
#[derive(Clone, Copy)]
pub(crate) struct Given<'a> {
    pub program: &'a Program,
    pub store: &'a Arc<Store>,
    /// The position of the entry.
    pub entry: usize,
    pub limits: &'a Limits,
}

/// The data of a query, which becomes terms only as it is asked for.
pub(crate) struct Supply<'a>(Exporter<'a>);

impl Given<'_> {
    pub fn function(&self) -> FunctionId {
        self.program.ir().entries[self.entry]
    }
}

impl<'a> Supply<'a> {
    pub fn new(program: &'a Program, store: &'a Store, _budget: &'a Budget) -> Self {
        Self(Exporter::new(program.ir(), program.layout(), store))
    }

    pub fn arguments(&mut self, terms: &mut TermBuilder) -> Result<Vec<Term>, Error> {
        Ok(terms.adopt(|terms| self.0.arguments(terms)))
    }

    pub fn input(&mut self, _input: InputId, _terms: &mut TermBuilder) -> Result<Term, Error> {
        todo!()
    }

    /// One item of an input that is a list, if it is that long.
    pub fn input_item(
        &mut self,
        _input: InputId,
        _position: u32,
        _terms: &mut TermBuilder,
    ) -> Result<Option<Term>, Error> {
        todo!()
    }
}

/// The result of the test whose operand is `operand` on `arguments`, if it has one.
pub(crate) fn decide_test(
    program: &Program,
    operand: FunctionId,
    arguments: &[Term],
    terms: &Terms,
    budget: &Budget,
) -> Result<Option<Scalar>, Error> {
    budget.verdict()?;
    let mut store = Store::of_terms(program.ir(), program.layout(), terms, arguments);
    store.share_equal_rows(program.ir(), program.layout());
    let question = Question {
        program,
        store: &store,
        root: Root::Test(operand),
        wanted: Wanted::Results,
        traced: false,
        strategy: None,
        tuning: None,
    };
    let answer = decide::decide(&question, budget, &mut Ledger::default())?;
    let ty = &program.ir().types[program.ir().signature(operand).1];
    Ok((!answer.results.is_empty()).then(|| decode_scalar(ty, &answer.words)))
}
