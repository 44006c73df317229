//! The way from ordinary code into the graph.
//!
//! A gate counts the calls that have equal data. Once there have been a few, it holds their first scene.

use super::state::Machine;
use crate::budget::Budget;
use crate::decide::cursor::Cursor;
use crate::decide::graph::{Account, Graph, Kind, Place, Purse, Scene, Search, Shape, Value};
use crate::decide::graph::{
    Event, Sleeper, Toll, by_words, extract, halves, insert, pop_state, seats,
};
use crate::decide::tables::Tables;
use consfree_ir::{Id, IdVec, TypeId};
use consfree_plan::{MemoId, ProcId, Reg, Role, Style};

/// Set in the word of a gate that holds a scene. Beneath it are the logarithm of the state's words, and the scene.
const OPEN: u32 = 1 << 31;
const SCENE_BITS: u32 = 28;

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
    /// What a direct procedure gives, if its graph can tell.
    #[inline(always)]
    pub fn by_rule(
        &mut self,
        proc: u32,
        gate: u32,
        key: &[u32],
        arguments: &[u32],
    ) -> Option<Option<u32>> {
        let (scene, words) = self.pass_gate(ProcId(proc), MemoId(gate), key, arguments)?;
        by_words!(words, Self::follow_rule(self, ProcId(proc), scene, arguments))
    }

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

    /// The search that goes on at `point`, and its origin.
    pub(in crate::decide) fn search<const W: usize>(
        &mut self,
        point: u32,
    ) -> (Search<'a, W>, Origin) {
        let (scene, point) = (Scene(self.handed.result), point - self.search_point());
        let [proc, outputs] = match point {
            START => [self.graph().scenes.place(scene).proc.0, self.handed.outputs],
            _ => self.stack.pop(),
        };
        let pays = self.plan.procs[ProcId(proc)].style == Style::Goal(Role::Paying);
        let mut search =
            Search::new(self.budget, self.scheduler.owner().0, self.ignores_false(), pays);
        match point {
            START => search.start_at(scene, self.state_of(ProcId(proc), &self.handed.arguments), 0),
            AT_FRAME => search.restore(&mut self.stack, self.handed.result),
            _ => {
                let [scene, straight] = self.stack.pop();
                search.start_at(Scene(scene), pop_state(&mut self.stack), straight);
            }
        }
        (search, Origin { proc: ProcId(proc), pays, outputs })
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
        let Sleeper { toll, scene, state, straight } = sleeper;
        let (until, outputs) = match toll {
            Toll::Cost(words) => (self.after_cost(&words), origin.outputs),
            Toll::Output(word) => (self.after_output(), self.then_output(origin.outputs, word)),
        };
        let (height, point, owner) =
            (self.stack.height(), self.search_point() + AT_SCENE, self.scheduler.owner());
        self.save(state.map(halves).as_flattened());
        self.save(&[scene.0, straight, origin.proc.0, outputs, point, owner.0]);
        self.costs.sleep(until.unwrap_or(self.costs.now()), self.stack.above(height));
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

    #[inline(always)]
    pub(in crate::decide) fn graph(&mut self) -> &mut Graph<'a> {
        self.graph_and_tables().0
    }

    #[inline(always)]
    pub(in crate::decide) fn graph_and_tables(
        &mut self,
    ) -> (&mut Graph<'a>, &mut IdVec<TypeId, Tables<'a>>) {
        (
            self.graph.get_or_insert_with(|| Graph::new(self.plan, &self.tables, self.budget)),
            &mut self.tables,
        )
    }

    pub(in crate::decide) fn tables(&self) -> &IdVec<TypeId, Tables<'a>> {
        &self.tables
    }

    pub(in crate::decide) fn budget(&self) -> &'a Budget {
        self.budget
    }

    /// The first scene of a call and the words of its state, if the gate is open.
    #[inline(always)]
    fn pass_gate(
        &mut self,
        proc: ProcId,
        gate: MemoId,
        key: &[u32],
        arguments: &[u32],
    ) -> Option<(Scene, u32)> {
        let mut word = self.memos.real(gate).get(key);
        if word < OPEN {
            word = self.knock(proc, gate, key, arguments)?;
        }
        Some((Scene(word % (1 << SCENE_BITS)), 1 << ((word ^ OPEN) >> SCENE_BITS)))
    }

    /// Counts a call at a gate that is shut, and opens it if that is due.
    #[inline(never)]
    fn knock(&mut self, id: ProcId, gate: MemoId, key: &[u32], arguments: &[u32]) -> Option<u32> {
        let proc = &self.plan.procs[id];
        let calls = self.memos.real_mut(gate).entry(key);
        *calls = (*calls + 1).min(OPEN - 1);
        Account::opens_after(*calls, self.plan.tuning).then_some(())?;
        let (graph, tables) = self.graph_and_tables();
        let purse = if proc.is_search() { Purse::Searches } else { Purse::Rules };
        graph.account.may_unfold(purse).then_some(())?;
        let mut shape = Shape::of(proc, tables)?;
        shape.words = if proc.is_search() { graph.search_words } else { shape.words };
        let mut values = Vec::from_iter(arguments.iter().copied().map(Value::Known));
        seats(proc, tables).for_each(|(reg, seat)| values[reg.index()] = Value::Seated(seat));
        let kind = if proc.cell_proc().is_some() { Kind::Change } else { Kind::Other };
        let scene = graph.scenes.at(kind, Place::start(id, shape), (0..).map(Reg).zip(values));
        (scene.0 < 1 << SCENE_BITS).then_some(())?;
        let word = OPEN | shape.words.ilog2() << SCENE_BITS | scene.0;
        *self.memos.real_mut(gate).entry(key) = word;
        Some(word)
    }

    #[inline(never)]
    fn follow_rule<const W: usize>(
        &mut self,
        id: ProcId,
        scene: Scene,
        arguments: &[u32],
    ) -> Option<Option<u32>> {
        let proc = &self.plan.procs[id];
        loop {
            let mut state = self.state_of::<W>(id, arguments);
            match self.graph.as_ref()?.nodes.follow(scene, &mut state, &self.tables) {
                Ok(Some(_)) if proc.cell_proc().is_some() => {
                    return Some(Some(extract(&state, 0, &mut self.tables[proc.result])));
                }
                Ok(outcome) => return Some(outcome),
                Err(unknown) => (self.learner)(self, unknown?)?,
            }
        }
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

    #[inline(always)]
    fn state_of<const W: usize>(&self, proc: ProcId, arguments: &[u32]) -> [u64; W] {
        let mut state = [0; W];
        if let [(reg, ty)] = self.plan.procs[proc].tables[..] {
            insert(&mut state, 0, arguments[reg.index()], &self.tables[ty]);
            return state;
        }
        for (reg, seat) in seats(&self.plan.procs[proc], &self.tables) {
            insert(&mut state, seat.bit, arguments[reg.index()], &self.tables[seat.ty]);
        }
        state
    }
}
