//! What is known of each call: its outcome if it runs depth first, and its goal otherwise.
//!
//! While open tests are supposed false, goals are looked up in a second set of memos, which is
//! then thrown away. Depth-first calls meet no test, so what they find holds either way.

use super::credit::Credit;
use super::map::Map;
use crate::budget::Budget;
use consfree_ir::Id;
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

/// Which goals are meant.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum World {
    Real,
    Supposed,
}

/// How tables are getting their ids.
#[derive(Clone, Copy, PartialEq)]
enum TableIds {
    /// They are their own.
    Short,
    /// By a look, beside which a memo costs little.
    Sought,
    /// Mostly without one, so that a memo will seldom meet them again.
    OnTrial,
}

pub(super) struct Memos<'b> {
    /// The real memos, and after them the supposed ones once there are any.
    all: Vec<Memo<'b>>,
    /// Where the memos of the present world's goals start.
    world_start: usize,
    table_ids: TableIds,
    /// The latest table if it is unlikely to recur, until a visit has gone without a mark for it.
    unmarked: Option<u32>,
    /// Whether any memo may have gained an entry since that was last asked.
    has_grown: bool,
    plan: &'b Plan,
    budget: &'b Budget,
}

struct Memo<'b> {
    map: Map<'b>,
    /// The results whose code is [`GREAT`].
    great: Option<Box<Map<'b>>>,
    credit: Credit,
    /// For a memo of visits, whose visits they are.
    visitor: Option<u32>,
}

impl<'b> Memos<'b> {
    pub fn new(plan: &'b Plan, budget: &'b Budget) -> Self {
        let all = plan.memos.ids().map(|id| Memo::new(plan, id, budget)).collect();
        Self {
            all,
            world_start: 0,
            table_ids: TableIds::Short,
            unmarked: None,
            has_grown: false,
            plan,
            budget,
        }
    }

    /// Forgets whatever involves a table or a goal.
    pub fn start_round(&mut self) {
        for (id, _) in self.plan.memos.enumerate().filter(|(_, memo)| !memo.lasting) {
            self.all[id.index()] = Memo::new(self.plan, id, self.budget);
        }
    }

    pub fn enter(&mut self, world: World) {
        let (plan, budget) = (self.plan, self.budget);
        self.all.truncate(plan.memos.len());
        self.world_start = 0;
        if world == World::Supposed {
            self.world_start = plan.memos.len();
            self.all.extend(plan.memos.ids().map(|id| Memo::new(plan, id, budget)));
        }
    }

    /// Whether this call is to ask its memo.
    #[inline(always)]
    pub fn is_due(&mut self, memo: MemoId, width: Width, key: &mut [u32], asks: Asks) -> bool {
        let memo = &mut self.all[memo.index()];
        !memo.is_sampled(width, key, asks, self.table_ids) || memo.credit.is_due()
    }

    /// What is known of a call. A new one counts as running from now on.
    #[inline(always)]
    pub fn recall(&mut self, memo: MemoId, width: Width, key: &mut [u32]) -> Recalled {
        let memo = &mut self.all[memo.index()];
        let code = memo.claim(width, key);
        if code == 0 {
            memo.credit.miss();
            self.has_grown = true;
            return Recalled::New;
        }
        memo.credit.hit();
        if width == Width::Word && code == GREAT {
            return Recalled::Result(memo.great.as_ref().map_or(0, |great| great.get(key)));
        }
        code.checked_sub(NO_RESULT + 1).map_or(Recalled::NoResult, Recalled::Result)
    }

    /// The result of a call, if it has one that is not great, and a look is cheap or every call asks.
    #[inline(always)]
    pub fn peek(&mut self, memo: MemoId, width: Width, key: &mut [u32], asks: Asks) -> Option<u32> {
        let ((shift, mask), memo) = (width.narrow(key), &mut self.all[memo.index()]);
        let result = |word: u32| {
            let code = word >> shift & mask;
            code.checked_sub(NO_RESULT + 1).filter(|_| code != GREAT)
        };
        if let Some(word) = memo.map.get_in_array(key) {
            return result(word);
        }
        (asks == Asks::Always || self.table_ids == TableIds::Sought || !memo.credit.is_spent())
            .then_some(())?;
        result(memo.map.get_outside_array(key)).inspect(|_| memo.credit.hit())
    }

