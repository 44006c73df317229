//! Tests, costs and outputs on graphs with cycles.

use super::{Family, Keys::*, USUAL};

/// Recursion through tests, with and without negation.
#[rustfmt::skip]
pub const GAMES: Family = Family {
    signature: "(-> K bool)",
    inputs: &[("(list (, K K))", 16), ("(list (, K K))", 7)],
    keys: &[Dense("u8", 0, 5), Dense("u8", 0, 9), Dense("i16", -4, 12), Spread("u64", 1 << 32, 8)],
    calls: 6,
    rules: &[
        ("program", &["f0 v = $body; f1 v = $body; f2 v = $body; f3 v = $keys;"]),
        ("body", &["$test", "$test", "(! $test)", "(|| $fact $test)", "(&& $test $test)", "(|| $test $test)", "(choose $fact $test)", "(if $fact $test $move)", "(!= $test $fact)"]),
        ("test", &["(any! $move)", "(any! $move)", "(all! $move)", "(any! (choose $move $move))", "(has! (f3 v))", "$rare"]),
        ("rare", &["(has! $move)", "(any! (== (f3 v) #))", "(< ($extreme (f3 v)) #)", "($extreme $move)", "(all! (any! $move))", "(any! (let w (f3 v) $goal))"]),
        ("move", &["(draw (, ^v w) in0 $goal)", "(draw (, ^v w) in0 $goal)", "(draw (, ^v w) in1 $goal)", "(draw (, w ^v) in1 $goal)"]),
        ("goal", &["$call", "$call", "(! $call)", "(! $call)", "(&& $call (! $call))", "(|| (< w #) $call)", "(&& (< v w) (! $call))", "(!= $call $call)"]),
        ("call", &["(f0 w)", "(f0 w)", "(f1 w)", "(f1 w)", "(f2 w)", "(f2 v)"]),
        ("fact", &["(== v #)", "(< v #)", "(member (, v #) in0)"]),
        ("keys", &[
            "(draw (, ^v w) in0 (if $call w fail))", "(draw (, ^v w) in0 (if $call fail (choose w (f3 w))))",
            "(draw (, ^v w) in0 (choose w ($extreme (f3 w))))", "(if (has! (draw (, ^v w) in1 (f3 w))) fail v)",
            "(choose v (draw (, ^v w) in0 (f3 w)))",
        ]),
        ("extreme", &["min!", "max!"]),
    ],
    ..USUAL
};

/// Games on so few positions that most have a cycle which no player need leave. Its tests are undecided.
#[rustfmt::skip]
pub const PARADOXES: Family = Family {
    signature: "(-> K bool)",
    inputs: &[("(list (, K K))", 9)],
    keys: &[Dense("u8", 0, 3), Dense("u8", 0, 4), Spread("u64", 1 << 32, 4)],
    calls: 6,
    rules: &[
        ("program", &["f0 v = $wins; f1 v = $wins;"]),
        ("wins", &["(any! $move)", "(! (all! (! $move)))", "(any! (choose $move $move))"]),
        ("move", &["(draw (, ^v w) in0 (! (f0 w)))", "(draw (, ^v w) in0 (! (f1 w)))", "(draw (, ^v w) in0 (&& (f1 w) (! (f0 w))))"]),
    ],
    ..USUAL
};

