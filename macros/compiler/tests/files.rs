//! Files: encodings, includes, and where their errors are.

use consfree_compiler::{Compiled, Diagnostic, check_file, compile_file, compile_text};
use consfree_ir::Program;
use std::fs;
use std::path::{Path, PathBuf};

fn compile(test: &str, files: &[(&str, &[u8])]) -> Result<Program, Vec<Diagnostic>> {
    check(test, files).program
}

/// Writes `files` into a new directory, and compiles the first.
fn check(test: &str, files: &[(&str, &[u8])]) -> Compiled {
    let directory = Path::new(env!("CARGO_TARGET_TMPDIR")).join("files").join(test);
    _ = fs::remove_dir_all(&directory);
    for (name, bytes) in files {
        let path = directory.join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }
    check_file(&directory.join(files[0].0))
}

fn only(errors: Vec<Diagnostic>) -> Diagnostic {
    let [error] = errors.try_into().unwrap();
    error
}

#[test]
fn every_encoding_means_the_same() {
    let clean = "/// Doc.\nf \"é\n😀\" = true; // last\n";
    let marked = format!("\u{feff}{}", clean.replace('\n', "\r\n"));
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
    };
    let expected = compile("encodings", &[("a.cf", clean.as_bytes())]).unwrap();
    assert_eq!(expected.name, "a");
    for bytes in [
        clean.trim_end().into(),
        clean.replace('\n', "\r").into_bytes(),
        marked.clone().into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
    ] {
        assert_eq!(compile("encodings", &[("a.cf", &bytes)]).unwrap(), expected);
    }
}

#[test]
fn a_file_that_cannot_be_read_says_why() {
    let cases: [(&[u8], &str); 4] = [
        (b"f = true;\ng = '\xe9';", "line 2 is not valid text; save the file as UTF-8"),
        (b"\xff\xfef", "save the file as UTF-8"),
        (b"f\0=\0", "save the file as UTF-8"),
        (b"\xff\xfe\0\0f\0\0\0", "save the file as UTF-8"),
    ];
    for (bytes, words) in cases {
        let error = only(compile("unreadable", &[("a.cf", bytes)]).unwrap_err());
        assert!(error.message.contains(words), "{error}");
    }
    let missing = only(compile_file(Path::new("no/such.cf")).unwrap_err());
    assert!(missing.message.starts_with("cannot read no/such.cf"), "{missing}");
}

#[test]
fn a_file_is_included_once_where_it_is_first_named() {
    let files: [(&str, &[u8]); 4] = [
        ("main.cf", b"include \"lib/left.cf\"; f 1 = 'm'; include \"lib/right.cf\";"),
        ("lib/left.cf", b"include \"base.cf\"; f 2 = 'l';"),
        ("lib/right.cf", b"include \"../lib/base.cf\"; f 3 = 'r';"),
        ("lib/base.cf", b"#![deterministic] data T = A; f 4 = 'b';"),
    ];
    let flat = b"data T = A; f 4 = 'b'; f 2 = 'l'; f 1 = 'm'; f 3 = 'r';";
    let whole = compile("diamond", &files).unwrap();
    let places = whole.functions.iter().flat_map(|it| &it.clauses).map(|it| whole.place(it.line));
    let places = Vec::from_iter(places.flatten());
    assert!(places[0].ends_with("base.cf") && places[2] == "line 1", "{places:?}");
    assert_eq!(Ok(Program { files: Vec::new(), ..whole }), compile("flat", &[("main.cf", flat)]));
}

#[test]
fn an_error_in_an_included_file_has_its_file_line_and_column() {
    let files: [(&str, &[u8]); 2] = [
        ("main.cf", b"include \"part.cf\";"),
        ("part.cf", "\u{feff}f = 1;\r\ng = ('é', h);".as_bytes()),
    ];
    let location = only(compile("located", &files).unwrap_err()).location.unwrap();
    assert_eq!(
        location.file.as_deref().and_then(Path::file_name).map(PathBuf::from),
        Some("part.cf".into())
    );
    assert_eq!((location.line, location.column), (2, 11));
}

#[test]
fn a_cycle_through_the_first_file_is_refused() {
    let files: [(&str, &[u8]); 2] =
        [("a.cf", b"include \"b.cf\";"), ("b.cf", b"include \"a.cf\";")];
    let error = only(compile("cycle", &files).unwrap_err());
    assert!(error.message.starts_with("\"a.cf\" includes itself"), "{error}");
}

#[test]
fn a_missing_include_says_where_it_was_looked_for() {
    let error = only(compile("missing", &[("a.cf", b"include \"b.cf\";")]).unwrap_err());
    let note = "note: the path is relative to the including file or the current directory";
    assert_eq!(error.message, format!("there is no file \"b.cf\"\n{note}"));
}

#[test]
fn a_path_that_names_two_files_is_a_warning() {
    let files: [(&str, &[u8]); 4] = [
        ("lib/a.cf", b"include \"b.cf\";"),
        ("lib/b.cf", b"near = true;"),
        ("b.cf", b"far = true;"),
        ("Cargo.toml", b""),
    ];
    let Compiled { program, warnings } = check("twins", &files);
    assert_eq!(program.unwrap().functions.first().unwrap().name, "near");
    assert!(only(warnings).message.starts_with("there are two files \"b.cf\""));
    assert_eq!(check("single", &[files[0], files[1], files[3]]).warnings, []);
}

#[test]
fn a_text_reads_no_file() {
    let there = concat!(env!("CARGO_MANIFEST_DIR"), "/Cargo.toml");
    let messages = [there, "no/such.cf"]
        .map(|path| only(compile_text(&format!("include {path:?}; f = g;")).unwrap_err()).message);
    assert!(messages[0].contains("`Program::parse_file`"), "{messages:?}");
    // The message does not even tell whether the file exists.
    assert_eq!(messages[0], messages[1]);
}
