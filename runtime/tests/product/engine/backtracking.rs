//! Searches that seldom repeat a state: what they keep, and what they work out twice.

use consfree::__private::{Optimisation, Strategy, Tuning};
use consfree::{Error, Query, Statistics};
use consfree_random::Rng;
use std::fmt::Debug;
use std::ops::Range;

consfree::consfree! {
    mod flips {
        data Keeper = Nothing | Memo | Goal | Visit | Mark | Closure;

        data Depth = Flat | Deeper Depth;
        type Three = (bool, bool, bool);

        /// Takes or leaves each member. Where it has taken the first few, it reads the others back, in a
        /// way that may keep the set.
        pub read_back : Keeper -> [u8] -> [u8] -> [u8] -> (Three, Three, Three);
        read_back keeper few members padding = go keeper few members (|x| member x padding);

        go keeper few [] Set = if !all Set few then fail else match keeper {
            Goal => let found = twice Set in found,
            Visit => once Set,
            Mark => let _ <- [0, 1] in let _ <- [0, 1] in let _ <- [0, 1] in nine Nothing Set,
            _ => nine keeper Set,
        };
        go keeper few (x :: rest) Set =
            let take = choose true false in go keeper few rest (|y| if y == x then take else Set y);

        once Set = choose (nine Nothing Set) fail;
        twice Set = choose (nine Nothing Set) (nine Nothing Set);
        nine keeper Set = (three keeper 0 1 2 Set, three keeper 3 4 5 Set, three keeper 6 7 8 Set);
        three keeper x y z Set = (read keeper x Set, read keeper y Set, read keeper z Set);

        read Memo x Set = nested (Deeper Flat) x Set;
        read Closure x Set = apply (Deeper Flat) x (|y| |flag| flag && Set y);
        read _ x Set = Set x;

        nested Flat x Set = Set x;
        nested (Deeper rest) x Set = !(!nested rest x Set);
        apply Flat x F = F x true;
        apply (Deeper rest) x F = !(!apply rest x F);
    }

    mod cliques {
        pub has_clique : [(u8, [u8])] -> [()] -> bool;
        has_clique graph size = grow graph size (|_| true);

        grow graph [] Fits = true;
        grow [] (_ :: _) Fits = false;
        grow ((v, near) :: rest) (one :: more) Fits =
            Fits v && grow rest more (|w| Fits w && member w near) || grow rest (one :: more) Fits;
    }

    mod parities {
        /// Whether an odd number of the ways to add three `members` to `padding` give all of `wanted`.
        pub is_odd : [u8] -> [u8] -> [u8] -> bool;
        is_odd members wanted padding = count [(), (), ()] members wanted false (|x| member x padding);

        // Both sets are read again after the call.
        count [] members wanted odd Set = all Set wanted;
        count room [] wanted odd Set = odd;
        count (one :: less) (x :: rest) wanted odd Set =
            let With = insert x Set in
            let found = count less rest wanted false With in
            count (one :: less) rest wanted (odd != (found && With x && !Set x)) Set;
    }

    mod halves {
        /// Takes or leaves each member, for one set and then for another.
        pub fails : [u8] -> [u8] -> bool;
        fails members padding = let Start = |x| member x padding in go members members Start Start;

        go [] [] First Second = First 255 && Second 255;
        go [] (x :: rest) First Second =
            let take = choose true false in go [] rest First (|y| if y == x then take else Second y);
        go (x :: rest) later First Second =
            let take = choose true false in go rest later (|y| if y == x then take else First y) Second;
    }

    mod twins {
        /// Takes or leaves each item. It has two ways to take one that is marked.
        pub fails : [(u8, bool)] -> [u8] -> bool;
        fails items padding = go items (|x| member x padding);

        go [] Set = Set 255;
        go ((x, is_marked) :: rest) Set = choose (go rest Set) (
            let y = if is_marked then choose x x else x in go rest (|z| z == y || Set z));
    }

    mod late_repeats {
        /// Makes each subset of `first`, and then goes round `cycle` for ever, flipping its members.
        pub escapes : [u8] -> [u8] -> [u8] -> bool;
        escapes first cycle padding = choose (subsets first (|x| member x padding)) (spin cycle (|_| false));

        subsets [] Set = Set 255;
        subsets (x :: rest) Set = let take = choose true false in subsets rest (|y| if y == x then take else Set y);
        spin cycle Set = Set 255 || (let x <- cycle in spin cycle (|y| Set y != (y == x)));
    }
}

use flips::Keeper::{self, Closure, Goal, Mark, Memo, Nothing, Visit};

/// Too many members for a table to be its own id.
const PADDING: Range<u8> = 100..140;

