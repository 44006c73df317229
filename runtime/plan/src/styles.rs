//! Decides how each procedure runs, and which need an entry in a memo.
//!
//! A call needs a set of results only if it can choose, or if it helps to make a table that it also
//! uses. Any other call has at most one result, and none if it is its own ancestor.
//!
//! Such a call needs an entry only to end a cycle, or to keep repeated work within a constant
//! factor. A loop of tail calls to itself looks at the memo once in many laps, which does both.
//! So does a cycle of tail calls through several procedures, such as a chain of closures.

use crate::{Functions, Op, Plan, Proc, ProcId, Style};
use consfree_ir::graph::{Components, Graph, reachable, reversed};
use consfree_ir::{Id, IdVec, Program, TypeId, Types};

/// How deep direct calls may nest on the native stack.
const MOST_HEIGHT: u32 = 8;
/// How many steps a call without an entry may repeat.
const MOST_COST: u64 = 256;
/// The laps between two looks at the memo.
const LAPS: u32 = 64;
/// The same for a loop inside a recursion, which is more likely to be entered midway.
const RECURSIVE_LAPS: u32 = 16;

/// What later passes need to know of a procedure.
#[derive(Clone, Copy, Default)]
pub(crate) struct Facts {
    /// Whether one call can have several results.
    pub chooses: bool,
    /// Whether every call looks at the memo.
    pub entry: bool,
    /// If its tail calls to itself are a loop, the laps between two looks at the memo.
    pub laps: Option<u32>,
    /// If it closes a cycle of tail calls, the calls between two looks at the memo.
    pub sampled: Option<u32>,
    /// Whether no function value goes in or out, and no table is used on the way.
    pub lasting: bool,
    /// Whether it is a direct row that makes no table on the way.
    pub only_reads: bool,
    height: u32,
    cost: u64,
}

/// Sets the style of each procedure, and the kind of each type's rows.
pub(crate) fn assign(plan: &mut Plan, program: &Program) -> IdVec<ProcId, Facts> {
    let calls: Graph<ProcId> =
        plan.procs.iter().map(|proc| proc.ops.iter().filter_map(Op::callee).collect()).collect();
    let components = Components::of(&calls);
    let chooses = find_choices(plan);
    let lasting = find_lasting(plan, &calls, &program.types);
    let tables = || plan.procs.enumerate().filter_map(|(id, proc)| Some((id, row_of(proc)?)));
    let under_a_table = reachable(&calls, tables().map(|(_, row)| row));
    let makes_tables = reachable(&reversed(&calls), tables().map(|(id, _)| id));
    let mut is_row: IdVec<ProcId, bool> = vec![false; calls.len()].into();
    tables().for_each(|(_, row)| is_row[row] = true);
    let mut grows = is_row.iter().map(|_| false).collect::<IdVec<ProcId, _>>();
    let mut nests = grows.clone();
    for group in components.groups.iter().filter(|group| group.len() > 1) {
        let has_table = group.iter().any(|&id| is_row[id]);
        let waits = |op: &Op| match *op {
            Op::TailCall { .. } => false,
            _ => op.callee().is_some_and(|callee| components.together(callee, group[0])),
        };
        let has_wait = group.iter().any(|&id| plan.procs[id].ops.iter().any(waits));
        group.iter().for_each(|&id| (grows[id], nests[id]) = (has_table, has_wait));
    }

    let mut facts: IdVec<ProcId, Facts> = vec![Facts::default(); calls.len()].into();
    let (order, closes_cycle) = callees_first(plan);
    for id in order {
        let proc = &plan.procs[id];
        let recursive = calls[id].iter().any(|&to| to != id && components.together(id, to));
        let mut own = weigh(plan, &facts, id, closes_cycle[id], recursive);
        if closes_cycle[id] && recursive && !nests[id] {
            own = sample(own);
        }
        // A row leaves room for its table, so that the two are direct together.
        let direct = own.height <= MOST_HEIGHT - u32::from(is_row[id]);
        let goal = plan.mode.traced
            || id.index() < program.entries.len()
            || chooses[id]
            || grows[id]
            // A goal catches the failure of one row, so that the other rows are still found.
            || !direct && (is_row[id] || row_of(proc).is_some());
        let eager = chooses[id] && proc.result == Types::BOOL && !under_a_table[id];
        plan.procs[id].style = match (goal, direct) {
            (true, _) => Style::Goal { merges: !chooses[id] && !plan.mode.traced, eager },
            (false, true) => Style::Direct,
            (false, false) => Style::Stacked,
        };
        if goal {
            let laps = own.laps.filter(|_| !recursive);
            own = Facts { entry: true, laps, height: u32::MAX, ..Facts::default() };
        } else if is_row[id] {
            // Its table has an entry, so it runs once for each key as it is.
            own.entry = false;
            own.only_reads = !makes_tables[id];
        }
        facts[id] = Facts { chooses: chooses[id], lasting: lasting[id] && !goal, ..own };
    }
    facts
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
    let loops = !closes_cycle && proc.ops.iter().any(|op| is_loop(op, id));
    let laps = loops.then_some(if recursive { RECURSIVE_LAPS } else { LAPS });
    let (mut height, mut cost) = (if recursive || closes_cycle { u32::MAX } else { 1 }, 1);
    for callee in proc.ops.iter().filter(|op| !is_loop(op, id)).filter_map(Op::callee) {
        height = height.max(facts[callee].height.saturating_add(1));
        cost += if facts[callee].entry { 1 } else { facts[callee].cost.max(1) };
    }
    cost *= u64::from(laps.unwrap_or(1));
    let entry = closes_cycle || cost > MOST_COST || row_of(proc).is_some();
    Facts { entry, laps, height, cost, ..Facts::default() }
}

