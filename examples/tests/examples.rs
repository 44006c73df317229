//! Runs each example as a user does.

use std::fs::File;
use std::path::Path;
use std::process::Command;

const JSON: &str = env!("CARGO_BIN_EXE_json");
const MACHINE: &str = env!("CARGO_BIN_EXE_machine");
const REACH: &str = env!("CARGO_BIN_EXE_reach");
const REGEX: &str = env!("CARGO_BIN_EXE_regex");
const SAT: &str = env!("CARGO_BIN_EXE_sat");
const TOWER: &str = env!("CARGO_BIN_EXE_tower");
const ALL: [&str; 6] = [JSON, MACHINE, REACH, REGEX, SAT, TOWER];

fn command(example: &str, arguments: &[&str]) -> Command {
    let mut command = Command::new(example);
    command.args(arguments).current_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(".."));
    command
}

/// The exit code, and all that was printed.
fn run(example: &str, arguments: &[&str]) -> (i32, String) {
    finish(&mut command(example, arguments))
}

/// As `run`, with this on standard input.
fn piped(example: &str, arguments: &[&str], input: &str) -> (i32, String) {
    finish(command(example, arguments).stdin(File::open(file(input)).unwrap()))
}

fn finish(command: &mut Command) -> (i32, String) {
    let output = command.output().unwrap();
    let text = String::from_utf8([output.stderr, output.stdout].concat()).unwrap();
    (output.status.code().unwrap(), text)
}

#[track_caller]
fn check(example: &str, arguments: &[&str], code: i32, part: &str) {
    let found = run(example, arguments);
    assert!(found.0 == code && found.1.contains(part), "{arguments:?} gave {found:?}");
}

/// Writes a file for the running test, over its last one.
fn file(contents: impl AsRef<[u8]>) -> String {
    let path =
        format!("{}/{}", env!("CARGO_TARGET_TMPDIR"), std::thread::current().name().unwrap());
    std::fs::write(&path, contents).unwrap();
    path
}

