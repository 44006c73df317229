//! Finds a truth that is read as a yes or a no, though it has a result for each choice.
//!
//! `banned u = group u == "banned"` is `true` for one group of a user and `false` for the next, and
//! has no result for a user without a group. So `!banned u` does not say "is not banned", and
//! `banned u || x` never asks `x` of that user.
//!
//! This is an effect analysis. Each function has a [`Summary`] in terms of its parameters: which
//! choices it makes, and which parameters it reads as a yes or a no. A call fills that in with its
//! own arguments, so `any` is a mistake only for the lambdas that draw.

use super::Subject;
use super::advice::{self, Finding, Reading, Route};
use crate::errors::Errors;
use crate::resolved::{Constant, Expr, ExprKind, NodeId, Pattern, PatternKind, ScalarType};
use crate::syntax::Connective;
use consfree_ir::graph::reversed;
use consfree_ir::measure::Node;
use consfree_ir::{Comparison, FunctionId, IdVec, Scalar, Types};
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

pub fn check(subject: Subject, errors: &mut Errors) {
    let program = subject.program;
    let callers = reversed(&program.mentions());
    let mut summaries: IdVec<_, _> = program.functions.ids().map(|_| Summary::default()).collect();
    let mut findings: IdVec<_, _> = program.functions.ids().map(|_| Vec::new()).collect();
    // A counter chooses inside, and each of its functions still has one result.
    let is_checked =
        |&id: &FunctionId| !subject.sources.is_generated(program.functions[id].name.span);
    let mut stale = BTreeSet::from_iter(program.functions.ids().filter(is_checked));
    while let Some(id) = stale.pop_last() {
        let (summary, found) = Analysis::of_function(subject, &summaries, id);
        findings[id] = found;
        let old = summaries[id].clone();
        summaries[id].absorb(summary);
        if summaries[id] != old {
            stale.extend(callers[id].iter().copied().filter(is_checked));
        }
    }
    for finding in findings.into_iter().flatten() {
        if !errors.is_full() {
            errors.push(advice::refusal(subject, &finding));
        }
    }
}

/// Choices that no test encloses. One place of each kind is kept, to be shown.
#[derive(Clone, Copy, Default, PartialEq)]
struct Choices {
    /// A draw or an `each`, which has no result if no item matches.
    draw: Option<NodeId>,
    /// A `choose`.
    branch: Option<NodeId>,
    /// A choice among the literals `true` and `false`. To name it is to mean each of them.
    guess: Option<NodeId>,
    /// The parameters that stand for whatever choices their arguments carry, one bit each.
    parameters: u64,
}

/// The choices of an expression.
#[derive(Clone, Copy, Default, PartialEq)]
struct Effect {
    /// Those that it makes when it is evaluated.
    made: Choices,
    /// Those behind the truth in a variable, or that a function makes when it is applied.
    carried: Choices,
}

#[derive(Clone, Default, PartialEq)]
struct Summary {
    effect: Effect,
    /// The place at which the parameter of each position is read so.
    readings: BTreeMap<(usize, Reading), NodeId>,
}

impl Choices {
    fn or(self, other: Self) -> Self {
        Self {
            draw: self.draw.or(other.draw),
            branch: self.branch.or(other.branch),
            guess: self.guess.or(other.guess),
            parameters: self.parameters | other.parameters,
        }
    }

    fn positions(self) -> impl Iterator<Item = usize> {
        (0..(u64::BITS - self.parameters.leading_zeros()) as usize)
            .filter(move |position| self.parameters >> position & 1 == 1)
    }

    /// These choices, with those of the `arguments` in place of the parameters.
    fn given(self, arguments: &[Choices]) -> Self {
        let passed = self.positions().filter_map(|position| arguments.get(position).copied());
        passed.fold(Self { parameters: 0, ..self }, Self::or)
    }

    /// The choice that makes `reading` a mistake.
    fn against(self, reading: Reading) -> Option<NodeId> {
        match reading {
            Reading::Negation => self.draw.or(self.branch).or(self.guess),
            Reading::Fallback => self.draw,
        }
    }
}

impl Effect {
    fn or(self, other: Self) -> Self {
        Self { made: self.made.or(other.made), carried: self.carried.or(other.carried) }
    }

    fn all(self) -> Choices {
        self.made.or(self.carried)
    }

    fn making(made: Choices) -> Self {
        Self { made, ..Self::default() }
    }

    fn carrying(carried: Choices) -> Self {
        Self { carried, ..Self::default() }
    }
}

