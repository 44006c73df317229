//! Each rule of the degree, with the programs on which a careless rule would be too low.

use crate::support::{accepted, assert_refused, joined, nested, refused};
use consfree_compiler::{Kind, degrees};

const EDGES: &str = "input edges : [(u32, u32)];";

/// Holds the degree of each program.
#[track_caller]
fn check(shared: &str, rows: &[(u32, &str)]) {
    let wrong = rows.iter().filter_map(|&(degree, text)| {
        let program = accepted(&format!("#![as_written] {text} {shared}"));
        let found = program.profile.degree;
        (found != Some(degree)).then(|| format!("{text}\n  {found:?}: {:?}", degrees(&program)))
    });
    let wrong = Vec::from_iter(wrong);
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn an_argument_counts_only_if_it_ranges_over_the_input() {
    check(
        "data Day = Mon | Tue; data Maybe = No | Yes bool;",
        &[
            (0, "f x = !x;"),
            (0, "f (x :: _) (y :: _) = choose (x == y) false;"),
            (1, "f x = f x;"),
            (1, "f (_ :: xs) ys = choose (f xs ys) (ys == xs);"),
            (2, "f (x :: xs) (y :: ys) = choose (f xs (y :: ys)) (f (x :: xs) ys);"),
            (2, "f (_ :: xs) ys = choose (f xs ys) (f ys xs);"),
            (2, "f (x :: xs, y :: ys) = choose (f (xs, y :: ys)) (f (x :: xs, ys));"),
            (1, "f : [Day] -> Day -> u8; f (x :: xs) d = choose (f xs x) (f xs d);"),
            (1, "f : [u8] -> u8 -> u8; f (x :: xs) d = choose (f xs x) (f xs d);"),
            (2, "f : [char] -> char -> u8; f (x :: xs) d = choose (f xs x) (f xs d);"),
            (2, "f : [Maybe] -> Maybe -> u8; f (x :: xs) d = choose (f xs x) (f xs d);"),
        ],
    );
}

#[test]
fn constant_lists_are_short() {
    check(
        "",
        &[
            (1, r#"f [] = true; f (c :: cs) = member c "aeiou" && f cs;"#),
            (2, "f : [char] -> bool; f [] = true; f (c :: cs) = member c cs && f cs;"),
            (1, "f (_ :: xs) = let n <- [1, 2, 3] in choose n (f xs);"),
            (
                2,
                "f xs = g xs [1, 2]; g (x :: xs) (y :: ys) = choose (g xs xs) (g xs ys) (g (x :: xs) ys);",
            ),
        ],
    );
}

#[test]
fn an_argument_may_follow_from_another() {
    check(
        "",
        &[
            (1, "f : [u32] -> u32 -> u32; f [] last = last; f (x :: xs) _ = f xs x;"),
            (1, "f (_ :: xs) (_ :: ys) = f xs ys || f xs ys;"),
            (1, "f (_ :: a :: xs) (_ :: b :: ys) = choose (f xs ys) (f (a :: xs) (b :: ys));"),
            (2, "f (_ :: a :: xs) (_ :: ys) = choose (f xs ys) (f (a :: xs) ys);"),
            (1, "f xs ys = f (tail xs) (tail ys) || g xs ys; g (_ :: xs) (_ :: ys) = f xs ys;"),
            (2, "f xs ys = choose (f (tail xs) (tail ys)) (f (tail xs) ys);"),
            (2, "data T = N T T; f (N a b) (N c d) = f a c || f b d;"),
            (1, "f xs = g xs xs; g a b = let _ :: r = a in g r r || h a b; h a b = a == b;"),
        ],
    );
}

#[test]
fn one_chain_of_calls_is_no_longer_than_what_it_descends() {
    let with_maximum = |step: &str| format!("f : [u32] -> u32 -> u32; f (x :: xs) m = {step};");
    check(
        "",
        &[
            (1, &with_maximum("f xs (if x > m then x else m)")),
            (1, &with_maximum("choose 0 (if x > m then f xs x else f xs m)")),
            (2, &with_maximum("f xs (choose x m)")),
            (2, &with_maximum("if choose true false then f xs x else f xs m")),
            (2, &with_maximum("let y = f xs x in f xs m")),
            (2, &with_maximum("let b <- [true, false] in f xs (if b then x else m)")),
            // An inner list starts again for each item of the outer one.
            (
                2,
                "f all = g all all all; g all (_ :: xs) ys = g all xs ys; g all [] (_ :: ys) = g all all ys;",
            ),
            (1, "f (_ :: xs) ys = f (skip xs) (skip ys); skip (true :: s) = skip s; skip s = s;"),
            (2, "f xs ys = f (skip xs) (skip ys); skip (true :: s) = s; skip s = s;"),
        ],
    );
}

#[test]
fn results_multiply_the_work_after_them() {
    check(
        "type L = [u32]; type P = [(u32, u32)];",
        &[
            (1, "f : L -> u32; f xs = each xs;"),
            (2, "f : L -> L; f xs = suffix xs;"),
            (1, "f : P -> (u32, u32); f xs = each xs;"),
            (2, "f : L -> bool; f xs = each xs == each xs;"),
            (3, "f : L -> (u32, u32, u32); f xs = (each xs, each xs, each xs);"),
            (
                3,
                "f : L -> bool; f xs = (if xs == [] then 0 else each xs) < each xs && each xs < 9;",
            ),
            (1, "f : L -> bool; f (x :: xs) = choose (x == 0) (f xs) && f xs;"),
            // Each lap makes new pairs of old ones, so they are not one for each item.
            (
                3,
                "f : P -> (u32, u32); f (p :: ps) = choose p (f ps) (let (a, _) = f ps in let (_, b) = p in (a, b));",
            ),
        ],
    );
}

#[test]
fn a_pinned_draw_tries_each_item_once() {
    check(
        EDGES,
        &[
            (1, "f v = v == 0 || (let (^v, w) <- edges in f w);"),
            (2, "f v = v == 0 || (let (_, w) <- edges in f w);"),
            (2, "f v = v == 0 || (let (u, w) <- edges in u == v && f w);"),
            (2, "f v = let (^v, w) <- edges in let (^w, x) <- edges in f x;"),
            (1, "f v = f (next v); next v = let (^v, w) <- edges in w;"),
            (
                2,
                "f v = f (next v); next v = choose (let (^v, w) <- edges in w) (let (_, w) <- edges in w);",
            ),
            (
                2,
                "f v = f (next v); next v = let (u, w) <- edges in if u == v || u == 0 then w else fail;",
            ),
            (1, "f xs = let (a, _) <- edges in has!(let ^a <- xs in ());"),
            (2, "f xs = let (a, _) <- edges in let ^a <- xs in true;"),
        ],
    );
    check(
        "input links : [([char], [char])];",
        &[
            (1, "f v = let (^v, w) <- links in f w;"),
            // Many tails may equal one name, and each is a call.
            (2, "f v = let (^v, _ :: w) <- links in f w;"),
        ],
    );
}

#[test]
fn tests_cost_as_calls_unless_they_recur() {
    check(
        EDGES,
        &[
            (1, "f v = any!(let (^v, _) <- edges in true);"),
            (2, "f = let (v, _) <- edges in min!(let (_, w) <- edges in choose v w);"),
            (2, "wins v = any!(let (^v, w) <- edges in !wins w);"),
            (
                3,
                "f v = any!(let (^v, w) <- edges in g w && f w); g w = let (u, _) <- edges in u < w;",
            ),
            // What is done outside every test is done once.
            (
                2,
                "f = let (v, _) <- edges in let (w, _) <- edges in g v; g v = any!(let (^v, w) <- edges in g w);",
            ),
        ],
    );
}

#[test]
fn a_recursion_through_a_test_that_descends_has_one_result() {
    check(
        "type L = [u32];",
        &[
            (1, "f : L -> u32; f (x :: xs) = min!(choose x (f xs));"),
            (1, "f : L -> bool; f (_ :: xs) = !any!(f xs);"),
            (
                2,
                "f : L -> L -> u32; f [] _ = 0; f _ [] = 0;
                 f (x :: xs) (y :: ys) = max!(choose x (f xs (y :: ys)) (f (x :: xs) ys));",
            ),
            // Each argument shrinks on some call, but the two calls together restore both.
            (
                2,
                "f : L -> bool; f xs = g xs xs xs;
                 g all (_ :: xs) _ = !any!(g all xs all); g all [] (_ :: ys) = !any!(g all all ys);",
            ),
        ],
    );
}

#[test]
fn parts_of_one_row_count_once() {
    let degree = |id: &str, rules: &str| {
        let text = format!("type Id = {id}; input edges : [(Id, Id)]; input nodes : [Id]; {rules}");
        accepted(&text).profile.degree
    };
    for rules in [
        "reach v = choose v (let (^v, w) <- edges in reach w);",
        "path v = choose v (step (path v)); step v = let (^v, w) <- edges in w;",
        "f v = f (choose (let (^v, w) <- edges in w) (let (w, ^v) <- edges in w));",
        "f = let v <- nodes in (v, path v); path v = choose v (path (path (step v)));
         step v = let (^v, w) <- edges in w;",
        "f a = let b <- nodes in any!(g a b); g a b = a == b || (let (^a, c) <- edges in g c b);",
        "pairs = choose (let e <- edges in e) (let (x, y) = pairs in let (^y, z) <- edges in (x, z));",
        "wins v = any!(let (^v, w) <- edges in !wins w);",
    ] {
        assert_eq!(degree("(u32, u32, u64)", rules), degree("u32", rules), "{rules}");
    }
    check(
        "input edges : [(u32, u32, u32, u32)];",
        &[
            (2, "f a b = choose (a, b) (let (^a, ^b, c, d) <- edges in f c d);"),
            // Here a call keeps one part of a row, and takes the other from the next.
            (4, "f a b = choose (a, b) (let (^a, _, c, _) <- edges in f b c);"),
        ],
    );
}

#[test]
fn a_closure_has_as_many_values_as_what_it_holds() {
    check(
        "type L = [u32];",
        &[
            (1, "f : L -> u32 -> bool; f xs y = any (|x| x == y) xs;"),
            (2, "f : L -> L -> bool; f xs ys = all (|x| any (|y| x == y) ys) xs;"),
            (2, "f : L -> bool; f (x :: xs) = any (|y| x < y) xs || f xs;"),
            (3, "f : L -> bool; f xs = let a <- xs in let b <- xs in any (|y| a < y && y < b) xs;"),
            (2, "pub f : L -> L -> u32; f xs = let a <- xs in |ys| let b <- ys in choose a b;"),
        ],
    );
}

#[test]
fn each_entry_and_each_use_of_a_helper_counts_by_itself() {
    let text = "pub one : [u32] -> bool; one xs = member 7 xs;
        pub pairs : [u32] -> bool; pairs (x :: xs) = member x xs || pairs xs;
        pub none : u32 -> u32; none x = x;";
    let program = accepted(text);
    let degrees = degrees(&program).unwrap();
    let shown =
        Vec::from_iter(degrees.iter().map(|it| format!("{} {it}: {}", it.entry, it.reason)));
    assert_eq!(
        shown,
        [
            "one O(n): `member`, under `one`, has O(n) calls, as `ys` varies",
            "pairs O(n^2): `member`, under `pairs`, has O(n^2) calls, as `x` and `ys` vary",
            "none O(1): no part of its work grows with the input",
        ]
    );
    assert_eq!(program.profile.degree, Some(2));
    accepted(&format!("#![degree(2)] {text}"));
    let message = refused(&format!("#![degree(1)] {text}")).message;
    assert!(message.contains("`pairs` takes O(n^2)") && !message.contains("`one`"), "{message}");
}

#[test]
fn a_reason_keeps_the_text_of_a_program_as_text() {
    let program = accepted("f xs = all (|c| let d <- xs in d == '`' || c == d) xs;");
    let reason = &degrees(&program).unwrap()[0].reason;
    assert!(reason.starts_with("the closure `` |c| let d <- xs in d == '`'"), "{reason}");
}

#[test]
fn tables_and_built_data_have_no_degree() {
    for (text, words) in [
        ("f x = go (|y| y) x; go F x = go (|y| F (F y)) (!x);", "can hold another of that type"),
        ("#![allow_cons] f x = [x];", "`allow_cons` has no degree"),
    ] {
        assert_eq!(accepted(text).profile.degree, None);
        assert_refused(&format!("#![degree(9)] {text}"), Kind::Restriction, words);
    }
}

#[test]
fn large_programs_keep_their_degree() {
    const COUNT: usize = 2000;
    let ring = joined(COUNT, "\n", |at| {
        let next = (at + 1) % COUNT;
        format!("pub f{at} : [u32] -> [u32] -> [u32]; f{at} (_ :: xs) ys = f{next} (f0 xs ys) ys;")
    });
    let chain = joined(COUNT, "\n", |at| format!("f{at} xs ys = f{} ys xs;", at + 1));
    let clauses =
        joined(COUNT, "\n", |at| format!("f ({at} :: xs) (_ :: ys) = f xs ys || f xs ys;"));
    let columns = joined(64, " ", |at| format!("x{at}"));
    let wide = joined(64, " ", |at| {
        format!("(f {})", columns.replacen(&format!("x{at}"), &format!("(tail x{at})"), 1))
    });
    check(
        "",
        &[
            (1, &ring),
            (1, &format!("{chain} f{COUNT} (_ :: xs) ys = f{COUNT} xs ys;")),
            (1, &clauses),
            (64, &format!("f {columns} = choose {wide};")),
            (
                200,
                &format!(
                    "f : [u32] -> bool; f xs = {};",
                    nested(200, "let x <- xs in ", "true", "")
                ),
            ),
        ],
    );
}
