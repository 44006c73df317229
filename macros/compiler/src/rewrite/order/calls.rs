//! The mode in which a rule makes a call.

use super::{Orderer, Policy, Step};
use crate::rewrite::cost::{Demand, FAN_OUT, FEW_ROWS, INPUT_ROWS, REACHED};
use crate::rewrite::effects::Effect;
use crate::rewrite::rules::{Mode, Predicate};
use crate::rewrite::search::Ambition;
use consfree_ir::VariableId;

impl Orderer<'_, '_> {
    /// A call in the cheapest of the modes that its bound columns allow.
    pub(super) fn call(
        &mut self,
        callee: Predicate,
        columns: &[VariableId],
        is_last: bool,
    ) -> Option<Step> {
        let written = callee.columns(self.search.relations.program).1;
        let mut best: Option<(f64, Step)> = None;
        for mode in self.modes(callee, columns, written) {
            let Some(step) = self.call_in(callee, columns, [mode, written], is_last) else {
                continue;
            };
            let price = self.price(&step);
            if best.as_ref().is_none_or(|it| price < it.0) {
                best = Some((price, step));
            }
        }
        best.map(|it| it.1)
    }

    /// The modes worth trying. What a mode leaves out of the bound columns is pinned on the results.
    fn modes(&mut self, callee: Predicate, columns: &[VariableId], written: Mode) -> Vec<Mode> {
        let bound = Mode::of(columns.iter().map(|&it| self.is_bound(it)));
        let mut modes = Vec::from_iter((written.0 & !bound.0 == 0).then_some(written));
        let is_plain =
            !self.search.relations.effects.of_function(callee.function, Effect::Searches);
        let is_settled = self.policy == Policy::Written || is_plain && !modes.is_empty();
        if !is_settled
            && self.search.ambition(self.task.predicate.function) == Ambition::Calls
            && self.search.may_turn(callee)
        {
            let constant = Mode::of(columns.iter().map(|&it| self.values[it] == 1.0));
            let all_but_one = (0..columns.len()).rev().map(|it| Mode(bound.0 & !(1 << it)));
            for mode in [bound, constant].into_iter().chain(all_but_one) {
                modes.extend(Some(mode).filter(|it| !modes.contains(it)));
            }
            if bound != Mode::NONE && self.search.relations.curried(callee).is_some() {
                modes.retain(|&it| it != Mode::NONE);
            }
            // The estimates take both ways along a relation to be alike, but one user has few groups
            // and one group many users. So a search from a few values starts where it was written to.
            let few = Mode::of(columns.iter().map(|&it| self.values[it] <= FEW_ROWS));
            let kept = if written.0 & !bound.0 == 0 { written.0 & few.0 } else { 0 };
            modes.retain(|it| kept & !it.0 == 0);
        }
        modes.retain(|&it| {
            !self.task.delegates || (callee, it) != (self.task.predicate, self.task.mode)
        });
        modes
    }

    fn call_in(
        &mut self,
        callee: Predicate,
        columns: &[VariableId],
        [mode, written]: [Mode; 2],
        is_last: bool,
    ) -> Option<Step> {
        let ([given, found], effects) = (mode.split(columns), self.search.relations.effects);
        let pushed = &Mode(mode.0 & !written.0).split(columns)[0];
        if !self.can_match(&found)
            || !pushed.iter().all(|&it| self.search.can_compare(self.terms.0[it].ty))
        {
            return None;
        }
        let demand = Demand::new(
            self.paths,
            given.iter().map(|it| (self.values[*it], self.inputs.contains(it))),
        );
        let (mut cost, results) = self.search.ask(callee, mode, &demand)?;
        let pins = found.iter().filter(|&&it| self.is_bound(it)).count();
        let has_literal = found.iter().any(|&it| self.terms.value(it).is_some());
        let is_tail_call =
            is_last && pins == 0 && found == self.task.mode.split(&self.rule.head)[1];
        if !is_tail_call {
            (cost.work, cost.copying) = (cost.total(demand.calls), 0.0);
        }
        // A recursion that is turned round may do work that the written one is spared.
        cost.turns = (mode != written).into();
        if mode != written && effects.is_recursive(callee.function) && self.is_as_written() {
            (cost.work, cost.copying) = (cost.work * FAN_OUT, cost.copying * FAN_OUT);
        }
        let mut tried = 1.0;
        // Results are filed by their pins alone, and only if they have no costs.
        if has_literal
            || pins > 0 && effects.of_call(callee.function, Effect::Pays) && !callee.is_free
        {
            tried = results;
        } else if pins > 0 && found.len() > 1 {
            cost.work += demand.calls * results * FAN_OUT * FAN_OUT;
        }
        let rows = match pins {
            _ if pins == found.len() => 1.0 / FAN_OUT,
            0 => results,
            _ => (results / INPUT_ROWS.powi(pins as i32)).max(results.min(FAN_OUT)),
        };
        let values = (demand.calls * results).min(demand.calls.max(results).max(REACHED) * FAN_OUT);
        let is_key =
            |&it: &VariableId| self.is_bound(it) && self.search.is_key(self.terms.0[it].ty);
        let is_anchored = rows <= FAN_OUT || columns.iter().any(is_key);
        Some(Step { mode, cost, rows, tried, values, is_tail_call, is_anchored, is_product: false })
    }
}
