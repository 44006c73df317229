//! Loops and choices whose items a table rules out, each met often enough to be unfolded.

use super::{Family, Keys::*, USUAL};

/// After each move, one question about the set and the function so far.
#[rustfmt::skip]
pub const GUARDS: Family = Family {
    signature: "(-> (list (, K K)) (list (, K K)) (, K K bool))",
    keys: &[Dense("u8", 0, 4), Dense("u8", 0, 9), Dense("u8", 3, 14), Dense("u8", 0, 40), Spread("u64", 1 << 32, 7), Dense("i16", -3, 6)],
    lengths: &[&[40, 4], &[60, 7], &[60, 12], &[150, 44]],
    calls: 2,
    patience: 12,
    rules: &[
        ("program", &["f0 moves pairs = (f1 moves pairs empty (fn k 0));
            f1 [] pairs S F = (, # # false);
            f1 (:: (, a b) moves) pairs S F = $fold;
            f2 [] a S F = $bool; f2 (:: (, x y) rest) a S F = $lap;
            f3 [] S F = #; f3 (:: (, x y) rest) S F = $find;
            f4 pairs a S F = $choice;
            f7 pairs a S F = $move;
            f9 pairs a z S F = $move;
            f8 pairs a S F = (draw (, x y) pairs $try);
            f5 [] S = true; f5 (:: (, x y) rest) S = (&& (|| (!= x #) (! (S y))) (f5 rest S));
            f6 [] c F = true; f6 (:: (, x y) rest) c F = (&& (|| (< # x) (!= (F y) c)) (f6 rest c F));"]),
        ("fold", &[
            "(let (, u v p) $next (, u v (!= p $question)))", "(let q $question (let (, u v p) $next (, (if q a u) v (!= p q))))",
            "?(choose (, a b $question) $next)", "?(choose (, a b $question) $next)",
        ]),
        ("next", &["(f1 moves pairs $set $function)"]),
        ("set", &[
            "(fn k (!= (S k) (== k a)))", "(fn k (if (== k a) true (if (== k b) false (S k))))",
            "(if (< a b) (fn k (< k a)) (insert a S))", "(if (== a #) (fn k (if (== k b) fail (< k b))) (if (< a b) (fn k (< a k)) (insert b S)))",
        ]),
        ("function", &["(own_update a (if (< b #) $small $small) F)", "(if (< b a) (fn k (if (< k b) 1 0)) (own_update a $small F))"]),
        ("question", &[
            "(f2 pairs # S F)", "(!= (f2 pairs # S F) (< (f3 pairs S F) a))", "(!= (f2 pairs a S F) (f6 pairs $small F))",
            "(!= (any (fn (, x y) (&& $guard $work)) pairs) (let P (fn (, x y) $guard) (!= (all P pairs) (P (, a b)))))",
            "?(f4 pairs # S F)", "?(f4 pairs # S F)", "?(f4 pairs a S F)", "?(any! (f4 pairs # $afresh))", "?(all! (f4 pairs # $afresh))",
        ]),
        ("afresh", &["(insert b (fn k (< k a))) (own_update a $small (fn k (if (< k b) 1 0)))"]),
        ("lap", &[
            "(|| (&& $guard $work) (f2 rest a S F))", "(&& $guard (f2 rest a S F))", "(if $guard (!= $work (f2 rest a S F)) (f2 rest a S F))",
            "(|| (&& $guard $work) (|| (&& $guard $work) (f2 rest a S F)))", "(if $guard (f2 rest x S F) (f2 rest a S F))",
            "(if $guard (f2 rest a (insert y S) F) (if (< a x) (f2 rest a S F) $work))",
            "(let p (S x) (if p (f2 rest a S F) (!= p $work)))",
            "?(choose (&& $guard $work) (f2 rest a S F))", "?(choose (if $guard $work fail) (f2 rest a S F))",
        ]),
        ("find", &["(if $fixedGuard x (f3 rest S F))", "(if $fixedGuard (f3 rest S F) y)", "?(choose (if $fixedGuard x fail) (f3 rest S F))"]),
        ("choice", &[
            "(draw (, x y) pairs $try)", "(draw (, x y) pairs $try)", "(let (, x y) (each pairs) $try)",
            "(let (, x S) (f7 pairs a S F) (let y a $try))", "(let (, y S) (f7 pairs a S F) (draw (, x _) pairs $try))",
            "(any (fn (, x y) $try) pairs)", "(draw (, ^a y) pairs (let x y $try))", "(let x (choose # # # #) (let y a $try))",
            "(let (, x y) (if (S a) (draw pair pairs pair) (, a #)) $try)",
            "(draw (, x _) pairs (&& (S x) (draw (, _ y) pairs $try)))",
            "(draw (, x _) pairs (let (, y S) (f9 pairs a x S F) $try))",
            "(|| (S a) (f8 pairs a S F))",
            "(let c (choose 0 1 2) (&& (f6 pairs c F) (== (F #) c)))",
            "(draw (, x y) pairs (&& (f5 pairs (insert x S)) $work))",
        ]),
        ("move", &["(, a S)", "?(draw (, x y) pairs (if $guard (, y (insert x S)) fail))", "?(choose (, a S) (let (, x y) (each pairs) (if $guard (, y S) fail)))"]),
        ("try", &["(&& $guard $work)", "(&& $guard $work)", "(if $guard $work fail)", "(if $guard (choose false $work) fail)", "(|| (! $guard) $work)"]),
        ("guard", &["$fixedGuard", "$fixedGuard", "(&& (!= x a) (S y))", "(!= (S a) (S x))", "(== (F x) (F a))"]),
        ("fixedGuard", &[
            "(S x)", "(! (S x))", "(&& (S x) (! (S y)))", "(|| (S x) (S y))", "(&& (S x) (|| (S y) (S #)))", "(&& (< x y) (S x))",
            "(== (F x) $small)", "(!= (F y) 0)", "(&& (!= (F x) 1) (!= (F y) $small))", "(&& (S x) (< (F y) 2))",
        ]),
        ("work", &["(== (F y) (F #))", "(f5 [] (insert x S))", "(== (f5 [] (insert x S)) (< x #))", "(&& (== x #) (!= (F y) 1))", "(own_twice (fn p (!= p (S y))) (< y #))"]),
        ("bool", &["true", "false"]),
        ("small", &["0", "1", "2", "3"]),
    ],
    ..USUAL
};
