//! Plain evaluation, with no table.
//!
//! Two searches share the steps equally. One goes depth first, which is quick where the first
//! choices are good. The other goes breadth first, so no endless path can hide a result.

mod path;

use crate::budget::{Budget, Charge};
use crate::data::store::Exporter;
use crate::data::terms::{Map, Term, TermBuilder};
use crate::given::{Given, decide_test};
use crate::paper::walk::{Drawn, Event, Mention, Walk};
use crate::{Error, Program};
use consfree_ir::{Arm, Expr};
use path::Path;
use std::collections::VecDeque;

/// The steps that a path may take before the others have their turn.
const SLICE: u64 = 256;

/// One result of the query, or `None` if every path is stuck.
pub(crate) fn evaluate(given: Given, terms: &mut TermBuilder) -> Result<Option<Term>, Error> {
    let (program, budget) = (given.program, terms.budget());
    let mut exporter = Exporter::new(program, given.store, budget);
    let arguments = exporter.arguments(terms)?;
    let query = Mention { function: given.function(), arguments, closure: None };
    let (walk, tests) = (Walk::new(program.ir(), terms), Map::new(budget));
    let result = Evaluator { program, exporter, walk, tests }.search(&query)?;
    budget.verdict().map(|()| result)
}

struct Evaluator<'p, 't, 'b> {
    program: &'p Program,
    exporter: Exporter<'t>,
    walk: Walk<'p, 't, 'b>,
    /// The result of each test so far, by the call of its operand.
    tests: Map<'b, Term, Option<Term>>,
}

