//! The forms that the paper does not have, in their corners, by each way to run on terms.

use crate::{decide, parse, query};
use consfree::Program;
use consfree_conformance::shown;
use consfree_random::check_normal_form;

const GAME: &str = "pub f : [(u8, u8)] -> u8 -> bool;
                    f moves v = any!(let (^v, w) <- moves in !f moves w);";

/// A program, a call and its results.
const CORNERS: &[(&str, &str, &[&str])] = &[
    // Draws: from a suffix, from a choice of lists, at the head of an application, and of no item.
    ("pub f : [u8] -> u8; f (_ :: xs) = let x <- xs in x;", "f [1, 2, 3, 2]", &["2", "3"]),
    ("pub f : u8; f = let x <- choose [1, 2] [] [7] in x;", "f", &["1", "2", "7"]),
    (
        "pub f : [bool] -> bool -> bool; f xs y = (let x <- xs in differ x) y; differ x y = x != y;",
        "f [true, true] true",
        &["false"],
    ),
    ("pub f : [u8] -> u8; f xs = let x <- xs in x;", "f []", &[]),
    // Pins: among alternatives, of a tuple, in a repeated pattern, and rebound.
    (
        "pub f : [(u8, u8)] -> u8 -> u8; f ps k = let (^k | 0, v) <- ps in v;",
        "f [(0, 1), (1, 2), (2, 3)] 2",
        &["1", "3"],
    ),
    (
        "pub f : (bool, u8) -> [((bool, u8), char)] -> char; f k ps = let (^k, c) <- ps in c;",
        "f (true, 1) [((true, 1), 'a'), ((false, 1), 'b')]",
        &["'a'"],
    ),
    (
        "pub f : u8 -> [[u8]] -> [u8]; f x lists = let ^x :: rest <- lists in x :: rest;",
        "f 1 [[1, 2], [2, 1], [1]]",
        &["[1, 2]", "[1]"],
    ),
    ("pub f : u8 -> (u8, u8) -> u8; f x p = let (^x, x) = p in x;", "f 1 (1, 5)", &["5"]),
    ("pub f : u8 -> (u8, u8) -> u8; f x p = let (^x, x) = p in x;", "f 5 (1, 5)", &[]),
    // Tests: nested, with a name that the operand binds again, on a repeated pattern, in a closure.
    (
        "pub f : [u8] -> u8; f xs = let x <- xs in
             if all!(let y <- xs in any!(let x <- xs in x < y) || x == y) then x else fail;",
        "f [2, 1, 3]",
        &["1"],
    ),
    ("pub f : [u8] -> bool; f (x :: xs) = has!(let 2 <- x :: xs in ());", "f [2, 1]", &["true"]),
    (
        "pub f : (bool, bool); f = both (|x| any!(choose x false)); both P = (P true, P false);",
        "f",
        &["(true, false)"],
    ),
    (
        "pub f : [i64] -> (i64, i64); f xs = (min!(each xs), max!(each xs));",
        "f [3, -5000000000, 9]",
        &["(-5000000000, 9)"],
    ),
    ("pub f : (bool, bool); f = (min!(choose true false), max!(false));", "f", &["(false, false)"]),
    // Recursion through a test: won, lost, drawn, and a least result that rests on itself.
    (GAME, "f [(1, 2), (2, 1), (2, 3)] 2", &["true"]),
    (GAME, "f [(1, 2), (2, 1), (2, 3)] 1", &["false"]),
    (GAME, "f [(1, 2), (2, 1)] 1", &[]),
    ("pub f : bool; f = any!(f);", "f", &["false"]),
    ("pub f : u8; f = min!(choose 2 (if f == 2 then 3 else fail));", "f", &["2"]),
    ("pub f : u8; f = min!(choose 2 (if f == 2 then 1 else fail));", "f", &[]),
    // A test that normalisation drops with the call around it.
    (
        "f b = if b then b else never (any!(b)) flip; never b = never b; flip x = !x;",
        "f true",
        &["true"],
    ),
    // Costs and outputs: strict in their first operand, and at the head of an application.
    ("pub f : bool; f = choose (cost!(fail, true)) (emit!(choose 1 2, false));", "f", &["false"]),
    (
        "pub f : bool -> bool; f x = (cost!(2, emit!(x, flip))) x; flip x = !x;",
        "f true",
        &["false"],
    ),
    // Two copies of one generic function.
    (
        "pub f : [u8] -> [char] -> (u8, char); f a b = (head a, head b);",
        "f [1] \"x\"",
        &["(1, 'x')"],
    ),
];

fn for_each_corner(check: impl Fn(&Program, &str, &[&str])) {
    for &(source, call, results) in CORNERS {
        println!("{call} in {source}");
        check(&parse(source), call, results);
    }
}

#[test]
fn the_tableau_gives_the_results() {
    for_each_corner(|program, call, results| {
        assert_eq!(shown(&query(program, call).tableau().unwrap()), results);
    });
}

#[test]
fn evaluate_gives_one_of_the_results() {
    for_each_corner(|program, call, results| match query(program, call).evaluate().unwrap() {
        Some(found) => assert!(results.contains(&&*found.to_string()), "{found}"),
        None => assert_eq!(results, [""; 0]),
    });
}

#[test]
fn each_result_has_a_derivation_that_checks() {
    for_each_corner(|program, call, results| {
        let (query, found) = (query(program, call), query(program, call).decide().unwrap());
        assert_eq!(shown(&found), results);
        found.iter().for_each(|it| query.explain(it).unwrap().unwrap().check().unwrap());
    });
}

#[test]
fn the_printed_program_is_the_same_program() {
    for_each_corner(|program, call, results| {
        let printed = parse(&program.to_string());
        assert_eq!(printed.to_string(), program.to_string());
        assert_eq!(printed.profile(), program.profile());
        assert_eq!(decide(&printed, call), results);
    });
}

#[test]
fn the_normal_form_has_the_same_results() {
    for_each_corner(|program, call, results| {
        let normal = program.normalise();
        check_normal_form(program, &normal).unwrap();
        assert_eq!(parse(&normal.to_string()).to_string(), normal.to_string());
        assert_eq!(decide(&normal, call), results);
    });
}

#[test]
fn the_normal_form_keeps_costs_and_the_order_of_outputs() {
    let helpers = "flip x = !x; loud x = emit!('f', flip); first x y = x; apply F x = F x;";
    for (body, outputs) in [
        ("(emit!('h', cost!(2, flip))) (emit!('a', let y = x in y))", "['h', 'a']"),
        (
            "(let y <- emit!('h', [true]) in cost!(2, flip)) (emit!('a', let y = x in y))",
            "['h', 'a']",
        ),
        ("(if x then loud x else flip) (cost!(2, emit!('a', x)))", "['f', 'a']"),
        ("(choose first) (emit!('a', x)) (cost!(2, emit!('b', let y = x in y)))", "['a', 'b']"),
    ] {
        let program = parse(&format!("pub f : bool -> bool; f x = {body}; {helpers}"));
        check_normal_form(&program, &program.normalise()).unwrap();
        for program in [program.normalise(), program] {
            let query = query(&program, "f true");
            let [(result, 2)] = &query.cheapest().unwrap()[..] else { panic!("{program}") };
            assert_eq!(
                format!("{:?}", query.witness(result).unwrap().unwrap()),
                outputs,
                "{program}"
            );
        }
    }
}
