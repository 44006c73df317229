//! Sorts results as words, and leaves one of each.
//!
//! The words of a scalar order as its values do. A row is replaced by its rank for the time of the
//! sort. So one radix sort serves every type, and unlike the library's sorts it can be stopped.

use super::ranks::Ranks;
use super::{Source, Values};
use crate::Error;
use crate::budget::{Budget, Counted};

/// The records between two reports to the budget.
const STRETCH: usize = 512;
/// With digits of this many bits, the places that one pass writes to stay in the cache.
const MOST_DIGIT_BITS: u32 = 11;
const LEAST_DIGIT_BITS: u32 = 4;

/// Sorts the `count` results in `words`, and gives the number of distinct ones, which are all that is
/// left.
pub(crate) fn sort(
    source: Source<'_>,
    words: &mut Counted<'_, u32>,
    count: usize,
) -> Result<usize, Error> {
    let width = source.width();
    if count < 2 || width == 0 {
        return Ok(count.min(1));
    }
    sort_records(source, words, width)?;
    Ok(words.len() / width)
}

/// The words of the distinct results in order, and the cost of each. Among equal results the first
/// must be the cheapest.
pub(crate) fn sort_with_costs<'b>(
    values: Values<'_>,
    costs: &[Option<u64>],
    budget: &'b Budget,
) -> Result<(Counted<'b, u32>, Counted<'b, u64>), Error> {
    let width = values.source.width();
    let mut records = Counted::with_capacity(budget, values.count * (width + 1))?;
    for position in 0..values.count {
        budget.work(1)?;
        values.get(position).iter().for_each(|&word| records.push(word));
        records.push(position as u32);
    }
    if values.count > 1 {
        sort_records(values.source, &mut records, width + 1)?;
    }
    let count = records.len() / (width + 1);
    let mut least = Counted::with_capacity(budget, count)?;
    for at in 0..count {
        budget.work(1)?;
        let start = at * (width + 1);
        least.push(costs[records[start + width] as usize].ok_or(Error::CostOverflow)?);
        (0..width).for_each(|column| records[at * width + column] = records[start + column]);
    }
    records.truncate(count * width);
    Ok((records, least))
}

/// Sorts records of `stride` words that each start with a value, and keeps the first of equal ones.
fn sort_records(
    source: Source<'_>,
    records: &mut Counted<'_, u32>,
    stride: usize,
) -> Result<(), Error> {
    let (layout, budget) = (source.program.layout(), records.budget());
    let mut ranked = Vec::new();
    for &column in layout.references(source.ty) {
        ranked.push(Ranks::replace_rows(source, column, records, stride)?);
    }
    let width = source.width();
    let mut spare = Counted::filled(budget, 0, records.len())?;
    // With the common widths as constants, a record is moved without a call.
    match stride {
        1 => sort_words::<1>(records, &mut spare, width, stride),
        2 => sort_words::<2>(records, &mut spare, width, stride),
        3 => sort_words::<3>(records, &mut spare, width, stride),
        _ => sort_words::<0>(records, &mut spare, width, stride),
    }?;
    ranked.iter().try_for_each(|ranks| ranks.restore_rows(records, stride))
}

/// Sorts by the first `width` words of each record, least digit first, and drops the repeats.
/// `STRIDE` is the stride, or else 0.
fn sort_words<'b, const STRIDE: usize>(
    records: &mut Counted<'b, u32>,
    spare: &mut Counted<'b, u32>,
    width: usize,
    stride: usize,
) -> Result<(), Error> {
    let (budget, stride) = (records.budget(), || if STRIDE > 0 { STRIDE } else { stride });
    let most_bits = (records.len() / stride()).ilog2().clamp(LEAST_DIGIT_BITS, MOST_DIGIT_BITS);
    let mut starts = Counted::filled(budget, 0_u32, 1 << most_bits)?;
    for column in (0..width).rev() {
        let (mut least, mut most) = (u32::MAX, 0);
        visit(records, stride(), budget, |it| {
            (least, most) = (least.min(it[column]), most.max(it[column]))
        })?;
        let bits = u32::BITS - (most - least).leading_zeros();
        let digit_bits = bits.div_ceil(bits.div_ceil(most_bits).max(1)).max(1);
        for shift in (0..bits).step_by(digit_bits as usize) {
            let mask = (1 << digit_bits) - 1;
            let digit = |record: &[u32]| (record[column] - least) as usize >> shift & mask;
            let (starts, sorted) = (&mut starts[..=mask], &mut spare[..]);
            starts.fill(0);
            visit(records, stride(), budget, |record| starts[digit(record)] += 1)?;
            starts.iter_mut().fold(0, |total, start| total + std::mem::replace(start, total));
            visit(records, stride(), budget, |record| {
                let start = &mut starts[digit(record)];
                sorted[*start as usize * stride()..][..stride()].copy_from_slice(record);
                *start += 1;
            })?;
            std::mem::swap(records, spare);
        }
    }
    let (distinct, mut end) = (&mut spare[..], 0);
    visit(records, stride(), budget, |record| {
        if end == 0 || (0..width).any(|column| distinct[end - stride() + column] != record[column])
        {
            distinct[end..][..stride()].copy_from_slice(record);
            end += stride();
        }
    })?;
    std::mem::swap(records, spare);
    records.truncate(end);
    Ok(())
}

#[inline(always)]
fn visit(
    records: &[u32],
    stride: usize,
    budget: &Budget,
    mut visit: impl FnMut(&[u32]),
) -> Result<(), Error> {
    for stretch in records.chunks(STRETCH * stride) {
        budget.work(stretch.len() / stride)?;
        for record in stretch.chunks_exact(stride) {
            visit(record);
        }
    }
    Ok(())
}
