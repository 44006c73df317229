//! The three things that a node does with the words of a state: to compare, to test and to change them.

use super::lookups::{Literal, Lookups, Span, Sum};
use super::state::State;
use crate::budget::{Budget, Counted};

/// The terms of one test.
pub(in crate::decide) const TERMS: usize = u64::BITS as usize;

/// Two masks as long as a state. Those of one word are here, and others start at the first number.
#[derive(Clone, Copy)]
pub(in crate::decide) struct Masks([u64; 2]);

/// The bits of the first mask are kept, lookups set some more, and then those of the second are flipped.
#[derive(Clone, Copy)]
pub(in crate::decide) struct Change {
    pub masks: Masks,
    pub lookups: Span,
}

/// Its lookups give the terms that fail.
#[derive(Clone, Copy)]
pub(in crate::decide) struct Test {
    lookups: Span,
    all: Holding,
}

/// Some terms of a test, and all those of the tests that follow it.
#[derive(Clone, Copy)]
pub(super) struct Holding {
    pub bits: u64,
    /// The number of the test's first term.
    pub first: u32,
    /// The position of the next test plus 1, or 0.
    pub more: u32,
}

pub(in crate::decide) struct Words<'b> {
    lookups: Lookups<'b>,
    masks: Counted<'b, u64>,
    further_tests: Counted<'b, Test>,
}

/// What the lookups take for a change with these `sums`, and a test with these numbered `literals`.
pub(in crate::decide) fn bytes_of_lookups(sums: &mut [Sum], literals: &[(u32, Literal)]) -> usize {
    let sum = |&(_, literal): &(u32, _)| Sum { literal, word: 0, bits: 0 };
    let tests = literals.chunk_by(|a, b| a.0 as usize / TERMS == b.0 as usize / TERMS);
    let of_test = |own: &[_]| Sum::bytes(&mut Vec::from_iter(own.iter().map(sum)));
    Sum::bytes(sums) + tests.map(of_test).sum::<usize>()
}

impl Holding {
    pub const NONE: Self = Self { bits: 0, first: 0, more: 0 };

    #[inline(always)]
    pub fn is_spent(&self) -> bool {
        self.bits | u64::from(self.more) == 0
    }
}

impl Test {
    /// The same without its first terms, which are fewer than one test has.
    pub fn without_first(mut self, count: usize) -> Self {
        self.all.bits &= u64::MAX << count;
        self
    }
}

impl<'b> Words<'b> {
    pub fn new(budget: &'b Budget) -> Self {
        Self {
            lookups: Lookups::new(budget),
            masks: Counted::new(budget),
            further_tests: Counted::new(budget),
        }
    }

    pub fn add_masks(&mut self, masks: [&[u64]; 2]) -> Masks {
        if let [&[first], &[second]] = masks {
            return Masks([first, second]);
        }
        let start = self.masks.len() as u64;
        masks.into_iter().for_each(|mask| self.masks.extend_from_slice(mask));
        Masks([start, 0])
    }

    pub fn add_change(&mut self, keep: &[u64], sums: &mut [Sum], flip: &[u64]) -> Change {
        Change { masks: self.add_masks([keep, flip]), lookups: self.lookups.add(sums) }
    }

    /// A test of so many terms, which are numbered from `first` on. Each literal has its term's position, in order.
    pub fn add_test(
        &mut self,
        first: usize,
        count: usize,
        mut literals: &[(u32, Literal)],
    ) -> Test {
        let (mut test, mut sums) = (
            Test { lookups: Span::default(), all: Holding::NONE },
            Counted::new(self.masks.budget()),
        );
        for start in (0..count).step_by(TERMS).rev() {
            let own;
            (literals, own) =
                literals.split_at(literals.partition_point(|it| (it.0 as usize) < start));
            sums.clear();
            for &(term, literal) in own {
                let literal = Literal { codes: literal.codes.others(), ..literal };
                sums.push(Sum { literal, word: 0, bits: 1 << (term as usize % TERMS) });
            }
            let has_more = start + TERMS < count;
            if has_more {
                self.further_tests.push(test);
            }
            let (bits, more) = (
                u64::MAX >> (start + TERMS).saturating_sub(count),
                self.further_tests.len() as u32 * u32::from(has_more),
            );
            test = Test {
                lookups: self.lookups.add(&mut sums),
                all: Holding { bits, first: (first + start) as u32, more },
            };
        }
        test
    }

    /// The bits that a state must have, each after its position, to pass a comparison after `change`. That has
    /// no lookups. There are none if no state would pass.
    pub fn needs<'m>(
        &'m self,
        change: &'m Change,
        comparison: &'m Masks,
        words: usize,
    ) -> Option<impl Iterator<Item = (u32, u32)> + use<'m>> {
        let ([keep, flip], [mask, values]) =
            (self.masks(&change.masks, words), self.masks(comparison, words));
        (0..words).all(|at| mask[at] & !keep[at] & (values[at] ^ flip[at]) == 0).then_some(())?;
        let bit = |words: [&[u64]; 2], at: u32| {
            words.map(|words| (words[at as usize / 64] >> (at % 64)) as u32 & 1)
        };
        let kept = (0..64 * words as u32).filter(move |&at| bit([mask, keep], at) == [1, 1]);
        Some(kept.map(move |at| (at, bit([values, flip], at).into_iter().sum::<u32>() % 2)))
    }

    /// Whether some bit of the first mask is not as it is in the second.
    #[inline(always)]
    pub(super) fn differ(&self, masks: &Masks, state: &[u64]) -> bool {
        let [mask, values] = self.masks(masks, state.len());
        (0..state.len()).fold(0, |wrong, at| wrong | ((state[at] & mask[at]) ^ values[at])) != 0
    }

    #[inline(always)]
    pub(super) fn changed<S: State>(&self, change: &Change, state: &S) -> S {
        let (mut changed, state) = (state.clone(), state.as_ref());
        let (new, [keep, flip]) = (changed.as_mut(), self.masks(&change.masks, state.len()));
        (0..state.len()).for_each(|at| new[at] &= keep[at]);
        self.lookups.write(change.lookups, state, new);
        (0..state.len()).for_each(|at| new[at] ^= flip[at]);
        changed
    }

    #[inline(always)]
    pub(super) fn holding(&self, test: &Test, state: &impl AsRef<[u64]>) -> Holding {
        let mut failing = [0];
        self.lookups.write(test.lookups, state.as_ref(), &mut failing);
        Holding { bits: test.all.bits & !failing[0], ..test.all }
    }

    /// Takes the number of the next term that holds.
    #[inline(always)]
    pub(super) fn take(&self, holding: &mut Holding, state: &impl State) -> Option<u32> {
        if holding.bits == 0 {
            *holding = self.further(holding.more.checked_sub(1)?, state.lent())?;
        }
        let term = holding.first + holding.bits.trailing_zeros();
        holding.bits &= holding.bits - 1;
        Some(term)
    }

    #[inline(always)]
    pub(super) fn masks<'m>(&'m self, Masks(masks): &'m Masks, words: usize) -> [&'m [u64]; 2] {
        let both = if words == 1 { masks } else { &self.masks[masks[0] as usize..][..2 * words] };
        both.split_at(words).into()
    }

    /// The first test from this one on of which some term holds.
    #[inline(never)]
    fn further(&self, mut test: u32, state: impl AsRef<[u64]>) -> Option<Holding> {
        loop {
            let holding = self.holding(&self.further_tests[test as usize], &state);
            if holding.bits != 0 {
                return Some(holding);
            }
            test = holding.more.checked_sub(1)?;
        }
    }
}
