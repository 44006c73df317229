//! Makes a set from another set without running its rows again.
//!
//! Here a *set* is a table into `bool`. A row that holds one set depends on it only through the
//! cells that it reads. So each run of the row is kept as a path in a decision tree, with a branch
//! at each cell read. Any set that agrees along a path gives the same row, for the cost of those
//! reads: that pays where a row works long to read a few cells, as in the image under a relation.
//!
//! The two commonest paths are kept as masks instead, and give sixteen rows at a time: a row that
//! reads nothing, and one that copies its own cell. Adding a member to a set has only those.

use super::machine::Machine;
use super::masks::Rule;
use super::numbering::Spread;
use super::tables::{BOOLS_PER_WORD, bits_at};
use consfree_ir::TypeId;
use consfree_plan::MemoId;

/// The words that shortcuts may take before they have been of any use.
const CREDIT: usize = 1 << 14;
const UNKNOWN: u32 = 0;
/// A link with this bit is a leaf, and holds a cell. Any other is the position of a node.
const LEAF: u32 = 1 << 31;
/// The low bit of each cell in a word. A mask names rows by these.
const LOW_BITS: u32 = 0x5555_5555;

/// Where the rows of a set come from.
pub struct Inputs<'k> {
    /// The type of the set that they read.
    pub ty: u32,
    /// That set.
    pub table: u32,
    /// The memo that finds the trees.
    pub trees: u32,
    /// The memo that finds the rule for masks.
    pub rules: u32,
    /// Whatever else the rows depend on.
    pub key: &'k [u32],
}

#[derive(Default)]
pub(super) struct Shortcuts {
    /// For each key, a block for each word of the set.
    blocks: Vec<Block>,
    /// The nodes: the position of a cell, and a link for each of its four values.
    nodes: Vec<[u32; 5]>,
    pub rules: Vec<Rule>,
    pub cube_bytes: usize,
    /// The rows that have been spared, or the masks. Each pays for one more word.
    pub uses: usize,
}

/// What is known of the rows in one word.
#[derive(Clone, Default)]
struct Block {
    /// The rows that read nothing, and their cells.
    constant: u32,
    cells: u32,
    /// For each value of a cell, the rows that copy it.
    copies: [u32; 4],
    roots: [u32; BOOLS_PER_WORD],
}

impl Block {
    /// The cells that the masks give for the word `source`, and the rows of those.
    #[inline]
    fn by_masks(&self, source: u32) -> (u32, u32) {
        let (low, high) = (source & LOW_BITS, source >> 1 & LOW_BITS);
        let [none, no, yes, both] = self.copies;
        let copied = !high & (!low & none | low & no) | high & (!low & yes | low & both);
        (source & (copied * 3) | self.cells, copied | self.constant)
    }
}

impl Shortcuts {
    pub fn bytes(&self) -> usize {
        self.blocks.capacity() * size_of::<Block>()
            + self.nodes.capacity() * size_of::<[u32; 5]>()
            + self.rules.capacity() * size_of::<Rule>()
            + 2 * self.cube_bytes
    }

    pub fn has_room(&self) -> bool {
        let trees = size_of_val(&*self.blocks) + size_of_val(&*self.nodes);
        let words = (trees + size_of_val(&*self.rules) + self.cube_bytes) / size_of::<u32>();
        words < (CREDIT + self.uses).min(LEAF as usize / 2)
    }

    /// The cells that are known for one word of the new set, and which of `rows` are not.
    #[inline]
    fn word(&self, block: usize, source: &[u32], word: usize, rows: u32) -> (u32, u32) {
        let block = &self.blocks[block];
        let (mut cells, known) = block.by_masks(source.get(word).copied().unwrap_or(0));
        let mut unknown = 0;
        for shift in bits(rows & !known) {
            let mut link = block.roots[shift as usize / 2];
            while link & LEAF == 0 && link != UNKNOWN {
                let [position, links @ ..] = &self.nodes[link as usize - 1];
                link = links[bits_at(source, *position as usize) as usize];
            }
            cells |= (link & !LEAF) << shift;
            unknown |= u32::from(link == UNKNOWN) << shift;
        }
        (cells, unknown)
    }

