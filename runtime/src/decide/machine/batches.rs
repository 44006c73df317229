//! Runs many queries of one entry on one machine, so that each finds the calls of those before it.
//!
//! Each runs until no work is left, so that every goal is complete when the next starts. A query
//! that wants only `true` may have it long before that. It then goes on for a while, and if it is
//! still not done, the machine starts again without its goals. The extra steps are limited to those
//! that were needed, so a batch takes at most about twice the steps of its queries alone.

use super::state::{Code, Grace, Halt, Machine};
use crate::Error;
use crate::budget::{Budget, Charge, Counted};
use crate::data::hashing::{IdTable, hash_words};
use crate::decide::answer::Answers;
use crate::decide::memos::Shelf;
use crate::decide::question::Question;
use crate::statistics::Ledger;
use consfree_plan::ProcId;

/// The steps for which a query may always go on: about what it would take to start again.
const FREE_GRACE: u64 = 64;
/// So many results are one word of a set.
const FEW_RESULTS: usize = u32::BITS as usize;

/// The steps that queries may take after they have their answer.
#[derive(Default)]
struct Credit {
    /// The steps that were needed, less those that were not.
    steps: u64,
    /// Twice the most credit that has been too little. Until there is that much, it is saved.
    goal: u64,
}

/// The answers to the `count` queries whose arguments are side by side in the store.
pub(in crate::decide) fn run<'b>(
    question: &Question<'_>,
    count: usize,
    code: &Code,
    budget: &'b Budget,
    ledger: &mut Ledger,
) -> Result<Answers<'b>, Error> {
    let (root, arguments) = (code.root(question.root), question.store.arguments());
    let width = code.plan.procs[root].parameters.len();
    let arguments_of = |query: usize| &arguments[query * width..][..width];
    let (mut machine, mut credit) = (Machine::new(question, code, budget, None), Credit::default());
    let (mut asked, mut asked_charge) = (IdTable::default(), Charge::new(budget, 0));
    let mut shelf = Shelf::new(&code.plan, width, budget);
    let mut answers = Answers { words: Counted::new(budget), spans: Counted::new(budget) };
    let outcome = (0..count).try_for_each(|query| {
        budget.work(1 + code.plan.memos.len())?;
        let (arguments, hash) = (arguments_of(query), hash_words(arguments_of(query), 0));
        if let Some(equal) = asked.find(hash, |other| arguments_of(other as usize) == arguments) {
            answers.spans.push(answers.spans[equal as usize]);
            return Ok(());
        }
        asked.insert(hash, query as u32);
        asked_charge.set(asked.bytes());
        if machine.halt() == Some(Halt::Satisfied) {
            machine.record_round(ledger);
            machine.start_again();
            shelf = Shelf::new(&code.plan, width, budget);
        }
        shelf.prepare(&mut machine.memos, arguments);
        machine.run_query(root, arguments, &mut credit)?;
        machine.copy_results(root, &mut answers)
    });
    machine.record_round(ledger);
    machine.record_run(ledger);
    outcome.and(budget.look()).map(|()| answers)
}

impl<'a> Machine<'a> {
    fn run_query(
        &mut self,
        root: ProcId,
        arguments: &'a [u32],
        credit: &mut Credit,
    ) -> Result<(), Error> {
        let (start, saved) = (self.budget.steps(), credit.steps);
        let spent = if saved >= credit.goal { saved } else { 0 };
        self.arguments = arguments;
        self.grace = Some(Grace { start, steps: spent + FREE_GRACE, answered: None });
        let is_undecided = self.run_round(root);
        self.budget.verdict()?;
        if is_undecided {
            return Err(Error::Undecided);
        }
        let end = self.budget.steps();
        let answered = self.grace.and_then(|grace| grace.answered).unwrap_or(end);
        credit.steps = (saved + (answered - start)).saturating_sub(end - answered);
        if self.halt() == Some(Halt::Satisfied) {
            credit.goal = credit.goal.max(2 * spent);
        }
        Ok(())
    }

    fn copy_results(&mut self, root: ProcId, answers: &mut Answers<'_>) -> Result<(), Error> {
        let (ty, start) = (self.plan.procs[root].result, answers.words.len());
        let results = self.scheduler.results(self.scheduler.root());
        for result in results {
            self.budget.work(1)?;
            answers.words.extend_from_slice(match self.layout.is_boxed(ty) {
                true => self.heap.words(ty, *result),
                false => std::slice::from_ref(result),
            });
        }
        answers.spans.push((start, results.len()));
        // A second query would give each state of a search its own set of results, which is
        // quadratic unless those are few.
        if results.len() > FEW_RESULTS {
            self.memos.forget_searches();
        }
        Ok(())
    }
}
