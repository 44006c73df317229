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
use crate::decide::memos::{MemoTable, Recalled, Width};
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
pub(super) const NO_RESULT: Outcome = u64::MAX;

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
    memo: MemoTable<'b>,
    width: Width,
    /// The goal that was the latest to probe it. A visited set holds only that goal's states.
    goal: u32,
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
            let key_words = if size.bits <= u32::BITS { 1 } else { 2 * size.words as usize };
            let may_use_array = key_words == 1 && self.tuning.has(Optimisation::Arrays);
            let memo = MemoTable::new(self.all.budget(), key_words, may_use_array);
            self.all.push(NodeMemo { memo, width, goal: 0 });
            *id = self.all.len() as u32;
        }
        VisitedId(*id - 1)
    }

    /// Looks `state` up for a path that works for `goal`, and enters it if it is new. `IS_SET`
    /// says that the table is known to be a visited set.
    #[inline(always)]
    pub(super) fn probe<const W: usize, const IS_SET: bool>(
        &mut self,
        id: VisitedId,
        state: &[u64; W],
        goal: u32,
        may_sample: bool,
    ) -> Probe {
        let table = &mut self.all[id.index()];
        let (width, memo) = (if IS_SET { Width::Bit } else { table.width }, &mut table.memo);
        if width == Width::Bit && table.goal != goal {
            table.goal = goal;
            memo.clear();
        }
        let mut words = state.map(halves);
        let key = words.as_flattened_mut();
        // A probe of an array costs too little to be worth sampling.
        let recalled = match memo.recall_in_array(width, key[0]) {
            Some(recalled) => recalled,
            None => {
                let is_due = memo.sampler.is_due();
                // The empty set, which recurs far more often than others, has the hash 0.
                let is_skipped = !is_due
                    && may_sample
                    && !memo.map.has_array()
                    && hash(key) % SAMPLE_PERIOD as u32 != 1;
                if is_skipped && self.tuning.has(Optimisation::Sampling) {
                    self.skipped += 1;
                    return Probe::New(None);
                }
                let recalled = match memo.map.width() {
                    1 => recall_short(memo, width, key[0]),
                    _ => memo.recall(Width::Word, key),
                };
                // A hit in the sample stands for many that go unseen.
                let reward = if is_due { 1 } else { CREDIT_PER_HIT };
                memo.sampler.record(recalled != Recalled::New, reward);
                recalled
            }
        };
        match recalled {
            Recalled::New => {
                self.entries += 1;
                Probe::New((width != Width::Bit).then_some(id))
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
            let NodeMemo { memo, width, .. } = &mut self.all[id.index()];
            let mut words = state.map(halves);
            match memo.map.width() {
                1 => memo.remember(*width, &mut [words[0][0]], result),
                _ => memo.remember(Width::Word, words.as_flattened_mut(), result),
            }
        }
    }
}

/// Probes for a state of at most 32 bits. It is not inlined, since a busy table of such states soon
/// becomes an array.
#[inline(never)]
fn recall_short(memo: &mut MemoTable<'_>, width: Width, state: u32) -> Recalled {
    memo.recall(width, &mut [state])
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