/// By the interpreter, with `optimisation` and without. Those runs and the macro's must agree.
fn with_and_without<T: PartialEq + Debug>(
    optimisation: Optimisation,
    query: Query<T>,
    expected: &[T],
) -> [Statistics; 2] {
    let query = query.strategy(Strategy::Tables);
    assert_eq!(query.decide().as_deref(), Ok(expected));
    [Tuning::default(), Tuning::default().without(optimisation)].map(|tuning| {
        let (results, statistics) = query.clone().tuning(tuning).decide_with_statistics();
        assert_eq!(results.as_deref(), Ok(expected), "{tuning:?}");
        statistics
    })
}

/// With the members from 9 on as the few, and chosen in no order. Each way to fill the rest is a result.
fn read_back(keeper: Keeper, members: u8, padding: Range<u8>) -> [Statistics; 2] {
    let mut order = Vec::from_iter(0..members);
    order.sort_by_key(|member| member % 4);
    let three = |bits: u32| (bits & 4 != 0, bits & 2 != 0, bits & 1 != 0);
    let expected =
        Vec::from_iter((0..1 << 9).map(|bits| (three(bits >> 6), three(bits >> 3), three(bits))));
    let query =
        flips::read_back(keeper, Vec::from_iter(9..members), order, Vec::from_iter(padding));
    with_and_without(Optimisation::Searches, query, &expected)
}

#[test]
fn a_state_is_read_back_whatever_holds_it() {
    for keeper in [Memo, Goal, Visit, Mark, Closure] {
        read_back(keeper, 12, PADDING);
    }
}

#[test]
fn backtracking_keeps_few_of_its_states() {
    let [with, without] = read_back(Nothing, 17, 20..250);
    assert!(2 * with.memory < without.memory, "{with:?} and {without:?}");
}

#[test]
fn a_call_leaves_the_state_of_its_caller_as_it_was() {
    for (wanted, expected) in [(27..30, true), (28..30, false), (20..21, false), (26..30, false)] {
        let query = parities::is_odd(
            Vec::from_iter(0..30),
            Vec::from_iter(wanted),
            Vec::from_iter(PADDING),
        );
        with_and_without(Optimisation::Searches, query, &[expected]);
    }
}

#[test]
fn a_search_without_choices_keeps_few_too() {
    let query = parities::is_odd(Vec::from_iter(0..80), [77, 78, 79], Vec::from_iter(80..250));
    let [with, without] = with_and_without(Optimisation::Searches, query, &[true]);
    assert!(3 * with.memory < 2 * without.memory, "{with:?} and {without:?}");
}

#[test]
fn leaves_that_recur_do_not_give_each_state_an_entry() {
    let (mut rng, mut graph) = (Rng::new(0), Vec::from_iter((0..80).map(|v| (v, Vec::new()))));
    for (v, w) in (0..80).flat_map(|v| (0..v).map(move |w| (v, w))).filter(|_| rng.below(10) < 6) {
        graph[usize::from(v)].1.push(w);
        graph[usize::from(w)].1.push(v);
    }
    let query = cliques::has_clique(graph, [(); 16]);
    let [with, without] = with_and_without(Optimisation::Sampling, query, &[false]);
    assert!(3 * with.calls < 2 * without.calls, "{with:?} and {without:?}");
    assert!(with.steps < 2 * without.steps, "{with:?} and {without:?}");
}

#[test]
fn sets_that_recur_do_not_give_each_pair_of_them_an_entry() {
    let query = halves::fails(Vec::from_iter(0..8), Vec::from_iter(PADDING));
    let [with, without] = with_and_without(Optimisation::Sampling, query, &[false]);
    assert!(2 * with.memory < without.memory, "{with:?} and {without:?}");
}

#[test]
fn a_search_that_starts_to_repeat_itself_still_ends() {
    for members in [1, 2, 9] {
        let (first, cycle) = (Vec::from_iter(0..13), Vec::from_iter(0..members));
        let query = late_repeats::escapes(first, cycle, Vec::from_iter(PADDING));
        let [with, without] = with_and_without(Optimisation::Sampling, query, &[false]);
        assert!(with.steps < 8 * without.steps, "{with:?} and {without:?}");
    }
}

#[test]
fn a_repeat_near_the_root_is_found_while_states_are_sampled() {
    let steps = |marked: Range<u8>| {
        let items = Vec::from_iter((0..17).map(|x| (x, marked.contains(&x))));
        let query = twins::fails(items, Vec::from_iter(PADDING));
        with_and_without(Optimisation::Sampling, query, &[false])[0].steps
    };
    let (once, twice) = (steps(0..0), steps(2..4));
    assert!(4 * twice < 5 * once, "{twice} and {once}");
}

#[test]
fn a_long_run_of_tail_calls_heeds_a_limit_on_steps() {
    let graph = Vec::from_iter((0..100_000).map(|v| ((v % 2) as u8, Vec::new())));
    let query = cliques::has_clique(graph, [(); 2]).strategy(Strategy::Tables).max_steps(1_000);
    let (results, statistics) = query.decide_with_statistics();
    assert!(matches!(results, Err(Error::StepLimit { .. })), "{results:?}");
    assert!(statistics.steps < 2_000, "{statistics:?}");
}
