//! Finds tables by their names.

use crate::Mistake;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use unicode_normalization::UnicodeNormalization;

const EXTENSIONS: [&str; 3] = ["facts", "tsv", "csv"];

/// The one file in `folder` that is called `name`, with the extension `.facts`, `.tsv` or `.csv`.
///
/// ```
/// let mistake = consfree_files::find_table("src".as_ref(), "edges").unwrap_err();
/// assert_eq!(mistake.to_string(), "src: there is no edges.facts, edges.tsv or edges.csv");
/// ```
pub fn find_table(folder: &Path, name: &str) -> Result<PathBuf, Mistake> {
    let mistake = |message| Mistake::in_file(&folder.display().to_string(), message);
    let unreadable = |error| mistake(format!("cannot read this folder: {error}"));
    // Some file systems take the accents of a name apart.
    let is_name = |stem: &str| stem.nfc().eq(name.nfc());
    let mut found = Vec::new();
    for entry in folder.read_dir().map_err(unreadable)? {
        let path = entry.map_err(unreadable)?.path();
        if is_table(&path) && path.file_stem().and_then(OsStr::to_str).is_some_and(is_name) {
            found.push(path);
        }
    }
    found.sort();
    match &found[..] {
        [] => Err(mistake(format!("there is no {name}.facts, {name}.tsv or {name}.csv"))),
        [only] => Ok(only.clone()),
        [first, second, ..] => {
            let (first, second) = (first.display(), second.display());
            Err(mistake(format!("both {first} and {second} could be `{name}`; keep one")))
        }
    }
}

/// Whether a file's name says that it is a table.
///
/// ```
/// assert!(consfree_files::is_table("ROADS.CSV".as_ref()));
/// ```
pub fn is_table(path: &Path) -> bool {
    EXTENSIONS.iter().any(|extension| has_extension(path, extension))
}

pub(crate) fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|found| found.eq_ignore_ascii_case(extension))
}