impl Summary {
    fn absorb(&mut self, other: Self) {
        self.effect = self.effect.or(other.effect);
        other
            .readings
            .into_iter()
            .for_each(|(key, place)| _ = self.readings.entry(key).or_insert(place));
    }
}

/// The analysis of one function.
struct Analysis<'a, 's> {
    subject: Subject<'a>,
    summaries: &'s IdVec<FunctionId, Summary>,
    /// What each variable carries, and the expression that it has that from.
    variables: HashMap<NodeId, (Choices, Option<&'a Expr>)>,
    /// The lambda or the partial application that a variable is known to hold.
    closures: HashMap<NodeId, &'a Expr>,
    /// The expressions whose results go straight to an `all!`. There `!e` does say "none".
    universal: HashSet<NodeId>,
    /// Whether the parameter of a lambda has come to carry more, after its body was seen.
    is_stale: bool,
    readings: BTreeMap<(usize, Reading), NodeId>,
    findings: Vec<Finding<'a>>,
}

impl<'a, 's> Analysis<'a, 's> {
    fn of_function(
        subject: Subject<'a>,
        summaries: &'s IdVec<FunctionId, Summary>,
        id: FunctionId,
    ) -> (Summary, Vec<Finding<'a>>) {
        let (variables, closures, universal, is_stale, readings, findings) = Default::default();
        let mut analysis = Self {
            subject,
            summaries,
            variables,
            closures,
            universal,
            is_stale,
            readings,
            findings,
        };
        let function = &subject.program.functions[id];
        let mut effect = Effect::default();
        for clause in &function.clauses {
            let (mut patterns, mut body) = (Vec::from_iter(&clause.patterns), &clause.body);
            while let ExprKind::Lambda(more, inner) = &body.kind {
                patterns.extend(more);
                body = inner;
            }
            for (position, pattern) in patterns.into_iter().enumerate().take(u64::BITS as usize) {
                analysis.bind(
                    pattern,
                    Choices { parameters: 1 << position, ..Choices::default() },
                    None,
                );
            }
            let found = analysis.findings.len();
            analysis.is_stale = true;
            while std::mem::take(&mut analysis.is_stale) {
                analysis.findings.truncate(found);
                effect = effect.or(analysis.effect(body));
            }
        }
        (Summary { effect, readings: analysis.readings }, analysis.findings)
    }

    fn effect(&mut self, expr: &'a Expr) -> Effect {
        let effect = match &expr.kind {
            ExprKind::Variable(binder) => {
                Effect::carrying(self.variables.get(binder).map(|it| it.0).unwrap_or_default())
            }
            ExprKind::Call(function, arguments) => {
                self.call(expr, *function, arguments.iter().collect())
            }
            ExprKind::Apply(head, arguments) => self.application(expr, head, arguments),
            ExprKind::Lambda(_, body) => Effect::carrying(self.effect(body).all()),
            ExprKind::Choose(operands) => {
                let ways = operands.iter().filter(|it| !matches!(it.kind, ExprKind::Fail)).count();
                let (mut choice, place) = (Choices::default(), (ways > 1).then_some(expr.id));
                *if operands.iter().all(is_truth) {
                    &mut choice.guess
                } else {
                    &mut choice.branch
                } = place;
                self.union(operands).or(Effect::making(choice))
            }
            ExprKind::Draw(list, arm) => {
                let draw = Choices { draw: Some(expr.id), ..Choices::default() };
                self.union([&**list, &arm.1]).or(Effect::making(draw))
            }
            ExprKind::Match(value, arms) => self.arms(value, arms),
            ExprKind::Test(_, operand) => Effect::carrying(self.effect(operand).carried),
            ExprKind::Not(operand) if self.is_written_negation(expr) => {
                self.read(Reading::Negation, expr, operand)
            }
            ExprKind::Not(operand) => {
                self.note_universal(operand);
                self.effect(operand)
            }
            ExprKind::Compare(Comparison::NotEqual, sides) => {
                let left = self.read(Reading::Negation, expr, &sides[0]);
                left.or(self.read(Reading::Negation, expr, &sides[1]))
            }
            // `b == false` is the way to mean each result.
            ExprKind::Compare(_, sides) => Effect::making(self.union(&sides[..]).made),
            ExprKind::Chain(Connective::Or, operands) => {
                let last = operands.iter().rposition(|it| !is_refusal(it)).unwrap_or(0);
                let mut effect = self.union(&operands[last..]);
                for operand in &operands[..last] {
                    effect = effect.or(self.read(Reading::Fallback, expr, operand));
                }
                effect
            }
            ExprKind::If(parts) if !is_refusal(&parts[2]) => {
                self.read(Reading::Fallback, expr, &parts[0]).or(self.union(&parts[1..]))
            }
            ExprKind::Cost(operands) | ExprKind::Emit(operands) => {
                Effect::making(self.effect(&operands[0]).made).or(self.effect(&operands[1]))
            }
            _ => self.union(expr.children()),
        };
        if self.is_truth(expr.id) || self.holds_function(expr.id) {
            effect
        } else {
            Effect::making(effect.made)
        }
    }

