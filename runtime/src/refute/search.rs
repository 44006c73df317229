//! Follows every way of a query, on terms and real closures, and records where each ends.
//!
//! It is tabled evaluation. Each call is run once. A way that needs a call's results becomes a
//! consumer of that call's table. A tail call needs no table: the tables that listen to the caller
//! listen to the callee too, so a walk over a graph stays linear.
//!
//! The engine has already said that the value is no result, so this search may give up. It must
//! where closures nest without end.

mod draws;
mod verdicts;

use super::lists::{Cell, List, Lists};
use super::record::*;
use crate::budget::{Budget, Charge, Counted};
use crate::data::store::Exporter;
use crate::data::terms::{Map, Term, TermBuilder};
use crate::given::Given;
use crate::paper::walk::{Activation, Event, Mention, Walk};
use crate::{Error, Program};
use consfree_ir::{Expr, ExprKind, Id, Type, Types};
use draws::Draws;
use std::collections::VecDeque;
use verdicts::Tests;

/// Searches until every way has ended, or it has taken `allowance` steps.
pub(super) fn search<'p, 'b>(
    given: Given<'p>,
    terms: &mut TermBuilder<'b>,
    allowance: u64,
) -> Result<Record<'p, 'b>, Error> {
    let (program, budget) = (given.program, terms.budget());
    let mut exporter = Exporter::new(program, given.store, budget);
    let arguments = exporter.arguments(terms)?;
    let query = Mention { function: given.function(), arguments, closure: None };
    let search = Search {
        program,
        exporter,
        walk: Walk::new(program.ir(), terms),
        record: Record::new(program.ir(), budget),
        ids: Map::new(budget),
        consumers: Lists::new(budget),
        consumers_of: Counted::new(budget),
        suspended: Counted::new(budget),
        visited: Map::new(budget),
        agenda: Agenda { tasks: VecDeque::new(), charge: Charge::new(budget, 0) },
        draws: Draws::new(budget),
        tests: Tests::new(budget),
    };
    search.run(&query, allowance)
}

struct Search<'p, 't, 'b> {
    program: &'p Program,
    exporter: Exporter<'t>,
    walk: Walk<'p, 't, 'b>,
    record: Record<'p, 'b>,
    ids: Map<'b, Term, GoalId>,
    consumers: Lists<'b, Consumer>,
    /// The consumers of each goal. Those of a test's operand wait for the test.
    consumers_of: Counted<'b, List>,
    suspended: Counted<'b, Option<Activation<'p, 'b>>>,
    /// Each table, with the goals to which it listens.
    visited: Map<'b, (GoalId, GoalId), ()>,
    agenda: Agenda<'p, 'b>,
    draws: Draws<'b>,
    tests: Tests<'b>,
}

/// A way through a clause, as far as it has got.
struct Way<'p, 'b> {
    goal: GoalId,
    activation: Activation<'p, 'b>,
    site: Option<&'p Expr>,
    note: Option<NoteId>,
}

#[derive(Clone, Copy)]
enum Consumer {
    /// The way that stopped at this end, and the position of its activation.
    Way(Cell, u32),
    /// A listener, and the tail call that led it to this table.
    Table(Cell, Cell),
}

enum Task<'p, 'b> {
    Enter(GoalId),
    Follow(Way<'p, 'b>),
    Consume(Consumer, Term),
    /// A listener is to hear of an end.
    Hear(Cell, Cell),
}

/// First in, first out, so that no endless way starves the others.
struct Agenda<'p, 'b> {
    tasks: VecDeque<Task<'p, 'b>>,
    charge: Charge<'b>,
}

impl<'p, 'b> Agenda<'p, 'b> {
    fn add(&mut self, task: Task<'p, 'b>) {
        self.tasks.push_back(task);
        self.charge.set(self.tasks.capacity() * size_of::<Task<'_, '_>>());
    }
}

