//! Makes a table from the words of its parent, without running its cells.
//!
//! The cells of a partial application that holds one table, its *parent*, are functions of the
//! parent's cells, once the data that it holds is fixed. Each is worked out once, by running it on
//! every answer that the parent could give. Three shapes cover most that programs write:
//!
//! - it reads nothing, as at a member that is added;
//! - it reads one cell, as where it copies, flips or moves a value;
//! - it reads on until some cell has a certain value, as in the image under a relation.
//!
//! For all those, each cell of the parent just sets some bits of the new table. So a *rule* is a
//! mask of the bits that are copied in place, a lookup table for each other nibble that matters,
//! and a mask of the bits to flip at the end. A cell of any other shape is still run.

use super::vectors::Packing;
use crate::budget::{Budget, Counted};

const NIBBLE_VALUES: usize = 16;
const NIBBLES_PER_WORD: usize = 8;
/// The words before a rule's masks: its stamp, its number of nibbles, and that of cells to run.
const HEADER: usize = 3;

/// What comes of running a cell on a parent of which only some codes are given.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::decide) enum Probed {
    Gives(u32),
    /// It reads the cell at this position, which is not given.
    Reads(u32),
    /// It gives something that has no code yet, or the run is over.
    Unknown,
}

/// Runs the cell at a position, on a parent with these codes at these positions.
pub(in crate::decide) type Probe<'p> = &'p mut dyn FnMut(u32, &[(u32, u32)]) -> Probed;

/// The two types that a rule goes between.
#[derive(Clone, Copy)]
pub(in crate::decide) struct Ends {
    pub parent: Packing,
    /// How many codes the parent's type has.
    pub codes: u32,
    pub table: Packing,
    pub cells: u32,
    pub are_one_type: bool,
    /// A number that changes whenever either type gains a code.
    pub stamp: u32,
}

/// The words of all rules.
pub(in crate::decide) struct Rules<'b> {
    words: Counted<'b, u32>,
}

/// A rule, as it lies among those.
#[derive(Clone, Copy)]
pub(in crate::decide) struct Rule<'r> {
    header: &'r [u32; HEADER],
    /// The bits to keep and those to flip; each nibble's number and lookup table; the cells to run.
    rest: &'r [u32],
}

/// A cell's code is `base`, with these bits flipped if any of these cells has the code beside it.
struct Shape<'b> {
    base: u32,
    triggers: Counted<'b, Trigger>,
}

#[derive(Clone, Copy)]
struct Trigger {
    position: u32,
    code: u32,
    bits: u32,
}

impl<'b> Rules<'b> {
    pub fn new(budget: &'b Budget) -> Self {
        Self { words: Counted::new(budget) }
    }

    /// Whether the codes of a parent fit in a nibble.
    pub fn can_read(codes: u32) -> bool {
        codes as usize <= NIBBLE_VALUES
    }

    /// The rule that starts at `start`, unless it was made with another stamp.
    #[inline(always)]
    pub fn get(&self, start: u32, stamp: u32) -> Option<Rule<'_>> {
        let (header, rest) = self.words.get(start as usize..)?.split_first_chunk()?;
        (header[0] == stamp).then_some(Rule { header, rest })
    }

    /// Keeps a rule that [`find`](Self::find) has made, and tells where it starts.
    pub fn add(&mut self, rule: &[u32]) -> u32 {
        self.words.extend_from_slice(rule);
        (self.words.len() - rule.len()) as u32
    }

    /// The words of the rule for the cells that `probe` runs.
    pub fn find(budget: &'b Budget, ends: Ends, probe: Probe<'_>) -> Counted<'b, u32> {
        let width = ends.table.words();
        let (mut rule, mut unruly) = (Counted::new(budget), Counted::new(budget));
        rule.resize(HEADER + 2 * width, 0);
        for cell in 0..ends.cells {
            let Some(shape) = Shape::of(budget, ends.codes, &mut |given| probe(cell, given)) else {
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
        (rule[0], rule[2]) = (ends.stamp, unruly.len() as u32);
        rule.extend_from_slice(&unruly);
        rule
    }
}

