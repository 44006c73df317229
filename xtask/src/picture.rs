//! `cargo xtask picture`: draws the derivation that the README shows.

use crate::Outcome;
use crate::shell::{self, Scratch};
use std::process::Command;

const PROGRAM: &str = "examples/programs/brackets.cf";
const CALL: &str = r#"balanced "()()""#;
const PICTURE: &str = "docs/derivation.svg";

pub fn run(arguments: &[String]) -> Outcome {
    if !arguments.is_empty() {
        return Err("usage: cargo xtask picture".into());
    }
    let runner = ["run", "--quiet", "--package", "consfree-cli", "--"];
    let dot = shell::output(shell::cargo().args(runner).args(["explain", "--dot", PROGRAM, CALL]))?;
    let scratch = Scratch::new("picture")?;
    let source = scratch.join("derivation.dot");
    shell::write(&source, dot)?;
    let picture = shell::output(Command::new("dot").arg("-Tsvg").arg(source))
        .map_err(|error| format!("{error}\nThe picture needs Graphviz."))?;
    shell::write(&shell::root().join(PICTURE), picture)?;
    println!("wrote {PICTURE}");
    Ok(())
}
