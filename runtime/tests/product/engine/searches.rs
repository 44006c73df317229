//! Searches on a graph: where they leave it, what they share, and the limits that they keep to.

use crate::{on_a_small_stack, unfolding_at_once, without_graph};
use consfree::__private::{Strategy, Tuning};
use consfree::{Error, Query, Statistics};
use std::fmt::Debug;

consfree::consfree! {
    mod counters {
        data Mode = Chooses | Calls | Loops;

        /// Counts in binary until every digit is set, and gives whether that took an odd number of steps.
        pub count : Mode -> [u8] -> bool;
        count Chooses digits = walk digits false (|_| false);
        count Calls digits = dive digits (|_| false);
        count Loops digits = spin digits false (|_| false);

        walk digits odd Has = if all Has digits then odd else choose (walk digits (!odd) (next digits Has)) fail;
        dive digits Has = !all Has digits && !dive digits (next digits Has);
        spin digits odd Has = if all Has digits then odd else again digits odd (next digits Has);
        again digits odd Has = if Has 255 then spin [] odd Has != odd else spin digits (!odd) Has;

        /// It wraps round, and so is its own ancestor.
        pub never : [u8] -> bool;
        never digits = wrap digits (|_| false);
        wrap digits Has = !wrap digits (next digits Has);

        next [] Has x = Has x;
        next (d :: rest) Has x = if x == d then !Has d else if Has d then next rest Has x else Has x;
    }

    mod pointers {
        /// Each way to point cells at each other gives the root of cell 0, unless that is in a cycle.
        pub roots : [u8] -> u8;
        roots cells = link cells cells (|x| x);
        link cells [] Up = root 0 Up;
        link cells (x :: rest) Up = let y <- cells in link cells rest (|z| if z == x then y else Up z);
        root x Up = if Up x == x then x else root (Up x) Up;
    }

    mod starts {
        /// Those from which flips of `moves` reach the set of all the `moves`, one test for each.
        pub reaching : [u8] -> [u8] -> u8;
        reaching starts moves = let s <- starts in if any!(flip moves (|x| x == s)) then s else fail;
        flip moves Has = Has 200 || all Has moves && Has 0 || (let m <- moves in flip moves (|x| Has x != (x == m)));

        /// The same from sets that the moves never join.
        pub apart : [u8] -> [u8] -> u8;
        apart starts moves = let s <- starts in if any!(flip moves (|x| x == s)) then fail else s;
    }

    mod late {
        /// Each dial goes up from 0, to values that only turn up when the search is under way.
        pub readings : [(u8, u8)] -> [u8] -> (u8, u8);
        readings ups dials = turn ups dials (|_| 0);
        turn ups dials At = choose (At 0, At 1)
            (let d <- dials in let to = lookup (At d) ups in turn ups dials (|x| if x == d then to else At x));
    }

    mod budgets {
        /// Whether so many of the `groups` as `room` has items cover the `items`.
        pub covers : [u8] -> [[u8]] -> [()] -> bool;
        covers items groups room = cover items groups room (|_| false);
        cover items groups room Has = all Has items
            || (let _ :: less = room in let group <- groups in cover items groups less (|x| Has x || member x group));
    }

    mod tolls {
        /// Flips members at their prices until all are in.
        pub gather : [(u8, u32)] -> bool;
        gather prices = fill prices (|_| false);
        fill prices Has = if all (|(x, _)| Has x) prices then true else
            let (x, price) <- prices in cost!(price, emit!(x, fill prices (|y| Has y != (y == x))));

        /// The same from each of several members, by goals that wake by turns.
        pub from_each : [(u8, u32)] -> [u8] -> (u8, bool);
        from_each prices starts = let s <- starts in (s, fill prices (|x| x == s));

        /// It pays for ever, and never chooses.
        pub spend : u8 -> bool;
        spend x = waste x (|_| false);
        waste x Has = if Has 255 then true else cost!(1, waste x (|y| Has y != (y == x)));
    }

    mod wide {
        /// The members that some subset of `flips` leaves in a set of which `padding` is a part.
        pub members : [u16] -> [u16] -> u16;
        members flips padding = go flips flips (|x| member x padding);
        go all [] Has = let x <- all in if Has x then x else fail;
        go all (x :: rest) Has = choose (go all rest Has) (if x < 3 then fail else go all rest (|y| Has y != (y == x)));
    }
}

