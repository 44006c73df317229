//! What is refused as a likely mistake, and what is near one and right.

use crate::support::joined;
use consfree_compiler::{Kind, compile_text};

/// The text from the place of each mistake to the next space.
#[track_caller]
fn mistakes(text: &str) -> Vec<&str> {
    let errors = compile_text(text).err().unwrap_or_default();
    assert!(errors.iter().all(|error| error.kind == Kind::Mistake), "{text}: {errors:?}");
    assert!(compile_text(&format!("#![as_written] {text}")).is_ok(), "{text}");
    let columns = errors.into_iter().map(|it| it.location.unwrap().column as usize);
    columns.map(|column| text[column - 1..].split([' ', ',', ')']).next().unwrap()).collect()
}

#[test]
fn a_variable_or_a_row_that_cannot_be_meant_is_refused() {
    for (text, expected) in [
        ("f MAX = true; f _ = false;", &["MAX"][..]),
        ("f MIN = 1; f MAX = 2; f _ = 3;", &["MIN", "MAX"]),
        ("f x = match x { (3, MAX) => 1, (3, 0..=9) => 2 };", &["MAX"]),
        ("f END [] = 1; f END (_ :: _) = 2; f _ _ = 3;", &["END", "END"]),
        ("f (1 | 2) TOP = 1; f (2 | 1) \"ab\" = 2;", &["TOP"]),
        ("data T = A | B; f A TOP = 1; f B _ = 2; f _ true = 3;", &["TOP"]),
        ("data Colour = Red | Green; f Green = 1; f Rde = 2;", &["Rde"]),
        ("g<T> : T -> bool; g MAX = true; g _ = false; f = (g 1, g 'a');", &["MAX"]),
        ("f max = true; f _ = false;", &["f"]),
        ("f = 1; f = 2;", &["f"]),
        ("f \"ab\" = 1; f (_ :: _) = 2; f \"ab\" = 3; f \"b\" = 4; f [] = 5;", &["f", "f"]),
        ("f x = match x { 'a'..='z' => 1, 'q' => 2, _ => 3 };", &["'q'"]),
        ("f x xs = let x <- xs in true;", &["x"]),
        ("f x p = let (x, y) = p in x && y;", &["x"]),
        ("f xs = let (a, b) <- xs in a;", &["b"]),
        ("f xs = let (a, _) <- xs in (|y| let (a, ^y) <- xs in a) a;", &["a"]),
        ("input root : u8; f xs = let (root, x) <- xs in (root, x);", &["root"]),
        ("f x = blocked x; blocked 1 = true; bloked _ = false;", &["bloked"]),
    ] {
        assert_eq!(mistakes(text), expected, "{text}");
    }
}

#[test]
fn other_variables_and_rows_are_right() {
    for text in [
        "f 0 = true; f Other = false;",
        "f Key xs = let ^Key <- xs in true;",
        "f [] Seen = true; f (_ :: _) Seen = false;",
        "f (1 | 2) Some = 1; f (2 | 3) _ = 2;",
        "f = g (|x| !x); g Test = true;",
        "f x = let x = !x in x;",
        "f x = match (x, x) { (x, true) => x, (_, x) => x };",
        "f xs = let _ :: xs = xs in xs;",
        "f v xs = let (^v, v) <- xs in v;",
        "f xs = let (a, _b) <- xs in let (^a, _b) <- xs in true;",
        "f xs = (let (a, _) <- xs in a, let (_, a) <- xs in a);",
        "input root : u8; f xs = let (^root, root) <- xs in root;",
        "f = step1; step1 = true; step2 = false;",
        "f = blocked; blocked = true; bloked : bool; bloked = false;",
        "f = blocked && bloked; blocked = true; bloked = false;",
        "f = blocked; blocked = true; other = f; bloked = false;",
    ] {
        assert_eq!(mistakes(text), [""; 0], "{text}");
    }
}

