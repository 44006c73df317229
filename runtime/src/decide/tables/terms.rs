//! Gives a rule to the cells that each depend on a few others in no known way, as in a cellular automaton.
//!
//! Each way through such a cell is a *term*: some codes of the parent, and what the cell then gets. One rule
//! makes a bit for each term, which is set unless the parent has its codes. A second makes the cells from those bits.

use super::drafts::{CellProbe, Ends};
use super::rules::{Draft, NIBBLE_VALUES};
use super::shape::{Probed, Trigger};
use super::vectors::Packing;
use crate::budget::{Budget, Counted};
use consfree_plan::thresholds::{MOST_CELLS_IN_TERM, MOST_RULE_WORDS};

struct Terms<'b, 'p> {
    probe: CellProbe<'p>,
    codes: u32,
    /// How many more ways may be followed to their end. Each may need a bit of the first rule.
    room: usize,
    /// For each term, its cell and the code that it gives.
    outcomes: Counted<'b, (u32, u32)>,
    /// Each term with a position, and the code that it needs there.
    needs: Counted<'b, (u32, (u32, u32))>,
}

impl<'b> Draft<'b> {
    /// Adds the two stages, if those can make every cell that would have to be run.
    pub(super) fn add_stages(&mut self, ends: Ends, probe: CellProbe<'_>) -> Option<()> {
        (!self.unruly.is_empty() && ends.codes as usize <= NIBBLE_VALUES).then_some(())?;
        let budget = self.body.budget();
        let mut terms = Terms {
            probe,
            codes: ends.codes,
            room: 32 * MOST_RULE_WORDS,
            outcomes: Counted::new(budget),
            needs: Counted::new(budget),
        };
        self.unruly.iter().try_for_each(|&cell| terms.follow(cell, &mut Counted::new(budget)))?;
        self.stages = terms.stages(budget, ends);
        Some(())
    }
}

impl<'b> Terms<'b, '_> {
    /// Adds the terms of `cell` that begin with the codes on `path`, unless they are too long or too many.
    fn follow(&mut self, cell: u32, path: &mut Counted<'_, (u32, u32)>) -> Option<()> {
        match (self.probe)(cell, path).0 {
            Probed::Gives(code) => {
                self.room = self.room.checked_sub(1)?;
                if code != 0 {
                    let term = self.outcomes.len() as u32;
                    path.iter().for_each(|&need| self.needs.push((term, need)));
                    self.outcomes.push((cell, code));
                }
                Some(())
            }
            Probed::Reads(position) if path.len() < MOST_CELLS_IN_TERM => {
                for code in 0..self.codes {
                    path.push((position, code));
                    self.follow(cell, path)?;
                    path.pop();
                }
                Some(())
            }
            Probed::Reads(_) | Probed::Never | Probed::Unknown => None,
        }
    }

    /// The words of the two rules. The first has one more: the width of what it makes.
    fn stages(&self, budget: &'b Budget, ends: Ends) -> [Counted<'b, u32>; 2] {
        let bits = Packing::of_bits(self.outcomes.len() as u32);
        let (to_bits, from_bits) = (Ends { table: bits, ..ends }, Ends { parent: bits, ..ends });
        let mut tests = Draft::of_zeros(budget, 2 * bits.words());
        for &(term, (position, needed)) in self.needs.iter() {
            for code in (0..self.codes).filter(|&code| code != needed) {
                tests.add_trigger(to_bits, term, Trigger { position, code, bits: 1 }, 0);
            }
        }
        let mut cells = Draft::of_zeros(budget, 2 * ends.table.words());
        for (position, &(cell, code)) in (0..).zip(self.outcomes.iter()) {
            cells.add_trigger(from_bits, cell, Trigger { position, code: 0, bits: code }, 0);
        }
        tests.body.push(bits.words() as u32);
        [tests.body, cells.body]
    }
}
