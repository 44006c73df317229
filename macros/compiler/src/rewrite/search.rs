//! Plans each predicate in each mode that some caller tries, from the entries down.
//!
//! A call of a version that is still being planned is taken to be possible, and to cost nothing. If
//! that version turns out to be impossible, all that was planned meanwhile is forgotten. If it turns
//! out to recur, it is planned once more, for all the calls that the recursion makes.

mod candidates;

use super::cost::{Cost, Demand, INPUT_ROWS, REACHED, VersionId};
use super::effects::{Effect, is_operand};
use super::order::{Order, Task};
use super::relations::Relations;
use super::rules::{Mode, Part, Predicate, Relation};
use super::terms::{Occurrence, subexpressions, visit_pattern};
use consfree_ir::{Expr, ExprKind, FunctionId, Id, IdVec, Program, Type, TypeId, VariableId};
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

/// So many atoms may be tried for the first entry. What is left after that stays as it is written.
const MOST_TRIES: usize = 20_000;
/// So many versions may be planned inside each other. A deeper one is planned by itself.
const MOST_DEPTH: usize = 32;

/// How far a function may be rewritten. Each includes those before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Ambition {
    Nothing,
    /// Equalities become pins, and cheap filters move up.
    Pins,
    /// Atoms change their order, and a walk down a list becomes a draw.
    Joins,
    /// It may be called in other modes.
    Calls,
}

/// A predicate in one mode.
pub struct Version {
    pub predicate: Predicate,
    pub mode: Mode,
    /// There is none if the written function is to run.
    pub plan: Option<Plan>,
    calls: f64,
    cost: Cost,
    /// The results of one call.
    rows: f64,
}

/// Rules, each with its order.
pub struct Plan {
    pub relation: Rc<Relation>,
    pub orders: Vec<Order>,
}

/// How many values an argument has, and whether it is an input.
type Column = (f64, bool);
type Key = (Predicate, Mode, Vec<u64>);

pub struct Search<'p> {
    pub relations: Relations<'p>,
    ambitions: &'p IdVec<FunctionId, Ambition>,
    /// The types that the written program compares.
    compared: FxHashSet<TypeId>,
    versions: IdVec<VersionId, Version>,
    known: FxHashMap<Key, VersionId>,
    impossible: FxHashSet<(Predicate, Mode)>,
    /// The versions that are being planned, outermost first.
    open: Vec<VersionId>,
    /// The functions to plan from the top.
    roots: Vec<(FunctionId, f64)>,
    tries: usize,
}

/// The version to run for each predicate and mode that the entries need.
pub fn choose_versions(
    relations: Relations,
    ambitions: &IdVec<FunctionId, Ambition>,
) -> Vec<Version> {
    let program = relations.program;
    let (versions, known, impossible, open) = Default::default();
    let roots = Vec::from_iter(program.entries.iter().map(|&entry| (entry, 1.0)));
    let compared = compared_types(program);
    let mut search = Search {
        relations,
        ambitions,
        compared,
        versions,
        known,
        impossible,
        open,
        roots,
        tries: 0,
    };
    let (mut pending, mut next) = (Vec::new(), 0);
    while let Some(&(function, values)) = search.roots.get(next) {
        next += 1;
        // Each root gets some more tries, so that none stays as written only for coming late.
        search.tries = search.tries.min(MOST_TRIES - MOST_TRIES / next);
        pending.extend(search.ask_as_written(function, f64::MAX, |_| (values, false)).uses);
    }
    let mut is_used: IdVec<VersionId, bool> = vec![false; search.versions.len()].into();
    while let Some(id) = pending.pop() {
        if !std::mem::replace(&mut is_used[id], true) {
            pending.extend(&search.versions[id].cost.uses);
        }
    }
    let used = search.versions.into_iter().zip(is_used).filter(|it| it.1);
    let mut versions = Vec::from_iter(used.map(|it| it.0));
    // Any plan of a mode is right for all its callers. The one for the most calls matters most.
    versions.sort_by(|a, b| b.calls.total_cmp(&a.calls));
    let mut seen = FxHashSet::default();
    versions.retain(|it| seen.insert((it.predicate, it.mode)));
    versions
}

