//! What a machine holds, and when it stops.

use crate::budget::{Budget, Counted};
use crate::data::store::Store;
use crate::decide::costs::Costs;
use crate::decide::cursor::{GoalId, ROOT};
use crate::decide::finder::Finder;
use crate::decide::gauge::Gauge;
use crate::decide::graph::{Graph, Scene};
use crate::decide::heap::Heap;
use crate::decide::memos::Memos;
use crate::decide::question::{Question, Wanted};
use crate::decide::scheduler::{Errand, Scheduler};
use crate::decide::stack::Stack;
use crate::decide::tables::{Kind, Tables};
use crate::decide::trace::Trace;
use crate::room::stack_position;
use consfree_ir::{self as ir, IdVec, Type, TypeId};
use consfree_plan::{Functions, Layout, Plan, Point, ProcId};

/// In place of a point: the running code has nothing more to do.
pub const STOP: u32 = u32::MAX;

/// Runs a procedure from a point of its own, and gives the next point.
pub type Routine = fn(&mut Machine<'_>, u32) -> u32;

/// Makes the node of a scene, if that has been paid for. It is `unfold`, which lies above the machine.
pub(in crate::decide) type Learner = fn(&mut Machine<'_>, Scene) -> Option<()>;

/// A plan, with the routine for each point. A few more points are those of a search on the graph.
pub(crate) struct Code {
    pub plan: Plan,
    pub routines: IdVec<Point, Routine>,
    pub(in crate::decide) learner: Learner,
}

/// Is asked at each look at the limits whether the run may go on.
pub(in crate::decide) type Referee<'r> = &'r dyn Fn(&Census) -> bool;

/// How a run's functions are faring.
pub(in crate::decide) struct Census {
    pub nesting_closures: usize,
    /// How often those have been applied.
    pub applications: u64,
    /// How many calls have an entry.
    pub entries: u64,
    /// Whether the tables of every type are worth what they cost.
    pub tables_pay: bool,
}

/// Why a run has stopped before its work ran out.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Halt {
    /// The root has the result that was wanted.
    Satisfied,
    /// The budget or the referee has ended it.
    Refused,
    /// A table needs wider codes, so only this round has ended.
    Cramped,
}

/// The state of one run.
pub struct Machine<'a> {
    pub(super) program: &'a ir::Program,
    pub(super) layout: &'a Layout,
    pub(super) plan: &'a Plan,
    pub(super) routines: &'a IdVec<Point, Routine>,
    pub(super) learner: Learner,
    pub(super) store: &'a Store,
    /// The words of the store's inputs.
    pub(super) inputs: &'a [u32],
    pub(super) budget: &'a Budget,

    pub(super) gauge: Gauge<'a>,
    pub(super) heap: Heap<'a>,
    pub(super) finder: Finder<'a>,
    pub(super) memos: Memos<'a>,
    pub(super) stack: Stack<'a>,
    pub(super) scheduler: Scheduler<'a>,
    /// It is empty in a run on closures.
    pub(super) tables: IdVec<TypeId, Tables<'a>>,
    /// Most runs never need one.
    pub(super) graph: Option<Box<Graph<'a>>>,
    pub(super) costs: Costs<'a>,
    pub(super) trace: Trace<'a>,

    /// What one piece of code hands to the next.
    pub(super) handed: Handed,
    /// What the last task has left to the loop of rounds.
    pub(super) errand: Option<Errand>,
    /// Where the native stack was when the run began.
    pub(super) native_base: usize,
    pub(super) undecided: u64,

    pub(super) wanted: Wanted<'a>,
    referee: Option<Referee<'a>>,
    halt: Option<Halt>,
    /// How many of the root's results are known not to be the one that is wanted.
    examined: usize,
}

pub(super) struct Handed {
    pub arguments: Vec<u32>,
    pub result: u32,
    /// The goal that gave the latest result.
    pub giver: GoalId,
    pub outputs: u32,
}

impl<'a> Machine<'a> {
    pub(super) fn new(
        question: &Question<'a>,
        Code { plan, routines, learner }: &'a Code,
        budget: &'a Budget,
        referee: Option<Referee<'a>>,
    ) -> Self {
        let &Question { store, wanted, .. } = question;
        let (program, layout) = (question.program.ir(), question.program.layout());
        let types = program.types.ids().filter(|_| plan.mode.tables);
        let arguments = vec![0; plan.most_parameters];
        Self {
            program,
            layout,
            plan,
            routines,
            learner: *learner,
            store,
            inputs: store.inputs(),
            budget,
            gauge: Gauge::new(plan, budget),
            heap: Heap::new(plan, layout, budget),
            finder: Finder::new(store, layout, budget),
            memos: Memos::new(plan, budget),
            stack: Stack::new(budget),
            scheduler: Scheduler::new(plan, budget, matches!(wanted, Wanted::True)),
            tables: types
                .map(|ty| Tables::new(budget, kind(plan, program, layout, ty), plan.tuning))
                .collect(),
            graph: None,
            costs: Costs::new(budget, matches!(wanted, Wanted::Outputs(_))),
            trace: Trace::new(budget),
            handed: Handed { arguments, result: 0, giver: ROOT, outputs: 0 },
            errand: None,
            native_base: stack_position(),
            undecided: 0,
            wanted,
            referee,
            halt: None,
            examined: 0,
        }
    }