/// Drops the entry of a procedure that closes a cycle of tail calls, if a lap costs little.
fn sample(facts: Facts) -> Facts {
    let cost = |period: u32| facts.cost * u64::from(period);
    match [LAPS, RECURSIVE_LAPS].into_iter().find(|&period| cost(period) <= MOST_COST) {
        Some(period) => Facts { entry: false, sampled: Some(period), cost: cost(period), ..facts },
        None => facts,
    }
}

fn is_loop(op: &Op, id: ProcId) -> bool {
    matches!(*op, Op::TailCall { proc, .. } if proc == id)
}

/// The procedure for the rows, if `proc` makes a table.
fn row_of(proc: &Proc) -> Option<ProcId> {
    if let Some(&Op::Tabulate { row, .. }) = proc.ops.last() { Some(row) } else { None }
}

/// The procedures in depth-first postorder, and which are called while they are on the path. Every
/// cycle but a loop passes through one of those.
fn callees_first(plan: &Plan) -> (Vec<ProcId>, IdVec<ProcId, bool>) {
    let unmarked = || IdVec::<ProcId, bool>::from(vec![false; plan.procs.len()]);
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
            next = ops.filter(|op| !is_loop(op, id)).find_map(Op::callee);
            if next.is_none() {
                on_path[id] = false;
                order.push(id);
                path.pop();
            }
        }
    }
    (order, closes_cycle)
}

/// Which procedures can choose. Making a table is no choice, but reading one is if its rows are.
fn find_choices(plan: &mut Plan) -> IdVec<ProcId, bool> {
    // The graph has a node for each type, after those for the procedures.
    let count = plan.procs.len();
    let node = |ty: TypeId| ProcId::new(count + ty.index());
    let mut depends: Graph<ProcId> = vec![Vec::new(); count + plan.functions.len()].into();
    let mut forks = Vec::new();
    for (id, proc) in plan.procs.enumerate() {
        for op in &proc.ops {
            match *op {
                Op::Fork { .. } => forks.push(id),
                Op::Row { ty, .. } => depends[id].push(node(ty)),
                Op::Tabulate { row, .. } => depends[node(proc.result)].push(row),
                _ => depends[id].extend(op.callee()),
            }
        }
    }
    let chooses = reachable(&reversed(&depends), forks);
    for ty in plan.functions.ids() {
        if let Some(Functions::Tables { single }) = &mut plan.functions[ty] {
            *single = !chooses[node(ty)] && !plan.mode.traced;
        }
    }
    chooses
}

fn find_lasting(plan: &Plan, calls: &Graph<ProcId>, types: &Types) -> IdVec<ProcId, bool> {
    let uses_table = |op: &Op| matches!(op, Op::Row { .. } | Op::Tabulate { .. });
    let users = plan.procs.ids().filter(|&id| plan.procs[id].ops.iter().any(uses_table));
    let reaches_table = reachable(&reversed(calls), users);
    let lasts = |(id, proc): (ProcId, &Proc)| {
        let takes_function = proc.parameters.contains(&crate::Extent::Growing);
        !reaches_table[id] && !takes_function && types.order(proc.result) == 0
    };
    plan.procs.enumerate().map(lasts).collect()
}
