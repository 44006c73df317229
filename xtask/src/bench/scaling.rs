//! What ten times the input costs, on the jobs that must be linear.

use super::runner::{self, Input, OURS, Runner};
use super::{Options, Report, figure, picks, print_heading, print_row};
use crate::Outcome;

/// Each workload, and the larger of its two sizes.
pub const WORKLOADS: [(&str, u32); 5] = [
    ("scan", 50_000_000),
    ("circuit", 1_000_000),
    ("chain", 1_000_000),
    ("json-records", 2_000_000),
    ("json-nested", 200_000),
];

const MAX_TIME_GROWTH: f64 = 20.0;
const MAX_MEMORY_GROWTH: f64 = 16.0;

pub fn run(options: &Options, report: &mut Report) -> Outcome {
    let workloads = Vec::from_iter(WORKLOADS.iter().filter(|row| picks(&options.only, row.0)));
    if workloads.is_empty() {
        return Ok(());
    }
    let runner = Runner::build()?;
    let columns = ["workload", "N", "ms", "MiB", "time over N/10", "memory over N/10"];
    print_heading("Ten times the input.", &columns);
    for &(workload, size) in workloads {
        let size = options.size.unwrap_or(size);
        let input = Input { workload, size, flipped: false };
        let (mut small, mut large) = (Vec::new(), Vec::new());
        for _ in 0..options.rounds {
            small.push(runner.sample(OURS, Input { size: size / 10, ..input })?);
            large.push(runner.sample(OURS, input)?);
        }
        if runner.sample(OURS, Input { flipped: true, ..input })?.answer == large[0].answer {
            return Err(
                format!("{workload} at {size}: the flipped input has the same answer").into()
            );
        }
        let what = |measure| format!("{workload}: the growth of {measure}");
        let cells = [
            size.to_string(),
            figure(runner::milliseconds(&large)),
            figure(runner::memory(&large)),
            report.at_most(&what("time"), runner::time_ratio(&large, &small), MAX_TIME_GROWTH),
            report.at_most(
                &what("memory"),
                runner::memory_ratio(&large, &small),
                MAX_MEMORY_GROWTH,
            ),
        ];
        print_row(workload, cells);
    }
    Ok(())
}
