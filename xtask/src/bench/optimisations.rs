//! What each optimisation buys: every case runs with each one turned off in turn.

use super::{Options, Report, figure, median, print_heading, print_row, runner};
use crate::{Outcome, shell};

const BINARY: &str = "optimisations";
/// An optimisation must buy this much on some case, or it is not worth its code.
const LEAST_GAIN: f64 = 1.5;
/// A run is stopped once it has taken this many times as long as with every optimisation.
const CUT_OFF: f64 = 20.0;
/// How many of the cases that gain most in the first round are timed again.
const FINALISTS: usize = 2;

struct Case<'a> {
    name: &'a str,
    /// Its run with every optimisation.
    usual: Run,
}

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
    let (names, optimisations, mut cases) = (list("cases")?, list("optimisations")?, Vec::new());
    for name in names.split_whitespace() {
        cases.push(Case { name, usual: sample(name, &[])? });
    }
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
    cases: &[Case<'a>],
    optimisation: &str,
    rounds: usize,
) -> Outcome<(&'a str, Gain)> {
    let mut gains = Vec::new();
    for case in cases {
        let gain = case.gain(optimisation, &case.usual)?;
        if gain.time.is_infinite() {
            return Ok((case.name, gain));
        }
        gains.push((case, gain));
    }
    gains.sort_by(|a, b| b.1.time.total_cmp(&a.1.time));
    gains.truncate(FINALISTS);
    for (case, gain) in &mut gains {
        let again = |_| Ok(case.gain(optimisation, &sample(case.name, &[])?)?.time);
        let times = (0..rounds.min(3)).map(again).collect::<Outcome<Vec<_>>>()?;
        gain.time = median(times).unwrap_or(gain.time);
    }
    let best = gains.into_iter().max_by(|a, b| a.1.time.total_cmp(&b.1.time));
    best.map(|(case, gain)| (case.name, gain)).ok_or_else(|| "there are no cases".into())
}

impl Case<'_> {
    /// Runs without `optimisation`. The gain is infinite if the run is cut off.
    fn gain(&self, optimisation: &str, usual: &Run) -> Outcome<Gain> {
        let run = sample(self.name, &[optimisation, &(CUT_OFF * usual.seconds).to_string()])?;
        let time = match &run.answer {
            None => f64::INFINITY,
            answer if *answer == usual.answer => run.seconds / usual.seconds,
            _ => return Err(format!("{}: another answer without {optimisation}", self.name).into()),
        };
        Ok(Gain { time, steps: run.steps / usual.steps })
    }
}

fn sample(case: &str, arguments: &[&str]) -> Outcome<Run> {
    let line = shell::output(runner::binary(BINARY).arg(case).args(arguments))?;
    let [answer, seconds, steps] = Vec::from_iter(line.split_whitespace())[..] else {
        return Err(format!("{BINARY} printed {line:?}").into());
    };
    let answer = (answer != "stopped").then(|| answer.to_owned());
    Ok(Run { answer, seconds: seconds.parse()?, steps: steps.parse()? })
}