/// Ways through a graph in which many steps are free, by tail calls and by others.
#[rustfmt::skip]
pub const ROUTES: Family = Family {
    signature: "(-> K K)",
    inputs: &[("(list (, K K W))", 16)],
    output: Some("K"),
    keys: &[Dense("u8", 0, 4), Dense("u8", 0, 7), Dense("i16", -4, 12), Spread("u64", 1 << 32, 6)],
    rules: &[
        ("program", &["f0 v = $main; f1 v = (choose $stay $go); f2 v = (choose $stay $go $go); f3 v = $step;
            f4 v = (emit! v (cost! $price (if (< v #) # v)));"]),
        ("main", &["(f1 v)", "(f1 v)", "(f2 (f1 v))", "(let w (f1 v) (if (== w (f2 v)) w fail))", "(choose (cost! 5 (f1 #)) (f2 v))", "(max! (f1 v))", "(own_twice f1 v)", "(emit! (f3 v) (f2 v))"]),
        ("stay", &["v", "v", "(cost! $price v)", "(emit! v v)", "(f3 v)", "(if (< v #) v fail)", "(f4 v)"]),
        ("go", &[
            "(draw (, ^v w c) in0 (cost! c (emit! w $call)))", "(draw (, ^v w c) in0 (cost! c (emit! w $call)))",
            "(draw (, w ^v c) in0 (emit! v (cost! $price $call)))", "(let w (f3 v) $call)", "(f3 (f1 v))", "(f2 (f2 v))",
            "(draw (, ^v w c) in0 (let u $call (cost! c (emit! u u))))", "(let w (f1 v) (let ^w (f2 w) (f4 w)))",
            "(draw (, ^v w c) in0 (if (any! (== $call #)) (cost! c $call) (emit! w w)))", "(emit! # (f1 v))",
            "(draw (, ^v w c) in0 (own_twice (fn u (cost! c (f3 u))) w))",
        ]),
        ("call", &["(f1 w)", "(f1 w)", "(f2 w)", "(f1 (f4 w))"]),
        ("step", &["(draw (, ^v w c) in0 (cost! c (emit! w w)))", "(draw (, ^v w c) in0 (cost! (choose c 2) w))", "(cost! (min! (draw (, ^v _ c) in0 c)) (f4 v))"]),
        ("price", &["0", "0", "1", "1", "2", "3", "4", "9223372036854775808"]),
    ],
    ..USUAL
};

/// Alignments and parses of two lists, whose calls mostly cannot cycle.
#[rustfmt::skip]
pub const ALIGNMENTS: Family = Family {
    signature: "(-> (list K) (list K) bool)",
    output: Some("(, bool K)"),
    keys: &[Dense("u8", 0, 2), Dense("u8", 0, 4), Letters("abé"), Sort(3)],
    lengths: &[&[3, 3], &[6, 6], &[9, 4]],
    rules: &[
        ("program", &["f0 xs ys = $main;
            f1 [] [] = $done; f1 xs ys = $align;
            f2 (:: x xs) = $parse; f2 [] = (cost! $price []);"]),
        ("main", &["(f1 xs ys)", "(f1 xs ys)", "(!= (f1 xs ys) (f1 xs ys))", "(== (f2 xs) [])", "(f1 (f2 xs) ys)", "(let p (f1 ys xs) (&& p p))"]),
        ("done", &["true", "(cost! 1 false)", "?(choose true (cost! 2 false))"]),
        ("align", &["?(choose $both $left $right)", "?(choose $left $right $both)", "?(choose $both $left $right $idle)", "(if (== xs []) $right (if (== ys []) $left $both))"]),
        ("both", &[
            "(let (, (:: x s) (:: y t)) (, xs ys) (cost! (if (== x y) 0 $price) (emit! (, true y) (f1 s t))))",
            "(let (, (:: x s) (:: y t)) (, xs ys) (if (== x y) (f1 s t) (! (cost! $price (f1 s t)))))",
        ]),
        ("left", &["(let (:: x s) xs (cost! $price (emit! (, false x) (f1 s ys))))", "(cost! 1 (f1 (tail xs) ys))", "(let p (f1 (tail xs) ys) (emit! (, p (head xs)) (cost! $price p)))"]),
        ("right", &["(let (:: y t) ys (emit! (, true y) (cost! $price (f1 xs t))))", "(cost! 1 (f1 xs (tail ys)))"]),
        ("idle", &["(emit! (, false #) (f1 xs ys))", "(cost! $price (! (f1 xs ys)))", "(f1 ys xs)"]),
        ("parse", &[
            "(emit! (, true x) (cost! $price (if (== x #) xs (f2 xs))))", "(if (== x #) (cost! 1 (f2 (f2 xs))) (emit! (, false x) xs))",
            "?(choose (cost! $price (emit! (, true x) xs)) (cost! $price (f2 (f2 (:: x xs)))))", "?(choose (cost! 1 xs) (emit! (, false x) (f2 (f2 xs))))",
        ]),
        ("price", &["0", "1", "1", "2", "5"]),
    ],
    ..USUAL
};
