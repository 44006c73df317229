//! Speculation costs at most a constant factor: a default run against each plain way to run.

use crate::without_graph;
use consfree::__private::Strategy;
use consfree::{Error, Program, Query, Value};
use consfree_random::Rng;

/// A default run takes at most this many times the steps of the best plain way...
const FACTOR: u64 = 12;
/// ...and this many more, which is about a millisecond.
const SLACK: u64 = 40_000;

/// A maze with keys. The set of keys seldom changes, but each change is a new closure.
const KEYS: &str = "
    input doors : [(u32, u32)];
    input keys : [u32];
    pub escape : u32 -> u32 -> bool;
    escape start exit = walk start exit empty;
    walk here exit Have = choose
        (if here == exit then all Have keys else fail)
        (let (^here, next) <- doors in
            cost!(1, walk next exit (if member next keys then insert next Have else Have)));";

/// A walk that keeps the rooms that it has seen.
const ROOMS: &str = "
    input doors : [(u32, u32)];
    pub visits_both : u32 -> u32 -> u32 -> bool;
    visits_both start a b = walk start a b (insert start empty);
    walk here a b Seen = choose (Seen a && Seen b)
        (let (^here, next) <- doors in walk next a b (insert next Seen));";

/// Each way to visit the subsets of `items`. None holds 99, so `costly` is never called.
const DEAD_BRANCHES: [&str; 4] = [
    "go S = if S 99 then costly 0
        else choose false (let x <- items in if S x then fail else go (insert x S));",
    "go S = choose false (let x <- items in if S 99 && costly x then true else go (insert x S));",
    "go S = choose false (let x <- items in go (|y| y == x || S y || S 99 && costly y));",
    "go S = any (|x| !S x && (S 99 && costly x || go (insert x S))) items;",
];

fn grid(side: u32) -> Vec<(u32, u32)> {
    let right = (0..side * side).filter(|v| v % side + 1 < side).map(|v| (v, v + 1));
    let down = (0..side * (side - 1)).map(|v| (v, v + side));
    right.chain(down).flat_map(|(a, b)| [(a, b), (b, a)]).collect()
}

fn query(source: &str, inputs: &[(&str, &dyn std::fmt::Debug)], call: &str) -> Query<Value> {
    let texts = Vec::from_iter(inputs.iter().map(|(name, rows)| (*name, format!("{rows:?}"))));
    let inputs = texts.iter().map(|(name, text)| (*name, text.as_str()));
    Program::parse(source).unwrap().load(inputs).unwrap().call(call).unwrap()
}

fn maze(side: u32, keys: &[u32]) -> Query<Value> {
    let call = format!("escape 0 {}", side * side - 1);
    query(KEYS, &[("doors", &grid(side)), ("keys", &keys)], &call)
}

/// A ring of `near` rooms with one door back, and `far` doors that cannot be reached from them.
fn rooms(near: u32, far: u32) -> Query<Value> {
    let ring = (0..near).map(|room| (room, (room + 1) % near)).chain([(1, 0)]);
    let doors = Vec::from_iter(ring.chain((100..100 + far).map(|room| (room, room + 1))));
    query(ROOMS, &[("doors", &doors)], "visits_both 0 2 99")
}

fn dead_branch(way: &str, items: u8, rows: u32) -> Query<Value> {
    let source = format!(
        "input items : [u8];
        input rows : [u32];
        pub search : bool;
        search = go empty;
        {way}
        costly : u8 -> bool;
        costly x = all (|a| all (|b| all (|c| x == 99 || a <= b || b <= c || a > c) rows) rows) rows;"
    );
    let (items, rows) = (Vec::from_iter(0..items), Vec::from_iter(1..=rows));
    query(&source, &[("items", &items), ("rows", &rows)], "search")
}

/// Continuations that are each used once: linear as closures, and quadratic as tables.
fn continuations(length: u32) -> Query<Value> {
    let source = "
        input xs : [u32];
        pub first : u32;
        first = walk xs head;
        walk [] K = K [];
        walk (x :: rest) K = walk rest (|_| K (x :: rest));";
    query(source, &[("xs", &Vec::from_iter(0..length))], "first")
}

