//! Recursions down lists, in the paper's own forms.

use super::{Family, Keys::*, ORDERED, USUAL};

/// Three lists that a recursion walks down together, so that one offset may follow from the others.
#[rustfmt::skip]
pub const LOCKSTEP: Family = Family {
    signature: "(-> (list K) (list K) (list K) (, bool (list K)))",
    lengths: &[&[9, 9, 9], &[14, 14, 12], &[14, 6, 14], &[40, 40, 30]],
    rules: &[
        ("program", &["f0 xs ys zs = $start;
            f1 $lists k = $twice; f1 xs ys zs k = $end; f2 $lists k = $again; f2 xs ys zs k = $end;"]),
        ("lists", &["(:: x (:: x2 xs)) (:: y (:: y2 ys)) (:: z (:: z2 zs))"]),
        ("start", &[
            "(f1 xs ys zs #)", "(f1 xs ys zs #)", "(f1 xs xs zs #)", "(f1 zs zs zs #)",
            "(let (, p s) (f1 xs ys zs #) (let (, q t) (f1 ys s zs #) (, (!= p q) t)))",
            "(let (:: _ rest) xs (let (, p s) (f1 xs ys zs #) (if p (f1 rest ys zs #) (, p s))))",
        ]),
        ("twice", &[
            "(let (, p s) $call (let (, q t) $call (, (!= p (!= q $test)) (if p s t))))",
            "(let (, p s) $call (if (!= p $test) $call (, $test s)))",
            "?(let (, p s) (choose $call $call) (, (!= p $test) s))",
        ]),
        ("again", &["$call", "(if $test $call $call)", "$twice"]),
        ("call", &["(f1 $xs $ys $zs $k)", "(f1 $xs $ys $zs k)", "(f1 $xs $ys $zs k)", "$rare"]),
        ("rare", &["(f2 $xs $ys $zs k)", "(f2 $xs $ys $zs k)", "(f1 $ys $xs $zs k)"]),
        ("xs", &["xs", "(:: x2 xs)", "(:: x2 xs)", "(:: x (:: x2 xs))"]),
        ("ys", &["ys", "(:: y2 ys)", "(:: y (:: y2 ys))", "(:: y (:: y2 ys))"]),
        ("zs", &["zs", "(:: z2 zs)", "(:: z2 zs)"]),
        ("k", &["k", "x", "z2", "#"]),
        ("test", &["(< x y)", "(<= y2 z)", "(!= (< x k) (< y z))", "(> z x2)"]),
        ("end", &["(, (== xs []) ys)", "(, (== ys zs) xs)", "(match ys (:: y _) (, (< y k) xs) _ (, true zs))"]),
    ],
    ..USUAL
};

/// Long runs of clauses and arms, some so long that the macro leaves them to the interpreter.
#[rustfmt::skip]
pub const DISPATCH: Family = Family {
    signature: "(-> (list K) K (, K bool))",
    keys: &[ORDERED[0], ORDERED[1], ORDERED[2], ORDERED[3], ORDERED[4], ORDERED[5], Sort(9), Sort(9)],
    lengths: &[&[3, 0], &[12, 0], &[30, 0], &[150, 0]],
    rules: &[
        ("program", &["f0 [] k = (, k false); f0 (:: x xs) k = $fold;
            $runs f1 x xs k = x;
            f2 x k = (match x $arm $arm $arm $arm $arm $arm $arm $arm _ k);
            f3 [] k = k; f3 (:: x xs) k = (if (== x #) x (f3 xs k));"]),
        ("fold", &[
            "(let (, r p) (f0 xs (f1 x xs k)) (, r (!= p (== k (f2 x k)))))",
            "(let (, r p) (f0 xs x) (, (f1 r xs k) (!= p (== r #))))",
        ]),
        ("runs", &["$run", "$run $odd $run", "$odd $run", "$run $run $odd $run $run $run $odd $run $run"]),
        ("run", &["$a $a $a $a $a $a $a", "$a $a $a $a $a", "$b $b $b $b $b $b $b", "$c $c $c $c $c $c"]),
        ("a", &["f1 # xs k = $value;", "f1 # xs k = $value;", "f1 # (:: y xs) k = $value;"]),
        ("b", &["f1 k (:: # xs) _ = $value;", "f1 k (:: # (:: _ xs)) # = $value;"]),
        ("c", &["f1 k xs # = $value;", "f1 # (:: k xs) # = $value;"]),
        ("odd", &["f1 k [] _ = #;", "f1 _ (:: k (:: # xs)) _ = $value;"]),
        ("value", &["#", "$leaf", "(if (== k #) $leaf $value)", "(if (== xs []) $leaf $leaf)"]),
        ("leaf", &["#", "k", "(f2 k #)", "(f3 xs k)", "?(choose # k)"]),
        ("arm", &["# #", "# #", "# k", "# (if (== k #) x #)"]),
    ],
    ..USUAL
};

/// Loops that choose as they go, and several choices in a row.
#[rustfmt::skip]
pub const CHOICES: Family = Family {
    signature: "(-> (list K) K (, K (list K)))",
    lengths: &[&[4, 0], &[9, 0], &[20, 0], &[200, 0]],
    rules: &[
        ("program", &["f0 xs k = $main;
            f1 k (:: x xs) = $pick; f2 k (:: x xs) = $skip; f3 k (:: x xs) = $hop; f3 k [] = [];
            f4 k [] = k; f4 k (:: x xs) = (if (> x k) (f4 x xs) (f4 k xs));"]),
        ("main", &[
            "(, (f1 k xs) [])", "(, k (f2 k xs))", "(let s (f2 k xs) (, (f4 k s) s))",
            "(, k (f3 k (f3 # (f3 k (f3 # xs)))))",
            "(let a (f3 k xs) (let b (f3 # a) (let c (f3 k b) (, (f4 k $any) (f3 k $any)))))",
            "(let a (f3 k xs) (let (:: j b) (f3 # a) (let c (f3 j b) (, (choose j k) (f2 k $any)))))",
        ]),
        ("any", &["a", "b", "c", "c"]),
        ("pick", &[
            "(choose $item (f1 $k xs))", "(choose (f1 $k xs) $item)", "(choose $item $item (f1 k xs))",
            "(if $test (f1 $k xs) (choose $item (f1 $k xs)))", "(choose $item (f1 k xs) (f1 x xs))",
            "(choose $item (f1 (choose k x) xs))",
        ]),
        ("item", &["x", "(if (== xs []) x fail)", "(if $test x fail)", "(f4 k xs)", "(let (:: y []) xs y)"]),
        ("skip", &[
            "(choose xs (f2 $k xs))", "(choose (if $test xs fail) (f2 $k xs))",
            "(choose (f2 k xs) (if $test (:: x xs) fail))", "(choose xs (f2 k (f3 k xs)))",
            "(choose (let (:: _ rest) xs rest) (if $test (f2 k xs) (f2 x (:: x xs))))",
        ]),
        ("hop", &["(choose xs (:: x xs))", "(choose xs (let (:: _ rest) xs rest))", "(if $test xs (choose [] (:: x xs)))"]),
        ("k", &["k", "k", "x"]),
        ("test", &["(< x k)", "(== x k)", "(!= x #)"]),
    ],
    ..USUAL
};

/// Deterministic recognisers: rules that take a text and give what is left of it. Some look ahead
/// and read a part again, which takes exponential time without a memo.
#[rustfmt::skip]
pub const RECOGNISERS: Family = Family {
    signature: "(-> (list K) (, bool (list K)))",
    keys: &[
        Dense("u8", 0, 2), Dense("u8", 97, 3), Dense("u8", 97, 4), Dense("u8", 251, 5),
        Dense("i8", -2, 4), Dense("u16", 254, 4), Letters("abc"), Letters("ab\u{ff}"), Letters("aé€😀"),
    ],
    lengths: &[&[5], &[20], &[70], &[150], &[300]],
    rules: &[
        ("program", &["f0 s = $start;
            f1 [] p = (, p []); f1 (:: c s) p = $items;
            $first $first $first f2 s = $other;
            $skip $skip f3 s = s; f4 [] = []; $until
            f5 (:: $class s) = $inner; f5 s = $other;
            f6 (:: $class _) = true; f6 _ = false;"]),
        ("start", &["(f1 s false)", "(f1 s false)", "(, (f6 s) (f2 (f2 (f5 s))))", "(let (, p t) (f1 s true) (, (!= p (f6 t)) (f4 s)))"]),
        ("items", &[
            "(f1 (f2 s) (!= p (f6 s)))", "(f1 (f3 (f2 s)) (! p))", "(let t (f5 s) (f1 t (!= p (== t (f3 s)))))",
            "(let (, q t) (f1 (f2 s) p) (, (!= q (== c #)) (if q t s)))",
        ]),
        ("first", &[
            "f2 (:: $class s) = $sequence;", "f2 (:: $class s) = $sequence;", "f2 (:: # (:: $class s)) = $sequence;",
            "f2 (:: $class s) = (match (f2 s) (:: $class t) (f2 t) _ (f2 (f3 s)));",
            "f2 (:: $class s) = (if (f6 (f2 s)) (f2 s) (f5 (f2 s)));",
        ]),
        ("sequence", &["s", "(f3 s)", "(f4 s)", "(f5 s)", "(f2 (f3 s))", "(f3 (f5 (f2 s)))", "(f2 (f2 s))"]),
        ("inner", &["(f5 s)", "(f3 (f2 s))", "(match (f2 s) (:: $class t) (f5 t) (:: $class t) t t t)"]),
        ("other", &["s", "s", "s", "s", "(f3 s)", "(f3 s)", "(f4 s)", "(match s (:: # (:: # (:: # (:: # _)))) fail _ s)", "(match s (:: # (:: # (:: # (:: # _)))) (f2 s) _ s)"]),
        ("skip", &["f3 (:: $class s) = (f3 s);", "f3 (:: $class s) = (f3 s);", "f3 (:: # (:: _ s)) = (f3 s);", "f3 (:: # (:: # s)) = s;", ""]),
        ("until", &[
            "f4 (:: $class s) = s; f4 (:: _ s) = (f4 s);", "f4 (:: # (:: # s)) = s; f4 (:: _ s) = (f4 s);",
            "f4 (:: c s) = (if (< c #) (f4 s) (:: c s));", "f4 s = (if (f6 s) (let (:: _ t) s (f4 t)) s);",
            "f4 (:: c s) = (if (|| (== c #) (> c #)) s (f4 s));",
        ]),
        ("class", &["#", "#", "(| # #)", "(..= # #)"]),
    ],
    ..USUAL
};
