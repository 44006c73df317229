//! Formats, records, JSON, and several calls from one load.

use crate::{check, file, run, write};

const STAFF: &str = r#"data Role = Guest | Lead u8 | Both u8 bool | Temp { days: u8 };
    data Person = Person { full_name: [char], age: u8 };
    data Job = Job { r#type: char, roles: [Role], by: (Person, [u8]) };
    input people : [Person]; input jobs : [Job]; input chief : Person;
    pub everyone : Person; everyone = let p <- people in cost!(p.age, p);
    pub ages : ([char], u8); ages = let p <- people in (p.full_name, p.age);
    pub work : Job; work = each jobs;
    older : u8 -> [char]; older n = let p <- people in if p.age > n then p.full_name else fail;
    twice F = F (F true);"#;

/// Runs a command on `STAFF`, with one input from a file of this name.
fn staff(arguments: &[&str], input: &str, name: &str, contents: &str) -> (i32, String) {
    let test = std::thread::current().name().unwrap().replace(':', "_");
    let input = format!("--input={input}={}", write(&format!("{test}/{name}"), contents));
    run(&[&arguments[..1], &[&file(&test, STAFF), &input], &arguments[1..]].concat(), "")
}

const PEOPLE: &str = "full_name,age\n=1+1,7\n\"Berg, Ann\",36\n";

#[test]
fn each_format_writes_results_and_costs() {
    let rows: [(&[&str], _); 7] = [
        (&["decide", "ages"], "(\"=1+1\", 7)\n(\"Berg, Ann\", 36)\n"),
        (&["decide", "ages", "--format=tsv"], "=1+1\t7\nBerg, Ann\t36\n"),
        (&["decide", "everyone", "--format=csv"], "full_name,age\n'=1+1,7\n\"Berg, Ann\",36\n"),
        (
            &["cheapest", "everyone", "--format=tsv"],
            "full_name\tage\tcost\n=1+1\t7\t7\nBerg, Ann\t36\t36\n",
        ),
        (&["cheapest", "ages", "--format=jsonl"], "[\"=1+1\",7,0]\n[\"Berg, Ann\",36,0]\n"),
        (&["evaluate", "older 9", "--format=jsonl"], "\"Berg, Ann\"\n"),
        (&["decide", "older 9", "--format=tsv"], "Berg, Ann\n"),
    ];
    for (arguments, printed) in rows {
        assert_eq!(
            staff(arguments, "people", "p.csv", PEOPLE),
            (0, printed.into()),
            "{arguments:?}"
        );
    }
    let outputs = file("outputs", "data T = L | N T T; pub f : (); f = emit!(N L L, ());");
    check(&["witness", &outputs, "f", "--format=jsonl"], 0, r#"{"N":["L","L"]}"#);
    let (code, printed) = staff(&["decide", "twice"], "people", "p.csv", PEOPLE);
    assert!(code == 2 && printed.contains("takes or gives a function"), "{printed}");
    let (code, printed) = staff(&["decide", "work"], "people", "p.csv", PEOPLE);
    assert!(code == 2 && printed.contains("the input `jobs` is missing"), "{printed}");
}

#[test]
fn the_columns_and_keys_of_a_record_go_by_name() {
    let ann = Ok("(\"Ann\", 36)\n");
    let rows = [
        ("p.csv", "Age,Note,Full Name\n36,x,Ann", ann),
        ("p.txt", "Ann 36", ann),
        ("p.facts", "Ann\t36", ann),
        ("p.jsonl", "{\"AGE\": 36.0, \"note\": null, \"fullName\": \"Ann\"}\r\n\r\n", ann),
        ("p.json", "[[\"Ann\", 36]]", ann),
        (
            "p.csv",
            "name,age\nAnn,36",
            Err("no column `full_name`; the header has \"name\", \"age\""),
        ),
        ("p.csv", "who,years\nAnn,36", Err("no column `full_name`")),
        ("p.csv", "age,full_name,Age\n1,Ann,2", Err("both \"age\" and \"Age\"")),
        (
            "p.jsonl",
            "[\"a\",1]\n\n{\"name\":\"b\"}",
            Err("line 3: there is no key `full_name`; the keys are \"name\""),
        ),
        (
            "p.json",
            r#"[{"full_name":null,"age":1}]"#,
            Err("item 1: `full_name`: expected `[char]`, found null"),
        ),
        ("p.json", r#"[{"full_name":"a","age":1,"age":2}]"#, Err("could be `age`")),
        ("p.json", r#"[["a",1.5]]"#, Err("expected `u8`, found 1.5")),
        ("p.json", r#"[["a",256]]"#, Err("out of range")),
        ("p.json", &"[".repeat(100_000), Err("this is not JSON")),
    ];
    for (name, contents, expected) in rows {
        let (code, printed) = staff(&["decide", "ages"], "people", name, contents);
        let is_right = match expected {
            Ok(all) => code == 0 && printed == all,
            Err(part) => code == 2 && printed.contains(part),
        };
        assert!(is_right, "{name} gave {code}: {printed}");
    }
}

#[test]
fn any_data_goes_through_json_and_a_table() {
    let line = r#"{"type":"'","roles":["Guest",{"Lead":1},{"Both":[2,true]},{"Temp":{"days":3}}],"by":[{"full_name":"\u0000\"é","age":4},[255]]}"#;
    let (code, table) = staff(&["decide", "work", "--format=tsv"], "jobs", "j.jsonl", line);
    assert!(code == 0 && table.starts_with("type\troles\tby\n'\t[Guest, Lead 1,"), "{table}");
    let back = staff(&["decide", "work", "--format=jsonl"], "jobs", "j.tsv", &table);
    assert_eq!(back, (0, format!("{line}\n")));
}

#[test]
fn tables_of_awkward_texts_read_back_unchanged() {
    const PIECES: [&str; 24] = [
        "",
        "",
        " ",
        "\t",
        "\n",
        "\r",
        "\r\n",
        "\"",
        "\"\"",
        ",",
        ";",
        "#",
        "# ",
        "%",
        "a",
        "b",
        "1",
        "\\",
        "é",
        "\u{feff}",
        "\u{a0}",
        "sep=;",
        "Total",
        "%%MatrixMarket",
    ];
    let mut state = 1_u64;
    let mut below = |bound: usize| {
        state =
            state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (state >> 33) as usize % bound
    };
    // Each input is a small table, since much depends on which row is first or last.
    let types = ["[char]", "([char], [char])", "One", "Three"];
    let mut text = String::from(
        "data One = One { a: [char] }; data Three = Three { a: [char], b: [char], n: u8 };",
    );
    let mut arguments = Vec::new();
    for table in 0..120 {
        let rows = Vec::from_iter((0..1 + below(3)).map(|_| {
            let [a, b] =
                [(); 2].map(|()| String::from_iter((0..below(3)).map(|_| PIECES[below(24)])));
            match table % 4 {
                0 => format!("{a:?}"),
                1 => format!("({a:?}, {b:?})"),
                2 => format!("One {{ a: {a:?} }}"),
                _ => format!("Three {{ a: {a:?}, b: {b:?}, n: 1 }}"),
            }
        }));
        let ty = types[table % 4];
        text +=
            &format!("input in{table} : [{ty}]; pub t{table} : {ty}; t{table} = each in{table};");
        arguments.push(format!("--value=in{table}=[{}]", rows.join(", ")));
    }
    let program = file("awkward", text);
    let calls =
        write("awkward/calls", String::from_iter((0..120).map(|table| format!("t{table}\n"))));
    let decide = |options: &[&str], inputs: &[String]| {
        let inputs = Vec::from_iter(inputs.iter().map(String::as_str));
        run(&[&["decide", &program], options, &inputs].concat(), "")
    };
    let expected = decide(&["--calls", &calls], &arguments);
    assert!(expected.0 == 0 && expected.1.lines().count() > 200, "{expected:?}");
    for format in ["tsv", "jsonl"] {
        let folder = &calls.replace("awkward/calls", &format!("awkward/{format}"));
        assert_eq!(decide(&["--output", folder, "--format", format], &arguments), (0, "".into()));
        let files =
            Vec::from_iter((0..120).map(|it| format!("--input=in{it}={folder}/t{it}.{format}")));
        assert_eq!(decide(&["--calls", &calls], &files), expected);
    }
}

#[test]
fn each_call_of_a_file_is_answered_after_its_line() {
    let program = &file("calls", "pub pick : u8 -> u8; pick n = choose n 7; big n = n > 3u8;");
    let answer = |command, calls| run(&[command, program, "--calls=-"], calls);
    assert_eq!(
        answer("decide", "pick 1\r\n\r\n// none\r\nbig 4"),
        (0, "1\t1\n1\t7\n4\ttrue\n".into())
    );
    assert_eq!(answer("accepts", "big 4\nbig 2"), (0, "1\taccepted\n2\tnot accepted\n".into()));
    let game = &file("game", "pub wins : bool -> bool; wins b = b || any!(!wins b);");
    let verdicts = run(&["accepts", game, "--calls=-"], "wins true\nwins false");
    assert_eq!(verdicts, (0, "1\taccepted\n2\tundecided\n".into()));
    let (code, printed) = answer("decide", "pick 1\npick true");
    assert!(code == 2 && printed.contains("standard input: line 2") && !printed.contains("1\t"));
    check(&["decide", program, "pick 1", "--calls=-"], 2, "only one of");
    check(&["decide", program, "--output=out"], 2, "there are none");
}

#[test]
fn the_timeout_covers_the_writing() {
    let lines = format!("pub all : [char]; all = suffix {:?};", "ab".repeat(10_000));
    let mut command = crate::command(&["decide", &file("long", lines), "all", "--timeout=1"]);
    let mut child = command
        .stdout(std::process::Stdio::piped())
        .stderr(std::process::Stdio::null())
        .spawn()
        .unwrap();
    // The pipe is read so slowly that the deadline passes while the answer is written.
    let (mut out, mut piece, mut total) = (child.stdout.take().unwrap(), [0; 1 << 16], 0);
    while let length @ 1.. = std::io::Read::read(&mut out, &mut piece).unwrap() {
        total += length;
        std::thread::sleep(std::time::Duration::from_millis(20));
    }
    assert_eq!((child.wait().unwrap().code(), total < 100 << 20), (Some(3), true));
}

#[test]
fn a_denial_points_to_why_not() {
    let program = &file(
        "denial",
        "pub adult : u8 -> bool; adult n = n >= 18; pub first : [u8] -> u8; first (x :: _) = x;",
    );
    check(&["accepts", program, "adult 7"], 1, "`why-not` says why");
    check(&["why-not", program, "adult 7"], 0, "line 1: 7 >= 18 is false");
    check(&["why-not", program, "adult 70"], 1, "that is a result");
    check(&["why-not", program, "first []"], 0, "no clause matches");
    check(&["why-not", program, "first [1]", "--result=2"], 0, "it gives 1");
    let counted = ["decide", crate::BRACKETS, "balanced \"()\"", "--statistics"];
    check(&counted, 0, "groups  (line ");
}

/// The commands are those of the manual, on the metadata of this workspace.
#[cfg(unix)]
#[test]
fn the_manual_audits_cargo_metadata() {
    use std::process::Command;
    if Command::new("jq").arg("--version").output().is_err() {
        return eprintln!("skipped: jq is not installed");
    }
    let manual = std::fs::read_to_string("../../docs/runner.md").unwrap();
    let script = manual.split("```sh\n").nth(1).unwrap().split("```").next().unwrap();
    let folder = write("audit/script", script).replace("/script", "");
    let setting = r#"set -e; consfree() { "$RUNNER" "$@"; }
        cargo() { "$CARGO" "$@" --offline --filter-platform "$("$CARGO" -vV | sed -n 's/^host: //p')"; }"#;
    let script = script.replace("target/audit", &folder);
    let mut shell = Command::new("sh");
    shell.args(["-c", &format!("{setting}\n{script}")]).current_dir("../..");
    shell.env("RUNNER", env!("CARGO_BIN_EXE_consfree")).env("CARGO", env!("CARGO"));
    let output = shell.output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    assert_eq!(output.stdout, b"consfree-cli\nserde_json\nitoa\n");
    let read = |name| std::fs::read_to_string(format!("{folder}/{name}.tsv")).unwrap();
    assert!(
        read("licences").contains("MIT OR Apache-2.0\t") && read("weights").contains("itoa\t0\n")
    );
}
