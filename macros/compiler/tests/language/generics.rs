//! Generic functions and the prelude.

use crate::support::{accepted, assert_refused, joined, refused};
use consfree_compiler::Kind;
use consfree_ir::Program;

fn names(program: &Program) -> Vec<&str> {
    program.functions.iter().map(|function| &*function.name).collect()
}

#[test]
fn there_is_one_copy_for_each_type_under_a_free_name() {
    let text = "f = (head [1], head \"a\", head [2], head [true], head_2); head_2 = ();";
    assert_eq!(names(&accepted(text)), ["f", "head_2", "head", "head_3", "head_4"]);
}

#[test]
fn an_unused_generic_function_leaves_no_trace() {
    let unused = "twice<T> : (T -> T) -> T -> T; twice F x = emit!('a', choose x (F (each [])));";
    assert_eq!(
        accepted(&format!("{unused} f tail = emit!(1, tail);")),
        accepted("f tail = emit!(1, tail);")
    );
    let without_prelude = accepted("f rest = !rest;");
    assert_eq!(accepted("f tail = !tail;").types, without_prelude.types);
}

#[test]
fn any_declaration_hides_the_prelude() {
    for declaration in ["type each = u8;", "data each = A;", "counter each = poly(1, 1);"] {
        assert_refused(&format!("{declaration} f = each [1];"), Kind::Name, "`each`");
    }
    for declaration in ["each = true;", "data T = each;", "input each : u8;"] {
        assert!(accepted(&format!("f = each; {declaration}")).profile.deterministic);
    }
}

#[test]
fn the_prelude_meets_no_name_of_the_users() {
    let program = accepted(
        "data T = x | xs | y | ys | k | j | v | r | s | P | S; data K = K; type V = u8;
         f a b = (each a, member x a, lookup 1 b, any empty a, all (insert y empty) a, head a,
                  tail a, suffix a, strip a a);",
    );
    assert_eq!(program.functions.len(), 12);
}

#[test]
fn functions_that_mention_each_other_are_copied_together() {
    let program = accepted(
        "even<T> : [T] -> bool; even [] = true; even (_ :: xs) = odd xs;
         odd<U> : [U] -> bool; odd [] = false; odd (_ :: xs) = even xs;
         f = (even \"a\", odd \"b\", odd [1]);",
    );
    assert_eq!(names(&program), ["f", "even", "odd", "odd_2", "even_2"]);
}

#[test]
fn a_recursion_cannot_change_its_parameters() {
    assert_refused("g<T> : T -> bool; g x = g (x, x); f = g 1;", Kind::Type, "contain itself");
    let swap = "g<A, B> : A -> B -> bool; g a b = g b a;";
    accepted(&format!("{swap} f = g 1 2;"));
    assert_refused(&format!("{swap} f = g 1 'a';"), Kind::Type, "in the copy of `g`");
}

#[test]
fn a_copy_is_checked_like_any_function() {
    accepted("g<T> : T -> bool; g x = x < 200 && h x; h y = y == y; f = g 1u8;");
    let error =
        refused("g<T> : T -> bool; g x = x < 200;\nh<U> : U -> bool; h y = g y;\n\nf = h 1i8;");
    let location = error.location.as_ref().unwrap();
    assert_eq!((location.line, location.column), (4, 5));
    assert!(error.message.contains("on line 1, in the copy of `g` for `T = i8`"), "{error}");
}

#[test]
fn uses_at_one_type_share_their_work() {
    let level = |n: usize| format!("g{0}<T> : T -> bool; g{0} x = g{n} x && g{n} x;", n + 1);
    let text = format!("f = g200 1; g0<T> : T -> bool; g0 _ = true; {}", joined(200, " ", level));
    assert_eq!(accepted(&text).functions.len(), 202);
}

#[test]
fn copies_that_multiply_are_refused() {
    for uses in ["g# (x, true) && g# (x, 'c')", "g# (x, x)"] {
        let level = |n: usize| {
            format!("g{0}<T> : T -> bool; g{0} x = {1};", n + 1, uses.replace('#', &n.to_string()))
        };
        let text = format!("f = g40 1; g0<T> : T -> bool; g0 _ = true; {}", joined(40, " ", level));
        assert_refused(&text, Kind::Restriction, "too large");
    }
}

#[test]
fn the_prelude_is_the_clauses_that_the_manual_shows() {
    let rows = include_str!("../../../../docs/language.md").lines();
    let rows =
        rows.filter_map(|row| row.strip_prefix("| `")?.strip_suffix(";` |")?.split_once("` | `"));
    let rows =
        rows.map(|(signature, clauses)| format!("{signature}; {};", clauses.replace('\\', "")));
    let uses = "pub f : [u8] -> [(u8, char)] -> (u8, bool, char, bool, bool, u8, [u8], [u8], [u8]);
        f a b = (each a, member 1 a, lookup 1 b, any empty a, all (insert 1 empty) a, head a,
                 tail a, suffix a, strip a a);";
    let rows = Vec::from_iter(rows);
    assert_eq!(rows.len(), 11);
    assert_eq!(accepted(&format!("{uses} {}", rows.concat())), accepted(uses));
}
