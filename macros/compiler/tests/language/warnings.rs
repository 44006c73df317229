//! When the compiler warns, and when it keeps quiet.

use crate::support::joined;
use consfree_compiler::check_text;

/// The text from the place of each warning to the next space.
#[track_caller]
fn warned(text: &str) -> Vec<&str> {
    let compiled = check_text(text);
    assert!(compiled.program.is_ok(), "{:?}", compiled.program);
    let columns = compiled.warnings.into_iter().map(|it| it.location.unwrap().column as usize);
    columns.map(|column| text[column - 1..].split(' ').next().unwrap()).collect()
}

#[test]
fn a_capital_that_hides_a_later_row_is_a_warning() {
    for (text, expected) in [
        ("f MAX = true; f _ = false;", &["MAX"][..]),
        ("f MIN = 1; f MAX = 2; f _ = 3;", &["MIN", "MAX"]),
        ("f x = match x { (3, MAX ) => 1, (3, 0..=9) => 2 };", &["MAX"]),
        ("f END [] = 1; f END (_ :: _) = 2; f _ _ = 3;", &["END", "END"]),
        ("f (1 | 2) TOP = 1; f (2 | 1) \"ab\" = 2;", &["TOP"]),
        ("data T = A | B; f A TOP = 1; f B _ = 2; f _ true = 3;", &["TOP"]),
        ("data Colour = Red | Green; f Green = 1; f Rde = 2;", &["Rde"]),
        ("g<T> : T -> bool; g MAX = true; g _ = false; f = (g 1, g 'a');", &["MAX"]),
    ] {
        assert_eq!(warned(text), expected, "{text}");
    }
}

#[test]
fn any_other_variable_is_none() {
    for text in [
        "f max = true; f _ = false;",
        "f Used = Used; f _ = false;",
        "f Key xs = let ^Key <- xs in true; f _ _ = false;",
        "f 0 = true; f Other = false;",
        "f [] Seen = true; f (_ :: _) Seen = false;",
        "f true _ = 1; f false _ = 2; f Late 0 = 3; f _ 0 = 4;",
        "f (1 | 2) Some = 1; f (2 | 3) _ = 2;",
        "f = g (|x| !x); g Test = true; g _ = false;",
    ] {
        assert_eq!(warned(text), [""; 0], "{text}");
    }
}

#[test]
fn the_search_for_hidden_rows_gives_up_in_time() {
    // Each row fixes one place of forty, which makes the search branch at every place.
    let row = |at: usize| {
        let place =
            |n: usize| if n == at / 2 { at.is_multiple_of(2).to_string() } else { "_".into() };
        format!("f {} Z = 1;", joined(40, " ", place))
    };
    let text = format!("{} f {} = 2;", joined(80, " ", row), "_ ".repeat(41));
    assert!(check_text(&text).program.is_ok());
}

const SEARCHES: &str = "coin = choose true false; among x xs = x == each xs; \
    drawn x xs = let ^x <- xs in true; via x xs = x && among x xs; \
    bound xs = let y = each xs in if y then false else true; \
    tested x xs = any!(among x xs); sure = choose true true; idle x = let _ = coin in x; \
    counter c = psi(poly(1, 1));";

#[test]
fn negating_a_search_is_a_warning() {
    for body in [
        "!coin",
        "x && !among x xs",
        "!drawn x xs",
        "!via x xs",
        "!bound xs",
        "!(x == each xs)",
        "!member coin xs",
        "any!(x && !among x xs)",
        "all (|y| !among y xs) xs",
    ] {
        let text = format!("f x xs = {body}; {SEARCHES}");
        assert!(matches!(warned(&text)[..], [at] if at.starts_with('!')), "{body}");
    }
}

#[test]
fn any_other_negation_is_none() {
    for body in [
        "!any!(among x xs)",
        "(among x xs) == false",
        "all!(among x xs) && !all!(coin)",
        "any!(let y <- xs in !among y xs)",
        "!tested x xs",
        "!member x xs",
        "!sure",
        "!idle x",
        "let y = coin in !member y xs",
        "!c.zero xs (c.pred xs (c.seed xs))",
        "!(choose true false)",
        "true; flip [] = coin; flip (_ :: r) = !flip r",
    ] {
        assert_eq!(warned(&format!("f x xs = {body}; {SEARCHES}")), [""; 0], "{body}");
    }
}
