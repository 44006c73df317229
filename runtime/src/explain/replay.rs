//! Builds a derivation by evaluating the query on real closures, with every choice given.
//!
//! The choices come from the trace of a run of `decide`. There each *fact*, a result of a call, has
//! a *trail*: a note for each choice, draw, test and call that its clause made. The replay evaluates
//! the clause and takes the next note whenever it meets one of those. A call with no choice beneath
//! it has no trail, and is simply evaluated.
//!
//! The run may have held a closure as a table. The replay marks such a closure with the goal that
//! made the table, so that applying it finds the trail of the right cell. The marks are taken off
//! what the derivation keeps.

use super::{Derivation, Reason, Rule, Step, StepId};
use crate::budget::{Charge, Counted};
use crate::data::store::{Exporter, Store};
use crate::data::terms::{Head, Map, Term, TermBuilder};
use crate::decide::{Answer, Fact, GoalId, ROOT};
use crate::given::Given;
use crate::paper::walk::{Activation, Drawn, Event, Mention, Walk};
use crate::{Error, Program};
use consfree_ir::{Aggregate, Arm, Id, IntType, Scalar};
use consfree_plan::{Encoding, NOTE_OF_TAIL_CALL, NOTE_OF_UNTRACED_CALL};

/// The derivation of the result that `answer` knows by the word `result`.
pub(crate) fn replay(
    given: Given,
    mut terms: TermBuilder,
    answer: &Answer,
    result: u32,
) -> Result<Derivation, Error> {
    let (program, budget) = (given.program, terms.budget());
    let mut exporter = Exporter::new(program, given.store, budget);
    let arguments = exporter.arguments(&mut terms)?;
    let query = Mention { function: given.function(), arguments, closure: None };
    let replay = Replay {
        program,
        answer,
        store: given.store,
        exporter,
        walk: Walk::new(program.ir(), &mut terms),
        callers: Counted::new(budget),
        notes: Counted::new(budget),
        reasons: Counted::new(budget),
        steps: Counted::new(budget),
        reasons_of_steps: Charge::new(budget, 0),
        replayed: Map::new(budget),
        proved: Map::new(budget),
        unmarked: Counted::new(budget),
    };
    let trail = if answer.mode.is_traced() { Trail::Of((ROOT, result)) } else { Trail::None };
    let steps = replay.run(&query, trail)?.into();
    let (program, store, limits) = (program.clone(), given.store.clone(), given.limits.clone());
    Ok(Derivation { program, store, limits, terms: terms.finish(), steps })
}

const FAITHFUL: &str = "a replay follows a path that the run has completed";

/// A call with its marks, and the trail that it follows.
type Key = (Term, Trail);
type Note = [u32; 2];

/// Where the notes of a call are.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Trail {
    None,
    Of(Fact),
    /// In the trail of a fact, after the first note, which is that of a tail call.
    AfterFirst(Fact),
    /// They are the rest of its caller's.
    Rest,
}

impl Trail {
    fn of_call(note: Note) -> Self {
        match note {
            [NOTE_OF_UNTRACED_CALL, _] => Self::None,
            [NOTE_OF_TAIL_CALL, _] => Self::Rest,
            [goal, result] => Self::Of((GoalId(goal), result)),
        }
    }
}

struct Replay<'p, 't, 'b> {
    program: &'p Program,
    answer: &'t Answer<'t>,
    store: &'t Store,
    exporter: Exporter<'t>,
    walk: Walk<'p, 't, 'b>,
    callers: Counted<'b, Frame<'p, 'b>>,
    /// The notes that each frame has yet to follow. The next one is last.
    notes: Counted<'b, Note>,
    /// The reasons that each frame has so far.
    reasons: Counted<'b, Reason>,
    steps: Counted<'b, Step>,
    reasons_of_steps: Charge<'b>,
    /// The step and the marked result of each call that has returned.
    replayed: Map<'b, Key, (StepId, Term)>,
    /// The step for a call and a result, both without marks.
    proved: Map<'b, (Term, Term), StepId>,
    /// For each term so far, the same without marks.
    unmarked: Counted<'b, Term>,
}

struct Frame<'p, 'b> {
    activation: Activation<'p, 'b>,
    key: Key,
    rule: Rule,
    /// How many of the replay's notes, and reasons, belong to its callers.
    notes_below: usize,
    reasons_below: usize,
}

