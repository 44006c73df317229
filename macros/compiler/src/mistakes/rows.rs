//! Clauses and arms that are never reached.

use super::coverage::Coverage;
use super::{Subject, variables};
use crate::diagnostic::Kind;
use crate::errors::{Error, Errors};
use crate::resolved::{Expr, ExprKind, NodeId, Pattern, PatternKind};
use crate::say::{self, Text};
use crate::tokens::Span;
use std::collections::BTreeSet;

/// A clause or an arm.
struct Row<'a> {
    /// What stands before the `=` or `=>`.
    head: Span,
    patterns: &'a [Pattern],
    body: &'a Expr,
}

/// Refuses each row that is never reached. Where that is so only because of one of the `suspects`,
/// the mistake is that variable.
pub fn check(subject: Subject, suspects: BTreeSet<NodeId>, errors: &mut Errors) {
    let mut checker = Checker { subject, suspects, coverage: Coverage::default(), errors };
    for function in subject.program.functions.iter() {
        let clauses = function.clauses.iter().filter(|clause| subject.is_users(clause.span));
        let rows = clauses.map(|clause| {
            let Span { first, last } = subject.sources.original(clause.span);
            let sign =
                subject.sources.top_level(first..last).find(|&at| subject.sources[at].is("="));
            let head = Span { first, last: sign.map_or(first, |sign| sign - 1) };
            Row { head, patterns: &clause.patterns, body: &clause.body }
        });
        checker.rows("clause", "=", &Vec::from_iter(rows));
    }
    for expr in subject.users_clauses().flat_map(|clause| clause.body.descendants()) {
        if let ExprKind::Match(_, arms) = &expr.kind {
            let rows = arms.iter().map(|(pattern, body)| Row {
                head: subject.span(pattern.id),
                patterns: std::slice::from_ref(pattern),
                body,
            });
            checker.rows("arm", "=>", &Vec::from_iter(rows));
        }
    }
}

struct Checker<'a> {
    subject: Subject<'a>,
    suspects: BTreeSet<NodeId>,
    coverage: Coverage,
    errors: &'a mut Errors,
}

impl Checker<'_> {
    fn rows(&mut self, what: &str, sign: &str, rows: &[Row]) {
        if rows.len() < 2 {
            return;
        }
        let Subject { sources, program, .. } = self.subject;
        let suspects = Vec::from_iter(rows.iter().map(|row| {
            let nodes = row.patterns.iter().flat_map(Pattern::descendants).map(|it| it.id);
            Vec::from_iter(nodes.filter(|node| self.suspects.contains(node)))
        }));
        let is_doubtful = Vec::from_iter(suspects.iter().map(|found| !found.is_empty()));
        let patterns = Vec::from_iter(rows.iter().map(|row| row.patterns));
        for hidden in self.coverage.hidden_rows(program, &patterns, &is_doubtful) {
            if self.errors.is_full() {
                return;
            }
            let row = &rows[hidden.row];
            if hidden.is_by_doubtful_rows {
                for &variable in hidden.by.iter().flat_map(|&earlier| &suspects[earlier]) {
                    let error = variables::matches_everything(self.subject, variable);
                    self.errors
                        .push(error.note(say::so_never_reached(what, sources.line(row.head))));
                }
                continue;
            }
            let headline = say::never_reached(what, sources.quote(row.head));
            let error = Error::new(Kind::Mistake, row.head, headline);
            self.errors.push(match hidden.by_one {
                Some(earlier) => {
                    let earlier = &rows[earlier];
                    let advice = self.way_out(what, sign, earlier, row, hidden.is_mutual);
                    error.note(say::first_match_wins(what, sources.line(earlier.head))).help(advice)
                }
                None => error.note(say::earlier_rows_match(what)).help(say::move_or_remove(what)),
            });
        }
    }

    /// What to do about a `row` that the one `earlier` row hides. With `is_mutual`, both match the
    /// same values.
    fn way_out(&self, what: &str, sign: &str, earlier: &Row, row: &Row, is_mutual: bool) -> Text {
        let subject @ Subject { sources, .. } = self.subject;
        let parts = earlier.patterns.iter().flat_map(Pattern::descendants);
        let slip = parts.filter(|it| matches!(it.kind, PatternKind::Variable)).find_map(|it| {
            Some((subject.name(it.id), variables::near_constructor(subject, it.id)?))
        });
        let head = sources.quote_code(earlier.head);
        match slip {
            Some((variable, constructor)) => say::variable_for_constructor(variable, constructor),
            None if is_mutual && head == sources.quote_code(row.head) => {
                let [first, second] =
                    [earlier, row].map(|it| sources.quote_atom(subject.span(it.body.id)));
                say::join_with_choose(what, format!("{head} {sign} choose {first} {second}"))
            }
            None if is_mutual => {
                say::join_with_choose(what, format!("{head} {sign} choose (..) (..)"))
            }
            None => say::put_it_first(what, sources.line(earlier.head)),
        }
    }
}
