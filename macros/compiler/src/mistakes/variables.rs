//! Pattern variables that were meant as one value, and match every value.

use super::Subject;
use crate::errors::{Error, Errors};
use crate::resolved::{Clause, Expr, ExprKind, NodeId, Pattern, PatternKind};
use crate::say::{self, Text};
use consfree_ir::{Type, spelling};
use std::collections::{BTreeSet, HashMap};

/// Shorter names are all near each other.
const SHORTEST_NAME: usize = 3;

/// Refuses a variable that hides the one it was meant to pin, and one that is never used though it
/// is drawn, or has a capital and is spelled nearly as a constructor. Gives the unused
/// variables for data that have a capital, which are also mistakes if they hide a later row.
pub fn check(subject: Subject, errors: &mut Errors) -> BTreeSet<NodeId> {
    let mut suspects = BTreeSet::new();
    for clause in subject.users_clauses() {
        let mut unused = unused(clause);
        for (variable, hidden) in Scope::hiding_in(subject, clause) {
            errors.push(hides(subject, variable, hidden));
            unused.remove(&variable);
            hidden.inspect(|hidden| _ = unused.remove(hidden));
        }
        for variable in drawn(subject, clause) {
            if !errors.is_full()
                && !subject.name(variable).starts_with('_')
                && unused.remove(&variable)
            {
                errors.push(matches_everything(subject, variable));
            }
        }
        for variable in unused.into_iter().filter(|&it| is_capital_for_data(subject, it)) {
            if !errors.is_full() && near_constructor(subject, variable).is_some() {
                errors.push(matches_everything(subject, variable));
            }
            suspects.insert(variable);
        }
    }
    suspects
}

/// The refusal of a `variable` that is never used.
pub fn matches_everything(subject: Subject, variable: NodeId) -> Error {
    let name = subject.name(variable);
    let error = subject.mistake(variable, say::matches_everything(name));
    error.help_if(instead_of(subject, variable)).help(say::write_a_wildcard(name))
}

/// The constructor of its own type that `variable` is spelled nearly as.
pub fn near_constructor<'a>(subject: Subject<'a>, variable: NodeId) -> Option<&'a str> {
    let Subject { program, typing, .. } = subject;
    let name = Some(subject.name(variable)).filter(|name| name.len() >= SHORTEST_NAME)?;
    let Type::Sort(sort) = typing.types[typing.nodes[variable]?] else { return None };
    let constructors = program.sorts[sort].constructors.iter();
    spelling::nearest(name, constructors.map(|&id| &*program.constructors[id].name.text))
}

/// What was probably meant by a `variable` that is never used.
fn instead_of(subject: Subject, variable: NodeId) -> Option<Text> {
    let Subject { program, typing, .. } = subject;
    let (name, ty) = (subject.name(variable), typing.nodes[variable]?);
    if let Some(constructor) = near_constructor(subject, variable) {
        return Some(say::write_the_constructor(constructor));
    }
    if program.functions.iter().any(|it| *it.name.text == *name && it.arity == 0) {
        return Some(say::pin_the_constant(name));
    }
    match typing.types[ty] {
        _ if name == "None" => Some(say::instead_of_none()),
        Type::Sort(sort) if name.starts_with(char::is_uppercase) => {
            let constructors = program.sorts[sort].constructors.iter().take(8);
            let names = constructors.map(|&id| format!("`{}`", program.constructors[id].name));
            Some(say::constructors_are(&program.sorts[sort].name, Vec::from_iter(names).join(", ")))
        }
        _ if name.starts_with(char::is_uppercase) => Some(say::no_rust_constants()),
        Type::List(item) if typing.types[item] == Type::Char => Some(say::quote_the_text(name)),
        _ => None,
    }
}

fn hides(subject: Subject, variable: NodeId, hidden: Option<NodeId>) -> Error {
    let name = subject.name(variable);
    let outer = match hidden {
        Some(hidden) => say::hides_a_variable(name, subject.line(hidden)),
        None => say::hides_an_input(name),
    };
    let error = subject.mistake(variable, say::binds_anew(name)).note(outer);
    let ty = match hidden {
        Some(hidden) => subject.typing.nodes[hidden],
        None => {
            subject.program.inputs.iter().find(|it| *it.name.text == *name).and_then(|it| it.ty.ty)
        }
    };
    let can_pin = ty == subject.typing.nodes[variable]
        && ty.is_some_and(|ty| subject.typing.types.order(ty) == 0);
    error.help_if(can_pin.then(|| say::pin_the_variable(name))).help(say::rename_the_variable())
}

