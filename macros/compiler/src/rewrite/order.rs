//! Orders the atoms of one rule, and chooses the mode of each call: sideways information passing.

mod calls;

use super::cost::{Cost, Demand, FAN_OUT, INPUT_ROWS, SELECTED, magnitude};
use super::effects::{Effect, is_operand};
use super::rules::{Atom, Mode, Predicate, Rule, Terms};
use super::search::{Ambition, Search};
use super::terms::as_pattern;
use consfree_ir::{Expr, ExprKind, IdVec, Pattern, VariableId};

/// How the next atom is picked.
#[derive(Clone, Copy, PartialEq)]
pub enum Policy {
    /// As written, with each call in its written mode.
    Written,
    /// As written, but what takes no work comes as soon as its variables are bound.
    FiltersFirst,
    /// The same, but where the next atom would be a scan or a product, whichever costs least.
    Cheapest,
}

/// What a rule is ordered for.
#[derive(Clone, Copy)]
pub struct Task<'a> {
    pub predicate: Predicate,
    pub mode: Mode,
    pub demand: &'a Demand,
    /// Whether the rule only hands the predicate on to another of its modes.
    pub delegates: bool,
}

/// How one rule runs.
#[derive(Clone, Default)]
pub struct Order {
    /// The position of each atom in the rule, with its mode if it is a call.
    pub steps: Vec<(usize, Mode)>,
    /// From this step on, only whether there is a way through matters.
    pub exists: Option<usize>,
    /// How many of its steps go through a whole list or relation.
    pub scans: usize,
    /// The steps that have a key, but none that an earlier choice has given.
    pub products: Vec<(usize, Mode)>,
    /// The written order, which runs instead wherever each of its products is with only a few rows.
    pub if_few: Option<Box<Order>>,
    pub cost: Cost,
    /// The results of all calls together.
    pub rows: f64,
}

/// What one atom would do next.
#[derive(Default)]
struct Step {
    mode: Mode,
    /// The work of its callees.
    cost: Cost,
    /// For each path that comes to it, the paths that go on.
    rows: f64,
    /// How many alternatives it tries for each, if that is more.
    tried: f64,
    /// How many values each variable that it binds can have.
    values: f64,
    is_tail_call: bool,
    /// Whether it starts from something that is bound, and so is neither a scan nor a product.
    is_anchored: bool,
    /// Whether it has a key, and yet multiplies the earlier choices.
    is_product: bool,
}

struct Orderer<'s, 'p> {
    search: &'s mut Search<'p>,
    task: Task<'s>,
    policy: Policy,
    terms: &'s Terms,
    rule: &'s Rule,
    /// How many values each variable has, or 0 while it is unbound.
    values: IdVec<VariableId, f64>,
    /// The variables that follow from a choice of this rule.
    chosen: Vec<VariableId>,
    /// The variables and constants that are inputs.
    inputs: Vec<VariableId>,
    /// How many paths have come this far.
    paths: f64,
}

/// An atom that has yet to run.
struct Waiting {
    position: usize,
    needs: Vec<VariableId>,
    gives: Vec<VariableId>,
    is_barrier: bool,
    /// Whether it has at most one result, and calls nothing.
    is_cheap: bool,
}

/// An order for `rule`, if there is one in which each variable is bound when it is needed.
pub fn order(
    search: &mut Search,
    task: Task,
    policy: Policy,
    terms: &Terms,
    rule: &Rule,
) -> Option<Order> {
    let constants = terms.0.iter().map(|it| f64::from(u8::from(it.constant.is_some())));
    let mut values: IdVec<VariableId, f64> = constants.collect();
    let [given, _] = task.mode.split(&rule.head);
    let passed = given.iter().zip(&task.demand.is_input).filter(|it| *it.1).map(|it| *it.0);
    let inputs = terms.0.ids().filter(|&it| terms.is_input(it)).chain(passed).collect();
    for (&term, &count) in given.iter().zip(&task.demand.values) {
        values[term] = if values[term] > 0.0 { values[term].min(count) } else { count };
    }
    let (chosen, paths) = (Vec::new(), task.demand.calls);
    Orderer { search, task, policy, terms, rule, values, chosen, inputs, paths }.run()
}

