//! Datalog jobs in the spellings that the rewriting stage turns into others.

use super::{Family, Keys::*, USUAL};

/// A function `f1`, a relation `f2`, a check `f3`, a view `f4` and a relation `f5` with only its own
/// recursion, asked from either end. Each rule binds `b` and `c` in some way, and then filters.
#[rustfmt::skip]
pub const SPELLINGS: Family = Family {
    signature: "(-> (list K) K (, K K))",
    inputs: &[("(list (, K K))", 14), ("(list (, K K))", 4), ("(list K)", 10), ("(list (, K K W))", 12)],
    output: Some("K"),
    keys: &[Dense("u8", 0, 5), Dense("u32", 4_000_000_000, 9), Spread("u64", 1 << 32, 7), Sort(6), Texts, Pairs],
    lengths: &[&[3, 0], &[10, 0]],
    calls: 3,
    rules: &[
        ("program", &["f0 keys a = $main; $function $relation $check $view f5 = (choose $fact $pair $pair);"]),
        ("main", &[
            "(draw b $nodes (if $asked (, a b) fail))", "(draw b $nodes (if $asked (, a b) fail))", "(draw b $nodes (if $asked fail (, b b)))",
            "(draw b $nodes (let ^a (f1 b) (, b a)))", "(draw (, b c) in0 (let ^a (f1 b) (, b c)))", "(let (, ^a b) $pairs (, b b))",
            "(let (, b ^a) $pairs (, b a))", "(let (, b c) $pairs (if (== c a) (, b c) fail))", "$pairs", "(, a (f1 a))",
            "(draw b keys (, b (f1 b)))",
            "(draw b $nodes (draw c $nodes (if (&& $both $filter) (, b c) fail)))", "(draw (, b d) in0 (draw (, e c) $edges (if (&& (== d e) $filter) (, b c) fail)))",
            "(let b (f4 a) (let c (f4 #) (draw (, ^b ^c) in0 (, b c))))", "(draw (, b ^a) in0 (draw (, c #) in0 (draw (, ^b d) in1 (draw (, ^d ^c) in0 (, b c)))))",
            "(draw b $nodes (if (f3 a b) (, a b) (, b a)))",
        ]),
        ("nodes", &["in2", "in2", "in2", "keys"]),
        ("edges", &["in0", "in0", "in0", "in1", "(tail in0)"]),
        ("pairs", &["f2", "f5", "f5"]),
        ("asked", &[
            "(any! (f3 a b))", "(any! (f3 b a))", "(f3 a b)", "(f3 b a)", "(! (f3 a b))", "(all! (f3 a b))", "(any! (== (f1 a) b))", "(any! (== (f1 b) a))",
            "(== (f1 b) a)", "(any! (== $pairs (, a b)))", "(has! (let (, ^b ^a) $pairs a))", "(any! (f3 (each in2) b))", "(all! (!= (f1 #) b))",
            "(|| (== a b) (any! (f3 b a)))", "(&& (any! (f3 a b)) (! (any! (f3 b #))))",
        ]),
        ("both", &["(any! (f3 b c))", "(== (f1 b) c)", "(member (, b c) in0)", "(any! (== $pairs (, c b)))", "(! (any! (== (f1 c) b)))"]),
        ("function", &[
            "f1 a = (choose $seed $step);", "f1 a = (choose $seed $step);", "f1 a = (choose $seed $step $step);",
            "f1 # = (choose # (f4 #)); f1 a = (choose $seed $step);", "f1 a = (let b (choose $seed $step) (if (!= b #) b fail));",
        ]),
        ("seed", &["a", "a", "(f4 a)", "(f4 a)", "(draw (, b c) in1 (if (== b a) c fail))", "(lookup a in1)"]),
        ("step", &[
            "(f1 (f4 a))", "(f1 (f4 a))", "(f4 (f1 a))", "(f4 (f1 a))", "(f1 (f1 a))", "(f4 (f1 (f4 a)))", "(draw (, b c) in0 (if (== b a) (f1 c) fail))",
            "(draw (, ^a b w) in3 (cost! w (f1 b)))", "(draw (, b c w) in3 (if (== b (f1 a)) (cost! w c) fail))", "(draw (, ^a b w) in3 (cost! w (emit! b (f1 b))))",
            "(let (, b c) $pairs (if (&& (== b a) $filter) c fail))", "(let b (f1 a) (draw (, d c) $edges (if (!= d b) fail (if $filter c fail))))",
            "(draw b in2 (if (any! (f3 a b)) b fail))",
        ]),
        ("relation", &["f2 = (choose $fact $derived);", "f2 = (choose $fact $derived $pair);"]),
        ("fact", &["(each in1)", "(each in0)", "(draw b in2 (, b b))", "(, # #)", "(draw (, b c w) in3 (cost! w (, b c)))", "(draw (, b c) in0 (if (!= b c) (, c b) fail))"]),
        ("derived", &[
            "(let (, b d) f2 (let (, ^d c) f2 (, b c)))", "(let (, b d) f2 (, b (f4 d)))", "(draw (, b d) in0 (let (, e c) f2 (if (== d e) (, b c) fail)))",
            "(draw b in2 (, b (f1 b)))", "(let (, d b) f2 (let (, ^d c) f5 (, b c)))", "(let (, b c) f2 (if (any! (f3 b c)) (, c b) fail))",
        ]),
        ("pair", &[
            "(let (, b d) f5 (draw (, ^d c) in0 (, b c)))", "(draw (, b d) in0 (let (, ^d c) f5 (, b c)))", "(let (, b d) f5 (let (, e c) f5 (if (== d e) (, b c) fail)))",
            "(let (, d e) f5 (draw (, b ^d) in0 (draw (, c ^e) in0 (, b c))))", "(let (, b c) f5 (, c b))", "(let (, d b) f5 (let (, ^d c) f5 (if (!= b c) (, b c) fail)))",
            "(let (, b d) f5 (draw (, ^d c w) in3 (cost! w (, b c))))", "(draw (, d e) in1 (let (, ^d b) f5 (let (, ^e c) f5 (, b c))))", "(let (, b d) f5 (emit! d (, b (f4 d))))",
        ]),
        ("check", &[
            "f3 a b = (|| $near $far);", "f3 a b = (|| $near $far);", "f3 a b = (choose $near $far);", "f3 a b = (&& (!= a #) (|| $near $far));",
            "f3 a b = (|| $far $near);", "f3 # b = (member b in2); f3 a b = (choose $near $far);", "f3 a b = (draw (, c d) in0 (&& (== c a) (== d b)));",
            "f3 a b = (match (, (== a b) $near) (, true _) true (, _ false) $far _ (!= b #));",
        ]),
        ("near", &["(== a b)", "(== a b)", "(member (, a b) in1)", "(== (f4 a) b)", "(any! (== (f4 a) b))", "(== (lookup a in1) b)", "(draw (, ^a ^b w) in3 (cost! w true))"]),
        ("far", &[
            "(f3 (f4 a) b)", "(draw (, ^a c) in0 (f3 c b))", "(draw (, c ^b) in0 (f3 a c))", "(any! (draw (, c d) in0 (&& (== c a) (f3 d b))))",
            "(draw c in2 (&& (f3 a c) (f3 c b)))", "(draw (, ^a c w) in3 (cost! w (f3 c b)))", "(draw (, ^a c) in0 (emit! c (f3 c b)))",
            "(any! (draw (, ^a c) in1 (! (f3 c b))))", "(all! (draw (, ^a c) in0 (f3 c b)))", "(any (fn c (&& (member (, a c) in0) (any! (f3 c b)))) in2)",
        ]),
        ("view", &[
            "f4 a = (draw (, ^a b) in0 b);", "f4 a = (draw (, ^a b) in0 b);", "f4 a = (draw (, b c) in0 (if (== b a) c fail));", "f4 a = (let (, ^a b) (each in0) b);",
            "f4 a = (choose (draw (, ^a b) in1 b) (draw (, b ^a) in1 b));", "f4 a = (draw (, b c) in0 (if (&& (== a b) $filter) c fail));",
            "f4 a = (draw b in2 (if (member (, a b) in0) b fail));", "f4 a = (draw (, b c w) in3 (if (!= b a) fail (cost! w c)));", "f4 a = (own_image a in0);",
            "f4 a = (draw row in0 (let (, b c) row (if (|| (== b a) (== c a)) c fail)));",
        ]),
        ("filter", &["(!= b c)", "(!= c #)", "(member c in2)", "(! (member (, b c) in1))", "(has! (draw (, ^c _) in0 c))", "(|| (== b #) (== c #))", "(== b c)", "true"]),
    ],
    ..USUAL
};