/// The paths that one search has yet to follow.
struct Search<'p, 'b> {
    order: Order,
    waiting: VecDeque<(Path<'p, 'b>, Option<Fork<'p>>)>,
    charge: Charge<'b>,
    steps: u64,
}

#[derive(Clone, Copy, PartialEq)]
enum Order {
    DepthFirst,
    BreadthFirst,
}

/// The ways on from a choice that are still untried. A path is copied for one only when its turn
/// comes, so a wide choice takes no more memory than a narrow one.
#[derive(Clone, Copy)]
enum Fork<'p> {
    Operands(&'p [Expr]),
    Items(Term, &'p Arm),
    Numbers(u64, u64, &'p Arm),
}

/// Where a path has got to.
enum Outcome<'p> {
    Going,
    Forked(Fork<'p>),
    Done(Term),
    Stuck,
}

impl<'p, 'b> Evaluator<'p, '_, 'b> {
    fn search(&mut self, query: &Mention) -> Result<Option<Term>, Error> {
        let budget = self.walk.budget();
        let (top, first) = self.walk.start(query)?;
        let mut start = Path::new(top);
        if let Outcome::Stuck = self.handle(&mut start, first)? {
            return Ok(None);
        }
        // With no choices there is one path, and the second search never gets a turn.
        let delay = if self.program.profile().deterministic { u64::MAX } else { SLICE };
        let mut deep = Search::new(Order::DepthFirst, start.copy()?, 0, budget);
        let mut wide = Search::new(Order::BreadthFirst, start, delay, budget);
        loop {
            let search = if deep.steps <= wide.steps { &mut deep } else { &mut wide };
            let before = budget.steps();
            let Some(mut path) = self.next_path(search)? else { return Ok(None) };
            match self.advance(&mut path)? {
                Outcome::Done(result) => return Ok(Some(result)),
                Outcome::Stuck => {}
                Outcome::Going => search.add(path, None),
                Outcome::Forked(fork) => search.add(path, Some(fork)),
            }
            search.steps += budget.steps() - before;
        }
    }

    fn next_path(&mut self, search: &mut Search<'p, 'b>) -> Result<Option<Path<'p, 'b>>, Error> {
        while let Some((mut path, fork)) = search.take() {
            let Some(fork) = fork else { return Ok(Some(path)) };
            let Some((way, others)) = self.next_way(&mut path, fork, search.order)? else {
                continue;
            };
            if others.is_some() {
                search.put_back(path.copy()?, others);
            }
            path.top.take(way);
            return Ok(Some(path));
        }
        Ok(None)
    }

    /// The expression that `path` is to go on with, and what is then left of `fork`.
    fn next_way(
        &mut self,
        path: &mut Path<'p, 'b>,
        fork: Fork<'p>,
        order: Order,
    ) -> Result<Option<(&'p Expr, Option<Fork<'p>>)>, Error> {
        match fork {
            Fork::Operands(operands) => {
                // The searches start from opposite ends, so that they repeat less of each other.
                let split = match order {
                    Order::DepthFirst => operands.split_first(),
                    Order::BreadthFirst => operands.split_last(),
                };
                let fork =
                    |others: &'p [Expr]| (!others.is_empty()).then_some(Fork::Operands(others));
                Ok(split.map(|(operand, others)| (operand, fork(others))))
            }
            Fork::Items(mut list, arm) => {
                while let Some((item, rest)) = self.walk.terms.split_first(list) {
                    self.walk.budget().spend(1)?;
                    if path.top.draw(arm, item, &self.walk) {
                        return Ok(Some((&arm.body, Some(Fork::Items(rest, arm)))));
                    }
                    list = rest;
                }
                Ok(None)
            }
            Fork::Numbers(first, end, arm) => {
                for number in first..end {
                    self.walk.budget().spend(1)?;
                    if path.top.draw(arm, self.walk.nat(number), &self.walk) {
                        return Ok(Some((&arm.body, Some(Fork::Numbers(number + 1, end, arm)))));
                    }
                }
                Ok(None)
            }
        }
    }

    fn advance(&mut self, path: &mut Path<'p, 'b>) -> Result<Outcome<'p>, Error> {
        for _ in 0..SLICE {
            self.walk.budget().spend(1)?;
            let event = path.top.run(&mut self.walk)?;
            let outcome = self.handle(path, event)?;
            if !matches!(outcome, Outcome::Going) {
                return Ok(outcome);
            }
        }
        Ok(Outcome::Going)
    }

    fn handle(&mut self, path: &mut Path<'p, 'b>, event: Event<'p>) -> Result<Outcome<'p>, Error> {
        match event {
            Event::Stuck => return Ok(Outcome::Stuck),
            Event::Choose(operands) => return Ok(Outcome::Forked(Fork::Operands(operands))),
            Event::Draw(drawn, arm) => {
                let list = match drawn {
                    Drawn::Input(input) => self.exporter.input(input, self.walk.terms)?,
                    Drawn::List(list) => list,
                    Drawn::Range(first, end) => {
                        return Ok(Outcome::Forked(Fork::Numbers(first, end, arm)));
                    }
                };
                return Ok(Outcome::Forked(Fork::Items(list, arm)));
            }
            Event::Input(input) => path.top.supply(self.exporter.input(input, self.walk.terms)?),
            Event::Test(operand) => match self.test(&operand)? {
                Some(result) => path.top.supply(result),
                None => return Ok(Outcome::Stuck),
            },
            Event::Mention(call) if self.walk.is_call(&call) => match self.walk.enter(&call)? {
                Some((callee, _)) => path.call(callee, self.walk.budget()),
                None => return Ok(Outcome::Stuck),
            },
            Event::Mention(partial) => path.top.supply(self.walk.closure(&partial, 0)),
            Event::Return(result) => match path.return_to_caller()? {
                true => path.top.supply(result),
                false => return Ok(Outcome::Done(result)),
            },
        }
        Ok(Outcome::Going)
    }

    fn test(&mut self, operand: &Mention) -> Result<Option<Term>, Error> {
        let call = self.walk.closure(operand, 0);
        if let Some(result) = self.tests.get(call) {
            return Ok(result);
        }
        let terms = &mut *self.walk.terms;
        let budget = terms.budget();
        let result =
            decide_test(self.program, operand.function, &operand.arguments, terms, budget)?;
        self.tests.insert(call, result);
        Ok(result)
    }
}

impl<'p, 'b> Search<'p, 'b> {
    fn new(order: Order, start: Path<'p, 'b>, steps: u64, budget: &'b Budget) -> Self {
        let mut search =
            Self { order, waiting: VecDeque::new(), charge: Charge::new(budget, 0), steps };
        search.add(start, None);
        search
    }

    fn take(&mut self) -> Option<(Path<'p, 'b>, Option<Fork<'p>>)> {
        self.waiting.pop_front()
    }

    /// Undoes a [`take`](Self::take), so it needs no more room.
    fn put_back(&mut self, path: Path<'p, 'b>, fork: Option<Fork<'p>>) {
        self.waiting.push_front((path, fork));
    }

    fn add(&mut self, path: Path<'p, 'b>, fork: Option<Fork<'p>>) {
        match self.order {
            Order::DepthFirst => self.waiting.push_front((path, fork)),
            Order::BreadthFirst => self.waiting.push_back((path, fork)),
        }
        self.charge.set(self.waiting.capacity() * size_of::<(Path, Option<Fork>)>());
    }
}
