//! The measures, each row of the table of classes, and the degree.

mod bounds {
    mod degrees;
    mod folds;
}
mod support;

use consfree_compiler::Kind;
use consfree_ir::Class;
use support::{accepted, assert_refused};

/// Closures of the type `bool -> bool` that nest, under tail recursion.
const NESTING: &str = "f x = go same x; go F x = go (twice F) x; twice F x = F (F x); same x = x;";
const NOT_TAIL: &str = "odd x = !odd x;";
const CHOICE: &str = "coin = choose true false;";
/// A variable of order 1 and arrow depth 3.
const CURRIED: &str = "three G = G true true true && true;";
const ORDER_TWO: &str = "use H = H same && true;";

#[test]
fn the_proved_class_is_the_least_that_applies() {
    let flat = "f x = apply same x; apply F x = F x; same x = x;";
    let rows: [(&[&str], Class); 13] = [
        (&["f x = f x;"], Class::L),
        (&["f x = f x;", CHOICE], Class::NL),
        (&[NOT_TAIL], Class::P),
        (&[NOT_TAIL, CHOICE], Class::P),
        (&[flat, NOT_TAIL, CHOICE, CURRIED, ORDER_TWO], Class::P),
        (&[NESTING], Class::PSpace),
        (&[NESTING, CURRIED], Class::PSpace),
        (&[NESTING, NOT_TAIL, CURRIED], Class::ExpTime(1)),
        (&[NESTING, CHOICE], Class::ExpTime(1)),
        (&[NESTING, CHOICE, CURRIED], Class::ExpTime(3)),
        (&[NESTING, ORDER_TWO], Class::ExpSpace(1)),
        (&[NESTING, ORDER_TWO, NOT_TAIL], Class::ExpTime(2)),
        (&[NESTING, ORDER_TWO, CHOICE], Class::ExpTime(2)),
    ];
    let chain = [
        "L",
        "NL",
        "P",
        "PSPACE",
        "EXP",
        "EXPSPACE",
        "EXPTIME(2)",
        "EXPSPACE(2)",
        "EXPTIME(3)",
        "ELEMENTARY",
    ];
    for (parts, class) in rows {
        let text = parts.concat();
        assert_eq!(accepted(&text).profile.class, Some(class), "{text}");
        let (below, rest) =
            chain.split_at(chain.iter().position(|name| *name == class.to_string()).unwrap());
        for name in below {
            let words = format!("not proved to be in {name}, only in {class}\n");
            assert_refused(&format!("#![class({name})] {text}"), Kind::Restriction, &words);
            assert_refused(
                &format!("#![class({name})] {text}"),
                Kind::Restriction,
                "note: on line 1, ",
            );
        }
        rest.iter().for_each(|name| _ = accepted(&format!("#![class({name})] {text}")));
    }
}

#[test]
fn tail_position_is_inherited_only_where_nothing_is_left_to_do() {
    for (body, is_tail) in [
        ("if x then f x else f x", true),
        ("match x { true => f x, _ => let y = x in f y }", true),
        ("choose (f x) (f x)", true),
        ("x && (x || f x)", true),
        ("(|y| f y) x", true),
        ("g x", true),
        ("if f x then x else x", false),
        ("let y = f x in y", false),
        ("f x && x", false),
        ("x && f x && x", false),
        ("!g x", false),
        ("f x == x", false),
        ("f (f x)", false),
        ("apply f x", false),
        ("apply (|y| f y) x", false),
        ("(if x then f else f) x", false),
    ] {
        let program = accepted(&format!("f x = {body}; g x = f x; apply F x = F x;"));
        assert_eq!(program.profile.tail_recursive, is_tail, "{body}");
    }
}

#[test]
fn measures_are_over_variables_and_not_over_functions() {
    for (text, order, depth, unitary) in [
        ("f x = (if x then g else g) x x; g a b = a && b;", 0, 0, true),
        ("f x = (|a, b| a && b) x x;", 0, 0, true),
        ("f x = let _ = g in x; g a b = a && b;", 1, 2, false),
        ("f x = let (G, y) = (g, x) in G y; g a = !a;", 1, 1, true),
        ("f x = match (g, x) { pair => x }; g a = !a;", 1, 1, false),
        ("f x = (|H| H g) (|G| G x); g a = !a;", 2, 2, true),
    ] {
        let profile = accepted(text).profile;
        assert_eq!(
            (profile.data_order, profile.arrow_depth, profile.unitary),
            (order, depth, unitary),
            "{text}"
        );
    }
}

#[test]
fn counters_have_the_measures_of_their_lemmas() {
    for (counter, order, deterministic, class) in [
        ("poly(3, 2)", 0, true, Class::L),
        ("exp(poly(1, 1))", 1, true, Class::PSpace),
        ("exp(exp(poly(1, 1)))", 2, true, Class::ExpSpace(1)),
        ("psi(poly(1, 1))", 1, false, Class::ExpTime(1)),
        ("psi(psi(psi(poly(1, 1))))", 1, false, Class::ExpTime(3)),
        ("psi(exp(poly(1, 1)))", 1, false, Class::ExpTime(2)),
        ("exp(psi(poly(1, 1)))", 2, false, Class::ExpTime(2)),
    ] {
        let profile = accepted(&format!("#![tail_recursive] counter c = {counter};")).profile;
        assert_eq!(
            (profile.data_order, profile.deterministic, profile.class),
            (order, deterministic, Some(class)),
            "{counter}"
        );
    }
}
