//! A derivation as an indented tree.

use super::{Derivation, StepId};
use consfree_ir::IdVec;
use std::collections::VecDeque;
use std::fmt;

/// A step below this depth starts a new tree further down, or a deep derivation would be mostly
/// indentation.
const MOST_DEPTH: usize = 32;

impl fmt::Display for Derivation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let uses = self.uses();
        let mut numbers: IdVec<StepId, Option<u32>> = vec![None; self.steps.len()].into();
        let (mut trees, mut count) = (VecDeque::from([self.root()]), 0);
        let mut line_break = "";
        while let Some(tree) = trees.pop_front() {
            let mut pending = vec![(tree, 0)];
            while let Some((id, depth)) = pending.pop() {
                let step = &self.steps[id];
                write!(f, "{line_break}{:1$}{2}", "", 2 * depth, self.claim(step))?;
                line_break = "\n";
                let seen = numbers[id].is_some() && depth > 0;
                let deferred = !seen && depth == MOST_DEPTH && step.premises().next().is_some();
                if numbers[id].is_none() && (deferred || uses[id] > 1) {
                    count += 1;
                    numbers[id] = Some(count);
                }
                trees.extend(deferred.then_some(id));
                if let Some(number) = numbers[id].filter(|_| seen || deferred) {
                    write!(f, "  (see #{number})")?;
                    continue;
                }
                let grounds = self.grounds(step);
                if !grounds.is_empty() {
                    write!(f, "  ({grounds})")?;
                }
                numbers[id].map_or(Ok(()), |number| write!(f, "  #{number}"))?;
                pending.extend(step.premises().rev().map(|premise| (premise, depth + 1)));
            }
        }
        Ok(())
    }
}
