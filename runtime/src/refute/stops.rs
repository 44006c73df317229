//! Turns what stopped a way into a [`Stop`].

use super::lists::Cell;
use super::outline::{Cause, Demand, Entry};
use super::patterns::{Patterns, WIDTH};
use super::proof::{self, Step};
use super::record::{End, Ending, Fact, GoalId, Record};
use super::{Reason, Stop};
use crate::data::show::{Shown, captures};
use crate::data::terms::{Term, Terms};
use crate::paper::walk::Drawn;
use crate::{Program, Value};
use consfree_ir::{Clause, Expr, ExprKind, Id, Line, Pattern, VariableId};
use std::sync::Arc;

/// The most steps of a test's derivation that are searched for its rows.
const MOST_PROOF_STEPS: usize = 200;
/// The most patterns that a stop lists.
const MOST_PATTERNS: usize = 64;

/// The most items that a stop names as drawn, and the most calls above it that are searched for them.
const MOST_DRAWN: usize = 8;
const MOST_CALLERS: usize = 32;

/// Words the findings of one search.
pub(super) struct Reporter<'a, 'p, 'b> {
    /// It has no inputs, so that a value does not keep them alive.
    pub program: Program,
    pub record: &'a Record<'p, 'b>,
    pub terms: &'a Arc<Terms>,
}

impl Reporter<'_, '_, '_> {
    pub fn stop(&self, end: Cell, site: Option<&Expr>, cause: Cause) -> Stop {
        let (record, end) = (self.record, &self.record.ends[end]);
        let function = &record.program.functions[record.function(end.goal, self.terms)];
        let line = site.map(|site| site.line).filter(|line| line.number > 0);
        let clause = record.clause(end.goal, self.terms);
        let line =
            line.or(clause.or(function.clauses.first()).map(|it| it.line)).unwrap_or_default();
        let variables = record.variables_at(end, self.terms);
        let named = |id: VariableId| {
            Some((clause?.variables[id].name.clone(), self.value(variables[id.index()])))
        };
        let (of_call, of_body) =
            clause.zip(site).map(|(clause, site)| scope(clause, site)).unwrap_or_default();
        Stop {
            function: function.name.clone(),
            arguments: self.arguments(end.goal).iter().map(|&it| self.value(it)).collect(),
            line: Some(line.number).filter(|&number| number > 0),
            place: self.place(line),
            parameters: of_call.len(),
            values: of_call.into_iter().chain(of_body).filter_map(named).collect(),
            drawn: Vec::new(),
            reason: self.reason(end, site, cause),
        }
    }

    /// The last items that were drawn on the way to an entry, latest first.
    pub fn drawn(&self, entries: &[Entry<'_>], entry: &Entry<'_>) -> Vec<(String, Value)> {
        let above = std::iter::successors(Some(entry), |it| Some(&entries[it.parent? as usize]));
        let ends = above.take(MOST_CALLERS).filter_map(|entry| entry.end);
        let notes = ends.flat_map(|end| self.record.notes_of(&self.record.ends[end]));
        let drawn = notes.filter_map(|(_, note)| match note.fact {
            Fact::Drew(list, item) => Some((self.list(list), self.value(item))),
            _ => None,
        });
        drawn.take(MOST_DRAWN).collect()
    }

    pub fn place(&self, line: Line) -> String {
        self.record.program.place(line).unwrap_or("the prelude".into())
    }

    /// `f a b`, or the text of a lambda or a test with its outer variables.
    pub fn call(&self, goal: GoalId) -> String {
        let hidden = captures(self.record.program, self.record.function(goal, self.terms));
        let mut text = self.shown(self.record.goal(goal).call).head_only().shortened(2 * WIDTH);
        for &argument in self.arguments(goal).iter().skip(hidden) {
            text += " ";
            text += &self
                .input_name(argument)
                .unwrap_or_else(|| self.shown(argument).in_argument_place().shortened(WIDTH));
        }
        text
    }

    pub fn short(&self, term: Term) -> String {
        self.shown(term).shortened(WIDTH)
    }

    pub fn list(&self, drawn: Drawn) -> String {
        match drawn {
            Drawn::Input(input) => self.record.program.inputs[input].name.clone(),
            Drawn::Range(first, end) => format!("{first}..{end}"),
            Drawn::List(list) => self.input_name(list).unwrap_or_else(|| self.short(list)),
        }
    }

    pub fn patterns<'a>(&'a self, variables: &'a [Term]) -> Patterns<'a> {
        Patterns { program: self.record.program, terms: self.terms, variables }
    }

    /// Whether the operand is that of `all!(e)`. It is `!e`, so the user sees the other result.
    pub fn is_universal(&self, operand: GoalId) -> bool {
        let function = &self.record.program.functions[self.record.function(operand, self.terms)];
        function.is_universal()
    }

    fn reason(&self, end: &End<'_>, site: Option<&Expr>, cause: Cause) -> Reason {
        match cause {
            Cause::End => self.ending(end),
            Cause::Cycle(goal) => Reason::Cycle { call: self.call(goal) },
            Cause::Prelude(demand) => self.prelude(demand),
            Cause::Compared(sides, result) => {
                let Some(ExprKind::Compare(comparison, _)) = site.map(|it| &it.kind) else {
                    unreachable!("a comparison is noted at its own expression")
                };
                let ([left, right], holds) =
                    (sides.map(|it| self.value(it)), self.terms.is_true(result));
                Reason::Comparison { left, operator: comparison.symbol(), right, holds }
            }
            Cause::Test(operand, result) => {
                let proved = result.filter(|&it| self.terms.is_true(it));
                let steps = proved.map(|it| {
                    proof::steps(self.record, self.terms, (operand, it), MOST_PROOF_STEPS).0
                });
                let rows = steps.into_iter().flatten().filter_map(|(_, step)| match step {
                    Step::Drew(list, row) => Some((self.list(list), self.value(row))),
                    Step::Gives(..) => None,
                });
                let holds = result.map(|it| self.terms.is_true(it) != self.is_universal(operand));
                Reason::Test { test: self.call(operand), holds, rows: rows.collect() }
            }
        }
    }

    fn ending(&self, end: &End<'_>) -> Reason {
        let patterns = self.patterns(self.record.variables_at(end, self.terms));
        match (end.kind, end.site.map(|site| &site.kind)) {
            (Ending::Returned(value), _) => Reason::OtherResult(self.value(value)),
            (Ending::NoClause, _) => {
                let function =
                    &self.record.program.functions[self.record.function(end.goal, self.terms)];
                let arguments = self.arguments(end.goal);
                let show =
                    |clause: &Clause| {
                        let typed = clause.patterns.iter().zip(arguments);
                        let is_argument = arguments.len() > 1;
                        Vec::from_iter(typed.map(|(it, &value)| {
                            patterns.show(it, self.terms.ty(value), is_argument)
                        }))
                        .join(" ")
                    };
                Reason::NoClause {
                    patterns: function.clauses.iter().take(MOST_PATTERNS).map(show).collect(),
                }
            }
            (Ending::NoArm(value), Some(ExprKind::Match(_, arms))) => {
                let shown =
                    arms.iter().map(|arm| patterns.show(&arm.pattern, self.terms.ty(value), false));
                Reason::NoMatch {
                    value: self.value(value),
                    patterns: shown.take(MOST_PATTERNS).collect(),
                }
            }
            (Ending::NoItem(drawn), Some(ExprKind::Draw(list, arm))) => {
                let item = self.record.program.types.parts(list.ty)[0];
                Reason::NoRow {
                    list: self.list(drawn),
                    key: patterns.show(&arm.pattern, item, false),
                }
            }
            (_, Some(ExprKind::Primitive(..))) => Reason::OutOfRange,
            _ => Reason::Fail,
        }
    }

    /// A search of a list that found nothing reads as a draw does.
    fn prelude(&self, Demand { goal, wanted }: Demand) -> Reason {
        let name = &self.record.program.functions[self.record.function(goal, self.terms)].name;
        let result =
            self.record.answers.iter(self.record.goal(goal).answers).next().map(|(_, it)| it.value);
        let no_row = |list, key| Reason::NoRow { list: self.list(Drawn::List(list)), key };
        match (name.split('_').next(), self.arguments(goal), result) {
            (Some("each"), &[list], _) => {
                no_row(list, wanted.map_or("_".into(), |it| self.short(it)))
            }
            (Some("lookup"), &[key, list], None) => {
                no_row(list, format!("({}, _)", self.short(key)))
            }
            (Some("member"), &[item, list], Some(found)) if !self.terms.is_true(found) => {
                no_row(list, self.short(item))
            }
            _ => Reason::Prelude { call: self.call(goal), result: result.map(|it| self.value(it)) },
        }
    }

    fn arguments(&self, goal: GoalId) -> &[Term] {
        self.terms.children(self.record.goal(goal).call)
    }

    /// The name of the input that a value is, unless it is so small that it may be so by chance.
    fn input_name(&self, value: Term) -> Option<String> {
        let input =
            self.record.inputs.get(value).filter(|_| self.terms.split_first(value).is_some());
        input.map(|input| self.record.program.inputs[input].name.clone())
    }

    fn shown(&self, term: Term) -> Shown<'_> {
        Shown::new(self.record.program, self.terms, term)
    }

    fn value(&self, term: Term) -> Value {
        Value::of_term(&self.program, self.terms, term)
    }
}

