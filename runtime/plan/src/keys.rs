//! Finds the parameters that a memo can leave out of its keys, which often lets it be an array.
//!
//! One is an input that is only passed along. Another is a list that moves in step with other
//! lists, since a suffix is an offset. Both are affine relations between the words of a call, found
//! as in Karr's analysis: the calls of each procedure lie in one affine space, and the columns that
//! span it tell them apart.

use crate::{Op, Operand, Optimisation, Plan, Proc, ProcId, Reg, Source};
use consfree_ir::basis::Basis;
use consfree_ir::{Id, IdVec};

/// A word that is the same throughout a query.
#[derive(Clone, Copy, PartialEq)]
enum Invariant {
    Constant(u32),
    /// This word of the query's own arguments.
    Root(usize),
    /// This word of the inputs.
    Input(usize),
}

/// An argument, in terms of the caller's parameters.
#[derive(Clone, Copy)]
enum Argument {
    Invariant(Invariant),
    /// This parameter plus this offset.
    Moved(usize, i64),
    Unknown,
}

#[derive(Clone)]
struct Space {
    /// One point in it, or `None` in a column that can be anything.
    base: Vec<Option<(Invariant, i64)>>,
    /// The directions in which the other columns move together.
    directions: Basis,
}

/// What determines all the parameters of one procedure.
#[derive(Default)]
pub(crate) struct Keys {
    pub parameters: Vec<Reg>,
    /// Some words of the query's arguments, in order.
    pub omitted: Vec<u32>,
}

pub(crate) fn of(plan: &Plan) -> IdVec<ProcId, Keys> {
    if !plan.tuning.has(Optimisation::ShortKeys) {
        let all = |proc: &Proc| Keys {
            parameters: (0..proc.parameters.len()).map(Reg::new).collect(),
            omitted: Vec::new(),
        };
        return plan.procs.iter().map(all).collect();
    }
    let calls: IdVec<ProcId, _> = plan.procs.iter().map(calls_of).collect();
    let mut spaces: IdVec<ProcId, Option<Space>> = vec![None; calls.len()].into();
    for &(_, root) in &plan.roots {
        let columns = 0..plan.procs[root].parameters.len();
        spaces[root] =
            Some(Space::point(columns.map(|at| Some((Invariant::Root(at), 0))).collect()));
    }

    let mut pending: Vec<ProcId> = spaces.ids().filter(|&id| spaces[id].is_some()).collect();
    let mut is_pending: IdVec<ProcId, bool> = spaces.iter().map(Option::is_some).collect();
    while let Some(caller) = pending.pop() {
        is_pending[caller] = false;
        for (callee, arguments) in &calls[caller] {
            let Some(passed) = spaces[caller].as_ref().map(|it| it.image(arguments)) else { break };
            let before = spaces[*callee].as_ref().map(Space::size);
            let space = spaces[*callee].get_or_insert_with(|| Space::point(passed.base.clone()));
            space.include(passed);
            if before != Some(space.size()) && !std::mem::replace(&mut is_pending[*callee], true) {
                pending.push(*callee);
            }
        }
    }
    spaces.iter().map(|space| space.as_ref().map(Space::keys).unwrap_or_default()).collect()
}

fn calls_of(proc: &Proc) -> Vec<(ProcId, Vec<Argument>)> {
    let own = || (0..proc.parameters.len()).map(|column| Argument::Moved(column, 0));
    let mut registers: IdVec<Reg, Argument> =
        own().chain(std::iter::repeat(Argument::Unknown)).take(proc.registers).collect();
    let mut calls = Vec::new();
    for op in &proc.ops {
        let of = |operand: &Operand| match *operand {
            Operand::Word(word) => Argument::Invariant(Invariant::Constant(word)),
            Operand::Reg(reg) => registers[reg],
        };
        if let Op::Tabulate { cell, .. } = *op {
            calls.push((cell, own().chain([Argument::Unknown]).collect()));
        } else if let Some((proc, arguments)) = op.call() {
            calls.push((proc, arguments.iter().map(of).collect()));
        }
        // The rest of a list, or an input, is written in one place and read only after it.
        let mut written = Argument::Unknown;
        if let Op::Set(_, Source::Input(at)) = *op {
            written = Argument::Invariant(Invariant::Input(at));
        } else if let Op::Set(_, Source::Next(list)) = op
            && let Argument::Moved(column, offset) = of(list)
        {
            written = Argument::Moved(column, offset + 1);
        }
        for to in op.written() {
            registers[to] = written;
        }
    }
    calls
}

impl Space {
    fn point(base: Vec<Option<(Invariant, i64)>>) -> Self {
        Self { base, directions: Basis::default() }
    }

    /// A measure that changes whenever the space grows.
    fn size(&self) -> (usize, usize) {
        (
            self.base.iter().filter(|column| column.is_none()).count(),
            self.directions.vectors().len(),
        )
    }

    fn keys(&self) -> Keys {
        let pivots: Vec<usize> = self.directions.pivots().collect();
        let spans = |column: &usize| self.base[*column].is_none() || pivots.contains(column);
        let (columns, mut omitted) = (0..self.base.len(), Vec::new());
        // A column that moves with the pivots is found from how far those have come.
        let follows =
            |column| !spans(&column) && self.directions.vectors().iter().any(|it| it[column] != 0);
        let needs_pivots = columns.clone().any(follows);
        for column in columns.clone().filter(|column| needs_pivots || !spans(column)) {
            if let Some((Invariant::Root(word), _)) = self.base[column]
                && let Err(at) = omitted.binary_search(&(word as u32))
            {
                omitted.insert(at, word as u32);
            }
        }
        Keys { parameters: columns.filter(spans).map(Reg::new).collect(), omitted }
    }

    /// The space that `arguments` map this one to.
    fn image(&self, arguments: &[Argument]) -> Self {
        let base = arguments.iter().map(|argument| match *argument {
            Argument::Invariant(fixed) => Some((fixed, 0)),
            Argument::Moved(column, by) => self.base[column].map(|(fixed, at)| (fixed, at + by)),
            Argument::Unknown => None,
        });
        let moved = |direction: &Vec<i128>| {
            let of =
                |it: &Argument| if let Argument::Moved(at, _) = *it { direction[at] } else { 0 };
            arguments.iter().map(of).collect()
        };
        Self::spanned(base.collect(), self.directions.vectors().iter().map(moved))
    }

    fn include(&mut self, other: Self) {
        let mut between = vec![0; self.base.len()];
        for ((own, other), step) in self.base.iter_mut().zip(other.base).zip(&mut between) {
            match (*own, other) {
                (Some((a, from)), Some((b, to))) if a == b => *step = (to - from).into(),
                _ => *own = None,
            }
        }
        let all = self.directions.vectors().iter().chain(other.directions.vectors()).cloned();
        *self = Self::spanned(self.base.clone(), all.chain([between]));
    }

    /// The space through `base` in all the `directions`, or the whole space if a number overflows.
    fn spanned(base: Vec<Option<(Invariant, i64)>>, all: impl Iterator<Item = Vec<i128>>) -> Self {
        let mut directions = Basis::default();
        for mut direction in all {
            let free = direction.iter_mut().zip(&base).filter(|(_, base)| base.is_none());
            free.for_each(|(step, _)| *step = 0);
            if directions.add(direction).is_none() {
                return Self::point(vec![None; base.len()]);
            }
        }
        Self { base, directions }
    }
}
