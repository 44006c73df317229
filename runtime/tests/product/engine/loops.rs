//! Loops over cells that have several values, against plain Rust. Some carry on what they have read.

use consfree::__private::{Optimisation, Strategy, Tuning};
use consfree_random::Rng;

consfree::consfree! {
    mod loops {
        data Loop = Differs | Carries | Branches | Inner | Both;

        /// After each change to a function, the turns at which the loop goes to its end.
        pub passes : Loop -> [(u8, u8)] -> [(u16, u8, u8)] -> u16;
        passes kind pairs changes = play kind pairs changes (|_| 0);

        play kind pairs ((turn, cell, value) :: changes) Of =
            let Next = |x| if x == cell then value else Of x in
            choose (if run kind pairs Next then turn else fail) (play kind pairs changes Next);

        run Differs pairs Of = differs pairs Of;
        run Carries pairs Of = carries 0 pairs Of;
        run Branches pairs Of = branches false pairs Of;
        run Inner pairs Of = inner pairs Of;
        run Both pairs Of = both pairs Of;

        differs [] Of = true;
        differs ((x, y) :: rest) Of = Of x != y && differs rest Of;

        // Each of these goes on at 0, 1 and 2, and a 2 changes what comes of a later cell.
        carries last [] Of = true;
        carries last ((x, _) :: rest) Of = let now = Of x in goes_on last now && carries now rest Of;
        branches seen [] Of = true;
        branches seen ((x, _) :: rest) Of = let now = Of x in
            goes_on (if seen then 2 else 0) now
                && (if now == 2 then branches true rest Of else branches seen rest Of);
        inner [] Of = true;
        inner ((x, _) :: rest) Of = next (Of x) rest Of && inner rest Of;
        next last [] Of = true;
        next last ((x, _) :: _) Of = goes_on last (Of x);
        both [] Of = true;
        both ((x, y) :: rest) Of = goes_on (Of x) (Of y) && both rest Of;

        goes_on : u8 -> u8 -> bool;
        goes_on last now = now != 3 && (last != 2 || now != 1);
    }
}

use loops::Loop::{self, Both, Branches, Carries, Differs, Inner};

fn passes_in_rust(kind: &Loop, pairs: &[(u8, u8)], of: &[u8]) -> bool {
    let goes_on = |last: u8, now: u8| now != 3 && (last != 2 || now != 1);
    let cells = Vec::from_iter(pairs.iter().map(|&(x, _)| of[usize::from(x)]));
    let neighbours_pass = cells.windows(2).all(|two| goes_on(two[0], two[1]));
    match kind {
        Differs => pairs.iter().zip(&cells).all(|(&(_, y), &now)| now != y),
        Carries => cells[0] != 3 && neighbours_pass,
        Branches => (0..cells.len())
            .all(|at| goes_on(if cells[..at].contains(&2) { 2 } else { 0 }, cells[at])),
        Inner => neighbours_pass,
        Both => pairs.iter().zip(&cells).all(|(&(_, y), &now)| goes_on(now, of[usize::from(y)])),
    }
}

/// The steps by the interpreter, with rules and without. Those runs and the macro's must be right.
fn steps_to_pass(kind: &Loop, pairs: &[(u8, u8)], odds: &[u8]) -> [u64; 2] {
    let (mut rng, mut of, mut expected) = (Rng::new(0), [0; 20], Vec::new());
    let mut change = |turn| (turn, rng.below(20) as u8, odds[rng.below(odds.len())]);
    let changes = Vec::from_iter((0..4_000).map(&mut change));
    for &(turn, cell, value) in &changes {
        of[usize::from(cell)] = value;
        expected.extend(passes_in_rust(kind, pairs, &of).then_some(turn));
    }
    assert!((1..changes.len()).contains(&expected.len()), "{kind:?} always does the same");
    let query = loops::passes(kind, pairs, changes).strategy(Strategy::Tables);
    assert_eq!(query.decide().as_ref(), Ok(&expected), "{kind:?} of {pairs:?}");
    [Tuning::default(), Tuning::default().without(Optimisation::Rules)].map(|tuning| {
        let (results, statistics) = query.clone().tuning(tuning).decide_with_statistics();
        assert_eq!(results.as_ref(), Ok(&expected), "{kind:?} of {pairs:?}");
        statistics.busiest.iter().find(|it| it.0 == "differs").map_or(0, |it| it.1)
    })
}

#[test]
fn a_loop_has_a_rule_however_many_cells_it_reads() {
    let pairs = Vec::from_iter((0..16).map(|x| (x, 3)));
    let odds = Vec::from_iter((0..60).map(|at| if at == 0 { 3 } else { at % 3 }));
    let [with, without] = steps_to_pass(&Differs, &pairs, &odds);
    assert!(2 * with < without, "{with} and {without}");
}

#[test]
fn a_loop_may_remember_or_read_a_cell_twice() {
    let odds = [0, 0, 0, 1, 1, 2, 2, 3];
    steps_to_pass(&Differs, &[(0, 3), (1, 3), (2, 3), (0, 2), (3, 3), (1, 1)], &odds);
    for kind in [Carries, Branches, Inner, Both] {
        steps_to_pass(&kind, &[(0, 4), (1, 5), (2, 6), (3, 7)], &odds);
    }
}