impl Search<'_> {
    pub fn ambition(&self, function: FunctionId) -> Ambition {
        self.ambitions[function]
    }

    pub fn may_turn(&mut self, predicate: Predicate) -> bool {
        self.ambition(predicate.function) == Ambition::Calls
            && predicate.part != Part::Keys
            && self.relations.can_turn(predicate)
    }

    pub fn spend(&mut self) {
        self.tries += 1;
    }

    /// Whether a pin on `ty` asks nothing of the data that the written program does not.
    pub fn can_compare(&self, ty: TypeId) -> bool {
        let types = &self.relations.program.types;
        let is_scalar = |ty| matches!(types[ty], Type::Bool | Type::Char | Type::Int(_));
        is_scalar(ty) || !self.is_wide(ty) || self.compared.contains(&ty)
    }

    /// Whether `ty` has enough values to be a key.
    pub fn is_wide(&self, ty: TypeId) -> bool {
        let program = self.relations.program;
        let has_fields = |&id: &_| !program.constructors[id].fields.is_empty();
        match program.types[ty] {
            Type::Bool => false,
            Type::Sort(sort) => program.sorts[sort].constructors.iter().any(has_fields),
            _ => true,
        }
    }

    /// Whether `ty` is one that items are looked up by, and not one that holds the items.
    pub fn is_key(&self, ty: TypeId) -> bool {
        let types = &self.relations.program.types;
        self.is_wide(ty) && !matches!(types[ty], Type::List(item) if types[item] != Type::Char)
    }

    /// What the calls inside `expr` cost on so many `paths`, given the `values` of some variables.
    pub fn calls_in(
        &mut self,
        expr: &Expr,
        paths: f64,
        values: &dyn Fn(VariableId) -> Option<Column>,
    ) -> Cost {
        let (mut cost, program) = (Cost::default(), self.relations.program);
        for part in expr.descendants() {
            let ExprKind::Call(function, arguments) = &part.kind else { continue };
            let mut leaves = Vec::new();
            arguments.iter().for_each(|it| spread(program, it, values, &mut leaves));
            let is_known = leaves.iter().all(Option::is_some)
                && arguments.len() >= program.functions[*function].arity;
            let calls = if is_known { paths } else { paths * REACHED };
            let values = |column: usize| {
                leaves.get(column).copied().flatten().unwrap_or((INPUT_ROWS, false))
            };
            cost.add(&self.ask_as_written(*function, calls, values));
        }
        cost
    }

    fn ask_as_written(
        &mut self,
        function: FunctionId,
        calls: f64,
        values: impl Fn(usize) -> Column,
    ) -> Cost {
        let predicate = self.relations.asked(function);
        let mode = predicate.columns(self.relations.program).1;
        let demand = Demand::new(calls, (0..mode.0.count_ones() as usize).map(values));
        let (cost, _) = self.ask(predicate, mode, &demand).unwrap_or_default();
        Cost { work: cost.total(demand.calls), copying: 0.0, ..cost }
    }

    /// What the calls of `demand` cost, and the results of each, if `mode` is possible.
    pub fn ask(
        &mut self,
        predicate: Predicate,
        mode: Mode,
        demand: &Demand,
    ) -> Option<(Cost, f64)> {
        let is_it = |&&id: &&VersionId| {
            (self.versions[id].predicate, self.versions[id].mode) == (predicate, mode)
        };
        if let Some(&id) = self.open.iter().find(is_it) {
            let cost =
                Cost { uses: vec![id], pending: vec![(id, demand.clone())], ..Cost::default() };
            return Some((cost, self.rows_of_a_recursion(predicate, mode)));
        }
        let key = (predicate, mode, demand.key());
        let id = match self.known.get(&key) {
            Some(&id) => id,
            None if self.impossible.contains(&(predicate, mode)) => return None,
            None => self.add_version(key, demand)?,
        };
        let Version { cost, rows, .. } = &self.versions[id];
        let mut cost = Cost { own: 0.0, turns: 0, uses: vec![id], ..cost.clone() };
        if cost.pending.is_empty() {
            cost.work += std::mem::take(&mut cost.shared);
        } else {
            cost.shared += std::mem::take(&mut cost.copying) + cost.work;
            cost.work = cost.waste;
        }
        Some((cost, *rows))
    }

    fn add_version(&mut self, key: Key, demand: &Demand) -> Option<VersionId> {
        let (predicate, mode, function) = (key.0, key.1, key.0.function);
        let cost = Cost::default();
        let id = self.versions.push(Version {
            predicate,
            mode,
            plan: None,
            calls: 0.0,
            cost,
            rows: 1.0,
        });
        let is_written = self.can_run_as_written(predicate, mode);
        if is_written && !self.relations.effects.of_function(function, Effect::Searches) {
            self.known.insert(key, id);
            return Some(id);
        } else if self.open.len() == MOST_DEPTH || self.tries > MOST_TRIES {
            let is_new = is_written && self.roots.iter().all(|it| it.0 != function);
            self.roots.extend(is_new.then_some((function, INPUT_ROWS)));
            return is_written.then_some(id);
        }
        self.open.push(id);
        let mut task = Task { predicate, mode, demand, delegates: false };
        let mut best = self.best_plan(task, demand.calls);
        let next = best.as_mut().and_then(|it| it.1.take_pending(id));
        let all = next.as_ref().map_or_else(|| demand.clone(), |next| demand.closure(next));
        if all != *demand {
            task.demand = &all;
            best = self.best_plan(task, demand.calls);
        }
        self.open.pop();
        let Some((plan, mut cost, rows)) = best else {
            self.impossible.insert((predicate, mode));
            self.known.retain(|_, known| *known < id);
            return None;
        };
        cost.take_pending(id);
        let (recurs, most) =
            (next.is_some() || !cost.pending.is_empty(), self.rows_of_a_recursion(predicate, mode));
        let rows = if recurs || most == 1.0 { most } else { rows / all.calls };
        self.settle(id, &cost);
        self.versions[id] = Version { predicate, mode, plan, calls: all.calls, cost, rows };
        self.known.insert(key, id);
        Some(id)
    }

    /// Makes those that waited for `id` wait for what it does. One that then waits for nothing is
    /// forgotten, since its cost leaves out that of `id`.
    fn settle(&mut self, id: VersionId, cost: &Cost) {
        let mut stale = FxHashSet::default();
        for later in (id.index() + 1..self.versions.len()).map(VersionId::new) {
            let own = &mut self.versions[later].cost;
            if own.take_pending(id).is_some() {
                cost.pending.iter().for_each(|(version, demand)| own.wait_for(*version, demand));
                stale.extend(own.pending.is_empty().then_some(later));
            }
        }
        if !stale.is_empty() {
            self.known.retain(|_, known| !stale.contains(known));
        }
    }

    fn can_run_as_written(&self, predicate: Predicate, mode: Mode) -> bool {
        let program = self.relations.program;
        mode == predicate.columns(program).1
            && predicate.part != Part::Keys
            && (!predicate.is_free || is_operand(program, predicate.function))
    }

    fn rows_of_a_recursion(&self, predicate: Predicate, mode: Mode) -> f64 {
        let [given, found] = mode.split(&predicate.columns(self.relations.program).0);
        let wide = found.into_iter().filter(|&ty| self.is_wide(ty)).count();
        let whole = if given.is_empty() && wide > 1 { INPUT_ROWS / REACHED } else { 1.0 };
        REACHED.powi(wide as i32) * whole
    }
}

