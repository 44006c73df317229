//! The three rules that keep computed numbers few, so that a run meets polynomially many values.
//!
//! 1. Within a recursion, no argument holds an `int`, unless it is a parameter that is passed on
//!    unchanged. So there are polynomially many calls.
//! 2. A function that is recursive outside all tests and aggregates, and whose result holds an
//!    `int`, cannot choose. So each call has polynomially many results.
//! 3. No function value takes, gives or captures an `int`. So none hides one from the first two.

mod choices;

use crate::diagnostic::Kind;
use crate::errors::{Error, Errors};
use crate::infer::Typing;
use crate::resolved::{Clause, Expr, ExprKind, NodeId, Pattern, PatternKind, Program};
use crate::say::{self, Text};
use crate::syntax::Builtin;
use crate::tokens::Sources;
use choices::{Choices, outside_tests};
use consfree_ir::graph::{Components, Graph};
use consfree_ir::{Aggregate, FunctionId, IntType, Operator, Type, TypeId};
use std::collections::HashSet;

pub fn check(sources: &Sources, program: &Program, typing: &Typing, errors: &mut Errors) {
    // After a type error, a forgotten argument would look like a function value.
    if !errors.is_empty() {
        return;
    }
    if typing.types.find(&Type::Int(IntType::Int)).is_none() {
        return;
    }
    let choices = Choices::of(program, typing);
    let mut rules = Rules { sources, program, typing, choices, errors };
    let mentions = program.mentions();
    let recursions = Components::of(&mentions);
    for (function, clause) in program.clauses() {
        rules.arguments(function, clause, &recursions);
        for expr in clause.body.descendants() {
            rules.function_value(expr);
            rules.term_of_sum(expr);
        }
    }
    rules.results();
}

struct Rules<'a> {
    sources: &'a Sources,
    program: &'a Program,
    typing: &'a Typing,
    choices: Choices<'a>,
    errors: &'a mut Errors,
}