impl<'p, 'b> Search<'p, '_, 'b> {
    fn budget(&self) -> &'b Budget {
        self.walk.budget()
    }

    fn run(mut self, query: &Mention, allowance: u64) -> Result<Record<'p, 'b>, Error> {
        let (budget, call) = (self.budget(), self.walk.closure(query, 0));
        let ((activation, event), start) = (self.walk.start(query)?, budget.steps());
        let goal = self.add_goal(call);
        if let Some(way) =
            self.handle(Way { goal, activation, site: None, note: None }, event, None)?
        {
            self.follow(way)?;
        }
        loop {
            budget.spend(1)?;
            let spent = budget.steps() - start;
            // Late in a search that may never fall quiet, the engine decides the tests.
            if (self.agenda.tasks.is_empty() || spent > allowance / 2) && spent <= allowance {
                self.settle_a_test()?;
            }
            if spent > allowance || self.agenda.tasks.is_empty() && !self.tests.are_open() {
                self.record.is_complete = spent <= allowance;
                return budget.verdict().map(|()| self.record);
            }
            match self.agenda.tasks.pop_front() {
                Some(Task::Enter(goal)) => self.enter(goal)?,
                Some(Task::Follow(way)) => self.follow(way)?,
                Some(Task::Consume(consumer, value)) => self.consume(consumer, value)?,
                Some(Task::Hear(listener, end)) => self.hear(listener, end),
                None => {}
            }
        }
    }

    fn add_goal(&mut self, call: Term) -> GoalId {
        let (ends, listeners, answers) = (List::EMPTY, List::EMPTY, List::EMPTY);
        self.record.goals.push(Goal {
            call,
            clause: None,
            ends,
            listeners,
            answers,
            has_table: false,
        });
        self.consumers_of.push(List::EMPTY);
        GoalId::new(self.record.goals.len() - 1)
    }

    /// The goal of a call, which is started if it is new.
    fn goal_of(&mut self, mention: &Mention) -> GoalId {
        let call = self.walk.closure(mention, 0);
        self.ids.get(call).unwrap_or_else(|| {
            let goal = self.add_goal(call);
            self.ids.insert(call, goal);
            self.agenda.add(Task::Enter(goal));
            goal
        })
    }

    fn mention_of(&self, goal: GoalId) -> Mention {
        let arguments = self.walk.terms.children(self.record.goal(goal).call).to_vec();
        Mention { function: self.record.function(goal, self.walk.terms), arguments, closure: None }
    }

    fn enter(&mut self, goal: GoalId) -> Result<(), Error> {
        let Some((activation, clause)) = self.walk.enter(&self.mention_of(goal))? else {
            self.add_end(End {
                goal,
                site: None,
                note: None,
                variables: 0,
                kind: Ending::NoClause,
            });
            return Ok(());
        };
        self.record.goals[goal.index()].clause = Some(clause as u32);
        self.follow(Way { goal, activation, site: None, note: None })
    }

    /// Goes on with a way until it ends, forks or must wait.
    fn follow(&mut self, mut way: Way<'p, 'b>) -> Result<(), Error> {
        loop {
            let next = way.activation.next_site();
            way.site = next.map(|(site, _)| site).or(way.site);
            let ready = next.filter(|&(_, is_ready)| is_ready).map(|(site, _)| site);
            let (sides, top) = (way.activation.values().last_chunk().copied(), top(&way));
            let event = match way.activation.step(&mut self.walk) {
                // The engine met no error, so this way lies where it had no need to go.
                Err(Error::Arithmetic { .. }) => Some(Event::Stuck),
                outcome => outcome?,
            };
            match (ready.map(|site| (site, &site.kind)), sides, top) {
                (Some((_, ExprKind::Compare(..))), Some(sides), _) if event.is_none() => {
                    let result = self::top(&way).expect("a comparison leaves its result");
                    self.note(&mut way, Fact::Compared(sides, result));
                }
                (Some((site, ExprKind::Match(value, arms))), _, Some(top)) if arms.len() > 1 => {
                    if let Type::List(_) | Type::Tuple(_) = self.walk.program.types[value.ty] {
                        self.record.matches.push((site, top));
                    }
                }
                _ => {}
            }
            if let Some(event) = event {
                let Some(going) = self.handle(way, event, top)? else { return Ok(()) };
                way = going;
            }
        }
    }

    /// Gives the way back if it goes on at once. `top` is the last value that it had before the event.
    fn handle(
        &mut self,
        mut way: Way<'p, 'b>,
        event: Event<'p>,
        top: Option<Term>,
    ) -> Result<Option<Way<'p, 'b>>, Error> {
        match event {
            Event::Return(value) => _ = self.end(&way, Ending::Returned(value)),
            Event::Stuck => {
                let value = top
                    .filter(|_| matches!(way.site.map(|it| &it.kind), Some(ExprKind::Match(..))));
                self.end(&way, value.map_or(Ending::Fail, Ending::NoArm));
            }
            Event::Input(input) => {
                let value = self.exporter.input(input, self.walk.terms)?;
                self.record.inputs.set(value, input);
                way.activation.supply(value);
                return Ok(Some(way));
            }
            Event::Mention(partial) if !self.walk.is_call(&partial) => {
                way.activation.supply(self.walk.closure(&partial, 0));
                return Ok(Some(way));
            }
            Event::Mention(call) => self.call(way, &call),
            Event::Test(operand) => self.test(way, &operand)?,
            Event::Draw(list, arm) => self.draw(&mut way, list, arm)?,
            Event::Choose(operands) => {
                for operand in operands {
                    self.fork(&way, operand, None)?;
                }
            }
        }
        Ok(None)
    }

    /// Plans a copy of the way that goes on with `expr`.
    fn fork(&mut self, way: &Way<'p, 'b>, expr: &'p Expr, fact: Option<Fact>) -> Result<(), Error> {
        let mut copy = Way { activation: way.activation.copy()?, ..*way };
        fact.into_iter().for_each(|fact| self.note(&mut copy, fact));
        copy.activation.take(expr);
        self.agenda.add(Task::Follow(copy));
        Ok(())
    }

    fn note(&mut self, way: &mut Way<'p, 'b>, fact: Fact) {
        self.record.notes.push(Note { previous: way.note, site: way.site, fact });
        way.note = Some(NoteId::new(self.record.notes.len() - 1));
    }

    fn end(&mut self, way: &Way<'p, 'b>, kind: Ending) -> Cell {
        let &Way { goal, site, note, .. } = way;
        let count = self.record.clause(goal, self.walk.terms).map_or(0, |it| it.variables.len());
        let variables = self.record.variables.len() as u32;
        self.record.variables.extend_from_slice(&way.activation.values()[..count]);
        self.add_end(End { goal, site, note, variables, kind })
    }

    fn add_end(&mut self, end: End<'p>) -> Cell {
        let goal = &mut self.record.goals[end.goal.index()];
        let cell = self.record.ends.push(&mut goal.ends, end);
        if let Ending::Returned(_) | Ending::TailCall(_) = end.kind {
            for (listener, _) in self.record.listeners.iter(goal.listeners) {
                self.agenda.add(Task::Hear(listener, cell));
            }
        }
        cell
    }

    fn call(&mut self, way: Way<'p, 'b>, call: &Mention) {
        let callee = self.goal_of(call);
        if way.activation.is_in_tail_position() {
            self.end(&way, Ending::TailCall(callee));
            let is_prelude = |goal| self.record.is_prelude(goal, self.walk.terms);
            // The prelude is told of by its results.
            if is_prelude(callee) && !is_prelude(way.goal) {
                self.make_table(callee);
            }
        } else {
            let consumer = self.suspend(way, Ending::Call(callee));
            self.subscribe(callee, consumer);
        }
    }

    fn suspend(&mut self, way: Way<'p, 'b>, kind: Ending) -> Consumer {
        let end = self.end(&way, kind);
        self.suspended.push(Some(way.activation));
        Consumer::Way(end, self.suspended.len() as u32 - 1)
    }

    fn subscribe(&mut self, goal: GoalId, consumer: Consumer) {
        self.make_table(goal);
        self.consumers.push(&mut self.consumers_of[goal.index()], consumer);
        for (_, answer) in self.record.answers.iter(self.record.goal(goal).answers) {
            self.agenda.add(Task::Consume(consumer, answer.value));
        }
    }

    fn make_table(&mut self, goal: GoalId) {
        if !std::mem::replace(&mut self.record.goals[goal.index()].has_table, true) {
            self.listen(goal, Listener { table: goal, via: None });
        }
    }

    fn listen(&mut self, goal: GoalId, listener: Listener) {
        let goal = &mut self.record.goals[goal.index()];
        let listener = self.record.listeners.push(&mut goal.listeners, listener);
        for (cell, end) in self.record.ends.iter(goal.ends) {
            if let Ending::Returned(_) | Ending::TailCall(_) = end.kind {
                self.agenda.add(Task::Hear(listener, cell));
            }
        }
    }

    fn hear(&mut self, listener: Cell, end: Cell) {
        let table = self.record.listeners[listener].table;
        match self.record.ends[end].kind {
            Ending::Returned(value) => self.answer(Answer { value, listener, end }),
            Ending::TailCall(callee) if callee == table => {}
            Ending::TailCall(callee) if self.is_shared(callee) => {
                self.subscribe(callee, Consumer::Table(listener, end));
            }
            Ending::TailCall(callee) if self.visited.get((table, callee)).is_none() => {
                self.visited.insert((table, callee), ());
                self.listen(callee, Listener { table, via: Some((end, listener)) });
            }
            _ => {}
        }
    }

    /// Whether callers are better served by the goal's own table: it has one, or it would be short.
    fn is_shared(&self, goal: GoalId) -> bool {
        let goal = self.record.goal(goal);
        goal.has_table
            || self.walk.program.profile.deterministic
            || self.walk.terms.ty(goal.call) == Types::BOOL
    }

    fn answer(&mut self, answer: Answer) {
        let (table, value) = (self.record.listeners[answer.listener].table, answer.value);
        if self.record.answered.get((table, value)).is_some() {
            return;
        }
        let cell = self.record.answers.push(&mut self.record.goals[table.index()].answers, answer);
        self.record.answered.insert((table, value), cell);
        if !self.tell_test(table, value) {
            self.wake(table, value);
        }
    }

    fn wake(&mut self, goal: GoalId, value: Term) {
        for (_, consumer) in self.consumers.iter(self.consumers_of[goal.index()]) {
            self.agenda.add(Task::Consume(consumer, value));
        }
    }

    fn consume(&mut self, consumer: Consumer, value: Term) -> Result<(), Error> {
        let (end, position) = match consumer {
            Consumer::Way(end, position) => (self.record.ends[end], position as usize),
            Consumer::Table(listener, end) => {
                self.answer(Answer { value, listener, end });
                return Ok(());
            }
        };
        let (fact, is_last) = match end.kind {
            Ending::Test(operand) => (Fact::Tested(operand, value), true),
            Ending::Call(callee) => {
                (Fact::Called(callee, value), self.walk.program.profile.deterministic)
            }
            _ => unreachable!("only a call or a test makes a way wait"),
        };
        let activation = match &mut self.suspended[position] {
            suspended if is_last => suspended.take(),
            suspended => suspended.as_ref().map(Activation::copy).transpose()?,
        };
        let activation = activation.expect("a way is kept until it has had its last value");
        let mut way = Way { goal: end.goal, activation, site: end.site, note: end.note };
        way.activation.supply(value);
        self.note(&mut way, fact);
        self.follow(way)
    }
}

fn top(way: &Way<'_, '_>) -> Option<Term> {
    way.activation.values().last().copied()
}
