//! Rust values go in and come out unchanged.

use consfree::{Class, Error, Program, Query, Value, consfree};
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};
use std::sync::Arc;

consfree! {
    mod echo {
        pub numbers : [u8] -> [u8];
        numbers x = x;
        pub text : [char] -> [char];
        text x = x;
        pub table : [[i16]] -> [[i16]];
        table x = x;
        pub words : [[char]] -> [[char]];
        words x = x;
        pub records : [(char, [bool], (u64, [char]))] -> [(char, [bool], (u64, [char]))];
        records x = x;
        pub small : () -> (u8,) -> ((u8,), ());
        small unit one = (one, unit);
        type Dozen = (u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, char);
        pub dozen : Dozen -> Dozen;
        dozen x = x;
        pub item : [[char]] -> [char];
        item (x :: xs) = choose x (item xs);
        pub pairs : [([char], [u8])] -> [([char], [u8])];
        pairs x = x;
        pub constant : (i8, [char]);
        constant = choose (1, "b") ((-1), "z") (1, "") (1, "b");
        // The entry takes more arguments than its clause has patterns.
        pub second : u8 -> char -> char;
        second a = |b| b;
    }

    mod syntax {
        data Expr = Number i32 | Name [char] | Sum [Expr] | Block Statement Expr;
        data Statement = Skip | Bind ([char], Expr) | Both Statement Statement | Mark Colour;
        data Colour = Red | Green;

        pub same : Expr -> Expr;
        same e = e;
        pub equal : Expr -> Expr -> bool;
        equal a b = a == b;
        pub inside : Expr -> Expr;
        inside e = choose e (match e { Sum terms => inside (any terms), Block _ e => inside e });
        any (e :: es) = choose e (any es);
        pub colours : [Colour] -> [Colour];
        colours (_ :: rest) = rest;
        pub painted : [(u8, Colour, u8)] -> Colour;
        painted rows = let (_, colour, _) <- rows in colour;
    }
}

#[track_caller]
fn only<T: std::fmt::Debug>(results: Result<Vec<T>, Error>) -> T {
    let [result] = results.unwrap().try_into().unwrap();
    result
}

#[test]
fn a_list_goes_in_as_any_sequence() {
    let (array, vector) = ([1, 2, 3], vec![1, 2, 3]);
    let borrowed: &[u8; 3] = &array;
    let queries = [
        echo::numbers(array),
        echo::numbers(borrowed),
        echo::numbers(&array[..]),
        echo::numbers(&vector),
        echo::numbers(vector.clone()),
        echo::numbers(b"\x01\x02\x03"),
        echo::numbers([1, 2, 3]),
    ];
    queries.iter().for_each(|query| assert_eq!(only(query.decide()), vector));
}

#[test]
fn a_list_may_hold_references_to_a_sort() {
    use syntax::Colour::{Green, Red};
    assert_eq!(only(syntax::painted(vec![(1, &Green, 2)]).decide()), Green);
    assert_eq!(only(syntax::colours([&Red, &Green]).decide()), [Green]);
}

#[test]
fn text_goes_in_as_a_string_or_as_characters() {
    let (string, characters) = (String::from("é\0🦀"), ['é', '\0', '🦀']);
    let queries = [
        echo::text("é\0🦀"),
        echo::text(&string),
        echo::text(string.clone()),
        echo::text(characters),
        echo::text(&characters[..]),
        echo::text(characters.to_vec()),
    ];
    queries.iter().for_each(|query| assert_eq!(only(query.decide()), string));
    assert_eq!(only(echo::text("").decide()), "");
}

#[test]
fn a_query_outlives_its_arguments_and_runs_again() {
    let query = echo::text(String::from("kept").as_str());
    assert_eq!(query.decide(), query.decide());
    assert_eq!(
        std::thread::spawn(move || query.evaluate()).join().unwrap(),
        Ok(Some("kept".into()))
    );
}

