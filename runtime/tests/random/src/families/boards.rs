//! Curried functions of two keys, whose cells may lack a result or depend on several others.

use super::{Family, Keys::*, USUAL};

/// After each move, one question about the board. It often starts afresh, so that its closures stay shallow.
#[rustfmt::skip]
pub const BOARDS: Family = Family {
    signature: "(-> (list (, K K)) (list (, K (list K))) (, K K bool))",
    keys: &[Dense("u8", 0, 2), Dense("u8", 0, 3), Dense("u8", 3, 5), Spread("u64", 1 << 32, 3), Dense("i16", -2, 4)],
    lengths: &[&[60, 3], &[150, 4], &[250, 6]],
    calls: 2,
    patience: 12,
    rules: &[
        ("program", &["f0 moves rows = (f1 moves rows (f2 # #));
            f1 [] rows B = (, # # false);
            f1 (:: (, a b) moves) rows B = $fold;
            f2 a b x y = $fresh;
            f3 a B x y = $cell; f4 a B x y = $cell;
            f5 a B x = (if (== x a) (fn y $cell) (fn y (B x y)));
            f6 [] a B = true; f6 (:: (, y _) rest) a B = (&& (!= (B a y) $small) (f6 rest a B));"]),
        ("fold", &[
            "(let (, u v p) $next (, u v (!= p $question)))",
            "?(choose (, a b $question) $next)", "?(choose (, a b $question) $next)",
        ]),
        ("next", &["(f1 moves rows (if (== b #) (f2 a #) $changed))"]),
        ("changed", &["(f3 a B)", "(if (< a b) (f3 a B) (f4 b B))", "(f3 a (f4 # B))", "(if (== a b) (f5 a B) (f3 a B))"]),
        ("fresh", &[
            "(if (< x a) 1 (if (== y b) 2 0))", "(if (== x y) 3 (if (< y a) 0 1))",
            "?(if (&& (== x #) (== y #)) fail (if (< x a) 1 (if (== y b) 2 0)))",
        ]),
        ("cell", &[
            "(if (== x a) $small (B x y))", "(if (== x a) (B y x) (B x y))", "(if (== y a) (B # x) (B x y))",
            "(if (&& (== x a) (== y #)) (if (== (B x x) (B y #)) $small (B # y)) (B x y))",
            "(if (== x y) (if (< (B x a) 1) (B x y) (B a y)) (B x y))", "(if (== (B x y) 1) $small (if (== y a) 1 2))",
            "?(if (&& (== x a) (== y a)) (if (== (B x y) 1) fail 1) (B x y))", "?(if (&& (== x a) (== y #)) (choose 0 2) (B x y))",
        ]),
        ("question", &[
            "(== (B a b) $small)", "(!= (f6 rows a B) (f6 rows # B))", "(any (fn (, x ys) (all (fn y (!= (B x y) 0)) ys)) rows)",
            "(!= (any (fn (, x _) (== (B x #) $small)) rows) (< (B b a) 2))", "(let Row (B a) (== (Row b) (Row #)))",
            "(any (fn (, x ys) (&& (member a ys) (== (B x b) 1))) rows)",
            "?(let (, x ys) (each rows) (any (fn y (== (B x y) 1)) ys))", "?(draw (, x ys) rows (&& (member a ys) (== (B x b) 1)))",
        ]),
        ("small", &["0", "1", "2", "3"]),
    ],
    ..USUAL
};
