//! `cargo xtask data FOLDER`: runs the examples on public test data, against its published verdicts.
//!
//! docs/examples.md gives the layout of the folder.

mod machines;
mod permissions;
mod polonius;
mod souffle;

use crate::Outcome;
use crate::shell::{self, Scratch};
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::Command;

/// The cases of one subfolder, each with what went wrong, if anything did.
type Verdicts = Vec<(String, Outcome)>;

type Suite = fn(&Path) -> Outcome<Verdicts>;

const SUITES: [(&str, Suite); 8] = [
    ("json", json),
    ("cnf", formulas),
    ("qbf", formulas),
    ("regex", regex),
    ("tm", machines::check),
    ("polonius", polonius::check),
    ("fga", permissions::check),
    ("souffle", souffle::check),
];

pub fn run(arguments: &[String]) -> Outcome {
    let [folder] = arguments else { return Err("usage: cargo xtask data FOLDER".into()) };
    let folder = Path::new(folder);
    if !SUITES.iter().any(|(name, _)| folder.join(name).is_dir()) {
        let names = SUITES.map(|(name, _)| name).join(", ");
        return Err(format!("{} has none of the subfolders {names}", folder.display()).into());
    }
    let build = ["build", "--quiet", "--release", "-p", "consfree-examples", "-p", "consfree-cli"];
    shell::run(shell::cargo().args(build).arg("--target-dir").arg(target()))?;
    let mut failures = 0;
    for (name, suite) in SUITES {
        if folder.join(name).is_dir() {
            failures += summarise(name, &suite(&folder.join(name))?)?;
        } else {
            println!("{name}: skipped, as there is no such subfolder");
        }
    }
    if failures == 0 { Ok(()) } else { Err(format!("{failures} cases failed").into()) }
}

/// Prints the failures and the score, and gives the number of failures.
fn summarise(suite: &str, verdicts: &Verdicts) -> Outcome<usize> {
    if verdicts.is_empty() {
        return Err(format!("{suite} has no cases").into());
    }
    let failed =
        verdicts.iter().filter_map(|(case, verdict)| Some((case, verdict.as_ref().err()?)));
    let failures = failed.inspect(|(case, error)| println!("{suite}: {case}: {error}")).count();
    println!("{suite}: {} of {} agree", verdicts.len() - failures, verdicts.len());
    Ok(failures)
}

fn json(folder: &Path) -> Outcome<Verdicts> {
    let scratch = Scratch::new("json")?;
    let file = scratch.join("case.json");
    each_row(&folder.join("json.tsv"), |[_, verdict, hex]| {
        let byte = |at| u8::from_str_radix(hex.get(at..at + 2)?, 16).ok();
        let bytes: Option<Vec<u8>> = (0..hex.len()).step_by(2).map(byte).collect();
        shell::write(&file, bytes.ok_or("the third column is not hexadecimal")?)?;
        let ending =
            translate(verdict, [("accept", ": valid JSON"), ("reject", ": not valid JSON")])?;
        expect("json", &[&file], |printed| printed.contains(ending))
    })
}

fn formulas(folder: &Path) -> Outcome<Verdicts> {
    const YES: &str = "s SATISFIABLE";
    const NO: &str = "s UNSATISFIABLE";
    each_row(&folder.join("expected.tsv"), |[file, verdict]| {
        let line = translate(verdict, [("SAT", YES), ("true", YES), ("UNSAT", NO), ("false", NO)])?;
        expect("sat", &[folder.join(file)], |printed| printed == line)
    })
}

fn regex(folder: &Path) -> Outcome<Verdicts> {
    each_row(&folder.join("re2-simple.tsv"), |[whole, part, pattern, text]| {
        let line = |verdict| translate(verdict, [("match", "match"), ("nomatch", "no match")]);
        let (whole, part) = (line(whole)?, line(part)?);
        expect("regex", &["--whole", pattern, text], |printed| printed == whole)?;
        expect("regex", &[pattern, text], |printed| printed == part)
    })
}

/// Runs `check` on the first `N` columns of each line of a file of tab-separated values.
fn each_row<const N: usize>(
    path: &Path,
    mut check: impl FnMut([&str; N]) -> Outcome,
) -> Outcome<Verdicts> {
    let text = shell::read(path)?;
    let lines = (1..).zip(text.trim_start_matches('\u{feff}').lines());
    let verdict = |(number, line): (usize, &str)| {
        let columns = Vec::from_iter(line.split('\t'));
        let row = columns.first_chunk().ok_or(format!("expected {N} columns").into());
        (format!("line {number} ({})", columns[0]), row.and_then(|&row| check(row)))
    };
    Ok(lines.filter(|(_, line)| !line.is_empty()).map(verdict).collect())
}

fn translate<const N: usize>(
    word: &str,
    table: [(&str, &'static str); N],
) -> Outcome<&'static str> {
    let found = table.into_iter().find(|&(known, _)| known == word);
    Ok(found.ok_or(format!("unknown verdict {word:?}"))?.1)
}

fn expect(example: &str, arguments: &[impl AsRef<OsStr>], right: impl Fn(&str) -> bool) -> Outcome {
    match printed(example, arguments)? {
        printed if right(printed.trim_end()) => Ok(()),
        printed => Err(format!("{example} printed {printed:?}").into()),
    }
}

/// The standard output of an example that answers yes or no.
fn printed(example: &str, arguments: &[impl AsRef<OsStr>]) -> Outcome<String> {
    let output = Command::new(target().join("release").join(example)).args(arguments).output()?;
    match output.status.code() {
        Some(0 | 1) => Ok(String::from_utf8(output.stdout)?),
        _ => Err(format!("{example} failed: {}", String::from_utf8_lossy(&output.stderr)).into()),
    }
}

fn target() -> PathBuf {
    std::env::var_os("CARGO_TARGET_DIR").map_or(shell::root().join("target"), PathBuf::from)
}
