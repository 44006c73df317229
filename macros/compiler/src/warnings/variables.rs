//! Warns of a pattern variable that was probably meant as one value, and matches everything.

use super::coverage::Coverage;
use super::is_users;
use crate::diagnostic::Kind;
use crate::errors::{Error, Errors};
use crate::infer::Typing;
use crate::resolved::{Clause, ExprKind, NodeId, Pattern, PatternKind, Program};
use crate::say;
use crate::tokens::Sources;
use crate::wording::did_you_mean;
use consfree_ir::Type;
use std::collections::BTreeSet;

/// Shorter names are all near each other.
const SHORTEST_NAME: usize = 3;

/// Finds the variables for data that have a capital and are never used, and that either are spelled nearly
/// as a constructor of their own type, or keep a later clause or arm from being reached.
pub fn find(sources: &Sources, program: &Program, typing: &Typing, warnings: &mut Errors) {
    let mut suspects = BTreeSet::new();
    for (_, clause) in program.clauses().filter(|(_, clause)| is_users(sources, clause.span)) {
        suspects.extend(unused(clause).into_iter().filter(|&variable| {
            sources[program.spans[variable].first].text.starts_with(char::is_uppercase)
                && typing.nodes[variable].is_some_and(|ty| typing.types.order(ty) == 0)
        }));
    }
    let mut finder = Finder { sources, program, suspects, coverage: Coverage::default(), warnings };
    finder.misspellings(typing);
    for function in program.functions.iter() {
        let rows = function.clauses.iter().map(|clause| &clause.patterns[..]);
        finder.hiding("clause", &Vec::from_iter(rows));
    }
    for expr in program.expressions() {
        if let ExprKind::Match(_, arms) = &expr.kind {
            let rows = arms.iter().map(|(pattern, _)| std::slice::from_ref(pattern));
            finder.hiding("arm", &Vec::from_iter(rows));
        }
    }
}

fn unused(clause: &Clause) -> BTreeSet<NodeId> {
    let variables = clause.all_patterns().filter(|it| matches!(it.kind, PatternKind::Variable));
    let mut unused = BTreeSet::from_iter(variables.map(|variable| variable.id));
    for pattern in clause.all_patterns() {
        if let PatternKind::Pin(binder) = pattern.kind {
            unused.remove(&binder);
        }
    }
    for expr in clause.body.descendants() {
        if let ExprKind::Variable(binder) = expr.kind {
            unused.remove(&binder);
        }
    }
    unused
}

struct Finder<'a> {
    sources: &'a Sources,
    program: &'a Program,
    /// The unused variables with a capital, of which nothing has been said yet.
    suspects: BTreeSet<NodeId>,
    coverage: Coverage,
    warnings: &'a mut Errors,
}

impl<'a> Finder<'a> {
    fn misspellings(&mut self, typing: &Typing) {
        let program = self.program;
        for variable in self.suspects.clone() {
            if !self.warnings.is_full()
                && let Some(Type::Sort(sort)) = typing.nodes[variable].map(|ty| &typing.types[ty])
                && let name = self.name(variable)
                && name.len() >= SHORTEST_NAME
                && let constructors = program.sorts[*sort].constructors.iter()
                && let names = constructors.map(|&id| &*program.constructors[id].name.text)
                && let Some(advice) = did_you_mean(name, names)
            {
                self.warn(variable, |warning| warning.help(advice));
            }
        }
    }

    /// Warns of the suspects without which one of the `rows`, each a clause or an arm, is reached.
    fn hiding(&mut self, what: &str, rows: &[&[Pattern]]) {
        let suspects_in = |row: &&[Pattern]| {
            let nodes = row.iter().flat_map(Pattern::descendants).map(|pattern| pattern.id);
            Vec::from_iter(nodes.filter(|node| self.suspects.contains(node)))
        };
        let suspects = Vec::from_iter(rows.iter().map(suspects_in));
        let is_doubtful = Vec::from_iter(suspects.iter().map(|found| !found.is_empty()));
        for (earlier, hidden) in self.coverage.hidden_rows(self.program, rows, &is_doubtful) {
            let line =
                self.sources.line(self.sources.original(self.program.spans[rows[hidden][0].id]));
            for &variable in &suspects[earlier] {
                let advice = match self.name(variable) {
                    "None" => say::instead_of_none(),
                    _ => say::no_rust_constants(),
                };
                let note = say::never_reached(what, &line);
                self.warn(variable, |warning| warning.note(note).help(advice));
            }
        }
    }

    fn name(&self, variable: NodeId) -> &'a str {
        &self.sources[self.program.spans[variable].first].text
    }

    fn warn(&mut self, variable: NodeId, explain: impl FnOnce(Error) -> Error) {
        if self.suspects.remove(&variable) {
            let (name, span) = (self.name(variable), self.program.spans[variable]);
            let headline = say::matches_everything(name);
            let warning = Error::new(Kind::Name, self.sources.original(span), headline);
            self.warnings.push(explain(warning).help(say::write_a_wildcard()));
        }
    }
}
