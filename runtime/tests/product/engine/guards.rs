//! Loops and choices that pass over what a table rules out, against plain Rust.

use crate::{checked_steps, on_a_small_stack, unfolding_at_once, without_graph};
use consfree::__private::{Strategy, Tuning};
use consfree::Query;
use consfree_random::Rng;
use std::collections::BTreeSet;
use std::fmt::Debug;

consfree::consfree! {
    #[as_written]
    mod guarded {
        data Question = First | Either | Moving | Growing | Reused | Drawn | Joined | Pinned | Tangled
            | Listed | Unread;

        /// After each member is flipped, the answers to a question about the set.
        pub answers : Question -> [(u8, u8)] -> [(u16, u8)] -> (u16, u8);
        answers question pairs flips = play question pairs flips (|_| false);

        play question pairs ((turn, flipped) :: flips) Set =
            let Next = |x| Set x != (x == flipped) in
            choose (turn, ask question pairs Next) (play question pairs flips Next);

        ask First pairs Set = first pairs Set;
        ask Either pairs Set = either pairs Set;
        ask Moving pairs Set = moving pairs 0 Set;
        ask Growing pairs Set = growing pairs Set;
        ask Reused pairs Set = reused pairs Set;
        ask Drawn pairs Set = if drawn pairs Set then 1 else 0;
        ask Joined pairs Set =
            let (x, y) = if Set 0 then (let pair <- pairs in pair) else (1, 2) in
            if Set x then y else fail;
        ask Pinned pairs Set = let (1, y) <- pairs in if Set y then y else fail;
        ask Tangled pairs Set =
            let (x, y) <- pairs in if (if Set x then Set y else Set 0 != Set 1) then y else fail;

        // Their guards read no table, and the second has no more use for its own.
        ask Listed pairs Set = let (x, y) <- pairs in if member (y, x) pairs then tell (Set x) y else fail;
        ask Unread pairs Set =
            if Set 0 then 253 else let (x, y) <- pairs in if member (y, x) pairs then y else fail;

        first [] Set = 255;
        first ((x, y) :: rest) Set = if Set x && !Set y then x else first rest Set;

        // The second read is also reached after a table has been made.
        either [] Set = 255;
        either ((x, y) :: rest) Set =
            if Set x && has_zero (|z| z == y) then 254 else if Set y then y else either rest Set;
        has_zero Set = Set 0;

        // These two change what their guards read, on the way down the list.
        moving [] last Set = last;
        moving ((x, y) :: rest) last Set =
            if x != last && Set x then moving rest y Set else moving rest last Set;
        growing [] Set = if Set 1 then 1 else 0;
        growing ((x, y) :: rest) Set =
            if Set x then growing rest (|z| Set z != (z == y)) else growing rest Set;

        // The cell is wanted again after it has been tested.
        reused [] Set = 255;
        reused ((x, y) :: rest) Set =
            let found = Set x in if found then tell found y else reused rest Set;
        tell found y = if found then y else 254;

        drawn pairs Set = let (x, y) <- pairs in Set x && Set y;
    }

    mod deep {
        /// Each turn flips one member, and then goes on at the first move that is in.
        pub survives : [u8] -> [u8] -> bool;
        survives flips moves = walk flips moves (|x| x == 9);
        walk [] moves Set = Set 0;
        walk (x :: flips) moves Set = attempt flips moves moves (|y| Set y != (y == x));

        attempt flips all [] Set = fail;
        attempt flips all (x :: moves) Set =
            if Set x then walk flips all Set != (x == 1) else attempt flips all moves Set;
    }

    mod colours {
        data Colour = Blank | Red | Green | Blue;

        pub colourable : [(u8, [u8])] -> bool;
        colourable graph = paint graph (|_| Blank);

        paint [] Of = true;
        paint ((v, near) :: rest) Of =
            let c = choose Red Green Blue in
            free c near Of && paint rest (|w| if w == v then c else Of w);

        free c [] Of = true;
        free c (w :: ws) Of = Of w != c && free c ws Of;
    }
}

use guarded::Question::{self, *};

