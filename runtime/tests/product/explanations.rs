//! What a derivation shows. That every case has one which checks is in `cases`.

use consfree::__private::{Optimisation, Tuning};
use consfree_conformance::cases::{ambiguous, growing_closures};
use std::io::{ErrorKind, Write};
use std::process::{Command, Stdio};

consfree::consfree! {
    mod texts {
        pub last : [[char]] -> [char];
        last [text] = text;
        last (_ :: texts) = last texts;
    }
}

#[test]
fn a_derivation_uses_the_names_of_the_program() {
    let text = ambiguous::derives("aa").explain(&true).unwrap().unwrap().to_string();
    for call in [r#"derives "aa""#, r#"sentence "a""#, r#"letter "aa""#] {
        assert!(text.contains(call), "{text}");
    }
    assert!(ambiguous::derives("ab").explain(&true).unwrap().is_none());
}

#[test]
fn a_function_shows_as_a_partial_application() {
    use growing_closures::{Hour, strides};
    let text = strides(Hour::H1).explain(&Hour::H5).unwrap().unwrap().to_string();
    assert!(text.contains("then_two (then_two same)"), "{text}");
    assert!(strides(Hour::H1).explain(&Hour::H2).unwrap().is_none());
}

#[test]
fn long_values_are_shortened() {
    let long = "x".repeat(10_000);
    let derivation = texts::last(["a", &long]).explain(&long).unwrap().unwrap();
    assert!(derivation.to_string().len() < 1_000 && derivation.to_dot().len() < 2_000);
}

#[test]
fn values_that_differ_look_different() {
    let shown = |a: &str, b: &str| {
        let text = texts::last([a, b, a]).explain(&a.to_string()).unwrap().unwrap().to_string();
        Vec::from_iter(
            text.lines().map(|line| line.trim().split(" => ").next().unwrap().to_owned()),
        )
    };
    let [old, new] =
        ["1.0.1", "1.0.2"].map(|version| format!("{}#serde@{version}", "x".repeat(70)));
    assert_eq!(shown(&old, &new)[1], format!("last [{new:?}, {old:?}]"));
    let [a, b] = ["a", "b"].map(|end| "x".repeat(500) + end);
    let lines = shown(&a, &b);
    assert!(lines[0] != lines[1] && lines[1] != lines[2], "{lines:?}");
}

#[test]
fn letters_keep_their_marks() {
    for (text, shown) in [
        ("हिन्दी", "हिन्दी"),
        ("می\u{200c}رود", "می\u{200c}رود"),
        ("\u{301}a\u{202e}", r"\u{301}a\u{202e}"),
    ] {
        let derivation = texts::last([text]).explain(&text.to_string()).unwrap().unwrap();
        assert!(derivation.to_string().contains(&format!("=> \"{shown}\"")), "{derivation}");
    }
}

#[test]
fn graphviz_renders_quotes_backslashes_and_newlines() {
    let hostile = String::from("\"];\\N\n&lt;\\");
    let dot = texts::last(["", &hostile]).explain(&hostile).unwrap().unwrap().to_dot();
    let mut graphviz = Command::new("dot");
    graphviz.arg("-Tsvg").stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut graphviz = match graphviz.spawn() {
        Err(error) if error.kind() == ErrorKind::NotFound => {
            return eprintln!("skipped: Graphviz is not installed");
        }
        started => started.unwrap(),
    };
    graphviz.stdin.take().unwrap().write_all(dot.as_bytes()).unwrap();
    let output = graphviz.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
    let picture = String::from_utf8(output.stdout).unwrap().replace("&quot;", "\"");
    assert!(picture.contains(&format!("{hostile:?}").replace('&', "&amp;")), "{picture}");
}

consfree::consfree! {
    mod doors {
        input keys : [(u8, char)];
        input lost : [char];

        pub opens : u8 -> char;
        opens door = let (^door, key) <- keys in
            if any!(fits key) && all!(key != each lost) then cost!(1, emit!(key, key)) else fail;
        fits key = key != '?';

        pub first : u8 -> (char, bool);
        first door = (min!(let (^door, key) <- keys in key), all!(let (^door, key) <- keys in fits key));
    }
}