impl Orderer<'_, '_> {
    fn run(mut self) -> Option<Order> {
        let effects = self.search.relations.effects;
        let mut waiting =
            Vec::from_iter(self.rule.body.iter().enumerate().map(|(position, atom)| {
                let ([needs, gives], is_barrier) =
                    (atom.needs_and_gives(), atom.is_barrier(effects));
                Waiting { position, needs, gives, is_barrier, is_cheap: is_cheap(atom) }
            }));
        let (mut order, mut steps) = (Order::default(), self.paths);
        while !waiting.is_empty() {
            let (next, mut step) = self.pick(&waiting)?;
            let atom = waiting.remove(next);
            if step.rows > FAN_OUT
                && !step.is_product
                && self.only_existence_matters(&atom, &waiting)
            {
                (order.exists, step.rows, step.is_anchored) = (Some(order.steps.len()), 1.0, true);
                steps += self.paths * FAN_OUT;
            }
            order.steps.push((atom.position, step.mode));
            order.products.extend(step.is_product.then_some((atom.position, step.mode)));
            order.scans += usize::from(!step.is_anchored && !step.is_product);
            order.cost.add(&step.cost);
            let after = (self.paths * step.rows).max(1.0);
            let tried = self.paths * step.rows.max(step.tried).max(1.0);
            order.cost.own += magnitude(tried / self.paths);
            order.cost.waste += if step.is_anchored { 0.0 } else { after };
            if step.is_tail_call {
                (steps, order.cost.copying) = (steps + self.paths, order.cost.copying + tried);
            } else if !atom.is_cheap && step.rows != 1.0 {
                steps += tried;
            }
            // A part of a value counts as a new one, so that a recursion on it is seen to grow.
            let paths = if step.rows == 1.0 { after * FAN_OUT } else { after };
            let is_chosen = step.rows > 1.0 || self.is_joined(&atom);
            for variable in
                atom.gives.into_iter().filter(|&it| self.values[it] == 0.0).collect::<Vec<_>>()
            {
                self.values[variable] = step.values.min(paths).clamp(1.0, INPUT_ROWS);
                self.chosen.extend(is_chosen.then_some(variable));
            }
            self.paths = after;
        }
        order.rows = self.paths;
        order.cost.work += steps;
        self.rule.head.iter().all(|&it| self.is_bound(it)).then_some(order)
    }

    /// The atom to run next. None passes a barrier, and a barrier passes none.
    fn pick(&mut self, waiting: &[Waiting]) -> Option<(usize, Step)> {
        let free = waiting.iter().take_while(|it| !it.is_barrier).count();
        let is_fixed = self.policy == Policy::Written || self.task.delegates;
        let candidates = &waiting[..if is_fixed { 1 } else { free.max(1) }];
        let mut positions = Vec::from_iter(0..candidates.len());
        positions.retain(|&at| candidates[at].needs.iter().all(|&it| self.is_bound(it)));
        let is_early =
            |it: &Waiting| it.is_cheap || self.policy == Policy::Cheapest && self.is_lookup(it);
        positions.sort_by_key(|&at| !is_early(&candidates[at]));
        let mut best: Option<(f64, usize, Step)> = None;
        for at in positions {
            let Some(step) = self.step(&waiting[at], waiting.len() == 1) else { continue };
            // The estimates know too little to better a join that the user has anchored.
            if best.is_none() && (step.is_anchored || self.policy != Policy::Cheapest) {
                return Some((at, step));
            }
            let handicap = if best.is_none() || step.is_anchored { 1.0 } else { FAN_OUT * FAN_OUT };
            let price = self.price(&step) * handicap;
            if best.as_ref().is_none_or(|it| price < it.0) {
                best = Some((price, at, step));
            }
        }
        best.map(|(_, at, step)| (at, step))
    }

    /// Whether `atom` only asks if a list has an item that is wholly known.
    fn is_lookup(&self, atom: &Waiting) -> bool {
        let effects = self.search.relations.effects;
        match &self.rule.body[atom.position] {
            Atom::Draw(_, pattern) => !self.has_unknown(pattern),
            Atom::Call(callee, columns) => {
                !effects.of_function(callee.function, Effect::Searches)
                    && columns.iter().all(|&it| self.is_bound(it))
                    && columns.iter().any(|it| self.inputs.contains(it))
            }
            Atom::Let(..) | Atom::Equal(..) => false,
        }
    }

    fn price(&self, step: &Step) -> f64 {
        step.cost.total(self.paths) + self.paths * step.rows
    }

    fn step(&mut self, atom: &Waiting, is_last: bool) -> Option<Step> {
        self.search.spend();
        let mut step = match &self.rule.body[atom.position] {
            Atom::Call(callee, columns) => self.call(*callee, columns, is_last)?,
            _ if !self.can_match(&atom.gives) => return None,
            Atom::Draw(list, pattern) => self.draw(*list, pattern, &atom.gives),
            Atom::Let(value, pattern) => self.evaluate(value, pattern),
            Atom::Equal(..) => Step { rows: 1.0 / FAN_OUT, is_anchored: true, ..Step::default() },
        };
        // A product with no join in it is taken to be large, since nothing keeps it small.
        if step.rows > 1.0 && !self.chosen.is_empty() && !self.is_joined(atom) {
            (step.rows, step.is_product) =
                (step.rows.max(SELECTED), std::mem::take(&mut step.is_anchored));
        }
        Some(step)
    }

