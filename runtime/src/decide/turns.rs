//! Holds a run to its limits, and shares the time between closures and tables.
//!
//! A run on closures that ends is exact, and is often much the quicker; but only the run on tables
//! is sure to end within the program's class. So closures go first, until they are seen to multiply.
//! Then tables take over, and now and again give a fresh run on closures a share of their steps.

use super::machine::Machine;
use super::{Found, Job};
use crate::Error;
use consfree_ir::IdVec;
use consfree_plan::{Functions, Plan, ProcId};

/// The steps on tables before closures have their first second chance.
const FIRST_CHANCE: u64 = 1 << 20;
/// Ids, slots and heights of the stack stay below this, which leaves room for their tags.
const MOST_IDS: usize = 1 << 30;
const STEPS_PER_CAPACITY_CHECK: u64 = 1 << 20;

#[derive(Clone, Copy, Default)]
pub(super) enum Turn<'a> {
    /// The run goes on to its end.
    #[default]
    Alone,
    /// On closures, while there are no more than this many that can nest.
    HeadStart { closures: usize },
    /// On tables. After `chance` steps of its own, it lets `guest` try.
    Host { guest: Job<'a>, chance: u64 },
    /// On closures, for a number of steps, while the host holds some memory.
    Guest { steps: u64, host_bytes: usize },
}

/// Why a run has stopped early.
pub(super) enum Halt {
    Limit(Error),
    OutOfTurn,
    /// The query has the result `true`, and no other is wanted.
    Accepted,
    /// A guest has finished.
    Answered(Box<Found>),
}

/// The counters of one run.
#[derive(Default)]
pub(super) struct Gauge<'a> {
    /// The steps left until the limits are looked at again.
    pub fuel: i64,
    granted: i64,
    spent: u64,
    turn: Turn<'a>,
    pub halt: Option<Halt>,
    pub steps: IdVec<ProcId, u64>,
    pub calls: u64,
    /// How often a memo has had the answer to a call.
    pub recalled: u64,
    pub builds: u64,
    pub retired_tables: u64,
    pub most_per_row: usize,
}

impl<'a> Gauge<'a> {
    pub fn new(plan: &Plan, turn: Turn<'a>) -> Self {
        Self { turn, steps: vec![0; plan.procs.len()].into(), ..Self::default() }
    }

    /// Makes every later step fail.
    pub fn stop(&mut self, halt: Halt) {
        self.halt.get_or_insert(halt);
        (self.granted, self.fuel) = (self.granted - self.fuel, 0);
    }

    /// The steps taken since this was last called.
    pub fn take_steps(&mut self) -> u64 {
        let steps = (self.granted - self.fuel) as u64;
        (self.granted, self.fuel) = (0, 0);
        self.spent += steps;
        steps
    }
}

impl<'a> Turn<'a> {
    /// A few closures of each kind for each word of the input are no sign that they multiply.
    pub fn head_start(job: Job<'_>) -> Self {
        let kinds = job.plan().functions.iter().map(|functions| match functions {
            Some(Functions::Closures { variants, nesting: true, .. }) => {
                variants.iter().filter(|held| !held.is_empty()).count()
            }
            _ => 0,
        });
        let each = 2 * (job.store.size() + 32);
        Self::HeadStart { closures: each.saturating_mul(kinds.sum()) }
    }

    pub fn host(guest: Job<'a>) -> Self {
        Self::Host { guest, chance: FIRST_CHANCE }
    }
}

impl Machine<'_> {
    /// Looks at the limits, and tells whether the run may go on.
    #[cold]
    pub(super) fn refuel(&mut self) -> bool {
        if self.gauge.halt.is_some() {
            return false;
        }
        match self.check_limits().and_then(|()| self.check_turn()) {
            Ok(()) => {
                self.gauge.granted = self.job.budget.allowance();
                self.gauge.fuel = self.gauge.granted;
            }
            Err(halt) => self.gauge.stop(halt),
        }
        self.gauge.halt.is_none()
    }

    pub(super) fn check_limits(&mut self) -> Result<(), Halt> {
        let (before, steps) = (self.gauge.spent, self.gauge.take_steps());
        let budget = self.job.budget;
        let _held = crate::budget::Charge::new(budget, self.bytes());
        budget.take_steps(steps as usize);
        match (budget.look(), self.gauge.turn) {
            // Tables may well need less.
            (Err(Error::MemoryLimit { .. }), Turn::HeadStart { .. } | Turn::Guest { .. }) => {
                budget.pardon_memory();
                return Err(Halt::OutOfTurn);
            }
            (outcome, _) => outcome.map_err(Halt::Limit)?,
        }
        let due = before / STEPS_PER_CAPACITY_CHECK != self.gauge.spent / STEPS_PER_CAPACITY_CHECK;
        if due && self.most_ids() > MOST_IDS { Err(Halt::Limit(Error::Capacity)) } else { Ok(()) }
    }

    /// The memory of this run, with its input and its host.
    pub(super) fn bytes(&self) -> usize {
        let beneath = match self.gauge.turn {
            Turn::Guest { host_bytes, .. } => host_bytes,
            _ => self.job.store.bytes(),
        };
        beneath
            + self.stack.capacity() * size_of::<u32>()
            + self.memos.iter().map(|memo| memo.bytes()).sum::<usize>()
            + self.pools.iter().map(|pool| pool.bytes()).sum::<usize>()
            + self.tables.iter().map(|tables| tables.bytes()).sum::<usize>()
            + self.shortcuts.bytes()
            + self.goals.bytes()
            + self.trace.bytes()
    }

    pub(super) fn live_tables(&self) -> u64 {
        self.tables.iter().map(|tables| tables.all.count()).sum()
    }

    fn most_ids(&self) -> usize {
        let memos = self.memos.iter().map(|memo| memo.slots());
        let pools = self.pools.iter().map(|pool| pool.len());
        let others = [self.stack.len(), self.goals.saved.len(), self.goals.waiters.len()];
        memos.chain(pools).chain(others).fold(self.trace.bytes() / 12, usize::max)
    }

    fn check_turn(&mut self) -> Result<(), Halt> {
        let spent = self.gauge.spent;
        match self.gauge.turn {
            Turn::HeadStart { closures } if self.nesting_closures() > closures => {
                Err(Halt::OutOfTurn)
            }
            Turn::Guest { steps, .. } if spent > steps => Err(Halt::OutOfTurn),
            Turn::Host { guest, chance } if spent > chance => {
                self.gauge.turn = Turn::Host { guest, chance: spent * 4 };
                // If most closures turn out to equal an earlier one, tables are paying their way.
                let paying =
                    self.gauge.builds > (self.gauge.retired_tables + self.live_tables()) * 3 / 2;
                let steps = spent / if paying { 128 } else { 8 };
                self.ledger.totals.turns += 1;
                let turn = Turn::Guest { steps, host_bytes: self.bytes() };
                match Machine::new(guest, self.ledger, turn).run() {
                    Ok(Some(answer)) => Err(Halt::Answered(Box::new(answer))),
                    Ok(None) => Ok(()),
                    Err(error) => Err(Halt::Limit(error)),
                }
            }
            _ => Ok(()),
        }
    }

    fn nesting_closures(&self) -> usize {
        let nests =
            |functions: &_| matches!(functions, Some(Functions::Closures { nesting: true, .. }));
        let pools = self.pools.iter().zip(self.job.plan().functions.iter());
        pools.filter(|(_, functions)| nests(functions)).map(|(pool, _)| pool.len()).sum()
    }
}