fn answers_in_rust(question: &Question, pairs: &[(u8, u8)], mut set: u64) -> Vec<u8> {
    let has = move |x: u8| set >> x & 1 == 1;
    let all = pairs.iter().copied();
    let first =
        |answer: &dyn Fn((u8, u8)) -> Option<u8>| vec![all.clone().find_map(answer).unwrap_or(255)];
    let seconds = |holds: &dyn Fn(u8, u8) -> bool| {
        all.clone().filter(|&(x, y)| holds(x, y)).map(|it| it.1).collect()
    };
    match question {
        First => first(&|(x, y)| (has(x) && !has(y)).then_some(x)),
        Either => first(&|(x, y)| if has(x) && y == 0 { Some(254) } else { has(y).then_some(y) }),
        Moving => vec![all.fold(0, |last, (x, y)| if x != last && has(x) { y } else { last })],
        Growing => {
            all.for_each(|(x, y)| set ^= (set >> x & 1) << y);
            vec![(set >> 1 & 1) as u8]
        }
        Reused => first(&|(x, y)| has(x).then_some(y)),
        Drawn => all.map(|(x, y)| u8::from(has(x) && has(y))).collect(),
        Joined if has(0) => seconds(&|x, _| has(x)),
        Joined => Vec::from_iter(has(1).then_some(2)),
        Pinned => seconds(&|x, y| x == 1 && has(y)),
        Tangled => seconds(&|x, y| if has(x) { has(y) } else { has(0) != has(1) }),
        Listed => {
            let listed = all.filter(|&(x, y)| pairs.contains(&(y, x)));
            listed.map(|(x, y)| if has(x) { y } else { 254 }).collect()
        }
        Unread if has(0) => vec![253],
        Unread => seconds(&|x, y| pairs.contains(&(y, x))),
    }
}

/// The steps with a graph and without, by the interpreter. Those runs and the macro's must agree.
fn steps_of<T: PartialEq + Debug>(query: &Query<T>, expected: &[T], name: &str) -> [u64; 2] {
    assert_eq!(query.decide().as_deref(), Ok(expected), "{name}");
    let at_once = query.clone().tuning(unfolding_at_once());
    assert_eq!(at_once.decide().as_deref(), Ok(expected), "{name}, at once");
    [Tuning::default(), without_graph()].map(|tuning| {
        checked_steps(&query.clone().tuning(tuning), expected, &format!("{name}, {tuning:?}"))
    })
}

fn steps_to_answer(question: &Question, pairs: &[(u8, u8)], flips: &[(u16, u8)]) -> [u64; 2] {
    let (mut set, mut expected) = (0, BTreeSet::new());
    for &(turn, flipped) in flips {
        set ^= 1 << flipped;
        expected.extend(answers_in_rust(question, pairs, set).iter().map(|&it| (turn, it)));
    }
    let query = guarded::answers(question, pairs, flips).strategy(Strategy::Tables);
    steps_of(&query, &Vec::from_iter(expected), &format!("{question:?} of {pairs:?}"))
}

#[test]
fn each_kind_of_guard_answers_as_it_does_in_rust() {
    let sizes = [(4, 5), (6, 29), (9, 30), (12, 31), (31, 12), (40, 95)];
    for (seed, (members, length)) in sizes.into_iter().enumerate() {
        let mut rng = Rng::new(seed as u64);
        let mut member = || rng.below(members) as u8;
        let pairs = Vec::from_iter((0..length).map(|_| (member(), member())));
        let flips = Vec::from_iter((0..300).map(|turn| (turn, member())));
        for question in
            [First, Either, Moving, Growing, Reused, Drawn, Joined, Pinned, Tangled, Listed, Unread]
        {
            steps_to_answer(&question, &pairs, &flips);
        }
    }
}

#[test]
fn a_graph_spares_the_steps_of_a_loop_and_of_a_choice() {
    // Only the last pair can matter, since its members are the only ones that are ever in together.
    let pairs = Vec::from_iter((2..90).map(|x| (x % 2 + 20, x % 20)).chain([(0, 0)]));
    let mut rng = Rng::new(0);
    let flips = Vec::from_iter((0..10_000).map(|turn| (turn, rng.below(20) as u8)));
    for question in [Reused, Drawn, Listed, Unread] {
        let [with, without] = steps_to_answer(&question, &pairs, &flips);
        assert!(3 * with < without, "{question:?}: {with} and {without}");
    }
}

#[test]
fn a_choice_among_constants_is_guarded_by_a_loop_that_goes_on_at_several_codes() {
    // An odd wheel needs four colours, and an even one three. The hub comes last.
    for (rim, expected) in [(13, &[false][..]), (12, &[false, true])] {
        let spoke = |v: u8| (v, vec![(v + 1) % rim, (v + rim - 1) % rim]);
        let graph = Vec::from_iter((0..rim).map(spoke).chain([(rim, Vec::from_iter(0..rim))]));
        let query = colours::colourable(graph).strategy(Strategy::Tables);
        let [with, without] = steps_of(&query, expected, &format!("a rim of {rim}"));
        assert!(2 * with < without, "{with} and {without}");
    }
}

#[test]
fn an_unfolded_loop_may_be_deep() {
    on_a_small_stack(|| {
        let mut rng = Rng::new(0);
        let flips = Vec::from_iter((0..200_000).map(|_| rng.below(9) as u8));
        let (set, is_odd) = flips.iter().fold((1_u32 << 9, false), |(set, is_odd), x| {
            (set ^ 1 << x, is_odd != ((set ^ 1 << x).trailing_zeros() == 1))
        });
        let query = deep::survives(flips, Vec::from_iter(0..10)).strategy(Strategy::Tables);
        steps_of(&query, &[(set & 1 == 1) != is_odd], "the walk");
    });
}
