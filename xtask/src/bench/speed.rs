//! Each workload beside its peers.

use super::runner::{self, Input, OURS, PROLOG, Runner, Sample};
use super::{Options, Report, figure, picks, print_heading, print_row};
use crate::Outcome;
use std::collections::BTreeMap;

pub const PEERS: [&str; 4] = [BASELINE, "ascent", "dense", PROLOG];

/// The peer against which the targets are set.
const BASELINE: &str = "hashed";

#[derive(Clone, Copy)]
pub struct Workload {
    pub name: &'static str,
    size: u32,
    /// The most that our time may be, over the baseline's.
    time: f64,
    /// The same for peak memory.
    memory: f64,
}

pub const WORKLOADS: [Workload; 6] = [
    Workload { name: "ambiguous", size: 400, time: 1.0, memory: 2.0 },
    Workload { name: "interleave", size: 1_500, time: 1.25, memory: 2.0 },
    Workload { name: "scan", size: 5_000_000, time: 0.1, memory: 2.0 },
    Workload { name: "circuit", size: 1_000_000, time: 2.0, memory: 2.0 },
    Workload { name: "hamilton", size: 16, time: 15.0, memory: f64::INFINITY },
    Workload { name: "subsets", size: 16, time: 70.0, memory: f64::INFINITY },
];

/// Prolog takes up to minutes at full size, so it runs one round, and its flipped input is small.
const PROLOG_FLIPPED_SIZE: u32 = 10;

type Samples = BTreeMap<&'static str, Vec<Sample>>;

pub fn run(options: &Options, report: &mut Report) -> Outcome {
    let workloads = Vec::from_iter(WORKLOADS.iter().filter(|row| picks(&options.only, row.name)));
    if workloads.is_empty() {
        return Ok(());
    }
    let mut peers = Vec::from_iter(PEERS.into_iter().filter(|peer| picks(&options.against, peer)));
    if peers.contains(&PROLOG) && !runner::has_prolog() {
        println!("SWI-Prolog is left out: `swipl` is not installed (Debian's swi-prolog-nox).");
        peers.retain(|&peer| peer != PROLOG);
    }
    let runner = Runner::build()?;
    let title = "Time: ours in ms, then ours over each peer's (below 1, we are faster).";
    print_heading(title, &[&["workload", "N", OURS], &peers[..]].concat());
    let mut memory_rows = Vec::new();
    for workload in workloads {
        let size = options.size.unwrap_or(workload.size);
        let input = Input { workload: workload.name, size, flipped: false };
        let samples = measure(&runner, &peers, input, options.rounds)?;
        let ours = &samples[OURS];
        let ratios = peers.iter().map(|peer| runner::time_ratio(ours, &samples[peer]));
        let figures = [runner::milliseconds(ours)].into_iter().chain(ratios).map(figure);
        print_row(workload.name, [size.to_string()].into_iter().chain(figures));
        let peaks = [&OURS].into_iter().chain(&peers).map(|name| runner::memory(&samples[name]));
        memory_rows.push((workload.name, Vec::from_iter(peaks.map(figure))));
        if let Some(baseline) = samples.get(BASELINE).filter(|_| size == workload.size) {
            let what = |measure| format!("{}: our {measure} over {BASELINE}", workload.name);
            report.at_most(&what("time"), runner::time_ratio(ours, baseline), workload.time);
            report.at_most(&what("memory"), runner::memory_ratio(ours, baseline), workload.memory);
        }
    }
    let title = "Peak memory of the process in MiB, input included.";
    print_heading(title, &[&["workload", OURS], &peers[..]].concat());
    memory_rows.into_iter().for_each(|(name, cells)| print_row(name, cells));
    Ok(())
}

/// Runs the contenders in turn, `rounds` times, and once on the flipped input. All must agree.
fn measure(
    runner: &Runner,
    peers: &[&'static str],
    input: Input<'_>,
    rounds: usize,
) -> Outcome<Samples> {
    let mut samples = Samples::new();
    for round in 0..rounds {
        for &name in [&OURS].into_iter().chain(peers).filter(|&&name| name != PROLOG || round == 0)
        {
            samples.entry(name).or_default().push(runner.sample(name, input)?);
        }
    }
    let answer = samples[OURS][0].answer;
    for (name, samples) in &samples {
        samples.iter().try_for_each(|sample| agree(name, input, sample.answer, answer))?;
    }
    let flipped = Input { flipped: true, ..input };
    let flipped_answer = runner.sample(OURS, flipped)?.answer;
    let small = Input { size: PROLOG_FLIPPED_SIZE, ..flipped };
    for &peer in peers {
        let (input, ours) = match peer {
            PROLOG => (small, runner.sample(OURS, small)?.answer),
            _ => (flipped, flipped_answer),
        };
        agree(peer, input, runner.sample(peer, input)?.answer, ours)?;
    }
    Ok(samples)
}

fn agree(name: &str, input: Input<'_>, theirs: bool, ours: bool) -> Outcome {
    if theirs == ours {
        return Ok(());
    }
    let Input { workload, size, flipped } = input;
    let flipped = if flipped { ", flipped" } else { "" };
    Err(format!("{workload} at {size}{flipped}: {name} says {theirs}, and {OURS} {ours}").into())
}
