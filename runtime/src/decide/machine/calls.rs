//! Deterministic calls, and the passing of words from one point to the next.
//!
//! A call of `odd xs` first [recalls](Machine::recall) its key. On a miss, the key stays on the
//! stack under a `Remember` frame, and the result is stored when the call returns. A tail call just
//! adds its own frame, so all the calls of a loop get their result at once.

use super::state::{Machine, STOP};
use crate::decide::memos::{Recalled, Width};
use crate::decide::stack::Frame;
use crate::decide::thresholds::NATIVE_STACK_BYTES;
use crate::room::stack_position;
use consfree_plan::{Asks, MemoId, Point, ProcId};

/// The point that [`Machine::run_stacked`] is returned to. No plan has so many.
const HOME: Point = Point(u32::MAX >> 1);

impl Machine<'_> {
    /// Sets the arguments for the next point.
    #[inline(always)]
    pub fn pass(&mut self, words: &[u32]) {
        self.transfer.arguments[..words.len()].copy_from_slice(words);
    }

    /// The arguments for this point.
    #[inline(always)]
    pub fn passed<const N: usize>(&self) -> [u32; N] {
        *self.transfer.arguments.first_chunk().expect("there is room for the most that is passed")
    }

    /// The arguments for this point, followed by words that mean nothing.
    pub(in crate::decide) fn passed_words(&self) -> &[u32] {
        &self.transfer.arguments
    }

    /// The result that this point was waiting for.
    #[inline(always)]
    pub fn result(&self) -> u32 {
        self.transfer.result
    }

    /// Pushes registers.
    #[inline(always)]
    pub fn save(&mut self, words: &[u32]) {
        self.stack.push(words);
    }

    /// Has the next stacked call return to `point`.
    #[inline(always)]
    pub fn return_to(&mut self, point: u32) {
        self.stack.push_frame(Frame::Return(Point(point)));
    }

    /// Pops registers.
    #[inline(always)]
    pub fn restore<const N: usize>(&mut self) -> [u32; N] {
        self.stack.pop()
    }

    /// Whether this call is to probe its memo.
    #[inline(always)]
    pub fn is_due(&mut self, memo: u32, asks: Asks) -> bool {
        self.memos.is_due(MemoId(memo), asks)
    }

    /// What is known of a call. If nothing, its result is remembered when it returns.
    #[inline(always)]
    pub fn recall(&mut self, memo: u32, width: Width, key: &mut [u32]) -> Recalled {
        let recalled = self.memos.recall(MemoId(memo), width, key);
        if let Recalled::New = recalled {
            self.counters.count_call();
            // The words were just written one by one, and a wider copy would wait for them.
            key.iter().for_each(|&word| self.stack.push(&[word]));
            self.stack.push_frame(Frame::Remember(MemoId(memo)));
        } else if recalled == Recalled::NoResult && !self.loops.open.is_empty() {
            self.check_for_cycle(MemoId(memo), key);
        }
        recalled
    }

    /// The stored result of a call. Without one, the call must still [recall](Self::recall).
    #[inline(always)]
    pub fn peek(&mut self, memo: u32, width: Width, key: &mut [u32]) -> Option<u32> {
        self.memos.peek(MemoId(memo), width, key)
    }

    /// Returns from a stacked procedure, and gives the point of its caller.
    #[inline(always)]
    pub fn give(&mut self, result: u32) -> u32 {
        self.transfer.result = result;
        loop {
            match self.stack.pop_frame() {
                Frame::Return(point) => return point.0,
                Frame::Remember(memo) => self.remember(memo, result),
            }
        }
    }

    /// Stores `result` for each call of `memo` on top of the stack, down to `height`. It does the
    /// work of [`give`](Self::give) or [`leave`](Self::leave), but quicker, since the key's `N`
    /// words are known.
    #[inline(always)]
    pub fn remember_own<const N: usize>(
        &mut self,
        height: usize,
        memo: u32,
        width: Width,
        result: u32,
    ) {
        let memo = MemoId(memo);
        while self.stack.height() > height
            && self.stack.is_remembering(memo)
            && self.budget.goes_on_after(1)
        {
            self.stack.pop_frame();
            self.memos.remember(memo, width, &mut self.stack.pop::<N>(), result);
        }
    }

    /// The height of the stack.
    #[inline(always)]
    pub fn height(&self) -> usize {
        self.stack.height()
    }

    /// Returns from a call on the native stack, which began with the stack at `height`.
    #[inline(always)]
    pub fn leave(&mut self, height: usize, result: Option<u32>) -> Option<u32> {
        while self.stack.height() > height {
            if result.is_none() && self.plan.has_loops {
                self.unwind(height);
                break;
            }
            match (result, self.stack.pop_frame()) {
                (Some(result), Frame::Remember(memo)) => self.remember(memo, result),
                (None, _) | (_, Frame::Return(_)) => self.stack.cut_to(height),
            }
        }
        result
    }

    /// Whether a stacked procedure may still run on the native stack.
    #[inline(always)]
    pub fn has_room(&self) -> bool {
        // The stack may grow either way.
        let moved = stack_position().wrapping_sub(self.native_base);
        moved.wrapping_add(NATIVE_STACK_BYTES) < 2 * NATIVE_STACK_BYTES
    }

    /// Runs a stacked procedure to its end, on the stack in the heap.
    #[inline(never)]
    pub fn run_stacked(&mut self, proc: u32, arguments: &[u32]) -> Option<u32> {
        self.pass(arguments);
        self.run_from(self.plan.procs[ProcId(proc)].start.0)
    }

    /// Runs a deterministic call from `point` to its end, with the arguments that have been passed.
    pub(super) fn run_from(&mut self, mut point: u32) -> Option<u32> {
        let height = self.stack.height();
        self.return_to(HOME.0);
        while point != HOME.0 && point != STOP {
            point = self.routines[Point(point)](self, point);
            if point == STOP && self.plan.has_loops {
                point = self.unwind(height);
            }
        }
        self.stack.cut_to(height);
        (point != STOP).then_some(self.transfer.result)
    }

    /// Pops a key and stores `result` under it. A long loop leaves many keys, so each counts as
    /// work.
    #[inline(never)]
    fn remember(&mut self, memo: MemoId, result: u32) {
        let shape = self.plan.memos[memo];
        let start = self.stack.height() - shape.width;
        if self.budget.goes_on_after(1) {
            self.memos.remember(memo, Width::of(shape), self.stack.above(start), result);
        }
        self.stack.cut_to(start);
    }
}
