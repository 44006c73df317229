//! Stands in for code that reads one table, by working on that table's words.
//!
//! Once the data that such code is given is fixed, what it gives has a [`Shape`]. A *rule* is that
//! shape as masks, and is of three kinds.
//!
//! - For a partial application, each cell of the parent just sets some bits of the new table. The
//!   rule is a mask of the bits that are copied in place, a mask of those to flip at the end, and a
//!   lookup table for each other nibble that matters. A cell of no known shape is made in
//!   [two more stages](super::terms), or else run. A sieve
//!   is such a table too, with a bit for each item.
//! - For a set whose cells each follow from the same cell of two others, as in a union, the rule is
//!   a mask for each of the four cases.
//! - For a *reader*, a loop that gives data, the rule is the code that each cell must have, or must
//!   not have, for it to go to the end, and its two outcomes.
//!
//! Each starts with the number of its words that follow.

use crate::budget::{Budget, Counted};
use crate::decide::map::{Map, hash};
use consfree_plan::thresholds::MOST_RULE_WORDS;

pub(super) const NIBBLE_VALUES: usize = 16;
/// Lookup tables come in groups, for so many neighbouring nibbles, which need no loop.
pub(super) const GROUP: usize = 4;
/// An argument is in neither of two sets, in the first, in the second, or in both.
pub(super) const CASES: usize = 4;
/// A reader has this many words for each that it looks at: its position, the codes to compare, the
/// highest bits of the cells that count, those of the ones that must differ, and their other bits.
pub(super) const COMPARISON: usize = 5;

const FOUND: u32 = 1 << 31;
const PARTIAL: u32 = 1 << 30;

/// What a memo of rules holds for a key: a count of its calls, or where its rule starts.
#[derive(Clone, Copy)]
pub(in crate::decide) struct Entry(pub u32);

/// The words of all rules.
pub(in crate::decide) struct Rules<'b> {
    words: Counted<'b, u32>,
    /// The latest rule with each hash. Many keys have equal rules, and one copy stays in the cache.
    by_hash: Map<'b>,
}

/// A rule that has just been found.
pub(in crate::decide) struct Draft<'b> {
    pub(super) body: Counted<'b, u32>,
    /// The positions of the cells that must still be run. A reader is one cell.
    pub(super) unruly: Counted<'b, u32>,
    /// Two rules that make all those cells, or no words.
    pub(super) stages: [Counted<'b, u32>; 2],
}

/// The words of one rule.
#[derive(Clone, Copy)]
pub(in crate::decide) struct Rule<'r>(&'r [u32]);

impl Entry {
    /// The count of calls with one more, unless the search for a rule has been made.
    pub fn counted(self) -> Option<u32> {
        (!self.is_settled()).then_some(self.0 % (PARTIAL - 1) + 1)
    }

    /// Whether the search for a rule has been made.
    #[inline(always)]
    pub fn is_settled(self) -> bool {
        self.0 >= FOUND
    }
}

impl<'b> Rules<'b> {
    pub fn new(budget: &'b Budget) -> Self {
        Self { words: Counted::new(budget), by_hash: Map::new(budget, 1, false) }
    }

    /// Whether the codes of a parent fit in two nibbles.
    pub fn can_read(codes: u32) -> bool {
        codes as usize <= NIBBLE_VALUES * NIBBLE_VALUES
    }

