//! Builds the playground, and serves it.

use crate::{Outcome, shell};
use std::path::{Path, PathBuf};
use std::process::Command;

pub const ARGUMENTS: &str = "[--out FOLDER]";

const TARGET: &str = "wasm32-unknown-unknown";

pub fn run(arguments: &[String]) -> Outcome {
    match arguments {
        [] => {
            let site = built().join("site");
            build(&site)?;
            shell::run(npm(&["run", "serve", "--"]).arg(format!("--servedir={}", site.display())))
        }
        [option, folder] if option == "--out" => build(&std::path::absolute(folder)?),
        _ => Err(format!("usage: cargo xtask playground {ARGUMENTS}").into()),
    }
}

fn build(site: &Path) -> Outcome {
    let rustc = std::env::var_os("WASM_RUSTC").map_or("rustc".into(), PathBuf::from);
    require_target(&rustc)?;
    shell::output(&mut npm(&["--version"]))
        .map_err(|error| format!("the playground needs Node.js 20 or later, with npm: {error}"))?;

    let build = ["--release", "--target", TARGET];
    shell::run(cargo("build", "engine").args(build).env("RUSTC", rustc))?;
    let module = built().join("engine").join(TARGET).join("release/playground_engine.wasm");
    let generated = source().join("generated");
    shell::run(cargo("run", "bind").arg("--").arg(module).arg(&generated))?;

    shell::run(&mut npm(&["install", "--no-save", "--no-audit", "--no-fund"]))?;
    shell::run(npm(&["run", "build", "--"]).arg(format!("--outdir={}", site.display())))?;
    shell::write(&site.join("engine.wasm"), std::fs::read(generated.join("engine_bg.wasm"))?)?;
    println!("The playground is in {}.", site.display());
    Ok(())
}

fn require_target(rustc: &Path) -> Outcome {
    let question = ["--print", "target-libdir", "--target", TARGET];
    if Path::new(shell::output(Command::new(rustc).args(question))?.trim()).exists() {
        return Ok(());
    }
    Err(format!(
        "{} cannot build for {TARGET}\n\
         help: run `rustup target add {TARGET}`\n\
         help: or set WASM_RUSTC to a rustc that can, such as that of conda-forge's packages `rust` \
         and `rust-std-{TARGET}`",
        rustc.display()
    )
    .into())
}

fn source() -> PathBuf {
    shell::root().join("examples/playground")
}

fn built() -> PathBuf {
    shell::root().join("target/playground")
}

/// Each package has a target folder of its own, since their compilers may differ.
fn cargo(verb: &str, package: &str) -> Command {
    let mut command = shell::cargo();
    command.current_dir(source().join(package)).arg(verb);
    command.arg("--target-dir").arg(built().join(package));
    command
}

fn npm(arguments: &[&str]) -> Command {
    let mut command = Command::new(if cfg!(windows) { "npm.cmd" } else { "npm" });
    command.current_dir(source()).arg("--loglevel=error").args(arguments);
    command
}
