//! Tables of each size and width, and the rules that make and read them, against plain Rust.

use consfree::__private::{Optimisation, Strategy, Tuning};
use consfree_random::Rng;
use std::collections::BTreeSet;

consfree::consfree! {
    mod sets {
        data Change = Image | Gate | Toggle u8 | Add u8 | Forget u8 | Differ | Spread u8;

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
            Differ => differ Set (image edges Set),
            Spread y => spread y Set (image edges Set),
        });

        differ A B x = A x != B x;
        spread y A B x = if x == y then !B 0 else A x || B x;

        image [] Set x = false;
        image ((from, to) :: edges) Set x = to == x && Set from || image edges Set x;
        meets [] Set = false;
        meets (x :: xs) Set = Set x || meets xs Set;
    }

    mod places {
        /// After each move, whether the pieces fit the pattern, and the first that is at place 1.
        pub history : [u8] -> [(u8, u32)] -> [(u16, u8, u32)] -> (u16, bool, u32);
        history pieces pattern moves = play pieces pattern moves (|_| 0);

        play pieces pattern ((turn, piece, to) :: moves) At =
            let Next = |p| if p == piece then to else At p in
            choose (turn, fits pattern Next, first pieces Next) (play pieces pattern moves Next);

        fits [] At = true;
        fits ((piece, place) :: rest) At = At piece == place && fits rest At;
        first [] At = 4294967295;
        first (p :: rest) At = if At p == 1 then At p else first rest At;
    }

    mod mixed {
        /// A search whose sets often repeat, and then continuations that never do.
        pub both : [u8] -> [u32] -> [u32] -> (bool, u32);
        both keys xs ys = (any!(search keys (|_| false)), outer xs ys (|k| k));

        search [] Seen = Seen 200;
        search (k :: keys) Seen = search keys (insert (choose k 0 1) Seen);

        outer [] ys Then = Then 0;
        outer (x :: xs) ys Then = inner xs x ys ys Then;
        inner xs x [] ys Then = outer xs ys Then;
        inner xs x (y :: rest) ys Then =
            inner xs x rest ys (|k| Then (if k == y then x else if k == x then y else k));
    }
}

