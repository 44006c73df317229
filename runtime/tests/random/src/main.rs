//! Checks the programs of a range of seeds, for `cargo xtask random`, or prints that of one seed.

use consfree_random::{Sample, check_seeds, conclude, numbers, survey_seeds};
use std::process::ExitCode;

const USAGE: &str =
    "usage: consfree-random [--numbers | --keep-going] FIRST_SEED END_SEED, or SEED";

fn main() -> ExitCode {
    let mut arguments = std::env::args().skip(1).peekable();
    let has_numbers = arguments.next_if_eq("--numbers").is_some();
    let keeps_going = arguments.next_if_eq("--keep-going").is_some();
    match Vec::from_iter(arguments.map(|bound| bound.parse::<u64>()))[..] {
        [Ok(first), Ok(end)] if has_numbers => match numbers::check_seeds(first..end) {
            Ok(tally) => {
                println!("{tally:#?}");
                ExitCode::SUCCESS
            }
            Err(fault) => conclude(Err(fault)),
        },
        [Ok(first), Ok(end)] if keeps_going => conclude(survey_seeds(first..end)),
        [Ok(first), Ok(end)] => conclude(check_seeds(first..end)),
        [Ok(seed)] => {
            print!("{}", Sample::new(seed));
            ExitCode::SUCCESS
        }
        _ => conclude(Err(USAGE.to_owned())),
    }
}
