//! Searches and joins over lists that are long enough to get an index.

use super::{Family, Keys::*, USUAL};

/// Searches written by hand. Some may skip the items whose key differs, and some only look so.
#[rustfmt::skip]
pub const SEARCHES: Family = Family {
    signature: "(-> (list (, K K K)) (list K) (, bool K))",
    inputs: &[("(list (, K K K))", 40), ("(list (, K (list (, K K K))))", 4)],
    keys: &[Dense("u8", 0, 4), Dense("u8", 0, 12), Dense("i16", -9, 30), Spread("u64", 1 << 32, 12), Sort(9), Texts, Pairs],
    lengths: &[&[18, 9], &[40, 12], &[100, 20]],
    rules: &[
        ("program", &["f0 rows [] = (, false #); f0 rows (:: key keys) = $fold;
            $before f1 (:: $row rest) key other = $find; $end
            f2 [] key = []; f2 (:: (, a b c) rest) key = $drop;
            f3 [] key other = $flag; f3 (:: (, a b c) rest) key other = $decide;
            f4 [] key rows = rows; f4 (:: (, a inner) rest) key rows = (if (== a key) inner (f4 rest key rows));"]),
        ("fold", &[
            "(let (, p k) (f0 rows keys) (, (!= p (f3 $list key k)) (f1 $list key k)))",
            "(let (, p k) (f0 rows keys) (, (!= p (== k (f1 $list key key))) (if (f3 $list k key) key k)))",
            "(let (, p k) (f0 (f2 rows key) keys) (, (!= p (member key keys)) (f1 $list k key)))",
            "?(choose (f0 rows keys) (, (f3 $list key #) (f1 $list key #)))",
        ]),
        ("list", &["rows", "rows", "in0", "(f2 rows key)", "(f2 in0 #)", "(f4 in1 key rows)"]),
        ("before", &["", "", "", "f1 (:: (, # _ c) _) _ _ = c;", "f1 (:: (, a _ _) []) _ _ = a;", "f1 (:: (, _ # _) rest) key other = (f1 rest key other);", "f1 (:: (, _ # b) (:: _ rest)) key _ = (f1 rest key b);"]),
        ("row", &["(, a b c)", "(, a b c)", "(, c a b)"]),
        ("find", &[
            "(if $hit $found $skip)", "(if $hit $found $skip)", "(if (! $hit) $skip $found)", "(if (!= key a) $skip $found)",
            "(if $hit $found (if $hit $found $skip))", "(if (== a key) (if (== b other) c $skip) $skip)",
            "(match (, (== a key) b) (, true #) c (, true _) b _ $skip)", "(let k $skip (if $hit $found k))",
            "?(choose (if $hit $found fail) $skip)", "?(choose $skip (if $hit $found fail))", "?(choose (let ^key a b) $skip)",
            "?(choose (if $hit $found fail) (if $hit c fail) $skip)", "?(if $hit (choose b $skip) $skip)",
        ]),
        ("hit", &[
            "(== a key)", "(== a key)", "(== key a)", "(== b key)", "(&& (== a key) (== b other))", "(&& (!= c #) (== a key))",
            "(|| (== a key) (== b key))", "(== (, a b) (, key other))", "(== a #)", "(== a b)", "(&& (== a key) (f3 rest b c))",
            "(&& (if (== (, b c) (, # #)) fail true) (== a key))", "(== a (if (== b #) other key))",
        ]),
        ("found", &["b", "c", "c", "(f1 rest b other)", "(f1 rest key c)", "(if (== b c) fail c)"]),
        ("skip", &[
            "(f1 rest key other)", "(f1 rest key other)", "(f1 rest key other)", "(f1 rest key other)", "(f1 rest key other)",
            "(f1 rest key b)", "(f1 rest other key)", "(f1 (f2 rest #) key other)",
        ]),
        ("end", &["f1 [] key other = other;", "f1 [] key other = key;", "f1 _ _ _ = #;", "f1 [] key other = (if (== key #) fail other);", "?"]),
        ("drop", &["(if (== a key) rest (f2 rest key))", "(if (== key b) (:: (, a b c) rest) (f2 rest key))", "(if (== a key) (f2 rest key) rest)"]),
        ("flag", &["false", "false", "true", "(== key other)"]),
        ("decide", &[
            "(|| (== a key) (f3 rest key other))", "(|| (&& (== a key) (== c other)) (f3 rest key other))",
            "(&& (!= b key) (f3 rest key other))", "(&& (|| (!= a key) (== b other)) (f3 rest key other))",
            "(!= (== a key) (f3 rest key other))", "(|| (f3 rest key other) (== a key))", "(|| (== a key) (! (f3 rest key other)))",
            "(if (== a key) (! (f3 rest key other)) (f3 rest key other))",
        ]),
    ],
    ..USUAL
};

/// Rules as in Datalog: draws, and pins on calls whose results still grow.
#[rustfmt::skip]
pub const JOINS: Family = Family {
    signature: "(-> (list (, K K)) K (, K K))",
    inputs: &[("(list (, K K))", 20), ("(list (, K K))", 5), ("(list (, K (list (, K K))))", 3)],
    keys: &[Dense("u8", 0, 6), Dense("u32", 4_000_000_000, 14), Dense("i16", -9, 20), Spread("u64", 1 << 32, 12), Sort(9), Texts, Pairs],
    lengths: &[&[4, 0], &[20, 0]],
    rules: &[
        ("program", &["f0 pairs a = $main; f1 a = (choose $seed $rule $rule); f2 = (choose $fact $derived); f3 a = (choose $base $derived);"]),
        ("main", &[
            "(, a (f1 a))", "f2", "(f3 a)", "(draw (, ^a b) pairs (, b (f1 b)))", "(let (, ^a b) f2 (draw (, c ^b) pairs (, b c)))",
            "(draw (, b c) pairs (let ^c (f1 b) (, b c)))", "(let rest (suffix pairs) (draw (, ^a b) rest (let (:: (, c _) _) rest (, b c))))",
        ]),
        ("list", &["in0", "in0", "in0", "in1", "(tail (tail in0))", "(draw (, _ inner) in2 inner)", "(choose in1 in0)"]),
        ("seed", &["a", "(own_image a $list)", "(draw (, b ^a) $list b)", "(lookup a in0)"]),
        ("rule", &[
            "(draw (, ^a b) $list (f1 b))", "(draw (, b ^a) $list (f1 b))", "(draw (, ^a b) in1 (f1 (f1 b)))",
            "(let (, ^a b) f2 (f1 b))", "(let (, b ^a) f2 b)", "(let (, ^a a) (f3 a) a)", "(let (, ^a ^a) f2 #)",
            "(let b (f1 a) (draw (, ^b c) $list c))", "(let b (f1 a) (let (, ^b c) (f3 #) c))", "(draw (, ^a a) in0 (draw (, ^a a) in1 a))",
            "(draw (, ^a inner) in2 (draw (, b c) inner (let ^b (f1 c) c)))", "(draw (, (| ^a #) b) in0 b)",
            "(draw (, # b) in0 (draw (, ^a ^b) $list b))", "(let (, ^a b) (each $list) b)",
        ]),
        ("fact", &["(each in1)", "(each in1)", "(, # #)", "(draw (, # b) in0 (, b b))"]),
        ("base", &["(draw (, ^a b) in0 (, a b))", "(, a a)", "(let (, b ^a) f2 (, a b))"]),
        ("derived", &[
            "(draw (, b c) in1 (, (f1 b) c))", "(let (, b c) f2 (let (, ^c d) f2 (, b d)))", "(let (, b c) f2 (draw (, ^c d) $list (, b d)))",
            "(let (, b c) f2 (let (, ^c ^b) (f3 c) (, c c)))", "(draw (, b c) in0 (let (, ^b d) f2 (, d c)))", "(let (, b c) f2 (, c b))",
        ]),
    ],
    ..USUAL
};
