//! The priority queue of the paths that wait for their time: a radix heap.
//!
//! Time never runs backwards, so a path is kept in the bucket of the highest bit in which its time
//! differs from now. At time 4, a path due at 5 is in bucket 1, and one due at 9 in bucket 4. When
//! bucket 0 is empty, the lowest bucket that is not is spread over those below it.

use super::time::Time;
use crate::budget::{Budget, Counted};

/// The words that close a record: its time, and the length of what comes before.
const FOOTER: usize = 4;

pub(super) struct Agenda<'b> {
    now: Time,
    buckets: Vec<Bucket<'b>>,
    /// A bit for each bucket but the first that has records.
    used: u128,
    budget: &'b Budget,
}

struct Bucket<'b> {
    records: Counted<'b, u32>,
    earliest: Time,
    latest: Time,
}

impl<'b> Agenda<'b> {
    pub fn new(budget: &'b Budget) -> Self {
        Self { now: Time::default(), buckets: Vec::new(), used: 0, budget }
    }

    #[inline(always)]
    pub fn now(&self) -> Time {
        self.now
    }

    #[inline(always)]
    pub fn push(&mut self, time: Time, record: &[u32]) {
        let index = time.distance(self.now);
        if self.buckets.is_empty() {
            self.make_buckets();
        }
        let bucket = &mut self.buckets[index];
        if self.used >> index & 1 == 0 {
            (bucket.earliest, bucket.latest) = (time, time);
            self.used |= 1 << index;
        }
        (bucket.earliest, bucket.latest) = (time.min(bucket.earliest), time.max(bucket.latest));
        let [low, middle, high] = time.words();
        bucket.records.extend_from_slice(record);
        bucket.records.extend_from_slice(&[low, middle, high, record.len() as u32]);
    }

    /// Hands `take` an earliest record, and moves on to its time.
    #[inline]
    pub fn pop<T>(&mut self, take: impl FnOnce(&[u32]) -> T) -> Option<T> {
        if self.buckets.first()?.records.is_empty() {
            self.advance()?;
        }
        let records = &mut self.buckets[0].records;
        let (before, _, record) = split_last(records)?;
        let (length, taken) = (before.len(), take(record));
        records.truncate(length);
        Some(taken)
    }

    #[inline(never)]
    fn advance(&mut self) -> Option<()> {
        self.used &= !1;
        let index = (self.used != 0).then(|| self.used.trailing_zeros() as usize)?;
        self.used ^= 1 << index;
        self.now = self.buckets[index].earliest;
        if self.buckets[index].latest == self.now {
            self.buckets.swap(0, index);
            return Some(());
        }
        let records =
            std::mem::replace(&mut self.buckets[index].records, Counted::new(self.budget));
        let mut rest = &records[..];
        while let Some((before, time, record)) = split_last(rest) {
            self.push(time, record);
            rest = before;
            self.budget.work(1).ok()?;
        }
        Some(())
    }

    #[cold]
    fn make_buckets(&mut self) {
        let (earliest, latest) = Default::default();
        let bucket = |_| Bucket { records: Counted::new(self.budget), earliest, latest };
        self.buckets = (0..=Time::BITS).map(bucket).collect();
    }
}

/// The records but the last, and the time and the words of that.
#[inline(always)]
fn split_last(records: &[u32]) -> Option<(&[u32], Time, &[u32])> {
    let (rest, &[low, middle, high, length]) = records.split_last_chunk::<FOOTER>()?;
    let (before, record) = rest.split_at(rest.len() - length as usize);
    Some((before, Time::of_words([low, middle, high]), record))
}
