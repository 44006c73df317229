//! Compiles each program with the real macro, and holds rustc's output against the record.

use std::fs;
use std::path::{Path, PathBuf};

#[test]
fn programs_are_refused_at_their_marked_lines() {
    write_included_files();
    let programs: Vec<_> = ["cases", "messages"].into_iter().flat_map(programs_in).collect();
    {
        // trybuild runs when this is dropped.
        let cases = trybuild::TestCases::new();
        programs.iter().for_each(|program| cases.compile_fail(program));
    }
    for program in &programs {
        let marked = marks(&fs::read_to_string(program).unwrap());
        let recorded = errors(&fs::read_to_string(program.with_extension("stderr")).unwrap());
        assert!(!marked.is_empty(), "{} has no mark", program.display());
        assert_eq!(recorded, marked, "{}", program.display());
    }
}

fn programs_in(folder: &str) -> Vec<PathBuf> {
    let files = fs::read_dir(folder).unwrap().map(|file| file.unwrap().path());
    let mut programs: Vec<_> =
        files.filter(|path| path.extension() == Some("rs".as_ref())).collect();
    programs.sort();
    programs
}

/// The line and the kind of each `//~ kind`.
fn marks(source: &str) -> Vec<(usize, String)> {
    let marked = (1..)
        .zip(source.lines())
        .filter_map(|(line, text)| Some((line, text.split_once("//~")?.1)));
    marked
        .flat_map(|(line, kinds)| kinds.split_whitespace().map(move |kind| (line, kind.into())))
        .collect()
}

/// The line and the kind of each error. That of one of rustc's own is `rustc`.
fn errors(stderr: &str) -> Vec<(usize, String)> {
    let text = format!("\n{stderr}");
    let line_and_kind = |error: &str| {
        let place = error.lines().find_map(|line| line.trim_start().strip_prefix("--> ")).unwrap();
        let tagged = error.lines().next().unwrap().split_once(" [");
        let kind = tagged.and_then(|(_, rest)| rest.split_once(']')).map_or("rustc", |it| it.0);
        (place.split(':').nth(1).unwrap().parse().unwrap(), kind.into())
    };
    let mut errors: Vec<_> = text.split("\nerror").skip(1).map(line_and_kind).collect();
    errors.sort_by_key(|&(line, _)| line);
    errors
}

/// An `include` is relative to the manifest, and trybuild makes a manifest of its own.
fn write_included_files() {
    let target = Path::new(env!("CARGO_TARGET_TMPDIR")).parent().unwrap();
    let folder = target.join("tests/trybuild").join(env!("CARGO_PKG_NAME")).join("includes");
    fs::create_dir_all(&folder).unwrap();
    let write = |name: &str, bytes: &[u8]| fs::write(folder.join(name), bytes).unwrap();
    for file in fs::read_dir("includes").unwrap().map(Result::unwrap) {
        write(file.file_name().to_str().unwrap(), &fs::read(file.path()).unwrap());
    }
    // Its path leads to one file from the manifest, and to another from its own folder.
    write("twins.cf", b"include \"includes/twin.cf\";");
    fs::create_dir_all(folder.join("includes")).unwrap();
    ["twin.cf", "includes/twin.cf"].into_iter().for_each(|name| write(name, b"f = true;"));
    write("latin1.cf", b"f = '\xe9';");
    write("utf16.cf", b"\xff\xfef");
    write("utf32.cf", b"\xff\xfe\0\0f\0\0\0");
    for link in 0..=32 {
        write(&format!("link{link}.cf"), format!("include \"link{}.cf\";", link + 1).as_bytes());
    }
    for (name, text) in programs_past_the_limits() {
        write(name, text.as_bytes());
    }
}

/// Programs that are too long to keep in files.
fn programs_past_the_limits() -> Vec<(&'static str, String)> {
    let numbered =
        |count: usize, part: &dyn Fn(usize) -> String| (0..count).map(part).collect::<String>();
    let variables = |count, after: &str| numbered(count, &|n| format!("x{n}{after}"));
    let nested =
        |depth, open: &str, close: &str| format!("{}x{}", open.repeat(depth), close.repeat(depth));
    let doubling = numbered(8, &|n| format!("type T{} = (T{n}, T{n});\n", n + 1));
    let ring = |sorts: usize, open: &str, close: &str| {
        numbered(sorts, &|n| format!("data T{n} = C{n} {open}T{}{close};\n", (n + 1) % sorts))
    };
    vec![
        ("cycle.cf", ring(200, "", "")),
        ("around.cf", ring(40, "[", "]") + "data U = U [T0];\npub f : [T0]; f = [];"),
        ("bytes.cf", " ".repeat(5 << 20)),
        ("tokens.cf", ";".repeat(2_000_000)),
        ("brackets.cf", "(".repeat(1_000_000)),
        ("nesting.cf", format!("f x = {};", nested(400, "!", ""))),
        ("body.cf", format!("f x = {};", nested(200, "x || x && f (", ")"))),
        ("pattern.cf", format!("data N = S N; f {} = x;", nested(200, "(S ", ")"))),
        ("literal.cf", format!("f = \"{}\";", "a".repeat(100_001))),
        ("clause.cf", format!("f {} = x0;", variables(65, " "))),
        ("lambda.cf", format!("f = |{}x| x;", variables(64, ", "))),
        ("fields.cf", format!("data T = C{};", " u8".repeat(65))),
        ("tuple.cf", format!("f ({}) = x0;", variables(65, ", "))),
        (
            "captures.cf",
            format!("f {} = (|x| {}x) true;", variables(49, " "), variables(49, " && ")),
        ),
        ("test.cf", format!("f {} = any!({}true);", variables(49, " "), variables(49, " && "))),
        ("parameters.cf", format!("f<{}> : bool;", variables(65, ", "))),
        (
            "copies.cf",
            format!(
                "pub f : bool; f = g8 [];\ng0<T> : [T] -> bool; g0 _ = \"{0}\" == \"\";\n{1}",
                "a".repeat(50_000),
                numbered(8, &|n| {
                    format!("g{0}<T> : [T] -> bool; g{0} _ = g{n} [] && g{n} [];\n", n + 1)
                }),
            ),
        ),
        ("field_depth.cf", format!("type x = u8; data T = C {};", nested(70, "[", "]"))),
        ("rust_depth.cf", format!("type x = u8; pub f : {}; f = [];", nested(70, "[", "]"))),
        (
            "counters.cf",
            format!("counter x = poly(1, 1); counter c = {};", nested(32, "exp(", ")")),
        ),
        (
            "declared.cf",
            format!(
                "type T0 = u8;\n{doubling}{}",
                numbered(2000, &|n| format!("f{n} : [T8]; f{n} = [];\n"))
            ),
        ),
    ]
}
