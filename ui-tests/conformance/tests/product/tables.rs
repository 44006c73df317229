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

    mod swaps {
        /// The tile in each cell, after the tiles of each pair of cells have changed places.
        pub tiles : [u8] -> [(u8, u8)] -> (u8, u8, bool);
        tiles cells swaps = play cells swaps (|cell| cell);

        play cells [] Tile = let cell <- cells in (cell, Tile cell, any (|other| Tile other == 19) cells);
        play cells ((a, b) :: rest) Tile = play cells rest (|cell|
            if cell == a then Tile b else if cell == b then Tile a
            // No nibble tells this, so the cell is run.
            else if a == b && cell == 0 then (if Tile 1 == 19 then 3 else Tile 0) else Tile cell);
    }

    mod rooms {
        /// After each move of a guest into another's room, whether one of `guests` is in room 1, and whether all are.
        pub history : [(u8, u8)] -> [u8] -> [(u16, u8, u8)] -> (u16, bool, bool);
        history start guests moves = play guests moves (|guest| lookup guest start);

        play guests ((turn, guest, host) :: moves) In =
            let Next = |g| if g == guest then In host else In g in
            choose (turn, any (|g| Next g == 1) guests, all (|g| Next g == 1) guests) (play guests moves Next);
    }

    mod automata {
        data Rule = Thirty | Majority | Parity | Ripple;
        data Phase = Rest | Fire | Spent;

        /// A ring of cells, each given with its neighbours, after it has taken some steps and pokes.
        pub phases : [(u8, (u8, u8))] -> [(Rule, u8)] -> (u8, Phase);
        phases ring steps = run ring steps (|_| Rest);

        run ring [] Is = let (cell, _) <- ring in (cell, Is cell);
        run ring ((rule, poked) :: rest) Is = run ring rest (|cell|
            if cell == poked then Fire else next ring rule (lookup cell ring) cell Is);

        next ring Thirty (l, r) cell Is = fire_if ((Is l == Fire) != (Is cell == Fire || Is r == Fire));
        next ring Majority (l, r) cell Is = if Is l == Is r then Is l else Is cell;
        // It reads too many cells for any rule.
        next ring Parity _ cell Is = if cell == 0 then fire_if (odd ring Is false) else Is cell;
        next ring Ripple (l, r) cell Is =
            match Is cell { Fire => Spent, Spent => Rest, Rest => fire_if (Is l == Fire || Is r == Fire) };

        fire_if fires = if fires then Fire else Rest;
        odd [] Is so_far = so_far;
        odd ((cell, _) :: ring) Is so_far = odd ring Is (so_far != (Is cell == Fire));
    }

    mod tokens {
        /// The places that have a token after some moves. If `looks`, none may start at place 0.
        pub marked : bool -> [u16] -> [(u16, u16, u16)] -> u16;
        marked looks places moves = play looks places moves (|_| false);

        play looks places [] Has = let place <- places in if Has place then place else fail;
        play false places ((a, b, c) :: rest) Has = play false places rest (flip c (insert b (flip a Has)));
        play true places ((a, b, c) :: rest) Has =
            let Taken = flip a Has in
            let Put = insert b Taken in
            play true places rest (if Taken 0 == Has 0 then flip c Put else Has);

        flip x Has y = Has y != (x == y);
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
        for off in [Optimisation::ShortTables, Optimisation::Rules] {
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
fn a_rule_moves_codes_that_are_wider_than_a_nibble() {
    for size in [20, 33] {
        let mut rng = Rng::new(size.into());
        let moves =
            Vec::from_iter((0..20).map(|cell| (cell, size - 1 - cell / 2)).chain([(7, 7), (0, 1)]));
        let swaps = Vec::from_iter((0..20_000).map(|_| moves[rng.below(moves.len())]));
        let (cells, mut tiles) = (Vec::from_iter(0..size), Vec::from_iter(0..size));
        for &(a, b) in &swaps {
            tiles.swap(a.into(), b.into());
            tiles[0] = if a == b && tiles[1] == 19 { 3 } else { tiles[0] };
        }
        let expected = Vec::from_iter(
            (0..).zip(&tiles).map(|(cell, &tile)| (cell, tile, tiles.contains(&19))),
        );
        let query = swaps::tiles(cells, swaps).strategy(Strategy::Tables);
        let plain = query.clone().tuning(Tuning::default().without(Optimisation::Rules));
        let [with, without] = [query, plain].map(|query| {
            let (results, statistics) = query.decide_with_statistics();
            assert_eq!(results.as_ref(), Ok(&expected), "{size} cells");
            statistics.steps
        });
        assert!(2 * with < without, "{size} cells: {with} and {without}");
    }
}

#[test]
fn nested_changes_make_only_the_tables_that_are_read() {
    for (size, looks) in [(20, false), (40, false), (40, true), (200, false), (300, false)] {
        let mut rng = Rng::new(size.into());
        let mut place = || rng.below(20) as u16 * (size / 20);
        let moves = Vec::from_iter((0..2_000).map(|_| (place(), place(), place())));
        let mut has = vec![false; size.into()];
        for &(a, b, c) in moves.iter().filter(|it| !looks || it.0 != 0) {
            has[usize::from(a)] ^= true;
            has[usize::from(b)] = true;
            has[usize::from(c)] ^= true;
        }
        let expected = Vec::from_iter((0..size).filter(|&place| has[usize::from(place)]));
        let query =
            tokens::marked(looks, Vec::from_iter(0..size), moves).strategy(Strategy::Tables);
        let [compiled, interpreted] =
            [query.clone(), query.tuning(Tuning::default())].map(|query| {
                let (results, statistics) = query.decide_with_statistics();
                assert_eq!(results.as_ref(), Ok(&expected), "{size} places");
                statistics.tables
            });
        assert!(
            !(40..=200).contains(&size) || looks || 3 * compiled < 2 * interpreted,
            "{compiled} and {interpreted}"
        );
    }
}

/// Checks the history of `guests` of whom all but the last have a room, and gives the interpreter's steps.
fn steps_in_rooms(guests: u8, moves: &[(u8, u8)]) -> u64 {
    let start = Vec::from_iter((0..guests - 1).map(|guest| (guest, (guest + 2) % 5)));
    let mut rooms = Vec::from_iter(start.iter().map(|it| Some(it.1)).chain([None]));
    let moves = Vec::from_iter((0..).zip(moves).map(|(turn, &(guest, host))| (turn, guest, host)));
    let watched = usize::from(guests) - 3;
    let expected = Vec::from_iter(moves.iter().filter_map(|&(turn, guest, host)| {
        rooms[usize::from(guest)] = rooms[usize::from(host)];
        let finds =
            |wanted| rooms[..watched].iter().find(|room| room.is_none_or(|it| (it == 1) == wanted));
        let finds = |wanted| finds(wanted).map_or(Some(false), |room| room.map(|_| true));
        Some((turn, finds(true)?, !finds(false)?))
    }));
    let query =
        rooms::history(start, Vec::from_iter(0..watched as u8), moves).strategy(Strategy::Tables);
    assert_eq!(query.decide().as_ref(), Ok(&expected));
    let plain = query.clone().tuning(Tuning::default().without(Optimisation::Sieves));
    let (results, statistics) = plain.decide_with_statistics();
    assert_eq!(results, Ok(expected));
    statistics.steps
}

#[test]
fn a_cell_without_a_result_is_reckoned_with_only_where_it_occurs() {
    // Guest 18 is not watched. It loses its room, and gets one back.
    let moves = [(1, 0), (2, 3), (18, 19), (18, 5), (4, 0), (9, 0), (14, 0), (1, 2)];
    let moves = Vec::from_iter(moves.into_iter().cycle().take(4_000));
    let steps = steps_in_rooms(20, &moves);
    assert!(steps < 15 * 4_000, "{steps}");
}

#[test]
fn a_rule_may_bring_a_cell_without_a_result_to_a_new_place() {
    // Guest 0 follows guest 18 by a rule, long before it does so while that one has no room.
    let usual = [(18, 19), (18, 3), (0, 18), (18, 4), (0, 18), (1, 0), (2, 1), (1, 5)].repeat(300);
    steps_in_rooms(20, &[&usual[..], &[(18, 19), (0, 18), (2, 1)], &usual[..]].concat());
    for (seed, guests) in [5, 6, 7, 12].repeat(3).into_iter().enumerate() {
        let mut rng = Rng::new(seed as u64);
        // The guest without a room is a host only from some turn on, by when other moves may have their rules.
        let first = [0, 20, 1_500][seed / 4];
        let hosts = |turn| usize::from(guests) - usize::from(turn < first || turn % 100 > 40);
        let moves = (0..2_000)
            .map(|turn| (rng.below(usize::from(guests) - 1) as u8, rng.below(hosts(turn)) as u8));
        steps_in_rooms(guests, &Vec::from_iter(moves));
    }
}

#[test]
fn a_rule_makes_cells_that_depend_on_several_others() {
    use automata::Phase::{Fire, Rest, Spent};
    use automata::Rule::{Majority, Parity, Ripple, Thirty};
    for size in [5, 14, 17, 40] {
        let mut rng = Rng::new(size.into());
        let ring = Vec::from_iter(
            (0..size).map(|cell| (cell, ((cell + size - 1) % size, (cell + 1) % size))),
        );
        let step = |_| {
            (
                [Thirty, Thirty, Majority, Ripple, Ripple, Parity][rng.below(6)].clone(),
                rng.below(2) as u8 * 3,
            )
        };
        let (steps, mut is) = (Vec::from_iter((0..3_000).map(step)), vec![Rest; size.into()]);
        for (rule, poked) in &steps {
            let fire_if = |fires| if fires { Fire } else { Rest };
            let next = |&(cell, (l, r)): &(u8, (u8, u8))| match (
                rule,
                [l, cell, r].map(|at| &is[usize::from(at)]),
            ) {
                _ if cell == *poked => Fire,
                (Thirty, [l, own, r]) => fire_if((*l == Fire) != (*own == Fire || *r == Fire)),
                (Majority, [l, own, r]) => if l == r { l } else { own }.clone(),
                (Parity, _) if cell == 0 => {
                    fire_if(is.iter().filter(|it| **it == Fire).count() % 2 == 1)
                }
                (Parity, [_, own, _]) => own.clone(),
                (Ripple, [_, Fire, _]) => Spent,
                (Ripple, [_, Spent, _]) => Rest,
                (Ripple, [l, Rest, r]) => fire_if(*l == Fire || *r == Fire),
            };
            is = ring.iter().map(next).collect();
        }
        let query = automata::phases(ring, steps).strategy(Strategy::Tables);
        let plain = query.clone().tuning(Tuning::default().without(Optimisation::Rules));
        let [with, _, without] =
            [query.clone(), query.tuning(Tuning::default()), plain].map(|query| {
                let (results, statistics) = query.decide_with_statistics();
                assert_eq!(results, Ok(Vec::from_iter((0..).zip(is.clone()))), "{size} cells");
                statistics.steps
            });
        assert!(size < 17 || 2 * with < without, "{size} cells: {with} and {without}");
    }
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