    fn draw(&self, list: VariableId, pattern: &Pattern, variables: &[VariableId]) -> Step {
        let items = match self.terms.value(list) {
            _ if self.inputs.contains(&list) => INPUT_ROWS,
            Some(_) => FAN_OUT,
            None => SELECTED,
        };
        let is_key =
            |&it: &VariableId| self.is_bound(it) && self.search.is_wide(self.terms.0[it].ty);
        let rows = match (variables.iter().any(is_key), self.has_unknown(pattern)) {
            (_, false) => 1.0 / FAN_OUT,
            (true, true) => FAN_OUT,
            _ if variables.iter().any(|&it| self.is_bound(it)) => items / FAN_OUT,
            _ if has_literal(pattern) => items.min(SELECTED),
            _ => items,
        };
        Step {
            rows,
            values: items * self.values[list],
            is_anchored: rows <= FAN_OUT,
            ..Step::default()
        }
    }

    fn evaluate(&mut self, value: &Expr, pattern: &Pattern) -> Step {
        let (values, inputs) = (&self.values, &self.inputs);
        let known = |it| (values[it] > 0.0).then(|| (values[it], inputs.contains(&it)));
        let cost = self.search.calls_in(value, self.paths, &known);
        let chooses = self.search.relations.effects.of_expr(value, Effect::Chooses);
        let tried = if chooses { FAN_OUT } else { 1.0 };
        let rows = if self.has_unknown(pattern) { tried } else { tried / FAN_OUT };
        Step { cost, rows, tried, values: INPUT_ROWS, is_anchored: true, ..Step::default() }
    }

    /// Whether the rule's result is known, and all that is left is to scan a list for one item.
    fn only_existence_matters(&self, atom: &Waiting, rest: &[Waiting]) -> bool {
        let (relations, function) = (&self.search.relations, self.task.predicate.function);
        let is_filter = |it: &Waiting| {
            it.is_cheap
                && !it.is_barrier
                && !self.rule.body[it.position].has(relations.effects, Effect::Pays)
        };
        self.policy != Policy::Written
            && self.search.ambition(function) >= Ambition::Joins
            && !is_operand(relations.program, function)
            && matches!(self.rule.body[atom.position], Atom::Draw(..))
            && self.rule.head.iter().all(|&it| self.is_bound(it))
            && rest.iter().all(is_filter)
            && atom
                .needs
                .iter()
                .chain(rest.iter().flat_map(|it| &it.needs))
                .all(|&it| relations.program.types.order(self.terms.0[it].ty) == 0)
    }

    /// Whether each of `variables` that is bound or repeated can be compared.
    fn can_match(&self, variables: &[VariableId]) -> bool {
        variables.iter().enumerate().all(|(at, &it)| {
            !self.is_bound(it) && !variables[..at].contains(&it)
                || self.terms.value(it).and_then(as_pattern).is_some()
                || self.search.can_compare(self.terms.0[it].ty)
        })
    }

    /// Whether the rule runs in the mode in which it was written.
    fn is_as_written(&self) -> bool {
        self.task.mode == self.task.predicate.columns(self.search.relations.program).1
    }

    fn is_bound(&self, variable: VariableId) -> bool {
        self.values[variable] > 0.0
    }

    fn is_joined(&self, atom: &Waiting) -> bool {
        atom.needs.iter().chain(&atom.gives).any(|it| self.chosen.contains(it))
    }

    /// Whether more than one value can match `pattern`.
    fn has_unknown(&self, pattern: &Pattern) -> bool {
        match pattern {
            Pattern::Wildcard | Pattern::Range(..) | Pattern::Either(_) => true,
            Pattern::Variable(variable) => !self.is_bound(*variable),
            _ => pattern.children().into_iter().any(|it| self.has_unknown(it)),
        }
    }
}

fn is_cheap(atom: &Atom) -> bool {
    use ExprKind::{Apply, Call, Choose, Draw};
    let takes_work = |it: &Expr| matches!(it.kind, Call(..) | Apply(..) | Choose(_) | Draw(..));
    match atom {
        Atom::Let(value, _) => !value.descendants().any(takes_work),
        Atom::Equal(..) => true,
        Atom::Draw(..) | Atom::Call(..) => false,
    }
}

fn has_literal(pattern: &Pattern) -> bool {
    matches!(pattern, Pattern::Scalar(_)) || pattern.children().into_iter().any(has_literal)
}
