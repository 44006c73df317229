//! Runs an example, and writes the files that it reads.

use std::fs::File;
use std::path::Path;
use std::process::Command;

pub fn command(example: &str, arguments: &[&str]) -> Command {
    let mut command = Command::new(example);
    command.args(arguments).current_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(".."));
    command
}

/// The exit code, and all that was printed.
pub fn run(example: &str, arguments: &[&str]) -> (i32, String) {
    finish(&mut command(example, arguments))
}

/// As `run`, with this on standard input.
pub fn piped(example: &str, arguments: &[&str], input: &str) -> (i32, String) {
    finish(command(example, arguments).stdin(File::open(file(input)).unwrap()))
}

pub fn finish(command: &mut Command) -> (i32, String) {
    let output = command.output().unwrap();
    let text = String::from_utf8([output.stderr, output.stdout].concat()).unwrap();
    (output.status.code().unwrap(), text)
}

#[track_caller]
pub fn check(example: &str, arguments: &[&str], code: i32, part: &str) {
    let found = run(example, arguments);
    assert!(found.0 == code && found.1.contains(part), "{arguments:?} gave {found:?}");
}

/// Writes a file for the running test, over its last one.
pub fn file(contents: impl AsRef<[u8]>) -> String {
    named_file("", contents)
}

pub fn named_file(suffix: &str, contents: impl AsRef<[u8]>) -> String {
    let test = std::thread::current().name().unwrap().replace("::", "/");
    let path = format!("{}/{test}{suffix}", env!("CARGO_TARGET_TMPDIR"));
    std::fs::create_dir_all(Path::new(&path).parent().unwrap()).unwrap();
    std::fs::write(&path, contents).unwrap();
    path
}

/// A sample as other editors would save it.
pub fn saved_forms(sample: &str) -> Vec<Vec<u8>> {
    let text = std::fs::read_to_string(format!("samples/{sample}")).unwrap();
    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    vec![
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        marked.into(),
        text.trim_end().into(),
        text.replace('\n', "\r").into(),
        text.replace('\n', " \n\n\t").into(),
    ]
}
