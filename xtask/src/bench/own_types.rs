//! The user's own types beside the plain ones that they replace.

use super::runner::{self, Input};
use super::{Options, Report, figure, grouped, picks, print_heading, print_row};
use crate::Outcome;

pub const WORKLOAD: &str = "own_types";

/// Each job, its two contenders, its size, and the most that the first may take over the second.
const ROWS: [(&str, [&str; 2], u32, Option<f64>); 6] = [
    ("load structs of numbers", ["flat_structs", "flat_tuples"], 1_000_000, Some(1.5)),
    ("the same, with an index", ["indexed_structs", "indexed_tuples"], 1_000_000, Some(1.5)),
    ("the same, with a text and a list", ["named_structs", "named_tuples"], 1_000_000, Some(1.5)),
    ("load pairs of 16-byte ids", ["load_uuids", "load_numbers"], 1_000_000, None),
    ("200,000 checks on those", ["check_uuids", "check_numbers"], 1_000_000, Some(1.5)),
    ("the same, on few", ["check_uuids", "check_numbers"], 1_000, Some(1.5)),
];

pub fn run(options: &Options, report: &mut Report) -> Outcome {
    if !picks(&options.only, WORKLOAD) {
        return Ok(());
    }
    runner::build([WORKLOAD])?;
    let columns = ["job", "N", "ms", "over plain", "target"];
    print_heading("Structs beside tuples, and extern ids beside `u64`.", &columns);
    for (job, contenders, size, most) in ROWS {
        let input = Input::new(WORKLOAD, options.size.unwrap_or(size));
        let [own, plain] = runner::in_turns(options.rounds, contenders.map(|it| (it, input)))?;
        input.agree(contenders[1], &plain[0], &own[0])?;
        let (what, ratio) = (format!("{WORKLOAD}: {job}"), runner::time_ratio(&own, &plain));
        let cells = [
            grouped(input.size),
            figure(runner::milliseconds(&own)),
            report.at_most(&what, ratio, most.unwrap_or(f64::INFINITY)),
            most.map_or("-".into(), |most| most.to_string()),
        ];
        print_row(job, cells);
    }
    Ok(())
}
