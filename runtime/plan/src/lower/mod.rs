//! Translates clauses into procedures, starting at the roots.
//!
//! Each procedure does one [`Job`], and is lowered when some other first calls it. Functions as
//! values are defunctionalised. On closures, `F x` calls one procedure for the type of `F`, which
//! has a case for each partial application. On tables, `F x` is a lookup, and a partial application
//! is a call that makes the table.

mod aggregates;
mod arities;
mod body;
mod dispatch;
mod effects;
mod expr;
mod folds;
mod glue;
mod in_place;
mod lambdas;
mod membership;
mod numbers;
mod outputs;
mod pattern;
mod relations;
mod traces;

use crate::strata::Strata;
use crate::{
    Constants, Functions, Layout, MemoId, Mode, Optimisation, Plan, ProcId, Purpose, Tuning,
};
use body::Body;
use consfree_ir::tabulation::{Partial, Tabulation};
use consfree_ir::{Aggregate, FunctionId, IdVec, Pattern, Program, Type, TypeId, Types};
use effects::FunctionEffects;
use lambdas::Specialised;
use rustc_hash::FxHashMap;

/// What a procedure is for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Job {
    /// Gives an entry all the arguments that its type has.
    Entry(FunctionId, Costs),
    Function(FunctionId, Costs),
    /// A copy of a function, for one lambda.
    Specialised(Specialised, Costs),
    /// Applies a closure of this type.
    Apply(TypeId, Costs),
    /// Makes the table of a partial application.
    Table(Partial, Costs),
    /// Finds one cell of the table of a partial application.
    Cell(Partial, Costs),
    /// Finds the least or the greatest result of the operand of a test.
    Extreme(FunctionId),
    /// Folds the paths of the operand of a strict aggregate into one total.
    Fold(Aggregate, FunctionId),
    /// Evaluates the operand of an `any!` as an ordinary function.
    Condition(FunctionId),
    /// Gives the result of a test to the caller of the engine.
    RootTest(FunctionId),
    /// Tests whether the operand of a `min!` or `max!` has a better result than a given one.
    Beaten(FunctionId),
    /// Indexes the results of a call, for the [`Filing`] at this position.
    File(usize),
    /// Names the complete goal of a call, among whose results a value is sought.
    SetOf(FunctionId),
}

/// What a procedure records of the way to each result.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Costs {
    /// Nothing.
    Ignored,
    /// Its cost and its outputs.
    Paid,
    /// Its trail, for `explain`. The first trail that is found is kept.
    Traced,
    /// Its trail, paying one for each call, so that the first trail is a shortest one.
    Shortest,
}

/// A `let` with pins on a call, such as `let (^b, c) = path`. The call's results are *filed*:
/// indexed by the pinned parts, so that each consumer sees only those that match.
#[derive(Clone)]
struct Filing {
    function: FunctionId,
    pattern: Pattern,
    /// How many variables the clause of the pattern has.
    variables: usize,
    memo: MemoId,
}

struct Lowering<'p> {
    program: &'p Program,
    layout: &'p Layout,
    plan: Plan,
    constants: Constants,
    partials: IdVec<TypeId, Vec<Partial>>,
    effects: FunctionEffects,
    strata: Strata,
    filings: Vec<Filing>,
    jobs: IdVec<ProcId, Job>,
    ids: FxHashMap<Job, ProcId>,
}

/// A plan in which no procedure has its memo or its points yet, and only some have their style.
pub(crate) fn lower(
    program: &Program,
    layout: &Layout,
    constants: Constants,
    mode: Mode,
    tuning: Tuning,
) -> Plan {
    let tabulation = Tabulation::of(program);
    let may_uncurry = mode.tables && !mode.is_traced() && tuning.has(Optimisation::Uncurrying);
    let arities = may_uncurry.then(|| arities::of(program, layout));
    let functions = program.types.ids().map(|ty| {
        let arity = arities.as_ref().map_or(1, |arities| arities[ty]);
        matches!(program.types[ty], Type::Arrow(..))
            .then(|| representation(program, layout, &tabulation, mode, ty, arity))
    });
    let (procs, roots, memos, sites, most_parameters, has_tests) = Default::default();
    let functions = functions.collect();
    let (filings, jobs, ids) = Default::default();
    let mut lowering = Lowering {
        program,
        layout,
        plan: Plan {
            mode,
            tuning,
            procs,
            roots,
            functions,
            is_sampled: find_sampled(program, layout, mode, tuning),
            memos,
            sites,
            most_parameters,
            has_tests,
            has_loops: false,
        },
        constants,
        strata: Strata::of(program),
        effects: FunctionEffects::of(program, &tabulation),
        partials: tabulation.partials,
        filings,
        jobs,
        ids,
    };
    for (function, job) in roots_of(program, mode.purpose) {
        let proc = lowering.proc(job);
        lowering.plan.roots.push((function, proc));
    }
    while let Some(&job) = lowering.jobs.get(lowering.plan.procs.len()) {
        let proc = Body::lower(&mut lowering, job);
        let id = lowering.plan.procs.push(proc);
        if let Job::Apply(ty, _) = job
            && let Some(Functions::Closures { appliers, .. }) = &mut lowering.plan.functions[ty]
        {
            appliers.push(id);
        }
    }
    // Only a goal has a set of results, and code that can choose may have turned out not to.
    for job in lowering.jobs.iter() {
        if let &Job::SetOf(function) = job {
            let callee = lowering.ids[&Job::Function(function, Costs::Ignored)];
            lowering.plan.procs[callee].style = crate::Style::Goal(crate::Role::Set);
        }
    }
    lowering.plan
}

