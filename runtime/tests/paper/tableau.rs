//! The paper's own algorithm against `decide`. The random programs compare them too.

use crate::{bits, decide, parse, query};
use consfree::{CancelToken, Error};
use consfree_conformance::{CASES, case, shown};
use std::time::Duration;

/// A few tableaux fit, and yet take far longer than all the others together.
const MOST_STEPS: u64 = 1_000_000;
const MUST_FIT: &[&str] = &[
    "paper_even",
    "paper_choose",
    "paper_proper",
    "call_time_choice",
    "eta_matters",
    "strict",
    "feedback",
    "applied_choice",
    "left_recursion",
];

fn refusal(source: &str, call: &str) -> String {
    match query(&parse(source), call).tableau() {
        Err(Error::TableTooLarge { statements, .. }) => statements,
        other => panic!("expected a refusal, found {other:?}"),
    }
}

#[test]
fn the_tableau_equals_decide_on_every_case_that_fits() {
    let (mut fitted, mut refused) = (0, 0);
    for case in CASES.iter().filter(|case| case.program().profile().class.is_some()) {
        for call in case.expectations().iter().map(|it| it.call) {
            match query(case.program(), call).max_steps(MOST_STEPS).tableau() {
                Err(
                    Error::TableTooLarge { .. } | Error::StepLimit { .. } | Error::NotInThePaper,
                ) if !MUST_FIT.contains(&case.name) => refused += 1,
                found => {
                    let found = found.map(|results| shown(&results));
                    assert_eq!(found, Ok(decide(case.program(), call)), "{}: {call}", case.name);
                    fitted += 1;
                }
            }
        }
    }
    assert!(MUST_FIT.iter().all(|name| !case(name).expectations().is_empty()));
    assert!(fitted >= 65 && refused >= 1, "{fitted} fitted, and {refused} did not");
}

#[test]
fn curried_functions_are_ordered_by_what_they_cover() {
    // `both` takes a table whose results are tables, so steps 2a and 2f need `⊒` two levels deep.
    let source = "f x = both differ x; both F x = (F x x, F x (!x)); differ x y = x != y;";
    assert_eq!(shown(&query(&parse(source), "f true").tableau().unwrap()), ["(false, true)"]);
}

#[test]
fn a_type_without_values_does_no_harm() {
    let source = "pub f : [u8] -> bool; f xs = g first xs; first (x :: _) = x;
                  g F xs = if xs == [] then true else F xs == F xs;";
    assert_eq!(shown(&query(&parse(source), "f []").tableau().unwrap()), ["true"]);
}

#[test]
fn a_refusal_gives_the_exact_count() {
    // B has n lists. For each of `f` and `start` there are n^2 calls, with n outcomes each. The
    // bodies have n^2 environments, and 1 and 3 sub-expressions.
    let source = "pub f : [bool] -> [bool] -> [bool]; f xs ys = xs;";
    let n = 1000_u64;
    let call = format!("f {} []", bits(n as usize - 1));
    assert_eq!(refusal(source, &call), ((2 + 1 + 3) * n.pow(3)).to_string());
}

#[test]
fn a_draw_is_refused_if_its_items_are_too_many_to_try() {
    let pattern = "(0, 0, 0, 0, 0, 0, 0, 0)";
    let source = format!("pub f : [i32] -> bool; f _ = let {pattern} <- [{pattern}] in true;");
    assert!(refusal(&source, &format!("f {:?}", Vec::from_iter(0..1000))).len() > 24);
}

#[test]
fn a_refusal_gives_a_tower_when_digits_are_too_many() {
    let source = "pub f : [bool] -> bool; f xs = give (|F| F xs); give G = G (|xs| xs == []);";
    let count = refusal(source, &format!("f {}", bits(200)));
    assert!(count.starts_with("at least 2^2^3"), "{count}");
}

#[test]
fn the_tableau_obeys_every_limit() {
    let call = format!("balanced \"{}\"", "()".repeat(100));
    let query = || query(case("left_recursion").program(), &call);
    let token = CancelToken::new();
    token.cancel();
    assert!(matches!(query().max_steps(10_000).tableau(), Err(Error::StepLimit { .. })));
    assert!(matches!(query().max_memory(100_000).tableau(), Err(Error::MemoryLimit { .. })));
    assert_eq!(query().timeout(Duration::ZERO).tableau(), Err(Error::Deadline));
    assert_eq!(query().cancel_on(&token).tableau(), Err(Error::Cancelled));
}

#[test]
fn a_program_that_builds_data_has_no_tableau() {
    let program = parse("#![allow_cons] pub f : [bool] -> [bool]; f xs = true :: xs;");
    assert_eq!(query(&program, "f []").tableau(), Err(Error::NotConsFree));
}

#[test]
fn a_deep_program_is_normalised_printed_and_solved_on_a_small_stack() {
    let branches = "if x then flip else ".repeat(100);
    let source =
        format!("f x = ({branches}flip) ({}x); flip x = !x;", "let x = !x in ".repeat(100));
    let run = move || {
        let program = parse(&source);
        assert_eq!(decide(&parse(&program.normalise().to_string()), "f true"), ["false"]);
        let refused = query(&program, "f true").tableau();
        assert!(matches!(refused, Err(Error::TableTooLarge { .. })), "{refused:?}");
        let program = parse(&format!("f x = {}!x;", "if !x then x else ".repeat(390)));
        assert_eq!(shown(&query(&program, "f true").tableau().unwrap()), ["false"]);
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(run).unwrap().join().unwrap();
}
