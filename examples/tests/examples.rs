//! Runs each example as a user does.

use std::fs::File;
use std::path::Path;
use std::process::Command;

const BORROWS: &str = env!("CARGO_BIN_EXE_borrows");
const DIFF: &str = env!("CARGO_BIN_EXE_diff");
const JSON: &str = env!("CARGO_BIN_EXE_json");
const MACHINE: &str = env!("CARGO_BIN_EXE_machine");
const PERMIT: &str = env!("CARGO_BIN_EXE_permit");
const REACH: &str = env!("CARGO_BIN_EXE_reach");
const REGEX: &str = env!("CARGO_BIN_EXE_regex");
const ROUTE: &str = env!("CARGO_BIN_EXE_route");
const SAT: &str = env!("CARGO_BIN_EXE_sat");
const TOWER: &str = env!("CARGO_BIN_EXE_tower");
const ALL: [&str; 10] = [BORROWS, DIFF, JSON, MACHINE, PERMIT, REACH, REGEX, ROUTE, SAT, TOWER];

const MODEL: &str = "examples/samples/drive.fga";
const TUPLES: &str = "examples/samples/drive.csv";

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
    named_file("", contents)
}

fn named_file(suffix: &str, contents: impl AsRef<[u8]>) -> String {
    let test = std::thread::current().name().unwrap().to_owned();
    let path = format!("{}/{test}{suffix}", env!("CARGO_TARGET_TMPDIR"));
    std::fs::create_dir_all(Path::new(&path).parent().unwrap()).unwrap();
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

#[test]
fn borrows_follows_loans_moves_and_drops() {
    let verdict = |facts: &[(&str, &str)]| {
        let mut folder = String::new();
        for entry in std::fs::read_dir("samples/overwrite").unwrap() {
            let name = entry.unwrap().file_name().into_string().unwrap();
            let rows = facts.iter().filter(|(it, _)| name.strip_suffix(".facts") == Some(it));
            let rows = String::from_iter(rows.map(|(_, row)| row.replace(' ', "\t") + "\n"));
            folder = named_file(&format!("/{name}"), rows).replace(&name, "");
        }
        run(BORROWS, &[&folder]).1
    };
    let borrowed = |more: &[(&str, &str)]| {
        let base = [
            ("cfg_edge", "0 1\n1 2\n2 3\n3 4"),
            ("loan_issued_at", "a L 0"),
            ("subset_base", "a b 0"),
            ("loan_invalidated_at", "2 L"),
            ("use_of_var_derefs_origin", "r b"),
            ("drop_of_var_derefs_origin", "r b"),
            ("path_is_var", "p r"),
            ("path_assigned_at_base", "p 0"),
        ];
        verdict(&[&base, more].concat())
    };
    let (clean, error) = ("no errors\n", "2: the loan L is invalidated while it is live\n");
    let (used, dropped) = (("var_used_at", "r 3"), ("var_dropped_at", "r 4"));
    assert_eq!(borrowed(&[]), clean);
    assert_eq!(borrowed(&[used]), error);
    assert_eq!(borrowed(&[used, ("loan_killed_at", "L 1")]), clean);
    assert_eq!(borrowed(&[used, ("var_defined_at", "r 2")]), clean);
    assert_eq!(borrowed(&[("universal_region", "b")]), error);
    assert_eq!(borrowed(&[dropped]), error);
    assert_eq!(borrowed(&[dropped, ("path_moved_at_base", "p 1")]), clean);

    let moved =
        [("child_path", "q p"), ("path_moved_at_base", "q 1"), ("path_accessed_at_base", "p 3")];
    assert_eq!(borrowed(&moved), "3: the path q is used, and may have been moved\n");
    assert_eq!(borrowed(&[&moved[..], &[("path_assigned_at_base", "p 2")]].concat()), clean);
    check(BORROWS, &["--live", "examples/samples/overwrite"], 0, "_2\tStart(bb0[6])\n");
    check(BORROWS, &["examples/samples"], 2, "there is no cfg_edge.facts");
}

#[test]
fn permit_knows_groups_folders_and_exclusions() {
    let rows = [
        ("user:bruno", "viewer", "folder:plans", 0),
        ("user:bruno", "member", "group:design", 0),
        ("user:bruno", "viewer", "document:budget", 1),
        ("user:chen", "viewer", "document:budget", 0),
        ("user:chen", "member", "group:staff", 1),
        ("user:dara", "viewer", "document:welcome", 0),
        ("group:design#member", "viewer", "document:budget", 0),
    ];
    for (user, relation, object, code) in rows {
        let verdict = ["allowed", "denied"][code as usize];
        check(PERMIT, &[MODEL, TUPLES, user, relation, object], code, verdict);
    }
    let model = "type d\ndefine a: [u]\ndefine b: [d#c]\ndefine c: a but not b\ndefine e: a and b";
    let (model, tuples) = (file(model), named_file(".csv", "u:1,a,d:1\nd:1#c,b,d:1\nu:1,a,d:2"));
    check(PERMIT, &[&model, &tuples, "u:1", "c", "d:1"], 1, "an exclusion depends on itself");
    check(PERMIT, &[&model, &tuples, "u:1", "c", "d:2"], 0, "allowed");
    check(PERMIT, &[&model, &tuples, "u:1", "e", "d:2"], 1, "denied\n");
}

#[test]
fn permit_names_what_is_malformed() {
    let rows = [
        ("define a: [u]", "line 1: `define` must follow a `type`"),
        ("type d\ndefine a: b", "line 2: the type \"d\" has no relation \"b\""),
        ("type d\ndefine a: [u] or a and a", "need brackets"),
        ("type d\ndefine a: ([u]", "expected `)`, found the end"),
        ("type d\ndefine a: [u with c]", "conditions are not supported"),
        ("type d\ndefine a: [u]\ndefine a: [v]", "line 3: line 2 defines \"a\" too"),
        (&format!("type d\ndefine a: {}", "(".repeat(100_000)), "at most 1000 words"),
    ];
    for (model, message) in rows {
        check(PERMIT, &[&file(model), TUPLES, "u:1", "a", "d:1"], 2, message);
    }
    check(PERMIT, &[MODEL, TUPLES, "anne", "viewer", "folder:a"], 2, "the user must be `kind:id`");
    check(PERMIT, &[MODEL, TUPLES, "user:a", "veiwer", "folder:a"], 2, "no relation \"veiwer\"");
    let tuples = file("user:*,owner,document:a");
    check(PERMIT, &[MODEL, &tuples, "user:a", "owner", "document:a"], 2, "takes only [user]");
}

#[test]
fn route_finds_the_shortest_way() {
    let roads = &file("a;b;1\nb;c;0.25\na;c;2\nc;d;0\nx;y;1");
    let way = |arguments: &[&str]| run(ROUTE, &[&[&**roads], arguments].concat());
    assert_eq!(way(&["d", "a"]), (0, "0\td\n0\tc\n0.25\tb\n1.25\ta\n".into()));
    assert_eq!(way(&["a", "c", "--avoid", "b"]), (0, "0\ta\n2\tc\n".into()));
    assert_eq!(way(&["b", "--one-way"]), (0, "0\tb\n0.25\tc\n0.25\td\n".into()));
    assert_eq!(way(&["a", "a"]), (0, "0\ta\n".into()));
    assert_eq!(way(&["a", "x"]), (1, "no way leads from a to x\n".into()));
    check(ROUTE, &[roads, "a", "--avoid=z"], 2, "has no \"z\"");
    check(ROUTE, &[&file("a,b,-1\nb,c,1"), "a"], 2, "line 1, column 3: expected a length");
    check(ROUTE, &[&file("a;b;1\nb;c;1,250"), "a"], 2, "line 2, column 3: expected a length");
}

#[test]
fn diff_is_shortest_and_turns_the_old_into_the_new() {
    let mut seed = 7_u32;
    let mut random = |below: u32| {
        seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        (seed >> 16) % below
    };
    for _ in 0..40 {
        let old = Vec::from_iter((0..random(40)).map(|_| random(6).to_string()));
        let mut new = old.clone();
        for _ in 0..=random(4) {
            let at = random(new.len() as u32 + 1) as usize;
            let added = Vec::from_iter((0..random(3)).map(|_| random(8).to_string()));
            new.splice(at..(at + random(3) as usize).min(new.len()), added);
        }
        let text = |lines: &[String]| String::from_iter(lines.iter().map(|it| format!("{it}\n")));
        let (code, patch) = run(DIFF, &[&file(text(&old)), &named_file(".new", text(&new))]);
        assert_eq!(code, i32::from(old != new));
        assert_eq!(patched(&old, &patch), new, "{patch}");
        let edits = patch.lines().skip(2).filter(|line| line.starts_with(['+', '-'])).count();
        assert_eq!(edits, old.len() + new.len() - 2 * common_length(&old, &new), "{patch}");
    }
    let unended = "@@ -1 +1 @@\n-a\n+a\n\\ No newline at end of file\n";
    check(DIFF, &[&file("a\n"), &named_file(".new", "a")], 1, unended);
    check(DIFF, &[&file(""), &named_file(".new", "a\nb\n")], 1, "@@ -0,0 +1,2 @@\n+a\n+b\n");
    check(DIFF, &[&file("a\0"), &named_file(".new", "a")], 1, "Binary files");
}

fn patched(old: &[String], patch: &str) -> Vec<String> {
    let (mut new, mut read) = (Vec::new(), 0);
    for line in patch.lines().skip(2) {
        let (sign, text) = line.split_at(1);
        if let Some(span) = line.strip_prefix("@@ -") {
            let start: usize = span.split([',', ' ']).next().unwrap().parse().unwrap();
            new.extend_from_slice(&old[read..start.saturating_sub(1)]);
            read = start.saturating_sub(1);
            continue;
        }
        if sign != "+" {
            assert_eq!(old[read], text);
            read += 1;
        }
        new.extend((sign != "-").then(|| text.to_owned()));
    }
    [&new, &old[read..]].concat()
}

/// The length of a longest common subsequence.
fn common_length(old: &[String], new: &[String]) -> usize {
    let mut row = vec![0; new.len() + 1];
    for line in old {
        let above = row.clone();
        for (at, other) in new.iter().enumerate() {
            row[at + 1] = if line == other { above[at] + 1 } else { row[at].max(above[at + 1]) };
        }
    }
    row[new.len()]
}
