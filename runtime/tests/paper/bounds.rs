//! `decide` keeps the bounds that the compiler claims, in counts and not in times.

use crate::{bits, parse, query};
use consfree::__private::Strategy;
use consfree::{Class, Program, Statistics};
use consfree_conformance::{case, shown};

/// The closure's type is curried and can hold itself, so its tables have tables as results. Those
/// of `own` need their own earlier rows, and so are handed over many times as they grow.
const CURRIED: &str = "
    pub f : [bool] -> bool;
    f xs = wrap xs own xs;
    wrap [] F all = F all all;
    wrap (x :: xs) F all = wrap xs (if x then swap F else negate F) all;
    swap F a = |b| F b a;
    negate F a b = !F a b;
    own = step again;
    again a = own a;
    step F [] = |b| b == [];
    step F (_ :: a) = let G = F a in |b| match b { [] => false, _ :: rest => G rest };
";

fn on_tables(program: &Program, call: &str) -> (Vec<String>, Statistics) {
    let (results, statistics) =
        query(program, call).strategy(Strategy::Tables).decide_with_statistics();
    assert!(statistics.tables > 0, "no table was built");
    (shown(&results.unwrap()), statistics)
}

#[test]
fn deterministic_curried_closures_keep_one_result_per_row_and_call() {
    let program = parse(CURRIED);
    assert_eq!(program.profile().class, Some(Class::ExpTime(1)));
    assert_eq!(program.profile().arrow_depth, 2);
    for n in 1..=6 {
        let (results, statistics) = on_tables(&program, &format!("f {}", bits(n)));
        let negations = n - n.div_ceil(3);
        assert_eq!(results, [(negations % 2 == 0).to_string()]);
        assert_eq!((statistics.most_results_per_row, statistics.most_results_per_call), (1, 1));
    }
}

#[test]
fn with_a_choice_the_same_counts_exceed_one() {
    let program = parse(&CURRIED.replace("!F a b", "choose (F a b) (!F a b)"));
    let (results, statistics) = on_tables(&program, &format!("f {}", bits(3)));
    assert_eq!(results, ["false", "true"]);
    assert!(statistics.most_results_per_row > 1 && statistics.most_results_per_call > 1);
}

/// Checks that `program` is proved to be in P, and that doubling the input multiplies the steps by
/// no more than a polynomial of this `degree` would, give or take its lower terms.
fn assert_polynomial(program: &Program, degree: u32, least: usize, call: impl Fn(usize) -> String) {
    assert!(program.profile().class.is_some_and(|class| class.is_within(Class::P)));
    let steps = [least, 2 * least, 4 * least].map(|n| {
        let (results, statistics) = query(program, &call(n)).decide_with_statistics();
        results.unwrap();
        statistics.steps
    });
    assert!(steps[0] < steps[2], "the steps do not grow: {steps:?}");
    for pair in steps.windows(2) {
        assert!(pair[1] * 4 <= pair[0] * (5 << degree), "{steps:?} is not of degree {degree}");
    }
}

#[test]
fn a_doubly_recursive_definition_takes_linearly_many_steps() {
    let program =
        parse("pub f : [bool] -> bool; f (_ :: x :: xs) = f (x :: xs) != f xs; f _ = true;");
    assert_polynomial(&program, 1, 1_000, |n| format!("f {}", bits(n)));
}

#[test]
fn an_ambiguous_grammar_takes_cubically_many_steps() {
    let program = case("left_recursion").program();
    assert_polynomial(program, 3, 16, |n| format!("balanced \"{}\"", "()".repeat(n)));
}

#[test]
fn flat_closures_take_polynomially_many_steps() {
    let program = case("class_p_flat_closures").program();
    let numbers = |from, n| Vec::from_iter(from..from + n);
    assert_polynomial(program, 2, 25, |n| {
        format!("overlap {:?} {:?}", numbers(0, n), numbers(n, n))
    });
}

#[test]
fn closures_of_bounded_depth_with_choice_take_polynomially_many_steps() {
    let program = parse(
        "pub f : [bool] -> [bool];
         f xs = twice (meet (suffix xs)) xs;
         twice F xs = choose xs (twice F (F (F xs)));
         meet ys xs = choose ys (suffix xs);
         suffix xs = choose xs (let _ :: rest = xs in suffix rest);",
    );
    assert_eq!(program.profile().data_order, 1);
    assert_polynomial(&program, 4, 6, |n| format!("f {}", bits(n)));
}

#[test]
fn a_machine_under_a_polynomial_clock_takes_polynomially_many_steps() {
    // The clock has degree 2, and the tape is a function of a time and a cell.
    let program = case("machine_palindrome").program();
    assert_polynomial(program, 6, 6, |n| format!("run {:?}", vec![true; n]));
}
