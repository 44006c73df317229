//! The rules of each predicate, as written and in their simplest form, made when they are first needed.

use super::effects::{Effect, Effects, is_operand};
use super::rules::{Atom, Mode, Part, Predicate, Relation, Rule, Terms};
use super::simplify::simplify;
use super::terms::{as_truth, erase_unused, is_irrefutable, visit_pattern};
use super::translate::translate;
use consfree_ir::{Aggregate, Expr, ExprKind, FunctionId, Origin, Pattern, Program, VariableId};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// How many views may be put in place inside each other.
const MOST_DEPTH: usize = 8;

pub struct Relations<'p> {
    pub program: &'p Program,
    pub effects: &'p Effects<'p>,
    written: FxHashMap<Predicate, Option<Rc<Relation>>>,
    simplest: FxHashMap<Predicate, Option<Rc<Relation>>>,
    can_turn: FxHashMap<Predicate, bool>,
    depth: usize,
}

impl<'p> Relations<'p> {
    pub fn new(program: &'p Program, effects: &'p Effects<'p>) -> Self {
        let (written, simplest, can_turn, depth) = Default::default();
        Self { program, effects, written, simplest, can_turn, depth }
    }

    /// The predicate that a test, or else a call, of `function` asks.
    pub fn asked(&self, function: FunctionId) -> Predicate {
        let is_any = self.program.functions[function].origin == Origin::Operand(Aggregate::Any);
        let part = if is_any { Part::Giving(true) } else { Part::All };
        self.predicate(function, part, is_operand(self.program, function))
    }

    fn predicate(&self, function: FunctionId, part: Part, is_tested: bool) -> Predicate {
        let is_free = is_tested && self.effects.of_function(function, Effect::Pays);
        Predicate { function, part, is_free }
    }

    /// The rules of `predicate` in which all is as it was written, costs included.
    pub fn written(&mut self, predicate: Predicate) -> Option<Rc<Relation>> {
        // A sum counts the ways through its operand, which one rule keeps and several may not.
        let is_a_sum = self.is_a_sum(predicate);
        let rules = || translate(self.program, self.effects, predicate);
        let suits = |it: &Relation| !is_a_sum || it.rules.len() == 1;
        self.written.entry(predicate).or_insert_with(|| rules().filter(suits).map(Rc::new)).clone()
    }

    fn is_a_sum(&self, predicate: Predicate) -> bool {
        match self.program.functions[predicate.function].origin.aggregate() {
            None | Some(Aggregate::Any | Aggregate::Min | Aggregate::Max) => false,
            Some(Aggregate::Sum) => true,
        }
    }

    pub fn simplest(&mut self, predicate: Predicate) -> Option<Rc<Relation>> {
        if let Some(known) = self.simplest.get(&predicate) {
            return known.clone();
        }
        self.depth += 1;
        let relation = match predicate.part {
            Part::All | Part::Giving(_) => self.simplified(predicate),
            Part::Keys => self.keys(predicate.function),
        };
        self.depth -= 1;
        self.simplest.entry(predicate).or_insert(relation.map(Rc::new)).clone()
    }

    /// Whether `predicate` may run in a mode other than the one in which it was written.
    pub fn can_turn(&mut self, predicate: Predicate) -> bool {
        let known = self.can_turn.get(&predicate).copied();
        let can_turn = known.unwrap_or_else(|| self.is_a_plain_relation(predicate));
        *self.can_turn.entry(predicate).or_insert(can_turn)
    }

    fn is_a_plain_relation(&mut self, predicate: Predicate) -> bool {
        let (function, effects, rules) =
            (predicate.function, self.effects, self.simplest(predicate));
        let is_data = |&ty: &_| self.program.types.order(ty) == 0 && !self.program.types.is_int(ty);
        // A recursion that makes no choice runs far more quickly as it is than as a relation.
        let is_plain_loop = |rules: &Relation| {
            !effects.of_function(function, Effect::Searches) && self.recurs(function, rules)
        };
        predicate.columns(self.program).0.iter().all(is_data)
            && !effects.of_function(function, Effect::Raises)
            && (predicate.is_free || !effects.of_function(function, Effect::Emits))
            && rules.is_some_and(|it| !is_plain_loop(&it))
            && self.recurs_only_by_atoms(predicate)
    }

