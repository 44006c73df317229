//! One memo: how the outcome of a call is packed into its map, and which calls ask it.

use crate::budget::Budget;
use crate::decide::credit::Credit;
use crate::decide::map::Map;
use consfree_plan::{Asks, MemoId, Optimisation, Plan};

/// The code of a call that is running or has failed. A running call that is asked for again is
/// its own ancestor, so the two are the same. A result's code is this much more than it, plus 1.
const NO_RESULT: u32 = 1;
/// The code of a result that is too great to have one of its own.
const GREAT: u32 = u32::MAX;

/// The size of the values in a memo. Emitted code passes it, so that it is a constant there.
#[derive(Clone, Copy, PartialEq)]
pub enum Width {
    /// A word.
    Word,
    /// Two bits, which is enough for a call into `bool`. Sixteen neighbours share an entry.
    Pair,
    /// One bit, for a memo that is just a set.
    Bit,
}

/// What a memo knows of a depth-first call.
pub enum Recalled {
    /// Nothing: the call is to run.
    New,
    /// It has no result.
    NoResult,
    /// It has this one.
    Result(u32),
}

pub(super) struct Memo<'b> {
    pub map: Map<'b>,
    /// The results whose code is [`GREAT`].
    great: Option<Box<Map<'b>>>,
    credit: Credit,
    /// For a memo of visits, whose visits they are.
    pub visitor: Option<u32>,
}

impl<'b> Memo<'b> {
    pub fn new(plan: &Plan, id: MemoId, budget: &'b Budget) -> Self {
        let map = Map::new(budget, plan.memos[id].width, plan.tuning.has(Optimisation::Arrays));
        Self { map, great: None, credit: Credit::FIRST, visitor: None }
    }

    #[inline(always)]
    pub fn is_due(&mut self, asks: Asks) -> bool {
        asks == Asks::Always || self.credit.is_due()
    }

    #[inline(always)]
    pub fn recall(&mut self, width: Width, key: &mut [u32]) -> Recalled {
        let code = self.claim(width, key);
        if code == 0 {
            self.credit.miss();
            return Recalled::New;
        }
        self.credit.hit();
        if width == Width::Word && code == GREAT {
            return Recalled::Result(self.great.as_ref().map_or(0, |great| great.get(key)));
        }
        code.checked_sub(NO_RESULT + 1).map_or(Recalled::NoResult, Recalled::Result)
    }

    #[inline(always)]
    pub fn peek(&mut self, width: Width, key: &mut [u32]) -> Option<u32> {
        let (shift, mask) = width.narrow(key);
        let code = self.map.get(key) >> shift & mask;
        code.checked_sub(NO_RESULT + 1).filter(|_| code != GREAT)
    }

    #[inline(always)]
    pub fn remember(&mut self, width: Width, key: &mut [u32], result: u32, budget: &'b Budget) {
        let code = result.saturating_add(NO_RESULT + 1);
        if width == Width::Word && code == GREAT {
            self.set_great(key, result, budget);
        }
        let (word, shift, mask) = self.place(width, key);
        *word = *word & !(mask << shift) | code << shift;
    }

    /// Whether `key` is new to a memo that is just a set.
    #[inline(always)]
    pub fn mark(&mut self, key: &mut [u32]) -> bool {
        self.claim(Width::Bit, key) == 0
    }

    /// The code of `key`. If that is 0, it becomes [`NO_RESULT`].
    #[inline(always)]
    fn claim(&mut self, width: Width, key: &mut [u32]) -> u32 {
        let (word, shift, mask) = self.place(width, key);
        let code = *word >> shift & mask;
        if code == 0 {
            *word |= NO_RESULT << shift;
        }
        code
    }

    #[cold]
    fn set_great(&mut self, key: &[u32], result: u32, budget: &'b Budget) {
        let great = self.great.get_or_insert_with(|| Box::new(Map::new(budget, key.len(), false)));
        *great.entry(key) = result;
    }

    /// The word that holds the code of `key`, and where. The key is left as it was.
    #[inline(always)]
    fn place(&mut self, width: Width, key: &mut [u32]) -> (&mut u32, u32, u32) {
        let (last, (shift, mask)) = (key.last().copied(), width.narrow(key));
        let word = self.map.entry(key);
        key.last_mut().into_iter().zip(last).for_each(|(word, last)| *word = last);
        (word, shift, mask)
    }
}

impl Width {
    pub(in crate::decide) fn of(memo: consfree_plan::Memo) -> Self {
        if memo.boolean { Self::Pair } else { Self::Word }
    }

    /// Makes `key` that of the word which holds its code, and tells where in the word that is.
    #[inline(always)]
    fn narrow(self, key: &mut [u32]) -> (u32, u32) {
        let (Self::Pair | Self::Bit, Some(last)) = (self, key.last_mut()) else {
            return (0, u32::MAX);
        };
        let bits = if self == Self::Pair { 2 } else { 1 };
        let (whole, per_word) = (*last, u32::BITS / bits);
        *last = whole / per_word;
        (whole % per_word * bits, (1 << bits) - 1)
    }
}
