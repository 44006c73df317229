//! Holds every way to run a program with numbers against the reference.

use super::ast::{self, INPUTS, Sample};
use super::reference::{Fault, Meaning, meaning};
use crate::{Rng, tunings};
use consfree::__private::Strategy;
use consfree::{Error, Program, Query, Value};
use std::ops::Range;

/// Plain evaluation need not end, so it gets this many steps.
const PATIENCE: u64 = 20_000;

/// How many queries of each kind have been checked.
#[derive(Debug, Default)]
pub struct Tally {
    /// All of them.
    pub queries: usize,
    /// Those that have a result.
    pub with_results: usize,
    /// Those that end with `Error::Arithmetic`.
    pub arithmetic: usize,
    /// Those that end with `Error::Circular`.
    pub circular: usize,
}

/// Checks the program of each seed.
///
/// # Errors
/// The first disagreement.
pub fn check_seeds(seeds: Range<u64>) -> Result<Tally, String> {
    let mut tally = Tally::default();
    for seed in seeds {
        let sample = super::generate::sample(Rng::new(seed));
        check(&sample, &mut tally).map_err(|fault| {
            let [items, edges] = &sample.inputs;
            format!(
                "seed {seed}: {fault}\n\n{}// items = {items}\n// edges = {edges}",
                sample.program
            )
        })?;
    }
    Ok(tally)
}

fn check(sample: &Sample, tally: &mut Tally) -> Result<(), String> {
    let parse = |text: String| Program::parse(&text).map_err(|error| format!("{error}\n{text}"));
    let written = parse(sample.program.to_string())?;
    let programs = [
        ("printed", parse(written.to_string())?),
        ("normalised", written.normalise()),
        ("usual", written),
    ];
    for call in &sample.calls {
        let (text, meaning) = (ast::call(call.0, &call.1), meaning(sample, call));
        let mut ways = Vec::new();
        for (name, program) in &programs {
            let inputs = INPUTS.into_iter().zip(sample.inputs.iter().map(ToString::to_string));
            let query = program.load(inputs).and_then(|it| it.call(&text));
            ways.push(((*name).to_owned(), query.map_err(|error| format!("`{text}`: {error}"))?));
        }
        let usual = ways[2].1.clone();
        ways.extend(tunings().map(|(name, tuning)| (name, usual.clone().tuning(tuning))));
        ways.push(("on tables".to_owned(), usual.clone().strategy(Strategy::Tables)));
        for (name, query) in &ways {
            agree(&meaning, query.decide())
                .map_err(|fault| format!("`{text}`, {name}: {fault}"))?;
        }
        other_questions(&meaning, &usual).map_err(|fault| format!("`{text}`: {fault}"))?;
        let outcome = usual.decide();
        tally.queries += 1;
        tally.with_results += usize::from(outcome.as_ref().is_ok_and(|it| !it.is_empty()));
        tally.arithmetic += usize::from(matches!(outcome, Err(Error::Arithmetic { .. })));
        tally.circular += usize::from(matches!(outcome, Err(Error::Circular { .. })));
    }
    Ok(())
}

fn agree(meaning: &Meaning, outcome: Result<Vec<Value>, Error>) -> Result<(), String> {
    let expected = Vec::from_iter(meaning.results.iter().map(ToString::to_string));
    let outcome = outcome.map(|results| Vec::from_iter(results.iter().map(Value::to_string)));
    match &outcome {
        Ok(found) if !meaning.fails && *found == expected => Ok(()),
        Err(error) if is_met(meaning, error) => Ok(()),
        _ => Err(format!(
            "found {outcome:?}, and by the rules {expected:?} with {:?}",
            meaning.faults
        )),
    }
}

fn is_met(meaning: &Meaning, error: &Error) -> bool {
    match error {
        Error::Arithmetic { .. } => meaning.faults.contains(&Fault::Arithmetic),
        Error::Circular { .. } => meaning.faults.contains(&Fault::Circular),
        _ => false,
    }
}

fn other_questions(meaning: &Meaning, query: &Query<Value>) -> Result<(), String> {
    let is_result =
        |value: &Value| meaning.results.iter().any(|it| it.to_string() == value.to_string());
    match query.clone().max_steps(PATIENCE).evaluate() {
        Err(Error::StepLimit { .. }) => {}
        Err(error) if is_met(meaning, &error) => {}
        Ok(None) if meaning.results.is_empty() && !meaning.fails => {}
        Ok(Some(value)) if is_result(&value) => {}
        found => return Err(format!("evaluate gives {found:?}")),
    }
    let cheapest = query.cheapest().map(|found| found.into_iter().map(|it| it.0).collect());
    agree(meaning, cheapest).map_err(|fault| format!("cheapest: {fault}"))?;
    for result in query.decide().unwrap_or_default().iter().filter(|_| meaning.faults.is_empty()) {
        match query.explain(result).map(|found| found.map(|derivation| derivation.check())) {
            Ok(Some(Ok(()))) => {}
            found => return Err(format!("the derivation of {result} is {found:?}")),
        }
    }
    Ok(())
}
