//! Plain evaluation, with no table.
//!
//! Two searches share the steps equally. One goes depth first, which is quick where the first
//! choices are good. The other takes all paths in turn, so no endless path can hide a result.

use crate::Error;
use crate::limits::Meter;
use crate::terms::{Term, Terms};
use crate::walk::{Activation, Event};
use consfree_ir::Program;
use std::cell::Cell;
use std::collections::VecDeque;
use std::rc::Rc;

/// The steps that a path may take before the others have their turn.
const SLICE: u64 = 256;

/// One result of the entry at position `entry`, or `None` if every path is stuck.
pub(crate) fn evaluate(
    program: &Program,
    entry: usize,
    arguments: &[Term],
    terms: &mut Terms,
    budget: &crate::budget::Budget,
) -> Result<Option<Term>, Error> {
    let meter = Meter::new(budget);
    let bytes = Cell::new(0);
    let (top, first) = Activation::entry(program, program.entries[entry], arguments);
    let mut start = Path { top, below: None, bytes: &bytes, counted: 0 };
    let mut evaluator = Evaluator { program, terms, meter };
    if let Progress::Stuck = evaluator.handle(&mut start, first) {
        return Ok(None);
    }
    let mut deep = Search { paths: [start.clone()].into(), steps: 0 };
    // With no choices there is one path, and the second search never gets a turn.
    let steps = if program.profile.deterministic { u64::MAX } else { SLICE };
    let mut fair = Search { paths: [start].into(), steps };
    loop {
        let is_deep = deep.steps <= fair.steps;
        let search = if is_deep { &mut deep } else { &mut fair };
        let next = if is_deep { search.paths.pop_back() } else { search.paths.pop_front() };
        let Some(mut path) = next else { return Ok(None) };
        let before = evaluator.meter.steps();
        let progress = evaluator.advance(&mut path)?;
        search.steps += evaluator.meter.steps() - before;
        match progress {
            Progress::Done(result) => return Ok(Some(result)),
            Progress::Stuck => {}
            Progress::Going => search.paths.push_back(path.counted()),
            Progress::Choice(operands) => {
                search.paths.extend(operands.iter().rev().map(|operand| {
                    let mut branch = path.clone();
                    branch.top.take(operand);
                    branch.counted()
                }))
            }
        }
    }
}

struct Search<'p, 'b> {
    paths: VecDeque<Path<'p, 'b>>,
    steps: u64,
}

/// An activation and its callers, which paths share.
struct Path<'p, 'b> {
    top: Activation<'p>,
    below: Option<Rc<Self>>,
    /// The memory of all paths, and this one's part in it.
    bytes: &'b Cell<usize>,
    counted: usize,
}

enum Progress<'p> {
    Going,
    Choice(&'p [consfree_ir::Expr]),
    Done(Term),
    Stuck,
}

struct Evaluator<'p, 'r> {
    program: &'p Program,
    terms: &'r mut Terms,
    meter: Meter<'r>,
}

impl<'p> Evaluator<'p, '_> {
    fn advance(&mut self, path: &mut Path<'p, '_>) -> Result<Progress<'p>, Error> {
        for _ in 0..SLICE {
            self.meter.spend(1, || self.terms.bytes() + path.bytes.get())?;
            let event = path.top.run(self.program, self.terms);
            match self.handle(path, event) {
                Progress::Going => {}
                other => return Ok(other),
            }
        }
        Ok(Progress::Going)
    }

    fn handle(&mut self, path: &mut Path<'p, '_>, event: Event<'p>) -> Progress<'p> {
        match event {
            Event::Stuck => return Progress::Stuck,
            Event::Choose(operands) => return Progress::Choice(operands),
            Event::Mention(call) if call.is_call(self.program) => {
                let Some((callee, _)) = Activation::enter(self.program, self.terms, &call) else {
                    return Progress::Stuck;
                };
                let caller = std::mem::replace(&mut path.top, callee);
                if !caller.is_in_tail_position() {
                    let frame = Path { top: caller, below: path.below.take(), counted: 0, ..*path };
                    path.below = Some(Rc::new(frame.counted()));
                }
            }
            Event::Mention(partial) => path.top.supply(partial.term(self.program, self.terms, 0)),
            Event::Return(result) => {
                let Some(caller) = path.below.take() else { return Progress::Done(result) };
                *path = Rc::unwrap_or_clone(caller);
                path.top.supply(result);
            }
        }
        Progress::Going
    }
}

impl Path<'_, '_> {
    /// Brings its part in the memory of all paths up to date.
    fn counted(mut self) -> Self {
        let now = 2 * size_of::<Self>() + self.top.bytes();
        self.bytes.set(self.bytes.get() + now - self.counted);
        self.counted = now;
        self
    }
}

impl Clone for Path<'_, '_> {
    fn clone(&self) -> Self {
        Self { top: self.top.clone(), below: self.below.clone(), bytes: self.bytes, counted: 0 }
    }
}

impl Drop for Path<'_, '_> {
    /// Unlinks the callers one by one, since there may be millions.
    fn drop(&mut self) {
        self.bytes.set(self.bytes.get() - self.counted);
        while let Some(mut caller) = self.below.take().and_then(Rc::into_inner) {
            self.below = caller.below.take();
        }
    }
}
