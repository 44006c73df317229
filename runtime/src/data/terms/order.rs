//! The order that Rust derives for values, and sorting by it.
//!
//! One comparison walks down the part that two values have in common. That is nearly always short.
//! Where it is not, as among the suffixes of a long run of one letter, the sort first ranks every
//! term inside the values, after which a comparison is one step.

use super::{Term, Terms};
use crate::Error;
use crate::budget::{Budget, Counted};
use consfree_ir::Id;
use std::cmp::Ordering;
use std::ops::ControlFlow::{self, Break, Continue};

impl Terms {
    pub fn compare(&self, left: Term, right: Term) -> Ordering {
        let mut pair = (left, right);
        loop {
            match self.compare_heads(pair) {
                Break(order) => return order,
                Continue(children) => pair = children,
            }
        }
    }

    /// Sorts `values`, in O(n log n) for the n terms that there are.
    pub fn sort(&self, values: &mut [Term], budget: &Budget) -> Result<(), Error> {
        // About what ranking would cost, so at most half of the time is lost to this attempt.
        let mut allowance = (self.len() + values.len()) * (values.len() + 1).ilog2() as usize;
        let sorted = merge_sort(values, budget, |mut pair| {
            loop {
                match self.compare_heads(pair) {
                    Break(order) => return Some(order),
                    Continue(children) => pair = children,
                }
                allowance = allowance.checked_sub(1).filter(|_| budget.goes_on_after(1))?;
            }
        })?;
        if !sorted {
            let ranks = Ranks::of(self, &self.inside(values, budget)?, budget)?;
            merge_sort(values, budget, |pair| Some(ranks.compare(pair)))?;
        }
        budget.verdict()
    }

    /// The order of two terms, or else the two children whose order it is.
    fn compare_heads(&self, (left, right): (Term, Term)) -> ControlFlow<Ordering, (Term, Term)> {
        let key = |term| (self.as_extern(term), self.head(term), self.ty(term));
        let order = key(left).cmp(&key(right));
        if order.is_ne() {
            return Break(order);
        }
        // Equal children are one node, so only the first pair that differs needs a look.
        let mut pairs = self.children(left).iter().zip(self.children(right));
        pairs.find(|(a, b)| a != b).map_or(Break(left.cmp(&right)), |(&a, &b)| Continue((a, b)))
    }
}

/// Tells whether it has finished, which it has unless `compare` gave up. The library's sorts cannot
/// be stopped.
fn merge_sort<T: Copy>(
    values: &mut [T],
    budget: &Budget,
    mut compare: impl FnMut((T, T)) -> Option<Ordering>,
) -> Result<bool, Error> {
    let mut merged = Counted::with_capacity(budget, values.len())?;
    let mut width = 1;
    while width < values.len() {
        for runs in values.chunks_mut(2 * width).filter(|runs| runs.len() > width) {
            let (mut left, mut right) = runs.split_at(width);
            merged.clear();
            while let ([first, ..], [second, ..]) = (left, right) {
                budget.work(1)?;
                let Some(order) = compare((*first, *second)) else { return Ok(false) };
                let run = if order.is_le() { &mut left } else { &mut right };
                merged.push(run[0]);
                *run = &run[1..];
            }
            // What is left of the right run is in its place already.
            merged.extend_from_slice(left);
            runs[..merged.len()].copy_from_slice(&merged);
        }
        width *= 2;
    }
    Ok(true)
}

/// Terms in a search tree, each with a number that is in the same order (Dietz's order maintenance).
///
/// Children are added before their parents, so placing a term needs only the numbers of children.
/// A term's number spells its path from the root, and a lopsided subtree is rebuilt.
struct Ranks<'b> {
    places: Counted<'b, Place>,
    root: Option<Term>,
    /// The terms of the subtree that is being rebuilt, in order.
    rebuilt: Counted<'b, Term>,
}

#[derive(Clone, Copy, Default)]
struct Place {
    rank: u64,
    size: u32,
    /// The subtrees of smaller and of greater terms.
    sides: [Option<Term>; 2],
}

const ROOT_RANK: u64 = 1 << 63;
/// The most tenths of a subtree that one side may hold. So 2^30 terms are less than 64 deep.
const MOST_TENTHS: u64 = 7;

impl<'b> Ranks<'b> {
    fn of(terms: &Terms, children_first: &[Term], budget: &'b Budget) -> Result<Self, Error> {
        let places = Counted::filled(budget, Place::default(), terms.len())?;
        let mut ranks = Self { places, root: None, rebuilt: Counted::new(budget) };
        for &term in children_first {
            ranks.root = Some(ranks.insert(terms, term, ranks.root, ROOT_RANK)?);
        }
        Ok(ranks)
    }

