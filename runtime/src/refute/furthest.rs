//! Finds the stops that got furthest down a list argument, and the patterns that were tried there.

use super::Furthest;
use super::lists::Cell;
use super::outline::Cause;
use super::record::{End, Ending, Fact, GoalId, ROOT};
use super::stops::Reporter;
use crate::Error;
use crate::budget::Counted;
use crate::data::terms::{Head, Term};
use crate::paper::walk::Matcher;
use consfree_ir::{Expr, ExprKind, Id, IntType, Pattern, Type, TypeId, Types};

/// The most stops, and the most patterns, that are kept.
const MOST: usize = 100;

impl Reporter<'_, '_, '_> {
    pub fn furthest(&self) -> Result<Option<Furthest>, Error> {
        let Some(mut list) = Progress::new(self)? else { return Ok(None) };
        let (record, mut position, mut stops) = (self.record, 0, Vec::new());
        for goal in record.goals.iter() {
            record.budget().work(1)?;
            for (cell, end) in record.ends.iter(goal.ends) {
                let Some((reached, site, cause)) = list.reach_of(&end) else { continue };
                if reached > position {
                    (position, stops) = (reached, Vec::<(Cell, _, _)>::new());
                }
                stops.extend(
                    (reached == position && stops.len() < MOST).then_some((cell, site, cause)),
                );
            }
        }
        if stops.is_empty() {
            return Ok(None);
        }
        let patterns = list.patterns_at(position, &stops)?;
        let stops =
            stops.into_iter().map(|(end, site, cause)| self.stop(end, site, cause)).collect();
        Ok(Some(Furthest { argument: list.argument, position: position as usize, stops, patterns }))
    }
}

/// Measures how far down one list a way has got.
struct Progress<'r, 'a, 'p, 'b> {
    reporter: &'r Reporter<'a, 'p, 'b>,
    argument: usize,
    item: TypeId,
    /// For each term that is a suffix of the list, its position plus 1.
    positions: Counted<'b, u32>,
    /// Room for the variables of a pattern.
    variables: Vec<Term>,
}

/// A position at which a pattern failed, with the pattern for that item, or none for the end.
type Mismatch<'p> = (u32, Option<&'p Pattern>);

impl<'r, 'a, 'p, 'b> Progress<'r, 'a, 'p, 'b> {
    /// It is for the last argument that is a text, or else the last that is a list.
    fn new(reporter: &'r Reporter<'a, 'p, 'b>) -> Result<Option<Self>, Error> {
        let (terms, record) = (reporter.terms, reporter.record);
        let types = &record.program.types;
        let arguments = terms.children(record.goal(ROOT).call).iter().enumerate();
        let lists = arguments.filter_map(|(at, &list)| match types[terms.ty(list)] {
            Type::List(item) => Some((at, list, item)),
            _ => None,
        });
        let is_text = |item| matches!(types[item], Type::Char | Type::Int(IntType::U8));
        let Some((argument, list, item)) = lists.max_by_key(|&(at, _, item)| (is_text(item), at))
        else {
            return Ok(None);
        };
        let mut positions = Counted::filled(record.budget(), 0, terms.len())?;
        let suffixes = std::iter::successors(Some(list), |&it| Some(terms.split_first(it)?.1));
        for (after, suffix) in (1..).zip(suffixes) {
            record.budget().work(1)?;
            positions[suffix.index()] = after;
        }
        let clauses = record.program.functions.iter().flat_map(|function| &function.clauses);
        let variables = vec![list; clauses.map(|it| it.variables.len()).max().unwrap_or(0)];
        Ok(Some(Self { reporter, argument, item, positions, variables }))
    }

    /// How far a way had got, and what stopped it, if it was stopped or said `false`.
    fn reach_of(&mut self, end: &End<'p>) -> Option<(u32, Option<&'p Expr>, Cause)> {
        let (terms, record) = (self.reporter.terms, self.reporter.record);
        let arguments = terms.children(record.goal(end.goal).call);
        let last = record.notes_of(end).next().map(|(_, note)| (note.site, note.fact));
        let (values, site, cause) = match (end.kind, last) {
            (Ending::Returned(it), _) if terms.ty(it) != Types::BOOL || terms.is_true(it) => {
                return None;
            }
            (Ending::Returned(_) | Ending::Fail, Some((site, Fact::Compared(sides, result)))) => {
                (Some(sides), site, Cause::Compared(sides, result))
            }
            // The call that said `false` has its own stop.
            (Ending::Returned(it), Some((_, Fact::Called(_, result)))) if it == result => {
                return None;
            }
            (Ending::NoArm(value), _) => (Some([value; 2]), end.site, Cause::End),
            (Ending::Returned(_) | Ending::Fail | Ending::NoClause | Ending::NoItem(_), _) => {
                (None, end.site, Cause::End)
            }
            _ => return None,
        };
        let at_hand = values
            .and_then(|it| self.position_among(&it))
            .or_else(|| self.position_among(arguments));
        let matched = self.mismatches_at(end).into_iter().map(|(position, _)| position).max();
        Some((matched.or(at_hand)?, site, cause))
    }