/// One set that grows along one path, to as many members as there are `values`.
fn growing_set(rng: &mut Rng, length: usize, values: usize) -> Query<Value> {
    let source = "
        input xs : [u32];
        pub odd_repeats : bool;
        odd_repeats = walk xs false empty;
        walk [] odd Seen = odd;
        walk (x :: rest) odd Seen = walk rest (odd != Seen x) (insert x Seen);";
    let xs = Vec::from_iter((0..length).map(|_| rng.below(values)));
    query(source, &[("xs", &xs)], "odd_repeats")
}

fn random_query(rng: &mut Rng, family: usize) -> Query<Value> {
    let mut within = |range| rng.within(range) as u32;
    match family {
        0 => {
            let side = within(8..=20);
            let count = within(1..=3);
            maze(side, &Vec::from_iter((0..count).map(|_| within(0..=63))))
        }
        1 => rooms(within(3..=12), within(0..=5_000)),
        2 => dead_branch(
            DEAD_BRANCHES[within(0..=3) as usize],
            within(9..=12) as u8,
            within(5..=300),
        ),
        3 => continuations(within(100..=5_000)),
        _ => {
            let (length, values) = (rng.within(100..=500), rng.within(2..=400));
            growing_set(rng, length, values)
        }
    }
}

/// The steps of `query`, which must give the `expected` results.
#[track_caller]
fn steps(query: &Query<Value>, expected: &str) -> u64 {
    let (results, statistics) = query.clone().max_steps(5_000_000).decide_with_statistics();
    assert_eq!(format!("{:?}", results.unwrap()), expected);
    statistics.steps
}

#[test]
fn no_plain_way_takes_far_fewer_steps_than_the_default() {
    for seed in 0..30 {
        let query = random_query(&mut Rng::new(seed), seed as usize % 5);
        let (results, usual) = query.clone().max_steps(5_000_000).decide_with_statistics();
        assert!(results.is_ok(), "seed {seed}: {results:?}");
        let on_tables = query.clone().strategy(Strategy::Tables);
        let ways = [
            ("closures", query.strategy(Strategy::Closures)),
            ("tables without the graph", on_tables.clone().tuning(without_graph())),
            ("tables", on_tables),
        ];
        for (name, way) in ways {
            let results = way.max_steps(usual.steps.saturating_sub(SLACK) / FACTOR).decide();
            let is_cut_off = matches!(results, Err(Error::StepLimit { .. }));
            assert!(is_cut_off, "seed {seed}: {name} is far quicker than {usual}");
        }
    }
}

#[test]
fn a_set_that_seldom_changes_does_not_stay_on_closures() {
    let query = maze(32, &[31]);
    let on_tables = query.clone().strategy(Strategy::Tables);
    let [usual, plain] = [&query, &on_tables].map(|query| steps(query, "[false, true]"));
    assert!(usual < 10 * plain, "{usual} and {plain}");
    let [usual, plain] = [query, on_tables].map(|query| {
        let (costs, statistics) = query.max_steps(5_000_000).cheapest_with_statistics();
        assert_eq!(format!("{:?}", costs.unwrap()), "[(false, 62), (true, 62)]");
        statistics.steps
    });
    assert!(usual < 10 * plain, "{usual} and {plain}");
}

#[test]
fn input_that_a_search_cannot_reach_does_not_keep_it_on_closures() {
    let [few, many] = [0, 30_000].map(|far| steps(&rooms(4, far), "[false]"));
    assert!(many < 10 * few, "{many} and {few}");
}

#[test]
fn unfolding_does_not_finish_a_call_that_no_state_reaches() {
    for way in DEAD_BRANCHES {
        let query = dead_branch(way, 10, 2_000);
        let plain = steps(&query.clone().tuning(without_graph()), "[false]");
        let usual = steps(&query, "[false]");
        assert!(usual < 10 * plain, "{usual} and {plain}: {way}");
    }
}

#[test]
fn a_call_that_unfolding_has_cut_short_is_right_once_a_state_reaches_it() {
    let source = "
        input items : [u8];
        input rows : [u32];
        pub search : bool;
        search = go empty;
        go S = if all S items then costly rows else let x <- items in if S x then fail else go (insert x S);
        costly [] = true;
        costly (a :: rest) = all (|b| a <= b) rest && costly rest;";
    let inputs = [Vec::from_iter(0..8), Vec::from_iter(0..400)];
    let query = query(source, &[("items", &inputs[0]), ("rows", &inputs[1])], "search");
    steps(&query.strategy(Strategy::Tables), "[true]");
}
