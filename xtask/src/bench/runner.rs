//! Runs one contender on one input, in a process of its own.

use super::median;
use crate::{Outcome, shell};
use std::path::PathBuf;
use std::process::Command;

pub const OURS: &str = "consfree";
pub const PROLOG: &str = "swipl";

#[derive(Clone, Copy)]
pub struct Input<'a> {
    pub workload: &'a str,
    pub size: u32,
    /// Whether the input is altered to give the opposite answer.
    pub flipped: bool,
}

pub struct Sample {
    pub answer: String,
    pub seconds: f64,
    /// The peak resident memory of the process, where the system reports it.
    pub mebibytes: Option<f64>,
}

/// Builds the binaries of these workloads. All get the same features, so the library is built once.
pub fn build<'a>(workloads: impl IntoIterator<Item = &'a str>) -> Outcome {
    let mut command = shell::cargo();
    command.args(["build", "--quiet", "--release", "--manifest-path", "xtask/bench/Cargo.toml"]);
    command.args(["--features", "parse", "--target-dir"]).arg(target());
    shell::run(command.args(workloads.into_iter().flat_map(|name| ["--bin", name])))
}

/// The command that runs a binary which [`build`] has built.
pub fn binary(name: &str) -> Command {
    Command::new(target().join("release").join(name))
}

fn target() -> PathBuf {
    shell::root().join("target/bench")
}

impl<'a> Input<'a> {
    pub fn new(workload: &'a str, size: u32) -> Self {
        Self { workload, size, flipped: false }
    }

    pub fn sample(self, contender: &str) -> Outcome<Sample> {
        let mut command;
        if contender == PROLOG {
            command = Command::new(PROLOG);
            command.arg(shell::root().join("xtask/bench/tabling.pl")).arg(self.workload);
        } else {
            command = binary(self.workload);
            command.arg(contender);
        }
        command.arg(self.size.to_string());
        let line = shell::output(command.args(self.flipped.then_some("flip")))?;
        let [answer, seconds, kibibytes] = Vec::from_iter(line.split_whitespace())[..] else {
            return Err(format!("{command:?} printed {line:?}").into());
        };
        let mebibytes = Some(kibibytes.parse::<f64>()? / 1024.0).filter(|&peak| peak > 0.0);
        Ok(Sample { answer: answer.to_owned(), seconds: seconds.parse()?, mebibytes })
    }

    /// Fails unless `contender` has given the answer that we gave.
    pub fn agree(self, contender: &str, theirs: &Sample, ours: &Sample) -> Outcome {
        let (Self { workload, size, flipped }, theirs, ours) = (self, &theirs.answer, &ours.answer);
        if theirs == ours {
            return Ok(());
        }
        let flipped = if flipped { ", flipped" } else { "" };
        Err(format!("{workload} at {size}{flipped}: {contender} says {theirs}, and we {ours}")
            .into())
    }
}

/// The samples of each contender on its input. They take turns, so that noise hits all alike.
pub fn in_turns<const N: usize>(
    rounds: usize,
    runs: [(&str, Input<'_>); N],
) -> Outcome<[Vec<Sample>; N]> {
    let mut samples = runs.map(|_| Vec::new());
    for _ in 0..rounds {
        for ((contender, input), samples) in runs.iter().zip(&mut samples) {
            samples.push(input.sample(contender)?);
        }
    }
    Ok(samples)
}

pub fn has_prolog() -> bool {
    shell::output(Command::new(PROLOG).arg("--version")).is_ok()
}

/// The median, over the rounds, of the one time divided by the other of the same round.
pub fn time_ratio(above: &[Sample], below: &[Sample]) -> Option<f64> {
    median(above.iter().zip(below).map(|(above, below)| above.seconds / below.seconds))
}

pub fn milliseconds(samples: &[Sample]) -> Option<f64> {
    median(samples.iter().map(|sample| sample.seconds * 1e3))
}

pub fn memory(samples: &[Sample]) -> Option<f64> {
    median(samples.iter().filter_map(|sample| sample.mebibytes))
}

pub fn memory_ratio(above: &[Sample], below: &[Sample]) -> Option<f64> {
    Some(memory(above)? / memory(below)?)
}