/// Adds the number of values of each leaf of `expr`, where that is known.
fn spread(
    program: &Program,
    expr: &Expr,
    values: &dyn Fn(VariableId) -> Option<Column>,
    leaves: &mut Vec<Option<Column>>,
) {
    match &expr.kind {
        ExprKind::Tuple(parts) => parts.iter().for_each(|it| spread(program, it, values, leaves)),
        kind => {
            let count = match *kind {
                ExprKind::Variable(variable) => values(variable),
                ExprKind::Scalar(_) => Some((1.0, false)),
                ExprKind::Input(_) => Some((1.0, true)),
                _ => None,
            };
            leaves.extend(program.types.leaves(expr.ty).iter().map(|_| count));
        }
    }
}

fn compared_types(program: &Program) -> FxHashSet<TypeId> {
    let mut compared = FxHashSet::default();
    for clause in program.functions.iter().flat_map(|function| &function.clauses) {
        let mut body = clause.body.clone();
        let mut pending = vec![&mut body];
        while let Some(expr) = pending.pop() {
            if let ExprKind::Compare(_, operands) = &expr.kind {
                compared.extend(program.types.leaves(operands[0].ty));
            }
            for (pattern, inner) in subexpressions(expr) {
                let mut note = |&mut variable: &mut VariableId, occurrence| {
                    let pinned =
                        (occurrence == Occurrence::Uses).then(|| clause.variables[variable].ty);
                    compared.extend(pinned.into_iter().flat_map(|ty| program.types.leaves(ty)));
                };
                pattern.into_iter().for_each(|it| visit_pattern(it, &mut note));
                pending.push(inner);
            }
        }
    }
    compared
}