    /// The rule of `entry`, if it leaves nothing to be run.
    #[inline(always)]
    pub fn complete(&self, entry: Entry) -> Option<Rule<'_>> {
        // Any other entry is then past the end of any vector.
        self.counted_words((entry.0 ^ FOUND) as usize).map(Rule)
    }

    /// The rule of `entry`, and the positions of the cells that must still be run.
    pub fn partial(&self, entry: Entry) -> Option<(Rule<'_>, &[u32])> {
        self.parts(entry).map(|[body, unruly, ..]| (Rule(body), unruly))
    }

    /// Fills in `table` if the rule of `entry` has stages.
    pub fn make_in_stages(&self, entry: Entry, parent: &[u32], table: &mut [u32]) -> Option<()> {
        let [body, _, tests, cells] = self.parts(entry)?;
        let (&width, tests) = tests.split_last()?;
        let [terms, rest] = &mut [[0; MOST_RULE_WORDS]; 2];
        Rule(body).make_any(parent, table);
        Rule(tests).make_any(parent, &mut terms[..width as usize]);
        Rule(cells).make_any(&terms[..width as usize], &mut rest[..table.len()]);
        table.iter_mut().zip(rest).for_each(|(word, more)| *word |= *more);
        Some(())
    }

    pub fn add(&mut self, Draft { body, unruly, stages: [tests, cells] }: &Draft<'_>) -> Entry {
        let (parts, key) =
            ([body, unruly, tests, cells].map(|part| &**part), [(hash(body) >> 32) as u32]);
        let known = Entry(self.by_hash.get(&key));
        if self.parts(known) == Some(parts) {
            return known;
        }
        let start = self.words.len() as u32;
        for part in parts {
            self.words.push(part.len() as u32);
            self.words.extend_from_slice(part);
        }
        let entry = FOUND | if unruly.is_empty() { 0 } else { PARTIAL } | start;
        *self.by_hash.entry(&key) = entry;
        Entry(entry)
    }

    /// Those of a [`Draft`], in order.
    #[inline(always)]
    fn parts(&self, entry: Entry) -> Option<[&[u32]; 4]> {
        let (mut start, mut parts) = (((entry.0 & !PARTIAL) ^ FOUND) as usize, [&[][..]; 4]);
        for part in &mut parts {
            *part = self.counted_words(start)?;
            start += 1 + part.len();
        }
        Some(parts)
    }

    #[inline(always)]
    fn counted_words(&self, start: usize) -> Option<&[u32]> {
        let count = *self.words.get(start)? as usize;
        self.words.get(start + 1..start + 1 + count)
    }
}

impl Rule<'_> {
    /// Fills in every cell of `table` that the rule has, and leaves the others 0.
    #[inline(always)]
    pub fn make(self, parent: &[u32], table: &mut [u32]) {
        let width = table.len();
        let (masks, mut rest) = self.0.split_at(2 * width);
        // In a large procedure, `for_each` may be left as a call, which costs more than all this.
        for at in 0..width {
            // A parent of another width is of another type, so nothing of it is kept.
            table[at] = if parent.len() == width { parent[at] & masks[at] } else { 0 };
        }
        while let Some((group, later)) = rest.split_at_checked(1 + GROUP * NIBBLE_VALUES * width) {
            let nibbles = (parent[group[0] as usize / 32] >> (group[0] % 32)) as usize;
            for nibble in 0..GROUP {
                let entry = nibble * NIBBLE_VALUES + (nibbles >> (4 * nibble)) % NIBBLE_VALUES;
                let bits = &group[1 + entry * width..][..width];
                for at in 0..width {
                    table[at] |= bits[at];
                }
            }
            rest = later;
        }
        for at in 0..width {
            table[at] ^= masks[width + at];
        }
    }

    /// The same where the caller has no code for each width. The least widths gain the most from their own.
    #[inline(never)]
    pub fn make_any(self, parent: &[u32], table: &mut [u32]) {
        match table.len() {
            1 => self.make_narrow::<1>(parent, table),
            2 => self.make_narrow::<2>(parent, table),
            3 => self.make_narrow::<3>(parent, table),
            4 => self.make_narrow::<4>(parent, table),
            _ => self.make(parent, table),
        }
    }

    #[inline(always)]
    fn make_narrow<const N: usize>(self, parent: &[u32], table: &mut [u32]) {
        let mut words = [0; N];
        self.make(parent, &mut words);
        table.copy_from_slice(&words);
    }

    /// The same for a set that is made from two.
    #[inline(always)]
    pub fn combine(self, first: &[u32], second: &[u32], table: &mut [u32]) {
        let (masks, _) = self.0.as_chunks::<CASES>();
        for (word, (mask, (a, b))) in
            table.iter_mut().zip(masks.iter().zip(first.iter().zip(second)))
        {
            *word = !b & (!a & mask[0] | a & mask[1]) | b & (!a & mask[2] | a & mask[3]);
        }
    }

    /// What a reader gives on the parent that has these words.
    #[inline(always)]
    pub fn read(self, parent: &[u32]) -> Option<u32> {
        let (&[at_end, otherwise], mut rest) = self.0.split_first_chunk()?;
        let mut wrong = 0;
        while let Some((&[word, codes, tops, unequal, lows], later)) =
            rest.split_first_chunk::<COMPARISON>()
        {
            let bits = parent[word as usize] ^ codes;
            // The sum carries into the highest bit of each cell that has a lower one set.
            wrong |= (((bits & lows) + lows) | bits) & tops ^ unequal;
            rest = later;
        }
        Some(if wrong == 0 { at_end } else { otherwise })
    }
}
