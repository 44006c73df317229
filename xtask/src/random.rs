//! Long runs of the random programs.

use crate::{Outcome, shell};
use std::ops::Range;
use std::process::Command;

/// rustc's memory grows with a crate, so the macro gets this many programs at a time.
const BATCH: u64 = 250;
/// From here on, a seed gives a program with one call on long lists.
const FIRST_LONG_SEED: u64 = 1_000_000_000;
/// From here on, a seed gives a Datalog job for the rewriting stage.
const FIRST_SPELLING_SEED: u64 = 500_000_000;

/// Checks programs that `Program::parse` reads.
pub fn parsed(arguments: &[String]) -> Outcome {
    let special = [(FIRST_SPELLING_SEED, 3_000), (FIRST_LONG_SEED, 500)];
    let special = special.map(|(first, count)| first..first + count).into_iter();
    [seeds(arguments, 5_000)?]
        .into_iter()
        .chain(special.filter(|_| arguments.is_empty()))
        .try_for_each(|seeds| {
            let mut command = optimised("run", "runtime/tests/random/Cargo.toml");
            command.args(["--features", "check", "--"]);
            shell::run(command.args([seeds.start.to_string(), seeds.end.to_string()]))
        })
}

/// Checks programs with arithmetic and aggregates.
pub fn numbers(arguments: &[String]) -> Outcome {
    let seeds = seeds(arguments, 3_000)?;
    let mut command = optimised("run", "runtime/tests/random/Cargo.toml");
    command.args(["--features", "check", "--", "--numbers"]);
    shell::run(command.args([seeds.start.to_string(), seeds.end.to_string()]))
}

/// Holds the steps of programs on growing input against their degrees.
pub fn growth(arguments: &[String]) -> Outcome {
    let seeds = seeds(arguments, 2_000)?;
    let mut command = optimised("run", "runtime/tests/random/Cargo.toml");
    command.args(["--features", "check", "--bin", "growth", "--"]);
    shell::run(command.args([seeds.start.to_string(), (seeds.end - seeds.start).to_string()]))
}

/// Runs programs under small limits, in every way.
pub fn limits(arguments: &[String]) -> Outcome {
    let seeds = seeds(arguments, 1_000)?;
    let mut command = optimised("test", "runtime/tests/Cargo.toml");
    command.args(["--config", "profile.dev.package.consfree-conformance.opt-level=0"]);
    command.env("CONSFREE_SEEDS", format!("{}..{}", seeds.start, seeds.end));
    shell::run(command.args(["--test", "limits", "random::"]))
}

/// Checks programs that the macro compiles.
pub fn through_macro(arguments: &[String]) -> Outcome {
    let seeds = seeds(arguments, 2_000)?;
    let mut totals: Vec<(u64, String)> = Vec::new();
    for first in seeds.clone().step_by(BATCH as usize) {
        let batch = format!("{first}..{}", seeds.end.min(first.saturating_add(BATCH)));
        eprintln!("seeds {batch}");
        let mut command = optimised("run", "runtime/tests/random/batch/Cargo.toml");
        command.args(["--config", "profile.dev.package.consfree-random-batch.opt-level=0"]);
        let report = shell::output(command.env("CONSFREE_SEEDS", batch))?;
        for (row, line) in report.lines().enumerate() {
            let (count, meaning) = line.trim().split_once("  ").ok_or("a count has no meaning")?;
            if row == totals.len() {
                totals.push((0, meaning.to_owned()));
            }
            totals[row].0 += count.parse::<u64>()?;
        }
    }
    totals.iter().for_each(|(count, meaning)| println!("{count:>8}  {meaning}"));
    Ok(())
}

/// An optimised build that keeps its assertions and overflow checks. The programs themselves are
/// not optimised, since that would take longer than running them.
fn optimised(action: &str, manifest: &str) -> Command {
    let mut command = shell::cargo();
    command.args([action, "--quiet", "--manifest-path", manifest]);
    command.args(["--config", "profile.dev.opt-level=2", "--config", "profile.dev.debug=false"]);
    command.arg("--target-dir").arg(shell::root().join("target/random"));
    command
}

fn seeds(arguments: &[String], usual_count: u64) -> Outcome<Range<u64>> {
    let numbers = Vec::from_iter(arguments.iter().map(|argument| argument.parse::<u64>()));
    match numbers[..] {
        [] => Ok(0..usual_count),
        [Ok(count @ 1..)] => Ok(0..count),
        [Ok(count @ 1..), Ok(first)] if first.checked_add(count).is_some() => {
            Ok(first..first + count)
        }
        _ => Err("expected a positive number of programs, and then perhaps the first seed".into()),
    }
}
