//! Starts a search on the graph, and suspends and resumes its paths among the machine's own.
//!
//! A search behaves like one more procedure, with three points. So a choice that it has spilt is an
//! ordinary task, and a path that pays waits on the ordinary agenda.

use super::state::Machine;
use crate::decide::cursor::Cursor;
use crate::decide::graph::{Config, Event, Payment, Search, Sleeper, halves, pop_state};
use consfree_plan::{MemoId, ProcId, Role, Style};

// The points of a search, counted from the end of the plan's.
const START: u32 = 0;
/// A spilt frame goes on.
const AT_FRAME: u32 = 1;
/// A path has paid.
const AFTER_PAYMENT: u32 = 2;

/// The call with which a search began.
#[derive(Clone, Copy)]
pub(in crate::decide) struct SearchOrigin {
    pub proc: ProcId,
    pub pays: bool,
    /// The outputs so far, if the call pays.
    pub outputs: u32,
}

impl<'a> Machine<'a> {
    /// Whether a call is to go on at the [`search_point`](Self::search_point).
    #[inline(always)]
    pub fn may_search(&mut self, proc: u32, gate: u32, key: &[u32], arguments: &[u32]) -> bool {
        let config = self.pass_gate(ProcId(proc), MemoId(gate), key, arguments);
        config.is_some_and(|config| self.prepare_search(ProcId(proc), config, arguments))
    }

    /// The point at which a search starts.
    #[inline(always)]
    pub fn search_point(&self) -> u32 {
        self.plan.sites.len() as u32
    }

    /// Runs the search that [`may_search`](Self::may_search) has prepared, for a call on the native
    /// stack.
    #[inline(never)]
    pub fn run_search(&mut self) -> Option<u32> {
        self.run_from(self.search_point())
    }

    /// The search that starts or resumes at `point`. There is none if a cheaper path has overtaken
    /// it.
    #[inline(always)]
    pub(in crate::decide) fn search<const W: usize>(
        &mut self,
        point: u32,
    ) -> Option<(Search<'a, W>, SearchOrigin)> {
        let (config, point) = (Config(self.transfer.result), point - self.search_point());
        let [proc, outputs] = match point {
            START => [self.graph().configs.location(config).proc.0, self.transfer.outputs],
            _ => self.stack.pop(),
        };
        let (proc, goal) = (ProcId(proc), self.scheduler.owner().0);
        let mut search = Search::new(self.budget, goal, self.ignores_false());
        match point {
            START => {
                let mut state = [0; W];
                self.fill_state(proc, &self.transfer.arguments, &mut state);
                search.start_at(config, state);
            }
            AT_FRAME => search.restore(&mut self.stack, self.transfer.result),
            _ => {
                let ([config], state) = (self.stack.pop().map(Config), pop_state(&mut self.stack));
                let (now, words) = (self.costs.now(), state.map(halves));
                if *self.graph().distances.entry(goal, config, words.as_flattened()) != now {
                    return None;
                }
                search.start_at(config, state);
            }
        }
        let pays = self.plan.procs[proc].style == Style::Goal(Role::Paying);
        Some((search, SearchOrigin { proc, pays, outputs }))
    }

    /// Turns the frames of `search` into tasks and frames of the machine.
    pub(in crate::decide) fn spill<const W: usize>(
        &mut self,
        search: &mut Search<'a, W>,
        origin: SearchOrigin,
    ) {
        let point = self.search_point() + AT_FRAME;
        search.spill(&mut |parts, is_choice| {
            parts.iter().for_each(|words| self.save(words));
            self.save(&[origin.proc.0, origin.outputs]);
            if is_choice { self.fork(point, Cursor::EMPTY) } else { self.return_to(point) }
        });
    }

    /// Puts a path on the agenda, unless its state is reached as cheaply already. It resumes as a
    /// search of its own, so all the paths of one search have the same outputs.
    pub(in crate::decide) fn put_to_sleep<const W: usize>(
        &mut self,
        sleeper: Sleeper<W>,
        origin: SearchOrigin,
    ) {
        let (Sleeper { payment, config, state }, goal) = (sleeper, self.scheduler.owner().0);
        let until = match payment {
            Payment::Cost(words) => self.after_cost(&words),
            Payment::Output(_) => self.after_output(),
        };
        let until = until.unwrap_or(self.costs.now());
        let least = self.graph().distances.entry(goal, config, state.map(halves).as_flattened());
        if *least <= until {
            return;
        }
        *least = until;
        let outputs = match payment {
            Payment::Cost(_) => origin.outputs,
            Payment::Output(word) => self.then_output(origin.outputs, word),
        };
        let (height, point) = (self.stack.height(), self.search_point() + AFTER_PAYMENT);
        self.save(state.map(halves).as_flattened());
        self.save(&[config.0, origin.proc.0, outputs, point, goal]);
        self.costs.sleep(until, self.stack.above(height));
        self.stack.cut_to(height);
    }

    /// Whether `payment` costs nothing, so that the path need not wait.
    pub(in crate::decide) fn is_free(&self, payment: Payment) -> bool {
        match payment {
            Payment::Cost(words) => words == [0; 2],
            Payment::Output(_) => !self.costs.wants_outputs(),
        }
    }

    /// Counts the steps of a search, and tells whether the run may go on.
    pub(in crate::decide) fn step_searching(&mut self, proc: ProcId, steps: u32) -> bool {
        self.fuel.searched += u64::from(steps);
        self.step(proc.0, steps)
    }

    /// Runs `search` to its next event.
    pub(in crate::decide) fn go_on_with<const W: usize>(
        &mut self,
        search: &mut Search<'a, W>,
    ) -> (Event, u32) {
        let graph = self.graph.as_mut().expect("a search starts at a config");
        search.run((&graph.configs, &graph.nodes, &mut graph.visited), &self.tables)
    }

    #[inline(never)]
    fn prepare_search(&mut self, proc: ProcId, config: Config, arguments: &[u32]) -> bool {
        let (goal, is_assuming) = (self.scheduler.owner().0, self.scheduler.is_assuming());
        let is_goal = self.plan.procs[proc].style.is_goal();
        let may = self.fuel.left() > 0 && (!is_goal || !is_assuming && self.fuel.admits(goal));
        if may {
            self.pass(arguments);
            self.transfer.result = config.0;
        }
        may
    }
}
