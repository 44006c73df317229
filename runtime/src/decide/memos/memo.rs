//! One memo table: how the outcome of a call is packed into a [`Map`].
//!
//! A call that returns `bool` needs two bits: unknown, no result, `false` or `true`. So the keys 32
//! to 47 share the map's entry for the key 2.

use crate::budget::Budget;
use crate::decide::map::Map;
use crate::decide::sampler::Sampler;

/// The code of a call that is running or has failed. A deterministic call that meets itself never
/// ends, so the two are the same. The code of a result is that result plus 2.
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

/// What a memo knows of a deterministic call.
#[derive(Clone, Copy, PartialEq)]
pub enum Recalled {
    /// Nothing: the call is to run.
    New,
    /// It has no result.
    NoResult,
    /// The call has this result.
    Result(u32),
}

pub(in crate::decide) struct MemoTable<'b> {
    pub map: Map<'b>,
    /// The results whose code is [`GREAT`].
    great: Option<Box<Map<'b>>>,
    pub sampler: Sampler,
    /// For a visited set, the goal whose visits it holds.
    pub visitor: Option<u32>,
    /// For a memo of goals, how many different tail calls have been joined to their callers.
    pub joined: u64,
}

impl<'b> MemoTable<'b> {
    pub fn new(budget: &'b Budget, key_words: usize, may_use_array: bool) -> Self {
        let map = Map::new(budget, key_words, may_use_array);
        Self { map, great: None, sampler: Sampler::NEW, visitor: None, joined: 0 }
    }

    #[cold]
    pub fn clear(&mut self) {
        self.map.clear();
        (self.great, self.sampler, self.visitor) = (None, Sampler::NEW, None);
    }

    /// What is known of a call. A new one counts as running from now on.
    #[inline(always)]
    pub fn recall(&mut self, width: Width, key: &mut [u32]) -> Recalled {
        let code = self.claim(width, key);
        match code {
            0 => Recalled::New,
            NO_RESULT => Recalled::NoResult,
            GREAT if width == Width::Word => {
                Recalled::Result(self.great.as_ref().map_or(0, |great| great.get(key)))
            }
            _ => Recalled::Result(code - (NO_RESULT + 1)),
        }
    }

    /// As [`recall`](Self::recall), if the one word of the key has its place in the map's array, and
    /// the code is small.
    #[inline(always)]
    pub fn recall_in_array(&mut self, width: Width, key: u32) -> Option<Recalled> {
        let mut key = [key];
        let (shift, mask) = width.narrow(&mut key);
        let word = self.map.array_entry(&key).filter(|_| width != Width::Word)?;
        Some(match *word >> shift & mask {
            0 => {
                *word |= NO_RESULT << shift;
                Recalled::New
            }
            NO_RESULT => Recalled::NoResult,
            code => Recalled::Result(code - (NO_RESULT + 1)),
        })
    }

    #[inline(always)]
    pub fn peek(&mut self, width: Width, key: &mut [u32]) -> Option<u32> {
        let (shift, mask) = width.narrow(key);
        let code = self.map.get(key) >> shift & mask;
        code.checked_sub(NO_RESULT + 1).filter(|_| code != GREAT)
    }

    #[inline(always)]
    pub fn remember(&mut self, width: Width, key: &mut [u32], result: u32) {
        let code = result.saturating_add(NO_RESULT + 1);
        if width == Width::Word && code == GREAT {
            self.set_great(key, result);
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
    fn set_great(&mut self, key: &[u32], result: u32) {
        let budget = self.map.budget();
        let great = self.great.get_or_insert_with(|| Box::new(Map::new(budget, key.len(), false)));
        *great.entry(key) = result;
    }

    /// The word that holds the code of `key`, with its shift and mask. The key is left as it was.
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

    /// Turns `key` into that of the word which holds its code, and gives the code's shift and mask.
    #[inline(always)]
    fn narrow(self, key: &mut [u32]) -> (u32, u32) {
        let (Self::Pair | Self::Bit, Some(last)) = (self, key.last_mut()) else {
            return (0, u32::MAX);
        };
        let log_bits = u32::from(self == Self::Pair);
        let (shift, mask) = ((*last << log_bits) % u32::BITS, 2 * log_bits + 1);
        *last >>= u32::BITS.ilog2() - log_bits;
        (shift, mask)
    }
}