fn roots_of(program: &Program, purpose: Purpose) -> Vec<(FunctionId, Job)> {
    let entries = |costs| program.entries.iter().map(move |&id| (id, Job::Entry(id, costs)));
    match purpose {
        Purpose::Results => entries(Costs::Ignored).collect(),
        Purpose::Trace => entries(Costs::Shortest).collect(),
        Purpose::Costs => entries(Costs::Paid).collect(),
        Purpose::Tests => {
            let test = |id| aggregate_of(program, id).map(|_| (id, Job::RootTest(id)));
            program.functions.ids().filter_map(test).collect()
        }
    }
}

/// The test of which `function` is the operand, if it is one.
fn aggregate_of(program: &Program, function: FunctionId) -> Option<Aggregate> {
    program.functions[function].origin.aggregate()
}

fn representation(
    program: &Program,
    layout: &Layout,
    tabulation: &Tabulation,
    mode: Mode,
    ty: TypeId,
    arity: usize,
) -> Functions {
    let nesting = tabulation.tabulated[ty];
    if nesting && mode.tables {
        let into_bool = program.types.split(ty, arity).1 == Types::BOOL;
        return Functions::Tables { single: false, arity, into_bool };
    }
    let variants: Vec<_> =
        tabulation.partials[ty].iter().map(|&partial| split(program, partial).0).collect();
    let held = |types: &Vec<TypeId>| types.iter().map(|&ty| layout.width(ty)).sum();
    let width = 1 + variants.iter().map(held).max().unwrap_or(0);
    Functions::Closures { variants, width, nesting, appliers: Vec::new() }
}

/// The types whose equal boxes may get different ids. A second id only repeats work, unless a table
/// holds the id, or a cost or a trace is recorded under it.
fn find_sampled(
    program: &Program,
    layout: &Layout,
    mode: Mode,
    tuning: Tuning,
) -> IdVec<TypeId, bool> {
    let types = &program.types;
    let may_sample = tuning.has(Optimisation::Sampling) && mode.purpose == Purpose::Results;
    let mut is_sampled: IdVec<TypeId, bool> =
        types.ids().map(|ty| may_sample && types.order(ty) == 0).collect();
    let tabulated = types.ids().filter(|&ty| mode.tables && layout.is_tabulated(ty));
    for part in tabulated.flat_map(|ty| types.parts(ty)) {
        types.leaves(part).into_iter().chain([part]).for_each(|ty| is_sampled[ty] = false);
    }
    is_sampled
}

/// The types of what `partial` holds, and its own type.
fn split(program: &Program, partial: Partial) -> (Vec<TypeId>, TypeId) {
    program.types.split(program.functions[partial.function].ty, partial.held)
}

/// The types of the arguments of a full call, and that of its result.
fn signature(program: &Program, function: FunctionId) -> (Vec<TypeId>, TypeId) {
    split(program, Partial { function, held: program.functions[function].arity })
}

impl Job {
    fn test(program: &Program, aggregate: Aggregate, operand: FunctionId) -> Self {
        match aggregate {
            _ if aggregate.is_strict(&program.types, signature(program, operand).1) => {
                Self::Fold(aggregate, operand)
            }
            Aggregate::Any => Self::Function(operand, Costs::Ignored),
            Aggregate::Min | Aggregate::Max | Aggregate::Sum => Self::Extreme(operand),
        }
    }

    fn costs(self) -> Costs {
        match self {
            Self::Entry(_, costs)
            | Self::Function(_, costs)
            | Self::Specialised(_, costs)
            | Self::Apply(_, costs)
            | Self::Table(_, costs)
            | Self::Cell(_, costs) => costs,
            Self::Extreme(_)
            | Self::Fold(..)
            | Self::Condition(_)
            | Self::RootTest(_)
            | Self::Beaten(_)
            | Self::File(_)
            | Self::SetOf(_) => Costs::Ignored,
        }
    }
}

impl Lowering<'_> {
    fn proc(&mut self, job: Job) -> ProcId {
        *self.ids.entry(job).or_insert_with(|| self.jobs.push(job))
    }
}
