//! The state of one run, and what the code of a procedure may do to it.
//!
//! The Rust that the macro emits and the interpreter call the same methods. Ids are plain numbers
//! here, because the expansion spells them as literals.

use super::goals::Goals;
use super::memo::{Memo, Width};
use super::shortcuts::Shortcuts;
use super::tables::Tables;
use super::trace::Trace;
use super::turns::{Gauge, Turn};
use super::{Job, Ledger};
use crate::interner::Interner;
use consfree_ir::{IdVec, TypeId};
use consfree_plan::{Functions, MemoId, Point, ProcId};

/// The point that ends a task.
pub const STOP: u32 = u32::MAX;

/// On the stack in place of a point, with a memo's id: the result goes into the slot beneath.
const REMEMBER: u32 = 1 << 31;
/// Beside that, the mark of a memo of [`Width::Pair`].
const IN_PAIR: u32 = 1 << 30;

/// A memo holds 0 for a new call, this for one that is running or has failed, and else the result
/// plus 2. A running call that is asked for again is its own ancestor, so the two are the same.
const NO_RESULT: u32 = 1;

/// Runs a procedure from a point of its own, and gives the next point.
pub type Routine = fn(&mut Machine<'_>, u32) -> u32;

/// The state of one run.
pub struct Machine<'a> {
    pub(super) job: Job<'a>,
    pub(super) ledger: &'a mut Ledger,
    pub(super) gauge: Gauge<'a>,
    /// Suspended frames: the saved registers of each, and what to do with its callee's result.
    pub(super) stack: Vec<u32>,
    /// The arguments for the point that runs next.
    pub(super) passed: Vec<u32>,
    /// The result for the point that runs next.
    pub(super) result: u32,
    pub(super) memos: IdVec<MemoId, Memo>,
    /// The boxed values or the closures of each type.
    pub(super) pools: IdVec<TypeId, Interner>,
    pub(super) tables: IdVec<TypeId, Tables>,
    pub(super) shortcuts: Shortcuts,
    pub(super) goals: Goals,
    pub(super) trace: Trace,
    /// Registers that the interpreter is not using.
    pub(super) spare_frames: Vec<Vec<u32>>,
}

impl<'a> Machine<'a> {
    pub(super) fn new(job: Job<'a>, ledger: &'a mut Ledger, turn: Turn<'a>) -> Self {
        let (plan, layout, types) = (job.plan(), job.layout, &job.program.types);
        let pool = |ty| match plan.functions[ty] {
            Some(Functions::Closures { width, .. }) => Interner::new(width),
            _ => Interner::new(layout.width(ty)),
        };
        let most_passed = plan.procs.iter().map(|proc| proc.parameters.len()).max();
        Self {
            job,
            ledger,
            gauge: Gauge::new(plan, turn),
            stack: Vec::new(),
            passed: vec![0; most_passed.unwrap_or(0)],
            result: 0,
            memos: plan.memos.iter().map(|memo| Memo::new(memo, job, 0)).collect(),
            pools: types.ids().map(pool).collect(),
            tables: types.ids().map(|ty| Tables::new(job, ty)).collect(),
            shortcuts: Shortcuts::default(),
            goals: Goals::default(),
            trace: Trace::default(),
            spare_frames: Vec::new(),
        }
    }

    /// Runs from `point` until its task ends.
    pub(super) fn run_from(&mut self, mut point: u32) {
        let (plan, routines) = (self.job.plan(), &self.job.code.routines);
        while point != STOP {
            point = match routines[plan.sites[Point(point)].proc] {
                Some(routine) => routine(self, point),
                None => self.interpret(Point(point)),
            };
        }
    }

    /// Counts steps of a procedure, and tells whether the run may go on.
    #[inline]
    pub fn step(&mut self, proc: u32, count: u32) -> bool {
        self.gauge.steps[ProcId(proc)] += u64::from(count);
        self.gauge.fuel -= i64::from(count);
        self.gauge.fuel > 0 || self.refuel()
    }

