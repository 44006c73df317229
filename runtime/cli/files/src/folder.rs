//! Finds tables by their names.

use crate::Mistake;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use unicode_normalization::UnicodeNormalization;

/// The extensions of tables.
pub const TABLES: [&str; 3] = ["facts", "tsv", "csv"];

/// The extensions of JSON: a row a line, or one array of rows.
pub const JSON: [&str; 2] = ["jsonl", "json"];

/// The one file in `folder` that is called `name`, with the extension `.facts`, `.tsv` or `.csv`.
///
/// ```
/// let mistake = consfree_files::find_table("src".as_ref(), "edges").unwrap_err();
/// assert_eq!(mistake.to_string(), "src: there is no edges.facts, edges.tsv or edges.csv");
/// ```
pub fn find_table(folder: &Path, name: &str) -> Result<PathBuf, Mistake> {
    find_file(folder, name, &[&TABLES])
}

/// The one file in `folder` that is called `name`, with an extension of the first group that has any.
///
/// ```
/// let found = consfree_files::find_file("src".as_ref(), "lib", &[&["c"], &["rs"]])?;
/// assert!(found.ends_with("lib.rs"));
/// # Ok::<(), consfree_files::Mistake>(())
/// ```
pub fn find_file(folder: &Path, name: &str, groups: &[&[&str]]) -> Result<PathBuf, Mistake> {
    let mistake = |message| Mistake::in_file(&folder.display().to_string(), message);
    let unreadable = |error| mistake(format!("cannot read this folder: {error}"));
    // Some file systems take the accents of a name apart.
    let is_name = |stem: &str| stem.nfc().eq(name.nfc());
    let mut found = Vec::new();
    for entry in folder.read_dir().map_err(unreadable)? {
        let path = entry.map_err(unreadable)?.path();
        if path.file_stem().and_then(OsStr::to_str).is_some_and(is_name) {
            found.push(path);
        }
    }
    found.sort();
    let of_group = |group: &&[&str]| {
        Vec::from_iter(found.iter().filter(|path| group.iter().any(|it| has_extension(path, it))))
    };
    match groups.iter().map(of_group).find(|found| !found.is_empty()).unwrap_or_default()[..] {
        [] => {
            let mut names = Vec::from_iter(groups.concat().iter().map(|it| format!("{name}.{it}")));
            let last = names.pop().unwrap_or_default();
            Err(mistake(format!("there is no {} or {last}", names.join(", "))))
        }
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
    TABLES.iter().any(|extension| has_extension(path, extension))
}

/// Whether a file has this extension, in any letter case.
///
/// ```
/// assert!(consfree_files::has_extension("A.CSV".as_ref(), "csv"));
/// ```
pub fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|found| found.eq_ignore_ascii_case(extension))
}
