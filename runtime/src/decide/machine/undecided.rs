//! Finds the false tests of a stuck component, by the well-founded semantics.
//!
//! In `wins v = any!(let (^v, w) <- moves in !wins w)`, a cycle of moves makes the tests wait for
//! each other. What is true so far follows from tests that are decided. Now the open tests are
//! *assumed* to give `false`, and `true` as well if their operands then do, and their operands run
//! again with goals that are thrown away afterwards. The tests that do not become true even so are
//! an unfounded set: they are false, and the component goes on. If all do become true, each depends
//! on a negation of itself or of such a test, and all stay undecided.
//!
//! The assumption may lead to a test *outside* the component, which no real goal has called. To
//! assume that false may be too generous, so it is really called before any test is left undecided.
//!
//! An assumed run may also meet an *obstacle*: an arithmetic error, or a computed number that is
//! not known yet. Its test is then not refuted. The obstacle ends the real run only if nothing else
//! can be decided.

use super::state::{Machine, STOP};
use crate::Error;
use crate::budget::Counted;
use crate::decide::cursor::GoalId;
use crate::decide::memos::World;
use crate::decide::scheduler::{Continuation, Request};
use consfree_plan::ProcId;

impl<'a> Machine<'a> {
    /// Runs from `point` until no work is left, and decides the tests of each component that is stuck.
    pub(super) fn run_to_completion(&mut self, mut point: u32) {
        while self.run_until_request(point).is_some() {
            self.resolve_stuck_component();
            point = STOP;
        }
    }

    /// Whether the complete `root` would give `true` if each undecided test gave both answers.
    pub(super) fn might_accept(&mut self, root: ProcId) -> bool {
        loop {
            let height = self.stack.height();
            self.scheduler.start_assuming();
            self.memos.enter(World::Assumed);
            self.pass(self.arguments);
            let might = self.gives_true_if_assumed(root, self.scheduler.root()) == Some(true);
            let might = self.take_obstacle().is_some() || might;
            self.memos.enter(World::Real);
            self.scheduler.stop_assuming();
            self.stack.cut_to(height);
            self.scheduler.work_for(self.scheduler.root());
            if !might || !self.scheduler.call_outside_tests(&mut self.stack) {
                return might;
            }
            self.run_to_completion(STOP);
        }
    }

    /// Whether `proc` gives `true` for the passed arguments while tests are assumed false, unless
    /// the run halts first.
    fn gives_true_if_assumed(&mut self, proc: ProcId, owner: GoalId) -> Option<bool> {
        self.scheduler.work_for(owner);
        self.scheduler.leave_request(Request::Stop, &self.stack);
        let (assumed, point) = self.ask(proc, Continuation::Ignore);
        self.run_until_request(point)?;
        Some(self.scheduler.results(assumed).contains(&1))
    }

    fn resolve_stuck_component(&mut self) {
        let (owner, positions) = (self.scheduler.owner(), self.scheduler.test_positions());
        if let Some(error) = self.circular_aggregate() {
            return self.budget.halt(error);
        }
        let Some((refuted, obstacle)) = self.unfounded_tests() else { return };
        self.scheduler.work_for(owner);
        for &test in refuted.iter().take_while(|_| self.budget.goes_on_after(1)) {
            self.scheduler.finish_with(test, 0, &self.stack);
        }
        if refuted.is_empty() && !self.scheduler.call_outside_tests(&mut self.stack) {
            if let Some(error) = obstacle {
                return self.budget.halt(error);
            }
            for position in positions.take_while(|_| self.budget.goes_on_after(1)) {
                if let Some((test, _)) = self.scheduler.open_test(position) {
                    self.scheduler.leave_undecided(test);
                    self.undecided += 1;
                }
            }
        }
    }

    /// The obstacle that the assumed run has met, if any. What that run has found is then forgotten,
    /// since a call that was cut short would seem to have no result.
    fn take_obstacle(&mut self) -> Option<Error> {
        let obstacle = self.obstacle.take()?;
        self.scheduler.assume_afresh();
        self.memos.enter(World::Assumed);
        if self.plan.has_loops || matches!(obstacle, Error::Arithmetic { .. }) {
            self.memos.forget_depth_first_calls();
        }
        Some(obstacle)
    }

    /// The open tests that cannot become true and the first obstacle, unless the run halts first.
    fn unfounded_tests(&mut self) -> Option<(Counted<'a, GoalId>, Option<Error>)> {
        let mut first_obstacle = None;
        let (owner, height) = (self.scheduler.owner(), self.stack.height());
        // The tests that are worth running again, by their positions among the open ones.
        let (mut unfounded, suspects) = (Counted::new(self.budget), self.scheduler.suspects()?);
        self.scheduler.start_assuming();
        self.memos.enter(World::Assumed);
        for &position in suspects.iter() {
            self.budget.work(1).ok()?;
            let Some((test, arguments)) = self.scheduler.open_test(position) else { continue };
            self.transfer.arguments[..arguments.len()].copy_from_slice(arguments);
            let may_hold = self.gives_true_if_assumed(self.scheduler.proc(test), owner)?;
            match self.take_obstacle() {
                Some(obstacle) => _ = first_obstacle.get_or_insert(obstacle),
                None if may_hold => {}
                None => unfounded.push(test),
            }
        }
        self.memos.enter(World::Real);
        self.scheduler.stop_assuming();
        self.stack.cut_to(height);
        Some((unfounded, first_obstacle))
    }
}
