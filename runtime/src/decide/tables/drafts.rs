//! Writes the [rule](super::rules) for code of a known [`Shape`].

use super::rules::{CASES, COMPARISON, Draft, GROUP, NIBBLE_VALUES};
use super::shape::{Outcome, Probe, Probed, Shape, Trigger};
use super::vectors::Packing;
use crate::budget::{Budget, Counted};
use consfree_plan::ahead::SURE;
use consfree_plan::thresholds::FIRST_CELLS_OF_GUARD;

/// Runs the cell at a position, on a parent with these codes at these positions.
pub(super) type CellProbe<'p> = &'p mut dyn FnMut(u32, &[(u32, u32)]) -> Outcome;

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

impl<'b> Draft<'b> {
    /// The rule for the table whose cells `probe` runs: the bits to keep and those to flip, and each
    /// group's first bit and lookup tables.
    pub fn for_table(budget: &'b Budget, ends: Ends, probe: CellProbe<'_>) -> Self {
        let mut rule = Self::of_zeros(budget, 2 * ends.table.words());
        for cell in 0..ends.cells {
            let shape = Shape::of(budget, ends.codes, &mut |given| probe(cell, given));
            if shape.and_then(|shape| rule.add_cell(ends, cell, &shape)).is_none() {
                rule.unruly.push(cell);
            }
        }
        rule.add_stages(ends, probe);
        rule
    }

    /// The same for a sieve, where 1 is never wrong. So that may be given in place of reading on, and
    /// of failing, but then the rule is not sure of its items.
    pub fn for_sieve(budget: &'b Budget, ends: Ends, probe: CellProbe<'_>) -> Self {
        let (mut rule, mut sure) = (Self::of_zeros(budget, 2), SURE);
        for cell in 0..ends.cells {
            let exact = Shape::of(budget, ends.codes, &mut |given| probe(cell, given));
            let within = |most: usize| {
                Shape::of(budget, ends.codes, &mut |given| match probe(cell, given) {
                    (Probed::Reads(_), is_sure) if given.len() >= most => {
                        (Probed::Gives(1), is_sure)
                    }
                    (Probed::Unknown, _) => (Probed::Gives(1), false),
                    outcome => outcome,
                })
            };
            if exact.and_then(|shape| rule.add_cell(ends, cell, &shape)).is_none() {
                sure = 0;
                let shape = (1..=FIRST_CELLS_OF_GUARD).rev().find_map(within);
                if shape.and_then(|shape| rule.add_cell(ends, cell, &shape)).is_none() {
                    rule.body[1] |= 1 << cell;
                }
            }
        }
        rule.body[1] |= 1 << ends.cells | sure;
        rule
    }

    /// The rule for a set that is made from two: four masks for each word.
    pub fn for_pair(budget: &'b Budget, ends: Ends, probe: CellProbe<'_>) -> Self {
        let mut rule = Self::of_zeros(budget, CASES * ends.table.words());
        for cell in 0..ends.cells {
            let given = |case: u32| [(cell, case % 2), (ends.cells + cell, case / 2)];
            let cases = [0, 1, 2, 3].map(|case| probe(cell, &given(case)).0);
            if !cases.iter().all(|case| matches!(case, Probed::Gives(_))) {
                rule.unruly.push(cell);
                continue;
            }
            let (word, shift) = ends.table.place(cell);
            for (mask, case) in rule.body[CASES * word..].iter_mut().zip(cases) {
                *mask |= u32::from(case == Probed::Gives(1)) << shift;
            }
        }
        rule
    }

    /// The rule for the reader that `probe` runs: its outcome if it goes to the end and its outcome
    /// otherwise, and then a comparison for each word.
    pub fn for_reader(budget: &'b Budget, ends: Ends, probe: Probe<'_>) -> Self {
        let mut rule = Self::of_zeros(budget, 0);
        let shape = Shape::of(budget, ends.codes, probe);
        if shape.and_then(|shape| rule.add_comparisons(ends, &shape)).is_none() {
            rule.unruly.push(0);
        }
        rule
    }

