//! Runs the command as a user does.

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

const BRACKETS: &str = "examples/programs/brackets.cf";

/// The exit code, and what was printed on both streams.
fn run(arguments: &[&str], input: &str) -> (i32, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_consfree"));
    command.args(arguments).current_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("../.."));
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    let printed = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    (output.status.code().unwrap(), printed)
}

#[track_caller]
fn check(arguments: &[&str], code: i32, part: &str) {
    let (found, printed) = run(arguments, "");
    assert!(found == code && printed.contains(part), "{arguments:?} gave {found}:\n{printed}");
}

fn file(name: &str, contents: impl AsRef<[u8]>) -> String {
    let path = format!("{}/{name}.cf", env!("CARGO_TARGET_TMPDIR"));
    std::fs::write(&path, contents).unwrap();
    path
}

#[test]
fn the_manual_shows_what_the_runner_prints() {
    let manual = std::fs::read_to_string("../../docs/examples.md").unwrap().replace('\r', "");
    let sessions = Vec::from_iter(manual.split("\n$ consfree ").skip(1));
    assert!(sessions.len() >= 3);
    for session in sessions {
        let (command, printed) = session.split("```").next().unwrap().split_once('\n').unwrap();
        let (words, call) = command.split_once(" '").unwrap_or((command, ""));
        let arguments = Vec::from_iter(words.split(' ').chain(call.strip_suffix('\'')));
        assert_eq!(run(&arguments, "").1.trim_end(), printed.trim_end());
    }
}

#[test]
fn each_method_answers() {
    let path = &file("methods", "pub pick : i8 -> i8 -> i8; pick a b = choose a b;");
    assert_eq!(run(&["decide", path, "pick", "2", "-1"], ""), (0, "-1\n2\n".into()));
    assert_eq!(run(&["tableau", path, "-"], "pick 2\n(-1)\n"), (0, "-1\n2\n".into()));
    assert_eq!(run(&["evaluate", path, "pick 2 2"], ""), (0, "2\n".into()));
    check(&["accepts", BRACKETS, r#"balanced "()""#, "--statistics"], 0, "steps");
    check(&["explain", path, "pick 2 7", "--result=7", "--dot"], 0, "digraph");
}

#[test]
fn no_is_exit_code_one() {
    let path = &file("negative", "f true = true;");
    check(&["decide", path, "f false"], 1, "no result");
    check(&["evaluate", path, "f false"], 1, "no result");
    check(&["accepts", path, "f false"], 1, "not accepted");
    check(&["explain", path, "f true", "--result", "false"], 1, "not a result");
}

#[test]
fn a_limit_is_exit_code_three() {
    let call = &format!("balanced {:?}", "()".repeat(2_000));
    check(&["decide", BRACKETS, call, "--max-steps", "1_000"], 3, "max_steps = 1000");
    check(&["decide", "--max-memory=1K", BRACKETS, call], 3, "max_memory = 1024");
    check(&["explain", BRACKETS, call, "--timeout", "0"], 3, "deadline");
}

#[test]
fn a_mistake_is_exit_code_two() {
    check(&[], 2, "a command is missing");
    check(&["chek", BRACKETS], 2, "unknown command");
    check(&["check"], 2, "needs a FILE");
    check(&["check", BRACKETS, "--dot"], 2, "no call or options");
    check(&["check", "absent.cf"], 2, "absent.cf");
    check(&["check", &file("builds", "\nf xs = true :: xs;")], 2, "builds.cf:2:");
    check(&["decide", BRACKETS], 2, "needs a CALL");
    check(&["decide", BRACKETS, "balance \"\""], 2, "did you mean `balanced`?");
    check(&["decide", BRACKETS, "f", "--fast"], 2, "unknown option");
    check(&["decide", BRACKETS, "f", "--dot"], 2, "only with `explain`");
    check(&["decide", BRACKETS, "f", "--timeout"], 2, "needs a value");
    check(&["decide", BRACKETS, "f", "--timeout", "-1"], 2, "takes seconds");
    check(&["decide", BRACKETS, "f", "--max-memory", "99999999999G"], 2, "takes a size");
    check(&["--help"], 0, "Exit code");
    check(&["--version"], 0, env!("CARGO_PKG_VERSION"));
}

#[test]
fn the_normalised_program_runs() {
    let (code, text) = run(&["normalise", BRACKETS], "");
    assert_eq!(code, 0);
    check(&["accepts", &file("normalised", text), r#"balanced "(())""#], 0, "accepted");
}

#[test]
fn a_file_means_the_same_however_it_was_saved() {
    let clean = "// A line end in a string.\npub text : [char];\ntext = \"é\n\";\n";
    let windows = format!("\u{feff}{}", clean.trim_end().replace('\n', "\r\n"));
    let expected = (0, "\"é\\n\"\n".into());
    assert_eq!(run(&["decide", &file("clean", clean), "text"], ""), expected);
    assert_eq!(run(&["decide", &file("windows", &windows), "text"], ""), expected);
    let wide = Vec::from_iter(windows.encode_utf16().flat_map(u16::to_le_bytes));
    let found = run(&["decide", &file("wide", wide), "text"], "");
    assert!(found == expected || found.0 == 2 && found.1.contains("UTF-16"), "{found:?}");
}
