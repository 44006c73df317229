//! Inputs from files.

use crate::{check, file, run, write};

const CLEAN: &str = "Oslo,1,true\nSão Paulo,-20,false\n";
const ITEMS: &str = "[(\"Oslo\", 1, true), (\"São Paulo\", -20, false)]\n";
const ROW: &str = "[([char], i8, bool)]";

/// What the command makes of a file of this name, as an input of this type.
fn read(ty: &str, name: &str, contents: impl AsRef<[u8]>, options: &[&str]) -> (i32, String) {
    let test = std::thread::current().name().unwrap().replace(':', "_");
    let text = format!("data C = Red | Grey u8; input rows : {ty}; pub all : {ty}; all = rows;");
    let input = format!("rows={}", write(&format!("{test}/{name}"), contents));
    run(&[&["decide", &file(&test, text), "all", "--input", &input], options].concat(), "")
}

#[track_caller]
fn gives(ty: &str, contents: &str, items: &str) {
    assert_eq!(read(ty, "t.csv", contents, &[]), (0, format!("{items}\n")), "{contents:?}");
}

#[track_caller]
fn refuses(ty: &str, contents: impl AsRef<[u8]>, part: &str) {
    let (code, printed) = read(ty, "t.csv", contents, &[]);
    assert!(code == 2 && printed.contains(part), "{code}: {printed}");
}

#[test]
fn every_dialect_reads_as_the_clean_file() {
    for delimiter in [",", ";", "\t"] {
        let clean = CLEAN.replace(',', delimiter);
        let marked = format!("\u{feff}{}", clean.replace('\n', "\r\n"));
        let quoted = clean.replace(delimiter, &format!("\"{delimiter}\"")).replace('\n', "\"\n\"");
        let forms: [Vec<u8>; 11] = [
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            marked.into(),
            format!("\"{}", quoted.trim_end_matches('"')).into(),
            clean.trim_end().into(),
            clean.replace('\n', "\r").into(),
            format!("\n{}", clean.replace('\n', &format!("\n\n  \n{delimiter}{delimiter}\n")))
                .into(),
            clean.replace(delimiter, &format!(" {delimiter} ")).into(),
            clean.replace('\n', &format!("{delimiter}\n")).into(),
            clean.replace("true", "TRUE").replace('1', "+1.0").replace('-', "\u{2212}").into(),
            format!("sep={delimiter}\n{clean}").into(),
        ];
        for (form, name) in forms.iter().zip(["t.csv", "t.tsv", "t.txt"].iter().cycle()) {
            let shown = String::from_utf8_lossy(form);
            assert_eq!(read(ROW, name, form, &[]), (0, ITEMS.into()), "{shown:?}");
        }
    }
    for empty in ["", "\u{feff}", "\r\n\r\n", ",,\n"] {
        gives(ROW, empty, "[]");
    }
}

