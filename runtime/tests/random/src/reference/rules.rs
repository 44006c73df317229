//! The paper's call-by-value rules and those of the further forms, read as a function from an
//! expression to its results.
//!
//! A *pass* evaluates each call that it meets once, and a call that is met again gives the results
//! that it has so far. Passes repeat until none adds a result or lowers a cost.

use super::derivations::{CallId, Results, Trace, Wanted};
use super::journal::{Journal, Sight};
use super::values::{Closure, Environment, Form, Value, Values};
use super::verdicts::{Sought, Test, Tests};
use crate::ast::{Aggregate, Call, Clause, Expr, Name, Operator, Pattern, Program, Tag};
use crate::library::LIBRARY;
use crate::source;
use std::collections::HashMap;

#[derive(Clone, Copy)]
pub struct Effort {
    /// How deep calls may nest.
    pub depth: usize,
    /// About how many expressions may be evaluated.
    pub work: usize,
}

pub struct Run<'a, 'r> {
    program: &'a Program,
    values: &'r mut Values<'a>,
    tests: &'r mut Tests<'a>,
    left: Effort,
    wanted: Option<Wanted<'r>>,
    inputs: Vec<Value>,
    ids: HashMap<Closure<'a>, CallId>,
    calls: Vec<Known>,
    pass: usize,
    has_changed: bool,
    has_cycle: bool,
    has_graphs: bool,
    is_cut: bool,
}

/// What a run knows of a call.
#[derive(Default)]
struct Known {
    results: Results,
    last_pass: usize,
    is_running: bool,
}

impl<'a, 'r> Run<'a, 'r> {
    pub fn new(
        program: &'a Program,
        values: &'r mut Values<'a>,
        tests: &'r mut Tests<'a>,
        left: Effort,
        wanted: Option<Wanted<'r>>,
    ) -> Self {
        values.journal = Journal::default();
        let inputs = program.inputs.iter().map(|(_, data)| values.add_data(data)).collect();
        let (ids, calls, pass, has_changed, has_cycle, has_graphs, is_cut) = Default::default();
        Self {
            program,
            values,
            tests,
            left,
            wanted,
            inputs,
            ids,
            calls,
            pass,
            has_changed,
            has_cycle,
            has_graphs,
            is_cut,
        }
    }

    /// The results of `call`, and whether nothing was cut off.
    pub fn finish(mut self, call: &Call) -> (Results, bool) {
        let arguments = Vec::from_iter(call.arguments.iter().map(|it| self.values.add_data(it)));
        let mut found = Results::default();
        loop {
            (self.pass, self.has_changed) = (self.pass + 1, false);
            let entry =
                self.call(Closure::of_function(&self.program.functions[call.entry].clauses));
            let results = self.apply_all(entry, &arguments);
            found = Results::from_iter([found, results]);
            if self.wanted.is_none() {
                self.tests.all().iter().for_each(|test| self.try_operand(test));
            }
            if !(self.has_cycle && self.has_changed) || self.left.work == 0 {
                return (found, !self.is_cut && self.left.work > 0);
            }
        }
    }

    fn eval(&mut self, expr: &'a Expr, env: &Environment) -> Results {
        if !self.spend() {
            return Results::default();
        }
        match expr {
            Expr::Variable(name) => Results::one(look_up(*name, env)),
            Expr::Input(index) => Results::one(self.inputs[*index]),
            Expr::Function(index) => {
                self.call(Closure::of_function(&self.program.functions[*index].clauses))
            }
            Expr::Generic(index) => self.call(Closure::of_function(&LIBRARY[*index].clauses)),
            Expr::Lambda(lambda) => self.call(Closure::of_lambda(lambda, env)),
            Expr::Node(tag, parts) => self.all(&Vec::from_iter(parts), env, &[], &|run, parts| {
                Results::one(run.values.add(Form::Node(*tag, parts.to_vec())))
            }),
            Expr::Apply(..) => self.application(expr, env),
            Expr::If(parts) => self.branch(&parts[0], env, |run, holds| {
                run.eval(&parts[if holds { 1 } else { 2 }], env)
            }),
            Expr::Not(operand) => self.branch(operand, env, |run, holds| run.bool(!holds)),
            Expr::Binary(operator, sides) => self.binary(*operator, sides, env),
            Expr::Match(value, arms) => {
                self.bind(value, env, |run, value| run.first_match(arms, &[value], env))
            }
            Expr::Choose(options) => options.iter().map(|option| self.eval(option, env)).collect(),
            Expr::Fail => self.nothing(Sight::Fail, env),
            Expr::Draw(list, arm) => self.bind(list, env, |run, list| run.draw(list, arm, env)),
            Expr::Test(aggregate, operand) => {
                let results = self.aggregate(*aggregate, operand, env);
                self.values.journal.note(Sight::Tested(results.values().collect()), env);
                results
            }
            Expr::Cost(parts) => self.bind(&parts[0], env, |run, weight| {
                let Tag::Int(cost, _) = run.values.tag(weight) else { unreachable!("a number") };
                let paid =
                    Results::traced(weight, Trace { cost: cost as u128, ..Trace::default() });
                run.each(&paid, |run, _| run.eval(&parts[1], env))
            }),
            Expr::Emit(parts) => self.bind(&parts[0], env, |run, output| {
                let emitted = run.emit(output);
                run.each(&emitted, |run, _| run.eval(&parts[1], env))
            }),
            Expr::Graph(domain, function) => {
                self.bind(function, env, |run, function| run.graph(function, domain))
            }
        }
    }

