//! Rules for wide codes, nested changes, cells without a result and cells that read several others.

use crate::{checked_steps, unfolding_at_once, without_graph};
use consfree::__private::{Strategy, Tuning};
use consfree_random::Rng;

consfree::consfree! {
    mod swaps {
        /// The tile in each cell, after the tiles of each pair of cells have changed places.
        pub tiles : [u8] -> [(u8, u8)] -> (u8, u8, bool);
        tiles cells swaps = play cells swaps (|cell| cell);

        play cells [] Tile = let cell <- cells in (cell, Tile cell, any (|other| Tile other == 19) cells);
        play cells ((a, b) :: rest) Tile = play cells rest (|cell|
            if cell == a then Tile b else if cell == b then Tile a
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
        // It has too many paths for terms, so its cell is walked.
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
        let plain = query.clone().tuning(without_graph());
        let [with, without] =
            [query, plain].map(|query| checked_steps(&query, &expected, &format!("{size} cells")));
        assert!(2 * with < without, "{size} cells: {with} and {without}");
    }
}

#[test]
fn nested_changes_add_up_as_they_do_in_rust() {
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
        for query in [query.clone(), query.tuning(unfolding_at_once())] {
            assert_eq!(query.decide().as_ref(), Ok(&expected), "{size} places");
        }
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
    let plain = query.clone().tuning(Tuning::default());
    checked_steps(&plain, &expected, &format!("{guests} guests"))
}

#[test]
fn a_loop_has_a_rule_though_some_cell_has_no_result() {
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
                [Thirty, Thirty, Majority, Ripple, Ripple, Parity][rng.below(6)],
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
                (Majority, [l, own, r]) => *if l == r { l } else { own },
                (Parity, _) if cell == 0 => {
                    fire_if(is.iter().filter(|it| **it == Fire).count() % 2 == 1)
                }
                (Parity, [_, own, _]) => *own,
                (Ripple, [_, Fire, _]) => Spent,
                (Ripple, [_, Spent, _]) => Rest,
                (Ripple, [l, Rest, r]) => fire_if(*l == Fire || *r == Fire),
            };
            is = ring.iter().map(next).collect();
        }
        let expected = Vec::from_iter((0..).zip(is));
        let query = automata::phases(ring, steps).strategy(Strategy::Tables);
        let plain = query.clone().tuning(without_graph());
        let [with, _, without] = [query.clone(), query.tuning(Tuning::default()), plain]
            .map(|query| checked_steps(&query, &expected, &format!("{size} cells")));
        assert!(size < 17 || 2 * with < without, "{size} cells: {with} and {without}");
    }
}