fn is_capital_for_data(subject: Subject, variable: NodeId) -> bool {
    subject.name(variable).starts_with(char::is_uppercase)
        && subject.typing.nodes[variable].is_some_and(|ty| subject.typing.types.order(ty) == 0)
}

fn variables(pattern: &Pattern) -> impl Iterator<Item = NodeId> {
    pattern.descendants().filter(|it| matches!(it.kind, PatternKind::Variable)).map(|it| it.id)
}

/// The variables that the draws of `clause` bind. A binder may just name what it counts.
fn drawn(subject: Subject, clause: &Clause) -> Vec<NodeId> {
    let is_checked = |expr: &&Expr| {
        let ExprKind::Draw(_, arm) = &expr.kind else { return false };
        subject.span(expr.id).first != subject.span(arm.0.id).first
            || !matches!(arm.0.kind, PatternKind::Variable)
    };
    clause
        .body
        .descendants()
        .filter(is_checked)
        .flat_map(Expr::patterns)
        .flat_map(variables)
        .collect()
}

fn unused(clause: &Clause) -> BTreeSet<NodeId> {
    let variables = clause.all_patterns().filter(|it| matches!(it.kind, PatternKind::Variable));
    let mut unused = BTreeSet::from_iter(variables.map(|variable| variable.id));
    clause.body.uses().for_each(|(_, binder)| _ = unused.remove(&binder));
    unused
}

/// A walk through one clause, which knows the variables in scope.
struct Scope<'a> {
    subject: Subject<'a>,
    /// The variables of each name, innermost last.
    visible: HashMap<&'a str, Vec<NodeId>>,
    /// Each variable that hides another, or with `None` an input.
    hiding: Vec<(NodeId, Option<NodeId>)>,
}

impl<'a> Scope<'a> {
    fn hiding_in(subject: Subject<'a>, clause: &Clause) -> Vec<(NodeId, Option<NodeId>)> {
        let mut scope = Self { subject, visible: HashMap::new(), hiding: Vec::new() };
        scope.under(&clause.patterns, &clause.body);
        scope.hiding
    }

    fn under(&mut self, patterns: &[Pattern], body: &Expr) {
        let subject = self.subject;
        for variable in patterns.iter().flat_map(variables) {
            self.visible.entry(subject.name(variable)).or_default().push(variable);
        }
        self.visit(body);
        for variable in patterns.iter().flat_map(variables) {
            self.visible.entry(subject.name(variable)).or_default().pop();
        }
    }

    fn visit(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::Match(value, arms) => {
                self.visit(value);
                for (pattern, body) in arms {
                    // An arm stands after the value, and the pattern of a `let` before it.
                    let is_let =
                        self.subject.span(pattern.id).last < self.subject.span(value.id).first;
                    if is_let && !matches!(pattern.kind, PatternKind::Variable) {
                        self.binding(pattern, value);
                    }
                    self.under(std::slice::from_ref(pattern), body);
                }
            }
            ExprKind::Draw(list, arm) => {
                self.visit(list);
                self.binding(&arm.0, list);
                self.under(std::slice::from_ref(&arm.0), &arm.1);
            }
            ExprKind::Lambda(patterns, body) => self.under(patterns, body),
            _ => {
                for child in expr.children() {
                    self.visit(child);
                }
            }
        }
    }

    /// Notes the variables of `pattern` that hide a name which neither it nor `value` mentions.
    fn binding(&mut self, pattern: &Pattern, value: &Expr) {
        let subject = self.subject;
        for variable in variables(pattern) {
            let name = subject.name(variable);
            let hidden = self.visible.get(name).and_then(|all| all.last()).copied();
            let is_input = || subject.program.inputs.iter().any(|it| *it.name.text == *name);
            let is_mentioned = || {
                let inputs = value.descendants().filter(|it| matches!(it.kind, ExprKind::Input(_)));
                let mut mentions =
                    pattern.pins().chain(value.uses()).map(|it| it.1).chain(inputs.map(|it| it.id));
                mentions.any(|node| subject.name(node) == name)
            };
            if (hidden.is_some() || is_input()) && !name.starts_with('_') && !is_mentioned() {
                self.hiding.push((variable, hidden));
            }
        }
    }
}