    /// Whether no way from `predicate` back to its function leads through a negation, an aggregate or
    /// a closure. Such a recursion is cheap only while it asks for no more than it needs.
    fn recurs_only_by_atoms(&mut self, predicate: Predicate) -> bool {
        let (mut members, mut next, function) = (vec![predicate], 0, predicate.function);
        while let Some(&member) = members.get(next) {
            next += 1;
            let Some(relation) = self.simplest(member) else { return false };
            for atom in relation.rules.iter().flat_map(|rule| &rule.body) {
                match atom {
                    _ if !self.leads_to(function, atom) => {}
                    Atom::Call(callee, _) => {
                        members.extend(Some(*callee).filter(|it| !members.contains(it)))
                    }
                    Atom::Let(..) | Atom::Draw(..) | Atom::Equal(..) => return false,
                }
            }
        }
        true
    }

    /// Whether some rule of `relation` may lead back to `function`.
    pub fn recurs(&self, function: FunctionId, relation: &Relation) -> bool {
        relation.rules.iter().flat_map(|rule| &rule.body).any(|atom| self.leads_to(function, atom))
    }

    fn leads_to(&self, function: FunctionId, atom: &Atom) -> bool {
        match atom {
            Atom::Call(callee, _) => self.effects.together(function, callee.function),
            Atom::Let(value, _) => self.effects.leads_to(function, value),
            Atom::Draw(..) | Atom::Equal(..) => false,
        }
    }

    fn simplified(&mut self, predicate: Predicate) -> Option<Relation> {
        let Relation { mut terms, rules } = Relation::clone(&*self.written(predicate)?);
        let arguments = predicate.columns(self.program).1.0.count_ones() as usize;
        let mut kept = Vec::new();
        for mut rule in rules {
            if simplify(self.effects, &terms, &mut rule, arguments) {
                for atom in std::mem::take(&mut rule.body) {
                    let atoms = self.specialise(atom, predicate, &mut terms)?;
                    rule.body.extend(atoms);
                }
                kept.extend(simplify(self.effects, &terms, &mut rule, arguments).then_some(rule));
            }
        }
        let draws = (0..arguments).find_map(|list| self.as_draws(predicate, &terms, &kept, list));
        Some(Relation { rules: draws.unwrap_or(kept), terms })
    }

    /// What `atom` comes to where its result is known, or where costs are left out. There is nothing
    /// if it has a cost that cannot be left out.
    fn specialise(&mut self, atom: Atom, own: Predicate, terms: &mut Terms) -> Option<Vec<Atom>> {
        let is_free = own.is_free;
        let may_split = |it| !self.effects.of_function(it, Effect::Raises);
        let known = |term: &VariableId| terms.value(*term).and_then(as_truth);
        let (callee, columns) = match &atom {
            Atom::Let(value, Pattern::Variable(result))
                if known(result) == Some(true)
                    && let Some((operand, columns)) = as_test(value) =>
            {
                if self.is_a_sum(own) || !may_split(operand) {
                    return Some(self.after_its_equalities(atom, own, operand, &columns, terms));
                }
                (self.asked(operand), columns)
            }
            _ if self.is_a_sum(own) => return Some(vec![atom]),
            Atom::Call(Predicate { function, .. }, columns) => {
                let callee = &self.program.functions[*function];
                let result = self.program.types.split(callee.ty, callee.arity).1;
                let gives_bool = result == consfree_ir::Types::BOOL && may_split(*function);
                match columns.last().and_then(known).filter(|_| gives_bool) {
                    Some(truth) => {
                        let callee = self.predicate(*function, Part::Giving(truth), is_free);
                        (callee, columns[..columns.len() - 1].to_vec())
                    }
                    None => (self.predicate(*function, Part::All, is_free), columns.clone()),
                }
            }
            Atom::Let(value, _) if is_free && atom.has(self.effects, Effect::Pays) => {
                let (ExprKind::Cost(parts) | ExprKind::Emit(parts)) = &value.kind else {
                    return None;
                };
                return self.effects.is_harmless(&parts[0]).then(Vec::new);
            }
            Atom::Let(..) | Atom::Draw(..) | Atom::Equal(..) => return Some(vec![atom]),
        };
        let is_below = !self.effects.together(own.function, callee.function);
        let view = is_below.then(|| self.in_place(callee, &columns, terms)).flatten();
        Some(view.unwrap_or_else(|| vec![Atom::Call(callee, columns)]))
    }

