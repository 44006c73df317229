//! Works out how a piece of code depends on the one table that it reads, its *parent*, by running it
//! on every answer that the parent could give.
//!
//! Three shapes cover most that programs write:
//!
//! - it reads nothing, as at a member that is added;
//! - it reads one cell, as where it copies, flips or moves a value;
//! - it reads on until some cell has a certain value, as in the image under a relation.

use crate::budget::{Budget, Counted};
use consfree_plan::thresholds::MOST_PROBED_WAYS;

/// What comes of running the code on a parent of which only some codes are given.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::decide) enum Probed {
    Gives(u32),
    /// It reads the cell at this position, which is not given.
    Reads(u32),
    /// No table has the last code that is given.
    Never,
    /// It gives something that has no code yet, or the search is over.
    Unknown,
}

/// The same, and whether it is sure to be so whichever codes would have led to the last one given.
pub(in crate::decide) type Outcome = (Probed, bool);

/// Runs the code on a parent with these codes at these positions.
pub(super) type Probe<'p> = &'p mut dyn FnMut(&[(u32, u32)]) -> Outcome;

/// The code gives `base`, with some bits flipped if any of these triggers holds.
pub(super) struct Shape<'b> {
    pub base: u32,
    pub triggers: Counted<'b, Trigger>,
    /// The codes that no table has, each after its position.
    pub ruled_out: Counted<'b, (u32, u32)>,
}

/// If the parent has `code` at `position`, then `bits` are flipped.
#[derive(Clone, Copy)]
pub(super) struct Trigger {
    pub position: u32,
    pub code: u32,
    pub bits: u32,
}

impl<'b> Shape<'b> {
    /// Follows the one path on which the code reads on, and tries each code at each cell read.
    pub fn of(budget: &'b Budget, codes: u32, run: Probe<'_>) -> Option<Self> {
        let (mut path, mut exits) = (Counted::new(budget), Counted::new(budget));
        let mut ruled_out = Counted::new(budget);
        // What came of each code at each cell, and how many ways there are to come so far.
        let (mut outcomes, mut ways, mut is_sure) = (Counted::new(budget), 1_usize, true);
        let mut position = match run(&path).0 {
            Probed::Gives(base) => return Some(Self { base, triggers: exits, ruled_out }),
            Probed::Reads(position) => position,
            Probed::Never | Probed::Unknown => return None,
        };
        loop {
            let (mut onward, mut ways_on) = (None, 0);
            for code in 0..codes {
                path.push((position, code));
                let (outcome, is_so_every_way) = run(&path);
                is_sure &= is_so_every_way;
                match outcome {
                    Probed::Gives(bits) => exits.push(Trigger { position, code, bits }),
                    Probed::Reads(read) if onward.get_or_insert((code, read)).1 == read => {
                        ways_on += 1
                    }
                    Probed::Never => ruled_out.push((position, code)),
                    Probed::Reads(_) | Probed::Unknown => return None,
                }
                outcomes.push(outcome);
                path.pop();
            }
            (is_sure || ways <= MOST_PROBED_WAYS).then_some(())?;
            let Some((code, read)) = onward else { break };
            ways = ways.saturating_mul(ways_on);
            path.push((position, code));
            position = read;
        }
        let shape = Self::of_exits(exits, ruled_out)?;
        path.push((position, 0));
        (is_sure || ways == 1 || is_same_every_way(&mut path, &outcomes, run)).then_some(shape)
    }

    /// `exits` has the code that is given at each way out of the path.
    fn of_exits(exits: Counted<'b, Trigger>, ruled_out: Counted<'b, (u32, u32)>) -> Option<Self> {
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
        (first.position == last.position || exits.iter().all(fits)).then_some(Self {
            base,
            triggers,
            ruled_out,
        })
    }

    /// The cell of the parent whose code is given, with the bits of the base flipped, if that is all.
    pub fn copied(&self, codes: u32) -> Option<u32> {
        let position = self.triggers.first()?.position;
        let copies = |it: &Trigger| it.position == position && it.bits == it.code;
        (self.triggers.len() as u32 + 1 == codes && self.triggers.iter().all(copies))
            .then_some(position)
    }
}

/// Whether each code at each cell of `path` has its one of the `outcomes`, whichever codes led there.
fn is_same_every_way(path: &mut [(u32, u32)], outcomes: &[Probed], run: Probe<'_>) -> bool {
    let (codes, mut depth) = ((outcomes.len() / path.len()) as u32, 0);
    path[0].1 = 0;
    loop {
        let outcome = outcomes[depth * codes as usize + path[depth].1 as usize];
        if run(&path[..=depth]).0 != outcome {
            return false;
        }
        if let Probed::Reads(_) = outcome {
            depth += 1;
            path[depth].1 = 0;
            continue;
        }
        let Some(back) = path[..=depth].iter().rposition(|&(_, code)| code + 1 < codes) else {
            return true;
        };
        depth = back;
        path[depth].1 += 1;
    }
}
