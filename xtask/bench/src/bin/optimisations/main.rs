//! Runs one case with one optimisation turned off, and prints the answer, the seconds and the steps.
//!
//! A run with an optimisation off is always interpreted, so the run with all on is too.

mod cases;

use cases::{CASES, Way};
use consfree::__private::{Optimisation, Tuning};
use consfree::{Error, Program};
use std::time::{Duration, Instant};

const USAGE: &str = "expected `cases`, `optimisations`, or CASE [OPTIMISATION SECONDS]";

type Outcome = Result<(), Box<dyn std::error::Error>>;

fn main() -> Outcome {
    let arguments = Vec::from_iter(std::env::args().skip(1));
    match Vec::from_iter(arguments.iter().map(String::as_str))[..] {
        ["cases"] => CASES.iter().for_each(|(name, ..)| println!("{name}")),
        ["optimisations"] => Optimisation::ALL.iter().for_each(|it| println!("{it:?}")),
        [case] => run(case, Tuning::default(), Duration::MAX)?,
        [case, off, seconds] => {
            let off = Optimisation::ALL.iter().find(|it| format!("{it:?}") == off).ok_or(USAGE)?;
            let timeout = Duration::try_from_secs_f64(seconds.parse()?)?;
            run(case, Tuning::default().without(*off), timeout)?;
        }
        _ => return Err(USAGE.into()),
    }
    Ok(())
}

fn run(name: &str, tuning: Tuning, timeout: Duration) -> Outcome {
    let (_, path, way, job) = CASES.iter().find(|case| case.0 == name).ok_or(USAGE)?;
    let (call, inputs) = job();
    let program = Program::parse_file(format!("{}/{path}", env!("CARGO_MANIFEST_DIR")))?;
    let program = program.load(inputs.iter().map(|(name, text)| (*name, text.as_str())))?;
    let query = program.call(&call)?.tuning(tuning).timeout(timeout);
    let start = Instant::now();
    let (answer, statistics) = match way {
        Way::Accepts => {
            let (answer, statistics) = query.accepts_with_statistics();
            (answer.map(usize::from), statistics)
        }
        Way::Decide => {
            let (results, statistics) = query.decide_with_statistics();
            (results.map(|results| results.len()), statistics)
        }
    };
    let seconds = start.elapsed().as_secs_f64();
    let answer = match answer {
        Err(Error::Deadline) => "stopped".to_owned(),
        answer => answer?.to_string(),
    };
    println!("{answer} {seconds:.9} {}", statistics.steps);
    Ok(())
}