    /// A `test` that must stay one, after the equalities with which its `operand` starts.
    fn after_its_equalities(
        &mut self,
        test: Atom,
        own: Predicate,
        operand: FunctionId,
        columns: &[VariableId],
        terms: &mut Terms,
    ) -> Vec<Atom> {
        let is_below = self.depth < MOST_DEPTH && !self.effects.together(own.function, operand);
        let relation = is_below.then(|| self.simplest(self.asked(operand))).flatten();
        let Some(relation) = relation.filter(|it| it.rules.len() == 1) else { return vec![test] };
        let rule = &relation.rules[0];
        let equalities = match_head(&relation.terms, rule, columns, terms).1;
        equalities.into_iter().chain((!rule.body.is_empty()).then_some(test)).collect()
    }

    /// The body of a view that only renames one atom. A view that drops a column stays a call, whose
    /// results have no repeats.
    fn in_place(
        &mut self,
        view: Predicate,
        columns: &[VariableId],
        terms: &mut Terms,
    ) -> Option<Vec<Atom>> {
        if self.depth >= MOST_DEPTH || self.effects.of_function(view.function, Effect::Raises) {
            return None;
        }
        let relation = self.simplest(view)?;
        let [rule] = &relation.rules[..] else { return None };
        let (mut renamed, equalities) = match_head(&relation.terms, rule, columns, terms);
        let is_kept =
            |it: &VariableId| renamed.contains_key(it) || relation.terms.value(*it).is_some();
        let suits = |atom: &Atom| match atom {
            Atom::Draw(list, pattern) => {
                let is_input = |it: &VariableId| terms.is_input(*it);
                view.part == Part::All
                    && (relation.terms.is_input(*list) || renamed.get(list).is_some_and(is_input))
                    && atom.variables().iter().all(is_kept)
                    && !ignores_a_part(pattern)
            }
            Atom::Call(_, columns) => columns.iter().all(is_kept),
            Atom::Let(value, _) => matches!(value.kind, ExprKind::Variable(_)),
            Atom::Equal(..) => true,
        };
        let is_barrier = |atom: &Atom| atom.is_barrier(self.effects);
        if rule.body.len() > 1 || !rule.body.iter().all(suits) || rule.body.iter().any(is_barrier) {
            return None;
        }
        if self.recurs(view.function, &relation) {
            return None;
        }
        let mut body = rule.body.clone();
        for atom in &mut body {
            atom.rename(&mut |it| {
                *it = *renamed.entry(*it).or_insert_with(|| match relation.terms.value(*it) {
                    Some(value) => terms.constant(value.clone()),
                    None => terms.0.push(relation.terms.0[*it].clone()),
                });
            });
        }
        Some(body.into_iter().chain(equalities).collect())
    }

    /// The rules as draws, if they walk down the column `list`: one passes over any item with all else
    /// unchanged, and the others look only at the first item.
    fn as_draws(
        &self,
        own: Predicate,
        terms: &Terms,
        rules: &[Rule],
        list: usize,
    ) -> Option<Vec<Rule>> {
        let (mut draws, mut moves_on) = (Vec::new(), false);
        for rule in rules {
            let whole = rule.head[list];
            let [Atom::Let(value, Pattern::List(items, Some(rest))), others @ ..] = &rule.body[..]
            else {
                return None;
            };
            let [item] = &items[..] else { return None };
            if value.kind != ExprKind::Variable(whole) || rule.occurrences(whole) != 2 {
                return None;
            }
            let (mut item, mut rest) = (item.clone(), (**rest).clone());
            let is_used = |it| terms.value(it).is_some() || rule.occurrences(it) > 1;
            [&mut item, &mut rest].into_iter().for_each(|it| erase_unused(it, &is_used));
            if rest == Pattern::Wildcard && !others.iter().any(|it| self.leads_to(own.function, it))
            {
                let body = [&[Atom::Draw(whole, item)], others].concat();
                draws.push(Rule { head: rule.head.clone(), body });
                continue;
            }
            let Pattern::Variable(tail) = rest else { return None };
            let mut onward = rule.head.clone();
            onward[list] = tail;
            let mut names = 0;
            visit_pattern(&mut item, &mut |_, _| names += 1);
            let is_general =
                |&it: &VariableId| terms.value(it).is_none() && rule.occurrences(it) == 2;
            moves_on = names == 0
                && is_irrefutable(&item)
                && onward.iter().all(is_general)
                && others == [Atom::Call(own, onward)];
            if !moves_on {
                return None;
            }
        }
        let is_pure = !draws.iter().flat_map(|it| &it.body).any(|it| it.is_barrier(self.effects));
        (moves_on && is_pure).then_some(draws)
    }

