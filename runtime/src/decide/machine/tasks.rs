//! The machine's main loop: runs code until its path ends, and then takes the next task.
//!
//! When the scheduler has no task left, the cheapest path on the agenda is next.

use super::state::{Machine, STOP};
use crate::decide::scheduler::{Continuation, Next, Request};
use consfree_plan::Point;

impl Machine<'_> {
    /// The point that runs next, once a path has ended. It is [`STOP`] if the run has halted, has
    /// nothing left to do, or has a request for the outer loop.
    #[inline(never)]
    pub fn next_point(&mut self) -> u32 {
        let may_go_on = self.request.is_none()
            && self.budget.has_work_left_after(1)
            && self.budget.take_steps(0);
        let choice = may_go_on.then(|| self.scheduler.go_back(&mut self.stack)).flatten();
        choice.map_or_else(|| self.run_tasks(), |point| point.0)
    }

    #[inline(never)]
    fn run_tasks(&mut self) -> u32 {
        while self.request.is_none() && self.budget.goes_on_after(1) {
            if !self.budget.take_steps(0) && !self.check_limits() {
                break;
            }
            let point = match self.scheduler.run_task(&mut self.stack, &mut self.counters) {
                Some(Next::Run(point)) => point.0,
                Some(Next::Request(request)) => self.serve(request),
                Some(Next::Nothing) => STOP,
                None => return self.wake_path().map_or(STOP, |point| point.0),
            };
            if point != STOP {
                return point;
            }
        }
        STOP
    }

    /// Runs from `point`, and then every task, until there is a request that only the caller can
    /// serve.
    pub(super) fn run_until_request(&mut self, mut point: u32) -> Option<Request> {
        loop {
            while point != STOP {
                point = self.routines[Point(point)](self, point);
            }
            point = self.next_point();
            if point == STOP {
                return self.request.take();
            }
        }
    }

    #[cold]
    fn serve(&mut self, request: Request) -> u32 {
        match request {
            Request::Cell(position) => return self.ask_for_cell(position),
            Request::Publish => self.publish_table(),
            Request::Total => self.finish_fold(),
            Request::Ask(proc) => {
                let count = self.plan.procs[proc].parameters.len();
                let arguments = self.stack.above(self.stack.height() - count);
                self.transfer.arguments[..count].copy_from_slice(arguments);
                return self.ask(proc, Continuation::Ignore).1;
            }
            Request::Stuck | Request::Stop => self.request = Some(request),
        }
        STOP
    }
}
