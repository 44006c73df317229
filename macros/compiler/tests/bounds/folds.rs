//! Primitive recursion: what is a fold, the rank, and its class.

use crate::support::{accepted, assert_refused, refused};
use consfree_compiler::Kind;
use consfree_ir::Class;

const DEMAND: &str = "#![primitive_recursive]";

#[test]
fn a_fold_recurs_on_a_matched_tail_and_changes_nothing_else() {
    for text in [
        "f x = !x;",
        "f [] = true; f (_ :: xs) = !f xs && f xs;",
        "f y (x :: xs) z = f y xs z;",
        "f (_ :: _ :: xs) = f xs;",
        "f (_ :: y :: xs) = f (y :: xs);",
        "f (_ :: (y :: z :: xs)) = f (z :: (xs));",
        "f [_, y] = f [y];",
        "f xs y = match xs { [] => y, _ :: rest => f rest y };",
        "f xs y = let (_ :: rest, z) = (xs, y) in f rest z;",
        "f (_ :: xs) (a, b) true (y :: ys) = f xs (a, b) true (y :: ys);",
        "data T = A u8 | B; f (_ :: xs) (A n) = f xs (A n); f (_ :: xs) B = f xs B;",
        "f (_ :: xs) y = any (|z| f xs y) xs;",
        "f (x :: xs) = cost!(1, member x xs || f xs);",
    ] {
        assert!(accepted(text).profile.primitive_recursive, "{text}");
        accepted(&format!("{DEMAND} {text}"));
    }
}

#[test]
fn a_refusal_points_at_the_call_that_is_no_fold() {
    // The error starts just after the `@`.
    for (marked, words) in [
        ("f x = @f x;", "no argument is the tail"),
        ("f = @f;", "no argument is the tail"),
        ("f xs = @f (tail xs);", "no argument is the tail"),
        ("f (x :: xs) = @f (x :: xs);", "no argument is the tail"),
        ("data T = N T; f (N t) = @f t;", "no argument is the tail"),
        ("f (_ :: xs) ys = @f ys xs;", "no argument is the tail"),
        ("f (_ :: xs) = let xs = [] in @f xs;", "no argument is the tail"),
        ("f (_ :: xs) y = @f xs (!y);", "changes argument 2, to `!y`"),
        ("f (x :: xs) y = let y = x in @f xs y;", "changes argument 2"),
        ("f (_ :: xs) y = any (|y| @f xs y) xs;", "changes argument 2"),
        ("f (_ :: xs) true = @f xs false;", "changes argument 2"),
        ("f (_ :: xs) y = match y { true => f xs true, _ => @f xs true };", "changes argument 2"),
        ("f (_ :: xs) (_ :: ys) = @f xs ys;", "changes argument 2"),
        ("f (_ :: xs) y = @f xs (f xs y);", "changes argument 2"),
        ("f (_ :: xs) [] = f xs []; f [] (_ :: ys) = @f [] ys;", "walks argument 2"),
        ("f (_ :: xs) y = any (@f xs) xs;", "has 1 argument, and `f` has arity 2"),
        ("f (_ :: xs) = |y| @f xs y;", "has 2 arguments, and `f` has arity 1"),
        ("f (_ :: xs) = @g xs; g (_ :: xs) = f xs;", "`f` and `g` are mutually recursive"),
        ("f x = @choose x true;", "uses `choose`"),
        ("f x = @any!(x);", "counts as a `choose`"),
        ("f xs = @strip xs xs;", "`strip xs s` is no fold"),
    ] {
        let text = marked.replace('@', "");
        assert!(!accepted(&text).profile.primitive_recursive, "{text}");
        let error = refused(&format!("{DEMAND}\n{text}"));
        let column = error.location.as_ref().unwrap().column as usize;
        assert!(error.kind == Kind::Restriction && error.message.contains(words), "{error}");
        assert_eq!(Some(column - 1), marked.find('@'), "{error}");
    }
}

/// A program whose fold doubles a function of this order.
fn doubling(order: usize) -> String {
    let mut text = "type T0 = bool; same0 = true;".to_owned();
    for at in 1..=order {
        text += &format!("type T{at} = T{0} -> T{0}; same{at} : T{at}; same{at} x = x;", at - 1);
    }
    let arguments = String::from_iter((0..=order).rev().map(|at| format!(" same{at}")));
    format!(
        "{text} pub f : [bool] -> bool; f cs = double cs{arguments};
        double [] F = F; double (_ :: cs) F = let G = double cs F in |x| G (G x);"
    )
}

#[test]
fn each_rank_has_its_class() {
    let parity = "f [] = true; f (_ :: xs) = !f xs;".to_owned();
    let programs = [parity].into_iter().chain((1..=5).map(doubling));
    let classes = ["L", "P", "PSPACE", "EXP", "EXPSPACE", "EXPTIME(2)"];
    for (rank, (text, class)) in programs.zip(classes).enumerate() {
        let proved =
            |attribute: &str| accepted(&format!("{attribute} {text}")).profile.class.unwrap();
        assert_eq!(proved(DEMAND).to_string(), class);
        assert_eq!(proved(&format!("#![class({class})]")).to_string(), class);
        assert_eq!(proved("").to_string(), class);
        if let Some(lower) = classes[..rank].last() {
            let words = format!("in {class} because it is primitive recursive at rank {rank}");
            assert_refused(&format!("#![class({lower})] {text}"), Kind::Restriction, &words);
        }
    }
}

#[test]
fn the_result_of_a_fold_counts_towards_the_rank() {
    let text = "f xs = g xs true; g [] = |b| b;
        g (x :: xs) = if (if x then g xs else |b| b) x then |b| b else |b| !b;";
    let profile = accepted(&format!("{DEMAND} {text}")).profile;
    assert_eq!((profile.data_order, profile.class), (0, Some(Class::P)));
}
