//! Runs a call, and prints its answer.

use crate::arguments::{Method, Options};
use crate::outcome::{Outcome, Stop, write_lines};
use crate::output::{Format, Sink, Writer};
use consfree::__command::Found;
use consfree::__private::ir_of;
use consfree::{Error, Program, Query, Refutation, Statistics, Value};
use consfree_files::say;
use std::io::Write;
use std::time::Instant;

pub const NO_RESULT: &str = "no result; `why-not` says why";
const NOT_ACCEPTED: &str = "not accepted; `why-not` says why";
const IS_A_RESULT: &str = "that is a result; `explain` says why";
const NOT_A_RESULT: &str = "that is not a result; `decide` lists them";

pub fn run(
    method: Method,
    program: &Program,
    query: Query<Value>,
    options: &Options,
    out: &mut dyn Write,
) -> Outcome {
    // A command may make several runs, which share one deadline with the writing.
    let deadline = options.deadline();
    let query = &bounded(query, options, deadline);
    // Where a way to run has no statistics, a second run says why its answer is no.
    let why = |answer| negative(answer, &query.find_results().1);
    let mut write = |found: Found| {
        let format = options.format.unwrap_or(Format::Plain);
        let mut writer = Writer::new(ir_of(program), format, Sink::new(out, deadline));
        writer.header(found.ty, false, found.costs.is_some());
        writer.write(&found, None)?;
        writer.finish().map(|()| found.count)
    };
    match method {
        Method::Decide | Method::Cheapest => {
            let (found, statistics) = reported(find(method, query), options);
            if write(found?)? == 0 { Err(negative(NO_RESULT, &statistics)) } else { Ok(()) }
        }
        Method::Accepts => match reported(query.accepts_with_statistics(), options) {
            (Ok(false), statistics) => Err(negative(NOT_ACCEPTED, &statistics)),
            (accepted, _) => write_lines(out, [accepted.map(|_| "accepted")?]),
        },
        Method::Witness => {
            let (outputs, statistics) =
                reported(query.find_outputs(&subject(query, options)?), options);
            write(outputs?.ok_or_else(|| negative(NOT_A_RESULT, &statistics))?).map(drop)
        }
        Method::Explain => {
            let derivation = query.explain(&subject(query, options)?)?;
            let derivation = derivation.ok_or_else(|| why(NOT_A_RESULT))?;
            write_lines(
                out,
                if options.dot { derivation.to_dot() } else { derivation.to_string() }.lines(),
            )
        }
        Method::WhyNot => write_lines(out, refutation(query, options)?.to_string().lines()),
        Method::Evaluate => {
            write(query.as_found(&[query.evaluate()?.ok_or_else(|| why(NO_RESULT))?])?).map(drop)
        }
        Method::Tableau => {
            write(query.as_found(&some((query.tableau(), Statistics::default()))?)?).map(drop)
        }
    }
}

/// The results of `decide`, or those of `cheapest` with their costs.
pub fn find(method: Method, query: &Query<Value>) -> Measured<Found> {
    if method == Method::Cheapest { query.find_costs() } else { query.find_results() }
}

pub fn bounded(
    mut query: Query<Value>,
    options: &Options,
    deadline: Option<Instant>,
) -> Query<Value> {
    if let Some(steps) = options.max_steps {
        query = query.max_steps(steps);
    }
    if let Some(bytes) = options.max_memory {
        query = query.max_memory(bytes);
    }
    match deadline {
        Some(deadline) => query.deadline(deadline),
        None => query,
    }
}

pub type Measured<T> = (Result<T, Error>, Statistics);

fn reported<T>(measured: Measured<T>, options: &Options) -> Measured<T> {
    if options.statistics {
        say(measured.1.to_string().trim_end());
    }
    measured
}

/// The results, if there is at least one.
fn some<T>((results, statistics): Measured<Vec<T>>) -> Outcome<Vec<T>> {
    Some(results?).filter(|it| !it.is_empty()).ok_or_else(|| negative(NO_RESULT, &statistics))
}

/// The value that `--result` names, or else `true` if that is a result, or else the first.
fn subject(query: &Query<Value>, options: &Options) -> Outcome<Value> {
    if let Some(text) = &options.result {
        let refusal = |error| format!("that is not a result, nor a value of its type: {error}");
        return query.parse_result(text).map_err(|error| Stop::Negative(refusal(error)));
    }
    let mut results = some(query.decide_with_statistics())?;
    let yes = results.iter().position(|result| result.as_bool() == Some(true));
    Ok(results.swap_remove(yes.unwrap_or(0)))
}

/// The refutation of the value that `--result` names, or else of `true`, or of any result at all.
fn refutation(query: &Query<Value>, options: &Options) -> Outcome<Refutation> {
    let (found, otherwise) = match (&options.result, query.parse_result("true")) {
        (Some(text), _) => (query.why_not(&query.parse_result(text)?)?, IS_A_RESULT),
        (None, Ok(yes)) => (query.why_not(&yes)?, IS_A_RESULT),
        (None, Err(_)) => {
            (query.why_none()?, "there are results; name the missing one by --result")
        }
    };
    found.ok_or_else(|| Stop::Negative(otherwise.into()))
}

fn negative(answer: &str, statistics: &Statistics) -> Stop {
    let undecided = match statistics.undecided {
        0 => return Stop::Negative(answer.into()),
        1 => "1 test is".into(),
        count => format!("{count} tests are"),
    };
    Stop::Negative(format!(
        "{answer}\nnote: {undecided} undecided: a test that depends on its own negation is neither \
         true nor false"
    ))
}
