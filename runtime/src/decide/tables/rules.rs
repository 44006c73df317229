//! Stands in for code that reads one table, by working on that table's words.
//!
//! Once the data that such code is given is fixed, what it gives has a [`Shape`]. A *rule* is that
//! shape as masks, and is of three kinds.
//!
//! - For a partial application, each cell of the parent just sets some bits of the new table. The
//!   rule is a mask of the bits that are copied in place, a mask of those to flip at the end, and a
//!   lookup table for each other nibble that matters. A cell of no known shape is still run. A sieve
//!   is such a table too, with a bit for each item.
//! - For a set whose cells each follow from the same cell of two others, as in a union, the rule is
//!   a mask for each of the four cases.
//! - For a *reader*, a loop that gives data, the rule is a mask of the bits that it looks at, what
//!   they must be for it to go to the end, and its two outcomes.

use super::shape::{Probe, Probed, Shape, Trigger};
use super::vectors::Packing;
use crate::budget::{Budget, Counted};
use consfree_plan::thresholds::FIRST_CELLS_OF_GUARD;

const NIBBLE_VALUES: usize = 16;
/// Lookup tables come in groups, for so many neighbouring nibbles, and so need no loop each.
const GROUP: usize = 4;
/// An argument is in neither of two sets, in the first, in the second, or in both.
const CASES: usize = 4;
/// The words that start a rule: its length after these, and the cells still to be run.
const HEADER: usize = 2;

/// Runs the cell at a position, on a parent with these codes at these positions.
type CellProbe<'p> = &'p mut dyn FnMut(u32, &[(u32, u32)]) -> Probed;

/// The parent's side of a rule, and the table's if it makes one.
#[derive(Clone, Copy)]
pub(in crate::decide) struct Ends {
    pub parent: Packing,
    /// How many codes the parent's type has.
    pub codes: u32,
    pub table: Packing,
    pub cells: u32,
    pub are_one_type: bool,
}

/// The words of all rules.
pub(in crate::decide) struct Rules<'b> {
    words: Counted<'b, u32>,
}

/// A rule, as it lies among those.
#[derive(Clone, Copy)]
pub(in crate::decide) struct Rule<'r> {
    header: &'r [u32; HEADER],
    rest: &'r [u32],
}

impl<'b> Rules<'b> {
    pub fn new(budget: &'b Budget) -> Self {
        Self { words: Counted::new(budget) }
    }

    /// Whether the codes of a parent fit in a nibble.
    pub fn can_read(codes: u32) -> bool {
        codes as usize <= NIBBLE_VALUES
    }