#[test]
fn sets_change_as_they_do_in_rust() {
    use sets::Change::*;
    for (seed, size) in [3, 8, 15, 16, 31, 32, 33, 70].repeat(2).into_iter().enumerate() {
        let mut rng = Rng::new(seed as u64);
        let mut key = || rng.below(size) as u8;
        let all = Vec::from_iter(0..size as u8);
        let edges = Vec::from_iter((0..size + 2).map(|_| (key(), key())));
        // So long that one cell finds the end of it in a memo that another has filled.
        let marks = [vec![key(); 70], vec![key()]].concat();
        let change = |turn: usize| match (turn + usize::from(key())) % 6 {
            0 => Image,
            1 => Gate,
            2 => Toggle(key()),
            3 => Differ,
            4 => Spread(1),
            _ => Add(key()),
        };
        let changes = Vec::from_iter((0..150).map(change));
        let mut set = BTreeSet::from([0]);
        for change in &changes {
            let meets = marks.iter().any(|mark| set.contains(mark));
            let in_image = |x: &u8| edges.iter().any(|(from, to)| to == x && set.contains(from));
            let is_member = |x: &u8| match *change {
                Image => in_image(x),
                Differ => set.contains(x) != in_image(x),
                Spread(y) if *x == y => !in_image(&0),
                Spread(_) => set.contains(x) || in_image(x),
                Gate => set.contains(x) != meets,
                Toggle(y) => set.contains(x) != (*x == y),
                Add(y) | Forget(y) => *x == y || set.contains(x),
            };
            set = all.iter().copied().filter(is_member).collect();
        }
        // A cell without a result needs a third code, and so wider cells.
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
fn functions_change_as_they_do_in_rust() {
    for (seed, (size, places)) in
        [(4, 2), (7, 4), (15, 4), (16, 3), (9, 17), (40, 5), (3, 22)].into_iter().enumerate()
    {
        let mut rng = Rng::new(seed as u64);
        let pieces = Vec::from_iter(0..size as u8);
        let pattern = [(0, 1), (size as u8 - 1, 0)];
        // The greater places turn up only late, when many tables and rules have been made.
        let turn = |turn: u16| {
            let piece = [0, size - 1, rng.below(size)][rng.below(3)];
            (turn, piece as u8, rng.below(places.min(2 + usize::from(turn) / 20)) as u32)
        };
        let (moves, mut at) = (Vec::from_iter((0..400).map(turn)), vec![0; size]);
        let expected = Vec::from_iter(moves.iter().map(|&(turn, piece, to)| {
            at[usize::from(piece)] = to;
            let fits = pattern.iter().all(|&(piece, place)| at[usize::from(piece)] == place);
            (turn, fits, if at.contains(&1) { 1 } else { u32::MAX })
        }));
        let query = places::history(&pieces, pattern, &moves).strategy(Strategy::Tables);
        assert_eq!(query.decide().as_ref(), Ok(&expected), "{size} pieces");
        for off in [Optimisation::Rules, Optimisation::WarmUp] {
            let tuned = query.clone().tuning(Tuning::default().without(off));
            assert_eq!(tuned.decide().as_ref(), Ok(&expected), "{size} pieces without {off:?}");
        }
    }
}

#[test]
fn rules_spare_the_steps_of_making_and_of_reading() {
    let pieces = Vec::from_iter(0..24);
    let pattern = Vec::from_iter((1..24).map(|piece| (piece, 0)));
    let moves = Vec::from_iter((0..4_000).map(|turn| (turn, 0, u32::from(turn % 2))));
    let query = places::history(&pieces[..1], &pattern, &moves).strategy(Strategy::Tables);
    let steps = query.decide_with_statistics().1.steps;
    assert!(steps < 15 * 4_000, "{steps}");
}

#[test]
fn a_rule_makes_a_set_from_two() {
    let (all, ring) = (Vec::from_iter(0..60), Vec::from_iter((0..60).map(|x| (x, (x + 1) % 59))));
    let changes = [sets::Change::Differ, sets::Change::Toggle(3)].into_iter().cycle().take(4_000);
    let query =
        sets::members(all, ring, [0; 0], Vec::from_iter(changes)).strategy(Strategy::Tables);
    let steps = query.decide_with_statistics().1.steps;
    assert!(steps < 15 * 4_000, "{steps}");
}

#[test]
fn a_type_whose_tables_pay_does_not_starve_the_closures_of_another() {
    let (keys, ys) = (Vec::from_iter(0..9), Vec::from_iter(0..20));
    let query = mixed::both(&keys, Vec::from_iter(100..700), &ys);
    let (results, on_closures) =
        query.clone().strategy(Strategy::Closures).decide_with_statistics();
    let (found, usual) = query.decide_with_statistics();
    assert_eq!(found, results);
    assert!(usual.turns > 0 && usual.steps < 20 * on_closures.steps, "{usual}\n{on_closures}");
}

consfree::consfree! {
    mod dial {
        data Setting = Off | Low | Half | High | Full;

        pub last : [u8] -> Setting;
        last turns = turn turns (|_| Off);
        turn [] Of = Of 0;
        turn (x :: turns) Of = turn turns (|y| if y == x then up (Of y) else Of y);
        up Off = Low; up Low = Half; up Half = High; up _ = Full;
    }
}

#[test]
fn the_codes_of_an_enumeration_are_widened_only_once() {
    let rounds = |turns: &[u8], expected| {
        let query = dial::last(turns).strategy(consfree::__private::Strategy::Tables);
        let (results, statistics) = query.decide_with_statistics();
        assert_eq!(results, Ok(vec![expected]));
        statistics.rounds
    };
    assert_eq!(
        rounds(&[0, 0, 0, 0, 1], dial::Setting::Full),
        rounds(&[0, 0, 1], dial::Setting::Half)
    );
}

consfree::consfree! {
    mod maze {
        /// Each door may give a key, and the exit needs them all. A search that fails has no result.
        pub escapes : [(u16, u16, u8)] -> [u8] -> bool;
        escapes doors needed = go doors needed 0 (|_| false);
        go doors needed room Has = room == 0 && all Has needed
            || (let (^room, next, key) <- doors in go doors needed next (|k| k == key || Has k));
    }

    mod towns {
        pub reached : [([char], [char])] -> [char] -> [char];
        reached roads from = go roads from (|_| false);
        go roads at Seen = choose at
            (let (^at, next) <- roads in if Seen next then fail else go roads next (|t| t == next || Seen t));
    }

    mod words {
        /// It reads the names too, so their suffixes are values.
        pub chained : [[char]] -> [char] -> [char];
        chained names word = go names word (|_| false);
        go names word Used = choose word (let next <- names in
            if follows word next && !Used next then go names next (|w| w == next || Used w) else fail);
        follows (_ :: rest) (x :: _) = member x rest;

        pub suffixes : [char] -> [char];
        suffixes text = mark text text (|_| false);
        mark text [] Seen = let rest = tails text in if Seen rest then rest else fail;
        mark text (x :: rest) Seen = mark text rest (|s| x == 'a' && s == rest || Seen s);
        tails text = choose text (let _ :: rest = text in tails rest);
    }
}

#[test]
fn closures_that_outnumber_the_sets_of_a_search_give_way_to_tables() {
    let (mut rng, rooms) = (Rng::new(1), 3_000);
    let mut door = |n: usize| ((n / 4) as u16, rng.below(rooms) as u16, rng.below(2) as u8);
    let query = maze::escapes(Vec::from_iter((0..4 * rooms).map(&mut door)), [0, 1, 2]);
    let (_, on_tables) = query.clone().strategy(Strategy::Tables).decide_with_statistics();
    let (results, usual) = query.decide_with_statistics();
    assert_eq!(results, Ok(vec![]));
    assert!(2 * usual.steps < 3 * on_tables.steps, "{usual}\n{on_tables}");
}

#[test]
fn a_set_of_names_is_filled_at_once_and_without_their_suffixes() {
    let name = |n: u32| format!("town number {n:03}");
    let roads = Vec::from_iter((0..100).map(|n| (name(n), name(n + 1))));
    let query = towns::reached(roads, name(0)).strategy(Strategy::Tables);
    let (results, statistics) = query.decide_with_statistics();
    assert_eq!(results, Ok(Vec::from_iter((0..=100).map(name))));
    assert!(statistics.rounds <= 4 && statistics.steps < 3 * 100 * 100, "{statistics}");

    let link = |n: u8| String::from_iter([n, 0, 0, 0, 0, n + 1].map(char::from));
    let query = words::chained(Vec::from_iter((1..60).map(link)), link(1));
    let (results, statistics) = query.strategy(Strategy::Tables).decide_with_statistics();
    assert_eq!(results, Ok(Vec::from_iter((1..60).map(link))));
    assert!(statistics.rounds <= 4, "{statistics}");
}

#[test]
fn a_set_of_suffixes_has_them_all() {
    let query = words::suffixes("banana").strategy(Strategy::Tables);
    assert_eq!(query.decide(), Ok(["", "na", "nana"].map(String::from).to_vec()));
}
