//! Reads the key of each item in one layer.

use crate::budget::{Budget, LOOK_PERIOD};
use crate::data::store::Layers;
use crate::data::store::edits::value_hash;
use crate::data::store::layer::Rows;
use crate::{Error, Program};
use consfree_ir::TypeId;
use consfree_plan::{END, KeyId, KeyPart, Layout};

/// The rows between two reports to the budget.
const STRETCH: usize = LOOK_PERIOD / 8;

/// What the items of a list are looked up by.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::data::store) enum By {
    Key(KeyId),
    /// The hash of the whole item, for an edit that removes it.
    Value,
}

pub(in crate::data::store) struct Keys<'a> {
    layers: &'a Layers,
    rows: &'a Rows,
    source: Source<'a>,
    /// The number of words in a key.
    pub width: usize,
    pub budget: &'a Budget,
}

#[derive(Clone, Copy)]
enum Source<'a> {
    Parts(&'a [KeyPart]),
    Value(&'a Program, TypeId),
}

impl<'a> Keys<'a> {
    pub fn new(
        layers: &'a Layers,
        rows: &'a Rows,
        program: &'a Program,
        ty: TypeId,
        by: By,
        budget: &'a Budget,
    ) -> Self {
        match by {
            By::Key(shape) => Self::of_shape(layers, rows, program.layout(), shape, budget),
            By::Value => {
                Self { layers, rows, source: Source::Value(program, ty), width: 1, budget }
            }
        }
    }

    pub fn of_shape(
        layers: &'a Layers,
        rows: &'a Rows,
        layout: &'a Layout,
        shape: KeyId,
        budget: &'a Budget,
    ) -> Self {
        let parts = &layout.keys[shape].parts;
        let width = parts.iter().map(KeyPart::width).sum();
        Self { layers, rows, source: Source::Parts(parts), width, budget }
    }

    /// The number of keys, if they are hashes, which are never dense.
    pub fn count_if_hashes(&self) -> Option<usize> {
        let Rows { first, next, ends, .. } = self.rows;
        matches!(self.source, Source::Value(..)).then(|| (next - first) as usize - ends.len())
    }

    /// Makes `key` that of `row`, and tells whether it has one.
    pub fn of_row(&self, row: u32, key: &mut Vec<u32>) -> bool {
        let words = self.rows.get(row);
        key.clear();
        match self.source {
            _ if words[0] == END => false,
            Source::Parts(parts) => self.read(parts, words, key),
            Source::Value(program, ty) => {
                key.push(value_hash(self.layers, program, ty, row));
                true
            }
        }
    }

    /// Visits each row that has a key, last first.
    #[inline(always)]
    pub fn visit(&self, mut visit: impl FnMut(u32, &[u32])) -> Result<(), Error> {
        let (rows, mut key) = (self.rows, Vec::with_capacity(self.width));
        let mut end = rows.next;
        while end > rows.first {
            let stretch = end.saturating_sub(STRETCH as u32).max(rows.first)..end;
            self.budget.work(stretch.len())?;
            end = stretch.start;
            if let (Source::Parts(&[KeyPart::Word { at }]), false) = (self.source, rows.is_narrow) {
                let items = rows.wide[rows.words(&stretch)].rchunks_exact(rows.stride);
                for (row, words) in stretch.rev().zip(items).filter(|(_, words)| words[0] != END) {
                    visit(row, &[words[at]]);
                }
                continue;
            }
            if let Source::Parts(&[KeyPart::Variant { at, ty, variant, ref parts }]) = self.source
                && let &[KeyPart::Word { at: field }] = &parts[..]
            {
                // One field of a record.
                let items = rows.wide[rows.words(&stretch)].rchunks_exact(rows.stride);
                let own = &self.layers.own.rows[ty];
                for (row, words) in stretch.rev().zip(items).filter(|(_, words)| words[0] != END) {
                    let record = match words[at] >= own.first {
                        true => &own.wide[own.offset(words[at])..],
                        false => self.layers.row(ty, words[at]),
                    };
                    if record[0] == variant {
                        visit(row, &[record[field]]);
                    }
                }
                continue;
            }
            for row in stretch.rev() {
                if self.of_row(row, &mut key) {
                    visit(row, &key);
                }
            }
        }
        Ok(())
    }

    /// Appends the `parts` of a row to `key`, and tells whether it has them all.
    fn read(&self, parts: &[KeyPart], words: &[u32], key: &mut Vec<u32>) -> bool {
        parts.iter().all(|part| match *part {
            KeyPart::Word { at } => {
                key.push(words[at]);
                true
            }
            KeyPart::Variant { at, ty, variant, ref parts } => {
                let row = self.layers.row(ty, words[at]);
                row[0] == variant && self.read(parts, row, key)
            }
            KeyPart::Items { at, ty, ref items, closed } => {
                let mut rows = (words[at]..).map(|row| self.layers.row(ty, row));
                let mut item = || rows.next().filter(|row| row[0] != END);
                items.iter().all(|parts| item().is_some_and(|row| self.read(parts, row, key)))
                    && !(closed && item().is_some())
            }
        })
    }
}
