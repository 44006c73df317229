//! The paper's call-by-value rules (`fig:evaluation`), for the body of one clause.
//!
//! An [`Activation`] runs until it needs a call, a choice or something from outside the program, and
//! leaves that to its driver: `evaluate`, which searches, or `explain`, which follows a trace. So
//! depth is the driver's business, and an activation can be copied at a choice.

mod externs;
mod matching;
pub(crate) mod primitives;

use crate::Error;
use crate::budget::{Budget, Counted};
use crate::data::terms::{Compound, Constants, Head, Positions, Term, TermBuilder};
use consfree_ir::{Arm, Expr, ExprKind, FunctionId, Id, InputId, Program};
pub(crate) use matching::Matcher;
use std::cmp::Ordering;

/// Room for the operands, and the tasks, of a typical clause.
const SPARE: usize = 4;

/// What all the activations of a run share.
pub(crate) struct Walk<'p, 't, 'b> {
    pub program: &'p Program,
    pub terms: &'t mut TermBuilder<'b>,
    pub positions: Positions<'b>,
    constants: Constants<'p, 'b>,
}

/// A clause that is being evaluated.
pub(crate) struct Activation<'p, 'b> {
    /// The variables, and then the operands that are ready.
    values: Counted<'b, Term>,
    /// What is left to do, last first.
    tasks: Counted<'b, Task<'p>>,
}

