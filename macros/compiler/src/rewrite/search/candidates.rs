//! The plans that one version could have, and the choice among them.

use super::{Ambition, Plan, Search};
use crate::rewrite::cost::Cost;
use crate::rewrite::order::{Order, Policy, Task, order};
use crate::rewrite::rules::{Atom, Mode, Part, Predicate, Relation, Rule, Terms};
use consfree_ir::{Type, VariableId};
use std::rc::Rc;

impl Search<'_> {
    /// The plan, its cost and its results. Each candidate must beat all that are nearer to the text.
    pub(super) fn best_plan(
        &mut self,
        task: Task,
        callers: f64,
    ) -> Option<(Option<Plan>, Cost, f64)> {
        let Task { predicate, mode, .. } = task;
        let (ambition, may_turn) = (self.ambition(predicate.function), self.may_turn(predicate));
        let delegating = Task { delegates: true, ..task };
        if mode == Mode::NONE
            && may_turn
            && let Some(curried) = self.relations.curried(predicate)
            && let Some(plan) = self.plan(delegating, curried, &[Policy::FiltersFirst], callers)
        {
            return Some(plan);
        }
        let is_written = self.can_run_as_written(predicate, mode);
        let mut best = is_written.then(|| self.as_written(task, callers));
        let policies = [Policy::FiltersFirst, Policy::Cheapest];
        let (mut candidates, types) = (Vec::new(), &self.relations.program.types);
        if let Some(rules) = self.relations.simplest(predicate) {
            let is_walk = self.relations.effects.is_recursive(predicate.function)
                && !self.relations.recurs(predicate.function, &rules);
            // A draw from one list is never slower than a walk. The tails of a list share their walks.
            let given = &mode.split(&predicate.columns(self.relations.program).0)[0];
            let varies = |(&ty, &values)| values > 1.0 && matches!(types[ty], Type::List(_));
            if is_walk
                && ambition >= Ambition::Joins
                && !given.iter().zip(&task.demand.values).any(varies)
            {
                best = self.plan(task, rules.clone(), &policies, callers).or(best);
            }
            match ambition {
                Ambition::Joins | Ambition::Calls => candidates.push((task, rules, &policies[..])),
                Ambition::Pins if !is_walk => candidates.push((task, rules, &policies[..1])),
                Ambition::Pins | Ambition::Nothing => {}
            }
        }
        if is_written && may_turn && matches!(predicate.part, Part::Giving(_)) {
            candidates.push((delegating, self.delegation(predicate), &policies[..1]));
        }
        for (task, relation, policies) in candidates {
            let plan = self.plan(task, relation, policies, callers);
            let is_better =
                |it: &(_, Cost, _)| best.as_ref().is_none_or(|old| it.1.beats(&old.1, callers));
            best = plan.filter(is_better).or(best);
        }
        let is_in_place = predicate == self.relations.asked(predicate.function);
        if let Some((None, cost, _)) = best.as_mut().filter(|_| !is_in_place) {
            let values = |column: usize| (task.demand.values[column], task.demand.is_input[column]);
            *cost = self.ask_as_written(predicate.function, task.demand.calls, values);
        }
        best
    }

    fn as_written(&mut self, task: Task, callers: f64) -> (Option<Plan>, Cost, f64) {
        let rules = self.relations.written(task.predicate);
        if let Some((_, cost, rows)) =
            rules.and_then(|it| self.plan(task, it, &[Policy::Written], callers))
        {
            return (None, cost, rows);
        }
        let (mut cost, calls) = (Cost::default(), task.demand.calls);
        for clause in &self.relations.program.functions[task.predicate.function].clauses {
            cost.add(&self.calls_in(&clause.body, calls, &|_| None));
        }
        cost.work += calls;
        (None, cost, calls * self.rows_of_a_recursion(task.predicate, task.mode))
    }

    fn plan(
        &mut self,
        task: Task,
        relation: Rc<Relation>,
        policies: &[Policy],
        callers: f64,
    ) -> Option<(Option<Plan>, Cost, f64)> {
        let (mut orders, mut cost, mut rows) = (Vec::new(), Cost::default(), 0.0);
        for rule in &relation.rules {
            let useful = policies.iter().take(rule.body.len().max(1));
            let all = useful.filter_map(|&policy| order(self, task, policy, &relation.terms, rule));
            let all = Vec::from_iter(all).into_iter();
            let best = all
                .reduce(|old, new| self.better(task, &relation.terms, rule, [old, new], callers))?;
            cost.add(&best.cost);
            rows += best.rows;
            orders.push(best);
        }
        Some((Some(Plan { relation, orders }), cost, rows))
    }

    /// The better of the `written` order and a `new` one. Whether a product of two selections costs
    /// more than a join between them depends on their sizes alone, so that is left to the run.
    fn better(
        &self,
        task: Task,
        terms: &Terms,
        rule: &Rule,
        [written, mut new]: [Order; 2],
        callers: f64,
    ) -> Order {
        let (effects, [given, _]) = (self.relations.effects, task.mode.split(&rule.head));
        let can_count = |&(position, mode): &(usize, Mode)| {
            let atom = &rule.body[position];
            let (needs, is_certain) = match atom {
                Atom::Draw(..) => (atom.needs_and_gives()[0].clone(), true),
                Atom::Call(Predicate { function, .. }, columns) => {
                    let is_below = !effects.together(task.predicate.function, *function);
                    (mode.split(columns)[0].clone(), is_below && !effects.has_open_tests())
                }
                Atom::Let(..) | Atom::Equal(..) => return false,
            };
            let is_data =
                |it: &VariableId| self.relations.program.types.order(terms.0[*it].ty) == 0;
            is_certain
                && needs.iter().all(|it| given.contains(it) || terms.value(*it).is_some())
                && atom.variables().iter().all(is_data)
                && !rule.body.iter().any(|it| it.is_barrier(effects))
        };
        if !new.cost.beats(&written.cost, callers) {
            written
        } else if written.products.is_empty() || new.scans < written.scans {
            new
        } else if written.products.iter().all(can_count) {
            new.cost.add(&Cost {
                uses: written.cost.uses.clone(),
                pending: written.cost.pending.clone(),
                ..Cost::default()
            });
            Order { if_few: Some(written.into()), ..new }
        } else {
            written
        }
    }

    /// One rule that calls `predicate` itself, so that a check can be a look among the results of
    /// another mode.
    fn delegation(&self, predicate: Predicate) -> Rc<Relation> {
        let mut terms = Terms::default();
        let columns = predicate.columns(self.relations.program).0;
        let head = Vec::from_iter(columns.into_iter().map(|ty| terms.fresh(ty)));
        let body = vec![Atom::Call(predicate, head.clone())];
        Rc::new(Relation { terms, rules: vec![Rule { head, body }] })
    }
}
