//! From clauses to procedures, starting at the entries.
//!
//! Applying a closure becomes a call of one procedure for its type, which has a case for each
//! partial application. Applying a table becomes a lookup, and making one becomes a call.

mod body;
mod dispatch;
mod expr;
mod glue;
mod pattern;

use crate::{Constants, Functions, Layout, Mode, Plan, Proc, ProcId};
use body::Body;
use consfree_ir::tabulation::{Partial, Tabulation};
use consfree_ir::{FunctionId, IdVec, Program, Type, TypeId};
use rustc_hash::FxHashMap;

/// What a procedure is for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Job {
    /// Gives an entry all the arguments that its type has.
    Entry(FunctionId),
    Function(FunctionId),
    /// Applies a closure of this type.
    Apply(TypeId),
    /// Makes the table of a partial application.
    Table(Partial),
    /// Finds one row of that table.
    Row(Partial),
}

struct Lowering<'p> {
    program: &'p Program,
    layout: &'p Layout,
    mode: Mode,
    constants: Constants,
    partials: IdVec<TypeId, Vec<Partial>>,
    functions: IdVec<TypeId, Option<Functions>>,
    jobs: IdVec<ProcId, Job>,
    ids: FxHashMap<Job, ProcId>,
}

/// A plan in which no procedure has its style, its memo or its points yet.
pub(crate) fn lower(program: &Program, layout: &Layout, mode: Mode) -> Plan {
    let tabulation = Tabulation::of(program);
    let functions = program.types.ids().map(|ty| {
        matches!(program.types[ty], Type::Arrow(..))
            .then(|| representation(program, layout, &tabulation, mode, ty))
    });
    let mut lowering = Lowering {
        program,
        layout,
        mode,
        constants: layout.constants.clone(),
        functions: functions.collect(),
        partials: tabulation.partials,
        jobs: program.entries.iter().copied().map(Job::Entry).collect(),
        ids: FxHashMap::default(),
    };
    let mut procs: IdVec<ProcId, Proc> = IdVec::default();
    while let Some(&job) = lowering.jobs.get(procs.len()) {
        procs.push(Body::lower(&mut lowering, job));
    }
    let (memos, sites) = Default::default();
    Plan { mode, procs, functions: lowering.functions, memos, sites }
}

fn representation(
    program: &Program,
    layout: &Layout,
    tabulation: &Tabulation,
    mode: Mode,
    ty: TypeId,
) -> Functions {
    let nesting = tabulation.tabulated[ty];
    if nesting && mode.tables {
        return Functions::Tables { single: false };
    }
    let variants: Vec<_> =
        tabulation.partials[ty].iter().map(|&partial| split(program, partial).0).collect();
    let held = |types: &Vec<TypeId>| types.iter().map(|&ty| layout.width(ty)).sum();
    let width = 1 + variants.iter().map(held).max().unwrap_or(0);
    Functions::Closures { variants, width, nesting }
}

/// The types of what `partial` holds, and its own type.
fn split(program: &Program, partial: Partial) -> (Vec<TypeId>, TypeId) {
    program.types.split(program.functions[partial.function].ty, partial.held)
}

impl Lowering<'_> {
    fn proc(&mut self, job: Job) -> ProcId {
        *self.ids.entry(job).or_insert_with(|| self.jobs.push(job))
    }
}