#[derive(Clone, Copy)]
enum Task<'p> {
    Evaluate(&'p Expr),
    /// The operands that this expression needs first are ready.
    Continue(&'p Expr),
    /// The last value is a function, and this many before it are its arguments.
    Apply(usize),
}

/// What an activation needs from its driver.
pub(crate) enum Event<'p> {
    /// One of these is to be [taken](Activation::take).
    Choose(&'p [Expr]),
    /// One of the items is to be [drawn](Activation::draw).
    Draw(Drawn, &'p Arm),
    /// The value of this is to be [supplied](Activation::supply).
    Mention(Mention),
    /// The result of the test with this operand is to be supplied.
    Test(Mention),
    /// The value of this input is to be supplied.
    Input(InputId),
    Return(Term),
    Stuck,
}

/// The list of a draw.
#[derive(Clone, Copy)]
pub(crate) enum Drawn {
    /// An input stays a name, since a driver that needs one item should not pay for them all.
    Input(InputId),
    List(Term),
    /// The numbers from the first up to the second, without it.
    Range(u64, u64),
}

/// A function with no more arguments than its arity.
pub(crate) struct Mention {
    pub function: FunctionId,
    pub arguments: Vec<Term>,
    /// The closure that held all but the last argument, if it is an application of one.
    pub closure: Option<Term>,
}

impl<'p, 't, 'b> Walk<'p, 't, 'b> {
    pub fn new(program: &'p Program, terms: &'t mut TermBuilder<'b>) -> Self {
        let budget = terms.budget();
        Self {
            program,
            positions: Positions::new(budget),
            constants: Constants::new(budget),
            terms,
        }
    }

    pub fn budget(&self) -> &'b Budget {
        self.terms.budget()
    }

    /// An item of a range.
    pub fn nat(&mut self, number: u64) -> Term {
        primitives::nat(self.program, self.terms, number)
    }

    pub fn is_call(&self, mention: &Mention) -> bool {
        mention.arguments.len() == self.program.functions[mention.function].arity
    }

    /// The function with its arguments, in the form of a closure.
    pub fn closure(&mut self, mention: &Mention, mark: u32) -> Term {
        let Mention { function, ref arguments, .. } = *mention;
        let (_, ty) =
            self.program.types.split(self.program.functions[function].ty, arguments.len());
        self.terms.make(ty, Head::Closure(function, mark), arguments)
    }

    /// Starts a query, which may have more arguments than the arity, and gives its first event.
    pub fn start(&self, query: &Mention) -> Result<(Activation<'p, 'b>, Event<'p>), Error> {
        let mut activation = Activation::with_room(self.budget(), query.arguments.len(), 1)?;
        activation.values.extend_from_slice(&query.arguments);
        let event = Event::Mention(activation.mention(self, query.function, query.arguments.len()));
        Ok((activation, event))
    }

    /// Starts the first clause that matches, and gives its position too.
    pub fn enter(&self, call: &Mention) -> Result<Option<(Activation<'p, 'b>, usize)>, Error> {
        let clauses = &self.program.functions[call.function].clauses;
        let variables = clauses.first().map_or(0, |clause| clause.variables.len());
        let mut activation = Activation::with_room(self.budget(), variables + SPARE, SPARE)?;
        for (position, clause) in clauses.iter().enumerate() {
            self.budget().work(1 + clause.variables.len())?;
            activation.values.resize(clause.variables.len(), Term(0));
            if activation.matcher(self).all(&clause.patterns, &call.arguments) {
                activation.take(&clause.body);
                return Ok(Some((activation, position)));
            }
        }
        Ok(None)
    }
}

impl<'p, 'b> Activation<'p, 'b> {
    pub fn run(&mut self, walk: &mut Walk<'p, '_, 'b>) -> Result<Event<'p>, Error> {
        loop {
            if let Some(event) = self.step(walk)? {
                return Ok(event);
            }
        }
    }

    /// Does the next task, and gives its event if it has one.
    #[inline]
    pub fn step(&mut self, walk: &mut Walk<'p, '_, 'b>) -> Result<Option<Event<'p>>, Error> {
        let Some(task) = self.tasks.pop() else { return Ok(Some(Event::Return(self.pop()))) };
        walk.budget().work(1)?;
        match task {
            Task::Evaluate(expr) => self.evaluate(expr, walk),
            Task::Continue(expr) => self.resume(expr, walk),
            Task::Apply(count) => Ok(Some(self.apply(count, walk))),
        }
    }

    /// The expression that the next step works on, and whether its operands are ready.
    pub fn next_site(&self) -> Option<(&'p Expr, bool)> {
        match *self.tasks.last()? {
            Task::Evaluate(expr) => Some((expr, false)),
            Task::Continue(expr) => Some((expr, true)),
            Task::Apply(_) => None,
        }
    }

    /// The variables, and then the operands that are ready.
    pub fn values(&self) -> &[Term] {
        &self.values
    }

    pub fn take(&mut self, operand: &'p Expr) {
        self.tasks.push(Task::Evaluate(operand));
    }

    /// Binds the variables of `arm` to the parts of `item`, and tells whether it matches. If it
    /// does, the body of the arm is to be [taken](Self::take).
    pub fn draw(&mut self, arm: &Arm, item: Term, walk: &Walk) -> bool {
        self.matcher(walk).one(&arm.pattern, item)
    }

    pub fn supply(&mut self, value: Term) {
        self.values.push(value);
    }

    /// Whether it would only return what it is supplied.
    pub fn is_in_tail_position(&self) -> bool {
        self.tasks.is_empty()
    }

    pub fn copy(&self) -> Result<Self, Error> {
        let (budget, values, tasks) = (self.values.budget(), self.values.len(), self.tasks.len());
        budget.work(1 + (values + tasks) / 16)?;
        let mut copy = Self::with_room(budget, values + SPARE, tasks + SPARE)?;
        copy.values.extend_from_slice(&self.values);
        copy.tasks.extend_from_slice(&self.tasks);
        Ok(copy)
    }

    fn with_room(budget: &'b Budget, values: usize, tasks: usize) -> Result<Self, Error> {
        let values = Counted::with_capacity(budget, values)?;
        Ok(Self { values, tasks: Counted::with_capacity(budget, tasks)? })
    }

    /// Begins `expr`, by planning the operands that it needs first.
    fn evaluate(
        &mut self,
        expr: &'p Expr,
        walk: &mut Walk<'p, '_, 'b>,
    ) -> Result<Option<Event<'p>>, Error> {
        use ExprKind::*;
        match &expr.kind {
            Variable(variable) => self.supply(self.values[variable.index()]),
            Scalar(scalar) => self.supply(walk.terms.scalar(expr.ty, *scalar)),
            Construct(..) | List(..) | Tuple(_) => match walk.constants.value(expr, walk.terms)? {
                Some(constant) => self.supply(constant),
                None => self.after(Compound::of(expr).iter().flat_map(Compound::operands), expr),
            },
            Fail => return Ok(Some(Event::Stuck)),
            Input(input) => return Ok(Some(Event::Input(*input))),
            Choose(operands) => return Ok(Some(Event::Choose(operands))),
            Draw(list, arm) => match list.kind {
                Input(input) => return Ok(Some(Event::Draw(Drawn::Input(input), arm))),
                Primitive(consfree_ir::Primitive::Range { .. }, ref ends) => self.after(ends, expr),
                _ => self.after([&**list], expr),
            },
            Call(_, arguments) | Primitive(_, arguments) => self.after(arguments, expr),
            Test(_, operand) => self.after(operand.children(), expr),
            Apply(head, arguments) => self.after([&**head].into_iter().chain(arguments), expr),
            Compare(_, sides) => self.after(&**sides, expr),
            Match(value, _) => self.after([&**value], expr),
            If(parts) => self.after([&parts[0]], expr),
            Cost(parts) | Emit(parts) => self.after([&parts[0]], expr),
        }
        Ok(None)
    }

    /// Plans to evaluate `operands` from left to right, and then to go on with `expr`.
    fn after(
        &mut self,
        operands: impl IntoIterator<Item = &'p Expr, IntoIter: DoubleEndedIterator>,
        expr: &'p Expr,
    ) {
        self.tasks.push(Task::Continue(expr));
        let budget = self.tasks.budget();
        // If the budget halts, none of these tasks is run.
        let operands = operands.into_iter().rev().take_while(|_| budget.goes_on_after(1));
        operands.for_each(|operand| self.take(operand));
    }

    /// Goes on with `expr`, now that the operands which it needed first are ready.
    fn resume(&mut self, expr: &'p Expr, walk: &mut Walk) -> Result<Option<Event<'p>>, Error> {
        use ExprKind::*;
        match &expr.kind {
            Construct(..) | List(..) | Tuple(_) => {
                let compound = Compound::of(expr).expect("these forms are compounds");
                let start = self.values.len() - compound.operands().count();
                let value = compound.build(&self.values[start..], walk.terms)?;
                self.values.truncate(start);
                self.supply(value);
            }
            &Compare(comparison, _) => {
                let (right, left) = (self.pop(), self.pop());
                let holds = match comparison.is_equality() {
                    true => comparison.holds(left, right),
                    false => comparison.holds(walk.terms.compare(left, right), Ordering::Equal),
                };
                self.supply(walk.terms.boolean(holds));
            }
            Primitive(primitive, operands) => {
                let start = self.values.len() - operands.len();
                let Walk { program, terms, positions, .. } = walk;
                let operands = &self.values[start..];
                let value = primitives::apply(
                    program,
                    (None, expr),
                    *primitive,
                    operands,
                    terms,
                    positions,
                )?;
                let Some(value) = value else { return Ok(Some(Event::Stuck)) };
                self.values.truncate(start);
                self.supply(value);
            }
            Call(function, arguments) => {
                return Ok(Some(Event::Mention(self.mention(walk, *function, arguments.len()))));
            }
            Test(_, operand) => {
                let Call(function, arguments) = &operand.kind else {
                    unreachable!("the operand of a test is a call")
                };
                return Ok(Some(Event::Test(self.mention(walk, *function, arguments.len()))));
            }
            Apply(_, arguments) => {
                let head = self.values.len() - arguments.len() - 1;
                self.values[head..].rotate_left(1);
                self.tasks.push(Task::Apply(arguments.len()));
            }
            If(parts) => {
                let holds = walk.terms.is_true(self.pop());
                self.take(&parts[if holds { 1 } else { 2 }]);
            }
            Match(_, arms) => {
                let value = self.pop();
                match arms.iter().find(|arm| self.draw(arm, value, walk)) {
                    Some(arm) => self.take(&arm.body),
                    None => return Ok(Some(Event::Stuck)),
                }
            }
            Draw(list, arm) => {
                let last = self.pop();
                let drawn = list.as_range().map_or(Drawn::List(last), |(_, inclusive)| {
                    let numbers = primitives::numbers(walk.terms, [self.pop(), last], inclusive);
                    Drawn::Range(numbers.start, numbers.end)
                });
                return Ok(Some(Event::Draw(drawn, arm)));
            }
            Cost(parts) | Emit(parts) => {
                self.pop();
                self.take(&parts[1]);
            }
            Variable(_) | Scalar(_) | Fail | Input(_) | Choose(_) => {
                unreachable!("these forms need no operand first")
            }
        }
        Ok(None)
    }

    /// `function` with the last `count` values. Those past its arity wait for its result.
    fn mention(&mut self, walk: &Walk, function: FunctionId, count: usize) -> Mention {
        let taken = count.min(walk.program.functions[function].arity);
        let arguments = self.take_arguments(count, taken).to_vec();
        self.values.truncate(self.values.len() - taken);
        Mention { function, arguments, closure: None }
    }

    /// Gives one of the last `count` values to the closure that follows them.
    fn apply(&mut self, count: usize, walk: &Walk) -> Event<'p> {
        let closure = self.pop();
        let Head::Closure(function, _) = walk.terms.head(closure) else { return Event::Stuck };
        let arguments = [walk.terms.children(closure), self.take_arguments(count, 1)].concat();
        self.pop();
        Event::Mention(Mention { function, arguments, closure: Some(closure) })
    }

    /// Moves the first `taken` of the last `count` values to the end, and plans to apply the others.
    fn take_arguments(&mut self, count: usize, taken: usize) -> &[Term] {
        if count > taken {
            self.tasks.push(Task::Apply(count - taken));
        }
        let end = self.values.len();
        self.values[end - count..].rotate_left(taken);
        &self.values[end - taken..]
    }

    fn matcher<'m>(&'m mut self, walk: &'m Walk) -> Matcher<'m> {
        Matcher { terms: walk.terms, budget: walk.budget(), variables: &mut self.values }
    }

    fn pop(&mut self) -> Term {
        self.values.pop().expect("each operand leaves a value")
    }
}
