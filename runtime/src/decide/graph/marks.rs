//! The *marks* of a node that chooses or calls: the states that have been there, each with its result.
//!
//! A look soon misses the cache, and then costs as much as several states. So a node at which states
//! seldom recur looks up only a sample of them. The sample goes by their words, and so meets its share of
//! the repeats; once those are many, every state is looked up again.
//!
//! The sample also has one state in every few hundred, whatever its words. So however it falls, a node is
//! passed only a constant number of times for each distinct state.

use super::scenes::Scene;
use super::seen::{Seen, Width, hash};
use super::state::Shape;
use crate::budget::{Budget, Counted};
use crate::decide::map::Map;
use consfree_ir::{Id, ids};
use consfree_plan::thresholds::{FIRST_MARKS, MARKS_PER_HIT, SAMPLED_IN_TURN, STATE_SAMPLE};
use consfree_plan::{Optimisation, Tuning};

ids! {
    /// The marks of one scene.
    pub(in crate::decide) struct MarksId;
}

pub(in crate::decide) struct Marks<'b> {
    all: Counted<'b, Marked<'b>>,
    /// The id for each scene, plus 1.
    ids: Map<'b>,
    tuning: Tuning,
}

struct Marked<'b> {
    /// The code of a state is 1 while it has no result, and then its result plus 2.
    seen: Seen<'b>,
    /// The goal whose marks they are, if they are bits.
    goal: u32,
    /// A goal needs only a bit for each state, and a depth-first call needs its result.
    width: Width,
    /// Below 0, only the sample is looked up.
    credit: i32,
    /// The states that have come while it had none.
    passed: u64,
}

/// The path that comes to a node.
#[derive(Clone, Copy)]
pub(super) struct Path {
    /// The goal that it works for.
    pub goal: u32,
    /// Whether it is backtracking, in which states seldom recur.
    pub may_sample: bool,
}

/// What is known of a state.
pub(super) enum Mark {
    /// Nothing, and it has been marked.
    New,
    /// It has not been looked up.
    Passed,
    Known(Outcome),
}

/// The result of a call, or [`NO_RESULT`].
pub(super) type Outcome = u64;
/// That of a state whose code is 1: it has none, or is its own ancestor, or has been visited.
pub(super) const NO_RESULT: Outcome = u64::MAX;

impl Mark {
    /// The marks that are to get the state's result plus 1, or 0 if none are.
    #[inline(always)]
    pub fn keeper(self, id: MarksId) -> u32 {
        if let Self::New = self { id.0 + 1 } else { 0 }
    }
}

impl<'b> Marks<'b> {
    pub fn new(budget: &'b Budget, tuning: Tuning) -> Self {
        Self { all: Counted::new(budget), ids: Map::new(budget, 1, false), tuning }
    }

    /// Those of `scene`.
    pub fn of(&mut self, scene: Scene, shape: Shape, width: Width) -> MarksId {
        MarksId(self.ids.get(&[scene.0]).checked_sub(1).unwrap_or_else(|| {
            let seen = Seen::new(
                self.all.budget(),
                self.tuning.has(Optimisation::Arrays).then_some(shape.bits),
            );
            let credit =
                if self.tuning.has(Optimisation::Sampling) { FIRST_MARKS } else { i32::MAX };
            self.all.push(Marked { seen, goal: 0, width, credit, passed: 0 });
            *self.ids.entry(&[scene.0]) = self.all.len() as u32;
            self.all.len() as u32 - 1
        }))
    }

    /// How many marks have been made.
    pub fn entries(&self) -> u64 {
        self.all.iter().map(|marked| marked.seen.count() as u64).sum()
    }

    /// About how many distinct states there have been.
    pub fn states(&self) -> u64 {
        self.entries() + self.all.iter().map(|marked| marked.passed).sum::<u64>()
    }

    /// Whether `path` is to go on from `state`. The marks of any other goal are forgotten.
    #[inline(always)]
    pub(super) fn visit<const W: usize>(
        &mut self,
        id: MarksId,
        state: &[u64; W],
        path: Path,
    ) -> bool {
        let marked = &mut self.all[id.index()];
        if marked.goal != path.goal {
            marked.hand_to(path.goal);
        }
        self.look(id, state, Width::Bit, path).is_none_or(|code| code == 0)
    }

    /// What is known of `state` at a node that may be in a depth-first call.
    #[inline(always)]
    pub(super) fn recall<const W: usize>(
        &mut self,
        id: MarksId,
        state: &[u64; W],
        path: Path,
    ) -> Mark {
        let width = self.all[id.index()].width;
        let code = match width {
            Width::Pair => self.look(id, state, Width::Pair, path),
            Width::Word => self.look(id, state, Width::Word, path),
            Width::Bit => (!self.visit(id, state, path)).then_some(1),
        };
        match code {
            None => Mark::Passed,
            Some(0) => Mark::New,
            Some(code) => Mark::Known(code.wrapping_sub(2)),
        }
    }

    /// Gives a [new](Mark::New) state its result, if it has one and a [keeper](Mark::keeper).
    #[inline(always)]
    pub(super) fn remember<const W: usize>(
        &mut self,
        keeper: u32,
        state: &[u64; W],
        outcome: Outcome,
    ) {
        if let Some(Marked { seen, width, .. }) =
            self.all.get_mut((keeper as usize).wrapping_sub(1))
        {
            match width {
                Width::Pair => seen.set(state, Width::Pair, outcome.wrapping_add(2)),
                Width::Word | Width::Bit => seen.set(state, *width, outcome.wrapping_add(2)),
            };
        }
    }

    /// The code that `state` had, unless it is to go without a look.
    #[inline(always)]
    fn look<const W: usize>(
        &mut self,
        id: MarksId,
        state: &[u64; W],
        width: Width,
        path: Path,
    ) -> Option<u64> {
        let marked = &mut self.all[id.index()];
        // A look at an array costs too little to be worth sampling.
        match marked.seen.is_array() {
            true => Some(marked.seen.claim(state, width)),
            false => marked.sample(state, width, path),
        }
    }
}

impl Marked<'_> {
    #[inline(always)]
    fn sample<const W: usize>(
        &mut self,
        state: &[u64; W],
        width: Width,
        path: Path,
    ) -> Option<u64> {
        let mut weight = 1;
        if self.credit < 0 && path.may_sample {
            self.passed += 1;
            // The highest bits pick a slot. The empty set, which recurs far more than others, has the hash 0.
            (self.passed.is_multiple_of(SAMPLED_IN_TURN)
                || (hash(state) >> 24) % STATE_SAMPLE as u64 == 1)
                .then_some(())?;
            weight = STATE_SAMPLE;
        }
        let code = self.seen.claim(state, width);
        self.credit = match code {
            0 => (self.credit - weight).max(-FIRST_MARKS),
            _ => self.credit.saturating_add(MARKS_PER_HIT * weight),
        };
        Some(code)
    }

    #[cold]
    fn hand_to(&mut self, goal: u32) {
        self.seen.clear();
        (self.goal, self.credit) = (goal, self.credit.max(FIRST_MARKS));
    }
}
