//! Inputs are loaded once, and shared by every query.

use crate::results;
use consfree::__private::BadRow;
use consfree::{Error, Program, Statistics};
use std::collections::{BTreeSet, HashMap};

consfree::consfree! {
    mod drive {
        type Name = [char];
        input members : [(Name, Name)];
        input parents : [(Name, Name)];
        input viewers : [(Name, Name)];

        pub may_view : Name -> Name -> bool;
        may_view item user = choose
            (let (^item, viewer) <- viewers in covers viewer user)
            (let (^item, folder) <- parents in may_view folder user);
        covers who user = who == user || (let (^who, ^user) <- members in true);

        pub folder : Name -> Name;
        folder item = choose item (let (^item, above) <- parents in emit!(above, cost!(1, folder above)));
    }

    mod sheet {
        data Role = Guest | Staff [char] u8;
        input title : [char];
        input rows : [(i16, ([char], char), bool, [u8], Role)];
        input flags : [bool];

        pub all : ([char], [(i16, ([char], char), bool, [u8], Role)], [bool]);
        all = (title, rows, flags);
        pub has : Role -> bool;
        has role = let (_, _, _, _, ^role) <- rows in true;
    }
}

/// A chain of folders with one viewer, and `unrelated` more facts of each kind.
fn drive_with(unrelated: usize) -> drive::Loaded {
    let facts = |kind: &str, related: &[(&str, &str)]| {
        let others = (0..unrelated).map(|at| (format!("{kind} {}", at / 3), format!("name {at}")));
        let mut facts = Vec::from_iter(others);
        facts.splice(
            unrelated / 2..unrelated / 2,
            related.iter().map(|&(a, b)| (a.into(), b.into())),
        );
        facts
    };
    let parents = facts("item", &[("memo", "drafts"), ("drafts", "home"), ("home", "home")]);
    let members = facts("group", &[("staff", "ada"), ("staff", "alan")]);
    drive::Inputs { members, parents: &parents, viewers: facts("item", &[("home", "staff")]) }
        .load()
}

fn check(drive: &drive::Loaded, user: &str) -> (Result<bool, Error>, Statistics) {
    drive.may_view("memo", user).accepts_with_statistics()
}

#[test]
fn a_check_costs_the_same_however_much_else_is_loaded() {
    let [few, many] = [1_000, 60_000].map(drive_with);
    for (user, allowed) in [("alan", true), ("name 7", false), ("a stranger", false)] {
        let [(small_verdict, small), (large_verdict, large)] =
            [&few, &many].map(|it| check(it, user));
        assert_eq!([small_verdict, large_verdict], [Ok(allowed), Ok(allowed)]);
        assert_eq!(small.steps, large.steps, "{user}");
        assert!(large.memory <= 2 * small.memory && large.memory < 1 << 16, "{small}\n{large}");
    }
}

#[test]
fn no_query_changes_the_counts_of_another() {
    let drive = drive_with(5_000);
    let first = check(&drive, "alan");
    assert_eq!(check(&drive, "a stranger").0, Ok(false));
    assert_eq!(check(&drive, "alan"), first);
    // Nor does one that is cut short while an index is being made.
    let drive = drive_with(5_000);
    let late = drive.may_view("memo", "alan").deadline(std::time::Instant::now());
    assert_eq!(late.accepts(), Err(Error::Deadline));
    assert_eq!(check(&drive, "alan"), first);
}

#[test]
fn eight_threads_answer_as_one_does() {
    let answers = |drive: &drive::Loaded| {
        let ask = |at: usize| drive.may_view(format!("item {}", at / 4), format!("name {at}"));
        Vec::from_iter((0..200).map(|at| ask(at).accepts_with_statistics()))
    };
    let (alone, shared) = (answers(&drive_with(5_000)), drive_with(5_000));
    assert!([true, false].iter().all(|&verdict| alone.iter().any(|it| it.0 == Ok(verdict))));
    let start = std::sync::Barrier::new(8);
    std::thread::scope(|scope| {
        for _ in 0..8 {
            scope.spawn(|| {
                start.wait();
                assert!(answers(&shared) == alone);
            });
        }
    });
}

#[test]
fn a_query_outlives_its_inputs_and_runs_in_every_way() {
    let parents = HashMap::from([("b", "c"), ("a", "b")]);
    let members = BTreeSet::<(String, String)>::new();
    let query = drive::Inputs { members, parents, viewers: [("c", "x")] }.load().folder("a");
    assert_eq!(query.decide().unwrap(), ["a", "b", "c"]);
    assert_eq!(query.cheapest().unwrap(), [("a".into(), 0), ("b".into(), 1), ("c".into(), 2)]);
    assert_eq!(query.witness(&"c".into()), Ok(Some(vec!["b".into(), "c".into()])));
    assert_eq!(query.witness(&"unheard of".into()), Ok(None));
    assert_eq!(query.evaluate(), Ok(Some("a".into())));
    query.explain(&"c".into()).unwrap().unwrap().check().unwrap();
}

