//! The entries as a tree that fits one screen.
//!
//! A tree that does not fit is folded: the calls of a function beneath one call are merged, and a
//! recursion is merged into its outermost call. The size of that tree depends only on the program.

use super::outline::{Cause, Demand, Entry, Kind};
use super::proof::{self, Step};
use super::stops::Reporter;
use crate::Error;
use crate::budget::{Charge, Counted};
use crate::data::terms::Term;
use consfree_ir::{FunctionId, Types};
use rustc_hash::FxHashMap;

/// The most lines of a tree.
const SCREEN: usize = 40;
/// The most lines for the derivation of a test.
const PROOF_LINES: usize = 8;
/// The most stops that a folded tree shows of one kind.
const EXAMPLES: usize = 3;

/// Entries that share a place in the tree.
struct Group {
    parent: Option<usize>,
    likeness: Option<Likeness>,
    /// The positions of its first entries.
    examples: Vec<usize>,
    count: usize,
    children: Vec<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Likeness {
    Call(FunctionId, Option<Term>),
    /// The address of the expression, and the kind of the cause.
    Stop(usize, std::mem::Discriminant<Cause>),
}

impl Reporter<'_, '_, '_> {
    pub fn tree(&self, entries: &[Entry<'_>]) -> Result<String, Error> {
        let mut lines = Vec::new();
        if entries.len() <= SCREEN {
            lines = self.lines(entries, &self.groups(entries, false)?, 1);
        }
        if lines.is_empty() || lines.len() > SCREEN {
            let groups = self.groups(entries, true)?;
            lines = self.lines(entries, &groups, EXAMPLES);
            if lines.len() > SCREEN {
                lines = self.lines(entries, &groups, 1);
            }
        }
        if lines.len() > SCREEN {
            lines.truncate(SCREEN - 1);
            lines.push(format!("… and more: the tree is cut after {} lines", SCREEN - 1));
        }
        Ok(lines.join("\n"))
    }

    fn groups(&self, entries: &[Entry<'_>], folds: bool) -> Result<Vec<Group>, Error> {
        let budget = self.record.budget();
        let (mut groups, mut group_of) = (Vec::<Group>::new(), Counted::<usize>::new(budget));
        let (mut known, mut charge) = (FxHashMap::default(), Charge::new(budget, 0));
        for (position, entry) in entries.iter().enumerate() {
            budget.work(1)?;
            let parent = entry.parent.map(|at| group_of[at as usize]);
            let likeness = folds.then(|| self.likeness(entry));
            let add = |groups: &mut Vec<Group>| {
                let id = groups.len();
                parent.into_iter().for_each(|parent| groups[parent].children.push(id));
                groups.push(Group {
                    parent,
                    likeness,
                    examples: vec![],
                    count: 0,
                    children: vec![],
                });
                id
            };
            if folds && matches!(entry.kind, Kind::Repeat(_)) {
                group_of.push(0);
                continue;
            }
            let id = match likeness {
                None => add(&mut groups),
                Some(_) => *known.entry((parent, likeness)).or_insert_with(|| {
                    charge.add(4 * size_of::<Group>());
                    let above = std::iter::successors(parent, |&id| groups[id].parent);
                    let mut above = above.take_while(|_| budget.goes_on_after(1));
                    let outer = above.find(|&id| groups[id].likeness == likeness);
                    drop(above);
                    outer.unwrap_or_else(|| add(&mut groups))
                }),
            };
            let group = &mut groups[id];
            group.count += 1;
            group.examples.extend((group.count <= EXAMPLES).then_some(position));
            group_of.push(id);
        }
        Ok(groups)
    }

    fn likeness(&self, entry: &Entry<'_>) -> Likeness {
        match entry.kind {
            Kind::Call(it) | Kind::Repeat(it) => {
                Likeness::Call(self.record.function(it.goal, self.terms), it.wanted)
            }
            Kind::Stop(cause) => {
                let address = entry.site.map_or(0, |site| std::ptr::from_ref(site).addr());
                Likeness::Stop(address, std::mem::discriminant(&cause))
            }
        }
    }

    /// The lines of the tree, until there are too many.
    fn lines(&self, entries: &[Entry<'_>], groups: &[Group], examples: usize) -> Vec<String> {
        let (mut lines, mut pending) = (Vec::new(), vec![(0, 0)]);
        while lines.len() <= SCREEN
            && let Some((id, depth)) = pending.pop()
        {
            let (group, indent) = (&groups[id], "  ".repeat(depth));
            let is_stop = matches!(entries[group.examples[0]].kind, Kind::Stop(_));
            let shown =
                if is_stop && group.children.is_empty() { examples.min(group.count) } else { 1 };
            let is_under_many = group.parent.is_some_and(|parent| groups[parent].count > 1);
            for (at, &position) in group.examples[..shown].iter().enumerate() {
                let (entry, more) = (&entries[position], group.count - shown);
                let folded = match more {
                    _ if more == 0 || at + 1 < shown => String::new(),
                    _ if is_stop => format!("  [and {more} more like it]"),
                    1 => "  [and 1 more call, folded into it]".into(),
                    _ => format!("  [and {more} more calls, folded into it]"),
                };
                lines.push(format!("{indent}{}{folded}", self.line(entries, entry, is_under_many)));
                lines.extend(self.proof(entry).into_iter().map(|line| format!("{indent}{line}")));
            }
            pending.extend(group.children.iter().rev().map(|&child| (child, depth + 1)));
        }
        lines
    }

    fn line(&self, entries: &[Entry<'_>], entry: &Entry<'_>, is_under_many: bool) -> String {
        let (demand, repeat) = match (entry.kind, entry.end) {
            (Kind::Stop(cause), Some(end)) => {
                let stop = self.stop(end, entry.site, cause);
                let call = is_under_many.then(|| self.call(self.record.ends[end].goal));
                return stop.text(call.as_deref());
            }
            (Kind::Call(demand), _) => (demand, ""),
            (Kind::Repeat(demand), _) => (demand, ", as above"),
            (Kind::Stop(_), None) => unreachable!("a stop lies on a way"),
        };
        let above = entry.parent.map(|at| entries[at as usize].kind);
        let claim = match above {
            Some(Kind::Call(above)) if above.wanted == demand.wanted => String::new(),
            // A search that was cut does not know all the results of a call.
            Some(_) if !self.record.is_complete => String::new(),
            _ => self.claim(demand),
        };
        let place = entry.site.map(|site| format!("{}: ", self.place(site.line)));
        format!("{}{}{claim}{repeat}", place.unwrap_or_default(), self.call(demand.goal))
    }

    fn claim(&self, Demand { wanted, .. }: Demand) -> String {
        match wanted {
            None => " has no result".into(),
            Some(value)
                if self.terms.ty(value) == Types::BOOL && self.terms.as_scalar(value).is_none() =>
            {
                " gives no value of that type".into()
            }
            Some(value) if self.terms.ty(value) == Types::BOOL => {
                format!(" is not {}", self.short(value))
            }
            Some(value) => format!(" does not give {}", self.short(value)),
        }
    }

    /// The derivation beneath a test whose operand was true.
    fn proof(&self, entry: &Entry<'_>) -> Vec<String> {
        let Kind::Stop(Cause::Test(operand, Some(value))) = entry.kind else { return Vec::new() };
        if !self.terms.is_true(value) {
            return Vec::new();
        }
        let (mut steps, mut is_all) =
            proof::steps(self.record, self.terms, (operand, value), 25 * PROOF_LINES);
        // The rows say the most, so a long derivation keeps only those.
        if steps.len() > PROOF_LINES && steps.iter().any(|(_, step)| matches!(step, Step::Drew(..)))
        {
            steps.retain(|(_, step)| matches!(step, Step::Drew(..)));
            steps.iter_mut().for_each(|(depth, _)| *depth = 1);
        }
        is_all &= steps.len() <= PROOF_LINES;
        let lines = steps.into_iter().take(PROOF_LINES).map(|(depth, step)| {
            let text = match step {
                Step::Gives(goal, value) => format!("{} => {}", self.call(goal), self.short(value)),
                Step::Drew(list, row) => format!("{} has {}", self.list(list), self.short(row)),
            };
            format!("{}{text}", "  ".repeat(depth))
        });
        lines.chain((!is_all).then(|| "  … and more of its derivation".into())).collect()
    }
}
