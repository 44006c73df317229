//! Functions as values, which the engine may hold as tables.

use super::{Family, Keys::*, USUAL};

/// Sets as functions into `bool`, each made from the one before: by a small update, or as an image.
#[rustfmt::skip]
pub const SETS: Family = Family {
    signature: "(-> (list (, K K)) (list K) bool)",
    lengths: &[&[6, 5], &[18, 3], &[30, 3], &[30, 3], &[100, 2]],
    rules: &[
        ("program", &["f0 edges keys = (f1 edges keys (f3 #));
            f1 edges [] S = (f2 edges S); f1 edges (:: c cs) S = $search;
            f2 [] S = false; f2 (:: (, a b) rest) S = (!= $probe (f2 rest S));
            f3 c w = $base;
            f4 c S w = $update; f5 c S w = $update;
            f6 [] c S w = $last; f6 (:: (, a b) rest) c S w = $image;
            f7 [] w = false; f7 (:: (, a b) rest) w = (!= (< a w) (f7 rest w));"]),
        ("search", &[
            "(!= (f1 edges cs $step) (f1 edges cs $step))",
            "(!= (f1 edges cs $step) (f1 edges cs $step))",
            "(if (f2 edges S) (f1 edges cs $step) (! (f1 edges cs $step)))",
            "?(if (S c) (f1 edges cs (choose $step $step)) (! (f1 edges cs $step)))",
        ]),
        ("step", &["(f4 $key S)", "(f5 $key S)", "(f6 edges $key S)", "(f4 $key (f5 # S))", "(f6 edges # (f4 c S))"]),
        ("key", &["c", "#", "#"]),
        ("probe", &["(S a)", "(S a)", "(&& (S a) (< a b))", "(|| (S a) (S b))"]),
        ("base", &["(< w c)", "(< w c)", "(== w c)", "(!= (< w c) (< w #))", "(if (== w c) fail (< w #))"]),
        ("update", &[
            "(|| (== w c) (S w))", "(&& (!= w c) (S w))", "(if (< w c) (! (S w)) (S w))",
            "(!= (S c) (S w))", "(if (== w c) (S #) (S w))", "(|| (S w) (&& (S c) (< w #)))",
            "(if (S w) (< w c) (S #))", "?(if (== w c) (choose true (S w)) (S w))",
        ]),
        ("last", &["false", "(S w)", "(== c w)"]),
        ("image", &[
            "(|| (&& (== b w) (S a)) (f6 rest c S w))",
            "(if (== b w) (!= (S a) (< a c)) (f6 rest c S w))",
            "(if (&& (== b w) (S a)) (f7 rest w) (f6 rest c S w))",
            "(if (&& (== a w) (f7 rest c)) (S b) (f6 rest c S w))",
        ]),
    ],
    ..USUAL
};

/// Sets and functions into a small type, each a pointwise update of the last. The result folds in
/// every key that the input has, so that a table is as wide as there are keys.
#[rustfmt::skip]
pub const UPDATES: Family = Family {
    signature: "(-> (list K) (list (, K K)) (list (list K)) (, bool V))",
    keys: &[
        Dense("u8", 0, 3), Dense("u8", 0, 9), Dense("u8", 5, 21), Dense("u8", 0, 33), Dense("u8", 0, 64), Dense("u8", 0, 70),
        Dense("i16", -60, 140), Spread("u32", 1_000_003, 80), Spread("u64", 1 << 32, 66), Sort(5), Sort(70),
    ],
    lengths: &[&[8, 4, 3], &[40, 3, 3], &[130, 3, 2], &[220, 2, 2]],
    rules: &[
        ("program", &["f0 keys moves groups = (f1 keys moves groups $set $function);
            f1 keys [] groups S F = (, $summary $value);
            f1 keys (:: (, a b) moves) groups S F = $search;
            f2 [] S = false; f2 (:: k keys) S = $parity;
            f3 [] S = true; f3 (:: k keys) S = (&& $probe (f3 keys S));
            f4 [] S = false; f4 (:: k keys) S = (|| $probe (f4 keys S));
            f5 [] F = 0; f5 (:: k keys) F = $mix;
            f6 [] F k = (F k); f6 (:: j group) F k = (if (== k j) $small (f6 group F k));
            f7 0 = 1; f7 1 = 2; f7 2 = 3; f7 3 = 4; f7 _ = 0;
            f8 S T k = $pair;"]),
        ("pair", &["(|| (S k) (T k))", "(!= (S k) (T k))", "(if (== k #) (T #) (&& (S k) (! (T k))))"]),
        ("set", &["empty", "(insert # empty)", "(fn k (member k keys))", "(fn k (!= k #))", "(fn k (if (== k #) fail false))"]),
        ("function", &["(fn k 0)", "(fn k (if (== k #) 3 1))", "(fn k (if (member k (head groups)) 2 0))"]),
        ("summary", &["(f2 keys S)", "(f2 keys S)", "(!= (f2 keys S) (f3 $few S))", "(!= (f2 keys S) (f4 $few S))", "(!= (f4 keys S) (all S $few))", "(!= (f3 keys S) (any S $few))"]),
        ("value", &["(f5 keys F)", "(f5 keys F)", "(F #)"]),
        ("few", &["(head groups)", "(own_last [] groups)"]),
        ("parity", &["(!= (S k) (f2 keys S))", "(if (S k) (! (f2 keys S)) (f2 keys S))"]),
        ("probe", &["(S k)", "(S k)", "(! (S k))", "(|| (== k #) (S k))"]),
        ("mix", &["(if (== (F k) (f5 keys F)) (f7 (F k)) (f5 keys F))", "(if (< (F k) 2) (f5 keys F) (f7 (f5 keys F)))"]),
        ("search", &[
            "$next", "(if (S a) $next $next)", "(if (== (F a) (F b)) $next $next)",
            "(let (, p v) $next (let (, q w) $next (, (!= p q) (if p v w))))",
            "?(choose $next $next)", "?(let a (choose a b) $next)",
        ]),
        ("next", &["(f1 keys moves groups $newSet F)", "(f1 keys moves groups S $newFunction)", "(f1 keys moves groups $newSet $newFunction)"]),
        ("newSet", &[
            "(insert a S)", "(insert a (insert b S))", "(own_update a (S b) S)", "(fn k (&& (!= k a) (S k)))",
            "(fn k (|| (S k) (== b k)))", "(fn k (!= (S k) (== k a)))", "(fn k (!= (S k) (member k $few)))",
            "(fn k (|| (member k $few) (S k)))", "(fn k (&& (S k) (! (member k $few))))",
            "(fn k (if (== k a) (S b) (if (== k b) (S a) (S k))))", "(fn k (if (== k a) (< (F b) 2) (S k)))",
            "(fn k (if (== k a) (if (S b) fail true) (S k)))", "(fn k (|| (== k a) (! (S k))))",
            "(fn k (|| (== k a) (S b)))", "(fn k (match k # true _ (S k)))", "(fn k (|| (== (F k) 1) (S k)))",
            "(f8 S (insert a empty))", "(f8 S (insert b empty))", "(f8 (insert a S) (fn k (S (if (== k b) a k))))",
            "?(fn k (if (== k a) (choose true false) (S k)))", "?(insert (each $few) S)",
        ]),
        ("newFunction", &[
            "(own_update a $small F)", "(own_update a (F b) (own_update b (F a) F))", "(f6 $few F)",
            "(fn k (if (== k a) $small (F k)))", "(fn k (if (!= a k) (F k) (f7 (F k))))",
            "(fn k (if (== k a) (F b) (if (== k b) 0 (F k))))", "(fn k (if (|| (== k a) (== k b)) $small (F k)))",
            "(fn k (if (member k $few) (f7 (F k)) (F k)))", "(fn k (if (S k) $small (F k)))", "(fn k (F (if (== k a) b k)))",
            "?(own_update a (choose 1 2) F)", "?(fn k (if (== k a) (choose 1 4) (F k)))",
        ]),
        ("small", &["0", "1", "2", "3", "4"]),
    ],
    ..USUAL
};

/// Searches whose sets grow without end, with tests inside and around them, and with costs.
#[rustfmt::skip]
pub const SEARCHED_SETS: Family = Family {
    signature: "(-> K K (, bool K))",
    inputs: &[("(list (, K K W))", 9)],
    output: Some("K"),
    keys: &[Dense("u8", 1, 3), Dense("u8", 0, 4), Spread("u64", 1 << 32, 4), Sort(4)],
    rules: &[
        ("program", &["f0 v goal = $main;
            f1 v goal S = (choose $stop (draw $edge in0 $onward));
            f2 v S = (choose $found (draw $edge in0 (if $guard (f2 w (graph $set)) fail)));
            f3 v = $property;"]),
        ("main", &[
            "(, (any! (f1 v goal $start)) v)", "(, (all! (f1 v goal $start)) (f2 goal $start))", "(, (f1 v goal $start) goal)",
            "(, (f3 goal) (f2 v $start))", "(let u (f2 v $start) (, (! (any! (f1 u goal $start))) u))",
            "(if (has! (f2 v $start)) (, true goal) (, (f1 goal v $start) v))",
        ]),
        ("start", &["(graph empty)", "(graph (insert v empty))", "(graph (fn u (f3 u)))"]),
        ("edge", &["(, ^v w c)", "(, ^v w c)", "(, w ^v c)"]),
        ("stop", &["(S goal)", "(&& (S goal) (S v))", "(&& (S v) (! (S goal)))", "(if (== v goal) (S #) fail)"]),
        ("found", &["(if (S v) v fail)", "(draw (, u _ _) in0 (if (S u) u fail))", "(if (&& (S #) (S #)) v fail)"]),
        ("onward", &["(f1 w goal (graph $set))", "(any (fn (, u t _) (&& (== u w) (&& (== t v) (cost! c (emit! w (f1 w goal (graph $set))))))) in0)", "(&& $guard (f1 w goal (graph $set)))", "(cost! c (emit! w (f1 w goal (graph $set))))", "(if $guard (cost! c (emit! w (f1 w goal (graph $set)))) fail)"]),
        ("guard", &["true", "(! (S w))", "(f3 w)", "(|| (S v) (! (f3 w)))"]),
        ("set", &[
            "(insert w S)", "(insert w S)", "(fn u (!= (== u w) (S u)))", "(fn u (|| (&& (== u w) (f3 u)) (S u)))",
            "(fn u (|| (&& (== u w) (! (has! (draw (, ^u ^v _) in0 u)))) (S u)))",
            "(fn u (if (== u v) (any! (draw (, ^u t _) in0 (f3 t))) (|| (== u w) (S u))))",
        ]),
        ("property", &[
            "(has! (draw (, ^v _ _) in0 v))", "(any! (draw (, ^v w _) in0 (! (f3 w))))", "(any! (f1 v # (graph empty)))",
            "(! (any! (f1 v # (graph empty))))", "(all! (!= (f2 v (graph empty)) #))", "(! (has! (f2 v (graph empty))))",
        ]),
    ],
    ..USUAL
};

/// Continuations that multiply, so that closures give way to tables, and that are applied to ever
/// new keys, so that tables are slow and closures get further turns.
#[rustfmt::skip]
pub const CONTINUATIONS: Family = Family {
    signature: "(-> (list K) (list K) K)",
    keys: &[Spread("u32", 100_003, 3_000), Spread("i64", -(1 << 33), 2_000)],
    lengths: &[&[640, 10]],
    calls: 1,
    patience: 20,
    rules: &[
        ("program", &["f0 xs ys = (f1 xs ys $first);
            f1 [] ys Then = (Then #); f1 (:: x xs) ys Then = (f2 xs x ys ys Then);
            f2 xs x [] ys Then = (f1 xs ys Then); f2 xs x (:: y rest) ys Then = (f2 xs x rest ys $next);"]),
        ("first", &["(fn k k)", "(fn k (if (< k #) k #))"]),
        ("next", &[
            "(fn k (Then (if (== k y) x (if (== k x) y k))))", "(fn k (Then (if (< k y) x k)))",
            "(fn k (Then (if (== (< k x) (< k y)) k x)))", "(fn k (let j (Then (if (< y k) x k)) (if (== j x) y j)))",
        ]),
    ],
    ..USUAL
};