    pub(super) fn of_zeros(budget: &'b Budget, count: usize) -> Self {
        let mut body = Counted::new(budget);
        body.resize(count, 0);
        Self { body, unruly: Counted::new(budget), stages: [(); 2].map(|()| Counted::new(budget)) }
    }

    /// Succeeds unless the shape tests for a code that no one nibble tells.
    fn add_cell(&mut self, ends: Ends, cell: u32, shape: &Shape<'_>) -> Option<()> {
        let is_wide = ends.codes as usize > NIBBLE_VALUES;
        match shape.copied(ends.codes).filter(|_| ends.are_one_type) {
            Some(position) if position == cell => {
                ends.table.put(&mut self.body, cell, ends.table.mask())
            }
            Some(position) if is_wide => self.add_move(ends, cell, position),
            _ if is_wide && !shape.triggers.is_empty() => return None,
            _ => {
                shape.triggers.iter().for_each(|&trigger| self.add_trigger(ends, cell, trigger, 0))
            }
        }
        ends.table.put(&mut self.body[ends.table.words()..], cell, shape.base);
        Some(())
    }

    /// Copies the two nibbles of the parent's code at `position` to `cell`.
    fn add_move(&mut self, ends: Ends, cell: u32, position: u32) {
        for low_bit in [0, 4] {
            for code in 1..NIBBLE_VALUES as u32 {
                let trigger = Trigger { position, code, bits: code << low_bit };
                self.add_trigger(ends, cell, trigger, low_bit);
            }
        }
    }

    /// Sets the trigger's bits of `cell` in each entry of its nibble's lookup table that has its code.
    /// That is the nibble from `low_bit` on, in the parent's cell.
    pub(super) fn add_trigger(&mut self, ends: Ends, cell: u32, trigger: Trigger, low_bit: u32) {
        let (word, shift) = ends.parent.place(trigger.position);
        let (width, shift) = (ends.table.words(), shift + low_bit);
        let first_bit = word as u32 * 32 + shift - shift % (4 * GROUP as u32);
        let group = self.part(2 * width, 1 + GROUP * NIBBLE_VALUES * width, first_bit);
        let lookup = &mut group[1 + shift as usize / 4 % GROUP * NIBBLE_VALUES * width..];
        for value in 0..NIBBLE_VALUES {
            if value as u32 >> (shift % 4) & ends.parent.mask() == trigger.code {
                ends.table.put(&mut lookup[value * width..], cell, trigger.bits);
            }
        }
    }

    /// Succeeds if every way out has one outcome, and each cell has one code that leads out, or one
    /// that does not.
    fn add_comparisons(&mut self, ends: Ends, shape: &Shape<'_>) -> Option<()> {
        let bits = shape.triggers.first().map_or(0, |trigger| trigger.bits);
        shape.triggers.iter().all(|trigger| trigger.bits == bits).then_some(())?;
        self.body.extend_from_slice(&[shape.base, shape.base ^ bits]);
        for cell in shape.triggers.chunk_by(|a, b| a.position == b.position) {
            let occurs = |&code: &u32| !shape.ruled_out.contains(&(cell[0].position, code));
            let mut spared = (0..ends.codes)
                .filter(|&code| cell.iter().all(|it| it.code != code))
                .filter(occurs);
            let (code, must_differ) = match cell {
                [only] => (only.code, true),
                _ => (spared.next().filter(|_| spared.next().is_none())?, false),
            };
            let ((word, shift), lows) =
                (ends.parent.place(cell[0].position), ends.parent.mask() / 2);
            let fields = [code, lows + 1, (lows + 1) * u32::from(must_differ), lows];
            let comparison = &mut self.part(2, COMPARISON, word as u32)[1..];
            comparison.iter_mut().zip(fields).for_each(|(all, field)| *all |= field << shift);
        }
        Some(())
    }

    /// Among the parts of `size` words from `start` on, the one that begins with `name`. It may be new.
    fn part(&mut self, start: usize, size: usize, name: u32) -> &mut [u32] {
        let end = self.body.len();
        let at = (start..end).step_by(size).find(|&at| self.body[at] == name).unwrap_or(end);
        self.body.resize(end.max(at + size), 0);
        self.body[at] = name;
        &mut self.body[at..at + size]
    }
}
