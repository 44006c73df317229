//! A program that `Program::parse` has read, beside the same through the macro.

use super::runner::{self, Input};
use super::{Options, Report, figure, grouped, picks, print_heading, print_row};
use crate::Outcome;

const BINARY: &str = "interpreter";

const WORKLOADS: [(&str, u32); 7] = [
    ("ambiguous", 400),
    ("interleave", 1_000),
    ("scan", 1_000_000),
    ("reach", 100_000),
    ("hamilton", 16),
    ("sliding", 9),
    ("json", 2_000_000),
];

pub fn run(options: &Options, _: &mut Report) -> Outcome {
    let rows = Vec::from_iter(WORKLOADS.into_iter().filter(|row| picks(&options.only, row.0)));
    if rows.is_empty() {
        return Ok(());
    }
    runner::build([BINARY])?;
    let title =
        "A run through the macro and from `Program::parse`, in ms, without reading the input.";
    print_heading(title, &["workload", "N", "compiled", "interpreted", "ratio"]);
    for (workload, size) in rows {
        let input = Input::new(BINARY, options.size.unwrap_or(size));
        let names = ["compiled", "interpreted"].map(|way| format!("{workload}-{way}"));
        let runs = names.each_ref().map(|name| (name.as_str(), input));
        let [compiled, interpreted] = runner::in_turns(options.rounds, runs)?;
        input.agree(&names[1], &interpreted[0], &compiled[0])?;
        let figures = [
            runner::milliseconds(&compiled),
            runner::milliseconds(&interpreted),
            runner::time_ratio(&interpreted, &compiled),
        ];
        print_row(workload, [grouped(input.size)].into_iter().chain(figures.map(figure)));
    }
    Ok(())
}
