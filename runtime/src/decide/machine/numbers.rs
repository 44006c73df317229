//! Arithmetic, ranges, the order of data, and the running totals of aggregates.
//!
//! In registers an `int` is two words. A result is one word, so an `int` is *packed* for that: a
//! small one is its own word, and any other is interned. The memo table of `fib` therefore holds
//! the numbers themselves, up to `fib 46`.

use super::state::Machine;
use crate::Error;
use crate::decide::cursor::{Cursor, GoalId, Numbered};
use crate::decide::totals::Total;
use consfree_ir::{Aggregate, Id, IntType, Line, Operator, TypeId};
use consfree_plan::{Encoding, Proc, ProcId};
use std::cmp::Ordering;

const INT: Encoding = Encoding::of(IntType::Int);
/// The least `int` that is its own word.
const LEAST_SMALL: i64 = -(1 << 30);
/// The words from here on are interned `int`s. No interner has as many ids as are left.
const FIRST_INTERNED: u32 = 3 << 30;

impl<'a> Machine<'a> {
    /// The words of the result of `operator`. Without one, the error names `proc` and the `line`.
    #[inline(always)]
    pub fn compute(
        &mut self,
        operator: Operator,
        [left, right]: [i128; 2],
        proc: u32,
        line: Line,
    ) -> Option<[u32; 2]> {
        let result = operator.apply(left, right);
        if result.is_none() {
            self.refuse(operator, [left, right], ProcId(proc), line);
        }
        result.map(|it| INT.encode(it.into()))
    }

    /// The one word of an `int`, whose type is `ty`.
    #[inline(always)]
    pub fn pack_int(&mut self, ty: u32, words: [u32; 2]) -> u32 {
        match (INT.decode(&words) as i64).wrapping_sub(LEAST_SMALL) as u64 {
            small if small < FIRST_INTERNED.into() => small as u32,
            _ => self.intern_int(TypeId(ty), words),
        }
    }

    /// One of the two words of a packed `int`.
    #[inline(always)]
    pub fn unpack_int(&self, ty: u32, packed: u32, column: usize) -> u32 {
        let value = match packed.checked_sub(FIRST_INTERNED) {
            None => i64::from(packed) + LEAST_SMALL,
            Some(id) => self.interned_int(TypeId(ty), id),
        };
        INT.encode(value.into())[column]
    }

    /// The number of items in `list`.
    #[inline(always)]
    pub fn length(&mut self, ty: u32, list: u32) -> u32 {
        self.finder.all(TypeId(ty), list).end - list
    }

