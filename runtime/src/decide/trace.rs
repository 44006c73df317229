//! How each result was first found, in a traced run.
//!
//! A *trail* lists what happened on one path through a clause, as notes of two words: for a choice,
//! the operand; for a call, the goal and its result; for a lookup, the argument and its result.

use super::goals::GoalId;
use super::machine::Machine;
use consfree_ir::TypeId;
use rustc_hash::FxHashMap;

/// A result of a goal.
pub(crate) type Fact = (GoalId, u32);

#[derive(Default)]
pub(crate) struct Trace {
    /// The trail before, and the note. Trail 0 is empty, and trail `n` ends at note `n - 1`.
    notes: Vec<[u32; 3]>,
    trails: FxHashMap<Fact, u32>,
    /// For the goal of a table and an argument, the goal of that row.
    rows: FxHashMap<(GoalId, u32), GoalId>,
}

impl Trace {
    /// The notes on the way to `fact`, last first.
    pub fn notes(&self, fact: Fact) -> Vec<[u32; 2]> {
        let mut trail = self.trails[&fact];
        let earlier = || {
            let [before, note @ ..] = self.notes[trail.checked_sub(1)? as usize];
            trail = before;
            Some(note)
        };
        std::iter::from_fn(earlier).collect()
    }

    pub fn row(&self, table: GoalId, argument: u32) -> GoalId {
        self.rows[&(table, argument)]
    }

    pub fn bytes(&self) -> usize {
        self.notes.capacity() * size_of::<[u32; 3]>()
            + (self.trails.capacity() + self.rows.capacity()) * size_of::<[u32; 4]>()
    }

    pub(super) fn note(&mut self, note: [u32; 3]) -> u32 {
        self.notes.push(note);
        self.notes.len() as u32
    }

    /// The first trail mentions only earlier facts, so following trails always ends.
    pub(super) fn prove(&mut self, goal: GoalId, result: u32, trail: u32) {
        self.trails.entry((goal, result)).or_insert(trail);
    }
}

impl Machine<'_> {
    pub(super) fn take_trace(&mut self) -> Trace {
        let mut trace = std::mem::take(&mut self.trace);
        for (&table, build) in self.goals.builds.iter().filter(|_| self.job.plan().mode.traced) {
            let ty: TypeId = self.job.plan().procs[self.goals.all[table].proc].result;
            let arguments = self.tables[ty].domain.arguments().iter();
            trace.rows.extend(arguments.zip(&build.rows).map(|(&at, &row)| ((table, at), row)));
        }
        trace
    }
}
