//! The ways to run on terms hold to their limits, whichever part of them grows.

use crate::{parse, query};
use consfree::{Error, Query, Value};
use std::sync::{Arc, Mutex};

/// The most steps and work between two looks at the limits: 4,096 of each, and some to spare.
const MOST_BETWEEN_LOOKS: u64 = 3 * 4_096;

type Run = fn(&Query<Value>) -> Result<(), Error>;

const EVALUATE: Run = |query| query.evaluate().map(drop);
const TABLEAU: Run = |query| query.tableau().map(drop);

/// The outcome of `run`, and all its steps and work.
fn effort(
    query: Query<Value>,
    run: impl FnOnce(&Query<Value>) -> Result<(), Error>,
) -> (Result<(), Error>, u64) {
    let stretches = Arc::new(Mutex::new(Vec::new()));
    let log = Arc::clone(&stretches);
    let outcome = run(&query.on_look(move |stretch| log.lock().unwrap().push(stretch)));
    let stretches = stretches.lock().unwrap();
    assert!(stretches.iter().all(|&it| it <= MOST_BETWEEN_LOOKS), "{:?}", stretches.iter().max());
    (outcome, stretches.iter().sum())
}

fn numbers(count: usize, separator: &str) -> String {
    Vec::from_iter((0..count).map(|number| number.to_string())).join(separator)
}

fn endless(items: &str) -> Query<Value> {
    query(&parse(&format!("pub main : u16 -> u16; {items}")), "main 0")
}

#[test]
fn a_long_constant_is_built_once_and_that_is_counted() {
    let text = "abc".repeat(10_000);
    for constant in [format!("{text:?}"), format!("[(1, {text:?})]")] {
        let query = endless(&format!("main x = if {constant} == [] then x else main x;"));
        let (outcome, work) = effort(query.max_steps(5_000), EVALUATE);
        assert!(matches!(outcome, Err(Error::StepLimit { .. })));
        assert!((text.len() as u64..500_000).contains(&work), "{work}");
    }
}

#[test]
fn a_step_that_is_long_for_its_clause_counts_as_that_much_work() {
    const SIZE: usize = 2_000;
    let clauses = String::from_iter((1..SIZE).map(|number| format!("main {number} = 0;")));
    for items in [
        format!("{clauses} main x = main x;"),
        format!("main x = match x {{ {} => 0, _ => main x }};", &numbers(SIZE, " | ")[4..]),
        format!("main x = if [{}] == [] then x else main x;", "x, ".repeat(SIZE)),
    ] {
        let program = parse(&format!("#![allow_cons] pub main : u16 -> u16; {items}"));
        let (outcome, work) = effort(query(&program, "main 0").max_steps(50), EVALUATE);
        assert!(matches!(outcome, Err(Error::StepLimit { .. })));
        assert!(work > 40 * SIZE as u64, "{work}");
    }
}

#[test]
fn a_wide_choice_or_draw_takes_no_more_memory_than_a_narrow_one() {
    let choice = |width| format!("main x = main (choose {});", numbers(width, " "));
    let draw = |width| format!("main x = let y <- [{}] in main y;", numbers(width, ", "));
    for items in [choice(2), choice(256), draw(2), draw(256)] {
        // Each step leaves one more path waiting.
        let limited =
            |bytes| effort(endless(&items).max_steps(4_000).max_memory(bytes), EVALUATE).0;
        assert!(matches!(limited(2 << 20), Err(Error::StepLimit { .. })), "{items}");
        assert!(matches!(limited(100 << 10), Err(Error::MemoryLimit { .. })), "{items}");
    }
}

#[test]
fn the_tableau_looks_at_the_limits_inside_a_long_row() {
    let program = parse(&format!("pub f : (i32, i32); f = (1, 2); g = [{}];", numbers(150, ", ")));
    let (outcome, work) = effort(query(&program, "f"), TABLEAU);
    assert!(outcome.is_ok() && work > 150 * 150, "{outcome:?}, {work}");
}

#[test]
fn a_draw_far_down_a_list_is_explained_without_a_walk_to_it() {
    let program = parse(
        "pub last : [(u16, u16)] -> u16 -> bool;
         last _ 0 = true;
         last edges v = let (^v, w) <- edges in last edges w;",
    );
    let work = |length: usize| {
        let edges = Vec::from_iter((0..length).map(|vertex| (vertex + 1, vertex)));
        let query = query(&program, &format!("last {edges:?} {length}"));
        let yes = query.decide().unwrap().remove(0);
        effort(query, |query| query.explain(&yes).map(|it| it.unwrap().check().unwrap())).1
    };
    let (short, long) = (work(1_000), work(8_000));
    assert!(long < 12 * short, "{short}, and then {long}");
}

#[test]
fn a_derivation_that_is_far_larger_than_its_run_meets_the_limits() {
    // `decide` sees two functions, but a derivation names each of exponentially many closures.
    let program = parse(
        "pub f : [bool] -> bool; f xs = go xs same;
         go [] F = F true;
         go (_ :: xs) F = go xs (left F) && go xs (right F);
         same x = x; left F x = F x; right F x = F x;",
    );
    let query = query(&program, &format!("f {:?}", [true; 40]));
    let yes = query.decide().unwrap().remove(0);
    let explain = |query: &Query<Value>| query.explain(&yes).map(drop);
    let outcome = effort(query.clone().max_memory(2 << 20), explain).0;
    assert!(matches!(outcome, Err(Error::MemoryLimit { .. })), "{outcome:?}");
    assert!(matches!(effort(query.max_steps(200_000), explain).0, Err(Error::StepLimit { .. })));
}

#[test]
fn a_limit_inside_a_test_is_an_error_and_never_false() {
    let program = parse("pub f : [u16] -> bool; f xs = any!(each xs == each xs && false);");
    let query = query(&program, &format!("f [{}]", numbers(500, ", "))).max_steps(300);
    assert!(matches!(query.evaluate(), Err(Error::StepLimit { .. })));
}