#[test]
fn lists_and_tuples_nest() {
    let table = vec![vec![], vec![-1, 2], vec![2], vec![]];
    assert_eq!(only(echo::table(&table).decide()), table);
    assert_eq!(only(echo::table([[1, 2], [3, 4]]).decide()), [[1, 2], [3, 4]]);
    assert_eq!(only(echo::words(["ab", "", "b"]).decide()), ["ab", "", "b"]);
    let records = vec![('a', vec![true], (u64::MAX, String::from("x"))), Default::default()];
    assert_eq!(only(echo::records(&records).decide()), records);
    assert_eq!(only(echo::records([('a', [true], (u64::MAX, "x"))]).decide()), records[..1]);
    assert_eq!(only(echo::small((), (7,)).decide()), ((7,), ()));
    let dozen = (1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 'l');
    assert_eq!(only(echo::dozen(dozen).decide()), dozen);
    assert_eq!(only(echo::second(1, 'b').decide()), 'b');
}

#[test]
fn results_are_sorted_as_rust_sorts_them_and_come_once_each() {
    assert_eq!(echo::item(["b", "ab", "", "b", "a"]).decide().unwrap(), ["", "a", "ab", "b"]);
    let sorted = [(-1, "z".into()), (1, String::new()), (1, "b".into())];
    assert_eq!(echo::constant().decide().unwrap(), sorted);
}

#[test]
fn a_set_or_a_map_goes_in_as_its_sorted_items() {
    let sorted = Vec::from_iter(0..=255);
    let queries = [
        echo::numbers(HashSet::<u8>::from_iter(0..=255)),
        echo::numbers(BTreeSet::from_iter(0..=255)),
        echo::numbers(VecDeque::from_iter(0..=255)),
    ];
    queries.iter().for_each(|query| assert_eq!(only(query.decide()), sorted));
    assert_eq!(only(echo::text(HashSet::from(['c', 'a', 'b'])).decide()), "abc");
    assert_eq!(only(echo::words(HashSet::from(["b", "", "a"])).decide()), ["", "a", "b"]);
    let pairs = Vec::from_iter((10..99).map(|number| (number.to_string(), vec![number])));
    let hashed: HashMap<_, _> =
        pairs.iter().map(|(name, list)| (name.as_str(), HashSet::from([list[0]]))).collect();
    assert_eq!(only(echo::pairs(hashed).decide()), pairs);
    assert_eq!(only(echo::pairs(BTreeMap::from_iter(pairs.clone())).decide()), pairs);
}

/// Checks that any of many items, which repeat, comes back in Rust's own order.
macro_rules! orders {
    ($($test:ident: $ty:tt = |$n:ident| $item:expr;)*) => {$(
        #[test]
        fn $test() {
            consfree! {
                mod pick {
                    data Shape = Dot | Line i64 | Group [Shape];
                    pub any : [$ty] -> $ty;
                    any (x :: xs) = choose x (any xs);
                }
            }
            for count in [2, 3, 40, 5_000_u64] {
                let items = Vec::from_iter((0..count).map(|at| {
                    let $n = (at % (count - count / 3)).wrapping_mul(0x9E37_79B9_7F4A_7C15);
                    $item
                }));
                let sorted = Vec::from_iter(BTreeSet::from_iter(items.clone()));
                assert!(pick::any(&items).decide().unwrap() == sorted, "{count}");
            }
        }
    )*};
}

orders! {
    words_are_sorted: i32 = |n| (n >> 32) as i32;
    wide_tuples_are_sorted: (bool, i64, (), u16) = |n| (n % 3 == 0, n as i64 >> (n % 64), (), n as u16);
    texts_are_sorted: ([char], [i8]) = |n| ((n % 1_000).to_string(), vec![n as i8; n as usize % 3]);
    lists_of_wide_items_are_sorted: [u64] = |n| vec![[u64::MAX, 0, n][n as usize % 3]; (n >> 62) as usize];
    trees_are_sorted: Shape = |n| {
        use pick::Shape::{Dot, Group, Line};
        let shape = |n: u64| if n.is_multiple_of(5) { Dot } else { Line(n as i64 >> 60) };
        Group((0..n % 4).map(|at| Arc::new(shape(n.rotate_left(7 * at as u32)))).collect())
    };
}

