//! A model checker, with a bit for each variable.

use super::Frontier;
use crate::Size;

/// Some variables, each with a value.
pub type Values = Vec<(u8, bool)>;

pub struct Model {
    /// Each rule's guard, and the values that it sets. All variables are false at first.
    pub rules: Vec<(Values, Values)>,
    pub bad: Vec<Values>,
}

/// Each philosopher takes the left fork, then the right, eats, and puts both down. It is bad for
/// two neighbours to eat at once. Flipped, the first takes the right fork without looking.
pub fn philosophers(Size { n, flip }: Size) -> Model {
    let (n, mut rules, mut bad) = (n as u8, Vec::new(), Vec::new());
    let variables = |seat: u8| [0, 1, 2].map(|which| 3 * (seat % n) + which);
    for seat in 0..n {
        let ([left, waits, eats], [right, _, next_eats]) = (variables(seat), variables(seat + 1));
        let mut may_eat = vec![(waits, true), (right, false)];
        may_eat.truncate(if flip && seat == 0 { 1 } else { 2 });
        rules.extend([
            (vec![(left, false), (waits, false), (eats, false)], vec![(left, true), (waits, true)]),
            (may_eat, vec![(right, true), (waits, false), (eats, true)]),
            (vec![(eats, true)], vec![(left, false), (right, false), (eats, false)]),
        ]);
        bad.push(vec![(eats, true), (next_eats, true)]);
    }
    Model { rules, bad }
}

pub fn can_fail(model: &Model) -> bool {
    // The variables that are named, and those of them that are true.
    let masks = |values: &Values| {
        let add = |(named, set): (u64, u64), &(at, value): &(u8, bool)| {
            (named | 1 << at, set | u64::from(value) << at)
        };
        values.iter().fold((0, 0), add)
    };
    let rules = Vec::from_iter(model.rules.iter().map(|rule| (masks(&rule.0), masks(&rule.1))));
    let bad = Vec::from_iter(model.bad.iter().map(masks));
    let mut frontier = Frontier::new(0);
    while let Some(state) = frontier.pop() {
        let fits = |(named, set): (u64, u64)| state & named == set;
        if bad.iter().copied().any(fits) {
            return true;
        }
        for &(_, (named, set)) in rules.iter().filter(|rule| fits(rule.0)) {
            frontier.push(state & !named | set);
        }
    }
    false
}
