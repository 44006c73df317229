//! Runs tasks until one leads to code.

use super::state::{Machine, STOP};
use crate::decide::scheduler::{Errand, Next, Then};
use consfree_plan::Point;

impl Machine<'_> {
    /// The point that runs next, once a path has ended. It is [`STOP`] if the run has halted, has
    /// nothing left to do, or has an errand for the loop of rounds.
    #[inline(never)]
    pub fn next_point(&mut self) -> u32 {
        let may_go_on = self.errand.is_none()
            && self.budget.has_work_left_after(1)
            && self.budget.take_steps(0);
        let choice = may_go_on.then(|| self.scheduler.go_back(&mut self.stack)).flatten();
        choice.map_or_else(|| self.run_tasks(), |point| point.0)
    }

    #[inline(never)]
    fn run_tasks(&mut self) -> u32 {
        while self.errand.is_none() && self.budget.goes_on_after(1) {
            if !self.budget.take_steps(0) && !self.look() {
                break;
            }
            let point = match self.scheduler.run_task(&mut self.stack, &mut self.gauge) {
                Some(Next::Run(point)) => point.0,
                Some(Next::Errand(errand)) => self.run_errand(errand),
                Some(Next::Nothing) => STOP,
                None => return self.wake_path().map_or(STOP, |point| point.0),
            };
            if point != STOP {
                return point;
            }
        }
        STOP
    }

    /// Runs from `point`, and then every task, until there is an errand that needs more than that.
    pub(super) fn run_until_errand(&mut self, mut point: u32) -> Option<Errand> {
        loop {
            while point != STOP {
                point = self.routines[Point(point)](self, point);
            }
            point = self.next_point();
            if point == STOP {
                return self.errand.take();
            }
        }
    }

    #[cold]
    fn run_errand(&mut self, errand: Errand) -> u32 {
        match errand {
            Errand::Cell(position) => return self.ask_for_cell(position),
            Errand::HandOver => self.hand_over_table(),
            Errand::Ask(proc) => {
                let count = self.plan.procs[proc].parameters.len();
                let arguments = self.stack.above(self.stack.height() - count);
                self.handed.arguments[..count].copy_from_slice(arguments);
                return self.ask(proc, Then::Ignore).1;
            }
            Errand::Stuck | Errand::Stop => self.errand = Some(errand),
        }
        STOP
    }
}
