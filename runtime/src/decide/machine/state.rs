//! What a machine holds, and how it checks whether to stop.

use crate::budget::{Budget, Counted};
use crate::data::store::Store;
use crate::decide::costs::Costs;
use crate::decide::counters::Counters;
use crate::decide::cursor::{GoalId, ROOT};
use crate::decide::finder::Finder;
use crate::decide::graph::{Config, Fuel, Graph};
use crate::decide::heap::Heap;
use crate::decide::memos::Memos;
use crate::decide::question::{Question, Root, Wanted};
use crate::decide::scheduler::{Request, Scheduler};
use crate::decide::stack::Stack;
use crate::decide::tables::{TableType, Tables};
use crate::decide::totals::{Loops, Total};
use crate::decide::trace::Trace;
use crate::room::stack_position;
use crate::{Error, Program};
use consfree_ir::{self as ir, IdVec, Type, TypeId};
use consfree_plan::{Functions, Layout, Plan, Point, ProcId};

/// In place of a point: the running code has nothing more to do.
pub const STOP: u32 = u32::MAX;

/// Runs a procedure from a point of its own, and gives the next point.
pub type Routine = fn(&mut Machine<'_>, u32) -> u32;

/// Makes the node of a configuration, if there is fuel. It is a pointer, since `unfold` lies above
/// the machine.
pub(in crate::decide) type Learner = fn(&mut Machine<'_>, Config, bool) -> Option<()>;

/// A plan, with the routine for each point. A few more points are those of a search on the graph.
pub(crate) struct Code {
    pub plan: Plan,
    pub routines: IdVec<Point, Routine>,
    pub(in crate::decide) learner: Learner,
}

/// Is asked, at each check of the limits, whether the run may go on.
pub(in crate::decide) type Monitor<'r> = &'r dyn Fn(&Usage) -> bool;

/// What a run has used so far.
pub(in crate::decide) struct Usage {
    pub steps: u64,
    /// The closures of the types that could be tables.
    pub closures: u64,
    /// How often those have been applied.
    pub applications: u64,
    /// The calls that have a memo entry.
    pub calls: u64,
    /// Whether most steps were taken on the graph.
    pub is_on_graph: bool,
}

/// Why a run has stopped before its work ran out.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Halt {
    /// The root has the result that was wanted.
    Satisfied,
    /// The budget or the monitor has ended it.
    Refused,
    /// A table needs wider codes, so only this round has ended.
    Overflow,
    /// A call that the unfolder evaluates has taken too long, so only that call has ended.
    OutOfFuel,
}

/// The state of one run.
pub struct Machine<'a> {
    pub(super) program: &'a ir::Program,
    /// The program with all that is needed to show its values.
    pub(super) whole_program: &'a Program,
    pub(super) layout: &'a Layout,
    pub(super) plan: &'a Plan,
    pub(super) routines: &'a IdVec<Point, Routine>,
    pub(super) learner: Learner,
    pub(super) store: &'a Store,
    /// The words of the store's inputs.
    pub(super) inputs: &'a [u32],
    /// The words of the query's arguments.
    pub(super) arguments: &'a [u32],
    pub(super) budget: &'a Budget,

    pub(super) counters: Counters<'a>,
    pub(super) heap: Heap<'a>,
    pub(super) finder: Finder<'a>,
    pub(super) memos: Memos<'a>,
    pub(super) stack: Stack<'a>,
    pub(super) scheduler: Scheduler<'a>,
    /// The tables of each type. It is empty in a run on closures.
    pub(super) tables: IdVec<TypeId, Tables<'a>>,
    /// Most runs never need one.
    pub(super) graph: Option<Box<Graph<'a>>>,
    pub(super) fuel: Fuel<'a>,
    /// While the unfolder evaluates a call, the count of steps at which that is cut short.
    pub(super) speculation_end: Option<u64>,
    /// The steps that seeding has taken.
    pub(super) seeding_steps: u64,
    pub(super) costs: Costs<'a>,
    pub(super) trace: Trace<'a>,
    /// The running total of each goal that is a strict aggregate, by the id of the goal.
    pub(super) totals: Counted<'a, Total>,
    pub(super) loops: Loops<'a>,
    /// Why the present assumption cannot be followed to its end, if it cannot.
    pub(super) obstacle: Option<Error>,

    /// What one piece of code hands to the next.
    pub(super) transfer: Transfer,
    /// What the last task has left for the outer loop to do.
    pub(super) request: Option<Request>,
    /// Where the native stack was when the run began.
    pub(super) native_base: usize,
    /// How many tests were left undecided in this round.
    pub(super) undecided: u64,

    pub(super) wanted: Wanted<'a>,
    /// In a batch, how long the query may go on after it has `true`.
    pub(super) grace: Option<Grace>,
    monitor: Option<Monitor<'a>>,
    pub(super) halt: Option<Halt>,
    /// How many of the root's results are known not to be the one that is wanted.
    examined: usize,
}

/// A query may go on for `steps`, and for as many as it took to be answered.
#[derive(Clone, Copy)]
pub(super) struct Grace {
    pub steps: u64,
    /// The budget's count of steps when the query started, and when it had its answer.
    pub start: u64,
    pub answered: Option<u64>,
}

