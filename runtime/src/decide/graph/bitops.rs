//! The three things that a node does with the bits of a state.
//!
//! - *Compare* it with a constant under a mask: `Seen 2 && !Seen 5`.
//! - *Match* it against many *terms* at once. A term is a conjunction of [`Literal`]s, and the
//!   result has a bit for each term that holds.
//! - *Update* it: `insert 5 Seen` keeps every bit but one, and sets that.

use super::lookups::{Contribution, Literal, Lookups, Span};
use super::state::State;
use crate::budget::{Budget, Counted};

/// The most terms of one matcher.
pub(in crate::decide) const TERMS: usize = u64::BITS as usize;

/// Two masks, each as long as a state. Masks of one word are held here. For longer ones, the first
/// number is their position in [`BitOps::masks`].
#[derive(Clone, Copy)]
pub(in crate::decide) struct Masks([u64; 2]);

/// Makes a new state: keeps the bits of the first mask, sets those that the lookups give, and then
/// flips those of the second mask.
#[derive(Clone, Copy)]
pub(in crate::decide) struct Update {
    pub masks: Masks,
    pub lookups: Span,
}

/// Finds which of up to 64 terms hold. Its lookups give a mask of those that fail. A node with more
/// terms has a chain of matchers.
#[derive(Clone, Copy)]
pub(in crate::decide) struct Matcher {
    lookups: Span,
    all: Matches,
}

/// The terms that hold and have not been taken: some of one matcher, and any of the rest of its
/// chain.
#[derive(Clone, Copy)]
pub(super) struct Matches {
    pub bits: u64,
    /// The number of the matcher's first term.
    pub first: u32,
    /// The position of the next matcher in the chain plus 1, or 0.
    pub more: u32,
}

/// Owns the masks and lookups that the nodes refer to.
pub(in crate::decide) struct BitOps<'b> {
    lookups: Lookups<'b>,
    masks: Counted<'b, u64>,
    further_matchers: Counted<'b, Matcher>,
}

/// The bytes of the lookups for an update with these `contributions`, and for matchers with these
/// numbered `literals`.
pub(in crate::decide) fn bytes_of_lookups(
    contributions: &mut [Contribution],
    literals: &[(u32, Literal)],
) -> usize {
    let sum = |&(_, literal): &(u32, _)| Contribution { literal, word: 0, bits: 0 };
    let tests = literals.chunk_by(|a, b| a.0 as usize / TERMS == b.0 as usize / TERMS);
    let of_test = |own: &[_]| Contribution::bytes(&mut Vec::from_iter(own.iter().map(sum)));
    Contribution::bytes(contributions) + tests.map(of_test).sum::<usize>()
}

impl Matches {
    pub const NONE: Self = Self { bits: 0, first: 0, more: 0 };

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.bits | u64::from(self.more) == 0
    }
}

impl Matcher {
    /// This matcher without its first `count` terms, which must be fewer than [`TERMS`].
    pub fn without_first(mut self, count: usize) -> Self {
        self.all.bits &= u64::MAX << count;
        self
    }
}

impl<'b> BitOps<'b> {
    pub fn new(budget: &'b Budget) -> Self {
        Self {
            lookups: Lookups::new(budget),
            masks: Counted::new(budget),
            further_matchers: Counted::new(budget),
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

    pub fn add_update(
        &mut self,
        keep: &[u64],
        contributions: &mut [Contribution],
        flip: &[u64],
    ) -> Update {
        Update { masks: self.add_masks([keep, flip]), lookups: self.lookups.add(contributions) }
    }

    /// A matcher for `count` terms, which are numbered from `first` on. Each literal comes with the
    /// position of its term, and they are sorted by that.
    pub fn add_matcher(
        &mut self,
        first: usize,
        count: usize,
        mut literals: &[(u32, Literal)],
    ) -> Matcher {
        let (mut matcher, mut contributions) = (
            Matcher { lookups: Span::default(), all: Matches::NONE },
            Counted::new(self.masks.budget()),
        );
        for start in (0..count).step_by(TERMS).rev() {
            let own;
            (literals, own) =
                literals.split_at(literals.partition_point(|it| (it.0 as usize) < start));
            contributions.clear();
            for &(term, literal) in own {
                let literal = Literal { codes: literal.codes.others(), ..literal };
                contributions.push(Contribution {
                    literal,
                    word: 0,
                    bits: 1 << (term as usize % TERMS),
                });
            }
            let has_more = start + TERMS < count;
            if has_more {
                self.further_matchers.push(matcher);
            }
            let (bits, more) = (
                u64::MAX >> (start + TERMS).saturating_sub(count),
                self.further_matchers.len() as u32 * u32::from(has_more),
            );
            matcher = Matcher {
                lookups: self.lookups.add(&mut contributions),
                all: Matches { bits, first: (first + start) as u32, more },
            };
        }
        matcher
    }

    /// Whether the bits of `state` under the first mask differ from the second.
    #[inline(always)]
    pub(super) fn differ(&self, masks: &Masks, state: &[u64]) -> bool {
        let [mask, values] = self.masks(masks, state.len());
        (0..state.len()).fold(0, |wrong, at| wrong | ((state[at] & mask[at]) ^ values[at])) != 0
    }

    #[inline(always)]
    pub(super) fn updated<S: State>(&self, change: &Update, state: &S) -> S {
        let (mut updated, state) = (state.clone(), state.as_ref());
        let (new, [keep, flip]) = (updated.as_mut(), self.masks(&change.masks, state.len()));
        (0..state.len()).for_each(|at| new[at] &= keep[at]);
        self.lookups.write(change.lookups, state, new);
        (0..state.len()).for_each(|at| new[at] ^= flip[at]);
        updated
    }

    #[inline(always)]
    pub(super) fn matches(&self, matcher: &Matcher, state: &impl AsRef<[u64]>) -> Matches {
        let mut failing = [0];
        self.lookups.write(matcher.lookups, state.as_ref(), &mut failing);
        Matches { bits: matcher.all.bits & !failing[0], ..matcher.all }
    }

    /// Takes the number of the next term that holds.
    #[inline(always)]
    pub(super) fn take(&self, matches: &mut Matches, state: &impl State) -> Option<u32> {
        if matches.bits == 0 {
            *matches = self.further(matches.more.checked_sub(1)?, state.clone())?;
        }
        let term = matches.first + matches.bits.trailing_zeros();
        matches.bits &= matches.bits - 1;
        Some(term)
    }

    #[inline(always)]
    pub(super) fn masks<'m>(&'m self, Masks(masks): &'m Masks, words: usize) -> [&'m [u64]; 2] {
        let both = if words == 1 { masks } else { &self.masks[masks[0] as usize..][..2 * words] };
        both.split_at(words).into()
    }

    /// Follows a chain of matchers to the first with a term that holds. It takes the state by
    /// value, since a borrow would keep the caller's copy out of registers.
    #[inline(never)]
    fn further(&self, mut matcher: u32, state: impl AsRef<[u64]>) -> Option<Matches> {
        loop {
            let matches = self.matches(&self.further_matchers[matcher as usize], &state);
            if matches.bits != 0 {
                return Some(matches);
            }
            matcher = matches.more.checked_sub(1)?;
        }
    }
}
