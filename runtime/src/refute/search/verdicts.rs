//! Gives each test its result.
//!
//! An `any!` is true as soon as its operand is. It is false once nothing beneath it can go on. Any
//! other test, and one that waits for itself, is left to the engine.

use super::{Consumer, Search, Task, Way};
use crate::Error;
use crate::budget::{Budget, Counted};
use crate::data::terms::{Map, Term};
use crate::given::decide_test;
use crate::paper::walk::Mention;
use crate::refute::record::{End, Ending, GoalId};
use consfree_ir::{Aggregate, Id, Origin};

pub(super) struct Tests<'b> {
    /// By the goal of its operand.
    states: Map<'b, GoalId, State>,
    /// The tests that may still be open. The last is looked at first.
    open: Counted<'b, GoalId>,
    /// For each goal, the last look that came to it, or [`FINISHED`].
    marks: Counted<'b, u32>,
    looks: u32,
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    Open,
    /// It was found to wait for another test.
    Waiting,
    Settled(Option<Term>),
}

/// The mark of a goal that can have no more results.
const FINISHED: u32 = u32::MAX;

/// What lies beneath the operand of a test, while nothing can go on.
enum Beneath {
    Finished,
    OpenTest(GoalId),
    TestWithoutResult,
}

impl<'b> Tests<'b> {
    pub fn new(budget: &'b Budget) -> Self {
        let (open, marks) = (Counted::new(budget), Counted::new(budget));
        Self { states: Map::new(budget), open, marks, looks: 0 }
    }

    pub fn are_open(&self) -> bool {
        !self.open.is_empty()
    }

    fn is_open(&self, test: GoalId) -> bool {
        matches!(self.states.get(test), Some(State::Open | State::Waiting))
    }
}

impl<'p, 'b> Search<'p, '_, 'b> {
    pub(super) fn test(&mut self, way: Way<'p, 'b>, operand: &Mention) -> Result<(), Error> {
        let test = self.goal_of(operand);
        let consumer = self.suspend(way, Ending::Test(test));
        if let Some(State::Settled(verdict)) = self.tests.states.get(test) {
            self.give_verdict(test, consumer, verdict);
            return Ok(());
        }
        self.consumers.push(&mut self.consumers_of[test.index()], consumer);
        if self.walk.program.functions[operand.function].origin != Origin::Operand(Aggregate::Any) {
            self.ask_engine(test)?;
        } else if !self.tests.is_open(test) {
            self.tests.states.set(test, State::Open);
            self.tests.open.push(test);
            self.make_table(test);
        }
        Ok(())
    }

    /// Takes a new result of `goal`, if that is the operand of a test.
    pub(super) fn tell_test(&mut self, goal: GoalId, value: Term) -> bool {
        if self.tests.is_open(goal) && self.walk.terms.is_true(value) {
            self.settle(goal, Some(value));
        }
        self.tests.states.get(goal).is_some()
    }

    /// Settles the latest open test, or puts one that it waits for in front of it.
    pub(super) fn settle_a_test(&mut self) -> Result<(), Error> {
        let Some(test) = self.tests.open.pop().filter(|&it| self.tests.is_open(it)) else {
            return Ok(());
        };
        if !self.agenda.tasks.is_empty() {
            return self.ask_engine(test);
        }
        self.tests.states.set(test, State::Waiting);
        match self.look_beneath(test)? {
            Beneath::Finished => {
                let no = self.walk.terms.boolean(false);
                self.settle(test, Some(no));
            }
            Beneath::OpenTest(other) if self.tests.states.get(other) == Some(State::Open) => {
                self.tests.open.extend_from_slice(&[test, other]);
            }
            Beneath::OpenTest(_) | Beneath::TestWithoutResult => self.ask_engine(test)?,
        }
        Ok(())
    }

    fn look_beneath(&mut self, test: GoalId) -> Result<Beneath, Error> {
        let (budget, tests) = (self.walk.budget(), &mut self.tests);
        tests.marks.resize(self.record.goals.len(), 0);
        tests.looks += 1;
        let (mut seen, mut next) = (Counted::new(budget), 0);
        seen.push(test);
        while let Some(&goal) = seen.get(next) {
            budget.spend(1)?;
            next += 1;
            for (_, end) in self.record.ends.iter(self.record.goal(goal).ends) {
                match end.kind {
                    Ending::Test(other) if tests.is_open(other) => {
                        return Ok(Beneath::OpenTest(other));
                    }
                    Ending::NoVerdict(_) => return Ok(Beneath::TestWithoutResult),
                    Ending::Call(callee) | Ending::TailCall(callee)
                        if tests.marks[callee.index()] < tests.looks =>
                    {
                        tests.marks[callee.index()] = tests.looks;
                        seen.push(callee);
                    }
                    _ => {}
                }
            }
        }
        for goal in seen.iter() {
            budget.work(1)?;
            tests.marks[goal.index()] = FINISHED;
        }
        Ok(Beneath::Finished)
    }

    fn ask_engine(&mut self, test: GoalId) -> Result<(), Error> {
        let (Mention { function, arguments, .. }, budget) = (self.mention_of(test), self.budget());
        let terms = &mut *self.walk.terms;
        let verdict = match decide_test(self.program, function, &arguments, terms, budget) {
            // The query itself had no need of this test.
            Err(Error::Arithmetic { .. } | Error::Circular { .. }) => None,
            verdict => verdict?,
        };
        self.settle(test, verdict);
        Ok(())
    }

    fn settle(&mut self, test: GoalId, verdict: Option<Term>) {
        self.tests.states.set(test, State::Settled(verdict));
        let waiting = self.consumers.iter(self.consumers_of[test.index()]);
        for consumer in Vec::from_iter(waiting.map(|(_, consumer)| consumer)) {
            self.give_verdict(test, consumer, verdict);
        }
    }

    fn give_verdict(&mut self, test: GoalId, consumer: Consumer, verdict: Option<Term>) {
        match (verdict, consumer) {
            (Some(value), _) => self.agenda.add(Task::Consume(consumer, value)),
            (None, Consumer::Way(end, _)) => {
                self.add_end(End { kind: Ending::NoVerdict(test), ..self.record.ends[end] });
            }
            (None, Consumer::Table(..)) => unreachable!("an operand is called only by its test"),
        }
    }
}
