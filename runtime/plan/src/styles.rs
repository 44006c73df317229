//! Decides how each procedure runs, and which need an entry in a memo.
//!
//! A call needs a set of results only if it can choose, if it helps to make a table that it also
//! uses, or if it asks for a call that does. Any other has at most one result, and none if it is
//! its own ancestor.
//!
//! Such a call needs an entry only to end a cycle, or to keep repeated work within a constant
//! factor. A loop of tail calls to itself looks at the memo once in many laps, which does both.

use crate::thresholds::{
    LAPS, MOST_HEIGHT, MOST_REPEATED_STEPS, MOST_TABLE_LAYERS, MOST_UNCOUNTED_CALLS, RECURSIVE_LAPS,
};
use crate::{Extent, Functions, Op, Optimisation, Plan, Proc, ProcId, Role, Style};
use consfree_ir::graph::{Components, Graph, reachable, reversed};
use consfree_ir::{Id, IdVec, Program, TypeId, Types};

type Marks = IdVec<ProcId, bool>;

/// What later passes need to know of a procedure.
#[derive(Clone, Copy, Default)]
pub(crate) struct Facts {
    /// Whether one call can have several results.
    pub chooses: bool,
    /// Whether a call looks at the memo when it starts.
    pub entry: bool,
    /// If its tail calls to itself are a loop, the laps between two looks at the memo.
    pub laps: Option<u32>,
    /// Whether it is in a recursion that is not all tail calls.
    pub nests: bool,
    /// Whether no function value goes in or out, and no table is used on the way.
    pub lasting: bool,
    /// Whether it makes a table on the way.
    pub makes_tables: bool,
    height: u32,
    cost: u64,
}

/// Who calls whom.
struct Calls {
    callees: Graph<ProcId>,
    callers: Graph<ProcId>,
    components: Components<ProcId>,
    /// Each procedure that makes a table, and the procedure for its cells.
    tables: Vec<(ProcId, ProcId)>,
}

/// Sets the style of each procedure, and the kind of each type's cells.
pub(crate) fn assign(plan: &mut Plan, program: &Program) -> IdVec<ProcId, Facts> {
    let calls = Calls::of(plan);
    let chooses = find_choices(plan);
    let is_goal = find_goals(plan, &calls, &chooses);
    let lasting = find_lasting(plan, &calls, &program.types);
    let nests = find_nesting(plan, &calls);
    let makes_tables = reachable(&calls.callers, calls.tables.iter().map(|&(table, _)| table));
    // What a cell or a test sees must be complete, so nothing beneath one is eager.
    let tests = plan.procs.ids().filter(|&id| plan.procs[id].style == Style::Goal(Role::Test));
    let is_awaited = reachable(&calls.callees, calls.cells().chain(tests));
    let mut is_cell: Marks = vec![false; plan.procs.len()].into();
    calls.cells().for_each(|cell| is_cell[cell] = true);

    let mut facts: IdVec<ProcId, Facts> = vec![Facts::default(); plan.procs.len()].into();
    let (order, closes_cycle) = callees_first(plan);
    for id in order {
        let in_cycle = |&to: &ProcId| to != id && calls.components.together(id, to);
        let recursive = calls.callees[id].iter().any(in_cycle);
        let mut own = weigh(plan, &facts, id, closes_cycle[id], recursive);
        let (traced, early) = (plan.mode.is_traced(), plan.tuning.has(Optimisation::EarlyTrue));
        let proc = &mut plan.procs[id];
        if !is_goal[id] {
            // A cell's table has an entry, so the cell runs once for each key as it is.
            own.entry &= !is_cell[id];
            proc.style = if own.height <= MOST_HEIGHT { Style::Direct } else { Style::Stacked };
            proc.counted = own.entry || own.height > MOST_HEIGHT || own.cost > MOST_UNCOUNTED_CALLS;
        } else {
            let laps = own.laps.filter(|_| !recursive);
            own = Facts { entry: true, laps, ..Facts::default() };
            if proc.style == Style::Direct || proc.style == Style::Goal(Role::Set) {
                proc.style = Style::Goal(match chooses[id] {
                    false if !traced && program.types.order(proc.result) > 0 => Role::Joined,
                    _ if early && proc.result == Types::BOOL && !is_awaited[id] => Role::Eager,
                    _ => Role::Set,
                });
            }
        }
        let (chooses, nests, makes_tables) = (chooses[id], nests[id], makes_tables[id]);
        let lasting = lasting[id] && !is_goal[id];
        facts[id] = Facts { chooses, nests, makes_tables, lasting, ..own };
    }
    facts
}

impl Calls {
    fn of(plan: &Plan) -> Self {
        let called = |proc: &Proc| proc.ops.iter().filter_map(Op::callee).collect();
        let callees: Graph<ProcId> = plan.procs.iter().map(called).collect();
        let tables = plan.procs.enumerate().filter_map(|(id, proc)| Some((id, proc.cell_proc()?)));
        let (callers, components) = (reversed(&callees), Components::of(&callees));
        Self { callees, callers, components, tables: tables.collect() }
    }

    fn cells(&self) -> impl Iterator<Item = ProcId> {
        self.tables.iter().map(|&(_, cell)| cell)
    }
}

fn find_goals(plan: &Plan, calls: &Calls, chooses: &Marks) -> Marks {
    let all = plan.mode.is_traced() || !plan.tuning.has(Optimisation::DepthFirst);
    let needs_goal = |&id: &ProcId| all || chooses[id] || plan.procs[id].style.is_goal();
    // This leaves the tables with too many others beneath them, which any that uses itself has.
    let mut deep = calls.tables.clone();
    for _ in 0..MOST_TABLE_LAYERS {
        let above = reachable(&calls.callers, deep.iter().map(|&(table, _)| table));
        deep.retain(|&(_, cell)| above[cell]);
    }
    let cells = deep.into_iter().map(|(_, cell)| cell);
    reachable(&calls.callers, plan.procs.ids().filter(needs_goal).chain(cells))
}