/// A sample as other editors would save it.
fn saved_forms(sample: &str) -> Vec<Vec<u8>> {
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

#[test]
fn the_manual_shows_what_the_examples_print() {
    let manual = std::fs::read_to_string("../docs/examples.md").unwrap().replace('\r', "");
    let mut shown = Vec::new();
    for session in manual.split("$ cargo run -q -p consfree-examples --bin ").skip(1) {
        let (command, printed) = session.split("```").next().unwrap().split_once('\n').unwrap();
        let words = Vec::from_iter(command.split(' ').map(|word| word.trim_matches('\'')));
        let example = Path::new(JSON).with_file_name(words[0]);
        assert_eq!(run(example.to_str().unwrap(), words.get(2..).unwrap_or(&[])).1, printed);
        shown.push(words[0]);
    }
    shown.dedup();
    assert_eq!(shown, ["json", "regex", "sat", "reach", "tower", "machine"]);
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

#[test]
fn json_says_where_the_mistake_is() {
    let rows: [(&[u8], &str); 13] = [
        (b"", ":1:1: expected a value, found the end of the text"),
        (b"[1,\r\n 2,\r\n]", ":3:1: expected a value, found ']'"),
        ("\u{feff}[\"\u{e9}\" 2]".as_bytes(), ":1:6: expected `,` or `]`, found '2'"),
        (b"{\"a\":1,}", ":1:8: expected a key"),
        (b"{\"a\" 1}", ":1:6: expected `:`"),
        (b"{\"a\":1]", ":1:7: expected `,` or `}`"),
        (b"\"a\nb\"", ":1:3: expected more of the string or its closing quote, found '\\n'"),
        (br#""\x""#, ":1:3: expected one of"),
        (br#""\u12g4""#, ":1:6: expected a hexadecimal digit, found 'g'"),
        (b"-1.5e+", ":1:7: expected a digit"),
        (b"01", ":1:2: expected the end of the text"),
        (b"[\"a\xE9\"]", ":1:4: expected UTF-8, found the byte 0xE9"),
        (b"[,\"\xE9\"]", ":1:2: expected a value"),
    ];
    for (text, mistake) in rows {
        check(JSON, &[&file(text)], 1, mistake);
    }
}

#[test]
fn json_follows_the_grammar() {
    let valid =
        ["0", " -0.5E+10 ", r#""\u00e9\/""#, "[[],{}]", r#"{"a" : [1 , null]}"#, "\u{feff}1"];
    for text in valid {
        check(JSON, &[&file(text)], 0, ": valid JSON");
        let column = text.trim_start_matches('\u{feff}').len() + 1;
        check(JSON, &[&file(format!("{text}?"))], 1, &format!(":1:{column}: expected the end"));
    }
    for text in ["", "01", "1.", "-", "[1,]", "[1 2]", "{1:2}", "\"\n\"", r#""\x""#, "tru", "[]]"] {
        check(JSON, &[&file(text)], 1, "not valid JSON");
    }
    let malformed: [&[u8]; 4] = [b"\xC0\x80", b"\xED\xA0\x80", b"\xF4\x90\x80\x80", b"\xE9"];
    for bytes in malformed {
        check(JSON, &[&file([b"\"", bytes, b"\""].concat())], 1, "not UTF-8");
    }
    check(JSON, &[&file(b"\xFF\xFE1\0")], 1, "UTF-16");
}

#[test]
fn json_may_nest_deeply() {
    let (open, close) = ("[".repeat(200_000), "]".repeat(200_000));
    check(JSON, &[&file(format!("{open}{close}"))], 0, ": valid JSON");
    check(JSON, &[&file(format!("{open}{}", &close[1..]))], 1, "not valid JSON");
}

#[test]
fn regex_matches_the_whole_or_a_part() {
    let rows = [
        ("", "", true, true),
        ("a|bc", "xbc", false, true),
        ("(a|b)*abb", "babaabb", true, true),
        ("(a(b|c)?)+d", "abaacd", true, true),
        ("(a*)*(|b)+", "aab", true, true),
        ("^b|a$", "ab", false, false),
        ("(^a)+$", "aa", false, false),
        ("[^a-c][-+][x-]", "d+-", true, true),
        (r"[(|]\(([\d)]|\.)+", "|(1.)", true, true),
        (r"\w\s\d", "w s", false, false),
        ("é.", "é\n", false, false),
    ];
    for (pattern, text, whole, part) in rows {
        check(REGEX, &["--whole", pattern, text], i32::from(!whole), "match");
        check(REGEX, &[pattern, text], i32::from(!part), "match");
    }
}

#[test]
fn regex_does_not_blow_up() {
    check(REGEX, &["(a|aa|a*)*b", &"a".repeat(5_000)], 1, "no match");
}

#[test]
fn regex_points_at_a_mistake() {
    check(REGEX, &["a(b(c)", ""], 2, "`(` at column 2 has no partner");
    check(REGEX, &["ab)", ""], 2, "`)` at column 3 has no partner");
    check(REGEX, &["(a|*)", ""], 2, "`*` at column 4 has nothing to repeat");
    for class in ["[a", "[]", "[z-a]", "[[:alpha:]]", r"[\d-z]"] {
        check(REGEX, &[class, ""], 2, "`[` at column 1 opens a class");
    }
    for unsupported in ["a{2}", r"a\b", r"a\"] {
        check(REGEX, &[unsupported, ""], 2, "column 2 starts something that is not supported");
    }
}

#[test]
fn sat_respects_quantifiers_and_the_quirks_of_the_format() {
    let rows = [
        ("p cnf 0 0", "s SAT"),
        ("p cnf 0 1\n0", "s UNSAT"),
        ("p cnf 2 2\n1\n2 0 -1 0\n%\n0\n", "s SAT"),
        ("p cnf 1 2\n1 0\n% a remark\n-1 0\n", "s UNSAT"),
        ("% a remark\np cnf 1 2\n1 0\n%\n0\n-1 0\n%\n", "s UNSAT"),
        ("p cnf 1 2\n1 0\n-1\n% a remark\n0\n", "s UNSAT"),
        ("c1 0\np cnf 1 1\n-1 0", "s SAT"),
        ("p cnf 2 2\na 1 0\ne 2 0\n1 -2 0\n-1 2 0", "s SAT"),
        ("p cnf 2 2\ne 2 0\na 1 0\n1 -2 0\n-1 2 0", "s UNSAT"),
        ("p cnf 2 2\na 1 0\n1 -2 0\n-1 2 0", "s UNSAT"),
        ("p cnf 1 3\n2000000000 0", "promises 3 clauses, and 1 follow\ns SAT"),
    ];
    for (text, verdict) in rows {
        check(SAT, &[&file(text)], 0, verdict);
    }
    check(SAT, &["--model", &file("p cnf 3 3\n-1 0\n1 2 0\n-2 -3 0")], 0, "v -1 2 -3 0");
    check(SAT, &["--exit-codes", "examples/samples/colouring.cnf"], 10, "s SAT");
    check(SAT, &["examples/samples/pigeons.cnf", "--exit-codes", "--model"], 20, "s UNSAT");
    check(SAT, &[&file(b"c caf\xE9\np cnf 1 1\n1 0")], 0, "s SAT");
    for form in saved_forms("pigeons.cnf") {
        assert_eq!(run(SAT, &[&file(form)]), (0, "s UNSATISFIABLE\n".into()));
    }
}

#[test]
fn sat_names_what_is_malformed() {
    let rows = [
        ("", "no header"),
        ("c\n1 2 0", "line 2: expected the header"),
        ("p cnf 2 1\n1 x 0", "line 2: expected a 32-bit integer, found \"x\""),
        ("p cnf 2 1\n1 2", "does not end with 0"),
        ("p cnf 2 1\n1 0\na 2 0", "line 3: quantifiers must come before"),
        ("p cnf 2 1\na 1 0\ne 1 0", "line 3: variable 1 is quantified twice"),
        ("p cnf 2 1\na -1 0", "must be positive"),
        ("p cnf 2 1\na 1", "must end with 0"),
        ("p\0 \0c\0", "wide encoding"),
    ];
    for (text, message) in rows {
        check(SAT, &[&file(text)], 2, message);
    }
}

#[test]
fn reach_follows_cycles() {
    for form in saved_forms("flights.txt") {
        let reached = "Dakar\nLisbon\nOslo\nPraia\nZürich\n";
        assert_eq!(run(REACH, &[&file(form), "Oslo"]), (0, reached.into()));
    }
    let ring = String::from_iter((0..5_000).map(|v| format!("{v} {}\n", (v + 1) % 5_000)));
    check(REACH, &[&file(ring), "1", "0"], 0, "1 reaches 0");
    check(REACH, &[&file("a b\nc"), "a", "c"], 1, "a does not reach c");
    check(REACH, &[&file("a b"), "z"], 2, "has no \"z\"");
    check(REACH, &[&file("a b\nb,c"), "a"], 2, "line 2: expected `FROM TO`");
    check(REACH, &[&file(b"a Z\xFCrich"), "a"], 2, "line 1: a name is not UTF-8");
}

#[test]
fn reach_reads_the_usual_lists_of_edges() {
    let reached =
        |text: &str, arguments: &[&str]| run(REACH, &[&[&*file(text)], arguments].concat());
    let forms = [
        "% sym weighted\n1 2 0.5\n2 3 4\n",
        "1 2 0,5\n2 3 4\n",
        "from,to\n1,2\n2,3\n",
        "1;2;0,5\n\"2\";3;4\n;;\n",
        "# a, b\n1\t2 # c, d\n2 3\n",
        "\"1\"\t\"2\"\n\"2\"\t\"3\"\n",
    ];
    for text in forms {
        assert_eq!(reached(text, &["1"]), (0, "1\n2\n3\n".into()), "{text:?}");
    }
    for text in ["Los Angeles,New York", "Los Angeles\tNew York\t4"] {
        assert_eq!(reached(text, &["Los Angeles"]), (0, "Los Angeles\nNew York\n".into()));
    }
    for text in ["% c\n\nfrom to\nto b", "from,to\nto,b"] {
        assert_eq!(reached(text, &["from", "b"]).0, 0);
        assert!(reached(text, &["from", "b", "--header"]).1.contains("has no \"from\""));
    }
    assert_eq!(reached("-1 -h", &["-1", "--", "-h"]), (0, "-1 reaches -h\n".into()));
}

#[test]
fn the_machine_accepts_its_language() {
    for word in ["", "01", "0011", "000111"] {
        check(MACHINE, &[word], 0, "accepted");
    }
    for word in ["0", "1", "10", "001", "011", "0101"] {
        check(MACHINE, &[word], 1, "rejected");
    }
}