    /// All the arguments that are written come before the call, whatever the function's arity.
    fn application(&mut self, mut head: &'a Expr, env: &Environment) -> Results {
        let mut operands = Vec::new();
        while let Expr::Apply(inner, later) = head {
            operands.splice(..0, later);
            head = inner;
        }
        if let Expr::Function(_) | Expr::Generic(_) = head {
            return self.all(&operands, env, &[], &|run, arguments| {
                let functions = run.eval(head, env);
                run.apply_all(functions, arguments)
            });
        }
        operands.insert(0, head);
        self.all(&operands, env, &[], &|run, all| run.apply_all(Results::one(all[0]), &all[1..]))
    }

    fn apply_all(&mut self, functions: Results, arguments: &[Value]) -> Results {
        arguments.iter().fold(functions, |functions, &argument| {
            self.each(&functions, |run, function| run.apply(function, argument))
        })
    }

    /// The rule [Appl].
    fn apply(&mut self, function: Value, argument: Value) -> Results {
        match &*self.values.form(function) {
            Form::Closure(closure) => {
                let mut closure = closure.clone();
                closure.arguments.push(argument);
                self.call(closure)
            }
            Form::Graph(pairs) => {
                pairs.iter().filter(|it| it.0 == argument).map(|it| Results::one(it.1)).collect()
            }
            Form::Node(..) => unreachable!("the program is well typed"),
        }
    }

    /// The rules [Closure] and [Call].
    fn call(&mut self, closure: Closure<'a>) -> Results {
        if closure.arguments.len() < closure.code.0[0].patterns.len() {
            return Results::one(self.values.add(Form::Closure(closure)));
        }
        let id = *self.ids.entry(closure.clone()).or_insert_with(|| {
            self.calls.push(Known::default());
            CallId(self.calls.len() - 1)
        });
        self.values.journal.note(Sight::Called(closure.clone()), &Vec::new());
        let known = &mut self.calls[id.0];
        if known.is_running {
            (self.has_cycle, self.values.journal.has_cycle) = (true, true);
        } else if known.last_pass < self.pass && self.left.depth == 0 {
            self.is_cut = true;
        } else if known.last_pass < self.pass {
            (known.last_pass, known.is_running) = (self.pass, true);
            self.left.depth -= 1;
            self.values.journal.running.push(closure.clone());
            let found = self.first_match(closure.code.0, &closure.arguments, &closure.environment);
            self.values.journal.running.pop();
            self.values.journal.results.insert(closure, found.values().collect());
            self.left.depth += 1;
            self.calls[id.0].is_running = false;
            found.iter().for_each(|(result, trace)| self.record(id, result, trace.clone()));
        }
        self.calls[id.0].results.clone()
    }

    fn record(&mut self, call: CallId, result: Value, mut trace: Trace) {
        // Graphs make one call of two that have different closures, which a witness may both have.
        let may_repeat = self.has_cycle && !self.has_graphs;
        let minds_repeats = may_repeat && self.wanted.is_some_and(|wanted| wanted.minds_repeats);
        if !minds_repeats || trace.calls.insert((call, result)) {
            self.has_changed |= self.calls[call.0].results.add(result, trace);
        }
    }

