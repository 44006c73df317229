//! The error that the README shows is the one that rustc gives.

use std::fs;

#[test]
fn the_readme_shows_a_recorded_error() {
    let read = |path| fs::read_to_string(path).unwrap().replace('\r', "");
    let readme = read("../README.md");
    let (shown, _) = readme.split_once("```text\n").unwrap().1.split_once("```").unwrap();
    assert!(shown.starts_with("error: [cons]"));
    assert!(read("cases/append.stderr").starts_with(shown));
}
