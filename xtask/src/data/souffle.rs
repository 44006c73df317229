//! Those of Soufflé's examples that need numbers, through the command.

use super::{Verdicts, printed};
use crate::Outcome;
use crate::shell;
use std::collections::BTreeSet;
use std::path::Path;

/// Each entry of a program, with its published output.
type Outputs = &'static [(&'static str, &'static str)];

/// Each folder, with its facts.
const EXAMPLES: [(&str, &str, Outputs); 5] = [
    ("degree", "Edge", &[("in_degree", "InDegree"), ("out_degree", "OutDegree")]),
    (
        "highest_degree",
        "Edge",
        &[("highest_in_degree", "HighestInDegree"), ("highest_out_degree", "HighestOutDegree")],
    ),
    ("longest_path", "edge", &[("longest_path", "longest_path")]),
    ("centroids", "Edge", &[("centroid", "Centroid")]),
    ("bigrams", "words", &[("bigram", "bigram")]),
];

pub fn check(folder: &Path) -> Outcome<Verdicts> {
    let verdicts = EXAMPLES.iter().flat_map(|&(name, facts, outputs)| {
        outputs.iter().map(move |&(entry, output)| {
            (format!("{name}/{output}"), compare(name, &folder.join(name), [facts, entry, output]))
        })
    });
    Ok(verdicts.collect())
}

fn compare(name: &str, folder: &Path, [facts, entry, output]: [&str; 3]) -> Outcome {
    let program = shell::root().join(format!("xtask/programs/souffle/{name}.cf"));
    let input =
        format!("{}={}", facts.to_lowercase(), folder.join(format!("{facts}.facts")).display());
    let found = printed(
        "consfree",
        &["decide", &program.to_string_lossy(), entry, "--input", &input, "--format", "tsv"],
    )?;
    let published = shell::read(&folder.join(format!("{output}.csv")))?;
    let [found, published] = [&found, &published].map(|text| BTreeSet::from_iter(text.lines()));
    match found.symmetric_difference(&published).next() {
        Some(row) => Err(format!("the outputs differ on {row:?}").into()),
        None => Ok(()),
    }
}