/// The variables that are in scope at `site`: those of the clause's patterns, and those of its body.
fn scope(clause: &Clause, site: &Expr) -> (Vec<VariableId>, Vec<VariableId>) {
    let (mut pending, mut patterns) = (vec![(&clause.body, 0, None)], Vec::new());
    while let Some((expr, outer, own)) = pending.pop() {
        patterns.truncate(outer);
        patterns.extend(own);
        if std::ptr::eq(expr, site) {
            break;
        }
        let arms = match &expr.kind {
            ExprKind::Match(_, arms) => &arms[..],
            ExprKind::Draw(_, arm) => std::slice::from_ref(&**arm),
            _ => &[],
        };
        let operands = expr.children();
        let operands = &operands[..operands.len() - arms.len()];
        pending.extend(operands.iter().map(|&operand| (operand, patterns.len(), None)));
        pending.extend(arms.iter().map(|arm| (&arm.body, patterns.len(), Some(&arm.pattern))));
    }
    (bound_by(clause.patterns.iter().collect()), bound_by(patterns))
}

fn bound_by(mut patterns: Vec<&Pattern>) -> Vec<VariableId> {
    let mut variables = Vec::new();
    while let Some(pattern) = patterns.pop() {
        if let Pattern::Variable(variable) = pattern {
            variables.push(*variable);
        }
        patterns.extend(pattern.children());
    }
    variables.reverse();
    variables
}