/// Sets the trigger's bits of `cell` in each entry of its nibble's lookup table that has its code.
fn add_trigger(rule: &mut Counted<'_, u32>, ends: Ends, cell: u32, trigger: Trigger) {
    let (width, (word, shift)) = (ends.table.words(), ends.parent.place(trigger.position));
    let (nibble, stride) =
        ((word * NIBBLES_PER_WORD) as u32 + shift / 4, 1 + NIBBLE_VALUES * width);
    let mut starts = (0..rule[1] as usize).map(|number| HEADER + 2 * width + number * stride);
    let start = starts.find(|&start| rule[start] == nibble).unwrap_or(rule.len());
    if start == rule.len() {
        rule.resize(start + stride, 0);
        (rule[start], rule[1]) = (nibble, rule[1] + 1);
    }
    for value in 0..NIBBLE_VALUES {
        if value as u32 >> (shift % 4) & ends.parent.mask() == trigger.code {
            ends.table.put(&mut rule[start + 1 + value * width..], cell, trigger.bits);
        }
    }
}

impl<'r> Rule<'r> {
    /// Fills in every cell of `table` that the rule has, and leaves the others 0.
    #[inline(always)]
    pub fn apply(self, parent: &[u32], table: &mut [u32]) {
        let width = table.len();
        let (keep, rest) = self.rest.split_at(width);
        let (flip, mut rest) = rest.split_at(width);
        for (at, word) in table.iter_mut().enumerate() {
            *word = parent.get(at).map_or(0, |word| word & keep[at]);
        }
        for _ in 0..self.header[1] {
            let (lookup, later) = rest.split_at(1 + NIBBLE_VALUES * width);
            let (word, nibble) = (lookup[0] as usize / NIBBLES_PER_WORD, lookup[0] % 8);
            let value = (parent[word] >> (4 * nibble)) as usize % NIBBLE_VALUES;
            let bits = &lookup[1 + value * width..][..width];
            table.iter_mut().zip(bits).for_each(|(word, bits)| *word |= bits);
            rest = later;
        }
        table.iter_mut().zip(flip).for_each(|(word, flip)| *word ^= flip);
    }

    #[inline(always)]
    pub fn is_complete(self) -> bool {
        self.header[2] == 0
    }

    /// The positions of the cells that must still be run, in a table of `width` words.
    pub fn unruly(self, width: usize) -> &'r [u32] {
        let start = 2 * width + self.header[1] as usize * (1 + NIBBLE_VALUES * width);
        &self.rest[start..][..self.header[2] as usize]
    }
}

impl<'b> Shape<'b> {
    /// Follows the one path on which the cell reads on, and tries each code at each cell read.
    fn of(
        budget: &'b Budget,
        codes: u32,
        run: &mut dyn FnMut(&[(u32, u32)]) -> Probed,
    ) -> Option<Self> {
        let (mut path, mut exits) = (Counted::new(budget), Counted::new(budget));
        let mut next = run(&path);
        while let Probed::Reads(position) = next {
            let mut onward = None;
            for code in 0..codes {
                path.push((position, code));
                match run(&path) {
                    Probed::Gives(bits) => exits.push(Trigger { position, code, bits }),
                    Probed::Reads(read) if onward.is_none() => onward = Some((code, read)),
                    Probed::Reads(_) | Probed::Unknown => return None,
                }
                path.pop();
            }
            let Some((code, read)) = onward else { return Self::of_exits(exits) };
            path.push((position, code));
            next = Probed::Reads(read);
        }
        let Probed::Gives(base) = next else { return None };
        Some(Self { base, triggers: exits })
    }

    /// `exits` has the code that is given at each way out of the path.
    fn of_exits(exits: Counted<'b, Trigger>) -> Option<Self> {
        let (first, last) = (*exits.first()?, *exits.last()?);
        // Several cells may trigger at once, so all before the last must give the same.
        let base = match first.position == last.position {
            true => first.bits,
            false => {
                exits.iter().map(|it| it.bits).find(|&it| it != first.bits).unwrap_or(first.bits)
            }
        };
        let fits =
            |it: &Trigger| it.bits == first.bits || it.position == last.position && it.bits == base;
        let mut triggers = Counted::new(exits.budget());
        for &exit in exits.iter().filter(|exit| exit.bits != base) {
            triggers.push(Trigger { bits: exit.bits ^ base, ..exit });
        }
        (first.position == last.position || exits.iter().all(fits))
            .then_some(Self { base, triggers })
    }

    /// Whether the code is that of the parent's own `cell`, with the bits of the base flipped.
    fn copies(&self, cell: u32, codes: u32) -> bool {
        self.triggers.len() as u32 + 1 == codes
            && self.triggers.iter().all(|it| it.position == cell && it.bits == it.code)
    }
}
