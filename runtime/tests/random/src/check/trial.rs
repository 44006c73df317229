//! One query, by every way to run it.

use super::{Counts, Verdict, agree, ensure, finished, texts};
use crate::ast::{Call, Tag, Type};
use crate::reference::Meaning;
use crate::{Sample, source};
use consfree::__private::{Optimisation, Strategy, Tuning};
use consfree::{Error, Program, Query, Statistics, Value};

/// The steps for a run that must end, for each unit of the sample's patience.
const STEPS: u64 = 400_000;
/// The steps for a run that may never end.
const FEW_STEPS: u64 = 20_000;
const TABLEAU_STEPS: u64 = 200_000;
/// Of a query's results, this many at each end are explained.
const EXPLAINED_AT_EACH_END: usize = 16;

const AT_ONCE: &str = "the run that unfolds at once";

pub struct Trial<'a> {
    pub sample: &'a Sample,
    pub call: &'a Call,
    pub query: Query<Value>,
    pub meaning: Meaning<'a>,
    pub is_deterministic: bool,
    pub is_tabulated: bool,
    pub lines_before: usize,
    pub counts: Counts,
}

impl Trial<'_> {
    /// The results, unless `decide` ran out of steps.
    pub fn run(
        &mut self,
        text: &str,
        variants: &[(&str, Program)],
    ) -> Result<Option<Vec<Value>>, String> {
        self.counts.queries += 1;
        let steps = STEPS * self.sample.patience as u64;
        let (results, statistics) = self.within(steps).decide_with_statistics();
        let Some(results) = finished(results)? else {
            let is_easy = self.meaning.is_exact && self.sample.patience == 1;
            ensure(!is_easy, || "decide ran out of steps where the plain rules end".to_owned())?;
            self.counts.out_of_steps += 1;
            return Ok(None);
        };
        self.counts.with_results += usize::from(!results.is_empty());
        self.counts.with_several += usize::from(results.len() > 1);
        self.against_reference(&results, &statistics)?;
        if statistics.steps > STEPS {
            // Each further way would take as long again.
            return Ok(Some(results));
        }
        self.strategies(&results)?;
        let costs = self.cheapest(&results)?;
        if let Some(costs) = costs.as_ref().filter(|_| self.is_tabulated) {
            self.same_costs_and_a_witness(AT_ONCE, &self.unfolding_at_once(), costs)?;
        }
        self.tunings(&results, costs.as_ref())?;
        self.evaluate(&results)?;
        self.explain(&results)?;
        self.step_limits(statistics.steps, &results)?;
        self.tableau(&results)?;
        for (name, variant) in variants {
            let query = variant.call(text).map_err(|error| format!("{name}: {error}"))?;
            let query = query.max_steps(STEPS);
            self.counts.transformed += usize::from(agree(name, query.decide(), &results)?);
            // Normalising may change the order of outputs, so witnesses are not compared.
            if let Some(costs) = &costs {
                self.same_costs(name, &query, costs)?;
            }
        }
        Ok(Some(results))
    }

    /// How the results of the reference display, in order.
    pub(super) fn expected(&self) -> Vec<String> {
        let (program, results) = (&self.sample.program, self.meaning.costs.keys());
        results.map(|data| source::value(program, data, program.signature(self.call).1)).collect()
    }

    fn against_reference(&mut self, results: &[Value], statistics: &Statistics) -> Verdict {
        let (expected, found, is_exact) = (self.expected(), texts(results), self.meaning.is_exact);
        // Both are sorted, so a superset has the reference's results in the same order.
        let mut rest = found.iter();
        let has_all = expected.iter().all(|result| rest.any(|found| found == result));
        if !has_all || is_exact && found != expected {
            let bound = if is_exact { "exactly" } else { "at least" };
            return Err(format!("decide gives {found:?}, and the rules {bound} {expected:?}"));
        }
        if !is_exact {
            self.counts.cut_off += 1;
            return Ok(());
        }
        let (tests, counts) = (&self.meaning.tests, &mut self.counts);
        counts.exact += 1;
        counts.with_tests += usize::from(tests.count() > 0);
        counts.with_undecided += usize::from(statistics.undecided > 0);
        counts.with_tests_and_tables += usize::from(tests.count() > 0 && self.is_tabulated);
        counts.took_turns += usize::from(statistics.turns > 0);
        // A table has rows that the rules never ask for, and so may meet further tests.
        let is_right = statistics.undecided == 0 || tests.undecided() > 0 || self.is_tabulated;
        ensure(is_right, || {
            format!("{} tests are undecided, and by the rules none", statistics.undecided)
        })
    }

    fn strategies(&mut self, results: &[Value]) -> Verdict {
        let tables = self.usual().strategy(Strategy::Tables);
        let (found, statistics) = tables.decide_with_statistics();
        let agreed = agree("the run on tables", found, results)?;
        self.counts.built_tables += usize::from(agreed && statistics.tables > 0);
        self.counts.searched += usize::from(agreed && statistics.graph_steps > 0);
        let at_once = self.unfolding_at_once();
        let (found, unfolded) = at_once.decide_with_statistics();
        let has_searched = agree(AT_ONCE, found, results)? && unfolded.graph_steps > 0;
        self.counts.searched_at_once += usize::from(has_searched);
        self.accepts(AT_ONCE, &at_once, results)?;
        let most = statistics.most_results_per_call.max(statistics.most_results_per_row);
        let fault = || format!("without `choose`, a call or a row has {most} results");
        ensure(most <= 1 || !self.is_deterministic, fault)?;
        let closures = self.within(FEW_STEPS).strategy(Strategy::Closures);
        let ended = agree("the run on closures", closures.decide(), results)?;
        self.counts.on_closures += usize::from(ended);
        self.counts.need_tables += usize::from(agreed && !ended && !results.is_empty());
        self.accepts("the run on closures", &closures, results)?;
        self.accepts("the run on tables", &tables, results)?;
        self.accepts("the usual run", &self.usual(), results)
    }

    pub(super) fn accepts(
        &mut self,
        run: &str,
        query: &Query<Value>,
        results: &[Value],
    ) -> Verdict {
        if *self.sample.program.signature(self.call).1 != Type::Bool {
            return Ok(());
        }
        let expected = results.iter().any(|result| result.as_bool() == Some(true));
        let (answer, Meaning { possible, is_exact, .. }) = (query.accepts(), &self.meaning);
        let is_undecided = !expected && possible.keys().any(|it| it.0 == Tag::Bool(true));
        if answer == Err(Error::Undecided) {
            self.counts.accepts_undecided += usize::from(*is_exact);
            let is_right = if *is_exact { is_undecided } else { !expected };
            return ensure(is_right, || format!("{run}: accepts is undecided, and the rules not"));
        }
        let Some(found) = finished(answer)? else { return Ok(()) };
        self.counts.accepts += 1;
        ensure(!(*is_exact && is_undecided), || format!("{run}: accepts should be undecided"))?;
        ensure(found == expected, || {
            format!("{run}: accepts gives {found} for {:?}", texts(results))
        })
    }

    fn evaluate(&mut self, results: &[Value]) -> Verdict {
        let Some(found) = finished(self.within(FEW_STEPS).evaluate())? else { return Ok(()) };
        self.counts.evaluated += 1;
        let agrees = found.as_ref().map_or(results.is_empty(), |value| results.contains(value));
        let found = texts(found.as_slice());
        ensure(agrees, || format!("evaluate gives {found:?}, and decide {:?}", texts(results)))
    }

    /// This is what shows a result to be true where the reference is cut off.
    fn explain(&mut self, results: &[Value]) -> Verdict {
        let (first, rest) = results.split_at(results.len().min(EXPLAINED_AT_EACH_END));
        for result in first.iter().chain(rest.iter().rev().take(EXPLAINED_AT_EACH_END)) {
            let Some(derivation) = finished(self.usual().explain(result))? else { continue };
            let derivation = derivation.ok_or_else(|| format!("{result} has no derivation"))?;
            let checked = derivation.check();
            checked.map_err(|flaw| format!("the derivation of {result} is flawed: {flaw}"))?;
            self.counts.explained += 1;
        }
        Ok(())
    }

    pub fn refute(&mut self, stranger: &Value) -> Verdict {
        self.no_witness(stranger)?;
        let Some(found) = finished(self.usual().explain(stranger))? else { return Ok(()) };
        self.counts.refuted += 1;
        ensure(found.is_none(), || format!("{stranger} is no result, yet has a derivation"))
    }

    /// A run that is cut short must say so, and must not overrun its limit and succeed.
    fn step_limits(&mut self, steps: u64, results: &[Value]) -> Verdict {
        for limit in [steps / 3, steps.saturating_sub(1)] {
            let (found, statistics) = self.within(limit).decide_with_statistics();
            let ended = agree("a limited run", found, results)?;
            ensure(!ended || statistics.steps <= limit, || format!("a run passed {limit} steps"))?;
            self.counts.stopped += usize::from(!ended);
        }
        Ok(())
    }

    fn tableau(&mut self, results: &[Value]) -> Verdict {
        match self.within(TABLEAU_STEPS).tableau() {
            Err(Error::TableTooLarge { .. } | Error::NotInThePaper) => {}
            found => self.counts.tableaux += usize::from(agree("the tableau", found, results)?),
        }
        Ok(())
    }

    /// The query, with steps enough for most.
    pub(super) fn usual(&self) -> Query<Value> {
        self.within(STEPS)
    }

    /// Most queries are too small to be unfolded otherwise.
    fn unfolding_at_once(&self) -> Query<Value> {
        self.usual()
            .strategy(Strategy::Tables)
            .tuning(Tuning::default().without(Optimisation::WarmUp))
    }

    pub(super) fn within(&self, steps: u64) -> Query<Value> {
        self.query.clone().max_steps(steps)
    }
}