    /// The rows of a type.
    #[inline]
    pub fn arena(&self, ty: u32) -> crate::store::Arena<'a, u32> {
        self.job.store.rows_of(TypeId(ty))
    }

    /// The rows of a narrow list type.
    #[inline]
    pub fn narrow_arena(&self, ty: u32) -> crate::store::Arena<'a, u16> {
        self.job.store.narrow_rows_of(TypeId(ty))
    }

    /// The row that stands for all that equal `row`.
    #[inline]
    pub fn canonical(&self, ty: u32, row: u32) -> u32 {
        self.job.store.canonical(TypeId(ty), row)
    }

    /// The id of a boxed value or a closure.
    #[inline]
    pub fn pack(&mut self, ty: u32, words: &[u32]) -> u32 {
        self.pools[TypeId(ty)].intern(words)
    }

    /// A word of a boxed value or a closure.
    #[inline]
    pub fn unpack(&self, ty: u32, id: u32, column: usize) -> u32 {
        self.pools[TypeId(ty)].word(id, column)
    }

    /// Sets the arguments for the next point.
    #[inline]
    pub fn pass(&mut self, words: &[u32]) {
        self.passed[..words.len()].copy_from_slice(words);
    }

    /// The arguments for this point.
    #[inline]
    pub fn passed<const N: usize>(&self) -> [u32; N] {
        *self.passed.first_chunk().expect("there is room for the most that any call passes")
    }

    /// The result that this point was waiting for.
    #[inline]
    pub fn result(&self) -> u32 {
        self.result
    }

    /// Pushes registers, and for a stacked call the point that it returns to.
    #[inline]
    pub fn save(&mut self, words: &[u32]) {
        self.stack.extend_from_slice(words);
    }

    /// Pops registers.
    #[inline]
    pub fn restore<const N: usize>(&mut self) -> [u32; N] {
        let words = *self.stack.last_chunk().expect("a point restores what was saved for it");
        self.stack.truncate(self.stack.len() - N);
        words
    }

    /// The outcome of a call, if it is known. If not, it is remembered when the call returns.
    #[inline(always)]
    pub fn recall(&mut self, memo: u32, width: Width, key: &[u32]) -> Option<Option<u32>> {
        let table = &mut self.memos[MemoId(memo)];
        let slot = table.slot(width, key);
        let known = table.get(width, slot);
        if known != 0 {
            self.gauge.recalled += 1;
            return Some(known.checked_sub(NO_RESULT + 1));
        }
        table.set(width, slot, NO_RESULT);
        self.gauge.calls += 1;
        self.save(&[slot as u32, REMEMBER | if width == Width::Pair { IN_PAIR } else { 0 } | memo]);
        None
    }

    /// Whether this call is the one in `period` that looks at its memo.
    #[inline]
    pub fn is_due(&mut self, memo: u32, period: u32) -> bool {
        let calls = &mut self.memos[MemoId(memo)].calls;
        *calls = calls.wrapping_add(1);
        calls.is_multiple_of(period)
    }

    /// The result of a stacked call, if it is known. That spares the caller its suspension.
    #[inline(always)]
    pub fn peek(&mut self, memo: u32, width: Width, key: &[u32]) -> Option<u32> {
        let table = &mut self.memos[MemoId(memo)];
        let slot = table.slot(width, key);
        table.get(width, slot).checked_sub(NO_RESULT + 1)
    }

    /// Returns from a stacked procedure, and gives the point of its caller.
    #[inline]
    pub fn give(&mut self, result: u32) -> u32 {
        self.result = result;
        loop {
            let [point] = self.restore();
            if point & REMEMBER == 0 {
                return point;
            }
            self.remember(point, result);
        }
    }

    /// The height of the stack.
    #[inline]
    pub fn depth(&self) -> usize {
        self.stack.len()
    }

    /// Returns from a direct procedure that began at `depth`. A failure leaves the stack for
    /// whoever catches it to cut back.
    #[inline]
    pub fn leave(&mut self, depth: usize, result: u32) {
        while self.stack.len() > depth {
            let [marker] = self.restore();
            self.remember(marker, result);
        }
    }

    #[inline]
    fn remember(&mut self, marker: u32, result: u32) {
        let [slot] = self.restore();
        let width = if marker & IN_PAIR == 0 { Width::Word } else { Width::Pair };
        let memo = &mut self.memos[MemoId(marker & !(REMEMBER | IN_PAIR))];
        memo.set(width, slot as usize, result + NO_RESULT + 1);
    }
}
