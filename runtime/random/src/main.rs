//! Checks the random programs of a range of seeds. `cargo xtask random` runs this.

use consfree_random::{check_seeds, conclude};
use std::process::ExitCode;

fn main() -> ExitCode {
    let bounds = Vec::from_iter(std::env::args().skip(1).map(|bound| bound.parse::<u64>()));
    match bounds[..] {
        [Ok(first), Ok(end)] => conclude(check_seeds(first..end)),
        _ => conclude(Err("usage: consfree-random FIRST_SEED END_SEED".to_owned())),
    }
}