    fn compare(&self, (left, right): (Term, Term)) -> Ordering {
        self.places[left.index()].rank.cmp(&self.places[right.index()].rank)
    }

    /// Adds `term` to the subtree whose top has `rank`, and gives its new top.
    fn insert(
        &mut self,
        terms: &Terms,
        term: Term,
        top: Option<Term>,
        rank: u64,
    ) -> Result<Term, Error> {
        self.places.budget().work(1)?;
        let Some(mut top) = top else {
            self.places[term.index()] = Place { rank, size: 1, sides: [None; 2] };
            return Ok(term);
        };
        if self.is_lopsided(top) {
            self.rebuilt.clear();
            self.flatten(Some(top))?;
            top = self.balance(0..self.rebuilt.len(), rank)?.unwrap_or(top);
        }
        let order = match terms.compare_heads((term, top)) {
            Break(order) => order,
            Continue(children) => self.compare(children),
        };
        let side = usize::from(order.is_gt());
        let below = self.places[top.index()].sides[side];
        let below = self.insert(terms, term, below, ranks_below(rank)[side])?;
        let place = &mut self.places[top.index()];
        (place.sides[side], place.size) = (Some(below), place.size + 1);
        Ok(top)
    }

    fn is_lopsided(&self, top: Term) -> bool {
        let size = |term: Term| u64::from(self.places[term.index()].size);
        let mut sides = self.places[top.index()].sides.into_iter().flatten();
        sides.any(|side| 10 * size(side) > MOST_TENTHS * size(top))
    }

    fn flatten(&mut self, top: Option<Term>) -> Result<(), Error> {
        let Some(top) = top else { return Ok(()) };
        self.places.budget().work(1)?;
        let [smaller, greater] = self.places[top.index()].sides;
        self.flatten(smaller)?;
        self.rebuilt.push(top);
        self.flatten(greater)
    }

    fn balance(&mut self, range: std::ops::Range<usize>, rank: u64) -> Result<Option<Term>, Error> {
        if range.is_empty() {
            return Ok(None);
        }
        self.places.budget().work(1)?;
        let (middle, [low, high]) = (range.start.midpoint(range.end), ranks_below(rank));
        let sides =
            [self.balance(range.start..middle, low)?, self.balance(middle + 1..range.end, high)?];
        let top = self.rebuilt[middle];
        self.places[top.index()] = Place { rank, size: range.len() as u32, sides };
        Ok(Some(top))
    }
}

/// The ranks of the two places under that of `rank`, whose lowest bit tells its depth.
fn ranks_below(rank: u64) -> [u64; 2] {
    let step = (1 << rank.trailing_zeros()) >> 1;
    [rank - step, rank + step]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::data::terms::TermBuilder;
    use crate::limits::Limits;
    use consfree_ir::{Scalar, TypeId};
    use std::sync::Arc;
    use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

    /// Sorts the suffixes of `text`, holds them to the library's order, and gives the work.
    fn work_to_sort_suffixes(text: &[u8]) -> u64 {
        let work = Arc::new(AtomicU64::new(0));
        let total = Arc::clone(&work);
        let watcher = Arc::new(move |more| _ = total.fetch_add(more, Relaxed));
        let budget = Budget::start(&Limits { watcher: Some(watcher), ..Limits::default() });
        let mut terms = TermBuilder::new(&budget);
        let mut suffixes = vec![terms.list(TypeId(2), &[], None).unwrap()];
        for &letter in text.iter().rev() {
            let item = terms.scalar(TypeId(1), Scalar(letter.into()));
            suffixes.push(terms.list(TypeId(2), &[item], suffixes.last().copied()).unwrap());
        }
        let mut lengths = Vec::from_iter(0..=text.len());
        lengths.sort_by_key(|length| &text[text.len() - length..]);
        let expected = Vec::from_iter(lengths.iter().map(|&length| suffixes[length]));
        terms.sort(&mut suffixes, &budget).unwrap();
        assert!(suffixes == expected);
        work.load(Relaxed)
    }

    #[test]
    fn sorting_is_near_linear_however_much_the_values_have_in_common() {
        let letters: [fn(u32) -> u32; 4] =
            [|_| 0, |at| at % 3, |at| u32::from(at % 701 == 0), |at| at.count_ones() % 2];
        for letter in letters {
            let text = |length| Vec::from_iter((0..length).map(|at| letter(at) as u8));
            let [short, long] = [1_000, 8_000].map(|length| work_to_sort_suffixes(&text(length)));
            assert!(long < 16 * short, "{short}, and then {long}");
        }
    }
}
