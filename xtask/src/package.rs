//! `cargo xtask package`: packages the crates, and uses them from outside the checkout.

use crate::Outcome;
use crate::shell::{self, Scratch};
use std::path::Path;
use std::process::Command;

const VERSION: &str = env!("CARGO_PKG_VERSION");

/// The crates that users get.
const PUBLISHED: [&str; 6] = [
    "consfree",
    "consfree-cli",
    "consfree-compiler",
    "consfree-ir",
    "consfree-macros",
    "consfree-plan",
];

const MAIN: &str = r#"
consfree::consfree! {
    mod brackets { include "brackets.cf"; }
}

fn main() -> Result<(), consfree::Error> {
    let parsed = consfree::Program::parse_file("brackets.cf")?;
    let answers = [brackets::balanced("(())").accepts()?, parsed.call("balanced \"(\"")?.accepts()?];
    println!("{answers:?}");
    Ok(())
}
"#;

pub fn run(arguments: &[String]) -> Outcome {
    if !arguments.is_empty() {
        return Err("usage: cargo xtask package".into());
    }
    let scratch = Scratch::new("package")?;
    let package = ["package", "--workspace", "--allow-dirty", "--target-dir"];
    shell::run(shell::cargo().args(package).arg(scratch.join("target")))?;
    let mut patches = String::new();
    for name in PUBLISHED {
        let folder = unpack(&scratch, name)?;
        patches += &format!("{name} = {{ path = {folder:?} }}\n");
    }
    let from_packages = format!("version = \"={VERSION}\" }}\n\n[patch.crates-io]\n{patches}");
    try_dependency(&scratch, "the packages", &from_packages)?;
    let url = format!("file://{}", shell::root().display());
    try_dependency(&scratch, "the last commit, by a git URL", &format!("git = {url:?} }}"))
}

/// Unpacks a package, and sees that it has the files that every package must.
fn unpack(scratch: &Scratch, name: &str) -> Outcome<std::path::PathBuf> {
    let archive = scratch.join(format!("target/package/{name}-{VERSION}.crate"));
    shell::run(Command::new("tar").arg("-xzf").arg(archive).current_dir(scratch.join(".")))?;
    let folder = scratch.join(format!("{name}-{VERSION}"));
    for file in ["LICENSE-APACHE", "LICENSE-MIT", "README.md"].map(Path::new) {
        if shell::read(&folder.join(file))? != shell::read(&shell::root().join(file))? {
            return Err(format!("{name} has another {} than the project", file.display()).into());
        }
    }
    Ok(folder)
}

/// Runs a crate whose line for the dependency ends with `source`.
fn try_dependency(scratch: &Scratch, description: &str, source: &str) -> Outcome {
    let user = scratch.join("user");
    shell::write_crate(&user, &format!("consfree = {{ features = [\"parse\"], {source}"), MAIN)?;
    let program = shell::read(&shell::root().join("examples/programs/brackets.cf"))?;
    shell::write(&user.join("brackets.cf"), program)?;
    shell::output(shell::cargo().current_dir(&user).arg("generate-lockfile"))?;
    let printed = shell::output(shell::cargo().current_dir(&user).arg("run"))?;
    if printed.trim_end() != "[true, false]" {
        return Err(format!("from {description}, the program printed {printed:?}").into());
    }
    println!("a crate outside the checkout ran a program from {description}");
    Ok(())
}