    /// The relation that finds a recursive relation of pairs one first column at a time, if all in
    /// its recursion is written without arguments. Sets of single values are much the quicker.
    pub fn curried(&mut self, predicate: Predicate) -> Option<Rc<Relation>> {
        let (program, function) = (self.program, predicate.function);
        let (columns, written) = predicate.columns(program);
        let (&[first, second], Mode::NONE) = (&columns[..], written) else { return None };
        let mut members =
            program.functions.enumerate().filter(|it| self.effects.together(it.0, function));
        if predicate.part != Part::All || !members.all(|(_, member)| member.arity == 0) {
            return None;
        }
        let (own, keys) =
            (self.simplest(predicate)?, Predicate { part: Part::Keys, is_free: false, function });
        if !self.recurs(function, &own) || !self.can_turn(predicate) {
            return None;
        }
        self.simplest(keys)?;
        let mut terms = Terms::default();
        let head = vec![terms.fresh(first), terms.fresh(second)];
        let body = vec![Atom::Call(keys, vec![head[0]]), Atom::Call(predicate, head.clone())];
        Some(Rc::new(Relation { terms, rules: vec![Rule { head, body }] }))
    }

    /// Rules that give each constant, and each column of an input, from which the first column of
    /// `function` can be copied.
    fn keys(&mut self, function: FunctionId) -> Option<Relation> {
        let mut keys = Relation::default();
        let key = keys.terms.fresh(Predicate::whole(function).columns(self.program).0[0]);
        let mut columns = vec![(Predicate::whole(function), 0)];
        let mut next = 0;
        while let Some(&(predicate, column)) = columns.get(next) {
            next += 1;
            let relation = self.simplest(predicate)?;
            for rule in &relation.rules {
                let wanted = rule.head[column];
                let mut binders =
                    rule.body.iter().filter(|it| it.needs_and_gives()[1].contains(&wanted));
                let drawn = binders.clone().find_map(|atom| match atom {
                    Atom::Draw(list, pattern) if relation.terms.is_input(*list) => {
                        Some((*list, pattern))
                    }
                    _ => None,
                });
                let source = if let Some(value) = relation.terms.value(wanted) {
                    Rule { head: vec![keys.terms.constant(value.clone())], body: Vec::new() }
                } else if let Some((list, pattern)) = drawn {
                    let mut pattern = pattern.clone();
                    erase_unused(&mut pattern, &|it| it == wanted);
                    let mut is_plain = true;
                    visit_pattern(&mut pattern, &mut |it, _| {
                        is_plain &= std::mem::replace(it, key) == wanted
                    });
                    let list = keys.terms.constant(relation.terms.value(list)?.clone());
                    is_plain
                        .then(|| Rule { head: vec![key], body: vec![Atom::Draw(list, pattern)] })?
                } else {
                    let Atom::Call(callee, terms) = binders.next()? else { return None };
                    let source = (*callee, terms.iter().position(|&it| it == wanted)?);
                    columns.extend(Some(source).filter(|it| !columns.contains(it)));
                    continue;
                };
                keys.rules.extend(Some(source).filter(|it| !keys.rules.contains(it)));
            }
        }
        Some(keys)
    }
}

/// The caller's term for each term in the head of `rule`, and what the head asks of the `columns`.
fn match_head(
    own: &Terms,
    rule: &Rule,
    columns: &[VariableId],
    terms: &mut Terms,
) -> (FxHashMap<VariableId, VariableId>, Vec<Atom>) {
    let (mut renamed, mut equalities) = (FxHashMap::default(), Vec::new());
    for (&term, &column) in rule.head.iter().zip(columns) {
        let constant = own.value(term).map(|it| terms.constant(it.clone()));
        let first = *renamed.entry(term).or_insert(constant.unwrap_or(column));
        equalities.extend((first != column).then_some(Atom::Equal(column, first)));
    }
    (renamed, equalities)
}

/// The operand of `expr` and the terms that it is given, if `expr` is an `any!`.
fn as_test(expr: &Expr) -> Option<(FunctionId, Vec<VariableId>)> {
    let ExprKind::Test(Aggregate::Any, operand) = &expr.kind else { return None };
    let ExprKind::Call(function, _) = operand.kind else { return None };
    let leaves = operand.descendants().filter_map(|part| match part.kind {
        ExprKind::Variable(term) => Some(term),
        _ => None,
    });
    Some((function, Vec::from_iter(leaves))).filter(|it| it.1.len() < Mode::MOST_COLUMNS)
}

fn ignores_a_part(pattern: &Pattern) -> bool {
    match pattern {
        Pattern::Wildcard | Pattern::Range(..) | Pattern::Either(_) => true,
        Pattern::Alias(..) => false,
        _ => pattern.children().into_iter().any(ignores_a_part),
    }
}
