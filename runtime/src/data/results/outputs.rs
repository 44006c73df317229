//! Builds the outputs of a witness from the words that the plan has spelled them as.

use super::Source;
use crate::Error;
use crate::budget::Counted;
use crate::data::store::Exporter;
use crate::data::terms::{Head, Term, TermBuilder};
use consfree_ir::{Type, TypeId};
use consfree_plan::BUILT;

enum Task {
    Read(TypeId),
    /// Makes a term of this many of the latest ones.
    Make(TypeId, Head, usize),
}

/// The terms of the `count` values whose words, in preorder, are `words`.
pub(crate) fn build_outputs<'b>(
    Source { program, store, ty }: Source<'_>,
    (mut words, count): (&[u32], usize),
    terms: &mut TermBuilder<'b>,
) -> Result<Counted<'b, Term>, Error> {
    let (ir, layout, budget) = (program.ir(), program.layout(), terms.budget());
    let mut exporter = Exporter::new(program, store, budget);
    let (mut made, mut tasks) = (Counted::with_capacity(budget, count)?, Counted::new(budget));
    while !tasks.is_empty() || made.len() < count {
        budget.work(1)?;
        let ty = match tasks.pop().unwrap_or(Task::Read(ty)) {
            Task::Read(ty) => ty,
            Task::Make(ty, head, children) => {
                let start = made.len() - children;
                let term = terms.make(ty, head, &made[start..]);
                made.truncate(start);
                made.push(term);
                continue;
            }
        };
        let is_built = words.first().is_some_and(|&word| word >= BUILT);
        let mut marker = || words.split_off_first().map_or(0, |word| word - BUILT) as usize;
        let (head, parts) = match ir.types[ty] {
            Type::Tuple(ref parts) => (Head::Tuple, &parts[..]),
            Type::Sort(sort) if is_built => {
                let id = ir.sorts[sort].constructors[marker()];
                (Head::Constructor(id), &ir.constructors[id].fields[..])
            }
            Type::List(item) if is_built => {
                marker();
                (Head::Cons, &[item, ty][..])
            }
            _ => {
                made.push(exporter.value(ty, words, terms)?);
                words = &words[layout.width(ty)..];
                continue;
            }
        };
        tasks.push(Task::Make(ty, head, parts.len()));
        parts.iter().rev().for_each(|&part| tasks.push(Task::Read(part)));
    }
    Ok(made)
}
