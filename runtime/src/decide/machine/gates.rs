//! The way from ordinary code into the graph.
//!
//! A *gate* counts the calls of a procedure that have equal data, whatever their tables. After a
//! few calls of `insert 3 Seen`, the gate of `insert` opens for 3, and holds the configuration at
//! which such a call starts. From then on the call copies `Seen` into a state, follows the nodes,
//! and interns the new table.

use super::state::Halt;
use super::state::Machine;
use crate::budget::{Budget, LOOK_PERIOD};
use crate::decide::graph::{Config, ConfigKind, Graph, Location, StateSize, Symbolic};
use crate::decide::graph::{State, by_words, extract, insert, state_tables};
use crate::decide::memos::Memos;
use crate::decide::tables::Tables;
use consfree_ir::{Id, IdVec, TypeId};
use consfree_plan::{MemoId, ProcId, Reg};

/// Set in the word of a gate that is open. The other bits are then a configuration, and else a count.
const OPEN: u32 = 1 << 31;

impl<'a> Machine<'a> {
    /// The outcome of a call of a direct procedure, if its graph can give that.
    #[inline(always)]
    pub fn by_rule(
        &mut self,
        proc: u32,
        gate: u32,
        key: &[u32],
        arguments: &[u32],
    ) -> Option<Option<u32>> {
        let config = self.pass_gate(ProcId(proc), MemoId(gate), key, arguments)?;
        self.follow_rule(config, arguments)
    }

    pub(in crate::decide) fn may_unfold(&self) -> bool {
        self.fuel.may_unfold()
    }

    /// Counts steps of `proc` that take fuel, and tells whether the run may go on.
    pub(in crate::decide) fn step_unfolding(&mut self, proc: ProcId, steps: u64) -> bool {
        self.fuel.spent += steps;
        self.step(proc.0, steps as u32)
    }

    /// Runs a deterministic `call` for the unfolder, on half of the fuel. Gives its outcome, unless
    /// it was cut short, and its steps.
    pub(in crate::decide) fn speculate<R>(
        &mut self,
        call: impl FnOnce(&mut Self) -> R,
    ) -> (Option<R>, u64) {
        let (plan, budget, start) = (self.plan, self.budget, self.budget.steps());
        let memos = self.graph().speculative_memos.take();
        let own =
            std::mem::replace(&mut self.memos, memos.unwrap_or_else(|| Memos::new(plan, budget)));
        self.speculation_end = Some(start + (self.fuel.left() / 2).max(LOOK_PERIOD as u64));
        let outcome = call(self);
        self.speculation_end = None;
        let is_whole = self.halt.take_if(|halt| *halt == Halt::OutOfFuel).is_none();
        let memos = std::mem::replace(&mut self.memos, own);
        self.graph().speculative_memos = is_whole.then_some(memos);
        self.fuel.spent += budget.steps() - start;
        (is_whole.then_some(outcome), budget.steps() - start)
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

    /// The configuration at which a call starts, if the gate is open for its `key`.
    #[inline(always)]
    pub(super) fn pass_gate(
        &mut self,
        proc: ProcId,
        gate: MemoId,
        key: &[u32],
        arguments: &[u32],
    ) -> Option<Config> {
        match self.memos.real(gate).get(key) {
            word @ OPEN.. => Some(Config(word - OPEN)),
            _ => self.count_call_at(proc, gate, key, arguments),
        }
    }

    /// Counts a call at a gate that is shut, and opens the gate if that is due.
    #[inline(never)]
    fn count_call_at(
        &mut self,
        id: ProcId,
        gate: MemoId,
        key: &[u32],
        arguments: &[u32],
    ) -> Option<Config> {
        let (proc, due) = (&self.plan.procs[id], self.fuel.calls_to_open());
        let calls = self.memos.real_mut(gate).entry(key);
        *calls = due.min(*calls + 1);
        if *calls < due || !self.may_unfold() {
            return None;
        }
        let (graph, tables) = self.graph_and_tables();
        let mut size = StateSize::of(proc, tables)?;
        size.words = if proc.is_search() { graph.search_words } else { size.words };
        let mut values = Vec::from_iter(arguments.iter().copied().map(Symbolic::Known));
        state_tables(proc, tables).for_each(|(reg, it)| values[reg.index()] = Symbolic::Table(it));
        let kind = if proc.cell_proc().is_some() { ConfigKind::Update } else { ConfigKind::Other };
        let config = graph.configs.at(kind, Location::start(id, size), (0..).map(Reg).zip(values));
        *self.memos.real_mut(gate).entry(key) = OPEN + config.0;
        Some(config)
    }

    #[inline(never)]
    fn follow_rule(&mut self, config: Config, arguments: &[u32]) -> Option<Option<u32>> {
        let Location { proc, size: StateSize { words, .. }, .. } =
            self.graph().configs.location(config);
        if !StateSize::is_long(words) {
            return by_words!(words, Self::follow_short(self, proc, config, arguments));
        }
        // Each word is a step. There are no more than the cells that ordinary code would run.
        let table = self.follow_nodes(proc, config, arguments, vec![0; words as usize])?;
        Some(table.filter(|_| self.step(proc.0, words)))
    }

    fn follow_short<const W: usize>(
        &mut self,
        id: ProcId,
        config: Config,
        arguments: &[u32],
    ) -> Option<Option<u32>> {
        self.follow_nodes(id, config, arguments, [0; W])
    }

    /// Follows the nodes from `config`, and makes any that are missing. `start` is all zeros.
    #[inline(always)]
    fn follow_nodes(
        &mut self,
        id: ProcId,
        config: Config,
        arguments: &[u32],
        mut start: impl State,
    ) -> Option<Option<u32>> {
        let proc = &self.plan.procs[id];
        self.fill_state(id, arguments, start.as_mut());
        loop {
            let mut state = start.clone();
            match self.graph.as_ref()?.nodes.follow(config, &mut state, &self.tables) {
                Ok(Some(_)) if proc.cell_proc().is_some() => {
                    return Some(Some(extract(state.as_ref(), 0, &mut self.tables[proc.result])));
                }
                Ok(outcome) => return Some(outcome),
                Err(unknown) => (self.learner)(self, unknown?, false)?,
            }
        }
    }

    /// Copies the tables among the `arguments` of `proc` into a `state` of zeros.
    pub(super) fn fill_state(&self, proc: ProcId, arguments: &[u32], state: &mut [u64]) {
        for (reg, table) in state_tables(&self.plan.procs[proc], &self.tables) {
            insert(state, table.bit, arguments[reg.index()], &self.tables[table.ty]);
        }
    }
}
