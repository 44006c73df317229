//! The engine's special paths, on inputs on both sides of each threshold, against plain Rust.

use consfree::Query;

consfree::consfree! {
    mod cycles {
        pub spins : [bool] -> bool;
        spins xs = ping xs;
        ping xs = pong xs;
        pong [] = ping [];
        pong (x :: xs) = x || ping xs;

        pub idles : [u16] -> bool;
        idles xs = choose (idles xs) (let _ <- xs in let _ <- xs in fail);

        pub distinct : [u16] -> bool;
        distinct xs = fresh xs (|x| false);
        fresh [] Seen = true;
        fresh (x :: xs) Seen = !Seen x && fresh xs (|y| y == x || Seen y);
    }

    mod words {
        /// The last item. Each call on the way is asked for twice.
        pub final_of : [u32] -> u32;
        final_of [x] = x;
        final_of (_ :: xs) = let x = final_of xs in if x == final_of xs then x else fail;

        pub least_or : [u32] -> u32 -> u32;
        least_or xs other = choose min!(each xs) other;

        /// Each pair comes once for each item of the list.
        pub pairs : [u32] -> (u32, u32);
        pairs xs = let a <- xs in let b <- xs in let _ <- xs in (a, b);

        pub wide : [u64] -> u64;
        wide xs = choose (let x <- xs in x) (wide xs);
    }

    mod games {
        input moves : [(u32, u32)];
        pub wins : u32 -> bool;
        wins v = any!(let (^v, w) <- moves in !wins w);

        /// The negation decides nothing, since what follows it fails.
        pub futile : u32 -> bool;
        futile v = any!(let (^v, w) <- moves in !futile w && v != v);
    }

    mod glob {
        pub fits : [char] -> [char] -> bool;
        fits [] text = text == [];
        fits ('*' :: p) text = fits p text || match text { [] => false, _ :: t => fits ('*' :: p) t };
        fits (c :: p) (d :: text) = c == d && fits p text;
        fits _ _ = false;
    }
}

#[test]
fn a_cycle_of_tail_calls_ends() {
    assert_eq!(cycles::spins([false; 100]).max_steps(10_000).decide(), Ok(vec![]));
    assert_eq!(cycles::spins([false, true]).max_steps(10_000).decide(), Ok(vec![true]));
}

#[test]
fn a_chain_of_closures_takes_few_entries() {
    let keys = Vec::from_iter(0..300);
    let (results, statistics) = cycles::distinct(&keys).decide_with_statistics();
    assert_eq!(results, Ok(vec![true]));
    assert!(statistics.calls * 32 < statistics.steps, "{statistics}");
    assert_eq!(cycles::distinct([&keys[..], &[7]].concat()).decide(), Ok(vec![false]));
}

#[test]
fn two_lists_may_be_too_long_for_an_array() {
    for gap in 0..20 {
        let text = format!("{}ab{}c{}", "a".repeat(17_000), "a".repeat(gap), "b".repeat(9));
        assert_eq!(glob::fits("*a*ab*c*", &text).accepts(), Ok(true));
        assert_eq!(glob::fits("*a*abc*", &text).accepts(), Ok(gap == 0));
    }
}

#[test]
fn a_memo_holds_the_greatest_words() {
    for last in u32::MAX - 3..=u32::MAX {
        let list = [vec![7; 60], vec![last]].concat();
        assert_eq!(words::final_of(list).max_steps(10_000).decide(), Ok(vec![last]));
    }
}

#[test]
fn a_least_result_in_tail_position_ends_only_itself() {
    assert_eq!(words::least_or([8, 3, 5], 9).decide(), Ok(vec![3, 9]));
}

#[test]
fn results_that_are_seldom_looked_up_still_come_once() {
    let keys = Vec::from_iter((0..45).rev());
    let pairs = Vec::from_iter((0..45).flat_map(|a| (0..45).map(move |b| (a, b))));
    assert_eq!(words::pairs(&keys).max_memory(200_000).decide(), Ok(pairs));

    let sorted = Vec::from_iter((0..3_000).map(|n: u64| n << 31));
    let twice = Vec::from_iter(sorted.iter().rev().chain(&sorted).copied());
    assert_eq!(words::wide(twice).decide(), Ok(sorted));
}

#[test]
fn only_a_negation_that_decides_a_test_keeps_it_open() {
    let ring = games::Inputs { moves: [(0, 1), (1, 2), (2, 0)] }.load();
    assert_eq!(ring.wins(0).decide(), Ok(vec![]));
    assert_eq!(ring.futile(0).decide(), Ok(vec![false]));
}

#[test]
fn a_long_way_into_a_draw_is_linear() {
    let work = |length: u32| {
        let moves = Vec::from_iter((0..=length).map(|v| (v, length.min(v + 1))));
        work_of(games::Inputs { moves }.load().wins(0))
    };
    let [short, long] = [1_000, 10_000].map(work);
    assert!(long < 15 * short, "{short}, and then {long}");
}

#[test]
fn a_cycle_does_not_repeat_a_lap_that_draws() {
    let (results, statistics) = cycles::idles(Vec::from_iter(0..100)).decide_with_statistics();
    assert_eq!(results, Ok(vec![]));
    assert!(statistics.steps < 3 * 100 * 100, "{statistics}");
}

/// The steps and other work of a query that has no result.
fn work_of(query: Query<bool>) -> u64 {
    let (sender, receiver) = std::sync::mpsc::channel();
    assert_eq!(query.on_look(move |work| sender.send(work).unwrap()).decide(), Ok(vec![]));
    receiver.try_iter().sum()
}

consfree::consfree! {
    mod relay {
        input passes : [(u8, u8)];

        /// Who has the ball at the end? A pass counts only if it is by the one who has it then.
        pub holder : u8 -> u8;
        holder first = follow first passes;
        follow now [] = now;
        follow now ((from, to) :: rest) = if from == now then follow to rest else follow now rest;
    }
}

#[test]
fn a_search_that_goes_on_with_another_key_finds_that_one() {
    let mut rng = consfree_random::Rng::new(0);
    let passes = Vec::from_iter((0..300).map(|_| (rng.below(40) as u8, rng.below(40) as u8)));
    let game = relay::Inputs { passes: &passes }.load();
    for first in 0..40 {
        let last = passes.iter().fold(first, |now, &(from, to)| if from == now { to } else { now });
        assert_eq!(game.holder(first).decide(), Ok(vec![last]));
    }
}

consfree::consfree! {
    mod runs {
        /// What is left after the spaces, if anything is, and whether their number is even.
        pub skip : [char] -> ([char], bool);
        skip text = (spaces text, is_even text true false);
        spaces (' ' :: rest) = spaces rest;
        spaces (c :: rest) = c :: rest;
        is_even (' ' :: rest) this next = is_even rest next this;
        is_even _ this next = this;

        pub spin : bool -> bool;
        spin flag = turn flag;
        turn flag = turn (!flag);
    }
}

#[test]
fn a_loop_goes_on_where_its_first_laps_have_left_off() {
    for count in 0..10 {
        let spaces = " ".repeat(count);
        assert_eq!(
            runs::skip(format!("{spaces}a b")).decide(),
            Ok(vec![("a b".into(), count % 2 == 0)])
        );
        assert_eq!(runs::skip(spaces).decide(), Ok(vec![]));
    }
    assert_eq!(runs::spin(true).decide(), Ok(vec![]));
}
