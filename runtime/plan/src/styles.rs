//! Decides the [`Style`] of each procedure, and which procedures need a memo table.
//!
//! A procedure is a goal (a tabled call, with a set of results) only if it can choose, if it helps
//! to make a function table that it also uses, or if it calls a goal. Any other procedure has at
//! most one result, and none if the call is its own ancestor.
//!
//! Such a deterministic call needs a memo entry only to end a cycle, or to keep repeated work
//! within a constant factor. A loop of tail calls to itself probes its memo once in many
//! iterations, which does both. For example:
//!
//! | function | style | memo |
//! |---|---|---|
//! | `not x = if x then false else true` | direct | no |
//! | `odd (x :: xs) = x != odd xs` | stacked | yes |
//! | `each (x :: xs) = choose x (each xs)` | goal | yes |

use crate::thresholds::{
    MEMO_PERIOD, MOST_HEIGHT, MOST_REPEATED_STEPS, MOST_TABLE_LAYERS, TRIVIAL_STEPS,
};
use crate::{Extent, Functions, Op, Operand, Optimisation, Plan, Proc, ProcId, Reg, Role, Style};
use consfree_ir::graph::{Components, Graph, reachable, reversed};
use consfree_ir::{Id, IdVec, Program, TypeId, Types};

type Flags = IdVec<ProcId, bool>;

/// What later passes need to know of a procedure.
#[derive(Clone, Copy, Default)]
pub(crate) struct Facts {
    /// Whether one call can have several results.
    pub chooses: bool,
    /// Whether the procedure is a strict aggregate, which has one result however many paths.
    pub folds: bool,
    /// Whether it is in a recursion through an aggregate that runs depth first.
    pub recurs_through_loops: bool,
    /// Whether a call probes the memo when it starts.
    pub entry: bool,
    /// If the procedure loops by tail calls to itself, the iterations between two probes.
    pub iterations: Option<u32>,
    /// Whether the procedure is in a recursion that is not all tail calls.
    pub nests: bool,
    /// Whether its results hold in every round: it takes and returns data, and uses no table.
    pub lasting: bool,
    /// Whether the procedure or one of its callees makes a function table.
    pub makes_tables: bool,
    /// How deep its calls nest, or `u32::MAX` in a recursion.
    height: u32,
    /// The most calls that it makes before each has reached a memo.
    cost: u64,
}

/// The call graph.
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
    mark_strict(plan, &calls, &program.types);
    let makes_tables = reachable(&calls.callers, calls.tables.iter().map(|&(table, _)| table));
    // A cell or a test must see complete results, so none of its callees is eager.
    let tests = plan.procs.ids().filter(|&id| is_test_or_fold(&plan.procs[id]));
    let is_awaited = reachable(&calls.callees, calls.cells().chain(tests));
    let mut is_cell: Flags = vec![false; plan.procs.len()].into();
    calls.cells().for_each(|cell| is_cell[cell] = true);

    let mut facts: IdVec<ProcId, Facts> = vec![Facts::default(); plan.procs.len()].into();
    let (order, closes_cycle) = callees_first(plan);
    for id in order {
        let in_cycle = |&to: &ProcId| to != id && calls.components.together(id, to);
        let recursive = calls.callees[id].iter().any(in_cycle);
        let mut own = weigh(plan, &facts, id, closes_cycle[id], recursive);
        own.entry &= !shares_entry(plan, &calls, &is_goal, id) || closes_cycle[id];
        let (traced, early) = (plan.mode.is_traced(), plan.tuning.has(Optimisation::EarlyTrue));
        let proc = &mut plan.procs[id];
        if !is_goal[id] {
            // The table is memoised, so each of its cells already runs once for each key.
            own.entry &= !is_cell[id];
            proc.style = if own.height <= MOST_HEIGHT { Style::Direct } else { Style::Stacked };
            proc.counted = own.entry || own.height > MOST_HEIGHT || own.cost > TRIVIAL_STEPS.into();
        } else {
            let iterations = own.iterations.filter(|_| !recursive);
            own = Facts { entry: true, iterations, ..Facts::default() };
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
        let folds = plan.procs[id].style == Style::Goal(Role::Fold);
        facts[id] = Facts { chooses, folds, nests, makes_tables, lasting, ..own };
    }
    for group in calls.components.groups.iter().filter(|group| group.len() > 1) {
        let has_total = group.iter().any(|&id| matches!(plan.procs[id].ops[0], Op::Open));
        group.iter().for_each(|&id| facts[id].recurs_through_loops = has_total);
    }
    facts
}

impl Calls {
    fn of(plan: &Plan) -> Self {
        let callees = plan.callees();
        let tables = plan.procs.enumerate().filter_map(|(id, proc)| Some((id, proc.cell_proc()?)));
        let (callers, components) = (reversed(&callees), Components::of(&callees));
        Self { callees, callers, components, tables: tables.collect() }
    }

    fn cells(&self) -> impl Iterator<Item = ProcId> {
        self.tables.iter().map(|&(_, cell)| cell)
    }
}

