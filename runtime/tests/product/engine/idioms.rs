//! A search costs about the same however it is written: with lambdas, or with a function for its moves.

use crate::checked_steps;
use consfree::__private::{Optimisation, Strategy, Tuning};

consfree::consfree! {
    mod paths {
        pub by_hand : [(u8, [u8])] -> [u8] -> bool;
        by_hand graph towns = visit graph towns 0 (insert 0 empty);
        visit graph towns v Seen = all Seen towns || extend graph towns (lookup v graph) Seen;
        extend graph towns [] Seen = false;
        extend graph towns (w :: ws) Seen =
            !Seen w && visit graph towns w (insert w Seen) || extend graph towns ws Seen;

        pub by_lambda : [(u8, [u8])] -> [u8] -> bool;
        by_lambda graph towns = tour graph towns 0 (insert 0 empty);
        tour graph towns v Seen = all (|u| Seen u) towns
            || any (|w| !Seen w && tour graph towns w (insert w Seen)) (lookup v graph);

        pub by_name : [(u8, [u8])] -> [u8] -> bool;
        by_name graph towns = round graph towns 0 (insert 0 empty);
        round graph towns v Seen =
            let Leads = |w| !Seen w && round graph towns w (insert w Seen) in
            all Seen towns || any Leads (lookup v graph);

        pub by_moves : [(u8, [u8])] -> [u8] -> bool;
        by_moves graph towns = search graph towns (0, insert 0 empty);
        search graph towns (v, Seen) =
            if all Seen towns then true else search graph towns (step graph (v, Seen));
        step graph (v, Seen) = let w <- lookup v graph in if Seen w then fail else (w, insert w Seen);

        pub by_drawn_moves : [u8] -> bool;
        by_drawn_moves towns = wander towns empty;
        wander towns Seen = all Seen towns || (let w <- towns in wander towns (enter w Seen));
        enter w Seen = if Seen w then fail else choose (insert w Seen) Seen;

        pub by_halves : [(u8, [u8])] -> [u8] -> bool;
        by_halves graph towns = check graph towns 0 (insert 0 empty);
        check graph towns v Seen = all Seen towns || go_on graph towns v Seen;
        go_on graph towns v Seen = let w <- lookup v graph in !Seen w && check graph towns w (insert w Seen);
    }

    mod relations {
        /// The pairs that are related once each of `flips` has been flipped.
        pub curried : [u8] -> [(u8, u8)] -> (u8, u8);
        curried all flips = flip all flips (|_, _| false);
        flip all [] Has = let x <- all in let y <- all in if Has x y then (x, y) else fail;
        flip all ((a, b) :: rest) Has =
            flip all rest (if (a, b) == (0, 0) then row a b Has else |x, y| Has x y != (x == a && y == b));
        // It takes the second argument only by way of its result.
        row a b Has x = if x == a then |y| Has x y != (y == b) else |y| Has x y;

        /// Here a row is also asked for alone, and what that chooses is chosen once.
        pub rows : [u16] -> (bool, bool);
        rows xs = fold xs (|_| let flag = choose true false in |_| flag);
        fold [] Has = let Row = Has 0 in (Row 1u16, Row 2);
        fold (x :: xs) Has = fold xs (|y| if y == x then Has 0u16 else Has y);
    }

    mod picks {
        type Rule = (u8, [u8]);

        pub heads : [Rule] -> (u8, u8);
        heads rules = let (x, y :: _) = pick rules in let (z, _) = each rules in if z == y then (x, y) else fail;
        pick [] = fail;
        pick (rule :: rules) = choose (pick rules) rule;

        /// It is nearly `each`, but leaves out every other item.
        pub odd_heads : [Rule] -> u8;
        odd_heads rules = let (x, _) = odd rules in x;
        odd (rule :: rules) = choose rule (odd (rest rules));
        rest (_ :: rules) = rules;

        /// Equal items have to count as one.
        pub pairs : [u8] -> (u8, u8);
        pairs xs = (each xs, each xs);
    }

    mod odd_ones {
        /// What a lambda holds is chosen once, and what its body chooses is chosen for each item.
        pub held_once : [bool] -> (bool, bool);
        held_once xs = (all (same (choose true false)) xs, all (|x| same (choose true false) x) xs);
        same a b = a == b;

        /// A lambda whose held value has no result has none, even on an empty list.
        pub held_fails : [bool] -> bool;
        held_fails xs = all (same (head xs)) xs;

        /// It names a partial application of itself.
        pub last : [u8] -> u8;
        last xs = step 0 xs;
        step x xs = match xs { [] => x, y :: ys => let Next = step y in Next ys };

        pub priced : [(u8, u32)] -> bool;
        priced xs = any (|(x, price)| cost!(price, choose (x == 3) false)) xs;
    }
}