    /// The numbers from `first` to before `end`, of which there is at least one. `end` wraps.
    #[inline(always)]
    pub fn numbers(&self, first: u32, end: u32) -> Cursor<'a> {
        if first == end {
            self.budget.halt(Error::Capacity);
        }
        Cursor::over(Numbered::Rows, first..end)
    }

    /// 0, 1 or 2, as the first of two values of `ty` is less than, equal to or greater than the other.
    pub fn order(&self, ty: u32, left: &[u32], right: &[u32]) -> u32 {
        (self.compare(TypeId(ty), left, right) as i32 + 1) as u32
    }

    /// Folds an integer into the running total, which `is_goal` is that of the running goal.
    #[inline(always)]
    pub fn fold(&mut self, is_goal: bool, aggregate: Aggregate, term: i128) {
        let Total(total) = self.running_total(is_goal).1;
        *total = match aggregate {
            _ if *total == Total::NONE.0 => term,
            // A run has far fewer than 2^63 steps, so no sum of 64-bit terms overflows this.
            Aggregate::Sum | Aggregate::Any => *total + term,
            Aggregate::Min => term.min(*total),
            Aggregate::Max => term.max(*total),
        };
    }

    /// Keeps the box `id` as the running total, if it is the least or greatest so far.
    pub fn fold_boxed(&mut self, is_goal: bool, aggregate: Aggregate, id: u32) {
        let (proc, &mut best) = self.running_total(is_goal);
        let ty = self.plan.procs[proc].result;
        let better = if aggregate == Aggregate::Max { Ordering::Greater } else { Ordering::Less };
        if best == Total::NONE || self.compare_results(ty, id, best.0 as u32) == better {
            *self.running_total(is_goal).1 = Total(id.into());
        }
    }

    #[inline(always)]
    fn running_total(&mut self, is_goal: bool) -> (ProcId, &mut Total) {
        if is_goal {
            let goal = self.scheduler.owner();
            return (self.scheduler.proc(goal), &mut self.totals[goal.index()]);
        }
        let open = self.loops.open.last_mut().expect("a fold comes after its total is opened");
        (open.proc, &mut open.total)
    }

    /// Gives `goal`, which is that of a strict aggregate, a total of nothing.
    #[inline]
    pub(super) fn start_fold(&mut self, goal: GoalId) {
        self.totals.resize(goal.index(), Total::NONE);
        self.totals.push(Total::NONE);
    }

    /// Completes the running goal, an aggregate that waits for nothing, with its total.
    pub(super) fn finish_fold(&mut self) {
        let goal = self.scheduler.owner();
        match self.result_of(self.scheduler.proc(goal), self.totals[goal.index()]) {
            Some(result) => self.scheduler.finish_with(goal, result, &self.stack),
            None => self.scheduler.finish_empty(goal),
        }
    }

    /// The result of the aggregate `proc`, which has come to `total`.
    #[inline]
    pub(super) fn result_of(&mut self, proc: ProcId, total: Total) -> Option<u32> {
        let Proc { result: ty, function, .. } = self.plan.procs[proc];
        let total = match total {
            Total::NONE => (self.aggregate_of(proc) == Some(Aggregate::Sum)).then_some(0)?,
            Total(total) => total,
        };
        if !self.program.types.is_int(ty) {
            Some(total as u32)
        } else if i64::try_from(total).is_ok() {
            Some(self.pack_int(ty.0, INT.encode(total)))
        } else {
            self.raise(Error::total_overflow(self.program, function, total));
            None
        }
    }

    /// The order of two results of type `ty`, which is not `int`.
    pub(super) fn compare_results(&self, ty: TypeId, left: u32, right: u32) -> Ordering {
        match self.layout.is_boxed(ty) {
            true => self.compare(ty, self.heap.words(ty, left), self.heap.words(ty, right)),
            false => self.compare(ty, &[left], &[right]),
        }
    }

    /// Ends the run with `error`. Under an assumption, which may not hold, it only ends the path.
    pub(super) fn raise(&mut self, error: Error) {
        match self.scheduler.is_assuming() {
            true => _ = self.obstacle.get_or_insert(error),
            false => self.budget.halt(error),
        }
    }

    pub(super) fn aggregate_of(&self, proc: ProcId) -> Option<Aggregate> {
        self.plan.procs[proc].aggregate
    }

    fn compare(&self, ty: TypeId, left: &[u32], right: &[u32]) -> Ordering {
        self.store.compare(self.program, self.layout, ty, [left, right], self.budget)
    }

    #[cold]
    #[inline(never)]
    fn refuse(&mut self, operator: Operator, operands: [i128; 2], proc: ProcId, line: Line) {
        let function = self.plan.procs[proc].function;
        self.raise(Error::arithmetic(self.program, function, line, operator, operands));
    }

    #[inline(never)]
    fn intern_int(&mut self, ty: TypeId, words: [u32; 2]) -> u32 {
        self.heap.pack(ty, &words, false).checked_add(FIRST_INTERNED).unwrap_or_else(|| {
            self.budget.halt(Error::Capacity);
            0
        })
    }

    #[inline]
    fn interned_int(&self, ty: TypeId, id: u32) -> i64 {
        INT.decode(&[0, 1].map(|column| self.heap.word(ty, id, column))) as i64
    }
}
