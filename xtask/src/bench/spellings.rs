//! Datalog jobs as a user first writes them, beside Ascent.

use super::runner::{self, Input, OURS};
use super::{Options, Report, figure, grouped, picks, print_heading, print_row};
use crate::Outcome;

/// Some jobs that share a binary.
struct Suite {
    binary: &'static str,
    title: &'static str,
    jobs: &'static [(&'static str, u32)],
    /// The most that our time and our memory may be over Ascent's in a row, and our mean time.
    targets: [f64; 3],
}

const SUITES: [Suite; 2] = [
    Suite {
        binary: "spellings",
        title: "Datalog jobs as first written.",
        jobs: &[
            ("unreached", 200_000),
            ("dom", 1_000),
            ("scc", 1_000),
            ("join_where", 200_000),
            ("join_poor", 200_000),
            ("triangles", 200_000),
            ("tc_right_few", 200_000),
            ("cc", 100_000),
            ("tc_rel_from", 200_000),
            ("tc_left_to", 200_000),
            ("tc_right_to", 200_000),
            ("users_of_doc", 100_000),
            ("cspa", 10_000),
            ("tc_rel_all", 2_000),
            ("sg_rel", 6_000),
        ],
        targets: [2.0, 3.0, 1.0],
    },
    Suite {
        binary: "held_out_jobs",
        title: "Held-out Datalog jobs.",
        jobs: &[
            ("pointers", 100_000),
            ("dead_stores", 100_000),
            ("recall", 200_000),
            ("suggestions", 100_000),
            ("dead_code", 200_000),
            ("severity", 100_000),
        ],
        targets: [f64::INFINITY; 3],
    },
];

pub fn workloads() -> impl Iterator<Item = &'static str> {
    SUITES.iter().flat_map(|suite| suite.jobs).map(|job| job.0)
}

pub fn run(options: &Options, report: &mut Report) -> Outcome {
    SUITES.iter().try_for_each(|suite| run_suite(suite, options, report))
}

fn run_suite(suite: &Suite, options: &Options, report: &mut Report) -> Outcome {
    let jobs = Vec::from_iter(suite.jobs.iter().filter(|job| picks(&options.only, job.0)));
    if jobs.is_empty() {
        return Ok(());
    }
    runner::build([suite.binary])?;
    let title = format!("{} Our time in ms and over Ascent's, then peak memory.", suite.title);
    print_heading(&title, &["job", "N", "ms", "over Ascent", "MiB", "over Ascent"]);
    let targets = if options.size.is_none() { suite.targets } else { [f64::INFINITY; 3] };
    let mut ratios = Vec::new();
    for &&(job, size) in &jobs {
        let input = Input::new(suite.binary, options.size.unwrap_or(size));
        let [us, them] = [OURS, "ascent"].map(|contender| format!("{job}/{contender}"));
        let [ours, theirs] = runner::in_turns(options.rounds, [(&*us, input), (&*them, input)])?;
        ours.iter().zip(&theirs).try_for_each(|(our, their)| input.agree(&them, their, our))?;
        let (time, memory) =
            (runner::time_ratio(&ours, &theirs), runner::memory_ratio(&ours, &theirs));
        ratios.extend(time);
        let cells = [
            grouped(input.size),
            figure(runner::milliseconds(&ours)),
            report.at_most(&format!("{job}: our time over Ascent's"), time, targets[0]),
            figure(runner::memory(&ours)),
            report.at_most(&format!("{job}: our memory over Ascent's"), memory, targets[1]),
        ];
        print_row(job, cells);
    }
    if jobs.len() == suite.jobs.len() {
        let mean = (ratios.iter().map(|it| it.ln()).sum::<f64>() / ratios.len() as f64).exp();
        let mean = report.at_most("the mean of our time over Ascent's", Some(mean), targets[2]);
        print_row("geometric mean", ["", "", &mean, "", ""].map(String::from));
    }
    Ok(())
}