#[test]
fn a_search_takes_as_few_steps_with_any_as_by_hand() {
    for (size, expected) in [(10, true), (11, false)] {
        let near = |v: u8| Vec::from_iter((0..10).filter(|&w| w != v && v < 10));
        let graph = Vec::from_iter((0..size).map(|v| (v, near(v))));
        let towns = Vec::from_iter(0..size);
        let queries = [
            paths::by_hand(&graph, &towns),
            paths::by_lambda(&graph, &towns),
            paths::by_name(&graph, &towns),
        ];
        let steps = queries.map(|query| {
            let query = query.strategy(Strategy::Tables);
            let plain = query.clone().tuning(Tuning::default().without(Optimisation::Lambdas));
            assert_eq!(plain.decide(), Ok(vec![expected]));
            checked_steps(&query, &[expected], "with copies for lambdas")
        });
        assert!(steps.iter().all(|&it| 2 * it < 3 * steps[0]), "{steps:?}");
    }
}

#[test]
fn a_function_for_the_moves_has_no_goals() {
    let graph = Vec::from_iter((0..10).map(|v| (v, Vec::from_iter(0..10))));
    let towns = Vec::from_iter(0..10);
    let queries = [
        (paths::by_moves(&graph, &towns), &[true][..]),
        (paths::by_drawn_moves(&towns), &[true]),
        (paths::by_halves(&graph, &towns), &[false, true]),
    ];
    for (query, expected) in queries {
        let query = query.strategy(Strategy::Tables);
        let plain = query.clone().tuning(Tuning::default().without(Optimisation::Searches));
        let [with, without] = [query, plain].map(|query| {
            let (results, statistics) = query.decide_with_statistics();
            assert_eq!(results.as_deref(), Ok(expected));
            statistics.calls
        });
        assert!(3 * with < 2 * without, "{with} and {without}");
    }
}

#[test]
fn a_search_does_not_look_the_same_data_up_in_each_state() {
    let graph = Vec::from_iter((0..40).rev().map(|v| (v, Vec::from_iter(0..8))));
    let query = paths::by_hand(graph, Vec::from_iter(0..9)).strategy(Strategy::Tables);
    let [with, without] = [Tuning::default(), Tuning::default().without(Optimisation::Searches)]
        .map(|tuning| {
            let query = query.clone().tuning(tuning.without(Optimisation::Indexes));
            checked_steps(&query, &[false], &format!("{tuning:?}"))
        });
    assert!(2 * with < without, "{with} and {without}");
}

#[test]
fn equal_items_that_are_picked_count_as_one() {
    let rules = [(1, vec![2, 7]), (2, vec![]), (3, vec![1]), (4, vec![5])];
    assert_eq!(picks::heads(&rules).decide(), Ok(vec![(1, 2), (3, 1)]));
    assert_eq!(picks::odd_heads(&rules).decide(), Ok(vec![1, 3]));
    assert_eq!(picks::pairs([7; 1_000]).max_steps(20_000).decide(), Ok(vec![(7, 7)]));
}

#[test]
fn a_curried_relation_is_one_table_unless_its_rows_are_used() {
    let flips = Vec::from_iter((0..5_001_u32).map(|n| ((n * n % 7) as u8, (n * n / 11 % 5) as u8)));
    let pairs = (0..7).flat_map(|x| (0..7).map(move |y| (x, y)));
    let expected =
        Vec::from_iter(pairs.filter(|pair| flips.iter().filter(|it| *it == pair).count() % 2 == 1));
    let query = relations::curried(Vec::from_iter(0..7), flips).strategy(Strategy::Tables);
    let plain = query.clone().tuning(Tuning::default().without(Optimisation::Uncurrying));
    let [with, without] = [query, plain].map(|query| checked_steps(&query, &expected, "curried"));
    assert!(4 * with < 3 * without, "{with} and {without}");
    let rows = relations::rows([3, 4]).strategy(Strategy::Tables);
    assert_eq!(rows.decide(), Ok(vec![(false, false), (true, true)]));
}

#[test]
fn a_copy_keeps_call_by_value() {
    assert_eq!(
        odd_ones::held_once([true, false]).decide(),
        Ok(vec![(false, false), (false, true)])
    );
    assert_eq!(odd_ones::held_fails([false; 0]).decide(), Ok(vec![]));
    assert_eq!(odd_ones::last([4, 5, 6]).decide(), Ok(vec![6]));
    let priced = odd_ones::priced([(1, 10), (3, 20), (3, 40)]);
    assert_eq!(priced.cheapest(), Ok(vec![(false, 70), (true, 30)]));
}
