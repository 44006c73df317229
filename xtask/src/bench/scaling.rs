//! How time and memory grow with the input.

use super::runner::{self, Input, OURS};
use super::workloads::SETS;
use super::{Options, Report, figure, grouped, picks, print_heading, print_row};
use crate::Outcome;

/// Each workload, the larger of its two sizes, and the most that its time may grow.
const TENFOLD: [(&str, u32, f64); 10] = [
    ("scan", 50_000_000, 20.0),
    ("circuit", 1_000_000, 20.0),
    ("chain", 1_000_000, 20.0),
    ("json", 8_000_000, 20.0),
    ("json_nested", 200_000, 20.0),
    ("reach", 250_000, 25.0),
    ("permit", 200_000, 25.0),
    ("shortest", 250_000, 30.0),
    ("game", 250_000, 30.0),
    ("ring", 250_000, 30.0),
];
const MAX_MEMORY_GROWTH: f64 = 16.0;

const ONE_CHECK: &str = "one_check";
const UNRELATED_FACTS: [u32; 2] = [1_000, 1_000_000];
/// What the further facts may add to the time and the memory of a check.
const MAX_DISTRACTION: f64 = 2.0;

const SUBSETS: &str = "subsets";
const SUBSETS_SIZES: [u32; 10] = [14, 15, 16, 17, 18, 19, 20, 21, 22, 23];
/// The part by which the time for each set may exceed that at a neighbouring size.
const MAX_CHANGE: f64 = 0.5;

pub fn workloads() -> impl Iterator<Item = &'static str> {
    TENFOLD.iter().map(|row| row.0).chain([ONE_CHECK, SUBSETS])
}

pub fn run(options: &Options, report: &mut Report) -> Outcome {
    let is_chosen = |name: &&str| picks(&options.only, name);
    if !workloads().any(|name| is_chosen(&name)) {
        return Ok(());
    }
    runner::build(workloads().filter(is_chosen))?;
    tenfold(options, report)?;
    if is_chosen(&ONE_CHECK) {
        unrelated_facts(options, report)?;
    }
    if is_chosen(&SUBSETS) && options.size.is_none() {
        each_set(options, report)?;
    }
    Ok(())
}

fn tenfold(options: &Options, report: &mut Report) -> Outcome {
    let rows = Vec::from_iter(TENFOLD.into_iter().filter(|row| picks(&options.only, row.0)));
    if !rows.is_empty() {
        let columns =
            ["workload", "N", "ms", "MiB", "time over N/10", "target", "memory over N/10"];
        print_heading("Ten times the input.", &columns);
    }
    for (workload, size, most) in rows {
        let size = options.size.unwrap_or(size);
        let runs = [size / 10, size].map(|size| (OURS, Input::new(workload, size)));
        let [small, large] = runner::in_turns(options.rounds, runs)?;
        check_answer(runs[1].1, &large[0])?;
        let what = |measure| format!("{workload}: the growth of {measure}");
        let memory_growth = runner::memory_ratio(&large, &small);
        let cells = [
            grouped(size),
            figure(runner::milliseconds(&large)),
            figure(runner::memory(&large)),
            report.at_most(&what("time"), runner::time_ratio(&large, &small), most),
            most.to_string(),
            report.at_most(&what("memory"), memory_growth, MAX_MEMORY_GROWTH),
        ];
        print_row(workload, cells);
    }
    Ok(())
}

/// A yes or no must turn round with the input, and a count must be that of the peer.
fn check_answer(input: Input<'_>, ours: &runner::Sample) -> Outcome {
    if ours.answer.parse::<bool>().is_err() {
        return input.agree("hashed", &input.sample("hashed")?, ours);
    }
    if (Input { flipped: true, ..input }).sample(OURS)?.answer == ours.answer {
        let Input { workload, size, .. } = input;
        return Err(format!("{workload} at {size}: the flipped input has the same answer").into());
    }
    Ok(())
}

fn unrelated_facts(options: &Options, report: &mut Report) -> Outcome {
    let runs = UNRELATED_FACTS.map(|size| (OURS, Input::new(ONE_CHECK, size)));
    let [few, many] = runner::in_turns(options.rounds, runs)?;
    let counts = |sample: &runner::Sample| -> Outcome<[u32; 4]> {
        let numbers = sample.answer.split('/').map(str::parse).collect::<Result<Vec<_>, _>>()?;
        numbers.try_into().map_err(|_| format!("{ONE_CHECK} printed {}", sample.answer).into())
    };
    let ([checks, accepted, steps, bytes], more) = (counts(&few[0])?, counts(&many[0])?);
    if [checks, accepted, steps] != more[..3] {
        report.missed.push(format!("{ONE_CHECK}: unrelated facts change the answers or the steps"));
    }
    let what = |measure| format!("{ONE_CHECK}: the growth of {measure}");
    report.at_most(&what("time"), runner::time_ratio(&many, &few), MAX_DISTRACTION);
    report.at_most(&what("memory"), Some(f64::from(more[3]) / f64::from(bytes)), MAX_DISTRACTION);
    let columns = ["unrelated facts", "µs", "steps", "most bytes"];
    print_heading("One check of `permit`, on average, with its facts already loaded.", &columns);
    for (size, samples) in UNRELATED_FACTS.into_iter().zip([few, many]) {
        let [checks, _, steps, bytes] = counts(&samples[0])?;
        let each = |total: f64| total / f64::from(checks);
        let time = runner::milliseconds(&samples).map(|total| each(total * 1e3));
        print_row(&grouped(size), [figure(time), figure(Some(each(steps.into()))), grouped(bytes)]);
    }
    Ok(())
}

fn each_set(options: &Options, report: &mut Report) -> Outcome {
    let inputs = SUBSETS_SIZES.map(|size| Input::new(SUBSETS, size));
    // Each round has every size, so that a slow spell of the machine does not look like a cliff.
    let runs: [_; 2 * SUBSETS_SIZES.len()] =
        std::array::from_fn(|at| ([OURS, "hashed"][at % 2], inputs[at / 2]));
    let samples = runner::in_turns(options.rounds, runs)?;
    let (mut times, mut ratios, mut last) = (Vec::new(), Vec::new(), None);
    for (input @ &Input { size, .. }, [ours, theirs]) in inputs.iter().zip(samples.as_chunks().0) {
        input.agree("hashed", &theirs[0], &ours[0])?;
        let what = |measure| format!("{SUBSETS} at {size}: {measure}");
        let growth = last.replace(ours).and_then(|last| runner::time_ratio(ours, last));
        // This size has twice the sets of the last.
        let change = growth.map(|growth| (growth / 2.0).max(2.0 / growth) - 1.0);
        report.at_most(&what("the change in the time for each set"), change, MAX_CHANGE);
        let ratio = runner::time_ratio(ours, theirs);
        ratios.push(report.at_most(&what("our time over that of hashed"), ratio, SETS));
        times.push(figure(runner::milliseconds(ours).map(|all| all * 1e6 / f64::from(1 << size))));
    }
    let sizes = SUBSETS_SIZES.map(|size| size.to_string());
    let columns = Vec::from_iter(["N"].into_iter().chain(sizes.iter().map(String::as_str)));
    print_heading("`subsets`, with 2^N sets.", &columns);
    print_row("ns for each set", times);
    print_row("over `hashed`", ratios);
    Ok(())
}