    fn union(&mut self, exprs: impl IntoIterator<Item = &'a Expr>) -> Effect {
        let mut effect = Effect::default();
        for expr in exprs {
            effect = effect.or(self.effect(expr));
        }
        effect
    }

    fn arms(&mut self, value: &'a Expr, arms: &'a [(Pattern, Expr)]) -> Effect {
        let made = match arms {
            [(pattern, _)] => self.name(pattern, value),
            _ => {
                let effect = self.effect(value);
                // The arms of a `match` on a truth mean each result.
                let carried =
                    if self.holds_function(value.id) { effect.carried } else { Choices::default() };
                arms.iter().for_each(|(pattern, _)| self.bind(pattern, carried, Some(value)));
                effect.made
            }
        };
        self.union(arms.iter().map(|(_, body)| body)).or(Effect::making(made))
    }

    /// Binds `pattern` to `value`, and gives the choices that this makes.
    fn name(&mut self, pattern: &'a Pattern, value: &'a Expr) -> Choices {
        if let (PatternKind::Tuple(patterns), ExprKind::Tuple(parts)) = (&pattern.kind, &value.kind)
        {
            let pairs = patterns.iter().zip(parts);
            return pairs.fold(Choices::default(), |made, (pattern, part)| {
                made.or(self.name(pattern, part))
            });
        }
        if matches!(value.kind, ExprKind::Lambda(..) | ExprKind::Call(..)) {
            self.closures.insert(pattern.id, value);
        }
        let (made, passed) = self.argument(value);
        self.bind(pattern, passed, Some(value));
        made
    }

    /// The choices that `value` makes, and those that a variable for it carries.
    fn argument(&mut self, value: &'a Expr) -> (Choices, Choices) {
        let effect = self.effect(value);
        let is_truth = self.is_truth(value.id);
        (
            effect.made,
            if is_truth { Choices { guess: None, ..effect.all() } } else { effect.carried },
        )
    }

    /// A truth inside data is a fact like any other, so only a whole truth or a function carries.
    fn bind(&mut self, pattern: &'a Pattern, carried: Choices, source: Option<&'a Expr>) {
        for part in pattern.descendants().filter(|it| matches!(it.kind, PatternKind::Variable)) {
            if part.id == pattern.id || self.holds_function(part.id) {
                let known = self.variables.entry(part.id).or_default();
                if known.0.or(carried) != known.0 {
                    *known = (known.0.or(carried), source);
                }
            }
        }
    }

    fn call(&mut self, call: &'a Expr, function: FunctionId, arguments: Vec<&'a Expr>) -> Effect {
        let (summary, callee) =
            (&self.summaries[function], &self.subject.program.functions[function]);
        let (mut made, mut passed) = (Choices::default(), Vec::new());
        for &argument in &arguments {
            let (by_argument, carried) = self.argument(argument);
            made = made.or(by_argument);
            passed.push(carried);
        }
        for (&(position, reading), &place) in &summary.readings {
            if let Some(&choices) = passed.get(position) {
                let route = Route::Argument(function);
                self.judge(
                    choices,
                    Finding {
                        reading,
                        place,
                        operand: arguments[position],
                        route,
                        choice: call.id,
                    },
                );
            }
        }
        let mut inside = Effect {
            made: summary.effect.made.given(&passed),
            carried: summary.effect.carried.given(&passed),
        };
        if *callee.name.text == *"each" && !self.subject.is_users(callee.name.span) {
            let is_guess = arguments.first().is_some_and(
                |list| matches!(&list.kind, ExprKind::List(items, None) if items.iter().all(is_truth)),
            );
            inside.made = Choices::default();
            *if is_guess { &mut inside.made.guess } else { &mut inside.made.draw } = Some(call.id);
        }
        if arguments.len() < callee.arity {
            return Effect { made, carried: inside.all() };
        }
        let mut effect = inside.or(Effect::making(made));
        if arguments.len() > callee.arity {
            effect.made = effect.made.or(Choices { parameters: 0, ..summary.effect.carried });
        }
        effect
    }

