//! The grammar of each family, in the notation of `read`.
//!
//! An alternative that starts with `?` makes a choice, and half of the programs use none of those.
//! An alternative that is listed twice is twice as likely.

use crate::ast::Type;

pub struct Family {
    /// The arguments and the result of the entry `f0`, for a type of keys.
    pub signature: fn(Type) -> (Vec<Type>, Type),
    /// Whether keys need no order, and so may be the constructors of a sort.
    pub takes_sort: bool,
    /// Ways to bound the length of each argument.
    pub lengths: &'static [&'static [usize]],
    pub rules: &'static [(&'static str, &'static [&'static str])],
}

pub const FAMILIES: [Family; 4] = [LOCKSTEP, SETS, DISPATCH, CHOICES];

fn list(item: &Type) -> Type {
    Type::List(item.clone().into())
}

/// Three lists that a recursion walks down together, so that one offset may follow from the others.
#[rustfmt::skip]
const LOCKSTEP: Family = Family {
    signature: |key| (vec![list(&key); 3], Type::Tuple(vec![Type::Bool, list(&key)])),
    takes_sort: false,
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
};

/// Sets as functions into `bool`, each made from the one before: by a small update, or as an image.
#[rustfmt::skip]
const SETS: Family = Family {
    signature: |key| (vec![list(&Type::Tuple(vec![key.clone(); 2])), list(&key)], Type::Bool),
    takes_sort: false,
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
};

/// Long runs of clauses and arms, some so long that the macro leaves them to the interpreter.
#[rustfmt::skip]
const DISPATCH: Family = Family {
    signature: |key| (vec![list(&key), key.clone()], Type::Tuple(vec![key, Type::Bool])),
    takes_sort: true,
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
};

/// Loops that choose as they go, and several choices in a row.
#[rustfmt::skip]
const CHOICES: Family = Family {
    signature: |key| (vec![list(&key), key.clone()], Type::Tuple(vec![key.clone(), list(&key)])),
    takes_sort: false,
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
};