#[test]
fn the_search_for_hidden_rows_gives_up_in_time_and_still_sees_plain_ones() {
    // Each row fixes one place of forty, which makes the search branch at every place.
    let row = |at: usize| {
        let place = |n: usize| {
            if n == at / 2 {
                "true"
            } else if n == 39 - at / 2 && at % 2 == 1 {
                "false"
            } else {
                "_"
            }
            .into()
        };
        format!("f {} = 1;", joined(40, " ", place))
    };
    let table = joined(3_000, " ", |n| format!("square {n} = 0;"));
    let text =
        format!("{} f {} = 2; {table} square 77 = 1;", joined(80, " ", row), "_ ".repeat(40));
    assert_eq!(mistakes(&text).last(), Some(&"square"));
}

const SEARCHES: &str = "coin = choose true false; among x xs = x == each xs; \
    drawn x xs = let ^x <- xs in true; via x xs = x && among x xs; \
    tested x xs = any!(among x xs); either x = choose x (x == false); same b = b && true; \
    not b = if b then false else true; flip = |b| !b; none P xs = !any P xs; \
    counter c = psi(poly(1, 1));";

const MISREAD: [&str; 24] = [
    "!coin",
    "!either x",
    "x && !among x xs",
    "!drawn x xs",
    "!via x xs",
    "!(x == each xs)",
    "each xs != x",
    "x != each xs",
    "!member coin xs",
    "any!(x && !among x xs)",
    "all (|y| !among y xs) xs",
    "drawn x xs || x",
    "x || drawn x xs || x",
    "if among x xs then x else true",
    "let b = among x xs in !b",
    "let b = among x xs in let d = same b in d || x",
    "let (b, d) = (among x xs, x) in d && !any!(b)",
    "let b = among x xs in all!(!b)",
    "not (among x xs)",
    "flip (either x)",
    "let neg = |b| !b in neg (among x xs)",
    "any (|y| among y xs) xs",
    "let P = |y| among y xs in !P x",
    "none either xs",
];

#[test]
fn a_truth_with_several_results_is_not_read_as_one() {
    for body in MISREAD {
        assert_eq!(mistakes(&format!("f x xs = {body}; {SEARCHES}")).len(), 1, "{body}");
    }
}

#[test]
fn other_uses_of_a_choice_are_right() {
    for body in [
        "!any!(among x xs)",
        "(among x xs) == false",
        "match among x xs { true => x, false => true }",
        "all!(among x xs) && !all!(coin)",
        "all!(x != each xs) && all!(let y <- xs in y || !among y xs)",
        "!tested x xs || !member x xs",
        "x || drawn x xs",
        "drawn x xs || false",
        "if among x xs then x else fail",
        "if coin then x else true",
        "either x || x",
        "let y = coin in !y && !member y xs",
        "not coin && flip (each [true, false])",
        "let y <- xs in !y || not y",
        "let b = among x xs in b == false || x",
        "!c.zero xs (c.pred xs (c.seed xs))",
        "all (|y| among y xs) xs && !any (|y| y) xs && !all same xs",
        "let P = choose same not in !P x",
    ] {
        assert_eq!(mistakes(&format!("f x xs = {body}; {SEARCHES}")), [""; 0], "{body}");
    }
}

#[test]
fn the_advice_compiles_in_place_of_what_it_mends() {
    for (before, wrong, after, mended) in [
        ("", "!among x xs", "", "!any!(among x xs)"),
        ("", "!(x == each xs)", "", "(x == each xs) == false"),
        ("", "(each xs) != x", "", "!any!((each xs) == x)"),
        ("if ", "among x xs", " then x else true", "any!(among x xs)"),
        ("", "drawn x xs", " || x", "any!(drawn x xs)"),
        ("let b = ", "among x xs", " in !b", "any!(among x xs)"),
        ("any (", "|y| among y xs", ") xs", "|y| any!(among y xs)"),
        ("any (", "among x", ") [[true]]", "|y| any!(among x y)"),
    ] {
        let program = |middle| format!("f x xs = {before}{middle}{after}; {SEARCHES}");
        let message = compile_text(&program(wrong)).unwrap_err().remove(0).message;
        assert!(message.contains(mended), "{message}");
        assert_eq!(mistakes(&program(mended)), [""; 0], "{mended}");
    }
}
