//! Checking many seeds, and reporting the first that fails.

use super::shrink::shrink;
use super::{Counts, check};
use crate::Sample;
use consfree::Program;
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::process::ExitCode;
use std::sync::atomic::{AtomicUsize, Ordering};

/// Enough for the deepest run of the reference in a debug build.
const STACK_BYTES: usize = 1 << 30;
/// Fewer programs than this may miss some kind of comparison by chance.
const TYPICAL_PROGRAMS: usize = 200;

/// Checks the sample of each seed, through `Program::parse`.
///
/// # Errors
/// The first disagreement, on a program that is shrunk as far as it still shows one.
pub fn check_seeds(seeds: Range<u64>) -> Result<Counts, String> {
    sum(seeds, |seed| {
        let sample = Sample::new(seed);
        let program = Program::parse(&sample.source());
        let program = program.map_err(|error| report(seed, &sample, &error.to_string()))?;
        check_seed(seed, sample, &program)
    })
}

/// As [`check_seeds`], but it prints a line for each seed that fails, shrinks none, and goes on.
///
/// # Errors
/// How many seeds failed.
pub fn survey_seeds(seeds: Range<u64>) -> Result<Counts, String> {
    let failures = AtomicUsize::new(0);
    let counts = sum(seeds, |seed| {
        let sample = Sample::new(seed);
        let program = Program::parse(&sample.source()).map_err(|error| error.to_string());
        Ok(program.and_then(|program| guarded(&sample, &program)).unwrap_or_else(|fault| {
            // The call comes first, and may be long.
            let cause = fault.split_once("`: ").map_or(&*fault, |(_, cause)| cause);
            println!("seed {seed}: {:.200}", cause.lines().next().unwrap_or_default());
            failures.fetch_add(1, Ordering::Relaxed);
            Counts::default()
        }))
    })?;
    match failures.into_inner() {
        0 => Ok(counts),
        failures => Err(format!("{counts}{failures} seeds failed")),
    }
}

/// Checks programs that the macro compiled, each against the sample of its seed.
///
/// # Errors
/// The first disagreement. It is shrunk if `Program::parse` shows it too.
pub fn run_batch(programs: &[(u64, &Program)]) -> Result<Counts, String> {
    sum(programs.iter(), |&(seed, program)| check_seed(seed, Sample::new(seed), program))
}

/// Prints the counts of a run, or why it failed. A long run also fails if some count is too low.
pub fn conclude(outcome: Result<Counts, String>) -> ExitCode {
    let outcome = outcome.and_then(|counts| {
        print!("{counts}");
        // The long seeds and those for the rewriting stage give programs of only some kinds.
        let is_special = counts.long > 0 || counts.with_inputs == counts.programs;
        if counts.programs < TYPICAL_PROGRAMS || is_special {
            Ok(())
        } else {
            counts.check_coverage()
        }
    });
    outcome.map_err(|fault| eprintln!("{fault}")).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

fn sum<T>(
    items: impl Iterator<Item = T> + Send,
    each: impl Fn(T) -> Result<Counts, String> + Send,
) -> Result<Counts, String> {
    let run = move || {
        let mut total = Counts::default();
        for item in items {
            total += each(item)?;
        }
        Ok(total)
    };
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, run);
        let thread = thread.map_err(|error| format!("cannot start a thread: {error}"))?;
        thread.join().unwrap_or_else(|panic| resume_unwind(panic))
    })
}

fn check_seed(seed: u64, sample: Sample, program: &Program) -> Result<Counts, String> {
    let counts = guarded(&sample, program).map_err(|fault| shrunk(seed, sample, fault))?;
    if counts.out_of_steps > counts.long {
        eprintln!("note: on seed {seed}, decide ran out of steps");
    }
    Ok(counts)
}

/// A panic in the product is a disagreement like any other, and needs its seed.
fn guarded(sample: &Sample, program: &Program) -> Result<Counts, String> {
    let outcome = catch_unwind(AssertUnwindSafe(|| check(sample, program)));
    outcome.unwrap_or_else(|_| Err("a run panicked".to_owned()))
}

fn shrunk(seed: u64, sample: Sample, mut fault: String) -> String {
    let sample = shrink(sample, |smaller| {
        let Ok(program) = Program::parse(&smaller.source()) else { return false };
        guarded(smaller, &program).map_err(|found| fault = found).is_err()
    });
    report(seed, &sample, &fault)
}

fn report(seed: u64, sample: &Sample, fault: &str) -> String {
    format!("seed {seed}: {fault}\n\n{sample}")
}
