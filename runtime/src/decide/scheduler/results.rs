//! The results of goals: sets of words that keep their order of arrival.
//!
//! Each set is a list, so that a consumer's progress is one number. Membership is tested in the
//! cheapest way that suits it: by a scan of a short list, by a bit set if the words lie close
//! together, as the suffixes of one text do, and else by a hash table. Two bit sets are joined 64
//! results at a time.

use crate::budget::{Budget, Counted};
use crate::decide::map::Map;
use crate::decide::thresholds::SHORT_SCAN;
use std::ops::Range;

/// The results that a set holds without an allocation.
const FEW: usize = 3;
/// The most results, or blocks of them, that one union takes between two checks of the limits.
const MOST_AT_ONCE: usize = 1 << 10;

/// One set. It holds a few results itself, and otherwise the position of a [`Many`] first.
#[derive(Clone, Copy, Default)]
pub(super) struct Results {
    count: u32,
    few: [u32; FEW],
}

/// The sets that have more than a few results.
pub(super) struct ResultSets<'b> {
    many: Counted<'b, Many<'b>>,
    joins_by_words: bool,
}

struct Many<'b> {
    list: Counted<'b, u32>,
    members: Members<'b>,
    /// The least range of blocks of 64 words that has every result.
    span: Range<usize>,
}

enum Members<'b> {
    Listed,
    /// A bit for each word from `64 * first` on. Suffixes of one input lie close together.
    Bits {
        first: usize,
        blocks: Counted<'b, u64>,
    },
    /// A hash table. It is in a vector of one, to keep the enum small.
    Scattered(Counted<'b, Map<'b>>),
}

impl Results {
    pub fn only(result: u32) -> Self {
        Self { count: 1, few: [result; FEW] }
    }

    #[inline(always)]
    pub fn count(&self) -> u32 {
        self.count
    }

    #[inline(always)]
    pub fn is_only(&self, result: u32) -> bool {
        self.count == 1 && self.few[0] == result
    }

    #[inline(always)]
    pub fn is_many(&self) -> bool {
        self.count as usize > FEW
    }

    #[inline(always)]
    fn position(&self) -> usize {
        self.few[0] as usize
    }
}

impl<'b> ResultSets<'b> {
    pub fn new(budget: &'b Budget, joins_by_words: bool) -> Self {
        Self { many: Counted::new(budget), joins_by_words }
    }

    #[inline(always)]
    pub fn list<'r>(&'r self, set: &'r Results) -> &'r [u32] {
        set.few.get(..set.count as usize).unwrap_or_else(|| &self.many[set.position()].list)
    }

    #[inline]
    pub fn contains(&self, set: &Results, result: u32) -> bool {
        let members = set.is_many().then(|| &self.many[set.position()].members);
        match members {
            None | Some(Members::Listed) => self.list(set).contains(&result),
            Some(Members::Bits { first, blocks }) => {
                let block = blocks.get((result as usize / 64).wrapping_sub(*first));
                block.is_some_and(|block| block >> (result % 64) & 1 == 1)
            }
            Some(Members::Scattered(map)) => map[0].get(&[result]) != 0,
        }
    }

    /// Adds `result`, and tells whether it is new.
    #[inline]
    pub fn insert(&mut self, set: &mut Results, result: u32) -> bool {
        let is_new = match set.few.get(..set.count as usize) {
            None => self.many[set.position()].insert(result),
            Some(few) if few.contains(&result) => false,
            Some(few) if few.len() < FEW => {
                set.few[set.count as usize] = result;
                true
            }
            Some(_) => {
                let (list, first) = (Counted::new(self.many.budget()), result as usize / 64);
                let mut many = Many { list, members: Members::Listed, span: first..first + 1 };
                set.few.into_iter().chain([result]).for_each(|result| many.append(result));
                set.few[0] = self.many.len() as u32;
                self.many.push(many);
                true
            }
        };
        set.count += u32::from(is_new);
        is_new
    }

