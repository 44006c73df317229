//! What each optimisation buys: every case runs with each one turned off in turn.

use super::{Options, Report, figure, print_heading, print_row, runner};
use crate::{Outcome, shell};

const BINARY: &str = "optimisations";
/// An optimisation must buy this much on some case, or it is not worth its code.
const LEAST_GAIN: f64 = 1.5;
/// A run is stopped once it has taken this many times as long as with every optimisation.
const CUT_OFF: f64 = 20.0;
/// How many of the cases that gain most in the first round are timed again.
const FINALISTS: usize = 4;

struct Run {
    /// `None` if the run was cut off.
    answer: Option<String>,
    seconds: f64,
    steps: f64,
}

/// The time and the steps without an optimisation, over those with it.
#[derive(Clone, Copy)]
struct Gain {
    time: f64,
    steps: f64,
}

pub fn run(options: &Options, report: &mut Report) -> Outcome {
    if options.sections.is_empty() && !options.only.is_empty() {
        return Ok(());
    }
    runner::build([BINARY])?;
    let list = |what| shell::output(runner::binary(BINARY).arg(what));
    let (names, optimisations) = (list("cases")?, list("optimisations")?);
    let cases = Vec::from_iter(names.split_whitespace());
    let title = "The most that each optimisation buys: a run without it, over the run with it.";
    print_heading(title, &["optimisation", "where", "time", "steps"]);
    for optimisation in optimisations.split_whitespace() {
        let (case, Gain { time, steps }) = greatest_gain(&cases, optimisation, options.rounds)?;
        let cells = if time.is_infinite() {
            [format!("over {CUT_OFF}"), "-".into()]
        } else if time < LEAST_GAIN {
            report.missed.push(format!("{optimisation} buys only {}", figure(Some(time))));
            [format!("**{}**", figure(Some(time))), figure(Some(steps))]
        } else {
            [time, steps].map(Some).map(figure)
        };
        print_row(&format!("`{optimisation}`"), [case.to_owned()].into_iter().chain(cells));
    }
    Ok(())
}

/// The case that gains most. The greatest of many noisy ratios is too great, so the figure comes
/// from fresh runs.
fn greatest_gain<'a>(
    cases: &[&'a str],
    optimisation: &str,
    rounds: usize,
) -> Outcome<(&'a str, Gain)> {
    let mut gains = Vec::new();
    for &case in cases {
        let mut gain = gain_on(case, optimisation, 1)?;
        if gain.time.is_infinite() {
            gain = gain_on(case, optimisation, 2)?;
        }
        if gain.time.is_infinite() {
            return Ok((case, gain));
        }
        gains.push((case, gain));
    }
    gains.sort_by(|a, b| b.1.time.total_cmp(&a.1.time));
    gains.truncate(FINALISTS);
    for (case, gain) in &mut gains {
        *gain = gain_on(case, optimisation, rounds)?;
    }
    let best = gains.into_iter().max_by(|a, b| a.1.time.total_cmp(&b.1.time));
    best.ok_or_else(|| "there are no cases".into())
}

/// Runs `case` with and without `optimisation` in turns, and compares the quickest runs, since one
/// interruption would decide so short a race. The gain is infinite if every run is cut off.
fn gain_on(case: &str, optimisation: &str, rounds: usize) -> Outcome<Gain> {
    let (mut with, mut without, mut steps) = (f64::INFINITY, f64::INFINITY, 0.0);
    for _ in 0..rounds {
        let usual = sample(case, &[])?;
        with = with.min(usual.seconds);
        let run = sample(case, &[optimisation, &(CUT_OFF * with).to_string()])?;
        if run.answer == usual.answer {
            (without, steps) = (without.min(run.seconds), run.steps / usual.steps);
        } else if run.answer.is_some() {
            return Err(format!("{case} has another answer without {optimisation}").into());
        }
    }
    Ok(Gain { time: without / with, steps })
}

fn sample(case: &str, arguments: &[&str]) -> Outcome<Run> {
    let line = shell::output(runner::binary(BINARY).arg(case).args(arguments))?;
    let [answer, seconds, steps] = Vec::from_iter(line.split_whitespace())[..] else {
        return Err(format!("{BINARY} printed {line:?}").into());
    };
    let answer = (answer != "stopped").then(|| answer.to_owned());
    Ok(Run { answer, seconds: seconds.parse()?, steps: steps.parse()? })
}