impl Rules<'_> {
    /// Rule 1.
    fn arguments(
        &mut self,
        caller: FunctionId,
        clause: &Clause,
        recursions: &Components<FunctionId>,
    ) {
        let parameters = HashSet::<_>::from_iter(clause.patterns.iter().flat_map(parameters));
        for call in clause.body.descendants() {
            let ExprKind::Call(callee, arguments) = &call.kind else { continue };
            if !recursions.together(caller, *callee) {
                continue;
            }
            let mut pending = Vec::from_iter(arguments.iter().rev());
            while let Some(argument) = pending.pop() {
                match &argument.kind {
                    ExprKind::Tuple(parts) => pending.extend(parts.iter().rev()),
                    ExprKind::Variable(binder) if parameters.contains(binder) => {}
                    _ if self.holds_int(argument.id) => {
                        let error = self.changing_argument(caller, clause, call, argument);
                        self.errors.push(error);
                        break;
                    }
                    _ => {}
                }
            }
        }
    }

    fn changing_argument(
        &self,
        caller: FunctionId,
        clause: &Clause,
        call: &Expr,
        argument: &Expr,
    ) -> Error {
        let ExprKind::Call(callee, _) = call.kind else {
            unreachable!("the caller has matched it")
        };
        let [caller, callee] = [caller, callee].map(|id| &self.program.functions[id].name);
        let headline = say::computed_argument(self.quote(argument.id), callee);
        let cycle = (caller.text != callee.text).then(|| say::leads_back(callee, caller));
        let error = cycle.into_iter().fold(self.refusal(argument.id, headline), Error::note);
        let error = error.note(say::why_arguments_are_bounded());
        let (text, is_searching) =
            (self.quote(argument.id), self.choices.within(&clause.body).next().is_some());
        match &argument.kind {
            ExprKind::Builtin(Builtin::Arithmetic(operator), _) if operator.shrinks() => {
                error.help(say::recur_on_a_nat(&text))
            }
            ExprKind::Builtin(Builtin::Arithmetic(Operator::Add), operands) => {
                let step = self.sources.quote(self.program.spans[operands[1].id]);
                let is_counting = matches!(operands[1].kind, ExprKind::Constant(_));
                let error = error.help_if(is_counting.then(|| say::count_up_to_a_bound(&text)));
                match is_searching {
                    true => error.help(say::pay_for_the_step(step, callee)),
                    false => error.help(say::add_to_the_result(step, callee)),
                }
            }
            _ => error.help(say::work_on_the_result()).help(say::bound_the_argument(text)),
        }
    }

    /// Rule 2.
    fn results(&mut self) {
        let program = self.program;
        let calls_of = |clause: &'_ Clause| -> Vec<(FunctionId, NodeId)> {
            let call = |expr: &Expr| {
                if let ExprKind::Call(id, _) = expr.kind { Some((id, expr.id)) } else { None }
            };
            outside_tests(&clause.body).filter_map(call).collect()
        };
        let calls = Vec::from_iter(
            program.functions.iter().map(|it| Vec::from_iter(it.clauses.iter().flat_map(calls_of))),
        );
        let graph: Graph<FunctionId> =
            calls.iter().map(|all| all.iter().map(|it| it.0).collect()).collect();
        let recursions = Components::of(&graph);
        for group in &recursions.groups {
            let gives_int = |&&id: &&FunctionId| {
                self.typing.functions[id].is_some_and(|ty| {
                    self.typing.types.holds_int(self.typing.types.split(ty, usize::MAX).1)
                })
            };
            let Some(&function) = group.iter().find(gives_int) else { continue };
            let back =
                calls[function.0 as usize].iter().find(|it| recursions.together(function, it.0));
            let clauses = group.iter().flat_map(|&id| &program.functions[id].clauses);
            let choices = Vec::from_iter(clauses.flat_map(|it| self.choices.within(&it.body)));
            let is_search = choices.iter().any(|it| matches!(it.kind, ExprKind::Draw(..)));
            let choice = choices.into_iter().min_by_key(
                |choice| matches!(choice.kind, ExprKind::Call(id, _) if recursions.together(function, id)),
            );
            if let Some((&(_, call), choice)) = back.zip(choice) {
                let error = self.many_results(function, call, choice, is_search);
                self.errors.push(error);
            }
        }
    }

    fn many_results(
        &self,
        function: FunctionId,
        call: NodeId,
        choice: &Expr,
        is_search: bool,
    ) -> Error {
        let (name, spans) = (&self.program.functions[function].name, &self.program.spans);
        let place = self.sources.whereabouts(self.sources.original(spans[call]));
        let error = self
            .refusal(choice.id, say::recursion_chooses(name, self.quote(choice.id)))
            .note(say::recurs_at(self.quote(call), place))
            .note(say::why_results_are_bounded());
        if !self.sources.is_prelude(self.sources.original(name.span)) {
            return error.help(say::aggregate_the_choice()).help(if is_search {
                say::pay_for_shortest_paths()
            } else {
                say::take_the_better()
            });
        }
        error.help(say::draw_the_ints())
    }

    /// Rule 3.
    fn function_value(&mut self, expr: &Expr) {
        let (spans, types) = (&self.program.spans, &self.typing.types);
        let held = match &expr.kind {
            ExprKind::Lambda(_, body) => {
                let is_outer = |binder: &NodeId| !spans[expr.id].contains(spans[*binder]);
                let mut uses =
                    body.uses().filter(|(_, binder)| is_outer(binder) && self.holds_int(*binder));
                uses.next().map(|(used, _)| used)
            }
            ExprKind::Call(id, arguments)
                if arguments.len() < self.program.functions[*id].arity =>
            {
                arguments.iter().map(|it| it.id).find(|&argument| self.holds_int(argument))
            }
            _ => return,
        };
        let passes_int = |ty: TypeId| {
            let (parameters, result) = types.split(ty, usize::MAX);
            parameters.into_iter().chain([result]).any(|part| types.holds_int(part))
        };
        let whole = self.quote(expr.id);
        let error = match (held, self.typing.nodes[expr.id].filter(|&ty| passes_int(ty))) {
            (Some(held), _) => self
                .refusal(held, say::closure_holds_int(whole, self.quote(held)))
                .help(say::compute_inside_closure()),
            (None, Some(ty)) => {
                self.refusal(expr.id, say::closure_passes_int(whole, self.typing.show(ty)))
            }
            (None, None) => return,
        };
        self.errors
            .push(error.note(say::why_closures_hold_no_int()).help(say::binders_for_closures()));
    }

    /// A term with several results would make the total depend on which of them are equal.
    fn term_of_sum(&mut self, expr: &Expr) {
        let ExprKind::Test(Aggregate::Sum, operand) = &expr.kind else { return };
        let (mut term, spans) = (&**operand, &self.program.spans);
        let is_binder = |it: &Expr| {
            !self.sources[spans[it.id].first].is("let")
                && !self.sources[spans[it.id].first].is("match")
        };
        while let Some(body) = term.after_binding().filter(|_| is_binder(term)) {
            // Each part of a binder but the right side of `p = e` has to have one value, too.
            let value = term.children()[0];
            if !matches!(value.kind, ExprKind::Builtin(Builtin::Distinct, _)) {
                let parts = if let ExprKind::Builtin(Builtin::Range { .. }, ends) = &value.kind {
                    Vec::from_iter(ends)
                } else {
                    vec![value]
                };
                parts.into_iter().for_each(|part| self.refuse_choice(part));
            }
            term = body;
        }
        self.refuse_choice(term);
    }

    fn refuse_choice(&mut self, part: &Expr) {
        if let Some(choice) = self.choices.within(part).next() {
            let text = self.quote(choice.id);
            let error = self.refusal(choice.id, say::term_chooses(&text));
            let is_draw = matches!(choice.kind, ExprKind::Draw(..));
            let advice =
                if is_draw { say::draw_in_a_binder() } else { say::choose_in_a_binder(text) };
            self.errors.push(error.note(say::why_terms_do_not_choose()).help(advice));
        }
    }

    fn holds_int(&self, node: NodeId) -> bool {
        self.typing.nodes[node].is_some_and(|ty| self.typing.types.holds_int(ty))
    }

    fn quote(&self, node: NodeId) -> String {
        self.sources.quote(self.program.spans[node])
    }

    fn refusal(&self, node: NodeId, headline: Text) -> Error {
        Error::new(Kind::Restriction, self.program.spans[node], headline)
    }
}

/// The variables that are a whole argument, or a part of a tuple that is one.
fn parameters(pattern: &Pattern) -> Vec<NodeId> {
    match &pattern.kind {
        PatternKind::Variable => vec![pattern.id],
        PatternKind::Tuple(parts) => parts.iter().flat_map(parameters).collect(),
        _ => Vec::new(),
    }
}