fn find_goals(plan: &Plan, calls: &Calls, chooses: &Flags) -> Flags {
    let all = !plan.tuning.has(Optimisation::DepthFirst);
    let needs_goal = |&id: &ProcId| all || chooses[id] || plan.procs[id].style.is_goal();
    // Keep the tables whose cells make tables too many levels deep. A table that depends on itself
    // is among them.
    let mut deep = calls.tables.clone();
    for _ in 0..MOST_TABLE_LAYERS {
        let above = reachable(&calls.callers, deep.iter().map(|&(table, _)| table));
        deep.retain(|&(_, cell)| above[cell]);
    }
    let cells = deep.into_iter().map(|(_, cell)| cell);
    reachable(&calls.callers, plan.procs.ids().filter(needs_goal).chain(cells))
}

/// Whether each call of `id` is told apart by the entry of its caller. That holds for a loop, and for
/// an aggregate that takes all the parameters of a caller that runs depth first.
fn shares_entry(plan: &Plan, calls: &Calls, is_goal: &Flags, id: ProcId) -> bool {
    let passes_all = |&caller: &ProcId| {
        let proc = &plan.procs[caller];
        let has_all = |arguments: &[Operand]| {
            (0..proc.iterations().0).all(|at| arguments.contains(&Operand::Reg(Reg(at))))
        };
        !is_goal[caller]
            && !proc.ops.iter().any(|op| is_loop(plan, op, caller))
            && !matches!(proc.ops[0], Op::Advance { .. })
            && proc
                .ops
                .iter()
                .filter_map(Op::call)
                .all(|(callee, arguments)| callee != id || has_all(arguments))
    };
    let first = &plan.procs[id].ops[0];
    matches!(first, Op::Advance { .. })
        || matches!(first, Op::Open) && calls.callers[id].iter().all(passes_all)
}

fn is_test_or_fold(proc: &Proc) -> bool {
    matches!(proc.style, Style::Goal(Role::Test | Role::Fold))
}

/// Under an assumption a test gives both answers, and a recursion that computes with those could
/// have endlessly many results.
fn mark_strict(plan: &mut Plan, calls: &Calls, types: &Types) {
    let mut plain = calls.callees.clone();
    plain.iter_mut().for_each(|callees| callees.retain(|&id| !is_test_or_fold(&plan.procs[id])));
    let recursions = Components::of(&plain);
    for id in plain.ids() {
        let proc = &mut plan.procs[id];
        proc.is_strict = proc.style == Style::Goal(Role::Fold)
            || types.holds_int(proc.result) && recursions.on_cycle(&plain, id);
    }
}

fn find_nesting(plan: &Plan, calls: &Calls) -> Flags {
    let mut nests: Flags = vec![false; plan.procs.len()].into();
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

/// The height, the cost and the need for a memo entry of one procedure. Its callees must have been
/// weighed already, except those that close a cycle.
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
    let iterations = loops.then_some(MEMO_PERIOD);
    let (mut height, mut cost) = (if recursive || closes_cycle { u32::MAX } else { 1 }, 1);
    for callee in proc.ops.iter().filter(|op| !is_loop(plan, op, id)).filter_map(Op::callee) {
        height = height.max(facts[callee].height.saturating_add(1));
        cost += if facts[callee].entry { 1 } else { facts[callee].cost.max(1) };
    }
    cost *= u64::from(iterations.unwrap_or(1));
    if matches!(proc.ops[0], Op::Advance { .. }) {
        cost += MOST_REPEATED_STEPS;
    }
    let entry =
        closes_cycle || cost > MOST_REPEATED_STEPS || !plan.tuning.has(Optimisation::FewEntries);
    Facts { entry, iterations, height, cost, ..Facts::default() }
}

fn is_loop(plan: &Plan, op: &Op, id: ProcId) -> bool {
    matches!(*op, Op::TailCall { proc, .. } if proc == id)
        && plan.tuning.has(Optimisation::FewEntries)
}

/// The procedures in depth-first postorder, and the targets of back edges. Every cycle that is not
/// a loop passes through such a target.
fn callees_first(plan: &Plan) -> (Vec<ProcId>, Flags) {
    let unmarked = || Flags::from(vec![false; plan.procs.len()]);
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

/// Which procedures can choose. Making a table is no choice, but reading one is if its cells can
/// have several results. A test is a choice, since it may be assumed to give both results while its
/// component is stuck.
fn find_choices(plan: &mut Plan) -> Flags {
    // The graph has a node for each type, after those for the procedures.
    let count = plan.procs.len();
    let node = |ty: TypeId| ProcId::new(count + ty.index());
    let mut depends: Graph<ProcId> = vec![Vec::new(); count + plan.functions.len()].into();
    let mut choosers = Vec::new();
    for (id, proc) in plan.procs.enumerate().filter(|it| it.1.style != Style::Goal(Role::Fold)) {
        let is_choice = |op: &Op| op.effects().chooses;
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

fn find_lasting(plan: &Plan, calls: &Calls, types: &Types) -> Flags {
    let uses_table = |op: &Op| op.effects().uses_table;
    let users = plan.procs.ids().filter(|&id| plan.procs[id].ops.iter().any(uses_table));
    let reaches_table = reachable(&calls.callers, users);
    let lasts = |(id, proc): (ProcId, &Proc)| {
        let takes_function = proc.parameters.contains(&Extent::Growing);
        !reaches_table[id] && !takes_function && types.order(proc.result) == 0
    };
    plan.procs.enumerate().map(lasts).collect()
}
