//! Commits beside the checks that they come between, and a batch beside Ascent.

use super::runner::{self, Input, Sample};
use super::{Options, Report, figure, grouped, picks, print_heading, print_row};
use crate::Outcome;

pub const WORKLOAD: &str = "changes";

const FACTS: u32 = 1_000_000;

/// Each job, its two contenders, its size, and the most that the first may take over the second.
const ROWS: [(&str, [&str; 2], u32, f64); 7] = [
    ("a commit before each check", ["names/commits", "names/alone"], FACTS, 20.0),
    ("an edit for each check, from one state", ["names/requests", "names/alone"], FACTS, 20.0),
    ("the checks after 100,000 commits", ["names/after", "names/alone"], FACTS, 2.0),
    ("a commit before each lookup", ["numbers/commits", "numbers/alone"], FACTS, 20.0),
    ("an edit for each lookup, from one state", ["numbers/requests", "numbers/alone"], FACTS, 20.0),
    ("the lookups after 100,000 commits", ["numbers/after", "numbers/alone"], FACTS, 2.0),
    ("a batch of 10,000 queries, over Ascent", ["many/consfree", "many/ascent"], 100_000, 2.0),
];

const REPLACED_ROWS: u32 = 200_000;
const MOST_MEMORY: f64 = 3.0;

pub fn run(options: &Options, report: &mut Report) -> Outcome {
    if !picks(&options.only, WORKLOAD) {
        return Ok(());
    }
    runner::build([WORKLOAD])?;
    let title = "100,000 checks or lookups with edits, over the same on freshly loaded data.";
    print_heading(title, &["job", "N", "ms", "ratio", "target"]);
    for (job, contenders, size, most) in ROWS {
        let input = Input::new(WORKLOAD, options.size.unwrap_or(size));
        let [own, plain] = runner::in_turns(options.rounds, contenders.map(|it| (it, input)))?;
        input.agree(contenders[1], &plain[0], &own[0])?;
        let ratio = report.at_most(job, runner::time_ratio(&own, &plain), most);
        let time = figure(runner::milliseconds(&own));
        print_row(job, [grouped(input.size), time, ratio, most.to_string()]);
    }
    let (job, size) = ("memory, after each row is replaced ten times", REPLACED_ROWS);
    let input = Input::new(WORKLOAD, options.size.unwrap_or(size));
    let resident = |sample: Sample| sample.answer.parse::<f64>();
    let ratio =
        resident(input.sample("memory/replaced")?)? / resident(input.sample("memory/fresh")?)?;
    let ratio = report.at_most(job, Some(ratio), MOST_MEMORY);
    print_row(job, [grouped(input.size), figure(None), ratio, MOST_MEMORY.to_string()]);
    Ok(())
}