fn find_nesting(plan: &Plan, calls: &Calls) -> Marks {
    let mut nests: Marks = vec![false; plan.procs.len()].into();
    for group in &calls.components.groups {
        let waits = |op: &Op| {
            !matches!(op, Op::TailCall { .. })
                && op.callee().is_some_and(|callee| calls.components.together(callee, group[0]))
        };
        if group.iter().any(|&id| plan.procs[id].ops.iter().any(waits)) {
            group.iter().for_each(|&id| nests[id] = true);
        }
    }
    nests
}

/// The height, the cost and the need for an entry of a procedure whose callees are weighed, but
/// for those that close a cycle.
fn weigh(
    plan: &Plan,
    facts: &IdVec<ProcId, Facts>,
    id: ProcId,
    closes_cycle: bool,
    recursive: bool,
) -> Facts {
    let proc = &plan.procs[id];
    if proc.cell_proc().is_some() {
        return Facts { entry: true, height: 1, cost: 1, ..Facts::default() };
    }
    let loops = !closes_cycle && proc.ops.iter().any(|op| is_loop(plan, op, id));
    let laps = loops.then_some(if recursive { RECURSIVE_LAPS } else { LAPS });
    let (mut height, mut cost) = (if recursive || closes_cycle { u32::MAX } else { 1 }, 1);
    for callee in proc.ops.iter().filter(|op| !is_loop(plan, op, id)).filter_map(Op::callee) {
        height = height.max(facts[callee].height.saturating_add(1));
        cost += if facts[callee].entry { 1 } else { facts[callee].cost.max(1) };
    }
    cost *= u64::from(laps.unwrap_or(1));
    let entry =
        closes_cycle || cost > MOST_REPEATED_STEPS || !plan.tuning.has(Optimisation::FewEntries);
    Facts { entry, laps, height, cost, ..Facts::default() }
}

fn is_loop(plan: &Plan, op: &Op, id: ProcId) -> bool {
    matches!(*op, Op::TailCall { proc, .. } if proc == id)
        && plan.tuning.has(Optimisation::FewEntries)
}

/// The procedures in depth-first postorder, and which are called while they are on the path. Every
/// cycle but a loop passes through one of those.
fn callees_first(plan: &Plan) -> (Vec<ProcId>, Marks) {
    let unmarked = || Marks::from(vec![false; plan.procs.len()]);
    let (mut seen, mut on_path, mut closes_cycle) = (unmarked(), unmarked(), unmarked());
    let (mut order, mut path) = (Vec::new(), Vec::new());
    for root in plan.procs.ids() {
        let mut next = Some(root);
        loop {
            if let Some(id) = next {
                closes_cycle[id] |= on_path[id];
                if !std::mem::replace(&mut seen[id], true) {
                    on_path[id] = true;
                    path.push((id, plan.procs[id].ops.iter()));
                }
            }
            let Some((id, ops)) = path.last_mut() else { break };
            let id = *id;
            next = ops.filter(|op| !is_loop(plan, op, id)).find_map(Op::callee);
            if next.is_none() {
                on_path[id] = false;
                order.push(id);
                path.pop();
            }
        }
    }
    (order, closes_cycle)
}

/// Which procedures can choose. Making a table is no choice, but reading one is if its cells are.
/// A test is a choice, since for a while it may be supposed to give both results.
fn find_choices(plan: &mut Plan) -> Marks {
    // The graph has a node for each type, after those for the procedures.
    let count = plan.procs.len();
    let node = |ty: TypeId| ProcId::new(count + ty.index());
    let mut depends: Graph<ProcId> = vec![Vec::new(); count + plan.functions.len()].into();
    let mut choosers = Vec::new();
    for (id, proc) in plan.procs.enumerate() {
        let is_choice = |op: &Op| matches!(op, Op::Fork { .. } | Op::Each { .. });
        if proc.style == Style::Goal(Role::Test) || proc.ops.iter().any(is_choice) {
            choosers.push(id);
        }
        let dependant = if proc.cell_proc().is_some() { node(proc.result) } else { id };
        for op in &proc.ops {
            depends[dependant].extend(op.callee());
            if let Op::Cell { ty, .. } = *op {
                depends[id].push(node(ty));
            }
        }
    }
    let chooses = reachable(&reversed(&depends), choosers);
    for ty in plan.functions.ids() {
        if let Some(Functions::Tables { single, .. }) = &mut plan.functions[ty] {
            *single = !chooses[node(ty)] && !plan.mode.is_traced();
        }
    }
    chooses
}

fn find_lasting(plan: &Plan, calls: &Calls, types: &Types) -> Marks {
    let uses_table = |op: &Op| {
        matches!(
            op,
            Op::Cell { .. } | Op::Tabulate { .. } | Op::Set(_, crate::Source::Argument(..))
        )
    };
    let users = plan.procs.ids().filter(|&id| plan.procs[id].ops.iter().any(uses_table));
    let reaches_table = reachable(&calls.callers, users);
    let lasts = |(id, proc): (ProcId, &Proc)| {
        let takes_function = proc.parameters.contains(&Extent::Growing);
        !reaches_table[id] && !takes_function && types.order(proc.result) == 0
    };
    plan.procs.enumerate().map(lasts).collect()
}