pub(super) struct Transfer {
    pub arguments: Vec<u32>,
    pub result: u32,
    /// The goal that gave the latest result.
    pub producer: GoalId,
    pub outputs: u32,
}

impl Code {
    pub(super) fn root(&self, root: Root) -> ProcId {
        let roots = &self.plan.roots;
        match root {
            Root::Entry(position) => roots[position].1,
            Root::Test(operand) => roots[roots.partition_point(|root| root.0 < operand)].1,
        }
    }
}

impl<'a> Machine<'a> {
    pub(super) fn new(
        question: &Question<'a>,
        Code { plan, routines, learner }: &'a Code,
        budget: &'a Budget,
        monitor: Option<Monitor<'a>>,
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
            arguments: store.arguments(),
            budget,
            counters: Counters::new(plan, budget),
            heap: Heap::new(plan, layout, budget),
            finder: Finder::new(store, question.program, budget),
            memos: Memos::new(plan, budget),
            stack: Stack::new(budget),
            scheduler: Scheduler::new(plan, budget, matches!(wanted, Wanted::True)),
            tables: types
                .map(|ty| Tables::new(budget, kind(plan, program, layout, ty), plan.tuning))
                .collect(),
            graph: None,
            fuel: Fuel::new(budget, plan.tuning),
            speculation_end: None,
            seeding_steps: 0,
            costs: Costs::new(budget, matches!(wanted, Wanted::Outputs(_))),
            trace: Trace::new(budget),
            totals: Counted::new(budget),
            loops: Loops::new(budget),
            obstacle: None,
            whole_program: question.program,
            transfer: Transfer { arguments, result: 0, producer: ROOT, outputs: 0 },
            request: None,
            native_base: stack_position(),
            undecided: 0,
            wanted,
            grace: None,
            monitor,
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
        self.counters.count_steps(ProcId(proc), count) || self.check_limits()
    }

    #[inline(always)]
    pub(super) fn halt(&self) -> Option<Halt> {
        self.halt
    }

    pub(in crate::decide) fn goes_on(&self) -> bool {
        self.halt.is_none() && !self.budget.is_halted()
    }

    /// Ends the round because codes have overflowed. The rest of it would only be repeated in the
    /// next.
    pub(super) fn end_overflowed_round(&mut self) {
        self.halt.get_or_insert(Halt::Overflow);
        self.budget.interrupt();
    }

    /// Whether some table lacked a cell that was wanted, so that results may be missing.
    pub(super) fn has_misses(&self) -> bool {
        self.tables.iter().any(Tables::has_misses)
    }

    /// Checks the limits and asks the monitor. Once either has said no, every step is refused.
    #[cold]
    pub(super) fn check_limits(&mut self) -> bool {
        if self.halt.is_none() {
            if self.budget.look().is_err() {
                self.halt = Some(Halt::Refused);
            } else if let Some(end) = self.speculation_end {
                self.halt = (self.budget.steps() > end).then_some(Halt::OutOfFuel);
            } else if self.is_satisfied() && !self.has_grace() {
                self.halt = Some(Halt::Satisfied);
            } else if self.monitor.is_some_and(|monitor| !monitor(&self.usage())) {
                self.halt = Some(Halt::Refused);
            }
        }
        if self.halt.is_some() {
            self.budget.interrupt();
        }
        self.halt.is_none()
    }

    fn has_grace(&mut self) -> bool {
        let (Some(grace), now) = (&mut self.grace, self.budget.steps()) else { return false };
        let answered = *grace.answered.get_or_insert(now);
        let end = answered + (answered - grace.start) + grace.steps;
        self.budget.look_again_by(end);
        now < end
    }

    fn is_satisfied(&mut self) -> bool {
        let root = self.scheduler.root();
        // A table that lacks a cell may make a test false, or hide a cheaper way.
        let is_certain = !self.has_misses();
        let (results, examined) = (self.scheduler.results(root), self.examined);
        let ty = self.plan.procs[self.scheduler.proc(root)].result;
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

    fn usage(&self) -> Usage {
        let (steps, calls) = (self.fuel.steps(), self.counters.calls());
        let is_on_graph = 2 * self.fuel.searched > steps;
        let mut usage = Usage { steps, closures: 0, applications: 0, calls, is_on_graph };
        for (ty, functions) in self.plan.functions.enumerate() {
            if let Some(Functions::Closures { nesting: true, appliers, .. }) = functions {
                usage.closures += self.heap.count(ty) as u64;
                usage.applications +=
                    appliers.iter().map(|&id| self.counters.steps()[id]).sum::<u64>();
            }
        }
        usage
    }
}

fn kind(plan: &Plan, program: &ir::Program, layout: &Layout, ty: TypeId) -> TableType {
    let Some(Functions::Tables { single, into_bool, .. }) = plan.functions[ty] else {
        return TableType { width: 0, single: false, into_bool: false, variants: 0 };
    };
    let (given, to) = plan.split(&program.types, ty);
    let width = given.into_iter().map(|from| layout.width(from)).sum();
    let variants = match program.types[to] {
        Type::Sort(sort) if layout.stride(to) == 1 => program.sorts[sort].constructors.len() as u32,
        _ => 0,
    };
    let variants = if variants <= 1 << u8::BITS { variants } else { 0 };
    TableType { width, single, into_bool, variants }
}
