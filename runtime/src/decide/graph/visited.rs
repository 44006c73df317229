//! The memo tables of a search: the states that have reached each node that chooses or calls.
//!
//! In a goal such a table is a visited set. In a deterministic call it also holds each state's
//! result. A probe soon misses the cache, and then costs as much as several states. So where states
//! seldom recur, as in placing queens row by row, only a [sample](crate::decide::sampler) of them
//! is probed. The sample always has the states with a certain hash, so that it meets its share of
//! the repeats.

use super::configs::Config;
use super::state::{StateSize, halves};
use crate::budget::{Budget, Counted};
use crate::decide::costs::Time;
use crate::decide::map::{Map, hash};
use crate::decide::memos::{Memo, Recalled, Width};
use crate::decide::thresholds::{CREDIT_PER_HIT, MOST_STATE_WORDS, SAMPLE_PERIOD};
use consfree_ir::{Id, ids};
use consfree_plan::{Optimisation, Tuning};

ids! {
    /// The memo table of one node.
    pub(in crate::decide) struct VisitedId;
}

/// The result of a call, or [`NO_RESULT`].
pub(super) type Outcome = u64;
/// The outcome of a path that fails, or that meets a state which is visited or is its own ancestor.
pub(in crate::decide) const NO_RESULT: Outcome = u64::MAX;

pub(in crate::decide) struct Visited<'b> {
    all: Counted<'b, NodeMemo<'b>>,
    /// The id for each configuration, plus 1.
    ids: Map<'b>,
    tuning: Tuning,
    /// How many states have been entered in a table.
    pub entries: u64,
    /// How many states have passed a node without a probe.
    pub skipped: u64,
}

struct NodeMemo<'b> {
    memo: Memo<'b>,
    width: Width,
}

/// What a node knows of a state.
pub(super) enum Probe {
    /// Nothing. If there is an id, that table is to get the state's result.
    New(Option<VisitedId>),
    Known(Outcome),
}

impl<'b> Visited<'b> {
    pub fn new(budget: &'b Budget, tuning: Tuning) -> Self {
        let (all, ids) = (Counted::new(budget), Map::new(budget, 1, false));
        Self { all, ids, tuning, entries: 0, skipped: 0 }
    }

    /// The table of `config`. It outlives the node, which may be made again.
    pub fn of(&mut self, config: Config, size: StateSize, width: Width) -> VisitedId {
        let id = self.ids.entry(&[config.0]);
        if *id == 0 {
            let key_words = size.bits.div_ceil(u32::BITS).max(1) as usize;
            let memo = Memo::new(self.all.budget(), key_words, self.tuning);
            self.all.push(NodeMemo { memo, width });
            *id = self.all.len() as u32;
        }
        VisitedId(*id - 1)
    }

    /// Looks `state` up for a path that works for `goal`, and enters it if it is new.
    #[inline(always)]
    pub(super) fn probe<const W: usize>(
        &mut self,
        id: VisitedId,
        state: &[u64; W],
        goal: u32,
        may_sample: bool,
    ) -> Probe {
        let NodeMemo { memo, width } = &mut self.all[id.index()];
        if *width == Width::Bit && memo.visitor != Some(goal) {
            memo.clear();
            memo.visitor = Some(goal);
        }
        let (mut words, mut reward) = (state.map(halves), 1);
        // A probe of an array costs too little to be worth sampling.
        let is_sampled =
            may_sample && !memo.map.has_array() && self.tuning.has(Optimisation::Sampling);
        if is_sampled && !memo.sampler.is_due() {
            // The empty set, which recurs far more often than others, has the hash 0.
            if hash(words.as_flattened()) % SAMPLE_PERIOD as u32 != 1 {
                self.skipped += 1;
                return Probe::New(None);
            }
            // A hit in the sample stands for many that go unseen.
            reward = CREDIT_PER_HIT;
        }
        let recalled = match memo.map.width() {
            1 if W == 1 => memo.recall(*width, &mut [words[0][0]], reward),
            length => recall_long(memo, *width, &mut words.as_flattened_mut()[..length], reward),
        };
        match recalled {
            Recalled::New => {
                self.entries += 1;
                Probe::New((*width != Width::Bit).then_some(id))
            }
            Recalled::NoResult => Probe::Known(NO_RESULT),
            Recalled::Result(result) => Probe::Known(result.into()),
        }
    }

    /// Stores the outcome of a state that was [new](Probe::New) to the table `id`.
    #[inline(always)]
    pub(super) fn remember<const W: usize>(
        &mut self,
        id: Option<VisitedId>,
        state: &[u64; W],
        outcome: Outcome,
    ) {
        if let (Some(id), Ok(result)) = (id, u32::try_from(outcome)) {
            let NodeMemo { memo, width } = &mut self.all[id.index()];
            let mut words = state.map(halves);
            match memo.map.width() {
                1 if W == 1 => memo.remember(*width, &mut [words[0][0]], result),
                length => memo.remember(*width, &mut words.as_flattened_mut()[..length], result),
            }
        }
    }
}

/// It is not inlined, so that all sizes of state share its code.
#[inline(never)]
fn recall_long(memo: &mut Memo<'_>, width: Width, key: &mut [u32], reward: i32) -> Recalled {
    memo.recall(width, key, reward)
}

/// The least known cost of each state that a search pays to reach: Dijkstra's distance table.
///
/// It ends every cycle that pays, and keeps all but the cheapest paths off the agenda.
pub(in crate::decide) struct Distances<'b> {
    /// For a goal, a configuration and a state, the position in `times` plus 1.
    positions: Map<'b>,
    pub times: Counted<'b, Time>,
}

impl<'b> Distances<'b> {
    pub fn new(budget: &'b Budget, state_words: usize) -> Self {
        Self { positions: Map::new(budget, 2 + 2 * state_words, true), times: Counted::new(budget) }
    }

    /// The least time so far at which a path of `goal` reaches `state` at `config`.
    pub fn entry(&mut self, goal: u32, config: Config, state: &[u32]) -> &mut Time {
        let mut key = [0; 2 + 2 * MOST_STATE_WORDS];
        key[..2].copy_from_slice(&[goal, config.0]);
        key[2..][..state.len()].copy_from_slice(state);
        let position = self.positions.entry(&key[..2 + state.len()]);
        if *position == 0 {
            self.times.push(Time::NEVER);
            *position = self.times.len() as u32;
        }
        &mut self.times[*position as usize - 1]
    }
}
