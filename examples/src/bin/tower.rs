//! The main result of Kop and Simonsen's paper, by counting.
//!
//! A program that can count to T can run a Turing machine for T steps. Without `choose`, each
//! exponential costs one data order. With it, data order 1 is enough for a tower of any height.

use consfree::{Error, Profile, Query};
use consfree_examples::{Answer, Outcome, Usage, run};
use std::process::ExitCode;

/// A program that counts down from its counter's largest number to zero.
macro_rules! row {
    ($numbers:literal, $($counter:tt)*) => {{
        consfree::consfree! {
            mod program {
                counter c = $($counter)*;

                /// The mark of the ruler at which the counter reaches zero.
                pub count : [bool] -> [u32] -> u32;
                count input ruler = down input (c.seed input) ruler;
                down input i (mark :: ruler) =
                    if c.zero input i then mark else down input (c.pred input i) ruler;
            }
        }
        Row {
            counter: stringify!($($counter)*),
            numbers: $numbers,
            profile: program::PROGRAM.profile().clone(),
            count: |input, ruler| program::count(input, ruler),
        }
    }};
}

struct Row {
    counter: &'static str,
    numbers: &'static str,
    profile: Profile,
    count: fn(&[bool], &[u32]) -> Query<u32>,
}

const MAX_LENGTH: usize = 64;
const RULER_MARKS: u32 = 5_000;
const MAX_STEPS: u64 = 100_000_000;

const USAGE: Usage = Usage {
    name: "tower",
    about: "Counts down six counters, on an input of length N.",
    operands: "[N], where the length N of the input is at most 64",
    options: &[],
    verbatim: 0,
};

fn main() -> ExitCode {
    run(&USAGE, |arguments| match arguments.operands[..] {
        [] => Some(table(2)),
        [length] => length.parse().ok().filter(|&length| length <= MAX_LENGTH).map(table),
        _ => None,
    })
}

fn table(length: usize) -> Outcome<Answer> {
    let rows = [
        row!("n+1", poly(1, 1)),
        row!("2^(n+1)", exp(poly(1, 1))),
        row!("2^2^(n+1)", exp(exp(poly(1, 1)))),
        row!("2^n", psi(poly(1, 1))),
        row!("2^(2^n-1)", psi(psi(poly(1, 1)))),
        row!("2^(2^(2^n-1)-1)", psi(psi(psi(poly(1, 1))))),
    ];
    let counted = format!("counted at n = {length}");
    let mut lines = vec![line(["counter", "choose", "data order", "class", "numbers", &counted])];
    for Row { counter, numbers, profile, count } in rows {
        let query = count(&vec![true; length], &Vec::from_iter(1..=RULER_MARKS));
        let counted = match query.max_steps(MAX_STEPS).decide() {
            Ok(marks) => marks.first().map_or(format!("over {RULER_MARKS}"), u32::to_string),
            Err(Error::StepLimit { .. }) => "too many to count here".into(),
            Err(error) => return Err(error.into()),
        };
        let choose = if profile.deterministic { "no" } else { "yes" };
        let class = profile.class.map(|class| class.to_string()).unwrap_or_default();
        let order = profile.data_order.to_string();
        lines.push(line([counter, choose, &order, &class, numbers, &counted]));
    }
    Ok(Answer::yes(lines))
}

fn line([counter, choose, order, class, numbers, counted]: [&str; 6]) -> String {
    format!("{counter:<27}{choose:<8}{order:<12}{class:<12}{numbers:<17}{counted}")
}
