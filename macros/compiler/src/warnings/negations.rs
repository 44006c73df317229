//! Warns of a `!` that reads as "there is none", and only negates each of several results.

use super::is_users;
use crate::diagnostic::Kind;
use crate::errors::{Error, Errors};
use crate::resolved::{Constant, Expr, ExprKind, NodeId, Pattern, Program, ScalarType};
use crate::say;
use crate::syntax::Connective;
use crate::tokens::Sources;
use consfree_ir::graph::reversed;
use consfree_ir::measure::Node;
use consfree_ir::{FunctionId, IdVec, Scalar};
use std::collections::{BTreeSet, HashSet};

pub fn find(sources: &Sources, program: &Program, warnings: &mut Errors) {
    let negations = negations(sources, program);
    if negations.is_empty() {
        return;
    }
    let functions = summaries(sources, program);
    for (negation, operand) in negations {
        let results = Survey { functions: &functions, varying: HashSet::new() }.of(operand);
        if results.varies && results.may_hold && (results.may_fail || results.draws) {
            let call = sources.quote(program.spans[operand.id]);
            let span = sources.original(program.spans[negation]);
            let headline = say::negated_choice(&call);
            let warning = Error::new(Kind::Form, span, headline)
                .help(say::negate_a_test(&call))
                .help(say::negate_each_result(call));
            warnings.push(warning);
        }
    }
}

/// Each `!` of the user's whose operand has a call or a draw in it, with that operand. One that
/// gives its results straight to a test is left out: `any!(!e)` asks whether `e` can be `false`.
fn negations<'a>(sources: &Sources, program: &'a Program) -> Vec<(NodeId, &'a Expr)> {
    let clauses = program.clauses().filter(|&(function, clause)| {
        is_users(sources, clause.span) && !alternates(function, &clause.body)
    });
    let mut pending = Vec::from_iter(clauses.map(|(_, clause)| (&clause.body, false)));
    let mut found = Vec::new();
    while let Some((expr, is_tested)) = pending.pop() {
        let is_search = |it: &Expr| matches!(it.kind, ExprKind::Call(..) | ExprKind::Draw(..));
        match &expr.kind {
            ExprKind::Test(_, operand) => pending.push((operand, true)),
            ExprKind::Not(operand) => {
                if !is_tested && operand.descendants().any(is_search) {
                    found.push((expr.id, &**operand));
                }
                pending.push((operand, is_tested));
            }
            ExprKind::Chain(_, operands) => pending.extend(operands.iter().map(|it| (it, false))),
            _ => {
                let (parts, heirs) = expr.parts();
                let placed = parts.into_iter().rev().enumerate();
                pending
                    .extend(placed.map(|(from_last, part)| (part, is_tested && from_last < heirs)));
            }
        }
    }
    found
}

/// Whether `body` only negates a call of its own `function` on variables, as a count of parity does.
fn alternates(function: FunctionId, body: &Expr) -> bool {
    let ExprKind::Not(operand) = &body.kind else { return false };
    let is_variable = |argument: &Expr| matches!(argument.kind, ExprKind::Variable(_));
    matches!(&operand.kind, ExprKind::Call(callee, arguments)
        if *callee == function && arguments.iter().all(is_variable))
}

/// What can be seen of the results of an expression, where the variables from outside are fixed.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Results {
    /// Whether they hang on a choice that no test encloses.
    varies: bool,
    /// Whether such a choice is a draw, which has no result where nothing matches.
    draws: bool,
    /// Whether `true` may be among them, if they are truths.
    may_hold: bool,
    /// The same for `false`.
    may_fail: bool,
}

const ONE_VALUE: Results = Results { varies: false, draws: false, may_hold: true, may_fail: true };

impl Results {
    fn or(self, other: Self) -> Self {
        Self {
            may_hold: self.may_hold || other.may_hold,
            may_fail: self.may_fail || other.may_fail,
            ..self.after(other)
        }
    }

