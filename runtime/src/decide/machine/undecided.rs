//! Finds the false tests of a stuck group, by the well-founded meaning.
//!
//! What is true so far follows from tests that are decided. Now the open tests are *supposed* to
//! give `false`, and `true` as well if their operands then do, and their operands are run again
//! with goals that are thrown away afterwards. A test that does not become true even so is false,
//! and the group goes on. If all do become true, each depends on a negation of itself or of such a
//! test, and all stay undecided.
//!
//! Supposing may lead to a *stranger*: a test that the group has never asked for. To suppose it
//! false may be too generous, so before anything is left undecided it is asked for in earnest.

use super::state::{Machine, STOP};
use crate::budget::Counted;
use crate::decide::cursor::{GoalId, ROOT};
use crate::decide::memos::World;
use crate::decide::scheduler::{Errand, Then};
use consfree_plan::ProcId;

impl<'a> Machine<'a> {
    /// Runs from `point` until no work is left, and decides the tests of each group that is stuck.
    pub(super) fn run_to_completion(&mut self, mut point: u32) {
        while self.run_until_errand(point).is_some() {
            self.resolve_stuck_group();
            point = STOP;
        }
    }

    /// Whether the finished `root` would give `true` if each undecided test gave both answers.
    pub(super) fn might_accept(&mut self, root: ProcId) -> bool {
        loop {
            let height = self.stack.height();
            self.scheduler.start_supposing();
            self.memos.enter(World::Supposed);
            self.pass(self.store.arguments());
            let might = self.gives_true_if_supposed(root, ROOT) == Some(true);
            self.memos.enter(World::Real);
            self.scheduler.stop_supposing();
            self.stack.cut_to(height);
            self.scheduler.work_for(ROOT);
            if !might || !self.scheduler.ask_for_strangers(&mut self.stack) {
                return might;
            }
            self.run_to_completion(STOP);
        }
    }

    /// Whether `proc` gives `true` for the passed arguments while tests are supposed false, unless
    /// the run halts first.
    fn gives_true_if_supposed(&mut self, proc: ProcId, owner: GoalId) -> Option<bool> {
        self.scheduler.work_for(owner);
        self.scheduler.leave_errand(Errand::Stop, &self.stack);
        let (supposed, point) = self.ask(proc, Then::Ignore);
        self.run_until_errand(point)?;
        Some(self.scheduler.results(supposed).contains(&1))
    }

    fn resolve_stuck_group(&mut self) {
        let (owner, positions) = (self.scheduler.owner(), self.scheduler.test_positions());
        let Some(refuted) = self.unfounded_tests() else { return };
        self.scheduler.work_for(owner);
        for &test in refuted.iter().take_while(|_| self.budget.goes_on_after(1)) {
            self.scheduler.finish_with(test, 0, &self.stack);
        }
        if refuted.is_empty() && !self.scheduler.ask_for_strangers(&mut self.stack) {
            for position in positions.take_while(|_| self.budget.goes_on_after(1)) {
                if let Some((test, _)) = self.scheduler.open_test(position) {
                    self.scheduler.leave_undecided(test);
                    self.undecided += 1;
                }
            }
        }
    }

    /// The open tests that cannot become true, unless the run halts first.
    fn unfounded_tests(&mut self) -> Option<Counted<'a, GoalId>> {
        let (owner, height) = (self.scheduler.owner(), self.stack.height());
        let (mut unfounded, suspects) = (Counted::new(self.budget), self.scheduler.suspects()?);
        self.scheduler.start_supposing();
        self.memos.enter(World::Supposed);
        for &position in suspects.iter() {
            self.budget.goes_on_after(1).then_some(())?;
            let Some((test, arguments)) = self.scheduler.open_test(position) else { continue };
            self.handed.arguments[..arguments.len()].copy_from_slice(arguments);
            if !self.gives_true_if_supposed(self.scheduler.proc(test), owner)? {
                unfounded.push(test);
            }
        }
        self.memos.enter(World::Real);
        self.scheduler.stop_supposing();
        self.stack.cut_to(height);
        Some(unfounded)
    }
}