    fn first_match(
        &mut self,
        clauses: &'a [Clause],
        values: &[Value],
        env: &Environment,
    ) -> Results {
        for clause in clauses {
            let mut bound = Vec::new();
            let mut pairs = clause.patterns.iter().zip(values);
            if pairs.all(|(pattern, &value)| self.matches(pattern, value, env, &mut bound)) {
                return self.eval(&clause.body, &[&env[..], &bound].concat());
            }
        }
        self.nothing(Sight::Unmatched(values.to_vec()), env)
    }

    fn nothing(&mut self, sight: Sight<'a>, env: &Environment) -> Results {
        self.values.journal.note(sight, env);
        Results::default()
    }

    fn matches(
        &self,
        it: &Pattern,
        value: Value,
        outer: &Environment,
        new: &mut Environment,
    ) -> bool {
        match it {
            Pattern::Wildcard => true,
            Pattern::Variable(name) => {
                new.push((*name, value));
                true
            }
            Pattern::Pin(name) => look_up(*name, outer) == value,
            Pattern::Either(options) => {
                options.iter().any(|it| self.matches(it, value, outer, new))
            }
            Pattern::Range(low, high) => (*low..=*high).contains(&self.values.tag(value)),
            Pattern::Node(tag, patterns) => {
                let (root, parts) = self.values.node(value);
                let mut pairs = patterns.iter().zip(parts);
                *tag == root && pairs.all(|(it, &part)| self.matches(it, part, outer, new))
            }
        }
    }

    fn draw(&mut self, mut list: Value, arm: &'a Clause, env: &Environment) -> Results {
        let mut results = Vec::new();
        while let (_, &[item, rest]) = self.values.node(list) {
            if self.matches(&arm.patterns[0], item, env, &mut Vec::new()) {
                results.push(self.first_match(std::slice::from_ref(arm), &[item], env));
            }
            list = rest;
        }
        if results.is_empty() {
            self.nothing(Sight::EmptyDraw, env)
        } else {
            Results::from_iter(results)
        }
    }

    fn aggregate(
        &mut self,
        aggregate: Aggregate,
        operand: &'a Clause,
        env: &Environment,
    ) -> Results {
        let operand = Closure::of_lambda(operand, env);
        let test = |run: &mut Self, sought| run.test(Test { operand: operand.clone(), sought });
        let extreme = |run: &mut Self, beyond: fn(Tag) -> Sought| {
            let candidates = run.operand_results(&operand);
            run.each(&candidates, |run, candidate| {
                let is_beaten = test(run, beyond(run.values.tag(candidate)));
                is_beaten.iter().filter(|&&it| !it).map(|_| Results::one(candidate)).collect()
            })
        };
        let answers = match aggregate {
            Aggregate::Any => test(self, Sought::Exactly(true)),
            Aggregate::All => test(self, Sought::Exactly(false)).iter().map(|it| !it).collect(),
            Aggregate::Has => test(self, Sought::Anything),
            Aggregate::Min => return extreme(self, Sought::Below),
            Aggregate::Max => return extreme(self, Sought::Above),
        };
        answers.into_iter().map(|answer| self.bool(answer)).collect()
    }

    /// Without their costs and outputs, since they are found inside a test.
    fn operand_results(&mut self, operand: &Closure<'a>) -> Results {
        if self.wanted.is_some() {
            return self.tests.candidates(operand).map(Results::one).collect();
        }
        let results = self.call(operand.clone());
        self.tests.note_candidates(operand, results.values());
        results.values().map(Results::one).collect()
    }

    /// The answers that `test` gives in this run.
    fn test(&mut self, test: Test<'a>) -> Vec<bool> {
        // A search for a witness drops derivations, so it must take the tests as they were found.
        if self.wanted.is_none() {
            self.try_operand(&test);
        }
        self.tests.answers(&test)
    }

    fn try_operand(&mut self, test: &Test<'a>) {
        let results = self.call(test.operand.clone());
        let holds = results.values().any(|result| match test.sought {
            Sought::Anything => true,
            Sought::Exactly(wanted) => self.values.tag(result) == Tag::Bool(wanted),
            Sought::Below(bound) => self.values.tag(result) < bound,
            Sought::Above(bound) => self.values.tag(result) > bound,
        });
        self.has_changed |= self.tests.note(test, holds);
    }