    /// These results, where they also hang on the choices of `earlier`.
    fn after(self, earlier: Self) -> Self {
        Self { varies: self.varies || earlier.varies, draws: self.draws || earlier.draws, ..self }
    }

    fn negated(self) -> Self {
        Self { may_hold: self.may_fail, may_fail: self.may_hold, ..self }
    }
}

/// The results of each function. Those of a counter choose inside, and still stand for one value.
fn summaries(sources: &Sources, program: &Program) -> IdVec<FunctionId, Results> {
    let callers = reversed(&program.mentions());
    let mut functions: IdVec<_, _> = program.functions.ids().map(|_| Results::default()).collect();
    let mut stale = BTreeSet::from_iter(program.functions.ids());
    while !stale.is_empty() {
        for id in std::mem::take(&mut stale) {
            let function = &program.functions[id];
            let mut survey = Survey { functions: &functions, varying: HashSet::new() };
            let results = match sources.is_generated(function.name.span) {
                true => ONE_VALUE,
                false => survey.union(function.clauses.iter().map(|clause| &clause.body)),
            };
            if std::mem::replace(&mut functions[id], results) != results {
                stale.extend(&callers[id]);
            }
        }
    }
    functions
}

struct Survey<'a> {
    functions: &'a IdVec<FunctionId, Results>,
    /// The variables whose values hang on a choice.
    varying: HashSet<NodeId>,
}

impl Survey<'_> {
    fn of(&mut self, expr: &Expr) -> Results {
        use ExprKind::*;
        match &expr.kind {
            Fail => Results::default(),
            &Constant(self::Constant::Scalar(ScalarType::Bool, Scalar(value))) => {
                Results { may_hold: value != 0, may_fail: value == 0, ..Results::default() }
            }
            Variable(binder) => Results { varies: self.varying.contains(binder), ..ONE_VALUE },
            Constant(_) | Input(_) | Test(..) | Lambda(..) | Error(_) => ONE_VALUE,
            Construct(..) | List(..) | Tuple(_) | Field(..) | Apply(..) | Compare(..) => {
                ONE_VALUE.after(self.union(expr.children()))
            }
            Call(function, arguments) => self.functions[*function].after(self.union(arguments)),
            Not(operand) => self.of(operand).negated(),
            Chain(connective, operands) => self.chain(*connective, operands),
            Choose(operands) => {
                let ways = operands.iter().filter(|operand| !matches!(operand.kind, Fail)).count();
                self.union(operands).after(Results { varies: ways > 1, ..ONE_VALUE })
            }
            If(parts) => self.union(&parts[1..]).after(self.of(&parts[0])),
            Match(value, arms) => self.arms(value, arms),
            Draw(_, arm) => {
                self.vary(&arm.0);
                Results { varies: true, draws: true, ..self.of(&arm.1) }
            }
            Cost(operands) | Emit(operands) => self.of(&operands[1]),
        }
    }

    fn union<'e>(&mut self, exprs: impl IntoIterator<Item = &'e Expr>) -> Results {
        let mut results = Results::default();
        for expr in exprs {
            results = results.or(self.of(expr));
        }
        results
    }

    fn chain(&mut self, connective: Connective, operands: &[Expr]) -> Results {
        // `a || b` is `!(!a && !b)`.
        let as_and = |it: Results| if connective == Connective::Or { it.negated() } else { it };
        let mut whole = Results { may_hold: true, ..Results::default() };
        for operand in operands {
            let next = as_and(self.of(operand));
            whole = Results { may_hold: whole.may_hold && next.may_hold, ..whole.or(next) };
        }
        as_and(whole)
    }

    fn arms(&mut self, value: &Expr, arms: &[(Pattern, Expr)]) -> Results {
        let value = self.of(value);
        if value.varies {
            arms.iter().for_each(|(pattern, _)| self.vary(pattern));
        }
        let results = self.union(arms.iter().map(|(_, body)| body));
        if arms.len() > 1 { results.after(value) } else { results }
    }

    fn vary(&mut self, pattern: &Pattern) {
        self.varying.extend(pattern.descendants().map(|part| part.id));
    }
}