    /// Gives a running call its result.
    #[inline(always)]
    pub fn remember(&mut self, memo: MemoId, width: Width, key: &mut [u32], result: u32) {
        let (memo, code) = (&mut self.all[memo.index()], result.saturating_add(NO_RESULT + 1));
        if width == Width::Word && code == GREAT {
            memo.set_great(key, result, self.budget);
        }
        let (word, shift, mask) = memo.place(width, key);
        *word = *word & !(mask << shift) | code << shift;
    }

    /// Whether `visitor` may be new to `key`, unless the memo holds another's visits.
    #[inline(always)]
    pub fn visit(
        &mut self,
        memo: MemoId,
        visitor: u32,
        key: &mut [u32],
        asks: Asks,
    ) -> Option<bool> {
        if self.unmarked.take_if(|table| key.contains(table)).is_some() {
            return Some(true);
        }
        let memo = &mut self.all[self.world_start + memo.index()];
        (*memo.visitor.get_or_insert(visitor) == visitor).then_some(())?;
        let is_new = if !memo.is_sampled(Width::Bit, key, asks, self.table_ids) {
            memo.claim(Width::Bit, key) == 0
        } else if memo.credit.is_due() {
            let is_new = memo.claim(Width::Bit, key) == 0;
            if is_new {
                memo.credit.miss()
            } else {
                memo.credit.hit()
            }
            is_new
        } else {
            return Some(true);
        };
        if is_new {
            self.has_grown = true;
        }
        Some(is_new)
    }

    /// Notes the latest `table`. If it is unlikely to recur, one visit with it in the key goes without
    /// a mark. Should that come again it is marked then, so each such table costs one more call at most.
    #[inline(always)]
    pub fn note_table(&mut self, table: u32, is_unlikely_to_recur: bool) {
        self.table_ids = if is_unlikely_to_recur { TableIds::OnTrial } else { TableIds::Sought };
        self.unmarked = is_unlikely_to_recur.then_some(table);
    }

    /// Whether `key` is new to a memo of the present world that is just a set.
    #[inline(always)]
    pub fn mark(&mut self, memo: MemoId, key: &mut [u32]) -> bool {
        self.has_grown = true;
        self.all[self.world_start + memo.index()].claim(Width::Bit, key) == 0
    }

    /// Whether any memo may have gained an entry since the last call of this.
    #[inline(always)]
    pub fn take_growth(&mut self) -> bool {
        std::mem::take(&mut self.has_grown)
    }

    /// A map of the present world.
    #[inline(always)]
    pub fn present(&self, memo: MemoId) -> &Map<'b> {
        &self.all[self.world_start + memo.index()].map
    }

    #[inline(always)]
    pub fn present_mut(&mut self, memo: MemoId) -> &mut Map<'b> {
        self.has_grown = true;
        &mut self.all[self.world_start + memo.index()].map
    }

    #[inline(always)]
    pub fn real(&self, memo: MemoId) -> &Map<'b> {
        &self.all[memo.index()].map
    }

    #[inline(always)]
    pub fn real_mut(&mut self, memo: MemoId) -> &mut Map<'b> {
        self.has_grown = true;
        &mut self.all[memo.index()].map
    }
}

impl<'b> Memo<'b> {
    fn new(plan: &Plan, id: MemoId, budget: &'b Budget) -> Self {
        let map = Map::new(budget, plan.memos[id].width, plan.tuning.has(Optimisation::Arrays));
        Self { map, great: None, credit: Credit::FIRST, visitor: None }
    }

    /// Whether it depends on the credit if this call asks.
    #[inline(always)]
    fn is_sampled(&self, width: Width, key: &mut [u32], asks: Asks, ids: TableIds) -> bool {
        match asks {
            Asks::Always => false,
            Asks::WhileItPays => true,
            // A look at an array costs too little to be worth sampling.
            Asks::WhileItOrTablesPay => {
                ids == TableIds::OnTrial || !self.has_spot(width, key) && ids == TableIds::Short
            }
        }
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
        put_last(key, last);
        (word, shift, mask)
    }

    /// Whether that word is in the array.
    #[inline(always)]
    fn has_spot(&self, width: Width, key: &mut [u32]) -> bool {
        let (last, _) = (key.last().copied(), width.narrow(key));
        let has_spot = self.map.get_in_array(key).is_some();
        put_last(key, last);
        has_spot
    }
}

#[inline(always)]
fn put_last(key: &mut [u32], last: Option<u32>) {
    key.last_mut().into_iter().zip(last).for_each(|(word, last)| *word = last);
}

impl Width {
    pub(super) fn of(memo: consfree_plan::Memo) -> Self {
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
