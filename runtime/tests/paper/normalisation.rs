//! Lemma 1 on the cases, and each of its steps alone. The random programs check it too.

use crate::{decide, parse};
use consfree_conformance::{CASES, case};
use consfree_random::check_normal_form;

fn normal_source(source: &str) -> String {
    let program = parse(source);
    check_normal_form(&program, &program.normalise()).unwrap();
    program.normalise().to_string()
}

#[test]
fn every_case_keeps_its_results_and_gets_the_form_of_the_lemma() {
    let mut compared = 0;
    for case in CASES.iter().filter(|case| case.program().profile().class.is_some()) {
        let normal = case.program().normalise();
        check_normal_form(case.program(), &normal).unwrap();
        for it in case.expectations() {
            assert_eq!(decide(&normal, it.call), it.results, "{}", case.name);
            compared += 1;
        }
    }
    assert!(compared >= 100, "only {compared} calls");
}

#[test]
fn the_profile_is_that_of_the_normal_form() {
    for case in CASES {
        let normal = case.program().normalise();
        let mut measured = parse(&normal.to_string()).profile().to_owned();
        measured.class = case.program().profile().class;
        // A parsed program is rewritten too, which may lower its degree.
        measured.degree = measured.degree.max(normal.profile().degree);
        assert_eq!(normal.profile().to_owned(), measured, "{}", case.name);
    }
}

#[test]
fn a_clause_of_improper_type_takes_another_argument() {
    let text = case("paper_proper").program().normalise().to_string();
    assert!(text.contains("fst x x_2 = const x x_2;\n"), "{text}");
    assert!(text.contains("snd x x_2 = id x_2;\n"), "{text}");
}

#[test]
fn a_clause_of_proper_type_keeps_its_arity() {
    let text = case("eta_matters").program().normalise().to_string();
    assert!(text.contains("pick = choose keep flip;\n"), "{text}");
}

#[test]
fn arguments_move_into_branches() {
    let text = case("applied_choice").program().normalise().to_string();
    assert!(text.contains("if b then left x y else choose (left x y) (right x y);"), "{text}");
    let text = normal_source("f x = (let y = !x in g y) x; g a b = a == b;");
    assert!(text.contains("f x = let y = !x in g y x;"), "{text}");
}

#[test]
fn a_call_with_an_improper_argument_fails_and_its_function_goes() {
    let text =
        normal_source("f b = if b then b else never b flip; never b = never b; flip x = !x;");
    assert!(text.contains("f b = if b then b else fail;"), "{text}");
    assert!(!text.contains("never"), "{text}");
}

#[test]
fn a_function_that_gives_an_improper_tuple_goes() {
    let text = normal_source("f b = !b; pair b = (f, !b);");
    assert_eq!(text, format!("{}pub f : bool -> bool;\nf b = !b;\n", crate::AS_WRITTEN));
}

#[test]
fn nested_branching_heads_do_not_grow_exponentially() {
    let body = (0..40).fold("x".to_owned(), |inner, _| format!("(choose keep flip) ({inner})"));
    let source = format!("f x = {body}; keep x = x; flip x = !x;");
    assert!(normal_source(&source).len() < 10 * source.len());
    assert_eq!(decide(&parse(&source).normalise(), "f true"), ["false", "true"]);
}