    /// Forgets every goal, and whatever else a change of the domains has made untrue.
    pub(super) fn start_again(&mut self) {
        let (budget, wanted) = (self.budget, self.wanted);
        self.scheduler = Scheduler::new(self.plan, budget, matches!(wanted, Wanted::True));
        self.costs = Costs::new(budget, matches!(wanted, Wanted::Outputs(_)));
        (self.graph, self.trace) = (None, Trace::new(budget));
        (self.undecided, self.examined) = (0, 0);
        match self.halt.take() {
            // The calls that were cut short would seem to have no result.
            Some(_) => self.memos = Memos::new(self.plan, budget),
            None => self.memos.start_round(),
        }
        self.stack.cut_to(0);
    }

    /// Counts steps of a procedure, and tells whether the run may go on.
    #[inline(always)]
    pub fn step(&mut self, proc: u32, count: u32) -> bool {
        self.gauge.count_steps(ProcId(proc), count) || self.look()
    }

    #[inline(always)]
    pub(super) fn halt(&self) -> Option<Halt> {
        self.halt
    }

    pub(in crate::decide) fn goes_on(&self) -> bool {
        self.halt.is_none() && !self.budget.is_halted()
    }

    /// The rest of this round could only repeat itself in the next.
    pub(super) fn end_cramped_round(&mut self) {
        self.halt.get_or_insert(Halt::Cramped);
        self.budget.interrupt();
    }

    /// Whether some table lacked a cell that was wanted, so that results may be missing.
    pub(super) fn has_notes(&self) -> bool {
        self.tables.iter().any(Tables::has_notes)
    }

    /// Looks at the limits and asks the referee. Once it has said no, every step is refused.
    #[cold]
    pub(super) fn look(&mut self) -> bool {
        if self.halt.is_none() {
            if self.budget.look().is_err() {
                self.halt = Some(Halt::Refused);
            } else if self.is_satisfied() {
                self.halt = Some(Halt::Satisfied);
            } else if self.referee.is_some_and(|referee| !referee(&self.census())) {
                self.halt = Some(Halt::Refused);
            }
        }
        if self.halt.is_some() {
            self.budget.interrupt();
        }
        self.halt.is_none()
    }

    fn is_satisfied(&mut self) -> bool {
        // A table that lacks a cell may make a test false, or hide a cheaper way.
        let is_certain = !self.has_notes();
        let (results, examined) = (self.scheduler.results(ROOT), self.examined);
        let ty = self.plan.procs[self.scheduler.proc(ROOT)].result;
        self.examined = results.len();
        match self.wanted {
            Wanted::Results => false,
            Wanted::True => results.contains(&1) && (is_certain || !self.plan.has_tests),
            _ if !is_certain || results.len() == examined => false,
            Wanted::Costs => self.layout.width(ty) == 0,
            Wanted::Outputs(is_among) | Wanted::Until(is_among) => {
                let mut words = Counted::new(self.budget);
                for result in &results[examined..] {
                    words.extend_from_slice(match self.layout.is_boxed(ty) {
                        true => self.heap.words(ty, *result),
                        false => std::slice::from_ref(result),
                    });
                }
                is_among(&words, results.len() - examined)
            }
        }
    }

    fn census(&self) -> Census {
        let searched = self.graph.as_ref().map_or(0, |graph| graph.account.searched());
        let tables_pay = 2 * searched > self.budget.steps()
            || self.tables.iter().filter_map(Tables::pay).min() == Some(true);
        let entries = self.gauge.calls();
        let mut census = Census { nesting_closures: 0, applications: 0, entries, tables_pay };
        for (ty, functions) in self.plan.functions.enumerate() {
            if let Some(Functions::Closures { nesting: true, appliers, .. }) = functions {
                census.nesting_closures += self.heap.count(ty);
                census.applications +=
                    appliers.iter().map(|&id| self.gauge.steps()[id]).sum::<u64>();
            }
        }
        census
    }
}

fn kind(plan: &Plan, program: &ir::Program, layout: &Layout, ty: TypeId) -> Kind {
    let Some(Functions::Tables { single, into_bool, .. }) = plan.functions[ty] else {
        return Kind { width: 0, single: false, into_bool: false, variants: 0 };
    };
    let (given, to) = plan.split(&program.types, ty);
    let width = given.into_iter().map(|from| layout.width(from)).sum();
    let variants = match program.types[to] {
        Type::Sort(sort) if layout.stride(to) == 1 => program.sorts[sort].constructors.len() as u32,
        _ => 0,
    };
    let variants = if variants <= 1 << u8::BITS { variants } else { 0 };
    Kind { width, single, into_bool, variants }
}