impl<'p, 'b> Replay<'p, '_, 'b> {
    fn run(mut self, query: &Mention, trail: Trail) -> Result<Vec<Step>, Error> {
        let (activation, mut event) = self.walk.start(query)?;
        let key = (self.walk.closure(query, 0), trail);
        let mut frame = self.open(activation, Rule::Query, key, 0)?;
        loop {
            self.walk.budget().spend(1)?;
            match event {
                Event::Mention(mention) => self.mention(&mut frame, &mention)?,
                Event::Test(operand) => self.test(&mut frame, &operand)?,
                Event::Draw(list, arm) => self.draw(&mut frame, list, arm)?,
                Event::Input(input) => {
                    frame.activation.supply(self.exporter.input(input, self.walk.terms)?);
                }
                Event::Choose(operands) => {
                    let [taken, _] = self.next_note(&frame).expect(FAITHFUL);
                    self.reasons.push(Reason::Choice { taken, of: operands.len() as u32 });
                    frame.activation.take(&operands[taken as usize]);
                }
                Event::Return(result) => {
                    let step = self.close(frame, result)?;
                    let Some(caller) = self.callers.pop() else { break };
                    frame = caller;
                    self.receive(&mut frame, step, result);
                }
                Event::Stuck => unreachable!("{FAITHFUL}"),
            }
            event = frame.activation.run(&mut self.walk)?;
        }
        self.walk.budget().verdict()?;
        Ok(self.steps.into_vec())
    }

    fn mention(&mut self, frame: &mut Frame<'p, 'b>, mention: &Mention) -> Result<(), Error> {
        let (call, is_call) = (self.walk.closure(mention, 0), self.walk.is_call(mention));
        let is_table =
            self.answer.mode.tables && self.program.layout().is_tabulated(self.walk.terms.ty(call));
        let trail = match mention.closure {
            Some(closure) => self.trail_of_application(frame, closure),
            None if is_call || is_table => self.next_note(frame).map(Trail::of_call),
            None => None,
        };
        if is_call {
            return self.call(frame, mention, (call, trail.unwrap_or(Trail::None)));
        }
        let mark = if let Some(Trail::Of((table, _))) = trail { table.0 + 1 } else { 0 };
        frame.activation.supply(self.walk.closure(mention, mark));
        Ok(())
    }

    /// In the run, applying a closure, or reading a cell of a table, was a call of its own. Its trail
    /// starts with the one call or table that it led to, or is empty if it only made a longer closure.
    fn trail_of_application(&mut self, frame: &Frame, closure: Term) -> Option<Trail> {
        let trace = &self.answer.trace;
        let [goal_or_argument, result] = self.next_note(frame)?;
        let Head::Closure(_, mark) = self.walk.terms.head(closure) else { return None };
        let goal = match mark.checked_sub(1) {
            Some(table) => trace.cell(GoalId(table), goal_or_argument),
            None if goal_or_argument == NOTE_OF_TAIL_CALL => {
                return self.next_note(frame).map(Trail::of_call);
            }
            None => GoalId(goal_or_argument),
        };
        Some(match Trail::of_call(trace.notes((goal, result)).last()?) {
            Trail::Rest => Trail::AfterFirst((goal, result)),
            trail => trail,
        })
    }

    fn test(&mut self, frame: &mut Frame<'p, 'b>, operand: &Mention) -> Result<(), Error> {
        let note = self.next_note(frame).expect(FAITHFUL);
        let call = self.walk.closure(operand, 0);
        let origin = &self.walk.program.functions[operand.function].origin;
        let (result, rule) = match origin.aggregate() {
            Some(Aggregate::Any) if note[1] == 0 => (self.walk.terms.boolean(false), Rule::Refuted),
            Some(Aggregate::Sum) => {
                let (ty, total) =
                    (self.walk.terms.ty(call), Encoding::of(IntType::Int).decode(&note));
                (self.walk.terms.scalar(ty, Scalar(total)), Rule::Total)
            }
            _ => return self.call(frame, operand, (call, Trail::of_call(note))),
        };
        let step = self.prove(call, result, rule, self.reasons.len());
        self.receive(frame, step, result);
        Ok(())
    }

    fn draw(&mut self, frame: &mut Frame<'p, 'b>, list: Drawn, arm: &'p Arm) -> Result<(), Error> {
        let [row, first] = self.next_note(frame).expect(FAITHFUL);
        let position = match list {
            Drawn::Input(input) => {
                self.store.position(self.program.ir().inputs[input].ty, first, row)
            }
            Drawn::List(list) => self.store.position(self.walk.terms.ty(list), first, row),
            Drawn::Range(..) => row - first,
        };
        let item = match list {
            Drawn::Input(input) => self.exporter.input_item(input, position, self.walk.terms)?,
            Drawn::List(list) => self.walk.positions.item(self.walk.terms, list, position)?,
            Drawn::Range(first, _) => Some(self.walk.nat(first + u64::from(position))),
        };
        let item = item.filter(|&item| frame.activation.draw(arm, item, &self.walk));
        self.reasons.push(Reason::Draw { position, item: item.expect(FAITHFUL) });
        frame.activation.take(&arm.body);
        Ok(())
    }

    fn call(&mut self, frame: &mut Frame<'p, 'b>, call: &Mention, key: Key) -> Result<(), Error> {
        if let Some((step, result)) = self.replayed.get(key) {
            self.receive(frame, step, result);
        } else {
            let (callee, clause) = self.walk.enter(call)?.expect(FAITHFUL);
            let callee = self.open(callee, Rule::Clause(clause as u32), key, frame.notes_below)?;
            self.callers.push(std::mem::replace(frame, callee));
        }
        Ok(())
    }

    fn receive(&mut self, frame: &mut Frame, step: StepId, result: Term) {
        self.reasons.push(Reason::Call(step));
        frame.activation.supply(result);
    }

    fn next_note(&mut self, frame: &Frame) -> Option<Note> {
        if self.notes.len() > frame.notes_below { self.notes.pop() } else { None }
    }

    fn open(
        &mut self,
        activation: Activation<'p, 'b>,
        rule: Rule,
        key: Key,
        callers_notes_below: usize,
    ) -> Result<Frame<'p, 'b>, Error> {
        let (mut notes_below, reasons_below) = (self.notes.len(), self.reasons.len());
        match key.1 {
            Trail::None => {}
            Trail::Rest => notes_below = callers_notes_below,
            Trail::Of(fact) | Trail::AfterFirst(fact) => {
                for note in self.answer.trace.notes(fact) {
                    self.walk.budget().work(1)?;
                    self.notes.push(note);
                }
            }
        }
        if let Trail::AfterFirst(_) = key.1 {
            self.notes.pop();
        }
        Ok(Frame { activation, key, rule, notes_below, reasons_below })
    }

    fn close(&mut self, frame: Frame, marked: Term) -> Result<StepId, Error> {
        self.notes.truncate(frame.notes_below);
        let (call, result) = (self.unmark(frame.key.0)?, self.unmark(marked)?);
        let step = self.prove(call, result, frame.rule, frame.reasons_below);
        if frame.key.1 != Trail::Rest {
            self.replayed.insert(frame.key, (step, marked));
        }
        Ok(step)
    }

    /// The step for a claim. If it is new, its reasons are those above `reasons_below`.
    fn prove(&mut self, call: Term, result: Term, rule: Rule, reasons_below: usize) -> StepId {
        // The query is a step of its own, even where it makes the same claim as its one call.
        let known = self.proved.get((call, result)).filter(|_| rule != Rule::Query);
        let id = known.unwrap_or_else(|| {
            let (id, reasons) = (StepId::new(self.steps.len()), &self.reasons[reasons_below..]);
            self.reasons_of_steps.add(size_of_val(reasons));
            self.steps.push(Step { call, result, rule, reasons: reasons.to_vec() });
            self.proved.insert((call, result), id);
            id
        });
        self.reasons.truncate(reasons_below);
        id
    }

    fn unmark(&mut self, term: Term) -> Result<Term, Error> {
        if !(self.answer.mode.tables && self.answer.mode.is_traced()) {
            return Ok(term);
        }
        let terms = &mut *self.walk.terms;
        while self.unmarked.len() <= term.index() {
            terms.budget().work(1)?;
            let next = Term::new(self.unmarked.len());
            let mut head = terms.head(next);
            if let Head::Closure(_, mark) = &mut head {
                *mark = 0;
            }
            let children = terms.children(next).iter().map(|it| self.unmarked[it.index()]);
            let children = Vec::from_iter(children);
            self.unmarked.push(terms.make(terms.ty(next), head, &children));
        }
        Ok(self.unmarked[term.index()])
    }
}
