//! When the cheapest path so far is due at each state that a search pays to come to.
//!
//! The paths of several goals wake by turns, so each goal has its own, which it keeps. They end every cycle
//! that pays, and keep off the agenda a path that a cheaper one would forestall.

use super::scenes::Scene;
use super::seen::{Seen, Width};
use crate::budget::{Budget, Counted};
use crate::decide::map::Map;

/// The code of a state at which a path has woken. One that waits has a rank, plus 2.
const WOKEN: u64 = 1;

pub(in crate::decide) struct Dues<'b> {
    all: Counted<'b, Seen<'b>>,
    /// The position for each scene and goal, plus 1.
    positions: Map<'b>,
}

impl<'b> Dues<'b> {
    pub fn new(budget: &'b Budget) -> Self {
        Self { all: Counted::new(budget), positions: Map::new(budget, 2, true) }
    }

    /// Whether a path of `goal` may be the first to wake at `scene` with `state`. An earlier time has a
    /// lower `rank`, unless both have the greatest.
    #[inline(always)]
    pub fn book<const W: usize>(
        &mut self,
        scene: Scene,
        goal: u32,
        state: &[u64; W],
        rank: u64,
    ) -> bool {
        let (seen, code) = (self.of(scene, goal), rank.saturating_add(2));
        let old = seen.claim(state, Width::Word);
        let may_be_first = old == 0 || code < old || old == u64::MAX;
        if may_be_first {
            seen.set(state, Width::Word, code);
        }
        may_be_first
    }

    /// Whether such a path, which wakes now, is the first.
    #[inline(always)]
    pub fn wake<const W: usize>(&mut self, scene: Scene, goal: u32, state: &[u64; W]) -> bool {
        self.of(scene, goal).set(state, Width::Word, WOKEN) != WOKEN
    }

    /// How many states they have.
    pub fn entries(&self) -> u64 {
        self.all.iter().map(|seen| seen.count() as u64).sum()
    }

    #[inline(always)]
    fn of(&mut self, scene: Scene, goal: u32) -> &mut Seen<'b> {
        let position = self.positions.entry(&[scene.0, goal]);
        if *position == 0 {
            self.all.push(Seen::new(self.all.budget(), None));
            *position = self.all.len() as u32;
        }
        &mut self.all[*position as usize - 1]
    }
}