    /// Whether comparing a few blocks shows that `set` has every result of `other`.
    #[inline(always)]
    pub fn includes(&self, set: &Results, other: &Results) -> bool {
        if !(set.is_many() && other.is_many() && self.joins_by_words) {
            return false;
        }
        let (own, theirs) = (&self.many[set.position()], &self.many[other.position()]);
        let blocks = [own, theirs].map(|many| many.members.blocks_at(&theirs.span));
        let [Some(own), Some(theirs)] = blocks else { return false };
        theirs.len() <= SHORT_SCAN && own.iter().zip(theirs).all(|(own, theirs)| theirs & !own == 0)
    }

    /// Adds results of `other`, whose first `seen` are in `set` already. Gives the steps that it
    /// took, and how many of them are there now.
    #[inline(always)]
    pub fn absorb(&mut self, set: &mut Results, other: &Results, seen: u32) -> (u32, u32) {
        match self.absorb_by_words(set, other, seen) {
            Some(steps) => (steps, other.count),
            None => self.absorb_each(set, other, seen),
        }
    }

    #[inline(always)]
    fn absorb_by_words(&mut self, set: &mut Results, other: &Results, seen: u32) -> Option<u32> {
        if !(self.joins_by_words && set.is_many() && other.is_many()) {
            return None;
        }
        let [own, theirs] = self.many.get_disjoint_mut([set.position(), other.position()]).ok()?;
        let (fresh, blocks) = ((other.count - seen) as usize, theirs.span.len());
        if blocks >= fresh.min(MOST_AT_ONCE) {
            return None;
        }
        own.absorb(theirs, fresh)?;
        set.count = own.list.len() as u32;
        Some(blocks as u32)
    }

    #[inline(never)]
    fn absorb_each(&mut self, set: &mut Results, other: &Results, seen: u32) -> (u32, u32) {
        let end = other.count.min(seen + MOST_AT_ONCE as u32);
        for at in seen..end {
            let was_few = !set.is_many();
            self.insert(set, self.list(other)[at as usize]);
            if was_few && let Some(steps) = self.absorb_by_words(set, other, at + 1) {
                return (at + 1 - seen + steps, other.count);
            }
        }
        (end - seen, end)
    }

    /// How many sets have more than a few results.
    pub fn len(&self) -> usize {
        self.many.len()
    }

    pub fn truncate(&mut self, count: usize) {
        self.many.truncate(count);
    }

    pub fn into_list(mut self, set: Results) -> Counted<'b, u32> {
        let mut list = Counted::new(self.many.budget());
        match set.is_many() {
            true => std::mem::swap(&mut list, &mut self.many[set.position()].list),
            false => list.extend_from_slice(self.list(&set)),
        }
        list
    }
}

impl Members<'_> {
    #[inline(always)]
    fn blocks_at(&self, span: &Range<usize>) -> Option<&[u64]> {
        let Self::Bits { first, blocks } = self else { return None };
        blocks.get(span.start.wrapping_sub(*first)..span.end.wrapping_sub(*first))
    }

    #[inline(always)]
    fn blocks_at_mut(&mut self, span: &Range<usize>) -> Option<&mut [u64]> {
        let Self::Bits { first, blocks } = self else { return None };
        blocks.get_mut(span.start.wrapping_sub(*first)..span.end.wrapping_sub(*first))
    }
}

