//! The way from ordinary code into the graph.
//!
//! A gate counts the calls that have equal data. Once there have been a few, it holds their first scene.

use super::state::Machine;
use crate::budget::Budget;
use crate::decide::graph::{Account, Graph, Kind, Place, Purse, Scene, Shape, Value};
use crate::decide::graph::{State, by_words, extract, insert, seats};
use crate::decide::tables::Tables;
use consfree_ir::{Id, IdVec, TypeId};
use consfree_plan::{MemoId, ProcId, Reg};

/// Set in the word of a gate that holds a scene. Beneath it are the logarithm of the state's words, and the scene.
const OPEN: u32 = 1 << 31;
const SCENE_BITS: u32 = 28;
/// It stands for any greater one too. Such a state is long, and its scene has its size.
const MOST_LOGARITHM: u32 = (OPEN >> SCENE_BITS) - 1;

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
        if Shape::is_long(words) {
            return self.follow_long_rule(ProcId(proc), scene, arguments);
        }
        by_words!(words, Self::follow_short_rule(self, ProcId(proc), scene, arguments))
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

    /// The first scene of a call and the words of its state, up to [`MOST_LOGARITHM`], if the gate is open.
    #[inline(always)]
    pub(super) fn pass_gate(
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
        let later = calls.checked_sub(Account::calls_to_open(self.plan.tuning))?;
        let (graph, tables) = self.graph_and_tables();
        let purse = if proc.is_search() { Purse::Searches } else { Purse::Rules };
        if later == 0 {
            graph.account.count_key(purse);
        }
        graph.account.may_unfold(purse).then_some(())?;
        let mut shape = Shape::of(proc, tables)?;
        shape.words = if proc.is_search() { graph.search_words } else { shape.words };
        let mut values = Vec::from_iter(arguments.iter().copied().map(Value::Known));
        seats(proc, tables).for_each(|(reg, seat)| values[reg.index()] = Value::Seated(seat));
        let kind = if proc.cell_proc().is_some() { Kind::Change } else { Kind::Other };
        let scene = graph.scenes.at(kind, Place::start(id, shape), (0..).map(Reg).zip(values));
        (scene.0 < 1 << SCENE_BITS).then_some(())?;
        let word = OPEN | shape.words.ilog2().min(MOST_LOGARITHM) << SCENE_BITS | scene.0;
        *self.memos.real_mut(gate).entry(key) = word;
        Some(word)
    }

    #[inline(never)]
    fn follow_short_rule<const W: usize>(
        &mut self,
        id: ProcId,
        scene: Scene,
        arguments: &[u32],
    ) -> Option<Option<u32>> {
        self.follow_rule::<[u64; W]>(id, scene, arguments, W)
    }

    /// Each word is a step. They are no more than the cells that ordinary code would run.
    #[inline(never)]
    fn follow_long_rule(
        &mut self,
        id: ProcId,
        scene: Scene,
        arguments: &[u32],
    ) -> Option<Option<u32>> {
        let words = self.graph().scenes.place(scene).shape.words;
        let table = self.follow_rule::<Vec<u64>>(id, scene, arguments, words as usize)?;
        Some(table.filter(|_| self.step(id.0, words)))
    }

    #[inline(always)]
    fn follow_rule<S: State>(
        &mut self,
        id: ProcId,
        scene: Scene,
        arguments: &[u32],
        words: usize,
    ) -> Option<Option<u32>> {
        let proc = &self.plan.procs[id];
        loop {
            let mut state = self.state_of::<S>(id, arguments, words);
            match self.graph.as_ref()?.nodes.follow(scene, &mut state, &self.tables) {
                Ok(Some(_)) if proc.cell_proc().is_some() => {
                    return Some(Some(extract(&state, 0, &mut self.tables[proc.result])));
                }
                Ok(outcome) => return Some(outcome),
                Err(unknown) => (self.learner)(self, unknown?)?,
            }
        }
    }

    #[inline(always)]
    pub(super) fn state_of<S: State>(&self, proc: ProcId, arguments: &[u32], words: usize) -> S {
        let mut state = S::zeros(words);
        if let [(reg, ty)] = self.plan.procs[proc].tables[..] {
            insert(state.as_mut(), 0, arguments[reg.index()], &self.tables[ty]);
            return state;
        }
        for (reg, seat) in seats(&self.plan.procs[proc], &self.tables) {
            insert(state.as_mut(), seat.bit, arguments[reg.index()], &self.tables[seat.ty]);
        }
        state
    }
}