    fn emit(&self, output: Value) -> Results {
        let Some(wanted) = self.wanted else { return Results::one(output) };
        let ty = self.program.output.as_ref().expect("a program that emits has a type for it");
        let position = wanted.position(&source::value(self.program, &self.values.data(output), ty));
        let trace = |position| Trace { outputs: vec![position], ..Trace::default() };
        position.map(|position| Results::traced(output, trace(position))).unwrap_or_default()
    }

    fn graph(&mut self, function: Value, domain: &[Tag]) -> Results {
        self.has_graphs = true;
        let mut pairs = Vec::new();
        for &tag in domain {
            let argument = self.values.leaf(tag);
            pairs.extend(self.apply(function, argument).values().map(|result| (argument, result)));
        }
        Results::one(self.values.add(Form::Graph(pairs)))
    }

    fn binary(&mut self, operator: Operator, sides: &'a [Expr; 2], env: &Environment) -> Results {
        let compare = |run: &mut Self, holds: &dyn Fn(&Values<'a>, Value, Value) -> bool| {
            run.all(&sides.each_ref(), env, &[], &|run, pair| {
                let holds = holds(run.values, pair[0], pair[1]);
                run.values
                    .journal
                    .note(Sight::Compared(pair[0], operator.symbol(), pair[1], holds), env);
                run.bool(holds)
            })
        };
        match operator {
            Operator::And | Operator::Or => self.branch(&sides[0], env, |run, left| {
                let is_settled = left == matches!(operator, Operator::Or);
                if is_settled { run.bool(left) } else { run.eval(&sides[1], env) }
            }),
            Operator::Equal => compare(self, &|_, a, b| a == b),
            Operator::NotEqual => compare(self, &|_, a, b| a != b),
            Operator::Less => compare(self, &|all, a, b| all.tag(a) < all.tag(b)),
            Operator::LessOrEqual => compare(self, &|all, a, b| all.tag(a) <= all.tag(b)),
            Operator::Greater => compare(self, &|all, a, b| all.tag(a) > all.tag(b)),
            Operator::GreaterOrEqual => compare(self, &|all, a, b| all.tag(a) >= all.tag(b)),
        }
    }

    /// The rule [Conditional].
    fn branch(
        &mut self,
        condition: &'a Expr,
        env: &Environment,
        then: impl Fn(&mut Self, bool) -> Results,
    ) -> Results {
        self.bind(condition, env, |run, value| then(run, run.values.tag(value) == Tag::Bool(true)))
    }

    /// Goes on with every way to take one result of each of `exprs`, after those `taken`.
    fn all(
        &mut self,
        exprs: &[&'a Expr],
        env: &Environment,
        taken: &[Value],
        then: &dyn Fn(&mut Self, &[Value]) -> Results,
    ) -> Results {
        let Some((first, rest)) = exprs.split_first() else { return then(self, taken) };
        self.bind(first, env, |run, value| run.all(rest, env, &[taken, &[value]].concat(), then))
    }

    fn bind(
        &mut self,
        expr: &'a Expr,
        env: &Environment,
        then: impl Fn(&mut Self, Value) -> Results,
    ) -> Results {
        let results = self.eval(expr, env);
        self.each(&results, then)
    }

    /// Goes on with each of `results`. Costs add up, and outputs follow each other.
    fn each(&mut self, results: &Results, then: impl Fn(&mut Self, Value) -> Results) -> Results {
        let mut joined = Results::default();
        for (value, traces) in results.by_value() {
            for (result, later) in then(self, value).iter() {
                for trace in traces.iter().map(|earlier| earlier.then(later)) {
                    if self.wanted.is_none_or(|wanted| self.spend() && wanted.may_hold(&trace)) {
                        joined.add(result, trace);
                    }
                }
            }
            if self.left.work == 0 {
                break;
            }
        }
        joined
    }

    fn bool(&mut self, value: bool) -> Results {
        Results::one(self.values.leaf(Tag::Bool(value)))
    }

    fn spend(&mut self) -> bool {
        self.left.work = self.left.work.saturating_sub(1);
        self.left.work > 0
    }
}

fn look_up(name: Name, env: &Environment) -> Value {
    env.iter().rfind(|(bound, _)| *bound == name).expect("the variable is in scope").1
}