macro_rules! integers {
    ($($int:ident)*) => {$(
        #[test]
        fn $int() {
            consfree! {
                mod extremes {
                    pub sorted : [$int] -> ($int, $int);
                    sorted xs = let (a, b) = (any xs, any xs) in if a < b then (a, b) else fail;
                    any (x :: xs) = choose x (any xs);
                    pub is_small : $int -> bool;
                    is_small x = match x { 0..=100 => true, _ => false };
                }
            }
            let (least, middle, most) = (<$int>::MIN, 1, <$int>::MAX);
            let pairs = [(least, middle), (least, most), (middle, most)];
            assert_eq!(extremes::sorted([most, least, middle, most]).decide().unwrap(), pairs);
            let call = format!("sorted [{most}, {least}]");
            assert_eq!(crate::results(&extremes::PROGRAM, &call), [format!("({least}, {most})")]);
            let small = [least, 100, most].map(|x| extremes::is_small(x).accepts().unwrap());
            assert_eq!(small, [least == 0, true, false]);
            for outside in [least as i128 - 1, most as i128 + 1] {
                let refusal = extremes::PROGRAM.call(&format!("is_small ({outside})")).err().unwrap();
                assert!(refusal.to_string().contains("out of range"), "{refusal}");
            }
        }
    )*};
}

integers!(u8 u16 u32 u64 usize i8 i16 i32 i64 isize);

#[test]
fn extreme_literals_keep_their_values() {
    consfree! {
        mod literals {
            pub all : (u64, i64, char, [u8]);
            all = (18446744073709551615, (-9223372036854775808), '\u{10FFFF}', b"\0\xFF");
        }
    }
    assert_eq!(only(literals::all().decide()), (u64::MAX, i64::MIN, char::MAX, vec![0, 255]));
}

fn block() -> syntax::Expr {
    use syntax::{Colour, Expr, Statement};
    let one = Arc::new(Expr::Number(-1));
    let bind = Arc::new(Statement::Bind(("x".into(), one.clone())));
    let both = Arc::new(Statement::Both(bind, Arc::new(Statement::Mark(Colour::Green))));
    Expr::Block(both, Arc::new(Expr::Sum(vec![one, Arc::new(Expr::Name("x".into()))])))
}

#[test]
fn sorts_may_hold_each_other() {
    use syntax::{Colour, Expr};
    let shared = Arc::new(block());
    let queries = [
        syntax::same(block()),
        syntax::same(&*shared),
        syntax::same(&shared),
        syntax::same(shared),
    ];
    queries.iter().for_each(|query| assert_eq!(only(query.decide()), block()));
    let inside = syntax::inside(block()).decide().unwrap();
    assert!(inside.is_sorted() && HashSet::<&Expr>::from_iter(&inside).len() == 4);
    assert_eq!(inside[..2], [Expr::Number(-1), Expr::Name("x".into())]);
    assert_eq!(only(syntax::colours([Colour::Red, Colour::Green]).decide()), [Colour::Green]);
}

#[test]
fn equality_is_by_value_and_not_by_address() {
    assert_eq!(syntax::equal(block(), block()).decide(), Ok(vec![true]));
    assert_eq!(syntax::equal(block(), syntax::Expr::Sum(Vec::new())).decide(), Ok(vec![false]));
}

#[test]
fn programs_and_errors_fit_the_usual_bounds() {
    fn shared<T: Send + Sync + 'static>(value: T) -> T {
        value
    }
    let program: Program = shared(Program::clone(&echo::PROGRAM));
    assert_eq!((program.name(), program.profile().class), ("echo", Some(Class::NL)));
    assert_eq!(program.entries()[0], "numbers : [u8] -> [u8]");
    let query: Query<Value> = shared(program.call("numbers [1]").unwrap());
    let error: Box<dyn std::error::Error + Send + Sync> = query.accepts().unwrap_err().into();
    assert!(error.to_string().contains("needs a `bool` result, not `[u8]`"), "{error}");
}
