//! Numbers the rows in one column of the results, in the order of their values.

use super::{Source, Values};
use crate::Error;
use crate::budget::{Budget, Charge, Counted};
use crate::data::store::PagedMap;
use crate::data::terms::{Map, TermBuilder, merge_sort};
use consfree_ir::TypeId;
use consfree_plan::Field;
use std::cmp::Ordering;

/// Lists are compared word by word if that reads each row at most this often on average, in each
/// pass of the sort.
const MOST_OVERLAP: usize = 4;
/// The words of one comparison that count as work together.
const STRETCH: usize = 64;

pub(super) struct Ranks<'b> {
    column: usize,
    /// A row for each rank. Equal values have one rank.
    rows: Counted<'b, u32>,
}

impl<'b> Ranks<'b> {
    /// Replaces each row in a column of `records` by its rank.
    pub fn replace_rows(
        source: Source<'_>,
        Field { ty, offset: column }: Field,
        records: &mut Counted<'b, u32>,
        stride: usize,
    ) -> Result<Self, Error> {
        let budget = records.budget();
        let (mut ranks, mut charge) = (PagedMap::default(), Charge::new(budget, 0));
        let mut rows = Counted::new(budget);
        for record in records.chunks_exact(stride) {
            budget.work(1)?;
            if std::mem::replace(ranks.of_row(ty, record[column]), 1) == 0 {
                rows.push(record[column]);
                charge.set(ranks.bytes());
            }
        }
        let mut distinct = Counted::with_capacity(budget, rows.len())?;
        let mut next = |row: u32, is_new: bool| {
            if is_new {
                distinct.push(row);
            }
            *ranks.of_row(ty, row) = distinct.len() as u32 - 1;
            budget.work(1)
        };
        if are_plain_lists(source, ty, &rows, budget)? {
            let (layout, store) = (source.program.layout(), source.store);
            let (shape, is_narrow) = ((layout.stride(ty), layout.end(ty)), layout.is_narrow(ty));
            let compare = |left, right| match is_narrow {
                true => compare_lists(
                    [left, right].map(|it| store.narrow_onwards(ty, it)),
                    shape,
                    budget,
                ),
                false => {
                    compare_lists([left, right].map(|it| store.onwards(ty, it)), shape, budget)
                }
            };
            merge_sort(&mut rows, budget, |(left, right)| Some(compare(left, right)))?;
            for (at, &row) in rows.iter().enumerate() {
                next(row, at == 0 || compare(rows[at - 1], row).is_ne())?;
            }
        } else {
            visit_by_terms(Source { ty, ..source }.values(&rows, rows.len()), budget, next)?;
        }
        for record in records.chunks_exact_mut(stride) {
            budget.work(1)?;
            record[column] = *ranks.of_row(ty, record[column]);
        }
        Ok(Self { column, rows: distinct })
    }

    pub fn restore_rows(&self, records: &mut [u32], stride: usize) -> Result<(), Error> {
        for record in records.chunks_exact_mut(stride) {
            self.rows.budget().work(1)?;
            record[self.column] = self.rows[record[self.column] as usize];
        }
        Ok(())
    }
}

/// Whether `rows` are lists of scalars, and few of them are suffixes of each other.
fn are_plain_lists(
    source: Source<'_>,
    ty: TypeId,
    rows: &[u32],
    budget: &Budget,
) -> Result<bool, Error> {
    let layout = source.program.layout();
    if !layout.is_list(ty) || !layout.row_references(ty, 0).is_empty() {
        return Ok(false);
    }
    let (mut longest, mut charge) = (PagedMap::default(), Charge::new(budget, 0));
    let (mut total, mut covered) = (0_usize, 0);
    for &row in rows {
        budget.work(1)?;
        let items = source.store.items(ty, row);
        let longest_so_far = longest.of_row(ty, items.end);
        total = total.saturating_add(items.len());
        covered += items.len().saturating_sub(*longest_so_far as usize);
        *longest_so_far = (items.len() as u32).max(*longest_so_far);
        charge.set(longest.bytes());
    }
    Ok(total / MOST_OVERLAP <= covered)
}

/// The order of two lists of scalars, whose rows have `stride` words and whose last starts with `end`.
/// It means nothing once the budget has halted.
#[inline]
fn compare_lists<W: Copy + Ord + Into<u32>>(
    [left, right]: [&[W]; 2],
    (stride, end): (usize, u32),
    budget: &Budget,
) -> Ordering {
    let (mut at, is_end) = (0, |word: W| word.into() == end);
    while at % STRETCH != STRETCH - 1 || budget.goes_on_after(STRETCH) {
        let (a, b) = (left[at], right[at]);
        if (is_end(a) || is_end(b)) && at % stride == 0 {
            return is_end(b).cmp(&is_end(a));
        } else if a != b {
            return a.cmp(&b);
        }
        at += 1;
    }
    Ordering::Equal
}

/// Visits the rows that are `values` in order, each with whether it differs from the one before.
fn visit_by_terms(
    values: Values<'_>,
    budget: &Budget,
    mut visit: impl FnMut(u32, bool) -> Result<(), Error>,
) -> Result<(), Error> {
    let mut terms = TermBuilder::new(budget);
    let mut roots = values.export(&mut terms)?;
    // The rows of one term are a chain, through their positions.
    let (mut first, mut next) = (Map::new(budget), Counted::filled(budget, None, roots.len())?);
    let mut distinct = 0;
    for position in 0..roots.len() {
        budget.work(1)?;
        let term = roots[position];
        if let Some(first) = first.get(term) {
            let after = next[first as usize].replace(position as u32);
            next[position] = after;
        } else {
            first.insert(term, position as u32);
            roots[distinct] = term;
            distinct += 1;
        }
    }
    terms.sort(&mut roots[..distinct], budget)?;
    for &term in &roots[..distinct] {
        let chain = std::iter::successors(first.get(term), |&position| next[position as usize]);
        for (at, position) in chain.enumerate() {
            visit(values.words[position as usize], at == 0)?;
        }
    }
    Ok(())
}
