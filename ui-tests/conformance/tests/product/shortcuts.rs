//! The engine's special paths, on inputs on both sides of each threshold, against plain Rust.

use consfree::__private::Strategy;
use consfree_random::Rng;
use std::collections::BTreeSet;

consfree::consfree! {
    mod sets {
        data Change = Image | Gate | Toggle u8 | Add u8 | Forget u8;

        /// The members of a set after some changes.
        pub members : [u8] -> [(u8, u8)] -> [u8] -> [Change] -> u8;
        members all edges marks changes = pick all (fold edges marks changes (|x| x == 0));
        pick (x :: xs) Set = choose (if Set x then x else fail) (pick xs Set);

        fold _ _ [] Set = Set;
        fold edges marks (change :: rest) Set = fold edges marks rest (match change {
            Image => image edges Set,
            Gate => |x| Set x != meets marks Set,
            Toggle y => |x| Set x != (x == y),
            Add y => |x| x == y || Set x,
            Forget y => |x| if x == y then fail else Set x,
        });

        image [] Set x = false;
        image ((from, to) :: edges) Set x = to == x && Set from || image edges Set x;
        meets [] Set = false;
        meets (x :: xs) Set = Set x || meets xs Set;
    }

    mod cycles {
        pub spins : [bool] -> bool;
        spins xs = ping xs;
        ping xs = pong xs;
        pong [] = ping [];
        pong (x :: xs) = x || ping xs;

        pub distinct : [u16] -> bool;
        distinct xs = fresh xs (|x| false);
        fresh [] Seen = true;
        fresh (x :: xs) Seen = !Seen x && fresh xs (|y| y == x || Seen y);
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
fn sets_change_as_they_do_in_rust() {
    use sets::Change::*;
    for (seed, size) in [3, 8, 16, 17, 20, 21, 33].repeat(3).into_iter().enumerate() {
        let mut rng = Rng::new(seed as u64);
        let mut key = || rng.below(size) as u8;
        let all = Vec::from_iter(0..size as u8);
        let edges = Vec::from_iter((0..size + 2).map(|_| (key(), key())));
        // So long that one row finds the end of it in a memo that another row has filled.
        let marks = [vec![key(); 70], vec![key()]].concat();
        let change = |turn: usize| match (turn + usize::from(key())) % 4 {
            0 => Image,
            1 => Gate,
            2 => Toggle(key()),
            _ => Add(key()),
        };
        let changes = Vec::from_iter((0..60).map(change));
        let mut set = BTreeSet::from([0]);
        for change in &changes {
            let meets = marks.iter().any(|mark| set.contains(mark));
            let is_member = |x: &u8| match *change {
                Image => edges.iter().any(|(from, to)| to == x && set.contains(from)),
                Gate => set.contains(x) != meets,
                Toggle(y) => set.contains(x) != (*x == y),
                Add(y) | Forget(y) => *x == y || set.contains(x),
            };
            set = all.iter().copied().filter(is_member).collect();
        }
        // A set with a row that has no result is not a mask, however small.
        let (lost, found) = (size as u8 - 1, size as u8 - 2);
        let partial = [&changes[..], &[Forget(lost), Forget(found), Add(found)]].concat();
        let mut fewer = set.clone();
        fewer.remove(&lost);
        fewer.insert(found);
        for (changes, expected) in [(changes, set), (partial, fewer)] {
            let query = sets::members(&all, &edges, &marks, &changes).strategy(Strategy::Tables);
            assert_eq!(query.decide(), Ok(Vec::from_iter(expected)), "{size} keys, seed {seed}");
        }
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