#[test]
fn a_test_shows_its_operands_derivation_or_is_a_leaf() {
    let keys = [(1, 'a'), (2, 'b'), (2, 'c'), (3, 'd'), (3, '?')];
    let doors = doors::Inputs { keys, lost: "b" }.load();
    let derivation = doors.opens(2).explain(&'c').unwrap().unwrap();
    let expected = "\
opens 2 => 'c'  (clause 1, drew (2, 'c'))
  any!(fits key) where key = 'c' => true
    fits 'c' => true  (clause 1)
  all!(key != each lost) where key = 'c' => true  (the operand is never false)";
    assert_eq!((derivation.to_string().as_str(), derivation.check()), (expected, Ok(())));

    let derivation = doors.first(3).explain(&('?', false)).unwrap().unwrap();
    let expected = "\
first 3 => ('?', false)  (clause 1)
  min!(let (^door, key) <- keys in key) where door = 3 => '?'  (drew (3, '?'))
  all!(let (^door, key) <- keys in fits key) where door = 3 => false  (drew (3, '?'))
    fits '?' => false  (clause 1)";
    assert_eq!((derivation.to_string().as_str(), derivation.check()), (expected, Ok(())));
}

#[test]
fn explaining_a_draw_takes_no_memory_for_the_other_items_of_an_input() {
    let keys = Vec::from_iter((0..200_000).map(|at| (if at == 150_000 { 2 } else { 1 }, 'k')));
    let doors = doors::Inputs { keys, lost: "" }.load();
    doors.opens(2).max_memory(100_000).explain(&'k').unwrap().unwrap().check().unwrap();
}

consfree::consfree! {
    mod trips {
        input roads : [(u32, u32, u32)];
        input closed : [u32];

        pub travel : u32 -> u32;
        travel here = choose (let (^here, next, length) <- roads in
            if member next closed then fail else cost!(length, emit!(next, travel next))) here;

        pub reaches : u32 -> u32 -> bool;
        reaches from to = any!(travel from == to) && !any!(travel to == 999_999);
    }
}

/// A square of towns with a road each way between neighbours, and many closed towns elsewhere.
fn grid(side: u32) -> trips::Loaded {
    let across = (0..side * side).filter(|at| (at + 1) % side != 0).map(|at| (at, at + 1));
    let roads = across.chain((side..side * side).map(|at| (at - side, at)));
    let roads = Vec::from_iter(roads.flat_map(|(a, b)| [(a, b, 1), (b, a, 1)]));
    trips::Inputs { roads, closed: Vec::from_iter(100_000..100_040) }.load()
}

fn calls_of(name: &str, derivation: &consfree::Derivation) -> usize {
    assert_eq!(derivation.check(), Ok(()));
    // A deep tree is printed in parts, each of which repeats its first call.
    let text = derivation.to_string();
    text.lines()
        .filter(|line| line.trim_start().starts_with(name) && line.contains("(clause"))
        .count()
}

#[test]
fn an_explanation_is_shortest_and_takes_about_the_steps_of_a_witness() {
    let trips = grid(40);
    for (town, roads) in [(1, 1), (41, 2), (1_599, 78)] {
        let (route, statistics) = trips.travel(0).witness_with_statistics(&town);
        assert_eq!(route.unwrap().unwrap().len(), roads);
        let derivation = trips.travel(0).max_steps(4 * statistics.steps).explain(&town);
        assert_eq!(calls_of("travel ", &derivation.unwrap().unwrap()), roads + 1);
    }
}

#[test]
fn a_true_test_has_a_shortest_derivation_and_a_false_one_is_not_traced() {
    let trips = grid(40);
    // A traced plan has neither of these.
    let as_written =
        Tuning::default().without(Optimisation::Rewriting).without(Optimisation::Gathering);
    let (_, statistics) = trips.reaches(0, 41).tuning(as_written).decide_with_statistics();
    let derivation = trips.reaches(0, 41).max_steps(4 * statistics.steps).explain(&true);
    assert_eq!(calls_of("travel ", &derivation.unwrap().unwrap()), 3);
}

consfree::consfree! {
    mod subsets {
        pub takes_all : [u32] -> bool;
        takes_all items = pick items (|_| false) items;
        pick [] taken items = all taken items;
        pick (x :: xs) taken items = choose (pick xs (|y| y == x || taken y) items) (pick xs taken items);
    }
}

#[test]
fn a_lucky_search_among_sets_is_not_made_to_find_the_shortest() {
    let query = subsets::takes_all(Vec::from_iter(0..40)).max_steps(1_000_000);
    assert_eq!(calls_of("pick ", &query.explain(&true).unwrap().unwrap()), 41);
}
