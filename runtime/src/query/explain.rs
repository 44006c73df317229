//! Finds the derivation of a result.

use super::run::{Order, Run};
use crate::data::store::Store;
use crate::data::terms::TermBuilder;
use crate::data::thresholds::FIRST_STEPS_FOR_SHORTEST;
use crate::decide::Answer;
use crate::{Derivation, Error, Query, explain};

impl<T, O> Query<T, O> {
    /// Why `result` is a result, or `None` if it is not one.
    ///
    /// The derivation is a shortest one, by its calls. A call with no choice or test beneath it
    /// counts as one. Where closures can nest, a longer one is given if it is much quicker to find.
    ///
    /// ```
    /// consfree::consfree! { mod texts { pub first : [char] -> char; first (c :: _) = c; } }
    ///
    /// let derivation = texts::first("ab").explain(&'a')?.expect("it is the first");
    /// assert_eq!(derivation.to_string(), r#"first "ab" => 'a'  (clause 1)"#);
    /// assert!(texts::first("ab").explain(&'b')?.is_none());
    /// # Ok::<(), consfree::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Those of [`decide`](Self::decide).
    pub fn explain(&self, result: &T) -> Result<Option<Derivation>, Error> {
        self.call.run(|run| {
            let sought = self.sought(run, result)?;
            run.explain(sought.as_ref())
        })
    }
}

impl<'a> Run<'a> {
    /// The derivation of the one argument of `sought`.
    fn explain(&mut self, sought: Option<&Store>) -> Result<Option<Derivation>, Error> {
        let Some(sought) = sought else { return self.no_result() };
        let found = if self.program.profile().deterministic {
            // There is only one path to follow, so nothing need be traced.
            self.find(sought, Order::Any, false)?
        } else if self.program.layout().has_tables() {
            self.trace_in_turns(sought)?
        } else {
            self.find(sought, Order::CheapestFirst, true)?
        };
        let Some((answer, position)) = found else { return Ok(None) };
        let (given, terms) = (self.call.given(&self.store), TermBuilder::new(self.budget));
        explain::replay(given, terms, &answer, answer.results[position]).map(Some)
    }

    /// Among sets or functions, a search for the shortest derivation may meet exponentially more
    /// states than a depth-first one, or the other way round. So they take turns of growing length.
    fn trace_in_turns(&mut self, sought: &Store) -> Result<Option<(Answer<'a>, usize)>, Error> {
        let (budget, mut steps) = (self.budget, FIRST_STEPS_FOR_SHORTEST);
        loop {
            match budget.within(steps, || self.find(sought, Order::CheapestFirst, true)) {
                Ok(Some(found)) => return Ok(found),
                Ok(None) => {}
                Err(_) if budget.pardon_memory() => return self.find(sought, Order::Any, true),
                Err(error) => return Err(error),
            }
            if let Some(found) = budget.within(steps / 2, || self.find(sought, Order::Any, true))? {
                return Ok(found);
            }
            steps = steps.saturating_mul(2);
        }
    }
}
