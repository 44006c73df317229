//! Sorts lists of scalars, such as names, by a radix sort from their first words on.
//!
//! A comparison of two names would miss the cache twice. Here each list is read once for each
//! *key*: as many of its next words as fit in 64 bits. Only lists with equal keys are read further.

use crate::Error;
use crate::budget::{Budget, Counted};

/// A range of up to this many lists is left to the library's sort, which cannot be stopped.
const MOST_COMPARED: usize = 256;
const DIGIT_BITS: u32 = 8;

/// How to read the lists.
pub(super) struct Lists<F> {
    /// The words from the start of the list at a position, to its end and beyond.
    pub words: F,
    /// The words in a row.
    pub stride: usize,
    /// The first word of the row that ends a list.
    pub end: u32,
}

#[derive(Clone, Copy, Default)]
#[repr(C, packed(4))]
struct Keyed {
    key: u64,
    position: u32,
}

/// Some lists that agree in their first `depth` words.
#[derive(Clone, Copy)]
struct Group {
    start: usize,
    end: usize,
    depth: usize,
    has_keys: bool,
}

impl<'w, W: Copy + Into<u32> + 'w, F: Fn(u32) -> &'w [W]> Lists<F> {
    /// Visits the positions up to `count` in the order of their lists, each with whether its list
    /// differs from the one before.
    pub fn visit_in_order(
        &self,
        count: usize,
        budget: &Budget,
        mut visit: impl FnMut(u32, bool),
    ) -> Result<(), Error> {
        let mut all = Counted::with_capacity(budget, count)?;
        let (mut least, mut greatest) = (u32::MAX, 0);
        for position in 0..count as u32 {
            all.push(Keyed { key: 0, position });
            for word in self.words_from(position, 0) {
                (least, greatest) = (least.min(word), greatest.max(word));
                budget.work(1)?;
            }
            budget.work(1)?;
        }
        // The least word counts as 1, so that the end of a list comes before it.
        let bits = u64::BITS - (u64::from(greatest.saturating_sub(least)) + 1).leading_zeros();
        let (per_key, mut pending) = ((u64::BITS / bits) as usize, Counted::new(budget));
        let mut spare = Counted::filled(budget, Keyed::default(), count)?;
        pending.push(Group { start: 0, end: count, depth: 0, has_keys: false });
        while let Some(group) = pending.pop() {
            let (lists, mut differing) = (&mut all[group.start..group.end], 0);
            for at in 0..lists.len() {
                budget.work(1)?;
                if !group.has_keys {
                    let mut words = self.words_from(lists[at].position, group.depth);
                    let mut next = || words.next().map_or(0, |word| u64::from(word - least) + 1);
                    lists[at].key = (0..per_key).fold(0, |key, _| key << bits | next());
                }
                differing |= lists[at].key ^ lists[0].key;
            }
            let has_ended = |list: &Keyed| list.key & ((1 << bits) - 1) == 0;
            if differing == 0 && (lists.len() <= 1 || has_ended(&lists[0])) {
                for (at, list) in lists.iter().enumerate() {
                    budget.work(1)?;
                    visit(list.position, at == 0);
                }
            } else if differing == 0 {
                pending.push(Group { depth: group.depth + per_key, has_keys: false, ..group });
            } else {
                let shift = match lists.len() <= MOST_COMPARED {
                    true => {
                        lists.sort_unstable_by_key(|list| list.key);
                        0
                    }
                    false => distribute(lists, &mut spare, differing, budget)?,
                };
                let mut end = group.end;
                for run in lists
                    .chunk_by(|a, b| a.key >> shift == b.key >> shift && budget.goes_on_after(1))
                    .rev()
                {
                    budget.work(1)?;
                    pending.push(Group { start: end - run.len(), end, has_keys: true, ..group });
                    end -= run.len();
                }
            }
        }
        budget.verdict()
    }

    /// The words of a list, from one that is no further than its end.
    #[inline]
    fn words_from(&self, position: u32, depth: usize) -> impl Iterator<Item = u32> {
        let words = (self.words)(position)[depth..].iter().map(|&word| word.into()).zip(depth..);
        let is_item = |&(word, at): &(u32, usize)| word != self.end || at % self.stride != 0;
        words.take_while(is_item).map(|(word, _)| word).fuse()
    }
}

/// Orders `lists` by the first digit in which their keys differ, and gives the bits below it.
fn distribute(
    lists: &mut [Keyed],
    spare: &mut [Keyed],
    differing: u64,
    budget: &Budget,
) -> Result<u32, Error> {
    let shift = (u64::BITS - differing.leading_zeros()).saturating_sub(DIGIT_BITS);
    let digit = |list: &Keyed| (list.key >> shift) as usize % (1 << DIGIT_BITS);
    let mut starts = [0; 1 << DIGIT_BITS];
    for (stretch, copy) in lists.chunks(MOST_COMPARED).zip(spare.chunks_mut(MOST_COMPARED)) {
        budget.work(stretch.len())?;
        stretch.iter().for_each(|list| starts[digit(list)] += 1);
        copy[..stretch.len()].copy_from_slice(stretch);
    }
    starts.iter_mut().fold(0, |total, start| total + std::mem::replace(start, total));
    for stretch in spare[..lists.len()].chunks(MOST_COMPARED) {
        budget.work(stretch.len())?;
        for list in stretch {
            let start = &mut starts[digit(list)];
            lists[*start] = *list;
            *start += 1;
        }
    }
    Ok(shift)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lists_come_in_the_order_of_the_library() {
        let (budget, end) = (Budget::start(&Default::default()), u32::MAX);
        for (letters, stride) in
            [(&[0, 1][..], 1), (&[97, 98, 0x10_ffff], 1), (&[0, u32::MAX - 1], 2)]
        {
            let letter =
                |seed: usize| letters[(seed.wrapping_mul(2_654_435_761) >> 13) % letters.len()];
            let list =
                |n: usize| Vec::from_iter((0..n % 41 * stride).map(|at| letter(at * (n % 97) / 8)));
            let lists = Vec::from_iter((0..3_000).map(list));
            let ended = Vec::from_iter(lists.iter().map(|list| [&list[..], &[end]].concat()));
            let (mut found, mut expected) = (Vec::new(), lists.clone());
            let sorter = Lists { words: |at| &ended[at as usize][..], stride, end };
            let visit =
                |at: u32, is_new: bool| found.extend(is_new.then(|| lists[at as usize].clone()));
            sorter.visit_in_order(lists.len(), &budget, visit).unwrap();
            expected.sort();
            expected.dedup();
            assert_eq!(found, expected);
        }
    }
}