    fn application(&mut self, call: &'a Expr, head: &'a Expr, arguments: &'a [Expr]) -> Effect {
        let known = match &head.kind {
            ExprKind::Variable(binder) => self.closures.get(binder).copied(),
            _ => Some(head),
        };
        let (function, mut effect) = (self.effect(head), Effect::default());
        for (position, argument) in arguments.iter().enumerate() {
            let (made, carried) = self.argument(argument);
            effect = effect.or(Effect { made, carried });
            match known.map(|it| &it.kind) {
                Some(ExprKind::Lambda(patterns, _)) if position < patterns.len() => {
                    let before = self.variables.get(&patterns[position].id).map(|it| it.0);
                    self.bind(&patterns[position], carried, Some(argument));
                    let after = self.variables.get(&patterns[position].id).map(|it| it.0);
                    self.is_stale |= before.unwrap_or_default() != after.unwrap_or_default();
                }
                Some(&ExprKind::Call(callee, ref held)) => {
                    let (summaries, at) = (self.summaries, held.len() + position);
                    for (&(_, reading), &place) in
                        summaries[callee].readings.iter().filter(|it| it.0.0 == at)
                    {
                        let route = Route::Argument(callee);
                        self.judge(
                            carried,
                            Finding { reading, place, operand: argument, route, choice: call.id },
                        );
                    }
                }
                _ => {}
            }
        }
        match self.holds_function(call.id) {
            true => effect.or(function),
            false => effect.or(Effect::making(function.all())),
        }
    }

    /// Notes that `place` reads `operand` so. Gives the effect of the operand, less what is refused
    /// here, so that one mistake is one error.
    fn read(&mut self, reading: Reading, place: &'a Expr, operand: &'a Expr) -> Effect {
        let effect = self.effect(operand);
        let route = self.source(reading, operand).map_or(Route::Direct(place), Route::Variable);
        let is_meant = reading == Reading::Negation && self.universal.contains(&place.id);
        let choices = if is_meant { effect.carried } else { effect.all() };
        self.judge(choices, Finding { reading, place: place.id, operand, route, choice: place.id });
        let rest = |choices| {
            if reading == Reading::Fallback {
                Choices { draw: None, ..choices }
            } else {
                Choices::default()
            }
        };
        Effect { made: rest(effect.made), carried: rest(effect.carried) }
    }

    /// The expression from which a variable in `operand` has a choice that `reading` minds.
    fn source(&self, reading: Reading, operand: &'a Expr) -> Option<&'a Expr> {
        operand.descendants().find_map(|expr| {
            let ExprKind::Variable(binder) = expr.kind else { return None };
            let &(choices, source) = self.variables.get(&binder)?;
            choices.against(reading).and(source)
        })
    }

    /// Keeps `finding` if one of the `choices` bears it out, and leaves the parameters to callers.
    fn judge(&mut self, choices: Choices, finding: Finding<'a>) {
        for position in choices.positions() {
            self.readings.entry((position, finding.reading)).or_insert(finding.place);
        }
        if let Some(choice) = choices.against(finding.reading) {
            self.findings.push(Finding { choice, ..finding });
        }
    }

    fn note_universal(&mut self, operand: &Expr) {
        let mut pending = vec![operand];
        while let Some(expr) = pending.pop() {
            self.universal.insert(expr.id);
            let (parts, heirs) = expr.parts();
            let is_chain = matches!(expr.kind, ExprKind::Chain(..));
            pending.extend(&parts[if is_chain { 0 } else { parts.len() - heirs }..]);
        }
    }

    /// Whether `negation` is a `!`, and not a part of what an `all!` stands for.
    fn is_written_negation(&self, negation: &Expr) -> bool {
        self.subject.sources[self.subject.span(negation.id).first].is("!")
    }

    fn is_truth(&self, node: NodeId) -> bool {
        self.subject.typing.nodes[node] == Some(Types::BOOL)
    }

    fn holds_function(&self, node: NodeId) -> bool {
        let typing = self.subject.typing;
        typing.nodes[node].is_some_and(|ty| typing.types.order(ty) > 0)
    }
}

fn is_truth(expr: &Expr) -> bool {
    matches!(expr.kind, ExprKind::Constant(Constant::Scalar(ScalarType::Bool, _)))
}

/// Whether `expr` is `fail` or `false`, so that to skip it loses no `true`.
fn is_refusal(expr: &Expr) -> bool {
    matches!(
        expr.kind,
        ExprKind::Fail | ExprKind::Constant(Constant::Scalar(ScalarType::Bool, Scalar(0)))
    )
}
