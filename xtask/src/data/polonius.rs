//! Polonius's facts, through the example `borrows` and through the command.

use super::{Verdicts, each_row, printed};
use crate::Outcome;
use crate::shell;
use std::collections::BTreeSet;
use std::path::Path;

/// The pairs of a variable and a point where it is live, in the benchmark `clap`.
const CLAP_LIVE_PAIRS: usize = 329_734;

type Pairs = BTreeSet<String>;

pub fn check(folder: &Path) -> Outcome<Verdicts> {
    let mut verdicts = each_row(&folder.join("expected.tsv"), |[function, relation, claim]| {
        let found = errors(&folder.join(function), relation)?;
        let holds = match claim {
            "empty" => found.is_empty(),
            "nonempty" => !found.is_empty(),
            pair => found == Pairs::from([pair.into()]),
        };
        if holds { Ok(()) } else { Err(format!("{relation} is {found:?}").into()) }
    })?;
    if folder.join("clap").is_dir() {
        verdicts.push(("clap".into(), clap(&folder.join("clap"))));
    }
    Ok(verdicts)
}

fn errors(facts: &Path, relation: &str) -> Outcome<Pairs> {
    let subject = if relation == "errors" { ": the loan " } else { ": the path " };
    let pair = |line: &str| {
        let (point, rest) = line.split_once(subject)?;
        Some(format!("{} {point}", rest.split(' ').next()?))
    };
    let from_macro = printed("borrows", &[facts])?.lines().filter_map(pair).collect();
    agreed(from_macro, "borrows.cf", relation, facts)
}

fn clap(facts: &Path) -> Outcome {
    let live = printed("borrows", &[Path::new("--live"), facts])?;
    let from_macro = live.lines().map(|line| line.replace('\t', " ")).collect();
    match agreed(from_macro, "liveness.cf", "live", facts)?.len() {
        CLAP_LIVE_PAIRS => Ok(()),
        count => Err(format!("{count} pairs are live, and not {CLAP_LIVE_PAIRS}").into()),
    }
}

/// The pairs, if the command gives the same.
fn agreed(from_macro: Pairs, program: &str, entry: &str, facts: &Path) -> Outcome<Pairs> {
    let program = shell::root().join("examples/programs").join(program);
    let arguments = ["decide".as_ref(), &*program, entry.as_ref(), "--inputs".as_ref(), facts];
    let pair = |line: &str| line.replace("\", \"", " ").replace("(\"", "").replace("\")", "");
    let from_command = Pairs::from_iter(printed("consfree", &arguments)?.lines().map(pair));
    match from_macro.symmetric_difference(&from_command).next() {
        Some(pair) => Err(format!("the macro and the command differ on {pair}").into()),
        None => Ok(from_macro),
    }
}
