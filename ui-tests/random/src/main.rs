//! Checks the programs of a range of seeds, for `cargo xtask random`, or prints that of one seed.

use consfree_random::{Sample, check_seeds, conclude};
use std::process::ExitCode;

fn main() -> ExitCode {
    let bounds = Vec::from_iter(std::env::args().skip(1).map(|bound| bound.parse::<u64>()));
    match bounds[..] {
        [Ok(first), Ok(end)] => conclude(check_seeds(first..end)),
        [Ok(seed)] => {
            print!("{}", Sample::new(seed));
            ExitCode::SUCCESS
        }
        _ => conclude(Err("usage: consfree-random FIRST_SEED END_SEED, or SEED".to_owned())),
    }
}
