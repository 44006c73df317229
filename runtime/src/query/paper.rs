//! The paper's own ways to run a query.

use super::run::{Call, Run};
use crate::budget::Budget;
use crate::data::terms::{Term, TermBuilder, Terms};
use crate::paper::{evaluate, tableau};
use crate::{Error, Query};

impl<T, O> Query<T, O> {
    /// One result, by plain call-by-value evaluation with no table, or `None` if every path is
    /// stuck. It is fair among choices: if there is a result, it finds one.
    ///
    /// ```
    /// consfree::consfree! { mod texts { pub first : [char] -> char; first s = head s; } }
    ///
    /// assert_eq!(texts::first("banana").evaluate()?, Some('b'));
    /// assert_eq!(texts::first("").evaluate()?, None);
    /// # Ok::<(), consfree::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If there is no result and some path never ends, only a limit ends the run.
    pub fn evaluate(&self) -> Result<Option<T>, Error> {
        self.call.run(|run| {
            let (terms, result) = run.evaluate()?;
            Ok((self.results.of_terms)(run.program, terms, result.as_slice(), run.budget)?.pop())
        })
    }

    /// As [`decide`](Self::decide), by the paper's algorithm to the letter. It lists every statement
    /// before it starts, so it suits only tiny inputs.
    ///
    /// ```
    /// # consfree::consfree! { mod texts { pub letter : [char] -> char; letter s = each s; } }
    /// assert_eq!(texts::letter("ba").tableau()?, ['a', 'b']);
    /// # Ok::<(), consfree::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::TableTooLarge`], with the number of statements, and those of `decide`.
    pub fn tableau(&self) -> Result<Vec<T>, Error> {
        let mut budget = Budget::start(&self.call.limits);
        let (terms, results) = self.call.tableau(&mut budget)?;
        (self.results.of_terms)(&self.call.program, terms, &results, &budget)
    }
}

impl Call {
    fn tableau(&self, budget: &mut Budget) -> Result<(Terms, Vec<Term>), Error> {
        budget.verdict()?;
        tableau::solve(self.given(&self.store()?), budget)
    }
}

impl Run<'_> {
    fn evaluate(&mut self) -> Result<(Terms, Option<Term>), Error> {
        self.charge_store();
        let mut terms = TermBuilder::new(self.budget);
        let result = evaluate::evaluate(self.call.given(&self.store), &mut terms)?;
        Ok((terms.finish(), result))
    }
}
