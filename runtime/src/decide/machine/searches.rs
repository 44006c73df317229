//! Starts a search on the graph, and keeps its paths while they wait among the machine's own.

use super::state::Machine;
use crate::decide::cursor::Cursor;
use crate::decide::graph::{Event, Purse, Scene, Search, Sleeper, Toll, halves, pop_state};
use consfree_plan::{MemoId, ProcId, Role, Style};

/// The points of a search, counted from the last of the plan: where it starts, where one of its frames goes on,
/// and where a path does that has paid.
const START: u32 = 0;
const AT_FRAME: u32 = 1;
const AT_SCENE: u32 = 2;

/// The call with which a search began.
#[derive(Clone, Copy)]
pub(in crate::decide) struct Origin {
    pub proc: ProcId,
    pub pays: bool,
    /// If it does, the outputs so far.
    pub outputs: u32,
}

impl<'a> Machine<'a> {
    /// Whether a call is to go on at the [`search_point`](Self::search_point).
    #[inline(always)]
    pub fn may_search(&mut self, proc: u32, gate: u32, key: &[u32], arguments: &[u32]) -> bool {
        let scene = self.pass_gate(ProcId(proc), MemoId(gate), key, arguments);
        scene.is_some_and(|(scene, _)| self.prepare_search(ProcId(proc), scene, arguments))
    }

    /// The point at which a search starts.
    #[inline(always)]
    pub fn search_point(&self) -> u32 {
        self.plan.sites.len() as u32
    }

    /// Runs that search to its end, for a call on the native stack.
    #[inline(never)]
    pub fn run_search(&mut self) -> Option<u32> {
        self.run_from(self.search_point())
    }

    /// The search that goes on at `point`, and its origin, unless a cheaper path has been there.
    #[inline(always)]
    pub(in crate::decide) fn search<const W: usize>(
        &mut self,
        point: u32,
    ) -> Option<(Search<'a, W>, Origin)> {
        let (scene, point) = (Scene(self.handed.result), point - self.search_point());
        let [proc, outputs] = match point {
            START => [self.graph().scenes.place(scene).proc.0, self.handed.outputs],
            _ => self.stack.pop(),
        };
        let (proc, goal) = (ProcId(proc), self.scheduler.owner().0);
        let mut search = Search::new(self.budget, goal, self.ignores_false());
        match point {
            START => search.start_at(scene, self.state_of(proc, &self.handed.arguments, W)),
            AT_FRAME => search.restore(&mut self.stack, self.handed.result),
            _ => {
                let ([scene], state) = (self.stack.pop().map(Scene), pop_state(&mut self.stack));
                self.graph().dues.wake(scene, goal, &state).then_some(())?;
                search.start_at(scene, state);
            }
        }
        let pays = self.plan.procs[proc].style == Style::Goal(Role::Paying);
        Some((search, Origin { proc, pays, outputs }))
    }

    /// Makes tasks and frames of the machine from those of `search`.
    pub(in crate::decide) fn spill<const W: usize>(
        &mut self,
        search: &mut Search<'a, W>,
        origin: Origin,
    ) {
        let point = self.search_point() + AT_FRAME;
        search.spill(|parts, is_choice| {
            parts.iter().for_each(|words| self.save(words));
            self.save(&[origin.proc.0, origin.outputs]);
            if is_choice { self.fork(point, Cursor::EMPTY) } else { self.return_to(point) }
        });
    }

    /// Puts a path on the agenda. It has outputs of its own, so all the paths of one search have the same.
    pub(in crate::decide) fn put_to_sleep<const W: usize>(
        &mut self,
        sleeper: Sleeper<W>,
        origin: Origin,
    ) {
        let (Sleeper { toll, scene, state }, goal) = (sleeper, self.scheduler.owner().0);
        let until = match toll {
            Toll::Cost(words) => self.after_cost(&words),
            Toll::Output(_) => self.after_output(),
        };
        let until = until.unwrap_or(self.costs.now());
        if !self.graph().dues.book(scene, goal, &state, until.rank()) {
            return;
        }
        let outputs = match toll {
            Toll::Cost(_) => origin.outputs,
            Toll::Output(word) => self.then_output(origin.outputs, word),
        };
        let (height, point) = (self.stack.height(), self.search_point() + AT_SCENE);
        self.save(state.map(halves).as_flattened());
        self.save(&[scene.0, origin.proc.0, outputs, point, goal]);
        self.costs.sleep(until, self.stack.above(height));
        self.stack.cut_to(height);
    }

    /// Whether `toll` leaves a path as it was.
    pub(in crate::decide) fn is_free(&self, toll: Toll) -> bool {
        match toll {
            Toll::Cost(words) => words == [0; 2],
            Toll::Output(_) => !self.costs.wants_outputs(),
        }
    }

    pub(in crate::decide) fn go_on_with<const W: usize>(
        &mut self,
        search: &mut Search<'a, W>,
    ) -> (Event, u32) {
        let graph = self.graph.as_mut().expect("a search starts at a scene");
        search.run((&graph.scenes, &graph.nodes, &mut graph.marks), &self.tables)
    }

    #[inline(never)]
    fn prepare_search(&mut self, proc: ProcId, scene: Scene, arguments: &[u32]) -> bool {
        let (goal, is_supposing) = (self.scheduler.owner().0, self.scheduler.is_supposing());
        let is_goal = self.plan.procs[proc].style.is_goal();
        let account = &mut self.graph().account;
        let may = account.has_credit(Purse::Searches)
            && (!is_goal || !is_supposing && account.admits(goal));
        if may {
            self.pass(arguments);
            self.handed.result = scene.0;
        }
        may
    }
}