#[test]
fn quotes_keep_what_would_part_or_pad_a_cell() {
    let pairs = "[([char], [char])]";
    gives(
        pairs,
        "\"a,\"\"b\"\"\r\nc\", \" d\"\r\n5\" nail,\n",
        r#"[("a,\"b\"\nc", " d"), ("5\" nail", "")]"#,
    );
    gives(pairs, "Smith, J.;Oslo\nLee;Bern\n", r#"[("Smith, J.", "Oslo"), ("Lee", "Bern")]"#);
    gives("[[char]]", "a;b\n\"\"\n\n", r#"["a;b", ""]"#);
    refuses(pairs, "a,b\nc,\"d\ne,f\n", "line 2, column 2: this cell's quote is never closed");
    refuses(pairs, "\"a\" b,c\n", "line 1, column 1: text follows this cell's closing quote");
    refuses(pairs, "a,b;c\n", "both commas and semicolons");
    let told = read(pairs, "t.csv", "a,b;c", &["--delimiter", "semicolon"]);
    assert_eq!(told, (0, "[(\"a,b\", \"c\")]\n".into()));
}

#[test]
fn a_cell_may_hold_any_data() {
    gives(
        "[((char, C), [u16])]",
        "x;Grey 7;[1, 2]\n;;\né;Red;[]",
        "[(('x', Grey 7), [1, 2]), (('é', Red), [])]",
    );
    gives("[char]", "a\nb\n", r#""ab""#);
    assert_eq!(read("[char]", "t.txt", "a, b\r\n", &[]), (0, "\"a, b\\n\"\n".into()));
    gives("(u8, C)", "(7, Red)\n", "(7, Red)");
}

#[test]
fn a_header_is_skipped_with_a_note() {
    for (rest, items) in [(CLEAN, ITEMS), ("", "[]\n")] {
        let (code, printed) = read(ROW, "t.csv", format!("\ntown,height,open\n{rest}"), &[]);
        let (note, found) = printed.split_once('\n').unwrap();
        assert!(note.starts_with("note: ") && note.contains("t.csv: line 2: skipped"), "{note}");
        assert_eq!((code, found), (0, items));
    }
    for option in ["--header", "--header=rows"] {
        assert_eq!(read("[[char]]", "t.csv", "town\nOslo", &[option]), (0, "[\"Oslo\"]\n".into()));
    }
    gives("[[char]]", "town\nOslo", r#"["town", "Oslo"]"#);
    assert!(read("[u8]", "t.csv", "", &["--header=row"]).1.contains("--header names \"row\""));
}

#[test]
fn a_bad_cell_is_named_by_file_line_column_and_type() {
    let rows = [
        ("a,1,true\r\n\r\n\"b\r\nc\",2,true\r\nd,x,true", "t.csv: line 5, column 2: expected `i8`"),
        ("a,1,true\nb,2,yes", "line 2, column 3: expected `bool`, found \"yes\""),
        ("a,1,true\nb,2", "line 2, column 3: expected 3 columns (`[char]`, `i8`, `bool`), found 2"),
        ("a,1,true\nb,2,true,x", "line 2, column 4: expected 3 columns"),
        ("a,1,true\nb,,true", "line 2, column 2: expected `i8`, found \"\""),
        ("a,1,true\nb,1.000,true", "line 2, column 2: expected `i8`"),
        // None of these first rows is a header.
        ("a,200,true\nb,2,true", "line 1, column 2: expected `i8`, found \"200\""),
        ("a,1 000,true\nb,2,true", "line 1, column 2: expected `i8`"),
        ("a,1,maybe", "line 1, column 3: expected `bool`"),
        ("a 1 true", "give `--delimiter space`"),
        ("Towns\na,1,true", "line 1, column 2: expected 3 columns"),
        ("town,height,open\na,1,true\ntown,height,open", "line 3: this row repeats the header"),
    ];
    for (contents, message) in rows {
        refuses(ROW, contents, message);
    }
    refuses(ROW, b"a,1,true\nZ\xFCrich,1,true", "t.csv: line 2: this is not UTF-8");
    refuses(ROW, b"PK\x03\x04\0\0", "t.csv: this is not text");
    let unmarked = Vec::from_iter(CLEAN.encode_utf16().flat_map(u16::to_le_bytes));
    refuses(ROW, unmarked, "save it as UTF-8");
}

const TEXTS: &str = "[([char], [char])]";
const AMOUNTS: &str = "[([char], u32)]";
const NUMBERS: &str = "[(u32, u32)]";

/// Reads each file, and finds the last line of the answer, or a part of the error.
#[track_caller]
fn outcomes(options: &[&str], rows: &[(&str, &str, &str, Result<&str, &str>)]) {
    for &(ty, name, contents, expected) in rows {
        let (code, printed) = read(ty, name, contents, options);
        let is_right = match expected {
            Ok(items) => code == 0 && printed.lines().last() == Some(items),
            Err(part) => code == 2 && printed.contains(part),
        };
        assert!(is_right, "{name} {contents:?} gave {code}: {printed}");
    }
}

#[test]
fn the_delimiter_is_never_chosen_to_make_the_cells_fit() {
    let spaced = Ok("[(3, 0), (4, 3)]");
    let rows = [
        (AMOUNTS, "t.tsv", "tea\t1,500\ncake\t2,750", Err("\"1,500\": that is no whole number")),
        (AMOUNTS, "t.csv", "item;price\ntea;1,50", Err("\"1,50\": that is no whole number")),
        (AMOUNTS, "t.csv", "tea;1,50\ncake;2,75", Err("decimal comma")),
        (AMOUNTS, "t.txt", "tea 1,500\ncake 2,750", Err("both commas and spaces")),
        (TEXTS, "t.tsv", "Berg, Ann\tOslo\t1\nLind, Bo\tRome\t2", Err("found 3")),
        (TEXTS, "t.csv", "Berg, Ann\tOslo\t1\nLind, Bo\tRome\t2", Err("found 3")),
        (TEXTS, "t.tsv", "Berg, Ann\nLind, Bo", Err("found 1")),
        (TEXTS, "t.csv", "a,\tb\nc,\td", Ok(r#"[("a", "b"), ("c", "d")]"#)),
        (TEXTS, "t.txt", "New York,Los Angeles", Ok(r#"[("New York", "Los Angeles")]"#)),
        (NUMBERS, "t.txt", "3\u{a0}0\n  4   3 # last\n", spaced),
        (NUMBERS, "t.txt", "# Graph\n# Nodes: 3, Edges: 2\n# From\tTo\n3\t0\n4\t3", spaced),
        (NUMBERS, "t.txt", "Some small graph\nfrom to\n3 0\n4\t3", spaced),
    ];
    outcomes(&[], &rows);
    outcomes(&["--header"], &[("[[char]]", "t.csv", "name;\nbo;\ncy;", Ok(r#"["bo", "cy"]"#))]);
}

#[test]
fn only_a_plain_header_is_skipped() {
    for first in ["ann,", "ann,N/A", "ann,yes", "ann,12 km", "ann,ca. 12", "ann,l2", "ann,?", "ann"]
    {
        refuses(AMOUNTS, format!("{first}\nbo,2"), "line 1, column 2");
    }
    let colours = "[([char], C)]";
    for first in ["ann,red", "ann,Rde", "ann,Purple"] {
        refuses(colours, format!("{first}\nbo,Red"), "give `--header`");
    }
    let bo = Ok(r#"[("bo", 2)]"#);
    let rows = [
        (colours, "t.csv", "name,colour\nbo,Red", Ok(r#"[("bo", Red)]"#)),
        ("[([char], bool)]", "t.csv", "ann,ture\nbo,true", Err("line 1")),
        (NUMBERS, "t.facts", "a\tb", Err("line 1, column 1")),
        (NUMBERS, "t.csv", "a,b,c\n1,2,3\n4,5,6", Err("line 1, column 3")),
        (AMOUNTS, "t.csv", "Amounts 2024,\n,\nname,n (kg)\nbo,2", bo),
        (AMOUNTS, "t.csv", "# \"as, of\nAmounts\n#name,n\n# more\nbo,2\n#end", bo),
        (AMOUNTS, "t.csv", "#1,1\n%2,2", Ok(r##"[("#1", 1), ("%2", 2)]"##)),
        (AMOUNTS, "t.csv", "name,n\nbo,2\nTotal,2", Err("line 3: this looks like a row of totals")),
        (AMOUNTS, "t.csv", "name,n\n\"Total\",2", Ok(r#"[("Total", 2)]"#)),
        (AMOUNTS, "t.csv", "a,1\n#2,2,2", Err("line 2")),
    ];
    outcomes(&[], &rows);
    let bo = Ok(r#"[("bo", "ops")]"#);
    let rows = [
        (TEXTS, "t.csv", "Members 2024,\n,\nuser,group\nbo,ops", bo),
        (TEXTS, "t.csv", "# members\nuser,group\nbo,ops", bo),
        (TEXTS, "t.csv", "# user,group\nbo,ops", Err("may be the header or a comment")),
        (TEXTS, "t.csv", "user,\nbo,ops", Err("the header may be")),
    ];
    outcomes(&["--header"], &rows);
}

#[test]
fn a_row_of_facts_is_a_line_as_it_stands() {
    let lone = r#"[("t1", "\""), ("t2", "x"), ("t3", "\""), ("t4", "y")]"#;
    let rows = [
        (TEXTS, "t.facts", "t1\t\"\nt2\tx\r\nt3\t\"\nt4\ty\n", Ok(lone)),
        (TEXTS, "t.facts", "v1\t\"say \\\"hi\\\"\"", Ok(r#"[("v1", "say \\\"hi\\\"")]"#)),
        ("[[char]]", "t.facts", "# a\nabc\n abc\n", Ok(r##"["# a", "abc", " abc"]"##)),
        ("[[char]]", "t.tsv", "C:\\tmp\nहिन्दी\nไม้", Ok(r#"["C:\\tmp", "हिन्दी", "ไม้"]"#)),
    ];
    outcomes(&[], &rows);
}

#[test]
fn a_file_past_the_limit_is_refused_unread() {
    let path = write("vast.csv", "");
    std::fs::File::create(&path).unwrap().set_len((1 << 30) + 1).unwrap();
    let program = file("vast", "input xs : [u8]; pub f : [u8]; f = xs;");
    check(&["check", &program, &format!("--input=xs={path}")], 2, "at most 1 GiB");
    std::fs::remove_file(path).unwrap();
}

#[test]
fn a_folder_supplies_the_inputs_that_are_not_named() {
    let text = "input a : [u8]; input b : [u8]; input c : [u8]; pub f : ([u8], [u8], [u8]); f = (a, b, c);";
    let program = &file("folder", text);
    for (name, contents) in [("a.facts", "1"), ("b.tsv", "2"), ("c.CSV", "3"), ("d.csv", "x")] {
        write(&format!("three/{name}"), contents);
    }
    let three = &write("three/a.txt", "9").replace("/a.txt", "");
    let decide =
        |options: &[&str], input| run(&[&["decide", program, "f"], options].concat(), input);
    assert_eq!(decide(&["--inputs", three], ""), (0, "([1], [2], [3])\n".into()));
    let named = ["--inputs", three, "--input", "a=-", "--value", "c=[5, 6]"];
    assert_eq!(decide(&named, "4\n"), (0, "([4], [2], [5, 6])\n".into()));

    write("twice/a.csv", "");
    let twice = &write("twice/a.tsv", "").replace("/a.tsv", "");
    let rows: [(&[&str], &str); 9] = [
        (&[], "the input `a` is missing"),
        (&["--inputs", "docs"], "there is no a.facts, a.tsv, a.csv, a.jsonl or a.json"),
        (&["--inputs", "absent"], "absent: cannot read this folder"),
        (&["--inputs", twice], "could be `a`"),
        (&["--inputs", three, "--input", "a=absent.csv"], "cannot read absent.csv"),
        (&["--input", "z=absent.csv"], "`z`"),
        (&["--inputs", three, "--value", "b=[]", "--value", "b=[]"], "`b`"),
        (&["--input", "a.csv"], "the input's name"),
        (&["--input", "a=-", "--input", "b=-"], "only once"),
    ];
    for (options, message) in rows {
        let (code, printed) = decide(options, "");
        assert!(code == 2 && printed.contains(message), "{options:?} gave {code}: {printed}");
    }
    check(&["check", program], 0, "input           c : [u8]");
}

#[test]
fn an_input_has_one_name_however_it_is_spelled() {
    let program = &file("accents", "input caf\u{e9} : [u8]; pub f : [u8]; f = caf\u{e9};");
    let table = write("accents/cafe\u{301}.csv", "1\n2\n");
    let folder = table.rsplit_once('/').unwrap().0;
    let rows: [(&[&str], _); 4] = [
        (&["--value", "cafe\u{301}=[3]"], "[3]\n"),
        (&["--input", &format!("r#cafe\u{301}={table}")], "[1, 2]\n"),
        (&["--inputs", folder], "[1, 2]\n"),
        (&["--inputs", folder, "--header=cafe\u{301}"], "[2]\n"),
    ];
    for (options, items) in rows {
        assert_eq!(run(&[&["decide", program, "f"], options].concat(), ""), (0, items.into()));
    }
}

/// `script` lends the terminal. A pipe holds less than the first piece, so the pause falls inside
/// the reading.
#[cfg(target_os = "linux")]
#[test]
fn only_a_terminal_shows_the_progress_of_loading() {
    use std::process::{Command, Stdio};
    let line = r#"{ printf %500000s; sleep 0.2; printf %600000s; } |
        "$RUNNER" decide "$PROGRAM" f --input xs=- 2>&1"#;
    let program = file("progress", "input xs : [u8]; pub f : [u8]; f = xs;");
    let printed = |shell: &str, arguments: &[&str]| {
        let variables = [
            ("RUNNER", env!("CARGO_BIN_EXE_consfree")),
            ("PROGRAM", &program),
            ("SHELL", "/bin/sh"),
        ];
        let output =
            Command::new(shell).args(arguments).envs(variables).stdin(Stdio::null()).output();
        output.map(|output| String::from_utf8(output.stdout).unwrap())
    };
    assert_eq!(printed("sh", &["-c", line]).unwrap(), "[]\n");
    match printed("script", &["-qc", line, "/dev/null"]) {
        Ok(shown) => assert!(
            shown.contains("reading: 1 MiB") && shown.ends_with("\r\x1b[K[]\r\n"),
            "{shown:?}"
        ),
        Err(error) => eprintln!("`script` cannot be run, so no terminal is tried: {error}"),
    }
}
