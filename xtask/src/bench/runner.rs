//! Runs one contender on one input, in a process of its own.

use super::median;
use crate::{Outcome, shell};
use std::path::PathBuf;
use std::process::Command;

pub const OURS: &str = "consfree";
pub const PROLOG: &str = "swipl";

pub struct Runner(PathBuf);

#[derive(Clone, Copy)]
pub struct Input<'a> {
    pub workload: &'a str,
    pub size: u32,
    /// Whether the input is altered to give the opposite answer.
    pub flipped: bool,
}

pub struct Sample {
    pub answer: bool,
    pub seconds: f64,
    /// The peak resident memory of the process, where the system reports it.
    pub mebibytes: Option<f64>,
}

impl Runner {
    pub fn build() -> Outcome<Self> {
        let target = shell::root().join("target/bench");
        let build = ["build", "--quiet", "--release", "--manifest-path", "xtask/bench/Cargo.toml"];
        shell::run(shell::cargo().args(build).arg("--target-dir").arg(&target))?;
        Ok(Self(target.join("release/runner")))
    }

    pub fn sample(&self, contender: &str, input: Input<'_>) -> Outcome<Sample> {
        let mut command;
        if contender == PROLOG {
            command = Command::new(PROLOG);
            command.arg(shell::root().join("xtask/bench/tabling.pl"));
        } else {
            command = Command::new(&self.0);
            command.arg(contender);
        }
        command.arg(input.workload).arg(input.size.to_string());
        let line = shell::output(command.args(input.flipped.then_some("flip")))?;
        let [answer, seconds, kibibytes] = Vec::from_iter(line.split_whitespace())[..] else {
            return Err(format!("{command:?} printed {line:?}").into());
        };
        let mebibytes = Some(kibibytes.parse::<f64>()? / 1024.0).filter(|&peak| peak > 0.0);
        Ok(Sample { answer: answer.parse()?, seconds: seconds.parse()?, mebibytes })
    }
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
