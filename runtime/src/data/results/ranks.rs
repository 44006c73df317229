//! Numbers the rows in one column of the results, in the order of their values.

use super::lists::Lists;
use super::{Source, Values};
use crate::Error;
use crate::budget::{Budget, Charge, Counted};
use crate::data::store::PagedMap;
use crate::data::terms::{Map, TermBuilder};
use consfree_ir::TypeId;
use consfree_plan::Field;

/// Lists are sorted by their words if that reads each row at most this often on average.
const MOST_OVERLAP: usize = 4;
/// Lists of up to this many items are, however they overlap.
const SHORT: usize = 64;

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
        // Until the ranks are known, a record holds the position of its row among those that occur.
        let (mut positions, mut charge) = (PagedMap::default(), Charge::new(budget, 0));
        let mut rows = Counted::new(budget);
        for record in records.chunks_exact_mut(stride) {
            budget.work(1)?;
            let after = positions.of_row(ty, record[column]);
            if *after == 0 {
                rows.push(record[column]);
                *after = rows.len() as u32;
            }
            record[column] = *after - 1;
            charge.set(positions.bytes());
        }
        drop((positions, charge));
        let mut distinct = Counted::with_capacity(budget, rows.len())?;
        let mut ranks = Counted::filled(budget, 0, rows.len())?;
        let next = |position: u32, is_new: bool| {
            if is_new {
                distinct.push(rows[position as usize]);
            }
            ranks[position as usize] = distinct.len() as u32 - 1;
        };
        let (layout, store) = (source.program.layout(), source.store);
        if !are_plain_lists(source, ty, &rows, budget)? {
            visit_by_terms(Source { ty, ..source }.values(&rows, rows.len()), budget, next)?;
        } else if layout.is_narrow(ty) {
            let words = |at: u32| store.narrow_onwards(ty, rows[at as usize]);
            Lists { words, stride: 1, end: layout.end(ty) }.visit_in_order(
                rows.len(),
                budget,
                next,
            )?;
        } else {
            let (words, stride) =
                (|at: u32| store.onwards(ty, rows[at as usize]), layout.stride(ty));
            Lists { words, stride, end: layout.end(ty) }.visit_in_order(
                rows.len(),
                budget,
                next,
            )?;
        }
        for record in records.chunks_exact_mut(stride) {
            budget.work(1)?;
            record[column] = ranks[record[column] as usize];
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
        if !layout.is_narrow(ty)
            && source
                .store
                .onwards(ty, row)
                .iter()
                .step_by(layout.stride(ty))
                .take(SHORT)
                .any(|&word| word == layout.end(ty))
        {
            continue;
        }
        let items = source.store.items(ty, row);
        let longest_so_far = longest.of_row(ty, items.end);
        total = total.saturating_add(items.len());
        covered += items.len().saturating_sub(*longest_so_far as usize);
        *longest_so_far = (items.len() as u32).max(*longest_so_far);
        charge.set(longest.bytes());
    }
    Ok(total / MOST_OVERLAP <= covered)
}

/// Visits the positions of `values` in order, each with whether it differs from the one before.
fn visit_by_terms(
    values: Values<'_>,
    budget: &Budget,
    mut visit: impl FnMut(u32, bool),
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
            budget.work(1)?;
            visit(position, at == 0);
        }
    }
    Ok(())
}
