//! Rules for tables that are too long for a search on the graph.

use crate::{checked_steps, on_a_small_stack, unfolding_at_once, without_graph};
use consfree::__private::{Strategy, Tuning};
use consfree::{Error, Query};
use consfree_random::Rng;

consfree::consfree! {
    mod lamps {
        data Move = Flip u16 | Shift | Thirty | Save | Mask | Parity;

        /// A ring of lamps, each given with its neighbours. Those that are on after the moves.
        pub lit : [(u16, (u16, u16))] -> [Move] -> u16;
        lit ring moves = play ring moves (|_| false) (|_| false);

        play ring [] On Saved = let (x, _) <- ring in if On x then x else fail;
        play ring (Save :: rest) On Saved = play ring rest On On;
        play ring (Flip y :: rest) On Saved = play ring rest (|x| On x != (x == y)) Saved;
        play ring (Shift :: rest) On Saved = play ring rest (|x| let (l, _) = lookup x ring in On l) Saved;
        play ring (Mask :: rest) On Saved = play ring rest (|x| On x != Saved x) Saved;
        play ring (Thirty :: rest) On Saved =
            play ring rest (|x| let (l, r) = lookup x ring in On l != (On x || On r)) Saved;
        // It has too many paths for terms, so it has no rule.
        play ring (Parity :: rest) On Saved = play ring rest (|x| if x == 0 then odd ring On false else On x) Saved;

        odd [] On so_far = so_far;
        odd ((x, _) :: ring) On so_far = odd ring On (so_far != On x);
    }

    mod shelves {
        /// The book in each place, after those in each pair of places have been swapped.
        pub books : [(u16, u8)] -> [(u16, u16)] -> (u16, u8);
        books start swaps = sort start swaps (|place| lookup place start);

        sort start [] In = let (place, _) <- start in (place, In place);
        sort start ((a, b) :: rest) In = sort start rest (|p| if p == a then In b else if p == b then In a else In p);
    }
}

use lamps::Move::{self, Flip, Mask, Parity, Save, Shift, Thirty};

/// A query on so many lamps with moves that are drawn from `kinds`, and what it must give.
fn lamps(size: u16, kinds: &[Move], count: usize) -> (Query<u16>, Vec<u16>) {
    let mut rng = Rng::new(size.into());
    let flips = [Flip(0), Flip(63), Flip(size / 2), Flip(size - 1)];
    let kinds = [kinds, &flips].concat();
    let moves = Vec::from_iter((0..count).map(|_| kinds[rng.below(kinds.len())].clone()));
    let ring = Vec::from_iter((0..size).map(|x| (x, ((x + size - 1) % size, (x + 1) % size))));
    let (mut on, mut saved) = (vec![false; size.into()], vec![false; size.into()]);
    for step in &moves {
        let next = |&(x, (l, r)): &(u16, (u16, u16))| {
            let [left, own, right] = [l, x, r].map(|at| on[usize::from(at)]);
            match *step {
                Flip(y) => own != (x == y),
                Shift => left,
                Thirty => left != (own || right),
                Mask => own != saved[usize::from(x)],
                Parity if x == 0 => on.iter().filter(|&&it| it).count() % 2 == 1,
                Parity | Save => own,
            }
        };
        on = ring.iter().map(next).collect();
        if *step == Save {
            saved.clone_from(&on);
        }
    }
    let expected = Vec::from_iter((0..size).filter(|&x| on[usize::from(x)]));
    (lamps::lit(ring, moves).strategy(Strategy::Tables), expected)
}

#[test]
fn a_set_of_any_size_is_made_by_rule() {
    for size in [1_024, 1_025, 2_049, 20_000] {
        let (query, expected) = lamps(size, &[], 300);
        for query in [query.clone(), query.tuning(Tuning::default())] {
            let steps = checked_steps(&query, &expected, &format!("{size} lamps"));
            assert!(steps < 300 / 4 * u64::from(size), "{size} lamps: {steps}");
        }
    }
}

#[test]
fn each_kind_of_change_to_a_long_set_agrees_with_rust() {
    on_a_small_stack(|| {
        // Two parents of the smaller size are long only together.
        for size in [600, 1_100] {
            let (query, expected) = lamps(size, &[Shift, Thirty, Save, Mask, Parity], 120);
            let tuned = [unfolding_at_once(), without_graph()].map(|it| query.clone().tuning(it));
            let [at_once, plain] = tuned;
            let [_, with, without] = [query, at_once, plain]
                .map(|query| checked_steps(&query, &expected, &format!("{size} lamps")));
            // The rules have been paid for by then, so further moves cost only their use.
            let (longer, expected) = lamps(size, &[Shift, Thirty, Save, Mask, Parity], 240);
            let further = checked_steps(&longer.tuning(unfolding_at_once()), &expected, "") - with;
            assert!(2 * further < without, "{size} lamps: {further} and {without}");
        }
    });
}

#[test]
fn a_long_function_into_a_small_type_is_made_by_rule() {
    for (size, titles) in [(600, 3), (300, 11), (200, 40)] {
        let mut rng = Rng::new(size.into());
        let start = Vec::from_iter((0..size).map(|place| (place, (place % titles) as u8)));
        let pairs = [(0, size - 1), (1, size / 2), (size / 2, size - 1), (0, 1), (0, 70)];
        let swaps = Vec::from_iter((0..400).map(|_| pairs[rng.below(pairs.len())]));
        let mut books = Vec::from_iter(start.iter().map(|it| it.1));
        swaps.iter().for_each(|&(a, b)| books.swap(a.into(), b.into()));
        let query = shelves::books(start, swaps).strategy(Strategy::Tables);
        let expected = Vec::from_iter((0..).zip(books));
        let steps = checked_steps(&query, &expected, &format!("{size} places"));
        assert!(steps < 400 / 2 * u64::from(size), "{size} places: {steps}");
    }
}

#[test]
fn a_long_rule_keeps_to_the_limits() {
    let (query, expected) = lamps(3_000, &[Shift], 1_000);
    let (results, whole) = query.decide_with_statistics();
    assert_eq!(results, Ok(expected));
    let steps = whole.steps - 20_000;
    let (results, statistics) = query.clone().max_steps(steps).decide_with_statistics();
    assert!(matches!(results, Err(Error::StepLimit { .. })), "{results:?}");
    assert!(statistics.steps <= steps + 64, "{statistics:?}");
    let shorter = lamps(3_000, &[Shift], 500).0.decide_with_statistics().1;
    assert!(whole.steps - shorter.steps > 500 * 3_000 / 64, "each word is a step: {whole:?}");
    // The lookups for a shift would not fit, so it goes without.
    let (query, expected) = lamps(10_000, &[Shift], 40);
    let query = query.tuning(unfolding_at_once());
    assert!(query.decide_with_statistics().1.memory > 3 << 20);
    assert_eq!(query.max_memory(3 << 20).decide(), Ok(expected));
}
