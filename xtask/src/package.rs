//! `cargo xtask package`: packages the crates, and uses them from outside the checkout.

use crate::Outcome;
use crate::shell::{self, Scratch};
use std::path::Path;
use std::process::Command;

const VERSION: &str = env!("CARGO_PKG_VERSION");

/// The crates that users get, each with its folder.
const PUBLISHED: [(&str, &str); 8] = [
    ("consfree", "runtime"),
    ("consfree-cli", "runtime/cli"),
    ("consfree-compiler", "macros/compiler"),
    ("consfree-core", "runtime/src"),
    ("consfree-files", "runtime/cli/files"),
    ("consfree-ir", "runtime/ir"),
    ("consfree-macros", "macros"),
    ("consfree-plan", "runtime/plan"),
];

/// The files that every package must have, each with its place in the checkout.
const COMMON: [(&str, &str); 3] = [
    ("LICENSE-APACHE", "LICENSE-APACHE"),
    ("LICENSE-MIT", "LICENSE-MIT"),
    ("README.md", "runtime/README.md"),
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
    for (name, source) in PUBLISHED {
        check_closed(name, source)?;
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
    for (file, original) in COMMON {
        if shell::read(&folder.join(file))? != shell::read(&shell::root().join(original))? {
            return Err(format!("{name} has another {file} than the project").into());
        }
    }
    Ok(folder)
}

/// Fails if a text in the package names a file that is not in it.
fn check_closed(name: &str, folder: &str) -> Outcome {
    let list = ["package", "--list", "--allow-dirty", "--offline", "--package", name];
    let listed = shell::output(shell::cargo().args(list))?.replace('\\', "/");
    let files = Vec::from_iter(listed.lines());
    for &file in files.iter().filter(|file| file.ends_with(".rs") || file.ends_with(".md")) {
        let common = COMMON.iter().find(|(name, _)| *name == file);
        let path = common.map_or(Path::new(folder).join(file), |(_, original)| original.into());
        let text = shell::read(&shell::root().join(path))?;
        if let Some(target) = outward(file, &text, &files) {
            return Err(format!("{file} of {name} points outside its package, to {target}").into());
        }
    }
    Ok(())
}

/// The first link, included file or page of the manual in `file` that is none of `files`.
fn outward<'t>(file: &str, text: &'t str, files: &[&str]) -> Option<&'t str> {
    let after = |start| text.split(start).skip(1).filter_map(|it| it.split([')', '#', '"']).next());
    // The other links are to Rust items, or to the web.
    let is_file = |link: &&str| {
        let extension = link.rsplit_once('.').map_or("", |(_, extension)| extension);
        let known = ["md", "svg", "png", "rs", "cf", "txt"].contains(&extension);
        let anywhere = file.ends_with("README.md") && !link.is_empty();
        (known || anywhere) && !link.contains("://")
    };
    let included = after("include_str!(\"").chain(after("include_bytes!(\""));
    let pages = text.split(|c: char| c.is_whitespace() || "`()[]\",;".contains(c));
    let mut pages = pages.filter(|word| word.starts_with("docs/") || word.starts_with("../../"));
    let mut targets = after("](").filter(is_file).chain(included);
    targets.find(|target| !files.contains(&&*beside(file, target))).or_else(|| pages.next())
}

/// The path `target`, which is relative to `file`, from the root of the package.
fn beside(file: &str, target: &str) -> String {
    let mut parts = Vec::from_iter(file.split('/'));
    parts.pop();
    for part in target.split('/') {
        if part != ".." || parts.pop_if(|last| *last != "..").is_none() {
            parts.push(part);
        }
    }
    parts.join("/")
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn nothing_in_a_package_points_outside_it() {
        for (name, folder) in PUBLISHED {
            check_closed(name, folder).unwrap();
        }
    }

    #[test]
    fn each_way_out_of_a_package_is_found() {
        let files = ["README.md", "src/lib.rs", "src/a.md"];
        let found = |file, text| outward(file, text, &files);
        assert_eq!(found("README.md", "[a](src/a.md#b) ![c](LICENSE)"), Some("LICENSE"));
        assert_eq!(found("src/lib.rs", "[a](Self::b) [c](https://d/e.md) [f](../README.md)"), None);
        assert_eq!(found("src/lib.rs", r#"include_str!("../a.md")"#), Some("../a.md"));
        assert_eq!(found("src/lib.rs", "// See `docs/engine.md`."), Some("docs/engine.md"));
    }
}
