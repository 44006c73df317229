//! Random Turing machines against a direct simulator, under each kind of clock.

use crate::Counter::{self, Exp, Poly, Psi};
use crate::{LINEAR, decide, parse};
use consfree_random::Rng;
use std::collections::BTreeMap;

const BLANK: &str = "_";
const SYMBOLS: [&str; 4] = [BLANK, "0", "1", "mark"];
const STATES: [&str; 3] = ["start", "p", "q"];

type Word = &'static str;

/// From a state and the symbol under the head, to the symbol written, the move and the next state.
struct Machine(BTreeMap<(Word, Word), (Word, Word, Word)>);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Event {
    Accepted,
    Rejected,
    MissingTransition,
    ClockRanOut,
    /// The machine halted after a move left from cell 0.
    LeftEdge,
    /// The machine halted on the clock's very last step.
    JustInTime,
}

const EVENTS: usize = Event::JustInTime as usize + 1;

impl Machine {
    fn random(rng: &mut Rng) -> Self {
        let mut transitions = BTreeMap::new();
        for key in STATES.into_iter().flat_map(|state| SYMBOLS.map(|symbol| (state, symbol))) {
            let is_first = key == ("start", BLANK);
            let next = match rng.chance(25) && !is_first {
                true => rng.pick(&["accept", "accept", "reject"]),
                false => rng.pick(&STATES),
            };
            if is_first || rng.chance(88) {
                transitions.insert(key, (rng.pick(&SYMBOLS), rng.pick(&["L", "R", "R"]), next));
            }
        }
        Self(transitions)
    }

    fn source(&self, clock: Counter) -> String {
        let lines = self.0.iter().map(|((state, read), (write, direction, next))| {
            format!("    {state} {read} => {write} {direction} {next};\n")
        });
        format!("pub machine run clock {clock} {{\n{}}}", String::from_iter(lines))
    }

    /// How a run of at most `steps` steps ends, and then what else happened on the way.
    fn simulate(&self, input: &[bool], steps: usize) -> Vec<Event> {
        let mut tape = vec![BLANK; input.len() + steps + 1];
        (1..).zip(input).for_each(|(cell, &bit)| tape[cell] = if bit { "1" } else { "0" });
        let (mut state, mut head, mut met_edge) = ("start", 0, false);
        for step in 1..=steps {
            let end = match self.0.get(&(state, tape[head])) {
                None => Event::MissingTransition,
                Some((_, _, "accept")) => Event::Accepted,
                Some((_, _, "reject")) => Event::Rejected,
                Some(&(write, direction, next)) => {
                    (tape[head], state) = (write, next);
                    met_edge |= direction == "L" && head == 0;
                    head = if direction == "L" { head.saturating_sub(1) } else { head + 1 };
                    continue;
                }
            };
            let events =
                [(true, end), (met_edge, Event::LeftEdge), (step == steps, Event::JustInTime)];
            return events.into_iter().filter(|it| it.0).map(|it| it.1).collect();
        }
        vec![Event::ClockRanOut]
    }
}

/// Runs at least `machines` machines on an input of each length, and more until every kind of
/// event has happened.
fn check(clock: Counter, machines: usize, lengths: &[usize]) {
    let mut rng = Rng::new(2017);
    let mut seen = BTreeMap::new();
    for tried in 0.. {
        if tried >= machines && seen.len() == EVENTS {
            return;
        }
        assert!(tried < 10 * machines, "some event never happened: {seen:?}");
        let machine = Machine::random(&mut rng);
        let source = machine.source(clock);
        let program = parse(&source);
        assert_eq!(program.profile().data_order, clock.data_order());
        for &length in lengths {
            let input = Vec::from_iter((0..length).map(|_| rng.chance(50)));
            let events = machine.simulate(&input, clock.size(length) - 1);
            let expected: &[&str] = match events[0] {
                Event::Accepted => &["true"],
                Event::ClockRanOut => &[],
                _ => &["false"],
            };
            assert_eq!(
                decide(&program, &format!("run {input:?}")),
                expected,
                "{input:?}\n{source}"
            );
            events.into_iter().for_each(|event| *seen.entry(event).or_insert(0) += 1);
        }
    }
}

#[test]
fn under_a_polynomial_clock() {
    check(Poly(2, 1), 60, &[0, 1, 2, 3, 6]);
    check(Poly(1, 2), 40, &[0, 1, 2, 4]);
}

#[test]
fn under_an_exponential_clock() {
    check(Exp(&LINEAR), 40, &[0, 1, 2, 3]);
}

#[test]
fn under_a_non_deterministic_clock() {
    check(Psi(&LINEAR), 40, &[0, 1, 2, 3]);
}

#[test]
fn under_nested_clocks() {
    check(Exp(&Exp(&LINEAR)), 16, &[0, 1]);
    check(Psi(&Psi(&LINEAR)), 16, &[1, 2]);
    check(Exp(&Psi(&LINEAR)), 16, &[0, 1]);
    check(Psi(&Exp(&LINEAR)), 16, &[0, 1]);
}