const TEXTS: [(&str, &str); 3] = [
    ("flags", "[true]"),
    ("title", r#""t""#),
    ("rows", r#"[(-1, ("a b", ','), true, b"x", Staff "s" 2), (7, ("", ' '), false, [], Guest)]"#),
];

fn refusal(outcome: Result<impl std::fmt::Debug, Error>) -> (String, String) {
    match outcome {
        Err(Error::Input { name, message, .. }) => (name, message),
        other => panic!("{other:?}"),
    }
}

#[test]
fn inputs_load_from_text_in_any_order() {
    let program = sheet::PROGRAM.load(TEXTS).unwrap();
    let all = r#"("t", [(-1, ("a b", ','), true, [120], Staff "s" 2), (7, ("", ' '), false, [], Guest)], [true])"#;
    for program in [&program, &program.normalise()] {
        assert_eq!(results(program, "all"), [all]);
        assert_eq!(results(program, r#"has (Staff "s" 2)"#), ["true"]);
        assert!(results(program, r#"has (Staff "s" 3)"#).is_empty());
    }
}

#[test]
fn a_refusal_names_the_input() {
    let with = |more: (&'static str, &'static str)| {
        sheet::PROGRAM.load(TEXTS[1..].iter().copied().chain([more]))
    };
    let rows = [
        (refusal(sheet::PROGRAM.call("all")), "title", "missing; call `load` before `call`"),
        (refusal(sheet::PROGRAM.load(TEXTS[1..].to_vec())), "flags", "`flags : [bool]` is missing"),
        (refusal(with(("flag", "[]"))), "flag", "unknown input `flag`; did you mean `flags`?"),
        (refusal(with(("rows", "[]"))), "rows", "`rows` is given twice"),
        (refusal(with(("flags", "[true, 1]"))), "flags", "found an integer (at column 8)"),
        (refusal(with(("flags", "true, true"))), "flags", "needs its brackets"),
        (refusal(with(("flags", " "))), "flags", "expected a value"),
        (
            refusal(Program::parse("pub f : u8; f = 1;").unwrap().load(TEXTS)),
            "flags",
            "has no inputs",
        ),
    ];
    for ((name, message), input, cause) in rows {
        assert!(name == input && message.contains(cause), "{name}: {message}");
    }
}

#[test]
fn a_table_loads_as_its_text_does_and_a_bad_row_leaves_nothing() {
    let mut loader = sheet::PROGRAM.loader();
    let mut table = loader.table("rows").unwrap();
    assert_eq!(table.columns(), ["i16", "[char]", "char", "bool", "[u8]", "Role"]);
    let good = [" -1", "a b", ",", "true ", "x", r#"Staff "s" 2"#];
    table.push(good).unwrap();
    for (column, cell, cause) in [
        (0, "40000", "out of range"),
        (0, "", "expected a value"),
        (2, "ab", "not one character"),
        (3, "yes", "expected `bool`"),
        (5, "Stuff", "did you mean `Staff`?"),
    ] {
        let mut bad = good;
        bad[column] = cell;
        assert_eq!(table.check(bad), table.push(bad));
        let Err(BadRow::Cell { column: at, reason, .. }) = table.check(bad) else {
            panic!("{cell}")
        };
        assert!(at == column && reason.contains(cause), "{reason}");
    }
    assert_eq!(table.push(["x"]), Err(BadRow::Width { expected: 6, found: 1 }));
    table.push(["0x7", "", " ", "false", "", "Guest"]).unwrap();
    table.finish();
    let mut table = loader.table("flags").unwrap();
    table.push(["true"]).unwrap();
    table.finish();
    assert!(loader.table("flags").is_err());
    loader.text("title", r#""t""#).unwrap();
    let program = loader.finish().unwrap();
    assert_eq!(results(&program, "all"), results(&sheet::PROGRAM.load(TEXTS).unwrap(), "all"));
    assert_eq!(results(&program, r#"has (Staff "s" 2)"#), ["true"]);
}

consfree::consfree! {
    mod links {
        input links : [(u64, u64)];
        pub after : u64 -> u64;
        after a = let (^a, b) <- links in b;
        pub before : u64 -> u64;
        before b = let (a, ^b) <- links in a;
    }
}

#[test]
fn the_first_query_does_no_work_for_an_index_of_the_inputs() {
    use std::sync::{Arc, atomic::AtomicU64, atomic::Ordering::Relaxed};
    let links = links::Inputs { links: Vec::from_iter((0..50_000).map(|n| (n, n << 40))) }.load();
    for (query, result) in [(links.after(7), 7 << 40), (links.before(7 << 40), 7)] {
        let work = Arc::new(AtomicU64::new(0));
        let counter = Arc::clone(&work);
        let query = query.on_look(move |stretch| _ = counter.fetch_add(stretch, Relaxed));
        assert_eq!(query.max_memory(10_000).decide(), Ok(vec![result]));
        assert!(work.load(Relaxed) < 100, "{work:?}");
    }
}
