//! Holds every way to run a program against the reference, and against each other.

mod batch;
mod counts;
mod normal_form;
mod shrink;

pub use batch::{check_seeds, conclude, run_batch};
pub use counts::Counts;
pub use normal_form::check_normal_form;

use crate::ast::{Call, Type};
use crate::{Sample, reference, source};
use consfree::__private::{Strategy, ir_of};
use consfree::{Error, Program, Query, Value};
use consfree_ir::tabulation::Tabulation;

/// The steps for a run that must end. The few queries that need more are counted.
const STEPS: u64 = 400_000;
/// The steps for a run that may never end.
const FEW_STEPS: u64 = 20_000;
const TABLEAU_STEPS: u64 = 200_000;
/// Of a query's results, this many at each end are explained.
const EXPLAINED_AT_EACH_END: usize = 16;

/// Runs every call of `sample` on `program`, which was compiled from its source, in every way.
///
/// The reference recurses, so this needs a stack of some megabytes.
///
/// # Errors
/// A description of the first disagreement.
pub fn check(sample: &Sample, program: &Program) -> Result<Counts, String> {
    let normal = program.normalise();
    check_normal_form(program, &normal)?;
    let (printed, printed_normal) = (reparse(program)?, reparse(&normal)?);
    check_normal_form(program, &printed_normal)?;
    let variants = [("normalised", normal), ("printed", printed), ("both", printed_normal)];

    let mut counts = Counts { programs: 1, ..Counts::default() };
    let is_deterministic = program.profile().deterministic;
    counts.deterministic += usize::from(is_deterministic);
    counts.second_order += usize::from(program.profile().data_order == 2);
    counts.tabulated += usize::from(!Tabulation::of(ir_of(program)).nestings.is_empty());
    let mut decided = Vec::new();
    for (call, text) in sample.calls.iter().zip(sample.calls()) {
        let query = || program.call(&text).map_err(|error| format!("`{text}` is refused: {error}"));
        let mut trial = Trial { query: query()?, is_deterministic, counts: &mut counts };
        let results = trial.run(sample, call, &text, &variants);
        if let Some(results) = results.map_err(|fault| format!("`{text}`: {fault}"))? {
            decided.push((call.entry, query()?, text, results));
        }
    }
    // A result of another call of the same entry has the right type to be a non-result.
    for (entry, query, text, results) in &decided {
        let others = decided.iter().filter(|other| other.0 == *entry).flat_map(|other| &other.3);
        let mut trial = Trial { query: query.clone(), is_deterministic, counts: &mut counts };
        if let Some(stranger) = others.into_iter().find(|value| !results.contains(value)) {
            trial.refute(stranger).map_err(|fault| format!("`{text}`: {fault}"))?;
        }
    }
    Ok(counts)
}

fn reparse(program: &Program) -> Result<Program, String> {
    let text = program.to_string();
    Program::parse(&text)
        .map_err(|error| format!("the printed program is refused: {error}\n{text}"))
}

/// One query under test.
struct Trial<'a> {
    query: Query<Value>,
    is_deterministic: bool,
    counts: &'a mut Counts,
}

type Verdict = Result<(), String>;