    /// The rule that starts at `start`.
    #[inline(always)]
    pub fn get(&self, start: u32) -> Option<Rule<'_>> {
        let (header, rest) = self.words.get(start as usize..)?.split_first_chunk()?;
        Some(Rule { header, rest })
    }

    /// Keeps the words of a rule, and tells where they start.
    pub fn add(&mut self, rule: &[u32]) -> u32 {
        self.words.extend_from_slice(rule);
        (self.words.len() - rule.len()) as u32
    }

    /// The rule for the table whose cells `probe` runs: the bits to keep and those to flip, each
    /// group's first bit and lookup tables, and the positions of the cells to run.
    pub fn for_table(budget: &'b Budget, ends: Ends, probe: CellProbe<'_>) -> Counted<'b, u32> {
        Self::of_shapes(budget, ends, &mut |cell| {
            Shape::of(budget, ends.codes, &mut |given| probe(cell, given))
        })
    }

    /// The same for a sieve, where 0 is never wrong. So it may be given in place of reading on.
    pub fn for_sieve(budget: &'b Budget, ends: Ends, probe: CellProbe<'_>) -> Counted<'b, u32> {
        Self::of_shapes(budget, ends, &mut |cell| {
            [usize::MAX].into_iter().chain((1..=FIRST_CELLS_OF_GUARD).rev()).find_map(|most| {
                Shape::of(budget, ends.codes, &mut |given| match probe(cell, given) {
                    Probed::Reads(_) if given.len() >= most => Probed::Gives(0),
                    probed => probed,
                })
            })
        })
    }

    fn of_shapes(
        budget: &'b Budget,
        ends: Ends,
        shape_of: &mut dyn FnMut(u32) -> Option<Shape<'b>>,
    ) -> Counted<'b, u32> {
        let width = ends.table.words();
        let (mut rule, mut unruly) = (Counted::new(budget), Counted::new(budget));
        rule.resize(HEADER + 2 * width, 0);
        for cell in 0..ends.cells {
            let Some(shape) = shape_of(cell) else {
                unruly.push(cell);
                continue;
            };
            ends.table.put(&mut rule[HEADER + width..], cell, shape.base);
            if ends.are_one_type && shape.copies(cell, ends.codes) {
                ends.table.put(&mut rule[HEADER..], cell, ends.table.mask());
            } else {
                shape.triggers.iter().for_each(|&it| add_trigger(&mut rule, ends, cell, it));
            }
        }
        finish(rule, &unruly)
    }

    /// The same for a set that is made from two: four masks for each word, and the cells to run.
    pub fn for_pair(budget: &'b Budget, ends: Ends, probe: CellProbe<'_>) -> Counted<'b, u32> {
        let (mut rule, mut unruly) = (Counted::new(budget), Counted::new(budget));
        rule.resize(HEADER + CASES * ends.table.words(), 0);
        for cell in 0..ends.cells {
            let given = |case: u32| [(cell, case % 2), (ends.cells + cell, case / 2)];
            let cases = [0, 1, 2, 3].map(|case| probe(cell, &given(case)));
            if !cases.iter().all(|case| matches!(case, Probed::Gives(_))) {
                unruly.push(cell);
                continue;
            }
            let (word, shift) = ends.table.place(cell);
            for (mask, case) in rule[HEADER + CASES * word..].iter_mut().zip(cases) {
                *mask |= u32::from(case == Probed::Gives(1)) << shift;
            }
        }
        finish(rule, &unruly)
    }

    /// The rule for the reader that `probe` runs: its outcome if every word is as wanted and its
    /// outcome otherwise, and then each word's position, mask and wanted bits. It is not complete
    /// if the reader has no such shape.
    pub fn for_reader(budget: &'b Budget, ends: Ends, probe: Probe<'_>) -> Counted<'b, u32> {
        let mut rule = Counted::new(budget);
        rule.extend_from_slice(&[0, 1]);
        let shape = Shape::of(budget, ends.codes, probe);
        if shape.and_then(|shape| add_masks(&mut rule, ends, &shape)).is_some() {
            (rule[0], rule[1]) = ((rule.len() - HEADER) as u32, 0);
        }
        rule
    }
}

fn finish<'b>(mut rule: Counted<'b, u32>, unruly: &[u32]) -> Counted<'b, u32> {
    let header = [(rule.len() - HEADER) as u32, unruly.len() as u32];
    rule[..HEADER].copy_from_slice(&header);
    rule.extend_from_slice(unruly);
    rule
}

/// Sets the trigger's bits of `cell` in each entry of its nibble's lookup table that has its code.
fn add_trigger(rule: &mut Counted<'_, u32>, ends: Ends, cell: u32, trigger: Trigger) {
    let (width, (word, shift)) = (ends.table.words(), ends.parent.place(trigger.position));
    let (first_bit, stride) =
        (word as u32 * 32 + shift - shift % (4 * GROUP as u32), 1 + GROUP * NIBBLE_VALUES * width);
    let mut starts = (HEADER + 2 * width..rule.len()).step_by(stride);
    let start = starts.find(|&start| rule[start] == first_bit).unwrap_or(rule.len());
    if start == rule.len() {
        rule.resize(start + stride, 0);
        rule[start] = first_bit;
    }
    let lookup = start + 1 + shift as usize / 4 % GROUP * NIBBLE_VALUES * width;
    for value in 0..NIBBLE_VALUES {
        if value as u32 >> (shift % 4) & ends.parent.mask() == trigger.code {
            ends.table.put(&mut rule[lookup + value * width..], cell, trigger.bits);
        }
    }
}

