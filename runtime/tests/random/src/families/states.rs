//! Searches whose states are a set and a function, with so many states that they run on a graph.

use super::{Family, Keys::*, USUAL};

/// `f1` is the search. It is at `v`, with the set `S` and the function `F`, and a move is `(a, b)`.
#[rustfmt::skip]
macro_rules! with_moves {
    ($($rule:expr,)*) => {&[
        $($rule,)*
        ("helpers", &["f3 x = (if (== x 0) 1 (if (== x 1) 2 (if (== x 2) $small 0)));
            f4 [] S = false; f4 (:: (, x _) rest) S = $odd;
            f5 [] S = #; f5 (:: (, x y) rest) S = (if (S x) (f5 rest S) y);
            f6 moves x S = (if (S x) x (f6 moves (lookup x moves) S));
            f7 [] S = S; f7 (:: (, x y) rest) S = (f7 rest (if (< x y) (fn k (!= (S k) (== k x))) S));"]),
        ("odd", &["(!= (S x) (f4 rest S))", "(|| (S x) (f4 rest S))", "(if (S x) (! (f4 rest S)) (f4 rest S))"]),
        ("start", &["(graph empty) (graph (fn k 0))", "(graph (insert # empty)) (graph (fn k (if (< k #) 1 0)))", "(graph (fn k (< k #))) (graph (fn k (if (== k #) fail 1)))"]),
        ("state", &["(graph $set) F", "(graph $set) F", "S (graph $function)", "(graph $set) (graph $function)", "(graph $set) (graph $function)", "S F"]),
        ("set", &[
            "(insert a S)", "(insert b S)", "(fn k (!= (S k) (== k b)))", "(fn k (&& (!= k a) (|| (== k b) (S k))))",
            "(insert b (fn k (&& (S k) (!= k v))))", "(fn k (S (if (== k a) b (if (== k b) a k))))", "(fn k (!= (S k) (member (, a k) moves)))",
            "(fn k (if (== k a) (!= (S b) (S v)) (S k)))", "(fn k (|| (== k b) (any (fn (, x y) (&& (== y k) (S x))) moves)))",
            "(fn k (if (== k b) (< (F a) 1) (S k)))", "(fn k (if (< k a) (! (S k)) (S k)))", "(f7 moves (insert a S))",
            "(fn k (if (== k a) (f4 moves S) (S k)))", "(fn k (if (== k #) (if (S a) fail true) (|| (== k b) (S k))))", "(fn k (== k b))",
        ]),
        ("function", &[
            "(own_update a $small F)", "(own_update b (f3 (F b)) F)", "(own_update a (F b) (own_update b (F a) F))",
            "(fn k (if (== k a) $small (if (== (F k) 1) 0 (F k))))", "(fn k (if (S k) (f3 (F k)) (F k)))",
            "(fn k (if (== k a) (if (== (F b) (F v)) $small (F b)) (F k)))", "(fn k (f3 (F k)))",
        ]),
        ("guard", &[
            "true", "(! (S b))", "(! (S b))", "(|| (S a) (! (S b)))", "(&& (! (S a)) (!= (F b) $small))", "(!= (F a) (F b))", "(< (F a) 2)",
            "(all (fn (, x y) (|| (!= x b) (|| (! (S y)) (== (F y) 0)))) moves)", "(!= (f4 moves S) (S a))", "(!= (f5 moves S) b)",
            "(|| (S b) (< (f6 moves a S) b))", "(let T $set (!= (T #) (S a)))", "(match (F a) 0 true 1 (S b) _ false)",
            "?(draw (, ^b y) moves (! (S y)))", "?(|| (S a) (has! (draw (, ^b _) moves b)))",
        ]),
        ("goal", &["(all (fn (, x _) (S x)) moves)", "(&& (S #) (&& (S #) (== (F #) $small)))", "(&& (== v #) (f4 moves S))", "(&& (S v) (! (S v)))"]),
        ("place", &["v", "v", "b", "b", "(f5 moves S)"]),
        ("small", &["0", "1", "1", "2", "2", "3"]),
    ]};
}

/// They choose, and may come back to a state. The results tell most of each state that is reached.
#[rustfmt::skip]
pub const WALKS: Family = Family {
    signature: "(-> (list (, K K)) K (, K bool bool bool V V))",
    output: Some("K"),
    keys: &[Dense("u8", 0, 3), Dense("u8", 0, 4), Dense("i16", -2, 4), Spread("u64", 1 << 32, 4)],
    lengths: &[&[4, 0], &[7, 0]],
    calls: 2,
    patience: 12,
    rules: with_moves![
        ("program", &["f0 moves v = $main; f1 moves v S F = $walk; f2 moves v S F = $reaches; $helpers
            f8 moves v S F = (draw (, a b) moves (if $guard (, $place (graph $set) (graph $function)) fail));"]),
        ("main", &[
            "(f1 moves v $start)", "(f1 moves v $start)", "(draw (, a b) moves (, a (any! (f2 moves a $start)) (all! (f2 moves b $start)) (f2 moves v $start) 0 0))",
            "(draw (, a _) moves (let (, _ p q r x y) (f1 moves a $start) (, a p q r x y)))",
        ]),
        ("walk", &["(choose $report $step)", "(choose $step $report $step)", "(if $goal $report (choose $report $step))", "(if (&& (S #) (S #)) fail (choose $report $step))"]),
        ("report", &["(, v (S #) (S #) (S #) (F #) (F #))", "(if (S v) (, v (S #) (f4 moves S) $goal (F v) (F #)) fail)"]),
        ("step", &[
            "(draw (, a b) moves $try)", "(let (, a b) (each moves) $try)", "(draw (, ^v b) moves (let a v $try))",
            "(let a (f5 moves S) (let b (choose # # v) $try))", "(let (, w T G) (f8 moves v S F) (f1 moves w T G))",
        ]),
        ("try", &["(if $guard (f1 moves $place $state) fail)", "(if $guard (f1 moves $place $state) (f1 moves b $state))", "(if $guard $paid fail)", "(if $guard $paid fail)"]),
        ("paid", &["(cost! 1 (f1 moves $place $state))", "(cost! (F a) (emit! b (f1 moves $place $state)))", "(emit! (f5 moves S) (if (S a) (cost! 2 (f1 moves b $state)) (f1 moves v $state)))"]),
        ("reaches", &["(|| $goal (draw (, a b) moves (&& $guard (f2 moves $place $state))))", "(choose $goal (draw (, a b) moves (&& $guard (f2 moves $place $state))))"]),
    ],
    ..USUAL
};

/// They go to a bounded depth, and fold what each call gives into their own result.
#[rustfmt::skip]
pub const BACKTRACKING: Family = Family {
    signature: "(-> (list (, K K)) (list K) (, V bool))",
    keys: &[Dense("u8", 0, 4), Dense("u8", 0, 6), Dense("u8", 0, 40), Dense("i16", -2, 5), Spread("u64", 1 << 32, 5)],
    lengths: &[&[4, 5], &[6, 3]],
    calls: 2,
    patience: 12,
    rules: with_moves![
        ("program", &["f0 moves depth = (, (f1 moves moves depth # $start) (f2 moves depth # $start));
            f1 moves _ [] v S F = (if $goal (F v) (f3 (F #))); f1 moves [] depth v S F = (if (S v) 1 (F v));
            f1 moves (:: (, a b) rest) (:: d less) v S F = (if $guard $fold $skip);
            f2 moves [] v S F = $goal; f2 moves (:: d less) v S F = $wins; $helpers"]),
        ("skip", &["(f1 moves rest (:: d less) v S F)"]),
        ("deeper", &["(f1 moves moves less $place $state)", "(f1 moves rest less $place $state)"]),
        ("fold", &["(let x $deeper (if (== x $small) $skip (f3 x)))", "(if (< $deeper $skip) $small (F a))", "(if (f2 moves less b $state) $skip $deeper)", "?(choose $deeper $skip)"]),
        ("wins", &[
            "(any (fn (, a b) (&& $guard (! $next))) moves)", "(|| $goal (any (fn (, a b) (&& $guard $next)) moves))",
            "(!= (S d) (all (fn (, a b) (|| (! $guard) $next)) moves))", "(let (, a b) (, d (f5 moves S)) (if $guard (!= $next $next) (|| $next $next)))",
            "?(|| $goal (draw (, a b) moves (&& $guard $next)))",
        ]),
        ("next", &["(f2 moves less $place $state)", "(f2 moves less $place $state)", "(f2 moves less $place $state)", "(if (< a b) (f2 moves (:: d less) b $state) (f2 moves less v $state))"]),
    ],
    ..USUAL
};