impl Trial<'_> {
    /// The results, unless `decide` ran out of steps.
    fn run(
        &mut self,
        sample: &Sample,
        call: &Call,
        text: &str,
        variants: &[(&str, Program)],
    ) -> Result<Option<Vec<Value>>, String> {
        self.counts.queries += 1;
        let (results, statistics) = self.within(STEPS).decide_with_statistics();
        let Some(results) = finished(results)? else {
            let is_easy = reference::run(&sample.program, call, 1).is_exact;
            ensure(!is_easy, || "decide ran out of steps where the plain rules end".to_owned())?;
            self.counts.out_of_steps += 1;
            return Ok(None);
        };
        self.counts.with_results += usize::from(!results.is_empty());
        self.counts.with_several += usize::from(results.len() > 1);
        self.against_reference(sample, call, &results)?;
        self.strategies(&results)?;
        if *sample.program.signature(call).1 == Type::Bool {
            self.accepts(&results)?;
        }
        self.evaluate(&results)?;
        self.explain(&results)?;
        self.step_limits(statistics.steps, &results)?;
        self.tableau(&results)?;
        for (name, variant) in variants {
            let query = variant.call(text).map_err(|error| format!("{name}: {error}"))?;
            let agreed = agree(name, query.max_steps(STEPS).decide(), &results)?;
            self.counts.transformed += usize::from(agreed);
        }
        Ok(Some(results))
    }

    fn against_reference(&mut self, sample: &Sample, call: &Call, results: &[Value]) -> Verdict {
        let program = &sample.program;
        let (_, ty) = program.signature(call);
        let outcome = reference::run(program, call, sample.patience);
        let expected = outcome.results.iter().map(|data| source::value(program, data, ty));
        let (expected, found) = (Vec::from_iter(expected), texts(results));
        // Both are sorted, so a superset has the reference's results in the same order.
        let mut rest = found.iter();
        let has_all = expected.iter().all(|result| rest.any(|found| found == result));
        if !has_all || outcome.is_exact && found != expected {
            let bound = if outcome.is_exact { "exactly" } else { "at least" };
            return Err(format!("decide gives {found:?}, and the rules {bound} {expected:?}"));
        }
        *if outcome.is_exact { &mut self.counts.exact } else { &mut self.counts.cut_off } += 1;
        Ok(())
    }

    fn strategies(&mut self, results: &[Value]) -> Verdict {
        let tables = self.within(STEPS).strategy(Strategy::Tables);
        let (found, statistics) = tables.decide_with_statistics();
        let agreed = agree("the run on tables", found, results)?;
        self.counts.built_tables += usize::from(agreed && statistics.tables > 0);
        let most = statistics.most_results_per_call.max(statistics.most_results_per_row);
        let fault = || format!("without `choose`, a call or a row has {most} results");
        ensure(most <= 1 || !self.is_deterministic, fault)?;
        let closures = self.within(FEW_STEPS).strategy(Strategy::Closures);
        let ended = agree("the run on closures", closures.decide(), results)?;
        self.counts.on_closures += usize::from(ended);
        self.counts.need_tables += usize::from(agreed && !ended && !results.is_empty());
        Ok(())
    }

    fn accepts(&mut self, results: &[Value]) -> Verdict {
        let expected = results.iter().any(|result| result.as_bool() == Some(true));
        let Some(found) = finished(self.within(STEPS).accepts())? else { return Ok(()) };
        self.counts.accepts += 1;
        ensure(found == expected, || format!("accepts gives {found} for {:?}", texts(results)))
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
            let Some(derivation) = finished(self.within(STEPS).explain(result))? else { continue };
            let derivation = derivation.ok_or_else(|| format!("{result} has no derivation"))?;
            let checked = derivation.check();
            checked.map_err(|flaw| format!("the derivation of {result} is flawed: {flaw}"))?;
            self.counts.explained += 1;
        }
        Ok(())
    }

    fn refute(&mut self, stranger: &Value) -> Verdict {
        let Some(found) = finished(self.within(STEPS).explain(stranger))? else { return Ok(()) };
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
            Err(Error::TableTooLarge { .. }) => {}
            found => self.counts.tableaux += usize::from(agree("the tableau", found, results)?),
        }
        Ok(())
    }

    fn within(&self, steps: u64) -> Query<Value> {
        self.query.clone().max_steps(steps)
    }
}

/// Whether the run ended, in which case it has the `expected` results.
fn agree(run: &str, found: Result<Vec<Value>, Error>, expected: &[Value]) -> Result<bool, String> {
    let Some(found) = finished(found)? else { return Ok(false) };
    let (found, expected) = (texts(&found), texts(expected));
    ensure(found == expected, || format!("{run} gives {found:?}, and decide {expected:?}"))?;
    Ok(true)
}

/// The answer, or `None` if the steps ran out.
fn finished<T>(outcome: Result<T, Error>) -> Result<Option<T>, String> {
    match outcome {
        Ok(answer) => Ok(Some(answer)),
        Err(Error::StepLimit { .. }) => Ok(None),
        Err(error) => Err(format!("unexpected error: {error}")),
    }
}

fn ensure(holds: bool, fault: impl FnOnce() -> String) -> Verdict {
    if holds { Ok(()) } else { Err(fault()) }
}

fn texts(values: &[Value]) -> Vec<String> {
    values.iter().map(Value::to_string).collect()
}
