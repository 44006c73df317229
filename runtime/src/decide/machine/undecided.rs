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

use super::state::Machine;
use crate::budget::Counted;
use crate::decide::cursor::GoalId;
use crate::decide::memos::World;
use crate::decide::scheduler::{Errand, Then};

impl<'a> Machine<'a> {
    pub(super) fn resolve_stuck_group(&mut self) {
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
            self.scheduler.work_for(owner);
            self.scheduler.leave_errand(Errand::Stop, &self.stack);
            let (supposed, point) = self.ask(self.scheduler.proc(test), Then::Ignore);
            self.run_until_errand(point)?;
            if !self.scheduler.results(supposed).contains(&1) {
                unfounded.push(test);
            }
        }
        self.memos.enter(World::Real);
        self.scheduler.stop_supposing();
        self.stack.cut_to(height);
        Some(unfounded)
    }
}
