//! The paper's call-by-value rules (`fig:evaluation`), for the body of one clause.
//!
//! An [`Activation`] runs until it needs a call or a choice, and leaves those to its driver. So
//! depth is the driver's business, and an activation can be copied at a choice.

use crate::terms::{Head, Term, Terms};
use consfree_ir::{Comparison, Expr, ExprKind, FunctionId, Id, Pattern, Program};

/// A clause that is being evaluated.
#[derive(Clone, Default)]
pub(crate) struct Activation<'p> {
    /// The variables, and then the operands that are ready.
    values: Vec<Term>,
    todo: Vec<Work<'p>>,
}

#[derive(Clone, Copy)]
enum Work<'p> {
    Evaluate(&'p Expr),
    /// The operands of this expression are ready.
    Combine(&'p Expr),
    /// The last value is a function, and this many before it are its arguments.
    Apply(usize),
}

/// What an activation needs from its driver.
pub(crate) enum Event<'p> {
    /// One of these is to be [taken](Activation::take).
    Choose(&'p [Expr]),
    /// The value of this is to be [supplied](Activation::supply).
    Mention(Mention),
    Return(Term),
    Stuck,
}

/// A function with no more arguments than its arity.
pub(crate) struct Mention {
    pub function: FunctionId,
    pub arguments: Vec<Term>,
    /// The closure that held all but the last argument, if it is an application of one.
    pub closure: Option<Term>,
}

impl Mention {
    pub fn is_call(&self, program: &Program) -> bool {
        self.arguments.len() == program.functions[self.function].arity
    }

    /// The function with its arguments, as a term.
    pub fn term(&self, program: &Program, terms: &mut Terms, mark: u32) -> Term {
        let ty = program.types.split(program.functions[self.function].ty, self.arguments.len()).1;
        terms.make(ty, Head::Closure(self.function, mark), &self.arguments)
    }
}

impl<'p> Activation<'p> {
    /// Starts the call of an entry, and gives the first thing that it needs.
    pub fn entry(program: &Program, function: FunctionId, arguments: &[Term]) -> (Self, Event<'p>) {
        let mut activation = Self { values: arguments.to_vec(), todo: Vec::new() };
        let event = activation.mention(program, function, arguments.len());
        (activation, event)
    }

    /// Starts the first clause that matches, and gives its position too.
    pub fn enter(program: &'p Program, terms: &Terms, call: &Mention) -> Option<(Self, usize)> {
        let mut values = Vec::new();
        for (position, clause) in program.functions[call.function].clauses.iter().enumerate() {
            values.resize(clause.variables.len(), Term(0));
            if matches_all(&clause.patterns, &call.arguments, terms, &mut values) {
                return Some((Self { values, todo: vec![Work::Evaluate(&clause.body)] }, position));
            }
        }
        None
    }

    pub fn take(&mut self, operand: &'p Expr) {
        self.todo.push(Work::Evaluate(operand));
    }

    pub fn supply(&mut self, value: Term) {
        self.values.push(value);
    }

    /// Whether it would only return what it is supplied.
    pub fn is_in_tail_position(&self) -> bool {
        self.todo.is_empty()
    }

    pub fn bytes(&self) -> usize {
        self.values.capacity() * size_of::<Term>() + self.todo.capacity() * size_of::<Work>()
    }

    pub fn run(&mut self, program: &'p Program, terms: &mut Terms) -> Event<'p> {
        while let Some(work) = self.todo.pop() {
            let event = match work {
                Work::Evaluate(expr) => self.evaluate(expr),
                Work::Combine(expr) => self.combine(expr, program, terms),
                Work::Apply(count) => Some(self.apply(count, terms)),
            };
            if let Some(event) = event {
                return event;
            }
        }
        Event::Return(self.pop())
    }

    fn evaluate(&mut self, expr: &'p Expr) -> Option<Event<'p>> {
        let operands = match &expr.kind {
            ExprKind::Variable(variable) => {
                self.values.push(self.values[variable.index()]);
                return None;
            }
            ExprKind::Choose(operands) => return Some(Event::Choose(operands)),
            ExprKind::If(parts) => vec![&parts[0]],
            ExprKind::Match(value, _) => vec![&**value],
            _ => expr.children(),
        };
        self.todo.push(Work::Combine(expr));
        self.todo.extend(operands.into_iter().rev().map(Work::Evaluate));
        None
    }

    fn combine(
        &mut self,
        expr: &'p Expr,
        program: &Program,
        terms: &mut Terms,
    ) -> Option<Event<'p>> {
        let value = match &expr.kind {
            &ExprKind::Scalar(scalar) => terms.scalar(expr.ty, scalar),
            ExprKind::Construct(id, fields) => {
                terms.make(expr.ty, Head::Constructor(*id), &self.pop_many(fields.len()))
            }
            ExprKind::Tuple(parts) => terms.make(expr.ty, Head::Tuple, &self.pop_many(parts.len())),
            ExprKind::List(items, rest) => {
                let rest = rest.as_ref().map(|_| self.pop());
                terms.list(expr.ty, &self.pop_many(items.len()), rest)
            }
            &ExprKind::Compare(comparison, _) => {
                let (right, left) = (self.pop(), self.pop());
                terms.boolean(match comparison {
                    Comparison::Equal | Comparison::NotEqual => comparison.holds(left, right),
                    _ => comparison.holds(terms.as_scalar(left), terms.as_scalar(right)),
                })
            }
            ExprKind::Call(id, arguments) => {
                return Some(self.mention(program, *id, arguments.len()));
            }
            ExprKind::Apply(_, arguments) => {
                self.todo.push(Work::Apply(arguments.len()));
                self.values.remove(self.values.len() - arguments.len() - 1)
            }
            _ => return self.branch(expr, terms),
        };
        self.values.push(value);
        None
    }

    fn branch(&mut self, expr: &'p Expr, terms: &mut Terms) -> Option<Event<'p>> {
        let body = match &expr.kind {
            ExprKind::If(parts) => {
                Some(&parts[if self.pop() == terms.boolean(true) { 1 } else { 2 }])
            }
            ExprKind::Match(_, arms) => {
                let value = self.pop();
                let arm =
                    arms.iter().find(|arm| matches(&arm.pattern, value, terms, &mut self.values));
                arm.map(|arm| &arm.body)
            }
            _ => None,
        };
        self.todo.extend(body.map(Work::Evaluate));
        body.is_none().then_some(Event::Stuck)
    }

    /// `function` with the last `count` values. Those past its arity wait for its result.
    fn mention(&mut self, program: &Program, function: FunctionId, count: usize) -> Event<'p> {
        let (start, taken) =
            (self.values.len() - count, count.min(program.functions[function].arity));
        let arguments = self.values.drain(start..start + taken).collect();
        self.todo.extend((count > taken).then_some(Work::Apply(count - taken)));
        Event::Mention(Mention { function, arguments, closure: None })
    }

    fn apply(&mut self, count: usize, terms: &Terms) -> Event<'p> {
        let closure = self.pop();
        let Head::Closure(function, _) = terms.head(closure) else { return Event::Stuck };
        let argument = self.values.remove(self.values.len() - count);
        self.todo.extend((count > 1).then_some(Work::Apply(count - 1)));
        let arguments = [terms.children(closure), &[argument]].concat();
        Event::Mention(Mention { function, arguments, closure: Some(closure) })
    }

    fn pop(&mut self) -> Term {
        self.values.pop().expect("each operand leaves a value")
    }

    fn pop_many(&mut self, count: usize) -> Vec<Term> {
        self.values.split_off(self.values.len() - count)
    }
}

fn matches_all(patterns: &[Pattern], values: &[Term], terms: &Terms, bound: &mut [Term]) -> bool {
    patterns.iter().zip(values).all(|(pattern, &value)| matches(pattern, value, terms, bound))
}

fn matches(pattern: &Pattern, mut value: Term, terms: &Terms, bound: &mut [Term]) -> bool {
    if let Pattern::Variable(variable) | Pattern::Alias(variable, _) = pattern {
        bound[variable.index()] = value;
    }
    match pattern {
        consfree_ir::Pattern::Pin(_) => todo!(),
        Pattern::Wildcard | Pattern::Variable(_) => true,
        Pattern::Alias(_, inner) => matches(inner, value, terms, bound),
        &Pattern::Scalar(scalar) => terms.as_scalar(value) == Some(scalar),
        &Pattern::Range(low, high) => (Some(low)..=Some(high)).contains(&terms.as_scalar(value)),
        Pattern::Constructor(id, _) if terms.head(value) != Head::Constructor(*id) => false,
        Pattern::Constructor(_, parts) | Pattern::Tuple(parts) => {
            matches_all(parts, terms.children(value), terms, bound)
        }
        Pattern::Either(options) => options.iter().any(|it| matches(it, value, terms, bound)),
        Pattern::List(items, rest) => {
            for item in items {
                match *terms.children(value) {
                    [first, others] if matches(item, first, terms, bound) => value = others,
                    _ => return false,
                }
            }
            match rest {
                Some(rest) => matches(rest, value, terms, bound),
                None => terms.head(value) == Head::Nil,
            }
        }
    }
}