/// The macro's run, and the interpreter's: as usual, unfolding at once, and without a graph.
fn agree<T: PartialEq + Debug>(query: Query<T>, expected: &[T]) -> [Statistics; 4] {
    let query = query.strategy(Strategy::Tables);
    let tuned = [Tuning::default(), unfolding_at_once(), without_graph()]
        .map(|it| query.clone().tuning(it));
    let [usual, at_once, plain] = tuned;
    [query, usual, at_once, plain].map(|query| {
        let (results, statistics) = query.decide_with_statistics();
        assert_eq!(results.as_deref(), Ok(expected));
        statistics
    })
}

fn ran_on_graph(statistics: &Statistics) -> bool {
    2 * statistics.graph_steps > statistics.steps
}

#[test]
fn a_search_may_be_deep_and_may_run_straight_for_long() {
    on_a_small_stack(|| {
        use counters::Mode::{Calls, Chooses, Loops};
        for mode in [Chooses, Calls, Loops] {
            let query = counters::count(mode, Vec::from_iter(0..17)).strategy(Strategy::Tables);
            let (results, statistics) = query.decide_with_statistics();
            assert_eq!(results, Ok(vec![true]), "{mode:?}");
            assert!(ran_on_graph(&statistics), "{mode:?}: {statistics:?}");
            agree(counters::count(mode, Vec::from_iter(0..10)), &[true]);
        }
    });
}

#[test]
fn a_call_that_is_its_own_ancestor_has_no_result() {
    for digits in [0, 1, 3, 11] {
        agree(counters::never(Vec::from_iter(0..digits)), &[]);
    }
}

#[test]
fn a_cycle_of_reads_ends() {
    let [_, _, at_once, _] = agree(pointers::roots([0, 1, 2, 3]), &[0, 1, 2, 3]);
    assert!(at_once.graph_steps > 0, "{at_once:?}");
}

#[test]
fn goals_that_search_the_same_states_come_to_share_them() {
    let (starts, moves) = (Vec::from_iter((1..9).chain([0, 200])), Vec::from_iter(1..9));
    agree(starts::reaching(&starts, &moves), &[0, 200]);
    let moves = Vec::from_iter(1..12);
    let steps = |count: u8| {
        let starts = Vec::from_iter(1..=count);
        let query = starts::apart(&starts, &moves).strategy(Strategy::Tables);
        let (results, statistics) = query.decide_with_statistics();
        assert_eq!(results, Ok(starts));
        statistics
    };
    let all = steps(11);
    assert!(all.graph_steps <= 17 * (all.steps - all.graph_steps) + steps(1).steps, "{all:?}");
}

#[test]
fn goals_that_search_apart_each_run_on_the_graph() {
    let starts = Vec::from_iter(100..124);
    let query = starts::apart(&starts, Vec::from_iter(1..11)).strategy(Strategy::Tables);
    let (results, statistics) = query.decide_with_statistics();
    assert_eq!(results, Ok(starts));
    assert!(ran_on_graph(&statistics), "{statistics:?}");
}

#[test]
fn a_search_goes_on_when_its_tables_gain_codes() {
    for top in [2, 3, 5, 17, 40] {
        let expected = Vec::from_iter((0..=top).flat_map(|a| (0..=top).map(move |b| (a, b))));
        let ups = Vec::from_iter((0..top).map(|n| (n, n + 1)));
        agree(late::readings(ups, [0, 1]), &expected);
    }
}

