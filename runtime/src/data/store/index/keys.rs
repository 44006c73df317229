//! Reads the key of each item in one layer.

use crate::Error;
use crate::budget::{Budget, LOOK_PERIOD};
use crate::data::store::Layers;
use crate::data::store::layer::Rows;
use consfree_plan::{END, KeyPart, KeyShape};

/// The rows between two reports to the budget.
const STRETCH: usize = LOOK_PERIOD / 8;

pub(super) struct Keys<'a> {
    layers: &'a Layers,
    rows: &'a Rows,
    parts: &'a [KeyPart],
    /// The number of words in a key.
    pub width: usize,
    pub budget: &'a Budget,
}

impl<'a> Keys<'a> {
    pub fn new(
        layers: &'a Layers,
        rows: &'a Rows,
        shape: &'a KeyShape,
        budget: &'a Budget,
    ) -> Self {
        let width = shape.parts.iter().map(KeyPart::width).sum();
        Self { layers, rows, parts: &shape.parts, width, budget }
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
            if let (&[KeyPart::Word { at }], false) = (self.parts, rows.is_narrow) {
                let items = rows.wide[rows.words(&stretch)].rchunks_exact(rows.stride);
                for (row, words) in stretch.rev().zip(items).filter(|(_, words)| words[0] != END) {
                    visit(row, &[words[at]]);
                }
                continue;
            }
            if let &[KeyPart::Variant { at, ty, variant, ref parts }] = self.parts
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
                key.clear();
                let words = rows.get(row);
                if words[0] != END && self.read(self.parts, words, &mut key) {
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