    /// The furthest suffix among some values. The empty list may be there by chance, so it counts last.
    fn position_among(&self, values: &[Term]) -> Option<u32> {
        let terms = self.reporter.terms;
        let parts = values.iter().flat_map(|value| match terms.head(*value) {
            Head::Tuple => terms.children(*value),
            _ => std::slice::from_ref(value),
        });
        let found = parts.filter_map(|&it| Some((terms.head(it) != Head::Nil, self.position(it)?)));
        found.max().map(|(_, position)| position)
    }

    fn position(&self, suffix: Term) -> Option<u32> {
        self.positions[suffix.index()].checked_sub(1)
    }

    /// Where the patterns failed at which a way ended.
    fn mismatches_at(&mut self, end: &End<'p>) -> Vec<Mismatch<'p>> {
        let variables = self.reporter.record.variables_at(end, self.reporter.terms);
        self.variables[..variables.len()].copy_from_slice(variables);
        match (end.kind, end.site) {
            (Ending::NoClause, _) => self.of_clauses(end.goal),
            (Ending::NoArm(value), Some(site)) => self.of_arms(site, value),
            _ => Vec::new(),
        }
    }

    /// Where each clause failed that the call passed over.
    fn of_clauses(&mut self, id: GoalId) -> Vec<Mismatch<'p>> {
        let (terms, record) = (self.reporter.terms, self.reporter.record);
        let (goal, mut found) = (record.goal(id), Vec::new());
        let clauses = &record.program.functions[record.function(id, terms)].clauses;
        let is_unmatched =
            || record.ends.iter(goal.ends).any(|(_, it)| matches!(it.kind, Ending::NoClause));
        let passed = goal
            .clause
            .map_or_else(|| if is_unmatched() { clauses.len() } else { 0 }, |it| it as usize);
        for clause in &clauses[..passed] {
            found.extend(self.of_all(&clause.patterns, terms.children(goal.call)));
        }
        found
    }

    /// Where each arm failed that a `match` passed over.
    fn of_arms(&mut self, site: &'p Expr, value: Term) -> Vec<Mismatch<'p>> {
        let ExprKind::Match(_, arms) = &site.kind else { return Vec::new() };
        let passed = arms.iter().take_while(|arm| !self.matches(&arm.pattern, value)).count();
        arms[..passed].iter().filter_map(|arm| self.of_one(&arm.pattern, value)).collect()
    }

    /// Where some patterns fail, if only one of them does.
    fn of_all(&mut self, patterns: &'p [Pattern], values: &[Term]) -> Option<Mismatch<'p>> {
        let failing = Vec::from_iter(
            patterns.iter().zip(values).filter(|(it, value)| !self.matches(it, **value)),
        );
        let [(pattern, &value)] = failing[..] else { return None };
        self.of_one(pattern, value)
    }

    fn of_one(&mut self, pattern: &'p Pattern, mut value: Term) -> Option<Mismatch<'p>> {
        let terms = self.reporter.terms;
        match pattern {
            Pattern::Alias(_, inner) => self.of_one(inner, value),
            Pattern::Tuple(parts) => self.of_all(parts, terms.children(value)),
            Pattern::List(items, rest) => {
                for pattern in items {
                    match terms.split_first(value) {
                        Some((item, after)) if self.matches(pattern, item) => value = after,
                        _ => return Some((self.position(value)?, Some(pattern))),
                    }
                }
                match rest {
                    Some(rest) => self.of_one(rest, value),
                    None => Some((self.position(value)?, None)),
                }
            }
            _ => None,
        }
    }

    fn matches(&mut self, pattern: &Pattern, value: Term) -> bool {
        let (terms, budget) = (self.reporter.terms, self.reporter.record.budget());
        Matcher { terms, budget, variables: &mut self.variables }.one(pattern, value)
    }

    /// The patterns for the item at a position, once each.
    fn patterns_at(
        &mut self,
        position: u32,
        stops: &[(Cell, Option<&'p Expr>, Cause)],
    ) -> Result<Vec<String>, Error> {
        let (reporter, record) = (self.reporter, self.reporter.record);
        let mut patterns = Vec::new();
        let mut add = |this: &Self, found: Vec<Mismatch<'p>>| {
            for (_, pattern) in found.into_iter().filter(|&(at, _)| at == position) {
                let show = |it| reporter.patterns(&this.variables).show(it, this.item, false);
                let shown = pattern.map_or("[]".into(), show);
                patterns.extend(
                    Some(shown).filter(|it| patterns.len() < MOST && !patterns.contains(it)),
                );
            }
        };
        for goal in (0..record.goals.len()).map(GoalId::new) {
            record.budget().work(1)?;
            let found = self.of_clauses(goal);
            add(self, found);
        }
        for &(site, value) in record.matches.iter() {
            record.budget().work(1)?;
            let found = self.of_arms(site, value);
            add(self, found);
        }
        for &(end, ..) in stops {
            let found = self.mismatches_at(&record.ends[end]);
            add(self, found);
        }
        Ok(patterns)
    }
}
