//! The derivation that made a test true, from the first way to each result.

use super::lists::Cell;
use super::record::{Ending, Fact, GoalId, Record};
use crate::data::terms::{Term, Terms};
use crate::paper::walk::Drawn;
use rustc_hash::FxHashSet;

/// A line of a derivation, at some depth.
pub(super) enum Step {
    Gives(GoalId, Term),
    Drew(Drawn, Term),
}

/// The first `most` steps beneath a result of a goal, and whether those are all.
pub(super) fn steps(
    record: &Record<'_, '_>,
    terms: &Terms,
    (goal, value): (GoalId, Term),
    most: usize,
) -> (Vec<(usize, Step)>, bool) {
    let (mut steps, mut pending) = (Vec::new(), vec![(0, Step::Gives(goal, value))]);
    let mut seen = FxHashSet::default();
    while steps.len() <= most
        && let Some((depth, step)) = pending.pop()
    {
        if let Step::Gives(goal, value) = step
            && !record.is_prelude(goal, terms)
            && seen.insert((goal, value))
        {
            for end in ways(record, goal, value) {
                let end = record.ends[end];
                if let Ending::TailCall(callee) = end.kind
                    && record.goal(callee).has_table
                {
                    pending.push((depth + 1, Step::Gives(callee, value)));
                }
                pending.extend(record.notes_of(&end).filter_map(|(_, note)| match note.fact {
                    Fact::Called(callee, value) => Some((depth + 1, Step::Gives(callee, value))),
                    Fact::Drew(list, item) => Some((depth + 1, Step::Drew(list, item))),
                    Fact::Compared(..) | Fact::Tested(..) => None,
                }));
            }
        }
        steps.push((depth, step));
    }
    steps.remove(0);
    (steps, pending.is_empty())
}

/// The ways that led from a goal to its result, through any tail calls, last first.
fn ways(record: &Record<'_, '_>, goal: GoalId, value: Term) -> impl Iterator<Item = Cell> {
    let answer = record.answered.get((goal, value)).map(|cell| record.answers[cell]);
    let last = answer.map(|answer| (answer.end, answer.listener));
    let ways = std::iter::successors(last, |&(_, listener)| record.listeners[listener].via);
    ways.map(|(end, _)| end).take_while(|_| record.budget().goes_on_after(1))
}