/// Appends a reader's outcomes and masks, if at each cell all codes but one have the same effect.
fn add_masks(rule: &mut Counted<'_, u32>, ends: Ends, shape: &Shape<'_>) -> Option<()> {
    let bits = shape.triggers.first().map_or(0, |trigger| trigger.bits);
    rule.extend_from_slice(&[shape.base, shape.base ^ bits]);
    for cell in shape.triggers.chunk_by(|a, b| a.position == b.position) {
        let is_even = cell.len() as u32 + 1 == ends.codes && cell.iter().all(|it| it.bits == bits);
        let is_spared = |code: &u32| is_even && cell.iter().all(|it| it.code != *code);
        let (wanted, (word, shift)) =
            ((0..ends.codes).find(is_spared)?, ends.parent.place(cell[0].position));
        let mut starts = (HEADER + 2..rule.len()).step_by(3);
        let start = starts.find(|&start| rule[start] == word as u32).unwrap_or(rule.len());
        if start == rule.len() {
            rule.extend_from_slice(&[word as u32, 0, 0]);
        }
        rule[start + 1] |= ends.parent.mask() << shift;
        rule[start + 2] |= wanted << shift;
    }
    Some(())
}

impl<'r> Rule<'r> {
    /// Fills in every cell of `table` that the rule has, and leaves the others 0.
    #[inline(always)]
    pub fn make(self, parent: &[u32], table: &mut [u32]) {
        let width = table.len();
        let (masks, lookups) = self.body().split_at(2 * width);
        let (keep, flip) = masks.split_at(width);
        for (at, word) in table.iter_mut().enumerate() {
            *word = parent.get(at).map_or(0, |word| word & keep[at]);
        }
        let mut rest = lookups;
        while let Some((group, later)) = rest.split_at_checked(1 + GROUP * NIBBLE_VALUES * width) {
            let nibbles = (parent[group[0] as usize / 32] >> (group[0] % 32)) as usize;
            for at in 0..GROUP {
                let entry = at * NIBBLE_VALUES + (nibbles >> (4 * at)) % NIBBLE_VALUES;
                let bits = &group[1 + entry * width..][..width];
                table.iter_mut().zip(bits).for_each(|(word, bits)| *word |= bits);
            }
            rest = later;
        }
        table.iter_mut().zip(flip).for_each(|(word, flip)| *word ^= flip);
    }

    /// The same for a set that is made from two.
    #[inline(always)]
    pub fn combine(self, first: &[u32], second: &[u32], table: &mut [u32]) {
        let (masks, _) = self.body().as_chunks::<CASES>();
        for (word, (mask, (a, b))) in
            table.iter_mut().zip(masks.iter().zip(first.iter().zip(second)))
        {
            *word = !b & (!a & mask[0] | a & mask[1]) | b & (!a & mask[2] | a & mask[3]);
        }
    }

    /// What a reader gives on the parent that has these words, unless it must be run.
    #[inline(always)]
    pub fn read(self, word_of_parent: impl Fn(usize) -> u32) -> Option<u32> {
        let (&[if_wanted, otherwise], mut masks) = self.body().split_first_chunk()?;
        while let Some((&[word, mask, wanted], later)) = masks.split_first_chunk() {
            if word_of_parent(word as usize) & mask != wanted {
                return Some(otherwise);
            }
            masks = later;
        }
        Some(if_wanted)
    }

    #[inline(always)]
    pub fn is_complete(self) -> bool {
        self.header[1] == 0
    }

    /// The positions of the cells that must still be run.
    pub fn unruly(self) -> &'r [u32] {
        &self.rest[self.header[0] as usize..][..self.header[1] as usize]
    }

    #[inline(always)]
    fn body(self) -> &'r [u32] {
        &self.rest[..self.header[0] as usize]
    }
}
