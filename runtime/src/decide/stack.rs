//! The stack in the heap, which lets a recursion go a million deep.
//!
//! It holds the saved registers of suspended calls and of tasks. Above those of a deterministic
//! call lie its *frames*, which say what happens to its result. While `odd xs` waits for `odd
//! rest`, the stack has the key of `odd xs`, a `Remember` frame, its registers, and a `Return`
//! frame.

use crate::budget::{Budget, Counted};
use consfree_ir::Id;
use consfree_plan::{MemoId, Point};

/// The tag of a word that names a memo.
const REMEMBER: u32 = 1 << 31;

/// What is to happen with the result of a deterministic call.
pub(super) enum Frame {
    /// The caller goes on here, with the registers that lie beneath.
    Return(Point),
    /// The result goes into this memo, under the key that lies beneath.
    Remember(MemoId),
}

impl Frame {
    #[inline(always)]
    fn of(word: u32) -> Self {
        match word & REMEMBER {
            0 => Self::Return(Point(word)),
            _ => Self::Remember(MemoId::new((word ^ REMEMBER) as usize)),
        }
    }
}

pub(super) struct Stack<'b> {
    words: Counted<'b, u32>,
}

impl<'b> Stack<'b> {
    pub fn new(budget: &'b Budget) -> Self {
        Self { words: Counted::new(budget) }
    }

    #[inline(always)]
    pub fn height(&self) -> usize {
        self.words.len()
    }

    #[inline(always)]
    pub fn push(&mut self, words: &[u32]) {
        self.words.extend_from_slice(words);
    }

    #[inline(always)]
    pub fn pop<const N: usize>(&mut self) -> [u32; N] {
        let words = *self.words.last_chunk().expect("only what was pushed is popped");
        self.cut_to(self.height() - N);
        words
    }

    #[inline(always)]
    pub fn push_frame(&mut self, frame: Frame) {
        self.words.push(match frame {
            Frame::Return(point) => point.0,
            Frame::Remember(memo) => REMEMBER | memo.0,
        });
    }

    #[inline(always)]
    pub fn pop_frame(&mut self) -> Frame {
        let [word] = self.pop();
        Frame::of(word)
    }

    /// The frame that would be on top at the height `top`.
    pub fn frame_below(&self, top: usize) -> Frame {
        Frame::of(self.words[top - 1])
    }

    /// Whether the top frame is one of `memo`.
    #[inline(always)]
    pub fn is_remembering(&self, memo: MemoId) -> bool {
        self.words.last() == Some(&(REMEMBER | memo.0))
    }

    /// The words from `height` up.
    #[inline(always)]
    pub fn above(&mut self, height: usize) -> &mut [u32] {
        &mut self.words[height..]
    }

    #[inline(always)]
    pub fn cut_to(&mut self, height: usize) {
        self.words.truncate(height);
    }
}
