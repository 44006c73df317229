//! Each optimisation off, and all of them off, against all on.

use super::costs::Costs;
use super::trial::Trial;
use super::{Verdict, agree};
use consfree::__private::{Optimisation, Strategy, Tuning};
use consfree::Value;
use std::ptr;

/// The steps for a tuned run. Without an optimisation, a run may take exponentially longer.
const STEPS: u64 = 60_000;

/// Each run with a tuning plans the program afresh, so this many calls share the tunings out.
const SHARERS: usize = 3;

/// Each tuning but the default, with how a message names it.
pub fn tunings() -> impl Iterator<Item = (String, Tuning)> {
    let without = |&it| (format!("without {it:?}"), Tuning::default().without(it));
    Optimisation::ALL.iter().map(without).chain([("with no optimisation".into(), Tuning::PLAIN)])
}

impl Trial<'_> {
    pub(super) fn tunings(&mut self, results: &[Value], costs: Option<&Costs>) -> Verdict {
        let calls = &self.sample.calls;
        let (own, sharers) =
            (calls.iter().position(|it| ptr::eq(it, self.call)), calls.len().min(SHARERS));
        for (number, (name, tuning)) in tunings().enumerate() {
            if tuning != Tuning::PLAIN && own.is_some_and(|own| own % sharers != number % sharers) {
                continue;
            }
            let query = self.within(STEPS).tuning(tuning);
            // Closures answer most small queries, and would hide what concerns tables.
            let on_tables = (format!("on tables {name}"), query.clone().strategy(Strategy::Tables));
            let on_tables = self.is_tabulated.then_some(on_tables);
            for (name, query) in [(name, query)].into_iter().chain(on_tables) {
                let name = format!("the run {name}");
                if !agree(&name, query.decide(), results)? {
                    continue;
                }
                self.counts.tuned += 1;
                self.accepts(&name, &query, results)?;
                if let Some(costs) = costs {
                    self.same_costs_and_a_witness(&name, &query, costs)?;
                }
            }
        }
        Ok(())
    }
}
