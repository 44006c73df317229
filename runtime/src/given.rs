//! What the ways to run on terms take from the rest of the library: the query, and the results of
//! tests, which `decide` finds.

use crate::budget::Budget;
use crate::data::store::{Exporter, Store};
use crate::data::terms::{Term, TermBuilder};
use crate::decide::{self, Question, Root, Wanted};
use crate::limits::Limits;
use crate::statistics::Ledger;
use crate::{Error, Program};
use consfree_ir::FunctionId;

/// A query, whatever the Rust type of its results.
#[derive(Clone, Copy)]
pub(crate) struct Given<'a> {
    pub program: &'a Program,
    pub store: &'a Store,
    /// The position of the entry.
    pub entry: usize,
    pub limits: &'a Limits,
}

impl Given<'_> {
    pub fn function(&self) -> FunctionId {
        self.program.ir().entries[self.entry]
    }
}

/// The result of the test whose operand is `operand` on `arguments`, if it has one.
pub(crate) fn decide_test(
    program: &Program,
    operand: FunctionId,
    arguments: &[Term],
    terms: &mut TermBuilder,
    budget: &Budget,
) -> Result<Option<Term>, Error> {
    budget.verdict()?;
    let store = Store::of_terms(program, terms, arguments, budget)?;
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
    let Some(_) = answer.results.first() else { return Ok(None) };
    let ty = program.ir().signature(operand).1;
    let words = &answer.words[..program.layout().width(ty)];
    Exporter::new(program, &store, budget).value(ty, words, terms).map(Some)
}
