//! Rows of a table that is made from one other table, kept as decision trees.
//!
//! Such a row depends on the other table only through the cells that it reads, and often it works
//! long to read few: the image of a set under a relation is the usual case. So each run of the row
//! is kept as a path, with a branch at each cell read. Any table that agrees along a path gives the
//! same row, which then costs only those reads.

use super::machine::Machine;
use super::tables::bits_at;
use consfree_ir::TypeId;
use consfree_plan::MemoId;

/// The words that the trees may take before they have been of any use.
const CREDIT: usize = 1 << 14;
const UNKNOWN: u32 = 0;
/// A link with this bit is a leaf, and holds a cell. Any other is the position of a node.
const LEAF: u32 = 1 << 31;

/// Where the rows of a table come from.
pub struct Inputs<'k> {
    /// The type of the table that they read, which is into `bool`.
    pub ty: u32,
    /// That table.
    pub table: u32,
    /// The memo that finds the roots of the trees.
    pub memo: u32,
    /// Whatever else the rows depend on.
    pub key: &'k [u32],
}

#[derive(Default)]
pub(super) struct Shortcuts {
    /// Runs of roots, and nodes: the position of a cell, and a link for each of its four values.
    links: Vec<u32>,
    /// The rows that the trees have given. Each pays for one more word.
    uses: usize,
}

impl Shortcuts {
    pub fn bytes(&self) -> usize {
        self.links.capacity() * size_of::<u32>()
    }

    fn has_room(&self) -> bool {
        self.links.len() < (CREDIT + self.uses).min(LEAF as usize / 2)
    }

    /// The cell for `table` by the tree at `link`, if it has that path.
    #[inline]
    fn follow(&self, link: usize, table: &[u32]) -> Option<u32> {
        let mut link = self.links[link];
        while link & LEAF == 0 {
            let node = Some(link as usize).filter(|_| link != UNKNOWN)?;
            link = self.links[node + 1 + bits_at(table, self.links[node] as usize) as usize];
        }
        Some(link & !LEAF)
    }

    fn add_path(&mut self, mut link: usize, table: &[u32], reads: &[u32], cell: u32) {
        for &position in reads {
            if self.links[link] == UNKNOWN {
                self.links[link] = self.links.len() as u32;
                self.links.extend([position, UNKNOWN, UNKNOWN, UNKNOWN, UNKNOWN]);
            }
            link = self.links[link] as usize + 1 + bits_at(table, position as usize) as usize;
        }
        self.links[link] = LEAF | cell;
    }
}

impl Machine<'_> {
    /// As [`tabulate`](Self::tabulate), for rows that read one table and no other.
    pub fn tabulate_from(
        &mut self,
        ty: u32,
        inputs: &Inputs<'_>,
        row: &mut dyn FnMut(&mut Self, u32) -> Option<u32>,
    ) -> u32 {
        let (target, source) = (TypeId(ty), TypeId(inputs.ty));
        let (start, size) = (self.stack.len(), self.tables[target].domain.arguments().len());
        let Some(roots) = self.roots(inputs, size) else { return self.tabulate(ty, row) };
        while self.stack.len() < start + size {
            let (table, done) = (self.tables[source].all.row(inputs.table), self.stack.len());
            let links = roots + done - start..roots + size;
            self.stack.extend(links.map_while(|link| self.shortcuts.follow(link, table)));
            self.shortcuts.uses += self.stack.len() - done;
            let at = self.stack.len() - start;
            if at < size {
                let argument = self.tables[target].domain.arguments()[at];
                let cell = self.watch_row(target, inputs, roots + at, |it| row(it, argument));
                self.stack.truncate(start + at);
                self.stack.push(cell);
            }
        }
        self.seal(target, start)
    }

    /// Where the `size` roots for these inputs start, unless trees are not worth their room.
    fn roots(&mut self, inputs: &Inputs<'_>, size: usize) -> Option<usize> {
        let (memo, shortcuts) = (&mut self.memos[MemoId(inputs.memo)], &mut self.shortcuts);
        let slot = memo.slot(inputs.key);
        if memo.values[slot] == 0 && shortcuts.has_room() {
            // The spare word in front keeps position 0 for `UNKNOWN`.
            memo.values[slot] = shortcuts.links.len() as u32 + 1;
            shortcuts.links.resize(shortcuts.links.len() + 1 + size, UNKNOWN);
        }
        Some(memo.values[slot] as usize).filter(|&roots| roots != 0)
    }

    /// Runs a row for its cell, and adds what it read to the tree at `root`.
    fn watch_row(
        &mut self,
        target: TypeId,
        inputs: &Inputs<'_>,
        root: usize,
        row: impl FnOnce(&mut Self) -> Option<u32>,
    ) -> u32 {
        let (source, recalled) = (TypeId(inputs.ty), self.gauge.recalled);
        self.tables[source].reads = self.shortcuts.has_room().then(Vec::new);
        let result = row(self);
        let cell = self.tables[target].cell_of(result.as_slice());
        // A result from a memo hides the cells that were read for it.
        let is_whole = self.gauge.recalled == recalled && self.gauge.halt.is_none();
        if let Some(reads) = self.tables[source].reads.take().filter(|_| is_whole) {
            self.shortcuts.add_path(root, self.tables[source].all.row(inputs.table), &reads, cell);
        }
        cell
    }
}
