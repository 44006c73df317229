//! What holds for every example.

use crate::running::{check, command, file, finish, piped, run};
use crate::{ALL, DIFF, JSON, MACHINE, MODEL, PERMIT, REACH, REGEX, ROUTE, SAT, TOWER};
use std::fs::File;
use std::path::Path;

#[test]
fn the_manual_shows_what_the_examples_print() {
    let manual =
        ["../README.md", "../docs/examples.md"].map(|page| std::fs::read_to_string(page).unwrap());
    let manual = manual.concat().replace('\r', "");
    let mut shown = Vec::new();
    for session in manual.split("$ cargo run -q -p consfree-examples --bin ").skip(1) {
        let (command, printed) = session.split("```").next().unwrap().split_once('\n').unwrap();
        let printed = printed.split("$ cargo").next().unwrap();
        let words = Vec::from_iter(command.split(' ').map(|word| word.trim_matches('\'')));
        let example = Path::new(JSON).with_file_name(words[0]);
        assert_eq!(run(example.to_str().unwrap(), words.get(2..).unwrap_or(&[])).1, printed);
        shown.push(words[0]);
    }
    shown.sort();
    shown.dedup();
    assert_eq!(shown, ALL.map(|path| Path::new(path).file_stem().unwrap()));
}

#[test]
fn bad_arguments_and_missing_files_get_a_message() {
    for example in ALL {
        check(example, &["a", "b", "c", "d", "e", "f"], 2, "usage: ");
        for (help, version) in [("-h", "-V"), ("--help", "--version")] {
            check(example, &[help], 0, "usage: ");
            check(example, &[version], 0, env!("CARGO_PKG_VERSION"));
        }
    }
    check(SAT, &["--model", "-h"], 0, "usage: ");
    check(REGEX, &["-h", "ls -h"], 0, "match");
    check(REGEX, &["--whole", "-", "-"], 0, "match");
    check(JSON, &["absent.json"], 2, "cannot read absent.json");
    check(SAT, &["absent.cnf"], 2, "cannot read absent.cnf");
    check(REACH, &["absent.txt", "a"], 2, "cannot read absent.txt");
    check(TOWER, &["65"], 2, "at most 64");
    check(MACHINE, &["012"], 2, "not '2'");
}

#[test]
fn a_dash_is_standard_input() {
    assert_eq!(piped(JSON, &["-"], "[1]"), (0, "standard input: valid JSON\n".into()));
    assert_eq!(piped(SAT, &["-"], "p cnf 0 1\n0"), (0, "s UNSATISFIABLE\n".into()));
    assert_eq!(piped(REACH, &["-", "a"], "a b"), (0, "a\nb\n".into()));
    assert_eq!(piped(ROUTE, &["-", "b"], "a,b,2"), (0, "0\tb\n2\ta\n".into()));
    assert!(piped(DIFF, &["-", "examples/samples/pancakes.txt"], "x\n").1.contains("\n-x\n+eggs"));
    let owned =
        piped(PERMIT, &[MODEL, "-", "user:a", "owner", "document:b"], "user:a,owner,document:b");
    assert_eq!(owned, (0, "allowed\nuser:a owner document:b\n".into()));
    assert_eq!(piped(MACHINE, &["-"], "01\n"), (0, "accepted\n".into()));
}

#[cfg(target_os = "linux")]
#[test]
fn a_stream_that_cannot_be_written_is_no_panic() {
    let full = || File::options().write(true).open("/dev/full").unwrap();
    for example in ALL {
        let (code, printed) = finish(command(example, &["-h"]).stdout(full()));
        assert!(code == 2 && printed.contains("cannot write the answer"), "{printed}");
        assert_eq!(finish(command(example, &["-h"]).stdout(full()).stderr(full())).0, 2);
    }
    let warned = finish(command(SAT, &[&file("p cnf 1 3\n1 0")]).stderr(full()));
    assert_eq!(warned, (0, "s SATISFIABLE\n".into()));
}
