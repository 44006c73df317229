//! Runs the command as a user does.

mod pipelines;
mod tables;

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

const BRACKETS: &str = "examples/programs/brackets.cf";

fn command(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_consfree"));
    command.args(arguments).current_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("../.."));
    command
}

/// The exit code, and what was printed on both streams.
fn run(arguments: &[&str], input: &str) -> (i32, String) {
    let mut command = command(arguments);
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    let printed = String::from_utf8([output.stderr, output.stdout].concat()).unwrap();
    (output.status.code().unwrap(), printed)
}

#[track_caller]
fn check(arguments: &[&str], code: i32, part: &str) {
    let (found, printed) = run(arguments, "");
    assert!(found == code && printed.contains(part), "{arguments:?} gave {found}:\n{printed}");
}

fn file(name: &str, contents: impl AsRef<[u8]>) -> String {
    write(&format!("{name}.cf"), contents)
}

fn write(name: &str, contents: impl AsRef<[u8]>) -> String {
    let path = format!("{}/cli/{name}", env!("CARGO_TARGET_TMPDIR"));
    std::fs::create_dir_all(Path::new(&path).parent().unwrap()).unwrap();
    std::fs::write(&path, contents).unwrap();
    path
}

#[test]
fn the_manual_shows_what_the_runner_prints() {
    let read = |page| std::fs::read_to_string(page).unwrap().replace('\r', "");
    let manual =
        ["../../README.md", "../../docs/examples.md", "../../docs/runner.md"].map(read).concat();
    let sessions = Vec::from_iter(manual.split("\n$ consfree ").skip(1));
    assert!(sessions.len() >= 3);
    for session in sessions {
        let (command, printed) = session.split("```").next().unwrap().split_once('\n').unwrap();
        // Every other piece was between quotes.
        let pieces = command.split('\'').zip([false, true].into_iter().cycle());
        let words = pieces.flat_map(|(it, quoted)| it.split(move |c| c == ' ' && !quoted));
        let arguments = Vec::from_iter(words.filter(|word| !word.is_empty()));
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
    check(&["decide", BRACKETS, "f", "--fast"], 2, "unexpected argument '--fast'");
    check(&["decide", BRACKETS, "f", "--dot"], 2, "only with `explain`");
    check(&["decide", BRACKETS, "f", "--timeout"], 2, "a value is required");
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

#[test]
fn options_stand_anywhere_and_one_dash_starts_none() {
    let path = &file("dashes", "pub pick : i8 -> i8 -> i8; pick a b = choose a b;");
    let arguments = ["--max-steps", "0", "decide", path, "pick", "-0x1", "--max-steps=99", "-2i8"];
    assert_eq!(run(&arguments, ""), (0, "-2\n-1\n".into()));
    assert_eq!(run(&["decide", "--", path, "pick", "-1", "-1"], ""), (0, "-1\n".into()));
    check(&["explain", path, "pick 1 (-1)", "--result", "-1"], 0, "=> -1");
    check(&["decide", path, "pick", "-h"], 0, "Exit code");
    check(&["help"], 0, "Exit code");
    check(&["normalize", path], 0, "pick");
}

#[test]
fn a_result_is_named_by_its_value() {
    let path = &file("pair", "pub f : (u8, [char]); f = choose (1, \"a\") (2, \"\");");
    for spelling in ["(1,\"a\")", " ( 0x1 , ['a'] ) ", "(1u8, 'a' :: [])"] {
        check(&["explain", path, "f", "--result", spelling], 0, "f => (1, \"a\")");
    }
    check(&["explain", path, "f", "--result", "(1, \"\")"], 1, "not a result");
    check(&["explain", path, "f", "--result", "true"], 1, "expected `(u8, [char])`");
}

#[test]
fn a_warning_is_printed_whatever_follows() {
    // The current directory has a file of this name too.
    write("rustfmt.toml", "pub f : bool; f = true;");
    let text = "include \"rustfmt.toml\";";
    let path = &file("twins", text);
    for arguments in [&["check", path][..], &["normalise", path], &["accepts", path, "f"]] {
        check(arguments, 0, "warning: ");
    }
    let refused = &file("twins_and_cons", format!("{text}\nh xs = true :: xs;"));
    check(&["check", refused], 2, "warning: ");
}

#[test]
fn every_likely_mistake_is_printed() {
    let text = "data C = Red | Green;\npub f : C -> bool;\nf Rde = g Red;\ng Gren = true;";
    let (code, printed) = run(&["check", &file("typos", text)], "");
    assert_eq!((code, printed.matches("[mistake]").count()), (2, 2), "{printed}");
    assert!(printed.contains("typos.cf:3:3") && printed.contains("`Green`"), "{printed}");
}

#[cfg(target_os = "linux")]
#[test]
fn a_stream_that_cannot_be_written_is_no_panic() {
    let full = || std::fs::File::options().write(true).open("/dev/full").unwrap();
    let denying = &file("denying", "data C = Red | Green; pub f : C -> bool; f _ = false;");
    let rows: [(&[&str], _, _); 7] = [
        (&["check", "absent.cf"], 2, 2),
        (&["--fast"], 2, 2),
        (&["--help"], 0, 2),
        (&["--version"], 0, 2),
        (&["decide", denying, "f Red", "--statistics"], 0, 2),
        (&["accepts", denying, "f Red"], 1, 1),
        (&["decide", BRACKETS, "balanced \"()\"", "--max-steps=1"], 3, 3),
    ];
    for (arguments, without_errors, without_either) in rows {
        let code =
            |out: Stdio| command(arguments).stdout(out).stderr(full()).status().unwrap().code();
        assert_eq!(code(Stdio::null()), Some(without_errors), "{arguments:?}");
        assert_eq!(code(full().into()), Some(without_either), "{arguments:?}");
    }
}

#[test]
fn costs_and_outputs_are_printed() {
    let text =
        "pub f : u8; f = choose (cost!(5, emit!('a', 1))) (cost!(2, emit!('b', emit!('c', 1)))) 7;";
    let path = &file("costs", text);
    assert_eq!(run(&["cheapest", path, "f"], ""), (0, "1\t2\n7\t0\n".into()));
    assert_eq!(run(&["witness", path, "f"], ""), (0, "'b'\n'c'\n".into()));
    assert_eq!(run(&["witness", path, "f", "--result=7"], ""), (0, String::new()));
    check(&["witness", path, "f", "--result=2"], 1, "not a result");
    check(&["cheapest", path, "f", "--statistics"], 0, "steps");
    check(&["cheapest", path, "f", "--max-steps=0"], 3, "max_steps");
}

#[test]
fn undecided_tests_are_named_as_the_cause() {
    let path =
        &file("liar", "pub liar : bool; liar = !any!(liar); pub stuck : bool; stuck = fail;");
    for method in ["decide", "cheapest", "witness", "explain", "evaluate"] {
        check(&[method, path, "liar"], 1, "1 test is undecided");
        let (code, printed) = run(&[method, path, "stuck"], "");
        assert!(code == 1 && !printed.contains("undecided"), "{printed}");
    }
    check(&["accepts", path, "liar"], 3, "the answer is undecided");
    check(&["accepts", path, "stuck"], 1, "not accepted");
    check(&["witness", path, "liar", "--result=true"], 1, "1 test is undecided");
}