impl Many<'_> {
    #[inline]
    fn insert(&mut self, result: u32) -> bool {
        let is_outgrown = match &mut self.members {
            Members::Listed if self.list.contains(&result) => return false,
            Members::Listed => {
                // A block takes the room of 2 results, and a bit set has twice its span.
                self.list.len() >= SHORT_SCAN.min(4 * self.span.len())
            }
            Members::Bits { first, blocks } => {
                match blocks.get_mut((result as usize / 64).wrapping_sub(*first)) {
                    Some(block) if *block >> (result % 64) & 1 == 1 => return false,
                    Some(block) => {
                        *block |= 1 << (result % 64);
                        false
                    }
                    None => true,
                }
            }
            Members::Scattered(map) => {
                if std::mem::replace(map[0].entry(&[result]), 1) != 0 {
                    return false;
                }
                // The set may have become dense enough for bits.
                self.list.len().is_power_of_two()
            }
        };
        self.append(result);
        if is_outgrown {
            self.choose_members(self.span.clone(), self.list.len());
        }
        true
    }

    #[inline(always)]
    fn append(&mut self, result: u32) {
        let block = result as usize / 64;
        self.span = self.span.start.min(block)..self.span.end.max(block + 1);
        self.list.push(result);
    }

    /// Adds the results of `other` if both are bit sets, or if its `fresh` results pay for making
    /// this one a bit set.
    #[inline(always)]
    fn absorb(&mut self, other: &Self, fresh: usize) -> Option<()> {
        let theirs = other.members.blocks_at(&other.span)?;
        let whole = self.span.start.min(other.span.start)..self.span.end.max(other.span.end);
        if self.members.blocks_at(&other.span).is_none() && fresh >= self.list.len() {
            self.choose_members(whole.clone(), other.list.len());
        }
        let own = self.members.blocks_at_mut(&other.span)?;
        for ((own, &theirs), index) in own.iter_mut().zip(theirs).zip(other.span.start as u32..) {
            let mut missing = theirs & !*own;
            while missing != 0 && self.list.budget().goes_on_after(1) {
                self.list.push(index * 64 + missing.trailing_zeros());
                missing &= missing - 1;
            }
            *own |= theirs;
        }
        self.span = whole;
        Some(())
    }

    /// Makes room for `count` results in `span`. If the budget halts meanwhile, members may be
    /// missing, and the run's results are not used.
    #[cold]
    fn choose_members(&mut self, span: Range<usize>, count: usize) {
        let budget = self.list.budget();
        let results = || self.list.iter().copied().take_while(|_| budget.goes_on_after(1));
        // Room on both sides makes it rare to come here again.
        let (first, end) = (span.start.saturating_sub(span.len() / 2), span.end + span.len() / 2);
        if span.len() <= 2 * count
            && let Ok(mut blocks) = Counted::filled(budget, 0, end - first)
        {
            results().for_each(|result| blocks[result as usize / 64 - first] |= 1 << (result % 64));
            self.members = Members::Bits { first, blocks };
        } else if !matches!(self.members, Members::Scattered(_)) {
            let (mut map, mut holder) = (Map::new(budget, 1, true), Counted::new(budget));
            results().for_each(|result| *map.entry(&[result]) = 1);
            holder.push(map);
            self.members = Members::Scattered(holder);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::limits::Limits;
    use std::collections::BTreeSet;

    #[test]
    fn a_union_has_each_result_once_in_every_representation() {
        let shapes: [fn(u32) -> u32; 6] = [
            |n| n % 3,
            |n| n % 9,
            |n| n,
            |n| 15_000 - n * 7,
            |n| n * 100_003,
            |n| n * 7_919 % 1_000 * 900,
        ];
        let budget = Budget::start(&Limits::default());
        for (left, right) in shapes.iter().flat_map(|a| shapes.iter().map(move |b| (a, b))) {
            let mut sets = ResultSets::new(&budget, true);
            let [mut own, other] = [left, right].map(|shape| {
                let mut set = Results::default();
                (0..1_500).for_each(|n| _ = sets.insert(&mut set, shape(n)));
                set
            });
            let mut seen = 0;
            while seen < other.count() {
                seen = sets.absorb(&mut own, &other, seen).1;
            }
            let expected: BTreeSet<u32> = (0..1_500).flat_map(|n| [left(n), right(n)]).collect();
            let mut found = sets.list(&own).to_vec();
            found.sort_unstable();
            assert_eq!(found, Vec::from_iter(expected));
        }
    }
}
