//! Aggregates that run depth first, as loops.
//!
//! A call without a result does not end such an aggregate, which *catches* the failure and goes on
//! to its next term. A call that meets itself has no result either, but if an aggregate stands
//! between the two, that is an error. So in a recursion through one, failures are recorded, and a
//! call that has no result and no such record is known to be running.

use super::state::{Machine, STOP};
use crate::decide::cursor::Cursor;
use crate::decide::stack::Frame;
use crate::decide::totals::{Open, Total};
use consfree_plan::{MemoId, ProcId};

impl<'a> Machine<'a> {
    /// Starts the aggregate `proc`.
    #[inline(always)]
    pub fn open(&mut self, proc: u32, arguments: &[u32]) {
        self.loops.arguments.extend_from_slice(arguments);
        self.loops.open.push(Open {
            total: Total::NONE,
            proc: ProcId(proc),
            height: self.stack.height(),
        });
    }

    /// Ends the innermost aggregate, and gives its result.
    #[inline]
    pub fn close(&mut self) -> Option<u32> {
        let Open { total, proc, .. } = self.loops.open.pop()?;
        let arguments = &mut self.loops.arguments;
        arguments.truncate(arguments.len() - self.plan.procs[proc].parameters.len());
        self.result_of(proc, total)
    }

    /// Starts a loop over `alternatives`.
    #[inline(always)]
    pub fn begin(&mut self, alternatives: Cursor<'a>) {
        self.loops.cursors.push(alternatives);
    }

    /// The next alternative of the innermost loop, which ends if there is none.
    #[inline(always)]
    pub fn lap(&mut self, is_fixed: bool) -> Option<u32> {
        let cursor = self.loops.cursors.last_mut()?;
        if cursor.is_empty() {
            self.loops.cursors.pop();
            return None;
        }
        let mut rest = if is_fixed { cursor.of_rows() } else { *cursor };
        cursor.next = cursor.next.wrapping_add(1);
        self.advance(&mut rest)
    }

    /// Whether a failure may be caught. One that comes of a halt may not.
    #[inline]
    pub fn may_catch(&self) -> bool {
        !self.budget.is_halted()
    }

    /// Whether the call that this point was waiting for has failed.
    #[inline(always)]
    pub fn has_caught(&mut self) -> bool {
        std::mem::take(&mut self.loops.has_caught)
    }

    /// Fails each call on the stack, down to `height` or to a point that catches, which it gives.
    #[inline(never)]
    pub(super) fn unwind(&mut self, height: usize) -> u32 {
        while self.stack.height() > height && self.may_catch() && self.budget.goes_on_after(1) {
            let (frame, start) = self.frame_below(self.stack.height());
            match frame {
                Frame::Remember(memo) => {
                    self.stack.pop_frame();
                    if let Some(failures) = self.plan.memos[memo].failures {
                        *self.memos.real_mut(failures).entry(self.stack.above(start)) = 1;
                    }
                }
                Frame::Return(point) => {
                    let site = self.plan.sites.get(point.0 as usize);
                    if site.and_then(|it| self.plan.procs[it.proc].catch(it.op?)).is_some() {
                        self.stack.pop_frame();
                        self.loops.has_caught = true;
                        return point.0;
                    }
                }
            }
            self.stack.cut_to(start);
        }
        self.stack.cut_to(height);
        STOP
    }

    /// Raises an error if the call of `key`, which has no result so far, waits for an open aggregate.
    #[inline(never)]
    pub(super) fn check_for_cycle(&mut self, memo: MemoId, key: &[u32]) {
        if self.plan.memos[memo]
            .failures
            .is_none_or(|failures| self.memos.real(failures).get(key) != 0)
        {
            return;
        }
        // Without an aggregate among them, the calls that are passed over all fail next.
        let mut top = self.stack.height();
        while self.budget.goes_on_after(1) {
            let (frame, start) = self.frame_below(top);
            if matches!(frame, Frame::Remember(it) if it == memo)
                && self.stack.above(start).starts_with(key)
            {
                break;
            }
            top = start;
        }
        let (mut calls, mut words) = (Vec::new(), &self.loops.arguments[..]);
        for Open { proc, .. } in self.loops.open.iter().rev().take_while(|it| it.height >= top) {
            let own;
            (words, own) = words.split_at(words.len() - self.plan.procs[*proc].parameters.len());
            calls.push((*proc, own));
        }
        calls.reverse();
        if !calls.is_empty() {
            let error = self.circular(&calls, true);
            self.raise(error);
        }
    }

    /// The frame that ends at the height `top`, and where its words start.
    fn frame_below(&self, top: usize) -> (Frame, usize) {
        let frame = self.stack.frame_below(top);
        let words = match frame {
            Frame::Remember(memo) => self.plan.memos[memo].width,
            Frame::Return(point) => {
                self.plan.sites.get(point.0 as usize).map_or(0, |site| site.saved)
            }
        };
        (frame, top - 1 - words)
    }
}