#[test]
fn a_search_may_have_a_bound_on_its_depth() {
    let groups = Vec::from_iter((0..20).map(|n| vec![n, (n + 1) % 20, (7 * n + 3) % 20]));
    let items = Vec::from_iter(0..20);
    let [compiled, ..] = agree(budgets::covers(&items, &groups, [(); 4]), &[]);
    assert!(ran_on_graph(&compiled), "{compiled:?}");
    for (room, expected) in [(2, &[][..]), (3, &[true])] {
        agree(budgets::covers([0, 1, 3, 5, 6, 9, 18], &groups, vec![(); room]), expected);
    }
}

#[test]
fn states_of_every_size_agree() {
    for size in [20, 63, 64, 65, 130, 500, 1_020, 1_030] {
        // The flips are in the first word and in the last.
        let flips = Vec::from_iter((0..6).chain(size - 4..size));
        let expected = Vec::from_iter([1].into_iter().chain(3..6).chain(size - 4..size));
        let padding = Vec::from_iter((1..2).chain(6..size - 4));
        let query = wide::members(flips, padding).strategy(Strategy::Tables);
        assert_eq!(query.clone().tuning(unfolding_at_once()).decide(), Ok(expected), "{size}");
    }
}

#[test]
fn a_search_on_the_graph_keeps_to_its_limits() {
    use counters::Mode::{Calls, Chooses, Loops};
    for mode in [Chooses, Calls, Loops] {
        let query = counters::count(mode, Vec::from_iter(0..60)).strategy(Strategy::Tables);
        let (results, statistics) = query.clone().max_steps(300_000).decide_with_statistics();
        assert!(matches!(results, Err(Error::StepLimit { .. })), "{mode:?}: {results:?}");
        assert!(statistics.graph_steps > 0 && statistics.steps < 301_000, "{statistics:?}");
    }
    let query = starts::apart([100], Vec::from_iter(1..60)).strategy(Strategy::Tables);
    let (results, statistics) = query.max_memory(4 << 20).decide_with_statistics();
    assert!(matches!(results, Err(Error::MemoryLimit { .. })), "{results:?}");
    assert!(ran_on_graph(&statistics) && statistics.memory <= 8 << 20, "{statistics:?}");
}

#[test]
fn a_search_comes_to_its_end_without_room_for_more_nodes() {
    let query = counters::count(counters::Mode::Calls, Vec::from_iter(0..12));
    let query = query.strategy(Strategy::Tables);
    // Under some of these limits it starts with room to unfold, and its frames then take that.
    for bytes in (1 << 20..2 << 20).step_by(1 << 16) {
        assert_eq!(query.clone().max_memory(bytes).decide(), Ok(vec![true]), "{bytes} bytes");
    }
}

#[test]
fn a_search_that_pays_finds_the_cheapest_way_and_its_outputs() {
    let prices = Vec::from_iter((0..10).map(|x| (x, u32::from(x % 4))));
    let query = tolls::gather(&prices).strategy(Strategy::Tables);
    for query in
        [query.clone(), query.clone().tuning(unfolding_at_once()), query.tuning(without_graph())]
    {
        assert_eq!(query.cheapest(), Ok(vec![(true, 13)]));
        let mut flips = query.witness(&true).unwrap().unwrap();
        flips.sort_unstable();
        assert_eq!(flips, Vec::from_iter(0..10));
    }
    let forever = tolls::spend(3).strategy(Strategy::Tables).tuning(unfolding_at_once());
    assert_eq!(forever.max_steps(100_000).cheapest(), Ok(vec![]));
}

#[test]
fn goals_that_pay_by_turns_each_end() {
    let prices = Vec::from_iter((0..9).map(|x| (x, u32::from(1 + x % 4))));
    let query = tolls::from_each(&prices, [0, 1, 2]).strategy(Strategy::Tables).max_steps(200_000);
    for query in
        [query.clone(), query.clone().tuning(unfolding_at_once()), query.tuning(without_graph())]
    {
        let mut costs = query.cheapest().unwrap();
        costs.sort_unstable();
        assert_eq!(costs, [((0, true), 20), ((1, true), 19), ((2, true), 18)]);
    }
}
