//! The [shortcuts](super::shortcuts) from a set that is a [mask](super::numbering) to another.
//!
//! One run of a row is a *cube*: if these bits of the old mask have these values, then that bit of
//! the new mask has that value. All the cubes are tried at once, with no branch. That is quicker than
//! a look at the memo, and so comes before it. Most cubes read one bit, and those that stay within
//! a nibble are tried beforehand, for each value of it.

use super::machine::Machine;
use super::numbering::MOST_BITS;
use super::shortcuts::{Inputs, Row};
use consfree_ir::TypeId;
use consfree_plan::MemoId;

/// The cubes that are tried side by side.
const LANES: usize = 4;
/// Past this many, to try them all would cost more than to run the rows.
const MOST_CUBES: usize = 256;

/// For each nibble and each value of it, the rows that it settles, and those that are `true`.
type Nibbles = [[(u32, u32); 16]; MOST_BITS.div_ceil(4)];

/// What is known of the rows for one key. Each field is a mask of rows.
#[derive(Default)]
pub(super) struct Rule {
    /// The rows that read nothing, and those of them that are `true`.
    constant: u32,
    always: u32,
    /// The rows that copy their own bit, when that is `false` and when it is `true`.
    copies: [u32; 2],
    nibbles: Option<Box<Nibbles>>,
    cubes: Vec<Cubes>,
    count: usize,
}

#[derive(Default)]
struct Cubes {
    reads: [u32; LANES],
    values: [u32; LANES],
    /// The rows that each cube settles, and those of them that are `true`.
    rows: [u32; LANES],
    trues: [u32; LANES],
}

impl Rule {
    /// The rows that are known for `source`, and those of them that are `true`. It may stop once
    /// it has `all`.
    #[inline(always)]
    fn apply(&self, source: u32, all: u32) -> (u32, u32) {
        let copied = self.copies[1] & source;
        let known = self.constant | self.copies[0] & !source | copied;
        let mut found = (known, self.always | copied);
        if known == all {
            return found;
        }
        let mut add = |(rows, trues): (u32, u32)| found = (found.0 | rows, found.1 | trues);
        if let Some(nibbles) = &self.nibbles {
            (0..nibbles.len()).for_each(|at| add(nibbles[at][source as usize >> (4 * at) & 15]));
        }
        if !self.cubes.is_empty() {
            add(self.by_cubes(source));
        }
        found
    }

    fn by_cubes(&self, source: u32) -> (u32, u32) {
        let (mut rows, mut trues) = ([0; LANES], [0; LANES]);
        for cubes in &self.cubes {
            for lane in 0..LANES {
                let fits = u32::from(source & cubes.reads[lane] == cubes.values[lane]);
                rows[lane] |= cubes.rows[lane] & fits.wrapping_neg();
                trues[lane] |= cubes.trues[lane] & fits.wrapping_neg();
            }
        }
        let union = |masks: [u32; LANES]| masks.into_iter().fold(0, |all, mask| all | mask);
        (union(rows), union(trues))
    }

    /// Keeps a run of `row` that gave `result` after `reads` of `source`. Gives the bytes taken.
    fn learn(&mut self, row: u32, source: u32, reads: u32, result: bool) -> usize {
        let (trues, shift) = (if result { row } else { 0 }, reads.trailing_zeros() / 4 * 4);
        if reads == 0 {
            self.constant |= row;
            self.always |= trues;
        } else if reads == row && source & row == trues {
            self.copies[usize::from(result)] |= row;
        } else if reads >> shift < 16 {
            let bytes = if self.nibbles.is_none() { size_of::<Nibbles>() } else { 0 };
            let nibble = &mut self.nibbles.get_or_insert_default()[shift as usize / 4];
            for value in (0..16).filter(|value| (value << shift ^ source) & reads == 0) {
                let known = &mut nibble[value as usize];
                *known = (known.0 | row, known.1 | trues);
            }
            return bytes;
        } else if self.count < MOST_CUBES {
            let lane = self.count % LANES;
            self.cubes.extend((lane == 0).then(Cubes::default));
            let cubes = &mut self.cubes[self.count / LANES];
            (cubes.reads[lane], cubes.values[lane]) = (reads, source & reads);
            (cubes.rows[lane], cubes.trues[lane]) = (row, trues);
            self.count += 1;
            return size_of::<Cubes>() / LANES;
        }
        0
    }
}

impl<'a> Machine<'a> {
    /// The set of type `ty` for these inputs, if a rule has all its rows.
    #[inline(always)]
    pub fn by_rule(&mut self, ty: u32, inputs: &Inputs<'_>) -> Option<u32> {
        let all = self.rows_of_mask(TypeId(ty), inputs)?;
        let found = *self.memos[MemoId(inputs.rules)].word(inputs.key);
        let rule = self.shortcuts.rules.get((found as usize).wrapping_sub(1))?;
        let (known, mask) = rule.apply(inputs.table, all);
        if known != all {
            return None;
        }
        self.gauge.builds += 1;
        self.shortcuts.uses += 1;
        Some(self.tables[TypeId(ty)].all.note(mask))
    }

    /// Every row of a set of type `target`, if it can be a mask and the set it is made from is one.
    #[inline(always)]
    pub(super) fn rows_of_mask(&self, target: TypeId, inputs: &Inputs<'_>) -> Option<u32> {
        let is_mask = inputs.table < self.tables[TypeId(inputs.ty)].all.masks();
        self.tables[target].all.masks().checked_sub(1).filter(|_| is_mask)
    }

    /// Makes a set from a mask, by running the rows that its rule lacks.
    pub(super) fn tabulate_from_mask(
        &mut self,
        target: TypeId,
        inputs: &Inputs<'_>,
        row: Row<'_, 'a>,
    ) -> u32 {
        let Some(rule) = self.rule(inputs) else { return self.tabulate(target.0, row) };
        let (known, trues) = self.shortcuts.rules[rule].apply(inputs.table, u32::MAX);
        let start = self.stack.len();
        for position in 0..self.tables[target].domain.arguments().len() {
            let bit = 1 << position;
            let mut result = Some(u32::from(trues & bit != 0));
            if known & bit == 0 {
                let reads;
                (result, reads) = self.watch_row(target, inputs, position, row);
                if let Some((result, reads)) = result.zip(reads) {
                    let reads = reads.iter().fold(0, |mask, read| mask | 1 << read);
                    let rule = &mut self.shortcuts.rules[rule];
                    self.shortcuts.cube_bytes += rule.learn(bit, inputs.table, reads, result == 1);
                }
            }
            self.stack.truncate(start + position);
            self.stack.push(result.map_or(0, |result| 1 << result));
        }
        self.seal(target, start)
    }

    /// The position of the rule for these inputs, unless shortcuts are not worth their room.
    fn rule(&mut self, inputs: &Inputs<'_>) -> Option<usize> {
        let (memo, shortcuts) = (&mut self.memos[MemoId(inputs.rules)], &mut self.shortcuts);
        let found = memo.word(inputs.key);
        if *found == 0 && shortcuts.has_room() {
            shortcuts.rules.push(Rule::default());
            *found = shortcuts.rules.len() as u32;
        }
        (*found as usize).checked_sub(1)
    }
}
