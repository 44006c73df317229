//! Builds a derivation by evaluating the query on real closures, with every choice given.
//!
//! The choices come from the trace of a run that may have used tables. A closure that was a table
//! there is marked with the goal that made the table, so that applying it finds the trail of the
//! right row. The marks are taken off what the derivation keeps.

use super::{Derivation, Reason, Step, StepId};
use crate::decide::{Answer, Fact, GoalId, ROOT};
use crate::limits::Meter;
use crate::terms::{Head, Term, Terms};
use crate::walk::{Activation, Event, Mention};
use crate::{Error, Program};
use consfree_ir::{Id, IdVec};
use rustc_hash::FxHashMap;

/// What is to be explained.
pub(crate) struct Goal {
    pub entry: usize,
    pub arguments: Vec<Term>,
    /// The result, as the run has it.
    pub result: u32,
}

pub(crate) fn replay(
    program: &Program,
    terms: Terms,
    answer: &Answer,
    goal: &Goal,
    budget: &crate::budget::Budget,
) -> Result<Derivation, Error> {
    let mut meter = Meter::new(budget);
    let (steps, replayed, proved, unmarked, callers) = Default::default();
    let mut replay = Replay { program, answer, terms, steps, replayed, proved, unmarked, callers };
    let (ir, arguments) = (program.ir(), goal.arguments.clone());
    let query = Mention { function: ir.entries[goal.entry], arguments, closure: None };
    let (activation, mut event) = Activation::entry(ir, query.function, &query.arguments);
    let fact = answer.mode.traced.then_some((ROOT, goal.result));
    let key = (query.term(ir, &mut replay.terms, 0), fact);
    let mut frame = replay.frame(activation, None, key);
    loop {
        meter.spend(1, || replay.bytes())?;
        match event {
            Event::Mention(mention) => replay.mention(&mut frame, &mention),
            Event::Choose(operands) => {
                let [taken, _] = frame.notes.pop().expect(FAITHFUL);
                frame.reasons.push(Reason::Choice { taken, of: operands.len() as u32 });
                frame.activation.take(&operands[taken as usize]);
            }
            Event::Return(result) => {
                let step = replay.conclude(frame, result);
                let Some(caller) = replay.callers.pop() else { break };
                frame = caller;
                frame.receive(step, result);
            }
            Event::Stuck => unreachable!("{FAITHFUL}"),
        }
        event = frame.activation.run(ir, &mut replay.terms);
    }
    Ok(Derivation { program: program.clone(), terms: replay.terms, steps: replay.steps })
}

const FAITHFUL: &str = "a replay follows a path that the run has completed";

/// A call with its marks, and the fact whose trail it follows.
type Key = (Term, Option<Fact>);

struct Replay<'a> {
    program: &'a Program,
    answer: &'a Answer<'a>,
    terms: Terms,
    steps: IdVec<StepId, Step>,
    replayed: FxHashMap<Key, (StepId, Term)>,
    /// The step for a call and a result, both without marks.
    proved: FxHashMap<(Term, Term), StepId>,
    unmarked: IdVec<Term, Term>,
    callers: Vec<Frame<'a>>,
}

struct Frame<'a> {
    activation: Activation<'a>,
    key: Key,
    clause: Option<usize>,
    reasons: Vec<Reason>,
    /// The notes that are still to be followed, last first.
    notes: Vec<[u32; 2]>,
}

impl Frame<'_> {
    fn receive(&mut self, step: StepId, result: Term) {
        self.reasons.push(Reason::Call(step));
        self.activation.supply(result);
    }
}

impl<'a> Replay<'a> {
    fn frame(&self, activation: Activation<'a>, clause: Option<usize>, key: Key) -> Frame<'a> {
        let notes = key.1.map_or(Vec::new(), |fact| self.answer.trace.notes(fact));
        Frame { activation, key, clause, reasons: Vec::new(), notes }
    }

    fn mention(&mut self, frame: &mut Frame<'a>, mention: &Mention) {
        let ir = self.program.ir();
        let call = mention.term(ir, &mut self.terms, 0);
        let is_table =
            self.answer.mode.tables && self.program.layout().is_tabulated(self.terms.ty(call));
        let fact = self.fact(frame, mention, is_table || mention.is_call(ir));
        if !mention.is_call(ir) {
            let mark = fact.map_or(0, |(table, _)| table.0 + 1);
            frame.activation.supply(mention.term(ir, &mut self.terms, mark));
        } else if let Some(&(step, result)) = self.replayed.get(&(call, fact)) {
            frame.receive(step, result);
        } else {
            let (callee, clause) = Activation::enter(ir, &self.terms, mention).expect(FAITHFUL);
            let callee = self.frame(callee, Some(clause), (call, fact));
            self.callers.push(std::mem::replace(frame, callee));
        }
    }

    /// The fact for `mention`, if the run was traced and it `is_goal` there. Applying a closure
    /// or a table was a goal of its own, whose trail holds that fact and nothing else.
    fn fact(&self, frame: &mut Frame<'a>, mention: &Mention, is_goal: bool) -> Option<Fact> {
        let trace = &self.answer.trace;
        let [goal, result] = match mention.closure.map(|closure| self.terms.head(closure)) {
            Some(Head::Closure(_, mark)) => {
                let [first, result] = frame.notes.pop()?;
                let row = mark.checked_sub(1).map(|table| trace.row(GoalId(table), first));
                trace.notes((row.unwrap_or(GoalId(first)), result)).pop()?
            }
            _ => frame.notes.pop_if(|_| is_goal)?,
        };
        Some((GoalId(goal), result))
    }

    fn conclude(&mut self, frame: Frame<'a>, marked: Term) -> StepId {
        let Frame { key, clause, reasons, .. } = frame;
        let (call, result) = (self.unmark(key.0), self.unmark(marked));
        let step = Step { call, result, clause, reasons };
        if clause.is_none() {
            return self.steps.push(step);
        }
        let id = *self.proved.entry((call, result)).or_insert_with(|| self.steps.push(step));
        self.replayed.insert(key, (id, marked));
        id
    }

    fn unmark(&mut self, term: Term) -> Term {
        if !(self.answer.mode.tables && self.answer.mode.traced) {
            return term;
        }
        while self.unmarked.len() <= term.index() {
            let next = self.unmarked.next_id();
            let head = match self.terms.head(next) {
                Head::Closure(function, _) => Head::Closure(function, 0),
                head => head,
            };
            let children =
                Vec::from_iter(self.terms.children(next).iter().map(|&it| self.unmarked[it]));
            self.unmarked.push(self.terms.make(self.terms.ty(next), head, &children));
        }
        self.unmarked[term]
    }

    fn bytes(&self) -> usize {
        // The small vectors of a step or a frame take about as much again as it does.
        self.terms.bytes()
            + self.answer.trace.bytes()
            + self.unmarked.bytes()
            + 2 * (self.steps.bytes() + self.callers.capacity() * size_of::<Frame>())
            + self.replayed.capacity() * size_of::<(Key, StepId, Term)>()
            + self.proved.capacity() * size_of::<(Term, Term, StepId)>()
    }
}
