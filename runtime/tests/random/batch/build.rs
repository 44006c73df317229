//! Writes a `consfree!` for each seed. `cargo xtask random-macro` asks for other seeds than CI's.

use std::env;
use std::error::Error;
use std::path::Path;

/// Apart from the seeds of the quick test on `Program::parse`, so that CI sees more programs.
const SEEDS_IN_CI: &str = "1000080..1000160";

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-env-changed=CONSFREE_SEEDS");
    let seeds = env::var("CONSFREE_SEEDS").unwrap_or_else(|_| SEEDS_IN_CI.to_owned());
    let (first, end) = seeds.split_once("..").ok_or("CONSFREE_SEEDS must be FIRST..END")?;
    let source = consfree_random::batch_source(first.parse()?..end.parse()?);
    Ok(std::fs::write(Path::new(&env::var("OUT_DIR")?).join("batch.rs"), source)?)
}