    /// Keeps a run of the row at `position`, which gave `cell` after `reads` of `source`.
    fn learn(&mut self, block: usize, position: usize, source: &[u32], reads: &[u32], cell: u32) {
        let (block, row) = (&mut self.blocks[block], position % BOOLS_PER_WORD);
        let value = |read: u32| bits_at(source, read as usize);
        match *reads {
            [] => {
                block.constant |= 1 << (2 * row);
                block.cells |= cell << (2 * row);
            }
            [own] if own as usize == position && value(own) == cell => {
                block.copies[cell as usize] |= 1 << (2 * row);
            }
            _ => {
                let mut from = None;
                for read in reads.iter().copied().map(Some).chain([None]) {
                    let fresh = self.nodes.len() as u32 + 1;
                    let link = match from {
                        Some((node, branch)) => &mut self.nodes[node as usize - 1][branch],
                        None => &mut block.roots[row],
                    };
                    let Some(read) = read else { return *link = LEAF | cell };
                    *link = if *link == UNKNOWN { fresh } else { *link };
                    from = Some((*link, 1 + value(read) as usize));
                    if *link == fresh {
                        self.nodes.push([read, UNKNOWN, UNKNOWN, UNKNOWN, UNKNOWN]);
                    }
                }
            }
        }
    }
}

/// The positions of the ones in `mask`.
fn bits(mut mask: u32) -> impl Iterator<Item = u32> {
    std::iter::from_fn(move || {
        let position = (mask != 0).then(|| mask.trailing_zeros())?;
        mask &= mask - 1;
        Some(position)
    })
}

pub(super) type Row<'r, 'a> = &'r mut dyn FnMut(&mut Machine<'a>, u32) -> Option<u32>;

impl<'a> Machine<'a> {
    /// As [`tabulate`](Self::tabulate), for a set whose rows, found by `proc`, read one set
    /// and no other table.
    pub fn tabulate_from(
        &mut self,
        ty: u32,
        proc: u32,
        inputs: &Inputs<'_>,
        row: Row<'_, 'a>,
    ) -> u32 {
        let (target, source) = (TypeId(ty), TypeId(inputs.ty));
        if self.rows_of_mask(target, inputs).is_some() {
            return self.tabulate_from_mask(target, inputs, row);
        }
        let spread = &mut Spread::default();
        let (start, size) = (self.stack.len(), self.tables[target].domain.arguments().len());
        let words = size.div_ceil(BOOLS_PER_WORD);
        let Some(first) = self.blocks(inputs, words) else { return self.tabulate(ty, row) };
        self.shortcuts.uses += size;
        for word in 0..words {
            let rows = LOW_BITS >> (2 * (BOOLS_PER_WORD * (word + 1)).saturating_sub(size));
            let table = self.tables[source].all.words(inputs.table, spread);
            let (mut cells, unknown) = self.shortcuts.word(first + word, table, word, rows);
            for shift in bits(unknown) {
                let position = word * BOOLS_PER_WORD + shift as usize / 2;
                let (result, reads) = self.watch_row(target, inputs, position, row);
                let cell = result.map_or(0, |result| 1 << result);
                if let Some(reads) = reads {
                    let table = self.tables[source].all.words(inputs.table, spread);
                    self.shortcuts.learn(first + word, position, table, &reads, cell);
                }
                self.shortcuts.uses -= 1;
                cells |= cell << shift;
                self.stack.truncate(start + word);
            }
            self.stack.push(cells);
        }
        self.step(proc, words as u32);
        self.intern_table(target, start)
    }

    /// The first of the `count` blocks for these inputs, unless shortcuts are not worth their room.
    #[inline]
    fn blocks(&mut self, inputs: &Inputs<'_>, count: usize) -> Option<usize> {
        let (memo, shortcuts) = (&mut self.memos[MemoId(inputs.trees)], &mut self.shortcuts);
        let found = memo.word(inputs.key);
        if *found == 0 && shortcuts.has_room() {
            *found = shortcuts.blocks.len() as u32 + 1;
            shortcuts.blocks.resize(shortcuts.blocks.len() + count, Block::default());
        }
        (*found as usize).checked_sub(1)
    }

    /// Runs a row. Gives its result, and the cells that it read if there is room to keep them.
    #[cold]
    pub(super) fn watch_row(
        &mut self,
        target: TypeId,
        inputs: &Inputs<'_>,
        position: usize,
        row: Row<'_, 'a>,
    ) -> (Option<u32>, Option<Vec<u32>>) {
        let (source, recalled) = (TypeId(inputs.ty), self.gauge.recalled);
        self.tables[source].reads = self.shortcuts.has_room().then(Vec::new);
        let result = row(self, self.tables[target].domain.arguments()[position]);
        // A result from a memo hides the cells that were read for it.
        let is_whole = self.gauge.recalled == recalled && self.gauge.halt.is_none();
        (result, self.tables[source].reads.take().filter(|_| is_whole))
    }
}
