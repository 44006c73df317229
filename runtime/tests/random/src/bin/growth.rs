//! Holds steps against degrees, for `cargo xtask growth`, or prints the program of one seed.

use consfree_random::growth::{Effort, check_programs, source};
use std::process::ExitCode;

const EFFORT: Effort = Effort { size: 512, steps: 50_000 };

fn main() -> ExitCode {
    let numbers = Vec::from_iter(std::env::args().skip(1).map(|number| number.parse::<u64>()));
    let outcome = match numbers[..] {
        [Ok(first), Ok(count)] => {
            check_programs(first, count as usize, EFFORT).map(|tally| tally.to_string())
        }
        [Ok(seed)] => Ok(source(seed)),
        _ => Err("usage: growth FIRST_SEED COUNT, or SEED".to_owned()),
    };
    outcome
        .inspect(|text| print!("{text}"))
        .inspect_err(|fault| eprintln!("{fault}"))
        .map_or(ExitCode::FAILURE, |_| ExitCode::SUCCESS)
}
